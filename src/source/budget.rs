//! This file limits the size of all of a project's documents together.
//!
//! Limits on each document are not enough, because a thousand small files that each expand to just
//! under the limit would still fill the memory.
//!
//! A file expands through `!include` tags and YAML aliases: each `*name` stands for a copy of the
//! value at the anchor `&name`. Expansion is counted in *nodes*, which are keys and values.
//!
//! A file of which only an *outline* is kept takes no memory, so its size does not count. Its
//! aliases do, because expanding them takes time.

use std::cmp::Reverse;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::document::Document;
use super::limits::{Limits, Usage};
use super::parse::{BlockCache, Gate, Problem, parse_project_file};
use super::path::SourcePath;
use super::text::Text;
use crate::finding::Finding;

/// A key or a string counts as one more node for each time that it has this many bytes.
const BYTES_PER_NODE: usize = 64;

/// A document's nodes past this many count twice, because one big schema takes far more memory to
/// build than many small ones.
const ORDINARY_NODES: usize = 100_000;

/// The outlines of one load may keep whole documents with this much text together.
const MAX_SPARE_BYTES: usize = 2 << 20;

/// A longer file is seldom an example, so it is never kept as a spare.
const MAX_BYTES_PER_SPARE: usize = 64 << 10;

/// This tracks how much of the project's limits its documents have used.
#[derive(Debug, Default)]
pub(super) struct Budget {
    used: Mutex<Used>,
    /// This is held while a document whose aliases expand is parsed. Two threads could otherwise
    /// each take all that is left of the budget.
    expansion_lock: Mutex<()>,
    pub(super) gate: Gate,
}

#[derive(Debug, Default)]
struct Used {
    /// Usage is kept by file, so that a file that is read twice counts once.
    by_file: FxHashMap<SourcePath, Usage>,
    total: Usage,
    /// The length of the texts of the whole documents that outlines have kept.
    spare_bytes: usize,
    /// A watcher forgets the documents that nothing holds, so this holds the load's outlines.
    outlines: Vec<Arc<Document>>,
}

impl Budget {
    /// Parses a file of the project. Its aliases may expand only as far as the budget has room.
    pub(super) fn parse(
        &self,
        text: Text,
        limits: &Limits,
        blocks: &BlockCache,
    ) -> Result<Document, Finding> {
        // An alias (`*name`) needs an anchor (`&name`).
        if !(text.content.contains('&') && text.content.contains('*')) {
            return Document::parse_project_file(text, limits, blocks);
        }

        // Most documents with these characters hardly expand, and need not wait for the lock.
        let unexpanded_limits = with_node_limit(limits, max_nodes_without_aliases(&text));
        match parse_project_file(&text, &unexpanded_limits, blocks) {
            Ok(parsed) => Ok(Document::from_parsed_file(text, parsed)),
            Err(error) if error.problem.is_limit() => self.parse_expanding(text, limits, blocks),
            Err(error) => Err(error.into_finding(&text)),
        }
    }

    /// Parses a document that may be much bigger than its text, and records its aliases at once.
    fn parse_expanding(
        &self,
        text: Text,
        limits: &Limits,
        blocks: &BlockCache,
    ) -> Result<Document, Finding> {
        let _guard = self.expansion_lock.lock().unwrap_or_else(PoisonError::into_inner);

        let used_by_others = self.lock().aliased_nodes_without(&text.path);
        let own_nodes = max_nodes_without_aliases(&text);
        let available =
            limits.project_aliased_nodes.saturating_sub(used_by_others).saturating_add(own_nodes);

        match parse_project_file(&text, &with_node_limit(limits, available), blocks) {
            Ok(parsed) => {
                let document = Document::from_parsed_file(text, parsed);
                let usage = measure_usage(&document, limits);
                self.record_aliases(document.path(), usage.aliased_nodes);
                Ok(document)
            }
            Err(error) => {
                // If it was the project's limit that stopped the parser, and not the document's,
                // then this file is recorded as having used all that was left and more, so that
                // `Budget::check` reports the project's limit.
                let has_too_many_nodes = matches!(error.problem, Problem::TooManyNodes { .. });
                if has_too_many_nodes && available < limits.document_nodes {
                    self.record_aliases(&text.path, available);
                }
                Err(error.into_finding(&text))
            }
        }
    }

    /// Sets the usage of the file at `path`, in place of any that it had before.
    pub(super) fn record(&self, path: &SourcePath, usage: Usage) {
        self.lock().set(path, usage);
    }

    /// Sets how many nodes the aliases of the file at `path` add, and leaves the rest of its usage.
    pub(super) fn record_aliases(&self, path: &SourcePath, aliased_nodes: usize) {
        if aliased_nodes == 0 {
            return;
        }
        let mut used = self.lock();
        let previous = used.by_file.get(path).copied().unwrap_or_default();
        used.set(path, Usage { aliased_nodes, ..previous });
    }

    /// Returns whether the outline of `document` may keep it, and if so counts it.
    pub(super) fn admit_spare(&self, document: &Document) -> bool {
        let Usage { bytes, aliased_nodes, .. } = document.usage;
        let mut used = self.lock();
        let has_room = used.spare_bytes + bytes <= MAX_SPARE_BYTES;
        if !has_room || bytes > MAX_BYTES_PER_SPARE || aliased_nodes > 0 {
            return false;
        }

        used.spare_bytes += bytes;
        true
    }

    /// Counts a spare document that an earlier load admitted.
    pub(super) fn count_spare(&self, bytes: usize) {
        self.lock().spare_bytes += bytes;
    }

    /// Keeps `outline` in a watcher's cache for as long as this load is in use.
    pub(super) fn hold(&self, outline: &Arc<Document>) {
        self.lock().outlines.push(outline.clone());
    }

    pub(super) fn bytes_used(&self) -> usize {
        self.lock().total.bytes
    }

    /// Returns an error if the documents exceed a limit together. It names the file that used most.
    pub(super) fn check(&self, limits: &Limits) -> Result<(), Finding> {
        let used = self.lock();

        if used.total.bytes > limits.project_bytes {
            let problem = "the project's documents are too big together";
            let finding = Limits::exceeded(problem, "project_bytes", limits.project_bytes);
            return Err(finding.in_file(used.biggest_file(|usage| usage.bytes)));
        }

        let limit = limits.project_aliased_nodes;
        if used.total.aliased_nodes > limit {
            let problem = "the project's aliases and includes expand to too many nodes together";
            let finding = Limits::exceeded(problem, "project_aliased_nodes", limit);
            return Err(finding.in_file(used.biggest_file(|usage| usage.aliased_nodes)));
        }

        if let Some(limit) = limits.project_nodes
            && used.total.nodes > limit
        {
            let problem = "the project's documents have too many nodes together";
            let hint = "make them smaller, give eventbook more memory, or raise `project_nodes` \
                        under `[limits]` in site.toml";
            let finding = Limits::exceeded(problem, "project_nodes", limit).help(hint);
            return Err(finding.in_file(used.biggest_file(|usage| usage.nodes)));
        }
        Ok(())
    }

    fn lock(&self) -> MutexGuard<'_, Used> {
        self.used.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Used {
    fn set(&mut self, path: &SourcePath, usage: Usage) {
        let previous = self.by_file.insert(path.clone(), usage).unwrap_or_default();
        self.total = Usage {
            bytes: self.total.bytes + usage.bytes - previous.bytes,
            nodes: self.total.nodes + usage.nodes - previous.nodes,
            aliased_nodes: self.total.aliased_nodes + usage.aliased_nodes - previous.aliased_nodes,
        };
    }

    /// Returns the number of nodes that aliases add in all files but the one at `path`.
    fn aliased_nodes_without(&self, path: &SourcePath) -> usize {
        self.total.aliased_nodes - self.by_file.get(path).map_or(0, |usage| usage.aliased_nodes)
    }

    /// Returns the file with the greatest `amount`. A tie goes to the first path in order.
    fn biggest_file(&self, amount: impl Fn(&Usage) -> usize) -> &SourcePath {
        let biggest =
            self.by_file.iter().max_by_key(|(path, usage)| (amount(usage), Reverse(*path)));
        let (path, _) = biggest.expect("a total above its limit comes from some file");
        path
    }
}

/// Returns an upper bound on the number of nodes that are written out in `text`.
fn max_nodes_without_aliases(text: &Text) -> usize {
    text.content.len() + 1
}

/// Returns `limits` with at most `nodes` for a document.
fn with_node_limit(limits: &Limits, nodes: usize) -> Limits {
    Limits { document_nodes: nodes.min(limits.document_nodes), ..*limits }
}

/// Returns how much of the project's limits `document` uses.
pub(super) fn measure_usage(document: &Document, limits: &Limits) -> Usage {
    let text = &document.text().content;
    let may_expand = text.contains('*') || !document.includes.is_empty();
    if !may_expand && limits.project_nodes.is_none() {
        return Usage { bytes: text.len(), ..Usage::default() };
    }

    // A node that is written out takes at least two bytes. Any further nodes come from expansion.
    let nodes = count_nodes(&document.value);
    let aliased_nodes = if may_expand { nodes.saturating_sub(text.len() / 2) } else { 0 };
    Usage { bytes: text.len(), nodes: nodes + nodes.saturating_sub(ORDINARY_NODES), aliased_nodes }
}

fn count_nodes(value: &Value) -> usize {
    match value {
        Value::String(text) => count_text_nodes(text),
        Value::Array(items) => 1 + items.iter().map(count_nodes).sum::<usize>(),
        Value::Object(map) => {
            let entries = map.iter().map(|(key, value)| count_text_nodes(key) + count_nodes(value));
            1 + entries.sum::<usize>()
        }
        _ => 1,
    }
}

fn count_text_nodes(text: &str) -> usize {
    1 + text.len() / BYTES_PER_NODE
}
