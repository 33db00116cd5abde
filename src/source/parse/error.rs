//! This file says why a text could not be parsed, and what the user can do about it.
//!
//! serde_yaml tells its kinds of error apart only by their wording. That wording is read in one
//! place, [`SyntaxError::from_yaml`], and the tests below fail if a new release changes it.

use crate::finding::{Code, Finding};
use crate::source::limits::Limits;
use crate::source::text::Text;

/// The reason why a text was refused, and the place.
#[derive(Debug)]
pub(crate) struct ParseError {
    /// The byte offset in the text.
    pub(crate) offset: usize,
    pub(crate) problem: Problem,
}

impl ParseError {
    /// Returns a finding that points at the error in `text`, which is the text that was parsed.
    pub(crate) fn into_finding(self, text: &Text) -> Finding {
        text.mark(self.offset, 1, self.problem.into_finding())
    }
}

/// The reason why a text was refused.
#[derive(Debug)]
pub(crate) enum Problem {
    /// The document exceeds the limit `document_nodes`. This has a variant of its own because
    /// `budget.rs`, which limits all of a project's files together, lowers that limit and has to
    /// know when it was reached.
    TooManyNodes { limit: usize },
    /// The finding describes the problem. It has no file or position yet.
    Other(Finding),
}

impl Problem {
    pub(super) fn too_many_nodes(limits: &Limits) -> Problem {
        Problem::TooManyNodes { limit: limits.document_nodes }
    }

    pub(super) fn too_deep(limits: &Limits) -> Problem {
        Limits::exceeded("this document is nested too deeply", "nesting", limits.nesting).into()
    }

    pub(super) fn too_much_text(limits: &Limits) -> Problem {
        let message = "this document has too much text, counting each use of an alias";
        Limits::exceeded(message, "document_bytes", limits.document_bytes).into()
    }

    /// Returns whether the text exceeds any limit, as opposed to being malformed.
    pub(crate) fn is_limit(&self) -> bool {
        match self {
            Problem::TooManyNodes { .. } => true,
            Problem::Other(finding) => finding.is(Code::Limit),
        }
    }

    pub(crate) fn into_finding(self) -> Finding {
        match self {
            Problem::TooManyNodes { limit } => {
                let message = "this document has too many nodes, counting each use of an alias";
                Limits::exceeded(message, "document_nodes", limit)
            }
            Problem::Other(finding) => finding,
        }
    }
}

impl From<Finding> for Problem {
    fn from(finding: Finding) -> Problem {
        Problem::Other(finding)
    }
}

/// Returns the finding for the second occurrence of `key` in one object.
pub(crate) fn duplicate_key(key: &str) -> Finding {
    Finding::new(Code::DuplicateKey, format!("duplicate key `{key}`"))
        .help("this one hides the earlier one: remove or rename one of them")
}

/// An error from one of the parser libraries.
#[derive(Debug)]
pub(super) struct SyntaxError {
    /// The byte offset in the text.
    pub(super) offset: usize,
    kind: SyntaxErrorKind,
    /// The parser's own words, without the position. They are only shown, never examined.
    description: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum SyntaxErrorKind {
    MalformedJson,
    MalformedJson5,
    /// The text is nested past serde_yaml's own limit, which cannot be raised.
    YamlTooDeep,
    /// The aliases expand past serde_yaml's own limit, which cannot be raised.
    YamlTooManyAliases,
    /// A `: ` stands where no key can end, as in `title: Note: unquoted`.
    YamlMisplacedColon,
    /// The text has more than one document that is not empty.
    YamlSecondDocument,
    /// The text has any other mistake.
    MalformedYaml,
}

impl SyntaxError {
    /// Returns whether the YAML parser stopped at its own limit on aliases.
    pub(super) fn is_about_aliases(&self) -> bool {
        self.kind == SyntaxErrorKind::YamlTooManyAliases
    }

    pub(super) fn from_json(offset: usize, error: &serde_json::Error) -> SyntaxError {
        let description = before_position(&error.to_string()).to_owned();
        SyntaxError { offset, kind: SyntaxErrorKind::MalformedJson, description }
    }

    pub(super) fn from_json5(offset: usize, error: &json5::Error) -> SyntaxError {
        let description = before_position(&error.to_string()).to_owned();
        SyntaxError { offset, kind: SyntaxErrorKind::MalformedJson5, description }
    }

    /// Classifies an error of serde_yaml, whose message has this form:
    ///
    /// ```text
    /// <cause> at line 3 column 1, while <context> at line 2 column 4
    /// ```
    ///
    /// The context may be missing. So is a position, if it is that of the first character.
    pub(super) fn from_yaml(offset: usize, error: &serde_yaml::Error) -> SyntaxError {
        let message = error.to_string();
        let cause = before_position(&message);

        let kind = if cause.contains("recursion limit") {
            SyntaxErrorKind::YamlTooDeep
        } else if cause.contains("repetition limit") {
            SyntaxErrorKind::YamlTooManyAliases
        } else if cause.contains("mapping values") {
            SyntaxErrorKind::YamlMisplacedColon
        } else {
            SyntaxErrorKind::MalformedYaml
        };

        // The context keeps its position, which says where an unclosed bracket or quote began.
        let description = match message.find(", while") {
            Some(context_start) => {
                let (cause, context) = message.split_at(context_start);
                format!("{}{context}", before_position(cause))
            }
            None => cause.to_owned(),
        };
        SyntaxError { offset, kind, description }
    }

    pub(super) fn second_yaml_document(offset: usize) -> SyntaxError {
        let description = "a second document begins here".to_owned();
        SyntaxError { offset, kind: SyntaxErrorKind::YamlSecondDocument, description }
    }

    /// Returns a finding with the likely cause and a remedy. `text` is the text that was parsed.
    pub(super) fn explain(&self, text: &str) -> Finding {
        if text.lines().any(|line| line.starts_with("<<<<<<< ")) {
            return Finding::new(Code::Syntax, "this file has merge conflict markers")
                .help("finish the merge");
        }

        match self.kind {
            SyntaxErrorKind::MalformedJson => self
                .malformed("JSON")
                .help("JSON needs double quotes, and allows no comments or trailing commas"),
            SyntaxErrorKind::MalformedJson5 => self
                .malformed("JSON5")
                .help("check the quotes, commas and brackets here and on the lines above"),
            SyntaxErrorKind::YamlTooDeep => {
                Finding::new(Code::Limit, "this document is nested past YAML's limit of 128 levels")
                    .help("move the inner part to another file, and use `$ref`")
            }
            SyntaxErrorKind::YamlTooManyAliases => {
                Finding::new(Code::Limit, "the aliases in this document expand past the limit")
                    .help("use `$ref` instead of aliases of aliases; no setting raises this limit")
            }
            // A tab causes all sorts of errors in YAML, none of which mentions it.
            _ if is_indented_with_tab(text, self.offset) => {
                Finding::new(Code::Syntax, "this line is indented with a tab")
                    .help("YAML is indented with spaces")
            }
            SyntaxErrorKind::YamlMisplacedColon => self
                .malformed("YAML")
                .help("put quotes around text that contains `: `, and check the indentation"),
            SyntaxErrorKind::YamlSecondDocument => {
                self.malformed("YAML").help("keep one definition in each file")
            }
            SyntaxErrorKind::MalformedYaml => self
                .malformed("YAML")
                .help("check the indentation, quotes and brackets here and on the lines above"),
        }
    }

    fn malformed(&self, syntax_name: &str) -> Finding {
        Finding::new(Code::Syntax, format!("malformed {syntax_name}: {}", self.description))
    }
}

/// Returns a parser's message up to its position, which a finding shows in its own way.
fn before_position(message: &str) -> &str {
    match message.split_once(" at line ") {
        Some((before, _)) => before,
        None => message,
    }
}

/// Returns whether the line that has the byte at `offset` has a tab in its indentation.
fn is_indented_with_tab(text: &str, offset: usize) -> bool {
    let offset = text.floor_char_boundary(offset);
    let line_start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
    text[line_start..].trim_start_matches(' ').starts_with('\t')
}

#[cfg(test)]
mod tests {
    use super::super::parse;
    use super::super::parsers::{parse_json, parse_json5, parse_yaml};
    use super::super::visitor::{DuplicateKeys, ParseState};
    use super::*;
    use crate::source::Syntax;

    /// Returns the error of the real parser, with room enough that our own limits do not come
    /// first.
    fn syntax_error(text: &str, syntax: Syntax) -> SyntaxError {
        let limits = Limits { nesting: 1000, ..Limits::default() };
        let state = ParseState::new(&limits, syntax, DuplicateKeys::Refuse);
        let result = match syntax {
            Syntax::Json => parse_json(text, state.root()),
            Syntax::Json5 => parse_json5(text, state.root()),
            Syntax::Yaml => parse_yaml(text, state.root()),
        };

        assert!(state.take_problem().is_none());
        result.unwrap_err()
    }

    #[test]
    fn malformed_json_is_described_without_its_position() {
        let error = syntax_error("[1,\n]", Syntax::Json);
        assert_eq!(error.kind, SyntaxErrorKind::MalformedJson);
        assert_eq!(error.description, "trailing comma");
        assert_eq!(error.offset, 4);
    }

    #[test]
    fn malformed_json5_is_described_without_its_position() {
        let error = syntax_error("['é',\n 1 2]", Syntax::Json5);
        assert_eq!(error.kind, SyntaxErrorKind::MalformedJson5);
        assert_eq!(error.description, "expected comma");
        assert_eq!(error.offset, 10);
    }

    #[test]
    fn the_yaml_parsers_limit_on_nesting_is_recognised() {
        let text = "[".repeat(129) + &"]".repeat(129);
        assert_eq!(syntax_error(&text, Syntax::Yaml).kind, SyntaxErrorKind::YamlTooDeep);
    }

    #[test]
    fn the_yaml_parsers_limit_on_aliases_is_recognised() {
        let mut text = "- &level0 x\n".to_owned();
        for level in 1..8 {
            let aliases = format!("*level{}, ", level - 1).repeat(9);
            text += &format!("- &level{level} [{aliases}]\n");
        }
        assert_eq!(syntax_error(&text, Syntax::Yaml).kind, SyntaxErrorKind::YamlTooManyAliases);
    }

    #[test]
    fn a_misplaced_colon_is_recognised() {
        let error = syntax_error("title: Note: unquoted", Syntax::Yaml);
        assert_eq!(error.kind, SyntaxErrorKind::YamlMisplacedColon);
        assert_eq!(error.description, "mapping values are not allowed in this context");
    }

    #[test]
    fn a_second_yaml_document_is_recognised() {
        let error = syntax_error("a: 1\n---\nb: 2\n---\n", Syntax::Yaml);
        assert_eq!(error.kind, SyntaxErrorKind::YamlSecondDocument);
        assert_eq!(error.offset, 5);
    }

    #[test]
    fn other_malformed_yaml_keeps_its_context() {
        let error = syntax_error("a: 1\nb: 'open\n", Syntax::Yaml);
        assert_eq!(error.kind, SyntaxErrorKind::MalformedYaml);
        assert_eq!(
            error.description,
            "found unexpected end of stream, while scanning a quoted scalar at line 2 column 4"
        );
    }

    #[test]
    fn an_error_at_the_first_character_has_its_context_once() {
        assert_eq!(
            syntax_error("@", Syntax::Yaml).description,
            "found character that cannot start any token, while scanning for the next token"
        );
    }

    #[test]
    fn the_limit_on_nodes_is_told_from_other_limits() {
        let few_nodes = Limits { document_nodes: 2, ..Limits::default() };
        let problem = parse("[[1, 2]]", Syntax::Yaml, &few_nodes).unwrap_err().problem;
        assert!(matches!(problem, Problem::TooManyNodes { limit: 2 }));
        assert!(problem.is_limit());

        let shallow = Limits { nesting: 1, ..Limits::default() };
        let problem = parse("[[1, 2]]", Syntax::Yaml, &shallow).unwrap_err().problem;
        assert!(matches!(problem, Problem::Other(_)));
        assert!(problem.is_limit());
    }
}
