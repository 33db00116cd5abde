//! OpenAPI and AsyncAPI documents.

pub(crate) mod asyncapi;
mod components;
pub(crate) mod openapi;
pub(crate) mod yaml;
