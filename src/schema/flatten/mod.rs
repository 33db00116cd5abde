//! Flattens a schema: it writes one document in which each `$ref` is replaced by its *target*, the
//! schema that it leads to. A `$ref` that was not resolved, such as a URL outside the project,
//! stays as it is.
//!
//! The result is published, and validators are compiled from it. So it must accept exactly the
//! values that the original does, and keeps its descriptions and the order of its keywords.
//!
//! Start reading at [`flatten`]. `merge.rs` joins an inlined target with the keywords that stood
//! beside its `$ref`.

mod merge;

use indexmap::IndexMap;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Map, Value, json};

use super::edit::{allow_null, push_all_of};
use super::keyword::{self, CHOICES, Holds};
use super::translate::translate_copy_of;
use super::{Draft, Identity, Schema, ScopedSchemaId};
use crate::naming::unique;
use crate::source::push_pointer;

/// These characters are percent-encoded in the `$ref`s that we write.
const ESCAPED_IN_FRAGMENT: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'$').remove(b'_').remove(b'-').remove(b'.').remove(b'~');

/// Says which targets are referred to rather than inlined, to keep the result small.
#[derive(Clone, Copy)]
pub(crate) struct FlattenOptions<'s> {
    /// This returns the URL of a schema that is published in a file of its own, and `None` for any
    /// other. A `$ref` to such a schema is rewritten to that URL.
    pub(crate) sibling_url: &'s dyn Fn(Schema) -> Option<String>,
    /// A target with more nodes than this is written once, under the root's definitions. A node is
    /// roughly one JSON value.
    pub(crate) max_inlined_nodes: usize,
}

/// Returns `root` with each `$ref` replaced by its target, and without its private `_` keys.
///
/// A target that cannot be inlined, such as a recursive one, is written under the root's
/// definitions and referred to there. The result is in the draft of `root`, unless that draft
/// cannot express something that `root` refers to. It is then in the newest draft.
pub(crate) fn flatten(root: Schema) -> Value {
    flatten_with(root, FlattenOptions { sibling_url: &|_| None, max_inlined_nodes: usize::MAX })
}

/// This is like [`flatten`], but inlines fewer targets.
pub(crate) fn flatten_with(root: Schema, options: FlattenOptions) -> Value {
    let mut flattener = Flattener::new(root, root.draft(), options);
    let flat = flattener.flatten_root();
    if !flattener.has_lost_a_rule {
        return flat;
    }
    Flattener::new(root, Draft::V2020, options).flatten_root()
}

struct Flattener<'a> {
    root: Schema<'a>,
    /// The result is written in this draft.
    draft: Draft,
    options: FlattenOptions<'a>,
    /// These targets are to be added to the root's definitions.
    definitions: IndexMap<ScopedSchemaId, Definition<'a>>,
    /// These parents are being inlined into their children. A parent lists its children in a
    /// `oneOf` or `anyOf`, and each child has a `$ref` back to it; see `inheritance.rs`. If a field
    /// of the parent is such a child too, inlining the parent there again would never end.
    open_parents: Vec<Identity>,
    /// This is set when a rule is met that `draft` has no way to express.
    has_lost_a_rule: bool,
}

#[derive(Clone)]
struct Definition<'a> {
    name: String,
    schema: Schema<'a>,
}

/// Says where a schema goes in the result, which decides which of its keywords are copied.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    Root,
    Inner,
    /// The schema is a parent, and is inlined into one of the children that it lists.
    InChild,
}

/// Says what the keywords beside a `$ref` do in the draft that they were written in.
#[derive(Clone, Copy, PartialEq)]
enum Siblings {
    /// They add no rule to those of the target.
    Harmless,
    /// They have rules, which that draft ignores.
    Ignored,
    /// They have rules, which apply together with those of the target.
    Effective,
}

impl<'a> Flattener<'a> {
    fn new(root: Schema<'a>, draft: Draft, options: FlattenOptions<'a>) -> Self {
        Flattener {
            root,
            draft,
            options,
            definitions: IndexMap::new(),
            open_parents: Vec::new(),
            has_lost_a_rule: false,
        }
    }

    fn flatten_root(&mut self) -> Value {
        let mut flat = self.flatten_schema(self.root, Position::Root);
        if let Some(keywords) = flat.as_object_mut() {
            self.declare_draft(keywords);
        }

        // Flattening one definition may add others to the end of the list.
        let definitions_keyword = self.draft.definitions_keyword();
        let mut index = 0;
        while let Some((_, definition)) = self.definitions.get_index(index) {
            let Definition { name, schema } = definition.clone();
            let flat_definition = self.flatten_schema(schema, Position::Inner);
            if let Some(keywords) = flat.as_object_mut()
                && let Value::Object(all) = keywords.entry(definitions_keyword).or_insert(json!({}))
            {
                all.insert(name, flat_definition);
            }
            index += 1;
        }
        flat
    }

    /// Makes the `$schema` of the result name the draft that it is written in.
    fn declare_draft(&self, keywords: &mut Map<String, Value>) {
        let document = &self.root.source().value;
        let document_draft = Draft::declared(document).unwrap_or(Draft::V2020);

        if document_draft != self.draft || self.root.has_own_meta_schema() {
            keywords.shift_insert(0, "$schema".to_owned(), self.draft.uri().into());
            if self.draft > Draft::V4
                && let Some(id) = keywords.shift_remove("id")
            {
                keywords.entry("$id").or_insert(id);
            }
        } else if !keywords.contains_key("$schema")
            && let Some(uri) = document.get("$schema")
        {
            // A schema that stands inside a file is written in that file's draft.
            keywords.shift_insert(0, "$schema".to_owned(), uri.clone());
        }
    }

    fn flatten_schema(&mut self, schema: Schema<'a>, position: Position) -> Value {
        let Value::Object(written) = schema.value else { return schema.value.clone() };

        // The target's keywords will go where the reference stands, so its index is remembered.
        let mut keywords = Map::with_capacity(written.len());
        let mut reference_index = 0;
        for (key, value) in written {
            if keyword::REFERENCES.contains(&key.as_str()) && schema.has_target() {
                reference_index = keywords.len();
            } else if is_copied(key, position) {
                keywords.insert(key.clone(), self.flatten_keyword(key, schema.with(value)));
            }
        }

        self.translate(schema, &mut keywords);
        let is_nullable = schema.is_nullable();
        if is_nullable {
            keywords.shift_remove("nullable");
        }

        let flat = match schema.target() {
            Some(target) => self.flatten_reference(schema, target, keywords, reference_index),
            None => Value::Object(keywords),
        };
        if is_nullable { allow_null(flat) } else { flat }
    }

    /// Returns the `value` of the keyword `key`, with each schema in it flattened.
    fn flatten_keyword(&mut self, key: &str, value: Schema<'a>) -> Value {
        match (keyword::holds(key), value.value) {
            (Holds::Schemas, Value::Array(list)) => {
                list.iter().map(|inner| self.flatten_subschema(key, value.with(inner))).collect()
            }
            (Holds::Schemas, _) => self.flatten_subschema(key, value),
            (Holds::NamedSchemas, Value::Object(named)) => {
                let mut flat = Map::with_capacity(named.len());
                for (name, inner) in named {
                    flat.insert(name.clone(), self.flatten_subschema(key, value.with(inner)));
                }
                Value::Object(flat)
            }
            (_, data) => data.clone(),
        }
    }

    /// Flattens a schema that stands under the keyword `key`.
    fn flatten_subschema(&mut self, key: &str, schema: Schema<'a>) -> Value {
        // Draft 4 allows a boolean schema only in `additionalProperties` and `additionalItems`.
        let allows_boolean = self.draft > Draft::V4 || key.starts_with("additional");
        match self.flatten_schema(schema, Position::Inner) {
            Value::Bool(true) if !allows_boolean => json!({}),
            Value::Bool(false) if !allows_boolean => json!({"not": {}}),
            flat => flat,
        }
    }

    /// Makes `keywords`, which were copied from `schema`, mean the same in the draft of the result.
    fn translate(&mut self, schema: Schema, keywords: &mut Map<String, Value>) {
        let language = schema.language();
        let from = language.draft.unwrap_or(self.root.draft());
        let to = self.draft;
        if from == to && !language.has_own_meta_schema {
            return;
        }

        // A keyword that has no effect where it is written must not gain one in the result.
        keywords.retain(|key, _| !(language.lacks(key) && is_in_draft(key, to)));
        translate_copy_of(schema, keywords, from, to);

        if to < from {
            let mut rules = keywords.keys().filter(|key| keyword::is_rule(key));
            self.has_lost_a_rule |=
                rules.any(|key| is_in_draft(key, from) && !is_in_draft(key, to));
        }
    }

    /// Returns the flat form of a schema that has a reference. `keywords` are its other keywords,
    /// already flattened, and the reference stood at `index` among them.
    fn flatten_reference(
        &mut self,
        referrer: Schema<'a>,
        target: Schema<'a>,
        mut keywords: Map<String, Value>,
        index: usize,
    ) -> Value {
        // Rules that are ignored beside the `$ref` must not take effect in the result. If the
        // result is in draft-07 or older, keeping the `$ref` keeps them ignored. In a newer draft,
        // they have to be removed.
        let siblings = classify_siblings(referrer, target, &keywords);
        let result_ignores_siblings = self.draft.ignores_ref_siblings();
        if siblings == Siblings::Ignored && !result_ignores_siblings {
            keywords.retain(|key, _| !keyword::constrains(key));
        }
        let must_keep_ref = siblings == Siblings::Ignored && result_ignores_siblings;

        let published_url = self.published_url(target);
        if referrer.inherits() && !self.open_parents.contains(&target.identity()) {
            self.open_parents.push(target.identity());
            let parent = self.flatten_schema(target, Position::InChild);
            self.open_parents.pop();
            return merge::merge(keywords, parent, index);
        }

        if !must_keep_ref && published_url.is_none() && self.may_inline_target_of(referrer) {
            let inlined = self.flatten_schema(target, Position::Inner);
            return merge::merge(keywords, inlined, index);
        }

        let url = published_url.unwrap_or_else(|| self.local_url(referrer, target));
        if siblings == Siblings::Effective && result_ignores_siblings {
            // A `$ref` beside these rules would switch them off.
            push_all_of(&mut keywords, json!({"$ref": url}));
        } else {
            keywords.shift_insert(index.min(keywords.len()), "$ref".to_owned(), url.into());
        }
        Value::Object(keywords)
    }

    fn may_inline_target_of(&self, referrer: Schema) -> bool {
        let nodes = referrer.target_entry().map_or(0, |target| target.flat_nodes);
        nodes <= self.options.max_inlined_nodes && !referrer.may_recurse()
    }

    /// Returns the URL of the other file in which `target` is published, if there is one.
    fn published_url(&self, target: Schema) -> Option<String> {
        if target.scoped_id() == self.root.scoped_id() {
            return None;
        }
        (self.options.sibling_url)(target)
    }

    /// Returns a `$ref` that leads to `target` within the result. If the result does not have
    /// `target` yet, it is queued to be added to the root's definitions.
    fn local_url(&mut self, referrer: Schema<'a>, target: Schema<'a>) -> String {
        if target.scoped_id() == self.root.scoped_id() {
            return "#".to_owned();
        }

        // The root's own definitions are copied anyway.
        for key in keyword::DEFINITIONS {
            for (name, definition) in self.root.entries(key) {
                if definition.scoped_id() == target.scoped_id() {
                    return definition_url(key, name);
                }
            }
        }

        let key = self.draft.definitions_keyword();
        if let Some(definition) = self.definitions.get(&target.scoped_id()) {
            return definition_url(key, &definition.name);
        }

        let wanted = referrer.target_name().unwrap_or_default();
        let name = unique(&wanted, "_", |name: &str| self.is_name_taken(name));
        let url = definition_url(key, &name);
        self.definitions.insert(target.scoped_id(), Definition { name, schema: target });
        url
    }

    fn is_name_taken(&self, name: &str) -> bool {
        let written = &self.root.value[self.draft.definitions_keyword()];
        written.get(name).is_some() || self.definitions.values().any(|added| added.name == name)
    }
}

/// Returns whether `key` is copied from a schema that goes to `position`.
fn is_copied(key: &str, position: Position) -> bool {
    if keyword::is_private(key) {
        return false;
    }
    // Inner identifiers would be repeated, and would change what `#` means below them. Inner
    // definitions are not needed, since each reference to one is replaced.
    if keyword::IDENTITY.contains(&key) || keyword::DEFINITIONS.contains(&key) {
        return position == Position::Root;
    }
    // These keywords of a parent are about choosing a child.
    if CHOICES.contains(&key) || key == "discriminator" {
        return position != Position::InChild;
    }
    true
}

/// Returns false if `key` is a keyword of other drafts only.
fn is_in_draft(key: &str, draft: Draft) -> bool {
    keyword::drafts(key).is_none_or(|drafts| drafts.contains(&draft))
}

fn classify_siblings(referrer: Schema, target: Schema, siblings: &Map<String, Value>) -> Siblings {
    let adds_a_rule = siblings
        .iter()
        .any(|(key, value)| keyword::constrains(key) && !repeats_type_of(target, key, value));

    if !adds_a_rule {
        Siblings::Harmless
    } else if referrer.draft().ignores_ref_siblings() {
        Siblings::Ignored
    } else {
        Siblings::Effective
    }
}

/// Returns whether a keyword only repeats the `type` of `target`, which people often do. If the
/// target has a `$ref` too, its own `type` may be ignored, so that does not count.
fn repeats_type_of(target: Schema, key: &str, value: &Value) -> bool {
    key == "type" && target.value.get("type") == Some(value) && !target.has_target()
}

/// Returns a reference such as `#/$defs/Name`.
fn definition_url(definitions_keyword: &str, name: &str) -> String {
    let mut pointer = format!("/{definitions_keyword}");
    push_pointer(&mut pointer, name);
    format!("#{}", utf8_percent_encode(&pointer, ESCAPED_IN_FRAGMENT))
}
