//! Answers that depend only on their questions, kept so that each is worked out once.

use std::hash::Hash;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

/// A watcher that runs for days may ask any number of questions.
const MOST_KEPT: usize = 4096;

pub(crate) struct Memo<K, V>(Mutex<FxHashMap<K, V>>);

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    pub(crate) const fn new() -> Self {
        Memo(Mutex::new(FxHashMap::with_hasher(FxBuildHasher)))
    }

    /// Other threads do not wait for `work`, so two may do the same.
    pub(crate) fn get(&self, question: K, work: impl FnOnce() -> V) -> V {
        self.known(&question).unwrap_or_else(|| {
            let answer = work();
            self.keep(question, answer.clone());
            answer
        })
    }

    pub(crate) fn known(&self, question: &K) -> Option<V> {
        self.lock().get(question).cloned()
    }

    pub(crate) fn keep(&self, question: K, answer: V) {
        let mut kept = self.lock();
        if kept.len() >= MOST_KEPT {
            kept.clear();
        }
        kept.insert(question, answer);
    }

    fn lock(&self) -> MutexGuard<'_, FxHashMap<K, V>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
