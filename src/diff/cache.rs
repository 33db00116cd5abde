//! Keeps the results that the comparisons of one project can share.
//!
//! Versions of a type repeat most of their fields, so the same two subschemas are compared again
//! and again. The answer for two versions must never depend on what else has been compared, so a
//! result is kept here only if it follows from its key alone, as a comparison that began with that
//! pair would find it. Each `SharedResult` also records what a comparison needs in order to tell
//! whether it may use that result. `schemas/reuse.rs` makes that decision.
//!
//! A *shape* is a schema together with the schemas that its `$ref` and its `allOf` bring in. A
//! *version constant* is a `const` that only spells out its own version, and whose change is
//! therefore not reported.

use std::fmt;
use std::sync::Arc;

use super::version_constants::StringFilter;
use crate::model::change::{Change, OldNew};
use crate::schema::Draft;
use crate::source::{Digest, Memo};

/// The changes between pairs of shapes, shared between comparisons and between threads. A clone is
/// a handle to the same results.
#[derive(Clone, Default)]
pub(crate) struct DiffCache {
    pub(super) results: Arc<Memo<PairKey, Arc<SharedResult>>>,
}

impl fmt::Debug for DiffCache {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("DiffCache").finish_non_exhaustive()
    }
}

/// Identifies a pair of shapes by what they say, wherever they are written.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct PairKey {
    pub(super) digests: OldNew<Digest>,
    /// Validators check the `format` values that this draft defines. With None, they check none.
    pub(super) formats: Option<Draft>,
}

/// The changes between a pair of shapes, for any comparison that meets the pair.
pub(super) struct SharedResult {
    pub(super) key: PairKey,
    pub(super) changes: Arc<[Change]>,
    /// The strings in the two shapes that were read as ordinary values. A comparison that knows one
    /// of them to be a version constant must work the changes out for itself.
    pub(super) literal_strings: StringFilter,
    /// If the shapes are recursive, and the work led from this pair back to it, these are the other
    /// pairs on the way. A comparison that has entered the recursion at one of those must work the
    /// changes out for itself.
    pub(super) cycle: Vec<PairKey>,
    /// Whether this result or one inside it has a `cycle`.
    pub(super) has_cycles: bool,
    /// The results that this one was made from, apart from those for which `always_holds` is true.
    pub(super) inner: Vec<Arc<SharedResult>>,
}

impl SharedResult {
    /// Returns whether this result holds in every comparison, whatever that has met before.
    pub(super) fn always_holds(&self) -> bool {
        self.literal_strings.is_empty() && !self.has_cycles
    }
}
