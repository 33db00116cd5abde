//! Settles the changes to the rules of one value, by checking them against the old and the new
//! schema as wholes.
//!
//! An author may drop a rule that other rules imply, or replace a rule with one that says the same.
//! So a change is withdrawn if the two schemas are proved not to differ in its direction. A change
//! whose direction is not known is given one, by a proof or by a value that shows it.
//!
//! A change has two possible *directions*. It *widens* if the new schema accepts a value that the
//! old one refuses. It *narrows*, and so breaks producers, if the old schema accepts a value that
//! the new one refuses.

use std::cell::LazyCell;
use std::collections::HashSet;
use std::sync::Arc;

use serde_json::{Value, json};

use super::SchemaDiffer;
use super::subset::{ReducedPair, SubsetProof};
use crate::diff::field_rules::{has_branches, names_anywhere};
use crate::diff::version_constants::{StringFilter, VersionConstants};
use crate::generate::NoValue;
use crate::model::change::{Change, ChangeKind, ExampleSearch, OldNew, ProofStatus, Side, Step};
use crate::schema::{Patterns, Shape};

/// Once this many searches for an example have been made for one pair of shapes, its remaining
/// changes get no search.
const MAX_SEARCHES: usize = 24;

/// Nor do they once this many searches have run out of steps.
const MAX_SEARCHES_GIVEN_UP: usize = 6;

/// A search avoids the values of at most this many other changes.
const MAX_CHANGES_AVOIDED: usize = 24;

impl SchemaDiffer<'_> {
    /// Returns what remains of `changes`, which lead from one of `shapes` to the other.
    pub(super) fn settle(
        &mut self,
        shapes: OldNew<&Shape>,
        mut changes: Vec<Change>,
    ) -> Vec<Change> {
        let movable = LazyCell::new(|| movable_fields(shapes));
        let needs_proof = changes
            .iter()
            .any(|change| may_be_withdrawn(change, shapes) || may_only_move(change, &movable));

        if needs_proof && let Some(pair) = self.reduce(shapes, &changes) {
            let proof = self.proofs.get(pair, &self.context.patterns);
            if proof.are_equivalent() {
                changes.retain(|change| !may_only_move(change, &movable));
            }

            let mut settler = Settler {
                proof,
                all_changes: &changes,
                version_constants: &self.version_constants,
                literal_strings: &mut self.dependencies.literal_strings,
                patterns: &self.context.patterns,
                search_count: 0,
                given_up_count: 0,
            };
            changes = changes.iter().flat_map(|change| settler.settle(change)).collect();
        }

        for change in changes.iter_mut().filter(|change| is_unsettled(change)) {
            change.status = ProofStatus::Settled;
        }
        changes
    }

    /// Reduces the two shapes to their rules. This is None if they are too big to learn anything
    /// about.
    fn reduce(&mut self, shapes: OldNew<&Shape>, changes: &[Change]) -> Option<ReducedPair> {
        let formats = self.context.formats;
        let mut pair = match ReducedPair::for_proof(shapes, formats) {
            Some(pair) => pair,
            None if changes.iter().any(is_unsettled) => ReducedPair::for_search(shapes, formats)?,
            None => return None,
        };

        // The schemas must not differ only because each spells out its own version.
        self.dependencies.literal_strings.add_strings_in(&pair.rules.old);
        self.version_constants.convert(&mut pair.rules.old, Side::New);
        Some(pair)
    }
}

fn is_unsettled(change: &Change) -> bool {
    matches!(change.status, ProofStatus::Open | ProofStatus::Precaution)
}

/// Returns whether other rules of `shapes` may make up for `change`.
fn may_be_withdrawn(change: &Change, shapes: OldNew<&Shape>) -> bool {
    match change.status {
        ProofStatus::Open if change.kind == ChangeKind::RequiredChanged => {
            shapes.any(has_cross_field_rules)
        }
        ProofStatus::Open | ProofStatus::Precaution => true,
        // A change that was settled for a field or an item may be undone by the value around it.
        // For example, an item of a tuple may lie past the `maxItems` of its array.
        ProofStatus::Settled => {
            let may_widen = change.widens() || change.kind == ChangeKind::Undecided;
            may_widen
                && shapes
                    .any(|shape| has_cross_field_rules(shape) || shape.get("maxItems").is_some())
        }
        ProofStatus::IfRecursionChanged | ProofStatus::Declared => false,
    }
}

/// Returns whether `shape` has rules for the value as a whole that can bear on those for its
/// fields.
fn has_cross_field_rules(shape: &Shape) -> bool {
    let keywords =
        ["minProperties", "maxProperties", "propertyNames", "dependentRequired", "const", "enum"];
    has_branches(shape) || keywords.into_iter().any(|keyword| shape.get(keyword).is_some())
}

/// Returns the fields that can have moved between branches. Those are declared somewhere on both
/// sides.
fn movable_fields<'a>(shapes: OldNew<&Shape<'a>>) -> HashSet<&'a str> {
    if !shapes.any(has_branches) {
        return HashSet::new();
    }
    let names = shapes.map(names_anywhere);
    names.old.intersection(&names.new).copied().collect()
}

/// Returns whether `change` adds or removes a field that may only have moved to another branch.
fn may_only_move<'a>(
    change: &Change,
    movable: &LazyCell<HashSet<&'a str>, impl FnOnce() -> HashSet<&'a str>>,
) -> bool {
    matches!(change.kind, ChangeKind::FieldAdded | ChangeKind::FieldRemoved)
        && movable.contains(change.path.as_str())
}

/// Settles the changes of one pair of shapes, one at a time.
struct Settler<'s> {
    proof: &'s mut SubsetProof,
    all_changes: &'s [Change],
    version_constants: &'s VersionConstants,
    /// This gathers the strings that `version_constants` was applied to. The cache needs them to
    /// tell in which other comparisons the result holds.
    literal_strings: &'s mut StringFilter,
    patterns: &'s Arc<Patterns>,
    search_count: usize,
    /// How many of the searches have run out of steps.
    given_up_count: usize,
}

impl Settler<'_> {
    /// Returns what `change` comes to. That is no change if it is withdrawn, and two if it is
    /// split. One that stays undecided for want of steps says so.
    fn settle(&mut self, change: &Change) -> Vec<Change> {
        let had_budget = self.has_budget();
        let given_up_before = self.given_up_count;
        let settled = self.find_effect(change);

        let gave_up = self.proof.gave_up() || !had_budget || self.given_up_count > given_up_before;
        if gave_up && is_unsettled(change) {
            return settled.into_iter().map(Change::given_up).collect();
        }
        settled
    }

    /// Returns whether another search for an example may be made.
    fn has_budget(&self) -> bool {
        self.search_count < MAX_SEARCHES && self.given_up_count < MAX_SEARCHES_GIVEN_UP
    }

    /// Returns `change` with the directions that can be proved or shown.
    fn find_effect(&mut self, change: &Change) -> Vec<Change> {
        // Whatever else happens, no producer breaks if the new schema accepts all that the old one
        // did.
        let breaks_producers = change.breaks_producers && self.proof.may_accept_more(Side::Old);
        let kept = change.clone().breaking_producers(breaks_producers);
        match change.status {
            ProofStatus::Declared | ProofStatus::IfRecursionChanged => return vec![kept],
            ProofStatus::Precaution if self.other_changes_suffice() => return Vec::new(),
            _ => {}
        }

        let is_undecided = change.kind == ChangeKind::Undecided;
        let may_narrow =
            self.proof.may_accept_more(Side::Old) && (change.breaks_producers || is_undecided);
        let may_widen = self.proof.may_accept_more(Side::New) && (change.widens() || is_undecided);
        let may_search = is_unsettled(change) && self.has_budget();

        if !may_narrow && !may_widen {
            return Vec::new();
        }
        if !may_widen {
            let is_plain_narrowing = change.step == Step::Patch && !is_undecided;
            let narrowing = if is_plain_narrowing { kept } else { change.recast_as_narrowed() };
            return vec![if may_search {
                self.with_example(narrowing, Side::Old)
            } else {
                narrowing
            }];
        }

        if !may_search {
            vec![kept]
        } else if is_undecided {
            self.decide(change)
        } else {
            vec![self.confirm_widening(kept)]
        }
    }

    /// Returns whether the decided changes already cover each direction in which the schemas may
    /// differ.
    fn other_changes_suffice(&self) -> bool {
        let mut reports_narrowing = false;
        let mut reports_widening = false;
        for change in self.all_changes.iter().filter(|change| change.kind != ChangeKind::Undecided)
        {
            reports_narrowing |= change.breaks_producers;
            reports_widening |= change.step == Step::Major;
        }

        (reports_narrowing || !self.proof.may_accept_more(Side::Old))
            && (reports_widening || !self.proof.may_accept_more(Side::New))
    }

    /// Keeps a widening if it is proved, or if a value shows it. Otherwise it becomes undecided.
    fn confirm_widening(&mut self, change: Change) -> Change {
        if self.proof.surely_accepts_more(Side::New) {
            return self.with_example(change, Side::New);
        }
        match self.find_example(&change, Side::New) {
            Some(value) => change.with_search(ExampleSearch::for_value(Side::New, Some(value))),
            None => change.recast_as_undecided().breaking_producers(change.breaks_producers),
        }
    }

    /// Finds out the directions of an undecided change that may widen.
    fn decide(&mut self, change: &Change) -> Vec<Change> {
        let examples = OldNew::from_fn(|side| self.find_example(change, side));

        // What is proved of the two schemas can be put down to this change only if there is no
        // other.
        let is_only_change =
            self.all_changes.iter().filter(|other| other.step > Step::None).count() == 1;
        let OldNew { old: narrows, new: widens } = OldNew::from_fn(|side| {
            examples[side].is_some() || (is_only_change && self.proof.surely_accepts_more(side))
        });

        let change = change.clone().with_search(ExampleSearch::for_values(examples));
        if !widens {
            return vec![change.breaking_producers(narrows)];
        }

        let widening = change.recast_as_widened().breaking_producers(narrows);
        if narrows || !self.proof.may_accept_more(Side::Old) {
            return vec![widening];
        }

        // Whether it narrows too is still not known, and a second change says so.
        let doubt = change.doubting("; cannot tell if this also refuses something");
        let doubt = doubt.with_search(ExampleSearch::default());
        let doubt = doubt.edited_under("narrowing");
        vec![widening, doubt]
    }

    /// Gives `change` an example that only `side` accepts, unless it has a hint for finding one
    /// later.
    fn with_example(&mut self, change: Change, side: Side) -> Change {
        if change.search.has_hint(side) {
            return change;
        }
        let example = self.find_example(&change, side);
        change.with_search(ExampleSearch::for_value(side, example))
    }

    /// Searches for a value that only `side` accepts, because of `change` and of no other change.
    fn find_example(&mut self, change: &Change, side: Side) -> Option<Value> {
        if !self.proof.may_accept_more(side) {
            return None;
        }
        self.search_count += 1;

        let hints = match change.search.hint_schema(side) {
            Some(hint) => vec![hint],
            None => self.avoiding_other_changes(change, side),
        };
        let mut example = self.proof.find_value(side, hints, self.patterns);

        // A change whose direction is known may share its example with other changes.
        let may_share = change.kind != ChangeKind::Undecided
            && !change.search.has_hint(side)
            && self.proof.surely_accepts_more(side);
        if example.is_err() && may_share {
            example = self.proof.find_value(side, Vec::new(), self.patterns);
        }
        if example == Err(NoValue::GaveUp) {
            self.given_up_count += 1;
        }

        // `reduce` gave both schemas the new text of each constant that spells out the version, so
        // an example for the old side needs the old text back.
        let mut example = example.ok()?;
        self.literal_strings.add_strings_in(&example);
        self.version_constants.convert(&mut example, side);
        Some(example)
    }

    /// Returns schemas that rule out the values that `side` accepts because of changes other than
    /// `change`.
    fn avoiding_other_changes(&self, change: &Change, side: Side) -> Vec<Value> {
        let key = change.dedup_key();
        let others = self.all_changes.iter().filter(|other| other.dedup_key() != key);
        others
            .take(MAX_CHANGES_AVOIDED)
            .filter_map(|other| other.search.affected_values(side))
            .map(|affected| json!({"not": affected}))
            .collect()
    }
}
