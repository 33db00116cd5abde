//! This file gives each type a *label*, which is a name that no other type has.
//!
//! A type whose name is unique has that name for its label. If two types have one name, folder
//! names go in front until the labels differ: `billing.Address` and `shipping.Address`. No label
//! depends on the order of the types.

use super::TypeData;
use super::data::folders_of_module;
use crate::naming::{Candidate, assign_unique_names, fingerprint, safe_part};

// When several types want one label, those whose next fallback label has the lowest rank move on to
// that fallback.
const RANK_OF_SUBJECT_FOLDERS: u8 = 0;
const RANK_OF_FILE_NAME: u8 = 1;
const RANK_OF_ALL_FOLDERS: u8 = 2;
const RANK_OF_FINGERPRINT: u8 = 3;

/// A name is cut to this many bytes before a fingerprint, which is a short hash, is added, so that
/// it still fits in a file name.
const MAX_BYTES_BEFORE_FINGERPRINT: usize = 150;

/// Returns a label for each of `types`. The labels stay distinct when they are made into file names
/// and letter case is ignored.
pub(super) fn unique_labels(types: &[TypeData]) -> Vec<String> {
    assign_unique_names(
        types.len(),
        |index| types[index].name.clone(),
        |index| fallback_labels(&types[index]),
        |label| safe_part(label).to_lowercase(),
    )
}

/// Returns the labels that a type may have if its name is taken, beginning with the best.
fn fallback_labels(ty: &TypeData) -> Vec<Candidate> {
    let mut candidates = qualified_names(&ty.name, &ty.subject_folders, RANK_OF_SUBJECT_FOLDERS);

    if let Some(file) = &ty.distinguishing_file {
        for name in [file.bare_name(), file.file_name()] {
            candidates.push(Candidate { rank: RANK_OF_FILE_NAME, name: name.to_owned() });
        }
    }

    let all_folders = folders_of_module(ty.module.as_deref());
    candidates.extend(qualified_names(&ty.name, &all_folders, RANK_OF_ALL_FOLDERS));

    // Folders do not help where names differ only in letter case, or in characters that a file name
    // cannot have.
    let name = &ty.name[..ty.name.floor_char_boundary(MAX_BYTES_BEFORE_FINGERPRINT)];
    let fingerprint = fingerprint(&format!("{} {:?}", ty.stable_key(), ty.kind));
    candidates.push(Candidate { rank: RANK_OF_FINGERPRINT, name: format!("{name}-{fingerprint}") });
    candidates
}

/// Puts more and more of `folders` in front of `name`: `orders.Item`, and then `shop.orders.Item`.
fn qualified_names(name: &str, folders: &[String], rank: u8) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for start in (0..folders.len()).rev() {
        let prefix = folders[start..].join(".");
        candidates.push(Candidate { rank, name: format!("{prefix}.{name}") });
    }
    candidates
}
