//! Comparisons as text, Markdown and JSON.

use serde::Serialize;

use super::change::{Proof, Side};
use super::{Change, Comparison, Kind, Step};
use crate::finding::Finding;
use crate::markdown::{code_span, plain};
use crate::naming::printable;

#[derive(Serialize)]
pub(crate) struct Report<'a> {
    step: Step,
    changes: Vec<Entry<'a>>,
    #[serde(skip)]
    offences: &'a [Finding],
    #[serde(skip)]
    comparisons: &'a [Comparison<'a>],
}

#[derive(Serialize)]
struct Entry<'a> {
    #[serde(rename = "type")]
    name: &'a str,
    from: Option<&'a str>,
    to: Option<&'a str>,
    #[serde(flatten)]
    change: &'a Change,
}

impl<'a> Report<'a> {
    /// `offences` are the released versions that have changed.
    pub(crate) fn new(comparisons: &'a [Comparison<'a>], offences: &'a [Finding]) -> Self {
        let entries = comparisons.iter().flat_map(|comparison| {
            let [from, to] =
                [comparison.old, comparison.new].map(|side| side.map(|d| d.version().as_str()));
            let name = comparison.subject().of().label();
            comparison.changes.iter().map(move |change| Entry { name, from, to, change })
        });
        let changes: Vec<_> = entries.collect();
        Report {
            step: Step::of(changes.iter().map(|entry| entry.change)),
            changes,
            offences,
            comparisons,
        }
    }

    fn verdict(&self) -> String {
        match self.step {
            Step::None => "No change to schemas or links".to_owned(),
            step => format!("A {} change in all", step.name()),
        }
    }

    pub(crate) fn text(&self) -> String {
        let mut text = String::new();
        for comparison in self.comparisons {
            text += &format!(
                "{}: {}\n",
                printable(&title(comparison)),
                Step::of(&comparison.changes).name()
            );
            let (changes, reworded) = split(comparison);
            let width = changes.iter().map(|change| change.path.chars().count()).max().unwrap_or(0);
            for Change { path, step, message, breaks_producers, proof, .. } in changes {
                let mark = if *breaks_producers { " [breaks producers]" } else { "" };
                let (path, message) = (printable(path), printable(message));
                text += &format!("  {:5}  {path:width$}  {message}{mark}\n", step.name());
                if let Some(Proof { example, valid_in }) = proof {
                    text += &format!(
                        "         valid only {}: {example}\n",
                        whence(comparison, *valid_in)
                    );
                }
            }
            if !reworded.is_empty() {
                text += &format!("  none   reworded: {}\n", printable(&reworded.join(", ")));
            }
        }
        if self.comparisons.len() == 1 { text } else { format!("{text}{}\n", self.verdict()) }
    }

    pub(crate) fn markdown(&self) -> String {
        let mut text = format!("**{}.**\n", self.verdict());
        if !self.offences.is_empty() {
            text += "\n> [!CAUTION]\n> Released versions must not change.\n";
            self.offences
                .iter()
                .for_each(|offence| text += &format!("> - {}\n", plain(offence.message())));
        }
        for comparison in self.comparisons {
            text += &format!(
                "\n### {} ({})\n",
                plain(&title(comparison)),
                Step::of(&comparison.changes).name()
            );
            let (changes, reworded) = split(comparison);
            if !changes.is_empty() {
                text += "\n| Step | Where | Change | Breaks producers |\n|---|---|---|---|\n";
            }
            for Change { path, step, message, breaks_producers, .. } in &changes {
                let mark = if *breaks_producers { "yes" } else { "" };
                let path = code_span(path).replace('|', "\\|");
                text += &format!("| {} | {path} | {} | {mark} |\n", step.name(), plain(message));
            }
            text += &examples(comparison, &changes);
            if !reworded.is_empty() {
                text += &format!("\nReworded: {}.\n", plain(&reworded.join(", ")));
            }
        }
        text
    }
}

/// Which side accepts an example, in words that follow "valid only".
fn whence(comparison: &Comparison, side: Side) -> String {
    match side.first([comparison.old, comparison.new]) {
        [Some(own), Some(other)] if own.version() != other.version() => {
            format!("in {}", own.version())
        }
        _ => side.first(["before", "after"])[0].to_owned(),
    }
}

/// The proofs, folded.
fn examples(comparison: &Comparison, changes: &[&Change]) -> String {
    let item = |change: &&Change| {
        let Proof { example, valid_in } = change.proof.as_ref()?;
        let what = plain(format!("{} {}", change.path, change.message).trim());
        let side = plain(&whence(comparison, *valid_in));
        Some(format!("- {what}. Valid only {side}: {}\n", code_span(&example.to_string())))
    };
    match changes.iter().filter_map(item).collect::<String>() {
        items if items.is_empty() => items,
        items => format!("\n<details><summary>Examples</summary>\n\n{items}\n</details>\n"),
    }
}

fn title(comparison: &Comparison) -> String {
    let subject = comparison.subject();
    let (name, version) = (subject.of().label(), subject.version());
    match comparison.old.filter(|_| comparison.new.is_some()) {
        Some(old) if old.of().label() != name => {
            format!("{} {} → {name} {version}", old.of().label(), old.version())
        }
        Some(old) if old.version() != version => format!("{name} {} → {version}", old.version()),
        _ => format!("{name} {version}"),
    }
}

/// The changes of substance, and the places where only words changed.
fn split<'a>(comparison: &'a Comparison) -> (Vec<&'a Change>, Vec<&'a str>) {
    let (words, changes): (Vec<_>, Vec<_>) =
        comparison.changes.iter().partition(|change| change.kind == Kind::Documentation);
    let place =
        |change: &'a Change| if change.path.is_empty() { "the description" } else { &change.path };
    let mut places: Vec<_> = words.into_iter().map(place).collect();
    places.dedup();
    (changes, places)
}
