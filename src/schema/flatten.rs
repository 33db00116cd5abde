//! One self-contained schema from a schema and everything that it refers to.

use indexmap::IndexMap;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Map, Value, json};

use super::inheritance::CHOICES;
use super::keyword::{self, Holds, constrains};
use super::translate::{push_all_of, translate};
use super::{Draft, Identity, Schema, push_pointer};

/// Keywords that read each other within one schema, so that moving one next to another changes
/// what is valid.
const FAMILIES: [&[&str]; 6] = [
    &["properties", "patternProperties", "additionalProperties"],
    &["items", "prefixItems", "additionalItems"],
    &["contains", "minContains", "maxContains"],
    &["if", "then", "else"],
    &["minimum", "exclusiveMinimum"],
    &["maximum", "exclusiveMaximum"],
];

const FRAGMENT: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'$').remove(b'_').remove(b'-').remove(b'.').remove(b'~');

/// `root` with each `$ref` replaced by its target and the `_` keys gone. It accepts the same
/// instances. A `$ref` remains, pointing into the result, where inlining could not do that.
pub(crate) fn flatten(root: Schema) -> Value {
    let mut flattener =
        Flattener { root, draft: root.draft(), kept: IndexMap::new(), parents: Vec::new() };
    let mut flat = flattener.schema(root, Place::Root);
    // A schema that stands inside a file is written in that file's draft.
    if let (Some(keywords), Some(draft)) =
        (flat.as_object_mut(), root.source().value.get("$schema"))
        && !keywords.contains_key("$schema")
    {
        keywords.shift_insert(0, "$schema".to_owned(), draft.clone());
    }
    let mut done = 0;
    while let Some((_, (name, schema))) = flattener.kept.get_index(done) {
        let (name, schema) = (name.clone(), *schema);
        let definition = flattener.schema(schema, Place::Inner);
        if let Some(keywords) = flat.as_object_mut()
            && let Value::Object(definitions) =
                keywords.entry(flattener.draft.definitions_keyword()).or_insert(json!({}))
        {
            definitions.insert(name, definition);
        }
        done += 1;
    }
    flat
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Root,
    Inner,
    /// Inlined into one of the children that it lists.
    Parent,
}

struct Flattener<'a> {
    root: Schema<'a>,
    draft: Draft,
    /// The targets that are written once under the root's definitions, with their names there.
    kept: IndexMap<Identity, (String, Schema<'a>)>,
    /// The parents that are being inlined. One may have a field that inherits from it again.
    parents: Vec<Identity>,
}

impl<'a> Flattener<'a> {
    fn schema(&mut self, schema: Schema<'a>, place: Place) -> Value {
        let Value::Object(written) = schema.value else { return schema.value.clone() };
        let mut own = Map::with_capacity(written.len());
        let mut reference_at = 0;
        for (key, value) in written {
            let name = key.as_str();
            // Inner identifiers would repeat, and would change what `#` means below them.
            let is_structure =
                keyword::IDENTITY.contains(&name) || keyword::DEFINITIONS.contains(&name);
            if keyword::REFERENCES.contains(&name) && schema.target_index().is_some() {
                reference_at = own.len();
            } else if place == Place::Parent && (CHOICES.contains(&name) || name == "discriminator")
            {
                continue;
            } else if !(keyword::is_private(name) || is_structure && place != Place::Root) {
                own.insert(key.clone(), self.keyword(name, schema.with(value)));
            }
        }
        if schema.document != self.root.document {
            translate(
                &mut own,
                Draft::declared(&schema.source().value).unwrap_or(self.draft),
                self.draft,
            );
        }
        match schema.target() {
            Some(target) => self.follow(schema, target, reference_at.min(own.len()), own),
            None => Value::Object(own),
        }
    }

    fn keyword(&mut self, keyword: &str, held: Schema<'a>) -> Value {
        let takes_boolean = keyword.starts_with("additional") || self.draft > Draft::V4;
        let mut inner = |value: &'a Value| match self.schema(held.with(value), Place::Inner) {
            Value::Bool(true) if !takes_boolean => json!({}),
            Value::Bool(false) if !takes_boolean => json!({"not": {}}),
            flat => flat,
        };
        match (keyword::holds(keyword), held.value) {
            (Holds::Schemas, Value::Array(list)) => list.iter().map(inner).collect(),
            (Holds::Schemas, value) => inner(value),
            (Holds::NamedSchemas, Value::Object(named)) => {
                named.iter().map(|(name, value)| (name.clone(), inner(value))).collect()
            }
            (_, value) => value.clone(),
        }
    }

    /// Joins the keywords beside a reference (`own`) with its target, which stood at index `at`.
    fn follow(
        &mut self,
        referrer: Schema<'a>,
        target: Schema<'a>,
        at: usize,
        mut own: Map<String, Value>,
    ) -> Value {
        let constrains = own.iter().any(|(key, value)| {
            constrains(key)
                && !(key == "type"
                    && target.value.get(key) == Some(value)
                    && target.target().is_none())
        });
        let ignored = constrains && referrer.draft().ignores_ref_siblings();
        if ignored && !self.draft.ignores_ref_siblings() {
            own.retain(|key, _| !keyword::constrains(key));
        }
        // Beside a `$ref` in an old draft, keywords have no effect. Only there do they stay so.
        let must_stay = ignored && self.draft.ignores_ref_siblings();
        let inherits = referrer.inherits() && !self.parents.contains(&target.identity());
        let is_recursive = referrer.target_entry().is_some_and(|target| target.recursive);
        if !inherits && (must_stay || is_recursive) {
            let pointer = Value::from(self.keep(referrer, target));
            if constrains && !ignored && self.draft.ignores_ref_siblings() {
                push_all_of(&mut own, json!({ "$ref": pointer }));
            } else {
                own.shift_insert(at.min(own.len()), "$ref".to_owned(), pointer);
            }
            return Value::Object(own);
        }
        let inlined =
            if inherits { self.parent(target) } else { self.schema(target, Place::Inner) };
        match inlined {
            inlined if own.is_empty() => inlined,
            Value::Bool(true) => Value::Object(own),
            Value::Object(inlined) if can_merge(&own, &inlined) => {
                let mut own = own.into_iter();
                let mut merged: Map<_, _> = own.by_ref().take(at).collect();
                for (key, value) in inlined {
                    merged.entry(key).or_insert(value);
                }
                merged.extend(own);
                Value::Object(merged)
            }
            inlined => {
                let inlined = if inlined == false { json!({"not": {}}) } else { inlined };
                push_all_of(&mut own, inlined);
                Value::Object(own)
            }
        }
    }

    fn parent(&mut self, parent: Schema<'a>) -> Value {
        self.parents.push(parent.identity());
        let inlined = self.schema(parent, Place::Parent);
        self.parents.pop();
        inlined
    }

    /// The `$ref` that leads to `target` within the result.
    fn keep(&mut self, referrer: Schema<'a>, target: Schema<'a>) -> String {
        if target.identity() == self.root.identity() {
            return "#".to_owned();
        }
        let in_root = keyword::DEFINITIONS.into_iter().find_map(|keyword| {
            let mut definitions = self.root.entries(keyword);
            let (name, _) = definitions.find(|(_, known)| known.identity() == target.identity())?;
            Some((keyword, name.to_owned()))
        });
        let (keyword, name) = in_root
            .unwrap_or_else(|| (self.draft.definitions_keyword(), self.name(referrer, target)));
        let mut pointer = format!("/{keyword}");
        push_pointer(&mut pointer, &name);
        format!("#{}", utf8_percent_encode(&pointer, FRAGMENT))
    }

    fn name(&mut self, referrer: Schema<'a>, target: Schema<'a>) -> String {
        if let Some((name, _)) = self.kept.get(&target.identity()) {
            return name.clone();
        }
        let written = &self.root.value[self.draft.definitions_keyword()];
        let taken = |name: &str| {
            written.get(name).is_some() || self.kept.values().any(|(kept, _)| kept == name)
        };
        let name = crate::naming::unique(&referrer.target_name().unwrap_or_default(), "_", taken);
        self.kept.insert(target.identity(), (name.clone(), target));
        name
    }
}

/// Whether one schema with the keywords of both means "both hold".
fn can_merge(own: &Map<String, Value>, target: &Map<String, Value>) -> bool {
    if !own.keys().any(|key| constrains(key)) {
        return true;
    }
    let differs = |key: &str| own.get(key) != target.get(key);
    let uses = |schema: &Map<_, _>, family: &[&str]| family.iter().any(|k| schema.contains_key(*k));
    let clashes = own.keys().any(|key| constrains(key) && target.contains_key(key) && differs(key));
    let entangled = FAMILIES.iter().any(|family| {
        uses(own, family) && uses(target, family) && family.iter().any(|key| differs(key))
    });
    // These look at, or hide, every keyword beside them.
    let jealous = uses(target, &["unevaluatedProperties", "unevaluatedItems", "$ref"]);
    !(clashes || entangled || jealous)
}
