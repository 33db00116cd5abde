//! Applies the rule of OpenAPI 3.0 that a `readOnly` field is required only in a response. A webhook
//! is a request, so such a field may be absent from it. Later versions have no such rule.
//!
//! The names are taken out of `required` before anything else reads the document, so that pages,
//! validators and generated code agree. No other file is open at that point, so the schemas
//! in other files stay as they are.

use std::collections::HashSet;
use std::sync::Arc;

use percent_encoding::percent_decode_str;
use serde_json::Value;

use crate::schema::{Identity, keyword};
use crate::source::Document;

/// The search for a field's `readOnly` looks at no more schemas of one value than this. A field
/// whose `readOnly` is not found stays required.
const MAX_MEMBERS: usize = 100;

/// Returns `document` without the entries of `required` that name a `readOnly` field.
pub(in crate::read::api) fn without_read_only_requirements(
    document: &Arc<Document>,
) -> Arc<Document> {
    let root = &document.value;
    let mut search = Search { root, found: HashSet::new() };
    search.in_objects(root);
    for (_, schema) in root["components"]["schemas"].as_object().into_iter().flatten() {
        search.in_schema(schema, &[]);
    }

    if search.found.is_empty() {
        return document.clone();
    }
    Arc::new(document.with_value(copy_without(root, &search.found)))
}

/// This finds the entries of `required` that name a `readOnly` field.
struct Search<'a> {
    root: &'a Value,
    found: HashSet<Identity>,
}

impl<'a> Search<'a> {
    /// Searches each `schema` in the objects of OpenAPI under `value`.
    fn in_objects(&mut self, value: &'a Value) {
        for item in value.as_array().into_iter().flatten() {
            self.in_objects(item);
        }
        for (key, inner) in value.as_object().into_iter().flatten() {
            match key.as_str() {
                "schema" => self.in_schema(inner, &[]),
                "schemas" | "example" | "examples" => {}
                _ => self.in_objects(inner),
            }
        }
    }

    /// Searches `schema` and the schemas inside it. If it is in an `allOf` or is an option,
    /// `outer_members` are the schemas around it, which apply to the same value.
    fn in_schema(&mut self, schema: &'a Value, outer_members: &[&'a Value]) {
        let mut members = self.members(schema);
        members.extend(outer_members);
        members.truncate(MAX_MEMBERS);

        self.in_required(&schema["required"], &members);

        for subschema in keyword::subschemas(schema) {
            let is_same_value = ["allOf", "anyOf", "oneOf"].contains(&subschema.keyword);
            self.in_schema(subschema.value, if is_same_value { &members } else { &[] });
        }
    }

    /// Searches the `required` of a value to which `members` apply.
    fn in_required(&mut self, required: &Value, members: &[&'a Value]) {
        let Value::Array(names) = required else { return };

        let mut read_only = Vec::new();
        for name in names {
            if name.as_str().is_some_and(|name| self.is_read_only(name, members)) {
                read_only.push(Identity::of(name));
            }
        }

        // Draft 4 does not allow an empty list, so a list that loses all its names goes too.
        if !read_only.is_empty() && read_only.len() == names.len() {
            self.found.insert(Identity::of(required));
        }
        self.found.extend(read_only);
    }

    /// Returns whether one of `members` has a `readOnly` field called `name`.
    fn is_read_only(&self, name: &str, members: &[&'a Value]) -> bool {
        let fields = members.iter().filter_map(|member| member["properties"].get(name));
        fields.flat_map(|field| self.members(field)).any(|schema| schema["readOnly"] == true)
    }

    /// Returns `schema` and the schemas that its `$ref` and its `allOf` bring in, at any depth.
    fn members(&self, schema: &'a Value) -> Vec<&'a Value> {
        let mut members = vec![schema];

        // The list grows while it is read. Its limit also ends a loop of references.
        let mut next = 0;
        while let Some(&member) = members.get(next) {
            next += 1;
            let listed = member["allOf"].as_array().into_iter().flatten();
            let room = MAX_MEMBERS - members.len();
            members.extend(self.target(member).into_iter().chain(listed).take(room));
        }
        members
    }

    fn target(&self, schema: &Value) -> Option<&'a Value> {
        let pointer = schema["$ref"].as_str()?.strip_prefix('#')?;
        self.root.pointer(&percent_decode_str(pointer).decode_utf8_lossy())
    }
}

/// Returns a copy of `value` without the values inside it that are in `dropped`.
fn copy_without(value: &Value, dropped: &HashSet<Identity>) -> Value {
    match value {
        Value::Array(items) => {
            let kept = items.iter().filter(|item| !dropped.contains(&Identity::of(item)));
            kept.map(|item| copy_without(item, dropped)).collect()
        }
        Value::Object(members) => {
            let kept = members.iter().filter(|(_, inner)| !dropped.contains(&Identity::of(inner)));
            kept.map(|(key, inner)| (key.clone(), copy_without(inner, dropped))).collect()
        }
        scalar => scalar.clone(),
    }
}
