//! Names that differ from each other.

use std::collections::{BTreeMap, HashSet};

/// `wanted`, or if that is taken, `wanted` with the first free number after `separator`.
pub(crate) fn unique(wanted: &str, separator: &str, taken: impl Fn(&str) -> bool) -> String {
    let mut name = wanted.to_owned();
    for number in 2.. {
        if !taken(&name) {
            break;
        }
        name = format!("{wanted}{separator}{number}");
    }
    name
}

/// A name to fall back on. Of several things that want one name, those whose next candidate has the
/// lowest rank give way.
pub(crate) struct Candidate {
    pub(crate) rank: u8,
    pub(crate) name: String,
}

/// A name for each of `count` things, no two of which have the same `key`. Each has the one that it
/// `wants` unless another wants that too; then it moves on through its `fallbacks`. So no name
/// depends on the order of the things.
pub(crate) fn assign_unique_names(
    count: usize,
    wants: impl Fn(usize) -> String,
    fallbacks: impl Fn(usize) -> Vec<Candidate>,
    key: impl Fn(&str) -> String,
) -> Vec<String> {
    let mut names: Vec<_> = (0..count).map(wants).collect();
    let mut left: Vec<Option<Vec<Candidate>>> = (0..count).map(|_| None).collect();
    loop {
        let mut claims = BTreeMap::<String, Vec<usize>>::new();
        names
            .iter()
            .enumerate()
            .for_each(|(at, name)| claims.entry(key(name)).or_default().push(at));
        let mut has_moved = false;
        for rivals in claims.into_values().filter(|rivals| rivals.len() > 1) {
            let mut next_rank = |at: usize| {
                left[at].get_or_insert_with(|| fallbacks(at)).first().map(|next| next.rank)
            };
            let ranks: Vec<_> = rivals.iter().map(|at| next_rank(*at)).collect();
            let lowest = ranks.iter().flatten().min();
            for (at, _) in rivals
                .iter()
                .zip(&ranks)
                .filter(|(_, rank)| rank.is_some() && rank.as_ref() == lowest)
            {
                names[*at] = left[*at].get_or_insert_default().remove(0).name;
                has_moved = true;
            }
        }
        if !has_moved {
            break;
        }
    }
    // Only things that are alike in every way can still have one name.
    let mut taken = HashSet::new();
    for name in &mut names {
        *name = unique(name, "_", |name| taken.contains(&key(name)));
        taken.insert(key(name));
    }
    names
}
