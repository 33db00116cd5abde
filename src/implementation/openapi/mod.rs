//! Compares an implementation's OpenAPI specification with the one that `export openapi` would
//! write for the same *module*, which is one folder of the project's types.
//!
//! Paths, methods, responses and media types are compared in `paths.rs`, and the schemas of bodies
//! in `schemas.rs`. Parameters, formats and bounds are not compared.

mod pair;
mod paths;
mod schemas;

use super::comparison::{Comparison, FileOffset};
use crate::export::openapi::{OpenapiOptions, module_document};
use crate::model::ProblemKind::{MissingInImplementation, NotInDomainModel, Wrong};
use crate::model::{Catalog, Problem, Topic};
use crate::source::{Entry, SourcePath, Sources};
use pair::Pair;
use paths::{Difference, compare_paths};

/// Compares the specification at `path` with that of the module `topic`, and adds the differences
/// to `comparison`.
pub(super) fn compare(
    catalog: &Catalog,
    topic: Topic,
    options: &OpenapiOptions,
    sources: &Sources,
    path: &SourcePath,
    comparison: &mut Comparison,
) {
    // The findings of the export are dropped, because they are not about the implementation.
    let module = catalog.module(topic);
    let expected =
        module.and_then(|module| module_document(catalog, module, options, &mut Vec::new()));

    if sources.entry(path) == Entry::Missing {
        if expected.is_some() {
            let text = format!("'{path}' should exist as module has an openapi specification");
            comparison.add(catalog, topic, Problem::new(MissingInImplementation, text), None);
        }
        return;
    }

    let (expected, document) = match (expected, sources.document(path)) {
        (Some(expected), Ok(document)) => (expected, document),
        (Some(_), Err(finding)) => {
            let text = format!("'{path}' cannot be read: {}", finding.message());
            comparison.add(catalog, topic, Problem::new(Wrong, text), None);
            return;
        }
        (None, _) => {
            let text = format!("'{path}' should not exist as module has no openapi specification");
            comparison.add(catalog, topic, Problem::new(NotInDomainModel, text), None);
            return;
        }
    };

    let roots = Pair { expected: &expected, actual: &document.value };
    for Difference { problem, actual } in compare_paths(roots) {
        let offset = document.key_offset(actual).unwrap_or(0);
        comparison.add(catalog, topic, problem, Some(FileOffset { text: document.text(), offset }));
    }
}
