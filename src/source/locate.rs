//! Where in the text a value stands.
//!
//! The YAML parser keeps no spans, but its errors have positions. So the text is parsed again, and
//! made to fail at the wanted place. That only happens when there is something to report.

use std::collections::HashMap;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;
use serde_json::{Value, from_str};

use super::Syntax;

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
            search(inner, wanted, steps) || steps.pop().is_none()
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

/// The byte offset and length of the value at `steps`, or of its key if `key`. For a value that
/// came through a merge key, the nearest mapping around it.
pub(super) fn span(content: &str, syntax: Syntax, steps: &[Step], key: bool) -> (usize, usize) {
    let offset = match syntax {
        Syntax::Yaml => serde_yaml::Deserializer::from_str(content)
            .next()
            .and_then(|document| Seek { steps, key }.deserialize(document).err()?.location())
            .map_or(0, |location| location.index()),
        Syntax::Json5 => Seek { steps, key }
            .deserialize(&mut json5::Deserializer::from_str(content))
            .map_or_else(|error| super::parse::json5_offset(content, &error), |()| 0),
        Syntax::Json => json_offset(content, steps, key).unwrap_or(0),
    };
    let offset = content.floor_char_boundary(offset);
    (offset, token_length(&content[offset..]))
}

/// JSON needs no failure: a raw value is a slice of the text, and so knows where it is.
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

fn json_offset(content: &str, steps: &[Step], key: bool) -> Option<usize> {
    let mut raw = content.trim_start();
    let is_found =
        steps.iter().all(|step| json_step(raw, *step).map(|inner| raw = inner).is_some());
    let offset = raw.as_ptr().addr() - content.as_ptr().addr();
    if !(key && is_found && matches!(steps.last(), Some(Step::Key(_)))) {
        return Some(offset);
    }
    let closing_quote = content[..offset].rfind('"')?;
    content[..closing_quote].rfind('"')
}

/// How much of `rest` is one key or scalar, as far as an underline needs to know.
fn token_length(rest: &str) -> usize {
    let line = rest.lines().next().unwrap_or_default();
    if let Some(quote) = line.chars().next().filter(|first| ['"', '\''].contains(first)) {
        return line[1..].find(quote).map_or(line.len(), |at| at + 2);
    }
    let ends = [": ", ", ", " #", "]", "}"].iter().filter_map(|end| line.find(end));
    line[..ends.min().unwrap_or(line.len())].trim_end_matches([':', ',', ' ']).len()
}

#[derive(Clone, Copy)]
struct Seek<'a> {
    steps: &'a [Step<'a>],
    key: bool,
}

impl<'de> DeserializeSeed<'de> for Seek<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Seek<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("nothing")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        if let [Step::Index(index), steps @ ..] = self.steps {
            for _ in 0..*index {
                items.next_element::<IgnoredAny>()?;
            }
            items.next_element_seed(Seek { steps, ..self })?;
        }
        Err(de::Error::custom("here"))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        if let [Step::Key(wanted), steps @ ..] = self.steps {
            let stop = self.key && steps.is_empty();
            while let Some(found) = entries.next_key_seed(SeekKey { wanted, stop })? {
                match found {
                    true => entries.next_value_seed(Seek { steps, ..self })?,
                    false => drop(entries.next_value::<IgnoredAny>()?),
                }
            }
        }
        Err(de::Error::custom("here"))
    }
}

#[derive(Clone, Copy)]
struct SeekKey<'a> {
    wanted: &'a str,
    stop: bool,
}

impl<'de> DeserializeSeed<'de> for SeekKey<'_> {
    type Value = bool;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for SeekKey<'_> {
    type Value = bool;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<bool, E> {
        match key == self.wanted {
            true if self.stop => Err(E::custom("here")),
            found => Ok(found),
        }
    }
}
