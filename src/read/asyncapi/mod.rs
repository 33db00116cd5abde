//! Reads AsyncAPI documents, and files that hold just their messages.
//!
//! `format.rs` finds the files. The reading itself is in `api/`, which does the same for OpenAPI.

mod format;

pub(super) use format::{MESSAGE_KEYS, is_message};

use super::found::FoundSchema;
use super::reader::{Context, Reader};
use super::{api, avro};
use crate::inventory::File;
use crate::schema::Resolver;

pub(super) struct AsyncApi;

/// This reads the documents of OpenAPI too. A webhook and a message may be the same event, and that
/// can only be found out if all the documents are read together.
impl Reader for AsyncApi {
    fn add_documents(
        &self,
        _files: &[&File],
        resolver: &mut Resolver,
        context: &mut Context,
    ) -> Vec<FoundSchema> {
        // A payload that is written in Avro may use the names of the project's Avro files.
        let avro_names = context.store.get::<avro::Names>().expect("Avro is read before services");
        let documents = api::add_documents(
            context.input,
            context.inventory,
            avro_names,
            resolver,
            context.report,
        );

        // Which messages are the same type is known only once their references are resolved.
        context.store.insert(documents);
        Vec::new()
    }

    fn read_types(&self, _schemas: Vec<FoundSchema>, context: &mut Context) {
        let documents = context.store.remove().expect("`add_documents` has stored them");
        context.messaging = api::read(documents, &mut context.reading);
    }
}
