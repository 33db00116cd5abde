//! Hashes the rules of a schema, so that copies of a message can be recognised across documents.
//!
//! Descriptions, examples and the order of keys do not count, and neither does whether a part is
//! written in place or referred to.

use std::collections::{BTreeSet, HashSet};

use serde_json::Value;
use xxhash_rust::xxh3::xxh3_128;

use crate::schema::{
    AVRO, FlattenOptions, Location, Schema, SchemaSet, TYPE_NAME, flatten_with, keyword, normalized,
};

/// *Flattening* a schema writes the targets of its references in their place. It stops inlining
/// them at this size, so two bigger schemas may differ just by where they use a `$ref`.
const MAX_INLINED_NODES: usize = 5000;

/// This is a hash of rules as they are written. Schemas that accept the same values by different
/// keywords may have different fingerprints.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Fingerprint(u128);

/// Returns one fingerprint for the schemas at `locations` together with `extra_content`.
pub(super) fn fingerprint(
    locations: &[Location],
    extra_content: &str,
    schemas: &SchemaSet,
) -> Fingerprint {
    let mut text = extra_content.to_owned();
    for location in locations {
        let schema = schemas.at(location);
        if schemas.is_too_big(location.document) || !schema.refs_resolve() {
            // Such a schema cannot be flattened, so it is equal only to itself.
            text += &format!("{location:?}");
        } else {
            text.extend(avro_types(schema));
            text += &canonical_rules(schema).to_string();
        }
    }
    Fingerprint(xxh3_128(text.as_bytes()))
}

/// Describes each Avro type that `schema` has or refers to. A record's name and a logical type are
/// not rules of JSON Schema, but they still tell messages apart.
fn avro_types(schema: Schema) -> BTreeSet<String> {
    let mut types = BTreeSet::new();
    let mut unvisited = vec![schema];
    let mut seen = HashSet::new();

    while let Some(next) = unvisited.pop() {
        next.walk(&mut |subschema| {
            if let Some(target) = subschema.target()
                && seen.insert(target.identity())
            {
                unvisited.push(target);
            }
            let avro = &subschema.value[AVRO];
            if let Some(kind) = avro.get("type") {
                let name = &avro["name"];
                let type_name = &subschema.value[TYPE_NAME];
                types.insert(format!("{} {kind} {name} {type_name}", subschema.pointer()));
            }
        });
    }
    types
}

/// Returns the rules of `schema` and of all that it refers to, in a fixed order.
fn canonical_rules(schema: Schema) -> Value {
    let options = FlattenOptions { sibling_url: &|_| None, max_inlined_nodes: MAX_INLINED_NODES };
    let mut rules = normalized(&flatten_with(schema, options));
    remove_incidental_differences(&mut rules);
    rules.sort_all_objects();
    rules
}

/// Removes the draft and OpenAPI's `example`, and sorts the lists whose order means nothing.
fn remove_incidental_differences(schema: &mut Value) {
    let Value::Object(keywords) = schema else { return };

    keywords.retain(|key, _| key != "$schema" && key != "example");
    for key in ["required", "enum", "type"] {
        if let Some(Value::Array(list)) = keywords.get_mut(key) {
            list.sort_by_cached_key(Value::to_string);
        }
    }

    keyword::for_each_subschema(keywords, &mut |_, subschema| {
        remove_incidental_differences(subschema);
    });
}
