//! Changes to an object's named fields.

use std::cell::LazyCell;
use std::collections::{BTreeSet, HashSet};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::change::{Hint, PathSegment, ProofStatus, Side};
use super::conditions::scope_of;
use super::schema::Pair;
use super::{Change, ChangeKind, Differ, Step};
use crate::schema::{Role, Schema, Shape, text_fits};

/// There is hardly ever more than one.
pub(super) type Schemas<'a> = SmallVec<[Schema<'a>; 1]>;

/// The names under `properties`.
pub(super) fn names<'a>(shape: &Shape<'a>) -> IndexSet<&'a str, FxBuildHasher> {
    shape
        .members()
        .flat_map(|member| member.named_rules("properties"))
        .map(|(name, _)| name)
        .collect()
}

/// The schemas that `member` itself has for the field `name`.
fn own_rules<'a>(member: Schema<'a>, name: &str) -> Schemas<'a> {
    let matching = member
        .named_rules("patternProperties")
        .filter(|(pattern, _)| text_fits("pattern", pattern, name));
    let named = member.rule("properties").and_then(|fields| fields.get(name));
    let mut rules: Schemas = named.into_iter().chain(matching.map(|(_, rule)| rule)).collect();
    if rules.is_empty() {
        rules.extend(member.rule("additionalProperties"));
    }
    rules
}

/// What holds for a field for which `own` gives each member's own schemas.
pub(super) fn rule_by<'a>(shape: &Shape<'a>, own: &dyn Fn(Schema<'a>) -> Schemas<'a>) -> Shape<'a> {
    shape.inner(|member| {
        let is_left = |_: &Schema| {
            scope_of(member, shape, "unevaluatedProperties")
                .is_some_and(|scope| scope.members().all(|one| own(one).is_empty()))
        };
        own(member).into_iter().chain(member.rule("unevaluatedProperties").filter(is_left))
    })
}

/// All that holds for the field `name`, whether or not it is declared.
pub(super) fn rule_for<'a>(shape: &Shape<'a>, name: &str) -> Shape<'a> {
    rule_by(shape, &|member| own_rules(member, name))
}

/// The fields that its options and branches speak of.
fn named_elsewhere<'a>(shape: &Shape<'a>) -> HashSet<&'a str> {
    // There, where a field is declared decides whether it is allowed.
    if shape.get("unevaluatedProperties").is_some() {
        return HashSet::new();
    }
    let parts = shape.parts().into_iter().filter(|(role, _)| {
        role.is_option() || matches!(role, Role::Then | Role::Else | Role::DependentOn(_))
    });
    parts.flat_map(|(_, part)| names(&part)).collect()
}

/// The fields that it declares in any of its options and branches, or beside them.
pub(super) fn named_anywhere<'a>(shape: &Shape<'a>) -> HashSet<&'a str> {
    let (mut found, mut waiting, mut seen) = (HashSet::new(), vec![shape.clone()], HashSet::new());
    while let Some(next) = waiting.pop() {
        found.extend(names(&next));
        let in_place = next.parts().into_iter().filter(|(role, _)| {
            role.is_option()
                || matches!(role, Role::If | Role::Then | Role::Else | Role::DependentOn(_))
        });
        waiting.extend(in_place.map(|(_, part)| part).filter(|part| seen.insert(part.identity())));
    }
    found
}

fn requirement(name: &str, required: [bool; 2]) -> Option<Change> {
    let change = match required {
        [true, false] => Change::new(ChangeKind::RequiredChanged, Step::Major, "now optional")
            .clue(Side::New, Hint::LacksField(name.to_owned())),
        [false, true] => Change::new(ChangeKind::RequiredChanged, Step::Patch, "now required")
            .breaking_producers(true)
            .clue(Side::Old, Hint::LacksField(name.to_owned())),
        _ => return None,
    };
    Some(change.clone().inside(name))
}

impl Differ {
    pub(super) fn fields(&mut self, pair: Pair, changes: &mut Vec<Change>) {
        let [before, after] = pair.whole.map(names);
        let required =
            pair.whole.map(|shape| IndexSet::<_, FxBuildHasher>::from_iter(shape.required()));
        let elsewhere = pair.own.map(|shape| LazyCell::new(move || named_elsewhere(shape)));
        self.other_fields(pair.whole, &before.union(&after).copied().collect(), changes);
        let only_before: BTreeSet<_> = before.difference(&after).collect();
        for &name in after.iter().chain(only_before) {
            let rules @ [old, new] = &pair.whole.map(|shape| rule_for(shape, name));
            let is_required = required.each_ref().map(|names| names.contains(name));
            let is_declared = |side: usize| {
                [&before, &after][side].contains(name) || elsewhere[side].contains(name)
            };
            match [is_declared(0), is_declared(1)] {
                [false, true] if !new.is_never() => self.added(name, rules, is_required, changes),
                [true, false] if !old.is_never() => self.removed(name, rules, is_required, changes),
                _ => {
                    changes.extend(requirement(name, is_required));
                    changes.extend(self.field(name, rules));
                }
            }
        }
        // `required` may also name fields that are described elsewhere.
        for name in required[0]
            .symmetric_difference(&required[1])
            .filter(|name| !(before.contains(*name) || after.contains(*name)))
        {
            changes
                .extend(requirement(name, required.each_ref().map(|names| names.contains(name))));
        }
    }

    fn field(&mut self, name: &str, [old, new]: &[Shape; 2]) -> Vec<Change> {
        let changes = self.shapes(old, new);
        if changes.is_empty() || self.is_stamp(name, [old, new]) {
            return Vec::new();
        }
        changes
            .iter()
            .map(|change| change.clone().inside(name).by(PathSegment::Field(name.into())))
            .collect()
    }

    /// Producers are taken not to send a field that nothing declares.
    fn added(
        &mut self,
        name: &str,
        rules: &[Shape; 2],
        required: [bool; 2],
        changes: &mut Vec<Change>,
    ) {
        let message = if required[1] { "required field added" } else { "field added" };
        let mut change = Change::new(ChangeKind::FieldAdded, Step::Minor, message).unsent(name);
        if rules[0].is_never() {
            change = change.clue(Side::New, Hint::HasField(name.to_owned()));
        } else if required[0] || !rules[0].is_anything() {
            changes.extend(self.field(name, rules).into_iter().filter(|change| {
                change.step > Step::None && change.status != ProofStatus::Declared
                    || change.breaks_producers
            }));
        }
        match required {
            [false, true] => {
                change = change
                    .breaking_producers(true)
                    .clue(Side::Old, Hint::LacksField(name.to_owned()))
            }
            _ => changes.extend(requirement(name, required)),
        }
        changes.push(change.clone().inside(name));
    }

    fn removed(
        &mut self,
        name: &str,
        rules: &[Shape; 2],
        required: [bool; 2],
        changes: &mut Vec<Change>,
    ) {
        let mut change = Change::new(ChangeKind::FieldRemoved, Step::Major, "field removed");
        let inside = self.field(name, rules);
        change.breaks_producers = inside.iter().any(|one| {
            one.breaks_producers || one.kind == ChangeKind::Undecided && !rules[1].is_anything()
        });
        for side in [Side::Old, Side::New] {
            if let Some(clue) = inside.iter().find_map(|one| one.search.clue(side)) {
                change = change.clue(side, clue);
            }
        }
        match required {
            [true, false] => change = change.clue(Side::New, Hint::LacksField(name.to_owned())),
            _ => changes.extend(requirement(name, required)),
        }
        changes.push(change.clone().inside(name));
    }

    /// A constant that names the type or its version must change with each version, and that says nothing.
    fn is_stamp(&mut self, name: &str, shapes: [&Shape; 2]) -> bool {
        let lower = name.to_lowercase();
        let is_named_so = lower.contains("version")
            || lower.contains("schema")
            || name == "type"
            || self.subject.type_field.as_deref() == Some(name);
        let constant = |shape: &Shape| match shape.values()?[..] {
            [only] => only.as_str().map(str::to_owned),
            _ => None,
        };
        let [Some(old), Some(new)] = shapes.map(constant) else {
            return false;
        };
        self.needs_context = true;
        let [from, to] = &self.subject.versions;
        let is_stamp = is_named_so
            && old != new
            && old.replace(from, to) == new
            && shapes[0].accepts_null() == shapes[1].accepts_null();
        if is_stamp {
            self.subject.stamps.push([old, new]);
        }
        is_stamp
    }
}
