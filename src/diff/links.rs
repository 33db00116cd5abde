//! Compares the link types of two versions of an event.
//!
//! A link type, such as `CAUSE`, declares which events an event may point to. Those are its
//! targets.

use serde_json::{Value, json};

use crate::model::change::{Change, ChangeKind, Step};
use crate::model::{Catalog, Definition, Link};

/// Returns the path under which the changes to a link type are reported.
pub(crate) fn link_path(name: &str) -> String {
    format!("links.{name}")
}

/// Returns the changes to the link types, with those that were removed first.
pub(super) fn compare(old: Definition, new: Definition) -> Vec<Change> {
    let mut changes = Vec::new();

    for old_link in old.data().links.iter() {
        if new.link(&old_link.name).is_none() {
            let change = Change::new(ChangeKind::LinkRemoved, Step::Major, "link type removed")
                .editing("link", true, false);
            changes.push(change.inside(&link_path(&old_link.name)));
        }
    }

    for new_link in new.data().links.iter() {
        let link_changes = match old.link(&new_link.name) {
            Some(old_link) => compare_link(
                DeclaredLink { link: old_link, catalog: old.catalog },
                DeclaredLink { link: new_link, catalog: new.catalog },
            ),
            None => vec![link_added(new_link)],
        };
        for change in link_changes {
            changes.push(change.inside(&link_path(&new_link.name)));
        }
    }
    changes
}

fn link_added(link: &Link) -> Change {
    let message = if link.required { "required link type added" } else { "link type added" };
    Change::new(ChangeKind::LinkAdded, Step::Minor, message)
        .editing("link", (), json!({"required": link.required}))
        .breaking_producers(link.required)
}

fn compare_link(old: DeclaredLink, new: DeclaredLink) -> Vec<Change> {
    let mut changes = Vec::new();

    let is_required = new.link.required;
    if old.link.required != is_required {
        let message = if is_required { "link now required" } else { "link now optional" };
        let change = Change::new(ChangeKind::LinkChanged, Step::Minor, message);
        changes.push(
            change.editing("required", !is_required, is_required).breaking_producers(is_required),
        );
    }

    let may_repeat = new.link.multiple;
    if old.link.multiple != may_repeat {
        let message = if may_repeat { "link may now repeat" } else { "link may no longer repeat" };
        let change = Change::new(ChangeKind::LinkChanged, Step::Minor, message);
        changes.push(
            change.editing("multiple", !may_repeat, may_repeat).breaking_producers(!may_repeat),
        );
    }

    changes.extend(compare_targets(old, new));

    let is_experimental = new.link.experimental;
    if old.link.experimental != is_experimental {
        let message = if is_experimental { "now experimental" } else { "no longer experimental" };
        let change = Change::new(ChangeKind::Annotation, Step::None, message);
        changes.push(change.editing("experimental", !is_experimental, is_experimental));
    }
    if old.description() != new.description() {
        changes.push(Change::reworded());
    }
    changes
}

fn compare_targets(old: DeclaredLink, new: DeclaredLink) -> Vec<Change> {
    if !old.link.any_type && new.link.any_type {
        return vec![
            targets_added("may now target any event".to_owned()).editing("any_type", false, true),
        ];
    }
    if old.link.any_type && !new.link.any_type {
        let names: Vec<_> = new.targets().collect();
        let change = targets_removed(format!("may now target only {}", names.join(", ")));
        return vec![change.editing("any_type", true, names)];
    }

    let mut changes = Vec::new();
    let added = new.targets_missing_from(old);
    if !added.is_empty() {
        let change = targets_added(format!("may now target {}", added.join(", ")));
        changes.push(change.editing("targets", (), added));
    }
    let removed = old.targets_missing_from(new);
    if !removed.is_empty() {
        let change = targets_removed(format!("may no longer target {}", removed.join(", ")));
        changes.push(change.editing("targets", removed, ()));
    }
    changes
}

fn targets_added(message: String) -> Change {
    Change::new(ChangeKind::TargetAdded, Step::Minor, message)
}

fn targets_removed(message: String) -> Change {
    Change::new(ChangeKind::TargetRemoved, Step::Patch, message).breaking_producers(true)
}

/// A link type, with the catalog that it is in. Two versions may come from different catalogs, so
/// their targets are compared by name and not by id.
#[derive(Clone, Copy)]
struct DeclaredLink<'a> {
    link: &'a Link,
    catalog: &'a Catalog,
}

impl<'a> DeclaredLink<'a> {
    fn targets(self) -> impl Iterator<Item = &'a str> {
        self.link.targets.iter().map(move |id| self.catalog.get(*id).label())
    }

    fn targets_missing_from(self, other: DeclaredLink) -> Vec<&'a str> {
        self.targets().filter(|name| !other.targets().any(|target| target == *name)).collect()
    }

    fn description(self) -> Option<&'a Value> {
        let location = self.link.description.as_ref()?;
        Some(self.catalog.schemas.at(location).value)
    }
}
