//! Comparisons as text, Markdown and JSON.

use serde::Serialize;

use super::change::{Proof, Side};
use super::services::{Reach, ServiceComparison};
use super::{Change, ChangeKind, Comparison, Step};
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
    sections: Vec<Section<'a>>,
}

#[derive(Serialize)]
pub(crate) struct Entry<'a> {
    /// The type, or the service.
    #[serde(rename = "type")]
    pub(crate) name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) service: Option<&'a str>,
    pub(crate) from: Option<&'a str>,
    pub(crate) to: Option<&'a str>,
    #[serde(flatten)]
    pub(crate) change: &'a Change,
    #[serde(flatten)]
    reach: Reach<'a>,
}

/// The changes to one type or one service.
struct Section<'a> {
    title: String,
    versions: [Option<&'a str>; 2],
    changes: Vec<&'a Change>,
    reach: Reach<'a>,
}

impl<'a> Report<'a> {
    /// `offences` are the released versions that have changed.
    pub(crate) fn new(
        comparisons: &'a [Comparison<'a>],
        services: &'a [ServiceComparison<'a>],
        offences: &'a [Finding],
    ) -> Self {
        let (mut entries, mut sections) = (Vec::new(), Vec::new());
        for comparison in comparisons {
            let versions @ [from, to] =
                [comparison.old, comparison.new].map(|side| side.map(|d| d.version().as_str()));
            let (name, reach) = (comparison.newest().of().label(), comparison.reach());
            entries.extend(comparison.changes.iter().map(|change| {
                let reach = if change.is_breaking() { reach.clone() } else { Reach::default() };
                Entry { name, service: None, from, to, change, reach }
            }));
            sections.push(Section {
                title: title(comparison),
                versions,
                changes: comparison.changes.iter().collect(),
                reach,
            });
        }
        for ServiceComparison { name, versions: versions @ [from, to], changes } in services {
            let mut all = Reach::default();
            for super::services::ServiceChange { change, reach } in changes {
                entries.push(Entry {
                    name,
                    service: Some(name),
                    from: *from,
                    to: *to,
                    change,
                    reach: reach.clone(),
                });
                all.receivers.extend(&reach.receivers);
                all.senders.extend(&reach.senders);
            }
            let title = match versions {
                [Some(old), Some(new)] if old != new => format!("Service {name} {old} → {new}"),
                _ => format!("Service {name}"),
            };
            sections.push(Section {
                title,
                versions: *versions,
                changes: changes.iter().map(|found| &found.change).collect(),
                reach: all,
            });
        }
        Report {
            step: Step::of(entries.iter().map(|entry| entry.change)),
            changes: entries,
            offences,
            sections,
        }
    }

    pub(crate) fn step(&self) -> Step {
        self.step
    }

    pub(crate) fn entries(&self) -> &[Entry<'a>] {
        &self.changes
    }

    fn verdict(&self) -> String {
        match self.step() {
            Step::None => "No change to schemas or links".to_owned(),
            step => format!("A {} change in all", step.name()),
        }
    }

    pub(crate) fn text(&self) -> String {
        let mut text = String::new();
        for section in &self.sections {
            text += &format!(
                "{}: {}\n",
                printable(&section.title),
                Step::of(section.changes.iter().copied()).name()
            );
            let (changes, reworded) = split(section);
            let width = changes.iter().map(|change| change.path.chars().count()).max().unwrap_or(0);
            for Change { path, step, message, breaks_producers, proof, .. } in changes {
                let mark = if *breaks_producers { " [breaks producers]" } else { "" };
                let (path, message) = (printable(path), printable(message));
                text += &format!("  {:5}  {path:width$}  {message}{mark}\n", step.name());
                if let Some(Proof { example, valid_in }) = proof.as_deref() {
                    text +=
                        &format!("         valid only {}: {example}\n", whence(section, *valid_in));
                }
            }
            if !reworded.is_empty() {
                text += &format!("  none   reworded: {}\n", printable(&reworded.join(", ")));
            }
            text.extend(reached(&section.reach).map(|line| format!("  {}\n", printable(&line))));
        }
        if self.sections.len() == 1 { text } else { format!("{text}{}\n", self.verdict()) }
    }

    pub(crate) fn markdown(&self) -> String {
        let mut text = format!("**{}.**\n", self.verdict());
        if !self.offences.is_empty() {
            text += "\n> [!CAUTION]\n> Released versions must not change.\n";
            self.offences
                .iter()
                .for_each(|offence| text += &format!("> - {}\n", plain(offence.message())));
        }
        for section in &self.sections {
            text += &format!(
                "\n### {} ({})\n",
                plain(&section.title),
                Step::of(section.changes.iter().copied()).name()
            );
            let (changes, reworded) = split(section);
            if !changes.is_empty() {
                text += "\n| Step | Where | Change | Breaks producers |\n|---|---|---|---|\n";
            }
            for Change { path, step, message, breaks_producers, .. } in &changes {
                let mark = if *breaks_producers { "yes" } else { "" };
                let path = code_span(path).replace('|', "\\|");
                text += &format!("| {} | {path} | {} | {mark} |\n", step.name(), plain(message));
            }
            text.extend(reached(&section.reach).map(|line| format!("\n{}.\n", plain(&line))));
            text += &examples(section, &changes);
            if !reworded.is_empty() {
                text += &format!("\nReworded: {}.\n", plain(&reworded.join(", ")));
            }
        }
        text
    }
}

fn reached(reach: &Reach) -> impl Iterator<Item = String> {
    let sides = [("receivers", &reach.receivers), ("senders", &reach.senders)].into_iter();
    let lines = sides.filter(|(_, names)| !names.is_empty()).map(|(side, names)| {
        format!("Reaches these {side}: {}", Vec::from_iter(names.iter().copied()).join(", "))
    });
    Vec::from_iter(lines).into_iter()
}

/// Which side accepts an example, in words that follow "valid only".
fn whence(section: &Section, side: Side) -> String {
    match side.first(section.versions) {
        [Some(own), Some(other)] if own != other => format!("in {own}"),
        _ => side.first(["before", "after"])[0].to_owned(),
    }
}

/// The proofs, folded.
fn examples(section: &Section, changes: &[&Change]) -> String {
    let item = |change: &&Change| {
        let Proof { example, valid_in } = change.proof.as_deref()?;
        let what = plain(format!("{} {}", change.path, change.message).trim());
        let side = plain(&whence(section, *valid_in));
        Some(format!("- {what}. Valid only {side}: {}\n", code_span(&example.to_string())))
    };
    match changes.iter().filter_map(item).collect::<String>() {
        items if items.is_empty() => items,
        items => format!("\n<details><summary>Examples</summary>\n\n{items}\n</details>\n"),
    }
}

fn title(comparison: &Comparison) -> String {
    let subject = comparison.newest();
    let (name, version) = (subject.of().label(), subject.version());
    match comparison.old.zip(comparison.new) {
        Some((old, _)) if old.of().label() != name => {
            format!("{} {} → {name} {version}", old.of().label(), old.version())
        }
        Some((old, _)) if old.version() != version => {
            format!("{name} {} → {version}", old.version())
        }
        _ => format!("{name} {version}"),
    }
}

/// The changes of substance, and the places where only words changed.
fn split<'a>(section: &Section<'a>) -> (Vec<&'a Change>, Vec<&'a str>) {
    let (words, changes): (Vec<_>, Vec<_>) = section
        .changes
        .iter()
        .copied()
        .partition(|change| change.kind == ChangeKind::Documentation);
    let place =
        |change: &'a Change| if change.path.is_empty() { "the description" } else { &change.path };
    let mut places: Vec<_> = words.into_iter().map(place).collect();
    places.dedup();
    (changes, places)
}
