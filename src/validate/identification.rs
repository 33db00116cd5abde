//! The answer to the question of what an event is: the definitions that it may be an instance of.
//! A definition is one version of one type. `identify.rs` works the answer out.

use serde_json::Value;

use crate::finding::{Code, Finding};
use crate::model::{Definition, Envelope, FieldPath, Type};

/// How the type of an event was found.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Recognition {
    /// The event says what it is, or the caller has said so.
    Stated,
    /// The event does not say. The candidates are the definitions that share the most top-level
    /// fields with it.
    Guessed,
    /// There are no candidates.
    Unknown,
}

/// The part of an event that a schema describes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    Event,
    /// The event is a CloudEvent, and the schema is that of its payload.
    CloudEventData,
    /// The event has only `schema` and `data`, and the schema is that of `data`.
    SelfDescribedData,
}

/// What one event may be.
pub(crate) struct Identification<'a> {
    pub(crate) recognition: Recognition,
    /// These are the definitions that the event may be an instance of, with the versions of each
    /// type from newest to oldest.
    pub(crate) candidates: Vec<Definition<'a>>,
    pub(super) scope: Scope,
    /// The envelope says in which fields the event has its id, type and version.
    pub(super) envelope: &'a Envelope,
    /// This is the event's type, if the type exists but has no such version as the event states.
    pub(super) type_without_version: Option<Type<'a>>,
    /// These say why there are no candidates, or which claim of the event the candidates do not
    /// bear out.
    pub(super) findings: Vec<Finding>,
}

impl<'a> Identification<'a> {
    /// Creates an identification whose candidates describe the whole event.
    pub(super) fn new(
        recognition: Recognition,
        candidates: Vec<Definition<'a>>,
        envelope: &'a Envelope,
    ) -> Self {
        Identification {
            recognition,
            candidates,
            scope: Scope::Event,
            envelope,
            type_without_version: None,
            findings: Vec::new(),
        }
    }

    /// Creates an identification without candidates. `failure` says why there are none.
    pub(super) fn unknown(failure: Finding, envelope: &'a Envelope) -> Self {
        Identification {
            findings: vec![failure],
            ..Identification::new(Recognition::Unknown, Vec::new(), envelope)
        }
    }

    /// Identifies an `event` that states a version that its type does not have.
    pub(super) fn without_version(ty: Type<'a>, envelope: &'a Envelope, event: &Value) -> Self {
        Identification {
            type_without_version: Some(ty),
            ..Identification::unknown(unknown_version(ty, envelope, event), envelope)
        }
    }
}

/// Returns the finding for an event that states a version that its type does not have.
pub(super) fn unknown_version(ty: Type, envelope: &Envelope, event: &Value) -> Finding {
    let field = envelope.version.as_ref();
    let version = field.and_then(|path| path.text_in(event)).unwrap_or_default();
    Finding::new(Code::UnknownType, format!("`{}` has no version {version}", ty.label()))
        .help(format!("its versions are {}", ty.version_list()))
        .about(field.map(FieldPath::pointer).unwrap_or_default())
}

/// Returns whether the events of `definition` are known to state their version. One without an
/// envelope may mean something else by the usual field.
pub(super) fn has_version_field(definition: Definition) -> bool {
    definition.data().wire.envelope.as_ref().is_some_and(|envelope| envelope.version.is_some())
}

/// Returns those of `candidates` that have the version that `event` states in its `envelope`.
pub(super) fn with_stated_version<'a>(
    candidates: &[Definition<'a>],
    envelope: &Envelope,
    event: &Value,
) -> Vec<Definition<'a>> {
    let Some(stated) = envelope.version.as_ref().and_then(|path| path.text_in(event)) else {
        return for_missing_version(candidates);
    };

    let exact: Vec<Definition> =
        candidates.iter().copied().filter(|one| version_in_events(*one) == stated).collect();
    if !exact.is_empty() {
        return exact;
    }

    // The version may be spelt in another way. A type without versions takes any.
    let equivalent =
        candidates.iter().filter(|one| one.version().is(stated) || !one.version().is_numbered());
    equivalent.copied().collect()
}

/// Returns the candidates for an event that states no version.
///
/// Of a type that was declared to be an event, only the newest version is kept, and its schema then
/// says whether a version was required. Of a type that was only inferred to be an event, every
/// version is kept.
fn for_missing_version<'a>(candidates: &[Definition<'a>]) -> Vec<Definition<'a>> {
    let kept = candidates.iter().filter(|candidate| {
        !candidate.of().is_declared_event() || is_newest_of_its_type(**candidate, candidates)
    });
    kept.copied().collect()
}

fn is_newest_of_its_type(definition: Definition, candidates: &[Definition]) -> bool {
    let mut same_type = candidates.iter().filter(|other| other.id.of == definition.id.of);
    same_type.all(|other| other.id <= definition.id)
}

/// Returns the version as events of `definition` write it. Its schema may fix that with a constant.
fn version_in_events(definition: Definition<'_>) -> &str {
    definition.data().wire.version.as_deref().unwrap_or(definition.version().as_str())
}
