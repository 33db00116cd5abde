//! Everything other than the site that is made from a catalog. One module for each target.

pub(crate) mod api;
pub(crate) mod archive;
pub(crate) mod code;
pub(crate) mod former;
pub(crate) mod graphql;
pub(crate) mod info;
pub(crate) mod java;
mod markdown;
pub(crate) mod protobuf;
pub(crate) mod schemas;
mod services;
mod typescript;

use std::sync::OnceLock;

use rayon::prelude::*;

use crate::config::{ExportOptions, Target, WebUrl};
use crate::finding::{Finding, Result};
use crate::model::address::version_path;
use crate::model::{Catalog, Definition, View};
use crate::output::Files;
use crate::source::number::for_templates;
use crate::source::{SourcePath, Text};
use crate::theme::Theme;
use code::Program;

/// Makes any number of targets from one view of a catalog.
pub(crate) struct Exporter<'a> {
    view: View<'a>,
    options: &'a ExportOptions,
    repository: Option<&'a WebUrl>,
    theme: &'a Theme,
    program: OnceLock<Program<'a>>,
    /// The field numbers so far. Exporting Protobuf adds to them.
    pub(crate) lock: protobuf::Lock,
    /// What could not be expressed, and faults that only exporting brings out.
    pub(crate) findings: Vec<Finding>,
}

impl<'a> Exporter<'a> {
    pub(crate) fn new(
        view: View<'a>,
        options: &'a ExportOptions,
        repository: Option<&'a WebUrl>,
        theme: &'a Theme,
        lock: protobuf::Lock,
    ) -> Self {
        Exporter {
            view,
            options,
            repository,
            theme,
            program: OnceLock::new(),
            lock,
            findings: Vec::new(),
        }
    }

    /// `to_root` is the way from where the files will be to the project's root, and `template`
    /// reads a user's template.
    pub(crate) fn export(
        &mut self,
        target: &Target,
        to_root: &str,
        template: &dyn Fn(&str) -> Result<Text>,
    ) -> Result<Files> {
        let Exporter { view, options, repository, theme, lock, findings, .. } = self;
        let (view, catalog, options) = (*view, view.catalog, *options);
        let program = |findings: &mut Vec<Finding>| {
            self.program.get_or_init(|| {
                let mut program = code::lower(view);
                findings.append(&mut program.warnings);
                program
            })
        };
        let one = |name: String, content: Vec<u8>| Files::from_pairs([(name, content)]);
        let [graphql_file, protobuf_file] = file_names(catalog, options);
        if let (Target::Graphql, Some(schema)) = (target, &catalog.graphql) {
            return Ok(graphql::export_source(schema, &options.graphql, graphql_file));
        }
        if matches!(target, Target::Java | Target::Graphql | Target::Protobuf) {
            let pooled = program(findings).pooled_choices();
            findings.extend(pooled);
        }
        Ok(match target {
            Target::Schemas => schemas::export(view),
            Target::Info => info::export(view),
            Target::Model => one("catalog.json".to_owned(), info::catalog_json(view)),
            Target::Markdown => markdown::Writer {
                view,
                options: &options.markdown,
                repository: *repository,
                to_root: to_root.to_owned(),
            }
            .export(theme)?,
            Target::Typescript => typescript::export(program(findings)),
            Target::Java => java::export(program(findings), &options.java, findings),
            Target::Graphql => {
                graphql::export(program(findings), &options.graphql, graphql_file, findings)
            }
            Target::Protobuf => one(
                protobuf_file,
                protobuf::export(program(findings), &options.protobuf, lock, findings).into_bytes(),
            ),
            Target::Openapi => api::openapi::export(view, &options.openapi, findings),
            Target::Asyncapi => api::asyncapi::export(view, findings),
            Target::Template(path) => {
                let mut context = tera::Context::from_serialize(&for_templates(&info::model(
                    catalog.latest(),
                    info::info,
                )))
                .expect("the model is a struct");
                context.insert("declarations", &for_templates(&program(findings).declarations));
                let name = SourcePath::new(path).file_name().to_owned();
                one(
                    name.strip_suffix(".tera").unwrap_or(&name).to_owned(),
                    theme.render_own(template(path)?, &context)?,
                )
            }
        })
    }
}

/// What the GraphQL and the Protobuf file are called.
fn file_names(catalog: &Catalog, options: &ExportOptions) -> [String; 2] {
    let named = |usual: &str| match &options.file_stem {
        Some(stem) => crate::naming::FileNames::default()
            .name(&format!("{stem}.{}", SourcePath::new(usual).extension())),
        None => usual.to_owned(),
    };
    match catalog.conventions.code.files {
        Some(files) => [named(files.graphql), named(files.protobuf)],
        None => [named("schema.graphql"), named("schema.proto")],
    }
}

/// The one file that has all of a target.
pub(crate) enum MainFile {
    Named(String),
    None,
    /// Only exporting tells.
    Unknown,
}

pub(crate) fn main_file(target: &Target, catalog: &Catalog, options: &ExportOptions) -> MainFile {
    let [graphql_file, protobuf_file] = file_names(catalog, options);
    match target {
        Target::Model => MainFile::Named("catalog.json".to_owned()),
        Target::Typescript => MainFile::Named("index.ts".to_owned()),
        Target::Graphql if !options.graphql.operations => MainFile::Named(graphql_file),
        Target::Protobuf => MainFile::Named(protobuf_file),
        Target::Asyncapi => MainFile::Named(api::asyncapi::FILE.to_owned()),
        Target::Schemas | Target::Info | Target::Markdown | Target::Java => MainFile::None,
        Target::Graphql | Target::Openapi | Target::Template(_) => MainFile::Unknown,
    }
}

fn published(catalog: &Catalog) -> impl Iterator<Item = Definition<'_>> {
    catalog.definitions().filter(|definition| definition.is_published())
}

/// A file for each version of each published type, and for each path that one of them used to have. An edition has
/// only its own versions.
fn for_each_version(
    view: View,
    content: impl Fn(Definition) -> Vec<u8> + Sync,
    former_content: impl Fn(&former::FormerFile) -> Vec<u8> + Sync,
) -> Files {
    let published: Vec<_> = published(view.catalog).filter(|one| view.keeps(*one)).collect();
    let own = published.into_par_iter().map(|one| (version_path(one), content(one)));
    let former = former::files(view.catalog)
        .into_par_iter()
        .filter(|file| view.keeps(view.catalog.definition(file.definition)))
        .map(|file| (file.path.clone(), former_content(&file)));
    Files::from_pairs(own.chain(former).collect::<Vec<_>>())
}
