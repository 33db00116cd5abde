//! Answers small questions about the schema of a possible event: which fields it has, and which
//! strings those are limited to.
//!
//! An event is sometimes written as a `oneOf` or an `anyOf`, so these functions look into the
//! *options* of such a choice too.

use indexmap::IndexSet;
use serde_json::Value;

use crate::model::FieldPath;
use crate::read::json_schema::is_list_of_types;
use crate::schema::Shape;

/// Returns the options of `shape`. A shape that is not a choice has none.
pub(super) fn options<'a>(shape: &Shape<'a>) -> Vec<Shape<'a>> {
    let parts = shape.parts().into_iter();
    parts.filter(|(role, _)| role.is_option()).map(|(_, option)| option).collect()
}

/// Returns whether `shape`, or one of its options, has the top-level field `name`.
pub(super) fn has_field(shape: &Shape, name: &str) -> bool {
    shape.field(name).is_some() || options(shape).iter().any(|option| option.field(name).is_some())
}

/// Returns whether `shape` may be an object or an array, and is more than a `oneOf` or an `anyOf`
/// of `$ref`s to other types.
pub(super) fn could_be_sent(shape: &Shape) -> bool {
    if shape.members().next().is_some_and(|root| is_list_of_types(root.value)) {
        return false;
    }
    let types = shape.types();
    types.is_empty() || types.contains(&"object") || types.contains(&"array")
}

/// Returns the string that the field at `path` is limited to, if there is exactly one.
pub(super) fn only_constant(shape: &Shape, path: &FieldPath) -> Option<String> {
    let mut constants = constants(shape, path);
    if constants.len() == 1 { constants.pop() } else { None }
}

/// Returns the strings that the field at `path` is limited to, either by `shape` itself or by every
/// one of its options. The list is empty if the field is not limited to strings.
pub(super) fn constants(shape: &Shape, path: &FieldPath) -> Vec<String> {
    if let Some(constants) = direct_constants(shape, path) {
        return constants;
    }

    let mut union = IndexSet::new();
    for option in options(shape) {
        let Some(constants) = direct_constants(&option, path) else { return Vec::new() };
        union.extend(constants);
    }
    union.into_iter().collect()
}

/// This is like [`constants`], but does not look into options.
fn direct_constants(shape: &Shape, path: &FieldPath) -> Option<Vec<String>> {
    let field = path.shape_in(shape)?;

    let values = if let Some(values) = field.values() {
        values
    } else if let Some(constant) = field.members().find_map(|member| member.get("const")) {
        // Draft 4 ignores `const`, but the author has still said what the type is called.
        vec![constant.value]
    } else {
        vec![annotated_constant(shape, path)?]
    };
    values.into_iter().map(|value| value.as_str().map(str::to_owned)).collect()
}

/// Returns the string that an `x-` key of the schema gives for a top-level field, as
/// `x-vendor-detail-type` does for `detail-type`. Only a field with `-` in its name can have one.
pub(super) fn annotated_constant<'a>(shape: &Shape<'a>, path: &FieldPath) -> Option<&'a Value> {
    let [name] = path.names() else { return None };
    if !name.contains('-') {
        return None;
    }

    let suffix = format!("-{name}");
    for (key, value) in shape.members().filter_map(|member| member.value.as_object()).flatten() {
        if key.starts_with("x-") && key.ends_with(&suffix) && value.is_string() {
            return Some(value);
        }
    }
    None
}
