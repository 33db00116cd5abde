//! Writes the report of `eventbook diff` as Markdown, for a pull request.

use std::cmp::Reverse;

use super::{Entry, Report, Section};
use crate::finding::Finding;
use crate::markdown::{code_span, plain};
use crate::model::change::Step;
use crate::naming::counted;

/// GitHub drops a step's summary that has more than 1 MiB. This leaves room for the last lines.
const MAX_BYTES: usize = 1_000_000;

/// The report names at most this many of the released versions that have changed, and quotes at most
/// this much about each.
const MAX_CHANGED_RELEASES: usize = 50;
const MAX_FINDING_BYTES: usize = 2000;

/// What the report says before it lists the changes.
pub(crate) struct Preface<'a> {
    /// A sentence that says whether the gate passes, if there is a gate.
    pub(crate) verdict: Option<&'a str>,
    /// The findings about released versions that have changed.
    pub(crate) changed_releases: &'a [Finding],
}

impl Report<'_> {
    pub(crate) fn markdown(&self, preface: &Preface) -> String {
        let mut text = format!("**{}.**", self.summary());
        if let Some(verdict) = preface.verdict {
            text += &format!(" {verdict}.");
        }
        text += "\n";
        text += &changed_releases(preface.changed_releases);

        let all: String = self.sections.iter().map(Section::markdown).collect();
        if text.len() + all.len() <= MAX_BYTES {
            return text + &all;
        }
        let room = MAX_BYTES.saturating_sub(text.len());
        text + &self.markdown_that_fits(room)
    }

    /// Returns as many sections as fit into `room` bytes, with the gravest first, after a line that
    /// counts what is left out.
    fn markdown_that_fits(&self, room: usize) -> String {
        let mut sections = Vec::from_iter(&self.sections);
        sections.sort_by_cached_key(|section| Reverse(section.gravity()));

        let mut shown = String::new();
        let mut left_out = Vec::new();
        for section in sections {
            let text = section.markdown();
            if shown.len() + text.len() <= room {
                shown += &text;
            } else {
                left_out.push(section);
            }
        }

        let change_count = left_out.iter().map(|section| section.entries.len()).sum();
        format!(
            "\nThis report is too long to show in full, so the biggest changes come first. \
             It leaves out {}, in {} of {} sections. \
             `eventbook diff --format text` lists them all.\n{shown}",
            counted(change_count, "change"),
            left_out.len(),
            self.sections.len()
        )
    }
}

fn changed_releases(findings: &[Finding]) -> String {
    if findings.is_empty() {
        return String::new();
    }

    let mut text = "\n> [!CAUTION]\n> Released versions must not change.\n".to_owned();
    for finding in findings.iter().take(MAX_CHANGED_RELEASES) {
        let message = finding.message();
        text +=
            &format!("> - {}\n", plain(&message[..message.floor_char_boundary(MAX_FINDING_BYTES)]));
    }
    if findings.len() > MAX_CHANGED_RELEASES {
        let count = findings.len() - MAX_CHANGED_RELEASES;
        text += &format!("> - And {count} more, which the command prints as errors.\n");
    }
    text
}

impl Section<'_> {
    /// Returns a key by which a section is greater if its changes matter more.
    fn gravity(&self) -> (Step, bool) {
        (self.step(), self.entries.iter().any(|entry| entry.change.breaks_producers))
    }

    fn markdown(&self) -> String {
        let mut text = format!("\n### {} ({})\n", plain(&self.title), self.step().name());

        let entries = self.entries_of_substance();
        if !entries.is_empty() {
            text += "\n| Step | Where | Change | Breaks producers |\n|---|---|---|---|\n";
        }
        text.extend(entries.iter().copied().map(table_row));

        for line in self.affected_in_words() {
            text += &format!("\n{}.\n", plain(&line));
        }
        text += &self.examples_in_markdown(&entries);

        let reworded = self.reworded_places();
        if !reworded.is_empty() {
            text += &format!("\nReworded: {}.\n", plain(&reworded.join(", ")));
        }
        text
    }

    /// Returns the examples of `entries` as a folded list, or nothing if they have none.
    fn examples_in_markdown(&self, entries: &[&Entry]) -> String {
        let mut items = String::new();
        for Entry { change, .. } in entries {
            let what = plain(format!("{} {}", change.path, change.message).trim());
            if let Some(proof) = &change.proof {
                let side = plain(&self.side_in_words(proof.valid_in));
                let example = code_span(&proof.example.to_string());
                items += &format!("- {what}. Valid only {side}: {example}\n");
            } else if change.example_given_up {
                items += &format!("- {what}. No example: the search gave up.\n");
            }
        }

        if items.is_empty() {
            return String::new();
        }
        format!("\n<details><summary>Examples</summary>\n\n{items}\n</details>\n")
    }
}

fn table_row(entry: &Entry) -> String {
    let change = entry.change;
    let step = change.step.name();
    let path = code_span(&change.path).replace('|', "\\|");
    let mark = if change.breaks_producers { "yes" } else { "" };

    let mut message = plain(&change.message);
    if let Some(reason) = entry.accepted {
        message += &format!(". **Accepted:** {}", plain(reason));
    }
    format!("| {step} | {path} | {message} | {mark} |\n")
}
