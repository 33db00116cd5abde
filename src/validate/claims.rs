//! Holds an event to all that it claims to be.
//!
//! An event may state both its type and its schema, and `--type` may name a type too. One of those
//! has chosen the candidates. The others must agree with it, or else a finding says that the event
//! was not judged by them.

use serde_json::Value;

use super::cloud_event::text_attribute;
use super::faults::is_hidden;
use super::identification::{Identification, Recognition, Scope};
use super::identify::DefinitionIndex;
use super::schema_names::{SCHEMA_FIELDS, spells_out};
use crate::finding::{Code, Finding};
use crate::model::Definition;
use crate::schema::Draft;

/// The URL of a schema, and the top-level field in which an event has it.
#[derive(Clone, Copy)]
struct SchemaClaim<'v> {
    field: &'static str,
    url: &'v str,
}

impl<'a> DefinitionIndex<'a> {
    /// Keeps the candidates that have the schema that `event` names. If none has, all are kept, and
    /// a finding is added.
    pub(super) fn apply_schema_claims(
        &self,
        identification: &mut Identification<'a>,
        event: &Value,
    ) {
        if identification.candidates.is_empty() {
            return;
        }

        for field in SCHEMA_FIELDS {
            let Some(url) = text_attribute(event, field) else { continue };

            // A `$schema` that names a draft says nothing of the type. Only in a CloudEvent is
            // `dataschema` sure to be about the event itself.
            let is_claim = if field == "$schema" {
                !Draft::is_meta_schema(url)
            } else {
                self.is_cloud_event(identification, event)
            };
            if is_claim {
                self.apply_schema_claim(identification, SchemaClaim { field, url });
            }
        }
    }

    fn apply_schema_claim(&self, identification: &mut Identification<'a>, claim: SchemaClaim) {
        let candidates = &mut identification.candidates;

        // This needs no search, and settles it for a schema that has a constant in the field.
        if retain_if_any(candidates, |one| {
            self.outline(one).listed_schema_names.contains(claim.url)
        }) {
            return;
        }

        let named = self.schema_names.at_url(claim.url);
        if retain_if_any(candidates, |one| named.iter().any(|other| other.id == one.id))
            || retain_if_any(candidates, |one| self.is_made_of_any(one, &named))
        {
            return;
        }

        if let Some(&other) = named.first() {
            let finding = other_schema(claim, other, candidates[0]);
            identification.findings.push(finding);
        } else if !retain_if_any(candidates, is_hidden)
            && !retain_if_any(candidates, |one| spells_out(claim.url, one))
        {
            let finding = unknown_schema(claim, candidates[0], identification.recognition);
            identification.findings.push(finding);
        }
    }

    /// Returns whether the schema of `definition` has one of `parts` as its base or as its `data`.
    fn is_made_of_any(&self, definition: Definition<'a>, parts: &[Definition]) -> bool {
        parts.iter().any(|part| self.outline(definition).parts.contains(&part.schema().identity()))
    }
}

/// Keeps the `candidates` that pass `test`, unless none does. Returns whether any does.
fn retain_if_any<'a>(
    candidates: &mut Vec<Definition<'a>>,
    test: impl Fn(Definition<'a>) -> bool,
) -> bool {
    let any_passes = candidates.iter().any(|candidate| test(*candidate));
    if any_passes && candidates.len() > 1 {
        candidates.retain(|candidate| test(*candidate));
    }
    any_passes
}

/// Adds a finding if `--type` has named a payload that the CloudEvent's own `type` does not have.
pub(super) fn check_type_claim(identification: &mut Identification, event: &Value) {
    let definition = identification.candidates[0];
    let names = &definition.data().wire.names;
    if identification.scope != Scope::CloudEventData || !definition.envelope().wraps_schema {
        return;
    }
    let Some(stated) = text_attribute(event, "type") else { return };
    if names.iter().any(|name| name == stated) {
        return;
    }

    let message = format!("`type` is `{stated}`, but this was judged as {definition:?}");
    let hint = format!("{definition:?} is the payload of `{}`", names.join("`, `"));
    identification
        .findings
        .push(Finding::new(Code::TypeMismatch, message).help(hint).about("/type"));
}

fn other_schema(claim: SchemaClaim, named: Definition, judged_as: Definition) -> Finding {
    let field = claim.field;
    let message = format!("`{field}` names {named:?}, but this was judged as {judged_as:?}");
    Finding::new(Code::TypeMismatch, message)
        .help(format!("correct `{field}`, or the event's type"))
        .about(format!("/{field}"))
}

fn unknown_schema(claim: SchemaClaim, judged_as: Definition, recognition: Recognition) -> Finding {
    let SchemaClaim { field, url } = claim;
    let identifier = judged_as.data().wire.identifiers.first();

    // An event that only resembles a schema with another name has nothing to vouch for it.
    let is_only_a_guess = recognition == Recognition::Guessed && identifier.is_some();
    let code = if is_only_a_guess { Code::UnknownType } else { Code::TypeMismatch };

    let message = format!(
        "`{field}` names `{url}`, which is not in the project, so this was judged as {}",
        judged_as.of().label()
    );
    let hint = match identifier {
        Some(identifier) => format!("{judged_as:?} is `{identifier}`"),
        None => "correct it, or give the schema this `$id`".to_owned(),
    };
    Finding::new(code, message).help(hint).about(format!("/{field}"))
}
