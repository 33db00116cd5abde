//! The way to a value of a document, and from there to its line and column.

use std::collections::HashMap;

use rustc_hash::FxHashMap;
use serde_json::value::RawValue;
use serde_json::{Value, from_str};

use crate::finding::Position;

/// One step from a value to a value inside it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step<'a> {
    Key(&'a str),
    Index(usize),
}

/// The steps from `root` to the very value `wanted` (not to an equal one).
pub(super) fn steps_to<'a>(root: &'a Value, wanted: &Value) -> Option<Vec<Step<'a>>> {
    fn search<'a>(value: &'a Value, wanted: &Value, steps: &mut Vec<Step<'a>>) -> bool {
        let mut enter = |step, inner| {
            steps.push(step);
            let is_found = search(inner, wanted, steps);
            if !is_found {
                steps.pop();
            }
            is_found
        };
        std::ptr::eq(value, wanted)
            || match value {
                Value::Object(map) => map.iter().any(|(key, inner)| enter(Step::Key(key), inner)),
                Value::Array(list) => {
                    list.iter().enumerate().any(|(index, inner)| enter(Step::Index(index), inner))
                }
                _ => false,
            }
    }
    let mut steps = Vec::new();
    search(root, wanted, &mut steps).then_some(steps)
}

/// For each value inside a document, by its address: the address of what it is in, unless that is
/// the root, and its place there. It answers as `steps_to` does, without a search.
#[derive(Debug)]
pub(super) struct Parents(FxHashMap<usize, (Option<usize>, usize)>);

fn address(value: &Value) -> usize {
    std::ptr::from_ref(value).addr()
}

impl Parents {
    pub(super) fn of(root: &Value) -> Parents {
        let (mut parents, mut waiting) = (FxHashMap::default(), vec![(root, None)]);
        while let Some((value, own)) = waiting.pop() {
            let fields = value.as_object().into_iter().flat_map(|map| map.values());
            for (index, inner) in fields.chain(value.as_array().into_iter().flatten()).enumerate() {
                parents.insert(address(inner), (own, index));
                waiting.push((inner, Some(address(inner))));
            }
        }
        Parents(parents)
    }

    pub(super) fn steps_to<'a>(&self, root: &'a Value, wanted: &Value) -> Option<Vec<Step<'a>>> {
        let mut indices = Vec::new();
        let mut next = if std::ptr::eq(root, wanted) { None } else { Some(address(wanted)) };
        while let Some(inner) = next {
            let (outer, index) = *self.0.get(&inner)?;
            indices.push(index);
            next = outer;
        }
        let mut value = root;
        let step = |index: usize| {
            let step;
            (step, value) = match value {
                Value::Object(map) => {
                    map.iter().nth(index).map(|(key, inner)| (Step::Key(key), inner))?
                }
                other => (Step::Index(index), other.get(index)?),
            };
            Some(step)
        };
        indices.into_iter().rev().map(step).collect()
    }
}

/// The offset, line and column of places a few thousand bytes apart, so that no position needs
/// counting from the top.
#[derive(Debug)]
pub(super) struct Milestones(Vec<(usize, (usize, usize))>);

impl Milestones {
    /// More than an excerpt shows on either side.
    const APART: usize = 2048;

    pub(super) fn of(text: &str) -> Milestones {
        let (mut stones, mut place) = (vec![(0, (1, 1))], (1, 1));
        for (offset, letter) in text.char_indices() {
            if offset >= stones.len() * Self::APART {
                stones.push((offset, place));
            }
            place = if letter == '\n' { (place.0 + 1, 1) } else { (place.0, place.1 + 1) };
        }
        Milestones(stones)
    }

    pub(super) fn position(&self, text: &str, offset: usize, length: usize) -> Position {
        let (start, place) = self.0[(offset / Self::APART).saturating_sub(1)];
        let end = text.floor_char_boundary(offset + Self::APART);
        Position::new(&text[start..end], offset - start, length).counted_from(place)
    }
}

/// A raw value is a slice of the text, and so knows where it is.
fn json_step<'a>(raw: &'a str, step: Step) -> Option<&'a str> {
    Some(match step {
        Step::Key(key) => from_str::<HashMap<String, &RawValue>>(raw).ok()?.get(key)?.get(),
        Step::Index(index) => from_str::<Vec<&RawValue>>(raw).ok()?.get(index)?.get(),
    })
}

/// The offset of each item of the list that `keys` lead to in `content`.
pub(super) fn json_items(content: &str, keys: &[String]) -> Vec<usize> {
    let list = keys.iter().try_fold(content, |raw, key| json_step(raw, Step::Key(key)));
    let items = list.and_then(|list| from_str::<Vec<&RawValue>>(list).ok());
    items
        .into_iter()
        .flatten()
        .map(|item| item.get().as_ptr().addr() - content.as_ptr().addr())
        .collect()
}

/// The offset of the value at `steps`, for a text that is asked about only a few times.
pub(super) fn json_offset(content: &str, steps: &[Step]) -> usize {
    let mut raw = content.trim_start();
    for step in steps {
        let Some(inner) = json_step(raw, *step) else { break };
        raw = inner;
    }
    raw.as_ptr().addr() - content.as_ptr().addr()
}

/// How much of `rest` is one key or scalar, as far as an underline needs to know.
pub(super) fn token_length(rest: &str) -> usize {
    let line =
        rest[..rest.floor_char_boundary(Milestones::APART)].lines().next().unwrap_or_default();
    if let Some(quote) = line.chars().next().filter(|first| ['"', '\''].contains(first)) {
        return line[1..].find(quote).map_or(line.len(), |at| at + 2);
    }
    let ends = [": ", ", ", " #", "]", "}"].iter().filter_map(|end| line.find(end));
    line[..ends.min().unwrap_or(line.len())].trim_end_matches([':', ',', ' ']).len()
}
