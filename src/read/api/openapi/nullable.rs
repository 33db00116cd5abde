//! Reports `nullable: true` in a document of OpenAPI 3.1 or later, which has no such keyword.
//!
//! It is read as its author means it, and so allows null. Other tools refuse that null.

use serde_json::Value;

use crate::finding::{Code, Finding};
use crate::read::api::reader::DocumentReader;
use crate::source::Part;

/// What is under these keys is data, and no schema.
const DATA_KEYS: [&str; 5] = ["example", "examples", "default", "const", "enum"];

impl DocumentReader<'_, '_> {
    /// Reports the first `nullable: true` in the webhooks and components of the document at `root`.
    pub(super) fn check_nullable(&self, root: &Part) {
        let mut sections = ["webhooks", "x-webhooks", "components"].into_iter();
        let Some(found) = sections.find_map(|key| first_nullable(&root.child(key))) else { return };

        let message = "`nullable` is a keyword only of OpenAPI 3.0: it allows null here, \
                       but other validators ignore it";
        let hint = "list `\"null\"` under `type` instead, wherever this document has `nullable`";
        self.add_finding(found.mark_key(Finding::new(Code::UnknownKeyword, message).help(hint)));
    }
}

fn first_nullable(part: &Part) -> Option<Part> {
    let Value::Object(members) = part.value() else {
        return part.items().iter().find_map(first_nullable);
    };
    if members.get("nullable") == Some(&Value::Bool(true)) {
        return part.get("nullable");
    }

    for (key, member) in members {
        let is_data = DATA_KEYS.contains(&key.as_str()) || key.starts_with("x-");
        if !is_data
            && (member.is_object() || member.is_array())
            && let Some(found) = first_nullable(&part.child(key))
        {
            return Some(found);
        }
    }
    None
}
