//! Chooses the guides that a site starts with. A *guide* is a Markdown file that gets a page of its
//! own.
//!
//! They are the files that `guides` in `site.toml` lists, or else those that the README links to.
//! More are added later, as the links in the project's prose are followed.

use percent_encoding::percent_decode_str;

use super::linked_files::is_markdown;
use super::linker::Linker;
use crate::finding::{Code, Finding};
use crate::inventory::Input;
use crate::markdown::Markup;
use crate::model::Catalog;
use crate::source::{Entry, SourcePath, Sources};

/// Adds the guides that the configuration lists, and reports each pattern that matches none.
pub(super) fn add_configured(input: &Input, linker: &mut Linker, findings: &mut Vec<Finding>) {
    for pattern in input.config.guides.iter().flatten() {
        let glob = pattern.as_str();
        let mut paths = candidate_files(input.sources, glob, findings);
        paths.retain(|path| pattern.matches(path.as_str()) && is_markdown(path));

        if paths.is_empty() {
            let finding = Finding::new(Code::DeadLink, format!("no guide matches `{glob}`"))
                .help("a pattern names Markdown files from the root, as in `docs/*.md`");
            findings.push(input.config.mark(glob, finding));
        }
        for path in &paths {
            linker.add_guide(path);
        }
    }
}

/// Returns the files that `glob` could match. For `docs/v*/*.md`, those are all that are in `docs`.
/// A folder that cannot be listed gets a warning in `findings`.
fn candidate_files(sources: &Sources, glob: &str, findings: &mut Vec<Finding>) -> Vec<SourcePath> {
    let literal_path = SourcePath::new(glob);
    if matches!(sources.entry(&literal_path), Entry::File(_)) {
        return vec![literal_path];
    }

    let first_wildcard = glob.find(['*', '?', '[', '{']).unwrap_or(glob.len());
    let folder_end = glob[..first_wildcard].rfind('/').unwrap_or(0);
    let listing = sources.list(&SourcePath::new(&glob[..folder_end]));
    findings.extend(listing.findings.into_iter().map(|error| error.recoded(Code::UnreadFile)));
    listing.files
}

/// Adds the Markdown files that the README links to, in its order.
///
/// This does not make the README itself a guide, so a link in it that leads nowhere is not reported
/// here.
pub(super) fn add_linked_from_readme(
    readme: &Markup,
    input: &Input,
    catalog: &Catalog,
    linker: &mut Linker,
    findings: &mut Vec<Finding>,
) {
    for reference in &readme.references {
        let is_absolute = url::Url::parse(&reference.url).is_ok();
        if reference.is_image || is_absolute {
            continue;
        }

        let path = linked_path(&reference.url, linker);
        let Entry::File(real_path) = linker.entry(&path) else { continue };

        // The generated description of a type, and the README itself, need no guide, because the
        // type's page and the front page stand for them.
        let has_other_page = path.as_str().eq_ignore_ascii_case("README.md")
            || (catalog.named(path.stem()).is_some() && !linker.is_handwritten(&path));
        let is_private = path.is_hidden() || real_path.is_hidden() || input.config.excludes(&path);
        if has_other_page || is_private || !is_markdown(&real_path) {
            continue;
        }

        if input.sources.is_generated(&real_path) {
            continue;
        }

        // Nobody asked for this guide by name, so it does not fail the build.
        match input.sources.text(&real_path) {
            Ok(_) => linker.add_guide(&real_path),
            Err(error) => {
                findings.push(error.recoded(Code::UnreadFile).continued(", so it is not a guide"));
            }
        }
    }
}

/// Returns the path that a relative `url` in the README names. A folder stands for its own README,
/// unless it is the folder of a type.
fn linked_path(url: &str, linker: &mut Linker) -> SourcePath {
    let encoded = url.split(['#', '?']).next().unwrap_or_default();
    let path = SourcePath::new(&percent_decode_str(encoded).decode_utf8_lossy());

    if matches!(linker.entry(&path), Entry::Folder(_)) && !linker.is_type_folder(&path) {
        path.join("README.md")
    } else {
        path
    }
}
