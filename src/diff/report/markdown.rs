//! Writes the report of `eventbook diff` as Markdown, for a pull request.

use super::{Entry, Report, Section};
use crate::finding::Finding;
use crate::markdown::{code_span, plain};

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

        if !preface.changed_releases.is_empty() {
            text += "\n> [!CAUTION]\n> Released versions must not change.\n";
            for finding in preface.changed_releases {
                text += &format!("> - {}\n", plain(finding.message()));
            }
        }

        text.extend(self.sections.iter().map(Section::markdown));
        text
    }
}

impl Section<'_> {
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
            let Some(proof) = &change.proof else { continue };
            let what = plain(format!("{} {}", change.path, change.message).trim());
            let side = plain(&self.side_in_words(proof.valid_in));
            let example = code_span(&proof.example.to_string());
            items += &format!("- {what}. Valid only {side}: {example}\n");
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
