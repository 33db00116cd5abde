//! These are the rules by which eventbook's first release named declarations, which are the named
//! types in generated code. A *former* type is a type as that release saw it.
//!
//! That release numbered clashing names in order, as `Closed` and `Closed_2`, and stored Protobuf's
//! field numbers by those names. To read a lock file that it wrote, those names must be worked out
//! again.

use std::cmp::Reverse;
use std::collections::{HashMap, VecDeque};

use super::wanted_names::{add_version_suffixes, legal_type_name};
use crate::export::code::declaration::Declaration;
use crate::export::code::identifiers::pascal_case;
use crate::export::code::name_scope::NameScope;
use crate::model::{Catalog, Definition, DefinitionId};

pub(in crate::export::code) struct FirstReleaseNaming<'a> {
    catalog: &'a Catalog,
    /// For each definition, this holds the index of its type in `Catalog::former`.
    positions: HashMap<DefinitionId, usize>,
}

/// A type that had a name in the first release's code, and has no declaration of its own now. It
/// was a copy of another type, or data that was mistaken for a schema.
struct RemovedType {
    position: usize,
    name: String,
}

impl<'a> FirstReleaseNaming<'a> {
    pub(in crate::export::code) fn new(catalog: &'a Catalog) -> Self {
        // If several former types have become one definition, the first of them counts.
        let mut positions = HashMap::new();
        for (position, former) in catalog.former().iter().enumerate() {
            for definition in former.versions.iter().filter_map(|version| version.current) {
                positions.entry(definition).or_insert(position);
            }
        }
        FirstReleaseNaming { catalog, positions }
    }

    pub(super) fn type_name(&self, definition: Definition) -> String {
        match self.positions.get(&definition.id) {
            Some(&position) => pascal_case(&self.catalog.former()[position].name),
            None => pascal_case(definition.of().name()),
        }
    }

    pub(super) fn assign_names(&self, declarations: &mut [Declaration]) {
        add_version_suffixes(declarations, |owner| Some(self.position(owner)));

        // Whole types chose their names first, in order, and their parts after them.
        let mut in_order: Vec<&mut Declaration> = declarations.iter_mut().collect();
        in_order.sort_by_key(|declaration| {
            let owner = declaration.owner;
            (!declaration.is_whole_type(), self.position(owner), Reverse(owner.id.version))
        });

        let mut scope = NameScope::case_insensitive();
        let mut removed_types = self.removed_types();
        for declaration in in_order {
            // The removed types took their names too, when it was their turn.
            while let Some(removed) = removed_types.front() {
                let comes_later = declaration.is_whole_type()
                    && removed.position >= self.position(declaration.owner);
                if comes_later {
                    break;
                }
                scope.claim(&removed.name);
                removed_types.pop_front();
            }
            declaration.name = scope.claim(&declaration.wanted_name);
        }
    }

    /// Returns the position of the type of `definition` in the first release's order. The types
    /// that it did not know come last.
    fn position(&self, definition: Definition) -> usize {
        match self.positions.get(&definition.id) {
            Some(&position) => position,
            None => self.catalog.former().len() + definition.id.of.0,
        }
    }

    fn removed_types(&self) -> VecDeque<RemovedType> {
        let mut removed = VecDeque::new();
        for (position, former) in self.catalog.former().iter().enumerate() {
            let is_still_a_type = former
                .current(self.catalog)
                .is_some_and(|definition| self.position(definition) == position);
            if former.is_published && !is_still_a_type {
                let name = legal_type_name(&pascal_case(&former.name));
                removed.push_back(RemovedType { position, name });
            }
        }
        removed
    }
}
