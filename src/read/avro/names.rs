//! Avro's names: how they are qualified, and where each is defined.

use std::collections::HashMap;

use serde_json::Value;

use crate::model::Version;
use crate::source::{Part, SourcePath};

pub(super) const PRIMITIVES: [&str; 8] =
    ["null", "boolean", "int", "long", "float", "double", "bytes", "string"];

/// The namespace and the name itself.
pub(super) fn split(full_name: &str) -> (&str, &str) {
    full_name.rsplit_once('.').unwrap_or(("", full_name))
}

pub(super) fn qualified(name: &str, namespace: &str) -> String {
    if name.contains('.') || namespace.is_empty() {
        name.trim_start_matches('.').to_owned()
    } else {
        format!("{namespace}.{name}")
    }
}

pub(super) fn is_named_kind(schema: &Value) -> bool {
    matches!(schema["type"].as_str(), Some("record" | "error" | "enum" | "fixed"))
}

/// The full name of a record, an enum or a fixed that is written inside `namespace`.
pub(super) fn full_name(schema: &Value, namespace: &str) -> Option<String> {
    if !is_named_kind(schema) {
        return None;
    }
    let name = schema["name"].as_str()?;
    Some(qualified(name, schema["namespace"].as_str().unwrap_or(namespace)))
}

/// A schema at the top of a file, or a payload, with the names that it defines.
pub(super) struct Unit {
    pub(super) part: Part,
    pub(super) namespace: String,
    pub(super) version: Version,
    /// Each full name, with the JSON pointer that its translation has.
    pub(super) names: indexmap::IndexMap<String, String>,
}

impl Unit {
    pub(super) fn new(part: Part, namespace: &str, version: Version) -> Unit {
        let mut found = Vec::new();
        collect(part.value(), namespace, &mut found);
        let own = full_name(part.value(), namespace);
        let mut counts = HashMap::<&str, usize>::new();
        let distinct: indexmap::IndexSet<_> = found.iter().collect();
        distinct.iter().for_each(|name| *counts.entry(split(name).1).or_default() += 1);
        let pointer = |name: &String| {
            let short = split(name).1;
            let mut pointer = "/$defs".to_owned();
            crate::source::push_pointer(
                &mut pointer,
                if counts[short] == 1 { short } else { name },
            );
            if own.as_ref() == Some(name) { String::new() } else { pointer }
        };
        let names = distinct.iter().map(|name| ((*name).clone(), pointer(name))).collect();
        Unit { part, namespace: namespace.to_owned(), version, names }
    }
}

fn collect(schema: &Value, namespace: &str, found: &mut Vec<String>) {
    if let Value::Array(branches) = schema {
        return branches.iter().for_each(|branch| collect(branch, namespace, found));
    }
    let own = full_name(schema, namespace);
    found.extend(own.clone());
    let namespace = own.as_deref().map_or(namespace, |name| split(name).0);
    let fields = schema["fields"].as_array().into_iter().flatten().map(|field| &field["type"]);
    for inner in fields.chain(["type", "items", "values"].map(|key| &schema[key])) {
        if inner.is_object() || inner.is_array() {
            collect(inner, namespace, found);
        }
    }
}

/// The names that the project's files define.
#[derive(Default)]
pub(in crate::read) struct Names {
    pub(super) units: Vec<Unit>,
    by_name: HashMap<String, Vec<usize>>,
}

impl Names {
    pub(super) fn add(&mut self, unit: Unit) {
        unit.names
            .keys()
            .for_each(|name| self.by_name.entry(name.clone()).or_default().push(self.units.len()));
        self.units.push(unit);
    }

    /// The unit that `name` means in `from`. Of several, it is the one in the same file, or else the one
    /// of the same version, or else the nearest, and of those the newest.
    pub(super) fn find(&self, name: &str, from: &Unit) -> Option<usize> {
        let shared = |path: &SourcePath| {
            path.parts().zip(from.part.path().parts()).take_while(|(a, b)| a == b).count()
        };
        self.by_name.get(name)?.iter().copied().max_by_key(|&index| {
            let unit = &self.units[index];
            let path = unit.part.path();
            (
                path == from.part.path(),
                unit.version == from.version,
                unit.names[name].is_empty(),
                shared(path),
                &unit.version,
            )
        })
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &str> {
        self.units.iter().flat_map(|unit| unit.names.keys().map(String::as_str))
    }

    /// What a `$ref` says to mean a name of another unit.
    pub(super) fn reference(unit: usize, name: &str) -> String {
        format!("avro:{unit}:{name}")
    }
}
