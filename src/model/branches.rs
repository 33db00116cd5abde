//! Work on the rows of an outline, shared between outlines. A branch is a top-level field with the rows inside it.
//! Versions of a type have most of their branches alike, and all events have the same one for their envelope.

use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use super::{Definition, Row};
use crate::schema::Schema;
use crate::source::{Digest, Memo, digest_of};

/// A `T` for each row of the branches that were met lately.
pub(crate) struct Branches<T>(Memo<Digest, Arc<[OnceLock<T>]>>);

impl<T: Clone> Default for Branches<T> {
    fn default() -> Self {
        Branches(Memo::with_max_entries(256))
    }
}

impl<T: Clone> Branches<T> {
    /// The result of `work` for each row of `branch` but the first, its head. `work` is given the row's place.
    ///
    /// It may look at the rows inside the head, at the type's kind and keywords, and at `given`. It is always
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
        let kept =
            self.0.get_or_insert_with(digest, || branch.iter().map(|_| OnceLock::new()).collect());
        let result = |(place, row): (usize, &Row)| {
            let is_pinned = definition.pinned_value(&row.path).is_some();
            if is_pinned || row.elsewhere.is_some() || is_special(row) {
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
    let schemas = if shape.is_plain_reference() {
        let referred = shape.members().map(Schema::scoped_id).skip(1);
        digest_of(Vec::from_iter(referred))
    } else if ty.versions().len() > 1 && root.is_file() && root.source().includes.is_empty() {
        // Equal words may still link to different things in another type or folder, or in a file that is included.
        digest_of((shape.digest(), ty.id, definition.path().parent()))
    } else {
        return None;
    };
    let places = inside.iter().map(|row| {
        // The label and the path follow from the head's schemas and path.
        let Row { depth, label: _, path: _, anchor, required, is_in_part, layers, elsewhere } = row;
        let may_refer = layers.iter().any(|layer| layer.members().nth(1).is_some());
        let other = if may_refer { row.refers_to(definition).map(|other| other.id) } else { None };
        (depth, anchor, required, is_in_part, elsewhere.is_some(), other)
    });
    let schemas = (schemas, Vec::from_iter(shape.distances()));
    let of_type = (ty.data().kind, ty.data().conventions.keywords);
    Some(digest_of((schemas, &head.path, Vec::from_iter(places), of_type, given)))
}
