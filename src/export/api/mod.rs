//! OpenAPI and AsyncAPI documents.

pub(crate) mod asyncapi;
mod components;
pub(crate) mod openapi;
mod yaml;
