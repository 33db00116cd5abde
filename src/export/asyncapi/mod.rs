//! The target `asyncapi` writes AsyncAPI 3 documents.
//!
//! `asyncapi.yaml` has a message for each event, or in a catalog without events, for each type. If
//! the catalog knows which services send and receive them, the document has those services'
//! operations, and if there are several services, each also gets a document of its own.
//!
//! `document.rs` has one document. `services.rs` adds a service to it, with the help of
//! `servers.rs`, `channels.rs` and `messages.rs`. Each of those starts from all the keys that the
//! source has for an object. `carry.rs` takes them over, and warns of any that `layout.rs` or
//! `bindings.rs` has no place for.

mod bindings;
mod carry;
mod channels;
mod document;
mod json;
mod layout;
mod messages;
mod servers;
mod services;

use serde_json::json;

use super::code::FormerNames;
use super::{DownloadForm, ExportContext, ExportTarget, OwnedFiles};
use crate::config::ExportConfig;
use crate::finding::{Finding, Result};
use crate::model::{Catalog, Definition, Service, View};
use crate::output::Files;
use carry::Fields;
use document::{Document, DocumentScope};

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
    let scope = match services {
        [_] => DocumentScope::OneService,
        _ => DocumentScope::SeveralServices,
    };
    let mut document = Document::new(view.catalog, scope, warnings);
    for (name, definition) in named_messages(view) {
        let key = document.add_message(name, definition);
        if services.is_empty() {
            document.add_unknown_sender(&key);
        }
    }

    for &service in services {
        document.add_service(service);
    }

    let head = match *services {
        [only] => document.service_head(only),
        _ => catalog_head(view),
    };
    document.finish(head)
}

/// Returns the keys that come first in a document that is not about one service.
fn catalog_head(view: View) -> Fields {
    let library = &view.catalog.library;
    let info = json!({
        "title": library.title,
        "version": view.name(),
        "description": library.description.markup.first_paragraph,
    });
    Fields::from_iter([("info".to_owned(), info)])
}

/// Returns the document that has only the operations of `service`, and the messages that they use.
fn service_document(service: Service, warnings: &mut Vec<Finding>) -> Vec<u8> {
    let mut document = Document::new(service.catalog, DocumentScope::OneService, warnings);
    document.add_service(service);
    let head = document.service_head(service);
    document.finish(head)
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
