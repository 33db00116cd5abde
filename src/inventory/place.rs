//! The name and the version that a schema's path, or its own description, gives it.

use std::collections::HashMap;

use serde_json::Value;

use super::content::{describes_itself, identifier};
use super::roles::is_named_version;
use super::{File, Input, Role, folders};
use crate::config::Dialect;
use crate::model::Version;
use crate::source::SourcePath;

const WORKING_NAMES: [&str; 2] = ["current", "latest"];

/// Which version of which type a file is.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub(crate) name: String,
    /// The folders that it is in, apart from those that give its name and its version.
    pub(crate) scope: Vec<String>,
    /// Its own path, if another schema of that name and scope has the same version.
    pub(crate) twin: Option<SourcePath>,
    pub(crate) version: Version,
    /// Whether the path has the version, so that other files can hold other versions.
    pub(super) is_in_path: bool,
    /// Whether it is called `current` or `latest`.
    pub(super) is_working: bool,
}

impl Place {
    pub(crate) fn new(name: &str, scope: &[String], version: Option<Version>) -> Place {
        Place {
            name: name.to_owned(),
            scope: scope.to_vec(),
            twin: None,
            is_in_path: version.is_some(),
            version: version.unwrap_or_else(Version::none),
            is_working: false,
        }
    }

    pub(crate) fn is_working(&self) -> bool {
        self.is_working
    }

    /// What the versions of one type have in common.
    pub(crate) fn key(&self) -> (&str, &[String], Option<&SourcePath>) {
        (&self.name, &self.scope, self.twin.as_ref())
    }
}

/// What else a folder has.
#[derive(Clone, Copy, Default)]
struct Siblings {
    versions: usize,
    /// Schemas that are neither versions nor working copies.
    others: usize,
}

pub(super) fn decide(input: &Input, files: &mut [File]) {
    let mut siblings = HashMap::<SourcePath, Siblings>::new();
    for file in files.iter().filter(|file| file.role == Role::Definition(Dialect::JsonSchema)) {
        let tally = siblings.entry(file.path.parent()).or_default();
        if is_named_version(file) {
            tally.versions += 1;
        } else if !WORKING_NAMES.contains(&stem(file)) {
            tally.others += 1;
        }
    }
    for file in files {
        let own_folder = || input.sources.folder_name(&file.path.parent());
        file.place = match file.role {
            Role::Definition(Dialect::Events) => {
                let version = Version::parse(file.path.stem());
                Some(match file.folders.split_last() {
                    Some((name, scope)) => Place::new(name, scope, version),
                    None => Place::new(&own_folder(), &[], version),
                })
            }
            Role::Definition(Dialect::JsonSchema) => {
                Some(of_schema(file, siblings[&file.path.parent()], &own_folder))
            }
            Role::Definition(Dialect::Avro) => {
                Some(of_schema(file, Siblings::default(), &own_folder))
            }
            _ => None,
        };
    }
}

/// The file's name, without what only says that it is a schema.
fn stem(file: &File) -> &str {
    let name = file.path.bare_name();
    let stem = name.strip_suffix(".schema").or(name.strip_suffix(".jsonschema"));
    stem.filter(|stem| !stem.is_empty()).unwrap_or(name)
}

fn of_schema(file: &File, siblings: Siblings, own_folder: &dyn Fn() -> String) -> Place {
    let value = file.parsed().map_or(&Value::Null, |document| &document.value);
    if let Some(place) = self_described(value) {
        return place;
    }
    let (stem, mut scope) = (stem(file), file.folders.clone());
    let own_version = version_within(value, stem);
    // `current` is also something that a sensor measures.
    let mut is_working = WORKING_NAMES.contains(&stem)
        && (siblings.versions > 0
            || siblings.others == 0 && (stem == "latest" || own_version.is_some()));
    let (name, mut version) = match Version::recognise(stem) {
        Some(version) => ("", Some(version)),
        None => split_version(stem).map_or((stem, None), |(name, version)| (name, Some(version))),
    };
    let is_nameless = is_working || ["", "schema", "jsonschema"].contains(&name);
    if version.is_none() && !is_working {
        // A bare number is more likely a year or a status, unless it is all that the file has.
        let is_version = |folder: &str| {
            Version::recognise(folder).is_some() && (is_nameless || folder.parse::<u64>().is_err())
        };
        if let Some(at) = scope
            .iter()
            .rposition(|folder| is_version(folder) || WORKING_NAMES.contains(&folder.as_str()))
        {
            version = Version::recognise(&scope.remove(at));
            is_working = version.is_none();
        }
    }
    let name = match scope.iter().rposition(|folder| !folders::is_filler(folder)) {
        _ if !is_nameless => name.to_owned(),
        Some(at) => scope.split_off(at).remove(0),
        None if name == "schema" && file.path.parent() == SourcePath::default() => name.to_owned(),
        None => scope.pop().unwrap_or_else(|| {
            if file.folders.is_empty() { own_folder() } else { "schema".to_owned() }
        }),
    };
    let place = Place { is_working, ..Place::new(&name, &scope, version) };
    match own_version {
        Some(version) if !place.is_in_path => Place { version, ..place },
        _ => place,
    }
}

fn self_described(value: &Value) -> Option<Place> {
    if !describes_itself(value) {
        return None;
    }
    let part = |key| value["self"][key].as_str();
    let version = Version::parse(part("version")?)?;
    Some(Place::new(part("name")?, &[part("vendor")?.to_owned()], Some(version)))
}

/// The name and the version in `order.v2`, `ping.10` or `bom-1.4`, but not in `sha-256`.
pub(crate) fn split_version(stem: &str) -> Option<(&str, Version)> {
    stem.match_indices(['.', '-', '_', '@']).filter(|(at, _)| *at > 0).find_map(
        |(at, separator)| {
            let (name, text) = (&stem[..at], &stem[at + 1..]);
            let version = Version::recognise(text)?;
            let is_date = (1990..2100).contains(&version.major()) && text.contains('-');
            let is_plain = text.starts_with(['v', 'V'])
                || text.contains('.')
                || [".", "@"].contains(&separator);
            (is_plain || is_date || text.matches('-').count() == 2).then_some((name, version))
        },
    )
}

/// The version that a schema gives itself: at the end of its name on the wire, or in its `$id`.
fn version_within(schema: &Value, stem: &str) -> Option<Version> {
    let fields = schema["properties"].as_object().into_iter().flat_map(|fields| fields.values());
    let type_fields = std::iter::once(schema).chain(fields).map(|one| &one["properties"]["type"]);
    let constants =
        type_fields.filter_map(|field| match field["enum"].as_array().map(Vec::as_slice) {
            Some([only]) => only.as_str(),
            _ => field["const"].as_str(),
        });
    let on_the_wire = constants.filter_map(split_version).map(|(_, version)| version);
    let mut on_the_wire = on_the_wire.filter(|version| version.as_str().matches('.').count() == 2);
    on_the_wire.next().or_else(|| version_in_id(identifier(schema)?, stem))
}

fn version_in_id(id: &str, stem: &str) -> Option<Version> {
    let path = match id.split_once("://") {
        Some((_, rest)) => rest.split_once('/').filter(|(host, _)| *host != "json-schema.org")?.1,
        None => id,
    };
    let path = SourcePath::new(&path.split('#').next()?.replace(':', "/"));
    let last = path.bare_name().trim_end_matches(".schema");
    let follows_the_name = path.parent().file_name() == stem;
    let in_last = if follows_the_name || last.parse::<u64>().is_err() {
        Version::recognise(last)
    } else {
        None
    };
    let in_folder = || {
        let folders = path.parts().rev().skip(1);
        folders.filter(|part| part.parse::<u64>().is_err()).find_map(Version::recognise)
    };
    in_last.or_else(|| Some(split_version(last)?.1)).or_else(in_folder)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_in_a_name_is_not_always_a_version() {
        let split = |stem| split_version(stem).map(|(name, version)| format!("{name} {version}"));
        for (stem, expected) in [
            ("order.v2", "order v2"),
            ("ping.10", "ping 10"),
            ("Webhooks-v3", "Webhooks v3"),
            ("bom-1.4", "bom 1.4"),
            ("a.b_c-1-0-2", "a.b_c 1-0-2"),
            ("report-2024-07", "report 2024-07"),
        ] {
            assert_eq!(split(stem).as_deref(), Some(expected));
        }
        assert_eq!(
            ["sha-256", "iso_3166-1", "1-order", "a.v1.b"].map(split),
            [None, None, None, None]
        );
    }
}
