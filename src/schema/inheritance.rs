//! Recognises inheritance in the style of OpenAPI, where a parent lists its children in `oneOf` or
//! `anyOf`, and each child takes in the parent with `allOf`:
//!
//! ```yaml
//! Pet: {properties: {name: {type: string}}, oneOf: [{$ref: Cat}, {$ref: Dog}]}
//! Cat: {allOf: [{$ref: Pet}, {properties: {lives: {type: integer}}}]}
//! ```
//!
//! Read to the letter, that is an endless loop. Its authors mean that a child has all that the
//! parent says, except for the list of children.

use rustc_hash::FxHashSet;

use super::keyword::CHOICES;
use super::{Identity, Schema, SchemaSet};

/// Returns the schemas whose `$ref` leads from a child to such a parent.
pub(super) fn find_inheriting_referrers(set: &SchemaSet) -> FxHashSet<Identity> {
    let mut referrers = FxHashSet::default();
    for target in &set.targets {
        add_referrers_to(set.at(&target.location), &mut referrers);
    }
    referrers
}

/// Searches the schemas that `parent` lists in its `oneOf` or `anyOf` for a `$ref` back to
/// `parent`, and adds each schema that has one to `referrers`.
fn add_referrers_to(parent: Schema, referrers: &mut FxHashSet<Identity>) {
    let mut seen = FxHashSet::from_iter([parent.identity()]);
    let options = CHOICES.into_iter().flat_map(|keyword| parent.list(keyword));
    let children = options.filter_map(Schema::target);
    let mut pending: Vec<_> = children.filter(|child| seen.insert(child.identity())).collect();

    // A child may inherit through other schemas, so its `allOf` and its `$ref` are followed too.
    while let Some(child) = pending.pop() {
        for member in child.list("allOf") {
            if refers_to(member, parent) {
                referrers.insert(member.identity());
            }
            pending.push(member);
        }

        // Since 2019-09, a child needs no `allOf`. It can add its fields beside the `$ref`.
        let adds_fields =
            child.get("properties").is_some() && !child.draft().ignores_ref_siblings();
        if adds_fields && refers_to(child, parent) {
            referrers.insert(child.identity());
        }

        if let Some(target) = child.target()
            && seen.insert(target.identity())
        {
            pending.push(target);
        }
    }
}

fn refers_to(referrer: Schema, parent: Schema) -> bool {
    referrer.target().is_some_and(|target| target.identity() == parent.identity())
}
