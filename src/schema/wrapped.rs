//! Lets a validator accept the value of a union wrapped in the name of its option.
//!
//! Avro's JSON encoding writes `{"string": "a"}` where plain JSON has `"a"`. A schema that was
//! translated from Avro describes only the plain form, and lists the names of the options.

use serde_json::{Map, Value, json};

use super::keyword::for_each_subschema;
use super::push_all_of;

/// This key stands beside an `anyOf`, and lists the name of each of its options.
pub(crate) const BRANCH_NAMES: &str = "x-branch-names";

/// Makes a flattened schema accept the wrapped form of each union too.
pub(crate) fn accept_wrapped(root: &mut Value) {
    let mut new_definitions = Map::new();
    rewrite_unions(root, &mut new_definitions);

    if !new_definitions.is_empty()
        && let Some(keywords) = root.as_object_mut()
        && let Value::Object(definitions) = keywords.entry("$defs").or_insert(json!({}))
    {
        definitions.extend(new_definitions);
    }
}

/// Rewrites each union in `schema` as "if the value is wrapped, it fits the option that it names,
/// or else it fits the `anyOf`".
fn rewrite_unions(schema: &mut Value, definitions: &mut Map<String, Value>) {
    let Value::Object(keywords) = schema else { return };
    for_each_subschema(keywords, &mut |_, inner| rewrite_unions(inner, definitions));

    let Some(Value::Array(names)) = keywords.shift_remove(BRANCH_NAMES) else { return };
    let Some(Value::Array(options)) = keywords.get_mut("anyOf") else { return };
    let options_by_name = move_to_definitions(&names, options, definitions);
    if options_by_name.is_empty() {
        return;
    }

    let plain = json!({"anyOf": keywords.shift_remove("anyOf")});
    let is_wrapped = json!({
        "type": "object",
        "minProperties": 1,
        "maxProperties": 1,
        "propertyNames": {"enum": Vec::from_iter(options_by_name.keys())},
    });
    // A plain map may have any key, so it can look wrapped when it is not.
    let wrapped = if options_by_name.contains_key("map") {
        json!({"anyOf": [{"properties": options_by_name}, plain]})
    } else {
        json!({"properties": options_by_name})
    };
    push_all_of(keywords, json!({"if": is_wrapped, "then": wrapped, "else": plain}));
}

/// Moves each option to `definitions` and leaves a `$ref` in its place, because it is needed for
/// both forms. Returns those references under each name that may wrap them.
fn move_to_definitions(
    names: &[Value],
    options: &mut [Value],
    definitions: &mut Map<String, Value>,
) -> Map<String, Value> {
    let mut references = Map::new();
    for (name, option) in names.iter().filter_map(Value::as_str).zip(options) {
        // Null is never wrapped.
        if name == "null" {
            continue;
        }
        let key = format!("wrapped-{}", definitions.len());
        let reference = json!({"$ref": format!("#/$defs/{key}")});
        definitions.insert(key, std::mem::replace(option, reference.clone()));
        references.insert(name.to_owned(), reference);
    }

    // Some tools leave the namespace out of the name.
    for (name, reference) in references.clone() {
        let short_name = name.rsplit('.').next().unwrap_or(&name);
        references.entry(short_name).or_insert(reference);
    }
    references
}
