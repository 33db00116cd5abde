//! Finds, in today's catalog, the schemas that the first release of eventbook read from a file.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::inventory::{File, Role};
use crate::model::{Catalog, DefinitionId, FormerVersion, Version};
use crate::schema::{DocumentId, Location};
use crate::source::SourcePath;

/// The schemas of today's catalog, by where they are written.
pub(super) struct CurrentSchemas<'a> {
    catalog: &'a Catalog,
    /// Each definition, by the path of its file and its JSON pointer there.
    definitions: FxHashMap<(&'a SourcePath, &'a str), DefinitionId>,
    /// The document of each file. Only a project with working copies needs this.
    documents: OnceCell<FxHashMap<&'a SourcePath, DocumentId>>,
}

impl<'a> CurrentSchemas<'a> {
    pub(super) fn new(catalog: &'a Catalog) -> Self {
        let mut definitions = FxHashMap::default();
        for definition in catalog.definitions() {
            // A schema that a reader assembled from parts of a file was not read by that release.
            if !definition.schema().source().is_assembled() {
                let pointer = definition.data().schema.pointer.as_str();
                definitions.insert((definition.path(), pointer), definition.id);
            }
        }
        CurrentSchemas { catalog, definitions, documents: OnceCell::new() }
    }

    /// Returns what has become of the schema at `pointer` in `file`, which was `version` of a type.
    pub(super) fn former_version(
        &self,
        file: &File,
        pointer: &str,
        version: Version,
    ) -> FormerVersion {
        let defining_path = match &file.role {
            Role::Copy(original) | Role::WorkingCopy(original) => original,
            _ => &file.path,
        };
        let current = self.definitions.get(&(defining_path, pointer)).copied();

        // A working copy, which is a file called `current` or `latest`, may differ from its
        // original, so its former address keeps its own schema.
        let mut working_copy = None;
        if let Role::WorkingCopy(_) = file.role
            && let Some(document) = self.document(&file.path)
        {
            working_copy = Some(Location { document, pointer: pointer.to_owned() });
        }
        FormerVersion { version, current, working_copy }
    }

    fn document(&self, path: &SourcePath) -> Option<DocumentId> {
        let documents = self.documents.get_or_init(|| {
            let files = self.catalog.schemas.roots().filter(|root| root.is_file());
            files.map(|root| (root.source().path(), root.document)).collect()
        });
        documents.get(path).copied()
    }
}
