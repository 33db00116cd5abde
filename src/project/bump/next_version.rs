//! Makes the text of a type's next version from the text of its latest file.
//!
//! The text is edited, and not written anew from its value, so that comments and layout stay. Such
//! editing is guesswork. So each edit is also made to the parsed value, and the edited text must
//! parse to exactly that value.

use serde_json::{Value, json};

use super::Edit;
use super::history::{End, HistoryEntry};
use crate::finding::{Code, Finding};
use crate::model::{Definition, Version};
use crate::source::{Document, Limits, Text};

/// The keys at the top of a definition whose values may spell out its version.
const VERSION_KEYS: [&str; 3] = ["_version", "$id", "id"];

/// The history says this about a new version if the user has said nothing.
const PLACEHOLDER_NOTE: &str = "Describe what changed.";

/// Returns the text of `latest` with the version `next` in place of its own.
///
/// `note` is for the history. A type that keeps no history gets one only if there is a note.
pub(crate) fn next_version_text(
    latest: Definition,
    next: &Version,
    note: Option<&str>,
    limits: &Limits,
) -> Result<String, Finding> {
    let original = latest.schema().source();
    let with_newline = with_final_newline_if_it_matters(original, limits);
    let document = with_newline.as_ref().unwrap_or(original);
    let mut draft = Draft { document, edits: Vec::new(), expected: document.value.clone() };

    for key in VERSION_KEYS {
        draft.replace_version(key, latest.version(), next);
    }

    if note.is_some() || document.value.get("_history").is_some() {
        let changes = note.unwrap_or(PLACEHOLDER_NOTE);
        let entry = HistoryEntry { version: next.as_str(), changes };
        draft.add_to_history(&entry, newest_end_of_history(latest));
    }

    let text = Text { path: latest.path().clone(), content: draft.edited_text() };
    match Document::parse(text, limits) {
        Ok(edited) if edited.value == draft.expected => Ok(edited.text().content.clone()),
        _ => {
            let message = "`_version` or `_history` is written in a way that `bump` cannot edit";
            Err(Finding::new(Code::InvalidDefinition, message)
                .in_file(latest.path())
                .help("write them without anchors or aliases, or copy the file yourself"))
        }
    }
}

/// Returns `document` with a newline added at its end, if it lacks one and its value depends on
/// that.
///
/// A YAML block scalar at the very end of a file gains a line break once something comes after it,
/// as a new `_history` does. That must not be taken for a failed edit.
fn with_final_newline_if_it_matters(document: &Document, limits: &Limits) -> Option<Document> {
    let content = &document.text().content;
    if content.ends_with('\n') {
        return None;
    }

    let text = Text { path: document.path().clone(), content: format!("{content}\n") };
    let reparsed = Document::parse(text, limits).ok()?;
    if reparsed.value == document.value { None } else { Some(reparsed) }
}

/// Returns the end of the history at which its newest entry is.
fn newest_end_of_history(definition: Definition) -> End {
    if let [first, second, ..] = &definition.data().history[..]
        && Version::parse(&first.version) < Version::parse(&second.version)
    {
        End::Back
    } else {
        End::Front
    }
}

/// The next version's file while it is being edited. This has nothing to do with the drafts of JSON
/// Schema.
struct Draft<'a> {
    document: &'a Document,
    /// The edits to the text of `document`.
    edits: Vec<Edit>,
    /// The value that the text should have after those edits.
    expected: Value,
}

impl Draft<'_> {
    /// Replaces `old` with `new` in the value of the top-level `key`, if it is there.
    fn replace_version(&mut self, key: &str, old: &Version, new: &Version) {
        let Some(value) = self.document.value.get(key) else {
            return;
        };

        // The whole of `_version` is replaced, whatever it says. In an id, only the version is.
        let written = self.document.scalar_text(value).unwrap_or_default();
        let old = if key == "_version" { &written } else { old.as_str() };
        if !written.contains(old) {
            return;
        }

        let value_start = self.document.value_offset(value).unwrap_or(0);
        let first_line = self.document.text().content[value_start..].lines().next();
        let Some(column) = first_line.and_then(|line| line.find(old)) else {
            return;
        };

        // In place of a number, the version needs quotes: a bare `1.10` would be a number again.
        let new = new.as_str();
        let text = if value.is_string() { new.to_owned() } else { json!(new).to_string() };
        let start = value_start + column;
        self.edits.push(Edit { range: start..start + old.len(), text });
        self.expected[key] = written.replacen(old, new, 1).into();
    }

    fn add_to_history(&mut self, entry: &HistoryEntry, end: End) {
        let Some(keywords) = self.expected.as_object_mut() else {
            return;
        };

        // If no place is found for the entry, the text will not parse to the expected value.
        self.edits.extend(entry.insertion(self.document, end));

        let mut history =
            keywords.get("_history").and_then(Value::as_array).cloned().unwrap_or_default();
        match end {
            End::Front => history.insert(0, entry.to_value()),
            End::Back => history.push(entry.to_value()),
        }
        keywords.insert("_history".to_owned(), history.into());
    }

    fn edited_text(&mut self) -> String {
        // The last edit is made first, so that the offsets of the others stay right.
        self.edits.sort_by_key(|edit| std::cmp::Reverse(edit.range.start));

        let mut content = self.document.text().content.clone();
        for edit in &self.edits {
            content.replace_range(edit.range.clone(), &edit.text);
        }
        content
    }
}
