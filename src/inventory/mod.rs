//! Decides, once, what each file of a project is, and for a definition its format, name and
//! version. The evidence is that of the whole folder. `docs/layout.md` gives the rules.

mod content;
mod copies;
mod folders;
mod formats;
mod gate;
mod layout;
mod messaging;
mod place;
mod roles;
mod scan;

use std::sync::Arc;

pub(crate) use folders::{is_filler, is_negative, is_sample};
pub(crate) use gate::MANIFESTS;
pub(crate) use messaging::{MESSAGE_KEYS, beside, is_avro, is_message};
pub(crate) use place::{Place, split_version};
pub(crate) use scan::{examples_outside, may_be_read, other_files};

use crate::config::{Config, Dialect};
use crate::finding::Finding;
use crate::source::{Document, SourcePath, Sources};
use content::Content;

/// Where to look, and what the user has said about it.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) sources: &'a Sources,
    pub(crate) folders: &'a [SourcePath],
    /// Whether the user has named those folders.
    pub(crate) is_named: bool,
    pub(crate) config: &'a Config,
    pub(crate) dialect: Option<Dialect>,
}

#[derive(Debug, Default)]
pub(crate) struct Inventory {
    /// The files of the definition folders, in order of path.
    pub(crate) files: Vec<File>,
    /// The folders that were not opened, each with the reason.
    pub(crate) closed: Vec<(SourcePath, &'static str)>,
    pub(crate) findings: Vec<Finding>,
}

#[derive(Clone, Debug)]
pub(crate) struct File {
    pub(crate) path: SourcePath,
    /// The folders between the definition folder and the file.
    pub(crate) folders: Vec<String>,
    /// None if it is neither JSON nor YAML, or was not opened.
    pub(crate) document: Option<Result<Arc<Document>, Finding>>,
    pub(crate) role: Role,
    /// Why it has that role.
    pub(crate) reason: String,
    /// For a definition that is a JSON Schema or Avro, and for a copy of one.
    pub(crate) place: Option<Place>,
    /// What to report of a skipped file, unless a `$ref` turns out to lead to it.
    pub(crate) warning: Option<Finding>,
    content: Content,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Role {
    Definition(Dialect),
    /// The same schema as the definition at this path.
    Copy(SourcePath),
    /// What the definition at this path is made from, or its next state.
    WorkingCopy(SourcePath),
    Example,
    /// Data, which is an example if it turns out to be an instance of a type.
    Data,
    Skipped,
}

impl File {
    pub(crate) fn parsed(&self) -> Option<&Arc<Document>> {
        self.document.as_ref()?.as_ref().ok()
    }

    /// Whether it has the keywords of a schema, whatever its role.
    pub(crate) fn is_like_a_schema(&self) -> bool {
        self.content.is_schema()
    }

    fn is_definition(&self) -> bool {
        matches!(self.role, Role::Definition(_))
    }

    fn decide(&mut self, role: Role, reason: impl Into<String>) {
        (self.role, self.reason) = (role, reason.into());
    }
}

impl Inventory {
    pub(crate) fn take(input: &Input) -> Inventory {
        let inventory = Inventory::of(input, gate::Ignoring::AsGitDoes);
        // A project may generate all of its schemas, and keep them out of git.
        if inventory.has_definitions() || !inventory.has_ignored_files() {
            return inventory;
        }
        let whole = Inventory::of(input, gate::Ignoring::Nothing);
        if whole.has_definitions() { whole } else { inventory }
    }

    fn of(input: &Input, ignoring: gate::Ignoring) -> Inventory {
        let mut inventory = scan::scan(input, ignoring);
        let files = &mut inventory.files;
        roles::decide(input, files);
        messaging::decide(input, files);
        formats::decide(input, files);
        place::decide(input, files);
        layout::overrule(input, files, &mut inventory.findings);
        copies::decide(files);
        roles::name_other_formats(files);
        inventory
    }

    pub(crate) fn has_definitions(&self) -> bool {
        self.files.iter().any(File::is_definition)
    }

    fn has_ignored_files(&self) -> bool {
        self.closed.iter().any(|(_, reason)| *reason == gate::IGNORED)
            || self.files.iter().any(|file| file.reason == gate::IGNORED)
    }

    pub(crate) fn definitions(&self, format: Dialect) -> impl Iterator<Item = &File> {
        self.files.iter().filter(move |file| file.role == Role::Definition(format))
    }

    /// Whether it has only plain schemas, which may as well be the parts of others.
    pub(crate) fn has_only_json_schemas(&self) -> bool {
        self.files
            .iter()
            .all(|file| !file.is_definition() || file.role == Role::Definition(Dialect::JsonSchema))
    }

    /// Whether a definition outside `folder` has a `$ref` to a file in it.
    pub(crate) fn refers_into(&self, folder: &SourcePath) -> bool {
        let outside = self
            .files
            .iter()
            .filter(|file| file.is_definition() && file.path.below(folder).is_none());
        content::Targets::of(outside).any_below(folder)
    }
}
