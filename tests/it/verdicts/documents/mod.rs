//! Random edits to AsyncAPI and OpenAPI documents. `diff` must list something for each value that
//! is changed or removed, and nothing for a respelling.

mod edits;
mod places;
mod respellings;

use serde_json::Value;

use super::random::Dice;
use crate::support::{Project, Run};

/// A document, and the way to compare another with it.
pub(crate) struct Subject {
    pub(crate) project: Project,
    pub(crate) document: Value,
    /// The edited document is written to this file.
    pub(crate) path: String,
    /// The original is on the branch `main`, or else is the version 1.0.0 of the service `Shop`.
    pub(crate) is_in_git: bool,
    /// Another file refers to the document, and so relies on the names in it.
    pub(crate) is_referred_to: bool,
}

impl Subject {
    fn diff(&self, edited: &Value) -> Run {
        self.project.write(&self.path, format!("{edited:#}"));
        let sides = if self.is_in_git { "--base main" } else { "Shop@1.0.0 latest" };
        self.project.run(&format!("diff {sides} --format json"))
    }
}

/// What has been tried, and what has gone wrong.
#[derive(Default)]
pub(crate) struct Tally {
    listed: usize,
    /// These edits made the document invalid, and `diff` said so.
    refused: usize,
    respelt: usize,
    faults: Vec<String>,
}

impl Tally {
    /// Tries `count` edits of `subject`, and a quarter as many respellings. `EVENTBOOK_FUZZ` is
    /// another count, which is tried with a new seed.
    pub(crate) fn try_edits(&mut self, subject: &Subject, count: usize) {
        let (mut dice, count) = match std::env::var("EVENTBOOK_FUZZ") {
            Ok(count) => (Dice(std::process::id().into()), count.parse().unwrap()),
            Err(_) => (Dice(1), count),
        };
        let mut places = places::used_in(&subject.document);
        if !subject.is_in_git {
            // These two make the document a later version of the original.
            places.retain(|place| !place.ends_with_any(&["info/title", "info/version"]));
        }

        let mut edits = edits::all(&subject.document, &places);
        for _ in 0..count.min(edits.len()) {
            let edit = edits.swap_remove(dice.below(edits.len()));
            let run = subject.diff(&edit.applied_to(&subject.document));
            match changes(&run) {
                None => self.refused += 1,
                Some(0) => self.faults.push(format!("{}: unseen: {edit:?}", subject.path)),
                Some(_) => self.listed += 1,
            }
        }

        for _ in 0..count.div_ceil(4) {
            let (document, steps) =
                respellings::random(&subject.document, subject.is_referred_to, &mut dice);
            let run = subject.diff(&document);
            self.respelt += 1;
            if changes(&run) != Some(0) {
                self.faults
                    .push(format!("{}: {steps:?}: {}{}", subject.path, run.stdout, run.stderr));
            }
        }
    }

    #[track_caller]
    pub(crate) fn assert_no_faults(&self, min_listed: usize) {
        let Tally { listed, refused, respelt, faults } = self;
        println!("{listed} edits listed, {refused} refused, {respelt} respellings");
        assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
        assert!(*listed >= min_listed, "only {listed} edits were listed");
    }
}

/// Returns how many changes a run lists, or `None` if it has stopped at an error in its input.
fn changes(run: &Run) -> Option<usize> {
    assert!(matches!(run.status, Some(0..=2)), "{run:?}");
    let report: Value = serde_json::from_str(&run.stdout).ok()?;
    Some(report["changes"].as_array()?.len())
}

#[test]
fn each_edit_to_a_document_is_listed_and_no_respelling_is() {
    let mut tally = Tally::default();
    for name in ["v2", "v3", "webhooks"] {
        // The edited document is a second version of the service, so git is not needed.
        let project = Project::case(&format!("contracts/{name}"));
        let mut document: Value = serde_yaml::from_str(&project.read("api.yaml")).unwrap();
        document["info"]["version"] = "2.0.0".into();

        let path = "api.json".to_owned();
        tally.try_edits(
            &Subject { project, document, path, is_in_git: false, is_referred_to: false },
            16,
        );
    }
    tally.assert_no_faults(40);
}
