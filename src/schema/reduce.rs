//! Reduces a schema to the rules that validators act on, written in draft 2020-12.
//!
//! The result is for code that reasons about values: it generates examples, or proves that one
//! schema accepts all that another does. That code then needs to know only one draft, and only
//! references of the form `#/$defs/name`. The exception is a reference that was not resolved, such
//! as a URL outside the project, which stays as it is. For a schema that people read, see
//! `flatten/`.

use indexmap::IndexMap;
use serde_json::{Map, Value, json};

use super::edit::{allow_null, push_all_of};
use super::keyword::{self, CHOICES, Holds};
use super::normalize::normalize_keywords;
use super::translate::translate_copy_of;
use super::{Draft, Identity, Schema, ScopedSchemaId, Shape, TYPE_NAME, knows_format};

/// A schema that nests deeper than this is not reduced, so that the stack cannot overflow.
const MAX_DEPTH: usize = 200;

/// The settings for reducing a schema.
#[derive(Clone, Copy)]
pub(crate) struct Reducer<'p> {
    /// A `format` is kept as a rule only if this draft defines it. With `None`, none is kept.
    pub(crate) formats: Option<Draft>,
    /// The names under `$defs` begin with this, so that two results can be used together.
    pub(crate) prefix: &'p str,
    /// A schema with more subschemas than this is not reduced.
    pub(crate) max_subschemas: usize,
}

impl Reducer<'_> {
    /// Returns one schema with the rules of `shape`, which stands for all the schemas that apply to
    /// one value. Returns `None` if that would be too big or too deep.
    pub(crate) fn reduce(self, shape: &Shape) -> Option<Value> {
        Reduction::new(self).run(shape)
    }

    /// This is like [`reduce`](Self::reduce), but keeps `contentEncoding` and `contentMediaType`. A
    /// generated value needs them if it is to pass the validator of the schema as it is written.
    pub(crate) fn reduce_with_content(self, shape: &Shape) -> Option<Value> {
        Reduction { keeps_content: true, ..Reduction::new(self) }.run(shape)
    }

    /// This is like [`reduce_with_content`](Self::reduce_with_content), but also keeps some hints
    /// for making realistic values:
    ///
    /// - `examples`, to which `example` and `default` are added;
    /// - `deprecated`;
    /// - `x-format`, which holds the format whether or not that is kept as a rule.
    pub(crate) fn reduce_with_hints(self, shape: &Shape) -> Option<Value> {
        Reduction { keeps_content: true, keeps_hints: true, ..Reduction::new(self) }.run(shape)
    }

    fn asserts_format(self, format: &Value) -> bool {
        match (self.formats, format.as_str()) {
            (Some(draft), Some(name)) => knows_format(draft, name),
            _ => false,
        }
    }
}

/// The state of reducing one shape.
struct Reduction<'a, 'p> {
    settings: Reducer<'p>,
    keeps_content: bool,
    keeps_hints: bool,
    subschemas_left: usize,
    depth: usize,
    /// These recursive targets go under `$defs`, where each is named after its index.
    definitions: IndexMap<ScopedSchemaId, Schema<'a>>,
    /// These parents are being inlined into their children. A parent lists its children in a
    /// `oneOf` or `anyOf`, and each child has a `$ref` back to it. See `inheritance.rs`.
    open_parents: Vec<Identity>,
}

/// Says whether the `oneOf` and `anyOf` of a schema are kept. A parent that is inlined into one of
/// its children loses them, because they list that child.
#[derive(Clone, Copy, PartialEq)]
enum Choices {
    Kept,
    Dropped,
}

impl<'a, 'p> Reduction<'a, 'p> {
    fn new(settings: Reducer<'p>) -> Self {
        Reduction {
            settings,
            keeps_content: false,
            keeps_hints: false,
            subschemas_left: settings.max_subschemas,
            depth: 0,
            definitions: IndexMap::new(),
            open_parents: Vec::new(),
        }
    }

    fn run(mut self, shape: &Shape<'a>) -> Option<Value> {
        let mut roots = Vec::new();
        for root in shape.roots() {
            roots.push(self.reduce_schema(root, Choices::Kept)?);
        }

        // Reducing one definition may add others to the end of the list.
        let mut definitions = Map::new();
        while let Some((_, &next)) = self.definitions.get_index(definitions.len()) {
            let name = self.definition_name(definitions.len());
            definitions.insert(name, self.reduce_schema(next, Choices::Kept)?);
        }

        if !definitions.is_empty() {
            return Some(json!({"allOf": roots, "$defs": definitions}));
        }
        Some(match roots.len() {
            0 => json!({}),
            1 => roots.remove(0),
            _ => json!({"allOf": roots}),
        })
    }

    fn reduce_schema(&mut self, schema: Schema<'a>, choices: Choices) -> Option<Value> {
        let Value::Object(written) = schema.value else { return Some(schema.value.clone()) };
        if self.depth >= MAX_DEPTH || self.subschemas_left == 0 {
            return None;
        }
        self.subschemas_left -= 1;
        self.depth += 1;

        let mut rules = Map::with_capacity(written.len());
        for (key, value) in written {
            if self.keeps(schema, key, value, choices) {
                rules.insert(key.clone(), self.reduce_keyword(key, schema.with(value))?);
            }
        }

        normalize_keywords(&mut rules);
        // Translating from 2019-09 rewrites the old forms of every draft, so it also suits a schema
        // that names no draft.
        translate_copy_of(schema, &mut rules, Draft::V2019, Draft::V2020);
        if self.keeps_hints {
            add_hints(schema.value, &mut rules);
        }

        let reduced = match schema.target() {
            None => rules.into(),
            Some(target) if rules.is_empty() => self.reduce_reference(schema, target)?,
            Some(target) => {
                push_all_of(&mut rules, self.reduce_reference(schema, target)?);
                rules.into()
            }
        };

        self.depth -= 1;
        Some(if schema.is_nullable() { allow_null(reduced) } else { reduced })
    }

    /// Returns whether a keyword of `schema` is copied into the result.
    fn keeps(&self, schema: Schema, key: &str, value: &Value, choices: Choices) -> bool {
        if key == "contentEncoding" || key == "contentMediaType" {
            self.keeps_content
        } else if !keyword::is_rule(key) || !schema.is_effective(key) {
            false
        } else if key == "format" {
            self.settings.asserts_format(value)
        } else if keyword::REFERENCES.contains(&key) {
            // A reference that was resolved is replaced with its target.
            !schema.has_target()
        } else {
            choices == Choices::Kept || !CHOICES.contains(&key)
        }
    }

    /// Returns the `value` of the keyword `key`, with each schema in it reduced.
    fn reduce_keyword(&mut self, key: &str, value: Schema<'a>) -> Option<Value> {
        match (keyword::holds(key), value.value) {
            (Holds::Schemas, Value::Array(list)) => list
                .iter()
                .map(|inner| self.reduce_schema(value.with(inner), Choices::Kept))
                .collect(),
            (Holds::Schemas, _) => self.reduce_schema(value, Choices::Kept),
            (Holds::NamedSchemas, Value::Object(named)) => {
                let mut reduced = Map::with_capacity(named.len());
                for (name, inner) in named {
                    let inner = self.reduce_schema(value.with(inner), Choices::Kept)?;
                    reduced.insert(name.clone(), inner);
                }
                Some(reduced.into())
            }
            (_, data) => Some(data.clone()),
        }
    }

    /// Returns what takes the place of the reference of `referrer`. That is the reduced `target`,
    /// or a `$ref` into `$defs` if inlining might never end.
    fn reduce_reference(&mut self, referrer: Schema<'a>, target: Schema<'a>) -> Option<Value> {
        if referrer.inherits() && !self.open_parents.contains(&target.identity()) {
            self.open_parents.push(target.identity());
            let parent = self.reduce_schema(target, Choices::Dropped);
            self.open_parents.pop();
            return parent;
        }

        if referrer.may_recurse() {
            let (index, _) = self.definitions.insert_full(target.scoped_id(), target);
            return Some(json!({"$ref": format!("#/$defs/{}", self.definition_name(index))}));
        }

        self.reduce_schema(target, Choices::Kept)
    }

    fn definition_name(&self, index: usize) -> String {
        format!("{}{index}", self.settings.prefix)
    }
}

/// Adds to `rules` what the schema `written` suggests about its values.
fn add_hints(written: &Value, rules: &mut Map<String, Value>) {
    let listed = written["examples"].as_array().into_iter().flatten();
    let suggested = listed.chain([&written["example"], &written["default"]]);
    let examples: Vec<_> = suggested.filter(|value| !is_empty(value)).cloned().collect();
    if !examples.is_empty() {
        rules.insert("examples".to_owned(), examples.into());
    }

    if written["deprecated"] == true {
        rules.insert("deprecated".to_owned(), true.into());
    }

    if let Some(format) = written[TYPE_NAME].as_str().or(written["format"].as_str()) {
        rules.insert("x-format".to_owned(), format.into());
    }
}

/// Returns whether `value` is empty. An empty default shows nothing of what a real value looks
/// like.
fn is_empty(value: &Value) -> bool {
    match value {
        Value::Null => true,
        Value::String(text) => text.is_empty(),
        Value::Array(items) => items.is_empty(),
        Value::Object(entries) => entries.is_empty(),
        Value::Bool(_) | Value::Number(_) => false,
    }
}
