//! This file has the [`View`], which is the catalog at one moment.
//!
//! The catalog has every version of every type, but a diagram or a list of links needs just one
//! version of each. A view picks those: either the latest versions, or the versions of one edition.
//!
//! An *edition* is a named release of the whole protocol. A *shared* type is one that is only a
//! part of events.

use std::collections::BTreeMap;

use super::{Catalog, Definition, Edge, Edition, Kind, Link, Type};

/// This maps the name of each link type to the definitions that declare it, each with its
/// declaration.
pub(super) type LinkTypes<'a> = BTreeMap<&'a str, Vec<(Definition<'a>, &'a Link)>>;

/// A view has at most one version of each type.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub(crate) catalog: &'a Catalog,
    /// Without an edition, the view has the latest version of each type.
    pub(crate) edition: Option<&'a Edition>,
    /// Some exports write every version of every type. This is true if they must write only the
    /// versions in this view instead.
    pub(crate) is_exclusive: bool,
}

impl Catalog {
    /// Returns the view that has the latest version of every type.
    pub(crate) fn latest(&self) -> View<'_> {
        View { catalog: self, edition: None, is_exclusive: false }
    }

    /// Returns the view that has only the versions in `edition`.
    pub(crate) fn view<'a>(&'a self, edition: &'a Edition) -> View<'a> {
        View { catalog: self, edition: Some(edition), is_exclusive: true }
    }
}

impl<'a> View<'a> {
    /// Returns the edition's tag, or `latest`.
    pub(crate) fn name(self) -> &'a str {
        self.edition.map_or("latest", |edition| &edition.tag)
    }

    /// Returns the version of `ty` in this view. An edition need not have every type.
    pub(crate) fn definition(self, ty: Type<'a>) -> Option<Definition<'a>> {
        match self.edition {
            Some(edition) => edition.versions.get(&ty.id).map(|index| ty.at(*index)),
            None => Some(ty.latest()),
        }
    }

    /// Returns the version of `ty` in this view, unless `ty` is a shared type. Diagrams leave those
    /// out.
    pub(crate) fn definition_unless_shared(self, ty: Type<'a>) -> Option<Definition<'a>> {
        if ty.data().kind == Kind::Shared { None } else { self.definition(ty) }
    }

    /// Returns the version in this view of each main type, which is one that is neither shared nor
    /// written inside another type.
    pub(crate) fn definitions(self) -> impl Iterator<Item = Definition<'a>> {
        let main_types = self.catalog.types().filter(|ty| ty.is_main());
        main_types.filter_map(move |ty| self.definition(ty))
    }

    /// Returns whether `definition` is the version of its type that this view has.
    fn contains(self, definition: Definition<'a>) -> bool {
        self.definition(definition.of()).is_some_and(|in_view| in_view.id == definition.id)
    }

    /// Returns whether an export of all versions writes `definition`. See [`View::is_exclusive`].
    pub(crate) fn exports(self, definition: Definition<'a>) -> bool {
        !self.is_exclusive || self.contains(definition)
    }

    /// Returns the relations between the types in this view, apart from those of shared types.
    pub(crate) fn edges(self) -> impl Iterator<Item = Edge<'a>> {
        self.catalog
            .types()
            .filter_map(move |ty| self.definition_unless_shared(ty))
            .flat_map(Definition::outgoing)
            .filter(move |edge| self.definition_unless_shared(edge.to).is_some())
    }

    /// Returns the relations that the versions in this view have to `ty`.
    pub(crate) fn incoming(self, ty: Type<'a>) -> impl Iterator<Item = Edge<'a>> {
        ty.incoming().filter(move |edge| self.contains(edge.from))
    }

    /// Returns each link type, with every declaration of it in this view.
    pub(crate) fn link_types(self) -> LinkTypes<'a> {
        let mut link_types = LinkTypes::new();
        for definition in self.definitions() {
            // A link has an edge for each of its targets, so its repeats are removed.
            let mut links: Vec<_> = definition.link_edges().map(|(link, _)| link).collect();
            links.dedup_by_key(|link| &link.name);

            for link in links {
                link_types.entry(&link.name).or_default().push((definition, link));
            }
        }
        link_types
    }

    /// Returns each link type that may target any event, with the declarations that say so.
    pub(crate) fn any_type_links(self) -> LinkTypes<'a> {
        only_any_type(self.link_types())
    }
}

/// Keeps only the declarations that may target any event, and only the link types that have one.
pub(super) fn only_any_type(mut link_types: LinkTypes) -> LinkTypes {
    link_types.retain(|_, declarations| {
        declarations.retain(|(_, link)| link.any_type);
        !declarations.is_empty()
    });
    link_types
}
