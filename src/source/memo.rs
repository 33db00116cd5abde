//! This file has two ways for threads to share the result of expensive work.
//!
//! Neither holds a lock while the work runs. A rayon thread that waits for a part of its work takes
//! up other tasks, and if one of those needed a lock that the thread held, it would wait for ever.
//! The price is that two threads may now and then do the same work.

use std::hash::Hash;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

const DEFAULT_MAX_ENTRIES: usize = 4096;

/// A thread-safe cache of bounded size, for values that depend on nothing but their keys.
#[derive(Debug)]
pub(crate) struct Memo<K, V> {
    entries: Mutex<FxHashMap<K, V>>,
    /// The cache is emptied when it has this many entries. A big project, or a `serve --watch` that
    /// runs for days, could otherwise make it grow without end.
    max_entries: usize,
}

impl<K: Hash + Eq, V: Clone> Default for Memo<K, V> {
    fn default() -> Self {
        Memo::new()
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    pub(crate) fn new() -> Self {
        Memo::with_max_entries(DEFAULT_MAX_ENTRIES)
    }

    pub(crate) fn with_max_entries(max_entries: usize) -> Self {
        Memo { entries: Mutex::default(), max_entries }
    }

    /// Returns the value for `key`, and calls `compute` if it is not cached.
    pub(crate) fn get_or_insert_with(&self, key: K, compute: impl FnOnce() -> V) -> V {
        if let Some(value) = self.get(&key) {
            return value;
        }

        let value = compute();
        self.insert(key, value.clone());
        value
    }

    pub(crate) fn get(&self, key: &K) -> Option<V> {
        self.lock().get(key).cloned()
    }

    pub(crate) fn insert(&self, key: K, value: V) {
        let mut entries = self.lock();
        if entries.len() >= self.max_entries {
            entries.clear();
        }
        entries.insert(key, value);
    }

    fn lock(&self) -> MutexGuard<'_, FxHashMap<K, V>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// This is like [`OnceLock::get_or_init`], but leaves the cell unlocked while `compute` runs. Use
/// it whenever `compute` does parallel work.
pub(crate) fn get_or_make<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    if let Some(value) = cell.get() {
        return value;
    }

    let value = compute();
    cell.get_or_init(|| value)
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
    fn a_memo_keeps_its_values_until_it_is_full() {
        let memo = Memo::with_max_entries(2);
        assert_eq!(memo.get_or_insert_with("a", || 1), 1);
        assert_eq!(memo.get_or_insert_with("b", || 2), 2);
        assert_eq!(memo.get_or_insert_with("a", || 3), 1);

        // A third key empties the cache.
        assert_eq!(memo.get_or_insert_with("c", || 4), 4);
        assert_eq!(memo.get_or_insert_with("a", || 5), 5);
    }
}
