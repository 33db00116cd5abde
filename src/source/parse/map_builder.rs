//! This file collects the entries of an object while it is parsed.
//!
//! Every document of a project stays in memory, and most of its objects are small. A map that grew
//! one entry at a time would waste half its room. So the entries of a small object wait in a list,
//! and its map is made once their number is known.

use std::collections::BTreeSet;

use serde_json::{Map, Value};
use smallvec::SmallVec;

use crate::finding::{Code, Finding};

/// An object with more entries than this is kept in a map, because a list is too slow to search.
const MAX_LIST_ENTRIES: usize = 16;

#[derive(Default)]
pub(super) struct MapBuilder {
    /// The entries are here until `map` takes over.
    list: SmallVec<[(String, Value); 8]>,
    map: Option<Map<String, Value>>,
    /// The keys that came from YAML's merge key `<<`. The object may override them.
    merged_keys: BTreeSet<String>,
}

impl MapBuilder {
    /// Returns whether the object itself has `key`, so that another would be a duplicate.
    pub(super) fn has_written_key(&self, key: &str) -> bool {
        self.contains_key(key) && !self.merged_keys.contains(key)
    }

    fn contains_key(&self, key: &str) -> bool {
        match &self.map {
            Some(map) => map.contains_key(key),
            None => self.list.iter().any(|(listed, _)| listed == key),
        }
    }

    /// Adds an entry. A key that is there already keeps its position, and gets the new value.
    pub(super) fn insert(&mut self, key: String, value: Value) {
        if !self.merged_keys.is_empty() {
            self.merged_keys.remove(&key);
        }

        if self.map.is_none() && self.list.len() < MAX_LIST_ENTRIES && !self.contains_key(&key) {
            self.list.push((key, value));
            return;
        }

        let map = self.map.get_or_insert_with(|| self.list.drain(..).collect());
        map.insert(key, value);
    }

    /// Applies a merge key, `<<: source`. The entries of `source`, which is an object or a list of
    /// objects, fill in the keys that this object lacks.
    pub(super) fn merge(&mut self, source: Value) -> Result<(), Finding> {
        match source {
            Value::Array(sources) => {
                for source in sources {
                    self.merge(source)?;
                }
            }
            Value::Object(entries) => {
                for (key, value) in entries {
                    if !self.contains_key(&key) {
                        self.insert(key.clone(), value);
                        self.merged_keys.insert(key);
                    }
                }
            }
            _ => {
                return Err(Finding::new(Code::Syntax, "`<<` can only merge mappings")
                    .help("give it the alias of a mapping, as in `<<: *common`"));
            }
        }
        Ok(())
    }

    /// Takes the finished map. The builder is borrowed rather than consumed, as it is large to
    /// move.
    pub(super) fn finish(&mut self) -> Map<String, Value> {
        if let Some(map) = self.map.take() {
            return map;
        }

        let mut map = Map::with_capacity(self.list.len());
        for (key, value) in self.list.drain(..) {
            map.insert(key, value);
        }
        map
    }
}
