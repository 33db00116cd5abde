//! Tools follow every `$ref` in an AsyncAPI document, even one inside an example or an extension.
//! Such a reference would lead nowhere in an export, so this file renames it.

use serde_json::Value;

/// Renames each `$ref` in `data` to `x-ref`. Returns whether there was any.
pub(in crate::export) fn rename_references(data: &mut Value) -> bool {
    let mut has_any = false;
    match data {
        Value::Array(items) => {
            for item in items {
                has_any |= rename_references(item);
            }
        }
        Value::Object(entries) => {
            for value in entries.values_mut() {
                has_any |= rename_references(value);
            }
            if entries.get("$ref").is_some_and(Value::is_string)
                && let Some(target) = entries.shift_remove("$ref")
            {
                entries.insert("x-ref".to_owned(), target);
                has_any = true;
            }
        }
        _ => {}
    }
    has_any
}
