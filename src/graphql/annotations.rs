//! Carries the descriptions and deprecations of a GraphQL schema over to JSON Schema.

use apollo_compiler::ast::DirectiveList;
use serde_json::Value;

/// The GraphQL specification gives this reason to a `@deprecated` that has none.
const DEFAULT_REASON: &str = "No longer supported";

/// Returns the reason for the deprecation, if `directives` has a `@deprecated`.
pub(super) fn deprecation_reason(directives: &DirectiveList) -> Option<&str> {
    let reason = directives.get("deprecated")?.specified_argument_by_name("reason");
    Some(reason.and_then(|reason| reason.as_str()).unwrap_or(DEFAULT_REASON))
}

/// Returns `schema` with a `description` keyword, unless the description is missing or empty.
pub(super) fn with_description(mut schema: Value, description: Option<&str>) -> Value {
    if let Some(text) = description
        && !text.is_empty()
    {
        schema["description"] = text.into();
    }
    schema
}

/// Returns `schema` with its description. If `directives` deprecates it, the schema is marked as
/// `deprecated`, and the description ends with the reason.
pub(super) fn with_annotations(
    mut schema: Value,
    description: Option<&str>,
    directives: &DirectiveList,
) -> Value {
    let Some(reason) = deprecation_reason(directives) else {
        return with_description(schema, description);
    };

    schema["deprecated"] = true.into();
    let text = format!("{}\n\nDeprecated: {reason}", description.unwrap_or_default());
    with_description(schema, Some(text.trim_start()))
}
