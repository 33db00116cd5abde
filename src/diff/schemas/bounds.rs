//! Finds the changes to the lower and upper bounds of numbers, lengths and counts.
//!
//! A shape, which is a schema with all that its `$ref` and `allOf` bring in, may have several
//! bounds of one kind, and in several notations. Only the tightest counts.

use bigdecimal::{BigDecimal, RoundingMode};
use serde_json::{Value, json};

use super::json_types::JsonTypes;
use crate::model::change::{Change, OldNew};
use crate::schema::Shape;
use crate::source::number::decimal;

/// A keyword that sets a bound.
struct BoundKeyword {
    name: &'static str,
    /// The keyword for the exclusive form of this bound, such as `exclusiveMinimum`. Only numbers
    /// have one.
    exclusive_name: Option<&'static str>,
    end: End,
    applies_to: JsonTypes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Lower,
    Upper,
}

const KEYWORDS: [BoundKeyword; 8] = [
    BoundKeyword::of_number("minimum", "exclusiveMinimum", End::Lower),
    BoundKeyword::of_number("maximum", "exclusiveMaximum", End::Upper),
    BoundKeyword::of_count("minLength", End::Lower, JsonTypes::STRING),
    BoundKeyword::of_count("maxLength", End::Upper, JsonTypes::STRING),
    BoundKeyword::of_count("minItems", End::Lower, JsonTypes::ARRAY),
    BoundKeyword::of_count("maxItems", End::Upper, JsonTypes::ARRAY),
    BoundKeyword::of_count("minProperties", End::Lower, JsonTypes::OBJECT),
    BoundKeyword::of_count("maxProperties", End::Upper, JsonTypes::OBJECT),
];

/// One bound, as a schema states it.
struct Bound<'a> {
    /// The keyword that states this bound in the latest draft.
    keyword: &'static str,
    limit: &'a Value,
    is_exclusive: bool,
    tightness: Tightness,
}

/// Orders the bounds of one kind, so that a greater one allows fewer values.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Tightness {
    /// The limit, negated if it is an upper one.
    limit: BigDecimal,
    is_exclusive: bool,
}

/// Adds the changes to the bounds on `common_types`, which are the types that both shapes allow.
pub(super) fn compare(shapes: OldNew<&Shape>, common_types: JsonTypes, changes: &mut Vec<Change>) {
    for keyword in &KEYWORDS {
        if common_types.intersects(keyword.applies_to) {
            let bounds = shapes.map(|shape| keyword.tightest_bound(shape, common_types));
            changes.extend(compare_bounds(keyword.name, bounds));
        }
    }
}

fn compare_bounds(name: &str, bounds: OldNew<Option<Bound>>) -> Option<Change> {
    let change = match (&bounds.old, &bounds.new) {
        (None, Some(new)) => {
            Change::rule_added(format!("{name} {} added", new.in_words()), new.to_schema())
        }
        (Some(old), None) => {
            Change::rule_removed(format!("{name} {} removed", old.in_words()), old.to_schema())
        }
        (Some(old), Some(new)) if old.tightness != new.tightness => {
            let message = format!("{name} changed from {} to {}", old.in_words(), new.in_words());
            if new.tightness > old.tightness {
                Change::rule_added(message, new.to_schema())
            } else {
                Change::rule_removed(message, old.to_schema())
            }
        }
        _ => return None,
    };

    let rules = bounds.map(|bound| bound.as_ref().map(Bound::to_schema));
    Some(change.editing(name, rules.old, rules.new))
}

impl BoundKeyword {
    const fn of_number(name: &'static str, exclusive_name: &'static str, end: End) -> Self {
        let exclusive_name = Some(exclusive_name);
        BoundKeyword { name, exclusive_name, end, applies_to: JsonTypes::NUMBER }
    }

    const fn of_count(name: &'static str, end: End, applies_to: JsonTypes) -> Self {
        BoundKeyword { name, exclusive_name: None, end, applies_to }
    }

    /// Returns the tightest bound of this kind in `shape`, or the first of several that are as
    /// tight.
    fn tightest_bound<'a>(&self, shape: &Shape<'a>, types: JsonTypes) -> Option<Bound<'a>> {
        let mut tightest: Option<Bound> = None;

        for member in shape.members() {
            let plain = member.rule(self.name).map(|rule| rule.value);
            let exclusive = self.exclusive_name.and_then(|name| Some(member.rule(name)?.value));
            // In draft 4, the exclusive keyword is a flag on the plain one. Later it has its own
            // limit.
            let is_flagged = exclusive == Some(&Value::Bool(true));

            for (limit, is_exclusive) in [(plain, is_flagged), (exclusive, true)] {
                if let Some(limit) = limit
                    && let Some(bound) = self.bound(limit, is_exclusive, types)
                    && tightest.as_ref().is_none_or(|other| bound.tightness > other.tightness)
                {
                    tightest = Some(bound);
                }
            }
        }
        tightest
    }

    /// Returns the bound at `limit`, unless that is not a number or rules nothing out.
    fn bound<'a>(
        &self,
        limit: &'a Value,
        is_exclusive: bool,
        types: JsonTypes,
    ) -> Option<Bound<'a>> {
        let number = match self.end {
            End::Lower => decimal(limit)?,
            End::Upper => -decimal(limit)?,
        };
        let mut tightness = Tightness { limit: number, is_exclusive };
        if !types.intersects(JsonTypes::FRACTION) {
            tightness = tightness.for_integers();
        }

        // A count is at least 0 anyway.
        let is_count = self.applies_to != JsonTypes::NUMBER;
        if is_count && self.end == End::Lower && tightness.limit == 0 {
            return None;
        }

        let keyword = match self.exclusive_name {
            Some(exclusive_name) if is_exclusive => exclusive_name,
            _ => self.name,
        };
        Some(Bound { keyword, limit, is_exclusive, tightness })
    }
}

impl Tightness {
    /// Moves the limit to the first integer that it allows. For integers, "more than 0", "at least
    /// 0.5" and "at least 1" are all the same bound.
    fn for_integers(self) -> Tightness {
        let limit = if self.is_exclusive {
            self.limit.with_scale_round(0, RoundingMode::Floor) + 1
        } else {
            self.limit.with_scale_round(0, RoundingMode::Ceiling)
        };
        Tightness { limit, is_exclusive: false }
    }
}

impl Bound<'_> {
    fn in_words(&self) -> String {
        let remark = if self.is_exclusive { " (exclusive)" } else { "" };
        format!("{}{remark}", self.limit)
    }

    fn to_schema(&self) -> Value {
        json!({self.keyword: self.limit})
    }
}
