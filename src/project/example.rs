//! Gives a valid event of a type, for `eventbook example`.

use serde_json::Value;

use super::{Project, lookup};
use crate::finding::{Code, Error, Finding, Result};
use crate::model::Definition;
use crate::validate::{self, ExampleSize};

/// The search for a value gives up after it has visited this many subschemas.
const MAX_SUBSCHEMAS: usize = 500_000;

impl Project {
    /// Returns a valid event of `TYPE` or `TYPE@VERSION`.
    pub(crate) fn example(&self, name: &str, size: ExampleSize) -> Result<Value> {
        let definition = lookup::find_definition(&self.catalog, name)?;
        if let Some(generated) = validate::example(definition, size, MAX_SUBSCHEMAS) {
            return Ok(validate::as_sent(definition, generated, size));
        }

        // One of the project's example files will do instead, unless a minimal example was asked
        // for: the file may have optional fields.
        if !matches!(size, ExampleSize::Minimal)
            && let Some(samples) = self.catalog.library.samples.get(&definition.id)
            && let Some(sample) = samples.first()
        {
            return Ok(validate::as_sent(definition, sample.value.clone(), size));
        }

        Err(self.options.locate_error(no_value_found(definition)))
    }
}

fn no_value_found(definition: Definition) -> Error {
    let message = format!("no value was found that {definition:?} accepts");
    let hint = "check that its rules do not contradict each other, \
        or give `examples` to the fields that have a hard `pattern`";

    let finding = Finding::new(Code::MissingExample, message).help(hint).into_error();
    definition.schema().mark(finding).into()
}
