//! Finds what each `$ref` means: by identifier first, then by path.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;
use std::sync::Arc;

use percent_encoding::percent_decode_str;
use serde_json::Value;
use url::Url;

use super::index::{Index, Pending, Resource};
use super::{DocumentId, Draft, Identity, Location, SchemaSet, Target, extent, keyword};
use crate::finding::{Code, Finding, did_you_mean, nearest};
use crate::source::{Document, Entry, SourcePath, Sources, Syntax};

/// Collects documents, and then resolves every reference in them.
pub(crate) struct Resolver<'a> {
    sources: &'a Sources,
    folders: &'a [SourcePath],
    set: SchemaSet,
    index: Index,
    /// Every file that was read, or why it could not be.
    files: HashMap<SourcePath, Result<DocumentId, Finding>>,
    /// Files that are taken in only if something refers to them.
    spare: BTreeMap<SourcePath, Arc<Document>>,
    /// References that mean a place outright, when they mean nothing in their own document.
    aliases: HashMap<String, Location>,
    targets: HashMap<Location, usize>,
}

/// Why a reference leads nowhere.
enum Miss {
    /// The reference is at fault.
    Here(Finding),
    /// The file that it names is at fault.
    There(Finding),
}

fn dangling(message: String, hint: impl Into<String>) -> Miss {
    Miss::Here(Finding::new(Code::DanglingRef, message).help(hint))
}

impl<'a> Resolver<'a> {
    /// `folders` are where a path is tried when it leads nowhere from the referring file.
    pub(crate) fn new(sources: &'a Sources, folders: &'a [SourcePath]) -> Self {
        let (set, index, files, spare, aliases, targets) = Default::default();
        Resolver { sources, folders, set, index, files, spare, aliases, targets }
    }

    pub(crate) fn add(&mut self, document: Arc<Document>) -> DocumentId {
        let id = self.add_unnamed(document.clone());
        self.files.insert(document.path().clone(), Ok(id));
        id
    }

    /// Adds a document that its path does not lead to.
    pub(crate) fn add_unnamed(&mut self, document: Arc<Document>) -> DocumentId {
        let id = DocumentId(self.set.documents.len());
        self.index.add_document(id, &document);
        self.set.documents.push(document);
        id
    }

    pub(crate) fn alias(&mut self, reference: String, location: Location) {
        self.aliases.entry(reference).or_insert(location);
    }

    pub(crate) fn offer(&mut self, document: Arc<Document>) {
        self.spare.insert(document.path().clone(), document);
    }

    /// Notes a file that could not be parsed, so that references to it are not blamed.
    pub(crate) fn add_broken(&mut self, path: SourcePath, finding: Finding) {
        self.files.insert(path, Err(finding));
    }

    pub(crate) fn finish(mut self, findings: &mut Vec<Finding>) -> SchemaSet {
        while !self.index.pending.is_empty() {
            for pending in std::mem::take(&mut self.index.pending) {
                findings.extend(self.resolve(&pending).err());
            }
        }
        findings.extend(extent::measure(&mut self.set, &self.sources.limits));
        self.set
    }

    fn resolve(&mut self, pending: &Pending) -> Result<(), Finding> {
        let document = self.set.document(pending.location.document).clone();
        let Some(schema) = document.value.pointer(&pending.location.pointer) else { return Ok(()) };
        let Some(written) = keyword::reference(schema) else { return Ok(()) };
        let found = match written.as_str() {
            // Every validator carries the meta-schemas, so a reference to one stays as it is.
            Some(text) if Draft::is_meta_schema(text) => {
                return Ok(());
            }
            Some(text) => match self.aliases.get(text.trim_end_matches('#')).cloned() {
                Some(meant) if !text.starts_with('#') => Ok(meant),
                meant => self.locate(text, &pending.resource).or_else(|miss| meant.ok_or(miss)),
            },
            None => Err(dangling(
                "`$ref` must be text".to_owned(),
                "put quotes around it: in YAML, `#` begins a comment",
            )),
        };
        let location = found.map_err(|miss| match miss {
            Miss::Here(finding) => document.mark(written, finding),
            Miss::There(finding) => finding,
        })?;
        let targets = &mut self.set.targets;
        let target = *self.targets.entry(location.clone()).or_insert_with(|| {
            targets.push(Target { location, recursive: false });
            targets.len() - 1
        });
        self.set.references.insert(Identity::of(schema), target);
        Ok(())
    }

    fn locate(&mut self, reference: &str, from: &Rc<Resource>) -> Result<Location, Miss> {
        let (name, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let resource = if name.is_empty() { from.clone() } else { self.resource(name, from)? };
        let fragment = percent_decode_str(fragment).decode_utf8_lossy();
        let document = self.set.document(resource.location.document).clone();
        let nowhere = || format!("`{reference}` names nothing in `{}`", document.path());
        let mut location = resource.location.clone();
        if fragment.is_empty() || fragment.starts_with('/') {
            location.pointer.push_str(&fragment);
        } else {
            let anchor = self.index.anchors.get(&(location, fragment.to_string()));
            let hint = "declare it with `$anchor`, or write a pointer such as `#/$defs/Name`";
            location = anchor.ok_or_else(|| dangling(nowhere(), hint))?.clone();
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

    fn resource(&mut self, name: &str, from: &Resource) -> Result<Rc<Resource>, Miss> {
        let absolute = from.base.join(name).map(String::from).unwrap_or_default();
        let is_named = |document: &Arc<Document>| {
            let id = document.value.get("$id").or(document.value.get("id")).and_then(Value::as_str);
            id.is_some_and(|id| [name, &absolute].contains(&id.trim_end_matches('#')))
        };
        for (_, document) in
            self.spare.extract_if(.., |_, document| is_named(document)).collect::<Vec<_>>()
        {
            self.add(document);
        }
        let by_id = self.index.resources.get(&absolute).or_else(|| self.index.resources.get(name));
        let by_id = by_id.cloned().unwrap_or_default();
        let own = by_id.iter().find(|found| found.location.document == from.location.document);
        if let Some(found) = own.or(by_id.first().filter(|_| by_id.len() == 1)) {
            return Ok(found.clone());
        }
        // Versions of one type often share an identifier; the path then tells them apart.
        match self.file(name, from.location.document) {
            Ok(id) => Ok(self.index.roots[&id].clone()),
            Err(miss) => by_id.last().cloned().ok_or(miss),
        }
    }

    fn file(&mut self, name: &str, from: DocumentId) -> Result<DocumentId, Miss> {
        if Url::parse(name).is_ok() {
            return Err(dangling(
                format!("no schema in the project has the identifier `{name}`"),
                "nothing is fetched from the network: add a copy of that schema to the project",
            ));
        }
        let name = percent_decode_str(name).decode_utf8_lossy();
        let folder = self.set.document(from).path().parent();
        let starts = Some(&folder).filter(|_| !name.starts_with('/')).into_iter();
        let paths: Vec<_> = starts.chain(self.folders).map(|start| start.join(&name)).collect();
        for path in paths.iter().flat_map(spellings) {
            let real = match self.files.contains_key(&path) {
                true => Entry::File(path),
                false => self.sources.entry(&path),
            };
            if let Entry::File(path) = real {
                return self.load(path).map_err(Miss::There);
            }
        }
        let wanted = paths.into_iter().next().unwrap_or_default();
        if self.sources.entry(&wanted) == Entry::Outside {
            let message = format!("`{name}` leads outside the project");
            let hint = "move the file into the project, or name its folder with --definitions";
            return Err(Miss::Here(Finding::new(Code::OutsideRoot, message).help(hint)));
        }
        if let Some(right) =
            nearest(&name, self.aliases.keys().map(String::as_str).collect::<BTreeSet<_>>())
        {
            return Err(dangling(
                format!("nothing is called `{name}`"),
                format!("did you mean `{right}`?"),
            ));
        }
        let known = self.set.documents.iter().map(|document| document.path().as_str());
        let hint = did_you_mean(wanted.as_str(), known, "a path is relative to the file it is in");
        Err(dangling(format!("`$ref` to `{name}` leads nowhere: there is no `{wanted}`"), hint))
    }

    fn load(&mut self, path: SourcePath) -> Result<DocumentId, Finding> {
        if let Some(known) = self.files.get(&path) {
            return known.clone();
        }
        let read = self.spare.remove(&path).map_or_else(|| self.sources.document(&path), Ok);
        let loaded = read.map(|document| self.add(document));
        self.files.insert(path, loaded.clone());
        loaded
    }
}

/// `path`, and then the same name with each extension that a schema file can have.
fn spellings(path: &SourcePath) -> impl Iterator<Item = SourcePath> {
    let stem = match Syntax::of(&path.extension()) {
        Some(_) => path.stem(),
        None => path.file_name(),
    };
    let others = ["yml", "yaml", "json", "schema.json", "YML", "YAML", "JSON"].into_iter();
    let others = others.map(move |extension| path.parent().join(&format!("{stem}.{extension}")));
    std::iter::once(path.clone()).chain(others)
}
