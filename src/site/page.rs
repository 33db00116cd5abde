//! One page's view of the site: URLs, prose and diagrams as they must be written on it.

use serde::Serialize;

use super::{Site, address};
use crate::diagram::{Diagram, Medium, Subject};
use crate::markdown::ResolvedUrl;
use crate::model::{Catalog, Definition, Destination, Edition, Prose, Topic, Type};
use crate::schema::{Location, Schema};
use crate::source::{Part, SourcePath};

pub(super) struct Page<'a> {
    pub(super) site: &'a Site<'a>,
    pub(super) catalog: &'a Catalog,
    /// The way from here to the site's root.
    pub(super) root: String,
    /// Whether it is the page of an old version in a brief site.
    pub(super) is_brief: bool,
}

/// A type, wherever a template mentions one.
#[derive(Hash, Serialize)]
pub(super) struct TypeLink<'a> {
    pub(super) name: &'a str,
    pub(super) id: &'a str,
    /// Whether its latest version has errors.
    pub(super) is_broken: bool,
    pub(super) is_deprecated: bool,
    pub(super) title: &'a str,
    pub(super) category: Option<&'a str>,
    pub(super) short_name: &'a str,
    pub(super) abbreviation: Option<&'a str>,
    pub(super) color: String,
    pub(super) url: String,
}

#[derive(Serialize)]
pub(super) struct Named<'a> {
    pub(super) name: &'a str,
    pub(super) url: String,
}

impl<'a> Page<'a> {
    pub(super) fn new(site: &'a Site<'a>, path: &str) -> Self {
        Page { site, catalog: site.catalog, root: address::root_from(path), is_brief: false }
    }

    pub(super) fn url(&self, path: &str) -> String {
        [&self.root, &*address::encode_path(path)].concat()
    }

    pub(super) fn url_at(&self, path: &str, anchor: Option<&str>) -> String {
        self.url(path) + &anchor.map(address::fragment).unwrap_or_default()
    }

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

    pub(super) fn version_url(&self, definition: Definition) -> String {
        self.url(&address::of_version(definition))
    }

    /// A link to one version, at the type's own address if that is the latest.
    pub(super) fn version_link(&self, definition: Definition<'a>) -> TypeLink<'a> {
        let link = self.type_link(definition.of());
        if definition.is_latest() {
            link
        } else {
            TypeLink { url: self.version_url(definition), ..link }
        }
    }

    /// The export targets that the site offers.
    pub(super) fn downloads(&self) -> impl Iterator<Item = Named<'a>> {
        self.site
            .downloads
            .iter()
            .map(|one| Named { name: &one.title, url: self.url(&one.address) })
    }

    pub(super) fn link_type_url(&self, name: &str) -> Option<String> {
        self.site.link_types.get(name).map(|path| self.url(path))
    }

    /// A URL below the project's repository, if that is known.
    pub(super) fn in_repository(&self, inside: &str) -> Option<String> {
        self.site.config.repository.as_ref().map(|repository| format!("{}{inside}", repository.0))
    }

    /// Where the repository shows (`blob`) or edits (`edit`) a file of the project.
    pub(super) fn source_url(&self, action: &str, path: &SourcePath) -> Option<String> {
        let branch = self.site.config.branch.as_deref().unwrap_or("main");
        let folder = self.site.config.repository_folder.as_deref().unwrap_or_default();
        let path = SourcePath::new(folder).join(path.as_str());
        let inside = address::encode_path(&format!("{action}/{branch}/{}", path.as_str()));
        if path.is_outside_root() { None } else { self.in_repository(&inside) }
    }

    pub(super) fn fill(&self, destination: &Destination) -> ResolvedUrl {
        let (catalog, library) = (self.catalog, &self.catalog.library);
        let remote = |url: Option<String>| url.map_or(ResolvedUrl::Text, ResolvedUrl::Remote);
        ResolvedUrl::Local(match destination {
            Destination::External(url) => return ResolvedUrl::Remote(url.clone()),
            Destination::Source(path) => return remote(self.source_url("blob", path)),
            Destination::Repository(inside) => return remote(self.in_repository(inside)),
            Destination::Nowhere => return ResolvedUrl::Text,
            Destination::Type(id, anchor) => {
                self.url_at(&address::of_type(catalog.get(*id)), anchor.as_deref())
            }
            Destination::Guide(index, anchor) => {
                self.url_at(&address::of_guide(&library.guides[*index]), anchor.as_deref())
            }
            Destination::Topic(Topic::Application) => self.url(address::HOME),
            Destination::Topic(Topic::Group(index)) => {
                self.url(&address::of_group(&catalog.groups[*index]))
            }
            Destination::Topic(Topic::Type(id)) => self.url(&address::of_type(catalog.get(*id))),
            Destination::Definition(id) => self.version_url(catalog.definition(*id)),
            Destination::Schema(id) if catalog.definition(*id).is_broken() => {
                return ResolvedUrl::Text;
            }
            Destination::Schema(id) => self.url(&address::of_schema(catalog.definition(*id))),
            Destination::Attachment(index) => {
                self.url(&address::of_attachment(&library.attachments[*index]))
            }
        })
    }

    pub(super) fn html(&self, prose: &Prose) -> String {
        prose.markup.html(|index| self.fill(&prose.destinations[index]))
    }

    pub(super) fn html_if_any(&self, prose: Option<&Prose>) -> String {
        prose.map(|prose| self.html(prose)).unwrap_or_default()
    }

    /// The Markdown in `holder` as HTML; empty if there is none.
    pub(super) fn passage(&self, holder: Option<Schema>) -> String {
        self.html_if_any(holder.and_then(|holder| self.catalog.library.prose(holder)))
    }

    pub(super) fn passage_in(&self, holder: Option<&Part>) -> String {
        self.html_if_any(holder.and_then(|holder| self.catalog.library.prose_in(holder.value())))
    }

    pub(super) fn passage_at(&self, location: Option<&Location>) -> String {
        self.html_if_any(location.and_then(|location| self.catalog.prose_at(location)))
    }

    pub(super) fn svg(&self, diagram: &Diagram, medium: Medium) -> String {
        let type_page = |id, anchor| self.url_at(&address::of_type(self.catalog.get(id)), anchor);
        diagram.svg(medium, &|subject| match *subject {
            Subject::Type(id) => Some(type_page(id, None)),
            Subject::Incoming(id) => Some(type_page(id, Some("section-incoming"))),
            Subject::Outgoing(id) => Some(type_page(id, Some("section-outgoing"))),
            Subject::Group(index) => {
                Some(self.url(&address::of_group(&self.catalog.groups[index])))
            }
            Subject::LinkType(ref name) => self.link_type_url(name),
            Subject::Traffic(id) => Some(type_page(id, Some("section-services"))),
            Subject::Service(id) => Some(self.url(&address::of_service(self.catalog.service(id)))),
            Subject::Channel(id) => Some(self.url(&address::of_channel(self.catalog.channel(id)))),
            Subject::Area(index) => Some(self.url(&address::of_area(&self.catalog.areas()[index]))),
            Subject::Nothing => None,
        })
    }
}

#[derive(Serialize)]
pub(super) struct EditionLink<'a> {
    pub(super) name: &'a str,
    tag: &'a str,
    release_date: Option<&'a str>,
    url: String,
}

impl<'a> Page<'a> {
    pub(super) fn edition_link(&self, edition: &'a Edition) -> EditionLink<'a> {
        EditionLink {
            name: &edition.name,
            tag: &edition.tag,
            release_date: edition.release_date.as_deref(),
            url: self.url(&self.site.editions[edition.tag.as_str()]),
        }
    }
}
