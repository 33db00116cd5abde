//! Compiles the schema of each definition, which is one version of a type, into a validator.
//!
//! Compiling is costly, and most runs meet only a few definitions. So each is compiled when it is
//! first needed, and then kept.

use std::sync::Arc;

use super::faults::{blocking_error, in_words};
use super::per_definition::PerDefinition;
use crate::model::{Catalog, Definition};
use crate::schema::{Validator, accept_wrapped};

/// This is a validator, or the words that complete "the schema cannot be used: …".
pub(super) type Compiled = Result<Validator, String>;

/// The validators of one catalog. Clones share them, also between threads.
#[derive(Clone, Debug)]
pub(crate) struct Validators {
    /// A validator is boxed so that the many slots that stay empty are small.
    slots: Arc<PerDefinition<Box<Compiled>>>,
}

impl Validators {
    pub(crate) fn of(catalog: &Catalog) -> Validators {
        Validators { slots: Arc::new(PerDefinition::new(catalog)) }
    }

    /// Returns the validator of `definition`, which must belong to the same catalog.
    pub(super) fn get(&self, definition: Definition) -> &Compiled {
        self.slots.get_or_init(definition.id, || Box::new(compile(definition)))
    }
}

/// Compiles the schema of `definition`, without keeping the result.
pub(super) fn compile(definition: Definition) -> Compiled {
    if let Some(error) = blocking_error(definition) {
        return Err(in_words(error));
    }
    if let Some(message) = &definition.data().message
        && let Some(unread) = &message.unread
    {
        return Err(format!("it is in `{}`, which is not read", unread.format));
    }

    // Avro's JSON encoding wraps the value of a union in the name of its branch, as in
    // `{"string": "a"}`. Both that form and the bare value are accepted.
    let mut schema = definition.compact_schema();
    accept_wrapped(&mut schema);
    Validator::new(schema, definition.asserted_formats().is_some(), definition.schema().patterns())
}
