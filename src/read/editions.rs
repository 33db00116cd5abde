//! Reads `event_manifest.yml`, which lists a project's editions.
//!
//! An *edition* is a release of the whole protocol. It names one version of each of its events.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::node::{Node, Report};
use crate::finding::{Code, Finding, did_you_mean};
use crate::inventory::{Input, MANIFESTS};
use crate::model::{Edition, Reading, TypeData, TypeId};
use crate::source::{Document, Entry, SourcePath, Sources};

/// Returns the editions, oldest first if all have ISO dates, and otherwise in the file's order. A
/// project without a manifest has none.
pub(super) fn read(input: &Input, reading: &Reading, report: &Report) -> Vec<Edition> {
    let Some(manifest) = read_manifest(input.sources, report) else { return Vec::new() };
    let types = Types::new(&reading.types);

    let mut editions: Vec<Edition> = Vec::new();
    for node in Node::root(&manifest, report).items() {
        let Some(tag) = node.required_text("tag") else { continue };
        if editions.iter().any(|edition| edition.tag == tag) {
            let message = format!("two editions have the tag `{tag}`");
            node.report(Finding::new(Code::InvalidDefinition, message).help("change one of them"));
        }

        editions.push(Edition {
            name: node.text_at("name").unwrap_or_else(|| tag.clone()),
            tag,
            release_date: node.text_at("release_date"),
            versions: read_versions(&node, &types),
        });
    }

    // ISO dates sort as text. Without them, the file's order stands.
    if editions.iter().all(has_iso_date) {
        editions.sort_by(|a, b| a.release_date.cmp(&b.release_date));
    }
    editions
}

/// Returns the manifest, unless it is missing, empty or broken.
fn read_manifest(sources: &Sources, report: &Report) -> Option<Arc<Document>> {
    let mut paths = MANIFESTS.into_iter().map(SourcePath::new);
    let path = paths.find(|path| sources.entry(path) != Entry::Missing)?;

    match sources.document(&path) {
        Ok(document) if document.value.is_null() => None,
        Ok(document) => {
            report.borrow_mut().extend(document.repeated_keys.iter().cloned());
            Some(document)
        }
        Err(error) => {
            report.borrow_mut().push(error);
            None
        }
    }
}

/// Returns whether the edition has a date that begins like `2024-07`.
fn has_iso_date(edition: &Edition) -> bool {
    edition.release_date.as_ref().is_some_and(|date| date.len() >= 7 && date.as_bytes()[4] == b'-')
}

/// Returns, for each event under the edition's `events`, the index of the version that it names.
fn read_versions(edition: &Node, types: &Types) -> BTreeMap<TypeId, usize> {
    let mut versions = BTreeMap::new();
    let Some(events) = edition.get("events") else { return versions };

    for (name, node) in events.entries() {
        if let Some(version) = node.text()
            && let Some(id) = types.find(name, &node)
            && let Some(index) = types.find_version(id, &version, &node)
        {
            versions.insert(id, index);
        }
    }
    versions
}

/// The types that an edition may name.
struct Types<'a> {
    all: &'a [TypeData],
    /// If several types have one name, this has the first of them.
    by_name: HashMap<&'a str, TypeId>,
}

impl<'a> Types<'a> {
    fn new(all: &'a [TypeData]) -> Self {
        let mut by_name = HashMap::new();
        for (index, ty) in all.iter().enumerate() {
            by_name.entry(ty.name.as_str()).or_insert(TypeId(index));
        }
        Types { all, by_name }
    }

    /// Returns the type called `name`, or reports at the key of `node` that there is none.
    fn find(&self, name: &str, node: &Node) -> Option<TypeId> {
        if let Some(&id) = self.by_name.get(name) {
            return Some(id);
        }

        let message = format!("this edition names `{name}`, which is not defined");
        let known = self.all.iter().map(|ty| ty.name.as_str());
        let hint = did_you_mean(name, known, "define that event, or remove it from the edition");
        node.report_key(Finding::new(Code::UnknownEditionVersion, message).help(hint));
        None
    }

    /// Returns the index of `version` among the type's versions, or reports at `node` that the type
    /// has no such version.
    fn find_version(&self, id: TypeId, version: &str, node: &Node) -> Option<usize> {
        let ty = &self.all[id.0];
        if let Some(index) = ty.definitions.iter().position(|known| known.version.is(version)) {
            return Some(index);
        }

        let message = format!("`{}` has no version {version}", ty.name);
        let known: Vec<_> = ty.definitions.iter().map(|known| known.version.as_str()).collect();
        let hint = format!("its versions are {}", known.join(", "));
        node.report(Finding::new(Code::UnknownEditionVersion, message).help(hint));
        None
    }
}
