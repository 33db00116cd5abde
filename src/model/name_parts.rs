//! Sorts the types of one flat folder into groups, by the parts that their names have in common.

use std::collections::{BTreeMap, BTreeSet};

use crate::naming::words;

/// For each name, its group, if it has one.
type Grouping = Vec<Option<String>>;

fn bare(word: &str) -> String {
    word.trim_end_matches(['.', '_', '-', ' ', '/']).to_owned()
}

/// Each name's first word, unless they all differ.
pub(crate) fn by_first_word(names: &[&str]) -> Option<Grouping> {
    let firsts: Grouping = names.iter().map(|name| Some(bare(words(name)[0]))).collect();
    (firsts.iter().collect::<BTreeSet<_>>().len() < names.len()).then_some(firsts)
}

/// By the first dotted part in which the names differ. Failing that, and if `by_words`, by their
/// first or their last word, whichever gives fewer groups. None if neither takes in most names.
pub(super) fn split(names: &[&str], by_words: bool) -> Option<Grouping> {
    let word = |pick: fn(Vec<&str>) -> Option<&str>| {
        let picked =
            names.iter().map(|name| pick(words(name)).filter(|word| word != name).map(bare));
        worthwhile(picked.collect(), 3)
    };
    let by_word = || {
        let both = [word(|all| all.first().copied()), word(|all| all.last().copied())];
        both.into_iter()
            .flatten()
            .min_by_key(|grouping| grouping.iter().collect::<BTreeSet<_>>().len())
    };
    worthwhile(by_dotted_part(names), 2).or_else(|| by_words.then(by_word).flatten())
}

fn by_dotted_part(names: &[&str]) -> Grouping {
    let parts: Vec<Vec<&str>> = names.iter().map(|name| name.split(['.', '/']).collect()).collect();
    // The parts that most names begin with, such as the `m` of `m.room.member`.
    let mut shared: Vec<&str> = Vec::new();
    let next = |own: &Vec<&'_ str>, shared: &[&str]| {
        (own.starts_with(shared) && own.len() > shared.len() + 1).then_some(shared.len())
    };
    loop {
        let mut counts = BTreeMap::<&str, usize>::new();
        for own in &parts {
            if let Some(at) = next(own, &shared) {
                *counts.entry(own[at]).or_default() += 1;
            }
        }
        match counts.into_iter().collect::<Vec<_>>()[..] {
            [(only, _)] => shared.push(only),
            ref all => match all.iter().find(|(_, count)| count * 10 >= names.len() * 9) {
                Some((most, _)) => shared.push(most),
                None => break,
            },
        }
    }
    let prefix = if shared.concat().len() <= 3 { &shared[..] } else { &[] };
    parts
        .iter()
        .map(|own| next(own, &shared).map(|at| [prefix, &[own[at]]].concat().join(".")))
        .collect()
}

/// `grouping` without its groups of fewer than `least`, if several remain and hold most of the names.
fn worthwhile(mut grouping: Grouping, least: usize) -> Option<Grouping> {
    let mut sizes = BTreeMap::<String, usize>::new();
    grouping.iter().flatten().for_each(|group| *sizes.entry(group.clone()).or_default() += 1);
    let big = || sizes.values().filter(|size| **size >= least);
    if big().count() < 2 || big().sum::<usize>() * 5 < grouping.len() * 3 {
        return None;
    }
    // A couple of small groups are better than one called "Other".
    if sizes.len() - big().count() > 2 {
        grouping.iter_mut().for_each(|group| drop(group.take_if(|name| sizes[name] < least)));
    }
    Some(grouping)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn groups(names: &str) -> Option<String> {
        let grouping = split(&names.split(' ').collect::<Vec<_>>(), true)?;
        Some(
            grouping
                .iter()
                .map(|group| group.as_deref().unwrap_or("-"))
                .collect::<Vec<_>>()
                .join(" "),
        )
    }

    #[test]
    fn names_are_grouped_by_the_part_that_says_most() {
        assert_eq!(
            groups("x.door.open x.door.shut x.key.cut x.key.lost x.ping").unwrap(),
            "x.door x.door x.key x.key -"
        );
        assert_eq!(
            groups("ACall BCall CCall AReply BReply CReply Id").unwrap(),
            "Call Call Call Reply Reply Reply -"
        );
        assert_eq!(groups("door.open door.shut door.lock"), None);
    }
}
