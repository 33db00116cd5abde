//! A number that stands for all that a schema says, so that copies of one are compared only once.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;
use serde_json::Value;
use xxhash_rust::xxh3::Xxh3Default;

use super::{Meaning, Schema, Shape};

/// The same for schemas that have the same text, in the same draft and with the same targets.
pub(crate) type Digest = u128;

#[derive(Default)]
pub(crate) struct Digests(FxHashMap<Meaning, Digest>);

impl Digests {
    /// One for each of its members.
    pub(crate) fn of(&mut self, shape: &Shape) -> Vec<Digest> {
        let digest = |member: Schema| {
            *self.0.entry(member.meaning()).or_insert_with(|| {
                let mut hasher = Xxh3Default::new();
                member.language().hash(&mut hasher);
                write(member, &mut hasher);
                hasher.digest128()
            })
        };
        shape.members().map(digest).collect()
    }
}

fn write(schema: Schema, hasher: &mut Xxh3Default) {
    std::mem::discriminant(schema.value).hash(hasher);
    match schema.value {
        Value::Object(map) => {
            hasher.write_usize(map.len());
            schema.target().map(Schema::meaning).hash(hasher);
            for (key, inner) in map {
                key.hash(hasher);
                write(schema.with(inner), hasher);
            }
        }
        Value::Array(list) => {
            hasher.write_usize(list.len());
            list.iter().for_each(|inner| write(schema.with(inner), hasher));
        }
        scalar => scalar.hash(hasher),
    }
}
