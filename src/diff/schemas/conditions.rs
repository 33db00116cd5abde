//! Finds the changes to the rules that depend on a test: `not`, `if`, `contains`,
//! `dependentSchemas`, and the keywords for what is unevaluated.
//!
//! A change inside a test can work in either direction. For example, widening the schema under
//! `not` narrows the whole. So tests are not compared rule by rule. Each new test is paired with an
//! old one that accepts the same values, and a test that has no such partner counts as added or
//! removed.
//!
//! A protocol may pick the rules for a message from a *ladder* of dozens of `if`s. A search for an
//! example cannot afford to try them all, so the hints of a change say which `if` it is about.

use std::collections::HashSet;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::edits::rules_of;
use super::{SchemaDiffer, ShapePair};
use crate::diff::field_rules::has_branches;
use crate::model::change::{
    Change, ExampleSearch, OldNew, PathSegment, ProofStatus, SchemaPart, Side, Step,
};
use crate::schema::{Reducer, Role, Shape, keyword};

/// A test whose text has changed is compared with at most this many of the unpaired old tests.
/// Paired tests leave that list, so in a long list a test is looked for only near its own position.
const MAX_TESTS_TRIED: usize = 40;

/// The results of `structure` for two schemas are compared only if each has at most this many
/// subschemas.
const MAX_STRUCTURE_SIZE: usize = 50_000;

/// A schema is made a part of a hint only if it has at most this many subschemas.
const MAX_HINT_SIZE: usize = 2000;

/// A schema that a value is tested against, with the rest of the rule that it belongs to.
pub(super) struct Test<'a, T> {
    pub(super) shape: Shape<'a>,
    pub(super) details: T,
}

/// The `then` and the `else` of an `if`. A branch that is not written accepts anything.
struct Branches<'a> {
    then: Shape<'a>,
    otherwise: Shape<'a>,
}

impl Serialize for Branches<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [rules_of(&self.then), rules_of(&self.otherwise)].serialize(serializer)
    }
}

impl SchemaDiffer<'_> {
    /// Adds the changes to `not`, to `if` and to `dependentSchemas`.
    pub(super) fn compare_conditions(&mut self, pair: ShapePair, changes: &mut Vec<Change>) {
        if !pair.local.any(has_branches) {
            return;
        }
        self.compare_tests("not", pair.local.map(negations), changes);
        self.compare_ifs(pair, changes);
        self.compare_dependent_schemas(pair, changes);
    }

    /// Adds the changes to the rules of one `keyword`. Two rules are the same if their details are
    /// equal and their tests accept the same values.
    pub(super) fn compare_tests<T: PartialEq + Serialize>(
        &mut self,
        keyword: &str,
        tests: OldNew<Vec<Test<T>>>,
        changes: &mut Vec<Change>,
    ) {
        let mut unpaired = OldNew { old: tests.old, new: Vec::new() };
        for new in tests.new {
            if self.take_equivalent_test(&mut unpaired.old, &new, T::eq, changes).is_none() {
                unpaired.new.push(new);
            }
        }
        changes.extend(unpaired_tests(keyword, &unpaired));
    }

    /// Pairs each `if` with one that has the same test, and compares their branches.
    fn compare_ifs(&mut self, pair: ShapePair, changes: &mut Vec<Change>) {
        let first_index = changes.len();
        let mut unpaired = OldNew { old: ifs(pair.local.old), new: Vec::new() };
        for new in ifs(pair.local.new) {
            let Some(old) =
                self.take_equivalent_test(&mut unpaired.old, &new, |_, _| true, changes)
            else {
                unpaired.new.push(new);
                continue;
            };

            self.compare_then_and_else(pair, OldNew { old: &old, new: &new }, changes);
        }
        share_hints_among_repetitions(&mut changes[first_index..]);

        if let Some(mut change) = unpaired_tests("if", &unpaired) {
            // Adding an `if` can only narrow, so with a hint no search is needed to settle it.
            if unpaired.old.is_empty()
                && let Some(rule) = self.ifs_as_rule(&unpaired.new)
            {
                change = change.with_hint(Side::Old, json!({"not": rule}));
            }
            changes.push(change);
        }
    }

    /// Adds the changes between the branches of two `if`s that have the same test. An example of
    /// such a change must take the branch that it is in.
    fn compare_then_and_else<'a>(
        &mut self,
        pair: ShapePair<'_, 'a>,
        ifs: OldNew<&Test<'a, Branches<'a>>>,
        changes: &mut Vec<Change>,
    ) {
        let then_index = changes.len();
        self.compare_branch(pair, ifs.map(|test| &test.details.then), SchemaPart::Then, changes);
        let else_index = changes.len();
        let else_branches = ifs.map(|test| &test.details.otherwise);
        self.compare_branch(pair, else_branches, SchemaPart::Else, changes);
        if changes.len() == then_index {
            return;
        }

        // Tests that count as the same may still differ, in a constant that spells out the version.
        let tests = OldNew::try_from_fn(|side| self.rules_for_hint(&ifs[side].shape));
        let Some(tests) = tests else { return };
        if tests.differs() {
            return;
        }

        lead_through(&mut changes[else_index..], json!({"not": tests.new}));
        lead_through(&mut changes[then_index..else_index], tests.new);
    }

    /// Returns a schema for the values that meet all of `ifs`, if a hint can hold them.
    fn ifs_as_rule(&self, ifs: &[Test<Branches>]) -> Option<Value> {
        let mut members = Vec::new();
        for Test { shape, details } in ifs {
            let mut member = json!({"if": self.rules_for_hint(shape)?});
            for (key, branch) in [("then", &details.then), ("else", &details.otherwise)] {
                if !branch.is_anything() {
                    member[key] = self.rules_for_hint(branch)?;
                }
            }
            members.push(member);
        }
        Some(json!({"allOf": members}))
    }

    /// Returns the rules of `shape`, unless they are too big or recursive. A hint is put inside
    /// other schemas, where its `$defs` would not be found.
    fn rules_for_hint(&self, shape: &Shape) -> Option<Value> {
        let formats = self.context.formats;
        let reducer = Reducer { formats, prefix: "", max_subschemas: MAX_HINT_SIZE };
        reducer.reduce(shape).filter(|rules| rules.get("$defs").is_none())
    }

    /// Compares, for each field, the schemas that hold for the objects that have that field.
    fn compare_dependent_schemas(&mut self, pair: ShapePair, changes: &mut Vec<Change>) {
        let parts = pair.local.map(Shape::parts);

        let mut fields = IndexSet::new();
        for (role, _) in parts.old.iter().chain(&parts.new) {
            if let Role::DependentOn(field) = role {
                fields.insert(*field);
            }
        }

        for field in fields {
            let branches = parts.as_ref().map(|parts| dependent_schema(parts, field));
            self.compare_branch(pair, branches.as_ref(), SchemaPart::DependentOn(field), changes);
        }
    }

    /// Removes and returns the first of `candidates` that accepts the same values as `test`, and
    /// whose details pass `details_match`. The changes to its annotations are added to `changes`.
    fn take_equivalent_test<'a, T>(
        &mut self,
        candidates: &mut Vec<Test<'a, T>>,
        test: &Test<'a, T>,
        details_match: fn(&T, &T) -> bool,
        changes: &mut Vec<Change>,
    ) -> Option<Test<'a, T>> {
        let identical = candidates.iter().position(|candidate| {
            details_match(&candidate.details, &test.details)
                && candidate.shape.digest() == test.shape.digest()
        });
        if let Some(index) = identical {
            return Some(candidates.remove(index));
        }

        for index in 0..candidates.len().min(MAX_TESTS_TRIED) {
            let candidate = &candidates[index];
            if !details_match(&candidate.details, &test.details) {
                continue;
            }
            let found =
                self.watching_recursion(|differ| differ.compare(&candidate.shape, &test.shape));
            if found.changes.iter().any(Change::has_effect) {
                continue;
            }

            if found.is_recursive {
                let change = Change::undecided("a schema that a test refers to changed");
                changes.push(change.with_status(ProofStatus::IfRecursionChanged));
            }
            changes
                .extend(found.changes.iter().filter(|change| change.step == Step::None).cloned());
            return Some(candidates.remove(index));
        }
        None
    }

    /// Adds the changes between two branches that are not among `changes` yet.
    fn compare_branch<'a>(
        &mut self,
        outer: ShapePair<'_, 'a>,
        branches: OldNew<&Shape<'a>>,
        part: SchemaPart,
        changes: &mut Vec<Change>,
    ) {
        if branches.old.digest() == branches.new.digest() {
            return;
        }
        let branch_changes = self.compare_in_place(outer, branches);
        if branch_changes.is_empty() {
            return;
        }

        // The changes are reopened, so that `settle.rs` checks them again against the whole
        // schemas, because the values that differ may never take this branch.
        let reported: HashSet<_> = changes.iter().map(Change::dedup_key).collect();
        for change in branch_changes {
            if !reported.contains(&change.dedup_key()) {
                changes.push(change.reopened().in_part(part));
            }
        }
    }
}

fn negations<'a>(shape: &Shape<'a>) -> Vec<Test<'a, ()>> {
    shape.all("not").map(|not| Test { shape: Shape::of(not), details: () }).collect()
}

/// Returns each `if` that has a branch with a rule in it.
fn ifs<'a>(shape: &Shape<'a>) -> Vec<Test<'a, Branches<'a>>> {
    let mut tests = Vec::new();
    for member in shape.members() {
        let Some(test) = member.rule("if") else { continue };
        let then = Shape::all_of(member.get("then"));
        let otherwise = Shape::all_of(member.get("else"));
        if !then.is_anything() || !otherwise.is_anything() {
            tests.push(Test { shape: Shape::of(test), details: Branches { then, otherwise } });
        }
    }
    tests
}

/// Notes that an example of each of `changes` must also fit `selector`.
fn lead_through(changes: &mut [Change], selector: Value) {
    let segment = PathSegment::Option(Arc::new(selector));
    for change in changes {
        change.search.path.push(segment.clone());
    }
}

/// Gives the first of the changes that look the same the hints of them all. Only that one will be
/// listed, and it may be in a branch that no value takes.
fn share_hints_among_repetitions(changes: &mut [Change]) {
    let mut indices_by_key: IndexMap<_, Vec<usize>> = IndexMap::new();
    for (index, change) in changes.iter().enumerate() {
        if change.search.has_hint(Side::Old) || change.search.has_hint(Side::New) {
            indices_by_key.entry(change.dedup_key()).or_default().push(index);
        }
    }

    for indices in indices_by_key.into_values().filter(|indices| indices.len() > 1) {
        let searches: Vec<_> = indices.iter().map(|&index| &changes[index].search).collect();
        changes[indices[0]].search = ExampleSearch::for_any(&searches);
    }
}

/// Combines those of `parts` that hold for the objects that have `field`.
fn dependent_schema<'a>(parts: &[(Role<'a>, Shape<'a>)], field: &'a str) -> Shape<'a> {
    let mut combined = Shape::default();
    for (role, part) in parts {
        if *role == Role::DependentOn(field) {
            combined = combined.and(part);
        }
    }
    combined
}

/// Returns the change for the tests of `keyword` that have no partner, if there are any.
fn unpaired_tests<T: Serialize>(keyword: &str, unpaired: &OldNew<Vec<Test<T>>>) -> Option<Change> {
    let change = match (&unpaired.old[..], &unpaired.new[..]) {
        ([], []) => return None,
        ([], _) => Change::narrowed(format!("{keyword} added")),
        (_, []) => Change::widened(format!("{keyword} removed")),
        _ => Change::undecided(&format!("`{keyword}` changed")),
    };

    let rules: OldNew<Vec<_>> = unpaired.as_ref().map(|tests| {
        tests.iter().map(|test| json!([rules_of(&test.shape), test.details])).collect()
    });
    Some(change.editing(keyword, rules.old, rules.new))
}

/// Returns a precaution, which is a warning about a side effect of other changes, if the fields or
/// the items that count as evaluated may have changed. Where branches decide that, any change to
/// them can let a field in or shut it out.
pub(super) fn compare_unevaluated(
    shapes: OldNew<&Shape>,
    other_changes: &[Change],
) -> Option<Change> {
    if !shapes.any(evaluates_by_branches) {
        return None;
    }

    let reducer = Reducer { formats: None, prefix: "", max_subschemas: MAX_STRUCTURE_SIZE };
    let structures = OldNew::try_from_fn(|side| reducer.reduce(shapes[side]).map(structure));
    let may_differ = match structures {
        Some(structures) => structures.differs(),
        None => other_changes.iter().any(|change| change.step > Step::None),
    };
    if !may_differ {
        return None;
    }

    let change = Change::undecided("what counts as evaluated may have changed");
    Some(change.with_status(ProofStatus::Precaution))
}

/// Returns whether `shape` has `unevaluatedProperties` or `unevaluatedItems`, and also has branches
/// or a `contains`, which make what counts as evaluated depend on the value.
fn evaluates_by_branches(shape: &Shape) -> bool {
    let has_keyword =
        shape.get("unevaluatedProperties").is_some() || shape.get("unevaluatedItems").is_some();
    has_keyword && (has_branches(shape) || shape.get("contains").is_some())
}

/// Returns a schema without its named fields, whose changes are reported one by one. The test of an
/// `if` is kept whole.
fn structure(mut schema: Value) -> Value {
    if let Value::Object(keywords) = &mut schema {
        keywords.retain(|key, _| !["properties", "required", "$defs"].contains(&key.as_str()));
        keyword::for_each_subschema(keywords, &mut |key, inner| {
            if key != "if" {
                *inner = structure(inner.take());
            }
        });
    }
    schema
}
