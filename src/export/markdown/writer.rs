//! This file has what all exported Markdown pages share: their file names, the links between them,
//! and descriptions whose links are rewritten to work from the exported files.

use serde::Serialize;
use serde_json::Value;

use crate::config::WebUrl;
use crate::markdown::{encode_url, heading_anchor, plain, relink};
use crate::model::{Definition, Destination, Topic, Type, View};
use crate::schema::Location;
use crate::source::SourcePath;

/// GitHub shows a file of this name as the front page of its folder.
pub(super) const INDEX_FILE: &str = "README.md";

/// Returns the name of the page for the type that has this `slug`.
pub(super) fn page_file(slug: &str) -> String {
    // A type that is called `README` must not replace the index.
    if slug.eq_ignore_ascii_case("README") {
        format!("{slug}.type.md")
    } else {
        format!("{slug}.md")
    }
}

pub(super) struct Writer<'a> {
    pub(super) view: View<'a>,
    pub(super) repository: Option<&'a WebUrl>,
    /// This is the relative path from the exported files to the project's root, such as `../`.
    pub(super) path_to_root: &'a str,
    /// This is the option `diagram_links`.
    pub(super) links_diagrams: bool,
}

/// A link to the page of a type, as templates see it.
#[derive(Serialize)]
pub(super) struct TypeLink<'a> {
    pub(super) name: &'a str,
    abbreviation: Option<&'a str>,
    pub(super) url: String,
}

impl<'a> Writer<'a> {
    /// Returns the version that the page of `ty` shows, or `None` if `ty` has no page because the
    /// exported edition (a release of the whole protocol) lacks it. Editions do not list shared or
    /// nested types, so those show their latest version.
    pub(super) fn shown_version(&self, ty: Type<'a>) -> Option<Definition<'a>> {
        match self.view.definition(ty) {
            None if !ty.is_main() => Some(ty.latest()),
            in_view => in_view,
        }
    }

    /// Returns a link to the page of `ty`, or to the index if it has none.
    pub(super) fn type_link(&self, ty: Type<'a>) -> TypeLink<'a> {
        let url = match self.shown_version(ty) {
            Some(_) => encode_url(&page_file(ty.slug())),
            None => INDEX_FILE.to_owned(),
        };
        TypeLink { name: ty.label(), abbreviation: ty.abbreviation(), url }
    }

    /// Returns the URL that leads from an exported page to `destination`, if anything is there.
    pub(super) fn url(&self, destination: &Destination) -> Option<String> {
        let catalog = self.view.catalog;
        let library = &catalog.library;

        let url = match destination {
            // These characters would end the URL of a Markdown link.
            Destination::External(url) => {
                url.replace([' ', '<', '>'], "%20").replace('(', "%28").replace(')', "%29")
            }
            Destination::Type(id, anchor) => {
                // The site's anchor for a link type is `link-<name>`. Here, the name is a heading.
                let heading =
                    anchor.as_ref().map(|id| heading_anchor(id.trim_start_matches("link-")));
                self.type_link(catalog.get(*id)).url + &fragment(heading.as_deref())
            }
            Destination::Definition(id) | Destination::Schema(id) => {
                self.type_link(catalog.get(id.of)).url
            }
            Destination::Guide(index, anchor) => {
                self.source_url(&library.guides[*index].path) + &fragment(anchor.as_deref())
            }
            Destination::Attachment(index) => self.source_url(&library.attachments[*index].path),
            Destination::Source(path) => self.source_url(path),
            Destination::Topic(_) => INDEX_FILE.to_owned(),
            Destination::Repository(path) => self.repository_url(path),
            Destination::Nowhere => return None,
        };
        Some(url)
    }

    /// Returns the URL of one of the project's own files.
    fn source_url(&self, path: &SourcePath) -> String {
        encode_url(&format!("{}{}", self.path_to_root, path.as_str()))
    }

    /// Returns the URL of a page of the repository, such as `tree/v1`.
    pub(super) fn repository_url(&self, path: &str) -> String {
        match self.repository {
            Some(WebUrl(repository)) => format!("{repository}{path}"),
            // On GitHub, this leads out of `blob/<branch>/<folder>/`.
            None => format!("../../../{path}"),
        }
    }

    /// Returns the Markdown in `value`, such as a `description`, with its links rewritten. Returns
    /// an empty string if there is none.
    pub(super) fn prose(&self, value: Option<&Value>) -> String {
        let Some(value) = value else { return String::new() };
        let Some(prose) = self.view.catalog.library.prose_in(value) else { return String::new() };

        let text = match value {
            Value::String(text) => text.clone(),
            other => other.to_string(),
        };
        relink(text.trim(), &prose.markup, |index| self.url(&prose.destinations[index]))
    }

    /// Returns what [`Writer::prose`] does for the value at `location`.
    pub(super) fn prose_at(&self, location: Option<&Location>) -> String {
        self.prose(location.map(|location| self.view.catalog.schemas.at(location).value))
    }

    /// Returns the tags, links, todos and problems that the author has attached to `topic` (a type,
    /// a group or the application), each as the text of one item of a list.
    pub(super) fn notes(&self, topic: Topic) -> Vec<String> {
        let catalog = self.view.catalog;
        let Some(notes) = catalog.notes(topic) else { return Vec::new() };
        let mut items = Vec::new();

        for tag in &notes.tags {
            items.push(match &tag.value {
                Some(value) => plain(&format!("{}: {value}", tag.name)),
                None => plain(&tag.name),
            });
        }
        for (text, address) in &notes.links {
            let destination = catalog.library.note_links.get(&(topic, address.clone()));
            items.push(match destination.and_then(|destination| self.url(destination)) {
                Some(url) => format!("[{}]({url})", plain(text)),
                None => plain(text),
            });
        }
        for todo in &notes.todos {
            items.push(format!("To do: {}", plain(todo)));
        }
        for problem in &notes.problems {
            if !catalog.is_excluded(topic, problem) {
                items.push(format!("Error: {}", plain(&problem.text)));
            }
        }
        items
    }
}

/// Returns `#anchor`, or an empty string.
fn fragment(anchor: Option<&str>) -> String {
    match anchor {
        Some(anchor) => format!("#{}", encode_url(anchor)),
        None => String::new(),
    }
}
