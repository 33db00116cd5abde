//! Checks that a file is a valid schema in its draft of JSON Schema.
//!
//! Common validators let some departures from a draft pass, and those are only warnings here.

use serde_json::Value;

use crate::finding::{Code, Finding};
use crate::schema::{Draft, Schema, Violation, is_regex, normalize_pattern, normalized};

/// Checks `root` and every schema that is written inside it.
pub(super) fn check(root: Schema) -> Vec<Finding> {
    if !root.value.is_object() {
        return Vec::new();
    }

    // A schema inside another document, such as a service's, may be given its draft by that
    // document.
    let draft = match root.declared_draft() {
        Some(draft) if !root.is_file() => draft,
        _ => Draft::fitting(root.value),
    };

    let mut findings = Vec::new();
    findings.extend(check_draft_is_known(root, draft));
    findings.extend(check_against_meta_schema(root, draft));
    root.walk(&mut |schema| findings.extend(check_patterns(schema)));
    findings
}

/// Returns a finding if `$schema` names no known draft. `draft` is the one that is used instead.
fn check_draft_is_known(root: Schema, draft: Draft) -> Option<Finding> {
    let declaration = root.get("$schema")?;
    let uri = declaration.value.as_str()?;
    if Draft::named(uri).is_some() || Draft::is_openapi_dialect(uri) {
        return None;
    }

    // A schema that has its vendor and name under `self` comes from a schema registry, and names
    // that registry's meta-schema on purpose.
    if root.value["self"]["vendor"].is_string() || root.has_own_meta_schema() {
        return None;
    }

    let message = format!(
        "`{uri}` is not a draft of JSON Schema that is known here; it is read as {}",
        draft.name()
    );
    let mut finding =
        Finding::new(Code::UnknownDraft, message).help(format!("write `{}`", draft.uri()));

    // A misspelt draft is a mistake in one file. Any other URI is likely to be in many, on purpose.
    let is_misspelt = Draft::declared(root.value).is_some();
    if !is_misspelt {
        finding = finding.with_group_key(uri);
    }
    Some(declaration.mark(finding))
}

fn check_against_meta_schema(root: Schema, draft: Draft) -> Vec<Finding> {
    let violations = violations_of(root.value, draft);
    if violations.is_empty() {
        return Vec::new();
    }

    // These remain when the departures that validators let pass have been put right.
    let serious_violations = violations_of(&normalized(root.value), draft);

    let mut findings = Vec::new();
    for violation in violations {
        let pointer = &violation.pointer;
        let place = root.with(root.value.pointer(pointer).unwrap_or(root.value));
        let keyword = pointer.rsplit('/').next().unwrap_or_default();

        let message =
            format!("this is not valid in JSON Schema {}: {}", draft.name(), violation.message);
        let hint = violation.hint.as_deref().unwrap_or_else(|| hint_for(keyword, place.value));
        let mut finding = Finding::new(Code::InvalidSchema, message).help(hint);

        let is_serious = serious_violations.iter().any(|serious| {
            is_within(&serious.pointer, pointer) || is_within(pointer, &serious.pointer)
        });
        if !is_serious {
            finding = finding.into_warning().with_group_key(keyword);
        }
        findings.push(place.mark(finding));
    }
    findings
}

/// Returns how `schema` breaks the meta-schema of `draft`. Patterns are left to `check_patterns`.
fn violations_of(schema: &Value, draft: Draft) -> Vec<Violation> {
    let mut violations = draft.violations(schema);
    violations.retain(|violation| !violation.is_pattern);
    violations
}

/// Returns whether the JSON pointer `inner` leads to the value at `outer`, or to a value inside
/// that.
fn is_within(inner: &str, outer: &str) -> bool {
    inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// Returns advice for the commonest ways in which the value of a keyword is invalid.
fn hint_for(keyword: &str, value: &Value) -> &'static str {
    match (keyword, value) {
        ("required", Value::Bool(_)) => {
            "list the field's name under `required` in the object around it"
        }
        ("$ref", Value::String(_)) => {
            "a reference is a URI: write a space as `%20`, and brackets as `%5B` and `%5D`"
        }
        (_, Value::Null) => {
            "give it a value; `{}` accepts anything, and the type null is written `'null'`"
        }
        _ => "correct it, or change `$schema` to the draft that it is written in",
    }
}

/// Checks the `pattern` of one schema, and the keys of its `patternProperties`.
fn check_patterns(schema: Schema) -> Vec<Finding> {
    let mut findings = Vec::new();

    if let Some(pattern) = schema.get("pattern")
        && let Some(finding) = pattern.value.as_str().and_then(check_pattern)
    {
        findings.push(pattern.mark(finding));
    }

    for (pattern, rule) in schema.entries("patternProperties") {
        if let Some(finding) = check_pattern(pattern) {
            findings.push(rule.mark_key(finding));
        }
    }
    findings
}

fn check_pattern(pattern: &str) -> Option<Finding> {
    if is_regex(pattern) {
        return None;
    }

    let finding = match normalize_pattern(pattern) {
        Some(portable) => {
            Finding::new(Code::UnportablePattern, "some validators refuse this regular expression")
                .help(format!("`{portable}` means the same to all of them"))
                .with_group_key(pattern)
        }
        None => Finding::new(Code::InvalidSchema, "this is not a regular expression")
            .help("check its brackets, and put `\\` before a character that stands for itself"),
    };
    Some(finding)
}
