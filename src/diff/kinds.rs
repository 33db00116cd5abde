//! Changes to the JSON types that a value may have.

use serde_json::{Value, json};

use super::change::{ProofStatus, Side};
use super::{Change, ChangeKind, Step};
use crate::schema::{Shape, is_of_type};

/// A set of JSON types other than null. A number is an integer or else a fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Kinds(u8);

impl Kinds {
    pub(super) const NONE: Kinds = Kinds(0);
    pub(super) const ARRAY: Kinds = Kinds(1);
    const BOOLEAN: Kinds = Kinds(2);
    const INTEGER: Kinds = Kinds(4);
    pub(super) const FRACTION: Kinds = Kinds(8);
    pub(super) const NUMBER: Kinds = Kinds(4 | 8);
    pub(super) const OBJECT: Kinds = Kinds(16);
    pub(super) const STRING: Kinds = Kinds(32);
    pub(super) const ALL: Kinds = Kinds(63);

    const NAMED: [(&str, Kinds); 6] = [
        ("array", Kinds::ARRAY),
        ("boolean", Kinds::BOOLEAN),
        ("integer", Kinds::INTEGER),
        ("number", Kinds::NUMBER),
        ("object", Kinds::OBJECT),
        ("string", Kinds::STRING),
    ];

    /// Those that its `type` and its listed values leave.
    pub(super) fn of(shape: &Shape) -> Kinds {
        let those = |test: &dyn Fn(&str) -> bool| {
            Kinds(
                Kinds::NAMED
                    .iter()
                    .filter(|(name, _)| test(name))
                    .fold(0, |all, (_, kinds)| all | kinds.0),
            )
        };
        let is_of = |value: &Value, name: &str| {
            is_of_type(value, name) && !(name == "number" && is_of_type(value, "integer"))
        };
        match (shape.values(), shape.declared_types()) {
            _ if shape.is_never() => Kinds::NONE,
            (Some(values), _) => those(&|name| values.iter().any(|value| is_of(value, name))),
            (_, Some(types)) => those(&|name| types.contains(&name)),
            _ => Kinds::ALL,
        }
    }

    pub(super) fn and(self, other: Kinds) -> Kinds {
        Kinds(self.0 & other.0)
    }

    /// Whether it has any of `other`.
    pub(super) fn has(self, other: Kinds) -> bool {
        self.and(other) != Kinds::NONE
    }

    pub(super) fn each(self) -> impl Iterator<Item = Kinds> {
        (0..6).map(|bit| Kinds(1 << bit)).filter(move |one| self.has(*one))
    }

    fn without(self, other: Kinds) -> Kinds {
        Kinds(self.0 & !other.0)
    }

    fn names(self) -> Vec<&'static str> {
        let is_named = |name: &str, kinds: Kinds| match name {
            "integer" => self.and(Kinds::NUMBER) == kinds,
            "number" => self.has(Kinds::FRACTION),
            _ => self.has(kinds),
        };
        Kinds::NAMED
            .into_iter()
            .filter(|(name, kinds)| is_named(name, *kinds))
            .map(|(name, _)| name)
            .collect()
    }

    fn in_words(self, has_null: bool) -> String {
        let mut names = self.names();
        names.extend(has_null.then_some("null"));
        names.sort_unstable();
        match names[..] {
            [] => "nothing".to_owned(),
            _ if self == Kinds::ALL => "any".to_owned(),
            _ => names.join(" or "),
        }
    }

    fn clue(self) -> Value {
        match self.has(Kinds::INTEGER) {
            true => json!({"type": self.names()}),
            false => json!({"type": self.names(), "not": {"type": "integer"}}),
        }
    }
}

fn message([old, new]: [Kinds; 2], nulls: [bool; 2]) -> String {
    format!("type changed from {} to {}", old.in_words(nulls[0]), new.in_words(nulls[1]))
}

fn change(message: String, only_old: Option<Value>, only_new: Option<Value>) -> Change {
    let change = match only_new {
        Some(clue) => {
            Change::new(ChangeKind::TypeChanged, Step::Major, message).clue(Side::New, clue)
        }
        None => Change::narrowed(message),
    };
    match only_old {
        Some(clue) => change.breaking_producers(true).clue(Side::Old, clue),
        None => change,
    }
}

/// A change of type, if there is one for other values than null.
pub(super) fn compare(shapes: [&Shape; 2], nulls: [bool; 2]) -> Option<Change> {
    let kinds @ [old, new] = shapes.map(Kinds::of);
    let only = |side: Side| {
        let ([own, other], [has_null, other_has_null]) = (side.first(kinds), side.first(nulls));
        let clue = Some(own.without(other)).filter(|only| *only != Kinds::NONE).map(Kinds::clue);
        clue.or_else(|| (has_null && !other_has_null).then(|| json!({"const": null})))
    };
    // Between two lists of values, the values say more.
    let are_listed = shapes.iter().all(|shape| shape.values().is_some());
    if old == new || are_listed && old.has(new) {
        return None;
    }
    let change = change(message(kinds, nulls), only(Side::Old), only(Side::New));
    let is_certain = !old.has(new) && old != Kinds::NONE && new != Kinds::NONE;
    Some(if is_certain { change.with_status(ProofStatus::Settled) } else { change })
}

/// Adds the change for null, unless one of `changes` has already said as much.
pub(super) fn add_null(shapes: [&Shape; 2], nulls: [bool; 2], changes: &mut Vec<Change>) {
    let kinds = shapes.map(Kinds::of);
    let is_said = |change: &Change| change.message == message(kinds, nulls);
    if nulls[0] == nulls[1] || changes.iter().any(is_said) {
        return;
    }
    let null = json!({"const": null});
    let change = match (shapes.iter().all(|shape| shape.values().is_some()), nulls[1]) {
        (true, true) => Change::widened("legal values added: null").clue(Side::New, null),
        (true, false) => Change::narrowed("legal values removed: null").clue(Side::Old, null),
        (false, true) if kinds.contains(&Kinds::ALL) => {
            Change::widened("null now allowed").clue(Side::New, null)
        }
        (false, false) if kinds.contains(&Kinds::ALL) => {
            Change::narrowed("null no longer allowed").clue(Side::Old, null)
        }
        (false, true) => change(message(kinds, nulls), None, Some(null)),
        (false, false) => change(message(kinds, nulls), Some(null), None),
    };
    // Where a schema names no type, null comes and goes with whatever rule refuses other types.
    let is_alike = |other: &Change| {
        other.path.is_empty() && if nulls[1] { other.widens() } else { other.breaks_producers }
    };
    let is_aside = kinds.contains(&Kinds::ALL) && !shapes.iter().any(|shape| shape.is_or_null());
    if !(is_aside && changes.iter().any(is_alike)) {
        changes.push(change.with_status(ProofStatus::Settled));
    }
}
