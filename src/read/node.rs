//! Reads the parts of a document that are not schemas, such as an event's links or a service's
//! channels.
//!
//! A [`Node`] reports each value that has the wrong form, and then goes on as if it were absent. So
//! one run can report many mistakes in a file, and a format's reader need not stop at the first.

use std::cell::RefCell;

use serde_json::Value;

use crate::finding::{Code, Finding, did_you_mean};
use crate::schema::keyword;
use crate::source::{Document, Part, SourcePath, push_pointer};

/// The findings so far. Many nodes add to one report.
pub(super) type Report = RefCell<Vec<Finding>>;

/// A value in a document, which can report findings at its own position.
#[derive(Clone)]
pub(super) struct Node<'a> {
    document: &'a Document,
    report: &'a Report,
    pub(super) value: &'a Value,
    /// The JSON pointer to the value.
    pub(super) pointer: String,
}

/// Making nodes.
impl<'a> Node<'a> {
    pub(super) fn root(document: &'a Document, report: &'a Report) -> Self {
        Node { document, report, value: &document.value, pointer: String::new() }
    }

    pub(super) fn at(part: &'a Part, report: &'a Report) -> Self {
        Node {
            document: &part.document,
            report,
            value: part.value(),
            pointer: part.pointer.clone(),
        }
    }

    /// Returns the node of `value`, which must be the member or item `key` of this node.
    pub(super) fn child(&self, key: &str, value: &'a Value) -> Self {
        let mut pointer = String::with_capacity(self.pointer.len() + key.len() + 1);
        pointer += &self.pointer;
        push_pointer(&mut pointer, key);
        Node { value, pointer, ..*self }
    }

    /// Returns the path of the file that the node is in.
    pub(super) fn path(&self) -> &'a SourcePath {
        self.document.path()
    }
}

/// Reading mappings and lists.
impl<'a> Node<'a> {
    /// Returns whether this is a mapping, and reports it if it is not.
    pub(super) fn is_mapping(&self) -> bool {
        if !self.value.is_object() {
            self.expected("a mapping", "write `key: value` lines here");
        }
        self.value.is_object()
    }

    /// Returns the value under `key`. A key with nothing after it counts as absent.
    pub(super) fn get(&self, key: &str) -> Option<Self> {
        match keyword::get(self.value, key)? {
            Value::Null => None,
            value => Some(self.child(key, value)),
        }
    }

    /// Returns the value under `key`, and reports it if that is absent.
    pub(super) fn require(&self, key: &str) -> Option<Self> {
        let found = self.get(key);
        if found.is_none() && self.is_mapping() {
            let finding = Finding::new(Code::InvalidDefinition, format!("`{key}` is missing here"));
            self.report_key(finding.help(format!("add `{key}: ...`")));
        }
        found
    }

    /// Warns of each key that is not one of `known`, unless it begins with `x-`.
    pub(super) fn allow_keys(&self, known: &[&str]) {
        for (key, value) in self.value.as_object().into_iter().flatten() {
            if known.contains(&key.as_str()) || key.starts_with("x-") {
                continue;
            }

            let message = format!("`{key}` means nothing here");
            let all_keys = format!("the keys here are {}", known.join(", "));
            let hint = did_you_mean(key, known.iter().copied(), &all_keys);
            self.child(key, value)
                .report_key(Finding::new(Code::UnknownKeyword, message).help(hint));
        }
    }

    /// Returns the keys and values of this mapping.
    pub(super) fn entries(&self) -> Vec<(&'a str, Self)> {
        if !self.is_mapping() {
            return Vec::new();
        }
        let members = self.value.as_object().into_iter().flatten();
        members.map(|(key, value)| (key.as_str(), self.child(key, value))).collect()
    }

    /// Returns the items of this list.
    pub(super) fn items(&self) -> Vec<Self> {
        let Some(list) = self.value.as_array() else {
            self.expected("a list", "begin each item with `- `");
            return Vec::new();
        };
        list.iter().enumerate().map(|(index, item)| self.child(&index.to_string(), item)).collect()
    }

    /// Returns the items of the list under `key`, which may be absent.
    pub(super) fn list(&self, key: &str) -> Vec<Self> {
        self.get(key).map(|list| list.items()).unwrap_or_default()
    }
}

/// Reading scalars.
impl Node<'_> {
    /// Returns any scalar as it is written, so that the version `1.10` does not become `1.1`.
    pub(super) fn text(&self) -> Option<String> {
        let text = self.document.scalar_text(self.value);
        if text.is_none() {
            self.expected("text", "put quotes around text that contains `: ` or begins with `[`");
        }
        text.map(String::from)
    }

    /// Returns the text under `key`, which may be absent.
    pub(super) fn text_at(&self, key: &str) -> Option<String> {
        self.get(key)?.text()
    }

    /// Returns the text under `key`, and reports it if that is absent.
    pub(super) fn required_text(&self, key: &str) -> Option<String> {
        self.require(key)?.text()
    }

    /// Returns the index of this text in `names`, and reports it if it is none of them.
    pub(super) fn one_of(&self, names: &[&str]) -> Option<usize> {
        let text = self.text()?;
        if let Some(index) = names.iter().position(|name| *name == text) {
            return Some(index);
        }

        let message = format!("`{text}` is not allowed here");
        let all_names = format!("write one of {}", names.join(", "));
        let hint = did_you_mean(&text, names.iter().copied(), &all_names);
        self.report(Finding::new(Code::InvalidDefinition, message).help(hint));
        None
    }

    /// Returns the boolean under `key`, or false if it is absent. The `yes`, `no`, `on` and `off`
    /// of YAML 1.1 count too.
    pub(super) fn flag(&self, key: &str) -> bool {
        let Some(node) = self.get(key) else { return false };
        let text = self.document.scalar_text(node.value).unwrap_or_default();
        match text.to_lowercase().as_str() {
            "true" | "yes" | "on" => true,
            "false" | "no" | "off" => false,
            _ => {
                let hint = format!("write `{key}: true` or `{key}: false`");
                node.expected("`true` or `false`", &hint);
                false
            }
        }
    }
}

/// Reporting.
impl Node<'_> {
    /// Reports `finding` at this value.
    pub(super) fn report(&self, finding: Finding) {
        self.report.borrow_mut().push(self.document.mark(self.value, finding));
    }

    /// Reports `finding` at the key that this value is under.
    pub(super) fn report_key(&self, finding: Finding) {
        self.report.borrow_mut().push(self.document.mark_key(self.value, finding));
    }

    /// Reports that this value should have been `form`, such as "a list".
    pub(super) fn expected(&self, form: &str, hint: &str) {
        let found = match self.value {
            Value::Null => "nothing",
            Value::Bool(_) => "a boolean",
            Value::Number(_) => "a number",
            Value::String(_) => "text",
            Value::Array(_) => "a list",
            Value::Object(_) => "a mapping",
        };
        let message = format!("expected {form}, found {found}");
        self.report(Finding::new(Code::InvalidDefinition, message).help(hint));
    }
}
