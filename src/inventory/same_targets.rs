//! Tells whether two files with equal text also refer to equal things.
//!
//! `eu/orders/placed.json` and `us/orders/placed.json` may both say `$ref: ../address.json`. They
//! are the same schema only if the two addresses are the same too, and so on through the references
//! of those. The same goes for two documents of a service.
//!
//! References have not been resolved at this point, so only relative paths are followed. Any other
//! reference is taken to mean the same from both files. So is a path whose file is missing on one
//! side, because a copy is often made without the files around the original.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::Arc;

use serde_json::Value;

use super::File;
use super::pair_search::PairSearch;
use super::references::{Reference, references_in, without_extension};
use crate::source::{Document, Entry, SourcePath, Sources};

/// This says what kind of files are compared, which decides where a `$ref` counts as a reference.
#[derive(Clone, Copy)]
pub(super) enum Compared {
    /// In a JSON Schema, only a subschema can be a reference.
    Schemas,
    /// In a document such as AsyncAPI's, any value can be a reference.
    Documents,
}

/// The same fragment in two files, which are to be compared there.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Pair {
    left: SourcePath,
    right: SourcePath,
    /// What follows the `#` in a reference to the place.
    fragment: String,
}

/// Compares what the files of one inventory refer to.
pub(super) struct TargetComparer<'a> {
    sources: &'a Sources,
    files: &'a [File],
    compared: Compared,
    /// The files that have been parsed. Most projects have no copies, and never need this.
    index: OnceCell<DocumentIndex<'a>>,
    /// The files that references lead to, and that the inventory did not open.
    other_documents: HashMap<SourcePath, Option<Arc<Document>>>,
    verdicts: HashMap<Pair, bool>,
}

impl<'a> TargetComparer<'a> {
    pub(super) fn new(sources: &'a Sources, files: &'a [File], compared: Compared) -> Self {
        TargetComparer {
            sources,
            files,
            compared,
            index: OnceCell::new(),
            other_documents: HashMap::new(),
            verdicts: HashMap::new(),
        }
    }

    /// Returns whether two files are equal, and so is everything that their references lead to.
    pub(super) fn have_equal_targets(&mut self, left: &File, right: &File) -> bool {
        let start =
            Pair { left: left.path.clone(), right: right.path.clone(), fragment: String::new() };
        self.is_equal_throughout(start)
    }

    /// Returns the document that a reference to `path` leads to, if there is one that parses.
    fn document(&mut self, path: &SourcePath) -> Option<Arc<Document>> {
        let document = self.document_or_outline(path)?;
        if !document.is_outline() {
            return Some(document);
        }

        let path = document.path();
        let whole = self.other_documents.entry(path.clone());
        whole.or_insert_with(|| self.sources.document(path).ok()).clone()
    }

    fn document_or_outline(&mut self, path: &SourcePath) -> Option<Arc<Document>> {
        let index = self.index.get_or_init(|| DocumentIndex::of(self.files));
        if let Some(&document) = index.by_path.get(path) {
            return Some(document.clone());
        }

        let found = self.other_documents.entry(path.clone()).or_insert_with(|| {
            match self.sources.entry(path) {
                Entry::File(real_path) => match index.by_path.get(&real_path) {
                    Some(&document) => Some(document.clone()),
                    None => self.sources.document(&real_path).ok(),
                },
                _ => {
                    index.by_path_without_extension.get(&without_extension(path)).copied().cloned()
                }
            }
        });
        found.clone()
    }
}

impl PairSearch for TargetComparer<'_> {
    type Pair = Pair;

    fn verdicts(&mut self) -> &mut HashMap<Pair, bool> {
        &mut self.verdicts
    }

    fn referenced_pairs_if_equal(&mut self, pair: &Pair) -> Option<Vec<Pair>> {
        let Some(left) = self.document(&pair.left) else { return Some(Vec::new()) };
        let Some(right) = self.document(&pair.right) else { return Some(Vec::new()) };
        if left.path() == right.path() {
            return Some(Vec::new());
        }

        // If the fragment is an anchor, and not a JSON pointer, the whole files are compared.
        let left_schema = left.value.pointer(&pair.fragment).unwrap_or(&left.value);
        let right_schema = right.value.pointer(&pair.fragment).unwrap_or(&right.value);
        if left_schema != right_schema {
            return None;
        }

        let references = match self.compared {
            Compared::Schemas => references_in(left_schema),
            Compared::Documents => references_anywhere_in(left_schema),
        };
        let relative = references.iter().filter(|reference| is_relative_path(reference.file));
        let targets = relative.map(|reference| Pair {
            left: target_path(&left, reference.file),
            right: target_path(&right, reference.file),
            fragment: reference.fragment.to_owned(),
        });
        Some(targets.filter(|target| target.left != target.right).collect())
    }
}

/// The parsed files of an inventory.
#[derive(Default)]
struct DocumentIndex<'a> {
    by_path: HashMap<&'a SourcePath, &'a Arc<Document>>,
    by_path_without_extension: HashMap<SourcePath, &'a Arc<Document>>,
}

impl<'a> DocumentIndex<'a> {
    fn of(files: &'a [File]) -> Self {
        let mut index = DocumentIndex::default();
        for file in files {
            if let Some(document) = file.parsed() {
                index.by_path.insert(&file.path, document);
                index.by_path_without_extension.insert(without_extension(&file.path), document);
            }
        }
        index
    }
}

/// Returns the references at any depth in `value`.
fn references_anywhere_in(value: &Value) -> Vec<Reference<'_>> {
    let mut references = Vec::new();
    let mut unvisited = vec![value];
    while let Some(value) = unvisited.pop() {
        match value {
            Value::Object(members) => unvisited.extend(members.values()),
            Value::Array(items) => unvisited.extend(items),
            _ => continue,
        }
        if let Some(text) = value["$ref"].as_str() {
            let (file, fragment) = text.split_once('#').unwrap_or((text, ""));
            references.push(Reference { file, fragment });
        }
    }
    references
}

/// Returns whether the part of a reference before its `#` depends on the file that it is in.
fn is_relative_path(file: &str) -> bool {
    !file.starts_with('/') && !file.contains(':')
}

/// Returns the path that `file`, the part of a reference before its `#`, means in `referrer`.
fn target_path(referrer: &Document, file: &str) -> SourcePath {
    if file.is_empty() {
        return referrer.path().clone();
    }
    let decoded = percent_encoding::percent_decode_str(file).decode_utf8_lossy();
    referrer.path().parent().join(&decoded)
}
