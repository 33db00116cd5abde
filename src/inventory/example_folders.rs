//! Finds the folders whose files are examples or templates, and so are not normally taken for
//! definitions.

use std::collections::{BTreeMap, HashSet};

use super::{Content, File, Input, names};
use crate::source::SourcePath;

/// What kind of folder a file is in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FolderKind {
    Ordinary,
    Examples,
    Templates,
}

/// The folders of a project that are not ordinary.
pub(super) struct SpecialFolders {
    examples: HashSet<SourcePath>,
    templates: HashSet<SourcePath>,
}

impl SpecialFolders {
    pub(super) fn find(input: &Input, files: &[File]) -> SpecialFolders {
        SpecialFolders {
            examples: example_folders(input, files),
            templates: template_folders(files),
        }
    }

    /// Returns what kind of folder `file` is in, at any depth.
    pub(super) fn kind_around(&self, file: &File) -> FolderKind {
        if is_in_any(file, &self.templates) {
            FolderKind::Templates
        } else if is_in_any(file, &self.examples) {
            FolderKind::Examples
        } else {
            FolderKind::Ordinary
        }
    }
}

fn is_in_any(file: &File, folders: &HashSet<SourcePath>) -> bool {
    !folders.is_empty() && file.enclosing_folders().any(|folder| folders.contains(&folder))
}

/// Returns whether `folder`, a folder above it, or the root is named for holding schemas.
pub(super) fn is_under_schema_named_folder(input: &Input, folder: &SourcePath) -> bool {
    folder.parts().any(names::holds_schemas)
        || names::holds_schemas(&input.sources.folder_name(&SourcePath::default()))
}

/// What a folder with a name such as `test` or `sample` has in it, at any depth.
#[derive(Default)]
struct Tally {
    schemas: usize,
    other_files: usize,
    /// Whether it directly holds a schema that is named for a version, as in `Test/1.0.0.yml`.
    has_versions: bool,
}

/// Returns the folders that are named for examples or tests, and do hold them.
fn example_folders(input: &Input, files: &[File]) -> HashSet<SourcePath> {
    // The files of one folder are next to each other, so their folders' names are judged once.
    let files_in_question = files
        .chunk_by(|file, next| file.folders == next.folders)
        .filter(|neighbours| neighbours[0].is_in_example_folder())
        .flatten()
        .filter(|file| {
            file.document.is_some() || matches!(file.content, Content::Definition { .. })
        });

    let mut tallies = BTreeMap::<SourcePath, Tally>::new();
    for file in files_in_question {
        let is_schema = counts_as_a_schema(input, file);
        // A name as short as `1` or `02` more likely numbers a test.
        let is_version =
            is_schema && file.is_named_for_a_version() && file.path.bare_name().len() > 2;

        for folder in file.enclosing_folders().filter(names::is_example_folder) {
            let is_directly_inside = folder == file.path.parent();
            let tally = tallies.entry(folder).or_default();
            if is_schema {
                tally.schemas += 1;
            } else {
                tally.other_files += 1;
            }
            tally.has_versions |= is_version && is_directly_inside;
        }
    }

    tallies.retain(|folder, tally| !is_a_subject(input, folder, tally));
    tallies.into_keys().collect()
}

fn counts_as_a_schema(input: &Input, file: &File) -> bool {
    if file.content.is_likely_a_schema() || file.content == Content::BrokenSchema {
        return true;
    }
    input.formats.iter().any(|format| format.has_keywords_in(file.value()))
        && file.is_named_for_a_version()
}

/// Returns whether `folder` is named for the subject of its schemas, despite a name such as
/// `sample` or `test`. A laboratory may keep real schemas in `schemas/sample`.
fn is_a_subject(input: &Input, folder: &SourcePath, tally: &Tally) -> bool {
    if tally.schemas <= tally.other_files {
        return false;
    }
    let is_plural = folder.file_name().ends_with('s');
    tally.has_versions || (!is_plural && is_under_schema_named_folder(input, &folder.parent()))
}

/// Returns the folders called `templates` in which some file does not parse. Such a file is assumed
/// to have placeholders that are yet to be filled in.
fn template_folders(files: &[File]) -> HashSet<SourcePath> {
    files
        .iter()
        .filter(|file| file.parse_error().is_some())
        .flat_map(File::enclosing_folders)
        .filter(|folder| folder.file_name() == "templates")
        .filter(|folder| !folder.parts().any(names::holds_schemas))
        .collect()
}
