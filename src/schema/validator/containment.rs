//! Asks the jsonschema crate whether one schema accepts every value that another does.

use std::collections::HashSet;

use jsonschema::canonical::{self, Containment};
use serde_json::Value;

use super::Validator;
use crate::schema::Patterns;
use crate::schema::keyword::{self, subschemas};
use crate::source::number::has_long_number;

/// The crate is quick enough with an `enum` of up to this many values.
const MAX_SHORT_LIST: usize = 100;

/// Returns whether the first schema accepts all that the second does, and whether the second
/// accepts all that the first does. An answer is `None` if it is not known.
///
/// Both schemas must come from a `Reducer`, so that they are in draft 2020-12 and refer to no other
/// document of the project.
pub(crate) fn covers(schemas: [&Value; 2]) -> [Option<bool>; 2] {
    const UNKNOWN: [Option<bool>; 2] = [None, None];

    if schemas.into_iter().any(may_mislead_the_crate) {
        return UNKNOWN;
    }

    let canonical_forms = schemas.map(|schema| {
        canonical::options()
            .with_draft(jsonschema::Draft::Draft202012)
            .should_validate_formats(true)
            .offline()
            .canonicalize(schema)
    });
    let [Ok(first), Ok(second)] = canonical_forms else { return UNKNOWN };

    let [first_schema, second_schema] = schemas;
    [
        if refuses_listed_value(first_schema, second_schema) {
            Some(false)
        } else {
            answer(first.covers(&second))
        },
        if refuses_listed_value(second_schema, first_schema) {
            Some(false)
        } else {
            answer(second.covers(&first))
        },
    ]
}

fn answer<E>(containment: Result<Containment, E>) -> Option<bool> {
    match containment {
        Ok(Containment::Yes) => Some(true),
        Ok(Containment::No) => Some(false),
        _ => None,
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
