//! Gives a valid event of a type, for `eventbook example`.

use serde_json::Value;

use super::{Project, lookup};
use crate::finding::{Code, Error, Finding, Result};
use crate::generate::NoValue;
use crate::model::Definition;
use crate::validate::{self, ExampleSize};

/// The search for a value gives up after it has visited this many subschemas.
const MAX_SUBSCHEMAS: usize = 500_000;

impl Project {
    /// Returns a valid event of `TYPE` or `TYPE@VERSION`.
    pub(crate) fn example(&self, name: &str, size: ExampleSize) -> Result<Value> {
        let definition = lookup::find_definition(&self.catalog, name)?;
        let reason = match validate::example(definition, size, MAX_SUBSCHEMAS) {
            Ok(generated) => return Ok(validate::as_sent(definition, generated, size)),
            Err(reason) => reason,
        };

        // One of the project's example files will do instead, unless a minimal example was asked
        // for: the file may have optional fields.
        if !matches!(size, ExampleSize::Minimal)
            && let Some(samples) = self.catalog.library.samples.get(&definition.id)
            && let Some(sample) = samples.first()
        {
            return Ok(validate::as_sent(definition, sample.value.clone(), size));
        }

        Err(self.options.locate_error(no_value_found(definition, reason)))
    }
}

fn no_value_found(definition: Definition, reason: NoValue) -> Error {
    let finding = if reason == NoValue::NotFound {
        let message = format!("no value was found that {definition:?} accepts");
        let hint = "check that its rules do not contradict each other, \
            or give `examples` to the fields that have a hard `pattern`";
        Finding::new(Code::MissingExample, message).help(hint)
    } else {
        let message = format!("the search for a value that {definition:?} accepts gave up");
        let hint = "there may still be one, but the schema is too large or has too many choices: \
            give `examples` to it, or to its hardest fields";
        Finding::new(Code::MissingExample, message).help(hint)
    };

    definition.schema().mark(finding.into_error()).into()
}
