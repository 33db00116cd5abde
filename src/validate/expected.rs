//! Identifies an event whose type the caller has named, as `--type` does.

use serde_json::Value;

use super::claims::check_type_claim;
use super::cloud_event::has_specversion;
use super::faults::is_hidden;
use super::identification::{
    Identification, Recognition, Scope, has_version_field, with_stated_version,
};
use super::identify::{DefinitionIndex, is_self_describing};
use crate::model::{Definition, Type};

/// What an event is to be validated as.
#[derive(Clone, Copy)]
pub(crate) enum Expected<'a> {
    /// The event is whatever it says that it is. If it does not say, its type is guessed from its
    /// fields.
    Any,
    /// The event is whatever it says that it is. One whose type could only be guessed is skipped.
    Stated,
    /// The event is of this type, in the version that it states, or else in the latest.
    Type(Type<'a>),
    /// The event is of this version of a type, whatever it says.
    Definition(Definition<'a>),
}

impl<'a> DefinitionIndex<'a> {
    /// Identifies `event` as far as `expected` leaves that open. Returns `None` if it is to be
    /// skipped.
    pub(super) fn identify_as(
        &self,
        event: &Value,
        expected: Expected<'a>,
    ) -> Option<Identification<'a>> {
        match expected {
            Expected::Any => Some(self.identify(event)),
            Expected::Stated => {
                let identification = self.identify(event);
                if identification.recognition == Recognition::Guessed {
                    return None;
                }
                Some(identification)
            }
            Expected::Type(ty) => Some(self.identify_as_type(event, ty)),
            Expected::Definition(definition) => {
                let mut identification = self.with_candidates(event, vec![definition]);
                check_type_claim(&mut identification, event);
                Some(identification)
            }
        }
    }

    /// Chooses the latest version of `ty` that agrees with what `event` says about itself.
    fn identify_as_type(&self, event: &Value, ty: Type<'a>) -> Identification<'a> {
        let newest_first: Vec<Definition> = ty.versions().rev().collect();
        let envelope = ty.latest().envelope();

        let mut versions = with_stated_version(&newest_first, envelope, event);
        if versions.is_empty() {
            if has_version_field(ty.latest()) {
                return Identification::without_version(ty, envelope, event);
            }
            versions = newest_first;
        }

        // Each version may have a name of its own, such as `order.placed.v2`.
        if versions.len() > 1 && versions.iter().any(|one| is_named_in(event, *one)) {
            versions.retain(|one| is_named_in(event, *one) || is_hidden(*one));
        }

        let mut identification = self.with_candidates(event, versions);
        self.apply_schema_claims(&mut identification, event);
        identification.candidates.truncate(1);
        check_type_claim(&mut identification, event);
        identification
    }

    /// Creates an identification with these `candidates`, of which there is at least one.
    fn with_candidates(
        &self,
        event: &Value,
        candidates: Vec<Definition<'a>>,
    ) -> Identification<'a> {
        let first = candidates[0];
        Identification {
            scope: self.scope_in(event, first),
            ..Identification::new(Recognition::Stated, candidates, first.envelope())
        }
    }

    /// Returns the part of `event` that the schema of `definition` is meant for. The event may be a
    /// bare payload, or a wrapper around one.
    fn scope_in(&self, event: &Value, definition: Definition<'a>) -> Scope {
        let outline = self.outline(definition);

        let is_wrapper = if definition.envelope().wraps_schema {
            // The payload may have fields with the names of attributes.
            let is_named = is_named_in(event, definition);
            (has_specversion(event) && (is_named || !outline.has_field("specversion")))
                || (is_named && !outline.has_field("type"))
        } else {
            has_specversion(event) && !outline.has_attributes() && !is_named_in(event, definition)
        };

        if is_wrapper {
            Scope::CloudEventData
        } else if is_self_describing(event) && self.is_named_by_wrapper(event, definition) {
            Scope::SelfDescribedData
        } else {
            Scope::Event
        }
    }

    /// Returns whether the `schema` of a self-describing `event` names a version of the type of
    /// `definition`, and is not a field of that type.
    fn is_named_by_wrapper(&self, event: &Value, definition: Definition<'a>) -> bool {
        let url = event["schema"].as_str().unwrap_or_default();
        !self.outline(definition).has_field("schema")
            && self.schema_names.at_url(url).iter().any(|named| named.id.of == definition.id.of)
    }
}

/// Returns whether `event` has a name of `definition` in its type field.
fn is_named_in(event: &Value, definition: Definition) -> bool {
    let Some(type_field) = &definition.envelope().type_field else { return false };
    let Some(stated) = type_field.text_in(event) else { return false };
    definition.data().wire.names.iter().any(|name| name == stated)
}
