//! This file has the modules of a domain model, and the notes that authors attach to things.
//!
//! A *domain model* describes an application as modules of types. The application and each module
//! have a file that describes them, and they and each type may have notes: tags, to-dos, links and
//! problems.

use std::sync::Arc;

use serde::Serialize;

use super::{Catalog, Problem, TypeId};
use crate::source::Document;

/// This is one module of an application, or the application as a whole.
#[derive(Debug)]
pub(crate) struct Module {
    /// These are its folders below the application, with `/` between. The application's path is
    /// empty.
    pub(crate) path: String,
    pub(crate) title: String,
    pub(crate) notes: Notes,
    /// This is the module's own file. It has the `description`, and may have an `openApi` block.
    pub(crate) document: Arc<Document>,
}

impl Module {
    /// Returns the id by which the list of excluded problems refers to the module, such as
    /// `/orders`.
    pub(crate) fn id(&self) -> String {
        if self.path.is_empty() { String::new() } else { format!("/{}", self.path) }
    }
}

/// This is what an author has noted about a type, a module or the application.
#[derive(Debug, Default)]
pub(crate) struct Notes {
    pub(crate) tags: Vec<Tag>,
    pub(crate) todos: Vec<String>,
    /// Each link is its text and then its URL.
    pub(crate) links: Vec<(String, String)>,
    /// These are the problems that the author wrote down, and not those that were found by
    /// comparing the model with its implementation.
    pub(crate) problems: Vec<Problem>,
}

/// This is a coloured badge on a page.
#[derive(Debug, Serialize)]
pub(crate) struct Tag {
    pub(crate) name: String,
    pub(crate) value: Option<String>,
    /// This is a CSS colour name or a hex code.
    pub(crate) color: String,
}

/// A topic is something that a note or a problem can be about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Topic {
    Application,
    /// The number is an index into the catalog's groups. Each module is a group, but not every
    /// group is a module.
    Group(usize),
    Type(TypeId),
}

impl Catalog {
    /// Returns every type, then every group, and then the application.
    pub(crate) fn topics(&self) -> impl Iterator<Item = Topic> {
        let types = (0..self.types.len()).map(|index| Topic::Type(TypeId(index)));
        let groups = (0..self.groups.len()).map(Topic::Group);
        types.chain(groups).chain([Topic::Application])
    }

    /// Returns the module, if `topic` is a module or an application that has a file to describe it.
    pub(crate) fn module(&self, topic: Topic) -> Option<&Module> {
        match topic {
            Topic::Application => self.application.as_ref(),
            Topic::Group(index) => Some(&self.modules[self.groups[index].module?]),
            Topic::Type(_) => None,
        }
    }

    /// Returns the notes about `topic`. A group that is no module has none.
    pub(crate) fn notes(&self, topic: Topic) -> Option<&Notes> {
        match topic {
            Topic::Type(id) => Some(&self.get(id).data().notes),
            Topic::Application | Topic::Group(_) => Some(&self.module(topic)?.notes),
        }
    }
}
