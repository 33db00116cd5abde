//! `!include path`, which puts another YAML or JSON file in its place.

use serde_json::Value;

use super::visitor::INCLUDE;
use super::{Document, Limits, SourcePath, Sources};
use crate::finding::{Code, Finding};

/// What all the files that one document includes may come to, and how they are nested.
struct Inclusion<'a> {
    sources: &'a Sources,
    open: Vec<SourcePath>,
    included: Vec<SourcePath>,
    repeated_keys: Vec<Finding>,
    nodes: usize,
    bytes: usize,
}

impl Sources {
    pub(crate) fn expand_includes(&self, document: Document) -> Result<Document, Finding> {
        if !document.text().content.contains("!include") {
            return Ok(document);
        }
        let mut inclusion = Inclusion {
            sources: self,
            open: Vec::new(),
            included: Vec::new(),
            repeated_keys: Vec::new(),
            nodes: 0,
            bytes: 0,
        };
        let value = inclusion.value(&document, &document.value, 0)?;
        let mut expanded = document.with_value(value);
        expanded.includes = inclusion.included;
        expanded.repeated_keys.extend(inclusion.repeated_keys);
        Ok(expanded)
    }
}

impl Inclusion<'_> {
    fn value(&mut self, within: &Document, value: &Value, depth: usize) -> Result<Value, Finding> {
        let Limits { nesting, document_nodes, document_bytes, .. } = self.sources.limits;
        self.nodes += 1;
        let limits = [
            ("nesting", depth, nesting),
            ("document_nodes", self.nodes, document_nodes),
            ("document_bytes", self.bytes, document_bytes),
        ];
        if let Some((key, _, limit)) = limits.into_iter().find(|(_, used, limit)| used > limit) {
            return Err(within.mark(
                value,
                Limits::exceeded("this is too much, counting each `!include`", key, limit),
            ));
        }
        match value {
            Value::Object(map) => match map.get(INCLUDE).and_then(Value::as_str) {
                Some(path) => self.file(path, within, value, depth),
                None => map
                    .iter()
                    .map(|(key, inner)| Ok((key.clone(), self.value(within, inner, depth + 1)?)))
                    .collect(),
            },
            Value::Array(list) => {
                list.iter().map(|inner| self.value(within, inner, depth + 1)).collect()
            }
            scalar => Ok(scalar.clone()),
        }
    }

    fn file(
        &mut self,
        written: &str,
        within: &Document,
        place: &Value,
        depth: usize,
    ) -> Result<Value, Finding> {
        /// Opening a file costs as much as this many bytes in it, so that tiny ones cannot multiply.
        const OVERHEAD: usize = 16 * 1024;
        let path = written
            .strip_prefix("~/")
            .map_or_else(|| within.path().parent().join(written), SourcePath::new);
        if self.open.contains(&path) || path.is_hidden() {
            let why = if path.is_hidden() { "is hidden" } else { "includes itself" };
            let finding = Finding::new(Code::Unreadable, format!("`{path}` {why}"))
                .help("remove this `!include`");
            return Err(within.mark(place, finding));
        }
        let text = self.sources.text(&path).map_err(|fault| {
            if fault.line().is_some() { fault } else { within.mark(place, fault) }
        })?;
        self.bytes += text.content.len() + OVERHEAD;
        let document = Document::parse_with_repeats(text, &self.sources.limits)?;
        self.repeated_keys.extend(document.repeated_keys.iter().cloned());
        self.included.push(path.clone());
        self.open.push(path);
        let value = self.value(&document, &document.value, depth + 1);
        self.open.pop();
        value
    }
}
