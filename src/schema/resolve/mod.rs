//! Finds what each `$ref` means.

mod container;
mod file;
mod indexed;
mod search;

use std::collections::BTreeMap;
use std::sync::Arc;

use percent_encoding::percent_decode_str;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde_json::Value;

use super::index::{Index, Pending, Reference, Resource, Task};
use super::language::Language;
use super::scope::{Anchor, Scopes};
use super::{
    DocumentId, Draft, Identity, Location, SchemaSet, Target, extent, follow, inheritance, keyword,
    reach,
};
use crate::finding::{Code, Finding, did_you_mean};
use crate::source::{Document, SourcePath, Sources};
pub(crate) use container::Opened;
use indexed::Indexed;
use search::FilesByName;

/// Collects documents, and then resolves every reference in them.
pub(crate) struct Resolver<'a> {
    sources: &'a Sources,
    folders: &'a [SourcePath],
    /// The folder that stands for each URL prefix.
    pub(crate) mirrors: &'a [(String, SourcePath)],
    set: SchemaSet,
    index: Index,
    /// Every file that was read, or why it could not be.
    files: FxHashMap<SourcePath, Result<DocumentId, Finding>>,
    /// Files that are taken in only if something refers to them.
    spare: BTreeMap<SourcePath, Arc<Document>>,
    spare_ids: FxHashMap<String, Vec<SourcePath>>,
    by_name: FilesByName,
    /// References that mean a place outright, when they mean nothing in their own document.
    aliases: FxHashMap<String, Location>,
    /// For a container, and for a schema that was copied out of one, that container.
    homes: FxHashMap<DocumentId, DocumentId>,
    targets: FxHashMap<Location, usize>,
    /// Each value that has a reference, with its document.
    referrers: Vec<(DocumentId, Identity)>,
    /// A warning about the reference that is being resolved.
    remark: Option<Finding>,
    findings: Vec<Finding>,
}

/// Why a reference leads nowhere.
enum Miss {
    /// The reference is at fault.
    Here(Finding),
    /// The file that it names is at fault.
    There(Finding),
    /// It is a URL that is not in the project.
    Outside(Finding),
}

fn dangling(message: String, hint: impl Into<String>) -> Miss {
    Miss::Here(Finding::new(Code::DanglingRef, message).help(hint))
}

impl<'a> Resolver<'a> {
    /// `folders` are where a path is tried when it leads nowhere from the referring file.
    pub(crate) fn new(sources: &'a Sources, folders: &'a [SourcePath]) -> Self {
        let (mirrors, set, index, files, spare, spare_ids) = Default::default();
        let (by_name, aliases, homes, targets, referrers, remark, findings) = Default::default();
        Resolver {
            sources,
            folders,
            mirrors,
            set,
            index,
            files,
            spare,
            spare_ids,
            by_name,
            aliases,
            homes,
            targets,
            referrers,
            remark,
            findings,
        }
    }

    /// Of documents that share an identifier, the one that is added last is taken for the newest.
    pub(crate) fn add(&mut self, document: Arc<Document>) -> DocumentId {
        let id = self.add_unnamed(document.clone());
        self.add_copy(document.path(), id);
        id
    }

    /// Lets `path` lead to a document that has been added.
    pub(crate) fn add_copy(&mut self, path: &SourcePath, original: DocumentId) {
        self.files.insert(path.clone(), Ok(original));
        if self.set.document(original).path() == path {
            self.by_name.add(path);
        }
    }

    /// Adds a document that its path does not lead to.
    pub(crate) fn add_unnamed(&mut self, document: Arc<Document>) -> DocumentId {
        let indexed = Indexed::of(DocumentId(self.set.documents.len()), &document);
        self.add_indexed(document, &indexed)
    }

    /// The same for many, which are indexed side by side.
    pub(crate) fn add_all_unnamed(&mut self, documents: Vec<Arc<Document>>) -> Vec<DocumentId> {
        let first = self.set.documents.len();
        let index =
            |(at, document): (usize, &Arc<_>)| Indexed::of(DocumentId(first + at), document);
        let indexed: Vec<_> = documents.par_iter().enumerate().map(index).collect();
        documents
            .into_iter()
            .zip(indexed)
            .map(|(document, indexed)| self.add_indexed(document, &indexed))
            .collect()
    }

    fn add_indexed(&mut self, document: Arc<Document>, indexed: &Indexed) -> DocumentId {
        let id = DocumentId(self.set.documents.len());
        self.findings.extend(document.repeated_keys.iter().cloned());
        self.index.merge(&indexed.index);
        self.set.languages.push(Language::of_draft(self.index.roots[&id].draft));
        self.set.documents.push(indexed.respelt.clone().unwrap_or(document));
        id
    }

    pub(crate) fn alias(&mut self, reference: String, location: Location) {
        self.aliases.entry(reference).or_insert(location);
    }

    pub(crate) fn offer(&mut self, document: Arc<Document>) {
        if let Some(id) = identifier(&document) {
            self.spare_ids.entry(id.to_owned()).or_default().push(document.path().clone());
        }
        self.spare.insert(document.path().clone(), document);
    }

    /// Notes a file that could not be parsed, so that references to it are not blamed.
    pub(crate) fn add_broken(&mut self, path: SourcePath, finding: Finding) {
        self.by_name.add(&path);
        self.files.insert(path, Err(finding));
    }

    pub(crate) fn finish(mut self, findings: &mut Vec<Finding>) -> SchemaSet {
        let mut settled = 0;
        while !self.index.pending.is_empty() || settled < self.set.documents.len() {
            for pending in std::mem::take(&mut self.index.pending) {
                findings.extend(self.resolve(&pending).err());
            }
            for document in std::mem::replace(&mut settled, self.set.documents.len())..settled {
                self.settle_language(DocumentId(document));
            }
        }
        findings.append(&mut self.findings);
        let embedded =
            self.index.embedded.iter().map(|(schema, draft)| (*schema, Language::of_draft(*draft)));
        self.set.embedded_languages = embedded.collect();
        let anchors = std::mem::take(&mut self.index.dynamic_anchors).into_iter();
        let anchors: Vec<_> = anchors
            .map(|(resource, name, at)| Anchor { resource, name, target: self.target(at) })
            .collect();
        match Scopes::find(&self.set, &anchors, &|schema| {
            self.index.resource_roots.contains(&schema)
        }) {
            Ok(scopes) => self.set.scopes = scopes,
            Err(finding) => findings.push(finding),
        }
        self.set.self_contained = std::mem::take(&mut self.index.self_contained);
        self.set.inheriting = inheritance::find(&self.set);
        if self.sources.parse_cache.is_some() {
            self.set.reaches = reach::digests(&self.set, &self.referrers);
        }
        findings.extend(extent::measure(&mut self.set, &self.sources.limits));
        self.set
    }

    fn resolve(&mut self, pending: &Pending) -> Result<(), Finding> {
        let found = match &pending.task {
            Task::Reference(reference) => {
                match self.aliases.get(reference.text.trim_end_matches('#')).cloned() {
                    Some(meant) if !reference.text.starts_with('#') => Ok(meant),
                    meant => {
                        self.locate(reference, &pending.resource).or_else(|miss| meant.ok_or(miss))
                    }
                }
            }
            Task::Malformed => Err(dangling(
                "`$ref` must be text".to_owned(),
                "put quotes around it: in YAML, `#` begins a comment",
            )),
            Task::Mapping => {
                self.resolve_mapping(pending);
                return Ok(());
            }
        };
        self.referrers.push((pending.location.document, pending.schema));
        let remark = self.remark.take();
        let location = found.map_err(|miss| match miss {
            Miss::Here(finding) => self.mark(pending, finding),
            Miss::There(finding) => finding,
            Miss::Outside(finding) => {
                self.set.outside.insert(pending.schema);
                self.mark(pending, finding)
            }
        })?;
        if let Some(remark) = remark {
            self.findings.push(self.mark(pending, remark));
        }
        let target = self.target(location);
        self.set.references.insert(pending.schema, target);
        Ok(())
    }

    /// Places `finding` at the reference.
    fn mark(&self, pending: &Pending, finding: Finding) -> Finding {
        let schema = self.set.at(&pending.location);
        schema.with(keyword::reference(schema.value).unwrap_or(schema.value)).mark(finding)
    }

    /// The place of `location` among the targets.
    fn target(&mut self, location: Location) -> usize {
        let targets = &mut self.set.targets;
        *self.targets.entry(location.clone()).or_insert_with(|| {
            targets.push(Target { location, recursive: false, nodes: 0, refers_to: Vec::new() });
            targets.len() - 1
        })
    }

    /// Each value of a discriminator's mapping is a reference or a name. No validator reads it.
    fn resolve_mapping(&mut self, pending: &Pending) {
        let document = self.set.document(pending.location.document).clone();
        let schema = follow(&document.value, &pending.location.pointer);
        let mapping = schema.and_then(|schema| schema["discriminator"]["mapping"].as_object());
        for written in mapping.into_iter().flat_map(|mapping| mapping.values()) {
            let Some(text) = written.as_str() else { continue };
            let mut forms = ["#/$defs/", "#/definitions/", "#/components/schemas/", ""].into_iter();
            let found = forms.find_map(|prefix| {
                let reference = Reference::new(&format!("{prefix}{text}"), &pending.resource);
                self.locate(&reference, &pending.resource).ok()
            });
            self.remark = None;
            if let Some(location) = found {
                let target = self.target(location);
                self.set.references.insert(Identity::of(written), target);
                self.referrers.push((pending.location.document, Identity::of(written)));
            }
        }
    }

    /// A document's `$schema` may be a meta-schema of the project, which says what keywords it has.
    fn settle_language(&mut self, id: DocumentId) {
        let Some(uri) = self.index.meta_schemas.get(&id) else { return };
        let from = self.index.roots[&id].clone();
        let meta = self.resource(&Reference::new(uri, &from), &from);
        self.remark = None;
        let meta = meta.ok().map(|meta| self.set.at(&meta.location).value);
        if let Some(language) = meta.and_then(Language::of_meta_schema) {
            self.set.languages[id.0] = language;
        }
    }

    fn locate(&mut self, reference: &Reference, from: &Arc<Resource>) -> Result<Location, Miss> {
        let (name, fragment) = reference.split();
        let fragment = percent_decode_str(fragment).decode_utf8_lossy();
        let resource = match self.home_with(from.location.document, &fragment) {
            _ if !name.is_empty() => self.resource(reference, from)?,
            Some(home) => self.index.roots[&home].clone(),
            None => from.clone(),
        };
        let document = self.set.document(resource.location.document).clone();
        let reference = &reference.text;
        let nowhere = || format!("`{reference}` names nothing in `{}`", document.path());
        let mut location = resource.location.clone();
        if fragment == "/" && self.set.at(&location).get("").is_none() {
            // To the letter, this is the key "". People write it for the root.
        } else if fragment.is_empty() || fragment.starts_with('/') {
            location.pointer.push_str(&fragment);
        } else {
            let anchor = self.index.anchors.get(&(location, fragment.to_string()));
            let hint = "declare it with `$anchor`, or write a pointer such as `#/$defs/Name`";
            location = anchor.ok_or_else(|| dangling(nowhere(), hint))?.clone();
        }
        let is_wrapped =
            |at: &str| document.value.pointer(at).is_some_and(container::names_its_format);
        if self.set.is_container(location.document) && is_wrapped(&location.pointer) {
            location.pointer.push_str("/schema");
        }
        match document.value.pointer(&location.pointer) {
            Some(target @ (Value::Object(_) | Value::Bool(_))) => {
                self.index.scan(target, &mut location, resource);
                Ok(location)
            }
            Some(_) => {
                let message = format!("`{reference}` leads to something that is not a schema");
                Err(dangling(message, "a schema is a mapping, `true` or `false`"))
            }
            None => {
                let (parent, key) = location.pointer.rsplit_once('/').unwrap_or_default();
                let siblings = document.value.pointer(parent).and_then(Value::as_object);
                let keys = siblings.into_iter().flatten().map(|(key, _)| key.as_str());
                Err(dangling(nowhere(), did_you_mean(key, keys, "check the part after `#`")))
            }
        }
    }

    /// A file that is no definition, and that a container refers to, may hold anything.
    fn load(&mut self, path: SourcePath, from: DocumentId) -> Result<DocumentId, Finding> {
        if let Some(known) = self.files.get(&path) {
            return known.clone();
        }
        let read = self.spare.remove(&path).map_or_else(|| self.sources.document(&path), Ok);
        let loaded = read.map(|document| {
            if self.homes.contains_key(&from) && !is_plain_schema(&document) {
                self.add_container(document, self.set.languages[from.0].draft)
            } else {
                self.add(document)
            }
        });
        self.files.insert(path, loaded.clone());
        loaded
    }
}

fn is_plain_schema(document: &Document) -> bool {
    Draft::declared(&document.value).is_some()
}

fn identifier(document: &Document) -> Option<&str> {
    let id = document.value.get("$id").or(document.value.get("id"))?;
    id.as_str().map(|id| id.trim_end_matches('#'))
}
