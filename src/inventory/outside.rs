//! Looks at the files that are in the project's root, but outside its definition folders.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::exclusion::{Gitignored, PathFilter};
use super::{Content, File, Input, Role, names, scan};
use crate::source::SourcePath;

/// Returns the paths of the files outside the definition folders. The search enters only the
/// folders for which `may_enter` is true.
pub(crate) fn other_files(
    input: &Input,
    may_enter: &dyn Fn(&SourcePath) -> bool,
) -> Vec<SourcePath> {
    let root = SourcePath::default();
    if input.folders.contains(&root) {
        return Vec::new();
    }

    let mut filter = PathFilter::new(input, Gitignored::Exclude);
    let listing = input.sources.walk(&root, &mut |folder| {
        !input.folders.contains(folder)
            && may_enter(folder)
            && filter.folder_exclusion(folder, &root).is_none()
    });

    // A definition folder may be a single file.
    let mut paths = listing.files;
    paths.retain(|path| !input.folders.contains(path));
    paths
}

/// Returns the paths of the files outside the definition folders that a format reads all the same.
pub(crate) fn definitions_outside(input: &Input) -> Vec<SourcePath> {
    other_files(input, &|folder| !names::is_example_folder(folder))
        .into_par_iter()
        .filter(|path| {
            input.formats.iter().any(|format| format.is_read_anywhere(path, input.sources))
        })
        .filter(|path| !input.config.excludes(path))
        .collect()
}

/// Returns the examples in the folders that lie beside a definition folder, or beside a folder
/// above it.
pub(crate) fn examples_outside(input: &Input) -> Vec<File> {
    let mut files = files_in_example_folders(input);
    files.retain(|file| {
        file.is_in_example_folder()
            || file.as_example(&input.config.layout, input.formats).is_some()
    });
    files.sort_by(|a, b| a.path.cmp(&b.path));
    files.dedup_by(|a, b| a.path == b.path);

    files.par_iter_mut().for_each(|file| scan::open(input, file));
    files.retain(|file| file.content.may_be_data() || file.content == Content::Broken);
    for file in &mut files {
        file.set_role(Role::Example, "it is in a folder of examples");
    }
    files
}

/// Lists the files in each neighbouring folder that may have examples, without opening them.
fn files_in_example_folders(input: &Input) -> Vec<File> {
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
