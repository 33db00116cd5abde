//! `event_manifest.yml`: which version of each event is in each edition.

use std::collections::HashMap;

use super::node::{Node, Report};
use crate::finding::{Code, Finding, did_you_mean};
use crate::inventory::{Input, MANIFESTS};
use crate::model::{Edition, Reading, TypeId};
use crate::source::{Entry, SourcePath};

/// The editions, oldest first.
pub(super) fn read(input: &Input, reading: &Reading, report: &Report) -> Vec<Edition> {
    let mut paths = MANIFESTS.into_iter().map(SourcePath::new);
    let Some(path) = paths.find(|path| input.sources.entry(path) != Entry::Missing) else {
        return Vec::new();
    };
    let document = match input.sources.document(&path) {
        Ok(document) if document.value.is_null() => return Vec::new(),
        Ok(document) => document,
        Err(finding) => {
            report.borrow_mut().push(finding);
            return Vec::new();
        }
    };
    report.borrow_mut().extend(document.repeated_keys.iter().cloned());
    let names = reading.types.iter().enumerate().rev();
    let ids: HashMap<_, _> = names.map(|(index, ty)| (ty.name.as_str(), TypeId(index))).collect();
    let mut editions: Vec<Edition> = Vec::new();
    for node in Node::root(&document, report).items() {
        let Some(tag) = node.required_text("tag") else { continue };
        if editions.iter().any(|edition| edition.tag == tag) {
            let message = format!("two editions have the tag `{tag}`");
            node.report(Finding::new(Code::InvalidDefinition, message).help("change one of them"));
        }
        let events = node.get("events").map(|events| events.entries()).unwrap_or_default();
        let versions = events.iter().filter_map(|(name, node)| member(name, node, &ids, reading));
        editions.push(Edition {
            name: node.text_at("name").unwrap_or_else(|| tag.clone()),
            tag,
            release_date: node.text_at("release_date"),
            versions: versions.collect(),
        });
    }
    // ISO dates sort as text. Without them, the file's order stands.
    let is_iso = |date: &String| date.len() >= 7 && date.as_bytes()[4] == b'-';
    if editions.iter().all(|edition| edition.release_date.as_ref().is_some_and(is_iso)) {
        editions.sort_by(|a, b| a.release_date.cmp(&b.release_date));
    }
    editions
}

fn member(
    name: &str,
    node: &Node,
    ids: &HashMap<&str, TypeId>,
    reading: &Reading,
) -> Option<(TypeId, usize)> {
    let version = node.text()?;
    let Some(&id) = ids.get(name) else {
        let known = reading.types.iter().map(|ty| ty.name.as_str());
        let message = format!("this edition names `{name}`, which is not defined");
        let hint = did_you_mean(name, known, "define that event, or remove it from the edition");
        node.report_key(Finding::new(Code::UnknownEditionVersion, message).help(hint));
        return None;
    };
    let versions = || reading.types[id.0].definitions.iter().map(|known| &known.version);
    let index = versions().position(|known| known.is(&version));
    if index.is_none() {
        let known: Vec<_> = versions().map(|known| known.as_str()).collect();
        let message = format!("`{name}` has no version {version}");
        let hint = format!("its versions are {}", known.join(", "));
        node.report(Finding::new(Code::UnknownEditionVersion, message).help(hint));
    }
    Some((id, index?))
}
