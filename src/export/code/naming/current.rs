//! These are the rules by which exports name their declarations, which are the named types in
//! generated code. A declaration stands for a *whole type* of the project, such as `Order`, or for
//! a *part* of one, such as `OrderData` for its field `data`.
//!
//! No name depends on the order of the declarations. Adding a file can still change a name, if the
//! new type wants the same one: `fallback_names` says which declaration gives way.
//!
//! A *former name* is one that eventbook's first release gave. Users' code may still use it.

use std::collections::{HashMap, HashSet};

use super::stable_keys::{assign_stable_keys, location_hash, rank_by_depth};
use super::wanted_names::{add_version_suffixes, legal_type_name};
use crate::export::code::declaration::{Declaration, StableKey};
use crate::export::code::former_names::{FormerName, FormerNames};
use crate::export::code::identifiers::pascal_case;
use crate::model::{Catalog, Definition};
use crate::naming::{Candidate, assign_unique_names};

pub(in crate::export::code) struct CurrentNaming<'a> {
    former: FormerNames<'a>,
}

impl<'a> CurrentNaming<'a> {
    pub(in crate::export::code) fn new(catalog: &'a Catalog) -> Self {
        CurrentNaming { former: FormerNames::of(catalog) }
    }

    pub(super) fn type_name(&self, definition: Definition) -> String {
        pascal_case(self.former.versioned_name(definition).unwrap_or(definition.of().name()))
    }

    pub(super) fn assign_names(&self, declarations: &mut Vec<Declaration<'a>>) {
        assign_stable_keys(declarations, |definition| self.type_name(definition));

        // A former name such as `OrderV1` has its version in it already.
        add_version_suffixes(declarations, |owner| match self.former.versioned_name(owner) {
            Some(_) => None,
            None => Some(owner.id.of.0),
        });

        let names = assign_unique_names(
            declarations.len(),
            |index| declarations[index].wanted_name.clone(),
            |index| self.fallback_names(&declarations[index]),
            str::to_lowercase,
        );
        for (declaration, name) in declarations.iter_mut().zip(names) {
            declaration.name = name;
        }

        self.add_second_names(declarations);
    }

    /// Returns the names that `declaration` falls back on if another wants the same name: first
    /// one with a prefix, and then one with a hash.
    ///
    /// Of the declarations that clash, the one whose fallback has the lowest rank gives way first.
    /// So a whole type keeps its name against a part of another type.
    fn fallback_names(&self, declaration: &Declaration) -> Vec<Candidate> {
        let wanted = &declaration.wanted_name;
        let is_whole_type = declaration.is_whole_type();
        let mut fallbacks = Vec::new();

        let prefix = self.distinguishing_prefix(declaration);
        if !prefix.is_empty() {
            fallbacks.push(Candidate {
                rank: if is_whole_type { u8::MAX - 1 } else { 0 },
                name: legal_type_name(&format!("{prefix}{wanted}")),
            });
        }

        fallbacks.push(Candidate {
            rank: if is_whole_type { u8::MAX } else { rank_by_depth(declaration) },
            name: format!("{wanted}_{}", location_hash(declaration)),
        });
        fallbacks
    }

    /// Returns a prefix that says where `declaration` comes from, such as `Door` for the type in
    /// `door/closed.json`. It may be empty.
    fn distinguishing_prefix(&self, declaration: &Declaration) -> String {
        if !declaration.is_in_owners_file() {
            return pascal_case(declaration.schema.source().path().name());
        }

        // If several types have one name, the label of each has folders in front of that name.
        let ty = declaration.owner.of();
        let folders = pascal_case(ty.label().strip_suffix(ty.name()).unwrap_or(ty.label()));
        let owner_name = self.type_name(declaration.owner);
        if declaration.wanted_name.starts_with(&owner_name) {
            folders
        } else {
            folders + &owner_name
        }
    }

    /// Adds a copy of each renamed type under its other name, unless that name is taken.
    fn add_second_names(&self, declarations: &mut Vec<Declaration<'a>>) {
        let mut whole_types = HashMap::new();
        let mut second_names = Vec::new();

        // A latest version that goes by a former name, such as `OrderV2`, is also `Order`.
        for (index, declaration) in declarations.iter().enumerate() {
            if !declaration.is_whole_type() {
                continue;
            }
            let owner = declaration.owner;
            whole_types.insert(owner.id, index);
            if owner.is_latest() && self.former.versioned_name(owner).is_some() {
                second_names.push((owner.of().label(), owner.id));
            }
        }

        // A type that goes by its current name also has its former one.
        for FormerName { name, definition } in self.former.second_names() {
            second_names.push((name, definition.id));
        }

        let mut taken: HashSet<String> =
            declarations.iter().map(|declaration| declaration.name.to_lowercase()).collect();
        for (name, definition) in second_names {
            let name = legal_type_name(&pascal_case(name));
            if let Some(&index) = whole_types.get(&definition)
                && taken.insert(name.to_lowercase())
            {
                declarations.push(Declaration {
                    stable_key: StableKey::from_name(&name),
                    wanted_name: name.clone(),
                    name,
                    is_second_name: true,
                    ..declarations[index].clone()
                });
            }
        }
    }
}
