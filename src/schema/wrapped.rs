//! Choices whose value may be wrapped in the name of its option, as in `{"string": "a"}`.

use serde_json::{Map, Value, json};

use super::keyword::for_each_subschema;

/// Beside `anyOf`, the name of each option.
pub(crate) const BRANCH_NAMES: &str = "x-branch-names";

/// Makes a flattened schema accept the wrapped form of each such choice too.
pub(crate) fn accept_wrapped(root: &mut Value) {
    let mut options = Map::new();
    rewrite(root, &mut options);
    if !options.is_empty()
        && let Some(keywords) = root.as_object_mut()
        && let Value::Object(definitions) = keywords.entry("$defs").or_insert(json!({}))
    {
        definitions.extend(options);
    }
}

/// Each option is needed twice, so it moves to `moved`, where it is written once.
fn rewrite(schema: &mut Value, moved: &mut Map<String, Value>) {
    let Value::Object(keywords) = schema else { return };
    for_each_subschema(keywords, &mut |_, inner| rewrite(inner, moved));
    let Some(Value::Array(names)) = keywords.shift_remove(BRANCH_NAMES) else { return };
    let Some(Value::Array(options)) = keywords.get_mut("anyOf") else { return };
    let mut by_name = Map::new();
    for (name, option) in names.iter().filter_map(Value::as_str).zip(options) {
        if name != "null" {
            let key = format!("wrapped-{}", moved.len());
            let reference = json!({"$ref": format!("#/$defs/{key}")});
            moved.insert(key, std::mem::replace(option, reference.clone()));
            by_name.insert(name.to_owned(), reference);
        }
    }
    // Some tools leave the namespace out.
    for (name, reference) in by_name.clone() {
        by_name.entry(name.rsplit('.').next().unwrap_or(&name)).or_insert(reference);
    }
    if by_name.is_empty() {
        return;
    }
    let plain = json!({"anyOf": keywords.shift_remove("anyOf")});
    let names = json!({"enum": Vec::from_iter(by_name.keys())});
    let is_wrapped =
        json!({"type": "object", "minProperties": 1, "maxProperties": 1, "propertyNames": names});
    // A plain map may have any key, the name of an option too.
    let wrapped = if by_name.contains_key("map") {
        json!({"anyOf": [{"properties": by_name}, plain]})
    } else {
        json!({"properties": by_name})
    };
    super::push_all_of(keywords, json!({"if": is_wrapped, "then": wrapped, "else": plain}));
}
