//! Keys that validators do not read: slips, and keywords that a project has for its own tools.

use std::collections::{BTreeMap, HashSet};

use serde_json::Value;

use crate::finding::{Code, Finding, nearest};
use crate::model::Catalog;
use crate::schema::{AVRO, DESCRIPTION, Draft, FORM, Schema, TYPE_NAME, keyword};

/// The definition format's keys that belong at the top of a file.
const ROOT_KEYS: [&str; 6] = ["_name", "_version", "_abbrev", "_links", "_history", "_examples"];

/// Keywords of OpenAPI and of editors, which people use on purpose and pages show.
const BORROWED: [&str; 10] = [
    "_enum",
    "deprecationMessage",
    "markdownEnumDescriptions",
    "meta:enum",
    "example",
    "discriminator",
    "nullable",
    "markdownDescription",
    "enumDescriptions",
    "externalDocs",
];

/// What holds for all the keys of one file.
#[derive(Clone, Copy)]
struct File {
    draft: Option<Draft>,
    is_event_definition: bool,
}

/// `own` are the keywords that the file's format adds.
pub(super) fn check(root: Schema, own: &[&str]) -> Vec<Finding> {
    let mut findings = Vec::new();
    let is_event_definition =
        ROOT_KEYS.iter().chain(&DESCRIPTION[..2]).any(|key| root.get(key).is_some());
    root.walk(&mut |schema| {
        let draft = schema.declared_draft();
        let file = File { draft, is_event_definition };
        let is_root = schema.identity() == root.identity();
        let keys = schema.value.as_object().into_iter().flatten();
        for (key, value) in keys.filter(|(key, _)| !own.contains(&key.as_str())) {
            findings.extend(
                unknown(key, value, file, is_root).map(|fault| schema.with(value).mark_key(fault)),
            );
        }
        findings.extend(ignored_siblings(schema, draft));
    });
    findings
}

/// The keywords that the project has for its own tools, which would only clutter its pages.
pub(crate) fn own_keywords(catalog: &Catalog) -> HashSet<String> {
    let starts = catalog.schemas.starts();
    let of_each: Vec<_> =
        starts.into_iter().map(|start| start.derive((), |start, ()| foreign_keys(start))).collect();
    let mut counts = BTreeMap::<&str, usize>::new();
    for (key, count) in of_each.iter().flat_map(|keys| &keys.0) {
        *counts.entry(key).or_default() += count;
    }
    let is_habit = |(key, count): &(&str, usize)| {
        (*count > 1 || key.contains(':') || *key == "self") && slip_for(key, false).is_none()
    };
    let understood = |key: &str| catalog.conventions.keywords.contains(&key);
    counts
        .into_iter()
        .filter(is_habit)
        .filter(|(key, _)| !understood(key))
        .map(|(key, _)| key.to_owned())
        .collect()
}

/// How often each key occurs that may be one of the project's own keywords.
struct ForeignKeys(BTreeMap<String, usize>);

fn foreign_keys(start: Schema) -> ForeignKeys {
    let mut counts = BTreeMap::new();
    start.walk(&mut |schema| {
        for (key, value) in schema.value.as_object().into_iter().flatten() {
            if !keyword::is_private(key)
                && is_foreign(key)
                && !BORROWED.contains(&key.as_str())
                && !is_misplaced(key, value)
            {
                *counts.entry(key.clone()).or_default() += 1;
            }
        }
    });
    ForeignKeys(counts)
}

fn is_foreign(key: &str) -> bool {
    keyword::drafts(key).is_none() && !key.starts_with("x-")
}

/// The keyword that `key` is most likely a slip for.
fn slip_for(key: &str, is_event_definition: bool) -> Option<&'static str> {
    let known = keyword::all().chain(ROOT_KEYS).chain(DESCRIPTION).chain(FORM);
    // `_enum` is not a slip for `enum`, nor is `name` one for `_name` in a plain schema.
    let is_comparable = |known: &&str| match keyword::is_private(key) {
        true => keyword::is_private(known),
        false => is_event_definition || !keyword::is_private(known),
    };
    let right = nearest(key, known.filter(is_comparable))?;
    // A tool's own form of a keyword has its name in front, as in `tsType`.
    if key.len() > right.len() + 1 && key.to_lowercase().ends_with(&right.to_lowercase()) {
        return None;
    }
    let distance = strsim::osa_distance(&key.to_lowercase(), &right.to_lowercase());
    (distance <= 1 + key.len() / 8 && !key.contains(':') && !BORROWED.contains(&key))
        .then_some(right)
}

/// Whether it looks like a field that has slipped out of `properties`.
fn is_misplaced(key: &str, value: &Value) -> bool {
    !key.contains(':') && ["type", "$ref"].iter().any(|keyword| value[keyword].is_string())
}

fn unknown(key: &str, value: &Value, file: File, is_root: bool) -> Option<Finding> {
    let finding = |message: String| Finding::new(Code::UnknownKeyword, message);
    if let Some(drafts) = keyword::drafts(key) {
        let draft = file.draft.filter(|draft| !drafts.contains(draft))?;
        let message = format!(
            "`{key}` is not a keyword of JSON Schema {}, so {}validators ignore it",
            draft.name(),
            if key == "dependencies" { "some " } else { "" }
        );
        let hint = format!("it is in {} to {}", drafts.start().name(), drafts.end().name());
        return Some(finding(message).help(hint).with_group_key(format!("{key} {}", draft.name())));
    }
    let is_of_the_format = [AVRO, TYPE_NAME].contains(&key)
        || DESCRIPTION.contains(&key)
        || FORM.contains(&key)
        || is_root && ROOT_KEYS.contains(&key);
    let describes_the_file = is_root && key == "self" && value["name"].is_string();
    if !is_foreign(key) || is_of_the_format || describes_the_file || BORROWED.contains(&key) {
        return None;
    }
    if ROOT_KEYS.contains(&key) {
        return Some(
            finding(format!("`{key}` is not a key of the definition format here"))
                .help("it belongs at the top of the file"),
        );
    }
    let finding = finding(format!("`{key}` is not a JSON Schema keyword, so validators ignore it"));
    Some(match slip_for(key, file.is_event_definition) {
        Some(right) => finding.help(format!("did you mean `{right}`?")),
        None if is_misplaced(key, value) => finding.help("a field goes under `properties`"),
        None => finding.help("if it is for your own tools, begin it with `x-`, or turn `unknown-keyword` off under `[checks]` in site.toml").with_group_key(key),
    })
}

fn ignored_siblings(schema: Schema, draft: Option<Draft>) -> Option<Finding> {
    let draft =
        draft.filter(|draft| draft.ignores_ref_siblings() && schema.get("$ref").is_some())?;
    // People repeat the target's `type`, which does no harm, and `true` is no rule.
    let is_rule = |(key, held): &(&String, &Value)| {
        keyword::constrains(key)
            && keyword::drafts(key).is_some()
            && !["$ref", "type"].contains(&key.as_str())
            && !(key.starts_with("additional") && **held == true)
    };
    let (key, value) = schema.value.as_object()?.iter().find(is_rule)?;
    let message =
        format!("in JSON Schema {}, validators ignore `{key}` beside `$ref`", draft.name());
    let finding = Finding::new(Code::IgnoredKeyword, message).help("put the `$ref` inside `allOf`");
    Some(schema.with(value).mark_key(finding.with_group_key(key)))
}
