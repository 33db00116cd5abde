//! Guesses how a set of schemas name their types on the wire.
//!
//! Most do it with a *type field*, which has a different constant in each schema: `type` is
//! `OrderPlaced` in one, and `OrderShipped` in the next. A schema that describes only the payload
//! of a CloudEvent may list its types under a key of its own instead.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use rayon::prelude::*;
use serde_json::Value;

use super::shapes;
use crate::model::FieldPath;
use crate::naming::without_separators;
use crate::schema::{Shape, keyword};

/// These are the usual names of a type field, as [`without_separators`] spells them, so that
/// `eventtype` also stands for `event_type`. The likeliest is first.
const USUAL_NAMES: [&str; 14] = [
    "type",
    "eventtype",
    "eventname",
    "event",
    "detailtype",
    "messagetype",
    "@type",
    "action",
    "command",
    "method",
    "kind",
    "topic",
    "name",
    "op",
];

/// This is a field that one schema limits to a single string.
struct ConstantField {
    path: FieldPath,
    value: String,
}

/// This says how good a type field would be. Scores are compared field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    /// This is the number of different values. It is doubled for a top-level field with a usual
    /// name.
    weighted_values: usize,
    /// This is higher for a likelier name, and `None` for a name that is not a usual one.
    name_rank: Option<usize>,
}

/// Returns the type fields of `shapes`: first the best one, then the best one for the shapes that
/// lack it, and so on.
pub(super) fn find_type_fields(shapes: &[&Shape]) -> Vec<FieldPath> {
    let mut remaining: Vec<_> = shapes.par_iter().map(|shape| constant_fields(shape)).collect();

    let mut found = Vec::new();
    while let Some(best) = best_field(&remaining, shapes.len(), found.len()) {
        remaining.retain(|fields| fields.iter().all(|field| field.path != best));
        found.push(best);
    }
    found
}

/// Returns the fields that `shape` limits to a single string, at the top or one level down.
fn constant_fields(shape: &Shape) -> Vec<ConstantField> {
    let mut fields = shape.fields();
    fields.extend(shapes::options(shape).iter().flat_map(Shape::fields));

    let mut paths = IndexSet::new();
    for field in fields {
        let path = FieldPath::new(&[field.name]);
        if has_const_or_enum(&field.shape) || shapes::annotated_constant(shape, &path).is_some() {
            paths.insert(path);
        }
        for inner in field.shape.fields() {
            if has_const_or_enum(&inner.shape) {
                paths.insert(FieldPath::new(&[field.name, inner.name]));
            }
        }
    }

    let mut constant_fields = Vec::new();
    for path in paths {
        if let Some(value) = shapes::only_constant(shape, &path) {
            constant_fields.push(ConstantField { path, value });
        }
    }
    constant_fields
}

fn has_const_or_enum(shape: &Shape) -> bool {
    shape.values().is_some() || shape.members().any(|member| member.get("const").is_some())
}

/// Returns the best type field, given the constant fields of each schema that has no type field
/// yet. There are `schema_count` schemas in all, and `found_count` type fields have been chosen.
fn best_field(
    remaining: &[Vec<ConstantField>],
    schema_count: usize,
    found_count: usize,
) -> Option<FieldPath> {
    let mut values_by_path = BTreeMap::<&FieldPath, Vec<&str>>::new();
    for field in remaining.iter().flatten() {
        values_by_path.entry(&field.path).or_default().push(&field.value);
    }

    let scored = values_by_path.into_iter().filter_map(|(path, values)| {
        Some((path, score(path, &values, schema_count, found_count)?))
    });
    let (best, _) = scored.max_by_key(|(_, score)| *score)?;
    Some(best.clone())
}

/// Scores the field at `path`, or returns `None` if it does not look like a type field. `values`
/// has its constant in each schema that gives it one.
fn score(
    path: &FieldPath,
    values: &[&str],
    schema_count: usize,
    found_count: usize,
) -> Option<Score> {
    // A field such as `schemaVersion` is about the schema, and not about the event.
    let name = without_separators(path.last());
    if name.contains("version") || name.contains("schema") {
        return None;
    }

    let name_rank = USUAL_NAMES.iter().rev().position(|usual| *usual == name);
    let is_top_level = path.names().len() == 1;
    let distinct_count = values.iter().collect::<BTreeSet<_>>().len();

    // A usual name needs little other evidence. A nested field must still be in half of the
    // schemas, and counts only as the first type field.
    let tells_schemas_apart = distinct_count > 1 || values.len() == 1;
    let is_well_placed = is_top_level || (found_count == 0 && values.len() * 2 >= schema_count);
    let is_usual = name_rank.is_some() && tells_schemas_apart && is_well_placed;

    // Failing that, a field must be in a fifth of the schemas, with at least three different
    // values, and at least one for every two of those schemas.
    let is_widespread = distinct_count >= 3
        && values.len() * 5 >= schema_count
        && distinct_count * 2 >= values.len();
    if !is_usual && !is_widespread {
        return None;
    }

    let weight = if name_rank.is_some() && is_top_level { 2 } else { 1 };
    Some(Score { weighted_values: distinct_count * weight, name_rank })
}

/// Returns the CloudEvents types that the schema of a payload lists for itself, under a key such as
/// `eventTypes`.
pub(super) fn listed_event_types(root: &Value) -> Vec<String> {
    let mut names = Vec::new();
    for (key, value) in root.as_object().into_iter().flatten() {
        if keyword::lists_event_types(key, value)
            && let Some(list) = value.as_array()
        {
            names.extend(list.iter().filter_map(Value::as_str).map(str::to_owned));
        }
    }
    names
}
