//! Works out the scope of the types in an AsyncAPI or OpenAPI file, which is the service or the
//! file that they belong to.
//!
//! Two services may each have a message called `Created`. The scope keeps those apart, and lets the
//! `Created` of two versions of one service become two versions of one type.

use std::collections::HashMap;

use crate::inventory::{is_filler, split_version};
use crate::model::{ServiceData, ServiceVersion, Version, short_service_names};
use crate::source::SourcePath;

/// These names of files and folders do not say what a document is about.
const GENERIC_NAMES: [&str; 9] =
    ["asyncapi", "openapi", "api", "index", "docs", "messages", "components", "main", ".."];

/// This is the service or the file that a type belongs to.
#[derive(Clone)]
pub(super) struct Scope {
    /// This is the name of the service, which all its versions share, or else the path of the file.
    pub(super) module: String,
    /// This word goes into the id of a type if another type has the same name.
    pub(super) qualifier: Option<String>,
    /// This is the version of the service, if it has several.
    pub(super) version: Version,
    /// This is the short name of the service, if the file is the document of one.
    pub(super) service: Option<String>,
}

/// This gives the scope of any file.
pub(super) struct Scopes {
    by_document: HashMap<SourcePath, Scope>,
}

impl Scopes {
    pub(super) fn new(services: &[ServiceData]) -> Scopes {
        let mut by_document = HashMap::new();
        for (service, short_name) in services.iter().zip(short_names(services)) {
            for document in &service.versions {
                let path = document.origin.path();
                let version = match version_number(document) {
                    Some(number) if service.versions.len() > 1 => number,
                    _ => Version::none(),
                };

                let scope = Scope {
                    module: service.name.replace('/', "-"),
                    qualifier: qualifier(path).or(Some(short_name.replace(' ', "-"))),
                    version,
                    service: Some(short_name.clone()),
                };
                by_document.insert(path.clone(), scope);
            }
        }
        Scopes { by_document }
    }

    /// Returns the scope of the types that are written in the file at `path`.
    pub(super) fn of(&self, path: &SourcePath) -> Scope {
        if let Some(scope) = self.by_document.get(path) {
            return scope.clone();
        }

        // The file is not the document of a service, and its own name may just be that of a
        // message. A generic name in its place makes the qualifier come from the folders.
        Scope {
            module: path.parent().join(path.bare_name()).to_string(),
            qualifier: qualifier(&path.parent().join("index")),
            version: Version::none(),
            service: None,
        }
    }
}

/// Returns the name of each of `services`, without the words that all the names share.
pub(super) fn short_names(services: &[ServiceData]) -> Vec<String> {
    let names: Vec<_> = services.iter().map(|service| service.name.as_str()).collect();
    short_service_names(&names)
}

/// Returns the `info.version` of `document`, if it can be read as a version.
pub(super) fn version_number(document: &ServiceVersion) -> Option<Version> {
    Version::parse(document.version.as_deref()?)
}

/// Returns the last part of `path` that says what the file is about. That is `billing` for both
/// `billing.asyncapi.yml` and `billing/docs/asyncapi.yml`.
pub(super) fn qualifier(path: &SourcePath) -> Option<String> {
    let stem = path.bare_name().trim_end_matches(".asyncapi").trim_end_matches(".openapi");
    let stem = split_version(stem).map_or(stem, |(name, _)| name);

    let folders = path.parts().rev().skip(1);
    let mut parts = std::iter::once(stem).chain(folders);
    parts.find(|part| is_descriptive(part)).map(str::to_owned)
}

fn is_descriptive(name: &str) -> bool {
    !GENERIC_NAMES.contains(&name.to_lowercase().as_str())
        && !is_filler(name)
        && Version::recognise(name).is_none()
}
