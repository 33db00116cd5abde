//! Whether a file is a schema of its own draft.

use serde_json::Value;

use crate::finding::{Code, Finding};
use crate::schema::{Draft, Schema, is_regex, normalize_pattern, normalized};

pub(super) fn check(root: Schema) -> Vec<Finding> {
    if !root.value.is_object() {
        return Vec::new();
    }
    let draft = match root.declared_draft() {
        Some(draft) if !root.is_file() => draft,
        _ => Draft::fitting(root.value),
    };
    let mut findings = Vec::from_iter(unknown_draft(root, draft));
    let violations = draft.violations(root.value);
    // What is left once the departures that validators let pass have been put right.
    let grave =
        if violations.is_empty() { Vec::new() } else { draft.violations(&normalized(root.value)) };
    for violation in violations.into_iter().filter(|violation| !violation.is_pattern) {
        let place = root.with(root.value.pointer(&violation.pointer).unwrap_or(root.value));
        let message =
            format!("this is not valid in JSON Schema {}: {}", draft.name(), violation.message);
        let hint =
            violation.hint.as_deref().unwrap_or_else(|| hint_for(&violation.pointer, place.value));
        let finding = Finding::new(Code::InvalidSchema, message).help(hint);
        let is_inside = |inner: &str, outer: &str| {
            inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        let is_grave = grave.iter().any(|left| {
            !left.is_pattern
                && (is_inside(&left.pointer, &violation.pointer)
                    || is_inside(&violation.pointer, &left.pointer))
        });
        let keyword = violation.pointer.rsplit('/').next().unwrap_or_default();
        findings.push(place.mark(if is_grave {
            finding
        } else {
            finding.into_warning().with_group_key(keyword)
        }));
    }
    root.walk(&mut |schema| findings.extend(patterns(schema)));
    findings
}

fn unknown_draft(root: Schema, draft: Draft) -> Option<Finding> {
    let held = root.get("$schema")?;
    let uri = held.value.as_str().filter(|uri| Draft::named(uri).is_none())?;
    // A schema that describes itself names its registry's meta-schema.
    if root.value["self"]["vendor"].is_string() || root.has_own_meta_schema() {
        return None;
    }
    let message = format!(
        "`{uri}` is not a draft of JSON Schema that is known here; it is read as {}",
        draft.name()
    );
    let finding =
        Finding::new(Code::UnknownDraft, message).help(format!("write `{}`", draft.uri()));
    let is_misspelt = Draft::declared(root.value).is_some();
    Some(held.mark(if is_misspelt { finding } else { finding.with_group_key(uri) }))
}

fn hint_for(pointer: &str, value: &Value) -> &'static str {
    match (pointer.rsplit('/').next(), value) {
        (Some("required"), Value::Bool(_)) => {
            "list the field's name under `required` in the object around it"
        }
        (Some("$ref"), Value::String(_)) => {
            "a reference is a URI: write a space as `%20`, and brackets as `%5B` and `%5D`"
        }
        (_, Value::Null) => {
            "give it a value; `{}` accepts anything, and the type null is written `'null'`"
        }
        _ => "correct it, or change `$schema` to the draft that it is written in",
    }
}

fn patterns(schema: Schema) -> Vec<Finding> {
    let own = schema
        .get("pattern")
        .and_then(|held| Some(held.mark(pattern_fault(held.value.as_str()?)?)));
    let keys = schema
        .entries("patternProperties")
        .filter_map(|(key, held)| Some(held.mark_key(pattern_fault(key)?)));
    own.into_iter().chain(keys).collect()
}

fn pattern_fault(pattern: &str) -> Option<Finding> {
    if is_regex(pattern) {
        return None;
    }
    Some(match normalize_pattern(pattern) {
        Some(mended) => {
            Finding::new(Code::UnportablePattern, "some validators refuse this regular expression")
                .help(format!("`{mended}` means the same to all of them"))
                .with_group_key(pattern)
        }
        None => Finding::new(Code::InvalidSchema, "this is not a regular expression")
            .help("check its brackets, and put `\\` before a character that stands for itself"),
    })
}
