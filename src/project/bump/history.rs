//! Adds an entry to the `_history` list in a definition's text, in the style that the file uses.
//!
//! YAML has two styles. The *flow* style is that of JSON, with brackets and braces. In the *block*
//! style, each item of a list begins with a dash on a line of its own.

use serde_json::{Value, json};

use super::Edit;
use crate::source::Document;

/// This begins each item of a history that has no item to copy the indentation from.
const DEFAULT_DASH: &str = "  - ";

/// One end of a list.
#[derive(Clone, Copy)]
pub(super) enum End {
    Front,
    Back,
}

/// What the history says about one version.
pub(super) struct HistoryEntry<'a> {
    pub(super) version: &'a str,
    pub(super) changes: &'a str,
}

impl HistoryEntry<'_> {
    /// Returns the edit that adds this entry at `end` of the history in `document`, or None if the
    /// text is written in a way that is not understood.
    pub(super) fn insertion(&self, document: &Document, end: End) -> Option<Edit> {
        let Some(history) = document.value.get("_history") else {
            return self.as_new_history(document);
        };

        let list_start = document.value_offset(history)?;
        let is_flow = document.text().content[list_start..].starts_with('[');
        let Some(first_item) = history.get(0) else {
            if is_flow && document.path().extension() == "json" {
                return Some(Edit::insert(list_start + 1, self.in_flow_style()));
            }
            return self.in_place_of_empty_history(document, history);
        };

        let list =
            List { value: history, start: list_start, first: document.value_offset(first_item)? };
        if is_flow {
            self.in_flow_list(document, &list, end)
        } else {
            Some(self.in_block_list(&document.text().content, &list, end))
        }
    }

    /// Adds the key `_history`, with this entry alone.
    fn as_new_history(&self, document: &Document) -> Option<Edit> {
        let content = &document.text().content;
        let root_start = document.value_offset(&document.value)?;

        if content[root_start..].starts_with('{') {
            let comma = if document.value.as_object()?.is_empty() { "" } else { "," };
            let text = format!("\n  \"_history\": [{}]{comma}", self.in_flow_style());
            return Some(Edit::insert(root_start + 1, text));
        }

        let offset = end_of_block(content, root_start, is_document_marker);
        let text = format!("_history:\n{}", self.in_block_style(DEFAULT_DASH));
        Some(insert_lines(content, offset, &text))
    }

    /// Replaces a line such as `_history: []` with a list in the block style.
    fn in_place_of_empty_history(&self, document: &Document, history: &Value) -> Option<Edit> {
        let key_start = document.key_offset(history)?;
        let line = document.text().content[key_start..].lines().next()?;

        Some(Edit {
            range: key_start..key_start + line.len(),
            text: format!("_history:\n{}", self.in_block_style(DEFAULT_DASH).trim_end()),
        })
    }

    fn in_flow_list(&self, document: &Document, list: &List, end: End) -> Option<Edit> {
        let content = &document.text().content;
        let item = self.in_flow_style();

        // If the first item has a line of its own, the new one gets a line with the same
        // indentation.
        let before_first = &content[list.start + 1..list.first];
        let has_own_line = before_first.contains('\n') && !before_first.contains('#');
        let gap = if has_own_line { before_first } else { " " };

        match end {
            End::Front => Some(Edit::insert(list.first, format!("{item},{gap}"))),
            End::Back => {
                let last_start = document.value_offset(list.value.as_array()?.last()?)?;
                let last_end = last_start + flow_mapping_length(&content[last_start..])?;
                Some(Edit::insert(last_end, format!(",{gap}{item}")))
            }
        }
    }

    fn in_block_list(&self, content: &str, list: &List, end: End) -> Edit {
        let line_start = content[..list.start].rfind('\n').map_or(0, |newline| newline + 1);
        let indent = list.start - line_start;

        // The new item copies the first one's dash, with the spaces around it.
        let before_first = &content[line_start..list.first];
        let dash = if before_first.trim() == "-" && !before_first.contains('\n') {
            before_first.to_owned()
        } else {
            format!("{}- ", " ".repeat(indent))
        };

        let offset = match end {
            End::Front => line_start,
            End::Back => end_of_block(content, list.start, |line| ends_list(line, indent)),
        };
        insert_lines(content, offset, &self.in_block_style(&dash))
    }

    pub(super) fn to_value(&self) -> Value {
        json!({"version": self.version, "changes": self.changes})
    }

    fn in_flow_style(&self) -> String {
        format!("{{\"version\": {}, \"changes\": {}}}", json!(self.version), json!(self.changes))
    }

    /// Returns the entry as two lines, the first of which begins with `dash`.
    fn in_block_style(&self, dash: &str) -> String {
        let version = yaml_scalar(self.version);
        let changes = yaml_scalar(self.changes);
        let indent = " ".repeat(dash.len());
        format!("{dash}version: {version}\n{indent}changes: {changes}\n")
    }
}

/// A list that has at least one item, and where it is in the text.
struct List<'a> {
    value: &'a Value,
    /// The offset of its opening bracket, or of its first dash.
    start: usize,
    /// The offset of its first item.
    first: usize,
}

/// Returns `text` as a YAML scalar on one line, in quotes only if it needs them.
fn yaml_scalar(text: &str) -> String {
    const KEYWORDS: [&str; 7] = ["true", "false", "null", "yes", "no", "on", "off"];

    let is_plain = text.starts_with(char::is_alphanumeric)
        && !text.contains(char::is_control)
        && !text.contains(['#', ':'])
        && text.trim() == text;
    let is_keyword = KEYWORDS.contains(&text.to_lowercase().as_str());
    let is_number = text.parse::<f64>().is_ok() || text.starts_with("0x") || text.starts_with("0o");

    if is_plain && !is_keyword && !is_number { text.to_owned() } else { json!(text).to_string() }
}

/// Returns an edit that inserts `lines` at `offset`, after a newline if that is within a line.
fn insert_lines(content: &str, offset: usize, lines: &str) -> Edit {
    let is_line_start = offset == 0 || content[..offset].ends_with('\n');
    let newline = if is_line_start { "" } else { "\n" };
    Edit::insert(offset, format!("{newline}{lines}"))
}

/// Returns the offset after the last line of the block that begins at `start`.
///
/// The block ends before the first later line for which `is_outside` holds. Blank lines and
/// comments at its end are not a part of it.
fn end_of_block(content: &str, start: usize, is_outside: impl Fn(&str) -> bool) -> usize {
    let mut line_end = start;
    let mut block_end = start;
    for (index, line) in content[start..].split_inclusive('\n').enumerate() {
        line_end += line.len();
        if line.trim().is_empty() || line.trim_start().starts_with('#') {
            continue;
        }
        if index > 0 && is_outside(line) {
            break;
        }
        block_end = line_end;
    }
    block_end
}

/// Returns whether `line` ends a YAML document, or begins the next.
fn is_document_marker(line: &str) -> bool {
    line.starts_with("---") || line.starts_with("...")
}

/// Returns whether `line` is past the end of a block list whose dashes are at column `indent`.
fn ends_list(line: &str, indent: usize) -> bool {
    let line_indent = line.len() - line.trim_start().len();
    let begins_item = line.trim() == "-" || line.trim_start().starts_with("- ");
    line_indent < indent || (line_indent == indent && !begins_item)
}

/// Returns the length of the flow mapping that `text` begins with. It must have no mapping inside.
fn flow_mapping_length(text: &str) -> Option<usize> {
    let mut is_in_string = false;
    let mut is_escaped = false;
    for (offset, character) in text.char_indices() {
        match character {
            '"' if !is_escaped => is_in_string = !is_in_string,
            '}' if !is_in_string => return Some(offset + 1),
            _ => {}
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    None
}
