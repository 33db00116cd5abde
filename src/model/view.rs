//! The graph at one moment: the latest versions, or those of an edition.

use std::collections::{BTreeMap, BTreeSet};

use super::{Catalog, Definition, DefinitionId, Edge, Edition, Kind, Link, Type};

/// Each link type, with its declarations.
type LinkTypes<'a> = BTreeMap<&'a str, Vec<(Definition<'a>, &'a Link)>>;

/// At most one version of each type.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub(crate) catalog: &'a Catalog,
    pub(crate) edition: Option<&'a Edition>,
    /// Whether an export of every version is to have only the versions in this view.
    pub(crate) is_exclusive: bool,
}

impl<'a> View<'a> {
    /// The edition's tag, or `latest`.
    pub(crate) fn name(self) -> &'a str {
        self.edition.map_or("latest", |edition| &edition.tag)
    }

    /// The version of `ty` in this view.
    pub(crate) fn definition(self, ty: Type<'a>) -> Option<Definition<'a>> {
        match self.edition {
            Some(edition) => edition.versions.get(&ty.id).map(|version| ty.at(*version)),
            None => Some(ty.latest()),
        }
    }

    /// The same, but nothing for a shared type, which diagrams leave out.
    pub(crate) fn definition_unless_shared(self, ty: Type<'a>) -> Option<Definition<'a>> {
        if ty.data().kind == Kind::Shared { None } else { self.definition(ty) }
    }

    /// Whether an export of every version has `definition`.
    pub(crate) fn keeps(self, definition: Definition<'a>) -> bool {
        !self.is_exclusive
            || self.definition(definition.of()).is_some_and(|own| own.id == definition.id)
    }

    /// The main types: everything but shared parts.
    pub(crate) fn definitions(self) -> impl Iterator<Item = Definition<'a>> {
        let main = self.catalog.types().filter(|ty| ty.is_main());
        main.filter_map(move |ty| self.definition(ty))
    }

    /// The relations between all but shared types.
    pub(crate) fn edges(self) -> impl Iterator<Item = Edge<'a>> {
        let here = move |ty: Type<'a>| self.definition_unless_shared(ty);
        self.catalog
            .types()
            .filter_map(here)
            .flat_map(Definition::outgoing)
            .filter(move |edge| here(edge.to).is_some())
    }

    pub(crate) fn incoming(self, ty: Type<'a>) -> impl Iterator<Item = Edge<'a>> {
        let is_here = move |from: Definition<'a>| {
            self.definition(from.of()).is_some_and(|here| here.id == from.id)
        };
        ty.incoming().filter(move |edge| is_here(edge.from))
    }

    /// Each link type, with every declaration of it.
    pub(crate) fn link_types(self) -> LinkTypes<'a> {
        let mut by_name = BTreeMap::<_, Vec<_>>::new();
        for definition in self.definitions() {
            let mut links: Vec<_> = definition.link_edges().map(|(link, _)| link).collect();
            links.dedup_by_key(|link| &link.name);
            for link in links {
                by_name.entry(link.name.as_str()).or_default().push((definition, link));
            }
        }
        by_name
    }

    /// Each link type that may target any event, with the events that declare it so.
    pub(crate) fn any_type_links(self) -> LinkTypes<'a> {
        only_open(self.link_types())
    }
}

/// Facts about the latest versions that take a look at all of them.
#[derive(Debug, Default)]
pub(super) struct Census {
    pub(super) has_events: bool,
    main_types: usize,
    /// For each link type that may target any event: who declares it so, and as which of its links.
    open_links: Vec<(String, Vec<(DefinitionId, usize)>)>,
    common_links: Vec<String>,
}

impl Census {
    pub(super) fn of(catalog: &Catalog) -> Census {
        let place = |(from, link): (Definition, &Link)| {
            (from.id, from.data().links.iter().take_while(|other| other.name != link.name).count())
        };
        let (link_types, main_types) =
            (catalog.latest().link_types(), catalog.latest().definitions().count());
        Census {
            has_events: catalog.types().any(Type::is_filed_as_event),
            main_types,
            common_links: common_links(&link_types, main_types),
            open_links: only_open(link_types)
                .into_iter()
                .map(|(name, all)| (name.to_owned(), all.into_iter().map(place).collect()))
                .collect(),
        }
    }
}

/// Only the declarations that may target any event.
fn only_open(mut link_types: LinkTypes) -> LinkTypes {
    link_types.retain(|_, declarations| {
        declarations.retain(|(_, link)| link.any_type);
        !declarations.is_empty()
    });
    link_types
}

fn common_links(link_types: &LinkTypes, events: usize) -> Vec<String> {
    /// With fewer events than this, every edge can be drawn.
    const ENOUGH_EVENTS: usize = 6;
    let is_common = |users: &[(Definition, &Link)]| {
        let targets = || BTreeSet::from_iter(users.iter().map(|(_, link)| &link.targets));
        events >= ENOUGH_EVENTS
            && users.len() * 5 >= events * 4
            && targets().len() * 2 <= users.len()
    };
    let common = link_types.iter().filter(|(_, users)| is_common(users));
    let names: Vec<_> = common.map(|(name, _)| (*name).to_owned()).collect();
    // If they are all that there is, they are the story.
    if names.len() == link_types.len() { Vec::new() } else { names }
}

impl Catalog {
    pub(crate) fn main_types(&self) -> usize {
        self.census.main_types
    }

    /// The link types that nearly every event has, and mostly to the same targets. They say little
    /// about any one event.
    pub(crate) fn common_links(&self) -> &[String] {
        &self.census.common_links
    }

    /// The `any_type_links` of the latest versions, without a search.
    pub(crate) fn open_links(
        &self,
    ) -> impl Iterator<Item = (&str, impl ExactSizeIterator<Item = (Definition<'_>, &Link)> + Clone)>
    {
        let declaration = |(id, index): &(DefinitionId, usize)| {
            (self.definition(*id), &self.definition(*id).data().links[*index])
        };
        self.census
            .open_links
            .iter()
            .map(move |(name, all)| (name.as_str(), all.iter().map(declaration)))
    }
}
