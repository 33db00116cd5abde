//! What all the documents of a project may come to together.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::{Document, Limits, SourcePath, Text};
use crate::finding::{Code, Finding};

/// Text weighs one node for this many bytes.
const BYTES_PER_NODE: usize = 64;

/// The bytes of a document, and the nodes that its aliases and includes add.
pub(super) type Weight = [usize; 2];

#[derive(Debug, Default)]
pub(super) struct Budget {
    spent: Mutex<Spent>,
    /// Held while a document whose aliases expand is parsed, so that two cannot take the same room.
    expanding: Mutex<()>,
}

#[derive(Debug, Default)]
struct Spent {
    /// A file may be read more than once.
    by_file: FxHashMap<SourcePath, Weight>,
    total: Weight,
}

impl Budget {
    /// Parses `text` within what is left.
    pub(super) fn parse(&self, text: Text, limits: &Limits) -> Result<Document, Finding> {
        let within =
            |nodes: usize| Limits { document_nodes: nodes.min(limits.document_nodes), ..*limits };
        let (written, path) = (text.content.len() + 1, text.path.clone());
        if !(text.content.contains('&') && text.content.contains('*')) {
            return Document::parse_with_repeats(text, limits);
        }
        match Document::parse_with_repeats(text.clone(), &within(written)) {
            Err(fault) if fault.is(Code::Limit) => {}
            plain => return plain,
        }
        let _alone = self.expanding.lock().unwrap_or_else(PoisonError::into_inner);
        let by_others = {
            let spent = self.lock();
            spent.total[1] - spent.by_file.get(&path).map_or(0, |own| own[1])
        };
        let room = limits.project_aliased_nodes.saturating_sub(by_others).saturating_add(written);
        let parsed = Document::parse_with_repeats(text, &within(room));
        match &parsed {
            Ok(document) => self.spend(&path, weight(document)),
            Err(fault) if room < limits.document_nodes && within(room).is_about_nodes(fault) => {
                self.spend(&path, [written, room])
            }
            Err(_) => {}
        }
        parsed
    }

    pub(super) fn bytes(&self) -> usize {
        self.lock().total[0]
    }

    pub(super) fn spend(&self, path: &SourcePath, own: Weight) {
        let mut spent = self.lock();
        let before = spent.by_file.insert(path.clone(), own).unwrap_or_default();
        spent.total = [0, 1].map(|kind| spent.total[kind] + own[kind] - before[kind]);
    }

    /// The error, if a limit has been passed. It names the file that took the most.
    pub(super) fn fault(&self, limits: &Limits) -> Option<Finding> {
        let spent = self.lock();
        let kinds = [
            ("the project's documents are too big together", "project_bytes", limits.project_bytes),
            (
                "the project's aliases and includes expand to too many nodes together",
                "project_aliased_nodes",
                limits.project_aliased_nodes,
            ),
        ];
        let (kind, (what, key, limit)) = kinds
            .into_iter()
            .enumerate()
            .find(|(kind, (.., limit))| spent.total[*kind] > *limit)?;
        let (path, _) =
            spent.by_file.iter().max_by_key(|(path, own)| (own[kind], std::cmp::Reverse(*path)))?;
        Some(Limits::exceeded(what, key, limit).in_file(path))
    }

    fn lock(&self) -> MutexGuard<'_, Spent> {
        self.spent.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) fn weight(document: &Document) -> Weight {
    let text = &document.text().content;
    let may_expand = text.contains('*') || !document.includes.is_empty();
    // Written out, no node takes less than two bytes.
    let added = || nodes(&document.value).saturating_sub(text.len() / 2);
    [text.len(), if may_expand { added() } else { 0 }]
}

fn nodes(value: &Value) -> usize {
    1 + match value {
        Value::String(text) => text.len() / BYTES_PER_NODE,
        Value::Array(list) => list.iter().map(nodes).sum(),
        Value::Object(map) => {
            map.iter().map(|(key, inner)| 1 + key.len() / BYTES_PER_NODE + nodes(inner)).sum()
        }
        _ => 0,
    }
}
