//! One file of a project, and what the inventory has decided about it.

use std::sync::Arc;

use serde_json::Value;

use super::{Content, Format, TypeAndVersion, names};
use crate::finding::{Code, Finding};
use crate::model::Version;
use crate::source::{Document, SourcePath};

/// A file in one of the definition folders.
#[derive(Clone, Debug)]
pub(crate) struct File {
    pub(crate) path: SourcePath,
    /// The names of the folders between the definition folder and the file, outermost first.
    pub(crate) folders: Vec<String>,
    /// The parsed file, or the reason that it does not parse. This is `None` if the file is
    /// neither JSON nor YAML, or was not opened. Unless the file is a definition or looks like one,
    /// the document is only an outline. See `outline.rs`.
    pub(crate) document: Option<Result<Arc<Document>, Finding>>,
    /// What the file looks like by itself.
    pub(crate) content: Content,
    pub(crate) role: Role,
    /// Why the file has that role, in the words that `eventbook list` prints.
    pub(crate) reason: String,
    /// The type and version that the file is a schema of. Definitions have this if their format
    /// names types by path, and so do their copies.
    pub(crate) defines: Option<TypeAndVersion>,
    /// What to report about a skipped file, unless a `$ref` turns out to lead to it.
    pub(crate) warning: Option<Finding>,
}

/// What a file is to the project.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Role {
    /// The file defines types, and the reader of this format reads it.
    Definition(&'static dyn Format),
    /// The file has the same schema as the definition at this path.
    Copy(SourcePath),
    /// The file, or its folder, is called `current` or `latest`. It is the editable form of the
    /// definition at this path and may differ from it, but it is not a version of its own.
    WorkingCopy(SourcePath),
    /// The file's name or folder marks it as an example.
    Example,
    /// The file is data, which is shown as an example if it turns out to fit a type.
    Data,
    Skipped,
}

impl File {
    /// Returns a file below `definition_folder` that has not been opened.
    pub(super) fn new(path: SourcePath, definition_folder: &SourcePath) -> File {
        let relative = path.below(definition_folder).unwrap_or_default();
        let mut folders: Vec<_> = relative.split('/').map(str::to_owned).collect();
        folders.pop();

        File {
            path,
            folders,
            document: None,
            content: Content::Unopened,
            role: Role::Skipped,
            reason: String::new(),
            defines: None,
            warning: None,
        }
    }

    /// Returns the document, if the file is JSON or YAML that parses.
    pub(crate) fn parsed(&self) -> Option<&Arc<Document>> {
        self.document.as_ref()?.as_ref().ok()
    }

    /// Returns the error, if the file is JSON or YAML that does not parse.
    pub(crate) fn parse_error(&self) -> Option<&Finding> {
        self.document.as_ref()?.as_ref().err()
    }

    /// Returns whether only an outline of the file's document has been kept.
    pub(super) fn is_outline(&self) -> bool {
        self.parsed().is_some_and(|document| document.is_outline())
    }

    /// Returns the parsed value, or `null` if there is none.
    pub(crate) fn value(&self) -> &Value {
        self.parsed().map_or(&Value::Null, |document| &document.value)
    }

    pub(crate) fn is_definition(&self) -> bool {
        matches!(self.role, Role::Definition(_))
    }

    pub(crate) fn is_definition_in(&self, format: &dyn Format) -> bool {
        matches!(self.role, Role::Definition(actual) if actual.name() == format.name())
    }

    /// Returns whether the file is a definition in plain JSON Schema.
    pub(crate) fn is_json_schema(&self) -> bool {
        matches!(self.role, Role::Definition(format) if format.is_json_schema())
    }

    /// Returns whether the file is JSON or YAML that a format may still claim, which is to make it
    /// one of that format's definitions. A file that is taken for a plain JSON Schema can be
    /// claimed.
    pub(crate) fn is_unclaimed(&self) -> bool {
        let is_claimed = self.is_definition() && !self.is_json_schema();
        let is_recognised =
            matches!(self.content, Content::Definition { .. } | Content::Skipped { .. });
        self.document.is_some() && !is_claimed && !is_recognised
    }

    /// Returns whether the file is in a folder such as `examples` or `tests`.
    pub(crate) fn is_in_example_folder(&self) -> bool {
        self.folders.iter().any(|folder| names::holds_examples(folder))
    }

    /// Returns whether the file is in a folder of examples, and is not a definition despite that.
    pub(crate) fn is_among_examples(&self) -> bool {
        !self.is_definition() && self.is_in_example_folder()
    }

    /// Returns whether the file is in a folder such as `docs` or `sdk`, which holds things that are
    /// made from the schemas.
    pub(crate) fn is_in_derived_folder(&self) -> bool {
        self.folders.iter().any(|folder| names::is_derived(folder))
    }

    /// Returns how many folders such as `docs` or `sdk` the file is in.
    pub(super) fn derived_folder_count(&self) -> usize {
        self.folders.iter().filter(|folder| names::is_derived(folder)).count()
    }

    /// Returns the paths of [`File::folders`], innermost first.
    pub(super) fn enclosing_folders(&self) -> impl Iterator<Item = SourcePath> + use<> {
        std::iter::successors(Some(self.path.parent()), |folder| Some(folder.parent()))
            .take(self.folders.len())
    }

    /// Returns whether the file's name is a version, as in `1.0.0.json`.
    pub(super) fn is_named_for_a_version(&self) -> bool {
        Version::recognise(self.path.bare_name()).is_some()
    }

    /// Returns whether the file's name says that it is a schema, as in `order.schema.json`.
    pub(super) fn is_named_as_a_schema(&self) -> bool {
        let name = self.path.file_name().to_lowercase();
        name.contains(".schema.") || name.ends_with(".schema") || name.ends_with(".jsonschema")
    }

    /// Gives the file a role, and the reason that `eventbook list` prints for it.
    pub(crate) fn set_role(&mut self, role: Role, reason: impl Into<String>) {
        self.role = role;
        self.reason = reason.into();
    }

    /// Makes the file a copy of the definition at `original`.
    pub(super) fn set_copy_of(&mut self, original: SourcePath) {
        let reason = format!("it is a copy of `{original}`");
        self.set_role(Role::Copy(original), reason);
    }

    /// Sets a warning that the file is skipped for `reason`. It does not change the file's role.
    pub(crate) fn set_skip_warning(&mut self, reason: &str, hint: &str) {
        let message = format!("this file is skipped, because {reason}");
        let finding = Finding::new(Code::SkippedFile, message).help(hint);
        self.warning = Some(match self.parsed() {
            Some(document) if !document.is_outline() => document.mark(&document.value, finding),
            _ => finding.in_file(&self.path),
        });
    }

    /// Sets a warning that the file is skipped, in the words of its parse error.
    pub(crate) fn warn_of_parse_error(&mut self) {
        self.warning = self.parse_error().map(|error| error.clone().recoded(Code::SkippedFile));
    }
}
