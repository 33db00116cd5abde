//! Finds the changes to the JSON types that a value may have.
//!
//! Null is compared apart from the other types, once for each value, because a schema can allow it
//! in many ways: by `type`, by `nullable`, as a listed value or as an option.

use std::sync::Arc;

use serde_json::{Value, json};

use super::json_types::JsonTypes;
use crate::model::change::{Change, ChangeKind, OldNew, ProofStatus, Side, Step, Subject};
use crate::schema::Shape;

/// For each side, the names of its types as a reader is shown them.
type TypeNames = OldNew<Vec<&'static str>>;

/// Returns the change of type, if there is one for values other than null.
pub(super) fn compare(shapes: OldNew<&Shape>, accepts_null: OldNew<bool>) -> Option<Change> {
    let types = shapes.map(JsonTypes::of);
    if !types.differs() {
        return None;
    }

    // Between two lists of values, the changes to the values say more.
    let have_common_type = types.old.intersects(types.new);
    if have_common_type && shapes.all(lists_its_values) {
        return None;
    }

    let hints = OldNew::from_fn(|side| values_only_in(side, types, accepts_null));
    let change = type_change(type_names(types, accepts_null), hints);

    // No other rule can make up for a change to entirely different types.
    if !have_common_type && types.all(|types| types != JsonTypes::NONE) {
        return Some(change.with_status(ProofStatus::Settled));
    }
    Some(change)
}

/// Returns the change for null, unless one of `other_changes` already covers it.
pub(super) fn compare_null(
    shapes: OldNew<&Shape>,
    accepts_null: OldNew<bool>,
    other_changes: &[Change],
) -> Option<Change> {
    if !accepts_null.differs() {
        return None;
    }
    let accepting_side = if accepts_null.new { Side::New } else { Side::Old };

    let types = shapes.map(JsonTypes::of);
    let names = type_names(types, accepts_null);
    if other_changes.iter().any(|change| is_change_between(change, &names)) {
        return None;
    }

    // Where a schema names no type, null comes and goes with whatever rule refuses other types.
    let is_untyped = types.any(|types| types == JsonTypes::ALL);
    if is_untyped
        && !shapes.any(Shape::is_or_null)
        && other_changes.iter().any(|change| favours(change, accepting_side))
    {
        return None;
    }

    let null = json!({"const": null});
    let change = if shapes.all(lists_its_values) {
        match accepting_side {
            Side::New => Change::widened("legal values added: null"),
            Side::Old => Change::narrowed("legal values removed: null"),
        }
        .with_hint(accepting_side, null)
    } else if is_untyped {
        match accepting_side {
            Side::New => Change::widened("null now allowed"),
            Side::Old => Change::narrowed("null no longer allowed"),
        }
        .with_hint(accepting_side, null)
    } else {
        let mut hints = OldNew::default();
        hints[accepting_side] = Some(null);
        type_change(names, hints)
    };
    Some(
        change
            .editing("null", accepts_null.old, accepts_null.new)
            .with_status(ProofStatus::Settled),
    )
}

fn lists_its_values(shape: &Shape) -> bool {
    shape.values().is_some()
}

/// Returns whether `change` states that the types of the value itself, and not those of one of its
/// fields, have changed between these lists.
fn is_change_between(change: &Change, names: &TypeNames) -> bool {
    match &change.subject {
        Subject::JsonTypes(its_names) => {
            change.path.is_empty() && **its_names == *names && !change.is_undecided()
        }
        _ => false,
    }
}

/// Returns whether `change` is to the value itself, and says that only `side` accepts some values.
fn favours(change: &Change, side: Side) -> bool {
    let has_that_direction = match side {
        Side::New => change.widens(),
        Side::Old => change.breaks_producers,
    };
    change.path.is_empty() && has_that_direction
}

/// Returns a schema for the values whose type only `side` allows, if there are any.
fn values_only_in(
    side: Side,
    types: OldNew<JsonTypes>,
    accepts_null: OldNew<bool>,
) -> Option<Value> {
    let extra_types = types[side].difference(types[side.opposite()]);
    if extra_types != JsonTypes::NONE {
        return Some(extra_types.to_schema());
    }
    if accepts_null[side] && !accepts_null[side.opposite()] {
        return Some(json!({"const": null}));
    }
    None
}

/// Returns a change of type. For each side, `hints` has a schema for the values that only that side
/// accepts, if there are any.
fn type_change(names: TypeNames, hints: OldNew<Option<Value>>) -> Change {
    let message =
        format!("type changed from {} to {}", names.old.join(" or "), names.new.join(" or "));

    let mut change = match hints.new {
        Some(hint) => {
            Change::new(ChangeKind::TypeChanged, Step::Major, message).with_hint(Side::New, hint)
        }
        None => Change::narrowed(message),
    };
    if let Some(hint) = hints.old {
        change = change.breaking_producers(true).with_hint(Side::Old, hint);
    }
    change.editing("type", &names.old, &names.new).about(Subject::JsonTypes(Arc::new(names)))
}

fn type_names(types: OldNew<JsonTypes>, accepts_null: OldNew<bool>) -> TypeNames {
    OldNew::from_fn(|side| {
        if types[side] == JsonTypes::ALL {
            return vec!["any"];
        }

        let mut names = types[side].names();
        if accepts_null[side] {
            names.push("null");
            names.sort_unstable();
        }
        if names.is_empty() { vec!["nothing"] } else { names }
    })
}
