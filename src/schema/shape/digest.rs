//! Hashes all that a shape says, so that work on one shape can be reused for its copies. The
//! versions of an event type have most of their fields alike.
//!
//! A shape is all the schemas that apply to one value, which are called its *members*.

use std::hash::Hash;

use serde_json::{Map, Value};

use super::Shape;
use super::descriptions::{has_prose_parsed_as_fraction, is_unread_private_key};
use crate::schema::{Schema, ScopedSchemaId};
use crate::source::{Digest, Digester, Memo};

impl Shape<'_> {
    /// Returns a digest that is the same for shapes whose members have the same content, in the
    /// same draft and with the same targets.
    ///
    /// The *distance* of a member, which is the number of `$ref`s that led to it, is left out,
    /// because in a recursive schema it grows for ever. Which members were added by
    /// [`Shape::with_fields_of`] is left out too.
    pub(crate) fn digest(&self) -> Digest {
        let mut digester = Digester::default();
        for member in self.members() {
            schema_digest(member, &mut digester).hash(&mut digester);
        }
        digester.finish_from(0)
    }
}

/// Holds the digests of the schemas of one project.
///
/// Without it, time would grow faster than the input. A big schema would be hashed again for each
/// field that refers to it, and a nested one again at each level above it.
#[derive(Debug)]
pub(in crate::schema) struct DigestCache(Memo<ScopedSchemaId, Digest>);

impl Default for DigestCache {
    fn default() -> Self {
        DigestCache(Memo::with_max_entries(20_000))
    }
}

/// Returns the digest of `schema`. It uses the end of `digester` as a buffer, and leaves it as it
/// was.
fn schema_digest(schema: Schema, digester: &mut Digester) -> Digest {
    let DigestCache(cache) = &schema.set.digests;
    if let Some(digest) = cache.get(&schema.scoped_id()) {
        return digest;
    }

    let start = digester.position();
    schema.language().hash(digester);
    match schema.value {
        Value::Object(keywords) => hash_keywords(schema, keywords, digester),
        _ => hash_value(schema, digester),
    }
    let digest = digester.finish_from(start);

    cache.insert(schema.scoped_id(), digest);
    digest
}

fn hash_keywords(schema: Schema, keywords: &Map<String, Value>, digester: &mut Digester) {
    let target = schema.target().map(|target| (target.scoped_id(), schema.inherits()));
    target.hash(digester);

    let is_file = schema.is_file();
    for (key, value) in keywords {
        // Private keys at the top of a file, such as `_history` and `_links`, can be half of its
        // text, and say nothing about the values of the schema.
        if is_file && is_unread_private_key(key) {
            continue;
        }

        key.hash(digester);
        // A description such as an unquoted `1.10` is shown as it is spelt, which its parsed value
        // does not tell. So such a schema must not share its digest with any other.
        if has_prose_parsed_as_fraction(key, value) {
            schema.identity().hash(digester);
        }
        hash_value(schema.with(value), digester);
    }
}

/// Hashes any JSON value. An object is hashed by its own digest, so that each is read only once.
fn hash_value(handle: Schema, digester: &mut Digester) {
    std::mem::discriminant(handle.value).hash(digester);
    match handle.value {
        Value::Object(_) => schema_digest(handle, digester).hash(digester),
        Value::Array(items) => {
            items.len().hash(digester);
            for item in items {
                hash_value(handle.with(item), digester);
            }
        }
        scalar => scalar.hash(digester),
    }
}
