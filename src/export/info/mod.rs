//! What a generator needs to know of each version, without walking its schema; and the whole
//! catalog as one file. `static/info.schema.json` and `static/catalog.schema.json` describe them.

mod writer;

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde::{Serialize, Serializer};
use serde_json::Value;
use serde_json::value::RawValue;

pub(crate) use writer::{Writer, Written, catalog_json, write_catalog};

use super::services::{self, ChannelModel, ServiceModel};
use crate::model::{
    Definition, Deprecation, HEADERS, Kind, OperationKind, Outgoing, ResolvedRow, Row, Type, View,
    address,
};
use crate::output::{Files, pretty_json};
use crate::schema::{Schema, Shape};

type FxIndexMap<K, V> = IndexMap<K, V, FxBuildHasher>;

/// More keys may come in this format, but none changes or goes.
const FORMAT: u32 = 1;

#[derive(Serialize)]
pub(crate) struct Info<'a> {
    name: &'a str,
    version: &'a str,
    abbreviation: Option<&'a str>,
    description: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    deprecated: Option<Deprecation<'a>>,
    fields: Fields<'a>,
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    headers: IndexMap<String, FieldInfo<'a>>,
    links: IndexMap<&'a str, LinkInfo<'a>>,
    relations: Vec<Outgoing<'a>>,
    operations: Vec<OperationInfo<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Fields<'a> {
    Described(FxIndexMap<String, FieldInfo<'a>>),
    Written(#[serde(serialize_with = "as_map")] Vec<(&'a str, &'a RawValue)>),
}

fn as_map<S: Serializer>(entries: &[(&str, &RawValue)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(entries.iter().copied())
}

impl<'a> Info<'a> {
    pub(super) fn called(self, name: &'a str, version: &'a str) -> Self {
        Info { name, version, ..self }
    }
}

#[derive(Serialize)]
struct FieldInfo<'a> {
    #[serde(rename = "type")]
    type_name: String,
    required: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    description: Option<&'a str>,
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

fn text(holder: Option<Schema<'_>>) -> Option<&str> {
    holder?.value.as_str()
}

fn field<'a>(definition: Definition<'a>, row: &Row<'a>) -> FieldInfo<'a> {
    resolved_field(&row.resolve(definition))
}

fn resolved_field<'a>(resolved: &ResolvedRow<'_, 'a>) -> FieldInfo<'a> {
    let row = resolved.row;
    let is_apart = |key: &str| ["type", "enum", "const", "required", "description"].contains(&key);
    let listed = || {
        row.layers
            .iter()
            .find_map(Shape::legal_values)
            .map(|all| all.into_iter().map(Cow::Borrowed).collect())
    };
    FieldInfo {
        type_name: row.type_name(),
        required: row.required && !row.is_in_part,
        description: text(row.layers.iter().find_map(Shape::description)),
        form: text(row.layers.iter().find_map(Shape::form)),
        values: resolved.pinned_value.map(|only| vec![Cow::Owned(only.into())]).or_else(listed),
        refers_to: resolved.reference.map(|other| other.of().label()),
        keywords: row
            .layers
            .iter()
            .rev()
            .flat_map(Shape::keywords)
            .filter(|(key, _)| !is_apart(key))
            .collect(),
    }
}

/// Of the fields that have one path, the first counts.
fn by_path<T>(fields: Vec<(&str, T)>) -> FxIndexMap<&str, T> {
    let mut by_path = FxIndexMap::with_capacity_and_hasher(fields.len(), FxBuildHasher);
    for (path, field) in fields {
        by_path.entry(path).or_insert(field);
    }
    by_path
}

fn fields<'a>(definition: Definition<'a>, rows: &[Row<'a>]) -> FxIndexMap<String, FieldInfo<'a>> {
    let rows = rows.iter().filter(|row| row.is_field()).map(|row| (row.path.as_str(), row));
    let described = |(path, row): (&str, &Row<'a>)| (path.to_owned(), field(definition, row));
    by_path(rows.collect()).into_iter().map(described).collect()
}

pub(crate) fn info(definition: Definition<'_>) -> Info<'_> {
    info_with(definition, Fields::Described(fields(definition, &definition.field_rows())))
}

fn info_with<'a>(definition: Definition<'a>, own_fields: Fields<'a>) -> Info<'a> {
    let catalog = definition.catalog;
    let headers = fields(definition, &definition.header_rows()).into_iter();
    let links = definition.data().links.iter().map(|link| {
        let description = text(link.description.as_ref().map(|at| catalog.schemas.at(at)));
        let targets = link.targets.iter().map(|id| catalog.get(*id).label()).collect();
        let crate::model::Link { required, multiple, experimental, any_type, .. } = *link;
        (
            link.name.as_str(),
            LinkInfo { description, required, multiple, experimental, any_type, targets },
        )
    });
    let operations = definition.calls().map(|call| OperationInfo {
        name: &call.operation.name,
        kind: call.operation.kind,
        description: text(call.signature.description()),
        arguments: call
            .arguments()
            .into_iter()
            .map(|one| {
                (one.name, field(definition, &Row::standalone(one.name, one.required, one.shape)))
            })
            .collect(),
        result: call.result().map(|shape| field(definition, &Row::standalone("", false, shape))),
    });
    Info {
        name: definition.of().name(),
        version: definition.version().as_str(),
        abbreviation: definition.data().abbreviation.as_deref(),
        description: definition.description(),
        deprecated: definition.deprecation(),
        fields: own_fields,
        headers: headers
            .map(|(path, field)| (path.replacen(&format!("{HEADERS}."), "", 1), field))
            .collect(),
        links: links.collect(),
        relations: definition
            .outgoing_links()
            .into_iter()
            .filter(|one| definition.link(one.link).is_none())
            .collect(),
        operations: operations.collect(),
    }
}

pub(crate) fn export(view: View) -> Files {
    super::for_each_version(
        view,
        |definition| pretty_json(&info(definition)),
        |file| file.info(view.catalog),
    )
}

#[derive(Serialize)]
pub(crate) struct Model<'a, T> {
    format: u32,
    title: &'a str,
    description: &'a str,
    types: Vec<TypeModel<'a, T>>,
    editions: Vec<EditionModel<'a>>,
    services: Vec<ServiceModel<'a>>,
    channels: Vec<ChannelModel<'a>>,
}

#[derive(Serialize)]
struct TypeModel<'a, T> {
    name: &'a str,
    id: &'a str,
    /// Its page, from the root of the site.
    url: String,
    is_event: bool,
    /// The versions that have errors, in a site that was built regardless.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    broken: Vec<&'a str>,
    title: &'a str,
    abbreviation: Option<&'a str>,
    kind: &'a str,
    category: Option<&'a str>,
    group: &'a str,
    parent: Option<&'a str>,
    latest: &'a str,
    /// Oldest first.
    versions: Vec<T>,
}

#[derive(Serialize)]
struct EditionModel<'a> {
    name: &'a str,
    tag: &'a str,
    release_date: Option<&'a str>,
    versions: IndexMap<&'a str, &'a str>,
}

/// The catalog, with `describe` saying what to hold for each version.
pub(crate) fn model<'a, T>(view: View<'a>, describe: impl Fn(Definition<'a>) -> T) -> Model<'a, T> {
    let catalog = view.catalog;
    // Editions list no shared types, so those are all kept.
    let versions =
        |ty: Type<'a>| ty.versions().filter(move |one| view.keeps(*one) || !ty.is_main());
    let kept: Vec<_> = catalog.types().filter(|ty| versions(*ty).next().is_some()).collect();
    let types = kept.into_iter().map(|ty| TypeModel {
        name: ty.name(),
        id: ty.slug(),
        url: address::encode_path(&address::of_type(ty)),
        is_event: ty.is_event(),
        broken: ty
            .versions()
            .filter(|one| one.is_broken())
            .map(|one| one.version().as_str())
            .collect(),
        title: ty.title(),
        abbreviation: ty.abbreviation(),
        kind: match ty.data().kind {
            Kind::Event => "event",
            Kind::Shared => "shared",
            Kind::Plain => "type",
            Kind::Service => "service",
        },
        category: ty.data().category.as_deref(),
        group: &ty.group().name,
        parent: ty.data().parent.map(|id| catalog.get(id).label()),
        latest: view.definition(ty).unwrap_or(ty.latest()).version().as_str(),
        versions: versions(ty).map(&describe).collect(),
    });
    let editions = catalog
        .editions
        .iter()
        .filter(|one| view.edition.is_none_or(|own| own.tag == one.tag))
        .map(|edition| EditionModel {
            name: &edition.name,
            tag: &edition.tag,
            release_date: edition.release_date.as_deref(),
            versions: catalog
                .view(edition)
                .definitions()
                .map(|one| (one.of().label(), one.version().as_str()))
                .collect(),
        });
    let library = &catalog.library;
    Model {
        format: FORMAT,
        title: &library.title,
        description: &library.description.markup.first_paragraph,
        types: types.collect(),
        editions: editions.collect(),
        // Editions say nothing of services.
        services: if view.edition.is_none() { services::services(catalog) } else { Vec::new() },
        channels: if view.edition.is_none() { services::channels(catalog) } else { Vec::new() },
    }
}
