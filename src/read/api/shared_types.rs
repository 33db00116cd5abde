//! Makes types of the named schemas in AsyncAPI and OpenAPI documents, such as those under
//! `components.schemas`. They are called shared types, because they are parts that events may
//! share.

use super::cluster::{Candidate, clusters};
use super::scope::Scopes;
use crate::model::{Kind, Reading};
use crate::schema::{Location, SchemaSet, Shape};
use crate::source::pointer_keys;

/// Adds a shared type to `reading` for each named schema that passes [`deserves_a_type`]. Schemas
/// that are copies or versions of each other become one type.
pub(super) fn add(scopes: &Scopes, reading: &mut Reading) {
    let schemas = &reading.schemas;
    let candidates: Vec<_> = schemas
        .contained()
        .filter_map(|location| to_candidate(location, schemas, scopes))
        .collect();

    for cluster in clusters(&candidates, schemas) {
        reading.types.push(cluster.to_type(Kind::Shared, &candidates));
    }
}

fn to_candidate(location: &Location, schemas: &SchemaSet, scopes: &Scopes) -> Option<Candidate> {
    let name = schema_name(location, schemas)?;
    if !deserves_a_type(&Shape::of(schemas.at(location))) {
        return None;
    }

    Some(Candidate {
        key: name.clone(),
        name,
        scope: scopes.of(schemas.document(location.document).path()),
        schemas: vec![location.clone()],
        extra_content: String::new(),
        is_preferred: false,
    })
}

/// Returns the name of the schema at `location`, if that is a place where schemas have names.
fn schema_name(location: &Location, schemas: &SchemaSet) -> Option<String> {
    let keys: Vec<_> = pointer_keys(&location.pointer).collect();
    let keys: Vec<_> = keys.iter().map(String::as_str).collect();
    match keys[..] {
        [] => Some(schemas.document(location.document).path().name().to_owned()),
        [name]
        | ["schemas" | "definitions" | "$defs", name]
        | ["components", "schemas", name]
        | ["components", "schemas", name, "schema"] => Some(name.to_owned()),
        _ => None,
    }
}

/// Returns whether `shape` has fields, alternatives or several allowed values, and is not an alias
/// of another schema.
fn deserves_a_type(shape: &Shape) -> bool {
    let is_alias = shape.members().next().is_some_and(|schema| schema.target().is_some());
    if is_alias {
        return false;
    }

    !shape.fields().is_empty()
        || !shape.choices().is_empty()
        || shape.values().is_some_and(|values| values.len() > 1)
}
