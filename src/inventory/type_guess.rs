//! Guesses a schema's type name and version, from its path and from what it says about itself.
//!
//! "Names and versions" in `docs/layout.md` lists the layouts that are understood.
//!
//! A *working copy* is a file or a folder called `current` or `latest`. It holds the editable form
//! of a type, rather than a released version.

use std::collections::HashMap;

use serde_json::Value;

use super::keywords::{describes_itself, identifier};
use super::type_and_version::WORKING_COPY_NAMES;
use super::{File, Input, Role, TypeAndVersion, names, split_version};
use crate::model::Version;
use crate::source::{SourcePath, Sources};

/// How many JSON Schemas of each sort a folder has.
#[derive(Clone, Copy, Default)]
struct Siblings {
    /// The schemas that are named for a version.
    versions: usize,
    /// The schemas that are neither versions nor working copies.
    others: usize,
}

/// Sets [`File::defines`] for each definition whose format names types by path, unless that format
/// set it when it claimed the file.
pub(super) fn guess_all(input: &Input, files: &mut [File]) {
    let siblings_by_folder = count_siblings(files);
    for file in files {
        let is_named_by_path =
            matches!(file.role, Role::Definition(format) if format.kind().is_named_by_path());
        if !is_named_by_path {
            file.defines = None;
        } else if file.defines.is_none() {
            let siblings = if file.is_json_schema() {
                siblings_by_folder[&file.path.parent()]
            } else {
                Siblings::default()
            };
            file.defines = Some(guess(input.sources, file, siblings));
        }
    }
}

fn count_siblings(files: &[File]) -> HashMap<SourcePath, Siblings> {
    let mut by_folder = HashMap::<SourcePath, Siblings>::new();
    for file in files.iter().filter(|file| file.is_json_schema()) {
        let siblings = by_folder.entry(file.path.parent()).or_default();
        if file.is_named_for_a_version() {
            siblings.versions += 1;
        } else if !WORKING_COPY_NAMES.contains(&stem(file)) {
            siblings.others += 1;
        }
    }
    by_folder
}

/// Returns the file's name without its extension, and without a `.schema` before that.
fn stem(file: &File) -> &str {
    // JSON and YAML may have no extension, as in `1.0.0`. The files of other formats have one.
    let name = if file.document.is_some() { file.path.bare_name() } else { file.path.stem() };
    match name.strip_suffix(".schema").or(name.strip_suffix(".jsonschema")) {
        Some(stem) if !stem.is_empty() => stem,
        _ => name,
    }
}

fn guess(sources: &Sources, file: &File, siblings: Siblings) -> TypeAndVersion {
    if let Some(described) = self_described(file.value()) {
        return described;
    }

    // The file's name may give the type's name, the version, both or neither.
    let stem = stem(file);
    let stated_version = stated_version(file.value(), stem);
    let mut is_working_copy = names_a_working_copy(stem, siblings, stated_version.as_ref());
    let (name_in_stem, mut version) = split_stem(stem);
    let is_nameless = is_working_copy || ["", "schema", "jsonschema"].contains(&name_in_stem);

    // Without a version so far, the innermost folder that is named for one gives it.
    let mut scope = file.folders.clone();
    if version.is_none() && !is_working_copy {
        // A bare number is more likely a year or a status, unless the file has no name either.
        let version_folder = scope.iter().rposition(|folder| {
            is_version_folder(folder) && (is_nameless || !is_bare_number(folder))
        });
        if let Some(index) = version_folder {
            version = Version::recognise(&scope.remove(index));
            is_working_copy = version.is_none();
        }
    }

    let name = if is_nameless {
        take_name_from_folders(sources, file, name_in_stem, &mut scope)
    } else {
        name_in_stem.to_owned()
    };

    // What the schema says of its version counts only if the path says nothing.
    let mut guess = TypeAndVersion::new(&name, &scope, version);
    guess.is_working_copy = is_working_copy;
    if !guess.is_version_in_path
        && let Some(version) = stated_version
    {
        guess.version = version;
    }
    guess
}

/// Returns what `self: {vendor, name, version}` says, if the schema has that.
fn self_described(schema: &Value) -> Option<TypeAndVersion> {
    if !describes_itself(schema) {
        return None;
    }
    let description = &schema["self"];
    let name = description["name"].as_str()?;
    let vendor = description["vendor"].as_str()?;
    let version = Version::parse(description["version"].as_str()?)?;
    Some(TypeAndVersion::new(name, &[vendor.to_owned()], Some(version)))
}

/// Returns whether a file called `stem` is the working copy of the type that its folder names.
fn names_a_working_copy(stem: &str, siblings: Siblings, stated_version: Option<&Version>) -> bool {
    if !WORKING_COPY_NAMES.contains(&stem) {
        return false;
    }
    if siblings.versions > 0 {
        return true;
    }
    // `current` is also something that a sensor measures, so it needs more evidence.
    siblings.others == 0 && (stem == "latest" || stated_version.is_some())
}

/// Returns the name and the version in `stem`. The name is empty if all of it is a version.
fn split_stem(stem: &str) -> (&str, Option<Version>) {
    if let Some(version) = Version::recognise(stem) {
        return ("", Some(version));
    }
    match split_version(stem) {
        Some((name, version)) => (name, Some(version)),
        None => (stem, None),
    }
}

fn is_version_folder(folder: &str) -> bool {
    Version::recognise(folder).is_some() || WORKING_COPY_NAMES.contains(&folder)
}

fn is_bare_number(text: &str) -> bool {
    text.parse::<u64>().is_ok()
}

/// Returns a name for a file that has none of its own, such as `order/jsonschema/1-0-0`. The folder
/// that gives the name is removed from `scope`, with the folders below it.
fn take_name_from_folders(
    sources: &Sources,
    file: &File,
    name_in_stem: &str,
    scope: &mut Vec<String>,
) -> String {
    if let Some(index) = scope.iter().rposition(|folder| !names::is_filler(folder)) {
        return scope.split_off(index).remove(0);
    }

    // Every folder has a generic name such as `schemas`, so the innermost is used. The exception is
    // that `schema.json` in the root is not named after the root.
    let folder = file.path.parent();
    if name_in_stem == "schema" && folder == SourcePath::default() {
        return "schema".to_owned();
    }
    match scope.pop() {
        Some(innermost) => innermost,
        None if file.folders.is_empty() => sources.folder_name(&folder),
        None => "schema".to_owned(),
    }
}

/// Returns the version that a schema gives itself, in its `type` field or in its `$id`.
fn stated_version(schema: &Value, stem: &str) -> Option<Version> {
    version_in_type_field(schema).or_else(|| version_in_id(identifier(schema)?, stem))
}

/// Returns the version at the end of the constant in a field called `type`, such as
/// `dev.cdevents.build.queued.0.2.0`. That field may be at the top, or one level down.
fn version_in_type_field(schema: &Value) -> Option<Version> {
    let fields = schema["properties"].as_object().into_iter().flat_map(|fields| fields.values());
    for object in std::iter::once(schema).chain(fields) {
        if let Some(constant) = constant_text(&object["properties"]["type"])
            && let Some((_, version)) = split_version(constant)
            && version.as_str().matches('.').count() == 2
        {
            return Some(version);
        }
    }
    None
}

/// Returns the only text that `schema` allows.
fn constant_text(schema: &Value) -> Option<&str> {
    match schema["enum"].as_array().map(Vec::as_slice) {
        Some([only]) => only.as_str(),
        _ => schema["const"].as_str(),
    }
}

/// Returns the version in the `$id` of a schema whose file is called `stem`.
fn version_in_id(id: &str, stem: &str) -> Option<Version> {
    let path = path_in_id(id)?;
    let last = path.bare_name().trim_end_matches(".schema");

    // The last part may be a version. A bare number counts only after the name, as in `order/2`.
    let follows_the_name = path.parent().file_name() == stem;
    if (follows_the_name || !is_bare_number(last))
        && let Some(version) = Version::recognise(last)
    {
        return Some(version);
    }

    // It may end in a version, as in `order.v2`.
    if let Some((_, version)) = split_version(last) {
        return Some(version);
    }

    let folders = path.parts().rev().skip(1);
    folders.filter(|folder| !is_bare_number(folder)).find_map(Version::recognise)
}

/// Returns the path of a URL, or the parts of a URN as a path.
fn path_in_id(id: &str) -> Option<SourcePath> {
    let mut path = id;
    if let Some((_, after_scheme)) = id.split_once("://") {
        let (host, after_host) = after_scheme.split_once('/')?;
        // Any version on this host is that of a draft.
        if host == "json-schema.org" {
            return None;
        }
        path = after_host;
    }

    let without_fragment = path.split('#').next()?;
    Some(SourcePath::new(&without_fragment.replace(':', "/")))
}
