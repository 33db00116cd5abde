//! This file answers what each version of a type changed, and in which version a field or a link
//! type was added. The versions of a type are compared once, and all of its pages use the result.

use super::Site;
use crate::diff::Differ;
use crate::model::change::{Change, ChangeKind};
use crate::model::{Definition, Type};

impl<'a> Site<'a> {
    /// Returns what `definition` changed from the version before it. A first version changed
    /// nothing.
    pub(super) fn changes_in(&self, definition: Definition) -> &[Change] {
        let cell = &self.caches.version_changes[definition.id.of.0];
        let by_version = cell.get_or_init(|| self.compare_consecutive_versions(definition.of()));
        &by_version[definition.id.version]
    }

    fn compare_consecutive_versions(&self, ty: Type) -> Vec<Vec<Change>> {
        let mut differ = Differ::sharing(self.diff_cache);
        let changes = ty.versions().map(|new| match new.previous() {
            Some(old) => differ.compare(old, new),
            None => Vec::new(),
        });
        changes.collect()
    }

    /// Returns the paths of the fields and link types that `definition` or an earlier version
    /// added. [`Site::added_in_version`] has an answer only for these.
    pub(super) fn added_paths(&self, definition: Definition) -> Vec<&str> {
        let versions = definition.of().versions().take(definition.id.version + 1);
        let changes = versions.flat_map(|version| self.changes_in(version));
        changes.filter(|change| is_addition(change)).map(|change| change.path.as_str()).collect()
    }

    /// Returns the version that most recently added the field or link type at `path` of
    /// `definition`. There is none if it was always there, or if it came with a field that contains
    /// it.
    pub(super) fn added_in_version(
        &self,
        definition: Definition<'a>,
        path: &str,
    ) -> Option<&'a str> {
        for version in definition.of().versions().take(definition.id.version + 1).rev() {
            let mut additions =
                self.changes_in(version).iter().filter(|change| is_addition(change));
            let Some(addition) = additions.find(|change| is_at_or_inside(path, &change.path))
            else {
                continue;
            };

            return if addition.path == path { Some(version.version().as_str()) } else { None };
        }
        None
    }
}

fn is_addition(change: &Change) -> bool {
    matches!(change.kind, ChangeKind::FieldAdded | ChangeKind::LinkAdded)
}

/// Returns whether `path` is `outer` or a field inside it, as `data.id` is inside `data`.
fn is_at_or_inside(path: &str, outer: &str) -> bool {
    path.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}
