//! This file makes the *info* of one version of a type: a flat summary of its fields, links and
//! operations. Users' tools and templates read it as JSON, so no key may change or go.
//!
//! That version is a `Definition`. Its fields come as `Row`s, one for each field at any depth and
//! one for each part such as an option of a `oneOf`. A *link* is a way in which an event may point
//! to other events, such as `CAUSE`.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde::{Serialize, Serializer};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::model::{
    Definition, Deprecation, HEADERS, Link, OperationKind, Outgoing, ResolvedRow, Row,
};
use crate::schema::{Schema, Shape};

pub(super) type FxIndexMap<K, V> = IndexMap<K, V, FxBuildHasher>;

/// These keywords have keys of their own in a `FieldInfo`, so `keywords` leaves them out.
const KEYWORDS_WITH_OWN_KEYS: [&str; 5] = ["type", "enum", "const", "required", "description"];

/// The summary of one version of a type.
#[derive(Serialize)]
pub(crate) struct Info<'a> {
    pub(super) name: &'a str,
    pub(super) version: &'a str,
    abbreviation: Option<&'a str>,
    description: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    deprecated: Option<Deprecation<'a>>,
    pub(super) fields: Fields<'a>,
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    headers: IndexMap<String, FieldInfo<'a>>,
    links: IndexMap<&'a str, LinkInfo<'a>>,
    /// These are the relations to other types that are not among the declared `links`.
    relations: Vec<Outgoing<'a>>,
    operations: Vec<OperationInfo<'a>>,
}

/// The fields of a version, by dotted path. Both variants serialise to the same JSON.
#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Fields<'a> {
    Described(FxIndexMap<String, FieldInfo<'a>>),
    /// Each field has been turned into JSON already.
    Serialized(#[serde(serialize_with = "serialize_as_map")] Vec<(&'a str, &'a RawValue)>),
}

#[derive(Serialize)]
pub(super) struct FieldInfo<'a> {
    #[serde(rename = "type")]
    type_name: String,
    required: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    description: Option<&'a str>,
    /// This is the author's description of the value's format, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    form: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    values: Option<Vec<Cow<'a, Value>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    refers_to: Option<&'a str>,
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    keywords: FxIndexMap<&'a str, &'a Value>,
}

#[derive(Serialize)]
struct LinkInfo<'a> {
    description: Option<&'a str>,
    required: bool,
    multiple: bool,
    experimental: bool,
    any_type: bool,
    targets: Vec<&'a str>,
}

#[derive(Serialize)]
struct OperationInfo<'a> {
    name: &'a str,
    kind: OperationKind,
    description: Option<&'a str>,
    arguments: IndexMap<&'a str, FieldInfo<'a>>,
    result: Option<FieldInfo<'a>>,
}

/// Returns the info of `definition`.
pub(crate) fn describe(definition: Definition<'_>) -> Info<'_> {
    let fields = describe_fields(definition, &definition.field_rows());
    describe_with_fields(definition, Fields::Described(fields))
}

/// Returns the info of `definition` as JSON on one line, as `catalog.json` has it.
pub(crate) fn line(definition: Definition) -> Box<RawValue> {
    to_line(&describe(definition))
}

/// Returns the info of `definition`, whose `fields` the caller has made.
pub(super) fn describe_with_fields<'a>(definition: Definition<'a>, fields: Fields<'a>) -> Info<'a> {
    // The path of a header's row begins with a prefix, which is left out here.
    let headers = describe_fields(definition, &definition.header_rows())
        .into_iter()
        .map(|(path, field)| (path.replacen(&format!("{HEADERS}."), "", 1), field))
        .collect();

    let declared_links = definition.data().links.iter();
    let links = declared_links.map(|link| (link.name.as_str(), describe_link(definition, link)));

    let mut relations = definition.outgoing_links();
    relations.retain(|relation| definition.link(relation.link).is_none());

    Info {
        name: definition.of().name(),
        version: definition.version().as_str(),
        abbreviation: definition.data().abbreviation.as_deref(),
        description: definition.description(),
        deprecated: definition.deprecation(),
        fields,
        headers,
        links: links.collect(),
        relations,
        operations: describe_operations(definition),
    }
}

/// Describes those of `rows` that are fields. If several have one path, as in the options of a
/// `oneOf`, the first counts.
fn describe_fields<'a>(
    definition: Definition<'a>,
    rows: &[Row<'a>],
) -> FxIndexMap<String, FieldInfo<'a>> {
    let mut fields = FxIndexMap::with_capacity_and_hasher(rows.len(), FxBuildHasher);
    for row in rows.iter().filter(|row| row.is_field()) {
        fields.entry(row.path.clone()).or_insert_with(|| describe_field(&row.resolve(definition)));
    }
    fields
}

pub(super) fn describe_field<'a>(resolved: &ResolvedRow<'_, 'a>) -> FieldInfo<'a> {
    let row = resolved.row;

    // The layers of a row are its value and then, for an array, its items. They are read in
    // reverse so that the value's own keywords win.
    let keywords = row
        .layers
        .iter()
        .rev()
        .flat_map(Shape::keywords)
        .filter(|(keyword, _)| !KEYWORDS_WITH_OWN_KEYS.contains(keyword))
        .collect();

    FieldInfo {
        type_name: row.type_name(),
        required: row.required && !row.is_in_part,
        description: text_of(row.layers.iter().find_map(Shape::description)),
        form: text_of(row.layers.iter().find_map(Shape::form)),
        values: legal_values(resolved),
        refers_to: resolved.reference.map(|target| target.of().label()),
        keywords,
    }
}

/// Returns the values that a field may have, if they can be listed.
fn legal_values<'a>(resolved: &ResolvedRow<'_, 'a>) -> Option<Vec<Cow<'a, Value>>> {
    // A field that names the event's type or version has one value, whatever its schema allows.
    if let Some(only) = resolved.pinned_value {
        return Some(vec![Cow::Owned(only.into())]);
    }
    let values = resolved.row.layers.iter().find_map(Shape::legal_values)?;
    Some(values.into_iter().map(Cow::Borrowed).collect())
}

fn describe_link<'a>(definition: Definition<'a>, link: &Link) -> LinkInfo<'a> {
    let catalog = definition.catalog;
    LinkInfo {
        description: text_of(
            link.description.as_ref().map(|location| catalog.schemas.at(location)),
        ),
        required: link.required,
        multiple: link.multiple,
        experimental: link.experimental,
        any_type: link.any_type,
        targets: link.targets.iter().map(|id| catalog.get(*id).label()).collect(),
    }
}

fn describe_operations(definition: Definition<'_>) -> Vec<OperationInfo<'_>> {
    let mut operations = Vec::new();
    for call in definition.calls() {
        let mut arguments = IndexMap::new();
        for argument in call.arguments() {
            let row = Row::standalone(argument.name, argument.required, argument.shape);
            arguments.insert(argument.name, describe_field(&row.resolve(definition)));
        }
        let result_row = call.result().map(|shape| Row::standalone("", false, shape));

        operations.push(OperationInfo {
            name: &call.operation.name,
            kind: call.operation.kind,
            description: text_of(call.signature.description()),
            arguments,
            result: result_row.map(|row| describe_field(&row.resolve(definition))),
        });
    }
    operations
}

/// Returns the text of a keyword such as `description`, if it is there and is a string.
fn text_of(keyword: Option<Schema<'_>>) -> Option<&str> {
    keyword?.value.as_str()
}

/// Returns `value` as JSON on one line.
pub(super) fn to_line(value: &impl Serialize) -> Box<RawValue> {
    serde_json::value::to_raw_value(value).expect("an info has only strings as keys")
}

fn serialize_as_map<S: Serializer>(
    entries: &[(&str, &RawValue)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(entries.iter().copied())
}
