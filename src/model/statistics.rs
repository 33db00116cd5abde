//! This file works out the facts about a catalog that require a pass over all its types.
//!
//! Nearly every page asks for them, so they are worked out once, when the catalog is built. They
//! are about the latest version of each type.

use std::collections::BTreeSet;

use super::view::{LinkTypes, only_any_type};
use super::{Catalog, Definition, DefinitionId, Link, Type};

/// These are the stored facts. The methods of [`Catalog`] below explain them.
#[derive(Debug, Default)]
pub(super) struct Statistics {
    pub(super) has_declared_events: bool,
    main_type_count: usize,
    common_links: Vec<String>,
    any_type_links: Vec<AnyTypeLink>,
}

/// This is a link type that may target any event, with the declarations that say so.
#[derive(Debug)]
struct AnyTypeLink {
    name: String,
    declarations: Vec<LinkId>,
}

/// This identifies one declaration of a link type. The catalog cannot hold a reference into itself.
#[derive(Debug)]
struct LinkId {
    definition: DefinitionId,
    /// This is an index into the definition's links.
    index: usize,
}

impl Statistics {
    pub(super) fn of(catalog: &Catalog) -> Statistics {
        let link_types = catalog.latest().link_types();
        let main_type_count = catalog.latest().definitions().count();
        let common_links = find_common_links(&link_types, main_type_count);

        let mut any_type_links = Vec::new();
        for (name, declarations) in only_any_type(link_types) {
            let ids = declarations.into_iter().map(|(from, link)| LinkId::of(from, link));
            any_type_links.push(AnyTypeLink { name: name.to_owned(), declarations: ids.collect() });
        }

        Statistics {
            has_declared_events: catalog.types().any(Type::is_declared_event),
            main_type_count,
            common_links,
            any_type_links,
        }
    }
}

impl LinkId {
    fn of(definition: Definition, link: &Link) -> LinkId {
        let earlier = definition.data().links.iter().take_while(|other| other.name != link.name);
        LinkId { definition: definition.id, index: earlier.count() }
    }

    fn look_up<'a>(&self, catalog: &'a Catalog) -> (Definition<'a>, &'a Link) {
        let definition = catalog.definition(self.definition);
        (definition, &definition.data().links[self.index])
    }
}

/// Returns the names of the link types that would only crowd an overview of `event_count` events.
fn find_common_links(link_types: &LinkTypes, event_count: usize) -> Vec<String> {
    /// With fewer events than this, every link can be drawn.
    const MIN_EVENTS: usize = 6;
    if event_count < MIN_EVENTS {
        return Vec::new();
    }

    let mut names = Vec::new();
    for (name, declarations) in link_types {
        if is_common(declarations, event_count) {
            names.push((*name).to_owned());
        }
    }

    // If every link type is common, an overview without them would show nothing.
    if names.len() == link_types.len() { Vec::new() } else { names }
}

/// Returns whether at least four fifths of the events declare a link type, and the declarations
/// have at most half as many distinct lists of targets as there are declarations.
fn is_common(declarations: &[(Definition, &Link)], event_count: usize) -> bool {
    if declarations.len() * 5 < event_count * 4 {
        return false;
    }

    let target_lists: BTreeSet<_> = declarations.iter().map(|(_, link)| &link.targets).collect();
    target_lists.len() * 2 <= declarations.len()
}

impl Catalog {
    /// Returns how many types stand by themselves, being neither shared nor written inside another.
    pub(crate) fn main_type_count(&self) -> usize {
        self.statistics.main_type_count
    }

    /// Returns the link types that nearly every event has, mostly to the same targets. They say
    /// little about any one event.
    pub(crate) fn common_links(&self) -> &[String] {
        &self.statistics.common_links
    }

    /// Returns the same as `self.latest().any_type_links()`, without going through all the types.
    pub(crate) fn latest_any_type_links(
        &self,
    ) -> impl ExactSizeIterator<
        Item = (&str, impl ExactSizeIterator<Item = (Definition<'_>, &Link)> + Clone),
    > {
        self.statistics.any_type_links.iter().map(move |link_type| {
            let declarations = link_type.declarations.iter().map(move |id| id.look_up(self));
            (link_type.name.as_str(), declarations)
        })
    }
}
