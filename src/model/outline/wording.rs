//! This file has the words that introduce a row in the list of a type's fields: its name, its type
//! and its flags.

use indexmap::IndexSet;

use super::{Label, Row};
use crate::schema::{Role, Shape};

impl Row<'_> {
    /// Returns the name or the pattern that the row is about. It is empty if the row has neither.
    pub(crate) fn name(&self) -> &str {
        match self.label {
            Label::Field(name) | Label::Definition(name) => name,
            Label::Part(Role::FieldsMatching(name) | Role::DependentOn(name)) => name,
            Label::Root | Label::Part(_) => "",
        }
    }

    /// Returns the heading of a row that is a subschema other than a field, such as "Must not
    /// match".
    pub(crate) fn role_name(&self) -> Option<String> {
        let Label::Part(role) = self.label else { return None };
        let shape = &self.layers[0];

        let heading = match role {
            Role::OneOf { choice: 0, .. } => format!("One of: {}", shape.option_name()),
            Role::AnyOf { choice: 0, .. } => format!("Any of: {}", shape.option_name()),
            Role::OneOf { choice, .. } => {
                format!("And one of (choice {}): {}", choice + 1, shape.option_name())
            }
            Role::AnyOf { choice, .. } => {
                format!("And any of (choice {}): {}", choice + 1, shape.option_name())
            }
            Role::OtherFields => "Any other key".to_owned(),
            Role::FieldsMatching(_) => "Keys that match".to_owned(),
            Role::FieldNames => "Every key".to_owned(),
            Role::Item(index) => format!("Item {}", index + 1),
            Role::OtherItems => "Further items".to_owned(),
            Role::Contains => "Contains an item like this".to_owned(),
            Role::Not => "Must not match".to_owned(),
            Role::If => "If".to_owned(),
            Role::Then => "Then".to_owned(),
            Role::Else => "Otherwise".to_owned(),
            Role::DependentOn(_) => "Whenever it has".to_owned(),
            Role::Content => "Once decoded".to_owned(),
        };
        Some(heading)
    }

    /// Returns whether the row is an option of a `oneOf` or an `anyOf` that its heading calls
    /// `name`.
    pub(crate) fn is_option_named(&self, name: &str) -> bool {
        matches!(self.label, Label::Part(role) if role.is_option())
            && self.layers[0].option_name() == name
    }

    /// Returns the type of the value in words, such as `array of string or null`.
    pub(crate) fn type_name(&self) -> String {
        let Some((innermost, arrays)) = self.layers.split_last() else { return String::new() };

        let mut name = String::new();
        for array in arrays {
            let types = possible_types(array);
            match types[..] {
                ["array"] => name.push_str("array of "),
                ["array", "null"] => name.push_str("nullable array of "),
                _ => name.push_str(&format!("{}, with items of ", types.join(" or "))),
            }
        }
        name.push_str(&possible_types(innermost).join(" or "));
        name
    }

    /// Returns the short marks that stand beside the name, such as `deprecated`.
    pub(crate) fn flags(&self) -> Vec<&'static str> {
        const FLAG_OF_KEYWORD: [(&str, &str); 3] =
            [("deprecated", "deprecated"), ("readOnly", "read-only"), ("writeOnly", "write-only")];

        let mut flags = Vec::new();
        for (keyword, flag) in FLAG_OF_KEYWORD {
            if self.layers.iter().any(|layer| layer.flag(keyword)) {
                flags.push(flag);
            }
        }
        flags
    }
}

/// Returns the name of each type that a value of `shape` can have, as a reader would call it.
fn possible_types<'a>(shape: &Shape<'a>) -> Vec<&'a str> {
    if shape.is_never() {
        return vec!["not allowed"];
    }

    // A type from another schema language keeps the name that it has there, such as Avro's `long`.
    if let Some(name) = shape.type_name() {
        return if shape.is_or_null() { vec![name, "null"] } else { vec![name] };
    }

    // Most fields are a single scalar, for which the subschemas need not be looked at.
    let mut types: Vec<&str> = shape.types();
    if let ["string" | "integer" | "number" | "boolean"] = types[..] {
        return types;
    }

    let parts = shape.parts();
    if types.is_empty() {
        types = types_of_options(shape, &parts);
    }

    let is_map = is_map(shape, &parts);
    let is_tuple = parts.iter().any(|(role, _)| matches!(role, Role::Item(_)));
    for name in &mut types {
        match *name {
            "object" if is_map => *name = "map",
            "array" if is_tuple => *name = "tuple",
            _ => {}
        }
    }
    types
}

/// Returns the types of a shape that has no `type`, from the options of its `oneOf` and `anyOf`.
fn types_of_options<'a>(shape: &Shape<'a>, parts: &[(Role<'a>, Shape<'a>)]) -> Vec<&'a str> {
    let options = parts.iter().filter(|(role, _)| role.is_option());
    let types_by_option: Vec<_> = options.map(|(_, option)| option.types()).collect();

    if types_by_option.is_empty() {
        let refers_outside = shape.members().any(|member| member.outside_url().is_some());
        return vec![if refers_outside { "outside type" } else { "any" }];
    }
    if types_by_option.iter().any(Vec::is_empty) {
        return vec!["any"];
    }

    let mut types: IndexSet<&str> = types_by_option.into_iter().flatten().collect();
    if shape.is_or_null() {
        types.insert("null");
    }
    types.into_iter().collect()
}

/// Returns whether the shape has a schema for the values of arbitrary keys, and names no field.
fn is_map(shape: &Shape, parts: &[(Role, Shape)]) -> bool {
    parts.iter().any(|(role, _)| matches!(role, Role::OtherFields | Role::FieldsMatching(_)))
        && shape.fields().is_empty()
}
