//! Follows the `$ref`s in the parts of an AsyncAPI or OpenAPI document that are not schemas.
//!
//! A channel, a message or even a description may be a reference. The references inside a JSON
//! Schema are left to the resolver. But `payload.rs` and `headers.rs` also use these methods, to
//! find a message's schema and to inline the references in an Avro schema.

use std::sync::Arc;

use percent_encoding::percent_decode_str;
use serde_json::Value;

use super::reader::DocumentReader;
use crate::finding::{Code, Finding, did_you_mean};
use crate::schema::Opened;
use crate::source::{Document, Entry, Part, SourcePath, Syntax, pointer_keys};

/// This says why a reference leads to no value.
pub(super) struct Unresolved {
    pub(super) finding: Finding,
    /// This is the value of the `$ref`, if that is a URL outside the project.
    pub(super) external_url: Option<Part>,
}

impl Unresolved {
    /// Returns an error that points at `reference`, which is the value of a `$ref`.
    fn at(reference: &Part, code: Code, message: impl Into<String>, hint: &str) -> Unresolved {
        reference.mark(Finding::new(code, message).help(hint)).into()
    }
}

impl From<Finding> for Unresolved {
    fn from(finding: Finding) -> Unresolved {
        Unresolved { finding, external_url: None }
    }
}

/// Returns whether `part` is a reference. A `$ref` that holds a mapping is just a key of that name.
pub(super) fn is_reference(part: &Part) -> bool {
    part.value().get("$ref").is_some_and(|value| !value.is_object())
}

impl DocumentReader<'_, '_> {
    /// Returns the value at the end of the chain of references that starts at `part`, or `part`
    /// itself if it is no reference. A reference that leads nowhere is reported.
    pub(super) fn follow(&mut self, part: &Part) -> Option<Part> {
        let result = self.try_follow(part);
        self.report_unresolved(result)
    }

    /// Does the same as [`follow`](Self::follow), but leaves the error to the caller.
    pub(super) fn try_follow(&mut self, part: &Part) -> Result<Part, Unresolved> {
        let mut steps_left = self.input.sources.limits.nesting;
        self.follow_within(part, &mut steps_left)
    }

    /// Returns the direct target of the reference `part`, which may be another reference.
    pub(super) fn try_follow_once(&mut self, part: &Part) -> Result<Part, Unresolved> {
        let mut steps_left = self.input.sources.limits.nesting;
        self.follow_once_within(part, &mut steps_left)
    }

    /// Returns the target in `result`, or reports why there is none.
    pub(super) fn report_unresolved(&self, result: Result<Part, Unresolved>) -> Option<Part> {
        match result {
            Ok(target) => Some(target),
            Err(unresolved) => {
                self.add_finding(unresolved.finding);
                None
            }
        }
    }

    fn follow_within(&mut self, part: &Part, steps_left: &mut usize) -> Result<Part, Unresolved> {
        let mut part = part.clone();
        while is_reference(&part) {
            part = self.follow_once_within(&part, steps_left)?;
        }
        Ok(part)
    }

    /// Follows one reference. That uses up one of `steps_left`, so a cycle ends in an error.
    fn follow_once_within(
        &mut self,
        part: &Part,
        steps_left: &mut usize,
    ) -> Result<Part, Unresolved> {
        let reference = part.child("$ref");
        let Some(text) = reference.value().as_str() else {
            let hint = "put quotes around it: in YAML, `#` begins a comment";
            return Err(Unresolved::at(&reference, Code::DanglingRef, "`$ref` must be text", hint));
        };

        if *steps_left == 0 {
            let message = "this `$ref` leads back to itself, or through too many others";
            let hint = "write the thing itself at one of the places, \
                        or raise `nesting` under `[limits]` in site.toml";
            return Err(Unresolved::at(&reference, Code::RefCycle, message, hint));
        }
        *steps_left -= 1;

        let (file, fragment) = text.split_once('#').unwrap_or((text, ""));
        let document =
            if file.is_empty() { part.document.clone() } else { self.open(file, &reference)? };

        let fragment = percent_decode_str(fragment).decode_utf8_lossy();
        if !fragment.is_empty() && !fragment.starts_with('/') {
            let message = format!("`{text}` is not a pointer");
            let hint = format!("write `{file}#/{fragment}`");
            return Err(Unresolved::at(&reference, Code::DanglingRef, message, &hint));
        }
        // People write `#/` for the root.
        let pointer = if fragment == "/" { "" } else { &fragment };

        let mut current = Part::root(document);
        for key in pointer_keys(pointer) {
            // The pointer may pass through a value that is itself a reference.
            if current.value().get(&key).is_none() {
                current = self.follow_within(&current, steps_left)?;
            }

            let child = current.child(&key);
            if current.document.value.pointer(&child.pointer).is_none() {
                return Err(missing_key(&reference, text, &current, &key));
            }
            current = child;
        }
        Ok(current)
    }

    /// Opens `file`, which is the part of `reference` before the `#`.
    fn open(&mut self, file: &str, reference: &Part) -> Result<Arc<Document>, Unresolved> {
        let path = reference.path().parent().join(&percent_decode_str(file).decode_utf8_lossy());
        if self.is_text_file(&path) {
            return Ok(self.open_text_file(&path)?);
        }

        match self.resolver.open(file, reference.path()) {
            Opened::File(document, warning) => {
                if let Some(warning) = warning {
                    self.add_finding(reference.mark(warning));
                }
                Ok(document)
            }
            Opened::Outside(finding) => Err(Unresolved {
                finding: reference.mark(finding),
                external_url: Some(reference.clone()),
            }),
            // The fault is in the other file, and the finding points there already.
            Opened::Nothing(finding) if finding.file().is_some() => Err(finding.into()),
            Opened::Nothing(finding) => Err(reference.mark(finding).into()),
        }
    }

    /// Returns whether `path` is a file to be included as plain text. A description may be a
    /// Markdown file, and a payload may be a file in another schema language, such as Protobuf.
    fn is_text_file(&self, path: &SourcePath) -> bool {
        let Entry::File(real_path) = self.input.sources.entry(path) else { return false };
        if path.is_hidden() || real_path.is_hidden() {
            return false;
        }

        let extension = path.extension();
        extension.starts_with(char::is_alphabetic)
            && Syntax::of(&extension).is_none()
            && !extension.ends_with("schema")
    }

    /// Returns a document whose value is the whole text of the file at `path`.
    fn open_text_file(&mut self, path: &SourcePath) -> Result<Arc<Document>, Finding> {
        let document = self.text_files.entry(path.clone()).or_insert_with(|| {
            let text = self.input.sources.text(path)?;
            let content = Value::from(text.content.as_str());
            Ok(Arc::new(Document::from_value(text, content)))
        });
        document.clone()
    }
}

/// Returns the error for a `reference`, written as `text`, that asks `parent` for a `key` it lacks.
fn missing_key(reference: &Part, text: &str, parent: &Part, key: &str) -> Unresolved {
    let message = format!("`{text}` names nothing in `{}`", parent.path());
    let keys = parent.value().as_object().into_iter().flat_map(|mapping| mapping.keys());
    let hint = did_you_mean(key, keys.map(String::as_str), "check the part after `#`");
    Unresolved::at(reference, Code::DanglingRef, message, &hint)
}
