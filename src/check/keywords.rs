//! Whether a file is a schema of its own draft, in words that validators know.

use serde_json::Value;

use crate::finding::{Code, Finding, did_you_mean};
use crate::schema::{DESCRIPTION, Draft, FORM, Schema, is_regex, keyword};

/// The definition format's keys that belong at the top of a file.
const ROOT_KEYS: [&str; 6] = ["_name", "_version", "_abbrev", "_links", "_history", "_examples"];

/// `own` are the keywords that the dialect adds.
pub(super) fn check(root: Schema, own: &[&str]) -> Vec<Finding> {
    let mut findings = Vec::new();
    if !root.value.is_object() {
        return findings;
    }
    let (declared, draft) = (Draft::declared(root.value), Draft::fitting(root.value));
    if let Some(held) = root.get("$schema")
        && let Some(uri) = held.value.as_str().filter(|uri| Draft::named(uri).is_none())
    {
        let message =
            format!("`{uri}` is not a draft of JSON Schema; it is read as {}", draft.name());
        findings.push(held.mark(
            Finding::new(Code::UnknownDraft, message).help(format!("write `{}`", draft.uri())),
        ));
    }
    for violation in draft.violations(root.value) {
        let place = root.with(root.value.pointer(&violation.pointer).unwrap_or(root.value));
        let message =
            format!("this is not valid in JSON Schema {}: {}", draft.name(), violation.message);
        let hint =
            violation.hint.as_deref().unwrap_or_else(|| hint_for(&violation.pointer, place.value));
        findings.push(place.mark(Finding::new(Code::InvalidSchema, message).help(hint)));
    }
    root.walk(&mut |schema| {
        let is_root = schema.identity() == root.identity();
        for (key, value) in schema
            .value
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(key, _)| !own.contains(&key.as_str()))
        {
            findings.extend(
                unknown(key, declared, is_root).map(|fault| schema.with(value).mark_key(fault)),
            );
        }
        findings.extend(patterns(schema));
        findings.extend(ignored_siblings(schema, declared));
    });
    findings
}

fn hint_for(pointer: &str, value: &Value) -> &'static str {
    match (pointer.rsplit('/').next(), value) {
        (Some("required"), Value::Bool(_)) => {
            "list the field's name under `required` in the object around it"
        }
        (_, Value::Null) => {
            "give it a value; `{}` accepts anything, and the type null is written `'null'`"
        }
        _ => "correct it, or change `$schema` to the draft that it is written in",
    }
}

fn unknown(key: &str, draft: Option<Draft>, is_root: bool) -> Option<Finding> {
    let (message, hint) = if keyword::is_private(key) {
        let mut known =
            DESCRIPTION.iter().chain(&FORM).chain(if is_root { &ROOT_KEYS[..] } else { &[] });
        if known.any(|known| *known == key) {
            return None;
        }
        let known = DESCRIPTION.into_iter().chain(FORM).chain(ROOT_KEYS);
        let hint = match ROOT_KEYS.contains(&key) {
            true => "it belongs at the top of the file".to_owned(),
            false => did_you_mean(key, known, "begin keys of your own with `x-`"),
        };
        (format!("`{key}` is not a key of the definition format here"), hint)
    } else {
        match (keyword::drafts(key), draft) {
            _ if key.starts_with("x-") => return None,
            (Some(drafts), Some(draft)) if !drafts.contains(&draft) => (
                format!(
                    "`{key}` is not a keyword of JSON Schema {}, so validators ignore it",
                    draft.name()
                ),
                format!("it is in {} to {}", drafts.start().name(), drafts.end().name()),
            ),
            (Some(_), _) => return None,
            (None, _) => (
                format!("`{key}` is not a JSON Schema keyword, so validators ignore it"),
                did_you_mean(
                    key,
                    keyword::all().chain(ROOT_KEYS),
                    "a field goes under `properties`; begin keys of your own with `x-`",
                ),
            ),
        }
    };
    Some(Finding::new(Code::UnknownKeyword, message).help(hint))
}

fn patterns(schema: Schema) -> Vec<Finding> {
    let fault = || {
        Finding::new(Code::InvalidSchema, "this is not a regular expression")
            .help("check its brackets, and put `\\` before a character that stands for itself")
    };
    let own =
        schema.get("pattern").filter(|held| !is_regex(held.value)).map(|held| held.mark(fault()));
    let keys = schema.entries("patternProperties").filter(|(key, _)| !is_regex(&Value::from(*key)));
    own.into_iter().chain(keys.map(|(_, held)| held.mark_key(fault()))).collect()
}

fn ignored_siblings(schema: Schema, draft: Option<Draft>) -> Option<Finding> {
    let draft =
        draft.filter(|draft| draft.ignores_ref_siblings() && schema.get("$ref").is_some())?;
    let mut keywords = schema.value.as_object()?.iter();
    // People repeat the target's `type`, which does no harm.
    let (key, value) = keywords
        .find(|(key, _)| keyword::constrains(key) && !["$ref", "type"].contains(&key.as_str()))?;
    let message =
        format!("in JSON Schema {}, validators ignore `{key}` beside `$ref`", draft.name());
    Some(schema.with(value).mark_key(
        Finding::new(Code::IgnoredKeyword, message).help("put the `$ref` inside `allOf`"),
    ))
}
