//! A parent that lists its children in `oneOf`, while each child takes in the parent with `allOf`.
//!
//! Read to the letter, that is a loop. Its authors mean that a child has what the parent says,
//! apart from the list.

use rustc_hash::FxHashSet;

use super::{Identity, Schema, SchemaSet};

/// The keywords in which a parent lists its children.
pub(super) const CHOICES: [&str; 2] = ["oneOf", "anyOf"];

/// The schemas by which children refer to such parents.
pub(super) fn find(set: &SchemaSet) -> FxHashSet<Identity> {
    let mut found = FxHashSet::default();
    for parent in set.targets.iter().map(|target| set.at(&target.location)) {
        let options = CHOICES.into_iter().flat_map(|keyword| parent.list(keyword));
        let mut seen = FxHashSet::from_iter([parent.identity()]);
        let children = options.filter_map(Schema::target);
        let mut waiting: Vec<_> = children.filter(|child| seen.insert(child.identity())).collect();
        while let Some(child) = waiting.pop() {
            let is_parent = |schema: Schema| schema.identity() == parent.identity();
            let adds_fields =
                child.get("properties").is_some() && !child.draft().ignores_ref_siblings();
            let referrers = child.list("allOf").chain(adds_fields.then_some(child));
            found.extend(
                referrers.filter(|one| one.target().is_some_and(is_parent)).map(Schema::identity),
            );
            waiting.extend(child.list("allOf"));
            waiting.extend(child.target().filter(|target| seen.insert(target.identity())));
        }
    }
    found
}
