//! What has been worked out from one document alone. A watcher keeps the documents whose files have not
//! changed, and so keeps these results too.

use std::any::{Any, TypeId};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use serde_json::Value;

/// A hash of all that a result depends on, apart from the document.
type Given = u128;

/// By the type of the result, and the address of the value that it is about.
type Results = FxHashMap<(TypeId, usize), (Given, Arc<dyn Any + Send + Sync>)>;

/// It is empty, and keeps nothing, until a watcher takes the document.
#[derive(Debug, Default)]
pub(crate) struct Derived(OnceLock<Box<Mutex<Results>>>);

impl Derived {
    pub(super) fn start_keeping(&self) {
        self.0.get_or_init(Box::default);
    }

    /// The result of `work`, which looks only at `part` of the document and at what `given` stands for.
    pub(crate) fn get<T: Any + Send + Sync>(
        &self,
        part: &Value,
        given: Given,
        work: impl FnOnce() -> T,
    ) -> Arc<T> {
        let key = (TypeId::of::<T>(), std::ptr::from_ref(part).addr());
        let known = self.results().and_then(|results| results.get(&key).cloned());
        if let Some((earlier, result)) = known
            && earlier == given
            && let Ok(result) = result.downcast()
        {
            return result;
        }
        let result = Arc::new(work());
        if let Some(mut results) = self.results() {
            results.insert(key, (given, result.clone()));
        }
        result
    }

    fn results(&self) -> Option<MutexGuard<'_, Results>> {
        Some(self.0.get()?.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_result_is_kept_for_a_watcher_until_what_it_was_given_changes() {
        let (derived, part) = (Derived::default(), Value::Bool(true));
        let ask = |given, answer: u8| *derived.get(&part, given, || answer);
        assert_eq!([ask(0, 1), ask(0, 2)], [1, 2]);
        derived.start_keeping();
        assert_eq!([ask(0, 3), ask(0, 4), ask(1, 5)], [3, 3, 5]);
    }
}
