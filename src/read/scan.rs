//! Finds and parses the YAML and JSON files of the definition folders.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;
use serde_json::Value;

use super::Input;
use super::editions::MANIFESTS;
use crate::finding::Finding;
use crate::model::Version;
use crate::source::{Document, Entry, SourcePath, Syntax};

/// A file of a definition folder.
pub(super) struct File {
    pub(super) path: SourcePath,
    /// The folders between the definition folder and the file.
    pub(super) folders: Vec<String>,
    pub(super) document: Result<Arc<Document>, Finding>,
}

/// Every file once, however many links lead to it.
pub(super) fn scan(input: &Input, findings: &mut Vec<Finding>) -> Vec<File> {
    let Input { sources, folders, config, .. } = *input;
    let mut found = Vec::new();
    for folder in folders {
        let (paths, faults) = sources.files(folder);
        findings.extend(faults);
        let wanted = paths.into_iter().filter(|path| {
            Syntax::of(&path.extension()).is_some()
                && !is_project_file(path)
                && !config.excludes(path)
        });
        found.extend(wanted.map(|path| (path, folder)));
    }
    let real_paths: Vec<_> = found.par_iter().map(|(path, _)| sources.entry(path)).collect();
    let mut by_real_path = BTreeMap::<SourcePath, (SourcePath, &SourcePath)>::new();
    for ((path, folder), entry) in found.into_iter().zip(real_paths) {
        let real = if let Entry::File(real) = entry { real } else { path.clone() };
        // Of the names that one file has, the best is a version, and then the file's own.
        let merit = |path: &SourcePath| (Version::parse(path.stem()).is_some(), *path == real);
        if by_real_path.get(&real).is_none_or(|(known, _)| merit(&path) > merit(known)) {
            by_real_path.insert(real.clone(), (path, folder));
        }
    }
    let files = by_real_path.into_values().collect::<Vec<_>>().into_par_iter();
    let files = files.map(|(path, folder)| {
        let between = path.below(folder).unwrap_or_default().split('/');
        let mut folders: Vec<_> = between.map(str::to_owned).collect();
        folders.pop();
        File { document: sources.document(&path), path, folders }
    });
    files
        .filter(|file| !file.document.as_ref().is_ok_and(|own| describes_an_api(&own.value)))
        .collect()
}

/// OpenAPI and AsyncAPI, which are often exported to, or kept in, the folder of a model.
fn describes_an_api(document: &Value) -> bool {
    let has_version = |key: &&str| document.get(key).is_some_and(|version| !version.is_object());
    document.get("info").is_some() && ["openapi", "swagger", "asyncapi"].iter().any(has_version)
}

/// Whether `path` has a job of its own, for when the root itself holds the definitions.
fn is_project_file(path: &SourcePath) -> bool {
    MANIFESTS.contains(&path.as_str())
        || ["definition.schema.json", "protobuf.lock.json"].contains(&path.as_str())
        || ["theme/", "static/"].iter().any(|folder| path.as_str().starts_with(folder))
}
