//! This file has editions. An *edition* is a named release of a whole protocol, and fixes one
//! version of each event that it includes.

use std::collections::BTreeMap;

use super::{Catalog, Definition, TypeId};
use crate::schema::Location;

/// This is one release of the whole protocol.
#[derive(Debug)]
pub(crate) struct Edition {
    /// People call the edition by this name, such as `Paris`.
    pub(crate) name: String,
    /// Files refer to the edition by this tag, such as `edition-paris`.
    pub(crate) tag: String,
    pub(crate) release_date: Option<String>,
    /// This maps each type of the edition to an index into that type's versions.
    pub(crate) versions: BTreeMap<TypeId, usize>,
}

impl Catalog {
    /// Returns the edition that has this tag or this name, in any letter case. An exact tag wins.
    pub(crate) fn edition(&self, name: &str) -> Option<&Edition> {
        if let Some(exact) = self.editions.iter().find(|edition| edition.tag == name) {
            return Some(exact);
        }
        self.editions.iter().find(|edition| {
            edition.tag.eq_ignore_ascii_case(name) || edition.name.eq_ignore_ascii_case(name)
        })
    }

    /// Returns the edition that the Markdown at `location` names, plainly or as the text of a link.
    pub(crate) fn edition_named_at(&self, location: &Location) -> Option<&Edition> {
        let prose = self.prose_at(location)?;
        self.edition(&prose.markup.first_paragraph)
    }
}

impl<'a> Definition<'a> {
    /// Returns the first edition that has this version of the type, or a later version.
    pub(crate) fn first_edition(self) -> Option<&'a Edition> {
        self.catalog.editions.iter().find(|edition| {
            edition.versions.get(&self.id.of).is_some_and(|version| *version >= self.id.version)
        })
    }
}
