//! A definition's schema as it is published: whole, or referring to its siblings.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::{Catalog, Definition};
use crate::schema::{FlatSize, FlattenOptions, Schema, flatten, flatten_with, push_all_of};

/// `schemas` under `[export]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum SchemaLayout {
    /// Self-contained, unless that is too much.
    #[default]
    Auto,
    SelfContained,
    Linked,
}

impl Catalog {
    /// Whether published schemas refer to their siblings.
    pub(crate) fn links_schemas(&self) -> bool {
        *self.links_schemas.get_or_init(|| match self.schema_layout {
            SchemaLayout::Auto => self.flattens_to_too_much(),
            chosen => chosen == SchemaLayout::Linked,
        })
    }

    /// Types that refer to each other in circles each take in all the rest, so their total grows with
    /// the square of their number. That is stopped far sooner than mere size.
    fn flattens_to_too_much(&self) -> bool {
        const MOST_NODES: usize = 2_000_000;
        const MOST_REPEATED: usize = 50_000;
        const MOST_GROWTH: usize = 20;
        let is_published =
            |schema: Schema| self.defined_by(schema).is_some_and(Definition::is_published);
        let mut total = FlatSize::default();
        for definition in self.definitions().filter(|one| one.is_published()) {
            let own = FlatSize::of(definition.schema(), &is_published);
            total.written += own.written;
            total.flattened = total.flattened.saturating_add(own.flattened);
            total.repeated = total.repeated.saturating_add(own.repeated);
            if total.repeated > MOST_NODES {
                return true;
            }
        }
        let reasonable = total.written.saturating_mul(MOST_GROWTH);
        total.flattened > MOST_NODES.max(reasonable)
            || total.repeated > MOST_REPEATED.max(reasonable)
    }
}

impl Definition<'_> {
    /// The JSON Schema, with everything that it refers to written into it.
    pub fn flattened_schema(self) -> Value {
        self.pinned(flatten(self.schema()))
    }

    /// Whether its flattened schema has at most so many nodes.
    pub(crate) fn is_small(self, most: usize) -> bool {
        FlatSize::is_at_most(self.schema(), most)
    }

    /// The flattened schema with each big part written once. A validator is compiled from it.
    pub(crate) fn compact_schema(self) -> Value {
        self.pinned(self.compact_unpinned())
    }

    pub(crate) fn compact_unpinned(self) -> Value {
        flatten_with(
            self.schema(),
            FlattenOptions { sibling_url: &|_| None, max_inlined_nodes: 5000 },
        )
    }

    /// As the site and `export schemas` have it.
    pub(crate) fn published_schema(self) -> Value {
        const PART: &percent_encoding::AsciiSet =
            &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');
        if !self.catalog.links_schemas() {
            return self.flattened_schema();
        }
        let has_links = std::cell::Cell::new(false);
        let sibling = |schema: Schema| {
            // The file of an event also fixes its name and its version, which a mere part of another need not have.
            let is_same = |other: &Definition| {
                other.is_published()
                    && other.pins().next().is_none()
                    && other.schema().scoped_id() == schema.scoped_id()
            };
            let other = self
                .catalog
                .defined_by(schema)
                .filter(is_same)
                .filter(|other| other.id != self.id)?;
            let [name, version] = [other.of().slug(), other.version().as_str()]
                .map(|part| utf8_percent_encode(part, PART));
            has_links.set(true);
            Some(format!("../{name}/{version}.json"))
        };
        let mut schema = self.pinned(flatten_with(
            self.schema(),
            FlattenOptions { sibling_url: &sibling, max_inlined_nodes: 200 },
        ));
        if has_links.get()
            && let Some(keywords) = schema.as_object_mut()
        {
            // Under an identifier, a relative reference would lead somewhere else.
            keywords.retain(|key, _| key != "$id" && key != "id");
            keywords.entry("$comment").or_insert(
                "This schema refers to the files of other types, in the folders beside its own."
                    .into(),
            );
        }
        schema
    }

    fn pinned(self, mut schema: Value) -> Value {
        for (path, value) in self.pins() {
            let is_version = self.envelope().version.as_ref() == Some(path);
            let keywords = if is_version {
                json!({"enum": [value], "default": value})
            } else {
                json!({"enum": [value]})
            };
            if !pin(&mut schema, path.names(), &keywords)
                && let Some(root) = schema.as_object_mut()
            {
                push_all_of(
                    root,
                    path.names()
                        .iter()
                        .rev()
                        .fold(keywords, |inner, name| json!({"properties": {name: inner}})),
                );
            }
        }
        schema
    }
}

/// Adds `keywords` to the field at `path` of a flattened schema, wherever `allOf` has put it. False if
/// the field is behind a `$ref`.
fn pin(schema: &mut Value, path: &[String], keywords: &Value) -> bool {
    let Value::Object(own) = schema else { return false };
    let [name, rest @ ..] = path else {
        own.extend(keywords.as_object().cloned().unwrap_or_default());
        return true;
    };
    let field = own.get_mut("properties").and_then(|fields| fields.get_mut(name));
    let mut is_pinned = field.is_some_and(|field| pin(field, rest, keywords));
    for member in own.get_mut("allOf").and_then(Value::as_array_mut).into_iter().flatten() {
        is_pinned |= pin(member, path, keywords);
    }
    is_pinned
}
