//! Writes comparisons out as text, as Markdown and as JSON.

use serde::Serialize;

use super::comparison::Comparison;
use super::services::{AffectedServices, ServiceChange, ServiceComparison};
use crate::finding::Finding;
use crate::markdown::{code_span, plain};
use crate::model::change::{Change, ChangeKind, OldNew, Side, Step};
use crate::naming::printable;

/// The result of `eventbook diff`. Serialising it gives the JSON form.
#[derive(Serialize)]
pub(crate) struct Report<'a> {
    /// The biggest version step that any of the changes needs.
    step: Step,
    #[serde(rename = "changes")]
    entries: Vec<Entry<'a>>,
    /// The findings about released versions that have changed.
    #[serde(skip)]
    changed_releases: &'a [Finding],
    /// The same changes as in `entries`, grouped for the text and the Markdown.
    #[serde(skip)]
    sections: Vec<Section<'a>>,
}

/// One change, with the type or the service that it is in.
#[derive(Serialize)]
pub(crate) struct Entry<'a> {
    /// The name of the type, or of the service.
    #[serde(rename = "type")]
    pub(crate) name: &'a str,
    /// If this is a change to a service, this repeats `name`, so that a reader of the JSON can tell
    /// services from types.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) service: Option<&'a str>,
    pub(crate) from: Option<&'a str>,
    pub(crate) to: Option<&'a str>,
    #[serde(flatten)]
    pub(crate) change: &'a Change,
    #[serde(flatten)]
    affected: AffectedServices<'a>,
}

/// The changes to one type or to one service.
struct Section<'a> {
    title: String,
    versions: OldNew<Option<&'a str>>,
    changes: Vec<&'a Change>,
    affected: AffectedServices<'a>,
}

impl<'a> Report<'a> {
    pub(crate) fn new(
        comparisons: &'a [Comparison<'a>],
        services: &'a [ServiceComparison<'a>],
        changed_releases: &'a [Finding],
    ) -> Self {
        let mut report = Report {
            step: Step::None,
            entries: Vec::new(),
            changed_releases,
            sections: Vec::new(),
        };
        for comparison in comparisons {
            report.add_type(comparison);
        }
        for comparison in services {
            report.add_service(comparison);
        }
        report.step = Step::of(report.entries.iter().map(|entry| entry.change));
        report
    }

    fn add_type(&mut self, comparison: &'a Comparison<'a>) {
        let name = comparison.newest().of().label();
        let from = comparison.old.map(|old| old.version().as_str());
        let to = comparison.new.map(|new| new.version().as_str());
        let affected = comparison.affected_services();

        for change in &comparison.changes {
            let affected =
                if change.is_breaking() { affected.clone() } else { AffectedServices::default() };
            self.entries.push(Entry { name, service: None, from, to, change, affected });
        }

        self.sections.push(Section {
            title: type_title(comparison),
            versions: OldNew { old: from, new: to },
            changes: comparison.changes.iter().collect(),
            affected,
        });
    }

    fn add_service(&mut self, comparison: &'a ServiceComparison<'a>) {
        let mut section = Section {
            title: service_title(comparison),
            versions: comparison.versions,
            changes: Vec::new(),
            affected: AffectedServices::default(),
        };

        for ServiceChange { change, affected } in &comparison.changes {
            self.entries.push(Entry {
                name: comparison.name,
                service: Some(comparison.name),
                from: comparison.versions.old,
                to: comparison.versions.new,
                change,
                affected: affected.clone(),
            });
            section.changes.push(change);
            section.affected.receivers.extend(&affected.receivers);
            section.affected.senders.extend(&affected.senders);
        }
        self.sections.push(section);
    }

    /// Returns the step that all the changes need together.
    pub(crate) fn step(&self) -> Step {
        self.step
    }

    pub(crate) fn entries(&self) -> &[Entry<'a>] {
        &self.entries
    }

    /// Returns the report for a terminal.
    pub(crate) fn text(&self) -> String {
        let mut text: String = self.sections.iter().map(Section::text).collect();

        // The heading of a single section already gives the step.
        if self.sections.len() != 1 {
            text += &format!("{}\n", self.summary());
        }
        text
    }

    /// Returns the report for a comment on a pull request.
    pub(crate) fn markdown(&self) -> String {
        let mut text = format!("**{}.**\n", self.summary());

        if !self.changed_releases.is_empty() {
            text += "\n> [!CAUTION]\n> Released versions must not change.\n";
            for finding in self.changed_releases {
                text += &format!("> - {}\n", plain(finding.message()));
            }
        }

        text.extend(self.sections.iter().map(Section::markdown));
        text
    }

    fn summary(&self) -> String {
        match self.step {
            Step::None => "No change to schemas or links".to_owned(),
            step => format!("A {} change in all", step.name()),
        }
    }
}

fn type_title(comparison: &Comparison) -> String {
    let name = comparison.newest().of().label();
    let version = comparison.newest().version();

    match comparison.old {
        Some(old) if old.of().label() != name => {
            format!("{} {} → {name} {version}", old.of().label(), old.version())
        }
        Some(old) if old.version() != version => format!("{name} {} → {version}", old.version()),
        _ => format!("{name} {version}"),
    }
}

fn service_title(comparison: &ServiceComparison) -> String {
    let name = comparison.name;
    match comparison.versions.transpose() {
        Some(OldNew { old, new }) if old != new => format!("Service {name} {old} → {new}"),
        _ => format!("Service {name}"),
    }
}

impl<'a> Section<'a> {
    fn text(&self) -> String {
        let mut text = format!("{}: {}\n", printable(&self.title), self.step().name());

        let changes = self.changes_of_substance();
        let width = changes.iter().map(|change| change.path.chars().count()).max().unwrap_or(0);
        for change in changes {
            let step = change.step.name();
            let path = printable(&change.path);
            let message = printable(&change.message);
            let mark = if change.breaks_producers { " [breaks producers]" } else { "" };
            text += &format!("  {step:5}  {path:width$}  {message}{mark}\n");

            if let Some(proof) = &change.proof {
                let side = self.side_in_words(proof.valid_in);
                text += &format!("         valid only {side}: {}\n", proof.example);
            }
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

    fn markdown(&self) -> String {
        let mut text = format!("\n### {} ({})\n", plain(&self.title), self.step().name());

        let changes = self.changes_of_substance();
        if !changes.is_empty() {
            text += "\n| Step | Where | Change | Breaks producers |\n|---|---|---|---|\n";
        }
        for change in &changes {
            let step = change.step.name();
            let path = code_span(&change.path).replace('|', "\\|");
            let mark = if change.breaks_producers { "yes" } else { "" };
            text += &format!("| {step} | {path} | {} | {mark} |\n", plain(&change.message));
        }

        for line in self.affected_in_words() {
            text += &format!("\n{}.\n", plain(&line));
        }
        text += &self.examples_in_markdown(&changes);

        let reworded = self.reworded_places();
        if !reworded.is_empty() {
            text += &format!("\nReworded: {}.\n", plain(&reworded.join(", ")));
        }
        text
    }

    /// Returns the examples of `changes` as a folded list, or nothing if they have none.
    fn examples_in_markdown(&self, changes: &[&Change]) -> String {
        let mut items = String::new();
        for change in changes {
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

    fn step(&self) -> Step {
        Step::of(self.changes.iter().copied())
    }

    /// Returns the changes that are to more than prose.
    fn changes_of_substance(&self) -> Vec<&'a Change> {
        let changes = self.changes.iter().copied();
        changes.filter(|change| change.kind != ChangeKind::Documentation).collect()
    }

    /// Returns the places whose prose has changed.
    fn reworded_places(&self) -> Vec<&'a str> {
        let mut places = Vec::new();
        for change in &self.changes {
            if change.kind == ChangeKind::Documentation {
                places.push(if change.path.is_empty() { "the description" } else { &change.path });
            }
        }
        places.dedup();
        places
    }

    /// Names one side in the words that follow "valid only", such as "in 1.0.0" or "before".
    fn side_in_words(&self, side: Side) -> String {
        match (self.versions.transpose(), side) {
            (Some(versions), _) if versions.differs() => format!("in {}", versions[side]),
            (_, Side::Old) => "before".to_owned(),
            (_, Side::New) => "after".to_owned(),
        }
    }

    /// Returns a line for the affected receivers and one for the affected senders, where there are
    /// any.
    fn affected_in_words(&self) -> Vec<String> {
        let AffectedServices { receivers, senders } = &self.affected;

        let mut lines = Vec::new();
        for (role, names) in [("receivers", receivers), ("senders", senders)] {
            if !names.is_empty() {
                let names = Vec::from_iter(names.iter().copied());
                lines.push(format!("Reaches these {role}: {}", names.join(", ")));
            }
        }
        lines
    }
}
