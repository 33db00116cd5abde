//! This file expands the YAML tag `!include path`, which stands for the content of another YAML or
//! JSON file.
//!
//! The path is relative to the file that has the tag, or to the project's root if it begins with
//! `~/`. The parser leaves a placeholder for each tag, and those are replaced here.

use serde_json::{Map, Value};

use super::document::Document;
use super::limits::Limits;
use super::parse::{BlockCache, INCLUDE_KEY};
use super::path::SourcePath;
use super::sources::Sources;
use crate::finding::{Code, Finding};

/// Each included file counts for this many bytes more than it has. Tiny files that include each
/// other many times could otherwise cause millions of reads within the limit.
const BYTES_PER_FILE: usize = 16 * 1024;

/// Returns `document` with each `!include` tag replaced by the content of the file that it names.
pub(super) fn expand(
    document: Document,
    sources: &Sources,
    blocks: &BlockCache,
) -> Result<Document, Finding> {
    if !document.text().content.contains("!include") {
        return Ok(document);
    }

    let mut expander = Expander {
        sources,
        blocks,
        open_files: Vec::new(),
        included_files: Vec::new(),
        repeated_keys: Vec::new(),
        nodes: 0,
        bytes: 0,
    };
    let value = expander.expand_value(&document, &document.value, 0)?;

    let mut expanded = document.with_value(value);
    expanded.includes = expander.included_files;
    expanded.repeated_keys.extend(expander.repeated_keys);
    Ok(expanded)
}

/// The state of expanding one document. The limits apply to it and all its includes together.
struct Expander<'a> {
    sources: &'a Sources,
    /// The parser's cache for pieces of YAML that several files have.
    blocks: &'a BlockCache,
    /// The included files that are being expanded, outermost first. This is for finding cycles.
    open_files: Vec<SourcePath>,
    /// Every file that has been included so far.
    included_files: Vec<SourcePath>,
    /// The findings for duplicate keys in those files.
    repeated_keys: Vec<Finding>,
    nodes: usize,
    bytes: usize,
}

impl Expander<'_> {
    /// Returns a copy of `value`, which is a part of `document`, with its includes expanded.
    fn expand_value(
        &mut self,
        document: &Document,
        value: &Value,
        depth: usize,
    ) -> Result<Value, Finding> {
        self.nodes += 1;
        self.check_limits(depth).map_err(|finding| document.mark(value, finding))?;

        match value {
            Value::Object(map) => {
                if let Some(Value::String(target)) = map.get(INCLUDE_KEY) {
                    return self.include_file(target, document, value, depth);
                }

                let mut expanded = Map::with_capacity(map.len());
                for (key, child) in map {
                    expanded.insert(key.clone(), self.expand_value(document, child, depth + 1)?);
                }
                Ok(Value::Object(expanded))
            }
            Value::Array(items) => {
                items.iter().map(|item| self.expand_value(document, item, depth + 1)).collect()
            }
            scalar => Ok(scalar.clone()),
        }
    }

    /// Returns the expanded content of the file `target`. `tag` is the placeholder in `document`
    /// that names it, at which errors are reported.
    fn include_file(
        &mut self,
        target: &str,
        document: &Document,
        tag: &Value,
        depth: usize,
    ) -> Result<Value, Finding> {
        let path = match target.strip_prefix("~/") {
            Some(from_root) => SourcePath::new(from_root),
            None => document.path().parent().join(target),
        };
        self.check_target(&path).map_err(|finding| document.mark(tag, finding))?;

        let text = match self.sources.text(&path) {
            Ok(text) => text,
            // An error without a line of its own, such as a missing file, is shown at the tag.
            Err(finding) if finding.line().is_none() => return Err(document.mark(tag, finding)),
            Err(finding) => return Err(finding),
        };
        self.bytes += text.content.len() + BYTES_PER_FILE;

        let included = Document::parse_project_file(text, &self.sources.limits, self.blocks)?;
        self.repeated_keys.extend(included.repeated_keys.iter().cloned());
        self.included_files.push(path.clone());

        self.open_files.push(path);
        let expanded = self.expand_value(&included, &included.value, depth + 1);
        self.open_files.pop();
        expanded
    }

    /// Refuses a hidden file such as `.env`, which may hold secrets, and a cycle of includes.
    fn check_target(&self, path: &SourcePath) -> Result<(), Finding> {
        let problem = if path.is_hidden() {
            "is hidden"
        } else if self.open_files.contains(path) {
            "includes itself"
        } else {
            return Ok(());
        };

        let finding = Finding::new(Code::Unreadable, format!("`{path}` {problem}"));
        Err(finding.help("remove this `!include`"))
    }

    fn check_limits(&self, depth: usize) -> Result<(), Finding> {
        const PROBLEM: &str = "this is too much, counting each `!include`";

        let limits = &self.sources.limits;
        if depth > limits.nesting {
            return Err(Limits::exceeded(PROBLEM, "nesting", limits.nesting));
        }
        if self.nodes > limits.document_nodes {
            return Err(Limits::exceeded(PROBLEM, "document_nodes", limits.document_nodes));
        }
        if self.bytes > limits.document_bytes {
            return Err(Limits::exceeded(PROBLEM, "document_bytes", limits.document_bytes));
        }
        Ok(())
    }
}
