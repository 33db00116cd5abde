//! Lets a validator accept the value of a union wrapped in the name of its branch.
//!
//! Avro's JSON encoding writes `{"string": "a"}` where plain JSON has `"a"`. A schema that was
//! translated from Avro describes only the plain form, and lists the names of the branches.

use serde_json::{Map, Value, json};

use super::keyword::for_each_subschema;
use super::push_all_of;

/// This key stands beside an `anyOf`, and lists the name of each of its branches.
pub(crate) const BRANCH_NAMES: &str = "x-branch-names";

/// Makes a flattened, self-contained schema accept the wrapped form of each union too.
pub(crate) fn accept_wrapped(root: &mut Value) {
    let mut new_defs = Map::new();
    rewrite_unions(root, &mut new_defs);

    if !new_defs.is_empty()
        && let Some(keywords) = root.as_object_mut()
        && let Value::Object(defs) = keywords.entry("$defs").or_insert(json!({}))
    {
        defs.extend(new_defs);
    }
}

/// Rewrites each union in `schema` as "if the value is wrapped, it fits the branch that it names,
/// or else it fits the `anyOf`".
fn rewrite_unions(schema: &mut Value, defs: &mut Map<String, Value>) {
    let Value::Object(keywords) = schema else { return };
    for_each_subschema(keywords, &mut |_, inner| rewrite_unions(inner, defs));

    let Some(Value::Array(names)) = keywords.shift_remove(BRANCH_NAMES) else { return };
    let Some(Value::Array(branches)) = keywords.get_mut("anyOf") else { return };
    let branches_by_name = move_to_defs(&names, branches, defs);
    if branches_by_name.is_empty() {
        return;
    }

    let plain = json!({"anyOf": keywords.shift_remove("anyOf")});
    let is_wrapped = json!({
        "type": "object",
        "minProperties": 1,
        "maxProperties": 1,
        "propertyNames": {"enum": Vec::from_iter(branches_by_name.keys())},
    });
    // A plain map may have any key, so it can look wrapped when it is not.
    let wrapped = if branches_by_name.contains_key("map") {
        json!({"anyOf": [{"properties": branches_by_name}, plain]})
    } else {
        json!({"properties": branches_by_name})
    };
    push_all_of(keywords, json!({"if": is_wrapped, "then": wrapped, "else": plain}));
}

/// Moves each branch to `defs` and leaves a `$ref` in its place, because it is needed for
/// both forms. Returns those references under each name that may wrap them.
fn move_to_defs(
    names: &[Value],
    branches: &mut [Value],
    defs: &mut Map<String, Value>,
) -> Map<String, Value> {
    let mut references = Map::new();
    for (name, branch) in names.iter().filter_map(Value::as_str).zip(branches) {
        // Null is never wrapped.
        if name == "null" {
            continue;
        }
        let key = format!("wrapped-{}", defs.len());
        let reference = json!({"$ref": format!("#/$defs/{key}")});
        defs.insert(key, std::mem::replace(branch, reference.clone()));
        references.insert(name.to_owned(), reference);
    }

    // Some tools leave the namespace out of the name.
    for (name, reference) in references.clone() {
        let short_name = name.rsplit('.').next().unwrap_or(&name);
        references.entry(short_name).or_insert(reference);
    }
    references
}
