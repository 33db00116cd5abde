//! Lets a validator accept the value of a union wrapped in the name of its branch.
//!
//! Avro's JSON encoding writes `{"string": "a"}` where plain JSON has `"a"`. A schema that was
//! translated from Avro describes only the plain form, and lists the names of the branches.

use std::collections::HashMap;

use indexmap::IndexMap;
use serde_json::{Map, Value, json};

use super::keyword::for_each_subschema;
use super::push_all_of;

/// This key stands beside an `anyOf`, and lists the name of each of its branches.
pub(crate) const BRANCH_NAMES: &str = "x-branch-names";

/// The names of the fields of each schema that a `$ref` may lead to, by the text of that `$ref`.
type FieldsByReference = HashMap<String, Vec<String>>;

/// Makes a flattened, self-contained schema accept the wrapped form of each union too.
pub(crate) fn accept_wrapped(root: &mut Value) {
    let mut new_defs = Map::new();
    let fields = fields_by_reference(root);
    rewrite_unions(root, &fields, &mut new_defs);

    if !new_defs.is_empty()
        && let Some(keywords) = root.as_object_mut()
        && let Value::Object(defs) = keywords.entry("$defs").or_insert(json!({}))
    {
        defs.extend(new_defs);
    }
}

/// Lists the fields of `root` and of its definitions. A flattened schema refers to nothing else.
fn fields_by_reference(root: &Value) -> FieldsByReference {
    let mut fields = HashMap::from([("#".to_owned(), field_names(root))]);
    for keyword in ["$defs", "definitions"] {
        for (name, definition) in root[keyword].as_object().into_iter().flatten() {
            fields.insert(format!("#/{keyword}/{name}"), field_names(definition));
        }
    }
    fields
}

fn field_names(schema: &Value) -> Vec<String> {
    schema["properties"].as_object().into_iter().flat_map(Map::keys).cloned().collect()
}

/// Rewrites each union in `schema` as "if the value is wrapped, it fits the branch that it names,
/// or else it fits the `anyOf`".
fn rewrite_unions(schema: &mut Value, fields: &FieldsByReference, defs: &mut Map<String, Value>) {
    let Value::Object(keywords) = schema else { return };
    for_each_subschema(keywords, &mut |_, inner| rewrite_unions(inner, fields, defs));

    let Some(Value::Array(names)) = keywords.shift_remove(BRANCH_NAMES) else { return };
    let Some(Value::Array(branches)) = keywords.get_mut("anyOf") else { return };
    let wrappers = wrapper_names(&names);
    if wrappers.is_empty() {
        return;
    }

    let wrapped = wrapped_schema(branches, &wrappers, fields, defs);
    let plain = json!({"anyOf": keywords.shift_remove("anyOf")});
    let is_wrapped = json!({
        "type": "object",
        "minProperties": 1,
        "maxProperties": 1,
        "propertyNames": {"enum": Vec::from_iter(wrappers.keys())},
    });
    push_all_of(keywords, json!({"if": is_wrapped, "then": wrapped, "else": plain}));
}

/// Returns the schema for a value that looks wrapped. Each of `branches` is needed for both forms,
/// so it moves to `defs` and leaves a `$ref` in its place.
fn wrapped_schema(
    branches: &mut [Value],
    wrappers: &IndexMap<&str, usize>,
    fields: &FieldsByReference,
    defs: &mut Map<String, Value>,
) -> Value {
    let mut plain_options = Vec::new();
    for branch in branches.iter_mut() {
        let key = format!("wrapped-{}", defs.len());
        let reference = json!({"$ref": format!("#/$defs/{key}")});
        let keys = keys_like_wrappers(branch, wrappers, fields);
        if !keys.is_empty() {
            plain_options.push(json!({"propertyNames": {"enum": keys}, "allOf": [reference]}));
        }
        defs.insert(key, std::mem::replace(branch, reference));
    }

    let mut wrapped = json!({"properties": {}});
    for (&name, &index) in wrappers {
        if let Some(branch) = branches.get(index) {
            wrapped["properties"][name] = branch.clone();
        }
    }
    if plain_options.is_empty() {
        return wrapped;
    }

    let mut options = vec![wrapped];
    options.extend(plain_options);
    json!({"anyOf": options})
}

/// Returns each name that may wrap a value, with the index of the branch that it stands for.
fn wrapper_names(branch_names: &[Value]) -> IndexMap<&str, usize> {
    let mut wrappers = IndexMap::new();
    for (index, name) in branch_names.iter().enumerate() {
        // Null is never wrapped.
        if let Some(name) = name.as_str()
            && name != "null"
        {
            wrappers.insert(name, index);
        }
    }

    // Some tools leave the namespace out of the name.
    for (name, index) in wrappers.clone() {
        let short_name = name.rsplit('.').next().unwrap_or(name);
        wrappers.entry(short_name).or_insert(index);
    }
    wrappers
}

/// Returns the keys with which a plain value of `branch` looks wrapped when it is not. A map may
/// have any key, and a record may have a field with the name of a branch.
fn keys_like_wrappers(
    branch: &Value,
    wrappers: &IndexMap<&str, usize>,
    fields: &FieldsByReference,
) -> Vec<String> {
    let is_map = branch.get("additionalProperties").is_some();
    if is_map {
        return wrappers.keys().map(|name| (*name).to_owned()).collect();
    }

    let mut keys = match branch["$ref"].as_str() {
        Some(reference) => fields.get(reference).cloned().unwrap_or_default(),
        None => field_names(branch),
    };
    keys.retain(|key| wrappers.contains_key(key.as_str()));
    keys
}
