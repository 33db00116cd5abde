//! Pairs the options of an old and a new `oneOf` or `anyOf`, by what they are and not by their
//! order.
//!
//! The options are paired in rounds, from the surest evidence to the weakest. Each round looks only
//! at the options that the earlier rounds left over.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet, VecDeque};
use std::hash::Hash;

use indexmap::IndexSet;

use super::json_types::JsonTypes;
use crate::diff::field_rules::{declared_names, field_constant};
use crate::model::change::{OldNew, Side};
use crate::schema::Shape;
use crate::source::number::value_key;

/// The last round rates at most this many pairs of options.
const MAX_PAIRS_RATED: usize = 2500;

/// At most this many fields are tried as the tag.
const MAX_TAGS_TRIED: usize = 8;

/// The options of the old and of the new choice.
type Options<'o, 'a> = OldNew<&'o [Shape<'a>]>;

/// Says which old option has become which new one. Options are given by their indices.
pub(super) struct Pairing<'a> {
    /// The pairs, in the order of the new options.
    pub(super) pairs: Vec<OldNew<usize>>,
    /// The options that only one side has.
    pub(super) unpaired: OldNew<Vec<usize>>,
    /// The field whose constants tell the options apart, such as `kind`.
    pub(super) tag: Option<&'a str>,
}

/// What an option is like at its top level. This stays the same when only the rules for its fields
/// change.
#[derive(PartialEq, Eq, Hash)]
struct Skeleton<'a> {
    tag_value: Option<String>,
    types: JsonTypes,
    /// The names that are declared and the names that are required, sorted.
    names: Vec<&'a str>,
}

impl<'a> Pairing<'a> {
    pub(super) fn of(options: Options<'_, 'a>) -> Self {
        let tag = find_tag(options);
        let unpaired = options.map(|side| (0..side.len()).collect());
        let mut pairing = Pairing { pairs: Vec::new(), unpaired, tag };

        pairing.pair_by_key(options, json_text);
        pairing.pair_by_key(options, |option| {
            Some((tag_value(option, tag)?, title_or_target_name(option)))
        });
        pairing.pair_by_key(options, |option| tag_value(option, tag));
        pairing.pair_by_key(options, title_or_target_name);
        pairing.pair_by_key(options, |option| Some(skeleton(option, tag)));
        pairing.pair_by_similarity(options);

        pairing.pairs.sort_by_key(|pair| pair.new);
        pairing
    }

    /// Pairs the options that have equal keys. Several with the same key are paired in their order.
    fn pair_by_key<K: Hash + Eq>(
        &mut self,
        options: Options<'_, 'a>,
        key_of: impl Fn(&Shape<'a>) -> Option<K>,
    ) {
        let mut old_by_key = HashMap::<K, VecDeque<usize>>::new();
        for &old in &self.unpaired.old {
            if let Some(key) = key_of(&options.old[old]) {
                old_by_key.entry(key).or_default().push_back(old);
            }
        }

        let mut pairs = Vec::new();
        for &new in &self.unpaired.new {
            if let Some(key) = key_of(&options.new[new])
                && let Some(old) = old_by_key.get_mut(&key).and_then(VecDeque::pop_front)
            {
                pairs.push(OldNew { old, new });
            }
        }
        self.add_pairs(pairs);
    }

    /// Pairs the two most similar options, then the two most similar of the rest, and so on.
    fn pair_by_similarity(&mut self, options: Options) {
        let OldNew { old: old_indices, new: new_indices } = &self.unpaired;
        let candidates = old_indices
            .iter()
            .flat_map(|&old| new_indices.iter().map(move |&new| OldNew { old, new }));

        let mut rated = Vec::new();
        for pair in candidates.take(MAX_PAIRS_RATED) {
            if let Some(score) =
                similarity(&options.old[pair.old], &options.new[pair.new], self.tag)
            {
                rated.push((score, pair));
            }
        }
        rated.sort_by_key(|(score, _)| Reverse(*score));

        let mut pairs: Vec<OldNew<usize>> = Vec::new();
        for (_, pair) in rated {
            if pairs.iter().all(|taken| taken.old != pair.old && taken.new != pair.new) {
                pairs.push(pair);
            }
        }
        self.add_pairs(pairs);
    }

    fn add_pairs(&mut self, pairs: Vec<OldNew<usize>>) {
        for side in Side::BOTH {
            let paired: HashSet<_> = pairs.iter().map(|pair| pair[side]).collect();
            self.unpaired[side].retain(|index| !paired.contains(index));
        }
        self.pairs.extend(pairs);
    }
}

/// Returns the field that has the most different constants among the options of one side, if it has
/// more than one. The first of several such fields wins.
fn find_tag<'a>(options: Options<'_, 'a>) -> Option<&'a str> {
    // Nearly every option has the tag, so the first two options of each side are enough to find it.
    let mut candidates = IndexSet::new();
    for option in options.into_iter().flat_map(|side| side.iter().take(2)) {
        let names = declared_names(option).into_iter();
        candidates.extend(names.filter(|name| field_constant(option, name).is_some()));
    }

    let mut tag = None;
    let mut best_count = 1;
    for field in candidates.into_iter().take(MAX_TAGS_TRIED) {
        let count = count_constants(options.old, field).max(count_constants(options.new, field));
        if count > best_count {
            tag = Some(field);
            best_count = count;
        }
    }
    tag
}

/// Counts the different constants that `options` have for `field`.
fn count_constants(options: &[Shape], field: &str) -> usize {
    let constants = options.iter().filter_map(|option| field_constant(option, field));
    constants.collect::<HashSet<_>>().len()
}

/// Returns the title of an option, or else the name of the schema that it refers to.
pub(super) fn title_or_target_name(option: &Shape) -> Option<String> {
    match option.get("title").and_then(|title| title.as_str()) {
        Some(title) => Some(title.to_owned()),
        None => option.referrer()?.target_name(),
    }
}

/// Returns the option as it is written. The first member of its shape is the option itself, before
/// `$ref` is followed.
fn json_text(option: &Shape) -> Option<String> {
    Some(option.members().next()?.value.to_string())
}

/// Returns the constant that `option` has in the field `tag`, in a form that is the same for equal
/// values.
fn tag_value(option: &Shape, tag: Option<&str>) -> Option<String> {
    Some(value_key(field_constant(option, tag?)?))
}

fn skeleton<'a>(option: &Shape<'a>, tag: Option<&str>) -> Skeleton<'a> {
    let mut names: Vec<_> = declared_names(option).into_iter().chain(option.required()).collect();
    names.sort_unstable();
    Skeleton { tag_value: tag_value(option, tag), types: JsonTypes::of(option), names }
}

/// Rates how similar two options are. This is None if one cannot have become the other.
fn similarity<'a>(old: &Shape<'a>, new: &Shape<'a>, tag: Option<&str>) -> Option<usize> {
    // Options with equal tags are paired by now, so these tags differ.
    if tag_value(old, tag).is_some() && tag_value(new, tag).is_some() {
        return None;
    }

    let types = OldNew { old, new }.map(JsonTypes::of);
    if !types.old.intersects(types.new) {
        return None;
    }

    let names = OldNew { old, new }.map(declared_names);
    let common_count = names.old.intersection(&names.new).count();
    if common_count == 0 && !names.old.is_empty() && !names.new.is_empty() {
        return None;
    }

    // A field in common counts for more than having the same types.
    Some(2 * common_count + usize::from(!types.differs()))
}
