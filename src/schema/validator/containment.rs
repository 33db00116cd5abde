//! Asks the jsonschema crate whether one schema accepts every value that another does.

use std::collections::HashSet;

use jsonschema::canonical::{self, CanonicalSchema, Containment};
use serde_json::Value;

use super::Validator;
use crate::schema::Patterns;
use crate::schema::keyword::{self, subschemas};
use crate::source::number::has_long_number;

/// The crate is quick enough with an `enum` of up to this many values.
const MAX_SHORT_LIST: usize = 100;

/// A schema in the form in which the crate can compare it with another.
pub(crate) struct Comparable<'s> {
    schema: &'s Value,
    canonical: CanonicalSchema,
}

impl<'s> Comparable<'s> {
    /// Returns `None` if the crate cannot be trusted with `schema`. That must come from a `Reducer`,
    /// so that it is in draft 2020-12 and refers to no other document of the project.
    pub(crate) fn of(schema: &'s Value) -> Option<Comparable<'s>> {
        if may_mislead_the_crate(schema) {
            return None;
        }

        let options = canonical::options()
            .with_draft(jsonschema::Draft::Draft202012)
            .should_validate_formats(true)
            .offline();
        Some(Comparable { schema, canonical: options.canonicalize(schema).ok()? })
    }

    /// Returns whether this schema accepts all that `inner` does, or `None` if that is not known.
    pub(crate) fn covers(&self, inner: &Comparable) -> Option<bool> {
        if refuses_listed_value(self.schema, inner.schema) {
            return Some(false);
        }

        match self.canonical.covers(&inner.canonical) {
            Ok(Containment::Yes) => Some(true),
            Ok(Containment::No) => Some(false),
            _ => None,
        }
    }
}

/// Returns whether `outer` refuses a value that `inner` has in a long `enum`, and accepts.
///
/// The crate would find that value too, but it copies the list of `outer` for each value that it
/// tries.
fn refuses_listed_value(outer: &Value, inner: &Value) -> bool {
    let mut values = listed_values(inner);
    if values.len() <= MAX_SHORT_LIST {
        return false;
    }
    let in_outer: HashSet<_> = listed_values(outer).into_iter().collect();
    values.retain(|value| !in_outer.contains(value));
    if values.is_empty() {
        return false;
    }

    let patterns = Patterns::default();
    let validators = [outer, inner].map(|schema| Validator::new(schema.clone(), true, &patterns));
    let [Ok(outer), Ok(inner)] = validators else { return false };
    values.into_iter().any(|value| !outer.accepts(value) && inner.accepts(value))
}

/// Returns what the `enum`s of `schema` list for the value itself, and not for its fields or items.
fn listed_values(schema: &Value) -> Vec<&Value> {
    let mut values = Vec::from_iter(keyword::list(schema, "enum"));
    for key in ["allOf", "anyOf", "oneOf"] {
        values.extend(keyword::list(schema, key).iter().flat_map(listed_values));
    }
    values
}

/// Returns whether the crate could give a wrong answer about `schema`. It rounds long numbers, and
/// it can overlook the fields and items that an `if` evaluates.
fn may_mislead_the_crate(schema: &Value) -> bool {
    has_long_number(schema)
        || (uses_any(schema, &["if"])
            && uses_any(schema, &["unevaluatedProperties", "unevaluatedItems"]))
}

/// Returns whether one of `keywords` holds a subschema in `schema`, at any depth.
fn uses_any(schema: &Value, keywords: &[&str]) -> bool {
    subschemas(schema)
        .any(|inner| keywords.contains(&inner.keyword) || uses_any(inner.value, keywords))
}
