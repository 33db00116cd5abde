//! This module parses JSON, JSON5 and YAML text into a JSON value.
//!
//! The syntax is left to serde_json, json5 and serde_yaml. `parsers.rs` runs them, and all three
//! report what they read to the visitor in `visitor.rs`. That builds the value, with the help of
//! `map_builder.rs`, and enforces the limits on size and depth. Start with this file, and then read
//! `visitor.rs`. `error.rs` turns a parser's error into a finding.
//!
//! The other files fill gaps in those parsers, or save time:
//!
//! - `spans.rs` finds the position of each value, which the parsers do not report. For YAML it uses
//!   a second parser, in `yaml_events.rs`.
//! - `digits.rs` restores the digits of long numbers, which the YAML and JSON5 parsers round.
//! - `yaml_anchors.rs` renames anchors that have the same name, which serde_yaml would mix up.
//! - `yaml_precheck.rs` refuses huge YAML before the parser can run out of memory.
//! - `gate.rs` keeps many cores from parsing big files at the same time.
//! - `yaml_blocks.rs` caches the value of each *block* of YAML, which is a key with all that is
//!   indented below it, since the versions of a schema repeat most of their text.
//! - `refill.rs` parses JSON over an old value, to reuse its memory. It is for streams of events,
//!   and the functions in this file do not call it.

mod digits;
mod error;
mod gate;
mod map_builder;
mod parsers;
mod refill;
mod spans;
mod visitor;
mod yaml_anchors;
mod yaml_blocks;
mod yaml_events;
mod yaml_precheck;

use serde_json::Value;

use error::SyntaxError;
pub(super) use error::{ParseError, Problem, duplicate_key};
pub(super) use gate::Gate;
pub(super) use refill::refill;
pub(super) use spans::{Spans, Target};
pub(super) use visitor::INCLUDE_KEY;
use visitor::{DuplicateKeys, ParseState};
pub(super) use yaml_blocks::BlockCache;

use super::limits::Limits;
use super::syntax::Syntax;
use super::text::Text;

/// Parses `text`. A key that occurs twice in one object is an error.
pub(super) fn parse(text: &str, syntax: Syntax, limits: &Limits) -> Result<Value, ParseError> {
    let state = ParseState::new(limits, syntax, DuplicateKeys::Refuse);
    parse_value(text, &state, None)
}

/// The result of [`parse_project_file`].
pub(super) struct ParsedFile {
    pub(super) value: Value,
    pub(super) syntax: Syntax,
    /// If this is set, the caller must find the duplicates in the text and report them.
    pub(super) has_duplicate_keys: bool,
}

/// Parses one of a project's files, which is more lenient than [`parse`].
///
/// The syntax is chosen by [`detect_syntax`]. If a key occurs twice, the last one wins, so that the
/// rest of the file can still be used. The duplicate is still a fault: `Document` turns it into an
/// error for YAML, and a warning for JSON.
pub(super) fn parse_project_file(
    text: &Text,
    limits: &Limits,
    blocks: &BlockCache,
) -> Result<ParsedFile, ParseError> {
    let syntax = detect_syntax(text);
    let state = ParseState::new(limits, syntax, DuplicateKeys::KeepLast);
    let value = parse_value(&text.content, &state, Some(blocks))?;
    Ok(ParsedFile { value, syntax, has_duplicate_keys: state.has_duplicate_keys() })
}

/// Returns the syntax that the file's extension stands for, except that an Avro file with comments
/// is read as JSON5. With an unknown extension, a text that begins with `{` is JSON, and any other
/// is YAML.
fn detect_syntax(text: &Text) -> Syntax {
    let extension = text.path.extension();

    // Avro's own parser allows comments in its JSON, and many of its files begin with a licence.
    // Avro's extensions for JSON are `avsc` and `avpr`.
    let is_avro = extension.starts_with("av");
    if is_avro && text.content.lines().any(is_comment_line) {
        return Syntax::Json5;
    }

    match Syntax::of(&extension) {
        Some(syntax) => syntax,
        None if text.content.trim_start().starts_with('{') => Syntax::Json,
        None => Syntax::Yaml,
    }
}

fn is_comment_line(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with("//") || line.starts_with("/*")
}

/// Parses `text` with the settings in `state`. YAML is first tried with `blocks`, which gives up on
/// anything unusual, such as a duplicate key. The whole text then goes to the parser.
fn parse_value(
    text: &str,
    state: &ParseState,
    blocks: Option<&BlockCache>,
) -> Result<Value, ParseError> {
    let result = match state.syntax {
        Syntax::Json => parsers::parse_json(text, state.root()),
        Syntax::Json5 => parsers::parse_json5(text, state.root()),
        Syntax::Yaml => {
            yaml_precheck::check_limits(text, state.limits)?;
            match blocks.and_then(|blocks| blocks.parse(text, state.limits)) {
                Some(value) => Ok(value),
                None => parsers::parse_yaml(text, state.root()),
            }
        }
    };

    let mut value = result.map_err(|error| {
        // If the visitor stopped the parser, for example at a limit, the reason is in `state`. The
        // parser's error then supplies only the offset.
        let problem = state.take_problem().unwrap_or_else(|| explain(&error, text, state.limits));
        ParseError { offset: error.offset, problem }
    })?;

    if state.syntax != Syntax::Json {
        digits::restore(&mut value, text, state.syntax);
    }
    Ok(value)
}

/// Returns why the parser refused `text`.
fn explain(error: &SyntaxError, text: &str, limits: &Limits) -> Problem {
    // The YAML parser has a limit of its own on aliases, and may reach that before ours.
    if error.is_about_aliases() && yaml_precheck::expanded_nodes(text) > limits.document_nodes {
        return Problem::too_many_nodes(limits);
    }
    error.explain(text).into()
}
