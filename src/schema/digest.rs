//! A number that stands for all that a schema says, so that copies of one are worked on only once.

use std::hash::Hash;

use serde_json::Value;

use super::shape::{has_unquoted_words, is_passed_over};
use super::{Schema, ScopedSchemaId, Shape};
use crate::source::{Digest, Digester, Memo};

/// A digest is the same for schemas that have the same text, in the same draft and with the same targets.
#[derive(Debug)]
pub(super) struct Digests(Memo<ScopedSchemaId, Digest>);

impl Default for Digests {
    fn default() -> Self {
        Digests(Memo::with_max_entries(20_000))
    }
}

impl Shape<'_> {
    /// Of its members alone. Their `distances` grow without end in a recursion.
    pub(crate) fn digest(&self) -> Digest {
        let mut digester = Digester::default();
        for member in self.members() {
            member.set.digests.of_schema(member, &mut digester).hash(&mut digester);
        }
        digester.finish_from(0)
    }
}

impl Digests {
    /// An object's digest is made from those of the objects in it, so each is read once.
    fn of_schema(&self, schema: Schema, digester: &mut Digester) -> Digest {
        if let Some(known) = self.0.get(&schema.scoped_id()) {
            return known;
        }
        let start = digester.position();
        schema.language().hash(digester);
        match schema.value {
            Value::Object(map) => {
                schema
                    .target()
                    .map(|target| (target.scoped_id(), schema.inherits()))
                    .hash(digester);
                // A file's history and links are half of its text, and no part of its schema.
                let is_file = schema.is_file();
                for (key, inner) in map.iter().filter(|(key, _)| !(is_file && is_passed_over(key)))
                {
                    key.hash(digester);
                    if has_unquoted_words(key, inner) {
                        schema.identity().hash(digester);
                    }
                    self.write(schema.with(inner), digester);
                }
            }
            _ => self.write(schema, digester),
        }
        let digest = digester.finish_from(start);
        self.0.insert(schema.scoped_id(), digest);
        digest
    }

    fn write(&self, schema: Schema, digester: &mut Digester) {
        std::mem::discriminant(schema.value).hash(digester);
        match schema.value {
            Value::Object(_) => self.of_schema(schema, digester).hash(digester),
            Value::Array(list) => {
                list.len().hash(digester);
                list.iter().for_each(|inner| self.write(schema.with(inner), digester));
            }
            scalar => scalar.hash(digester),
        }
    }
}
