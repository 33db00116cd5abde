//! YAML or JSON text to a value, noticing duplicate keys, applying merge keys and counting
//! against the limits as aliases expand.

use std::cell::{Cell, RefCell};
use std::fmt;

use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};
use serde_json::{Map, Number, Value};
use smallvec::SmallVec;

use super::entries::Entries;
use super::survey::survey;
use super::{Limits, number};
use crate::finding::{Code, Finding};

/// Until it is expanded, `!include path` is a mapping with this key.
pub(super) const INCLUDE: &str = "\0include";

/// The JSON parser gives a number that is not a small integer as a mapping with this key.
const NUMBER: &str = "$serde_json::private::Number";

/// The notation of a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Json,
    /// JSON5, which takes in JSON with comments.
    Json5,
    Yaml,
}

impl Syntax {
    /// The notation that a file's extension promises.
    pub(crate) fn of(extension: &str) -> Option<Syntax> {
        match extension {
            "json" | "avsc" | "avpr" => Some(Syntax::Json),
            "jsonc" | "json5" => Some(Syntax::Json5),
            "yml" | "yaml" => Some(Syntax::Yaml),
            _ => None,
        }
    }
}

/// A finding comes with the byte offset at which it belongs.
pub(super) type Fault = (usize, Finding);

/// Refuses a key that is given twice.
pub(super) fn parse(text: &str, syntax: Syntax, limits: &Limits) -> Result<Value, Fault> {
    parse_passing(text, syntax, limits, false).map(|(value, _)| value)
}

/// Lets the last of two equal keys win, and also tells whether there were any.
pub(super) fn parse_with_repeats(
    text: &str,
    syntax: Syntax,
    limits: &Limits,
) -> Result<(Value, bool), Fault> {
    parse_passing(text, syntax, limits, true)
}

pub(super) fn repeated_key(key: &str) -> Finding {
    Finding::new(Code::DuplicateKey, format!("duplicate key `{key}`"))
        .help("this one hides the earlier one: remove or rename one of them")
}

fn parse_passing(
    text: &str,
    syntax: Syntax,
    limits: &Limits,
    allows_repeats: bool,
) -> Result<(Value, bool), Fault> {
    let state = State {
        allows_repeats,
        has_repeats: Cell::new(false),
        limits,
        syntax,
        nodes: Cell::new(0),
        bytes: Cell::new(0),
        refusal: RefCell::new(None),
    };
    let root = Node { state: &state, depth: 0 };
    let parsed = match syntax {
        Syntax::Json => parse_json(text, root),
        Syntax::Json5 => parse_json5(text, root),
        Syntax::Yaml => survey(text, limits).map(|()| parse_yaml(text, root))?,
    };
    let mut value = parsed.map_err(|(offset, message)| {
        let finding = state.refusal.take();
        let finding = finding.unwrap_or_else(|| explain(text, offset, &message, syntax));
        (offset, finding)
    })?;
    if syntax != Syntax::Json {
        super::digits::restore(&mut value, text, syntax);
    }
    Ok((value, state.has_repeats.get()))
}

/// A byte offset and the parser's own words.
type Failure = (usize, String);

fn parse_json(content: &str, root: Node) -> Result<Value, Failure> {
    let mut parser = serde_json::Deserializer::from_str(content);
    parser.disable_recursion_limit();
    root.deserialize(&mut parser)
        .and_then(|value| parser.end().map(|()| value))
        .map_err(|error| (json_offset(content, &error).saturating_sub(1), error.to_string()))
}

/// How many bytes the JSON parser had read when it failed.
fn json_offset(content: &str, error: &serde_json::Error) -> usize {
    let lines = content.split_inclusive('\n').take(error.line().saturating_sub(1));
    lines.map(str::len).sum::<usize>() + error.column()
}

fn parse_json5(content: &str, root: Node) -> Result<Value, Failure> {
    let failure = |error: json5::Error| (json5_offset(content, &error), error.to_string());
    let value = root.deserialize(&mut json5::Deserializer::from_str(content)).map_err(failure)?;
    // Only this call looks at what follows the value. The depth is known to be safe by now.
    json5::from_str::<de::IgnoredAny>(content).map_err(failure)?;
    Ok(value)
}

/// The parser counts lines and characters from 0.
fn json5_offset(content: &str, error: &json5::Error) -> usize {
    let Some(position) = error.position() else { return content.len() };
    let start: usize = content.split_inclusive('\n').take(position.line).map(str::len).sum();
    start + content[start..].chars().take(position.column).map(char::len_utf8).sum::<usize>()
}

fn parse_yaml(content: &str, root: Node) -> Result<Value, Failure> {
    let mut found = Value::Null;
    for document in serde_yaml::Deserializer::from_str(content) {
        let value = root.deserialize(document).map_err(|error| {
            (error.location().map_or(0, |location| location.index()), error.to_string())
        })?;
        // A `---` at the very end begins an empty document, which is no second definition.
        match (found.is_null(), value.is_null()) {
            (true, _) => found = value,
            (false, true) => {}
            (false, false) => {
                let marker = content.trim_end().trim_end_matches("---").rfind("\n---");
                return Err((marker.map_or(0, |at| at + 1), SECOND_DOCUMENT.to_owned()));
            }
        }
    }
    Ok(found)
}

const SECOND_DOCUMENT: &str = "a second document begins here";

/// Turns a parser's complaint into a cause and a remedy.
fn explain(content: &str, offset: usize, complaint: &str, syntax: Syntax) -> Finding {
    let offset = content.floor_char_boundary(offset);
    let line = content[content[..offset].rfind('\n').map_or(0, |at| at + 1)..].lines().next();
    let line = line.unwrap_or_default();
    let cause = complaint.split(" at line ").next().unwrap_or(complaint);
    let syntax_error = |message: &str, hint: &str| Finding::new(Code::Syntax, message).help(hint);
    if content.lines().any(|line| line.starts_with("<<<<<<< ")) {
        return syntax_error("this file has merge conflict markers", "finish the merge");
    }
    if syntax == Syntax::Json {
        let hint = "JSON needs double quotes, and allows no comments or trailing commas";
        return syntax_error(&format!("malformed JSON: {cause}"), hint);
    }
    if syntax == Syntax::Json5 {
        let hint = "check the quotes, commas and brackets here and on the lines above";
        return syntax_error(&format!("malformed JSON5: {cause}"), hint);
    }
    if cause.contains("recursion limit") {
        return Finding::new(
            Code::Limit,
            "this document is nested past YAML's limit of 128 levels",
        )
        .help("move the inner part to another file, and use `$ref`");
    }
    if cause.contains("repetition limit") {
        return Finding::new(Code::Limit, "the aliases in this document expand past the limit")
            .help("use `$ref` instead of aliases of aliases");
    }
    if line.trim_start_matches(' ').starts_with('\t') {
        return syntax_error("this line is indented with a tab", "YAML is indented with spaces");
    }
    let hint = match cause {
        SECOND_DOCUMENT => "keep one definition in each file",
        _ if cause.contains("mapping values") => {
            "put quotes around text that contains `: `, and check the indentation"
        }
        _ => "check the indentation, quotes and brackets here and on the lines above",
    };
    let context = complaint.split_once(", while").map(|(_, rest)| format!(", while{rest}"));
    syntax_error(&format!("malformed YAML: {cause}{}", context.unwrap_or_default()), hint)
}

struct State<'a> {
    limits: &'a Limits,
    syntax: Syntax,
    allows_repeats: bool,
    has_repeats: Cell<bool>,
    nodes: Cell<usize>,
    bytes: Cell<usize>,
    /// Why we stopped the parser; its error then supplies the position.
    refusal: RefCell<Option<Finding>>,
}

impl State<'_> {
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

#[derive(Clone, Copy)]
struct Node<'a> {
    state: &'a State<'a>,
    depth: usize,
}

impl Node<'_> {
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

    fn inner<E: de::Error>(self) -> Result<Self, E> {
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
        self.state.count(value.len()).map(|()| value.into())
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
