//! The `$ref`s of a document that is not a schema. Anything in it may be one.

use std::sync::Arc;

use percent_encoding::percent_decode_str;
use serde_json::Value;

use super::Reader;
use crate::finding::{Code, Finding, did_you_mean};
use crate::read::node::Node;
use crate::schema::Opened;
use crate::source::{Document, Entry, Limits, Part, SourcePath, Syntax, pointer_keys};

/// Why a reference leads to no value.
pub(super) struct Lost {
    pub(super) finding: Finding,
    /// The reference, if it is a URL that is not in the project.
    pub(super) outside: Option<Part>,
}

impl From<Finding> for Lost {
    fn from(finding: Finding) -> Lost {
        Lost { finding, outside: None }
    }
}

pub(super) fn is_reference(part: &Part) -> bool {
    part.value().get("$ref").is_some_and(|held| !held.is_object())
}

impl Reader<'_, '_> {
    pub(super) fn note(&self, finding: Finding) {
        self.report.borrow_mut().push(finding);
    }

    pub(super) fn node<'p>(&'p self, part: &'p Part) -> Node<'p> {
        Node::at(part, self.report)
    }

    /// What `part` stands for. A reference that leads nowhere is reported.
    pub(super) fn follow(&mut self, part: &Part) -> Option<Part> {
        self.try_follow(part).map_err(|lost| self.note(lost.finding)).ok()
    }

    pub(super) fn try_follow(&mut self, part: &Part) -> Result<Part, Lost> {
        self.follow_within(part, &mut { self.input.sources.limits.nesting })
    }

    /// What the reference in `part` leads to, which may be another reference.
    pub(super) fn step(&mut self, part: &Part) -> Result<Part, Lost> {
        self.step_within(part, &mut { self.input.sources.limits.nesting })
    }

    fn follow_within(&mut self, part: &Part, steps: &mut usize) -> Result<Part, Lost> {
        let mut part = part.clone();
        while is_reference(&part) {
            part = self.step_within(&part, steps)?;
        }
        Ok(part)
    }

    fn step_within(&mut self, part: &Part, steps: &mut usize) -> Result<Part, Lost> {
        let written = part.child("$ref");
        let fault = |code, message: String, hint: &str| {
            Lost::from(written.mark(Finding::new(code, message).help(hint)))
        };
        let Some(reference) = written.value().as_str() else {
            return Err(fault(
                Code::DanglingRef,
                "`$ref` must be text".to_owned(),
                "put quotes around it: in YAML, `#` begins a comment",
            ));
        };
        *steps = steps.checked_sub(1).ok_or_else(|| {
            let hint = "write the thing itself at one of the places, or raise `nesting` under `[limits]` in site.toml";
            fault(Code::RefCycle, "this `$ref` leads back to itself, or through too many others".to_owned(), hint)
        })?;
        let (name, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let mut found = Part::root(if name.is_empty() {
            part.document.clone()
        } else {
            self.open(name, &written)?
        });
        let fragment = percent_decode_str(fragment).decode_utf8_lossy();
        if !(fragment.is_empty() || fragment.starts_with('/')) {
            return Err(fault(
                Code::DanglingRef,
                format!("`{reference}` is not a pointer"),
                &format!("write `{name}#/{fragment}`"),
            ));
        }
        // People write `#/` for the root.
        let pointer = if fragment == "/" { "" } else { &fragment };
        for key in pointer_keys(pointer) {
            // The way may lead through other references.
            if found.value().get(&key).is_none() {
                found = self.follow_within(&found, steps)?;
            }
            if found.document.value.pointer(&found.child(&key).pointer).is_none() {
                let known = found.value().as_object().into_iter().flat_map(|all| all.keys());
                let hint =
                    did_you_mean(&key, known.map(String::as_str), "check the part after `#`");
                return Err(fault(
                    Code::DanglingRef,
                    format!("`{reference}` names nothing in `{}`", found.path()),
                    &hint,
                ));
            }
            found = found.child(&key);
        }
        Ok(found)
    }

    fn open(&mut self, name: &str, written: &Part) -> Result<Arc<Document>, Lost> {
        let path = written.path().parent().join(&percent_decode_str(name).decode_utf8_lossy());
        if let Some(text) = self.as_text(&path) {
            return Ok(text?);
        }
        match self.resolver.open(name, written.path()) {
            Opened::File(document, remark) => {
                remark.into_iter().for_each(|remark| self.note(written.mark(remark)));
                Ok(document)
            }
            Opened::Outside(finding) => {
                Err(Lost { finding: written.mark(finding), outside: Some(written.clone()) })
            }
            Opened::Nothing(finding) if finding.file().is_some() => Err(finding.into()),
            Opened::Nothing(finding) => Err(written.mark(finding).into()),
        }
    }

    /// A description may be a Markdown file, and a payload a file in another language.
    fn as_text(&mut self, path: &SourcePath) -> Option<Result<Arc<Document>, Finding>> {
        let extension = path.extension();
        let is_text = extension.starts_with(char::is_alphabetic)
            && Syntax::of(&extension).is_none()
            && !extension.ends_with("schema");
        let Entry::File(real) = self.input.sources.entry(path) else { return None };
        if !is_text || path.is_hidden() || real.is_hidden() {
            return None;
        }
        let read = self.texts.entry(path.clone()).or_insert_with(|| {
            let text = self.input.sources.text(path)?;
            let content = Value::from(text.content.as_str());
            Ok(Arc::new(Document::from_value(text, content)))
        });
        Some(read.clone())
    }

    /// What the value under `key` stands for.
    pub(super) fn get(&mut self, part: &Part, key: &str) -> Option<Part> {
        self.follow(&part.get(key)?)
    }

    /// What `part` stands for, if that is a mapping. Anything else is reported.
    pub(super) fn mapping(&mut self, part: &Part) -> Option<Part> {
        self.follow(part).filter(|found| self.node(found).is_mapping())
    }

    /// The entries of the mapping under `key`, as they are written.
    pub(super) fn entries(&mut self, part: &Part, key: &str) -> Vec<(String, Part)> {
        let found = part.get(key).and_then(|held| self.mapping(&held));
        found.map(|all| all.entries()).unwrap_or_default()
    }

    /// The items of the list under `key`, as they are written.
    pub(super) fn list(&mut self, part: &Part, key: &str) -> Vec<Part> {
        let Some(list) = self.get(part, key) else { return Vec::new() };
        self.node(&list).items();
        list.items()
    }

    /// What the items of the list under `key` stand for.
    pub(super) fn mappings(&mut self, part: &Part, key: &str) -> Vec<Part> {
        self.list(part, key).iter().filter_map(|item| self.mapping(item)).collect()
    }

    /// The text under `key`, as the value that holds it.
    pub(super) fn prose(&mut self, part: &Part, key: &str) -> Option<Part> {
        self.get(part, key)
            .filter(|held| self.node(held).text().is_some_and(|text| !text.trim().is_empty()))
    }

    pub(super) fn text(&mut self, part: &Part, key: &str) -> Option<String> {
        Some(self.prose(part, key)?.text()?.trim().to_owned())
    }

    /// A copy of a value that references may repeat any number of times. Null once there is no room.
    pub(super) fn copy(&mut self, part: &Part) -> Value {
        if self.spend(crate::schema::data_size(part.value()), part) {
            part.value().clone()
        } else {
            Value::Null
        }
    }

    /// Whether there is room for `nodes` more, which `part` asks for.
    pub(super) fn spend(&mut self, nodes: usize, part: &Part) -> bool {
        let Some(room) = self.room else { return false };
        self.room = room.checked_sub(nodes);
        if self.room.is_none() {
            let limit = self.input.sources.limits.project_aliased_nodes;
            let what = "references and traits repeat too much of the documents";
            self.note(part.mark(Limits::exceeded(what, "project_aliased_nodes", limit)));
        }
        self.room.is_some()
    }
}
