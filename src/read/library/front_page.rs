//! Finds the title, the description and the logo of the site.
//!
//! They come from `site.toml`. A domain model's application may give the title instead. If neither
//! gives one, the README supplies the title and any missing description.

use std::sync::Arc;

use super::link::{Origin, Purpose};
use super::linked_files::is_markdown;
use super::linker::Linker;
use crate::config::Config;
use crate::finding::{Code, Finding};
use crate::inventory::Input;
use crate::markdown::{Markup, Placement, opening_heading};
use crate::model::{Catalog, Destination, Library};
use crate::source::{Entry, SourcePath, Sources};

const README_NAMES: [&str; 4] = ["README.md", "Readme.md", "readme.md", "README.markdown"];

/// This is the README in the project's root.
pub(super) struct Readme {
    title: Option<String>,
    pub(super) markup: Markup,
}

impl Readme {
    /// Reads the README, if the project has one and takes anything from it. One that cannot be read
    /// gets a warning in `findings`.
    pub(super) fn find(input: &Input, findings: &mut Vec<Finding>) -> Option<Readme> {
        if input.config.title.is_some() && input.config.guides.is_some() {
            return None;
        }

        match input.sources.text(&readme_path(input.sources)?) {
            Ok(text) => Some(Readme {
                title: opening_heading(&text.content),
                markup: Markup::parse(&text.content, Placement::Page),
            }),
            Err(error) => {
                let consequence = ", so the site has nothing from the README or its guides";
                findings.push(error.recoded(Code::UnreadFile).continued(consequence));
                None
            }
        }
    }
}

/// Returns the path of the README, in whatever letter case its name is written.
fn readme_path(sources: &Sources) -> Option<SourcePath> {
    for path in README_NAMES.map(SourcePath::new) {
        if matches!(sources.entry(&path), Entry::File(_)) {
            return Some(path);
        }
    }

    let listing = sources.walk(&SourcePath::default(), &mut |_| false);
    let mut paths = listing.files.into_iter().filter(|path| !listing.links_outside.contains(path));
    paths.find(|path| is_markdown(path) && path.stem().eq_ignore_ascii_case("readme"))
}

/// Sets the title, the description and the logo in `library`.
pub(super) fn collect(
    input: &Input,
    catalog: &Catalog,
    readme: Option<Readme>,
    linker: &mut Linker,
    library: &mut Library,
    findings: &mut Vec<Finding>,
) {
    let config = input.config;
    let application_title = catalog.application.as_ref().map(|application| &application.title);
    let explicit_title = config.title.as_ref().or(application_title);

    // A project that states its title takes nothing from the README, not even a description.
    let readme = if explicit_title.is_some() { None } else { readme };
    library.title = match explicit_title {
        Some(title) => title.clone(),
        None => guess_title(input, catalog, readme.as_ref()),
    };

    let description = match (&config.description, &readme) {
        (Some(description), _) => Markup::parse(description, Placement::Passage),
        (None, Some(readme)) => Markup::plain(&readme.markup.summary()),
        (None, None) => Markup::default(),
    };
    library.description = linker.link(Origin::Root, Arc::new(description), |url, fault| {
        findings.push(config.mark(url, fault));
    });

    library.logo = attach_logo(config, linker, findings);
}

/// Returns the README's heading, or the name of the only service, or the name of the root folder.
fn guess_title(input: &Input, catalog: &Catalog, readme: Option<&Readme>) -> String {
    if let Some(title) = readme.and_then(|readme| readme.title.clone()) {
        return title;
    }

    if catalog.services().len() == 1
        && input.config.services.is_empty()
        && let Some(service) = catalog.services().next()
    {
        return service.name().to_owned();
    }

    let folder = input.sources.folder_name(&SourcePath::default());
    if folder.is_empty() { "Schemas".to_owned() } else { folder }
}

/// Adds the configured logo to the site, and returns its index among the attachments.
fn attach_logo(config: &Config, linker: &mut Linker, findings: &mut Vec<Finding>) -> Option<usize> {
    let logo = config.logo.as_ref()?;
    let resolved = linker.resolve(Origin::Root, logo, Purpose::Image);
    if let Destination::Attachment(index) = resolved.destination {
        return Some(index);
    }

    let finding = match resolved.fault {
        Some(fault) => fault.recoded(Code::Config),
        None => Finding::new(Code::Config, "the logo must be a file of the project")
            .help("the site loads nothing from other hosts"),
    };
    findings.push(config.mark(logo, finding));
    None
}
