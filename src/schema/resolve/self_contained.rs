//! Finds the self-contained schemas of a document. Those have no reference, identifier or anchor in
//! them, at any depth.
//!
//! They make up most of a document, and any code that looks for references can skip them.

use serde_json::Value;

use crate::schema::size::size_without_subschemas;
use crate::schema::{Identity, keyword};

/// Returns each self-contained schema in `root` that is not inside another, with its size in nodes,
/// which are roughly JSON values.
pub(super) fn find_outermost(root: &Value) -> Vec<(Identity, usize)> {
    let mut found = Vec::new();
    search(root, &mut found);
    found
}

/// Adds the outermost self-contained schemas in `schema` to `found`. Returns the size of `schema`
/// if all of it is self-contained.
fn search(schema: &Value, found: &mut Vec<(Identity, usize)>) -> Option<usize> {
    let found_before = found.len();
    let mut is_self_contained = !keyword::entries(schema).any(|(key, _)| matters_to_resolver(key));

    let mut size = 0;
    keyword::subschema_values(schema).for_each(|inner| match search(inner, found) {
        Some(inner_size) => size += inner_size,
        None => is_self_contained = false,
    });
    if !is_self_contained {
        return None;
    }

    // This schema takes the place of the ones that were found inside it.
    size += size_without_subschemas(schema);
    found.truncate(found_before);
    found.push((Identity::of(schema), size));
    Some(size)
}

fn matters_to_resolver(key: &str) -> bool {
    key.starts_with('$') || matches!(key, "id" | "definitions" | "discriminator")
}
