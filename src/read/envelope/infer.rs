//! Reads an envelope off the constants and the fields that events have in common.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::{IndexMap, IndexSet};
use rayon::prelude::*;
use serde_json::Value;

use crate::model::{Envelope, FieldPath, Version};
use crate::read::json_schema::is_list_of_types;
use crate::schema::Shape;

/// What a field that names an event's type is usually called, in lower case and without `_` or `-`.
const TYPE_FIELDS: [&str; 14] = [
    "type",
    "eventtype",
    "eventname",
    "event",
    "detailtype",
    "messagetype",
    "@type",
    "action",
    "command",
    "method",
    "kind",
    "topic",
    "name",
    "op",
];
const PAYLOAD_FIELDS: [&str; 9] = [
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
const CLOUD_EVENT_ATTRIBUTES: [&str; 8] =
    ["specversion", "id", "source", "type", "subject", "time", "datacontenttype", "dataschema"];

fn plain(name: &str) -> String {
    name.replace(['_', '-'], "").to_lowercase()
}

/// The options of a shape that is a choice.
fn options<'a>(shape: &Shape<'a>) -> Vec<Shape<'a>> {
    shape
        .parts()
        .into_iter()
        .filter(|(role, _)| role.is_option())
        .map(|(_, option)| option)
        .collect()
}

pub(super) fn has_field(shape: &Shape, name: &str) -> bool {
    shape.field(name).is_some() || options(shape).iter().any(|option| option.field(name).is_some())
}

/// Whether it is an object, rather than a scalar or a list of other types.
pub(super) fn could_be_sent(shape: &Shape) -> bool {
    let types = shape.types();
    let is_list = shape.members().next().is_some_and(|root| is_list_of_types(root.value));
    !is_list && (types.is_empty() || types.contains(&"object") || types.contains(&"array"))
}

/// The texts that the field at `path` is limited to, in the shape itself or in all of its options.
pub(super) fn constants(shape: &Shape, path: &FieldPath) -> Vec<String> {
    let own = |shape: &Shape| -> Option<Vec<String>> {
        let field = path.shape_in(shape)?;
        // Draft-04 has no `const`, but its author still says what the type is called.
        let written = || field.members().find_map(|member| Some(vec![member.get("const")?.value]));
        let values =
            field.values().or_else(written).or_else(|| Some(vec![annotated(shape, path)?]))?;
        values.into_iter().map(|value| value.as_str().map(str::to_owned)).collect()
    };
    let of_options = || {
        let each: Option<Vec<_>> = options(shape).iter().map(own).collect();
        each.unwrap_or_default()
            .into_iter()
            .flatten()
            .collect::<IndexSet<_>>()
            .into_iter()
            .collect()
    };
    own(shape).unwrap_or_else(of_options)
}

/// The value that the schema states for a field beside its rules, as `x-vendor-detail-type` does for
/// `detail-type`.
fn annotated<'a>(shape: &Shape<'a>, path: &FieldPath) -> Option<&'a Value> {
    let [name] = path.names() else { return None };
    let is_about_it = |key: &str| {
        key.starts_with("x-") && name.contains('-') && key.ends_with(&format!("-{name}"))
    };
    let mut keys = shape.members().filter_map(|member| member.value.as_object()).flatten();
    keys.find(|(key, value)| is_about_it(key) && value.is_string()).map(|(_, value)| value)
}

fn is_limited(shape: &Shape) -> bool {
    shape.values().is_some() || shape.members().any(|member| member.get("const").is_some())
}

/// Each field at the top, or one level down, that has a single text for its value.
fn constant_fields(shape: &Shape) -> Vec<(FieldPath, String)> {
    let mut paths = IndexSet::new();
    for field in std::iter::once(shape.clone()).chain(options(shape)).flat_map(|one| one.fields()) {
        if is_limited(&field.shape) || annotated(shape, &FieldPath::new(&[field.name])).is_some() {
            paths.insert(FieldPath::new(&[field.name]));
        }
        let inner = field.shape.fields().into_iter().filter(|inner| is_limited(&inner.shape));
        paths.extend(inner.map(|inner| FieldPath::new(&[field.name, inner.name])));
    }
    let single = |path| {
        let [only] = <[String; 1]>::try_from(constants(shape, &path)).ok()?;
        Some((path, only))
    };
    paths.into_iter().filter_map(single).collect()
}

/// The fields whose constants tell `shapes` apart: the best, then the best for those that lack it,
/// and so on.
pub(super) fn type_fields(shapes: &[&Shape]) -> Vec<FieldPath> {
    let mut left: Vec<_> = shapes.par_iter().map(|shape| constant_fields(shape)).collect();
    let mut found = Vec::new();
    loop {
        let mut values = BTreeMap::<&FieldPath, Vec<&str>>::new();
        left.iter().flatten().for_each(|(path, value)| values.entry(path).or_default().push(value));
        let merits = values.into_iter().filter_map(|(path, values)| {
            Some((merit(path, &values, shapes.len(), found.is_empty())?, path))
        });
        let Some(best) = merits.max_by_key(|(merit, _)| *merit).map(|(_, path)| path.clone())
        else {
            return found;
        };
        left.retain(|constants| constants.iter().all(|(path, _)| *path != best));
        found.push(best);
    }
}

/// How well a field with these `values` names the types, of which there are `total`. None if it
/// does not.
fn merit(
    path: &FieldPath,
    values: &[&str],
    total: usize,
    is_first: bool,
) -> Option<(usize, usize)> {
    let (name, is_top) = (plain(path.last()), path.names().len() == 1);
    let distinct = values.iter().collect::<BTreeSet<_>>().len();
    let is_widespread = distinct >= 3 && values.len() * 5 >= total && distinct * 2 >= values.len();
    let rank = TYPE_FIELDS.iter().rev().position(|known| *known == name);
    let is_usual = rank.is_some()
        && (distinct > 1 || values.len() == 1)
        && (is_top || is_first && values.len() * 2 >= total);
    let is_about_the_schema = name.contains("version") || name.contains("schema");
    let weight = if rank.is_some() && is_top { 2 } else { 1 };
    ((is_usual || is_widespread) && !is_about_the_schema)
        .then(|| (distinct * weight, rank.map_or(0, |rank| rank + 1)))
}

/// The CloudEvents types that a payload's schema lists for itself, under a key such as `eventTypes`.
pub(super) fn listed_event_types(root: &Value) -> Vec<String> {
    let lists = root
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(key, _)| plain(key).ends_with("eventtypes"));
    let names = lists.filter_map(|(_, list)| list.as_array()).flatten();
    names.filter_map(Value::as_str).map(str::to_owned).collect()
}

/// The envelope of events that have these `shapes` and `versions`.
pub(super) fn envelope(
    type_field: Option<FieldPath>,
    shapes: &[Shape],
    versions: &[&Version],
) -> Envelope {
    let most_have = |test: &dyn Fn(&Shape) -> bool| {
        shapes.iter().filter(|shape| test(shape)).count() * 2 > shapes.len()
    };
    let is_cloud_event = most_have(&|shape| shape.field("specversion").is_some());
    let is_payload = |name: &&str| {
        most_have(&|shape| shape.field(name).is_some_and(|field| could_be_sent(&field)))
    };
    let has_envelope = type_field.is_some() || is_cloud_event || shapes.len() >= 3;
    let payload = if has_envelope {
        PAYLOAD_FIELDS.into_iter().find(is_payload).map(|name| FieldPath::new(&[name]))
    } else {
        None
    };

    let beside_type = |name: &str| {
        type_field.as_ref().map_or_else(|| FieldPath::new(&[name]), |path| path.sibling(name))
    };
    // An `id` at the top of any other event may be that of its subject.
    let has_header =
        is_cloud_event || type_field.as_ref().is_some_and(|path| path.names().len() > 1);
    let ids = ["eventId", "event_id", "eventID", "messageId"]
        .into_iter()
        .chain(has_header.then_some("id"));
    let id = ids.map(beside_type).find(|path| most_have(&|shape| path.shape_in(shape).is_some()));
    let is_own_version = |path: &FieldPath| {
        let agrees = |(shape, version): (&Shape, &&Version)| matches!(&constants(shape, path)[..], [only] if version.is(only));
        shapes.iter().zip(versions).filter(|pair| agrees(*pair)).count() * 2 > shapes.len()
    };
    let names = ["version", "eventVersion", "event_version", "schemaVersion", "schema_version"];
    let version = names.into_iter().map(beside_type).find(is_own_version);

    let mut envelope = Envelope::default();
    (envelope.type_field, envelope.version, envelope.id, envelope.payload) =
        (type_field, version, id, payload);
    envelope.common = common_fields(&envelope, shapes);
    envelope
}

/// The top-level fields that at least 90% of `shapes` have, and mostly with the same inside.
pub(super) fn common_fields(envelope: &Envelope, shapes: &[Shape]) -> Vec<String> {
    let mut insides = IndexMap::<&str, Vec<Vec<&str>>>::new();
    for field in shapes.iter().flat_map(Shape::fields) {
        let mut inside: Vec<_> = field.shape.fields().into_iter().map(|inner| inner.name).collect();
        inside.sort_unstable();
        insides.entry(field.name).or_default().push(inside);
    }
    let enough = if envelope.type_field.is_some() { 2 } else { 3 };
    let is_cloud_event = insides.contains_key("specversion");
    let headers = [&envelope.type_field, &envelope.links].into_iter().flatten();
    let headers: Vec<_> = headers
        .filter(|path| path.names().len() > 1 || envelope.links.as_ref() == Some(path))
        .map(FieldPath::first)
        .collect();
    let is_common = |name: &str, all: &[Vec<&str>]| {
        let mut counts = BTreeMap::<&[&str], usize>::new();
        all.iter().for_each(|inside| *counts.entry(inside).or_default() += 1);
        let is_alike = counts.values().any(|count| count * 2 > all.len());
        headers.contains(&name)
            || is_cloud_event && CLOUD_EVENT_ATTRIBUTES.contains(&name)
            || all.len() >= enough && all.len() * 10 >= shapes.len() * 9 && is_alike
    };
    let is_payload =
        |name: &str| envelope.payload.as_ref().is_some_and(|path| path.first() == name);
    let common: Vec<_> = insides
        .iter()
        .filter(|(name, all)| !is_payload(name) && is_common(name, all))
        .map(|(name, _)| (*name).to_owned())
        .collect();
    // If they are all that the events have, they are what the pages are about.
    if common.len() == insides.len() { Vec::new() } else { common }
}
