//! This file describes where an event keeps its type, version, id, payload and links.
//!
//! The *envelope* is the structure that all the events of a protocol have around their payloads. In
//! the usual one, an event looks like this:
//!
//! ```json
//! {
//!   "meta": {"type": "OrderPlaced", "version": "1.0.0", "id": "…"},
//!   "data": {},
//!   "links": [{"type": "CAUSE", "target": "…"}]
//! }
//! ```
//!
//! A field is *pinned* if it can have only one value because it names the definition. Here,
//! `meta.type` is pinned to `OrderPlaced`, although the schema that all events share allows any
//! string.

use std::sync::{Arc, LazyLock};

use serde::Deserialize;

use super::{Definition, FieldPath};

/// This says where the standard fields of an event are. It is configured under `[envelope]`, or
/// else inferred from the schemas.
#[derive(Clone, Debug, Default, PartialEq, Hash, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Envelope {
    #[serde(rename = "type")]
    pub(crate) type_field: Option<FieldPath>,
    pub(crate) version: Option<FieldPath>,
    pub(crate) id: Option<FieldPath>,
    /// This field holds the payload. A type's page lists the top-level field of this path first.
    pub(crate) payload: Option<FieldPath>,
    /// This field is the list of links.
    pub(crate) links: Option<FieldPath>,
    /// This path starts at one item of that list, and leads to the name of the link type.
    link_type: Option<FieldPath>,
    /// This path starts at one item of that list, and leads to the id of the other event.
    link_target: Option<FieldPath>,
    /// These top-level fields are alike in every event, so pages show them collapsed.
    #[serde(skip)]
    pub(crate) common: Vec<String>,
    /// This is true if the schemas describe only the payload, and the envelope goes around them.
    #[serde(skip)]
    pub(crate) wraps_schema: bool,
}

/// This says where an event has its links.
#[derive(Clone, Copy)]
pub(crate) struct LinkFields<'a> {
    /// This path starts at the event.
    pub(crate) list: &'a FieldPath,
    /// This path starts at one item of the list, and leads to the name of the link type.
    pub(crate) name: &'a FieldPath,
    /// This path starts at one item of the list, and leads to the id of the other event.
    pub(crate) target: &'a FieldPath,
}

static USUAL_ENVELOPE: LazyLock<Arc<Envelope>> = LazyLock::new(|| {
    Arc::new(Envelope {
        type_field: Some(FieldPath::new(&["meta", "type"])),
        version: Some(FieldPath::new(&["meta", "version"])),
        id: Some(FieldPath::new(&["meta", "id"])),
        payload: Some(FieldPath::new(&["data"])),
        links: Some(FieldPath::new(&["links"])),
        link_type: Some(FieldPath::new(&["type"])),
        link_target: Some(FieldPath::new(&["target"])),
        common: vec!["meta".to_owned(), "links".to_owned()],
        wraps_schema: false,
    })
});

impl Envelope {
    /// Returns the envelope that event definitions have unless the project configures another.
    pub(crate) fn usual() -> &'static Arc<Envelope> {
        &USUAL_ENVELOPE
    }

    /// Returns the envelope of a CloudEvent, for schemas that describe only its `data`.
    pub(crate) fn cloud_event() -> Envelope {
        Envelope {
            type_field: Some(FieldPath::new(&["type"])),
            id: Some(FieldPath::new(&["id"])),
            payload: Some(FieldPath::new(&["data"])),
            wraps_schema: true,
            ..Envelope::default()
        }
    }

    /// Returns where the links are. Whatever this envelope does not say is as in the usual one.
    pub(crate) fn link_fields(&self) -> LinkFields<'_> {
        LinkFields {
            list: self.path_or_usual(|envelope| &envelope.links),
            name: self.path_or_usual(|envelope| &envelope.link_type),
            target: self.path_or_usual(|envelope| &envelope.link_target),
        }
    }

    /// Returns the path that `select` picks from this envelope, or else from the usual one.
    fn path_or_usual(&self, select: fn(&Envelope) -> &Option<FieldPath>) -> &FieldPath {
        match select(self) {
            Some(path) => path,
            None => select(Envelope::usual()).as_ref().expect("the usual envelope has links"),
        }
    }
}

/// This says how an event on the wire shows that it is an instance of one definition.
#[derive(Debug, Default)]
pub(crate) struct Wire {
    pub(crate) envelope: Option<Arc<Envelope>>,
    /// The envelope's type field may have any of these values.
    pub(crate) names: Vec<String>,
    /// This is the value of the envelope's version field, if the schema has a constant for it.
    pub(crate) version: Option<String>,
    /// A field such as `$schema` may have any of these values to name the definition.
    pub(crate) identifiers: Vec<String>,
    /// This is true if the published schema pins the type field to the type's name.
    pub(crate) pins_type: bool,
    /// This is true if the published schema pins the version field to the definition's version.
    pub(crate) pins_version: bool,
}

/// This says which part of an event one of its top-level fields is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Section {
    Payload,
    /// Every event has the field. The number is its index in [`Envelope::common`].
    Common(usize),
    Other,
}

impl<'a> Definition<'a> {
    /// Returns the definition's envelope, or the usual one if it has none.
    pub(crate) fn envelope(self) -> &'a Envelope {
        self.data().wire.envelope.as_ref().unwrap_or(Envelope::usual())
    }

    /// Returns which part of the event the schema's top-level field `name` is.
    pub(crate) fn section(self, name: &str) -> Section {
        let Some(envelope) = &self.data().wire.envelope else { return Section::Other };
        if envelope.wraps_schema {
            return Section::Other;
        }

        if envelope.payload.as_ref().is_some_and(|payload| payload.first() == name) {
            return Section::Payload;
        }
        match envelope.common.iter().position(|common| common == name) {
            Some(index) => Section::Common(index),
            None => Section::Other,
        }
    }

    /// Returns the path of each pinned field, with the only value that the field can have.
    pub(crate) fn pins(self) -> impl Iterator<Item = (&'a FieldPath, &'a str)> {
        let wire = &self.data().wire;
        let envelope = self.envelope();

        let type_pin = match &envelope.type_field {
            Some(path) if wire.pins_type => Some((path, self.of().name())),
            _ => None,
        };
        let version_pin = match &envelope.version {
            Some(path) if wire.pins_version => Some((path, self.version().as_str())),
            _ => None,
        };
        type_pin.into_iter().chain(version_pin)
    }

    /// Returns the only value that the field at a dotted path can have, if that field is pinned.
    pub(crate) fn pinned_value(self, path: &str) -> Option<&'a str> {
        let (_, value) = self.pins().find(|(pinned_path, _)| pinned_path.is(path))?;
        Some(value)
    }
}
