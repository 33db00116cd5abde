//! A mapping while it is parsed. Most are small, and a map that grows by itself would waste half its room.

use std::collections::BTreeSet;

use serde_json::{Map, Value};
use smallvec::SmallVec;

use crate::finding::{Code, Finding};

/// Up to this many entries, a key is found by looking at each.
const FEW: usize = 16;

#[derive(Default)]
pub(super) struct Entries {
    /// All of them, until `many` has.
    few: SmallVec<[(String, Value); 8]>,
    many: Option<Map<String, Value>>,
    /// The keys that came from a `<<`.
    merged: BTreeSet<String>,
}

impl Entries {
    fn has(&self, key: &str) -> bool {
        match &self.many {
            Some(map) => map.contains_key(key),
            None => self.few.iter().any(|(own, _)| own == key),
        }
    }

    pub(super) fn has_written(&self, key: &str) -> bool {
        self.has(key) && !self.merged.contains(key)
    }

    /// A key that is there already keeps its place, and gets the new value.
    pub(super) fn insert(&mut self, key: String, value: Value) {
        if !self.merged.is_empty() {
            self.merged.remove(&key);
        }
        if self.many.is_none() && self.few.len() < FEW && !self.has(&key) {
            self.few.push((key, value));
        } else {
            self.many.get_or_insert_with(|| self.few.drain(..).collect()).insert(key, value);
        }
    }

    /// Applies a `<<` key: its entries fill in what the mapping does not say itself.
    pub(super) fn merge(&mut self, source: Value) -> Result<(), Finding> {
        match source {
            Value::Array(sources) => sources.into_iter().try_for_each(|one| self.merge(one)),
            Value::Object(entries) => {
                for (key, value) in entries {
                    if !self.has(&key) {
                        self.insert(key.clone(), value);
                        self.merged.insert(key);
                    }
                }
                Ok(())
            }
            _ => Err(Finding::new(Code::Syntax, "`<<` can only merge mappings")
                .help("give it the alias of a mapping, as in `<<: *common`")),
        }
    }

    pub(super) fn finish(&mut self) -> Map<String, Value> {
        self.many.take().unwrap_or_else(|| {
            let mut map = Map::with_capacity(self.few.len());
            for (key, value) in self.few.drain(..) {
                map.insert(key, value);
            }
            map
        })
    }
}
