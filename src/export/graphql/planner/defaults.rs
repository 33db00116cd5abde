//! This file writes the default values of arguments and input fields in GraphQL's syntax.

use serde_json::Value;

use crate::export::graphql::schema::{Entry, Form, Schema, TypeRef};

/// Returns `value` as a GraphQL literal of type `ty`, or `None` if it cannot be written as one.
/// Little is lost then, because the field's description has the default too.
pub(super) fn literal(schema: &Schema, value: &Value, ty: &TypeRef) -> Option<String> {
    if let TypeRef::List(item_type) = ty.nullable() {
        let mut items = Vec::new();
        for item in value.as_array()? {
            items.push(literal(schema, item, item_type)?);
        }
        return Some(format!("[{}]", items.join(", ")));
    }

    if let Some(Form::Enum(entries)) = schema.form_of(ty.name()) {
        let text = value.as_str()?;
        let entry =
            entries.iter().find(|entry| entry.json_name.as_ref().unwrap_or(&entry.name) == text)?;
        return Some(entry.name.clone());
    }

    let fits = match ty.name() {
        "String" | "ID" => value.is_string(),
        "Int" => value.as_i64().is_some_and(|number| i32::try_from(number).is_ok()),
        "Float" => value.is_number(),
        "Boolean" => value.is_boolean(),
        _ => false,
    };
    if fits { Some(value.to_string()) } else { None }
}

/// Returns the empty value of the type of `argument`, such as `0` or `""`. Only an optional
/// `String`, `Int`, `Float` or `Boolean` has one, or an optional input object that requires no
/// field.
pub(super) fn zero_value(schema: &Schema, argument: &Entry) -> Option<String> {
    let Some(TypeRef::Named(type_name)) = &argument.ty else { return None };
    let zero = match type_name.as_str() {
        "String" => "\"\"",
        "Int" => "0",
        "Float" => "0.0",
        "Boolean" => "false",
        _ => match schema.form_of(type_name) {
            Some(Form::Object(_, fields)) if !fields.iter().any(Entry::is_non_null) => "{}",
            _ => return None,
        },
    };
    Some(zero.to_owned())
}
