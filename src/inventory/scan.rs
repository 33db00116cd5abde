//! Finds the files in a project's definition folders, and opens those that may be definitions or
//! examples.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::exclusion::{ClosedFolder, Exclusion, Gitignored, PathFilter};
use super::format::has_extension_of_a_format;
use super::{Content, File, Format, Input, Inventory, names, opening};
use crate::finding::{Code, Finding};
use crate::model::Version;
use crate::source::{Entry, SourcePath, Syntax};

/// Returns an inventory in which every file has its [`Content`], but no file has its role yet.
pub(super) fn scan(input: &Input, gitignored: Gitignored) -> Inventory {
    let mut scanner = Scanner {
        input,
        filter: PathFilter::new(input, gitignored),
        inventory: Inventory::default(),
        has_links: false,
    };
    for folder in input.folders {
        scanner.add_definition_folder(folder);
    }
    scanner.inventory.findings.append(&mut scanner.filter.findings);

    // A file may have been found twice, through a link or because two of the folders overlap.
    let mut inventory = scanner.inventory;
    if scanner.has_links || input.folders.len() > 1 {
        inventory.files = without_repeats(input, inventory.files);
    }

    let to_open = inventory.files.par_iter_mut().filter(|file| !is_excluded(file));
    input.sources.files_read.paused_for(|| {
        to_open.for_each(|file| opening::open(input, file, Content::is_likely_input))
    });
    inventory
}

fn is_excluded(file: &File) -> bool {
    matches!(file.content, Content::Excluded(_))
}

/// Lists the files of the definition folders, without opening them.
struct Scanner<'a> {
    input: &'a Input<'a>,
    filter: PathFilter<'a>,
    inventory: Inventory,
    /// Whether any of the folders has a symbolic link in it.
    has_links: bool,
}

impl Scanner<'_> {
    fn add_definition_folder(&mut self, folder: &SourcePath) {
        // A file that the user names is read, whatever would exclude it.
        if let Entry::File(_) = self.input.sources.entry(folder) {
            self.inventory.files.push(File::new(folder.clone(), &folder.parent()));
            return;
        }

        let listing = self.input.sources.walk_definitions(folder, &mut |inner| {
            let Some(exclusion) = self.filter.folder_exclusion(inner, folder) else { return true };
            self.inventory.closed.push(ClosedFolder { path: inner.clone(), exclusion });
            false
        });

        self.has_links |= listing.has_links;
        for path in listing.tool_folders {
            self.inventory.closed.push(ClosedFolder { path, exclusion: Exclusion::ToolFolder });
        }
        self.inventory.findings.extend(listing.findings);
        for link in &listing.links_outside {
            self.report_link_outside(link);
        }
        for link in &listing.broken_links {
            self.report_broken_link(link);
        }
        self.add_files(listing.files, folder);
    }

    fn add_files(&mut self, paths: Vec<SourcePath>, definition_folder: &SourcePath) {
        let helm_charts: Vec<_> = paths
            .iter()
            .filter(|path| path.file_name() == "Chart.yaml")
            .map(SourcePath::parent)
            .filter(|chart| chart != definition_folder)
            .collect();

        for path in paths {
            let exclusion = if helm_charts.iter().any(|chart| path.below(chart).is_some()) {
                Some(Exclusion::HelmChart)
            } else {
                self.filter.file_exclusion(&path)
            };

            let mut file = File::new(path, definition_folder);
            if let Some(exclusion) = exclusion {
                file.content = Content::Excluded(exclusion);
                file.reason = exclusion.reason().to_owned();
            }
            self.inventory.files.push(file);
        }
    }

    /// Warns of a symbolic link that leads to nothing, if it is named as a definition is, and is in
    /// a folder of schemas.
    fn report_broken_link(&mut self, link: &SourcePath) {
        let is_meant_as_a_definition = Syntax::of(&link.extension()).is_some()
            && link.parent().parts().any(names::holds_schemas)
            && !link.parent().parts().any(names::holds_examples);
        if !is_meant_as_a_definition || self.filter.file_exclusion(link).is_some() {
            return;
        }

        let message = "this link is skipped, because it leads to no file";
        let finding = Finding::new(Code::SkippedFile, message).help("correct it, or remove it");
        self.inventory.findings.push(finding.in_file(link));
    }

    /// Warns of a symbolic link that leads out of the project, if it seems to lead to a folder of
    /// schemas.
    fn report_link_outside(&mut self, link: &SourcePath) {
        let is_under_schema_named_folder = link.parent().parts().any(names::holds_schemas);
        if !is_under_schema_named_folder
            || !link.extension().is_empty()
            || self.input.config.excludes(link)
        {
            return;
        }

        let message = "this link is not followed, because it leads outside the project";
        let hint = "add its target to `definitions` in site.toml";
        let finding = Finding::new(Code::SkippedFile, message).in_file(link).help(hint);
        self.inventory.findings.push(finding);
    }
}

/// Returns each file once, under its best name, however many symbolic links lead to it.
fn without_repeats(input: &Input, files: Vec<File>) -> Vec<File> {
    let real_paths: Vec<_> = files.par_iter().map(|file| real_path(input, &file.path)).collect();

    let mut by_real_path = BTreeMap::<SourcePath, File>::new();
    for (file, real_path) in files.into_iter().zip(real_paths) {
        let is_best_so_far = by_real_path.get(&real_path).is_none_or(|known| {
            NameRank::of(&file, &real_path, input) > NameRank::of(known, &real_path, input)
        });
        if is_best_so_far {
            by_real_path.insert(real_path, file);
        }
    }
    by_real_path.into_values().collect()
}

/// Returns where `path` leads. Only the files that may be parsed are looked up on the disk.
fn real_path(input: &Input, path: &SourcePath) -> SourcePath {
    if may_be_parsed(path, input.formats)
        && let Entry::File(real_path) = input.sources.entry(path)
    {
        return real_path;
    }
    path.clone()
}

/// How good one of a file's several names is. The fields are compared in order, and `true` wins.
#[derive(PartialEq, PartialOrd)]
struct NameRank {
    is_included: bool,
    is_a_version: bool,
    has_known_extension: bool,
    is_real_path: bool,
}

impl NameRank {
    fn of(file: &File, real_path: &SourcePath, input: &Input) -> NameRank {
        let has_known_extension = Syntax::of(&file.path.extension()).is_some()
            || has_extension_of_a_format(&file.path, input.formats);
        let name = if has_known_extension { file.path.stem() } else { file.path.file_name() };

        NameRank {
            is_included: !is_excluded(file),
            is_a_version: Version::parse(name).is_some(),
            has_known_extension,
            is_real_path: file.path == *real_path,
        }
    }
}

/// Returns whether a file with this name may be JSON, YAML, or in one of `formats`.
pub(crate) fn may_be_parsed(path: &SourcePath, formats: &[&dyn Format]) -> bool {
    may_be_json_or_yaml(path) || has_extension_of_a_format(path, formats)
}

/// Returns whether a file with this name may be JSON or YAML. Schemas often have no extension, or
/// have a name such as `1.0.0`.
pub(crate) fn may_be_json_or_yaml(path: &SourcePath) -> bool {
    let extension = path.extension();
    Syntax::of(&extension).is_some()
        || ["", "schema", "jsonschema"].contains(&extension.as_str())
        || Version::recognise(path.file_name()).is_some()
}
