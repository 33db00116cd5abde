//! AsyncAPI documents, files of their messages, and the webhooks of OpenAPI documents.
//!
//! A document is one version of a service. Before references are resolved, `asyncapi` and `openapi` walk
//! the documents, and `extract` makes each message's payload a schema of its own. Afterwards, `types`
//! works out which of those are the same event.

mod asyncapi;
mod cluster;
mod details;
mod extract;
mod follow;
mod message;
mod openapi;
mod payload;
mod services;
mod traits;
mod types;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use super::asyncapi::AsyncApi;
use super::avro;
use super::node::Report;
use super::openapi::OpenApi;
use crate::finding::Finding;
use crate::inventory::{File, Input, Inventory};
use crate::model::{MessageId, Messaging, Reading, ServiceData};
use crate::schema::{Draft, Resolver};
use crate::source::{Document, Part, PartId, SourcePath};
use extract::Extracted;
use payload::Format;

#[derive(Clone, Copy, PartialEq)]
enum Spec {
    AsyncApi2,
    AsyncApi3,
    OpenApi30,
    OpenApi31,
}

impl Spec {
    fn of_openapi(version: &str) -> Option<Spec> {
        match version.split('.').take(2).collect::<Vec<_>>()[..] {
            ["3", "0"] => Some(Spec::OpenApi30),
            ["3", "1" | "2"] => Some(Spec::OpenApi31),
            _ => None,
        }
    }

    /// The draft that its schemas are in, or are nearest to.
    fn draft(self) -> Draft {
        match self {
            Spec::AsyncApi2 | Spec::AsyncApi3 => Draft::V7,
            Spec::OpenApi30 => Draft::V4,
            Spec::OpenApi31 => Draft::V2020,
        }
    }
}

struct Reader<'a, 'r> {
    input: &'a Input<'a>,
    resolver: &'a mut Resolver<'r>,
    report: &'a Report,
    written: Vec<message::Written>,
    known: HashMap<PartId, MessageId>,
    /// The named schemas of AsyncAPI documents.
    components: Vec<Part>,
    /// The schemas that have been taken into a message.
    consumed: HashSet<PartId>,
    texts: BTreeMap<SourcePath, Result<Arc<Document>, Finding>>,
    /// How many more nodes may be copied. None once that is too many.
    room: Option<usize>,
}

/// What the documents say, while their schemas' references are still to be resolved.
pub(super) struct Documents {
    services: Vec<ServiceData>,
    messages: Vec<Extracted>,
    texts: Vec<SourcePath>,
}

pub(super) fn add_documents(
    input: &Input,
    inventory: &Inventory,
    names: &avro::Names,
    resolver: &mut Resolver,
    report: &Report,
) -> Documents {
    let roots = add_containers(inventory, resolver, report);
    let (written, known, components, consumed, texts) = Default::default();
    let room = Some(input.sources.limits.project_aliased_nodes);
    let mut reader =
        Reader { input, resolver, report, written, known, components, consumed, texts, room };
    let (mut documents, mut message_files) = (Vec::new(), Vec::new());
    for (file, root) in roots {
        if file.is_definition_in(&OpenApi) {
            documents.extend(reader.openapi(&root));
        } else if ["asyncapi", "info"].into_iter().any(|key| root.get(key).is_some()) {
            documents.extend(reader.asyncapi(&root));
        } else {
            message_files.push(root);
        }
    }
    message_files.iter().for_each(|root| reader.message_file(root));
    let messages = reader.extract(names);
    for component in std::mem::take(&mut reader.components) {
        let found = reader.payload(&component, None, Draft::V7);
        let is_schema =
            matches!(found.format, Format::JsonSchema(_)) && found.schema.value().is_object();
        if is_schema
            && !reader.consumed.contains(&found.schema.id())
            && reader.resolver.is_container(found.schema.path())
        {
            reader.resolver.declare(found.schema.path(), &found.schema.pointer);
        }
    }
    Documents {
        services: services::group(documents, &messages),
        messages,
        texts: reader.texts.into_keys().collect(),
    }
}

fn add_containers<'a>(
    inventory: &'a Inventory,
    resolver: &mut Resolver,
    report: &Report,
) -> Vec<(&'a File, Part)> {
    let mut roots = Vec::new();
    for file in &inventory.files {
        if !file.is_definition_in(&AsyncApi) && !file.is_definition_in(&OpenApi) {
            continue;
        }
        match &file.document {
            Some(Ok(document)) => {
                let root = Part::root(document.clone());
                let spec = root.text_at("openapi").and_then(|version| Spec::of_openapi(&version));
                resolver
                    .add_container(document.clone(), Some(spec.unwrap_or(Spec::AsyncApi3).draft()));
                roots.push((file, root));
            }
            Some(Err(finding)) => {
                resolver.add_broken(file.path.clone(), finding.clone());
                report.borrow_mut().push(finding.clone());
            }
            None => {}
        }
    }
    roots
}

/// Adds the events and their shared types to `reading`, whose references have been resolved.
pub(super) fn read(documents: Documents, reading: &mut Reading) -> Messaging {
    let homes = services::Homes::new(&documents.services);
    let messages = types::events(&documents.messages, &documents.services, &homes, reading);
    types::parts(&homes, reading);
    Messaging::new(documents.services, messages, documents.texts)
}
