//! This file has [`Type`], a handle to one named type of a catalog. It is cheap to copy.
//!
//! A type goes by several names. These might be those of one event that shares its name with
//! another type:
//!
//! | Method | Example | Use |
//! |---|---|---|
//! | `name` | `OrderPlaced` | The author wrote it. Two types may have the same one |
//! | `label` | `shop.OrderPlaced` | It is unique, and messages and lists show it |
//! | `slug` | `shop.OrderPlaced` | It is the label made safe for paths |
//! | `title` | `Order placed` | Headings show it |
//! | `short_name` | `Placed` | Diagrams and menus show it, where room is scarce |

use std::fmt;

use super::catalog::TypeEntry;
use super::{Catalog, Definition, DefinitionId, Group, Kind, TypeData, TypeId};

/// This is an event or another named type, with all its versions.
#[derive(Clone, Copy)]
pub struct Type<'a> {
    pub(crate) catalog: &'a Catalog,
    pub(crate) id: TypeId,
}

impl<'a> Type<'a> {
    fn entry(self) -> &'a TypeEntry {
        &self.catalog.types[self.id.0]
    }

    /// Returns the record that the type's reader made.
    pub(crate) fn data(self) -> &'a TypeData {
        &self.entry().data
    }

    /// Returns the full name, as its author wrote it.
    pub fn name(self) -> &'a str {
        &self.data().name
    }

    /// Returns a name that no other type has. If two types have one name, folder names go in front
    /// until their labels differ.
    pub(crate) fn label(self) -> &'a str {
        &self.entry().label
    }

    /// Returns the type's name in paths, which users know as its id. It is safe on any file system,
    /// and is unique even where letter case is ignored.
    pub(crate) fn slug(self) -> &'a str {
        &self.entry().slug
    }

    /// Returns the heading of the type's page, which is its label unless it has a title.
    pub(crate) fn title(self) -> &'a str {
        self.data().title.as_deref().unwrap_or(self.label())
    }

    /// Returns the name without the prefix and the suffix that all the events share.
    pub(crate) fn short_name(self) -> &'a str {
        &self.entry().short_name
    }

    /// Returns the abbreviation that the latest version declares.
    pub fn abbreviation(self) -> Option<&'a str> {
        self.latest().data().abbreviation.as_deref()
    }

    /// Returns whether this is something that is sent, rather than a part of something.
    pub fn is_event(self) -> bool {
        self.data().is_event
    }

    /// Returns whether the type was declared to be an event, rather than inferred to be one. Only
    /// declared events have links.
    pub(crate) fn is_declared_event(self) -> bool {
        self.data().kind == Kind::Event
    }

    /// Returns whether the type has schemas of its own to download.
    pub(crate) fn is_published(self) -> bool {
        matches!(self.data().kind, Kind::Event | Kind::Plain)
    }

    /// Returns whether the type stands by itself in lists and overviews. A shared type, which is
    /// only a part of events, does not. Nor does one that is written inside another.
    pub(crate) fn is_main(self) -> bool {
        self.data().kind != Kind::Shared && self.data().parent.is_none()
    }

    /// Returns whether the latest version is deprecated.
    pub(crate) fn is_deprecated(self) -> bool {
        self.entry().is_deprecated
    }

    /// Returns every version, beginning with the oldest.
    pub fn versions(self) -> impl DoubleEndedIterator<Item = Definition<'a>> + ExactSizeIterator {
        (0..self.data().definitions.len()).map(move |index| self.at(index))
    }

    /// Returns the highest version.
    pub fn latest(self) -> Definition<'a> {
        self.at(self.data().definitions.len() - 1)
    }

    /// Returns the version that has this number. `1.2` also finds `v1.2.0`, unless there is a
    /// `1.2`.
    pub fn version(self, version: &str) -> Option<Definition<'a>> {
        let exact = self.versions().find(|definition| definition.version().as_str() == version);
        exact.or_else(|| self.versions().find(|definition| definition.version().is(version)))
    }

    /// Returns the version at `index`, where 0 is the oldest.
    pub(crate) fn at(self, index: usize) -> Definition<'a> {
        self.catalog.definition(DefinitionId { of: self.id, version: index })
    }

    /// Lists the version numbers for a message, as in `1.0.0, 1.1.0`.
    pub(crate) fn version_list(self) -> String {
        let numbers: Vec<_> =
            self.versions().map(|definition| definition.version().as_str()).collect();
        numbers.join(", ")
    }

    /// Returns the index of the type's group among the catalog's groups.
    pub(crate) fn group_index(self) -> usize {
        self.entry().group_index
    }

    pub(crate) fn group(self) -> &'a Group {
        &self.catalog.groups[self.group_index()]
    }
}

impl fmt::Debug for Type<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.label())
    }
}
