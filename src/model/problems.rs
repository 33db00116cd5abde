//! This file has the problems that pages show. A *problem* is a way in which an implementation
//! differs from the project's domain model. A *topic* is what has the problem: a type, a module or
//! the application.
//!
//! Authors write some problems down, and a comparison with the implementation finds others. Those
//! that the project excludes are dropped. The rest are rolled up: a module gets a problem for each
//! of its types that has any, and the application gets one for each such module.

use std::collections::BTreeMap;

use fancy_regex::Regex;
use serde::Serialize;

use super::{Catalog, Module, Topic};
use crate::naming::counted;

/// This is one way in which an implementation differs from the model.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Problem {
    pub(crate) kind: ProblemKind,
    pub(crate) text: String,
    /// This is a URL that says more about the problem.
    pub(crate) link: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
pub(crate) enum ProblemKind {
    NotInDomainModel,
    MissingInImplementation,
    Wrong,
    Other,
}

impl Problem {
    pub(crate) fn new(kind: ProblemKind, text: String) -> Problem {
        Problem { kind, text, link: None }
    }
}

/// An exclusion describes problems that the project knows of, and does not want reported.
#[derive(Debug)]
pub(crate) struct Exclusion {
    pub(crate) kind: ProblemKind,
    /// This must match the text of the problem.
    pub(crate) text: Regex,
    /// This must match the id of the type or the module that has the problem.
    pub(crate) id: Regex,
}

impl Exclusion {
    /// Returns whether this excludes `problem`, which the type or module with this `id` has.
    pub(crate) fn covers(&self, id: &str, problem: &Problem) -> bool {
        // A regular expression that exceeds its backtracking limit excludes nothing.
        self.kind == problem.kind
            && self.id.is_match(id).unwrap_or(false)
            && self.text.is_match(&problem.text).unwrap_or(false)
    }
}

impl Catalog {
    /// Returns the problems to show for each topic that has any.
    ///
    /// They are those that authors wrote down, then those that were `found`, then those rolled up.
    pub(crate) fn problems(&self, found: &[(Topic, Problem)]) -> BTreeMap<Topic, Vec<Problem>> {
        let mut by_topic = BTreeMap::new();
        let mut rolled_up = BTreeMap::<Topic, Vec<Problem>>::new();

        // Types come before groups, and groups before the application, so one pass is enough.
        for topic in self.topics() {
            let mut problems = self.direct_problems(topic, found);
            for summary in rolled_up.remove(&topic).unwrap_or_default() {
                if topic == Topic::Application || !self.is_excluded(topic, &summary) {
                    problems.push(summary);
                }
            }
            if problems.is_empty() {
                continue;
            }

            if let Some((parent, summary)) = self.summary_for_parent(topic, problems.len()) {
                rolled_up.entry(parent).or_default().push(summary);
            }
            by_topic.insert(topic, problems);
        }
        by_topic
    }

    /// Returns the problems of `topic` itself that are not excluded.
    fn direct_problems(&self, topic: Topic, found: &[(Topic, Problem)]) -> Vec<Problem> {
        let written = self.notes(topic).into_iter().flat_map(|notes| &notes.problems);
        let found = found.iter().filter(|(about, _)| *about == topic).map(|(_, problem)| problem);
        written.chain(found).filter(|problem| !self.is_excluded(topic, problem)).cloned().collect()
    }

    /// Returns the topic that contains `topic`, and a problem for it that says that `topic` has
    /// `count` problems.
    fn summary_for_parent(&self, topic: Topic, count: usize) -> Option<(Topic, Problem)> {
        let (parent, subject) = match topic {
            Topic::Type(id) => {
                let ty = self.get(id);
                (Topic::Group(ty.group_index()), format!("Schema '{}'", ty.title()))
            }
            Topic::Group(index) => {
                (Topic::Application, format!("Module '{}'", self.groups[index].name))
            }
            Topic::Application => return None,
        };

        let text = format!("{subject} has {}", counted(count, "validation error"));
        Some((parent, Problem::new(ProblemKind::Wrong, text)))
    }

    /// Returns whether the project has asked that this problem of `topic` not be reported.
    pub(crate) fn is_excluded(&self, topic: Topic, problem: &Problem) -> bool {
        let id = self.id_for_exclusions(topic);
        self.exclusions.iter().any(|exclusion| exclusion.covers(&id, problem))
    }

    /// Returns the id by which exclusions refer to `topic`. A type goes by its file's `$id` if it
    /// has one.
    fn id_for_exclusions(&self, topic: Topic) -> String {
        let Topic::Type(id) = topic else {
            return self.module(topic).map(Module::id).unwrap_or_default();
        };

        let ty = self.get(id);
        let file = &ty.latest().schema().source().value;
        file["$id"].as_str().unwrap_or(ty.name()).to_owned()
    }
}
