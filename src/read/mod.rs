//! Turns the definitions that `inventory/` has found among a project's files into a [`Catalog`].
//!
//! Each input format is one [`Reader`], in a folder of its own, and [`READERS`] lists them. Every
//! reader turns its files into JSON Schemas and adds types to the same model, so the code that uses
//! the catalog can treat all formats alike.
//!
//! Start with `reader.rs`, which has the trait, and `run.rs`, which calls it. `json_schema/` is a
//! simple reader. `CONTRIBUTING.md` shows how to add one.

// The formats. `api/` is the part that `asyncapi/` and `openapi/` share.
mod api;
mod asyncapi;
mod avro;
mod domain;
mod events;
mod graphql;
mod json_schema;
mod openapi;
mod service;

// What the readers are built from.
mod dialect;
mod found;
mod node;
mod reader;
mod run;
mod schema_files;

// What is read or worked out once the types are there.
mod configured_services;
mod editions;
// Finds where events keep their type, version and payload.
mod envelope;
// Works out the names that eventbook's first release gave the types.
mod former;
mod headings;
// Collects the project's Markdown, and the files that it links to.
mod library;

mod single;

use std::cell::LazyCell;
use std::collections::HashSet;
use std::sync::Arc;

pub(crate) use dialect::{configured_dialect, formats};
pub(crate) use library::{Passages, collect as library};
pub(crate) use reader::Reader;
pub(crate) use single::single;

use crate::config::{Config, FormerAddresses};
use crate::finding::{Code, Finding};
use crate::inventory::{Input, Inventory};
use crate::model::{Assignment, Catalog, Reading, TypeData};
use crate::source::SourcePath;
use node::Report;

/// Every input format, in the order in which `--help` lists them.
const READERS: &[&dyn Reader] = &[
    &events::Events,
    &json_schema::JsonSchema,
    &domain::Domain,
    &service::Service,
    &graphql::Graphql,
    &asyncapi::AsyncApi,
    &avro::Avro,
    &openapi::OpenApi,
];

/// Returns as much of a catalog as the input allows, and everything that is wrong with the input.
///
/// `mirrors` has the folder that stands for each URL prefix under `[refs]`. The catalog still lacks
/// its guides and rendered prose, which [`library()`] collects.
pub(crate) fn read(
    input: &Input,
    inventory: &Arc<Inventory>,
    mirrors: &[(String, SourcePath)],
) -> (Catalog, Vec<Finding>) {
    let report = Report::new(inventory.findings.clone());
    let (reading, mut messaging) = run::run_readers(READERS, input, inventory, mirrors, &report);
    let editions = editions::read(input, &reading, &report);

    let mut findings = report.into_inner();
    findings.extend(warnings_of_skipped_files(inventory, &reading));
    let is_empty =
        reading.types.is_empty() && reading.application.is_none() && messaging.services.is_empty();
    if is_empty && !findings.iter().any(Finding::is_error) {
        findings.push(nothing_found(input.folders));
    }

    let mut catalog = Catalog::new(reading, editions, &|ty| configured_group(input.config, ty));
    configured_services::add(input.config, &catalog, &mut messaging, &mut findings);
    catalog.connect(messaging);

    let former_addresses = input.config.former_addresses;
    if former_addresses != FormerAddresses::Never {
        catalog.former = former::types(input, inventory.clone());
    }
    catalog.keeps_former_addresses = former_addresses == FormerAddresses::Kept;
    catalog.schema_layout = input.config.export.schemas;
    (catalog, findings)
}

/// Returns the inventory's warnings, except those about files that a `$ref` has led to after all.
fn warnings_of_skipped_files(inventory: &Inventory, reading: &Reading) -> Vec<Finding> {
    let read_paths = LazyCell::new(|| -> HashSet<&str> {
        let documents = reading.schemas.roots().map(|root| root.source());
        documents.map(|document| document.path().as_str()).collect()
    });

    let of_files = inventory.files.iter().filter_map(|file| file.warning.as_ref());
    of_files
        .chain(&inventory.outside_warnings)
        .filter(|warning| !warning.file().is_some_and(|path| read_paths.contains(path)))
        .cloned()
        .collect()
}

fn nothing_found(folders: &[SourcePath]) -> Finding {
    let folders: Vec<_> = folders.iter().map(|folder| format!("`{folder}`")).collect();
    let message = format!("there are no definitions in {}", folders.join(", "));
    let hint = "`eventbook list` shows what each file was taken for; add \
                `definitions/<Name>/1.0.0.yml`, or say where they are with --root or --definitions";
    Finding::new(Code::NoDefinitions, message).help(hint)
}

/// Returns the first of `[[groups]]` in `site.toml` that names `ty`. An event may be named by its
/// title too.
fn configured_group(config: &Config, ty: &TypeData) -> Option<Assignment> {
    let title = if ty.is_event { ty.title.as_ref() } else { None };
    let (order, rule) = config.groups.iter().enumerate().find(|(_, rule)| {
        rule.types
            .iter()
            .any(|glob| glob.matches(&ty.name) || title.is_some_and(|title| glob.matches(title)))
    })?;
    Some(Assignment { order, name: rule.name.clone(), color: rule.color })
}
