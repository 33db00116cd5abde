//! What an earlier release called a project's types. `read/former.rs` works it out.

use std::fmt;
use std::sync::{Mutex, OnceLock, PoisonError};

use super::{Catalog, Definition, DefinitionId, Type, Version};
use crate::schema::Location;

/// It runs under a lock, and so must do no parallel work.
type Finder = Box<dyn FnOnce(&Catalog) -> Vec<FormerType> + Send>;

/// The former types, worked out when they are first asked for. A type's page and most commands need none.
#[derive(Default)]
pub(crate) struct FormerTypes {
    finder: Mutex<Option<Finder>>,
    found: OnceLock<Vec<FormerType>>,
}

impl FormerTypes {
    pub(crate) fn found_by(finder: Finder) -> FormerTypes {
        FormerTypes { finder: Mutex::new(Some(finder)), found: OnceLock::new() }
    }
}

impl fmt::Debug for FormerTypes {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.found.fmt(formatter)
    }
}

#[derive(Debug)]
pub(crate) struct FormerType {
    pub(crate) name: String,
    pub(crate) slug: String,
    pub(crate) is_event: bool,
    /// Whether it had schemas of its own to download, and code.
    pub(crate) is_published: bool,
    /// The slug of its group.
    pub(crate) group: Option<String>,
    /// Oldest first, and never empty.
    pub(crate) versions: Vec<FormerVersion>,
}

#[derive(Clone, Debug)]
pub(crate) struct FormerVersion {
    pub(crate) version: Version,
    /// What it is today. None if it was data that was taken for a schema.
    pub(crate) now: Option<DefinitionId>,
    /// Its schema, if that is a working copy which differs from today's definition.
    pub(crate) own_schema: Option<Location>,
}

impl FormerType {
    pub(crate) fn latest(&self) -> &FormerVersion {
        &self.versions[self.versions.len() - 1]
    }

    /// What its latest version is today.
    pub(crate) fn now<'a>(&self, catalog: &'a Catalog) -> Option<Definition<'a>> {
        self.latest().now.map(|id| catalog.definition(id))
    }

    /// Whether `ty` is this very type, with the same name and the same versions.
    pub(crate) fn is(&self, ty: Type) -> bool {
        let same = |(old, new): (&FormerVersion, Definition)| {
            old.now == Some(new.id) && old.version.as_str() == new.version().as_str()
        };
        self.slug == ty.slug()
            && self.is_event == ty.is_filed_as_event()
            && self.versions.len() == ty.versions().len()
            && self.versions.iter().zip(ty.versions()).all(same)
    }
}

impl Catalog {
    pub(crate) fn former(&self) -> &[FormerType] {
        self.former.found.get_or_init(|| {
            let finder = self.former.finder.lock().unwrap_or_else(PoisonError::into_inner).take();
            finder.map(|find| find(self)).unwrap_or_default()
        })
    }

    /// The former types whose addresses are to be kept, and are not simply those of a type.
    pub(crate) fn moved_types(&self) -> impl Iterator<Item = &FormerType> {
        let all = if self.keeps_former_addresses { self.former() } else { &[] };
        all.iter().filter(|old| !old.now(self).is_some_and(|now| old.is(now.of())))
    }
}
