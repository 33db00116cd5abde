//! This file sorts the types of one folder into groups, by the parts that their names have in
//! common.
//!
//! `door.open`, `door.shut`, `key.cut` and `key.lost` give the groups `door` and `key`. Names
//! without dots can be grouped by a word: `LoginCall` and `LoginReply` by either their first or
//! their last.

use std::collections::{BTreeMap, BTreeSet};

use crate::naming::words;

/// This has an entry for each name, which is the name's group if it has one.
pub(super) type Grouping = Vec<Option<String>>;

/// This says which parts of the names may become groups.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Parts {
    /// Only the parts between dots or slashes may.
    Dotted,
    /// If those give no good groups, the first or the last words may.
    DottedOrWords,
}

/// Groups `names` by the first dotted part in which they differ, or else by a word if `parts`
/// allows it.
///
/// Returns `None` if neither way gives several groups that hold most of the names.
pub(super) fn split(names: &[&str], parts: Parts) -> Option<Grouping> {
    const MIN_GROUP_SIZE: usize = 2;

    if let Some(grouping) = if_worthwhile(by_dotted_part(names), MIN_GROUP_SIZE) {
        return Some(grouping);
    }
    if parts == Parts::Dotted {
        return None;
    }

    let by_first = by_word(names, |words| words.first().copied());
    let by_last = by_word(names, |words| words.last().copied());
    by_first.into_iter().chain(by_last).min_by_key(group_count)
}

/// Puts each name in the group of its first word. Returns `None` if no two have the same first
/// word.
pub(crate) fn by_first_word(names: &[&str]) -> Option<Grouping> {
    let grouping: Grouping =
        names.iter().map(|name| Some(without_separator(words(name)[0]))).collect();
    if group_count(&grouping) < names.len() { Some(grouping) } else { None }
}

/// Groups `names` by the word that `pick` chooses from each, if that is worthwhile.
fn by_word<'a>(names: &[&'a str], pick: fn(&[&'a str]) -> Option<&'a str>) -> Option<Grouping> {
    const MIN_GROUP_SIZE: usize = 3;

    let mut grouping = Grouping::new();
    for &name in names {
        // A name of only one word is in no group.
        let word = pick(&words(name)).filter(|word| *word != name);
        grouping.push(word.map(without_separator));
    }
    if_worthwhile(grouping, MIN_GROUP_SIZE)
}

/// Groups `names` by the first dotted part after those that nearly all of them begin with.
fn by_dotted_part(names: &[&str]) -> Grouping {
    /// A common prefix with at most this many letters stays in the name of a group, as in `m.room`.
    const MAX_KEPT_PREFIX: usize = 3;

    let names: Vec<Vec<&str>> = names.iter().map(|name| name.split(['.', '/']).collect()).collect();

    let mut prefix = Vec::new();
    while let Some(part) = next_common_part(&names, &prefix) {
        prefix.push(part);
    }

    let kept_prefix = if prefix.concat().len() <= MAX_KEPT_PREFIX { &prefix[..] } else { &[] };
    let mut grouping = Grouping::new();
    for name in &names {
        let part = part_after(name, &prefix);
        grouping.push(part.map(|part| [kept_prefix, &[part]].concat().join(".")));
    }
    grouping
}

/// Returns the part that follows `prefix` in every name that has such a part, or in nine of every
/// ten names.
fn next_common_part<'a>(names: &[Vec<&'a str>], prefix: &[&'a str]) -> Option<&'a str> {
    let mut counts = BTreeMap::<&str, usize>::new();
    for part in names.iter().filter_map(|name| part_after(name, prefix)) {
        *counts.entry(part).or_default() += 1;
    }

    let is_unanimous = counts.len() == 1;
    let (part, _) =
        counts.into_iter().find(|(_, count)| is_unanimous || count * 10 >= names.len() * 9)?;
    Some(part)
}

/// Returns the part of `name` that follows `prefix`. A name's last part never counts, because it
/// names the type itself and not a group.
fn part_after<'a>(name: &[&'a str], prefix: &[&'a str]) -> Option<&'a str> {
    match name.strip_prefix(prefix)? {
        [part, _, ..] => Some(part),
        _ => None,
    }
}

/// Returns `grouping` if at least two of its groups have `min_size` names, and those groups hold at
/// least three fifths of all names. Smaller groups are dissolved if there are many of them.
fn if_worthwhile(mut grouping: Grouping, min_size: usize) -> Option<Grouping> {
    let mut sizes = BTreeMap::<String, usize>::new();
    for group in grouping.iter().flatten() {
        *sizes.entry(group.clone()).or_default() += 1;
    }

    let big_sizes: Vec<usize> = sizes.values().copied().filter(|size| *size >= min_size).collect();
    let names_in_big_groups: usize = big_sizes.iter().sum();
    if big_sizes.len() < 2 || names_in_big_groups * 5 < grouping.len() * 3 {
        return None;
    }

    // One or two small groups are kept, because they say more than a group called "Other".
    let small_group_count = sizes.len() - big_sizes.len();
    if small_group_count > 2 {
        for group in &mut grouping {
            if group.as_ref().is_some_and(|name| sizes[name] < min_size) {
                *group = None;
            }
        }
    }
    Some(grouping)
}

/// Counts the groups. All the names that are in no group count as one more.
fn group_count(grouping: &Grouping) -> usize {
    grouping.iter().collect::<BTreeSet<_>>().len()
}

/// Removes the separator that a word has at its end when it is cut from a name.
fn without_separator(word: &str) -> String {
    word.trim_end_matches(['.', '_', '-', ' ', '/']).to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the group of each of the space-separated `names`, with `-` for one that has none.
    fn groups(names: &str) -> Option<String> {
        let names: Vec<_> = names.split(' ').collect();
        let grouping = split(&names, Parts::DottedOrWords)?;
        let groups: Vec<_> = grouping.iter().map(|group| group.as_deref().unwrap_or("-")).collect();
        Some(groups.join(" "))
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
