//! This file finds the names that eventbook's first release gave to types in generated code.
//!
//! That release took `order.v1.json` and `order.v2.json` for two types, and generated `OrderV1` and
//! `OrderV2`. They are now two versions of the type `order`, but users' code may still use the
//! former names, so exports keep them. A project with `former_addresses = "never"` has no former
//! types, and so nothing is found for it here.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::identifiers::pascal_case;
use crate::model::{Catalog, Definition, DefinitionId, View};

/// The former names of a catalog's types. A *definition* here is one version of one of today's
/// types.
pub(crate) struct FormerNames<'a> {
    catalog: &'a Catalog,
    /// These are the former names that had the version in them, as `order.v1` does.
    versioned_names: HashMap<DefinitionId, &'a str>,
}

/// A former name, with the definition that it stands for now.
pub(crate) struct FormerName<'a> {
    pub(crate) name: &'a str,
    pub(crate) definition: Definition<'a>,
}

impl<'a> FormerNames<'a> {
    pub(crate) fn of(catalog: &'a Catalog) -> Self {
        let mut versioned_names = HashMap::new();
        for FormerName { name, definition } in published_names(catalog) {
            let current_name = definition.of().name();
            let has_suffix = name.len() > current_name.len() && name.starts_with(current_name);
            if has_suffix && definition.version().is_numbered() {
                versioned_names.insert(definition.id, name);
            }
        }
        FormerNames { catalog, versioned_names }
    }

    /// Returns the former name of `definition`, if that name had the version in it. The definition
    /// keeps that name for good, since no later version can want it.
    pub(crate) fn versioned_name(&self, definition: Definition) -> Option<&'a str> {
        self.versioned_names.get(&definition.id).copied()
    }

    /// Returns the definitions for which the first release generated code, whether or not they are
    /// the latest versions of their types now. The result is empty if `view` is of an edition,
    /// which is a release with a fixed version of each type.
    pub(crate) fn exported_definitions(&self, view: View) -> Vec<Definition<'a>> {
        if view.edition.is_some() {
            return Vec::new();
        }

        let mut definitions = IndexMap::new();
        for FormerName { definition, .. } in published_names(self.catalog) {
            if definition.of().is_main() {
                definitions.insert(definition.id, definition);
            }
        }
        definitions.into_values().collect()
    }

    /// Returns the former names that differ from the current ones, apart from those that
    /// `versioned_name` returns. The code has such a type under both names.
    ///
    /// A name that several types had is left out, since it only meant the first of them.
    pub(crate) fn second_names(&self) -> Vec<FormerName<'a>> {
        let mut type_counts = HashMap::<String, usize>::new();
        for former in self.catalog.former() {
            *type_counts.entry(comparable(&former.name)).or_default() += 1;
        }

        published_names(self.catalog)
            .filter(|former| former.name != former.definition.of().name())
            .filter(|former| self.versioned_name(former.definition) != Some(former.name))
            .filter(|former| type_counts[&comparable(former.name)] == 1)
            .collect()
    }
}

/// Returns the name of each former type that had code and is still in the catalog.
fn published_names(catalog: &Catalog) -> impl Iterator<Item = FormerName<'_>> {
    let published = catalog.former().iter().filter(|former| former.is_published);
    published.filter_map(|former| {
        let definition = former.current(catalog)?;
        Some(FormerName { name: &former.name, definition })
    })
}

/// Returns a form of `name` that is equal for all names that would clash in code.
fn comparable(name: &str) -> String {
    pascal_case(name).to_lowercase()
}
