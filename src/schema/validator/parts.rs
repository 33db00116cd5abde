//! Cuts a schema into *parts*, at each `$ref` and at each choice (a `oneOf` or an `anyOf`).
//!
//! Asked for a value's errors, the jsonschema crate gathers those of every option of every choice.
//! For a recursive schema, that takes time and memory that are exponential in the depth of the value.
//! So each reference and each choice is put behind a *guard*, which accepts the same values but
//! gives one error and no details. `explain.rs` then decides which parts are worth a closer look.

use indexmap::IndexMap;
use jsonschema::ValidationError;
use jsonschema::error::ValidationErrorKind as Kind;
use percent_encoding::percent_decode_str;
use serde_json::{Map, Value, json};

use crate::schema::Draft;
use crate::schema::edit::push_all_of;
use crate::schema::keyword::{CHOICES, DEFINITIONS, IDENTITY, for_each_subschema};

/// A guard's error quotes a schema that has the guard's index under this key.
const GUARD_KEY: &str = "x-eventbook-guard";

/// The schemas under these keywords are tests: a value that fails one is not searched for a cause.
const TESTS: [&str; 4] = ["not", "if", "contains", "propertyNames"];

/// This is the index of a part. The schema as a whole is the first.
pub(super) type PartId = usize;

/// What stands behind a guard.
#[derive(Debug)]
pub(super) enum Guarded {
    Reference(PartId),
    Choice { keyword: &'static str, options: Vec<PartId> },
}

/// A schema that has been cut into parts.
pub(super) struct Parts {
    /// This schema has each part as a field, whose name is the part's id. So an object with just
    /// that field asks about just that part.
    pub(super) schema: Value,
    pub(super) guarded: Vec<Guarded>,
    /// No part requires more fields of one object than this.
    pub(super) most_required: usize,
}

impl Parts {
    /// Cuts up `root`, in which each reference to a part of itself is a JSON pointer.
    pub(super) fn of(root: &Value, draft: Draft) -> Parts {
        let mut cutter = Cutter {
            root,
            draft,
            parts: Vec::new(),
            targets: IndexMap::new(),
            guarded: Vec::new(),
            most_required: 0,
        };
        cutter.target("#");

        // Cutting one part may add others to the end of the list.
        let mut fields = Map::new();
        while let Some(waiting) = cutter.parts.get_mut(fields.len()) {
            let mut part = waiting.take();
            cutter.cut(&mut part, Place::Rule);
            fields.insert(fields.len().to_string(), part);
        }

        let Cutter { guarded, most_required, .. } = cutter;
        Parts { schema: json!({"properties": fields}), guarded, most_required }
    }
}

/// Returns the index in [`Parts::guarded`] of the guard that gave `error`, if a guard gave it.
pub(super) fn guard_of(error: &ValidationError) -> Option<usize> {
    let Kind::Not { schema } = error.kind() else { return None };
    usize::try_from(schema.get(GUARD_KEY)?.as_u64()?).ok()
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Rule,
    /// The schema is under one of [`TESTS`], where it needs no guards.
    Test,
}

struct Cutter<'s> {
    root: &'s Value,
    draft: Draft,
    parts: Vec<Value>,
    /// This has the part that each reference leads to.
    targets: IndexMap<String, PartId>,
    guarded: Vec<Guarded>,
    most_required: usize,
}

impl Cutter<'_> {
    /// Rewrites `schema` so that it refers to other parts, behind guards.
    fn cut(&mut self, schema: &mut Value, place: Place) {
        let Value::Object(keywords) = schema else { return };
        let required_count = keywords.get("required").and_then(Value::as_array).map_or(0, Vec::len);
        self.most_required = self.most_required.max(required_count);

        let guarded = self.take_guarded(keywords, place);
        for_each_subschema(keywords, &mut |keyword, inner| {
            self.cut(inner, if TESTS.contains(&keyword) { Place::Test } else { place });
        });
        for one in guarded {
            push_all_of(keywords, self.guard(one));
        }
    }

    /// Takes out of `keywords` the reference and the choices that need a guard.
    fn take_guarded(&mut self, keywords: &mut Map<String, Value>, place: Place) -> Vec<Guarded> {
        let mut guarded = Vec::new();

        let target = keywords.get("$ref").and_then(Value::as_str).and_then(|url| self.target(url));
        if let Some(part) = target {
            if place == Place::Test {
                keywords.extend(reference_to(part));
                return guarded;
            }

            // The older drafts ignore all that is beside a reference.
            if self.draft <= Draft::V7 {
                keywords.clear();
            }
            keywords.shift_remove("$ref");
            guarded.push(Guarded::Reference(part));
        }

        for keyword in CHOICES {
            if place == Place::Rule
                && let Some(Value::Array(options)) = keywords.shift_remove(keyword)
            {
                let options = options.into_iter().map(|option| self.add_part(option)).collect();
                guarded.push(Guarded::Choice { keyword, options });
            }
        }
        guarded
    }

    /// Returns the part that `url` leads to, unless it leads elsewhere, as to a meta-schema.
    fn target(&mut self, url: &str) -> Option<PartId> {
        if let Some(&part) = self.targets.get(url) {
            return Some(part);
        }

        let pointer = percent_decode_str(url.strip_prefix('#')?).decode_utf8().ok()?;
        let part = self.add_part(rules_of(self.root.pointer(&pointer)?));
        self.targets.insert(url.to_owned(), part);
        Some(part)
    }

    fn add_part(&mut self, schema: Value) -> PartId {
        self.parts.push(schema);
        self.parts.len() - 1
    }

    /// Returns a schema that accepts what `guarded` does, and that fails with a single error.
    fn guard(&mut self, guarded: Guarded) -> Value {
        let rule = match &guarded {
            Guarded::Reference(part) => json!(reference_to(*part)),
            Guarded::Choice { keyword, options } => {
                json!({*keyword: Vec::from_iter(options.iter().copied().map(reference_to))})
            }
        };
        let index = self.guarded.len();
        self.guarded.push(guarded);

        // The oldest drafts have no `if`. The newer ones need it, because `not` would hide from
        // `unevaluatedProperties` which fields the rule has looked at.
        if self.draft <= Draft::V7 {
            json!({"not": {"not": rule, GUARD_KEY: index}})
        } else {
            json!({"if": rule, "else": {"not": {GUARD_KEY: index}}})
        }
    }
}

fn reference_to(part: PartId) -> Map<String, Value> {
    Map::from_iter([("$ref".to_owned(), format!("#/properties/{part}").into())])
}

/// Copies `schema` without its id, which would change what its references mean, and without its
/// definitions, which become parts when they are referred to.
fn rules_of(schema: &Value) -> Value {
    let Value::Object(keywords) = schema else { return schema.clone() };

    let mut rules = Map::new();
    for (key, value) in keywords {
        if !IDENTITY.contains(&key.as_str()) && !DEFINITIONS.contains(&key.as_str()) {
            rules.insert(key.clone(), value.clone());
        }
    }
    rules.into()
}
