//! Checks the keys to which a domain model gives a meaning of its own: `$id`, `x-schema-type`,
//! `x-reference-type` and `x-enum-description`.

use crate::finding::{Code, Finding};
use crate::model::{RelationKind, literal};
use crate::read::node::Node;
use crate::schema::keyword;
use crate::schema::keyword::Subschema;
use crate::source::Step;

/// These are the values that `x-schema-type` may have.
const CATEGORIES: [&str; 5] = ["Aggregate", "Entity", "ValueObject", "ReferenceData", "Other"];

/// Checks that the `$id` of a file is `expected`, which is its path from the top of the model.
pub(super) fn check_id(root: &Node, expected: &str) {
    let Some(node) = root.require("$id") else { return };
    let Some(id) = node.text() else { return };

    if id != expected {
        let message = format!("`$id` is `{id}`, which is not where this file is");
        let hint = format!("write `$id: {expected}`, or move the file");
        node.report(Finding::new(Code::NameMismatch, message).help(hint));
    }
}

/// Returns the `x-schema-type` of a schema file, and checks that it has examples if it needs them.
pub(super) fn read_category(root: &Node) -> Option<String> {
    let node = root.require("x-schema-type")?;
    let category = CATEGORIES[node.one_of(&CATEGORIES)?];

    let needs_examples = matches!(category, "Aggregate" | "ReferenceData");
    if needs_examples && root.get("examples").is_none() {
        let finding = Finding::new(Code::MissingExample, format!("this {category} has no example"));
        node.report(finding.help("add one under `examples`"));
    }
    Some(category.to_owned())
}

/// Checks `x-reference-type` and `x-enum-description`, in `schema` and in every schema inside it.
pub(super) fn check_extensions(schema: &Node) {
    if let Some(kind) = schema.get("x-reference-type") {
        // This call reports any other value.
        kind.one_of(&RelationKind::DECLARABLE.map(RelationKind::name));
    }
    if let Some(descriptions) = schema.get("x-enum-description") {
        check_enum_descriptions(schema, &descriptions);
    }

    for Subschema { keyword, step, value } in keyword::subschemas(schema.value) {
        let Some(container) = schema.get(keyword) else { continue };
        let node = match step {
            Some(Step::Key(name)) => container.child(name, value),
            Some(Step::Index(index)) => container.child(&index.to_string(), value),
            None => container,
        };
        check_extensions(&node);
    }
}

/// Checks that `descriptions` has a key for each value of the schema's `enum`, and no other key.
fn check_enum_descriptions(schema: &Node, descriptions: &Node) {
    let Some(list) = schema.get("enum") else {
        let message = "`x-enum-description` has no `enum` beside it";
        let hint = "move it there, or remove it";
        descriptions.report_key(Finding::new(Code::IgnoredKeyword, message).help(hint));
        return;
    };
    let values = list.items();
    let entries = descriptions.entries();
    let expected_keys: Vec<_> = values.iter().map(description_key).collect();

    for (value, key) in values.iter().zip(&expected_keys) {
        if descriptions.value.get(key).is_none() {
            let message = format!("`{key}` has no description");
            let hint = "add it under `x-enum-description`";
            value.report(Finding::new(Code::EnumDescription, message).help(hint));
        }
    }

    for (key, description) in entries {
        if !expected_keys.iter().any(|expected| expected == key) {
            let message = format!("`{key}` is described, but is not in the `enum`");
            let hint = "add it there, or remove it here";
            description.report_key(Finding::new(Code::EnumDescription, message).help(hint));
        }
    }
}

/// Returns the key under which a value of an `enum` is described.
fn description_key(value: &Node) -> String {
    match value.value.as_str() {
        Some(text) => text.to_owned(),
        None => literal(value.value),
    }
}
