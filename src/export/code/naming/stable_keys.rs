//! This file gives each declaration (a named type in generated code) its `StableKey`, which says
//! where it comes from. The key has a *place*, which names a type of the project and a part of it,
//! and a version.
//!
//! A declaration's name may change when a type of the same name is added to the project. Its key
//! does not change then, so Protobuf's lock file stores field numbers by key.

use super::wanted_names::legal_type_name;
use crate::export::code::declaration::{Declaration, StableKey};
use crate::model::Definition;
use crate::naming::{Candidate, assign_unique_names, fingerprint};

/// Sets the `stable_key` of each declaration. `type_name` returns the name that a whole type wants.
///
/// Call this before versions are added to the wanted names, since all versions share one place.
pub(super) fn assign_stable_keys(
    declarations: &mut [Declaration],
    type_name: impl Fn(Definition) -> String,
) {
    let wanted_keys: Vec<StableKey> =
        declarations.iter().map(|declaration| wanted_key(declaration, &type_name)).collect();

    // Keys are made unique as names are, so each is written as one text of two lines.
    let texts = assign_unique_names(
        declarations.len(),
        |index| format!("{}\n{}", wanted_keys[index].place, wanted_keys[index].version),
        |index| vec![fallback_key(&declarations[index], &wanted_keys[index])],
        str::to_owned,
    );

    for (declaration, text) in declarations.iter_mut().zip(texts) {
        let (place, version) = text.rsplit_once('\n').unwrap_or((&text, ""));
        declaration.stable_key = StableKey { place: place.to_owned(), version: version.to_owned() };
    }
}

/// Returns the key that `declaration` has unless another wants the same.
fn wanted_key(declaration: &Declaration, type_name: &impl Fn(Definition) -> String) -> StableKey {
    let Declaration { wanted_name, owner, schema, .. } = declaration;
    if !declaration.is_in_owners_file() {
        let place = format!("{}#{wanted_name}", schema.source().path());
        return StableKey { place, version: "latest".to_owned() };
    }

    // The name of the owner, which is the type that this is a part of, is left out because it may
    // change. `OrderData` is the part `Data`, and an entry of `$defs` that has a name of its own is
    // `$Address`.
    let owner_name = legal_type_name(&type_name(*owner));
    let part = match wanted_name.strip_prefix(&owner_name) {
        Some(part) => part.to_owned(),
        None => format!("${wanted_name}"),
    };
    StableKey {
        place: format!("{}#{part}", owner.of().data().stable_key()),
        version: owner.version().to_string(),
    }
}

fn fallback_key(declaration: &Declaration, wanted: &StableKey) -> Candidate {
    Candidate {
        rank: rank_by_depth(declaration),
        name: format!("{}~{}\n{}", wanted.place, location_hash(declaration), wanted.version),
    }
}

/// Returns a rank for a clash, by which the declaration that is nested deeper in its file gives
/// way. A whole type outranks every part.
pub(super) fn rank_by_depth(declaration: &Declaration) -> u8 {
    if declaration.is_whole_type() {
        return 251;
    }
    let depth = declaration.schema.pointer().matches('/').count().min(200);
    250 - depth as u8
}

/// Returns a hash of the place where `declaration` is written. It begins with a letter, so that it
/// cannot be mistaken for a counter, as in `Closed_2`.
pub(super) fn location_hash(declaration: &Declaration) -> String {
    let location = format!(
        "{} {} {}",
        declaration.owner.of().data().stable_key(),
        declaration.schema.pointer(),
        declaration.is_object_option
    );
    format!("x{}", fingerprint(&location))
}
