//! Lets references lead into and out of containers. A container is a document that is not a schema
//! itself but has schemas inside it, such as an AsyncAPI or OpenAPI document.

use std::sync::Arc;

use serde_json::Value;

use super::index::Reference;
use super::{Resolver, Unresolved};
use crate::finding::Finding;
use crate::schema::language::Language;
use crate::schema::{DocumentId, Draft, Location, keyword};
use crate::source::{Document, SourcePath};

/// The result of [`Resolver::open`].
pub(crate) enum Opened {
    /// The file was found. If it had to be guessed, there is a warning with it.
    File(Arc<Document>, Option<Finding>),
    /// The name is a URL that is not in the project, and this is the warning about it.
    Outside(Finding),
    /// There is no such file, or it cannot be read. The finding has no position if the reference is
    /// at fault.
    Nothing(Finding),
}

impl Resolver<'_> {
    /// Adds a container, whose schemas are in `draft`. A part of it counts as a schema only once
    /// something refers to it, or once it is given to [`declare`](Self::declare).
    pub(crate) fn add_container(
        &mut self,
        document: Arc<Document>,
        draft: Option<Draft>,
    ) -> DocumentId {
        let id = self.next_id();
        self.findings.extend(document.repeated_keys.iter().cloned());
        self.index.add_document(id, &document, draft);

        self.set.languages.push(Language::of_draft(draft));
        self.set.documents.push(document.clone());
        self.set.containers.insert(id);

        self.container_of.insert(id, id);
        self.add_copy(document.path(), id);
        id
    }

    /// Adds a schema that was copied out of a container, and has that container's path. A pointer
    /// in it still leads into the container.
    pub(crate) fn add_extract(&mut self, document: Arc<Document>) -> DocumentId {
        let container = self.document_at(document.path());
        let id = self.add_unnamed(document);
        if let Some(container) = container {
            self.container_of.insert(id, container);
        }
        id
    }

    /// Makes the value at `pointer` in the container at `path` count as a schema, even if nothing
    /// refers to it.
    pub(crate) fn declare(&mut self, path: &SourcePath, pointer: &str) {
        let Some(id) = self.document_at(path) else { return };
        let container = self.set.document(id).clone();
        let Some(schema) = container.value.pointer(pointer) else { return };

        let mut location = Location { document: id, pointer: pointer.to_owned() };
        let resource = self.index.roots[&id].clone();
        self.index.scan(schema, &mut location, resource);
        self.add_target(location);
    }

    /// Returns whether the file at `path` has been added as a container.
    pub(crate) fn is_container(&self, path: &SourcePath) -> bool {
        self.document_at(path).is_some_and(|id| self.set.is_container(id))
    }

    /// Finds the file that `name` means in the file at `from`, in the same way as for a schema's
    /// `$ref`. This is for a container's references to other things, such as messages.
    pub(crate) fn open(&mut self, name: &str, from: &SourcePath) -> Opened {
        let referrer =
            self.document_at(from).expect("a reference is in a file that has been added");
        let from = self.index.roots[&referrer].clone();

        let found = self.find_resource(&Reference::new(name, &from), &from);
        let guess_warning = self.guess_warning.take();
        match found {
            Ok(resource) => {
                Opened::File(self.set.document(resource.location.document).clone(), guess_warning)
            }
            Err(Unresolved::Outside(finding)) => Opened::Outside(finding),
            Err(Unresolved::BadReference(finding) | Unresolved::BadFile(finding)) => {
                Opened::Nothing(finding)
            }
        }
    }

    /// Returns the container that `document` belongs to, if the container has a value at `pointer`.
    /// AsyncAPI and OpenAPI tools read a `#/…` reference from the top of the file, even inside a
    /// schema that has its own `$id`.
    pub(super) fn container_with(&self, pointer: &str, document: DocumentId) -> Option<DocumentId> {
        let container = *self.container_of.get(&document)?;
        let root = &self.set.document(container).value;

        let has_value = pointer.starts_with('/') && root.pointer(pointer).is_some();
        if has_value { Some(container) } else { None }
    }

    fn document_at(&self, path: &SourcePath) -> Option<DocumentId> {
        self.files.get(path)?.as_ref().ok().copied()
    }
}

/// Returns whether `value` is AsyncAPI's `{schemaFormat, schema}`. A reference to that means the
/// schema in it. The format has a default, so a mapping with a `schema` and no rule of its own is
/// one too.
pub(crate) fn is_multi_format_schema(value: &Value) -> bool {
    if value["schema"].is_null() {
        return false;
    }
    !value["schemaFormat"].is_null()
        || keyword::entries(value).all(|(key, _)| !keyword::is_rule(key))
}
