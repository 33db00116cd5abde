//! What has been worked out from one document alone. A watcher keeps the documents whose files have not
//! changed, and so keeps these results too.

use std::any::{Any, TypeId};
use std::hash::Hash;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::digest::digest_of;

/// By the type of the result, and the address of the value that it is about. With each is a hash of all else that
/// it depends on.
type Results = FxHashMap<(TypeId, usize), (u128, Arc<dyn Any + Send + Sync>)>;

#[derive(Debug)]
pub(crate) struct Derived {
    serial: u64,
    /// Nothing is kept until a watcher takes the document.
    results: OnceLock<Box<Mutex<Results>>>,
}

impl Default for Derived {
    fn default() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Derived { serial: NEXT.fetch_add(1, Ordering::Relaxed), results: OnceLock::new() }
    }
}

impl Derived {
    /// Tells its document from every other that this process has had. An address may be used again.
    pub(crate) fn serial(&self) -> u64 {
        self.serial
    }

    pub(super) fn start_keeping(&self) {
        self.results.get_or_init(Box::default);
    }

    /// The result of `work`, which looks only at `part` of the document and at `given`.
    pub(crate) fn get_or_insert_with<T: Any + Send + Sync>(
        &self,
        part: &Value,
        given: impl Hash,
        work: impl FnOnce() -> T,
    ) -> Arc<T> {
        let Some(results) = self.results.get() else { return Arc::new(work()) };
        let results = || results.lock().unwrap_or_else(PoisonError::into_inner);
        let (key, given) = ((TypeId::of::<T>(), std::ptr::from_ref(part).addr()), digest_of(given));
        let known = results().get(&key).cloned();
        if let Some((earlier, result)) = known
            && earlier == given
            && let Ok(result) = result.downcast()
        {
            return result;
        }
        let result = Arc::new(work());
        results().insert(key, (given, result.clone()));
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_result_is_kept_for_a_watcher_until_what_it_was_given_changes() {
        let (derived, part) = (Derived::default(), Value::Bool(true));
        let ask = |given: u8, answer: u8| *derived.get_or_insert_with(&part, given, || answer);
        assert_eq!([ask(0, 1), ask(0, 2)], [1, 2]);
        derived.start_keeping();
        assert_eq!([ask(0, 3), ask(0, 4), ask(1, 5)], [3, 3, 5]);
    }
}
