//! What `Project::diff` returns to a caller of the library.
//!
//! These types own their data, so they outlive the two projects that were compared. Their fields
//! are private, so that later releases can add to them.
//!
//! The *gate* is the verdict on the changes, which makes `eventbook diff` exit with 0 or with 1.
//! The *base* is the earlier state of the project in git, if that is what it was compared with.

use super::gate::Gate;
use crate::diff::{Entry, Preface, Report};
use crate::finding::Finding;
use crate::model::change::{ChangeKind, Step};
use crate::output::pretty_json;

/// The changes that [`Project::diff`](crate::Project::diff) found, and the verdict of its gate.
#[derive(Clone, Debug)]
pub struct Diff {
    step: Step,
    changes: Vec<Change>,
    findings: Vec<Finding>,
    text: String,
    markdown: String,
    json: String,
    pub(super) broken_base_files: Vec<String>,
    /// Whether anything could have made the comparison fail.
    pub(crate) has_gate: bool,
    /// The ids under `[[diff.accept]]` that belong to no change since the base.
    pub(crate) unused_acceptances: Vec<String>,
    /// Whether the base has no definitions at all, so that every version counts as added.
    pub(crate) is_base_empty: bool,
    /// Whether a file that may be edited in place has had a major change since the base, which
    /// passes only because `fail_on` is empty.
    pub(crate) has_unguarded_major_change: bool,
}

impl Diff {
    pub(super) fn new(report: &Report, findings: Vec<Finding>, gate: Option<&Gate>) -> Diff {
        let mut diff = Diff {
            step: report.step(),
            changes: report.entries().map(|entry| Change::new(entry, gate)).collect(),
            findings,
            text: report.text(),
            markdown: String::new(),
            json: String::from_utf8(pretty_json(report)).expect("JSON is UTF-8"),
            broken_base_files: Vec::new(),
            has_gate: gate.is_some(),
            unused_acceptances: Vec::new(),
            is_base_empty: false,
            has_unguarded_major_change: false,
        };

        // The Markdown begins with the verdict, which follows from all of the above.
        let verdict = gate.map(|_| diff.verdict());
        let preface = Preface { verdict: verdict.as_deref(), changed_releases: &diff.findings };
        diff.markdown = report.markdown(&preface);
        diff
    }

    /// Returns whether the gate passes, which is when `eventbook diff` exits with 0.
    ///
    /// It passes unless a change [fails it](Change::fails_gate), or one of the
    /// [findings](Diff::findings) is an error.
    pub fn passes(&self) -> bool {
        !self.changes.iter().any(Change::fails_gate) && !self.findings.iter().any(Finding::is_error)
    }

    /// Returns the version step that all the changes need together.
    pub fn step(&self) -> Step {
        self.step
    }

    /// Returns the changes, in the order in which the JSON report lists them.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// Returns a finding for each released version that has been edited or removed. Only a
    /// comparison with a base has these.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// Returns the files that have errors in the base. What depends on one of them has not been
    /// compared with the base.
    pub fn broken_base_files(&self) -> &[String] {
        &self.broken_base_files
    }

    /// Returns the report of `--format text`, for a terminal.
    pub fn to_text(&self) -> String {
        self.text.clone()
    }

    /// Returns the report of `--format markdown`, for a pull request.
    pub fn to_markdown(&self) -> String {
        self.markdown.clone()
    }

    /// Returns the report of `--format json`. It also has an example value for each change where
    /// one was found, and the services that each breaking change reaches.
    pub fn to_json(&self) -> String {
        self.json.clone()
    }
}

/// One difference between two versions of a type or a service.
#[derive(Clone, Debug)]
pub struct Change {
    id: String,
    name: String,
    old_version: Option<String>,
    new_version: Option<String>,
    path: String,
    kind: String,
    step: Step,
    message: String,
    breaks_producers: bool,
    accepted: Option<String>,
    fails_gate: bool,
    pub(super) is_undecided: bool,
    /// Whether this change is to more than the prose of a released version.
    pub(super) alters_release: bool,
}

impl Change {
    fn new(entry: &Entry, gate: Option<&Gate>) -> Change {
        let change = entry.change;
        let is_caught = gate.is_some_and(|gate| gate.catches(change));

        Change {
            id: entry.id.clone(),
            name: entry.name.to_owned(),
            old_version: entry.from.map(str::to_owned),
            new_version: entry.to.map(str::to_owned),
            path: change.path.clone(),
            kind: name_in_json(change.kind),
            step: change.step,
            message: change.message.clone(),
            breaks_producers: change.breaks_producers,
            accepted: entry.accepted.map(str::to_owned),
            fails_gate: is_caught && entry.accepted.is_none(),
            is_undecided: change.is_undecided(),
            alters_release: entry.alters_release,
        }
    }

    /// Returns the id by which `[[diff.accept]]` in `site.toml` names this change. It is made from
    /// the type, the path, and the rule before and after.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Returns the name of the type or the service that changed.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns the version before the change, or None if the type or the service was added.
    pub fn old_version(&self) -> Option<&str> {
        self.old_version.as_deref()
    }

    /// Returns the version after the change, or None if the type or the service was removed.
    pub fn new_version(&self) -> Option<&str> {
        self.new_version.as_deref()
    }

    /// Returns where the change is: a field such as `data.weight`, a link type such as
    /// `links.CAUSE`, or a service's channel. This is empty for a change to the whole.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Returns the stable name of the kind of change, such as `field-removed`.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// Returns the version step that this change needs.
    pub fn step(&self) -> Step {
        self.step
    }

    /// Returns the change in words. A later release may reword this; [`Change::kind`] stays the
    /// same.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Returns whether the change may make an event invalid that was valid before. Producers are
    /// taken not to send fields that the old version does not declare.
    pub fn breaks_producers(&self) -> bool {
        self.breaks_producers
    }

    /// Returns the reason that `site.toml` gives, if it accepts this change.
    pub fn accepted(&self) -> Option<&str> {
        self.accepted.as_deref()
    }

    /// Returns whether this change is of a kind that makes the gate fail, and is not accepted.
    pub fn fails_gate(&self) -> bool {
        self.fails_gate
    }
}

/// Returns the name that the JSON report gives to `kind`.
fn name_in_json(kind: ChangeKind) -> String {
    serde_json::json!(kind).as_str().expect("a kind is serialized as its name").to_owned()
}
