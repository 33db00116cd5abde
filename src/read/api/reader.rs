//! This file has the state of the walk over a project's AsyncAPI and OpenAPI documents, and the
//! methods by which the walk reads their values.
//!
//! Almost any value in such a document may be a `$ref`, so these methods follow references. They
//! report a value that has the wrong form, and then treat it as absent. A [`Part`] is one value of
//! a file, together with its position. Its own methods, such as `get` and `text_at`, neither follow
//! references nor report anything.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use serde_json::Value;

use super::contract::TermSchemas;
use super::message::RawMessage;
use crate::finding::Finding;
use crate::inventory::Input;
use crate::model::MessageId;
use crate::read::node::{Node, Report};
use crate::schema::{Resolver, data_size};
use crate::source::{Document, Limits, Part, PartId, SourcePath};

/// This reads all the documents of one project. The other files of this folder add methods to it.
pub(super) struct DocumentReader<'a, 'r> {
    pub(super) input: &'a Input<'a>,
    pub(super) resolver: &'a mut Resolver<'r>,
    pub(super) report: &'a Report,
    /// These are the messages so far. A `MessageId` is an index into this list.
    pub(super) messages: Vec<RawMessage>,
    /// This finds a message by where it is written, so that it is read once however often it is
    /// used.
    pub(super) message_ids: HashMap<PartId, MessageId>,
    /// These are the entries under `components.schemas` in the AsyncAPI documents.
    pub(super) component_schemas: Vec<Part>,
    /// These schemas have been copied into a message's payload or headers. They are skipped when
    /// the rest of `component_schemas` are declared to the resolver.
    pub(super) extracted_schemas: HashSet<PartId>,
    /// These files have been included by a `$ref` as plain text. Each document is a single string.
    pub(super) text_files: BTreeMap<SourcePath, Result<Arc<Document>, Finding>>,
    pub(super) term_schemas: TermSchemas<'a>,
    /// This is true once an OpenAPI document has been read.
    pub(super) has_webhooks: bool,
    /// This is how many more JSON values may be copied, counting the nested ones. It is `None` once
    /// a limit has been exceeded.
    copy_budget: Option<usize>,
}

impl<'a, 'r> DocumentReader<'a, 'r> {
    pub(super) fn new(
        input: &'a Input<'a>,
        resolver: &'a mut Resolver<'r>,
        report: &'a Report,
    ) -> Self {
        DocumentReader {
            input,
            resolver,
            report,
            messages: Vec::new(),
            message_ids: HashMap::new(),
            component_schemas: Vec::new(),
            extracted_schemas: HashSet::new(),
            text_files: BTreeMap::new(),
            term_schemas: TermSchemas::new(input.sources),
            has_webhooks: false,
            copy_budget: Some(input.sources.limits.project_aliased_nodes),
        }
    }

    pub(super) fn add_finding(&self, finding: Finding) {
        self.report.borrow_mut().push(finding);
    }

    /// Returns a node for checking the form of `part`. A node does not follow references.
    pub(super) fn node<'p>(&'p self, part: &'p Part) -> Node<'p> {
        Node::at(part, self.report)
    }
}

/// These methods read values through references.
impl DocumentReader<'_, '_> {
    /// Returns the value under `key`, or its target if it is a reference.
    pub(super) fn get(&mut self, parent: &Part, key: &str) -> Option<Part> {
        self.follow(&parent.get(key)?)
    }

    /// Returns the mapping that `part` is or refers to.
    pub(super) fn mapping(&mut self, part: &Part) -> Option<Part> {
        let target = self.follow(part)?;
        if self.node(&target).is_mapping() { Some(target) } else { None }
    }

    /// Returns the mapping under `key`.
    pub(super) fn mapping_at(&mut self, parent: &Part, key: &str) -> Option<Part> {
        self.mapping(&parent.get(key)?)
    }

    /// Returns the entries of the mapping under `key`. Their values may still be references.
    pub(super) fn entries(&mut self, parent: &Part, key: &str) -> Vec<(String, Part)> {
        self.mapping_at(parent, key).map(|mapping| mapping.entries()).unwrap_or_default()
    }

    /// Returns the items of the list under `key`. They may still be references.
    pub(super) fn list(&mut self, parent: &Part, key: &str) -> Vec<Part> {
        let Some(list) = self.get(parent, key) else { return Vec::new() };

        // The node is asked only so that it reports a value that is not a list.
        self.node(&list).items();
        list.items()
    }

    /// Returns the mappings that the items of the list under `key` are or refer to.
    pub(super) fn mappings(&mut self, parent: &Part, key: &str) -> Vec<Part> {
        self.list(parent, key).iter().filter_map(|item| self.mapping(item)).collect()
    }

    /// Returns the text under `key`, unless it is blank. The result is a part, so that a link in
    /// the text can later be resolved from the file that it is written in.
    pub(super) fn prose(&mut self, parent: &Part, key: &str) -> Option<Part> {
        let part = self.get(parent, key)?;
        let text = self.node(&part).text()?;
        if text.trim().is_empty() { None } else { Some(part) }
    }

    /// Returns the trimmed text under `key`, unless it is blank.
    pub(super) fn text(&mut self, parent: &Part, key: &str) -> Option<String> {
        let text = self.prose(parent, key)?.text()?;
        Some(text.trim().to_owned())
    }
}

/// References and traits let a small document repeat a value any number of times. Code that may
/// copy a value repeatedly must use these methods, which count the copies against one budget for
/// the project, so that such a document cannot fill the memory.
impl DocumentReader<'_, '_> {
    /// Returns a copy of the value of `part`, or null if the budget does not allow it.
    pub(super) fn copy(&mut self, part: &Part) -> Value {
        if self.spend(data_size(part.value()), part) { part.value().clone() } else { Value::Null }
    }

    /// Takes `nodes` from the budget, and returns whether it had that many. The first failure is
    /// reported at `cause`, and every later call fails silently.
    pub(super) fn spend(&mut self, nodes: usize, cause: &Part) -> bool {
        let Some(budget) = self.copy_budget else { return false };

        self.copy_budget = budget.checked_sub(nodes);
        if self.copy_budget.is_none() {
            let limit = self.input.sources.limits.project_aliased_nodes;
            let message = "references and traits repeat too much of the documents";
            self.add_finding(cause.mark(Limits::exceeded(message, "project_aliased_nodes", limit)));
        }
        self.copy_budget.is_some()
    }

    /// Makes all further copies fail silently. The caller reports the reason.
    pub(super) fn stop_copying(&mut self) {
        self.copy_budget = None;
    }
}
