//! Collects the schemas in contracts, such as that of a Kafka key or of a webhook's response.
//!
//! They are resolved apart from the project's other schemas, because they are only compared. They
//! must not become types, or be checked as a payload is. Each schema that one of them refers to is
//! copied once, and is known by an alias.

use std::collections::HashMap;
use std::sync::Arc;

use serde_json::{Map, Value, json};

use crate::read::api::payload::SchemaFormat;
use crate::read::api::reader::DocumentReader;
use crate::read::api::references::is_reference;
use crate::read::avro::is_avro;
use crate::schema::keyword::{self, Holds};
use crate::schema::{Draft, Location, Resolver, SchemaSet};
use crate::source::{Document, Part, PartId, SourcePath, Sources, Text};

/// A reference that cannot be followed is kept under this key, so that its text is compared.
const UNRESOLVED: &str = "x-unresolved-ref";

/// These are the schemas of the contracts that have been read so far.
pub(in crate::read::api) struct TermSchemas<'a> {
    resolver: Resolver<'a>,
    /// This has the alias of each schema that has been referred to.
    aliases: HashMap<PartId, String>,
    /// These have been referred to, and have yet to be copied.
    waiting: Vec<Part>,
    /// Many messages have the same key, so each schema is found here by its JSON text.
    by_text: HashMap<String, Location>,
}

impl<'a> TermSchemas<'a> {
    pub(in crate::read::api) fn new(sources: &'a Sources) -> Self {
        TermSchemas {
            resolver: Resolver::new(sources, &[]),
            aliases: HashMap::new(),
            waiting: Vec::new(),
            by_text: HashMap::new(),
        }
    }

    /// Adds a result of [`DocumentReader::term_schema`], and returns where it will be.
    pub(super) fn add(&mut self, mut schema: Value, draft: Draft) -> Location {
        if let Value::Object(keywords) = &mut schema {
            keywords.entry("$schema").or_insert_with(|| draft.uri().into());
        }

        let location = self.by_text.entry(schema.to_string()).or_insert_with(|| {
            let text = Text { path: SourcePath::new("term.json"), content: String::new() };
            Location::root(self.resolver.add_unnamed(Arc::new(Document::from_value(text, schema))))
        });
        location.clone()
    }

    /// Resolves the schemas. One that is past a limit is marked in the result, and `diff` says so.
    pub(in crate::read::api) fn finish(self) -> SchemaSet {
        self.resolver.finish(&mut Vec::new())
    }

    fn alias_of(&mut self, target: Part) -> String {
        let count = self.aliases.len();
        let alias = self.aliases.entry(target.id()).or_insert_with(|| {
            self.waiting.push(target);
            format!("schema-{count}")
        });
        alias.clone()
    }
}

impl DocumentReader<'_, '_> {
    /// Returns a copy of the schema that `part` is or refers to, in which each reference is an
    /// alias. A schema in another language, such as Avro, is inlined instead, and is compared as a
    /// plain value.
    pub(super) fn term_schema(&mut self, part: &Part, draft: Draft) -> Value {
        let is_only_a_reference = is_reference(part) && part.entries().len() == 1;
        let schema = if is_only_a_reference { self.target_or_itself(part) } else { part.clone() };
        let format = schema.get("schemaFormat").map(|name| SchemaFormat::named(name, draft));
        let schema = without_format(schema);
        if is_avro(schema.value()) {
            return self.inlined(&schema);
        }

        // `type: string` is a schema in several languages, and stands for other bytes in each.
        match format {
            Some(SchemaFormat::Avro) if !is_reference(&schema) => {
                return json!(["Avro", self.inlined(&schema)]);
            }
            Some(SchemaFormat::Unsupported(name)) => {
                return json!([name.text(), self.inlined(&schema)]);
            }
            _ => {}
        }

        let copy = self.copy_with_aliases(&schema);
        while let Some(target) = self.term_schemas.waiting.pop() {
            let alias = self.term_schemas.aliases[&target.id()].clone();
            let target_copy = self.copy_with_aliases(&without_format(target));
            let location = self.term_schemas.add(target_copy, draft);
            self.term_schemas.resolver.alias(alias, location);
        }
        copy
    }

    fn copy_with_aliases(&mut self, schema: &Part) -> Value {
        let mut copy = self.copy(schema);
        self.rewrite_schema(&mut copy, schema);
        copy
    }

    /// Makes `copy`, which is a copy of `schema`, independent of the file that it is from.
    fn rewrite_schema(&mut self, copy: &mut Value, schema: &Part) {
        let Value::Object(keywords) = copy else { return };

        keywords.retain(|key, _| !matters_only_to_references(key));
        // OpenAPI's `example` is prose, as `examples` is.
        if let Some(example) = keywords.shift_remove("example") {
            let examples = keywords.shift_remove("examples");
            keywords.insert("examples".to_owned(), json!([example, examples]));
        }

        self.rewrite_subschemas(keywords, schema);
        if let Some(written) = keywords.shift_remove("$ref") {
            let target =
                if is_reference(schema) { self.try_follow_once(schema).ok() } else { None };
            match target {
                Some(target) if !target.value().is_string() => {
                    keywords.insert("$ref".to_owned(), self.term_schemas.alias_of(target).into())
                }
                _ => keywords.insert(UNRESOLVED.to_owned(), written),
            };
        }
    }

    fn rewrite_subschemas(&mut self, keywords: &mut Map<String, Value>, schema: &Part) {
        for (key, held) in keywords {
            match (keyword::holds(key), held) {
                (Holds::Schemas, Value::Array(list)) => {
                    for (inner, part) in list.iter_mut().zip(schema.child(key).items()) {
                        self.rewrite_schema(inner, &part);
                    }
                }
                (Holds::Schemas, inner) => self.rewrite_schema(inner, &schema.child(key)),
                (Holds::NamedSchemas, Value::Object(named)) => {
                    for (name, inner) in named {
                        self.rewrite_schema(inner, &schema.child(key).child(name));
                    }
                }
                _ => {}
            }
        }
    }
}

/// Returns the schema in AsyncAPI's `{schemaFormat, schema}`, or else `schema` itself.
fn without_format(schema: Part) -> Part {
    schema.get("schemaFormat").and(schema.get("schema")).unwrap_or(schema)
}

fn matters_only_to_references(key: &str) -> bool {
    key != "$schema" && (keyword::IDENTITY.contains(&key) || keyword::DEFINITIONS.contains(&key))
}
