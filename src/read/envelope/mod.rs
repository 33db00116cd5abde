//! Works out which types are events, and what envelope each has.

mod infer;
mod referred;
mod said;

use std::sync::Arc;

use rayon::prelude::*;

use crate::config::Config;
use crate::finding::{Code, Finding};
use crate::model::{Envelope, FieldPath, Kind, TypeData};
use crate::schema::{SchemaSet, Shape};
use said::Said;

/// With fewer events than this, what they have in common says nothing about another type.
const MANY_EVENTS: usize = 8;

pub(super) fn assign(
    schemas: &SchemaSet,
    types: &mut [TypeData],
    config: &Config,
    findings: &mut Vec<Finding>,
) {
    let by_hand = config
        .envelope
        .as_ref()
        .map(|envelope| set_by_hand(envelope, schemas, types, config, findings));
    let declared = by_hand.as_ref().unwrap_or(Envelope::usual());
    types.par_iter_mut().filter(|ty| ty.kind != Kind::Shared).for_each(|ty| {
        let TypeData { name, kind, definitions, is_event, .. } = ty;
        if *kind != Kind::Event && by_hand.is_none() {
            return;
        }
        for definition in definitions {
            let (schema, is_declared) = (schemas.at(&definition.schema), *kind == Kind::Event);
            let own = is_declared.then_some((name.as_str(), definition.version.as_str()));
            let said = schema.derive_following((declared, own), |schema, &(declared, own)| {
                Said::in_declared(declared, &Shape::of(schema), own)
            });
            if let Some(said) = &*said {
                *is_event |= said.has_own_names;
                said.put_in(declared, definition);
            }
        }
    });
    if types.iter().any(|ty| {
        ty.kind != Kind::Shared && ty.latest().wire.envelope.is_none() || ty.kind == Kind::Plain
    }) {
        find_events(schemas, types);
    }
}

/// `envelope`, with the fields to fold.
fn set_by_hand(
    envelope: &Envelope,
    schemas: &SchemaSet,
    types: &[TypeData],
    config: &Config,
    findings: &mut Vec<Finding>,
) -> Arc<Envelope> {
    let shapes = types
        .iter()
        .filter(|ty| ty.kind != Kind::Shared)
        .map(|ty| Shape::of(schemas.at(&ty.latest().schema)));
    let mut shapes: Vec<_> = shapes.collect();
    let paths =
        [&envelope.type_field, &envelope.version, &envelope.id, &envelope.payload, &envelope.links];
    for path in paths
        .into_iter()
        .flatten()
        .filter(|path| shapes.iter().all(|shape| path.shape_in(shape).is_none()))
    {
        let finding = Finding::new(Code::UnusedSetting, format!("no type has the field `{path}`"))
            .help("give the names on the way from the top of an event, with dots between");
        findings.push(config.mark(&path.to_string(), finding));
    }
    shapes.retain(|shape| {
        envelope.type_field.as_ref().is_none_or(|path| path.shape_in(shape).is_some())
    });
    let mut envelope = envelope.clone();
    envelope.common = infer::common_fields(&envelope, &shapes);
    Arc::new(envelope)
}

/// An event has a discriminator, or nothing refers to it.
fn find_events(schemas: &SchemaSet, types: &mut [TypeData]) {
    let shapes: Vec<_> =
        types.iter().map(|ty| Shape::of(schemas.at(&ty.latest().schema))).collect();
    let referred = referred::types(schemas, types);
    let stands_alone = |at: usize| {
        types[at].kind == Kind::Event
            || types[at].is_message()
            || types[at].kind == Kind::Plain
                && (!referred[at] || names_itself(schemas, &types[at]))
                && infer::could_be_sent(&shapes[at])
    };
    let alone: Vec<bool> = (0..types.len()).map(stands_alone).collect();
    let is_open = |ty: &TypeData| ty.kind != Kind::Shared && ty.latest().wire.envelope.is_none();

    let candidates: Vec<_> = (0..types.len())
        .filter(|&at| alone[at] && is_open(&types[at]))
        .map(|at| &shapes[at])
        .collect();
    let mut common = Vec::new();
    for path in infer::type_fields(&candidates) {
        let has_constant =
            |at: &usize| is_open(&types[*at]) && infer::constants(&shapes[*at], &path).len() == 1;
        let members: Vec<_> = (0..types.len()).filter(has_constant).collect();
        let envelope = enclose(schemas, types, &shapes, &members, Some(path));
        let own = envelope
            .common
            .iter()
            .map(String::as_str)
            .chain(envelope.payload.iter().map(FieldPath::first));
        common.extend(
            own.filter(|name| envelope.type_field.as_ref().is_none_or(|path| !path.is(name)))
                .map(str::to_owned),
        );
    }
    let cloud_event = Arc::new(Envelope::cloud_event());
    for ty in types.iter_mut().filter(|ty| is_open(ty)) {
        for definition in &mut ty.definitions {
            definition.wire.names = infer::listed_event_types(schemas.at(&definition.schema).value);
            if !definition.wire.names.is_empty() {
                (definition.wire.envelope, ty.is_event) = (Some(cloud_event.clone()), true);
            }
        }
    }

    // Beside many events that share an envelope, a type with none of its fields is something else.
    let named = types.iter().filter(|ty| ty.is_event && !is_open(ty)).count();
    let is_strict = named >= MANY_EVENTS
        && named * 2 > alone.iter().filter(|is| **is).count()
        && !common.is_empty();
    let is_alike =
        |shape: &Shape| !is_strict || common.iter().any(|name| infer::has_field(shape, name));
    let is_event = |at: &usize| {
        alone[*at]
            && (types[*at].kind == Kind::Event || !is_open(&types[*at]) || is_alike(&shapes[*at]))
    };
    let rest: Vec<_> = (0..types.len()).filter(is_event).collect();
    rest.iter().for_each(|&at| types[at].is_event = true);
    // A declared event that has no envelope is shown as it is written.
    let rest: Vec<_> = rest
        .into_iter()
        .filter(|&at| is_open(&types[at]) && types[at].kind == Kind::Plain)
        // Messages that merely have a field in common have no envelope. They have headers for that.
        .filter(|&at| !types[at].is_message())
        .collect();
    enclose(schemas, types, &shapes, &rest, None);
}

/// Whether its own examples have a field, such as `$schema`, that names it.
fn names_itself(schemas: &SchemaSet, ty: &TypeData) -> bool {
    let examples = schemas.at(&ty.latest().schema).list("examples");
    let fields = examples.filter_map(|example| example.value.as_object()).flatten();
    let mut named = fields
        .filter(|(key, _)| key.to_lowercase().contains("schema"))
        .filter_map(|(_, held)| held.as_str());
    named.any(|id| ty.latest().wire.identifiers.iter().any(|own| own == id))
}

/// Infers the envelope of the types at `members`, and makes them events in it.
fn enclose(
    schemas: &SchemaSet,
    types: &mut [TypeData],
    shapes: &[Shape],
    members: &[usize],
    type_field: Option<FieldPath>,
) -> Arc<Envelope> {
    let own_shapes: Vec<_> = members.iter().map(|&at| shapes[at].clone()).collect();
    let versions: Vec<_> = members.iter().map(|&at| &types[at].latest().version).collect();
    let envelope = Arc::new(infer::envelope(type_field, &own_shapes, &versions));
    for &at in members {
        types[at].is_event = true;
        for definition in types[at].definitions.iter_mut().filter(|one| one.wire.envelope.is_none())
        {
            Said::of(&envelope, &Shape::of(schemas.at(&definition.schema)))
                .put_in(&envelope, definition);
        }
    }
    envelope
}
