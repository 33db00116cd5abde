//! The names that an earlier release gave to types in generated code.

use std::collections::HashMap;

use super::pascal;
use crate::model::{Catalog, Definition, DefinitionId, FormerType, View};

pub(crate) struct FormerNames<'a> {
    catalog: &'a Catalog,
    /// Those that had the version in them, as `order.v1` does.
    own: HashMap<DefinitionId, &'a str>,
}

impl<'a> FormerNames<'a> {
    pub(crate) fn of(catalog: &'a Catalog) -> Self {
        let own = published(catalog).filter(|(old, now)| {
            old.name.len() > now.of().name().len() && old.name.starts_with(now.of().name())
        });
        let own = own.filter(|(_, now)| now.version().is_numbered());
        FormerNames { catalog, own: own.map(|(old, now)| (now.id, old.name.as_str())).collect() }
    }

    /// The name that it keeps, which no later version can take from it.
    pub(crate) fn own_name(&self, definition: Definition) -> Option<&'a str> {
        self.own.get(&definition.id).copied()
    }

    /// The definitions that had code, whether or not they are the latest of their types today.
    pub(crate) fn definitions(&self, view: View) -> impl Iterator<Item = Definition<'a>> + use<'a> {
        let all = published(self.catalog).map(|(_, now)| now).filter(|now| now.of().is_main());
        let all: indexmap::IndexMap<_, _> = if view.edition.is_some() {
            Default::default()
        } else {
            all.map(|now| (now.id, now)).collect()
        };
        all.into_values()
    }

    /// Each other name that meant one definition, rather than the first of several namesakes.
    pub(crate) fn second_names(&self) -> Vec<(&'a str, Definition<'a>)> {
        let mut counts = HashMap::<String, usize>::new();
        self.catalog
            .former()
            .iter()
            .for_each(|old| *counts.entry(pascal(&old.name).to_lowercase()).or_default() += 1);
        let renamed = published(self.catalog).filter(|(old, now)| {
            old.name != now.of().name() && self.own_name(*now) != Some(&old.name)
        });
        renamed
            .map(|(old, now)| (old.name.as_str(), now))
            .filter(|(name, _)| counts[&pascal(name).to_lowercase()] == 1)
            .collect()
    }
}

fn published(catalog: &Catalog) -> impl Iterator<Item = (&FormerType, Definition<'_>)> {
    catalog
        .former()
        .iter()
        .filter(|old| old.is_published)
        .filter_map(|old| Some((old, old.now(catalog)?)))
}
