//! Pairs the things of an old version, such as its servers, with those of a new one.

use std::collections::{HashMap, VecDeque};
use std::hash::Hash;
use std::mem;

use crate::model::change::OldNew;

/// The things of two versions. Each call of [`Pairs::by`] pairs some more of them, so the surest
/// way to recognise a thing comes first.
pub(super) struct Pairs<T> {
    pub(super) paired: Vec<OldNew<T>>,
    pub(super) unpaired: OldNew<Vec<T>>,
}

impl<T: Copy> Pairs<T> {
    pub(super) fn new(things: OldNew<Vec<T>>) -> Self {
        Pairs { paired: Vec::new(), unpaired: things }
    }

    /// Pairs the unpaired things that have equal keys. Several with one key are paired in order.
    pub(super) fn by<K: Hash + Eq>(mut self, key_of: impl Fn(T) -> K) -> Self {
        let OldNew { old: old_things, new: new_things } = mem::take(&mut self.unpaired);

        let mut old_indices = HashMap::<K, VecDeque<usize>>::new();
        for (index, &old) in old_things.iter().enumerate() {
            old_indices.entry(key_of(old)).or_default().push_back(index);
        }

        let mut old_things: Vec<_> = old_things.into_iter().map(Some).collect();
        for new in new_things {
            let index = old_indices.get_mut(&key_of(new)).and_then(VecDeque::pop_front);
            match index.and_then(|index| old_things[index].take()) {
                Some(old) => self.paired.push(OldNew { old, new }),
                None => self.unpaired.new.push(new),
            }
        }

        self.unpaired.old = old_things.into_iter().flatten().collect();
        self
    }

    /// Pairs the unpaired things in the order in which they are written.
    pub(super) fn by_order(self) -> Self {
        self.by(|_| ())
    }

    /// Returns the pairs, and then each unpaired thing with nothing on its other side.
    pub(super) fn into_all(self) -> Vec<OldNew<Option<T>>> {
        let mut all: Vec<_> = self.paired.into_iter().map(|pair| pair.map(Some)).collect();
        all.extend(self.unpaired.old.into_iter().map(|old| OldNew { old: Some(old), new: None }));
        all.extend(self.unpaired.new.into_iter().map(|new| OldNew { old: None, new: Some(new) }));
        all
    }
}
