//! Files to a catalog. Each dialect has a reader, and they all produce the same model.

mod detect;
mod domain;
mod editions;
mod events;
mod graphql;
mod json_schema;
mod library;
mod node;
mod scan;
mod service;
mod single;
mod versions;

pub(crate) use single::single;

use crate::config::{Config, Dialect};
use crate::finding::{Code, Finding};
use crate::model::{Assignment, Catalog, Reading, TypeData};
use crate::source::{SourcePath, Sources};

/// What there is to read.
pub(crate) struct Input<'a> {
    pub(crate) sources: &'a Sources,
    pub(crate) folders: &'a [SourcePath],
    pub(crate) config: &'a Config,
    pub(crate) dialect: Option<Dialect>,
}

/// As much of a catalog as the input allows, and everything that is wrong with it.
pub(crate) fn read(input: &Input) -> (Catalog, Vec<Finding>) {
    let report = node::Report::default();
    let files = scan::scan(input, &mut report.borrow_mut());
    let reader = match input.dialect.unwrap_or_else(|| detect::detect(input, &files)) {
        Dialect::Events => events::read,
        Dialect::JsonSchema => json_schema::read,
        Dialect::Domain => domain::read,
        Dialect::Service => service::read,
        Dialect::Graphql => graphql::read,
    };
    let reading = reader(input, files, &report);
    let broken = reading.broken.clone();
    let editions = editions::read(input, &reading, &report);
    let mut findings = report.into_inner();
    if reading.types.is_empty()
        && reading.application.is_none()
        && !findings.iter().any(Finding::is_error)
    {
        findings.push(nothing_found(input.folders));
    }
    let assign = |ty: &TypeData| {
        let mut rules = input.config.groups.iter().enumerate();
        let (order, rule) =
            rules.find(|(_, rule)| rule.types.iter().any(|t| t.matches(&ty.name)))?;
        Some(Assignment { order, name: rule.name.clone(), color: rule.color })
    };
    let mut catalog = Catalog::new(reading, editions, &assign);
    catalog.library = library::collect(input, &catalog, &broken, &mut findings);
    (catalog, findings)
}

fn nothing_found(folders: &[SourcePath]) -> Finding {
    let folders: Vec<_> = folders.iter().map(|folder| format!("`{folder}`")).collect();
    Finding::new(Code::NoDefinitions, format!("there are no definitions in {}", folders.join(", ")))
        .help("add `definitions/<Name>/1.0.0.yml`, or say where they are with --root or --definitions")
}
