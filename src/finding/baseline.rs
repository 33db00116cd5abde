//! The findings that a project has chosen to live with, so that only new ones fail.
//!
//! A finding is known by what it says and by its file, and not by its line, which other edits move.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Code, Finding};

/// Every later release must still read this format.
const FORMAT: u64 = 1;

/// The content of the file.
#[derive(Serialize, Deserialize)]
pub(crate) struct Baseline {
    #[serde(rename = "eventbook_baseline")]
    format: u64,
    /// By the command that reports them. One that is there several times is listed as often.
    findings: BTreeMap<String, Vec<Known>>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Known {
    /// From the project's root.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    file: String,
    code: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    event: String,
    message: String,
}

impl Known {
    /// `file` is that of the finding, from the project's root.
    pub(crate) fn of(finding: &Finding, file: String) -> Known {
        let details = &*finding.0;
        let (file, message) = match &details.habit {
            // It is reported at its first place, with a count. Both change as it is mended.
            Some(habit) if !finding.is_error() => (String::new(), habit.clone()),
            // This message has the other event's line.
            _ if finding.is(Code::DuplicateId) => (file, String::new()),
            _ => (file, details.message.clone()),
        };
        Known {
            file,
            code: finding.code().to_owned(),
            event: details.event.clone().unwrap_or_default(),
            message,
        }
    }
}

impl Default for Baseline {
    fn default() -> Self {
        Baseline { format: FORMAT, findings: BTreeMap::new() }
    }
}

impl Baseline {
    /// The error follows the file's name in a sentence.
    pub(crate) fn parse(text: &str) -> Result<Baseline, String> {
        let damaged = |error| format!("is not a baseline, or is damaged ({error})");
        let value: serde_json::Value = serde_json::from_str(text).map_err(damaged)?;
        match value["eventbook_baseline"].as_u64() {
            Some(format) if format > FORMAT => {
                Err(format!("is in format {format}, from a newer eventbook"))
            }
            _ => serde_json::from_str(text).map_err(damaged),
        }
    }

    /// How often each finding of `command` is known.
    pub(crate) fn counts(&self, command: &str) -> BTreeMap<Known, usize> {
        let mut counts = BTreeMap::new();
        for known in self.findings.get(command).into_iter().flatten() {
            *counts.entry(known.clone()).or_default() += 1;
        }
        counts
    }

    pub(crate) fn set(&mut self, command: &str, mut findings: Vec<Known>) {
        findings.sort();
        self.findings.insert(command.to_owned(), findings);
    }
}
