//! This module fills `components/schemas` of an OpenAPI or AsyncAPI document.
//!
//! A target calls [`Components::refer`] for each schema that it needs, and gets a `$ref`. At the
//! end, [`Components::finish`] returns each of those schemas once, with everything that they refer
//! to. `rewrite.rs` rewrites one schema for the document. `openapi_subset.rs` then reduces it to
//! what OpenAPI 3.0 allows, or `draft7.rs` to what AsyncAPI does.
//!
//! The *catalog* holds the project's types, and a *definition* is one version of one type. A
//! *domain model* is an input format that divides its types into *modules*.

mod draft7;
mod evaluated;
mod openapi_subset;
mod rewrite;

use std::collections::HashMap;

use indexmap::IndexMap;
use serde_json::{Map, Value, json};

use crate::export::code::{FormerNames, NameScope, identifier, pascal_case};
use crate::finding::Finding;
use crate::model::{Catalog, Definition};
use crate::schema::{Schema, ScopedSchemaId};

/// The code generators of domain models expect each of these lists on every type.
const EXPECTED_LISTS: [&str; 4] = ["x-links", "x-tags", "x-errors", "x-todos"];

/// The kind of JSON Schema that a document holds.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::export) enum SchemaDialect {
    /// OpenAPI 3.0 has a subset of draft-04, with a few keywords of its own.
    OpenApi,
    /// AsyncAPI has draft-07.
    AsyncApi,
}

/// The schemas of one document.
pub(in crate::export) struct Components<'w, 'a> {
    catalog: &'a Catalog,
    /// These are the names that eventbook's first release gave to types. Components keep them.
    former_names: FormerNames<'a>,
    dialect: SchemaDialect,
    /// With this, the name of a type begins with that of its module.
    has_module_prefixes: bool,
    /// Fields that have these names are left out of every schema.
    ignored_fields: &'w [String],
    warnings: &'w mut Vec<Finding>,
    /// This keeps the names of the components unique.
    scope: NameScope,
    /// This holds the name of each schema that has been referred to.
    names: HashMap<ScopedSchemaId, String>,
    /// This holds the same names with their schemas, in the order in which they are written.
    queue: Vec<(String, Schema<'a>)>,
}

impl<'w, 'a> Components<'w, 'a> {
    pub(in crate::export) fn new(
        catalog: &'a Catalog,
        dialect: SchemaDialect,
        warnings: &'w mut Vec<Finding>,
    ) -> Self {
        Components {
            catalog,
            former_names: FormerNames::of(catalog),
            dialect,
            has_module_prefixes: false,
            ignored_fields: &[],
            warnings,
            scope: NameScope::case_sensitive(),
            names: HashMap::new(),
            queue: Vec::new(),
        }
    }

    /// Sets whether the name of a type begins with that of its module.
    pub(in crate::export) fn with_module_prefixes(self, has_module_prefixes: bool) -> Self {
        Components { has_module_prefixes, ..self }
    }

    /// Leaves the fields that have these names out of every schema.
    pub(in crate::export) fn ignoring_fields(self, ignored_fields: &'w [String]) -> Self {
        Components { ignored_fields, ..self }
    }

    /// Keeps `name` free, because the document has a component of that name already.
    pub(in crate::export) fn reserving(self, name: &str) -> Self {
        Components { scope: self.scope.reserving(name), ..self }
    }

    /// Returns the warnings so far, for the rest of the document to add its own to.
    pub(in crate::export) fn warnings(&mut self) -> &mut Vec<Finding> {
        self.warnings
    }

    /// Returns a `$ref` to the component for `definition`.
    pub(in crate::export) fn refer_to_type(&mut self, definition: Definition<'a>) -> Value {
        self.refer(definition.schema(), "")
    }

    /// Returns a `$ref` to the component for `schema`. The component is called `name`, unless the
    /// schema is a type of the catalog and so has a name of its own.
    pub(in crate::export) fn refer(&mut self, mut schema: Schema<'a>, name: &str) -> Value {
        // Equal schemas in several places may be copies of one definition. They share a component.
        if let Some(definition) = self.catalog.defined_by(schema)
            && !definition.data().copies.is_empty()
        {
            schema = definition.schema();
        }

        let id = schema.scoped_id();
        if let Some(name) = self.names.get(&id) {
            return reference(name);
        }

        let wanted_name = match self.catalog.defined_by(schema) {
            Some(definition) => self.type_name(definition),
            None => identifier(name),
        };
        let name = self.scope.claim(&wanted_name);
        self.names.insert(id, name.clone());
        self.queue.push((name.clone(), schema));
        reference(&name)
    }

    /// Returns the name that the component for `definition` wants.
    fn type_name(&self, definition: Definition) -> String {
        let ty = definition.of();
        let former_name = self.former_names.versioned_name(definition);
        let name = if self.has_module_prefixes {
            pascal_case(ty.data().module.as_deref().unwrap_or_default()) + &pascal_case(ty.name())
        } else {
            identifier(former_name.unwrap_or(ty.label()))
        };

        // An older version has its number in its name, since a newer one may be here too. That is
        // not needed for a type whose version an edition (a release of the whole protocol) chooses,
        // since a document has only one version of such a type.
        let is_chosen_by_edition =
            ty.is_main() && (ty.is_declared_event() || definition.data().is_immutable);
        if definition.is_latest() || is_chosen_by_edition || former_name.is_some() {
            return name;
        }
        let version = identifier(definition.version().as_str());
        format!("{name}_{}", version.trim_start_matches('_'))
    }

    /// Returns every component that has been referred to, and all that those refer to, by name.
    pub(in crate::export) fn finish(mut self) -> Map<String, Value> {
        let mut components = Map::new();

        // Rewriting a schema may add to the queue.
        while let Some((name, schema)) = self.queue.get(components.len()).cloned() {
            let mut component = self.rewrite(schema, &name);
            if let Some(definition) = self.catalog.defined_by(schema) {
                fix_identifying_fields(definition, &mut component);
                self.add_expected_lists(definition, &mut component);
            }
            components.insert(name, component);
        }
        components
    }

    /// Adds an empty list for each of `EXPECTED_LISTS` that the input format knows and `component`
    /// lacks. Only a main type gets them, which is one that is neither shared nor nested.
    fn add_expected_lists(&self, definition: Definition, component: &mut Value) {
        let Value::Object(keywords) = component else { return };
        if !definition.of().is_main() {
            return;
        }

        for &keyword in self.catalog.conventions.keywords {
            if EXPECTED_LISTS.contains(&keyword) {
                keywords.entry(keyword).or_insert(json!([]));
            }
        }
    }
}

fn reference(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

/// An event may have fields that say which type and version it is, such as `meta.type`. This adds
/// rules to its `component` that allow only the values of `definition` there.
fn fix_identifying_fields(definition: Definition, component: &mut Value) {
    // The rules are gathered by top-level field, since `meta` may hold several such fields.
    let mut rules = IndexMap::<&str, Value>::new();
    for (path, value) in definition.pins() {
        let mut rule = rules.entry(path.first()).or_default();
        for name in &path.names()[1..] {
            rule = &mut rule["properties"][name];
        }
        rule["enum"] = json!([value]);
    }

    let Some(fields) = component.get_mut("properties") else { return };
    for (name, rule) in rules {
        if let Some(field) = fields.get_mut(name) {
            *field = json!({"allOf": [field, rule]});
        }
    }
}
