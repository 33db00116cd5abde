//! Gathers comparisons into a report, which is a list of changes in sections.
//!
//! Serialising a [`Report`] gives its JSON form. `text.rs` and `markdown.rs` write the other two.

mod markdown;
mod text;

use std::collections::HashMap;

use serde::{Serialize, Serializer};

use super::comparison::Comparison;
use super::services::{AffectedServices, ServiceChange, ServiceComparison};
use crate::config::AcceptedChange;
use crate::model::change::{Change, ChangeKind, OldNew, Side, Step};

pub(crate) use markdown::Preface;

/// The result of `eventbook diff`.
#[derive(Serialize)]
pub(crate) struct Report<'a> {
    /// The biggest version step that any of the changes needs.
    step: Step,
    #[serde(rename = "changes", serialize_with = "entries_of_all")]
    sections: Vec<Section<'a>>,
}

/// The changes to one type or to one service.
struct Section<'a> {
    title: String,
    versions: OldNew<Option<&'a str>>,
    entries: Vec<Entry<'a>>,
    affected: AffectedServices<'a>,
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
    pub(crate) id: String,
    /// The reason that the team gives for accepting this change, if it has accepted it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) accepted: Option<&'a str>,
    /// Whether this change is to more than the prose of a released version.
    #[serde(skip)]
    pub(crate) alters_release: bool,
}

fn entries_of_all<S: Serializer>(sections: &[Section], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(sections.iter().flat_map(|section| &section.entries))
}

impl<'a> Report<'a> {
    pub(crate) fn new(
        types: &'a [Comparison<'a>],
        services: &'a [ServiceComparison<'a>],
        accepted: &'a [AcceptedChange],
    ) -> Self {
        let mut sections: Vec<_> = types.iter().map(Section::of_type).collect();
        sections.extend(services.iter().map(Section::of_service));

        let reasons: HashMap<_, _> =
            accepted.iter().map(|change| (change.id.as_str(), change.reason.as_str())).collect();
        for entry in sections.iter_mut().flat_map(|section| &mut section.entries) {
            entry.accepted = reasons.get(entry.id.as_str()).copied();
        }

        let step = sections.iter().map(Section::step).max().unwrap_or(Step::None);
        Report { step, sections }
    }

    /// Returns the step that all the changes need together. Accepted changes count too.
    pub(crate) fn step(&self) -> Step {
        self.step
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = &Entry<'a>> {
        self.sections.iter().flat_map(|section| &section.entries)
    }

    fn summary(&self) -> String {
        match self.step {
            Step::None => "No change to schemas or links".to_owned(),
            step => format!("A {} change in all", step.name()),
        }
    }
}

impl<'a> Section<'a> {
    fn of_type(comparison: &'a Comparison<'a>) -> Self {
        let name = comparison.newest().of().label();
        let from = comparison.old.map(|old| old.version().as_str());
        let to = comparison.new.map(|new| new.version().as_str());
        let affected = comparison.affected_services();

        let mut entries = Vec::new();
        for change in &comparison.changes {
            let is_breaking = change.is_breaking();
            entries.push(Entry {
                name,
                service: None,
                from,
                to,
                change,
                affected: if is_breaking { affected.clone() } else { AffectedServices::default() },
                id: comparison.id_of(change),
                accepted: None,
                alters_release: comparison.alters_release(change),
            });
        }

        let versions = OldNew { old: from, new: to };
        Section { title: type_title(comparison), versions, entries, affected }
    }

    fn of_service(comparison: &'a ServiceComparison<'a>) -> Self {
        let mut section = Section {
            title: service_title(comparison),
            versions: comparison.versions,
            entries: Vec::new(),
            affected: AffectedServices::default(),
        };

        // A type may have the same name as a service.
        let owner = format!("service:{}", comparison.name);
        for ServiceChange { change, affected } in &comparison.changes {
            section.entries.push(Entry {
                name: comparison.name,
                service: Some(comparison.name),
                from: comparison.versions.old,
                to: comparison.versions.new,
                change,
                affected: affected.clone(),
                id: change.id(&owner),
                accepted: None,
                alters_release: false,
            });
            section.affected.receivers.extend(&affected.receivers);
            section.affected.senders.extend(&affected.senders);
        }
        section
    }

    fn step(&self) -> Step {
        Step::of(self.entries.iter().map(|entry| entry.change))
    }

    /// Returns the changes that are to more than prose.
    fn entries_of_substance(&self) -> Vec<&Entry<'a>> {
        let entries = self.entries.iter();
        entries.filter(|entry| entry.change.kind != ChangeKind::Documentation).collect()
    }

    /// Returns the places whose prose has changed.
    fn reworded_places(&self) -> Vec<&'a str> {
        let mut places = Vec::new();
        for Entry { change, .. } in &self.entries {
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
