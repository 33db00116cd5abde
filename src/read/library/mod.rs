//! Collects a project's prose, and follows its links, to make the [`Library`], which holds the
//! parsed prose and the files that it links to.
//!
//! Prose is Markdown. A *passage* is a short piece of it inside a definition, such as a
//! `description`. A *guide* is a Markdown file that gets a page of its own. An *attachment* is an
//! image or another file that the site carries. Guides and attachments mostly join the site because
//! something links to them.
//!
//! Start with [`collect`], which visits each source of prose in turn. All of them hand their links
//! to `linker.rs`, which works out where each one leads.

mod anchors;
mod attachment;
mod front_page;
mod guides;
mod link;
mod link_positions;
mod linked_files;
mod linker;
mod notes;
mod passages;

use std::sync::Arc;

pub(crate) use passages::Passages;

use crate::finding::Finding;
use crate::inventory::Input;
use crate::markdown::{Markup, Placement};
use crate::model::{Catalog, Library};
use crate::schema::Identity;
use front_page::Readme;
use link::{Origin, Purpose};
use linker::Linker;

/// Returns the library of `catalog`, and reports each link that is broken or unsafe.
///
/// Guides are listed in the order in which they are first met, so the order of the steps matters.
pub(crate) fn collect<'a>(
    input: &Input<'a>,
    catalog: &'a Catalog,
    passages: Passages<'a>,
    findings: &mut Vec<Finding>,
) -> Library {
    let mut linker = Linker::new(input.sources, catalog);
    let mut library = Library::default();

    guides::add_configured(input, &mut linker, findings);
    let readme = Readme::find(input, findings);
    if input.config.guides.is_none()
        && let Some(readme) = &readme
    {
        guides::add_linked_from_readme(&readme.markup, input, catalog, &mut linker, findings);
    }
    front_page::collect(input, catalog, readme, &mut linker, &mut library, findings);

    passages.collect(catalog, &mut linker, &mut library, findings);
    collect_examples(catalog, &mut linker, &mut library, findings);
    collect_service_passages(catalog, &mut linker, &mut library, findings);
    notes::collect(catalog, &mut linker, &mut library, findings);

    (library.guides, library.attachments) = linker.finish(findings);
    library
}

/// Works out where the URL of each example that a definition lists leads. Nothing is fetched.
fn collect_examples(
    catalog: &Catalog,
    linker: &mut Linker,
    library: &mut Library,
    findings: &mut Vec<Finding>,
) {
    for definition in catalog.definitions() {
        for example in definition.data().examples.iter() {
            let holder = catalog.schemas.at(&example.url);
            let url = holder.source().scalar_text(holder.value).unwrap_or_default();
            let origin =
                Origin::Definition { file: definition.path(), owner: Some(definition.id.of) };

            let resolved = linker.resolve(origin, &url, Purpose::Example);
            if let Some(fault) = resolved.fault {
                findings.push(holder.mark(fault));
            }
            library.examples.insert(holder.identity(), resolved.destination);
        }
    }
}

/// Adds the passages in which the latest AsyncAPI or OpenAPI documents of the services describe
/// those services, their channels and their operations.
fn collect_service_passages(
    catalog: &Catalog,
    linker: &mut Linker,
    library: &mut Library,
    findings: &mut Vec<Finding>,
) {
    for holder in catalog.services().flat_map(|service| service.latest().prose()) {
        let identity = Identity::of(holder.value());
        if library.passages.contains_key(&identity) {
            continue;
        }

        let markup = Markup::parse(&holder.text().unwrap_or_default(), Placement::Passage);
        let origin = Origin::Definition { file: holder.path(), owner: None };
        let prose = linker.link(origin, Arc::new(markup), |url, fault| {
            findings.push(holder.document.mark_within(holder.value(), url, fault));
        });
        library.passages.insert(identity, Arc::new(prose));
    }
}
