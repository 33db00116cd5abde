//! Works out Avro's full names, and finds the schema that defines each one.
//!
//! Records, enums and fixed types have names. A *full name* includes the namespace, as in
//! `com.shop.Order`. Avro has no imports, so a name may mean a type in any file of the project.

use std::collections::HashMap;

use indexmap::{IndexMap, IndexSet};
use serde_json::Value;

use crate::model::Version;
use crate::source::{Part, SourcePath, push_pointer};

/// This is an index of the names that a project's Avro files define.
#[derive(Default)]
pub(in crate::read) struct Names {
    pub(super) roots: Vec<RootSchema>,
    /// For each full name, this has the indices of the `roots` that define it.
    by_name: HashMap<String, Vec<usize>>,
}

/// This is the type that a name refers to.
pub(super) struct Target {
    pub(super) full_name: String,
    /// This is the index of the root schema that defines the type, or `None` if the root schema
    /// that uses the name also defines it.
    pub(super) other_root: Option<usize>,
}

/// This says how likely a definition is to be the one that a name means. The fields are compared in
/// order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Likelihood<'a> {
    is_in_same_file: bool,
    has_same_version: bool,
    /// This is false for a type that is defined inside another one.
    is_top_level: bool,
    shared_path_parts: usize,
    /// The newest version wins if all else is equal.
    version: &'a Version,
}

impl Names {
    pub(super) fn add(&mut self, root: RootSchema) {
        let index = self.roots.len();
        for name in root.pointers.keys() {
            self.by_name.entry(name.clone()).or_default().push(index);
        }
        self.roots.push(root);
    }

    /// Returns the type that `name` means where `referrer` uses it inside `namespace`.
    pub(super) fn resolve(
        &self,
        name: &str,
        namespace: &str,
        referrer: &RootSchema,
    ) -> Option<Target> {
        // If the namespace has no such type, the name may mean one that has no namespace.
        for full_name in [&qualify(name, namespace), name] {
            if referrer.pointers.contains_key(full_name) {
                return Some(Target { full_name: full_name.to_owned(), other_root: None });
            }
            if let Some(index) = self.find(full_name, referrer) {
                return Some(Target { full_name: full_name.to_owned(), other_root: Some(index) });
            }
        }
        None
    }

    /// Returns the index of the root schema that defines `full_name`. If several do, this is the
    /// one that `referrer` most likely means.
    fn find(&self, full_name: &str, referrer: &RootSchema) -> Option<usize> {
        let indices = self.by_name.get(full_name)?;
        indices.iter().copied().max_by_key(|&index| {
            let root = &self.roots[index];
            Likelihood {
                is_in_same_file: root.part.path() == referrer.part.path(),
                has_same_version: root.version == referrer.version,
                is_top_level: root.pointers[full_name].is_empty(),
                shared_path_parts: shared_path_parts(root.part.path(), referrer.part.path()),
                version: &root.version,
            }
        })
    }

    /// Returns every full name, once for each schema that defines it.
    pub(super) fn all(&self) -> impl Iterator<Item = &str> {
        self.roots.iter().flat_map(|root| root.pointers.keys().map(String::as_str))
    }

    /// Returns the `$ref` that means `full_name` as the root schema at `index` defines it. It is no
    /// real URL, but `files.rs` tells the resolver where it leads.
    pub(super) fn reference(index: usize, full_name: &str) -> String {
        format!("avro:{index}:{full_name}")
    }
}

fn shared_path_parts(a: &SourcePath, b: &SourcePath) -> usize {
    a.parts().zip(b.parts()).take_while(|(a, b)| a == b).count()
}

/// This is an Avro schema that is not inside another: one at the top of a file, or a message's
/// payload. It is translated to one JSON Schema document, which is called its *translation*.
pub(super) struct RootSchema {
    pub(super) part: Part,
    /// This is the namespace of the protocol around the schema. It is empty if there is none.
    pub(super) namespace: String,
    /// This is the version that the path of the file gives.
    pub(super) version: Version,
    /// For each full name that the schema defines, this has its JSON pointer in the translation.
    pub(super) pointers: IndexMap<String, String>,
}

impl RootSchema {
    pub(super) fn new(part: Part, namespace: &str, version: Version) -> RootSchema {
        let pointers = assign_pointers(part.value(), namespace);
        RootSchema { part, namespace: namespace.to_owned(), version, pointers }
    }
}

/// Decides where each named type in `root` will be in its translation. The root itself is at the
/// top. The others are under `$defs`, by their short names unless two of those are the same.
fn assign_pointers(root: &Value, namespace: &str) -> IndexMap<String, String> {
    let mut full_names = IndexSet::new();
    walk_types(root, namespace, &mut |schema, namespace| {
        full_names.extend(full_name(schema, namespace));
    });

    let mut short_name_counts = HashMap::<&str, usize>::new();
    for name in &full_names {
        *short_name_counts.entry(short_name(name)).or_default() += 1;
    }

    let root_name = full_name(root, namespace);
    let mut pointers = IndexMap::new();
    for name in &full_names {
        let mut pointer = String::new();
        if root_name.as_ref() != Some(name) {
            let short = short_name(name);
            pointer += "/$defs";
            push_pointer(&mut pointer, if short_name_counts[short] == 1 { short } else { name });
        }
        pointers.insert(name.clone(), pointer);
    }
    pointers
}

/// Calls `visit` for each name and each object that stands for a type in `schema`, at any depth.
/// The second argument is the namespace that the type is written inside.
pub(super) fn walk_types<'a>(
    schema: &'a Value,
    namespace: &str,
    visit: &mut impl FnMut(&'a Value, &str),
) {
    match schema {
        Value::String(_) => visit(schema, namespace),
        Value::Array(branches) => {
            for branch in branches {
                walk_types(branch, namespace, visit);
            }
        }
        Value::Object(_) => {
            visit(schema, namespace);

            let name = full_name(schema, namespace);
            let inner_namespace = name.as_deref().map_or(namespace, namespace_of);
            for inner in inner_types(schema) {
                walk_types(inner, inner_namespace, visit);
            }
        }
        _ => {}
    }
}

/// Returns the types that are written directly inside the object `schema`. One that is absent is
/// null.
fn inner_types(schema: &Value) -> Vec<&Value> {
    match schema["type"].as_str() {
        Some("record" | "error") => {
            let fields = schema["fields"].as_array().into_iter().flatten();
            fields.map(|field| &field["type"]).collect()
        }
        Some("enum" | "fixed") => Vec::new(),
        Some("array") => vec![&schema["items"]],
        Some("map") => vec![&schema["values"]],
        _ => vec![&schema["type"]],
    }
}

/// Returns whether `schema` is one of the types that have a name. An `error` is a kind of record.
pub(super) fn is_named_type(schema: &Value) -> bool {
    matches!(schema["type"].as_str(), Some("record" | "error" | "enum" | "fixed"))
}

/// Returns the full name that `schema` defines, if it is a named type. `namespace` is the one that
/// it is written inside.
pub(super) fn full_name(schema: &Value, namespace: &str) -> Option<String> {
    if !is_named_type(schema) {
        return None;
    }
    let name = schema["name"].as_str()?;
    Some(qualify(name, schema["namespace"].as_str().unwrap_or(namespace)))
}

/// Returns the full name that `name` stands for inside `namespace`. A name with a dot is full
/// already, and one that begins with a dot is in no namespace.
pub(super) fn qualify(name: &str, namespace: &str) -> String {
    if name.contains('.') || namespace.is_empty() {
        name.trim_start_matches('.').to_owned()
    } else {
        format!("{namespace}.{name}")
    }
}

/// Returns `com.shop` for `com.shop.Order`.
pub(super) fn namespace_of(full_name: &str) -> &str {
    full_name.rsplit_once('.').map_or("", |(namespace, _)| namespace)
}

/// Returns `Order` for `com.shop.Order`.
pub(super) fn short_name(full_name: &str) -> &str {
    full_name.rsplit_once('.').map_or(full_name, |(_, name)| name)
}
