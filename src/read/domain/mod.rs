//! Reads domain models, as they are written for the tool domain-schema-documentation.
//!
//! A model describes one *application*, which is divided into *modules*. Each of these is a folder
//! with an `index.yaml`. Every other file of the model is a JSON Schema, with `x-` keys such as
//! `x-schema-type`. A schema file becomes a type, and so does each object or enum that is written
//! inside it.
//!
//! `format.rs` finds the files. Start with `files.rs`, which reads them. Once all references are
//! resolved, `relations.rs` works out how the types are related.

mod defaults;
mod files;
mod format;
mod keys;
mod nested_types;
mod notes;
mod relations;

use super::found::FoundSchema;
use super::reader::{Context, Reader};
use crate::finding::Code;
use crate::inventory::File;
use crate::model::{ClassStyle, CodeConventions, Conventions};
use crate::schema::Resolver;

const CONVENTIONS: Conventions = Conventions {
    keywords: &[
        "discriminator",
        "x-schema-type",
        "x-todos",
        "x-links",
        "x-tags",
        "x-errors",
        "x-references",
        "x-reference-type",
    ],
    errors: &[Code::Schema, Code::UnknownRequired],
    asserts_formats: true,
    modules_are_groups: true,
    code: CodeConventions {
        class_style: ClassStyle::Model,
        closes_records: true,
        narrow_integers: true,
        nullable_items: false,
        zero_defaults: false,
        files: None,
    },
};

pub(super) struct Domain;

/// This is the number of types in the model. They are the first types of the project, because this
/// reader runs before any other that adds types.
struct TypeCount(usize);

impl Reader for Domain {
    fn add_documents(
        &self,
        files: &[&File],
        resolver: &mut Resolver,
        context: &mut Context,
    ) -> Vec<FoundSchema> {
        let reading = &mut context.reading;

        // If the user asks for this format by name, a missing application file is reported even
        // when there are no files at all.
        if !files.is_empty() || context.input.dialect == Some(&Domain) {
            files::read(context.input, files, resolver, reading, context.report);
            reading.conventions = CONVENTIONS;
            for ty in &mut reading.types {
                ty.conventions = CONVENTIONS;
            }
        }

        context.store.insert(TypeCount(reading.types.len()));
        Vec::new()
    }

    fn read_types(&self, _schemas: Vec<FoundSchema>, context: &mut Context) {
        let TypeCount(count) = context.store.remove().expect("`add_documents` has stored it");
        relations::add_relations(&mut context.reading, count, &mut context.report.borrow_mut());
    }
}
