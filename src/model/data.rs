//! What a reader hands over. Every dialect fills in these same records.

use std::collections::BTreeMap;

use super::{Color, Version};
use crate::schema::Location;

/// A type's place in its catalog.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TypeId(pub(crate) usize);

/// One version of one type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DefinitionId {
    pub(crate) of: TypeId,
    /// The place among the type's versions, oldest first.
    pub(crate) version: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Something that is sent.
    Event,
    /// A part of events, published only inside them.
    Shared,
}

#[derive(Debug)]
pub(crate) struct TypeData {
    pub(crate) name: String,
    pub(crate) kind: Kind,
    /// The module or folder that it is in, if any.
    pub(crate) module: Option<String>,
    /// Oldest first, and never empty.
    pub(crate) definitions: Vec<DefinitionData>,
}

#[derive(Debug)]
pub(crate) struct DefinitionData {
    pub(crate) version: Version,
    pub(crate) schema: Location,
    pub(crate) abbreviation: Option<String>,
    /// Whether `meta.type` and `meta.version`, if the schema has them, name this definition.
    pub(crate) names_itself: bool,
    pub(crate) links: Vec<Link>,
    pub(crate) history: Vec<HistoryEntry>,
    pub(crate) examples: Vec<Example>,
}

/// A link type, as one version of one event declares it.
#[derive(Debug)]
pub(crate) struct Link {
    pub(crate) name: String,
    /// Markdown.
    pub(crate) description: Option<Location>,
    pub(crate) required: bool,
    pub(crate) multiple: bool,
    pub(crate) experimental: bool,
    pub(crate) any_type: bool,
    pub(crate) targets: Vec<TypeId>,
}

impl Link {
    pub(crate) fn allows(&self, target: TypeId) -> bool {
        self.any_type || self.targets.contains(&target)
    }
}

#[derive(Debug)]
pub(crate) struct HistoryEntry {
    pub(crate) version: String,
    /// Markdown.
    pub(crate) changes: Option<Location>,
    /// An edition's tag, or Markdown.
    pub(crate) introduced_in: Option<Location>,
}

#[derive(Debug)]
pub(crate) struct Example {
    pub(crate) title: String,
    pub(crate) url: Location,
}

/// A release of the whole protocol: one version of each of its events.
#[derive(Debug)]
pub(crate) struct Edition {
    pub(crate) name: String,
    pub(crate) tag: String,
    pub(crate) release_date: Option<String>,
    pub(crate) versions: BTreeMap<TypeId, usize>,
}

#[derive(Debug)]
pub(crate) struct Group {
    pub(crate) name: String,
    /// Its name in paths.
    pub(crate) slug: String,
    pub(crate) color: Color,
    pub(crate) members: Vec<TypeId>,
}
