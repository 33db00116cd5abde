//! Finds the keys in a schema that validators do not read.
//!
//! Such a key may be a typo, or a keyword of another draft, or a keyword that the project has for
//! its own tools. `check` reports them, and `own_keywords` tells the pages which ones to hide.

use std::collections::{BTreeMap, HashSet};

use serde_json::Value;

use crate::finding::{Code, Finding, nearest};
use crate::model::Catalog;
use crate::schema::{AVRO, DESCRIPTION, Draft, FORM, Schema, TYPE_NAME, keyword};

/// The keys that the file of an event's definition has at its top, beside its schema.
const ROOT_KEYS: [&str; 6] = ["_name", "_version", "_abbrev", "_links", "_history", "_examples"];

/// The keywords of OpenAPI and of editors, which people use on purpose and which pages show.
const BORROWED_KEYWORDS: [&str; 11] = [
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
    "xml",
];

/// Says whether a file is a plain JSON Schema, or an event definition, which adds keys that begin
/// with `_`, such as `_name` and `_links`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FileFormat {
    EventDefinition,
    PlainSchema,
}

impl FileFormat {
    fn of(root: Schema) -> FileFormat {
        let description_keys = DESCRIPTION.into_iter().filter(|key| keyword::is_private(key));
        let mut keys = ROOT_KEYS.into_iter().chain(description_keys);
        if keys.any(|key| root.get(key).is_some()) {
            FileFormat::EventDefinition
        } else {
            FileFormat::PlainSchema
        }
    }
}

/// What is known of the schema that a key is in.
#[derive(Clone, Copy)]
struct KeyContext {
    file_format: FileFormat,
    declared_draft: Option<Draft>,
    is_root: bool,
}

/// Checks `root` and every schema that is written inside it. `format_keywords` are the keywords
/// that the project's input format adds to JSON Schema.
pub(super) fn check(root: Schema, format_keywords: &[&str]) -> Vec<Finding> {
    let file_format = FileFormat::of(root);
    let mut findings = Vec::new();

    root.walk(&mut |schema| {
        let declared_draft = schema.declared_draft();
        let is_root = schema.identity() == root.identity();
        let context = KeyContext { file_format, declared_draft, is_root };

        for (key, value) in schema.value.as_object().into_iter().flatten() {
            if !format_keywords.contains(&key.as_str())
                && let Some(finding) = check_key(key, value, context)
            {
                findings.push(schema.with(value).mark_key(finding));
            }
        }
        if let Some(draft) = declared_draft {
            findings.extend(check_siblings_of_ref(schema, draft));
        }
    });
    findings
}

fn check_key(key: &str, value: &Value, context: KeyContext) -> Option<Finding> {
    if keyword::drafts(key).is_some() {
        return check_key_is_in_draft(key, context.declared_draft?);
    }
    if !is_foreign(key) || is_understood(key, value, context) {
        return None;
    }

    if ROOT_KEYS.contains(&key) {
        let message = format!("`{key}` is not a key of the definition format here");
        return Some(
            Finding::new(Code::UnknownKeyword, message).help("it belongs at the top of the file"),
        );
    }

    let message = format!("`{key}` is not a JSON Schema keyword, so validators ignore it");
    let finding = Finding::new(Code::UnknownKeyword, message);
    if let Some(intended) = intended_keyword(key, context.file_format) {
        return Some(finding.help(format!("did you mean `{intended}`?")));
    }
    if is_misplaced_field(key, value) {
        return Some(finding.help("a field goes under `properties`"));
    }
    let hint = "if it is for your own tools, begin it with `x-`, or turn `unknown-keyword` off under `[checks]` in site.toml";
    Some(finding.help(hint).with_group_key(key))
}

/// Returns a finding if `key` is a keyword of other drafts, but not of `draft`.
fn check_key_is_in_draft(key: &str, draft: Draft) -> Option<Finding> {
    let drafts = keyword::drafts(key)?;
    if drafts.contains(&draft) {
        return None;
    }

    // Many validators still read `dependencies` in the drafts that have dropped it.
    let validators = if key == "dependencies" { "some validators" } else { "validators" };
    let message = format!(
        "`{key}` is not a keyword of JSON Schema {}, so {validators} ignore it",
        draft.name()
    );
    let hint = format!("it is in {} to {}", drafts.start().name(), drafts.end().name());
    let finding = Finding::new(Code::UnknownKeyword, message).help(hint);
    Some(finding.with_group_key(format!("{key} {}", draft.name())))
}

/// Returns whether `key` is in no draft of JSON Schema, and is not marked as an extension either.
fn is_foreign(key: &str) -> bool {
    keyword::drafts(key).is_none() && !key.starts_with("x-")
}

/// Returns whether a key that is not JSON Schema's has a meaning to eventbook, in this place.
fn is_understood(key: &str, value: &Value, context: KeyContext) -> bool {
    let is_understood_anywhere = [AVRO, TYPE_NAME].contains(&key)
        || DESCRIPTION.contains(&key)
        || FORM.contains(&key)
        || BORROWED_KEYWORDS.contains(&key)
        || keyword::lists_event_types(key, value);
    if is_understood_anywhere {
        return true;
    }

    // A self-describing schema has its vendor, name and version under `self`.
    let describes_the_file = key == "self" && value["name"].is_string();
    context.is_root && (ROOT_KEYS.contains(&key) || describes_the_file)
}

/// Returns the keyword for which `key` is most likely a typo, if there is one.
fn intended_keyword(key: &str, file_format: FileFormat) -> Option<&'static str> {
    // A key with a prefix, such as `meta:id`, is meant as it is.
    if key.contains(':') || BORROWED_KEYWORDS.contains(&key) {
        return None;
    }

    let known = keyword::all().chain(ROOT_KEYS).chain(DESCRIPTION).chain(FORM);
    let intended = nearest(key, known.filter(|known| may_be_typo_for(key, known, file_format)))?;
    let key_in_lowercase = key.to_lowercase();
    let intended_in_lowercase = intended.to_lowercase();

    // A tool's own form of a keyword has the tool's name in front, as in `tsType`.
    if key.len() > intended.len() + 1 && key_in_lowercase.ends_with(&intended_in_lowercase) {
        return None;
    }

    let max_edits = 1 + key.len() / 8;
    if strsim::osa_distance(&key_in_lowercase, &intended_in_lowercase) > max_edits {
        return None;
    }
    Some(intended)
}

/// Returns false if only one of `key` and `known` begins with `_`, and that is likely to be on
/// purpose. `_enum` is not a typo for `enum`, and in a plain schema `name` is not one for `_name`.
fn may_be_typo_for(key: &str, known: &str, file_format: FileFormat) -> bool {
    if keyword::is_private(key) {
        keyword::is_private(known)
    } else {
        file_format == FileFormat::EventDefinition || !keyword::is_private(known)
    }
}

/// Returns whether an entry looks like a field that should have been written under `properties`.
fn is_misplaced_field(key: &str, value: &Value) -> bool {
    !key.contains(':') && (value["type"].is_string() || value["$ref"].is_string())
}

/// Returns a finding for the first rule that stands beside a `$ref`, in a draft that ignores such
/// rules.
fn check_siblings_of_ref(schema: Schema, draft: Draft) -> Option<Finding> {
    if !draft.ignores_ref_siblings() || schema.get("$ref").is_none() {
        return None;
    }
    let mut keywords = schema.value.as_object()?.iter();
    let (key, value) = keywords.find(|(key, value)| is_missed_if_ignored(key, value))?;

    let message =
        format!("in JSON Schema {}, validators ignore `{key}` beside `$ref`", draft.name());
    let finding = Finding::new(Code::IgnoredKeyword, message).help("put the `$ref` inside `allOf`");
    Some(schema.with(value).mark_key(finding.with_group_key(key)))
}

/// Returns whether ignoring this keyword beside a `$ref` would lose a rule that the author meant.
fn is_missed_if_ignored(key: &str, value: &Value) -> bool {
    // People repeat the `type` of the target, which does no harm.
    if key == "$ref" || key == "type" {
        return false;
    }
    let allows_anything = key.starts_with("additional") && *value == true;
    keyword::constrains(key) && keyword::drafts(key).is_some() && !allows_anything
}

/// Returns the keywords that the project has for its own tools, which would only clutter its pages.
pub(crate) fn own_keywords(catalog: &Catalog) -> HashSet<String> {
    let mut of_each_file = Vec::new();
    for root in catalog.schemas.starts() {
        of_each_file.push(root.derive((), |root, ()| ForeignKeys::of(root)));
    }

    let mut counts = BTreeMap::<&str, usize>::new();
    for (key, count) in of_each_file.iter().flat_map(|keys| &keys.counts) {
        *counts.entry(key).or_default() += count;
    }

    counts.retain(|key, count| {
        is_deliberate(key, *count) && !catalog.conventions.keywords.contains(key)
    });
    counts.into_keys().map(str::to_owned).collect()
}

/// Returns whether a foreign key, which the project uses `count` times, is unlikely to be a
/// mistake.
fn is_deliberate(key: &str, count: usize) -> bool {
    let looks_deliberate = count > 1 || key.contains(':') || key == "self";
    looks_deliberate && intended_keyword(key, FileFormat::PlainSchema).is_none()
}

/// The keys in one file that may be keywords of the project's own.
struct ForeignKeys {
    /// How often each key occurs.
    counts: BTreeMap<String, usize>,
}

impl ForeignKeys {
    fn of(root: Schema) -> ForeignKeys {
        let mut counts = BTreeMap::new();
        root.walk(&mut |schema| {
            for (key, value) in schema.value.as_object().into_iter().flatten() {
                if !keyword::is_private(key)
                    && is_foreign(key)
                    && !BORROWED_KEYWORDS.contains(&key.as_str())
                    && !is_misplaced_field(key, value)
                {
                    *counts.entry(key.clone()).or_default() += 1;
                }
            }
        });
        ForeignKeys { counts }
    }
}
