//! Works out which types are events, and what envelope each of them has.
//!
//! An *envelope* is the structure that the events of a protocol have around their payloads. Its
//! most important part is the *type field*, such as `meta.type`, whose value names the event's
//! type.
//!
//! Start with [`assign`]. It first applies the envelope that is known beforehand, which is the one
//! under `[envelope]` in `site.toml`, or else the *usual* one: `meta.type`, `meta.version`,
//! `meta.id`, `data` and `links`. `events.rs` then guesses about the types that are left, with
//! `type_field.rs` to find their type fields and `infer.rs` for the rest of their envelopes.

mod constants;
mod events;
mod infer;
mod referenced;
mod shapes;
mod type_field;

use std::sync::Arc;

use rayon::prelude::*;

use crate::config::Config;
use crate::finding::{Code, Finding};
use crate::model::{Envelope, Kind, TypeData};
use crate::schema::{SchemaSet, Shape};
use constants::{DeclaredEvent, EnvelopeConstants, KnownEnvelope};

/// Marks the `types` that are events, and records the envelope of each version that has one. The
/// caller leaves out the types of formats that declare what their types are, such as a domain
/// model.
pub(super) fn assign(
    schemas: &SchemaSet,
    types: &mut [TypeData],
    config: &Config,
    findings: &mut Vec<Finding>,
) {
    let configured = configured_envelope(schemas, types, config, findings);
    let envelope = configured.as_ref().unwrap_or(Envelope::usual());

    types.par_iter_mut().for_each(|ty| {
        // Only a type that is declared to be an event is expected to have the usual envelope.
        let may_have_envelope = match ty.kind {
            Kind::Event => true,
            Kind::Plain | Kind::Service => configured.is_some(),
            Kind::Shared => false,
        };
        if may_have_envelope {
            apply_known_envelope(envelope, schemas, ty);
        }
    });

    if types.iter().any(|ty| ty.kind == Kind::Plain || events::lacks_envelope(ty)) {
        events::find_events(schemas, types);
    }
}

/// Returns the envelope under `[envelope]` in `site.toml`, completed with the fields that its
/// events have in common. Each of its paths that no type has is reported.
fn configured_envelope(
    schemas: &SchemaSet,
    types: &[TypeData],
    config: &Config,
    findings: &mut Vec<Finding>,
) -> Option<Arc<Envelope>> {
    let mut envelope = config.envelope.clone()?;
    let mut shapes: Vec<_> = types
        .iter()
        .filter(|ty| ty.kind != Kind::Shared)
        .map(|ty| Shape::of(schemas.at(&ty.latest().schema)))
        .collect();

    let paths =
        [&envelope.type_field, &envelope.version, &envelope.id, &envelope.payload, &envelope.links];
    for path in paths.into_iter().flatten() {
        if shapes.iter().all(|shape| path.shape_in(shape).is_none()) {
            let message = format!("no type has the field `{path}`");
            let hint = "give the names on the way from the top of an event, with dots between";
            let finding = Finding::new(Code::UnusedSetting, message).help(hint);
            findings.push(config.mark(&path.to_string(), finding));
        }
    }

    if let Some(type_field) = &envelope.type_field {
        shapes.retain(|shape| type_field.shape_in(shape).is_some());
    }
    envelope.common = infer::common_fields(&envelope, &shapes);
    Some(Arc::new(envelope))
}

/// Gives `envelope` to each version of `ty` that has the top-level field of its type field, such as
/// `meta`. For an envelope without a type field, that of the payload counts. The type becomes an
/// event if one of those has a constant in the type field.
fn apply_known_envelope(envelope: &Arc<Envelope>, schemas: &SchemaSet, ty: &mut TypeData) {
    for definition in &mut ty.definitions {
        let declared_event = if ty.kind == Kind::Event {
            Some(DeclaredEvent { name: &ty.name, version: definition.version.as_str() })
        } else {
            None
        };

        let input = KnownEnvelope { envelope, declared_event };
        let constants = schemas.at(&definition.schema).derive_following(input, |schema, input| {
            EnvelopeConstants::in_known_envelope(&Shape::of(schema), input)
        });

        if let Some(constants) = &*constants {
            ty.is_event |= constants.has_type_constant;
            constants.record(envelope, definition);
        }
    }
}
