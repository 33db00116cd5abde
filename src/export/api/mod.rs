//! This module has what the OpenAPI and AsyncAPI targets share. It is not a target itself.
//!
//! Both formats keep their schemas under `components/schemas`, which `components/` fills. Both are
//! written as YAML, by `yaml.rs`.

mod components;
mod inert;
pub(crate) mod yaml;

pub(super) use components::{Components, SchemaDialect};
pub(super) use inert::rename_references;
