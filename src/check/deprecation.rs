//! Checks the keyword `x-deprecated`, in which a definition gives the details of its deprecation.

use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{Catalog, DEPRECATION, Definition, Type};
use crate::schema::Schema;

/// The keys that `x-deprecated` may have.
const KEYS: [&str; 3] = ["reason", "date", "successor"];

pub(super) fn check(definition: Definition) -> Vec<Finding> {
    let entries = definition.schema().entries(DEPRECATION);
    entries.filter_map(|(key, entry)| check_entry(definition.catalog, key, entry)).collect()
}

fn check_entry(catalog: &Catalog, key: &str, entry: Schema) -> Option<Finding> {
    if !KEYS.contains(&key) {
        let hint = did_you_mean(key, KEYS, "the keys here are reason, date and successor");
        let finding = Finding::new(Code::UnknownKeyword, format!("`{key}` means nothing here"));
        return Some(entry.mark_key(finding.help(hint)));
    }

    let Some(text) = entry.value.as_str() else {
        let message = format!("`{key}` is not text, so it is not shown");
        let finding = Finding::new(Code::IgnoredKeyword, message);
        return Some(entry.mark(finding.help("put quotes around it")));
    };

    if key == "successor" && catalog.find(text).is_none() {
        let names = catalog.types().map(Type::label);
        let hint = did_you_mean(text, names, "give the name of the type that takes its place");
        let message = format!("the successor `{text}` is not a type here");
        return Some(entry.mark(Finding::new(Code::DeadLink, message).help(hint)));
    }
    None
}
