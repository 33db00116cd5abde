//! This file caches, inside a document, the results that other modules compute from it.
//!
//! `serve --watch` loads the project again after every edit, but keeps the documents whose files
//! have not changed. What was computed from them is kept with them, and that makes a reload quick.
//! In a command that loads the project once, this cache is off.

use std::any::{Any, TypeId};
use std::hash::Hash;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use serde_json::Value;

use crate::source::digest::{Digest, digest_of};

/// The results that have been computed from one document.
#[derive(Debug)]
pub(crate) struct Derived {
    serial: u64,
    /// This is unset until the cache is enabled.
    results: OnceLock<Box<Mutex<Results>>>,
}

type Results = FxHashMap<Slot, CachedResult>;

/// Each value of the document can have one result of each type.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Slot {
    result_type: TypeId,
    value_address: usize,
}

#[derive(Clone, Debug)]
struct CachedResult {
    /// A digest of everything outside the document that the result depends on.
    other_inputs: Digest,
    result: Arc<dyn Any + Send + Sync>,
}

impl Default for Derived {
    fn default() -> Self {
        static NEXT_SERIAL: AtomicU64 = AtomicU64::new(0);

        let serial = NEXT_SERIAL.fetch_add(1, Ordering::Relaxed);
        Derived { serial, results: OnceLock::new() }
    }
}

impl Derived {
    /// Returns a number that no other document of this process has had. An address would not do,
    /// because a new document may get that of one which was freed.
    pub(crate) fn serial(&self) -> u64 {
        self.serial
    }

    /// Turns the cache on. This is called when `serve --watch` decides to keep the document.
    pub(in crate::source) fn enable(&self) {
        self.results.get_or_init(Box::default);
    }

    /// Returns the result of `compute`, from the cache if it is there.
    ///
    /// `compute` may depend only on `value`, which is a part of the document, and on
    /// `other_inputs`. The type `T` identifies the computation, so each computation needs a type of
    /// its own.
    pub(crate) fn get_or_insert_with<T: Any + Send + Sync>(
        &self,
        value: &Value,
        other_inputs: impl Hash,
        compute: impl FnOnce() -> T,
    ) -> Arc<T> {
        let Some(results) = self.results.get() else { return Arc::new(compute()) };

        let value_address = std::ptr::from_ref(value).addr();
        let slot = Slot { result_type: TypeId::of::<T>(), value_address };
        let other_inputs = digest_of(other_inputs);

        let cached = lock(results).get(&slot).cloned();
        if let Some(cached) = cached
            && cached.other_inputs == other_inputs
            && let Ok(result) = cached.result.downcast()
        {
            return result;
        }

        // The lock is not held meanwhile, because `compute` may ask for other results.
        let result = Arc::new(compute());
        lock(results).insert(slot, CachedResult { other_inputs, result: result.clone() });
        result
    }
}

fn lock(results: &Mutex<Results>) -> MutexGuard<'_, Results> {
    results.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_is_cached_by_default() {
        let derived = Derived::default();
        let value = Value::Null;

        assert_eq!(*derived.get_or_insert_with(&value, "input", || 1), 1);
        assert_eq!(*derived.get_or_insert_with(&value, "input", || 2), 2);
    }

    #[test]
    fn a_result_is_cached_until_its_other_inputs_change() {
        let derived = Derived::default();
        let value = Value::Null;
        derived.enable();

        assert_eq!(*derived.get_or_insert_with(&value, "input", || 1), 1);
        assert_eq!(*derived.get_or_insert_with(&value, "input", || 2), 1);
        assert_eq!(*derived.get_or_insert_with(&value, "changed", || 3), 3);
    }
}
