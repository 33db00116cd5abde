//! This file parses JSON into an existing value, and reuses the memory that the value already has.
//! It is not a cache: all of the text is parsed every time.
//!
//! The events of a stream mostly have the same keys in the same order. Allocating and freeing their
//! maps would take about a third of the time that `validate` needs. Instead, each event overwrites
//! the one before it, and only the parts that differ in shape are built anew.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::visitor::{DuplicateKeys, NUMBER_KEY, ParseState, ValueBuilder};
use crate::source::limits::Limits;
use crate::source::syntax::Syntax;

/// Overwrites `target` with the value of the JSON in `text`.
///
/// Returns `false` if the text has an error, or is a case that is not handled here. `target` may
/// then hold anything, and the caller must use [`parse`](super::parse), which reports errors.
pub(crate) fn refill(target: &mut Value, text: &str, limits: &Limits) -> bool {
    let state = ParseState::new(limits, Syntax::Json, DuplicateKeys::Refuse);
    let mut parser = serde_json::Deserializer::from_str(text);
    parser.disable_recursion_limit();

    let refill = Refill { builder: state.root(), target };
    refill.deserialize(&mut parser).is_ok() && parser.end().is_ok()
}

/// This visitor overwrites one value.
struct Refill<'a> {
    /// The builder counts against the limits, and builds whatever cannot be reused.
    builder: ValueBuilder<'a>,
    target: &'a mut Value,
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
        self.builder.expecting(formatter)
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        *self.target = self.builder.visit_unit()?;
        Ok(())
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<(), E> {
        *self.target = self.builder.visit_bool(value)?;
        Ok(())
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<(), E> {
        *self.target = self.builder.visit_i64(value)?;
        Ok(())
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<(), E> {
        *self.target = self.builder.visit_u64(value)?;
        Ok(())
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<(), E> {
        let Value::String(text) = self.target else {
            *self.target = self.builder.visit_str(value)?;
            return Ok(());
        };

        text.clear();
        text.push_str(value);
        self.builder.count_text(value)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        let Value::Array(items) = self.target else {
            *self.target = self.builder.visit_seq(access)?;
            return Ok(());
        };
        let builder = self.builder.enter()?;

        // The old items are overwritten, and dropped if the new array is shorter.
        for index in 0..items.len() {
            let refill = Refill { builder, target: &mut items[index] };
            if access.next_element_seed(refill)?.is_none() {
                items.truncate(index);
                return Ok(());
            }
        }

        while let Some(item) = access.next_element_seed(builder)? {
            items.push(item);
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        let Value::Object(map) = self.target else {
            *self.target = self.builder.visit_map(access)?;
            return Ok(());
        };
        let builder = self.builder.enter()?;

        // The old entries are reused up to the first key that differs, and the rest are dropped.
        let CommonPrefix { length, mut next_key } =
            refill_common_prefix(map, builder, &mut access)?;
        truncate_map(map, length);

        while let Some(key) = next_key {
            builder.count_text(&key)?;
            if key == NUMBER_KEY {
                return Err(give_up("a number in the place of an object"));
            }

            let value = access.next_value_seed(builder)?;
            if map.insert(key, value).is_some() {
                return Err(give_up("a duplicate key"));
            }
            next_key = access.next_key()?;
        }
        Ok(())
    }
}

/// Returns an error that makes [`refill`] return `false`. No user sees `reason`.
fn give_up<E: de::Error>(reason: &str) -> E {
    E::custom(reason)
}

/// The keys with which the old object and the new one both begin.
struct CommonPrefix {
    /// The number of those keys.
    length: usize,
    /// The key that follows them in the new object, which has been read already.
    next_key: Option<String>,
}

/// Overwrites the values of `map`, for as long as the parser gives the same keys in the same order.
fn refill_common_prefix<'de, A: MapAccess<'de>>(
    map: &mut Map<String, Value>,
    builder: ValueBuilder,
    access: &mut A,
) -> Result<CommonPrefix, A::Error> {
    for (index, (key, target)) in map.iter_mut().enumerate() {
        match access.next_key_seed(ExpectedKey(key))? {
            Some(KeyMatch::Same) => {
                builder.count_text(key)?;
                access.next_value_seed(Refill { builder, target })?;
            }
            Some(KeyMatch::Different(key)) => {
                return Ok(CommonPrefix { length: index, next_key: Some(key) });
            }
            None => return Ok(CommonPrefix { length: index, next_key: None }),
        }
    }
    Ok(CommonPrefix { length: map.len(), next_key: access.next_key()? })
}

/// Keeps the first `length` entries of `map`.
fn truncate_map(map: &mut Map<String, Value>, length: usize) {
    if map.len() <= length {
        return;
    }

    let mut seen = 0;
    map.retain(|_, _| {
        seen += 1;
        seen <= length
    });
}

/// This visitor reads a key, and allocates a string only if it is not the expected one.
struct ExpectedKey<'a>(&'a str);

enum KeyMatch {
    Same,
    Different(String),
}

impl<'de> DeserializeSeed<'de> for ExpectedKey<'_> {
    type Value = KeyMatch;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<KeyMatch, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for ExpectedKey<'_> {
    type Value = KeyMatch;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<KeyMatch, E> {
        if key == self.0 { Ok(KeyMatch::Same) } else { Ok(KeyMatch::Different(key.to_owned())) }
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
        let limits =
            Limits { nesting: 4, document_nodes: 20, document_bytes: 30, ..Limits::default() };
        let old_values: Vec<Value> =
            TEXTS.iter().filter_map(|text| serde_json::from_str(text).ok()).collect();
        assert_eq!(old_values.len(), 22);

        for old in old_values {
            for text in TEXTS {
                let expected = parse(text, Syntax::Json, &limits).ok().map(|new| new.to_string());

                let mut value = old.clone();
                if refill(&mut value, text, &limits) {
                    assert_eq!(Some(value.to_string()), expected, "{text} over {old}");
                } else {
                    // The only valid case that is not handled is a number in the place of an
                    // object.
                    let has_long_number = text.contains('.') || text.contains("7890");
                    assert!(expected.is_none() || has_long_number, "{text} over {old}");
                }
            }
        }
    }
}
