//! These functions decide which kind of type stands for a `Shape` in generated code. A shape is a
//! schema with its `$ref` and `allOf` merged in.

use serde_json::Value;

use crate::export::code::declaration::TypeExpr;
use crate::schema::Shape;

/// Returns whether `shape` is an enum, a union or a record. Most languages cannot write those in
/// place, so each needs a declaration, which gives it a name.
pub(super) fn needs_declaration(shape: &Shape) -> bool {
    if shape.is_never() {
        return false;
    }
    if let Some(values) = shape.values() {
        return is_enum(shape, &values);
    }

    let types = non_null_types(shape);
    let is_union = types.len() > 1 || !union_choices(shape).is_empty();
    is_union || (types == ["object"] && is_record(shape))
}

/// Returns whether `values`, which are all that `shape` allows, make an enum. Only strings do, and
/// a lone string is a constant unless the schema has `x-enum-description`.
fn is_enum(shape: &Shape, values: &[&Value]) -> bool {
    let is_constant = values.len() <= 1 && shape.get("x-enum-description").is_none();
    !is_constant
        && values.iter().all(|value| value.is_string() || value.is_null())
        && values.iter().any(|value| value.is_string())
}

/// Returns whether an object is a record and not a map. A record has named fields, or allows no
/// fields at all.
fn is_record(object: &Shape) -> bool {
    !object.fields().is_empty() || (object.is_closed() && object.get("patternProperties").is_none())
}

/// Returns the JSON types of `shape` other than `null`. `integer` is left out beside `number`,
/// which includes it.
pub(super) fn non_null_types<'a>(shape: &Shape<'a>) -> Vec<&'a str> {
    let mut types = shape.types();
    let has_number = types.contains(&"number");
    types.retain(|name| match *name {
        "null" => false,
        "integer" => !has_number,
        _ => true,
    });
    types
}

/// Returns the options of each `oneOf` and `anyOf` of `shape`, if they make it a union.
///
/// Options that only add rules, such as two patterns for one string, make no union. The result is
/// then empty.
pub(super) fn union_choices<'a>(shape: &Shape<'a>) -> Vec<Vec<Shape<'a>>> {
    if let [only] = non_null_types(shape)[..]
        && !matches!(only, "object" | "array")
    {
        return Vec::new();
    }

    let choices: Vec<_> = shape.choices().into_iter().map(|choice| choice.options).collect();
    if choices.iter().flatten().any(has_type_or_options) { choices } else { Vec::new() }
}

fn has_type_or_options(shape: &Shape) -> bool {
    !shape.types().is_empty() || shape.parts().iter().any(|(role, _)| role.is_option())
}

/// Returns `ty`, made nullable if `shape` allows null.
pub(super) fn nullable_if_allowed<'a>(shape: &Shape, ty: TypeExpr<'a>) -> TypeExpr<'a> {
    let allows_null =
        shape.is_or_null() || shape.flag("allowNull") || shape.types().contains(&"null");
    let includes_null = matches!(ty, TypeExpr::Any | TypeExpr::Nullable(_));
    if allows_null && !includes_null { TypeExpr::Nullable(Box::new(ty)) } else { ty }
}
