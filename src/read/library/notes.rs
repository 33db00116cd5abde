//! Collects the prose that only a domain model has: the descriptions of the application and its
//! modules, and the links in the notes that authors attach to those and to types.

use std::sync::Arc;

use super::link::{Origin, Purpose};
use super::linker::Linker;
use crate::finding::Finding;
use crate::markdown::{Markup, Placement};
use crate::model::{Catalog, Library, Notes, Topic};
use crate::schema::Identity;
use crate::source::Document;

/// Adds the descriptions of the application and its modules to `library`, and the destination of
/// each link in a note.
pub(super) fn collect(
    catalog: &Catalog,
    linker: &mut Linker,
    library: &mut Library,
    findings: &mut Vec<Finding>,
) {
    for topic in catalog.topics() {
        let (document, owner) = if let Topic::Type(id) = topic {
            (catalog.get(id).latest().schema().source(), Some(id))
        } else if let Some(module) = catalog.module(topic) {
            collect_description(&module.document, linker, library, findings);
            (&*module.document, None)
        } else {
            continue;
        };

        let Some(notes) = catalog.notes(topic) else { continue };
        let origin = Origin::Definition { file: document.path(), owner };
        for url in urls_in(notes) {
            let resolved = linker.resolve(origin, url, Purpose::Link);
            if let Some(fault) = resolved.fault {
                findings.push(mark_url(document, url, fault));
            }
            library.note_links.insert((topic, url.clone()), resolved.destination);
        }
    }
}

/// Adds the `description` in the file of a module or of the application.
fn collect_description(
    document: &Document,
    linker: &mut Linker,
    library: &mut Library,
    findings: &mut Vec<Finding>,
) {
    let Some(holder) = document.value.get("description") else { return };
    let text = document.scalar_text(holder).unwrap_or_default();
    let markup = Arc::new(Markup::parse(&text, Placement::Passage));

    let origin = Origin::Definition { file: document.path(), owner: None };
    let prose = linker.link(origin, markup, |url, fault| {
        findings.push(mark_url(document, url, fault));
    });
    library.passages.insert(Identity::of(holder), Arc::new(prose));
}

fn urls_in(notes: &Notes) -> impl Iterator<Item = &String> {
    let of_links = notes.links.iter().map(|(_, url)| url);
    let of_problems = notes.problems.iter().filter_map(|problem| problem.link.as_ref());
    of_links.chain(of_problems)
}

/// Makes `finding` point at the first place where `document` has `url`.
fn mark_url(document: &Document, url: &str, finding: Finding) -> Finding {
    let text = document.text();
    let offset = text.content.find(url).unwrap_or(0);
    text.mark(offset, url.len(), finding)
}
