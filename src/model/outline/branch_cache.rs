//! This file lets outlines, which are the lists of a type's fields, share the work that is done on
//! their rows, such as rendering them as HTML.
//!
//! A *branch* is a top-level field, its *head*, with all the rows inside it. The versions of a type
//! have most of their branches alike, and events usually have the same branch for a field such as
//! `meta`. Sharing those saves about 7% of the time to build a protocol such as Eiffel.
//!
//! The work is a function pointer, so it cannot capture anything. Apart from the catalog, all that
//! it is given comes from the [`BranchKey`] that its results are stored under.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use super::{ResolvedRow, Row};
use crate::model::facts::KeywordFilter;
use crate::model::{Definition, DefinitionId};
use crate::schema::{Schema, Shape};
use crate::source::{Digest, Memo, digest_of};

/// The cache starts anew when it has this many branches. The versions of a type are worked on
/// together, so only recent branches are worth their memory.
const MAX_BRANCHES: usize = 256;

/// This is the work on one row. It is given the caller's options, the row, and the rest of the
/// branch that follows the row.
type RowWork<'a, O, T> = fn(&O, &ResolvedRow<'_, 'a>, &[Row<'a>]) -> T;

/// This keeps a `T` for each row inside the branches that were met lately. It serves only one
/// catalog.
pub(crate) struct BranchCache<T> {
    results: Memo<Digest, Arc<[OnceLock<T>]>>,
}

impl<T> Default for BranchCache<T> {
    fn default() -> Self {
        BranchCache { results: Memo::with_max_entries(MAX_BRANCHES) }
    }
}

impl<T> BranchCache<T> {
    /// Finds the results of `work` for a branch of `definition`. Each is made when it is first
    /// asked for.
    ///
    /// Returns `None` for a branch that no other outline is likely to have.
    pub(crate) fn look_up<'r, 'a, O: Hash>(
        &self,
        definition: Definition<'a>,
        branch: &'r [Row<'a>],
        options: O,
        work: RowWork<'a, O, T>,
    ) -> Option<CachedBranch<'r, 'a, O, T>> {
        let [head, rows @ ..] = branch else { return None };
        if rows.is_empty() {
            return None;
        }

        let key = BranchKey {
            schemas: digest_of_schemas(&head.layers[0], definition)?,
            head_path: &head.path,
            rows,
            references: rows.iter().map(|row| Some(row.refers_to(definition)?.id)).collect(),
            keyword_filter: KeywordFilter::of(definition.of()),
            options,
            work,
        };
        let results = self
            .results
            .get_or_insert_with(digest_of(&key), || rows.iter().map(|_| OnceLock::new()).collect());
        Some(CachedBranch { definition, key, results })
    }
}

/// This is one definition's access to the results that it shares with equal branches.
pub(crate) struct CachedBranch<'r, 'a, O, T> {
    definition: Definition<'a>,
    key: BranchKey<'r, 'a, O, T>,
    /// This has a cell for each row of the key.
    results: Arc<[OnceLock<T>]>,
}

impl<O, T: Clone> CachedBranch<'_, '_, O, T> {
    /// Returns the result for the row at `index` of the branch, where the head is at 0.
    ///
    /// Returns `None` for a row that may differ between equal branches, which the caller must work
    /// on itself. Those are the head, a field that names the event's type or version, and a row
    /// whose inside is shown elsewhere.
    pub(crate) fn get(&self, index: usize) -> Option<T> {
        let index = index.checked_sub(1)?;
        let key = &self.key;
        let row = &key.rows[index];
        if row.elsewhere.is_some() || self.definition.pinned_value(&row.path).is_some() {
            return None;
        }

        let catalog = self.definition.catalog;
        let result = self.results[index].get_or_init(|| {
            let resolved = ResolvedRow {
                row,
                reference: key.references[index].map(|id| catalog.definition(id)),
                pinned_value: None,
                is_deprecated_root: false,
                keyword_filter: key.keyword_filter,
                catalog,
            };
            (key.work)(&key.options, &resolved, &key.rows[index + 1..])
        });
        Some(result.clone())
    }
}

/// This is the input of the work on a branch, apart from the catalog.
struct BranchKey<'r, 'a, O, T> {
    /// This is a hash of the schemas of the head, which also determine all the schemas inside it.
    schemas: Digest,
    head_path: &'r str,
    /// These are the rows inside the head.
    rows: &'r [Row<'a>],
    /// This has, for each of `rows`, the definition that it refers to.
    references: Vec<Option<DefinitionId>>,
    keyword_filter: KeywordFilter,
    options: O,
    work: RowWork<'a, O, T>,
}

impl<O: Hash, T> Hash for BranchKey<'_, '_, O, T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        // Both patterns name every field, so that a new field cannot be left out by mistake.
        let BranchKey { schemas, head_path, rows, references, keyword_filter, options, work } =
            self;
        (schemas, head_path, references, keyword_filter, options, work).hash(hasher);

        for row in *rows {
            // The label, the path and the layers follow from the head's schemas and its path.
            let Row {
                depth,
                anchor,
                required,
                is_in_part,
                elsewhere,
                label: _,
                path: _,
                layers: _,
            } = row;
            (depth, anchor, required, is_in_part, elsewhere.is_some()).hash(hasher);
        }
    }
}

/// Returns a digest that two heads have in common only if the schemas inside them read the same.
///
/// Returns `None` if no other outline is likely to have such a head, or if that cannot be told.
fn digest_of_schemas(head: &Shape, definition: Definition) -> Option<Digest> {
    // Where several merged schemas describe one field, the description that is the fewest `$ref`s
    // away wins. So those distances are a part of the digest.
    let distances = Vec::from_iter(head.distances());

    // A head that is only a reference has all its rows from the schemas that it refers to.
    if head.is_plain_reference() {
        let referred = Vec::from_iter(head.members().skip(1).map(Schema::scoped_id));
        return Some(digest_of((digest_of(referred), distances)));
    }

    // Otherwise, another version may have equal text. Equal text may still link to different things
    // in another type or another folder, or in a file that is included.
    let ty = definition.of();
    let root = definition.schema();
    if ty.versions().len() == 1 || !root.is_file() || !root.source().includes.is_empty() {
        return None;
    }
    Some(digest_of((head.digest(), ty.id, definition.path().parent(), distances)))
}
