//! Schemas as the named components of an API description, each written once.

use std::collections::HashMap;

use indexmap::IndexMap;
use serde_json::{Map, Value, json};

use crate::export::code::{FormerNames, Names, Usage, identifier, pascal};
use crate::finding::Finding;
use crate::model::{Catalog, Definition};
use crate::schema::keyword::{self, Holds};
use crate::schema::{Draft, Schema, ScopedSchemaId, Shape, allow_null, translate};

/// The keywords of OpenAPI 3.0's own kind of schema.
const OPENAPI: &str = "title multipleOf maximum exclusiveMaximum minimum exclusiveMinimum maxLength minLength pattern maxItems \
    minItems uniqueItems maxProperties minProperties required enum type not allOf oneOf anyOf items properties \
    additionalProperties description format default nullable discriminator readOnly writeOnly example deprecated $ref";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flavour {
    OpenApi,
    /// Draft-07.
    AsyncApi,
}

/// Fixes the fields that name `definition` to its own name and version.
fn pin(definition: Definition, component: &mut Value) {
    let mut rules = IndexMap::<&str, Value>::new();
    for (path, value) in definition.pins() {
        let inside = path.names()[1..].iter();
        let rule = inside.fold(rules.entry(path.first()).or_default(), |rule, name| {
            &mut rule["properties"][name]
        });
        rule["enum"] = json!([value]);
    }
    for (name, rule) in rules {
        if let Some(field) = component.get_mut("properties").and_then(|fields| fields.get_mut(name))
        {
            *field = json!({"allOf": [field, rule]});
        }
    }
}

pub(super) struct Components<'w, 'a> {
    catalog: &'a Catalog,
    former: FormerNames<'a>,
    flavour: Flavour,
    /// Whether a name begins with its module's.
    pub(super) has_prefixes: bool,
    pub(super) ignored_fields: &'w [String],
    warnings: &'w mut Vec<Finding>,
    names: Names,
    known: HashMap<ScopedSchemaId, String>,
    waiting: Vec<(String, Schema<'a>)>,
}

impl<'w, 'a> Components<'w, 'a> {
    /// `taken` are the names of components that the document has already.
    pub(super) fn new(
        catalog: &'a Catalog,
        flavour: Flavour,
        taken: &str,
        warnings: &'w mut Vec<Finding>,
    ) -> Self {
        let (known, waiting) = Default::default();
        Components {
            catalog,
            former: FormerNames::of(catalog),
            flavour,
            has_prefixes: false,
            ignored_fields: &[],
            warnings,
            names: Names::new(taken, str::to_owned),
            known,
            waiting,
        }
    }

    fn name_of(&self, definition: Definition) -> String {
        let ty = definition.of();
        let name = if self.has_prefixes {
            pascal(ty.data().module.as_deref().unwrap_or_default()) + &pascal(ty.name())
        } else {
            identifier(self.former.own_name(definition).unwrap_or(ty.label()))
        };
        let is_chosen = ty.is_main() && (ty.is_filed_as_event() || definition.data().is_fixed);
        if definition.is_latest() || is_chosen || self.former.own_name(definition).is_some() {
            name
        } else {
            format!("{name}_{}", identifier(definition.version().as_str()).trim_start_matches('_'))
        }
    }

    /// A reference to `schema`, which is called `name` unless it is a type.
    pub(super) fn refer(&mut self, schema: Schema<'a>, name: &str) -> Value {
        let schema = self
            .catalog
            .defined_by(schema)
            .filter(|own| !own.data().copies.is_empty())
            .map_or(schema, Definition::schema);
        if !self.known.contains_key(&schema.scoped_id()) {
            let wanted = self
                .catalog
                .defined_by(schema)
                .map_or_else(|| identifier(name), |definition| self.name_of(definition));
            let name = self.names.claim(&wanted);
            self.known.insert(schema.scoped_id(), name.clone());
            self.waiting.push((name, schema));
        }
        json!({"$ref": format!("#/components/schemas/{}", self.known[&schema.scoped_id()])})
    }

    /// Everything that has been referred to, and all that it refers to.
    pub(super) fn finish(mut self) -> Map<String, Value> {
        let mut written = Map::new();
        while let Some((name, schema)) = self.waiting.get(written.len()).cloned() {
            let mut component = self.write(schema, &name);
            let definition = self.catalog.defined_by(schema);
            definition.into_iter().for_each(|own| pin(own, &mut component));
            // Code generators for models expect these lists on every type.
            for key in self
                .catalog
                .conventions
                .keywords
                .iter()
                .filter(|key| ["x-links", "x-tags", "x-errors", "x-todos"].contains(key))
            {
                if definition.is_some_and(|own| own.of().is_main())
                    && let Some(keywords) = component.as_object_mut()
                {
                    keywords.entry(*key).or_insert(json!([]));
                }
            }
            written.insert(name, component);
        }
        written
    }

    fn inner(&mut self, schema: Schema<'a>, path: &str) -> Value {
        if self.catalog.defined_by(schema).is_some() {
            self.refer(schema, "")
        } else {
            self.write(schema, path)
        }
    }

    fn write(&mut self, schema: Schema<'a>, path: &str) -> Value {
        let Value::Object(keywords) = schema.value else {
            return if schema.value == false { json!({"not": {}}) } else { json!({}) };
        };
        let mut own = Map::new();
        for (key, value) in keywords {
            let (key, held) = (key.as_str(), schema.with(value));
            let is_structure = keyword::IDENTITY.contains(&key)
                || keyword::DEFINITIONS.contains(&key)
                || keyword::REFERENCES.contains(&key);
            let is_kept = |name: &str| !self.ignored_fields.iter().any(|ignored| ignored == name);
            let written = match (keyword::holds(key), value) {
                _ if is_structure || keyword::is_private(key) => continue,
                _ if key != "properties" && !schema.is_effective(key) => continue,
                (_, Value::Object(_)) if key == "discriminator" => self.discriminator(held, path),
                (_, Value::String(_)) if key == "discriminator" => json!({"propertyName": value}),
                (_, Value::Array(names)) if key == "required" => names
                    .iter()
                    .filter(|name| name.as_str().is_some_and(is_kept))
                    .cloned()
                    .collect(),
                (Holds::Schemas, Value::Bool(_)) if key.starts_with("additional") => value.clone(),
                (Holds::Schemas, Value::Array(_)) => {
                    schema.list(key).map(|one| self.inner(one, path)).collect()
                }
                (Holds::Schemas, _) => self.inner(held, path),
                (Holds::NamedSchemas, _) => {
                    let entries: Vec<_> = schema
                        .entries(key)
                        .filter(|(name, _)| key != "properties" || is_kept(name))
                        .collect();
                    let each = |(name, one): (&'a str, Schema<'a>)| {
                        (
                            name,
                            if one.value.is_array() {
                                one.value.clone()
                            } else {
                                self.inner(one, &format!("{path}.{name}"))
                            },
                        )
                    };
                    entries.into_iter().map(each).collect()
                }
                (Holds::Data, _) => value.clone(),
            };
            own.insert(key.to_owned(), written);
        }
        own.retain(|key, held| !(key == "required" && held.as_array().is_some_and(Vec::is_empty)));
        if let Some(words) =
            crate::schema::DESCRIPTION.iter().find_map(|key| keywords.get(*key)?.as_str())
        {
            own.insert("description".to_owned(), words.trim().into());
        }
        if self.flavour == Flavour::OpenApi {
            if let Some(value) = own.shift_remove("const") {
                own.insert("enum".to_owned(), json!([value]));
            }
            translate(&mut own, schema.draft(), Draft::V4);
            self.narrow(&mut own, Usage { within: path, field: "", origin: schema });
        } else {
            translate(&mut own, schema.draft(), Draft::V7);
            // AsyncAPI has a `discriminator` too, and it is just the field's name.
            own.entry("discriminator")
                .and_modify(|held| *held = held.get("propertyName").unwrap_or(held).clone());
            own.retain(|key, held| key != "discriminator" || held.is_string());
        }
        let written = self.with_reference(schema, own);
        if self.flavour == Flavour::AsyncApi && schema.is_nullable() {
            allow_null(written)
        } else {
            written
        }
    }

    fn with_reference(&mut self, schema: Schema<'a>, mut own: Map<String, Value>) -> Value {
        let Some((target, name)) = schema.target().zip(schema.target_name()) else {
            return own.into();
        };
        let reference = self.refer(target, &name);
        if own.get("type").is_some_and(|own| Shape::of(target).get("type") == Some(own)) {
            own.shift_remove("type");
        }
        if own.is_empty() {
            return reference;
        }
        // Neither format reads what stands beside a reference.
        crate::schema::push_all_of(&mut own, reference);
        own.into()
    }

    /// Its mapping names components, as it named files or definitions.
    fn discriminator(&mut self, written: Schema<'a>, path: &str) -> Value {
        let mut own = written.value.clone();
        let is_kept = self.flavour == Flavour::OpenApi;
        if is_kept {
            for (value, held) in written.entries("mapping") {
                match held.target().zip(held.target_name()) {
                    Some((target, name)) => {
                        own["mapping"][value] = self.refer(target, &name)["$ref"].take()
                    }
                    None => {
                        own["mapping"].as_object_mut().map(|mapping| mapping.shift_remove(value));
                        let usage = Usage { within: path, field: "", origin: held };
                        self.warnings.push(usage.lost(
                            "OpenAPI 3.0",
                            "a mapping that leads nowhere",
                            "it is left out",
                        ));
                    }
                }
            }
        }
        own
    }

    /// Rewrites draft-04 as OpenAPI 3.0 has it, and says what does not fit.
    fn narrow(&mut self, own: &mut Map<String, Value>, usage: Usage) {
        let mut lose = |what: &str| {
            self.warnings.push(usage.lost("OpenAPI 3.0", what, "that rule is left out"))
        };
        if let Some(first) = own.shift_remove("examples").and_then(|all| all.get(0).cloned()) {
            own.insert("example".to_owned(), first);
        }
        if let Some(types) =
            own.get("type").filter(|held| held.is_array() || *held == "null").cloned()
        {
            let mut types = types.as_array().cloned().unwrap_or_else(|| vec![types]);
            let is_nullable = types.extract_if(.., |name| name == "null").count() > 0;
            let one = |name: Value| {
                let mut one = if name == "array" {
                    json!({"type": name, "items": {}})
                } else {
                    json!({"type": name})
                };
                is_nullable.then(|| one["nullable"] = true.into());
                one
            };
            own.shift_remove("type");
            match types.len() {
                0 => own.extend(
                    [("type", json!("object")), ("nullable", json!(true)), ("enum", json!([null]))]
                        .map(|(k, v)| (k.to_owned(), v)),
                ),
                1 => one(types.remove(0)).as_object().into_iter().flatten().for_each(
                    |(key, value)| {
                        own.entry(key).or_insert_with(|| value.clone());
                    },
                ),
                _ => crate::schema::push_all_of(
                    own,
                    json!({"anyOf": Vec::from_iter(types.into_iter().map(one))}),
                ),
            }
        }
        if own.get("items").is_some_and(Value::is_array) {
            lose("a tuple");
            own.retain(|key, _| key != "items" && key != "additionalItems");
        }
        if own.contains_key("patternProperties") {
            own.shift_remove("additionalProperties");
        }
        for key in own
            .keys()
            .filter(|key| {
                !key.starts_with("x-") && !OPENAPI.split_whitespace().any(|known| known == *key)
            })
            .cloned()
            .collect::<Vec<_>>()
        {
            let value = own.shift_remove(&key).unwrap_or_default();
            if keyword::drafts(&key).is_some()
                && keyword::constrains(&key)
                && !key.starts_with("content")
            {
                lose(&format!("`{key}`"));
            } else {
                own.insert(format!("x-{}", key.trim_start_matches('$')), value);
            }
        }
        if own.get("type").is_some_and(|name| name == "array") {
            own.entry("items").or_insert(json!({}));
        }
        // Translation may have put what it could not merge under `allOf`.
        for member in own
            .get_mut("allOf")
            .and_then(Value::as_array_mut)
            .into_iter()
            .flatten()
            .filter_map(Value::as_object_mut)
        {
            member.shift_remove("dependencies");
        }
    }
}
