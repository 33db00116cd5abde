//! The file format of a baseline, which lists the findings that a project has chosen to live with.
//!
//! An entry identifies a finding by its file, its code and its [key](Finding::baseline_key). A
//! finding about an event also has the event's id, and a grouped warning has no file. An entry does
//! not hold the line, because unrelated edits move lines.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Finding;

/// The version of the file format. Every later release must still read this one.
const FORMAT: u64 = 1;

/// The content of a baseline file.
#[derive(Serialize, Deserialize)]
pub(crate) struct Baseline {
    #[serde(rename = "eventbook_baseline")]
    format: u64,
    /// The entries of each command, such as `check`. A finding that occurs twice has two entries.
    findings: BTreeMap<String, Vec<BaselineEntry>>,
}

/// What a baseline stores about one finding. Entries are sorted in the order of these fields.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct BaselineEntry {
    /// The finding's file, relative to the project's root.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    file: String,
    code: String,
    /// The id of the event, if the finding is about an event.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    event: String,
    /// The finding's [key](Finding::baseline_key), which is usually its message.
    #[serde(rename = "message")]
    key: String,
}

impl BaselineEntry {
    /// Returns the entry for `finding`, whose file is `file` when named from the project's root.
    pub(crate) fn new(finding: &Finding, file: String) -> BaselineEntry {
        // Warnings with the same group key are reported once, in the file of the first. That file
        // changes as the warnings are fixed, so it is not stored.
        let file = if finding.group_key().is_some() { String::new() } else { file };

        BaselineEntry {
            file,
            code: finding.code().to_owned(),
            event: finding.0.event_id.clone().unwrap_or_default(),
            key: finding.baseline_key().to_owned(),
        }
    }
}

impl Default for Baseline {
    fn default() -> Self {
        Baseline { format: FORMAT, findings: BTreeMap::new() }
    }
}

impl Baseline {
    /// Parses a baseline file. The error is the rest of a sentence that begins with the file's
    /// name.
    pub(crate) fn parse(text: &str) -> Result<Baseline, String> {
        // The version is read first, because a newer format may have other fields.
        let value: serde_json::Value = serde_json::from_str(text).map_err(describe_damage)?;
        if let Some(format) = value["eventbook_baseline"].as_u64()
            && format > FORMAT
        {
            return Err(format!("is in format {format}, from a newer eventbook"));
        }

        serde_json::from_str(text).map_err(describe_damage)
    }

    /// Returns each entry that is stored for `command`, with how often it is stored.
    pub(crate) fn count_entries(&self, command: &str) -> BTreeMap<BaselineEntry, usize> {
        let mut counts = BTreeMap::new();
        if let Some(entries) = self.findings.get(command) {
            for entry in entries {
                *counts.entry(entry.clone()).or_default() += 1;
            }
        }
        counts
    }

    /// Replaces the entries of `command`. Those of other commands stay.
    pub(crate) fn replace_entries(&mut self, command: &str, mut entries: Vec<BaselineEntry>) {
        entries.sort();
        self.findings.insert(command.to_owned(), entries);
    }
}

fn describe_damage(error: serde_json::Error) -> String {
    format!("is not a baseline, or is damaged ({error})")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::finding::Code;

    const STORED: &str = r#"{"eventbook_baseline": 1, "findings": {"check": [
        {"file": "a.md", "code": "dead-link", "message": "`x.md` leads nowhere"},
        {"code": "unknown-keyword", "message": "ours"}
    ]}}"#;

    fn is_stored(finding: &Finding, file: &str) -> bool {
        let entries = Baseline::parse(STORED).unwrap().count_entries("check");
        entries.contains_key(&BaselineEntry::new(finding, file.to_owned()))
    }

    fn reworded_dead_link(target: &str) -> Finding {
        Finding::new(Code::DeadLink, format!("there is no file `{target}`"))
            .known_as(format!("`{target}` leads nowhere"))
    }

    #[test]
    fn a_finding_is_known_by_its_message_unless_it_has_a_key() {
        assert!(is_stored(&Finding::new(Code::DeadLink, "`x.md` leads nowhere"), "a.md"));
        assert!(!is_stored(&Finding::new(Code::DeadLink, "there is no file `x.md`"), "a.md"));
    }

    #[test]
    fn a_reworded_finding_matches_the_stored_entry() {
        assert!(is_stored(&reworded_dead_link("x.md"), "a.md"));
    }

    #[test]
    fn a_different_finding_does_not_match() {
        assert!(!is_stored(&reworded_dead_link("y.md"), "a.md"));
        assert!(!is_stored(&reworded_dead_link("x.md"), "b.md"));
        assert!(!is_stored(&reworded_dead_link("x.md").recoded(Code::DeadAnchor), "a.md"));
        assert!(!is_stored(&reworded_dead_link("x.md").continued(" either"), "a.md"));
    }

    #[test]
    fn a_reworded_finding_is_written_as_it_was_released() {
        let entry = BaselineEntry::new(&reworded_dead_link("x.md"), "a.md".to_owned());
        assert_eq!(
            serde_json::to_string(&entry).unwrap(),
            r#"{"file":"a.md","code":"dead-link","message":"`x.md` leads nowhere"}"#
        );
    }

    #[test]
    fn a_grouped_warning_is_known_by_its_group_in_any_file() {
        let warning = Finding::new(Code::UnknownKeyword, "any words").with_group_key("ours");
        assert!(is_stored(&warning, "anywhere.json"));
        assert!(!is_stored(&warning.into_error(), "anywhere.json"));
    }
}
