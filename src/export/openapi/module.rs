//! This file makes the OpenAPI document for one *module*, which is a folder of types in the input
//! format called a *domain model*.
//!
//! The module's `openApi` block is a piece of OpenAPI that refers to the model's files, as in
//! `$ref: ./Book.yaml`. The document is a copy of that block, with those schemas as its components.

use serde_json::{Map, Value, json};

use super::{OpenapiOptions, empty_document};
use crate::export::api::{Components, SchemaDialect};
use crate::finding::{Code, Finding};
use crate::model::{Catalog, Module};
use crate::source::SourcePath;

/// Returns the document for `module`, or `None` if it has no `openApi` block.
pub(crate) fn module_document(
    catalog: &Catalog,
    module: &Module,
    options: &OpenapiOptions,
    findings: &mut Vec<Finding>,
) -> Option<Value> {
    let block = module.document.value.get("openApi")?;
    let entries = block.as_object()?;

    let mut components = Components::new(catalog, SchemaDialect::OpenApi, findings)
        .with_module_prefixes(options.prefix_definitions)
        .ignoring_fields(&options.ignore_properties);
    if let Some(existing) = block["components"]["schemas"].as_object() {
        for name in existing.keys() {
            components = components.reserving(name);
        }
    }

    let description = module.document.value["description"].as_str().unwrap_or_default();
    let mut document = empty_document(&module.title, description, "latest");
    let mut copier = Copier { catalog, module, components, errors: Vec::new() };
    for (key, value) in entries {
        document[key] = copier.copy(value);
    }

    let Copier { components, errors, .. } = copier;
    add_schemas(&mut document, components.finish());
    findings.extend(errors);
    report_dangling_references(module, block, &document, findings);
    Some(document)
}

/// Copies a module's block, and turns its references to files into references to components.
struct Copier<'w, 'a> {
    catalog: &'a Catalog,
    module: &'a Module,
    components: Components<'w, 'a>,
    errors: Vec<Finding>,
}

impl Copier<'_, '_> {
    fn copy(&mut self, value: &Value) -> Value {
        if let Some(reference) = value.get("$ref")
            && let Some(path) = reference.as_str()
            && !path.starts_with('#')
        {
            return self.refer_to_file(reference, path);
        }

        match value {
            Value::Array(items) => items.iter().map(|item| self.copy(item)).collect(),
            Value::Object(entries) => {
                entries.iter().map(|(key, value)| (key.clone(), self.copy(value))).collect()
            }
            scalar => scalar.clone(),
        }
    }

    /// Returns a `$ref` to the component for the schema at `path`, which `reference` names.
    fn refer_to_file(&mut self, reference: &Value, path: &str) -> Value {
        // The `$id` of each schema in a domain model is its path from the top of the model.
        let folder = if path.starts_with('/') { "" } else { &self.module.path };
        let id = format!("/{}", SourcePath::new(folder).join(path));
        let mut definitions = self.catalog.definitions();
        if let Some(definition) = definitions.find(|found| found.schema().value["$id"] == *id) {
            return self.components.refer_to_type(definition);
        }

        let error =
            Finding::new(Code::DanglingRef, format!("`{path}` is not a schema of the model"))
                .help("give its path from this file, as in `./Book.yaml`");
        self.errors.push(self.module.document.mark(reference, error));
        json!({})
    }
}

/// Adds `schemas` to `components/schemas` in `document`, after any that are there already.
fn add_schemas(document: &mut Value, schemas: Map<String, Value>) {
    if schemas.is_empty() {
        return;
    }
    let components = object_or_empty(&mut document["components"]);
    let existing = components.entry("schemas").or_insert(Value::Null);
    object_or_empty(existing).extend(schemas);
}

/// Returns `value` as an object. If it is anything else, an empty object first takes its place.
fn object_or_empty(value: &mut Value) -> &mut Map<String, Value> {
    if !value.is_object() {
        *value = json!({});
    }
    value.as_object_mut().expect("the value is an object now")
}

/// Reports each `$ref: "#/…"` in `value`, a part of the module's file, for which the finished
/// `document` has nothing.
fn report_dangling_references(
    module: &Module,
    value: &Value,
    document: &Value,
    findings: &mut Vec<Finding>,
) {
    if let Some(reference) = value.get("$ref")
        && let Some(pointer) = reference.as_str().and_then(|text| text.strip_prefix('#'))
        && document.pointer(pointer).is_none()
    {
        let error = Finding::new(Code::DanglingRef, format!("{reference} names nothing"))
            .help("define it under `components`");
        findings.push(module.document.mark(reference, error));
    }

    let items = value.as_array().into_iter().flatten();
    let entries = value.as_object().into_iter().flat_map(Map::values);
    for inner in items.chain(entries) {
        report_dangling_references(module, inner, document, findings);
    }
}
