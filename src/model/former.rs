//! This file records what eventbook's first release called a project's types.
//!
//! That release gave some types other names, ids and versions than they have today. Links into a
//! site that it built must still work, and so must code that uses the names that it generated. A
//! *former type* is a type as that release saw it. `read/` works them out.

use std::fmt;
use std::sync::{Mutex, OnceLock, PoisonError};

use super::{Catalog, Definition, DefinitionId, Type, Version};
use crate::schema::Location;

/// This function works out the former types. Other threads of the pool may be blocked waiting for
/// its result, so it must not hand work to that pool.
type Finder = Box<dyn FnOnce(&Catalog) -> Vec<FormerType> + Send>;

/// This holds the former types. They are worked out when they are first asked for, because most
/// commands and a type's page do not need them.
#[derive(Default)]
pub(crate) struct FormerTypes {
    finder: Mutex<Option<Finder>>,
    found: OnceLock<Vec<FormerType>>,
}

impl FormerTypes {
    /// Makes a list that `finder` will fill in when it is first needed.
    pub(crate) fn found_by(finder: Finder) -> FormerTypes {
        FormerTypes { finder: Mutex::new(Some(finder)), found: OnceLock::new() }
    }
}

impl fmt::Debug for FormerTypes {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.found.fmt(formatter)
    }
}

/// This is a type as the first release saw it.
#[derive(Debug)]
pub(crate) struct FormerType {
    pub(crate) name: String,
    /// This was the type's name in paths.
    pub(crate) slug: String,
    /// This is true if the type's pages were under `events/`, and not under `types/`.
    pub(crate) is_event: bool,
    /// This is true if the type had schemas of its own to download, and generated code.
    pub(crate) is_published: bool,
    /// This is the slug of the group that the type was in.
    pub(crate) group: Option<String>,
    /// There is at least one version, and the oldest comes first.
    pub(crate) versions: Vec<FormerVersion>,
}

/// This is one version of a former type.
#[derive(Clone, Debug)]
pub(crate) struct FormerVersion {
    pub(crate) version: Version,
    /// This is what the version is today. It is `None` for data that was mistaken for a schema.
    pub(crate) current: Option<DefinitionId>,
    /// This is set if the version's schema is a working copy, which is a file called `current` or
    /// `latest`. Such a file may differ from today's definition.
    pub(crate) working_copy: Option<Location>,
}

impl FormerType {
    pub(crate) fn latest(&self) -> &FormerVersion {
        &self.versions[self.versions.len() - 1]
    }

    /// Returns the definition that the former type's latest version is today.
    pub(crate) fn current<'a>(&self, catalog: &'a Catalog) -> Option<Definition<'a>> {
        Some(catalog.definition(self.latest().current?))
    }

    /// Returns whether `ty` is this very type, with the same slug, the same folder and the same
    /// versions.
    pub(crate) fn is(&self, ty: Type) -> bool {
        self.slug == ty.slug()
            && self.is_event == ty.is_declared_event()
            && self.versions.len() == ty.versions().len()
            && self.versions.iter().zip(ty.versions()).all(|(former, current)| former.is(current))
    }

    /// Returns whether the type still exists, at all the addresses that it had.
    fn is_unchanged(&self, catalog: &Catalog) -> bool {
        self.current(catalog).is_some_and(|current| self.is(current.of()))
    }
}

impl FormerVersion {
    /// Returns whether `definition` is this very version, with its number spelt in the same way.
    fn is(&self, definition: Definition) -> bool {
        self.current == Some(definition.id)
            && self.version.as_str() == definition.version().as_str()
    }
}

impl Catalog {
    /// Returns the former types, in the order that the first release had them in.
    pub(crate) fn former(&self) -> &[FormerType] {
        self.former.found.get_or_init(|| {
            let finder = self.former.finder.lock().unwrap_or_else(PoisonError::into_inner).take();
            match finder {
                Some(find) => find(self),
                None => Vec::new(),
            }
        })
    }

    /// Returns the former types whose addresses are to be kept, and differ from those of today.
    pub(crate) fn moved_types(&self) -> impl Iterator<Item = &FormerType> {
        let former_types = if self.keeps_former_addresses { self.former() } else { &[] };
        former_types.iter().filter(|former| !former.is_unchanged(self))
    }
}
