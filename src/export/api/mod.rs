//! OpenAPI and AsyncAPI documents.

pub(super) mod asyncapi;
mod components;
pub(crate) mod openapi;
mod yaml;
