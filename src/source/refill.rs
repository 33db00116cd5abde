//! Parses JSON over an earlier value. The events of a stream mostly begin with the same keys in the same order,
//! and making and freeing their maps would take longer than all the rest of validating them.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::visitor::{NUMBER, Node, State};
use super::{Limits, Syntax};

/// Makes `old` what `parse` would return. After `false`, `old` may hold anything, and `parse` must be asked.
pub(super) fn refill(old: &mut Value, text: &str, limits: &Limits) -> bool {
    let state = State::new(limits, Syntax::Json, false);
    let mut parser = serde_json::Deserializer::from_str(text);
    parser.disable_recursion_limit();
    Refill { node: state.root(), old }.deserialize(&mut parser).and_then(|()| parser.end()).is_ok()
}

struct Refill<'a> {
    node: Node<'a>,
    old: &'a mut Value,
}

impl Refill<'_> {
    fn replace<E>(self, new: impl FnOnce(Node) -> Result<Value, E>) -> Result<(), E> {
        *self.old = new(self.node)?;
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for Refill<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Refill<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.node.expecting(formatter)
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.replace(|node| node.visit_unit())
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<(), E> {
        self.replace(|node| node.visit_bool(value))
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<(), E> {
        self.replace(|node| node.visit_i64(value))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<(), E> {
        self.replace(|node| node.visit_u64(value))
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<(), E> {
        let Value::String(text) = self.old else {
            return self.replace(|node| node.visit_str(value));
        };
        text.clear();
        text.push_str(value);
        self.node.count(value)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let Value::Array(list) = self.old else {
            return self.replace(|node| node.visit_seq(items));
        };
        let node = self.node.inner()?;
        for at in 0..list.len() {
            if items.next_element_seed(Refill { node, old: &mut list[at] })?.is_none() {
                list.truncate(at);
                return Ok(());
            }
        }
        while let Some(item) = items.next_element_seed(node)? {
            list.push(item);
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let Value::Object(map) = self.old else {
            return self.replace(|node| node.visit_map(entries));
        };
        let node = self.node.inner()?;
        let (kept, mut next) = refill_while_alike(map, node, &mut entries)?;
        truncate(map, kept);
        while let Some(key) = next {
            node.count(&key)?;
            if key == NUMBER || map.insert(key, entries.next_value_seed(node)?).is_some() {
                // Nobody sees this error. It hands the text to `parse`.
                return Err(de::Error::custom("a number, or a duplicate key"));
            }
            next = entries.next_key()?;
        }
        Ok(())
    }
}

/// Refills the values of `map` for as long as the keys are its own. Returns how many that was, and the key that came next.
fn refill_while_alike<'de, A: MapAccess<'de>>(
    map: &mut Map<String, Value>,
    node: Node,
    entries: &mut A,
) -> Result<(usize, Option<String>), A::Error> {
    for (at, (key, old)) in map.iter_mut().enumerate() {
        match entries.next_key_seed(Expecting(key))? {
            Some(Key::Same) => {
                node.count(key)?;
                entries.next_value_seed(Refill { node, old })?;
            }
            Some(Key::Other(other)) => return Ok((at, Some(other))),
            None => return Ok((at, None)),
        }
    }
    Ok((map.len(), entries.next_key()?))
}

fn truncate(map: &mut Map<String, Value>, length: usize) {
    if length < map.len() {
        let mut seen = 0;
        map.retain(|_, _| {
            seen += 1;
            seen <= length
        });
    }
}

/// Reads a key, and copies it only if it is not this one.
struct Expecting<'a>(&'a str);

enum Key {
    Same,
    Other(String),
}

impl<'de> DeserializeSeed<'de> for Expecting<'_> {
    type Value = Key;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Key, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for Expecting<'_> {
    type Value = Key;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<Key, E> {
        Ok(if key == self.0 { Key::Same } else { Key::Other(key.to_owned()) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::parse::parse;

    const TEXTS: [&str; 24] = [
        r#"{"a": "x", "b": {"c": [1, "y", {"d": null}]}, "e": true}"#,
        r#"{"a": "\u00e9\n", "b": {"c": [-2]}, "e": 1.50}"#,
        r#"{"a": "x", "e": false, "b": {"c": []}}"#,
        r#"{"a": [], "b": {"c": [1, 2, {"d": 3, "f": 4}, 5], "g": 6}}"#,
        r#"{"a": {}, "b": "text"}"#,
        r#"{"\u0061": 123456789012345678901234567890}"#,
        r#"{"b": 1}"#,
        r#"{"a": 1, "a": 2}"#,
        r#"{"a": 1, "b": 2, "a": 3}"#,
        r#"{"z": 1, "z": 2}"#,
        r#"{"a": 1e999}"#,
        r#"{"a": 1} x"#,
        r#"{"a": "#,
        r#"{"a": [[[[1]]]]}"#,
        r#"{"a": [[[1]]]}"#,
        r#"{"a": [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18]}"#,
        r#"{"a": "a text that is too long for the limit"}"#,
        r#"{"a key that is too long for the limit": 1}"#,
        r#"[{"a": 1}, {"a": 2}]"#,
        "{}",
        "[]",
        "0.1",
        "\"text\"",
        "null",
    ];

    #[test]
    fn gives_what_a_plain_parse_gives_whatever_came_before() {
        let strict =
            Limits { nesting: 4, document_nodes: 20, document_bytes: 30, ..Limits::default() };
        let earlier = TEXTS.iter().filter_map(|text| serde_json::from_str::<Value>(text).ok());
        for before in earlier {
            for text in TEXTS {
                let mut value = before.clone();
                let expected = parse(text, Syntax::Json, &strict).ok().map(|one| one.to_string());
                if refill(&mut value, text, &strict) {
                    assert_eq!(Some(value.to_string()), expected, "{text} over {before}");
                } else {
                    // Only a number in the place of an object is left to the plain parse.
                    let has_long_number = text.contains('.') || text.contains("7890");
                    assert!(expected.is_none() || has_long_number, "{text} over {before}");
                }
            }
        }
    }
}
