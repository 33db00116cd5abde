//! Files to a catalog. Each dialect has a reader, and they all produce the same model.

mod editions;
mod events;
mod library;
mod node;
mod scan;

use std::collections::HashSet;

use crate::config::Config;
use crate::finding::{Code, Finding};
use crate::model::{Assignment, Catalog, TypeData};
use crate::schema::SchemaSet;
use crate::source::{SourcePath, Sources};

/// The form in which a project's definitions are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Dialect {
    /// `<Name>/<version>.yml`: JSON Schema with descriptions and links
    Events,
}

/// What there is to read.
pub(crate) struct Input<'a> {
    pub(crate) sources: &'a Sources,
    pub(crate) folders: &'a [SourcePath],
    pub(crate) config: &'a Config,
    pub(crate) dialect: Option<Dialect>,
}

/// What a dialect's reader made of it.
struct Reading {
    schemas: SchemaSet,
    types: Vec<TypeData>,
    /// The names of types with a file that could not be parsed.
    broken: HashSet<String>,
}

/// As much of a catalog as the input allows, and everything that is wrong with it.
pub(crate) fn read(input: &Input) -> (Catalog, Vec<Finding>) {
    let report = node::Report::default();
    let files = scan::scan(input.sources, input.folders, &mut report.borrow_mut());
    let reading = match input.dialect.unwrap_or(Dialect::Events) {
        Dialect::Events => events::read(input, files, &report),
    };
    let editions = editions::read(input, &reading, &report);
    let mut findings = report.into_inner();
    if reading.types.is_empty() && !findings.iter().any(Finding::is_error) {
        findings.push(nothing_found(input.folders));
    }
    let assign = |ty: &TypeData| {
        let mut rules = input.config.groups.iter().enumerate();
        let (order, rule) =
            rules.find(|(_, rule)| rule.types.iter().any(|t| t.matches(&ty.name)))?;
        Some(Assignment { order, name: rule.name.clone(), color: rule.color })
    };
    let mut catalog = Catalog::new(reading.schemas, reading.types, editions, &assign);
    catalog.library = library::collect(input, &catalog, &reading.broken, &mut findings);
    (catalog, findings)
}

fn nothing_found(folders: &[SourcePath]) -> Finding {
    let folders: Vec<_> = folders.iter().map(|folder| format!("`{folder}`")).collect();
    Finding::new(Code::NoDefinitions, format!("there are no definitions in {}", folders.join(", ")))
        .help("add `definitions/<Name>/1.0.0.yml`, or say where they are with --root or --definitions")
}
