//! Asks the jsonschema crate whether one schema accepts every value that another does.

use jsonschema::canonical::{self, Containment};
use serde_json::Value;

use crate::schema::keyword::subschemas;
use crate::source::number::has_long_number;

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

    [first.covers(&second), second.covers(&first)].map(|answer| match answer {
        Ok(Containment::Yes) => Some(true),
        Ok(Containment::No) => Some(false),
        _ => None,
    })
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
