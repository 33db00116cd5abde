//! Writes the report of `eventbook diff` for a terminal.

use super::{Entry, Report, Section};
use crate::naming::printable;

impl Report<'_> {
    pub(crate) fn text(&self) -> String {
        let mut text: String = self.sections.iter().map(Section::text).collect();

        // The heading of a single section already gives the step.
        if self.sections.len() != 1 {
            text += &format!("{}\n", self.summary());
        }
        text
    }
}

impl Section<'_> {
    fn text(&self) -> String {
        let mut text = format!("{}: {}\n", printable(&self.title), self.step().name());

        let entries = self.entries_of_substance();
        let widths = entries.iter().map(|entry| entry.change.path.chars().count());
        let path_width = widths.max().unwrap_or(0);
        for entry in entries {
            text += &self.entry_as_text(entry, path_width);
        }

        let reworded = self.reworded_places();
        if !reworded.is_empty() {
            text += &format!("  none   reworded: {}\n", printable(&reworded.join(", ")));
        }
        for line in self.affected_in_words() {
            text += &format!("  {}\n", printable(&line));
        }
        text
    }

    fn entry_as_text(&self, entry: &Entry, path_width: usize) -> String {
        let change = entry.change;
        let step = change.step.name();
        let path = printable(&change.path);
        let message = printable(&change.message);
        let mark = if change.breaks_producers { " [breaks producers]" } else { "" };
        let mut text = format!("  {step:5}  {path:path_width$}  {message}{mark}\n");

        if let Some(proof) = &change.proof {
            let side = self.side_in_words(proof.valid_in);
            text += &format!("         valid only {side}: {}\n", proof.example);
        } else if change.example_given_up {
            text += "         no example: the search gave up\n";
        }
        if let Some(reason) = entry.accepted {
            text += &format!("         accepted: {}\n", printable(reason));
        }
        text
    }
}
