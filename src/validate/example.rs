//! Makes an example of a definition, which is one version of a type. The example fits the
//! definition's schema and its rules for links. Where possible, it also looks like real data, and
//! says what type it is.
//!
//! `generate/` does the searching. This file asks it for the best example first, settles for less
//! when that fails, and confirms the result with a real validator.

use serde_json::{Value, json};

use super::cloud_event;
use super::compiled::compile;
use super::links::check_links;
use super::outline::{Outline, Specversion};
use crate::generate::{
    Generator, Lifelike, NoValue, at_path, count_values, pinned, uuid, with_field,
};
use crate::model::{Definition, Link};
use crate::schema::{Draft, Reducer, Validator};

/// An example of up to this many JSON values can be read at a glance.
const COMFORTABLE_VALUE_COUNT: usize = 70;

/// Optional fields are shown down to this many levels of nesting at most.
const MAX_OPTIONAL_LEVELS: usize = 5;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ExampleSize {
    /// The example has only what is required.
    Minimal,
    /// The example has as many optional fields as can be read at a glance.
    Typical,
}

/// Returns a valid example of `definition`. None is sought if its schema has more than
/// `max_subschemas`.
pub(crate) fn example(
    definition: Definition,
    size: ExampleSize,
    max_subschemas: usize,
) -> Result<Value, NoValue> {
    if definition.is_broken() || !definition.has_fields() {
        return Err(NoValue::NotFound);
    }
    let validator = compile(definition).map_err(|_| NoValue::NotFound)?;

    // A pin is a field that must name the definition, such as `meta.type`. A preference is a
    // further schema that the example should fit. Preferences are given up one by one, but pins are
    // not.
    let pins = pinned(definition.pins());
    let preferences = preferences(definition);

    // An example should have a real date even where no validator asks for one. So the first try
    // keeps every `format`, and only the second keeps no more than those that are checked.
    let mut reason = NoValue::NotFound;
    for formats in [Some(Draft::V2020), definition.asserted_formats()] {
        let reducer = Reducer { formats, prefix: "", max_subschemas };
        let Some(schema) = reducer.reduce_with_hints(&definition.shape()) else {
            return Err(NoValue::TooBig);
        };

        for kept in (0..=preferences.len()).rev() {
            let goal = [&schema].into_iter().chain(&pins).chain(&preferences[..kept]).collect();
            let attempt = Attempt { definition, validator: &validator, schema: &schema, goal };
            match attempt.best_example(size) {
                Ok(example) => return Ok(example),
                Err(its_reason) => reason = reason.max(its_reason),
            }
        }
    }
    Err(reason)
}

/// Returns `example` as it is sent. If the schema of `definition` describes only a payload, that is
/// a CloudEvent around it.
pub(crate) fn as_sent(definition: Definition, example: Value, size: ExampleSize) -> Value {
    // One of the project's example files may be a whole CloudEvent already.
    let is_wrapped =
        cloud_event::has_specversion(&example) && definition.shape().field("specversion").is_none();
    if definition.envelope().wraps_schema && !is_wrapped {
        return cloud_event::around_payload(definition, example, size);
    }
    example
}

/// One try at an example, with one list of schemas that it must fit.
struct Attempt<'a> {
    definition: Definition<'a>,
    validator: &'a Validator,
    /// This is the definition's schema, in the form that the generator takes.
    schema: &'a Value,
    /// This is `schema`, with the other schemas that the example must fit.
    goal: Vec<&'a Value>,
}

impl Attempt<'_> {
    /// Returns the fullest valid example. Failing that, it returns a lifelike one without optional
    /// fields, and failing that, any valid value.
    fn best_example(&self, size: ExampleSize) -> Result<Value, NoValue> {
        if size == ExampleSize::Typical {
            let mut examples = self.examples_with_optional_fields().into_iter();
            if let Some(fullest) = examples.rfind(|example| self.is_valid(example)) {
                return Ok(fullest);
            }
        }

        if let Some(minimal) = self.lifelike(0)
            && self.is_valid(&minimal)
        {
            return Ok(minimal);
        }

        let patterns = self.definition.schema().patterns();
        let plain = Generator::new(&[self.schema], patterns).value(&self.goal)?;
        if self.is_valid(&plain) { Ok(plain) } else { Err(NoValue::NotFound) }
    }

    /// Returns examples with optional fields down to one level, to two levels, and so on, for as
    /// long as they grow and stay readable. They have not been validated.
    fn examples_with_optional_fields(&self) -> Vec<Value> {
        let mut examples = Vec::new();
        for levels in 1..=MAX_OPTIONAL_LEVELS {
            let Some(example) = self.lifelike(levels) else { break };

            // The optional fields of the top level are shown however many they are.
            if count_values(&example) > COMFORTABLE_VALUE_COUNT {
                if levels == 1 {
                    examples.push(example);
                }
                break;
            }

            // An optional object is left out while it would be empty, so the second level may add
            // nothing although the third does.
            if levels > 2 && examples.last() == Some(&example) {
                break;
            }
            examples.push(example);
        }
        examples
    }

    /// Generates a value that looks real, with optional fields down to `optional_levels`.
    fn lifelike(&self, optional_levels: usize) -> Option<Value> {
        // The fields that all events have alike, such as `meta`, say nothing about this one.
        let terse_fields: &[String] = if self.definition.of().is_declared_event() {
            &self.definition.envelope().common
        } else {
            &[]
        };
        let style = Lifelike { optional_levels, terse_fields };

        let patterns = self.definition.schema().patterns();
        Generator::lifelike(&[self.schema], patterns, style).value(&self.goal).ok()
    }

    fn is_valid(&self, example: &Value) -> bool {
        self.validator.accepts(example) && check_links(self.definition, example).findings.is_empty()
    }
}

/// Returns schemas that an example should fit if it can, although the definition's own schema may
/// not demand it. The most important comes first.
fn preferences(definition: Definition) -> Vec<Value> {
    let wire = &definition.data().wire;
    let envelope = definition.envelope();
    let mut preferences = Vec::from_iter(with_required_links(definition));

    // `validate` finds an event's type by its type field or by its `$schema`. Where the schema
    // describes only the payload, the type field is not a part of the example.
    if let Some(type_field) = &envelope.type_field
        && let Some(name) = wire.names.first()
        && !envelope.wraps_schema
    {
        preferences.push(at_path(type_field.names(), json!({"const": name})));
    }
    if let Some(identifier) = wire.identifiers.first()
        && definition.shape().field("$schema").is_some()
    {
        preferences.push(with_field("$schema", json!({"const": identifier})));
    }

    if !envelope.wraps_schema
        && definition.shape().field("specversion").is_some()
        && Outline::of(definition).specversion == Specversion::OfCloudEvents
    {
        preferences.extend(cloud_event::preferences());
    }
    preferences
}

/// Returns a schema for the events that have every link that `definition` requires, if it has any.
fn with_required_links(definition: Definition) -> Option<Value> {
    if !definition.of().is_declared_event() {
        return None;
    }
    // A schema that has no list of links may well refuse one.
    let list_field = definition.envelope().link_fields().list;
    list_field.shape_in(&definition.shape())?;

    let required = definition.data().links.iter().filter(|link| link.required);
    let rules: Vec<Value> = required.map(|link| containing_link(definition, link)).collect();
    if rules.is_empty() {
        return None;
    }
    Some(at_path(list_field.names(), json!({"type": "array", "allOf": rules})))
}

/// Returns a schema for the lists that have a link of this type. Each link type gets a different
/// UUID as its target.
fn containing_link(definition: Definition, link: &Link) -> Value {
    let fields = definition.envelope().link_fields();
    let link_type = at_path(fields.name.names(), json!({"const": link.name}));
    let target = at_path(fields.target.names(), json!({"examples": [uuid(&link.name)]}));
    json!({"contains": {"allOf": [link_type, target]}})
}
