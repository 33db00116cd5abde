//! This file resolves collisions between names, so that each item gets a name of its own.

use std::collections::{BTreeMap, HashSet, VecDeque};

/// Returns `preferred` if it is free. Otherwise this appends `separator` and the first number that
/// makes it free, counting from 2.
pub(crate) fn unique(preferred: &str, separator: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = preferred.to_owned();
    let mut number = 2;
    while is_taken(&name) {
        name = format!("{preferred}{separator}{number}");
        number += 1;
    }
    name
}

/// A name that an item falls back on when its current name collides with another item's.
pub(crate) struct Candidate {
    /// Among the items that collide, only those whose next candidate has the lowest rank change
    /// their names. So a higher rank lets an item keep its current name for longer.
    pub(crate) rank: u8,
    pub(crate) name: String,
}

/// Returns a name for each of `count` items, such that no two names have the same `key`.
///
/// The callbacks take the index of an item. Each item starts with its `preferred` name, and moves
/// through its `fallbacks` for as long as it collides with another item. Ranks decide which item
/// gives way, so the names do not depend on the order of the items. Only items that still collide
/// after their last fallback are numbered in order, as in `name` and `name_2`.
pub(crate) fn assign_unique_names(
    count: usize,
    preferred: impl Fn(usize) -> String,
    fallbacks: impl Fn(usize) -> Vec<Candidate>,
    key: impl Fn(&str) -> String,
) -> Vec<String> {
    let mut names: Vec<String> = (0..count).map(preferred).collect();

    // Few items collide, so an item's fallbacks are only made when it first does.
    let mut unused_fallbacks = UnusedFallbacks::new();

    // A fallback may collide in its turn, so this repeats until no name changes.
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for colliding in collisions(&names, &key) {
            for &item in &colliding {
                unused_fallbacks.entry(item).or_insert_with(|| fallbacks(item).into());
            }
            has_changed |= fall_back(&colliding, &mut unused_fallbacks, &mut names);
        }
    }

    // Items that still collide have no fallbacks left. Only a number can tell them apart.
    let mut taken = HashSet::new();
    for name in &mut names {
        *name = unique(name, "_", |name| taken.contains(&key(name)));
        taken.insert(key(name));
    }
    names
}

/// This maps the index of an item to the fallbacks that it has not tried yet.
type UnusedFallbacks = BTreeMap<usize, VecDeque<Candidate>>;

/// Returns each group of two or more items whose names have the same key.
fn collisions(names: &[String], key: impl Fn(&str) -> String) -> Vec<Vec<usize>> {
    let mut items_by_key = BTreeMap::<String, Vec<usize>>::new();
    for (item, name) in names.iter().enumerate() {
        items_by_key.entry(key(name)).or_default().push(item);
    }
    items_by_key.into_values().filter(|items| items.len() > 1).collect()
}

/// Renames those of the `colliding` items whose next fallback has the lowest rank. Returns `false`
/// if none of them has a fallback left.
fn fall_back(colliding: &[usize], unused: &mut UnusedFallbacks, names: &mut [String]) -> bool {
    let next_fallbacks = colliding.iter().filter_map(|item| unused[item].front());
    let Some(lowest_rank) = next_fallbacks.map(|candidate| candidate.rank).min() else {
        return false;
    };

    for &item in colliding {
        let fallbacks = unused.entry(item).or_default();
        if let Some(candidate) = fallbacks.pop_front_if(|next| next.rank == lowest_rank) {
            names[item] = candidate.name;
        }
    }
    true
}
