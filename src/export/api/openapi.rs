//! OpenAPI 3.0: a document for each module that has an `openApi` block, or else one of components.

use serde_json::{Value, json};

use super::components::{Components, Flavour};
use super::yaml::to_yaml;
use crate::config::OpenapiOptions;
use crate::finding::{Code, Finding};
use crate::model::{Catalog, Module, View};
use crate::output::Files;
use crate::source::SourcePath;

fn skeleton(title: &str, description: &str, version: &str) -> Value {
    json!({
        "openapi": "3.0.3",
        "info": {"title": title, "description": description, "version": version},
        "servers": [],
        "paths": {},
        "components": {},
    })
}

pub(crate) fn export(view: View, options: &OpenapiOptions, findings: &mut Vec<Finding>) -> Files {
    let catalog = view.catalog;
    let mut files = Files::default();
    for module in &catalog.modules {
        if let Some(document) = of_module(catalog, module, options, findings) {
            let path = crate::naming::FileNames::default().path(
                &format!("{}/{}", module.path, SourcePath::new(&module.path).file_name()),
                ".openapi.yaml",
            );
            files.insert(path, to_yaml(&document));
        }
    }
    if files.iter().len() == 0 {
        let mut components = Components::new(catalog, Flavour::OpenApi, "", findings);
        (components.has_prefixes, components.ignored_fields) =
            (options.prefix_definitions && !catalog.modules.is_empty(), &options.ignore_properties);
        for definition in view.definitions().filter(|definition| definition.has_fields()) {
            components.refer(definition.schema(), "");
        }
        let mut document = skeleton(
            &catalog.library.title,
            &catalog.library.description.markup.first_paragraph,
            view.name(),
        );
        document["components"]["schemas"] = components.finish().into();
        files.insert("openapi.yaml", to_yaml(&document));
    }
    files
}

/// The module's specification, if it has one.
pub(crate) fn of_module(
    catalog: &Catalog,
    module: &Module,
    options: &OpenapiOptions,
    findings: &mut Vec<Finding>,
) -> Option<Value> {
    let root = &module.document.value;
    let block = root.get("openApi")?.as_object()?;
    let taken =
        root["openApi"]["components"]["schemas"].as_object().into_iter().flat_map(|own| own.keys());
    let mut faults = Vec::new();
    let mut components = Components::new(
        catalog,
        Flavour::OpenApi,
        &taken.cloned().collect::<Vec<_>>().join(" "),
        findings,
    );
    (components.has_prefixes, components.ignored_fields) =
        (options.prefix_definitions, &options.ignore_properties);
    let mut linker = Linker { catalog, module, components, faults: &mut faults };
    let mut document =
        skeleton(&module.title, root["description"].as_str().unwrap_or_default(), "latest");
    block.iter().for_each(|(key, value)| document[key] = linker.link(value));
    let pulled = linker.components.finish();
    if !pulled.is_empty() {
        let mut all = document["components"].as_object().cloned().unwrap_or_default();
        let mut schemas =
            all.get("schemas").and_then(Value::as_object).cloned().unwrap_or_default();
        schemas.extend(pulled);
        all.insert("schemas".to_owned(), schemas.into());
        document["components"] = all.into();
    }
    let dangling = references_in(&root["openApi"]).filter(|held| {
        held.as_str()
            .and_then(|r| r.strip_prefix('#'))
            .is_some_and(|p| document.pointer(p).is_none())
    });
    let dangling = dangling.map(|held| {
        module.document.mark(
            held,
            Finding::new(Code::DanglingRef, format!("{held} names nothing"))
                .help("define it under `components`"),
        )
    });
    findings.extend(faults.into_iter().chain(dangling));
    Some(document)
}

fn references_in(value: &Value) -> Box<dyn Iterator<Item = &Value> + '_> {
    match value {
        Value::Object(map) => {
            Box::new(map.get("$ref").into_iter().chain(map.values().flat_map(references_in)))
        }
        Value::Array(list) => Box::new(list.iter().flat_map(references_in)),
        _ => Box::new(std::iter::empty()),
    }
}

/// Copies a module's block, turning references to the model's files into references to components.
struct Linker<'l, 'w, 'a> {
    catalog: &'a Catalog,
    module: &'a Module,
    components: Components<'w, 'a>,
    faults: &'l mut Vec<Finding>,
}

impl Linker<'_, '_, '_> {
    fn link(&mut self, value: &Value) -> Value {
        match value {
            Value::Array(list) => list.iter().map(|inner| self.link(inner)).collect(),
            Value::Object(map) => match map
                .get("$ref")
                .and_then(|held| Some((held, held.as_str().filter(|text| !text.starts_with('#'))?)))
            {
                Some((held, path)) => self.pull(held, path),
                None => map.iter().map(|(key, inner)| (key.clone(), self.link(inner))).collect(),
            },
            scalar => scalar.clone(),
        }
    }

    fn pull(&mut self, held: &Value, path: &str) -> Value {
        let id = format!(
            "/{}",
            SourcePath::new(if path.starts_with('/') { "" } else { &self.module.path }).join(path)
        );
        match self.catalog.definitions().find(|definition| definition.schema().value["$id"] == *id)
        {
            Some(definition) => self.components.refer(definition.schema(), ""),
            None => {
                let finding = Finding::new(
                    Code::DanglingRef,
                    format!("`{path}` is not a schema of the model"),
                );
                self.faults.push(
                    self.module.document.mark(
                        held,
                        finding.help("give its path from this file, as in `./Book.yaml`"),
                    ),
                );
                json!({})
            }
        }
    }
}
