//! The name that tells each type from all others.

use super::TypeData;
use crate::naming::{Candidate, assign_unique_names, fingerprint, safe_part};

/// Each type's own name or, where it has a namesake, that name after as many of its folders as it
/// takes. Nothing depends on the order of the types.
pub(super) fn labels(types: &[TypeData]) -> Vec<String> {
    assign_unique_names(
        types.len(),
        |at| types[at].name.clone(),
        |at| qualified(&types[at]),
        |label| safe_part(label).to_lowercase(),
    )
}

fn qualified(ty: &TypeData) -> Vec<Candidate> {
    let after = |folders: &[String], rank| {
        let starts = (0..folders.len()).rev();
        starts
            .map(|start| Candidate {
                rank,
                name: format!("{}.{}", folders[start..].join("."), ty.name),
            })
            .collect::<Vec<_>>()
    };
    let all: Vec<_> =
        ty.module.iter().flat_map(|module| module.split('/')).map(str::to_owned).collect();
    let mut candidates = after(&ty.subjects, 0);
    if let Some(file) = ty.twin.as_ref() {
        candidates.push(Candidate { rank: 1, name: file.bare_name().to_owned() });
        candidates.push(Candidate { rank: 1, name: file.file_name().to_owned() });
    }
    candidates.extend(after(&all, 2));
    // Names may differ only in letter case, or in what a file's name cannot have.
    let name = &ty.name[..ty.name.floor_char_boundary(150)];
    let whole = format!("{} {:?}", ty.lineage(), ty.kind);
    candidates.push(Candidate { rank: 3, name: format!("{name}-{}", fingerprint(&whole)) });
    candidates
}
