//! These are the small pieces of Protobuf's syntax that messages, enums and services share.

use serde_json::json;

use crate::export::code::NameScope;
use crate::export::protobuf::lock::Assignment;

/// The word before a field's type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Label {
    None,
    /// A reader can tell a missing value from the type's default.
    Optional,
    Repeated,
}

impl Label {
    /// Returns the label with the space after it, or an empty string.
    pub(super) fn prefix(self) -> &'static str {
        match self {
            Label::None => "",
            Label::Optional => "optional ",
            Label::Repeated => "repeated ",
        }
    }
}

/// The type of a field, with its label.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct FieldType {
    pub(super) label: Label,
    /// This is a scalar, a message, an enum, or `map<string, T>`.
    pub(super) name: String,
}

impl FieldType {
    pub(super) fn unlabelled(name: String) -> FieldType {
        FieldType { label: Label::None, name }
    }
}

/// Returns a scope for the fields of a message or the values of an enum. protoc refuses two names
/// there that differ only in case and underscores.
pub(super) fn member_scope() -> NameScope {
    NameScope::normalized_by(|name| name.replace('_', "").to_lowercase())
}

/// Returns `doc` as `//` comments whose lines begin with `indent`.
pub(super) fn comment(doc: &str, indent: &str) -> String {
    let mut comment = String::new();
    for line in doc.lines() {
        comment += format!("{indent}// {}", line.replace(char::is_control, " ")).trim_end();
        comment.push('\n');
    }
    comment
}

/// Returns the `reserved` statements that keep the numbers and names of removed fields out of use.
pub(super) fn reserved_statements(assignment: &Assignment) -> String {
    let numbers: Vec<String> = assignment.reserved_numbers.iter().map(u32::to_string).collect();
    let names: Vec<String> =
        assignment.reserved_names.iter().map(|name| json!(name).to_string()).collect();

    // One statement cannot have both numbers and names.
    let mut statements = String::new();
    for list in [numbers, names] {
        if !list.is_empty() {
            statements += &format!("  reserved {};\n", list.join(", "));
        }
    }
    statements
}
