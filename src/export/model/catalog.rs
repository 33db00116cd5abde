//! These structs are the top level of `catalog.json`, with its types and editions. Users' tools and
//! templates read them, so no key may change or go.

use indexmap::IndexMap;
use serde::Serialize;

use super::services::{self, ChannelModel, ServiceModel};
use crate::model::{Catalog, Definition, Edition, Kind, Type, View, address};

/// The version of the file's format. Adding a key does not change it.
const FORMAT: u32 = 1;

/// The whole catalog. `V` is the description of one version of a type.
#[derive(Serialize)]
pub(crate) struct CatalogModel<'a, V> {
    format: u32,
    title: &'a str,
    description: &'a str,
    types: Vec<TypeModel<'a, V>>,
    editions: Vec<EditionModel<'a>>,
    services: Vec<ServiceModel<'a>>,
    channels: Vec<ChannelModel<'a>>,
}

#[derive(Serialize)]
struct TypeModel<'a, V> {
    name: &'a str,
    id: &'a str,
    /// This is the type's page, from the root of the site.
    url: String,
    is_event: bool,
    /// These are the versions that have errors. Only `build --keep-going` gives any.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    broken: Vec<&'a str>,
    title: &'a str,
    abbreviation: Option<&'a str>,
    kind: &'a str,
    category: Option<&'a str>,
    group: &'a str,
    parent: Option<&'a str>,
    latest: &'a str,
    /// The oldest version comes first.
    versions: Vec<V>,
}

/// A release of the protocol, which fixes one version of each type.
#[derive(Serialize)]
struct EditionModel<'a> {
    name: &'a str,
    tag: &'a str,
    release_date: Option<&'a str>,
    /// This holds the version of each type, by the type's label.
    versions: IndexMap<&'a str, &'a str>,
}

/// Describes the catalog of `view`. `describe_version` returns what to hold for each version.
pub(crate) fn describe_catalog<'a, V>(
    view: View<'a>,
    describe_version: impl Fn(Definition<'a>) -> V,
) -> CatalogModel<'a, V> {
    let catalog = view.catalog;

    let mut types = Vec::new();
    for ty in catalog.types() {
        // Editions do not list shared or nested types, so every version of those is kept.
        let versions: Vec<V> = ty
            .versions()
            .filter(|definition| view.exports(*definition) || !ty.is_main())
            .map(&describe_version)
            .collect();
        if !versions.is_empty() {
            types.push(describe_type(view, ty, versions));
        }
    }

    let editions = catalog
        .editions
        .iter()
        .filter(|edition| view.edition.is_none_or(|chosen| chosen.tag == edition.tag))
        .map(|edition| describe_edition(catalog, edition))
        .collect();

    let mut model = CatalogModel {
        format: FORMAT,
        title: &catalog.library.title,
        description: &catalog.library.description.markup.first_paragraph,
        types,
        editions,
        services: Vec::new(),
        channels: Vec::new(),
    };

    // An edition says nothing about services.
    if view.edition.is_none() {
        model.services = catalog.services().map(services::describe_service).collect();
        model.channels = catalog.channels().map(services::describe_channel).collect();
    }
    model
}

fn describe_type<'a, V>(view: View<'a>, ty: Type<'a>, versions: Vec<V>) -> TypeModel<'a, V> {
    let broken = ty.versions().filter(|definition| definition.is_broken());
    let kind = match ty.data().kind {
        Kind::Event => "event",
        Kind::Shared => "shared",
        Kind::Plain => "type",
        Kind::Service => "service",
    };

    TypeModel {
        name: ty.name(),
        id: ty.slug(),
        url: address::encode_path(&address::of_type(ty)),
        is_event: ty.is_event(),
        broken: broken.map(|definition| definition.version().as_str()).collect(),
        title: ty.title(),
        abbreviation: ty.abbreviation(),
        kind,
        category: ty.data().category.as_deref(),
        group: &ty.group().name,
        parent: ty.data().parent.map(|id| view.catalog.get(id).label()),
        latest: view.definition(ty).unwrap_or(ty.latest()).version().as_str(),
        versions,
    }
}

fn describe_edition<'a>(catalog: &'a Catalog, edition: &'a Edition) -> EditionModel<'a> {
    let versions = catalog
        .view(edition)
        .definitions()
        .map(|definition| (definition.of().label(), definition.version().as_str()))
        .collect();

    EditionModel {
        name: &edition.name,
        tag: &edition.tag,
        release_date: edition.release_date.as_deref(),
        versions,
    }
}
