//! Files to a catalog. Each format has a reader, and they all add to the same model.

mod api;
mod avro;
mod domain;
mod editions;
mod envelope;
mod events;
mod former;
mod graphql;
mod headings;
mod json_schema;
mod library;
mod node;
mod service;
mod single;
mod stated_services;
mod versions;

use std::cell::LazyCell;
use std::collections::HashSet;
use std::sync::Arc;

pub(crate) use library::{Passages, collect as library};
pub(crate) use single::single;

use crate::config::Dialect;
use crate::finding::{Code, Finding};
use crate::inventory::{self, Input, Inventory};
use crate::model::{Assignment, Catalog, Messaging, Reading, TypeData};
use crate::schema::Resolver;
use crate::source::{Document, SourcePath};

/// A file that the inventory has given to one reader.
struct File {
    path: SourcePath,
    /// The folders between the top of its project and the file.
    folders: Vec<String>,
    document: Result<Arc<Document>, Finding>,
}

/// As much of a catalog as the input allows, and everything that is wrong with it. `mirrors` are
/// the folders that stand for URLs. It lacks what `library` gives.
pub(crate) fn read(
    input: &Input,
    inventory: &Arc<Inventory>,
    mirrors: &[(String, SourcePath)],
) -> (Catalog, Vec<Finding>) {
    let report = node::Report::new(inventory.findings.clone());
    let (reading, mut messaging) = run_readers(input, inventory, mirrors, &report);
    let editions = editions::read(input, &reading, &report);
    let mut findings = report.into_inner();
    let used = LazyCell::new(|| -> HashSet<_> {
        reading.schemas.roots().map(|root| root.source().path()).collect()
    });
    let skipped =
        inventory.files.iter().filter(|file| file.warning.is_some() && !used.contains(&file.path));
    findings.extend(skipped.filter_map(|file| file.warning.clone()));
    if reading.types.is_empty()
        && reading.application.is_none()
        && messaging.services.is_empty()
        && !findings.iter().any(Finding::is_error)
    {
        findings.push(nothing_found(input.folders));
    }
    let assign = |ty: &TypeData| {
        let title = if ty.is_event { ty.title.as_ref() } else { None };
        let names = || std::iter::once(&ty.name).chain(title);
        let mut rules = input.config.groups.iter().enumerate();
        let (order, rule) = rules.find(|(_, rule)| {
            rule.types.iter().any(|glob| names().any(|name| glob.matches(name)))
        })?;
        Some(Assignment { order, name: rule.name.clone(), color: rule.color })
    };
    let mut catalog = Catalog::new(reading, editions, &assign);
    stated_services::add(input.config, &catalog, &mut messaging, &mut findings);
    catalog.connect(messaging);
    catalog.former = former::types(input, inventory.clone());
    catalog.keeps_former_addresses = input.config.former_addresses.unwrap_or(true);
    catalog.schema_layout = input.config.export.schemas;
    (catalog, findings)
}

/// Every reader adds its documents to one resolver, so that a `$ref` can cross formats.
fn run_readers(
    input: &Input,
    inventory: &Inventory,
    mirrors: &[(String, SourcePath)],
    report: &node::Report,
) -> (Reading, Messaging) {
    let files = |format| -> Vec<File> {
        let parsed = |file: &inventory::File| {
            Some(File {
                path: file.path.clone(),
                folders: file.folders.clone(),
                document: file.document.clone()?,
            })
        };
        inventory.definitions(format).filter_map(parsed).collect()
    };
    let mut resolver = Resolver::new(input.sources, input.folders);
    resolver.mirrors = mirrors;
    let mut reading = Reading::default();
    if inventory.definitions(Dialect::Domain).next().is_some()
        || input.dialect == Some(Dialect::Domain)
    {
        domain::read(input, files(Dialect::Domain), &mut resolver, &mut reading, report);
    }
    let domain_types = reading.types.len();
    service::read(files(Dialect::Service), &mut resolver, &mut reading, report);
    graphql::read(input, inventory, &mut resolver, &mut reading, report);
    let first_schema = reading.types.len();
    let [events, plain] = versions::add_documents(inventory, &mut resolver, report);

    let avro = avro::add_documents(inventory, &mut resolver, report);
    let documents = api::add_documents(input, inventory, &avro.names, &mut resolver, report);
    reading.schemas = resolver.finish(&mut report.borrow_mut());
    domain::declare_relations(&mut reading, domain_types, &mut report.borrow_mut());
    events::read(events, &mut reading, report);
    json_schema::read(plain, &mut reading, report);
    avro::read(avro, &mut reading, report);
    let messaging = api::read(documents, &mut reading);
    set_aside_what_is_too_big(&mut reading);
    envelope::assign(
        &reading.schemas,
        &mut reading.types[first_schema..],
        input.config,
        &mut report.borrow_mut(),
    );
    headings::assign(&reading.schemas, &mut reading.types[first_schema..]);
    (reading, messaging)
}

/// Nothing may follow the references of a schema that is past a limit.
fn set_aside_what_is_too_big(reading: &mut Reading) {
    for definition in reading.types.iter_mut().flat_map(|ty| &mut ty.definitions) {
        if let Some(message) = &mut definition.message {
            message.headers.take_if(|headers| reading.schemas.is_too_big(headers.document));
        }
        if reading.schemas.is_too_big(definition.schema.document) {
            definition.schema = reading.schemas.add_stand_in(definition.schema.document);
            definition.operations.clear();
            definition.message = None;
            definition.is_unreadable = true;
        }
    }
}

fn nothing_found(folders: &[SourcePath]) -> Finding {
    let folders: Vec<_> = folders.iter().map(|folder| format!("`{folder}`")).collect();
    Finding::new(Code::NoDefinitions, format!("there are no definitions in {}", folders.join(", ")))
        .help("`eventbook list` shows what each file was taken for; add `definitions/<Name>/1.0.0.yml`, or say where they are with --root or --definitions")
}
