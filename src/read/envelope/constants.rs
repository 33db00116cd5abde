//! Reads the values that one schema gives to the type field and the version field of its envelope.
//!
//! The *envelope* is the structure around an event's payload. Its type field, such as `meta.type`,
//! names the event's type, and its version field names the version. These values are how an event
//! on the wire is later matched with its definition.

use std::sync::Arc;

use super::shapes;
use crate::model::{DefinitionData, Envelope, FieldPath};
use crate::schema::Shape;

/// This is what one schema says about the type field and the version field.
///
/// All its fields but the first are copied to [`Wire`](crate::model::Wire), which explains them.
pub(super) struct EnvelopeConstants {
    /// This is true if the schema itself limits the type field to certain strings.
    pub(super) has_type_constant: bool,
    names: Vec<String>,
    version: Option<String>,
    pins_type: bool,
    pins_version: bool,
}

/// This is all that [`EnvelopeConstants::in_known_envelope`] needs beside the schema, so it is the
/// key under which the result is cached.
#[derive(Hash)]
pub(super) struct KnownEnvelope<'a> {
    pub(super) envelope: &'a Envelope,
    pub(super) declared_event: Option<DeclaredEvent<'a>>,
}

/// These are the name and the version of a definition whose format declares it to be an event.
#[derive(Clone, Copy, Hash)]
pub(super) struct DeclaredEvent<'a> {
    pub(super) name: &'a str,
    pub(super) version: &'a str,
}

impl EnvelopeConstants {
    /// Returns the constants that are written in `shape` for the fields of `envelope`.
    pub(super) fn of(shape: &Shape, envelope: &Envelope) -> Self {
        let names = match &envelope.type_field {
            Some(path) => shapes::constants(shape, path),
            None => Vec::new(),
        };
        let version = envelope.version.as_ref().and_then(|path| shapes::only_constant(shape, path));

        EnvelopeConstants {
            has_type_constant: !names.is_empty(),
            names,
            version,
            pins_type: false,
            pins_version: false,
        }
    }

    /// Returns the constants of `shape`, or `None` if it does not have the *known* envelope, which
    /// is the configured or the default one, as opposed to an inferred one.
    pub(super) fn in_known_envelope(shape: &Shape, known: &KnownEnvelope) -> Option<Self> {
        // An envelope is recognised by the top-level field that holds its type, or else by the one
        // that holds its payload.
        let envelope = known.envelope;
        let identifying_path = envelope.type_field.as_ref().or(envelope.payload.as_ref())?;
        shape.field(identifying_path.first())?;

        let mut constants = Self::of(shape, envelope);
        if let Some(event) = known.declared_event {
            constants.pin(shape, envelope, event);
        }
        Some(constants)
    }

    /// Records that the published schema is to *pin* the type field and the version field, which is
    /// to limit them to the name and the version of `event`. Neither is pinned if `shape` lacks one
    /// of the fields, and a field is not pinned if its own `const` or `enum` rules the value out.
    fn pin(&mut self, shape: &Shape, envelope: &Envelope, event: DeclaredEvent) {
        let Some(type_field) = &envelope.type_field else { return };
        let version_field = envelope.version.as_ref();
        let has_both_fields = type_field.shape_in(shape).is_some()
            && version_field.is_none_or(|path| path.shape_in(shape).is_some());

        if allows(shape, type_field, event.name) {
            self.names = vec![event.name.to_owned()];
            self.pins_type = has_both_fields;
        }
        self.pins_version =
            has_both_fields && version_field.is_some_and(|path| allows(shape, path, event.version));
    }

    /// Records in `definition` that it has `envelope`, with these constants.
    pub(super) fn record(&self, envelope: &Arc<Envelope>, definition: &mut DefinitionData) {
        let wire = &mut definition.wire;
        wire.envelope = Some(envelope.clone());
        wire.names = self.names.clone();
        wire.version = self.version.clone();
        wire.pins_type = self.pins_type;
        wire.pins_version = self.pins_version;
    }
}

/// Returns whether no `const` or `enum` keeps the field at `path` from being `text`.
fn allows(shape: &Shape, path: &FieldPath, text: &str) -> bool {
    match path.shape_in(shape).and_then(|field| field.values()) {
        Some(values) => values.iter().any(|value| *value == text),
        None => true,
    }
}
