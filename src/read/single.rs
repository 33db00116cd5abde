//! One schema by itself, for converting.

use std::sync::Arc;

use crate::finding::Finding;
use crate::model::{Catalog, DefinitionData, Kind, Reading, TypeData, Version};
use crate::schema::{Location, Resolver};
use crate::source::{Document, SourcePath, Sources};

/// A catalog of the one type `name`. Its references may lead to files of `sources`.
pub(crate) fn single(
    sources: &Sources,
    document: Document,
    name: String,
    findings: &mut Vec<Finding>,
) -> Catalog {
    let folders = [SourcePath::default()];
    let mut resolver = Resolver::new(sources, &folders);
    let root = Location::root(resolver.add(Arc::new(document)));
    let types = vec![TypeData::new(
        name,
        Kind::Plain,
        None,
        vec![DefinitionData::new(Version::none(), root)],
    )];
    Catalog::new(
        Reading { schemas: resolver.finish(findings), types, ..Reading::default() },
        Vec::new(),
        &|_| None,
    )
}
