//! Work on the rows of an outline, shared between outlines. A branch is a top-level field with the rows inside it.
//! Versions of a type have most of their branches alike, and all events have the same one for their envelope.

use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use super::{Definition, Row};
use crate::schema::{Digest, Memo, Schema, digest_of};

/// A `T` for each row of the branches that were met lately.
pub(crate) struct Branches<T>(Memo<Digest, Arc<[OnceLock<T>]>>);

impl<T: Clone> Default for Branches<T> {
    fn default() -> Self {
        Branches(Memo::of_at_most(256))
    }
}

impl<T: Clone> Branches<T> {
    /// The result of `work` for each row inside `branch`, by its place there.
    ///
    /// `work` may look at the row, at the others of the branch, at the type's conventions and at `given`. It is always
    /// called for a row that is pinned or not unfolded, and for one of which `is_special` says so.
    pub(crate) fn inside<'a>(
        &self,
        definition: Definition<'a>,
        branch: &[Row<'a>],
        given: impl Hash,
        is_special: impl Fn(&Row) -> bool,
        work: impl Fn(usize) -> T,
    ) -> Vec<T> {
        let Some(digest) = digest(definition, branch, given) else {
            return (1..branch.len()).map(work).collect();
        };
        let kept = self.0.get(digest, || branch.iter().map(|_| OnceLock::new()).collect());
        let pinned: Vec<_> = definition.pins().map(|(path, _)| path.to_string()).collect();
        let result = |(place, row): (usize, &Row)| {
            if pinned.contains(&row.path) || row.elsewhere.is_some() || is_special(row) {
                work(place)
            } else {
                kept[place].get_or_init(|| work(place)).clone()
            }
        };
        branch.iter().enumerate().skip(1).map(result).collect()
    }
}

/// None for a branch that no other outline is likely to have.
fn digest<'a>(definition: Definition<'a>, branch: &[Row<'a>], given: impl Hash) -> Option<Digest> {
    let (head, inside) = branch.split_first().filter(|(_, inside)| !inside.is_empty())?;
    let (shape, ty, root) = (&head.layers[0], definition.of(), definition.schema());
    let schemas = match shape.referrer().and_then(Schema::target) {
        Some(target) if shape.is_plain_reference() => digest_of(target.meaning()),
        // Equal words may still link to different things in another type or folder, or in a file that is included.
        _ if ty.versions().len() > 1 && root.is_file() && root.source().includes.is_empty() => {
            digest_of((
                shape.digest(),
                Vec::from_iter(shape.distances()),
                ty.id,
                definition.path().parent(),
            ))
        }
        _ => return None,
    };
    let places = inside.iter().map(|row| {
        let may_refer = row.layers.iter().any(|layer| layer.members().nth(1).is_some());
        let other = if may_refer { row.refers_to(definition).map(|other| other.id) } else { None };
        (row.depth, &row.anchor, row.required, row.elsewhere.is_some(), other)
    });
    let of_type = (ty.data().kind, ty.data().conventions.keywords);
    Some(digest_of((schemas, &head.path, Vec::from_iter(places), of_type, given)))
}
