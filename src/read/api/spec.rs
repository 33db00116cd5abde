//! This file lists the versions of AsyncAPI and OpenAPI that can be read.

use crate::schema::Draft;
use crate::source::Part;

/// This is the specification that a document follows. Versions that are read alike share a variant.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spec {
    AsyncApi2,
    AsyncApi3,
    OpenApi30,
    /// This stands for OpenAPI 3.2 as well. The document chooses the draft of its schemas.
    OpenApi31(Draft),
}

impl Spec {
    /// Returns the specification that a document's `asyncapi` key names, if it can be read.
    pub(super) fn of_asyncapi(version: &str) -> Option<Spec> {
        let mut numbers = version.split(['.', '-']).map(str::parse::<u32>);
        let major = numbers.next()?.ok()?;
        let minor = numbers.next()?.ok()?;
        match (major, minor) {
            (2, 0..=6) => Some(Spec::AsyncApi2),
            (3, 0..=1) => Some(Spec::AsyncApi3),
            _ => None,
        }
    }

    /// Returns the specification that the `openapi` key of `root` names, if it can be read.
    pub(super) fn of_openapi(root: &Part) -> Option<Spec> {
        let dialect = root.text_at("jsonSchemaDialect").and_then(|uri| Draft::mentioned_in(&uri));

        let version = root.text_at("openapi")?;
        let mut numbers = version.split('.');
        let major = numbers.next()?;
        let minor = numbers.next()?;
        match (major, minor) {
            ("3", "0") => Some(Spec::OpenApi30),
            ("3", "1" | "2") => Some(Spec::OpenApi31(dialect.unwrap_or(Draft::V2020))),
            _ => None,
        }
    }

    /// Returns the draft of JSON Schema that the specification's schemas are in, or are nearest to.
    pub(super) fn draft(self) -> Draft {
        match self {
            Spec::AsyncApi2 | Spec::AsyncApi3 => Draft::V7,
            Spec::OpenApi30 => Draft::V4,
            Spec::OpenApi31(draft) => draft,
        }
    }
}
