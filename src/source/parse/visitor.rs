//! This file builds a JSON value from what a parser reports, through serde's `Visitor` trait.
//!
//! It does more than `Value`'s own `Deserialize`. It notices duplicate keys, applies YAML's merge
//! key `<<`, and counts every node against the limits. A parser replays a YAML anchor for each
//! alias to it, so a small document whose aliases expand enormously is stopped as soon as it passes
//! a limit.

use std::cell::{Cell, RefCell};
use std::fmt;

use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};
use serde_json::{Map, Number, Value};
use smallvec::SmallVec;

use super::error::{Problem, duplicate_key};
use super::map_builder::MapBuilder;
use crate::finding::{Code, Finding};
use crate::source::limits::Limits;
use crate::source::number;
use crate::source::syntax::Syntax;

/// The YAML tag `!include path` is parsed as an object that maps this key to the path.
/// `source/include.rs` later replaces that object with the content of the file.
pub(crate) const INCLUDE_KEY: &str = "\0include";

/// serde_json reports any number but a 64-bit integer as an object that maps this key to its
/// digits.
pub(super) const NUMBER_KEY: &str = "$serde_json::private::Number";

/// This says what happens when a key occurs twice in one object.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DuplicateKeys {
    Refuse,
    KeepLast,
}

/// The settings and the counts for parsing one document.
pub(super) struct ParseState<'a> {
    pub(super) limits: &'a Limits,
    pub(super) syntax: Syntax,
    duplicate_keys: DuplicateKeys,
    has_duplicate_keys: Cell<bool>,
    /// The number of keys and values so far.
    nodes: Cell<usize>,
    /// The total length of the keys and strings so far.
    bytes: Cell<usize>,
    /// The reason why the visitor stopped the parser. It is kept here because a serde error can
    /// carry only a string.
    problem: RefCell<Option<Problem>>,
}

impl<'a> ParseState<'a> {
    pub(super) fn new(limits: &'a Limits, syntax: Syntax, duplicate_keys: DuplicateKeys) -> Self {
        ParseState {
            limits,
            syntax,
            duplicate_keys,
            has_duplicate_keys: Cell::new(false),
            nodes: Cell::new(0),
            bytes: Cell::new(0),
            problem: RefCell::new(None),
        }
    }

    /// Returns the builder for the document's top value.
    pub(super) fn root(&self) -> ValueBuilder<'_> {
        ValueBuilder { state: self, depth: 0 }
    }

    pub(super) fn has_duplicate_keys(&self) -> bool {
        self.has_duplicate_keys.get()
    }

    /// Returns the reason why the visitor stopped the parser, if it did.
    pub(super) fn take_problem(&self) -> Option<Problem> {
        self.problem.take()
    }

    /// Records `problem`, and returns an error that stops the parser. The parser adds the position.
    fn refuse<E: de::Error>(&self, problem: impl Into<Problem>) -> E {
        self.problem.replace(Some(problem.into()));
        E::custom("refused")
    }

    /// Counts one node, which has `text_bytes` of text, against the limits.
    fn count_node<E: de::Error>(&self, text_bytes: usize) -> Result<(), E> {
        self.nodes.set(self.nodes.get() + 1);
        self.bytes.set(self.bytes.get() + text_bytes);

        if self.nodes.get() > self.limits.document_nodes {
            return Err(self.refuse(Problem::too_many_nodes(self.limits)));
        }
        if self.bytes.get() > self.limits.document_bytes {
            return Err(self.refuse(Problem::too_much_text(self.limits)));
        }
        Ok(())
    }
}

/// This visitor builds a value at a certain depth of a document.
#[derive(Clone, Copy)]
pub(super) struct ValueBuilder<'a> {
    state: &'a ParseState<'a>,
    depth: usize,
}

impl ValueBuilder<'_> {
    /// Counts an object or an array against the limits, and returns the builder for its children.
    pub(super) fn enter<E: de::Error>(self) -> Result<Self, E> {
        if self.depth >= self.state.limits.nesting {
            return Err(self.state.refuse(Problem::too_deep(self.state.limits)));
        }
        self.state.count_node(0)?;
        Ok(ValueBuilder { depth: self.depth + 1, ..self })
    }

    /// Counts a key or a string against the limits.
    pub(super) fn count_text<E: de::Error>(self, text: &str) -> Result<(), E> {
        self.state.count_node(text.len())
    }

    /// Returns a copy of `value`, which counts against the limits as if it had been parsed here.
    pub(super) fn copy<E: de::Error>(self, value: &Value) -> Result<Value, E> {
        match value {
            Value::String(text) => self.visit_str(text),
            Value::Array(items) => {
                let child_builder = self.enter()?;
                let mut copy = Vec::with_capacity(items.len());
                for item in items {
                    copy.push(child_builder.copy(item)?);
                }
                Ok(Value::Array(copy))
            }
            Value::Object(map) => {
                let child_builder = self.enter()?;
                let mut copy = Map::with_capacity(map.len());
                for (key, child) in map {
                    child_builder.count_text(key)?;
                    copy.insert(key.clone(), child_builder.copy(child)?);
                }
                Ok(Value::Object(copy))
            }
            other => self.leaf(other.clone()),
        }
    }

    /// Counts `value` as a single node without text, and returns it.
    fn leaf<E: de::Error>(self, value: impl Into<Value>) -> Result<Value, E> {
        self.state.count_node(0)?;
        Ok(value.into())
    }

    fn number_from_digits<E: de::Error>(self, digits: &str) -> Result<Value, E> {
        let Some(number) = number::parse(digits) else {
            let max_digits = number::MAX_DIGITS;
            let message =
                format!("this number is past 1.8e308, or has more than {max_digits} digits");
            let finding = Finding::new(Code::Syntax, message).help("put quotes around it");
            return Err(self.state.refuse(finding));
        };
        self.leaf(number)
    }
}

impl<'de> DeserializeSeed<'de> for ValueBuilder<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for ValueBuilder<'_> {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    fn visit_unit<E: de::Error>(self) -> Result<Value, E> {
        self.leaf(Value::Null)
    }

    fn visit_none<E: de::Error>(self) -> Result<Value, E> {
        self.leaf(Value::Null)
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<Value, E> {
        self.leaf(value)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Value, E> {
        self.leaf(value)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Value, E> {
        self.leaf(value)
    }

    fn visit_i128<E: de::Error>(self, value: i128) -> Result<Value, E> {
        self.number_from_digits(&value.to_string())
    }

    fn visit_u128<E: de::Error>(self, value: u128) -> Result<Value, E> {
        self.number_from_digits(&value.to_string())
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Value, E> {
        // YAML and JSON5 can write infinity and NaN.
        let Some(number) = Number::from_f64(value) else {
            let finding = Finding::new(Code::Syntax, format!("JSON has no number `{value}`"))
                .help("leave the keyword out, or put quotes around the value");
            return Err(self.state.refuse(finding));
        };
        self.leaf(number)
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<Value, E> {
        self.count_text(value)?;
        Ok(value.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let child_builder = self.enter()?;
        let mut items = SmallVec::<[Value; 8]>::new();
        while let Some(item) = access.next_element_seed(child_builder)? {
            items.push(item);
        }

        // Documents stay in memory, so the items move to a vector of exactly their size. With
        // `shrink_to_fit`, the allocator would keep most of the spare room.
        let mut exact = Vec::with_capacity(items.len());
        exact.extend(items);
        Ok(Value::Array(exact))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let state = self.state;
        let mut map = MapBuilder::default();

        // Only the first key tells whether this is really an object, or a number.
        let mut next_key = access.next_key_seed(KeyReader { state, map: &map })?;
        if state.syntax == Syntax::Json && next_key.as_deref() == Some(NUMBER_KEY) {
            return self.number_from_digits(&access.next_value::<String>()?);
        }

        let child_builder = self.enter()?;
        while let Some(key) = next_key {
            let value = access.next_value_seed(child_builder)?;
            if key == "<<" && state.syntax == Syntax::Yaml {
                map.merge(value).map_err(|finding| state.refuse(finding))?;
            } else {
                map.insert(key, value);
            }
            next_key = access.next_key_seed(KeyReader { state, map: &map })?;
        }
        Ok(Value::Object(map.finish()))
    }

    /// serde_yaml reports a value with a tag, such as `!include a.yml`, as a variant of an enum.
    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Value, A::Error> {
        let (tag, content) = access.variant::<String>()?;
        if tag != "include" {
            let message = format!("the YAML tag `!{tag}` has no meaning here");
            let finding = Finding::new(Code::Syntax, message)
                .help("put quotes around text that begins with `!`");
            return Err(self.state.refuse(finding));
        }

        let path = content.newtype_variant::<String>()?;
        self.leaf(Map::from_iter([(INCLUDE_KEY.to_owned(), Value::String(path))]))
    }
}

/// This visitor reads the next key of `map`. It takes the key as it is written, so that in YAML,
/// `200` and `1.10` are names like any other.
struct KeyReader<'a> {
    state: &'a ParseState<'a>,
    map: &'a MapBuilder,
}

impl<'de> DeserializeSeed<'de> for KeyReader<'_> {
    type Value = String;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<String, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for KeyReader<'_> {
    type Value = String;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<String, E> {
        if self.map.has_written_key(key) {
            match self.state.duplicate_keys {
                DuplicateKeys::Refuse => return Err(self.state.refuse(duplicate_key(key))),
                DuplicateKeys::KeepLast => self.state.has_duplicate_keys.set(true),
            }
        }

        self.state.count_node(key.len())?;
        Ok(key.to_owned())
    }
}
