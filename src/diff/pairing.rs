//! Pairs the options of two choices by what they are, not by where they stand in the list.

use std::collections::{HashMap, HashSet, VecDeque};

use serde_json::Value;

use super::fields::{names, rule_for};
use super::kinds::Kinds;
use crate::schema::Shape;
use crate::source::number::value_key;

/// Only so many pairs are tried one by one.
const MOST_TRIED: usize = 2500;

pub(super) struct Pairing<'a> {
    /// The place of each old option, and of the new one that it became.
    pub(super) pairs: Vec<[usize; 2]>,
    /// The places of the options that only one side has.
    pub(super) left: [Vec<usize>; 2],
    /// The field whose constants tell the options apart.
    pub(super) tag: Option<&'a str>,
}

/// The one value that `option` allows for `field`.
pub(super) fn constant<'a>(option: &Shape<'a>, field: &str) -> Option<&'a Value> {
    match rule_for(option, field).values()?[..] {
        [only] => Some(only),
        _ => None,
    }
}

pub(super) fn own_name(option: &Shape) -> Option<String> {
    let title = option.get("title").and_then(|title| title.as_str()).map(str::to_owned);
    title.or_else(|| option.referrer()?.target_name())
}

fn tag_field<'a>(options: [&[Shape<'a>]; 2]) -> Option<&'a str> {
    let firsts = options.iter().flat_map(|side| side.iter().take(2));
    let fields: indexmap::IndexSet<_> = firsts
        .flat_map(|option| {
            names(option).into_iter().filter(|name| constant(option, name).is_some())
        })
        .collect();
    let distinct = |side: &[Shape], field| {
        side.iter().filter_map(|option| constant(option, field)).collect::<HashSet<_>>().len()
    };
    let counts = fields
        .into_iter()
        .take(8)
        .map(|field| (distinct(options[0], field).max(distinct(options[1], field)), field));
    counts
        .rev()
        .max_by_key(|(count, _)| *count)
        .filter(|(count, _)| *count > 1)
        .map(|(_, field)| field)
}

impl<'a> Pairing<'a> {
    pub(super) fn of(options: [&[Shape<'a>]; 2]) -> Self {
        let tag = tag_field(options);
        let mut pairing =
            Pairing { pairs: Vec::new(), left: options.map(|side| (0..side.len()).collect()), tag };
        let tag_of = |option: &Shape| Some(value_key(constant(option, tag?)?));
        let sorted_names = |option: &Shape| {
            let mut all: Vec<_> = names(option).into_iter().chain(option.required()).collect();
            all.sort_unstable();
            Some(format!("{:?} {:?} {all:?}", tag_of(option), Kinds::of(option)))
        };
        pairing.by_key(options, &|option| Some(option.members().next()?.value.to_string()));
        pairing
            .by_key(options, &|option| Some(format!("{} {:?}", tag_of(option)?, own_name(option))));
        pairing.by_key(options, &tag_of);
        pairing.by_key(options, &own_name);
        pairing.by_key(options, &sorted_names);
        pairing.by_likeness(options, &|old, new| {
            let have_tags = tag_of(old).is_some() && tag_of(new).is_some();
            let (before, after) = (names(old), names(new));
            let shared = before.intersection(&after).count();
            let could_be_one = Kinds::of(old).has(Kinds::of(new))
                && (shared > 0 || before.is_empty() || after.is_empty());
            (could_be_one && !have_tags)
                .then_some(2 * shared + usize::from(Kinds::of(old) == Kinds::of(new)))
        });
        pairing.pairs.sort_by_key(|[_, new]| *new);
        pairing
    }

    fn by_key(&mut self, options: [&[Shape]; 2], key: &dyn Fn(&Shape) -> Option<String>) {
        let mut waiting = HashMap::<String, VecDeque<usize>>::new();
        for &old in &self.left[0] {
            if let Some(key) = key(&options[0][old]) {
                waiting.entry(key).or_default().push_back(old);
            }
        }
        let twin =
            |&new: &usize| Some([waiting.get_mut(&key(&options[1][new])?)?.pop_front()?, new]);
        let pairs = self.left[1].iter().filter_map(twin).collect();
        self.add(pairs);
    }

    /// `likeness` is None for two options that cannot be one.
    fn by_likeness(
        &mut self,
        options: [&[Shape]; 2],
        likeness: &dyn Fn(&Shape, &Shape) -> Option<usize>,
    ) {
        let all =
            self.left[0].iter().flat_map(|&old| self.left[1].iter().map(move |&new| [old, new]));
        let rated = all.take(MOST_TRIED).filter_map(|[old, new]| {
            Some((likeness(&options[0][old], &options[1][new])?, [old, new]))
        });
        let mut rated: Vec<_> = rated.collect();
        rated.sort_by_key(|(likeness, _)| std::cmp::Reverse(*likeness));
        let mut pairs: Vec<[usize; 2]> = Vec::new();
        for (_, pair) in rated {
            if pairs.iter().all(|known| known[0] != pair[0] && known[1] != pair[1]) {
                pairs.push(pair);
            }
        }
        self.add(pairs);
    }

    fn add(&mut self, pairs: Vec<[usize; 2]>) {
        for (side, left) in self.left.iter_mut().enumerate() {
            let paired: HashSet<_> = pairs.iter().map(|pair| pair[side]).collect();
            left.retain(|place| !paired.contains(place));
        }
        self.pairs.extend(pairs);
    }
}
