//! Generates a JSON value that fits some JSON Schemas. The value is small, it is the same every
//! time, and the search for it has a budget. Pages show such values as examples, and `diff` shows
//! them as proof that two versions of a schema differ.
//!
//! The schemas must be in the reduced form that [`Reducer`](crate::schema::Reducer) writes:
//! draft 2020-12, with every `$ref` pointing into the `$defs` of a root.
//!
//! Start reading at `search.rs`. The search merges the schemas into a *goal* (`goal.rs`), and
//! builds *candidates* from the goal's simple keywords, such as `type` and `required`
//! (`candidates.rs`). If the candidates fail a *choice*, such as a `oneOf` or a `not`
//! (`choice.rs`), the search tries each way to meet that choice in turn (`alternatives.rs`).
//!
//! The search may miss a value that exists, and it checks values only with its own light evaluator
//! (`evaluator.rs`). A caller must confirm the result with a real validator.

mod alternatives;
mod array;
mod budget;
mod candidates;
mod choice;
mod content;
mod context;
mod evaluator;
mod goal;
mod keywords;
mod lifelike;
mod negation;
mod number;
mod object;
mod requirements;
mod search;
mod string;

use serde_json::Value;

use crate::schema::Patterns;
use context::Context;
use evaluator::Evaluator;
pub(crate) use lifelike::uuid;
pub(crate) use requirements::{at_path, pinned, with_field, with_item};

/// Searches for values that fit schemas.
pub(crate) struct Generator<'s> {
    evaluator: Evaluator<'s>,
    /// Without a style, the generator makes a minimal value, such as `1` or an object with only its
    /// required fields.
    style: Option<Lifelike<'s>>,
}

/// Says why a search has no value. Of the reasons of several searches, the greatest is the one to
/// report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum NoValue {
    /// All that the search knows to try has failed.
    NotFound,
    /// The schema has too many subschemas for a search to be begun.
    TooBig,
    /// The search ran out of steps, or had to go too deep.
    GaveUp,
}

/// The style of a value that is for people to read. Such a value has plausible strings and numbers,
/// and may have optional fields.
#[derive(Clone, Copy)]
pub(crate) struct Lifelike<'s> {
    /// Objects get their optional fields down to this many levels of nesting.
    pub(crate) optional_levels: usize,
    /// Inside these top-level fields, objects get only their required fields.
    pub(crate) terse_fields: &'s [String],
}

impl<'s> Generator<'s> {
    /// Creates a generator of plain values. References are looked up in the `$defs` of `roots`.
    pub(crate) fn new(roots: &'s [&'s Value], patterns: &'s Patterns) -> Self {
        Generator { evaluator: Evaluator::new(roots, patterns), style: None }
    }

    /// Creates a generator of values that look like real data.
    pub(crate) fn lifelike(
        roots: &'s [&'s Value],
        patterns: &'s Patterns,
        style: Lifelike<'s>,
    ) -> Self {
        Generator { style: Some(style), ..Generator::new(roots, patterns) }
    }

    /// Returns a value that fits all of `schemas`, if one is found. Each call has a full budget.
    pub(crate) fn value(&self, schemas: &[&Value]) -> Result<Value, NoValue> {
        let budget = &self.evaluator.budget;
        budget.reset();

        let optional_levels = self.style.map_or(0, |style| style.optional_levels);
        match self.search(schemas, &[], Context { optional_levels, ..Context::default() }) {
            // The evaluator's last answers were not true, so it may have let a wrong value pass.
            _ if budget.has_run_out() => Err(NoValue::GaveUp),
            Some(value) => Ok(value),
            None if budget.was_too_deep() => Err(NoValue::GaveUp),
            None => Err(NoValue::NotFound),
        }
    }

    /// Returns how many steps the last search took.
    pub(crate) fn steps_taken(&self) -> usize {
        self.evaluator.budget.steps_taken()
    }

    /// Returns whether `value` is known to fit `schema`, without the cost of compiling a validator.
    /// This spends what is left of the budget, and is false once that has run out.
    pub(crate) fn fits(&self, schema: &Value, value: &Value) -> bool {
        self.evaluator.fits(schema, value) && !self.evaluator.budget.has_run_out()
    }
}

/// Returns how many JSON values `value` is made of, counting itself.
pub(crate) fn count_values(value: &Value) -> usize {
    let inner: usize = match value {
        Value::Array(items) => items.iter().map(count_values).sum(),
        Value::Object(fields) => fields.values().map(count_values).sum(),
        _ => 0,
    };
    1 + inner
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::{Generator, NoValue, Patterns};

    fn generate(schema: &Value) -> Result<Value, NoValue> {
        Generator::new(&[schema], &Patterns::default()).value(&[schema])
    }

    #[track_caller]
    fn assert_generates_a_valid_value(schema: Value) {
        let value = generate(&schema).unwrap_or_else(|_| panic!("nothing for {schema}"));
        let validator = jsonschema::options().should_validate_formats(true).build(&schema).unwrap();
        assert!(validator.is_valid(&value), "{value} for {schema}");
    }

    #[test]
    fn scalars_keep_their_bounds() {
        assert_generates_a_valid_value(json!({
            "type": "number", "exclusiveMinimum": 0.1, "exclusiveMaximum": 0.2, "multipleOf": 0.03,
        }));
        assert_generates_a_valid_value(json!({
            "type": "string", "pattern": "^[A-Z]{3}-\\d+$", "minLength": 9,
        }));
    }

    #[test]
    fn arrays_have_the_items_that_they_need() {
        assert_generates_a_valid_value(json!({
            "type": "array",
            "items": {"type": "string", "format": "uuid"},
            "minItems": 2,
            "uniqueItems": true,
        }));
        assert_generates_a_valid_value(json!({
            "type": "array",
            "contains": {"const": 3},
            "minContains": 2,
            "maxContains": 2,
            "minItems": 4,
        }));
    }

    #[test]
    fn choices_are_met() {
        assert_generates_a_valid_value(json!({
            "type": "object",
            "oneOf": [
                {"properties": {"kind": {"const": "a"}}, "required": ["kind", "a"]},
                {"properties": {"kind": {"const": "b"}}, "required": ["kind", "b"]},
            ],
            "not": {"required": ["a"]},
        }));
        assert_generates_a_valid_value(json!({
            "type": "integer", "oneOf": [{"minimum": 0}, {"minimum": -5}],
        }));
        assert_generates_a_valid_value(json!({
            "type": "object",
            "required": ["a"],
            "if": {"required": ["a"]},
            "then": {"minProperties": 3},
            "propertyNames": {"maxLength": 1},
        }));
        assert_generates_a_valid_value(json!({
            "type": "object",
            "required": ["a"],
            "anyOf": [{}, {"properties": {"a": {"const": 7}}}],
            "unevaluatedProperties": false,
        }));
    }

    #[test]
    fn a_recursive_schema_gets_a_finite_value() {
        let node = json!({
            "type": "object",
            "required": ["next"],
            "properties": {"next": {"anyOf": [{"$ref": "#/$defs/n"}, {"type": "null"}]}},
        });
        assert_generates_a_valid_value(json!({"$ref": "#/$defs/n", "$defs": {"n": node}}));
    }

    #[test]
    fn it_gives_up_where_there_is_nothing_to_find() {
        let endless = json!({
            "type": "object", "required": ["a", "b"], "additionalProperties": {"$ref": "#/$defs/n"},
        });
        assert_eq!(
            generate(&json!({"$ref": "#/$defs/n", "$defs": {"n": endless}})),
            Err(NoValue::GaveUp)
        );
        assert_eq!(
            generate(&json!({"type": "integer", "minimum": 2, "maximum": 1})),
            Err(NoValue::NotFound)
        );
        assert_eq!(
            generate(&json!({"type": "array", "minItems": 4_000_000_000_u64})),
            Err(NoValue::NotFound)
        );
    }

    #[test]
    fn a_not_is_not_met_by_running_out_of_steps() {
        let schema = json!({"not": {"items": {"type": "integer"}}});
        let numbers = Value::from(vec![1; 300_000]);
        assert!(!Generator::new(&[], &Patterns::default()).fits(&schema, &numbers));
    }
}
