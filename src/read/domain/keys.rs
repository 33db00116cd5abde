//! The keys that a domain schema must have, and the forms of its `x-` keys.

use crate::finding::{Code, Finding};
use crate::model::{RelationKind, literal};
use crate::read::node::Node;
use crate::schema::keyword;
use crate::source::Step;

const CATEGORIES: [&str; 5] = ["Aggregate", "Entity", "ValueObject", "ReferenceData", "Other"];

pub(super) fn check_id(root: &Node, right: &str) {
    if let Some(node) = root.require("$id")
        && let Some(id) = node.text().filter(|id| id != right)
    {
        let finding = Finding::new(
            Code::NameMismatch,
            format!("`$id` is `{id}`, which is not where this file is"),
        );
        node.report(finding.help(format!("write `$id: {right}`, or move the file")));
    }
}

pub(super) fn category(root: &Node) -> Option<String> {
    let node = root.require("x-schema-type")?;
    let category = CATEGORIES[node.one_of(&CATEGORIES)?];
    if ["Aggregate", "ReferenceData"].contains(&category) && root.get("examples").is_none() {
        let finding = Finding::new(Code::MissingExample, format!("this {category} has no example"));
        node.report(finding.help("add one under `examples`"));
    }
    Some(category.to_owned())
}

/// Checks `schema` and every schema inside it.
pub(super) fn check_all(schema: &Node) {
    if let Some(kind) = schema.get("x-reference-type") {
        kind.one_of(&RelationKind::DECLARABLE.map(RelationKind::name));
    }
    if let Some(descriptions) = schema.get("x-enum-description") {
        check_enum(schema, &descriptions);
    }
    for (keyword, step, inner) in keyword::subschemas(schema.value) {
        let Some(held) = schema.get(keyword) else { continue };
        check_all(&match step {
            Some(Step::Key(name)) => held.child(name, inner),
            Some(Step::Index(index)) => held.child(&index.to_string(), inner),
            None => held,
        });
    }
}

fn check_enum(schema: &Node, descriptions: &Node) {
    let Some(values) = schema.get("enum") else {
        let finding =
            Finding::new(Code::IgnoredKeyword, "`x-enum-description` has no `enum` beside it");
        return descriptions.report_key(finding.help("move it there, or remove it"));
    };
    let (values, described) = (values.items(), descriptions.entries());
    let name =
        |value: &Node| value.value.as_str().map_or_else(|| literal(value.value), str::to_owned);
    for value in values.iter().filter(|value| descriptions.value.get(name(value)).is_none()) {
        let finding =
            Finding::new(Code::EnumDescription, format!("`{}` has no description", name(value)));
        value.report(finding.help("add it under `x-enum-description`"));
    }
    for (key, node) in
        described.iter().filter(|(key, _)| !values.iter().any(|value| name(value) == *key))
    {
        let finding = Finding::new(
            Code::EnumDescription,
            format!("`{key}` is described, but is not in the `enum`"),
        );
        node.report_key(finding.help("add it there, or remove it here"));
    }
}
