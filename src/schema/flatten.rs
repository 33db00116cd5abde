//! One self-contained schema from a schema and everything that it refers to.

use indexmap::IndexMap;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Map, Value, json};

use super::inheritance::CHOICES;
use super::keyword::{self, Holds, constrains};
use super::translate::{allow_null, push_all_of};
use super::{Draft, Identity, Schema, ScopedSchemaId, push_pointer};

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
/// instances. A `$ref` remains, pointing into the result, where inlining could not do that. It is in
/// the draft of `root`, unless only the newest can say all that it refers to.
pub(crate) fn flatten(root: Schema) -> Value {
    flatten_with(root, FlattenOptions { sibling_url: &|_| None, max_inlined_nodes: usize::MAX })
}

/// What need not be written out wherever it is referred to.
#[derive(Clone, Copy)]
pub(crate) struct FlattenOptions<'s> {
    /// The URL of the file that has a schema, if it has one of its own.
    pub(crate) sibling_url: &'s dyn Fn(Schema) -> Option<String>,
    /// A schema with more nodes than this is written once, under the root's definitions.
    pub(crate) max_inlined_nodes: usize,
}

pub(crate) fn flatten_with(root: Schema, sharing: FlattenOptions) -> Value {
    match flatten_in(root, root.draft(), sharing) {
        (flat, false) => flat,
        (_, true) => flatten_in(root, Draft::V2020, sharing).0,
    }
}

/// Also tells whether a rule was lost, because `draft` has no way to say it.
fn flatten_in(root: Schema, draft: Draft, sharing: FlattenOptions) -> (Value, bool) {
    let (kept, parents) = Default::default();
    let mut flattener = Flattener { root, draft, sharing, kept, parents, has_lost: false };
    let mut flat = flattener.schema(root, Place::Root);
    if let Some(keywords) = flat.as_object_mut() {
        name_the_draft(keywords, root, draft);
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
    (flat, flattener.has_lost)
}

fn name_the_draft(keywords: &mut Map<String, Value>, root: Schema, draft: Draft) {
    let of_file = &root.source().value;
    let is_as_declared = Draft::declared(of_file).unwrap_or(Draft::V2020) == draft;
    if !is_as_declared || root.has_own_meta_schema() {
        keywords.shift_insert(0, "$schema".to_owned(), draft.uri().into());
        if let Some(id) = (draft > Draft::V4).then(|| keywords.shift_remove("id")).flatten() {
            keywords.entry("$id").or_insert(id);
        }
    } else if !keywords.contains_key("$schema")
        && let Some(uri) = of_file.get("$schema")
    {
        // A schema that stands inside a file is written in that file's draft.
        keywords.shift_insert(0, "$schema".to_owned(), uri.clone());
    }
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
    sharing: FlattenOptions<'a>,
    /// The targets that are written once under the root's definitions, with their names there.
    kept: IndexMap<ScopedSchemaId, (String, Schema<'a>)>,
    /// The parents that are being inlined. One may have a field that inherits from it again.
    parents: Vec<Identity>,
    has_lost: bool,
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
        self.respell(schema, &mut own);
        own.retain(|key, _| key != "nullable" || !schema.is_nullable());
        let flat = match schema.target() {
            Some(target) => self.follow(schema, target, reference_at.min(own.len()), own),
            None => Value::Object(own),
        };
        if schema.is_nullable() { allow_null(flat) } else { flat }
    }

    /// Makes the keywords of `schema` mean in the result what they mean where they are written.
    fn respell(&mut self, schema: Schema, own: &mut Map<String, Value>) {
        let language = schema.language();
        let from = language.draft.unwrap_or(self.root.draft());
        if from == self.draft && !language.has_own_meta_schema {
            return;
        }
        let has =
            |draft: Draft, key: &str| keyword::drafts(key).is_none_or(|all| all.contains(&draft));
        own.retain(|key, _| language.has(key) || !has(self.draft, key));
        schema.respell(own, from, self.draft);
        let is_lost =
            |key: &String| has(from, key) && !has(self.draft, key) && keyword::is_rule(key);
        self.has_lost |= self.draft < from && own.keys().any(is_lost);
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
        let sibling = if target.scoped_id() == self.root.scoped_id() {
            None
        } else {
            (self.sharing.sibling_url)(target)
        };
        let is_big = referrer
            .target_entry()
            .is_some_and(|target| target.nodes > self.sharing.max_inlined_nodes);
        if !inherits && (must_stay || referrer.may_recur() || sibling.is_some() || is_big) {
            let pointer = Value::from(sibling.unwrap_or_else(|| self.keep(referrer, target)));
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
        if target.scoped_id() == self.root.scoped_id() {
            return "#".to_owned();
        }
        let in_root = keyword::DEFINITIONS.into_iter().find_map(|keyword| {
            let mut definitions = self.root.entries(keyword);
            let (name, _) =
                definitions.find(|(_, known)| known.scoped_id() == target.scoped_id())?;
            Some((keyword, name.to_owned()))
        });
        let (keyword, name) = in_root
            .unwrap_or_else(|| (self.draft.definitions_keyword(), self.name(referrer, target)));
        let mut pointer = format!("/{keyword}");
        push_pointer(&mut pointer, &name);
        format!("#{}", utf8_percent_encode(&pointer, FRAGMENT))
    }

    fn name(&mut self, referrer: Schema<'a>, target: Schema<'a>) -> String {
        if let Some((name, _)) = self.kept.get(&target.scoped_id()) {
            return name.clone();
        }
        let written = &self.root.value[self.draft.definitions_keyword()];
        let taken = |name: &str| {
            written.get(name).is_some() || self.kept.values().any(|(kept, _)| kept == name)
        };
        let name = crate::naming::unique(&referrer.target_name().unwrap_or_default(), "_", taken);
        self.kept.insert(target.scoped_id(), (name.clone(), target));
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
