//! Reads Avro schemas and protocols, by translating them to JSON Schema.
//!
//! Each schema at the top of a file becomes a version of a type, unless it is a copy of another.
//! Start with `files.rs`, which finds those schemas and has `translate/` translate them. A schema
//! may use a name that any file defines, and `names.rs` looks those up. `conformance.rs` warns of
//! what can be read although the specification forbids it. `types.rs` then makes the types, and
//! `compatibility/` has the rules for comparing their versions.

mod attributes;
mod compatibility;
mod conformance;
mod copies;
mod files;
mod format;
mod logical;
mod names;
mod primitives;
mod translate;
mod types;

pub(super) use files::original;
pub(super) use format::is_avro;
pub(super) use names::Names;
pub(super) use translate::{name_of_translation, translate_payload};
pub(super) use types::conventions;

use super::found::FoundSchema;
use super::reader::{Context, Reader};
use crate::inventory::File;
use crate::schema::Resolver;

pub(super) struct Avro;

impl Reader for Avro {
    fn add_documents(
        &self,
        files: &[&File],
        resolver: &mut Resolver,
        context: &mut Context,
    ) -> Vec<FoundSchema> {
        let mut names = Names::default();
        let schemas = files::add(files, &mut names, resolver, context.report);

        // An AsyncAPI document, which is read later, may have Avro payloads that use these names.
        context.store.insert(names);
        schemas
    }

    fn read_types(&self, schemas: Vec<FoundSchema>, context: &mut Context) {
        // Avro payloads in AsyncAPI documents need these rules too, so they are added even if the
        // project has no Avro files.
        context.reading.compatibility_rules.push(&compatibility::AvroCompatibility);
        types::add(schemas, &mut context.reading, context.report);
    }
}
