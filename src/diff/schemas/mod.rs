//! Compares two JSON Schemas by the values that they accept, through references and combinators.
//!
//! The work is done on shapes. A `Shape` is all that holds for one value: a schema, together with
//! the schemas that its `$ref` and its `allOf` bring in, which are called its members. Two shapes
//! are compared in two stages:
//!
//! 1. They are compared rule by rule, which finds all that may have widened or narrowed. There is a
//!    file for each group of keywords, and `compare_rules` below calls them in turn.
//! 2. `settle.rs` checks those changes against the two shapes as wholes, and withdraws the changes
//!    that other rules make up for.
//!
//! Fields and items are compared by recursion. `reuse.rs` reuses the result for a pair of shapes
//! that is met again, and ends the recursion for a schema that refers to itself.
//! `branches.rs` bounds the work on the options and the conditions of one pair.

mod annotations;
mod bounds;
mod branches;
mod choices;
mod conditions;
mod constraints;
mod cost;
mod edits;
mod fields;
mod items;
mod json_types;
mod limit;
mod other_fields;
mod overlap;
mod pairing;
mod remainder;
mod results;
mod reuse;
mod settle;
mod subset;
mod type_changes;

use std::sync::Arc;

use indexmap::IndexMap;
use indexmap::map::Entry;
use serde_json::json;

pub(super) use annotations::prose_of_all_members;
pub(super) use subset::SubsetProofs;

use super::cache::DiffCache;
use super::version_constants::VersionConstants;
use crate::model::Definition;
use crate::model::change::{Change, OldNew, Side};
use crate::schema::{Draft, Patterns, Shape};
use branches::BranchWalk;
use json_types::JsonTypes;
use results::{Dependencies, PairResults};
use reuse::Progress;

/// What the comparison of two schemas needs to know about the versions that they belong to.
pub(super) struct Context {
    versions: OldNew<String>,
    /// The name of the field that holds the name of the event's type.
    type_field: Option<String>,
    /// The draft whose formats both versions assert, if they both assert any.
    formats: Option<Draft>,
    /// The compiled regular expressions of the project.
    patterns: Arc<Patterns>,
}

impl Context {
    pub(super) fn of(old: Definition, new: Definition) -> Context {
        Context {
            versions: OldNew { old, new }.map(|definition| definition.version().to_string()),
            type_field: new.envelope().type_field.as_ref().map(|path| path.last().to_owned()),
            formats: old.asserted_formats().min(new.asserted_formats()),
            patterns: new.schema().patterns().clone(),
        }
    }

    /// Returns a context in which no constant spells out a version, and no format is asserted.
    pub(super) fn without_versions(patterns: &Arc<Patterns>) -> Context {
        let patterns = patterns.clone();
        Context { versions: OldNew::default(), type_field: None, formats: None, patterns }
    }
}

/// Holds the state of one comparison of two versions. Its entry point is `compare`, in `reuse.rs`.
pub(super) struct SchemaDiffer<'d> {
    context: Context,
    cache: &'d DiffCache,
    proofs: &'d mut SubsetProofs,
    /// The constants met so far that only spell out their own version. A change to one is not
    /// reported.
    version_constants: VersionConstants,
    results: PairResults,
    progress: Progress,
    /// What the changes of the current pair of shapes have depended on so far.
    dependencies: Dependencies,
    /// The options and the branches that have been compared for the current pair of shapes.
    branch_walk: BranchWalk,
}

/// The old and the new shape of a value, or of one option or branch of a value.
#[derive(Clone, Copy)]
struct ShapePair<'p, 'a> {
    /// All that holds for the value. In a branch, that includes the rules around the branch.
    whole: OldNew<&'p Shape<'a>>,
    /// The part of `whole` whose choices (`oneOf` and `anyOf`), conditions and annotations are
    /// still to be compared. In a branch, this is the branch alone. Elsewhere it is the same as
    /// `whole`.
    local: OldNew<&'p Shape<'a>>,
}

impl<'d> SchemaDiffer<'d> {
    pub(super) fn new(
        context: Context,
        cache: &'d DiffCache,
        proofs: &'d mut SubsetProofs,
    ) -> Self {
        SchemaDiffer {
            context,
            cache,
            proofs,
            version_constants: VersionConstants::default(),
            results: PairResults::default(),
            progress: Progress::default(),
            dependencies: Dependencies::default(),
            branch_walk: BranchWalk::default(),
        }
    }

    /// Returns all that may have changed between two shapes, before it is settled.
    fn find_changes(&mut self, shapes: OldNew<&Shape>) -> Vec<Change> {
        let accepts_null = shapes.map(Shape::accepts_null);

        let accepts_nothing =
            OldNew::from_fn(|side| shapes[side].is_never() && !accepts_null[side]);
        if accepts_nothing.old && accepts_nothing.new {
            return Vec::new();
        }
        if accepts_nothing.new {
            return vec![Change::narrowed("no longer allowed").with_hint(Side::Old, json!({}))];
        }
        if accepts_nothing.old {
            return vec![Change::widened("now allowed").with_hint(Side::New, json!({}))];
        }

        let mut changes =
            self.compare_rules(ShapePair { whole: shapes, local: shapes }, accepts_null);
        changes.extend(type_changes::compare_null(shapes, accepts_null, &changes));
        changes.extend(conditions::compare_unevaluated(shapes, &changes));
        changes
    }

    /// Returns the changes for values other than null, which is judged once for the whole shape.
    /// `accepts_null` only completes the description of a change of type.
    fn compare_rules(&mut self, pair: ShapePair, accepts_null: OldNew<bool>) -> Vec<Change> {
        let mut changes = Vec::new();
        let choices = pair.local.map(choices::choices_of);
        let scope = choices::option_scope(pair.local, &choices);

        if scope == choices::OptionScope::WithOuterRules {
            // The other rules are compared as a part of each option.
            annotations::compare(pair.local, &mut changes);
        } else {
            changes.extend(type_changes::compare(pair.whole, accepts_null));

            let types = pair.whole.map(JsonTypes::of);
            let common_types = types.old.intersection(types.new);
            if common_types == JsonTypes::NONE && types.differs() {
                // Everything about the value differs, and the change of type says so.
                return changes;
            }

            constraints::compare(pair.whole, common_types, self.context.formats, &mut changes);
            annotations::compare(pair.local, &mut changes);
            if common_types.intersects(JsonTypes::OBJECT) {
                self.compare_fields(pair, &mut changes);
            }
            if common_types.intersects(JsonTypes::ARRAY) {
                self.compare_items(pair.whole, &mut changes);
            }
        }

        let count_without_branches = changes.len();
        self.compare_choices(pair, choices, scope, &mut changes);
        self.compare_conditions(pair, &mut changes);

        // Each option repeats the changes to the rules that it shares with the others.
        if changes.len() > count_without_branches {
            return without_repetitions(changes);
        }
        changes
    }
}

/// Merges the changes that would look the same to a reader into the first of them.
fn without_repetitions(changes: Vec<Change>) -> Vec<Change> {
    let mut merged: IndexMap<_, Change> = IndexMap::new();
    for change in changes {
        match merged.entry(change.dedup_key()) {
            Entry::Occupied(mut first) => first.get_mut().absorb(&change),
            Entry::Vacant(place) => {
                place.insert(change);
            }
        }
    }
    merged.into_values().collect()
}
