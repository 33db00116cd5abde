//! Guesses which types are events, where their format does not say, and gives them envelopes. An
//! *envelope* is the structure around an event's payload, and its *type field*, such as
//! `meta.type`, names the event's type.
//!
//! The evidence is tried from the strongest to the weakest. A type is an event if it lists its
//! CloudEvents types, has a constant in a type field, or is *standalone*, which mostly means
//! that no other type refers to it. A standalone type is not taken for an event if it has no field
//! of the envelopes that many other events have.

use std::sync::Arc;

use super::constants::EnvelopeConstants;
use super::{infer, referenced, shapes, type_field};
use crate::model::{Envelope, FieldPath, Kind, TypeData};
use crate::schema::{SchemaSet, Shape};

/// With fewer events than this, what they have in common says nothing about another type.
const MANY_EVENTS: usize = 8;

/// Marks the `types` that seem to be events, and infers the envelopes that they lack.
pub(super) fn find_events(schemas: &SchemaSet, types: &mut [TypeData]) {
    let mut finder = EventFinder::new(schemas, types);
    finder.find_cloud_event_payloads();
    let envelope_fields = finder.find_by_type_fields();
    finder.find_standalone_events(&envelope_fields);
}

/// Returns whether `ty` could have an envelope, and its latest version has none yet. A `Shared`
/// type cannot have one, because it is declared to be a part of events.
pub(super) fn lacks_envelope(ty: &TypeData) -> bool {
    ty.kind != Kind::Shared && ty.latest().wire.envelope.is_none()
}

/// Each of the lists here has one entry for each type, in the same order.
struct EventFinder<'a> {
    schemas: &'a SchemaSet,
    types: &'a mut [TypeData],
    /// These are the shapes of the latest versions.
    shapes: Vec<Shape<'a>>,
    is_standalone: Vec<bool>,
}

impl<'a> EventFinder<'a> {
    fn new(schemas: &'a SchemaSet, types: &'a mut [TypeData]) -> Self {
        let shapes: Vec<_> =
            types.iter().map(|ty| Shape::of(schemas.at(&ty.latest().schema))).collect();
        let is_referenced = referenced::referenced_types(schemas, types);

        let mut is_standalone = Vec::new();
        for (index, ty) in types.iter().enumerate() {
            let is_declared = ty.kind == Kind::Event || ty.is_message();
            let seems_standalone = ty.kind == Kind::Plain
                && (!is_referenced[index] || is_named_in_its_examples(schemas, ty))
                && shapes::could_be_sent(&shapes[index]);
            is_standalone.push(is_declared || seems_standalone);
        }
        EventFinder { schemas, types, shapes, is_standalone }
    }

    /// Finds the type fields of the standalone types. A type that lacks an envelope, and has a
    /// constant in one of them, becomes an event even if another type refers to it.
    ///
    /// Returns the other top-level fields of the new envelopes.
    fn find_by_type_fields(&mut self) -> Vec<String> {
        let candidates: Vec<_> = (0..self.types.len())
            .filter(|&index| self.is_standalone[index] && lacks_envelope(&self.types[index]))
            .map(|index| &self.shapes[index])
            .collect();
        let type_fields = type_field::find_type_fields(&candidates);

        let mut envelope_fields = Vec::new();
        for path in type_fields {
            let members: Vec<_> = (0..self.types.len())
                .filter(|&index| lacks_envelope(&self.types[index]))
                .filter(|&index| shapes::only_constant(&self.shapes[index], &path).is_some())
                .collect();
            let envelope = self.infer_envelope(&members, Some(path.clone()));

            let payload = envelope.payload.as_ref().map(FieldPath::first);
            let names = envelope.common.iter().map(String::as_str).chain(payload);
            envelope_fields.extend(names.filter(|name| !path.is(name)).map(str::to_owned));
        }
        envelope_fields
    }

    /// Makes an event of each type whose schema lists the CloudEvents that it is the payload of.
    fn find_cloud_event_payloads(&mut self) {
        let envelope = Arc::new(Envelope::cloud_event());

        for ty in self.types.iter_mut().filter(|ty| lacks_envelope(ty)) {
            for definition in &mut ty.definitions {
                let schema = self.schemas.at(&definition.schema);
                let names = type_field::listed_event_types(schema.value);
                if !names.is_empty() && !is_whole_event(&Shape::of(schema), &names) {
                    definition.wire.names = names;
                    definition.wire.envelope = Some(envelope.clone());
                    ty.is_event = true;
                }
            }
        }
    }

    /// Makes events of the remaining standalone types. `envelope_fields` are the fields of the
    /// envelopes that have been inferred so far.
    fn find_standalone_events(&mut self, envelope_fields: &[String]) {
        // Beside many events that share an envelope, a type with none of its fields is no event.
        let requires_envelope_field = !envelope_fields.is_empty() && self.envelopes_are_the_rule();

        let mut members = Vec::new();
        for (index, ty) in self.types.iter_mut().enumerate() {
            if !self.is_standalone[index] {
                continue;
            }

            let shape = &self.shapes[index];
            let is_guess = ty.kind != Kind::Event && lacks_envelope(ty);
            if is_guess
                && requires_envelope_field
                && !envelope_fields.iter().any(|name| shapes::has_field(shape, name))
            {
                continue;
            }
            ty.is_event = true;

            // A declared event that has no envelope is shown as it is written. AsyncAPI and OpenAPI
            // messages get none for merely having a field in common, because they have headers for
            // that purpose.
            if ty.kind == Kind::Plain && lacks_envelope(ty) && !ty.is_message() {
                members.push(index);
            }
        }
        self.infer_envelope(&members, None);
    }

    /// Returns whether many events have an envelope, and they outnumber half the standalone types.
    fn envelopes_are_the_rule(&self) -> bool {
        let with_envelope =
            self.types.iter().filter(|ty| ty.is_event && !lacks_envelope(ty)).count();
        let standalone = self.is_standalone.iter().filter(|&&is_standalone| is_standalone).count();
        with_envelope >= MANY_EVENTS && with_envelope * 2 > standalone
    }

    /// Infers one envelope for the types at the indexes `members`, and makes them events. Each of
    /// their versions that has no envelope gets this one.
    fn infer_envelope(
        &mut self,
        members: &[usize],
        type_field: Option<FieldPath>,
    ) -> Arc<Envelope> {
        let shapes: Vec<_> = members.iter().map(|&index| self.shapes[index].clone()).collect();
        let versions: Vec<_> =
            members.iter().map(|&index| &self.types[index].latest().version).collect();
        let envelope = Arc::new(infer::envelope(type_field, &shapes, &versions));

        for &index in members {
            let ty = &mut self.types[index];
            ty.is_event = true;
            for definition in &mut ty.definitions {
                if definition.wire.envelope.is_none() {
                    let shape = Shape::of(self.schemas.at(&definition.schema));
                    EnvelopeConstants::of(&shape, &envelope).record(&envelope, definition);
                }
            }
        }
        envelope
    }
}

/// Returns whether `shape` has one of the `listed` CloudEvents types as the constant of its own
/// field `type`. It then describes the whole event, and not the payload.
fn is_whole_event(shape: &Shape, listed: &[String]) -> bool {
    shapes::only_constant(shape, &FieldPath::new(&["type"]))
        .is_some_and(|name| listed.contains(&name))
}

/// Returns whether one of the `examples` of `ty` names it in a field such as `$schema`. That shows
/// that the type is sent by itself, even if it is also a part of another.
fn is_named_in_its_examples(schemas: &SchemaSet, ty: &TypeData) -> bool {
    let latest = ty.latest();
    let examples = schemas.at(&latest.schema).list("examples");

    for (key, value) in examples.filter_map(|example| example.value.as_object()).flatten() {
        if key.to_lowercase().contains("schema")
            && let Some(text) = value.as_str()
            && latest.wire.identifiers.iter().any(|identifier| identifier == text)
        {
            return true;
        }
    }
    false
}
