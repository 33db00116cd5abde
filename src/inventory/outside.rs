//! Looks at the files that are in the project's root, but outside its definition folders.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::exclusion::{Gitignored, PathFilter};
use super::{Content, File, Input, Role, may_be_parsed, misplaced, names, opening, siblings};
use crate::finding::{Code, Finding};
use crate::source::{Entry, Listing, SourcePath};

/// What a project with a `definitions/` folder has outside that folder.
#[derive(Default)]
pub(crate) struct Surroundings {
    /// The files that are read wherever they are, because each says by itself what format it is in.
    pub(crate) definitions: Vec<SourcePath>,
    /// The warnings about the files that seem to be misplaced, and about what cannot be opened.
    pub(crate) warnings: Vec<Finding>,
}

impl Surroundings {
    /// Opens the files outside the definition folder, and judges them as those inside it are.
    pub(crate) fn survey(input: &Input) -> Surroundings {
        let root = SourcePath::default();
        let listing = list_other_files(input, &|folder| !names::is_example_folder(folder));
        let mut files: Vec<_> = listing
            .files
            .into_iter()
            .filter(|path| !input.config.excludes(path))
            .map(|path| File::new(path, &root))
            .collect();

        let to_open = files.par_iter_mut().filter(|file| may_be_parsed(&file.path, input.formats));
        to_open.for_each(|file| open_outside(input, file));
        misplaced::warn_of_misspelt_extensions(input, &mut files);
        for format in input.formats {
            format.skip_exports(input, &mut files);
        }

        let mut surroundings = Surroundings::default();
        let mut filter = PathFilter::new(input, Gitignored::Exclude);
        for file in files {
            if file.is_definition() {
                surroundings.definitions.push(file.path);
            } else if let Some(warning) = misplaced::warning_outside(input, &file)
                && !is_in_other_project(input, &file)
                && filter.file_exclusion(&file.path).is_none()
            {
                surroundings.warnings.push(warning);
            }
        }

        let unlisted = listing.findings.into_iter();
        surroundings.warnings.extend(unlisted.map(|error| error.recoded(Code::SkippedFile)));
        surroundings
    }
}

/// Opens `file`, and makes it a definition if it says by itself what format it is in.
fn open_outside(input: &Input, file: &mut File) {
    opening::open(input, file, |content| matches!(content, Content::Definition { .. }));
    siblings::warn_if_empty_service_document(input, file);

    // A template has placeholders, and is not meant to parse.
    let is_template =
        file.parse_error().is_some() && file.folders.iter().any(|folder| folder == "templates");
    if let Content::Definition { format, reason } = file.content
        && input.dialect.is_none()
        && !is_template
    {
        file.set_role(Role::Definition(format), reason);
    }
}

/// Returns whether a folder between the root and `file` has settings of its own.
fn is_in_other_project(input: &Input, file: &File) -> bool {
    let mut folders = file.enclosing_folders();
    folders.any(|folder| matches!(input.sources.entry(&folder.join("site.toml")), Entry::File(_)))
}

/// Returns the paths of all files outside the definition folders.
pub(crate) fn other_files(input: &Input) -> Vec<SourcePath> {
    list_other_files(input, &|_| true).files
}

/// Lists the files outside the definition folders. The search enters only the folders for which
/// `may_enter` is true.
fn list_other_files(input: &Input, may_enter: &dyn Fn(&SourcePath) -> bool) -> Listing {
    let root = SourcePath::default();
    if input.folders.contains(&root) {
        return Listing::default();
    }

    let mut filter = PathFilter::new(input, Gitignored::Exclude);
    let mut listing = input.sources.walk(&root, &mut |folder| {
        !input.folders.contains(folder)
            && may_enter(folder)
            && filter.folder_exclusion(folder, &root).is_none()
    });

    // A definition folder may be a single file.
    listing.files.retain(|path| !input.folders.contains(path));
    listing
}

/// Returns the examples in the folders that lie beside a definition folder, or beside a folder
/// above it. Each of those folders that cannot be listed gets a warning in `findings`.
pub(crate) fn examples_outside(input: &Input, findings: &mut Vec<Finding>) -> Vec<File> {
    let mut files = files_in_example_folders(input, findings);
    files.retain(|file| {
        file.is_in_example_folder()
            || file.as_example(&input.config.layout, input.formats).is_some()
    });
    files.sort_by(|a, b| a.path.cmp(&b.path));
    files.dedup_by(|a, b| a.path == b.path);

    files.par_iter_mut().for_each(|file| opening::open(input, file, |_| false));
    files.retain(|file| file.content.may_be_data() || file.content == Content::Broken);
    for file in &mut files {
        file.set_role(Role::Example, "it is in a folder of examples");
    }
    files
}

/// Lists the files in each neighbouring folder that may have examples, without opening them.
fn files_in_example_folders(input: &Input, findings: &mut Vec<Finding>) -> Vec<File> {
    let root = SourcePath::default();
    let mut filter = PathFilter::new(input, Gitignored::Exclude);
    // A pattern under `[layout]` may find examples in a folder of any name.
    let has_patterns = !input.config.layout.examples.is_empty();

    let mut files = Vec::new();
    for folder in folders_above(input).iter().flat_map(|above| input.sources.subfolders(above)) {
        let is_wanted = (has_patterns || names::holds_examples(folder.file_name()))
            && is_outside(input, &folder)
            && filter.folder_exclusion(&folder, &root).is_none();
        if !is_wanted {
            continue;
        }

        let listing = input
            .sources
            .walk(&folder, &mut |inner| filter.folder_exclusion(inner, &root).is_none());
        if names::marks_example_for_readers(folder.file_name()) {
            let unlisted = listing.findings.into_iter();
            findings.extend(unlisted.map(|error| error.recoded(Code::UnreadableExample)));
        }
        for path in listing.files {
            if is_outside(input, &path) && filter.file_exclusion(&path).is_none() {
                files.push(File::new(path, &root));
            }
        }
    }
    files
}

/// Returns every folder that has a definition folder somewhere below it, up to the root.
fn folders_above(input: &Input) -> BTreeSet<SourcePath> {
    let root = SourcePath::default();
    let mut above = BTreeSet::new();
    for definition_folder in input.folders.iter().filter(|folder| !folder.is_outside_root()) {
        let mut folder = definition_folder.clone();
        while folder != root {
            folder = folder.parent();
            above.insert(folder.clone());
        }
    }
    above
}

fn is_outside(input: &Input, path: &SourcePath) -> bool {
    input.folders.iter().all(|folder| path.below(folder).is_none())
}
