//! Problems as pages show them: without the excluded ones, and rolled up from type to module to
//! application.

use std::collections::BTreeMap;

use super::{Catalog, Module, Problem, ProblemKind, TypeId};
use crate::naming::counted;

/// What a problem or a note is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Topic {
    Application,
    /// By its place among the groups.
    Group(usize),
    Type(TypeId),
}

impl Catalog {
    /// The module that `topic` is, if it is one that describes itself.
    pub(crate) fn module(&self, topic: Topic) -> Option<&Module> {
        match topic {
            Topic::Application => self.application.as_ref(),
            Topic::Group(index) => self.groups[index].module.map(|module| &self.modules[module]),
            Topic::Type(_) => None,
        }
    }

    pub(crate) fn notes(&self, topic: Topic) -> Option<&super::Notes> {
        match topic {
            Topic::Type(id) => Some(&self.get(id).data().notes),
            _ => self.module(topic).map(|module| &module.notes),
        }
    }

    pub(crate) fn topics(&self) -> impl Iterator<Item = Topic> {
        let types = (0..self.types.len()).map(|index| Topic::Type(TypeId(index)));
        types.chain((0..self.groups.len()).map(Topic::Group)).chain([Topic::Application])
    }

    pub(crate) fn is_excluded(&self, topic: Topic, problem: &Problem) -> bool {
        let id = match topic {
            Topic::Type(id) => {
                let own_id = self.get(id).latest().schema().source().value.get("$id");
                own_id.and_then(|id| id.as_str()).unwrap_or(self.get(id).name()).to_owned()
            }
            _ => self.module(topic).map(Module::id).unwrap_or_default(),
        };
        self.exclusions.iter().any(|exclusion| exclusion.covers(&id, problem))
    }

    /// The problems that authors wrote down, together with those that were `found`.
    pub(crate) fn problems(&self, found: &[(Topic, Problem)]) -> BTreeMap<Topic, Vec<Problem>> {
        let mut all = BTreeMap::<Topic, Vec<Problem>>::new();
        let mut summaries = BTreeMap::<Topic, Vec<Problem>>::new();
        for topic in self.topics() {
            let written = self.notes(topic).into_iter().flat_map(|notes| &notes.problems);
            let found =
                found.iter().filter(|(about, _)| *about == topic).map(|(_, problem)| problem);
            let mut own: Vec<_> =
                written.chain(found).filter(|p| !self.is_excluded(topic, p)).cloned().collect();
            let from_below = summaries.remove(&topic).unwrap_or_default().into_iter();
            own.extend(from_below.filter(|problem| {
                topic == Topic::Application || !self.is_excluded(topic, problem)
            }));
            if own.is_empty() {
                continue;
            }
            let above = match topic {
                Topic::Type(id) => {
                    Some((Topic::Group(self.get(id).group_index()), "Schema", self.get(id).title()))
                }
                Topic::Group(index) => {
                    Some((Topic::Application, "Module", &*self.groups[index].name))
                }
                Topic::Application => None,
            };
            if let Some((above, what, title)) = above {
                let text =
                    format!("{what} '{title}' has {}", counted(own.len(), "validation error"));
                summaries.entry(above).or_default().push(Problem::new(ProblemKind::Wrong, text));
            }
            all.insert(topic, own);
        }
        all
    }
}
