//! YAML or JSON text to a value, or to a finding that says what is wrong with it.

use serde::de::{self, DeserializeSeed};
use serde_json::Value;

use super::survey::survey;
use super::visitor::{Node, State};
use super::yaml_anchors::UniqueAnchors;
use super::{Limits, yaml_blocks};
use crate::finding::{Code, Finding};

/// The notation of a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Json,
    /// JSON5, which takes in JSON with comments.
    Json5,
    Yaml,
}

impl Syntax {
    /// The notation that a file's extension promises.
    pub(crate) fn of(extension: &str) -> Option<Syntax> {
        match extension {
            "json" | "avsc" | "avpr" => Some(Syntax::Json),
            "jsonc" | "json5" => Some(Syntax::Json5),
            "yml" | "yaml" => Some(Syntax::Yaml),
            _ => None,
        }
    }
}

/// A finding comes with the byte offset at which it belongs.
pub(super) type Fault = (usize, Finding);

/// Refuses a key that is given twice.
pub(super) fn parse(text: &str, syntax: Syntax, limits: &Limits) -> Result<Value, Fault> {
    parse_passing(text, syntax, limits, false).map(|(value, _)| value)
}

/// Lets the last of two equal keys win, and also tells whether there were any.
pub(super) fn parse_with_repeats(
    text: &str,
    syntax: Syntax,
    limits: &Limits,
) -> Result<(Value, bool), Fault> {
    parse_passing(text, syntax, limits, true)
}

fn parse_passing(
    text: &str,
    syntax: Syntax,
    limits: &Limits,
    allows_repeats: bool,
) -> Result<(Value, bool), Fault> {
    let state = State::new(limits, syntax, allows_repeats);
    let root = state.root();
    let parsed = match syntax {
        Syntax::Json => parse_json(text, root),
        Syntax::Json5 => parse_json5(text, root),
        Syntax::Yaml => {
            survey(text, limits)?;
            yaml_blocks::parse(text, limits).map_or_else(|| parse_yaml(text, root), Ok)
        }
    };
    let mut value = parsed.map_err(|(offset, message)| {
        let finding = state.refusal.take();
        let finding = finding.unwrap_or_else(|| explain(text, offset, &message, syntax));
        (offset, finding)
    })?;
    if syntax != Syntax::Json {
        super::digits::restore(&mut value, text, syntax);
    }
    Ok((value, state.has_repeats.get()))
}

/// A byte offset and the parser's own words.
pub(super) type Failure = (usize, String);

fn parse_json(content: &str, root: Node) -> Result<Value, Failure> {
    let mut parser = serde_json::Deserializer::from_str(content);
    parser.disable_recursion_limit();
    root.deserialize(&mut parser)
        .and_then(|value| parser.end().map(|()| value))
        .map_err(|error| (json_offset(content, &error).saturating_sub(1), error.to_string()))
}

/// How many bytes the JSON parser had read when it failed.
fn json_offset(content: &str, error: &serde_json::Error) -> usize {
    let lines = content.split_inclusive('\n').take(error.line().saturating_sub(1));
    lines.map(str::len).sum::<usize>() + error.column()
}

fn parse_json5(content: &str, root: Node) -> Result<Value, Failure> {
    let failure = |error: json5::Error| (json5_offset(content, &error), error.to_string());
    let value = root.deserialize(&mut json5::Deserializer::from_str(content)).map_err(failure)?;
    // Only this call looks at what follows the value. The depth is known to be safe by now.
    json5::from_str::<de::IgnoredAny>(content).map_err(failure)?;
    Ok(value)
}

/// The parser counts lines and characters from 0.
fn json5_offset(content: &str, error: &json5::Error) -> usize {
    let Some(position) = error.position() else { return content.len() };
    let start: usize = content.split_inclusive('\n').take(position.line).map(str::len).sum();
    start + content[start..].chars().take(position.column).map(char::len_utf8).sum::<usize>()
}

pub(super) fn parse_yaml(content: &str, root: Node) -> Result<Value, Failure> {
    let (unique, mut found) = (UniqueAnchors::of(content), Value::Null);
    for document in serde_yaml::Deserializer::from_str(&unique.text) {
        let value = root.deserialize(document).map_err(|error| {
            let offset = error.location().map_or(0, |location| location.index());
            (unique.original_offset(offset), error.to_string())
        })?;
        // A `---` at the very end begins an empty document, which is no second definition.
        match (found.is_null(), value.is_null()) {
            (true, _) => found = value,
            (false, true) => {}
            (false, false) => {
                let marker = content.trim_end().trim_end_matches("---").rfind("\n---");
                return Err((marker.map_or(0, |at| at + 1), SECOND_DOCUMENT.to_owned()));
            }
        }
    }
    Ok(found)
}

const SECOND_DOCUMENT: &str = "a second document begins here";

/// Turns a parser's complaint into a cause and a remedy.
fn explain(content: &str, offset: usize, complaint: &str, syntax: Syntax) -> Finding {
    let offset = content.floor_char_boundary(offset);
    let line = content[content[..offset].rfind('\n').map_or(0, |at| at + 1)..].lines().next();
    let line = line.unwrap_or_default();
    let cause = complaint.split(" at line ").next().unwrap_or(complaint);
    let syntax_error = |message: &str, hint: &str| Finding::new(Code::Syntax, message).help(hint);
    if content.lines().any(|line| line.starts_with("<<<<<<< ")) {
        return syntax_error("this file has merge conflict markers", "finish the merge");
    }
    if syntax == Syntax::Json {
        let hint = "JSON needs double quotes, and allows no comments or trailing commas";
        return syntax_error(&format!("malformed JSON: {cause}"), hint);
    }
    if syntax == Syntax::Json5 {
        let hint = "check the quotes, commas and brackets here and on the lines above";
        return syntax_error(&format!("malformed JSON5: {cause}"), hint);
    }
    if cause.contains("recursion limit") {
        return Finding::new(
            Code::Limit,
            "this document is nested past YAML's limit of 128 levels",
        )
        .help("move the inner part to another file, and use `$ref`");
    }
    if cause.contains("repetition limit") {
        return Finding::new(Code::Limit, "the aliases in this document expand past the limit")
            .help("use `$ref` instead of aliases of aliases");
    }
    if line.trim_start_matches(' ').starts_with('\t') {
        return syntax_error("this line is indented with a tab", "YAML is indented with spaces");
    }
    let hint = match cause {
        SECOND_DOCUMENT => "keep one definition in each file",
        _ if cause.contains("mapping values") => {
            "put quotes around text that contains `: `, and check the indentation"
        }
        _ => "check the indentation, quotes and brackets here and on the lines above",
    };
    // At the first character there is no position, and so the context is still a part of the cause.
    let cause = cause.split(", while").next().unwrap_or(cause);
    let context = complaint.split_once(", while").map(|(_, rest)| format!(", while{rest}"));
    syntax_error(&format!("malformed YAML: {cause}{}", context.unwrap_or_default()), hint)
}
