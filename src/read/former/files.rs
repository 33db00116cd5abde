//! The rules by which the first release of eventbook chose files and named the types in them.
//!
//! They are a record of what that release did, and must not be improved.

use rustc_hash::FxHashMap;
use serde_json::Value;

use crate::inventory::{File, Input, Inventory};
use crate::model::Version;
use crate::read::json_schema::{definitions_in, only_holds_definitions};
use crate::schema::{Draft, keyword};
use crate::source::{Entry, SourcePath};

/// The folder that the first release read, if a project had it and named no other.
const DEFAULT_FOLDER: &str = "definitions";

/// The settings that the first release's rules depended on, apart from the files.
pub(super) struct Settings {
    /// The name of the dialect that the user asked for.
    dialect: Option<&'static str>,
    /// Whether the whole root is read today, where the first release read only `definitions/`.
    is_widened: bool,
    /// Whether one of the definition folders is called `definitions`.
    has_default_folder: bool,
    pub(super) has_configured_groups: bool,
    /// The name of each outermost folder that has files. A version file that is directly in such a
    /// folder took its type's name from it.
    outermost_names: FxHashMap<SourcePath, String>,
}

impl Settings {
    pub(super) fn of(input: &Input, inventory: &Inventory) -> Settings {
        let is_widened = input.config.definitions.is_empty()
            && input.folders == [SourcePath::default()]
            && matches!(input.sources.entry(&SourcePath::new(DEFAULT_FOLDER)), Entry::Folder(_));

        let outermost_depth = if is_widened { 1 } else { 0 };
        let mut outermost_names = FxHashMap::default();
        for file in inventory.files.iter().filter(|file| file.folders.len() <= outermost_depth) {
            outermost_names
                .entry(file.path.parent())
                .or_insert_with_key(|folder| input.sources.folder_name(folder));
        }

        Settings {
            dialect: input.dialect.map(|format| format.name()),
            is_widened,
            has_default_folder: input.folders.iter().any(|path| path.file_name() == DEFAULT_FOLDER),
            has_configured_groups: !input.config.groups.is_empty(),
            outermost_names,
        }
    }
}

/// What the first release took a project for. It read every file in one way.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ProjectKind {
    Events,
    PlainSchemas,
}

impl ProjectKind {
    pub(super) fn of(settings: &Settings, files: &[ReadFile]) -> ProjectKind {
        let has_events = match settings.dialect {
            Some(name) => name == "events",
            None => {
                files.iter().any(|file| file.version.is_some() && file.has_underscore_key())
                    || (settings.has_default_folder && !files.iter().any(ReadFile::is_plain_schema))
            }
        };
        if has_events { ProjectKind::Events } else { ProjectKind::PlainSchemas }
    }
}

/// What the versions of one type had in common. Namesakes were numbered in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TypeKey {
    pub(super) name: String,
    pub(super) module: Option<String>,
}

/// A file that the first release read.
pub(super) struct ReadFile<'a> {
    pub(super) file: &'a File,
    /// The folders between the file and the definition folder of that release.
    folders: &'a [String],
    /// The file's name, if that is a semantic version.
    pub(super) version: Option<Version>,
}

/// Returns the files that the first release read, in order of path.
pub(super) fn files_read<'a>(settings: &Settings, inventory: &'a Inventory) -> Vec<ReadFile<'a>> {
    let default_folder = SourcePath::new(DEFAULT_FOLDER);

    let mut files = Vec::new();
    for file in &inventory.files {
        if !is_readable(file) {
            continue;
        }
        let folders = if !settings.is_widened {
            &file.folders[..]
        } else if file.path.below(&default_folder).is_some() {
            file.folders.get(1..).unwrap_or_default()
        } else {
            continue;
        };
        files.push(ReadFile { file, folders, version: Version::semantic(file.path.stem()) });
    }
    files
}

/// Returns whether the file is JSON or YAML that parses, and does not describe an API.
fn is_readable(file: &File) -> bool {
    ["json", "yml", "yaml"].contains(&file.path.extension().as_str())
        && file.parsed().is_some()
        && ["openapi", "swagger", "asyncapi"]
            .iter()
            .all(|key| keyword::get(file.value(), key).is_none())
}

impl ReadFile<'_> {
    pub(super) fn is_definition(&self, kind: ProjectKind) -> bool {
        match kind {
            ProjectKind::Events => self.version.is_some(),
            ProjectKind::PlainSchemas => self.is_schema(),
        }
    }

    /// Returns each type that the file defined, with the JSON pointer to its schema.
    pub(super) fn types(&self, settings: &Settings, kind: ProjectKind) -> Vec<(TypeKey, String)> {
        let key = self.type_key(settings);
        let root = self.file.value();
        let definitions = match kind {
            ProjectKind::Events => Vec::new(),
            ProjectKind::PlainSchemas => definitions_in(root),
        };
        if definitions.is_empty() || !only_holds_definitions(root) {
            return vec![(key, String::new())];
        }

        // If a file held nothing but `$defs`, its name became the module of those types.
        let module = match key.module {
            Some(folders) => format!("{folders}/{}", key.name),
            None => key.name,
        };
        let mut types = Vec::new();
        for (name, pointer) in definitions {
            types.push((TypeKey { name: name.clone(), module: Some(module.clone()) }, pointer));
        }
        types
    }

    /// Returns the name and the module that the file's path gave it.
    fn type_key(&self, settings: &Settings) -> TypeKey {
        let path = &self.file.path;
        if self.version.is_none() {
            let name = unversioned_name(path).to_owned();
            return TypeKey { name, module: module_of(self.folders) };
        }

        match self.folders.split_last() {
            Some((name, outer)) => TypeKey { name: name.clone(), module: module_of(outer) },
            None => {
                TypeKey { name: settings.outermost_names[&path.parent()].clone(), module: None }
            }
        }
    }

    fn is_schema(&self) -> bool {
        let value = self.file.value();
        let is_named_as_a_schema =
            self.version.is_some() || self.file.path.stem().to_lowercase().ends_with(".schema");
        let mut members = value.as_object().into_iter().flatten();

        (is_named_as_a_schema && (value.is_object() || value.is_boolean()))
            || self.file.content.may_be_a_schema()
            || Draft::declared(value).is_some()
            || members.any(|(key, value)| marks_a_schema(key, value))
    }

    /// Returns whether the file is a schema with no sign of being an event definition.
    fn is_plain_schema(&self) -> bool {
        self.version.is_none() && self.is_schema() && !self.has_underscore_key()
    }

    fn has_underscore_key(&self) -> bool {
        let object = self.file.value().as_object();
        object.is_some_and(|object| object.keys().any(|key| key.starts_with('_')))
    }
}

/// Returns the name of the type in `order.json`, `order.schema.json` or `order/schema.json`.
fn unversioned_name(path: &SourcePath) -> &str {
    let stem = match path.stem().strip_suffix(".schema") {
        Some(stem) if !stem.is_empty() => stem,
        _ => path.stem(),
    };
    match path.parts().rev().nth(1) {
        Some(folder) if stem == "schema" && folder != ".." => folder,
        _ => stem,
    }
}

fn module_of(folders: &[String]) -> Option<String> {
    if folders.is_empty() { None } else { Some(folders.join("/")) }
}

/// Returns whether this one member at the top of a file was enough to make the file a schema.
fn marks_a_schema(key: &str, value: &Value) -> bool {
    const TYPES: [&str; 7] = ["object", "array", "string", "integer", "number", "boolean", "null"];
    match key {
        "$ref" => value.is_string(),
        "allOf" | "anyOf" | "oneOf" | "enum" | "prefixItems" => value.is_array(),
        "type" => value.as_str().is_some_and(|name| TYPES.contains(&name)),
        "dependencies" => false,
        _ => {
            keyword::holds(key) == keyword::Holds::NamedSchemas
                && value.as_object().is_some_and(|named| named.values().all(Value::is_object))
        }
    }
}
