//! Collects a project's prose, and follows its links to guides, examples and images.

mod attachment;
mod passages;
mod resolve;

use std::sync::Arc;

use crate::finding::{Code, Finding};
use crate::inventory::Input;
use crate::markdown::{Markup, Placement, opening_heading};
use crate::model::{Catalog, Destination, Library, Topic};
use crate::schema::Identity;
use crate::source::{Entry, SourcePath};
pub(crate) use passages::Passages;
use resolve::{Linker, Origin, Purpose};

pub(crate) fn collect<'a>(
    input: &Input<'a>,
    catalog: &'a Catalog,
    passages: Passages<'a>,
    findings: &mut Vec<Finding>,
) -> Library {
    let mut linker = Linker::new(input.sources, catalog);
    let mut library = Library::default();
    listed_guides(input, &mut linker, findings);
    let readme = readme(input).map(|text| Readme {
        title: opening_heading(&text),
        markup: Markup::parse(&text, Placement::Page),
    });
    if input.config.guides.is_none()
        && let Some(readme) = readme.as_ref()
    {
        linker.guides_of_readme(&readme.markup, &|path| input.config.excludes(path));
    }
    front_page(input, catalog, readme, &mut linker, &mut library, findings);
    passages::collect(passages, catalog, &mut linker, &mut library, findings);
    for definition in catalog.definitions() {
        for url in definition.data().examples.iter().map(|e| catalog.schemas.at(&e.url)) {
            let origin = Origin::Definition(definition.path(), Some(definition.id.of));
            let written = url.source().scalar_text(url.value).unwrap_or_default();
            let (destination, fault) = linker.resolve(origin, &written, Purpose::Example);
            findings.extend(fault.map(|fault| url.mark(fault)));
            library.examples.insert(url.identity(), destination);
        }
    }
    services(catalog, &mut linker, &mut library, findings);
    notes(catalog, &mut linker, &mut library, findings);
    (library.guides, library.attachments) = linker.finish(findings);
    library
}

/// What services say about themselves, their channels and their operations.
fn services<'a>(
    catalog: &'a Catalog,
    linker: &mut Linker<'a>,
    library: &mut Library,
    findings: &mut Vec<Finding>,
) {
    for part in catalog.services().flat_map(|service| service.latest().prose()) {
        library.passages.entry(Identity::of(part.value())).or_insert_with(|| {
            let markup =
                Arc::new(Markup::parse(&part.text().unwrap_or_default(), Placement::Passage));
            let mut report = |url: &str, fault| {
                findings.push(part.document.mark_within(part.value(), url, fault))
            };
            Arc::new(linker.link(Origin::Definition(part.path(), None), markup, &mut report))
        });
    }
}

/// What modules say about themselves, and the links in everybody's notes.
fn notes<'a>(
    catalog: &'a Catalog,
    linker: &mut Linker<'a>,
    library: &mut Library,
    findings: &mut Vec<Finding>,
) {
    for topic in catalog.topics() {
        let (document, owner) = match (topic, catalog.module(topic)) {
            (Topic::Type(id), _) => (catalog.get(id).latest().schema().source(), Some(id)),
            (_, Some(module)) => (&*module.document, None),
            (_, None) => continue,
        };
        let origin = Origin::Definition(document.path(), owner);
        let mut report = |url: &str, fault| {
            let offset = document.text().content.find(url).unwrap_or(0);
            findings.push(document.text().mark(offset, url.len(), fault));
        };
        if owner.is_none()
            && let Some(held) = document.value.get("description")
        {
            let markup =
                Markup::parse(&document.scalar_text(held).unwrap_or_default(), Placement::Passage);
            library.passages.insert(
                Identity::of(held),
                Arc::new(linker.link(origin, Arc::new(markup), &mut report)),
            );
        }
        let Some(notes) = catalog.notes(topic) else { continue };
        for url in notes
            .links
            .iter()
            .map(|(_, url)| url)
            .chain(notes.problems.iter().filter_map(|p| p.link.as_ref()))
        {
            let (destination, fault) = linker.resolve(origin, url, Purpose::Link);
            fault.into_iter().for_each(|fault| report(url, fault));
            library.note_links.insert((topic, url.clone()), destination);
        }
    }
}

fn listed_guides(input: &Input, linker: &mut Linker, findings: &mut Vec<Finding>) {
    for pattern in input.config.guides.iter().flatten() {
        let glob = pattern.as_str();
        let fixed = &glob[..glob.find(['*', '?', '[', '{']).unwrap_or(glob.len())];
        let paths = match input.sources.entry(&SourcePath::new(glob)) {
            Entry::File(_) => vec![SourcePath::new(glob)],
            _ => {
                input.sources.list(&SourcePath::new(&fixed[..fixed.rfind('/').unwrap_or(0)])).files
            }
        };
        let paths = paths.iter().filter(|path| pattern.matches(path.as_str()));
        let paths: Vec<_> = paths.filter(|path| resolve::is_markdown(path)).collect();
        if paths.is_empty() {
            let finding = Finding::new(Code::DeadLink, format!("no guide matches `{glob}`"))
                .help("a pattern names Markdown files from the root, as in `docs/*.md`");
            findings.push(input.config.mark(glob, finding));
        }
        paths.into_iter().for_each(|path| drop(linker.guide(path)));
    }
}

struct Readme {
    title: Option<String>,
    markup: Markup,
}

fn readme(input: &Input) -> Option<String> {
    let names = ["README.md", "Readme.md", "readme.md", "README.markdown"];
    let text = names.into_iter().find_map(|name| input.sources.text(&SourcePath::new(name)).ok());
    text.map(|text| text.content)
}

/// The title, description and logo: from the configuration, or else from the project's README.
fn front_page(
    input: &Input,
    catalog: &Catalog,
    readme: Option<Readme>,
    linker: &mut Linker,
    library: &mut Library,
    findings: &mut Vec<Finding>,
) {
    let config = input.config;
    let title = config.title.clone().or_else(|| Some(catalog.application.as_ref()?.title.clone()));
    let readme = if title.is_none() { readme } else { None };
    let title = title.or_else(|| readme.as_ref()?.title.clone());
    let only_service = if catalog.services().len() == 1 && config.services.is_empty() {
        catalog.services().next()
    } else {
        None
    };
    let title = title.or(only_service.map(|service| service.name().to_owned()));
    let folder =
        Some(input.sources.folder_name(&SourcePath::default())).filter(|name| !name.is_empty());
    library.title = title.or(folder).unwrap_or_else(|| "Schemas".to_owned());

    let markup = match (&config.description, &readme) {
        (Some(description), _) => Markup::parse(description, Placement::Passage),
        (None, Some(readme)) => Markup::plain(&readme.markup.summary()),
        (None, None) => Markup::default(),
    };
    let mut report = |url: &str, fault| findings.push(config.mark(url, fault));
    library.description = linker.link(Origin::Root, Arc::new(markup), &mut report);
    if let Some(logo) = &config.logo {
        match linker.resolve(Origin::Root, logo, Purpose::Image) {
            (Destination::Attachment(index), _) => library.logo = Some(index),
            (_, Some(fault)) => report(logo, fault.recoded(Code::Config)),
            (_, None) => {
                let finding = Finding::new(Code::Config, "the logo must be a file of the project");
                report(logo, finding.help("the site loads nothing from other hosts"));
            }
        }
    }
}
