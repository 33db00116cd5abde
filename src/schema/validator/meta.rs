//! Checks a schema against the meta-schema of a draft, and guesses the draft of a schema that names
//! none.

use jsonschema::meta::MetaValidator;
use serde_json::Value;

use super::Violation;
use crate::schema::Draft;

impl Draft {
    /// Returns the draft that `schema` declares, or else the newest in which it is valid.
    pub(crate) fn fitting(schema: &Value) -> Draft {
        if let Some(declared) = Draft::declared(schema) {
            return declared;
        }

        let mut guesses = [Draft::V2020, Draft::V7, Draft::V4].into_iter();
        guesses.find(|draft| draft.meta_validator().is_valid(schema)).unwrap_or(Draft::V2020)
    }

    /// Returns the ways in which `schema` is not a valid schema of this draft.
    pub(crate) fn violations(self, schema: &Value) -> Vec<Violation> {
        let validator = self.meta_validator();
        if validator.is_valid(schema) {
            return Vec::new();
        }

        let errors = validator.iter_errors(schema);
        let mut violations: Vec<_> = errors.map(|error| Violation::from_error(&error)).collect();

        // A newer meta-schema is made of several vocabularies, which each report the same mistake.
        violations.sort_by(|a, b| a.pointer.cmp(&b.pointer));
        violations.dedup_by(|a, b| a.pointer == b.pointer);
        violations
    }

    fn meta_validator(self) -> MetaValidator<'static> {
        match self {
            Draft::V4 => jsonschema::draft4::meta::validator(),
            Draft::V6 => jsonschema::draft6::meta::validator(),
            Draft::V7 => jsonschema::draft7::meta::validator(),
            Draft::V2019 => jsonschema::draft201909::meta::validator(),
            Draft::V2020 => jsonschema::draft202012::meta::validator(),
        }
    }

    /// Returns the value by which the jsonschema crate knows this draft.
    pub(super) fn for_crate(self) -> jsonschema::Draft {
        match self {
            Draft::V4 => jsonschema::Draft::Draft4,
            Draft::V6 => jsonschema::Draft::Draft6,
            Draft::V7 => jsonschema::Draft::Draft7,
            Draft::V2019 => jsonschema::Draft::Draft201909,
            Draft::V2020 => jsonschema::Draft::Draft202012,
        }
    }
}

/// Returns whether a validator for `draft` can check the `format` of this name.
pub(crate) fn knows_format(draft: Draft, name: &str) -> bool {
    jsonschema::options().is_known_format(draft.for_crate(), name)
}
