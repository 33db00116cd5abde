//! A table with one lazily computed value for each version of each type in a catalog.

use std::sync::OnceLock;

use crate::model::{Catalog, DefinitionId, TypeId};

/// Holds a `T` for each definition of one catalog. Threads can share it, and a value that has been
/// computed is read without a lock.
#[derive(Debug)]
pub(super) struct PerDefinition<T> {
    /// The outer index is the type, and the inner one is the version.
    slots: Vec<Vec<OnceLock<T>>>,
}

impl<T> PerDefinition<T> {
    pub(super) fn new(catalog: &Catalog) -> Self {
        let slots = catalog.types().map(|ty| ty.versions().map(|_| OnceLock::new()).collect());
        PerDefinition { slots: slots.collect() }
    }

    /// Returns the value for the definition `id`. The first call for each definition computes it.
    pub(super) fn get_or_init(&self, id: DefinitionId, compute: impl FnOnce() -> T) -> &T {
        let TypeId(type_index) = id.of;
        self.slots[type_index][id.version].get_or_init(compute)
    }
}
