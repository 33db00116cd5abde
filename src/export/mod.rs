//! This module makes a project's outputs other than its site: schemas, Markdown, code and API
//! descriptions. They are made from the *catalog*, which holds the project's types with all their
//! versions.
//!
//! Each kind of output is a *target*. It has a folder here, implements [`ExportTarget`], and has
//! one line in [`TARGETS`]. The command line, `site.toml` and the site's downloads all work from
//! that list. Only `template/` is not in it, because it takes a path from the user. A target
//! returns its files in memory, and `project/export/` writes them.
//!
//! Start with `target.rs`, which has the trait, and then read `model/`, which is a simple target.
//! Two folders are not targets but are shared by several: `code/` turns schemas into the types of a
//! programming language, and `api/` has what OpenAPI and AsyncAPI have in common.

pub(crate) mod api;
pub(crate) mod archive;
mod asyncapi;
pub(crate) mod code;
mod context;
mod file_stem;
pub(crate) mod flags;
pub(crate) mod graphql;
pub(crate) mod info;
pub(crate) mod java;
mod lock_file;
mod markdown;
pub(crate) mod model;
pub(crate) mod openapi;
mod protobuf;
mod registry;
pub(crate) mod schemas;
mod target;
mod template;
mod typescript;
pub(crate) mod version_files;

pub(crate) use context::{ExportContext, PathBase};
pub(crate) use lock_file::{LockFile, LockUpdate};
pub(crate) use registry::{
    OfferedFlag, Target, check_flags, config_keys, offered_flags, target_list,
};
pub(crate) use target::{DownloadForm, ExportTarget, OwnedFiles};

/// Every built-in target. Help and messages list them in this order.
pub(crate) const TARGETS: &[&dyn ExportTarget] = &[
    &schemas::SchemasTarget,
    &info::InfoTarget,
    &model::ModelTarget,
    &markdown::MarkdownTarget,
    &typescript::TypescriptTarget,
    &java::JavaTarget,
    &graphql::GraphqlTarget,
    &protobuf::ProtobufTarget,
    &openapi::OpenapiTarget,
    &asyncapi::AsyncapiTarget,
];
