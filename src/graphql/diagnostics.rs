//! Turns the errors of the GraphQL parser, apollo-compiler, into findings that point into the
//! user's files.
//!
//! The functions here take `texts`, which are all the files of one schema. The parser knows each of
//! them by its index in that list, because `parse.rs` passes that index in place of the file's
//! path.

use apollo_compiler::diagnostic::ToCliReport;
use apollo_compiler::parser::{SourceMap, SourceSpan};
use apollo_compiler::validation::DiagnosticList;

use super::introspection::is_json;
use crate::finding::{Code, Finding};
use crate::source::{Limits, Text};

/// Why the parser refused a file.
#[derive(Clone, Copy, Debug, PartialEq)]
enum ErrorKind {
    /// The file nests too deeply. It may well be correct.
    TooDeep,
    /// The file has too many tokens. It may well be correct.
    TooManyTokens,
    /// The file is not correct GraphQL.
    Invalid,
}

impl ErrorKind {
    /// Classifies one of the parser's errors by its message, since apollo-compiler keeps the kind
    /// of an error private. The tests below fail if a new version of it words its limits
    /// differently.
    fn of(message: &str) -> ErrorKind {
        if message.contains("token limit reached") {
            ErrorKind::TooManyTokens
        } else if message.contains("limit reached") {
            ErrorKind::TooDeep
        } else {
            ErrorKind::Invalid
        }
    }
}

/// Returns a finding for each of `errors`. It has the given `code`, unless it is about a limit.
pub(super) fn findings_from(
    errors: &DiagnosticList,
    code: Code,
    texts: &[Text],
    limits: &Limits,
) -> impl Iterator<Item = Finding> {
    errors.iter().map(move |diagnostic| {
        let message = diagnostic.error.to_string();
        let finding = match ErrorKind::of(&message) {
            ErrorKind::TooDeep => {
                let problem = "this document is nested too deeply";
                Limits::exceeded(problem, "nesting", limits.nesting).known_as(message)
            }
            ErrorKind::TooManyTokens => {
                let problem = "this document has too many tokens";
                Limits::exceeded(problem, "document_nodes", limits.document_nodes).known_as(message)
            }
            ErrorKind::Invalid => {
                Finding::new(code, message).help("correct the GraphQL here, or just before")
            }
        };
        mark(finding, ToCliReport::location(diagnostic.error), diagnostic.sources, texts)
    })
}

/// Places `finding` at `span`. Without a span, it goes at the start of the first file.
pub(super) fn mark(
    finding: Finding,
    span: Option<SourceSpan>,
    sources: &SourceMap,
    texts: &[Text],
) -> Finding {
    let Some(span) = span else { return texts[0].mark(0, 1, finding) };
    let text = text_of(span, sources, texts).unwrap_or(&texts[0]);

    // The span of an introspection result is in the SDL that was made from it, not in the file.
    if is_json(text) {
        return text.mark(0, 1, finding);
    }
    text.mark(span.offset(), span.node_len(), finding)
}

/// Returns the file that `span` is in. There is none for the parser's built-in definitions.
fn text_of<'t>(span: SourceSpan, sources: &SourceMap, texts: &'t [Text]) -> Option<&'t Text> {
    let path = sources.get(&span.file_id())?.path();
    let index: usize = path.to_str()?.parse().ok()?;
    texts.get(index)
}

#[cfg(test)]
mod tests {
    use apollo_compiler::parser::Parser;

    use super::ErrorKind;

    /// Returns the kind of the first error that `parser` really gives for `sdl`.
    fn first_error(mut parser: Parser, sdl: &str) -> ErrorKind {
        let failure = parser.parse_ast(sdl, "0").expect_err("the parser refuses this");
        let first = failure.errors.iter().next().expect("a failure has an error");
        ErrorKind::of(&first.error.to_string())
    }

    #[test]
    fn too_deep_nesting_is_a_limit() {
        let parser = Parser::new().recursion_limit(2);
        assert_eq!(first_error(parser, "type A { a: [[[[Int]]]] }"), ErrorKind::TooDeep);
    }

    #[test]
    fn too_many_tokens_are_a_limit() {
        let parser = Parser::new().token_limit(4);
        assert_eq!(first_error(parser, "scalar A scalar B scalar C"), ErrorKind::TooManyTokens);
    }

    #[test]
    fn a_syntax_error_is_not_a_limit() {
        assert_eq!(first_error(Parser::new(), "type A { a: }"), ErrorKind::Invalid);
    }
}
