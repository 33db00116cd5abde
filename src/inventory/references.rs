//! Finds the files that schemas refer to, as far as that shows without resolving any `$ref`.
//!
//! The inventory needs this before the resolver runs, because the resolver starts from the files
//! that the inventory chooses.

use std::collections::HashSet;

use serde_json::Value;

use super::File;
use super::keywords::identifier;
use crate::schema::keyword;
use crate::source::SourcePath;

/// A reference, divided at its `#`.
pub(super) struct Reference<'a> {
    /// The path or URL before the `#`. This is empty for a reference within the same file.
    pub(super) file: &'a str,
    /// The JSON pointer or anchor after the `#`. This is empty for a reference to a whole file.
    pub(super) fragment: &'a str,
}

/// Returns the references in `schema` and in all of its subschemas.
pub(super) fn references_in(schema: &Value) -> Vec<Reference<'_>> {
    let mut references = Vec::new();
    let mut unvisited = vec![schema];
    while let Some(schema) = unvisited.pop() {
        unvisited.extend(keyword::subschema_values(schema));
        if let Some(text) = keyword::reference(schema).and_then(Value::as_str) {
            let (file, fragment) = text.split_once('#').unwrap_or((text, ""));
            references.push(Reference { file, fragment });
        }
    }
    references
}

/// Returns `path` without the extension of JSON or YAML. A reference may leave that out, or give
/// another one.
pub(super) fn without_extension(path: &SourcePath) -> SourcePath {
    path.parent().join(path.bare_name())
}

/// The files that some schemas refer to.
#[derive(Default)]
pub(crate) struct ReferencedFiles {
    /// The paths that the references lead to, without their extensions.
    paths: HashSet<SourcePath>,
    /// Those of `paths` that are referred to as a whole, with no fragment.
    whole_paths: HashSet<SourcePath>,
    /// The references as they are written, up to the `#`. Any of them may be an `$id`.
    as_written: HashSet<String>,
}

impl ReferencedFiles {
    /// Collects what the schemas in `files` refer to.
    pub(crate) fn of<'a>(files: impl Iterator<Item = &'a File>) -> ReferencedFiles {
        let mut referenced = ReferencedFiles::default();
        for document in files.filter_map(File::parsed) {
            let folder = document.path().parent();
            for reference in references_in(&document.value) {
                if reference.file.is_empty() {
                    continue;
                }

                let path = without_extension(&folder.join(reference.file));
                if reference.fragment.is_empty() {
                    referenced.whole_paths.insert(path.clone());
                }
                referenced.paths.insert(path);
                referenced.as_written.insert(reference.file.to_owned());
            }
        }
        referenced
    }

    /// Returns whether any reference leads to `file` or into it, by its path or by its `$id`.
    pub(crate) fn has(&self, file: &File) -> bool {
        self.paths.contains(&without_extension(&file.path))
            || identifier(file.value()).is_some_and(|id| self.as_written.contains(id))
    }

    /// Returns whether a reference leads to the whole of `file`, by its path.
    pub(super) fn has_whole(&self, file: &File) -> bool {
        self.whole_paths.contains(&without_extension(&file.path))
    }

    pub(super) fn has_any_below(&self, folder: &SourcePath) -> bool {
        self.paths.iter().any(|path| path.below(folder).is_some())
    }
}
