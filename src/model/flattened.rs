//! This file makes the JSON Schema that is published for a definition.
//!
//! A *flattened* schema has everything that it refers to written into it, so it can be used by
//! itself. In a catalog where that would take too much room, published schemas are *linked*
//! instead: they refer to the files of other types. In both layouts, the fields in which an event
//! names its type and version may be *pinned*. They then allow only the definition's own name and
//! version.

use std::cell::Cell;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::{Catalog, Definition};
use crate::schema::{FlatSize, FlattenOptions, Schema, flatten, flatten_with, push_all_of};

/// This is the setting `schemas` under `[export]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum SchemaLayout {
    /// Schemas are self-contained, unless they would then be too big.
    #[default]
    Auto,
    SelfContained,
    Linked,
}

impl Definition<'_> {
    /// Returns the JSON Schema, with everything that it refers to written into it.
    pub fn flattened_schema(self) -> Value {
        self.with_pins(flatten(self.schema()))
    }

    /// Returns whether the flattened schema would have at most `max_nodes` JSON values.
    pub(crate) fn is_small(self, max_nodes: usize) -> bool {
        FlatSize::is_at_most(self.schema(), max_nodes)
    }

    /// Returns the flattened schema in which each big `$ref` target is written once, under the
    /// root's definitions, instead of being inlined at every use. Validators are compiled from it.
    pub(crate) fn compact_schema(self) -> Value {
        self.with_pins(self.compact_unpinned())
    }

    /// Returns the compact schema without its pins, so that it accepts any type name and version.
    pub(crate) fn compact_unpinned(self) -> Value {
        flatten_with(
            self.schema(),
            FlattenOptions { sibling_url: &|_| None, max_inlined_nodes: 5000 },
        )
    }

    /// Returns the schema as the site and `export schemas` have it.
    pub(crate) fn published_schema(self) -> Value {
        if self.catalog.links_schemas() { self.linked_schema() } else { self.flattened_schema() }
    }

    /// Returns the schema with a relative `$ref` wherever another type's published file can stand
    /// for a subschema.
    fn linked_schema(self) -> Value {
        let has_links = Cell::new(false);
        let options = FlattenOptions {
            sibling_url: &|schema: Schema| {
                let url = self.url_of_published_file(schema)?;
                has_links.set(true);
                Some(url)
            },
            max_inlined_nodes: 200,
        };
        let mut schema = self.with_pins(flatten_with(self.schema(), options));

        if has_links.get()
            && let Some(keywords) = schema.as_object_mut()
        {
            // A validator would resolve the relative `$ref`s against `$id`, and not against the
            // file's own URL, so `$id` is removed.
            keywords.retain(|keyword, _| keyword != "$id" && keyword != "id");

            let comment =
                "This schema refers to the files of other types, in the folders beside its own.";
            keywords.entry("$comment").or_insert(comment.into());
        }
        schema
    }

    /// Returns the URL, relative to this definition's file, of another file that can stand for
    /// `schema`.
    fn url_of_published_file(self, schema: Schema) -> Option<String> {
        const UNSAFE: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');

        let other = self.catalog.defined_by(schema)?;
        if other.id == self.id || !other.is_published() {
            return None;
        }

        // The published file of an event pins its type and version fields, and those pins do not
        // apply where the event is nested in another schema. Also, `$dynamicRef` may give the
        // schema another meaning here than in its own file.
        if other.pins().next().is_some() || other.schema().scoped_id() != schema.scoped_id() {
            return None;
        }

        let slug = utf8_percent_encode(other.of().slug(), UNSAFE);
        let version = utf8_percent_encode(other.version().as_str(), UNSAFE);
        Some(format!("../{slug}/{version}.json"))
    }

    /// Restricts each pinned field of a flattened schema to its one value.
    fn with_pins(self, mut schema: Value) -> Value {
        for (path, value) in self.pins() {
            let is_version = self.envelope().version.as_ref() == Some(path);
            let keywords = if is_version {
                json!({"enum": [value], "default": value})
            } else {
                json!({"enum": [value]})
            };

            if !add_to_field(&mut schema, path.names(), &keywords) {
                add_as_all_of(&mut schema, path.names(), keywords);
            }
        }
        schema
    }
}

/// Adds `keywords` to the field at `path` of a flattened schema, wherever `allOf` has put that
/// field.
///
/// Returns false if the field was not found, because it is behind a `$ref`.
fn add_to_field(schema: &mut Value, path: &[String], keywords: &Value) -> bool {
    let Value::Object(object) = schema else { return false };
    let [name, rest @ ..] = path else {
        object.extend(keywords.as_object().cloned().unwrap_or_default());
        return true;
    };

    let mut was_found = false;
    if let Some(field) = object.get_mut("properties").and_then(|fields| fields.get_mut(name)) {
        was_found = add_to_field(field, rest, keywords);
    }
    if let Some(Value::Array(members)) = object.get_mut("allOf") {
        for member in members {
            was_found |= add_to_field(member, path, keywords);
        }
    }
    was_found
}

/// Applies `keywords` to the field at `path` through a new member of the schema's `allOf`.
fn add_as_all_of(schema: &mut Value, path: &[String], keywords: Value) {
    let Value::Object(root) = schema else { return };

    let mut member = keywords;
    for name in path.iter().rev() {
        member = json!({"properties": {name: member}});
    }
    push_all_of(root, member);
}

impl Catalog {
    /// Returns whether published schemas refer to the files of other types.
    pub(crate) fn links_schemas(&self) -> bool {
        *self.links_schemas.get_or_init(|| match self.schema_layout {
            SchemaLayout::Auto => self.is_too_big_to_flatten(),
            SchemaLayout::SelfContained => false,
            SchemaLayout::Linked => true,
        })
    }

    /// Returns whether self-contained schemas would take too much room.
    ///
    /// Types that refer to each other in a circle each take in all the rest, so their total grows
    /// with the square of their number. Such repetition has a far lower limit than mere size.
    fn is_too_big_to_flatten(&self) -> bool {
        const MAX_NODES: usize = 2_000_000;
        const MAX_REPEATED_NODES: usize = 50_000;
        /// Both limits are raised to this multiple of the number of nodes in the source schemas, if
        /// that is more.
        const MAX_GROWTH: usize = 20;

        let mut total = FlatSize::default();
        for definition in self.definitions().filter(|definition| definition.is_published()) {
            let size = FlatSize::of(definition.schema(), &|schema| self.publishes(schema));
            total.written += size.written;
            total.flattened = total.flattened.saturating_add(size.flattened);
            total.repeated = total.repeated.saturating_add(size.repeated);

            // Counting takes time in proportion to the repetition, so it stops early.
            if total.repeated > MAX_NODES {
                return true;
            }
        }

        let allowed_by_growth = total.written.saturating_mul(MAX_GROWTH);
        total.flattened > MAX_NODES.max(allowed_by_growth)
            || total.repeated > MAX_REPEATED_NODES.max(allowed_by_growth)
    }

    /// Returns whether `schema` is a definition that is published in a file of its own.
    fn publishes(&self, schema: Schema) -> bool {
        self.defined_by(schema).is_some_and(Definition::is_published)
    }
}
