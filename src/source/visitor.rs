//! Makes a value from what a parser reports. It notices duplicate keys, applies merge keys, and counts
//! against the limits as aliases expand.

use std::cell::{Cell, RefCell};
use std::fmt;

use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};
use serde_json::{Map, Number, Value};
use smallvec::SmallVec;

use super::entries::Entries;
use super::{Limits, Syntax, number};
use crate::finding::{Code, Finding};

/// Until it is expanded, `!include path` is a mapping with this key.
pub(super) const INCLUDE: &str = "\0include";

/// The JSON parser gives a number that is not a small integer as a mapping with this key.
pub(super) const NUMBER: &str = "$serde_json::private::Number";

pub(super) fn repeated_key(key: &str) -> Finding {
    Finding::new(Code::DuplicateKey, format!("duplicate key `{key}`"))
        .help("this one hides the earlier one: remove or rename one of them")
}

/// What has been seen of one document.
pub(super) struct State<'a> {
    limits: &'a Limits,
    syntax: Syntax,
    allows_repeats: bool,
    pub(super) has_repeats: Cell<bool>,
    nodes: Cell<usize>,
    bytes: Cell<usize>,
    /// Why we stopped the parser; its error then supplies the position.
    pub(super) refusal: RefCell<Option<Finding>>,
}

impl<'a> State<'a> {
    pub(super) fn new(limits: &'a Limits, syntax: Syntax, allows_repeats: bool) -> Self {
        let (has_repeats, nodes, bytes, refusal) = Default::default();
        State { limits, syntax, allows_repeats, has_repeats, nodes, bytes, refusal }
    }

    pub(super) fn root(&self) -> Node<'_> {
        Node { state: self, depth: 0 }
    }

    fn refuse<E: de::Error>(&self, finding: Finding) -> E {
        self.refusal.replace(Some(finding));
        E::custom("refused")
    }

    fn count<E: de::Error>(&self, bytes: usize) -> Result<(), E> {
        self.nodes.set(self.nodes.get() + 1);
        self.bytes.set(self.bytes.get() + bytes);
        let Limits { document_nodes, document_bytes, .. } = *self.limits;
        if self.nodes.get() > document_nodes {
            return Err(self.refuse(self.limits.too_many_nodes()));
        }
        if self.bytes.get() > document_bytes {
            let what = "this document has too much text, counting each use of an alias";
            return Err(self.refuse(Limits::exceeded(what, "document_bytes", document_bytes)));
        }
        Ok(())
    }
}

/// Reads one value of a document.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    state: &'a State<'a>,
    depth: usize,
}

impl Node<'_> {
    /// Counts a key or a text against the limits.
    pub(super) fn count<E: de::Error>(self, text: &str) -> Result<(), E> {
        self.state.count(text.len())
    }

    /// A copy of `value`, counted as if it were parsed here.
    pub(super) fn copy<E: de::Error>(self, value: &Value) -> Result<Value, E> {
        match value {
            Value::String(text) => self.visit_str(text),
            Value::Array(list) => {
                let (inner, mut copy) = (self.inner()?, Vec::with_capacity(list.len()));
                for item in list {
                    copy.push(inner.copy(item)?);
                }
                Ok(Value::Array(copy))
            }
            Value::Object(map) => {
                let (inner, mut copy) = (self.inner()?, Map::with_capacity(map.len()));
                for (key, held) in map {
                    inner.count(key)?;
                    copy.insert(key.clone(), inner.copy(held)?);
                }
                Ok(Value::Object(copy))
            }
            scalar => self.scalar(scalar.clone()),
        }
    }

    fn scalar<E: de::Error>(self, value: impl Into<Value>) -> Result<Value, E> {
        self.state.count(0).map(|()| value.into())
    }

    fn number<E: de::Error>(self, text: &str) -> Result<Value, E> {
        let too_long = || {
            let message = format!(
                "this number is past 1.8e308, or has more than {} digits",
                number::MOST_DIGITS
            );
            self.state.refuse(Finding::new(Code::Syntax, message).help("put quotes around it"))
        };
        self.scalar(number::parse(text).ok_or_else(too_long)?)
    }

    /// What reads the values inside this one.
    pub(super) fn inner<E: de::Error>(self) -> Result<Self, E> {
        if self.depth >= self.state.limits.nesting {
            return Err(self.state.refuse(self.state.limits.too_deep()));
        }
        self.state.count(0).map(|()| Node { depth: self.depth + 1, ..self })
    }
}

impl<'de> DeserializeSeed<'de> for Node<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Node<'_> {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    fn visit_unit<E: de::Error>(self) -> Result<Value, E> {
        self.scalar(())
    }

    fn visit_none<E: de::Error>(self) -> Result<Value, E> {
        self.scalar(())
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<Value, E> {
        self.scalar(value)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Value, E> {
        self.scalar(value)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Value, E> {
        self.scalar(value)
    }

    fn visit_i128<E: de::Error>(self, value: i128) -> Result<Value, E> {
        self.number(&value.to_string())
    }

    fn visit_u128<E: de::Error>(self, value: u128) -> Result<Value, E> {
        self.number(&value.to_string())
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Value, E> {
        match Number::from_f64(value) {
            Some(number) => self.scalar(number),
            None => Err(self.state.refuse(
                Finding::new(Code::Syntax, format!("JSON has no number `{value}`"))
                    .help("leave the keyword out, or put quotes around the value"),
            )),
        }
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<Value, E> {
        self.count(value).map(|()| value.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        let inner = self.inner()?;
        let mut list = SmallVec::<[Value; 8]>::new();
        while let Some(item) = items.next_element_seed(inner)? {
            list.push(item);
        }
        // A copy, since shrinking would keep most of the room.
        let mut exact = Vec::with_capacity(list.len());
        exact.extend(list);
        Ok(Value::Array(exact))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        let (state, mut map) = (self.state, Entries::default());
        let mut next = entries.next_key_seed(Key { state, map: &map })?;
        if state.syntax == Syntax::Json && next.as_deref() == Some(NUMBER) {
            return self.number(&entries.next_value::<String>()?);
        }
        let inner = self.inner()?;
        while let Some(key) = next {
            let value = entries.next_value_seed(inner)?;
            if key == "<<" && state.syntax == Syntax::Yaml {
                map.merge(value).map_err(|finding| state.refuse(finding))?;
            } else {
                map.insert(key, value);
            }
            next = entries.next_key_seed(Key { state, map: &map })?;
        }
        Ok(Value::Object(map.finish()))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<Value, A::Error> {
        let (tag, content) = tagged.variant::<String>()?;
        if tag == "include" {
            return self.scalar(Map::from_iter([(
                INCLUDE.to_owned(),
                content.newtype_variant::<String>()?.into(),
            )]));
        }
        Err(self.state.refuse(
            Finding::new(Code::Syntax, format!("the YAML tag `!{tag}` has no meaning here"))
                .help("put quotes around text that begins with `!`"),
        ))
    }
}

/// Reads a key as it is written, so that `200` and `1.10` are names like any other.
struct Key<'a> {
    state: &'a State<'a>,
    map: &'a Entries,
}

impl<'de> DeserializeSeed<'de> for Key<'_> {
    type Value = String;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<String, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for Key<'_> {
    type Value = String;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<String, E> {
        if self.map.has_written(key) {
            if !self.state.allows_repeats {
                return Err(self.state.refuse(repeated_key(key)));
            }
            self.state.has_repeats.set(true);
        }
        self.state.count(key.len()).map(|()| key.to_owned())
    }
}
