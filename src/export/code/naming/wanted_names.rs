//! These functions shape the name that a declaration (a named type in generated code) wants, before
//! any clash is settled.

use std::collections::HashMap;

use crate::export::code::declaration::Declaration;
use crate::model::Definition;

/// Longer names are cut, because a name may also become the name of a file.
const MAX_NAME_LENGTH: usize = 120;

/// Returns `name`, which is ASCII, cut to a safe length and with a letter at its start.
pub(in crate::export::code) fn legal_type_name(name: &str) -> String {
    let name = &name[..name.len().min(MAX_NAME_LENGTH)];
    if name.starts_with(char::is_alphabetic) { name.to_owned() } else { format!("Type{name}") }
}

/// Appends the version to the wanted names of older versions, as in `OrderV1_0_0`. The newest
/// version of each type keeps the bare name.
///
/// `type_of` returns a number that is the same for all versions of one type, or `None` for a
/// definition that needs no suffix.
pub(super) fn add_version_suffixes(
    declarations: &mut [Declaration],
    type_of: impl Fn(Definition) -> Option<usize>,
) {
    // The bare name goes to the newest version that is declared as a whole. Only if there is none
    // does it go to a version of which just a part is used.
    let mut newest = HashMap::new();
    for declaration in declarations.iter() {
        let rank = (declaration.is_whole_type(), declaration.owner.id.version);
        let best = newest.entry(type_of(declaration.owner)).or_insert(rank);
        *best = rank.max(*best);
    }

    for declaration in declarations {
        let owner = declaration.owner;
        let Some(ty) = type_of(owner) else { continue };
        let (_, newest_version) = newest[&Some(ty)];

        let belongs_to_version = declaration.is_in_owners_file() || owner.data().is_immutable;
        if owner.id.version != newest_version && belongs_to_version {
            declaration.wanted_name += &version_suffix(owner);
        }
    }
}

/// Returns a suffix such as `V1_0_0`.
fn version_suffix(definition: Definition) -> String {
    let mut version = definition.version().as_str();
    if !definition.data().is_immutable {
        version = version.trim_start_matches(['v', 'V']);
    }
    format!("V{}", version.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_"))
}
