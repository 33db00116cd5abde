//! The target `asyncapi` writes AsyncAPI 3 documents.
//!
//! `asyncapi.yaml` has a message for each event, or in a catalog without events, for each type. If
//! the catalog knows which services send and receive them, the document has those services'
//! operations, and if there are several services, each also gets a document of its own.
//!
//! `document.rs` builds one document with its messages, and `services.rs` adds a service to it.

mod document;
mod json;
mod services;

use serde_json::{Value, json};

use super::code::FormerNames;
use super::{DownloadForm, ExportContext, ExportTarget, OwnedFiles};
use crate::config::ExportConfig;
use crate::finding::{Finding, Result};
use crate::model::{Catalog, Definition, Service, View};
use crate::output::Files;
use document::Document;
use json::{description_text, without_nulls};
use services::DocumentScope;

/// The document for the whole catalog has this name.
const CATALOG_FILE: &str = "asyncapi.yaml";

pub(super) struct AsyncapiTarget;

impl ExportTarget for AsyncapiTarget {
    fn name(&self) -> &'static str {
        "asyncapi"
    }

    fn title(&self) -> &str {
        "AsyncAPI"
    }

    fn export(&self, context: &mut ExportContext) -> Result<Files> {
        let view = context.view;

        // An edition is a release of the protocol. It fixes the versions of types, but says nothing
        // about services.
        let services: Vec<Service> = match view.edition {
            Some(_) => Vec::new(),
            None => view.catalog.services().collect(),
        };

        let mut files = Files::default();
        files.insert(CATALOG_FILE, catalog_document(view, &services, &mut context.findings));
        if services.len() > 1 {
            for service in services {
                let path = format!("services/{}.asyncapi.yaml", service.slug());
                files.insert(path, service_document(service, &mut context.findings));
            }
        }
        Ok(files)
    }

    fn owned_files(&self) -> OwnedFiles {
        OwnedFiles::Matching(|path| {
            path.starts_with("services/") && path.ends_with(".asyncapi.yaml")
        })
    }

    fn download_form(&self, _: &Catalog, _: &ExportConfig) -> DownloadForm {
        DownloadForm::File(CATALOG_FILE.to_owned())
    }
}

/// Returns the document that has every message, and the operations of all `services`.
fn catalog_document<'a>(
    view: View<'a>,
    services: &[Service<'a>],
    warnings: &mut Vec<Finding>,
) -> Vec<u8> {
    let mut document = Document::new(view.catalog, warnings);
    for (name, definition) in named_messages(view) {
        let key = document.add_message(name, definition);
        if services.is_empty() {
            document.add_unknown_sender(&key);
        }
    }

    if let [only] = *services {
        document.add_service(only, DocumentScope::OneService);
        return document.finish(service_info(only));
    }

    for &service in services {
        document.add_service(service, DocumentScope::SeveralServices);
    }
    let library = &view.catalog.library;
    document.finish(json!({
        "title": library.title,
        "version": view.name(),
        "description": library.description.markup.first_paragraph,
    }))
}

/// Returns the document that has only the operations of `service`, and the messages that they use.
fn service_document(service: Service, warnings: &mut Vec<Finding>) -> Vec<u8> {
    let mut document = Document::new(service.catalog, warnings);
    document.add_service(service, DocumentScope::OneService);
    document.finish(service_info(service))
}

/// Returns the name and the definition (the version of a type) of each message of `view`. That
/// includes the messages that eventbook's first release exported, under the names that it gave
/// them.
fn named_messages(view: View<'_>) -> Vec<(&str, Definition<'_>)> {
    let former = FormerNames::of(view.catalog);
    let mut messages = Vec::new();

    for definition in view.definitions() {
        let name = former.versioned_name(definition).unwrap_or(definition.of().label());
        messages.push((name, definition));
    }
    for definition in former.exported_definitions(view) {
        if !definition.is_latest()
            && let Some(name) = former.versioned_name(definition)
        {
            messages.push((name, definition));
        }
    }
    for second in former.second_names() {
        messages.push((second.name, second.definition));
    }

    messages.retain(|(_, definition)| definition.has_fields());
    messages
}

/// Returns the `info` of a document that describes only `service`.
fn service_info(service: Service) -> Value {
    let latest = service.latest();
    without_nulls(json!({
        "title": service.name(),
        "version": latest.version.as_deref().unwrap_or("latest"),
        "description": description_text(&latest.description),
        "x-owner": latest.owner,
    }))
}
