//! Changes to an event's link types.

use super::{Change, ChangeKind, Step, link_path};
use crate::model::{Definition, Link};

pub(super) fn compare(old: Definition, new: Definition) -> Vec<Change> {
    let mut changes = Vec::new();
    for before in old.data().links.iter().filter(|link| new.link(&link.name).is_none()) {
        let removed = Change::new(ChangeKind::LinkRemoved, Step::Major, "link type removed");
        changes.push(removed.inside(&link_path(&before.name)));
    }
    for after in new.data().links.iter() {
        let own = match old.link(&after.name) {
            Some(before) => compare_link((old, before), (new, after)),
            None => {
                let message =
                    if after.required { "required link type added" } else { "link type added" };
                vec![
                    Change::new(ChangeKind::LinkAdded, Step::Minor, message)
                        .breaking_producers(after.required),
                ]
            }
        };
        changes.extend(own.iter().map(|change| change.clone().inside(&link_path(&after.name))));
    }
    changes
}

/// A link with the definition that declares it. Two may come from different catalogs.
type Declared<'a> = (Definition<'a>, &'a Link);

fn compare_link(old: Declared, new: Declared) -> Vec<Change> {
    let (before, after) = (old.1, new.1);
    let mut changes = Vec::new();
    if before.required != after.required {
        let message = if after.required { "link now required" } else { "link now optional" };
        changes.push(
            Change::new(ChangeKind::LinkChanged, Step::Minor, message)
                .breaking_producers(after.required),
        );
    }
    if before.multiple != after.multiple {
        let message =
            if after.multiple { "link may now repeat" } else { "link may no longer repeat" };
        changes.push(
            Change::new(ChangeKind::LinkChanged, Step::Minor, message)
                .breaking_producers(!after.multiple),
        );
    }
    let (added, removed) = match (before.any_type, after.any_type) {
        (false, true) => (Some("may now target any event".to_owned()), None),
        (true, false) => {
            (None, Some(format!("may now target only {}", Vec::from_iter(targets(new)).join(", "))))
        }
        _ => (
            only_in(new, old).map(|names| format!("may now target {names}")),
            only_in(old, new).map(|names| format!("may no longer target {names}")),
        ),
    };
    changes.extend(added.map(|message| Change::new(ChangeKind::TargetAdded, Step::Minor, message)));
    changes.extend(
        removed.map(|m| {
            Change::new(ChangeKind::TargetRemoved, Step::Patch, m).breaking_producers(true)
        }),
    );
    if before.experimental != after.experimental {
        let message =
            if after.experimental { "now experimental" } else { "no longer experimental" };
        changes.push(Change::new(ChangeKind::Annotation, Step::None, message));
    }
    if description(old) != description(new) {
        changes.push(Change::reworded());
    }
    changes
}

fn targets((definition, link): Declared<'_>) -> impl Iterator<Item = &str> {
    link.targets.iter().map(move |id| definition.catalog.get(*id).label())
}

fn only_in(one: Declared, other: Declared) -> Option<String> {
    let is_own = |name: &&str| !targets(other).any(|theirs| theirs == *name);
    let names: Vec<_> = targets(one).filter(is_own).collect();
    (!names.is_empty()).then(|| names.join(", "))
}

fn description((definition, link): Declared<'_>) -> Option<&serde_json::Value> {
    link.description.as_ref().map(|at| definition.catalog.schemas.at(at).value)
}
