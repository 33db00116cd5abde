//! Reads event definitions, which are kept as `<Name>/<version>.yml`.
//!
//! Each is a JSON Schema with a few more keys that begin with `_`, such as `_links` and `_history`.
//! `format.rs` finds the files, this file makes the types, and `declarations.rs` reads those keys.

mod declarations;
mod format;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::found::{self, FoundSchema};
use super::reader::{Context, Reader};
use crate::finding::Finding;
use crate::model::{DefinitionData, Kind, TypeData};
use crate::schema::{DocumentId, Schema, SchemaSet};
use declarations::{Declarations, LinkTargets};

pub(super) struct Events;

impl Reader for Events {
    fn read_types(&self, files: Vec<FoundSchema>, context: &mut Context) {
        // Finding the referrers takes a walk over the schemas of every format.
        if files.is_empty() {
            return;
        }

        let schemas = &context.reading.schemas;
        let by_type = found::group_by_type(files, schemas, context.report);
        let type_reader = TypeReader {
            schemas,
            referrers: referrers(schemas),
            link_targets: LinkTargets::new(&by_type, context.reading.types.len()),
        };

        let (types, findings): (Vec<_>, Vec<_>) =
            by_type.par_iter().map(|versions| type_reader.read(versions)).unzip();
        context.report.borrow_mut().extend(findings.into_iter().flatten());
        context.reading.types.extend(types);
    }
}

/// What it takes to read any one type.
struct TypeReader<'a> {
    schemas: &'a SchemaSet,
    /// For each document, the other documents that refer to it.
    referrers: FxHashMap<DocumentId, Vec<DocumentId>>,
    link_targets: LinkTargets<'a>,
}

impl TypeReader<'_> {
    /// Returns the type that has these `versions`, and what is wrong with them.
    fn read(&self, versions: &[FoundSchema]) -> (TypeData, Vec<Finding>) {
        let mut definitions = Vec::with_capacity(versions.len());
        let mut findings = Vec::new();
        for version in versions {
            let declared = Declarations::of(version, self.schemas, &self.link_targets);
            findings.extend(declared.findings.iter().cloned());
            definitions.push(DefinitionData {
                abbreviation: declared.abbreviation.clone(),
                links: declared.links.clone(),
                history: declared.history.clone(),
                examples: declared.examples.clone(),
                ..version.to_definition(self.schemas)
            });
        }
        (versions[0].to_type(self.kind(versions), definitions), findings)
    }

    /// Decides whether a type is an event, or a part that events share.
    ///
    /// It is an event if it has a key that only events have, or if no other type refers to it.
    fn kind(&self, versions: &[FoundSchema]) -> Kind {
        let documents: Vec<_> = versions.iter().map(|version| version.location.document).collect();
        let has_event_key = documents.iter().any(|&document| {
            let root = &self.schemas.document(document).value;
            root.get("_links").is_some() || root.get("_abbrev").is_some()
        });
        if has_event_key {
            return Kind::Event;
        }

        let mut referrers =
            documents.iter().filter_map(|document| self.referrers.get(document)).flatten();
        if referrers.all(|referrer| documents.contains(referrer)) {
            Kind::Event
        } else {
            Kind::Shared
        }
    }
}

/// Returns, for each document, the other documents that refer to it.
fn referrers(schemas: &SchemaSet) -> FxHashMap<DocumentId, Vec<DocumentId>> {
    let roots: Vec<_> = schemas.roots().collect();
    let referenced: Vec<_> = roots
        .par_iter()
        .map(|&root| root.derive_following((), |root, ()| ReferencedDocuments::of(root)))
        .collect();

    let mut referrers = FxHashMap::<_, Vec<_>>::default();
    for (root, referenced) in roots.iter().zip(referenced) {
        for &target in &referenced.documents {
            referrers.entry(target).or_default().push(root.document);
        }
    }
    referrers
}

/// The other documents that one document refers to. `derive_following` caches a result under its
/// Rust type, so a bare `Vec` could collide with another result.
struct ReferencedDocuments {
    documents: Vec<DocumentId>,
}

impl ReferencedDocuments {
    fn of(root: Schema) -> ReferencedDocuments {
        let mut documents = Vec::new();
        root.visit_targets(&mut |target| documents.push(target.document));
        documents.retain(|document| *document != root.document);
        ReferencedDocuments { documents }
    }
}
