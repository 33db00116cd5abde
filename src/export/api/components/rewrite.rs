//! This file rewrites one schema for an OpenAPI or AsyncAPI document. Its references become
//! references to components, and its keywords are translated to the draft that the document uses.
//!
//! The parameter `path` is a text such as `Order.items`, by which warnings name the schema.

use serde_json::{Map, Value, json};

use super::{Components, SchemaDialect, draft7, openapi_subset};
use crate::export::code::Usage;
use crate::schema::keyword::{self, Holds};
use crate::schema::{DESCRIPTION, Schema, Shape, allow_null, push_all_of};

type Keywords = Map<String, Value>;

impl<'a> Components<'_, 'a> {
    /// Returns `schema` as the document is to have it.
    pub(super) fn rewrite(&mut self, schema: Schema<'a>, path: &str) -> Value {
        let Value::Object(original) = schema.value else {
            // OpenAPI 3.0 does not have the schemas `true` and `false`.
            return if schema.value == false { json!({"not": {}}) } else { json!({}) };
        };

        let mut keywords = Keywords::new();
        for (name, value) in original {
            if is_exported(schema, name) {
                keywords.insert(name.clone(), self.rewrite_keyword(schema, name, value, path));
            }
        }

        // Draft-04 does not allow `required` to be empty.
        if keywords.get("required").and_then(Value::as_array).is_some_and(Vec::is_empty) {
            keywords.shift_remove("required");
        }
        // Some input formats have the description under a keyword of their own.
        if let Some(text) = DESCRIPTION.iter().find_map(|name| original.get(*name)?.as_str()) {
            keywords.insert("description".to_owned(), text.trim().into());
        }

        let usage = Usage::of_schema(path, schema);
        match self.dialect {
            SchemaDialect::OpenApi => {
                openapi_subset::convert(&mut keywords, usage, self.warnings);
                self.with_reference(schema, keywords)
            }
            SchemaDialect::AsyncApi => {
                draft7::convert(&mut keywords, usage, self.warnings);
                let rewritten = self.with_reference(schema, keywords);
                if schema.is_nullable() { allow_null(rewritten) } else { rewritten }
            }
        }
    }

    /// Returns the new value of the keyword `name`, which has `value` in `schema`.
    fn rewrite_keyword(
        &mut self,
        schema: Schema<'a>,
        name: &'a str,
        value: &'a Value,
        path: &str,
    ) -> Value {
        match (name, value) {
            ("discriminator", Value::Object(_)) => {
                return self.rewrite_discriminator(schema.with(value), path);
            }
            ("discriminator", Value::String(_)) => return json!({"propertyName": value}),
            ("required", Value::Array(fields)) => {
                let names = fields.iter().filter_map(Value::as_str);
                return names.filter(|field| !self.is_ignored(field)).collect();
            }
            _ => {}
        }

        match (keyword::holds(name), value) {
            (Holds::Data, _) => value.clone(),
            // `additionalProperties` and `additionalItems` may be booleans in every draft.
            (Holds::Schemas, Value::Bool(_)) if name.starts_with("additional") => value.clone(),
            (Holds::Schemas, Value::Array(_)) => {
                schema.list(name).map(|subschema| self.rewrite_subschema(subschema, path)).collect()
            }
            (Holds::Schemas, _) => self.rewrite_subschema(schema.with(value), path),
            (Holds::NamedSchemas, _) => self.rewrite_named_subschemas(schema, name, path),
        }
    }

    /// Returns the new value of a `keyword` that holds schemas by name, such as `properties`.
    fn rewrite_named_subschemas(
        &mut self,
        schema: Schema<'a>,
        keyword: &'a str,
        path: &str,
    ) -> Value {
        let mut entries = Map::new();
        for (name, subschema) in schema.entries(keyword) {
            if keyword == "properties" && self.is_ignored(name) {
                continue;
            }

            // Under `dependencies`, an entry may be a list of fields and not a schema.
            let rewritten = if subschema.value.is_array() {
                subschema.value.clone()
            } else {
                self.rewrite_subschema(subschema, &format!("{path}.{name}"))
            };
            entries.insert(name.to_owned(), rewritten);
        }
        entries.into()
    }

    /// Rewrites a schema that is inside another. If it is itself one of the project's named types,
    /// it becomes a `$ref` to that type's component.
    fn rewrite_subschema(&mut self, schema: Schema<'a>, path: &str) -> Value {
        if self.catalog.defined_by(schema).is_some() {
            self.refer(schema, "")
        } else {
            self.rewrite(schema, path)
        }
    }

    /// Returns a `discriminator` whose `mapping` names components, where it named files or
    /// definitions.
    fn rewrite_discriminator(&mut self, discriminator: Schema<'a>, path: &str) -> Value {
        let mut rewritten = discriminator.value.clone();

        // AsyncAPI drops the mapping, so nothing in it needs a component.
        if self.dialect == SchemaDialect::AsyncApi {
            return rewritten;
        }

        for (value, entry) in discriminator.entries("mapping") {
            if let Some(mut reference) = self.refer_to_target(entry) {
                rewritten["mapping"][value] = reference["$ref"].take();
                continue;
            }

            if let Some(mapping) = rewritten["mapping"].as_object_mut() {
                mapping.shift_remove(value);
            }
            self.warnings.push(Usage::of_schema(path, entry).cannot_express(
                "OpenAPI 3.0",
                "a mapping that leads nowhere",
                "it is left out",
            ));
        }
        rewritten
    }

    /// Returns the schema that has these `keywords`, and the `$ref` of `schema` if it has one.
    fn with_reference(&mut self, schema: Schema<'a>, mut keywords: Keywords) -> Value {
        let Some(reference) = self.refer_to_target(schema) else { return keywords.into() };

        // A `type` that only repeats the target's would keep this from being a plain reference.
        if let Some(own_type) = keywords.get("type")
            && let Some(target) = schema.target()
            && Shape::of(target).get("type") == Some(own_type)
        {
            keywords.shift_remove("type");
        }
        if keywords.is_empty() {
            return reference;
        }

        // Both formats ignore whatever stands beside a `$ref`, so the `$ref` goes into an `allOf`.
        push_all_of(&mut keywords, reference);
        keywords.into()
    }

    /// If `schema` refers to another, returns a `$ref` to the component for that one.
    fn refer_to_target(&mut self, schema: Schema<'a>) -> Option<Value> {
        let target = schema.target()?;
        let name = schema.target_name()?;
        Some(self.refer(target, &name))
    }

    fn is_ignored(&self, field: &str) -> bool {
        self.ignored_fields.iter().any(|ignored| ignored == field)
    }
}

/// Returns whether the keyword `name` of `schema` goes into the document.
fn is_exported(schema: Schema, name: &str) -> bool {
    // Components take the place of ids, definitions and references.
    let is_structural = keyword::IDENTITY.contains(&name)
        || keyword::DEFINITIONS.contains(&name)
        || keyword::REFERENCES.contains(&name);
    if is_structural || keyword::is_private(name) {
        return false;
    }

    // A keyword that the schema's own draft ignores must not take effect in the document's draft.
    name == "properties" || schema.is_effective(name)
}
