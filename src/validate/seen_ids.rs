//! Remembers where each event id was seen, to find duplicates and to look up the targets of links.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::id::{EventId, IdKey};

/// The first event with some id, in the latest file that has that id.
///
/// There is one of these for every distinct id of a run, so its numbers have only 32 bits.
#[derive(Clone, Copy)]
pub(super) struct Occurrence {
    /// The index of the file among those of the run.
    pub(super) file: u32,
    pub(super) line: u32,
    /// The number in the event's `TypeId`, if its type is known.
    pub(super) type_index: Option<u32>,
    /// This is true if an earlier file has the id too. A link from a third file is then ambiguous.
    pub(super) is_in_several_files: bool,
}

/// A map from event ids to their occurrences.
///
/// It is split into 256 tables by the last byte of the key. A single table would hold up the whole
/// run whenever it grew, and would need 50% more memory while it did.
pub(super) struct SeenIds {
    tables: Vec<FxHashMap<IdKey, Occurrence>>,
}

impl SeenIds {
    pub(super) fn new() -> Self {
        SeenIds { tables: vec![FxHashMap::default(); 256] }
    }

    pub(super) fn get(&self, id: &EventId) -> Option<&Occurrence> {
        let key = id.key();
        self.tables[table_index(&key)].get(&key)
    }

    /// Records an occurrence of the id that has this `key`, and returns any earlier one.
    pub(super) fn insert(&mut self, key: IdKey, occurrence: Occurrence) -> Option<Occurrence> {
        match self.tables[table_index(&key)].entry(key) {
            Entry::Vacant(entry) => {
                entry.insert(occurrence);
                None
            }
            // Within one file, the first event keeps the id.
            Entry::Occupied(entry) if entry.get().file == occurrence.file => Some(*entry.get()),
            // A later file takes the id over, since its own links mean its own event.
            Entry::Occupied(mut entry) => {
                Some(entry.insert(Occurrence { is_in_several_files: true, ..occurrence }))
            }
        }
    }
}

fn table_index(key: &IdKey) -> usize {
    usize::from(key[15])
}
