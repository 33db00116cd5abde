//! Documents that are no schemas, but have schemas inside them.

use std::sync::Arc;

use serde_json::Value;

use super::{Miss, Resolver};
use crate::finding::Finding;
use crate::schema::index::Reference;
use crate::schema::language::Language;
use crate::schema::{DocumentId, Draft, Location};
use crate::source::{Document, SourcePath};

/// What the part of a reference before its `#` leads to.
pub(crate) enum Opened {
    /// With a warning, if the file was only guessed.
    File(Arc<Document>, Option<Finding>),
    /// A URL that is not in the project, with the warning for it.
    Outside(Finding),
    /// The finding has no file if the reference is at fault.
    Nothing(Finding),
}

impl Resolver<'_> {
    /// Only the parts that something refers to are taken for schemas. They are in `draft`.
    pub(crate) fn add_container(
        &mut self,
        document: Arc<Document>,
        draft: Option<Draft>,
    ) -> DocumentId {
        let id = DocumentId(self.set.documents.len());
        self.findings.extend(document.repeated_keys.iter().cloned());
        self.index.add_container(id, &document, draft);
        self.set.languages.push(Language::of_draft(draft));
        self.set.containers.insert(id);
        self.set.documents.push(document.clone());
        self.homes.insert(id, id);
        self.add_copy(document.path(), id);
        id
    }

    /// Adds a schema that was copied out of its file. A pointer in it still leads into that file.
    pub(crate) fn add_extract(&mut self, document: Arc<Document>) -> DocumentId {
        let home = self.file_id(document.path());
        let id = self.add_unnamed(document);
        self.homes.extend(home.map(|home| (id, home)));
        id
    }

    /// Takes the value at `pointer` in the container at `path` for a schema, though nothing may refer to it.
    pub(crate) fn declare(&mut self, path: &SourcePath, pointer: &str) {
        let Some(document) = self.file_id(path) else { return };
        let (source, resource) =
            (self.set.document(document).clone(), self.index.roots[&document].clone());
        let mut location = Location { document, pointer: pointer.to_owned() };
        if let Some(schema) = source.value.pointer(pointer) {
            self.index.scan(schema, &mut location, resource);
            self.target(location);
        }
    }

    /// Whether the file at `path` has been added as a container.
    pub(crate) fn is_container(&self, path: &SourcePath) -> bool {
        self.file_id(path).is_some_and(|id| self.set.is_container(id))
    }

    /// The file that `name` means in the file at `from`, found as for a schema's `$ref`.
    pub(crate) fn open(&mut self, name: &str, from: &SourcePath) -> Opened {
        let from = self.file_id(from).expect("a reference is in a file that has been added");
        let from = self.index.roots[&from].clone();
        let found = self.resource(&Reference::new(name, &from), &from);
        let remark = self.remark.take();
        match found {
            Ok(resource) => {
                Opened::File(self.set.document(resource.location.document).clone(), remark)
            }
            Err(Miss::Outside(finding)) => Opened::Outside(finding),
            Err(Miss::Here(finding) | Miss::There(finding)) => Opened::Nothing(finding),
        }
    }

    fn file_id(&self, path: &SourcePath) -> Option<DocumentId> {
        self.files.get(path)?.as_ref().ok().copied()
    }

    /// The container in which a pointer that is written in `document` leads somewhere. The tools for
    /// such files start every pointer at the top, whatever `$id` is on the way.
    pub(super) fn home_with(&self, document: DocumentId, pointer: &str) -> Option<DocumentId> {
        let home = *self.homes.get(&document)?;
        let is_there =
            pointer.starts_with('/') && self.set.document(home).value.pointer(pointer).is_some();
        is_there.then_some(home)
    }
}

/// Whether it is `{schemaFormat, schema}`, which stands for the schema in it.
pub(super) fn names_its_format(value: &Value) -> bool {
    value["schemaFormat"].is_string() && value["schema"].is_object()
}
