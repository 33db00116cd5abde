//! This file works out which definitions a project's errors belong to.
//!
//! A site can be built in spite of errors. A definition that has one is then *broken*: it keeps its
//! page, which shows the errors, but its schema is not published.

use std::collections::{BTreeMap, BTreeSet};

use super::{Catalog, Conventions, Definition};
use crate::finding::{Code, Finding};

impl Catalog {
    /// Marks a definition as broken if `findings` has an error in its file, or if the definition is
    /// unreadable or has a reference that cannot be followed.
    pub(crate) fn mark_faults(&mut self, findings: &[Finding]) {
        let mut errors_by_file = BTreeMap::<&str, Vec<&Finding>>::new();
        for error in findings.iter().filter(|finding| finding.is_error()) {
            errors_by_file.entry(error.file().unwrap_or_default()).or_default().push(error);
        }

        let mut faults = BTreeMap::new();
        let mut attributed = BTreeSet::new();
        for definition in self.definitions() {
            let path = definition.path().as_str();
            let is_fully_read = definition.is_fully_read();

            // A file may hold many types. A dangling or circular `$ref` in it breaks only the types
            // whose schemas reach that `$ref`.
            let mut errors = Vec::new();
            for &error in errors_by_file.get(path).into_iter().flatten() {
                if !(is_fully_read && error.is_about_a_reference()) {
                    errors.push(error.clone());
                    attributed.insert(error);
                }
            }

            // The error is in another file, so the page needs a reason of its own.
            if errors.is_empty() && !is_fully_read {
                let message = "it refers to a schema that has errors";
                errors.push(Finding::new(Code::DanglingRef, message).in_file(path));
            }
            if !errors.is_empty() {
                faults.insert(definition.id, errors);
            }
        }

        let all_errors = errors_by_file.into_values().flatten();
        self.other_faults =
            all_errors.filter(|error| !attributed.contains(error)).cloned().collect();
        self.faults = faults;
    }

    /// Returns the definitions that have errors.
    pub(crate) fn broken(&self) -> impl Iterator<Item = Definition<'_>> {
        self.faults.keys().map(|id| self.definition(*id))
    }

    /// Turns `finding` into an error if the input format of its file treats its code as one. The
    /// catalog's own conventions must list the code too.
    pub(crate) fn with_format_severity(&self, finding: Finding) -> Finding {
        if !is_error_under(&self.conventions, &finding) {
            return finding;
        }

        // A project may mix formats. A finding outside any definition follows the catalog's format.
        let file = finding.file();
        let owner = self.definitions().find(|definition| Some(definition.path().as_str()) == file);
        if owner.is_none_or(|owner| is_error_under(&owner.of().data().conventions, &finding)) {
            finding.into_error()
        } else {
            finding
        }
    }
}

fn is_error_under(conventions: &Conventions, finding: &Finding) -> bool {
    conventions.errors.iter().any(|code| finding.is(*code))
}

impl<'a> Definition<'a> {
    /// Returns whether the definition's file could be read, and all its references could be
    /// followed.
    pub(crate) fn is_fully_read(self) -> bool {
        !self.data().is_unreadable && self.schema().refs_resolve()
    }

    /// Returns the errors that make the definition broken.
    pub(crate) fn faults(self) -> &'a [Finding] {
        self.catalog.faults.get(&self.id).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn is_broken(self) -> bool {
        !self.faults().is_empty()
    }

    /// Returns whether the definition has a flattened schema to download.
    pub(crate) fn is_published(self) -> bool {
        self.of().is_published() && !self.is_broken()
    }
}
