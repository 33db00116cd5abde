//! Makes a catalog of one schema, for `eventbook convert`, which works without a project.

use std::sync::Arc;

use crate::finding::Finding;
use crate::model::{Catalog, DefinitionData, Kind, Reading, TypeData, Version};
use crate::schema::{Location, Resolver};
use crate::source::{Document, SourcePath, Sources};

/// Returns a catalog whose only type is called `name`, and has the schema in `document`. The
/// schema's references may lead to the files of `sources`.
pub(crate) fn single(
    sources: &Sources,
    document: Document,
    name: String,
    findings: &mut Vec<Finding>,
) -> Catalog {
    let folders = [SourcePath::default()];
    let mut resolver = Resolver::new(sources, &folders);
    let root = Location::root(resolver.add(Arc::new(document)));
    let schemas = resolver.finish(findings);

    let definition = DefinitionData::new(Version::none(), root);
    let ty = TypeData::new(name, Kind::Plain, None, vec![definition]);
    let reading = Reading { schemas, types: vec![ty], ..Reading::default() };

    let editions = Vec::new();
    Catalog::new(reading, editions, &|_| None)
}
