//! Changes to the rules that test a value: `if`, `not`, `dependentSchemas` and what is unevaluated.

use std::collections::HashSet;

use indexmap::IndexSet;
use serde_json::Value;

use super::change::ProofStatus;
use super::schema::Pair;
use super::{Change, Differ, Step};
use crate::schema::{Reducer, Role, Schema, Shape, keyword};

/// Whether it has subschemas that apply to the value itself in some cases only.
pub(super) fn has_branches(shape: &Shape) -> bool {
    let keys = ["if", "not", "dependentSchemas", "dependencies"];
    keys.into_iter().any(|key| shape.get(key).is_some()) || shape.has_open_choice()
}

/// The schemas whose fields or items `member`'s keyword `unevaluated` leaves alone. None if one of
/// them has that keyword too, and so leaves nothing. `whole` has `member`, and the branches taken.
pub(super) fn scope_of<'a>(
    member: Schema<'a>,
    whole: &Shape<'a>,
    unevaluated: &str,
) -> Option<Shape<'a>> {
    let own = Shape::of(member);
    if own.members().skip(1).any(|inner| inner.rule(unevaluated).is_some()) {
        return None;
    }
    Some(if has_branches(&own) { whole.clone() } else { own })
}

/// Each `if` that has a branch, with its `then` and its `else`.
fn branching<'a>(shape: &Shape<'a>) -> Vec<([Shape<'a>; 2], Shape<'a>)> {
    let condition = |member: Schema<'a>| {
        let branches = ["then", "else"].map(|key| Shape::all_of(member.get(key)));
        Some((branches, Shape::of(member.rule("if")?)))
            .filter(|(branches, _)| !branches.iter().all(Shape::is_anything))
    };
    shape.members().filter_map(condition).collect()
}

impl Differ {
    /// Takes from `before` the first test that accepts the same values as `test`.
    fn take_twin<'a, T>(
        &mut self,
        before: &mut Vec<(T, Shape<'a>)>,
        test: &Shape<'a>,
        is_alike: &dyn Fn(&T) -> bool,
        changes: &mut Vec<Change>,
    ) -> Option<T> {
        /// Among more tests than this, each is looked for only near its own place.
        const MOST_TRIED: usize = 40;
        if let Some(at) =
            before.iter().position(|(rest, old)| is_alike(rest) && old.digest() == test.digest())
        {
            return Some(before.remove(at).0);
        }
        for at in (0..before.len().min(MOST_TRIED)).filter(|at| is_alike(&before[*at].0)) {
            let (found, is_recursive) =
                self.noting_recursion(|differ| differ.shapes(&before[at].1, test));
            if found.iter().all(|change| {
                change.step == Step::None || change.status == ProofStatus::IfRecursionChanged
            }) {
                let change = Change::undecided("a schema that a test refers to changed")
                    .with_status(ProofStatus::IfRecursionChanged);
                changes.extend(is_recursive.then_some(change));
                changes.extend(found.iter().filter(|change| change.step == Step::None).cloned());
                return Some(before.remove(at).0);
            }
        }
        None
    }

    /// Rules whose insides can work in either direction, each with what else it says.
    pub(super) fn opaque_rules<T: PartialEq>(
        &mut self,
        keyword: &str,
        [mut before, mut after]: [Vec<(T, Shape)>; 2],
        changes: &mut Vec<Change>,
    ) {
        after.retain(|(rest, test)| {
            self.take_twin(&mut before, test, &|other| other == rest, changes).is_none()
        });
        changes.extend(unpaired(keyword, before.is_empty(), after.is_empty()));
    }

    pub(super) fn conditions(&mut self, pair: Pair, changes: &mut Vec<Change>) {
        if !pair.own.iter().any(|shape| has_branches(shape)) {
            return;
        }
        let nots = pair.own.map(|shape| shape.all("not").map(|not| ((), Shape::of(not))).collect());
        self.opaque_rules("not", nots, changes);
        let [mut before, mut after] = pair.own.map(branching);
        after.retain(|(new, test)| {
            let Some(old) = self.take_twin(&mut before, test, &|_| true, changes) else {
                return true;
            };
            self.branch(pair, [&old[0], &new[0]], "then", changes);
            self.branch(pair, [&old[1], &new[1]], "else", changes);
            false
        });
        changes.extend(unpaired("if", before.is_empty(), after.is_empty()));
        let parts = pair.own.map(Shape::parts);
        let fields = parts.iter().flatten().filter_map(|(role, _)| {
            if let Role::DependentOn(field) = role { Some(*field) } else { None }
        });
        for field in fields.collect::<IndexSet<_>>() {
            let [old, new] = parts.each_ref().map(|parts| {
                let own = parts.iter().filter(|(role, _)| *role == Role::DependentOn(field));
                own.fold(Shape::default(), |all, (_, part)| all.and(part))
            });
            self.branch(pair, [&old, &new], &format!("objects that have {field}"), changes);
        }
    }

    fn branch<'a>(
        &mut self,
        outer: Pair<'_, 'a>,
        own: [&Shape<'a>; 2],
        name: &str,
        changes: &mut Vec<Change>,
    ) {
        if own[0].digest() == own[1].digest() {
            return;
        }
        let found = self.parts(outer, own);
        let known: HashSet<_> = if found.is_empty() {
            HashSet::new()
        } else {
            changes.iter().map(Change::gist).collect()
        };
        // The branch may never be taken by the values that differ.
        let own = found.into_iter().filter(|change| !known.contains(&change.gist()));
        changes.extend(own.map(|change| change.reopened().in_part(name)));
    }

    /// Where branches decide what is evaluated, any change to them can let a field in or shut it out.
    pub(super) fn unevaluated(&mut self, shapes: [&Shape; 2], changes: &mut Vec<Change>) {
        let depends_on_branches = |shape: &&Shape| {
            let has_keyword =
                shape.get("unevaluatedProperties").or(shape.get("unevaluatedItems")).is_some();
            has_keyword && (has_branches(shape) || shape.get("contains").is_some())
        };
        if !shapes.iter().any(depends_on_branches) {
            return;
        }
        let rules = Reducer { formats: None, prefix: "", max_subschemas: 50_000 };
        let differ = match shapes.map(|shape| rules.reduce(shape).map(skeleton)) {
            [Some(old), Some(new)] => old != new,
            _ => changes.iter().any(|change| change.step > Step::None),
        };
        if differ {
            changes.push(
                Change::undecided("what counts as evaluated may have changed")
                    .with_status(ProofStatus::Precaution),
            );
        }
    }
}

fn unpaired(keyword: &str, none_removed: bool, none_added: bool) -> Option<Change> {
    match (none_removed, none_added) {
        (true, true) => None,
        (true, false) => Some(Change::narrowed(format!("{keyword} added"))),
        (false, true) => Some(Change::widened(format!("{keyword} removed"))),
        (false, false) => Some(Change::undecided(&format!("`{keyword}` changed"))),
    }
}

/// A schema without its named fields, whose changes are told one by one.
fn skeleton(mut schema: Value) -> Value {
    if let Value::Object(keywords) = &mut schema {
        keywords.retain(|key, _| !["properties", "required", "$defs"].contains(&key.as_str()));
        keyword::for_each_subschema(keywords, &mut |key, inner| {
            if key != "if" {
                *inner = skeleton(inner.take());
            }
        });
    }
    schema
}
