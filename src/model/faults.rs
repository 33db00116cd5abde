//! Which definitions an error is in, for a site that is built regardless.

use std::collections::{BTreeMap, BTreeSet};

use super::{Catalog, Definition};
use crate::finding::{Code, Finding};

impl Catalog {
    /// Marks each definition that has one of the errors among `findings`, or refers to one that does.
    pub(crate) fn mark_faults(&mut self, findings: &[Finding]) {
        let mut by_file = BTreeMap::<&str, Vec<&Finding>>::new();
        for error in findings.iter().filter(|finding| finding.is_error()) {
            by_file.entry(error.file().unwrap_or_default()).or_default().push(error);
        }
        let (mut faults, mut placed) = (BTreeMap::new(), BTreeSet::new());
        for definition in self.definitions() {
            let (path, is_whole) = (definition.path().as_str(), definition.is_whole());
            // A file may hold many types, of which only some have the reference.
            let is_own = |error: &&&Finding| {
                !(is_whole && (error.is(Code::DanglingRef) || error.is(Code::RefCycle)))
            };
            let mut own: Vec<Finding> = by_file
                .get(path)
                .into_iter()
                .flatten()
                .filter(is_own)
                .map(|error| (*error).clone())
                .collect();
            placed.extend(own.iter().cloned());
            if own.is_empty() && !is_whole {
                own.push(
                    Finding::new(Code::DanglingRef, "it refers to a schema that has errors")
                        .in_file(path),
                );
            }
            if !own.is_empty() {
                faults.insert(definition.id, own);
            }
        }
        self.other_faults = by_file
            .into_values()
            .flatten()
            .filter(|error| !placed.contains(*error))
            .cloned()
            .collect();
        self.faults = faults;
    }

    pub(crate) fn broken(&self) -> impl Iterator<Item = Definition<'_>> {
        self.faults.keys().map(|id| self.definition(*id))
    }

    /// `finding`, as an error if the format of its file takes it for one.
    pub(crate) fn with_own_level(&self, finding: Finding) -> Finding {
        let is_error = |conventions: &super::Conventions| {
            conventions.errors.iter().any(|code| finding.is(*code))
        };
        if !is_error(&self.conventions) {
            return finding;
        }
        let owner = self.definitions().find(|one| Some(one.path().as_str()) == finding.file());
        if owner.is_none_or(|owner| is_error(&owner.of().data().conventions)) {
            finding.into_error()
        } else {
            finding
        }
    }
}

impl<'a> Definition<'a> {
    /// Whether it could be read, and all that it refers to as well.
    pub(crate) fn is_whole(self) -> bool {
        !self.data().is_unreadable && self.schema().refs_resolve()
    }

    pub(crate) fn faults(self) -> &'a [Finding] {
        self.catalog.faults.get(&self.id).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn is_broken(self) -> bool {
        !self.faults().is_empty()
    }

    /// Whether it has a flattened schema to download.
    pub(crate) fn is_published(self) -> bool {
        self.of().is_published() && !self.is_broken()
    }
}
