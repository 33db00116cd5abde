//! A schema reduced to what validators heed, in draft 2020-12, for reasoning about its values.

use indexmap::IndexMap;
use serde_json::{Map, Value, json};

use super::inheritance::CHOICES;
use super::keyword::{self, Holds};
use super::translate::{allow_null, push_all_of};
use super::{Draft, Identity, Schema, ScopedSchemaId, Shape, knows_format, lenient};

/// How to reduce a schema.
#[derive(Clone, Copy)]
pub(crate) struct Reducer<'p> {
    /// The draft whose formats are asserted, if any are.
    pub(crate) formats: Option<Draft>,
    /// What the names under `$defs` begin with, so that two results can be used together.
    pub(crate) prefix: &'p str,
    /// With more subschemas than this, there is no result.
    pub(crate) max_subschemas: usize,
}

impl Reducer<'_> {
    pub(crate) fn reduce(self, shape: &Shape) -> Option<Value> {
        self.run(shape, false)
    }

    /// The same, with what the schema suggests of its values: `examples`, into which `example` and
    /// `default` go too, `deprecated`, and under `x-format`, a format whether it is asserted or not.
    pub(crate) fn reduce_with_hints(self, shape: &Shape) -> Option<Value> {
        self.run(shape, true)
    }

    fn run(self, shape: &Shape, has_hints: bool) -> Option<Value> {
        let (kept, parents) = Default::default();
        let mut reducer = Reduction {
            rules: self,
            has_hints,
            room: self.max_subschemas,
            depth: 0,
            kept,
            parents,
        };
        let all = shape.roots().map(|root| reducer.schema(root, false));
        let mut all: Vec<_> = all.collect::<Option<_>>()?;
        let mut definitions = Map::new();
        while let Some((_, next)) = reducer.kept.get_index(definitions.len()) {
            let name = format!("{}{}", self.prefix, definitions.len());
            definitions.insert(name, reducer.schema(*next, false)?);
        }
        Some(match (all.len(), definitions.is_empty()) {
            (0, _) => json!({}),
            (1, true) => all.remove(0),
            (_, true) => json!({"allOf": all}),
            (_, false) => json!({"allOf": all, "$defs": definitions}),
        })
    }

    fn asserts(self, format: &Value) -> bool {
        self.formats.zip(format.as_str()).is_some_and(|(draft, name)| knows_format(draft, name))
    }
}

struct Reduction<'a> {
    rules: Reducer<'a>,
    has_hints: bool,
    room: usize,
    depth: usize,
    kept: IndexMap<ScopedSchemaId, Schema<'a>>,
    /// As in flattening: the parents that are being written into their children.
    parents: Vec<Identity>,
}

impl<'a> Reduction<'a> {
    fn schema(&mut self, schema: Schema<'a>, is_parent: bool) -> Option<Value> {
        const DEEPEST: usize = 200;
        let Value::Object(written) = schema.value else { return Some(schema.value.clone()) };
        if self.depth >= DEEPEST {
            return None;
        }
        self.room = self.room.checked_sub(1)?;
        self.depth += 1;
        let mut own = Map::with_capacity(written.len());
        for (key, value) in
            written.iter().filter(|(key, _)| keyword::is_rule(key) && schema.is_effective(key))
        {
            let is_left_out = key == "format" && !self.rules.asserts(value)
                || keyword::REFERENCES.contains(&key.as_str()) && schema.target_index().is_some()
                || is_parent && CHOICES.contains(&key.as_str());
            if !is_left_out {
                own.insert(key.clone(), self.keyword(key, schema.with(value))?);
            }
        }
        lenient::mend_own(&mut own);
        // What changed in 2020-12 is respelt from any draft, and so for a schema that names none.
        schema.respell(&mut own, Draft::V2019, Draft::V2020);
        if self.has_hints {
            add_hints(schema.value, &mut own);
        }
        let reduced = match schema.target() {
            Some(target) if own.is_empty() => self.follow(schema, target)?,
            Some(target) => {
                push_all_of(&mut own, self.follow(schema, target)?);
                own.into()
            }
            None => own.into(),
        };
        self.depth -= 1;
        Some(if schema.is_nullable() { allow_null(reduced) } else { reduced })
    }

    fn keyword(&mut self, keyword: &str, held: Schema<'a>) -> Option<Value> {
        let mut inner = |value: &'a Value| self.schema(held.with(value), false);
        match (keyword::holds(keyword), held.value) {
            (Holds::Schemas, Value::Array(list)) => list.iter().map(inner).collect(),
            (Holds::Schemas, value) => inner(value),
            (Holds::NamedSchemas, Value::Object(named)) => {
                named.iter().map(|(name, value)| Some((name.clone(), inner(value)?))).collect()
            }
            (_, value) => Some(value.clone()),
        }
    }

    fn follow(&mut self, referrer: Schema<'a>, target: Schema<'a>) -> Option<Value> {
        if referrer.inherits() && !self.parents.contains(&target.identity()) {
            self.parents.push(target.identity());
            let parent = self.schema(target, true);
            self.parents.pop();
            parent
        } else if referrer.may_recur() {
            let (place, _) = self.kept.insert_full(target.scoped_id(), target);
            Some(json!({"$ref": format!("#/$defs/{}{place}", self.rules.prefix)}))
        } else {
            self.schema(target, false)
        }
    }
}

fn add_hints(written: &Value, own: &mut Map<String, Value>) {
    let listed = written["examples"].as_array().into_iter().flatten();
    // An empty default shows nothing of what a value looks like.
    let is_telling = |value: &&Value| {
        !(value.is_null() || *value == "" || **value == json!([]) || **value == json!({}))
    };
    let suggested: Vec<_> = listed
        .chain([&written["example"], &written["default"]])
        .filter(is_telling)
        .cloned()
        .collect();
    if !suggested.is_empty() {
        own.insert("examples".to_owned(), suggested.into());
    }
    if written["deprecated"] == true {
        own.insert("deprecated".to_owned(), true.into());
    }
    if let Some(format) = written[super::TYPE_NAME].as_str().or(written["format"].as_str()) {
        own.insert("x-format".to_owned(), format.into());
    }
}
