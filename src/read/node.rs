//! Reads the parts of a document that are not schemas, reporting each one of the wrong form and
//! carrying on.

use std::cell::RefCell;

use serde_json::Value;

use crate::finding::{Code, Finding, did_you_mean};
use crate::schema::{keyword, push_pointer};
use crate::source::{Document, Part, SourcePath};

/// Where nodes put their findings.
pub(super) type Report = RefCell<Vec<Finding>>;

#[derive(Clone)]
pub(super) struct Node<'a> {
    document: &'a Document,
    report: &'a Report,
    pub(super) value: &'a Value,
    pub(super) pointer: String,
}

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

    pub(super) fn path(&self) -> &'a SourcePath {
        self.document.path()
    }

    pub(super) fn child(&self, key: &str, value: &'a Value) -> Self {
        let mut pointer = String::with_capacity(self.pointer.len() + key.len() + 1);
        pointer += &self.pointer;
        push_pointer(&mut pointer, key);
        Node { value, pointer, ..*self }
    }

    /// The value under `key`. A key with nothing after it counts as absent.
    pub(super) fn get(&self, key: &str) -> Option<Self> {
        keyword::get(self.value, key)
            .filter(|value| !value.is_null())
            .map(|value| self.child(key, value))
    }

    /// Like `get`, but its absence is a finding.
    pub(super) fn require(&self, key: &str) -> Option<Self> {
        let found = self.get(key);
        if found.is_none() && self.is_mapping() {
            let finding = Finding::new(Code::InvalidDefinition, format!("`{key}` is missing here"));
            self.report_key(finding.help(format!("add `{key}: ...`")));
        }
        found
    }

    pub(super) fn report(&self, finding: Finding) {
        self.report.borrow_mut().push(self.document.mark(self.value, finding));
    }

    pub(super) fn report_key(&self, finding: Finding) {
        self.report.borrow_mut().push(self.document.mark_key(self.value, finding));
    }

    /// Reports that the value should have been `form`.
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

    /// Whether this is a mapping, reporting it if not.
    pub(super) fn is_mapping(&self) -> bool {
        if !self.value.is_object() {
            self.expected("a mapping", "write `key: value` lines here");
        }
        self.value.is_object()
    }

    /// Warns of each key that is not `known`, and does not begin with `x-`.
    pub(super) fn allow_keys(&self, known: &[&str]) {
        for (key, value) in self.value.as_object().into_iter().flatten() {
            if !(known.contains(&key.as_str()) || key.starts_with("x-")) {
                let hint = did_you_mean(
                    key,
                    known.iter().copied(),
                    &format!("the keys here are {}", known.join(", ")),
                );
                let finding =
                    Finding::new(Code::UnknownKeyword, format!("`{key}` means nothing here"))
                        .help(hint);
                self.child(key, value).report_key(finding);
            }
        }
    }

    pub(super) fn entries(&self) -> Vec<(&'a str, Self)> {
        let entries = self.is_mapping().then(|| self.value.as_object()).flatten().into_iter();
        entries.flatten().map(|(key, value)| (key.as_str(), self.child(key, value))).collect()
    }

    pub(super) fn items(&self) -> Vec<Self> {
        let Some(list) = self.value.as_array() else {
            self.expected("a list", "begin each item with `- `");
            return Vec::new();
        };
        list.iter().enumerate().map(|(index, item)| self.child(&index.to_string(), item)).collect()
    }

    /// The items of the list under `key`; none if it is absent.
    pub(super) fn list(&self, key: &str) -> Vec<Self> {
        self.get(key).map(|list| list.items()).unwrap_or_default()
    }

    /// Any scalar, as it is written.
    pub(super) fn text(&self) -> Option<String> {
        let text = self.document.scalar_text(self.value);
        if text.is_none() {
            self.expected("text", "put quotes around text that contains `: ` or begins with `[`");
        }
        text.map(String::from)
    }

    pub(super) fn required_text(&self, key: &str) -> Option<String> {
        self.require(key)?.text()
    }

    /// Which of `names` this is.
    pub(super) fn one_of(&self, names: &[&str]) -> Option<usize> {
        let text = self.text()?;
        let found = names.iter().position(|name| *name == text);
        if found.is_none() {
            let hint = did_you_mean(
                &text,
                names.iter().copied(),
                &format!("write one of {}", names.join(", ")),
            );
            self.report(
                Finding::new(Code::InvalidDefinition, format!("`{text}` is not allowed here"))
                    .help(hint),
            );
        }
        found
    }

    pub(super) fn text_at(&self, key: &str) -> Option<String> {
        self.get(key)?.text()
    }

    /// The boolean under `key`; false if it is absent. YAML 1.1's `yes` and `no` count.
    pub(super) fn flag(&self, key: &str) -> bool {
        let Some(node) = self.get(key) else { return false };
        match self.document.scalar_text(node.value).unwrap_or_default().to_lowercase().as_str() {
            "true" | "yes" | "on" => return true,
            "false" | "no" | "off" => {}
            _ => node
                .expected("`true` or `false`", &format!("write `{key}: true` or `{key}: false`")),
        }
        false
    }
}
