//! Finds the schema that each reference leads to, once, and returns the result as a [`SchemaSet`].
//!
//! The readers of the input formats, in `read/`, add their documents to one [`Resolver`], which
//! indexes each (`index.rs`). Then [`Resolver::finish`] resolves every reference (`reference.rs`),
//! which may read more files (`file.rs`, `guess.rs`). Last, it looks for loops (`cycles.rs`) and
//! for schemas that would be too big with their references inlined (`measure.rs`).
//!
//! Start reading at [`Resolver::finish`].

mod container;
mod cycles;
mod file;
mod guess;
mod index;
mod measure;
mod prepare;
mod reference;
mod self_contained;

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub(crate) use container::{Opened, is_multi_format_schema};

use super::derive::{self, Referrer};
use super::language::Language;
use super::scope::{Anchor, Scopes};
use super::set::Target;
use super::{DocumentId, Location, SchemaSet, inheritance};
use crate::finding::{Code, Finding};
use crate::source::{Document, SourcePath, Sources};
use guess::FilesByName;
use index::{Index, Reference};
use prepare::Prepared;

/// Collects documents, and then resolves every reference in them.
pub(crate) struct Resolver<'a> {
    sources: &'a Sources,
    /// A path that leads nowhere from the referring file is tried from each of these folders.
    folders: &'a [SourcePath],
    /// Each URL prefix is paired here with the folder that holds copies of the files under it.
    pub(crate) mirrors: &'a [(String, SourcePath)],

    /// This is the result, which is filled in step by step.
    set: SchemaSet,
    index: Index,
    /// This has the index in `set.targets` of each location that is a target.
    target_indexes: FxHashMap<Location, usize>,
    referrers: Vec<Referrer>,

    /// This has the document of every file that was read, or the reason why there is none.
    files: FxHashMap<SourcePath, Result<DocumentId, Finding>>,
    files_by_name: FilesByName,
    /// These documents are added only if something refers to them.
    offered: BTreeMap<SourcePath, Arc<Document>>,
    /// This has the paths of the offered documents under their `$id`.
    offered_by_id: FxHashMap<String, Vec<SourcePath>>,
    /// Each key here is the text of a reference that works from any document. See
    /// [`Resolver::alias`].
    aliases: FxHashMap<String, Location>,
    /// This maps each schema that was copied out of a container to that container, and each
    /// container to itself. A *container* is a document that has schemas inside it but is not one,
    /// such as an AsyncAPI document.
    container_of: FxHashMap<DocumentId, DocumentId>,

    /// This is set when the file of the current reference had to be guessed. It becomes a finding
    /// if the reference then resolves.
    guess_warning: Option<Finding>,
    findings: Vec<Finding>,
}

/// The reason why a reference leads nowhere.
enum Unresolved {
    /// The reference is at fault. The finding has no position yet.
    BadReference(Finding),
    /// The file that the reference names cannot be read. The finding is placed in that file.
    BadFile(Finding),
    /// The reference is a URL that is not in the project. The finding has no position yet.
    Outside(Finding),
}

impl Unresolved {
    fn dangling(message: String, hint: impl Into<String>) -> Unresolved {
        Unresolved::BadReference(Finding::new(Code::DanglingRef, message).help(hint))
    }
}

impl<'a> Resolver<'a> {
    /// Creates a resolver. A path that leads nowhere from the referring file is tried from each of
    /// `folders`.
    pub(crate) fn new(sources: &'a Sources, folders: &'a [SourcePath]) -> Self {
        Resolver {
            sources,
            folders,
            mirrors: &[],
            set: SchemaSet::default(),
            index: Index::default(),
            target_indexes: FxHashMap::default(),
            referrers: Vec::new(),
            files: FxHashMap::default(),
            files_by_name: FilesByName::default(),
            offered: BTreeMap::new(),
            offered_by_id: FxHashMap::default(),
            aliases: FxHashMap::default(),
            container_of: FxHashMap::default(),
            guess_warning: None,
            findings: Vec::new(),
        }
    }

    /// Adds a schema document. Of several with the same `$id`, the last counts as the newest.
    pub(crate) fn add(&mut self, document: Arc<Document>) -> DocumentId {
        let id = self.add_unnamed(document.clone());
        self.add_copy(document.path(), id);
        id
    }

    /// Makes references to `path` lead to `original`, which has been added already. `path` is that
    /// document's own path, or that of a copy of its file.
    pub(crate) fn add_copy(&mut self, path: &SourcePath, original: DocumentId) {
        self.files.insert(path.clone(), Ok(original));
        if self.set.document(original).path() == path {
            self.files_by_name.add(path);
        }
    }

    /// Adds a schema document without making references to its path lead to it.
    pub(crate) fn add_unnamed(&mut self, document: Arc<Document>) -> DocumentId {
        let prepared = Prepared::of(self.next_id(), &document);
        self.add_prepared(document, &prepared)
    }

    /// This is like [`add_unnamed`](Self::add_unnamed), but indexes many documents in parallel.
    pub(crate) fn add_all_unnamed(&mut self, documents: Vec<Arc<Document>>) -> Vec<DocumentId> {
        let DocumentId(first_id) = self.next_id();
        let prepared: Vec<_> = documents
            .par_iter()
            .enumerate()
            .map(|(offset, document)| Prepared::of(DocumentId(first_id + offset), document))
            .collect();

        let pairs = documents.into_iter().zip(prepared);
        pairs.map(|(document, prepared)| self.add_prepared(document, &prepared)).collect()
    }

    fn add_prepared(&mut self, document: Arc<Document>, prepared: &Prepared) -> DocumentId {
        let id = self.next_id();
        self.findings.extend(document.repeated_keys.iter().cloned());
        self.index.merge(&prepared.index);

        self.set.languages.push(Language::of_draft(self.index.roots[&id].draft));
        self.set.documents.push(prepared.rewritten.clone().unwrap_or(document));
        id
    }

    fn next_id(&self) -> DocumentId {
        DocumentId(self.set.documents.len())
    }

    /// Makes `reference` lead to `location` from any document, as the name of an Avro type does. A
    /// reference that begins with `#` is still looked up in its own document first. If a reference
    /// is given twice, the first location stays.
    pub(crate) fn alias(&mut self, reference: String, location: Location) {
        self.aliases.entry(reference).or_insert(location);
    }

    /// Offers a document that is added only if something refers to it, by its path or by its `$id`.
    pub(crate) fn offer(&mut self, document: Arc<Document>) {
        let path = document.path().clone();
        if let Some(id) = declared_id(&document) {
            self.offered_by_id.entry(id.to_owned()).or_default().push(path.clone());
        }

        // An outline has the `$id` and little else. If it is referred to, its file is read again.
        if !document.is_outline() {
            self.offered.insert(path, document);
        }
    }

    /// Records that a file could not be parsed, so that references to it are not blamed.
    pub(crate) fn add_broken(&mut self, path: SourcePath, finding: Finding) {
        self.files_by_name.add(&path);
        self.files.insert(path, Err(finding));
    }

    /// Resolves every reference, and adds all that is wrong with them to `findings`.
    pub(crate) fn finish(mut self, findings: &mut Vec<Finding>) -> SchemaSet {
        self.resolve_pending(findings);
        findings.append(&mut self.findings);

        let embedded_drafts = self.index.embedded_drafts.iter();
        self.set.embedded_languages =
            embedded_drafts.map(|(&schema, &draft)| (schema, Language::of_draft(draft))).collect();

        let anchors = self.take_dynamic_anchors();
        match Scopes::find(&self.set, &anchors, &self.index.resource_roots) {
            Ok(scopes) => self.set.scopes = scopes,
            Err(finding) => findings.push(finding),
        }

        let mut set = self.set;
        set.self_contained = self.index.self_contained;
        set.inheriting_referrers = inheritance::find_inheriting_referrers(&set);

        // Only `serve --watch` has a parse cache, and only it needs to know what an edit affects.
        if self.sources.parse_cache.is_some() {
            set.dependency_digests = derive::dependency_digests(&set, &self.referrers);
        }

        findings.extend(cycles::mark_endless_loops(&mut set));
        findings.extend(measure::measure(&mut set, &self.sources.limits));
        set
    }

    /// Resolves the references and the `$schema` of every document. Either may lead to a file that
    /// has not been read yet and has more of them, so this goes on until no document is new.
    fn resolve_pending(&mut self, findings: &mut Vec<Finding>) {
        let mut documents_done = 0;
        while !self.index.pending.is_empty() || documents_done < self.set.documents.len() {
            for pending in std::mem::take(&mut self.index.pending) {
                if let Err(finding) = self.resolve(&pending) {
                    findings.push(finding);
                }
            }

            let document_count = self.set.documents.len();
            for index in documents_done..document_count {
                self.resolve_meta_schema(DocumentId(index));
            }
            documents_done = document_count;
        }
    }

    /// If the `$schema` of a document is a meta-schema in the project, this gives the document the
    /// draft and the vocabularies of that meta-schema.
    fn resolve_meta_schema(&mut self, id: DocumentId) {
        let Some(uri) = self.index.custom_meta_schemas.get(&id) else { return };
        let from = self.index.roots[&id].clone();
        let found = self.find_resource(&Reference::new(uri, &from), &from);
        self.guess_warning = None;

        if let Ok(meta_schema) = found
            && let Some(language) =
                Language::of_meta_schema(self.set.at(&meta_schema.location).value)
        {
            self.set.languages[id.0] = language;
        }
    }

    /// Returns the dynamic anchors. Each becomes a target, since a reference may lead to it.
    fn take_dynamic_anchors(&mut self) -> Vec<Anchor> {
        let mut anchors = Vec::new();
        for anchor in std::mem::take(&mut self.index.dynamic_anchors) {
            let target = self.add_target(anchor.location);
            anchors.push(Anchor { resource: anchor.resource, name: anchor.name, target });
        }
        anchors
    }

    /// Adds `location` to the targets unless it is one already, and returns its index among them.
    fn add_target(&mut self, location: Location) -> usize {
        let targets = &mut self.set.targets;
        *self.target_indexes.entry(location.clone()).or_insert_with(|| {
            // `measure` fills in all but the location.
            let refers_to = Vec::new();
            targets.push(Target { location, is_recursive: false, flat_nodes: 0, refers_to });
            targets.len() - 1
        })
    }
}

/// Returns the `$id` or `id` at the root of `document`, without a final `#`.
fn declared_id(document: &Document) -> Option<&str> {
    let id = document.value.get("$id").or(document.value.get("id"))?;
    Some(id.as_str()?.trim_end_matches('#'))
}
