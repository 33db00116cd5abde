//! This file writes a Protobuf message, with a legal name and a number for each field. The numbers
//! come from the *lock*, a file that keeps them between exports.

use std::collections::HashSet;

use serde_json::json;

use super::Writer;
use super::syntax::{FieldType, Label, comment, member_scope, reserved_statements};
use crate::export::code::identifier;
use crate::export::protobuf::lock::Entry;
use crate::naming::unique;

/// A field of a message, before it has a Protobuf name and a number.
pub(super) struct Field {
    pub(super) ty: FieldType,
    pub(super) json_name: String,
    pub(super) doc: String,
    pub(super) deprecated: bool,
    /// This is true for an option of a union. Those go into the message's one `oneof`.
    pub(super) is_in_oneof: bool,
}

impl Field {
    /// Returns a field that stands for no field of a schema, and so has no description.
    pub(super) fn synthetic(ty: FieldType, json_name: String) -> Field {
        Field { ty, json_name, doc: String::new(), deprecated: false, is_in_oneof: false }
    }
}

impl Writer<'_, '_> {
    pub(super) fn add_message(&mut self, name: &str, doc: &str, fields: &[Field]) {
        // The `oneof` shares its scope with the fields.
        let mut scope = member_scope();
        let has_oneof = fields.iter().any(|field| field.is_in_oneof);
        let oneof_name = if has_oneof { Some(scope.claim("kind")) } else { None };
        let names =
            scope.claim_all(fields.iter().map(|field| field.json_name.as_str()), legal_name);

        let entries = self.lock_entries(fields, &names);
        let assignment = self.number_entries(name, &entries, &name_from_lock_key);

        let mut body = reserved_statements(&assignment);
        let mut oneof_body = String::new();
        for (index, field) in fields.iter().enumerate() {
            let number = assignment.numbers[index];
            if field.is_in_oneof {
                oneof_body += &field_text(field, &names[index], number, "    ");
            } else {
                body += &field_text(field, &names[index], number, "  ");
            }
        }
        if let Some(oneof_name) = oneof_name {
            body += &format!("  oneof {oneof_name} {{\n{oneof_body}  }}\n");
        }

        self.blocks.push(format!("{}message {name} {{\n{body}}}\n", comment(doc, "")));
    }

    /// Returns what the lock needs to know of `fields`, which are called `names` in Protobuf.
    fn lock_entries<'n>(&self, fields: &[Field], names: &'n [String]) -> Vec<Entry<'n>> {
        let mut keys = HashSet::new();
        let mut entries = Vec::new();
        for (field, name) in fields.iter().zip(names) {
            // `optional` changes nothing on the wire, so adding it keeps the field's number.
            let label = match field.ty.label {
                Label::Repeated => Label::Repeated.prefix(),
                Label::None | Label::Optional => "",
            };

            // An option is named after its type, and the name of that type may change.
            let stable_name = if field.is_in_oneof { "(option)" } else { &field.json_name };
            let wanted_key = format!("{label}{} {stable_name}", self.stable_type(&field.ty.name));
            let key = unique(&wanted_key, " ", |key| keys.contains(key));
            keys.insert(key.clone());

            let format_1_key = format!("{label}{} {}", field.ty.name, field.json_name);
            entries.push(Entry { key, format_1_key, name });
        }
        entries
    }

    /// Returns the type `ty` as the lock writes it. A message or an enum stands there not as its
    /// name, which may change, but as the `place` of its `StableKey` in braces.
    pub(super) fn stable_type(&self, ty: &str) -> String {
        let name = ty.trim_start_matches("map<string, ").trim_end_matches('>');
        let Some(key) = self.stable_keys.get(name) else { return ty.to_owned() };

        let place = format!("{{{}}}", key.place);
        if ty.ends_with('>') { format!("map<string, {place}>") } else { place }
    }
}

/// Returns the line that declares `field`, with its comment above it.
fn field_text(field: &Field, name: &str, number: u32, indent: &str) -> String {
    // Protobuf's JSON would turn `order_id` into `orderId` unless it is told otherwise.
    let mut options = Vec::new();
    if name != field.json_name || name.contains('_') {
        options.push(format!("json_name = {}", json!(field.json_name)));
    }
    if field.deprecated {
        options.push("deprecated = true".to_owned());
    }

    let mut text = comment(&field.doc, indent);
    text += &format!("{indent}{}{} {name} = {number}", field.ty.label.prefix(), field.ty.name);
    if !options.is_empty() {
        text += &format!(" [{}]", options.join(", "));
    }
    text + ";\n"
}

/// Returns `json_name` as the name of a field, which must begin with a letter.
fn legal_name(json_name: &str) -> String {
    let name = identifier(json_name);
    if name.starts_with('_') { format!("x{name}") } else { name }
}

/// Returns the name that the field with the lock's key `<type> <name>` had in Protobuf.
fn name_from_lock_key(key: &str) -> String {
    legal_name(key.rsplit(' ').next().unwrap_or(key))
}
