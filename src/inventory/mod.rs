//! Decides what each file of a project is: a definition, an example, a copy, or something to skip.
//!
//! A *definition* is a file that defines types, such as a JSON Schema or an AsyncAPI document. For
//! each one, the inventory also decides its format, and where it can, its type's name and version.
//! It decides from the evidence of the whole folder. `eventbook list` prints the result, and
//! `docs/layout.md` gives the rules.
//!
//! Start with [`Inventory::take_with`], which calls one module for each step. The inventory knows
//! JSON Schema itself, and asks the [`Format`] trait about every other format.

mod content;
mod copies;
mod example_folders;
mod exclusion;
mod exported;
mod file;
mod format;
mod formats;
mod keywords;
mod layout;
mod misplaced;
mod names;
mod opening;
mod outline;
mod outside;
mod pair_search;
mod references;
mod roles;
mod same_targets;
mod same_version;
mod scan;
mod siblings;
mod type_and_version;
mod type_guess;
mod unreadable;

pub(crate) use content::Content;
pub(crate) use exclusion::{ClosedFolder, MANIFESTS};
pub(crate) use file::{File, Role};
pub(crate) use format::{Evidence, Format, FormatKind, JSON_SCHEMA, Recognition};
pub(crate) use keywords::{describes_itself, mentions_key};
pub(crate) use names::{is_filler, is_one_slip_from, marks_example_for_readers, says_invalid};
pub(crate) use outside::{Surroundings, examples_outside, other_files};
pub(crate) use pair_search::PairSearch;
pub(crate) use references::ReferencedFiles;
pub(crate) use scan::{may_be_json_or_yaml, may_be_parsed};
pub(crate) use siblings::cannot_be_opened;
pub(crate) use type_and_version::{TypeAndVersion, split_version};

use crate::config::Config;
use crate::finding::Finding;
use crate::source::{SourcePath, Sources};
use exclusion::{Exclusion, Gitignored};

/// Where to look for a project's files, and what the user has said about them.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) sources: &'a Sources,
    /// The definition folders, which are those that are searched for definitions. An entry may also
    /// be a single file.
    pub(crate) folders: &'a [SourcePath],
    /// Whether the user named `folders`, rather than leaving them to the default.
    pub(crate) is_named: bool,
    pub(crate) config: &'a Config,
    /// Every format that can be read. JSON Schema must be one of them.
    pub(crate) formats: &'a [&'static dyn Format],
    /// The format that `--dialect` or `site.toml` asks for, if any.
    pub(crate) dialect: Option<&'static dyn Format>,
}

impl Input<'_> {
    /// Returns plain JSON Schema, which is the format of a schema that no other format takes.
    fn json_schema(&self) -> &'static dyn Format {
        let found = self.formats.iter().find(|format| format.is_json_schema());
        *found.expect("JSON Schema is one of the formats")
    }
}

/// What each file in a project's definition folders is.
#[derive(Debug, Default)]
pub(crate) struct Inventory {
    /// The files of the definition folders, in order of path.
    pub(crate) files: Vec<File>,
    /// The folders that were not opened.
    pub(crate) closed: Vec<ClosedFolder>,
    pub(crate) findings: Vec<Finding>,
    /// The warnings about what is outside the definition folders. Each is dropped if a `$ref` turns
    /// out to lead to its file.
    pub(crate) outside_warnings: Vec<Finding>,
}

impl Inventory {
    /// Finds the project's files, and decides what each one is.
    pub(crate) fn take(input: &Input) -> Inventory {
        let inventory = Inventory::take_with(input, Gitignored::Exclude);
        if inventory.has_definitions() || !inventory.has_gitignored_files() {
            return inventory;
        }

        // A project may generate all of its schemas, and keep them out of git.
        let with_ignored = Inventory::take_with(input, Gitignored::Include);
        if with_ignored.has_definitions() { with_ignored } else { inventory }
    }

    /// Runs the steps. Each one may overrule what the earlier ones decided about a file.
    fn take_with(input: &Input, gitignored: Gitignored) -> Inventory {
        let mut inventory = scan::scan(input, gitignored);
        let files = &mut inventory.files;

        roles::decide(input, files);
        formats::decide(input, files);
        opening::complete_definitions(input, files);
        type_guess::guess_all(input, files);
        layout::apply(input, files, &mut inventory.findings);
        opening::complete_definitions(input, files);

        if files.iter().any(File::is_json_schema) {
            copies::mark_schema_copies(input, files);
            exported::skip_exported_folders(files);
            same_version::settle(files);
        }

        roles::warn_of_unsupported_formats(files);
        misplaced::warn_of_misspelt_extensions(input, files);
        opening::place_warnings(input, files);
        inventory
    }

    pub(crate) fn has_definitions(&self) -> bool {
        self.files.iter().any(File::is_definition)
    }

    fn has_gitignored_files(&self) -> bool {
        self.closed.iter().any(|folder| folder.exclusion == Exclusion::Gitignore)
            || self.files.iter().any(|file| file.content == Content::Excluded(Exclusion::Gitignore))
    }

    /// Returns the definitions that are in `format`, in order of path.
    pub(crate) fn definitions(&self, format: &dyn Format) -> impl Iterator<Item = &File> {
        self.files.iter().filter(move |file| file.is_definition_in(format))
    }

    /// Returns the definitions that are below `folder`.
    pub(crate) fn definitions_below(&self, folder: &SourcePath) -> impl Iterator<Item = &File> {
        self.files.iter().filter(|file| file.is_definition() && file.path.below(folder).is_some())
    }

    /// Returns whether a definition outside `folder` has a `$ref` to a file inside it.
    pub(crate) fn refers_into(&self, folder: &SourcePath) -> bool {
        let definitions = self.files.iter().filter(|file| file.is_definition());
        let outside = definitions.filter(|file| file.path.below(folder).is_none());
        ReferencedFiles::of(outside).has_any_below(folder)
    }
}
