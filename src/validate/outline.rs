//! An *outline* is what a definition's schema says about the top level of an event. It is needed
//! for every event of a stream, so it is worked out once.

use std::collections::HashSet;

use super::cloud_event::SPEC_VERSION;
use super::schema_names::SCHEMA_FIELDS;
use crate::model::Definition;
use crate::schema::{Identity, Shape};

/// The top level of one schema. The options of its `oneOf` or `anyOf` count as a part of that.
#[derive(Default)]
pub(super) struct Outline {
    pub(super) field_names: HashSet<String>,
    /// The schema says in so many words that these fields may be null.
    pub(super) nullable_fields: HashSet<String>,
    pub(super) may_be_null: bool,
    pub(super) may_be_string: bool,
    pub(super) specversion: Specversion,
    /// This is true if the schema has rules for `data` that a payload in `data_base64` would
    /// escape.
    pub(super) has_rules_for_data: bool,
    /// This is true if `data` has fields and is never a string. Its rules may then miss a text.
    pub(super) has_structured_data: bool,
    /// The schema lists these as values of a field such as `dataschema`.
    pub(super) listed_schema_names: HashSet<String>,
    /// These are the schemas that the event or its `data` must fit, or may fit as an option.
    pub(super) parts: HashSet<Identity>,
}

/// What a schema's field `specversion` shows.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Specversion {
    #[default]
    Undeclared,
    /// The schema describes a whole CloudEvent 1.0.
    OfCloudEvents,
    /// The field belongs to another specification, or to another version of CloudEvents.
    Other,
}

impl Outline {
    pub(super) fn of(definition: Definition) -> Outline {
        let shape = definition.shape();
        let mut outline = Outline {
            may_be_null: allows_null(&shape),
            may_be_string: shape.may_be("string"),
            ..Outline::default()
        };
        for shape in with_options(&shape) {
            outline.add(&shape);
        }

        if outline.has_field("specversion") {
            let versions = shape.field("specversion").and_then(|field| field.values());
            let allows_ours =
                versions.is_none_or(|listed| listed.iter().any(|one| *one == SPEC_VERSION));
            outline.specversion = if allows_ours && outline.has_source_or_type() {
                Specversion::OfCloudEvents
            } else {
                Specversion::Other
            };
        }
        outline
    }

    pub(super) fn has_field(&self, name: &str) -> bool {
        self.field_names.contains(name)
    }

    /// Returns whether the schema, given a CloudEvent, is meant for all of it and not for its
    /// `data`. The field `specversion` may be declared in a base schema that is outside the
    /// project.
    pub(super) fn has_attributes(&self) -> bool {
        self.specversion != Specversion::Undeclared
            || (self.has_field("data") && self.has_source_or_type())
    }

    fn has_source_or_type(&self) -> bool {
        self.has_field("source") || self.has_field("type")
    }

    /// Adds what the schema itself, or one of its options, says.
    fn add(&mut self, shape: &Shape) {
        self.add_parts(shape);

        for field in shape.fields() {
            self.field_names.insert(field.name.to_owned());
            if allows_null(&field.shape) {
                self.nullable_fields.insert(field.name.to_owned());
            }
            if SCHEMA_FIELDS.contains(&field.name) {
                let values = field.shape.values().unwrap_or_default();
                let names = values.into_iter().filter_map(|value| value.as_str());
                self.listed_schema_names.extend(names.map(str::to_owned));
            }
        }

        if let Some(data) = shape.field("data") {
            // The specification's own schema has both fields, and lets `data` be anything.
            let takes_any_payload = shape.field("data_base64").is_some()
                && data.fields().is_empty()
                && (data.types().is_empty() || data.may_be("string"));
            self.has_rules_for_data |= !takes_any_payload;
            self.has_structured_data |= !data.fields().is_empty() && !data.may_be("string");

            for option in with_options(&data) {
                self.add_parts(&option);
            }
        }
    }

    fn add_parts(&mut self, shape: &Shape) {
        self.parts.extend(shape.members().map(|member| member.identity()));
    }
}

/// Returns `shape`, and the options of its `oneOf` or `anyOf`.
fn with_options<'a>(shape: &Shape<'a>) -> Vec<Shape<'a>> {
    let options = shape.parts().into_iter().filter(|(role, _)| role.is_option());
    options.map(|(_, option)| option).chain([shape.clone()]).collect()
}

/// Returns whether `shape` names null. It is not enough that it has no rule against null.
fn allows_null(shape: &Shape) -> bool {
    shape.is_or_null() || shape.may_be("null")
}
