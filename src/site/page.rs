//! This file writes links, prose and diagrams for one page of a site.
//!
//! Links within a site are relative, so that it works in any folder and from `file://`. The same
//! link is therefore spelt differently at each depth, and whatever contains one is made through a
//! [`Page`]. The exceptions are files that are read away from their own address, such as the feed
//! and `404.html`, which use the configured base URL.

use serde::Serialize;

use super::Site;
use crate::diagram::{Diagram, Medium, Subject};
use crate::markdown::ResolvedUrl;
use crate::model::{
    Catalog, Channel, Definition, Destination, Edition, Prose, Service, Topic, Type, TypeId,
    address,
};
use crate::schema::{Location, Schema};
use crate::source::{Part, SourcePath};

/// This is the page that is being rendered.
pub(super) struct Page<'a> {
    pub(super) site: &'a Site<'a>,
    pub(super) catalog: &'a Catalog,
    /// This is the URL of the site's root as seen from the page, such as `../../`.
    pub(super) root: String,
    /// This is true for the page of an old version in a brief site, that is, one that saves space
    /// by leaving most sections out of such pages.
    pub(super) is_brief: bool,
}

/// This is a type, wherever a template mentions one.
#[derive(Hash, Serialize)]
pub(super) struct TypeLink<'a> {
    /// This is the name that tells the type from all others.
    pub(super) name: &'a str,
    /// This is the type's name in paths.
    pub(super) id: &'a str,
    /// This is true if the type's latest version has errors.
    pub(super) is_broken: bool,
    /// This is true if the type's latest version is deprecated.
    pub(super) is_deprecated: bool,
    /// This is the heading of the type's page.
    pub(super) title: &'a str,
    /// This is the sort of thing that the author says the type is, such as `Aggregate`.
    pub(super) category: Option<&'a str>,
    /// This name is for places that have little room, such as the navigation.
    pub(super) short_name: &'a str,
    /// This is the type's abbreviation, if it has one.
    pub(super) abbreviation: Option<&'a str>,
    /// This is the CSS colour of the type's group.
    pub(super) color: String,
    /// This leads to the type's page, or to the page of one of its versions.
    pub(super) url: String,
}

/// This is an edition, which is a named release of the protocol, wherever a template mentions one.
#[derive(Serialize)]
pub(super) struct EditionLink<'a> {
    /// People call the edition by this name, such as `Paris`.
    name: &'a str,
    /// Files refer to the edition by this tag, such as `edition-paris`.
    tag: &'a str,
    /// This is the date as the project wrote it.
    release_date: Option<&'a str>,
    /// This leads to the edition's page.
    url: String,
}

/// This is a link to anything else.
#[derive(Serialize)]
pub(super) struct NamedLink<'a> {
    /// This is the text of the link.
    pub(super) name: &'a str,
    pub(super) url: String,
}

impl<'a> Page<'a> {
    /// Returns the page at `path` in `site`.
    pub(super) fn new(site: &'a Site<'a>, path: &str) -> Self {
        Page { site, catalog: site.catalog, root: address::root_from(path), is_brief: false }
    }
}

// These methods make URLs.
impl Page<'_> {
    /// Returns the URL of the file at `path` in the site.
    pub(super) fn url(&self, path: &str) -> String {
        [&self.root, &*address::encode_path(path)].concat()
    }

    /// Returns the URL of the page at `path`, or of the element `anchor` on it.
    pub(super) fn url_at(&self, path: &str, anchor: Option<&str>) -> String {
        let mut url = self.url(path);
        if let Some(anchor) = anchor {
            url.push_str(&address::fragment(anchor));
        }
        url
    }

    /// Returns the URL of this very version, which stays the same when newer ones are added.
    pub(super) fn version_url(&self, definition: Definition) -> String {
        self.url(&address::of_version(definition))
    }

    /// Returns the URL of the page that compares two versions of a type.
    pub(super) fn compare_url(&self, from: Definition, to: Definition) -> String {
        let versions = [("from", from.version().as_str()), ("to", to.version().as_str())];
        self.url(&address::of_changes(to.of())) + &address::query(&versions)
    }

    /// Returns the URL that opens the graph explorer with the node `key` pinned.
    pub(super) fn explore_url(&self, key: &str) -> String {
        self.url(address::EXPLORER) + &address::query(&[("pin", key)])
    }

    /// Returns the URL of the page of a link type, if any version declares one of that name.
    pub(super) fn link_type_url(&self, name: &str) -> Option<String> {
        self.site.link_type_paths.get(name).map(|path| self.url(path))
    }

    /// Returns the URL of the project's repository with `suffix` added, if the repository is known.
    pub(super) fn repository_url(&self, suffix: &str) -> Option<String> {
        let repository = self.site.config.repository.as_ref()?;
        Some(format!("{}{suffix}", repository.0))
    }

    /// Returns the URL at which a file of the project can be edited in its repository.
    pub(super) fn edit_url(&self, path: &SourcePath) -> Option<String> {
        self.source_url("edit", path)
    }

    /// Returns the URL of a file of the project in its repository. As on GitHub, `action` is `blob`
    /// to show the file and `edit` to edit it.
    fn source_url(&self, action: &str, path: &SourcePath) -> Option<String> {
        let config = self.site.config;
        let folder = config.repository_folder.as_deref().unwrap_or_default();
        let path = SourcePath::new(folder).join(path.as_str());
        if path.is_outside_root() {
            return None;
        }

        let branch = config.branch.as_deref().unwrap_or("main");
        self.repository_url(&address::encode_path(&format!("{action}/{branch}/{}", path.as_str())))
    }

    /// Returns the URL for a link that the project's author wrote, unless it leads nowhere.
    pub(super) fn destination_url(&self, destination: &Destination) -> Option<String> {
        match self.resolve(destination) {
            ResolvedUrl::Local(url) | ResolvedUrl::Remote(url) => Some(url),
            ResolvedUrl::Text => None,
        }
    }

    /// Works out where a link that the project's author wrote leads from this page.
    fn resolve(&self, destination: &Destination) -> ResolvedUrl {
        let catalog = self.catalog;
        let library = &catalog.library;

        let local_url = match destination {
            Destination::External(url) => return ResolvedUrl::Remote(url.clone()),
            Destination::Source(path) => return remote_or_text(self.source_url("blob", path)),
            Destination::Repository(suffix) => return remote_or_text(self.repository_url(suffix)),
            Destination::Nowhere => return ResolvedUrl::Text,
            Destination::Schema(id) if catalog.definition(*id).is_broken() => {
                return ResolvedUrl::Text;
            }

            Destination::Type(id, anchor) => self.type_url(*id, anchor.as_deref()),
            Destination::Guide(index, anchor) => {
                self.url_at(&address::of_guide(&library.guides[*index]), anchor.as_deref())
            }
            Destination::Topic(Topic::Application) => self.url(address::HOME),
            Destination::Topic(Topic::Group(index)) => self.group_url(*index),
            Destination::Topic(Topic::Type(id)) => self.type_url(*id, None),
            Destination::Definition(id) => self.version_url(catalog.definition(*id)),
            Destination::Schema(id) => self.url(&address::of_schema(catalog.definition(*id))),
            Destination::Attachment(index) => {
                self.url(&address::of_attachment(&library.attachments[*index]))
            }
        };
        ResolvedUrl::Local(local_url)
    }

    /// Returns the URL that a box or a line of a diagram links to.
    fn subject_url(&self, subject: &Subject) -> Option<String> {
        let catalog = self.catalog;
        let url = match *subject {
            Subject::Nothing => return None,
            Subject::LinkType(ref name) => return self.link_type_url(name),
            Subject::Type(id) => self.type_url(id, None),
            Subject::Incoming(id) => self.type_url(id, Some("section-incoming")),
            Subject::Outgoing(id) => self.type_url(id, Some("section-outgoing")),
            Subject::Traffic(id) => self.type_url(id, Some("section-services")),
            Subject::Group(index) => self.group_url(index),
            Subject::Service(id) => self.url(&address::of_service(catalog.service(id))),
            Subject::Channel(id) => self.url(&address::of_channel(catalog.channel(id))),
            Subject::Area(index) => self.url(&address::of_area(&catalog.areas()[index])),
        };
        Some(url)
    }

    fn type_url(&self, id: TypeId, anchor: Option<&str>) -> String {
        self.url_at(&address::of_type(self.catalog.get(id)), anchor)
    }

    pub(super) fn group_url(&self, index: usize) -> String {
        self.url(&address::of_group(&self.catalog.groups[index]))
    }
}

/// A link into the repository is shown as plain text if its URL is not known.
fn remote_or_text(url: Option<String>) -> ResolvedUrl {
    url.map_or(ResolvedUrl::Text, ResolvedUrl::Remote)
}

// These methods make the views of links.
impl<'a> Page<'a> {
    pub(super) fn type_link(&self, ty: Type<'a>) -> TypeLink<'a> {
        TypeLink {
            name: ty.label(),
            id: ty.slug(),
            is_broken: ty.latest().is_broken(),
            is_deprecated: ty.is_deprecated(),
            title: if ty.is_main() { ty.title() } else { ty.label() },
            category: ty.data().category.as_deref(),
            short_name: ty.short_name(),
            abbreviation: ty.abbreviation(),
            color: ty.group().color.to_string(),
            url: self.url(&address::of_type(ty)),
        }
    }

    /// Returns a link to one version. The latest version is reached by the URL of its type.
    pub(super) fn version_link(&self, definition: Definition<'a>) -> TypeLink<'a> {
        if definition.is_latest() {
            self.type_link(definition.of())
        } else {
            self.permanent_link(definition)
        }
    }

    /// Returns a link to one version by its own URL, even if it is the latest.
    pub(super) fn permanent_link(&self, definition: Definition<'a>) -> TypeLink<'a> {
        TypeLink { url: self.version_url(definition), ..self.type_link(definition.of()) }
    }

    pub(super) fn edition_link(&self, edition: &'a Edition) -> EditionLink<'a> {
        EditionLink {
            name: &edition.name,
            tag: &edition.tag,
            release_date: edition.release_date.as_deref(),
            url: self.url(&self.site.edition_paths[edition.tag.as_str()]),
        }
    }

    pub(super) fn group_link(&self, index: usize) -> NamedLink<'a> {
        NamedLink { name: &self.catalog.groups[index].name, url: self.group_url(index) }
    }

    pub(super) fn service_link(&self, service: Service<'a>) -> NamedLink<'a> {
        self.named_link(service.short_name(), &address::of_service(service))
    }

    pub(super) fn channel_link(&self, channel: Channel<'a>) -> NamedLink<'a> {
        self.named_link(channel.name(), &address::of_channel(channel))
    }

    /// Returns a link to the output of each export target that the site offers.
    pub(super) fn download_links(&self) -> impl Iterator<Item = NamedLink<'a>> {
        self.site.downloads.iter().map(|download| self.named_link(&download.title, &download.path))
    }

    /// Returns a link to the file at `path` in the site.
    pub(super) fn named_link(&self, name: &'a str, path: &str) -> NamedLink<'a> {
        NamedLink { name, url: self.url(path) }
    }
}

// These methods make markup. A *passage* is Markdown in a string of a source file, such as a
// `description`. That JSON string is the passage's *holder*. The catalog's *library* has each
// passage already parsed, and also has the guides and the files that they link to.
impl Page<'_> {
    /// Returns parsed Markdown as HTML.
    pub(super) fn html(&self, prose: &Prose) -> String {
        prose.markup.html(|index| self.resolve(&prose.destinations[index]))
    }

    pub(super) fn html_or_empty(&self, prose: Option<&Prose>) -> String {
        prose.map(|prose| self.html(prose)).unwrap_or_default()
    }

    /// Returns the HTML of a passage in a schema. It is empty if there is no passage.
    pub(super) fn passage(&self, holder: Option<Schema>) -> String {
        self.html_or_empty(holder.and_then(|holder| self.catalog.library.prose(holder)))
    }

    /// Returns the HTML of a passage in any document. It is empty if there is no passage.
    pub(super) fn passage_in(&self, holder: Option<&Part>) -> String {
        self.html_or_empty(holder.and_then(|holder| self.catalog.library.prose_in(holder.value())))
    }

    /// Returns the HTML of the passage at `location`. It is empty if there is no passage.
    pub(super) fn passage_at(&self, location: Option<&Location>) -> String {
        self.html_or_empty(location.and_then(|location| self.catalog.prose_at(location)))
    }

    /// Returns `diagram` as SVG, with links to the pages of what it shows.
    pub(super) fn svg(&self, diagram: &Diagram, medium: Medium) -> String {
        diagram.svg(medium, &|subject| self.subject_url(subject))
    }
}
