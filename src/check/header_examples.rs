//! Validates the headers in the examples of messages against the schemas of those headers.
//! `examples.rs` validates the payloads.

use super::refused_values::rules_of;
use super::soundness::Soundness;
use crate::finding::{Code, Finding};
use crate::model::{Catalog, Message};
use crate::schema::{Shape, Validator, Violation};
use crate::source::Part;

pub(super) fn check(catalog: &Catalog, soundness: Soundness) -> Vec<Finding> {
    let messages = catalog.messaging.copies.iter();
    messages.flat_map(|message| check_message(catalog, message, soundness)).collect()
}

fn check_message(catalog: &Catalog, message: &Message, soundness: Soundness) -> Vec<Finding> {
    let examples: Vec<_> = message.examples.iter().flat_map(|example| &example.headers).collect();
    let Some(location) = &message.headers else { return Vec::new() };
    let schema = catalog.schemas.at(location);
    if examples.is_empty() || !soundness.allows_schema(schema) {
        return Vec::new();
    }

    let Some(rules) = rules_of(&Shape::of(schema), schema.draft()) else { return Vec::new() };
    let Ok(validator) = Validator::new(rules, true, schema.patterns()) else { return Vec::new() };

    let mut findings = Vec::new();
    for headers in examples {
        let violations = validator.violations(headers.value());
        findings.extend(violations.iter().map(|violation| refusal(headers, violation)));
    }
    findings
}

fn refusal(headers: &Part, violation: &Violation) -> Finding {
    let what = "the headers of this example do not fit their schema";
    let message = if violation.pointer.is_empty() {
        format!("{what}: {}", violation.message)
    } else {
        format!("{what} at `{}`: {}", violation.pointer, violation.message)
    };
    let hint = violation.hint.as_deref().unwrap_or("correct them, or the rule that they break");

    let faulty_part = headers.value().pointer(&violation.pointer).unwrap_or(headers.value());
    headers.document.mark(faulty_part, Finding::new(Code::RefusedValue, message).help(hint))
}
