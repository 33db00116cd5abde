//! The text of a type's next version: its latest file, with as little changed as can be.

use std::ops::Range;

use serde_json::{Value, json};

use crate::finding::{Code, Finding};
use crate::model::{Definition, Version};
use crate::source::{Document, Limits, Text};

const NO_NOTE: &str = "Describe what changed.";

type Edit = (Range<usize>, String);

/// `note` is for the history. A type that keeps none gets one only if there is a note.
pub(crate) fn next_version(
    latest: Definition,
    next: &Version,
    note: Option<&str>,
    limits: &Limits,
) -> Result<String, Finding> {
    let source = latest.schema().source();
    // A block of text at the very end gains a line break when something comes after it.
    let ended =
        || Text { path: source.path().clone(), content: format!("{}\n", source.text().content) };
    let is_open = !source.text().content.ends_with('\n');
    let ended = is_open
        .then(|| Document::parse(ended(), limits).ok())
        .flatten()
        .filter(|ended| ended.value != source.value);
    let document = ended.as_ref().unwrap_or(source);
    let (old, new) = (latest.version().as_str(), next.as_str());
    let mut expected = document.value.clone();
    let mut edits = Vec::new();
    for key in ["_version", "$id", "id"] {
        let Some(value) = document.value.get(key) else { continue };
        let written = document.scalar_text(value).unwrap_or_default();
        let old = if key == "_version" { &written } else { old };
        let start = document.value_offset(value).unwrap_or(0);
        let rest = &document.text().content[start..];
        if let Some(at) = written.rfind(old).and_then(|_| rest.lines().next()?.find(old)) {
            // A bare `1.10` would be a number.
            let text = if value.is_string() { new.to_owned() } else { json!(new).to_string() };
            edits.push((start + at..start + at + old.len(), text));
            expected[key] = written.replacen(old, new, 1).into();
        }
    }
    if let Some(keywords) =
        expected.as_object_mut().filter(|root| root.contains_key("_history") || note.is_some())
    {
        let entry = json!({"version": new, "changes": note.unwrap_or(NO_NOTE)});
        let history = &latest.data().history;
        let number = |at: usize| Version::parse(&history[at].version);
        let is_oldest_first = history.len() > 1 && number(0) < number(1);
        edits.extend(history_edit(document, &entry, is_oldest_first));
        let mut list =
            keywords.get("_history").and_then(Value::as_array).cloned().unwrap_or_default();
        list.insert(if is_oldest_first { list.len() } else { 0 }, entry);
        keywords.insert("_history".to_owned(), list.into());
    }

    let mut content = document.text().content.clone();
    edits.sort_by_key(|(range, _)| std::cmp::Reverse(range.start));
    edits.into_iter().for_each(|(range, text)| content.replace_range(range, &text));
    // Editing text is guesswork, so the result is read back.
    let edited = Document::parse(Text { path: latest.path().clone(), content }, limits);
    edited
        .ok()
        .filter(|edited| edited.value == expected)
        .map(|edited| edited.text().content.clone())
        .ok_or_else(|| {
            Finding::new(
                Code::InvalidDefinition,
                "`_version` or `_history` is written in a way that `bump` cannot edit",
            )
            .in_file(latest.path())
            .help("write them without anchors or aliases, or copy the file yourself")
        })
}

/// `text` as a YAML scalar on one line, in quotes only if it needs them.
fn scalar(text: &Value) -> String {
    let bare = text.as_str().unwrap_or_default();
    let is_safe = bare.starts_with(char::is_alphanumeric)
        && !bare.contains(char::is_control)
        && !bare.contains(['#', ':']);
    let is_word =
        ["true", "false", "null", "yes", "no", "on", "off"].contains(&&*bare.to_lowercase());
    let is_number = bare.parse::<f64>().is_ok() || bare.starts_with("0x") || bare.starts_with("0o");
    if is_safe && !is_word && !is_number && bare.trim() == bare {
        bare.to_owned()
    } else {
        text.to_string()
    }
}

fn history_edit(document: &Document, entry: &Value, at_end: bool) -> Option<Edit> {
    let (content, root) = (&document.text().content, &document.value);
    let line_start = |at: usize| content[..at].rfind('\n').map_or(0, |end| end + 1);
    let insert = |at: usize, text: String| Some((at..at, text));
    let block = |dash: &str| {
        let (version, changes) = (scalar(&entry["version"]), scalar(&entry["changes"]));
        format!("{dash}version: {version}\n{:1$}changes: {changes}\n", "", dash.len())
    };
    let flow = format!("{{\"version\": {}, \"changes\": {}}}", entry["version"], entry["changes"]);
    let Some(history) = root.get("_history") else {
        let start = document.value_offset(root)?;
        if content[start..].starts_with('{') {
            let comma = if root.as_object()?.is_empty() { "" } else { "," };
            return insert(start + 1, format!("\n  \"_history\": [{flow}]{comma}"));
        }
        let end =
            end_of_block(content, start, |line| line.starts_with("---") || line.starts_with("..."));
        return insert(
            end,
            format!("{}_history:\n{}", newline_before(content, end), block("  - ")),
        );
    };
    let start = document.value_offset(history)?;
    let Some(first) = history.get(0) else {
        let key = document.key_offset(history)?;
        return match content[start..].starts_with('[') && document.path().extension() == "json" {
            true => insert(start + 1, flow),
            false => Some((
                key..key + content[key..].lines().next()?.len(),
                format!("_history:\n{}", block("  - ").trim_end()),
            )),
        };
    };
    let first = document.value_offset(first)?;
    if content[start..].starts_with('[') {
        let gap = Some(&content[start + 1..first])
            .filter(|gap| gap.contains('\n') && !gap.contains('#'))
            .unwrap_or(" ");
        if !at_end {
            return insert(first, format!("{flow},{gap}"));
        }
        let last = document.value_offset(history.as_array()?.last()?)?;
        return insert(last + closing_brace(&content[last..])?, format!(",{gap}{flow}"));
    }
    let indent = start - line_start(start);
    let own_dash = Some(&content[line_start(start)..first])
        .filter(|dash| dash.trim() == "-" && !dash.contains('\n'));
    let dash = own_dash.map_or_else(|| format!("{:indent$}- ", ""), str::to_owned);
    let is_past = |line: &str| {
        let depth = line.len() - line.trim_start().len();
        depth < indent
            || depth == indent && !(line.trim() == "-" || line.trim_start().starts_with("- "))
    };
    let at = if at_end { end_of_block(content, start, is_past) } else { line_start(start) };
    insert(at, format!("{}{}", newline_before(content, at), block(&dash)))
}

fn newline_before(content: &str, at: usize) -> &'static str {
    if at == 0 || content[..at].ends_with('\n') { "" } else { "\n" }
}

/// The end of the last line of substance from `start` on, before one that `is_past`.
fn end_of_block(content: &str, start: usize, is_past: impl Fn(&str) -> bool) -> usize {
    let (mut at, mut end) = (start, start);
    for (index, line) in content[start..].split_inclusive('\n').enumerate() {
        at += line.len();
        if !(line.trim().is_empty() || line.trim_start().starts_with('#')) {
            if index > 0 && is_past(line) {
                break;
            }
            end = at;
        }
    }
    end
}

/// The length of the flat mapping that `text` begins with.
fn closing_brace(text: &str) -> Option<usize> {
    let (mut quoted, mut escaped) = (false, false);
    let end = text.find(|letter| {
        quoted ^= letter == '"' && !escaped;
        escaped = letter == '\\' && !escaped;
        letter == '}' && !quoted
    });
    end.map(|at| at + 1)
}
