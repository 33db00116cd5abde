//! The target `openapi` writes OpenAPI 3.0 documents.
//!
//! A *domain model* is an input format that divides its types into *modules*, and a module can
//! describe its API in an `openApi` block. Each such module gets a document, which `module.rs`
//! makes. A project without any such module has no paths to describe, and gets one document that
//! has its types as components.

mod module;

use indexmap::IndexMap;
use serde_json::{Value, json};

pub(crate) use module::module_document;

use super::api::{Components, SchemaDialect, yaml};
use super::{ExportContext, ExportTarget, OwnedFiles};
use crate::config::OptionsType;
use crate::finding::{Finding, Result};
use crate::model::{Module, View};
use crate::naming::FileNames;
use crate::output::Files;
use crate::source::SourcePath;

/// The one document of a catalog in which no module describes an API has this name.
const COMPONENTS_FILE: &str = "openapi.yaml";

/// The name of a module's document ends with this.
const MODULE_FILE_SUFFIX: &str = ".openapi.yaml";

/// The table `[export.openapi]` in `site.toml`.
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct OpenapiOptions {
    /// With this, the name of a component begins with that of its module.
    pub(crate) prefix_definitions: bool,
    /// Fields that have these names are left out of every schema.
    pub(crate) ignore_properties: Vec<String>,
    /// For each module, this names the project's own document, which `check` compares with the
    /// module's definitions.
    pub(crate) specs: IndexMap<String, String>,
}

impl Default for OpenapiOptions {
    fn default() -> Self {
        OpenapiOptions {
            prefix_definitions: true,
            ignore_properties: Vec::new(),
            specs: IndexMap::new(),
        }
    }
}

pub(super) struct OpenapiTarget;

impl ExportTarget for OpenapiTarget {
    fn name(&self) -> &'static str {
        "openapi"
    }

    fn title(&self) -> &str {
        "OpenAPI"
    }

    fn export(&self, context: &mut ExportContext) -> Result<Files> {
        let options: OpenapiOptions = context.config.export.options();
        let catalog = context.view.catalog;

        let mut files = Files::default();
        for module in &catalog.modules {
            if let Some(document) =
                module_document(catalog, module, &options, &mut context.findings)
            {
                files.insert(module_path(module), yaml::generated_file(&document));
            }
        }

        if files.iter().len() == 0 {
            let document = components_document(context.view, &options, &mut context.findings);
            files.insert(COMPONENTS_FILE, yaml::generated_file(&document));
        }
        Ok(files)
    }

    fn options_type(&self) -> Option<OptionsType> {
        Some(OptionsType::of::<OpenapiOptions>())
    }

    fn owned_files(&self) -> OwnedFiles {
        OwnedFiles::Matching(|path| path == COMPONENTS_FILE || path.ends_with(MODULE_FILE_SUFFIX))
    }
}

/// Returns a path such as `Lending/Lending.openapi.yaml`.
fn module_path(module: &Module) -> String {
    let stem = format!("{}/{}", module.path, SourcePath::new(&module.path).file_name());
    FileNames::default().path(&stem, MODULE_FILE_SUFFIX)
}

/// Returns a document that has no paths, and a component for each type of `view`.
fn components_document(view: View, options: &OpenapiOptions, warnings: &mut Vec<Finding>) -> Value {
    let catalog = view.catalog;
    let mut components = Components::new(catalog, SchemaDialect::OpenApi, warnings)
        .with_module_prefixes(options.prefix_definitions && !catalog.modules.is_empty())
        .ignoring_fields(&options.ignore_properties);
    for definition in view.definitions().filter(|definition| definition.has_fields()) {
        components.refer_to_type(definition);
    }

    let description = &catalog.library.description.markup.first_paragraph;
    let mut document = empty_document(&catalog.library.title, description, view.name());
    document["components"]["schemas"] = components.finish().into();
    document
}

fn empty_document(title: &str, description: &str, version: &str) -> Value {
    json!({
        "openapi": "3.0.3",
        "info": {"title": title, "description": description, "version": version},
        "servers": [],
        "paths": {},
        "components": {},
    })
}
