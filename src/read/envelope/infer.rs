//! Infers the envelope of a set of events from the fields that most of them have.
//!
//! The *envelope* is the structure around an event's payload. Its *type field*, which names the
//! event's type, has been chosen already, if there is one. This file finds the payload, the id, the
//! version, and the *common fields*, which are alike in nearly all the events, and which a page
//! shows collapsed.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use super::shapes;
use crate::model::{Envelope, FieldPath, Version};
use crate::schema::Shape;

// These are the usual names of each part of an envelope. The first that fits is taken.
const PAYLOAD_NAMES: [&str; 9] = [
    "data",
    "payload",
    "detail",
    "content",
    "body",
    "subject",
    "arguments",
    "params",
    "properties",
];
const ID_NAMES: [&str; 4] = ["eventId", "event_id", "eventID", "messageId"];
const VERSION_NAMES: [&str; 5] =
    ["version", "eventVersion", "event_version", "schemaVersion", "schema_version"];

const CLOUD_EVENT_ATTRIBUTES: [&str; 8] =
    ["specversion", "id", "source", "type", "subject", "time", "datacontenttype", "dataschema"];

/// Returns the envelope of some events. `shapes` and `versions` have one entry for each of them.
pub(super) fn envelope(
    type_field: Option<FieldPath>,
    shapes: &[Shape],
    versions: &[&Version],
) -> Envelope {
    let is_cloud_event = most(shapes, |shape| shape.field("specversion").is_some());
    let mut envelope = Envelope::default();

    // That one or two schemas have a field such as `data` is too little evidence by itself.
    if type_field.is_some() || is_cloud_event || shapes.len() >= 3 {
        envelope.payload = payload_field(shapes);
    }

    // A plain `id` is the event's only in a CloudEvent, or in a header such as `meta`. At the top
    // of any other event, it may be the id of what the event is about.
    let has_header = type_field.as_ref().is_some_and(|path| path.names().len() > 1);
    let mut id_names = ID_NAMES.to_vec();
    if is_cloud_event || has_header {
        id_names.push("id");
    }
    envelope.id = id_names
        .into_iter()
        .map(|name| beside(type_field.as_ref(), name))
        .find(|path| most(shapes, |shape| path.shape_in(shape).is_some()));

    envelope.version = VERSION_NAMES
        .into_iter()
        .map(|name| beside(type_field.as_ref(), name))
        .find(|path| is_version_field(path, shapes, versions));

    envelope.type_field = type_field;
    envelope.common = common_fields(&envelope, shapes);
    envelope
}

/// Returns whether more than half of `shapes` pass `test`.
fn most(shapes: &[Shape], test: impl Fn(&Shape) -> bool) -> bool {
    shapes.iter().filter(|shape| test(shape)).count() * 2 > shapes.len()
}

/// Returns the path of the field `name` beside the type field, or at the top if there is none.
fn beside(type_field: Option<&FieldPath>, name: &str) -> FieldPath {
    match type_field {
        Some(path) => path.sibling(name),
        None => FieldPath::new(&[name]),
    }
}

fn payload_field(shapes: &[Shape]) -> Option<FieldPath> {
    let name = PAYLOAD_NAMES.into_iter().find(|name| {
        most(shapes, |shape| shape.field(name).is_some_and(|field| shapes::could_be_sent(&field)))
    })?;
    Some(FieldPath::new(&[name]))
}

/// Returns whether most of the events limit the field at `path` to their own version.
fn is_version_field(path: &FieldPath, shapes: &[Shape], versions: &[&Version]) -> bool {
    let matching = shapes.iter().zip(versions).filter(|(shape, version)| {
        shapes::only_constant(shape, path).is_some_and(|constant| version.is(&constant))
    });
    matching.count() * 2 > shapes.len()
}

/// Returns the top-level fields, other than the payload, that belong to `envelope` or are alike in
/// nearly all of `shapes`.
pub(super) fn common_fields(envelope: &Envelope, shapes: &[Shape]) -> Vec<String> {
    let mut fields = IndexMap::<&str, Occurrences>::new();
    for field in shapes.iter().flat_map(Shape::fields) {
        fields.entry(field.name).or_default().add(&field.shape);
    }

    let is_cloud_event = fields.contains_key("specversion");
    let minimum_count = if envelope.type_field.is_some() { 2 } else { 3 };

    let mut common = Vec::new();
    for (&name, occurrences) in &fields {
        if envelope.payload.as_ref().is_some_and(|path| path.first() == name) {
            continue;
        }

        let is_attribute = is_cloud_event && CLOUD_EVENT_ATTRIBUTES.contains(&name);
        let is_in_nearly_all =
            occurrences.count >= minimum_count && occurrences.count * 10 >= shapes.len() * 9;
        if is_header(envelope, name)
            || is_attribute
            || (is_in_nearly_all && occurrences.are_alike())
        {
            common.push(name.to_owned());
        }
    }

    // If the events have no other fields, then these are what their pages are about.
    if common.len() == fields.len() { Vec::new() } else { common }
}

/// Returns whether the top-level field `name` is an object around the type field, or holds the
/// event's list of links to other events.
fn is_header(envelope: &Envelope, name: &str) -> bool {
    let has_type_field = envelope
        .type_field
        .as_ref()
        .is_some_and(|path| path.names().len() > 1 && path.first() == name);
    let has_links = envelope.links.as_ref().is_some_and(|path| path.first() == name);
    has_type_field || has_links
}

/// This counts the events that have a top-level field of one name.
#[derive(Default)]
struct Occurrences<'a> {
    count: usize,
    /// For each sorted list of the names inside that field, this counts the events that have it.
    by_inner_names: BTreeMap<Vec<&'a str>, usize>,
}

impl<'a> Occurrences<'a> {
    fn add(&mut self, field: &Shape<'a>) {
        let mut inner_names: Vec<_> = field.fields().into_iter().map(|inner| inner.name).collect();
        inner_names.sort_unstable();

        self.count += 1;
        *self.by_inner_names.entry(inner_names).or_default() += 1;
    }

    /// Returns whether the field has the same fields inside it in more than half of the events.
    fn are_alike(&self) -> bool {
        self.by_inner_names.values().any(|count| count * 2 > self.count)
    }
}
