//! Answers that depend only on their questions, kept so that each is worked out once.

use std::hash::Hash;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

#[derive(Debug)]
pub(crate) struct Memo<K, V> {
    kept: Mutex<FxHashMap<K, V>>,
    /// With so many answers it begins anew. A big catalog, or a watcher that runs for days, may ask any number of questions.
    most: usize,
}

impl<K: Hash + Eq, V: Clone> Default for Memo<K, V> {
    fn default() -> Self {
        Memo::new()
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    pub(crate) const fn new() -> Self {
        Memo::with_max_entries(4096)
    }

    pub(crate) const fn with_max_entries(most: usize) -> Self {
        Memo { kept: Mutex::new(FxHashMap::with_hasher(FxBuildHasher)), most }
    }

    /// Other threads do not wait for `work`, so two may do the same.
    pub(crate) fn get_or_insert_with(&self, question: K, work: impl FnOnce() -> V) -> V {
        self.get(&question).unwrap_or_else(|| {
            let answer = work();
            self.insert(question, answer.clone());
            answer
        })
    }

    pub(crate) fn get(&self, question: &K) -> Option<V> {
        self.lock().get(question).cloned()
    }

    pub(crate) fn insert(&self, question: K, answer: V) {
        let mut kept = self.lock();
        if kept.len() >= self.most {
            kept.clear();
        }
        kept.insert(question, answer);
    }

    fn lock(&self) -> MutexGuard<'_, FxHashMap<K, V>> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// `get_or_init`, for `work` that is shared between threads. A thread that waits for a part of its work takes up other
/// tasks, and if one of those asked for a cell that it had locked, it would wait for ever.
pub(crate) fn get_or_make<T>(cell: &OnceLock<T>, work: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let made = work();
        cell.get_or_init(|| made)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_may_be_asked_for_while_its_value_is_made() {
        let cell = OnceLock::new();
        assert_eq!(*get_or_make(&cell, || get_or_make(&cell, || 1) + 1), 1);
    }

    #[test]
    fn a_memo_answers_from_memory_until_it_is_full() {
        let memo = Memo::with_max_entries(2);
        let answers = [("a", 1), ("b", 2), ("a", 3), ("c", 4), ("a", 5)];
        assert_eq!(
            answers.map(|(question, answer)| memo.get_or_insert_with(question, || answer)),
            [1, 2, 1, 4, 5]
        );
    }
}
