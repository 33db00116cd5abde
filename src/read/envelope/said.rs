//! What one schema says of the fields of an envelope that name its type and its version.

use std::sync::Arc;

use super::infer;
use crate::model::{DefinitionData, Envelope, FieldPath};
use crate::schema::Shape;

/// Its fields are those of `Wire`.
pub(super) struct Said {
    /// Whether the schema itself has constants for the type field.
    pub(super) has_own_names: bool,
    names: Vec<String>,
    version: Option<String>,
    pins_type: bool,
    pins_version: bool,
}

impl Said {
    /// The author's own constants for the envelope's fields.
    pub(super) fn of(envelope: &Envelope, shape: &Shape) -> Said {
        let constants = |path: &Option<FieldPath>| {
            path.as_ref().map(|path| infer::constants(shape, path)).unwrap_or_default()
        };
        let names = constants(&envelope.type_field);
        let version = <[String; 1]>::try_from(constants(&envelope.version)).ok().map(|[only]| only);
        Said {
            has_own_names: !names.is_empty(),
            names,
            version,
            pins_type: false,
            pins_version: false,
        }
    }

    /// None if `shape` is not in that envelope. `own` is the name and the version of a declared event.
    pub(super) fn in_declared(
        envelope: &Envelope,
        shape: &Shape,
        own: Option<(&str, &str)>,
    ) -> Option<Said> {
        let mark = envelope.type_field.as_ref().or(envelope.payload.as_ref())?;
        shape.field(mark.first())?;
        let mut said = Said::of(envelope, shape);
        if let Some((name, version)) = own {
            said.pin(envelope, shape, name, version);
        }
        Some(said)
    }

    /// A declared event goes by its own name and version, unless its author's constants say otherwise.
    fn pin(&mut self, envelope: &Envelope, shape: &Shape, name: &str, version: &str) {
        let has =
            |path: &Option<FieldPath>| path.as_ref().map(|path| path.shape_in(shape).is_some());
        let names_itself =
            has(&envelope.type_field) == Some(true) && has(&envelope.version) != Some(false);
        let allows = |path: &Option<FieldPath>, own: &str| {
            let values = path.as_ref().and_then(|path| path.shape_in(shape)?.values());
            path.is_some() && values.is_none_or(|values| values.iter().any(|value| *value == own))
        };
        if allows(&envelope.type_field, name) {
            self.names = vec![name.to_owned()];
            self.pins_type = names_itself;
        }
        self.pins_version = names_itself && allows(&envelope.version, version);
    }

    pub(super) fn put_in(&self, envelope: &Arc<Envelope>, definition: &mut DefinitionData) {
        let wire = &mut definition.wire;
        wire.envelope = Some(envelope.clone());
        (wire.names, wire.version) = (self.names.clone(), self.version.clone());
        (wire.pins_type, wire.pins_version) = (self.pins_type, self.pins_version);
    }
}
