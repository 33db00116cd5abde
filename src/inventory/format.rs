//! The questions that the inventory asks an input format, in order to find that format's files.
//!
//! The inventory decides what each file of a project is. [`Format`] is the supertrait of
//! [`Reader`](crate::read::Reader), which adds the methods that read those files. The
//! implementations are in the folders of `read/`.

use std::fmt;
use std::hash::{Hash, Hasher};

use serde_json::Value;

use super::{File, Input};
use crate::source::SourcePath;

/// The name of the format of plain JSON Schemas.
pub(crate) const JSON_SCHEMA: &str = "json-schema";

/// A format in which definitions can be written. Users call it a dialect.
///
/// A format that has file extensions of its own needs only the first four methods. One whose files
/// look like any other JSON Schema finds them with [`Format::claim_files`] instead.
pub(crate) trait Format: Sync {
    /// Returns the name that `--dialect` and `site.toml` use. No two formats may share one.
    fn name(&self) -> &'static str;

    /// Returns the line that describes the format in `--help`.
    fn description(&self) -> &'static str;

    /// Returns the file extensions that belong to the format, in lower case and without the dot.
    fn extensions(&self) -> &'static [&'static str] {
        &[]
    }

    /// Says whether a single file is in this format.
    ///
    /// The formats are asked in the order of their list, and the first answer counts. A file that
    /// none of them recognises is judged as a possible JSON Schema.
    fn recognise(&self, _evidence: Evidence) -> Option<Recognition> {
        None
    }

    /// Returns what the format's files hold, which decides when and how they are read.
    fn kind(&self) -> FormatKind {
        FormatKind::OtherSchemas
    }

    /// Returns the keys that the format adds to the top of a JSON Schema, and that identify it.
    fn keywords(&self) -> &'static [&'static str] {
        &[]
    }

    /// Returns the keys at the top of a file that the format looks at, apart from the keywords of
    /// JSON Schema. Of a file that seems to be data, the inventory keeps no others.
    fn inspected_keys(&self) -> &'static [&'static str] {
        self.keywords()
    }

    /// Skips those of the format's definitions that `eventbook export` wrote.
    ///
    /// This runs before any format claims files, whichever dialect the user asks for.
    fn skip_exports(&self, _input: &Input, _files: &mut [File]) {}

    /// Makes definitions of the files whose format shows only from the files around them, with
    /// [`File::set_role`].
    ///
    /// This is not called if the user asks for another dialect. So if `input.dialect` is set, it
    /// is this format.
    fn claim_files(&self, _input: &Input, _files: &mut [File]) {}
}

/// What a format is shown of a file.
#[derive(Clone, Copy)]
pub(crate) enum Evidence<'a> {
    /// The file has one of the format's [extensions](Format::extensions).
    Extension,
    /// The file is JSON or YAML with this value, and no format recognised its extension.
    Value(&'a Value),
    /// The file was meant to be JSON or YAML, but this text does not parse.
    BrokenText(&'a str),
}

/// What a format says about one of its own files.
///
/// A reason is what `eventbook list` prints beside the file, such as "it is Avro".
#[derive(Clone, Copy)]
pub(crate) enum Recognition {
    /// The file is a definition for this reason, unless it is among examples or templates.
    Definition(&'static str),
    /// The file is a definition only if [`Format::claim_files`] takes it.
    Candidate,
    /// The file has nothing to read, for this reason.
    Skipped(&'static str),
}

/// What a format's files hold. The kinds are read in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum FormatKind {
    /// The files together are one model, which names and groups its own types. None of those types
    /// is taken for an event by guessing.
    Model,
    /// Each file is a JSON Schema as it stands, and its path gives its name and version.
    JsonSchemas,
    /// Each file holds schemas in another language, which its reader translates. The path suggests
    /// a name and a version.
    OtherSchemas,
    /// Each file describes a service and its messages, whose schemas may be in any other format.
    Services,
}

impl FormatKind {
    /// Returns whether the inventory gives each such file a type name and a version.
    pub(super) fn is_named_by_path(self) -> bool {
        matches!(self, FormatKind::JsonSchemas | FormatKind::OtherSchemas)
    }
}

impl dyn Format + '_ {
    /// Returns whether this is plain JSON Schema.
    pub(crate) fn is_json_schema(&self) -> bool {
        self.name() == JSON_SCHEMA
    }

    /// Returns whether `value` has any of the format's [keywords](Format::keywords) at its top.
    pub(crate) fn has_keywords_in(&self, value: &Value) -> bool {
        self.keywords().iter().any(|key| value.get(key).is_some())
    }
}

/// Returns whether the extension of `path` belongs to one of `formats`.
pub(super) fn has_extension_of_a_format(path: &SourcePath, formats: &[&dyn Format]) -> bool {
    let extension = path.extension();
    formats.iter().any(|format| format.extensions().contains(&extension.as_str()))
}

// A format has no state, so its name identifies it.

impl PartialEq for dyn Format + '_ {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Hash for dyn Format + '_ {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl fmt::Debug for dyn Format + '_ {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
