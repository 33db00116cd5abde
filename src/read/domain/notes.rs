//! Reads the notes that the author of a domain model attaches to the application, a module or a
//! schema: tags, to-dos, links and errors.
//!
//! An *error* here is a known mismatch between the model and its implementation, which the catalog
//! calls a [`Problem`]. The application may also list *exclusions*, which hide such problems.

use fancy_regex::Regex;

use crate::finding::{Code, Finding};
use crate::model::{Exclusion, Notes, Problem, ProblemKind, Tag};
use crate::read::node::Node;

/// These are the values that the `type` of an error or of an exclusion may have.
const PROBLEM_KINDS: [(&str, ProblemKind); 4] = [
    ("NOT_IN_DOMAIN_MODEL", ProblemKind::NotInDomainModel),
    ("MISSING_IN_IMPLEMENTATION", ProblemKind::MissingInImplementation),
    ("WRONG", ProblemKind::Wrong),
    ("OTHER", ProblemKind::Other),
];

/// Returns the notes in `root`. The keys of the notes begin with `prefix`. A module has `tags`, for
/// example, where a schema has `x-tags`.
pub(super) fn read_notes(root: &Node, prefix: &str) -> Notes {
    let tags = root.list(&format!("{prefix}tags"));
    let links = root.list(&format!("{prefix}links"));
    let errors = root.list(&format!("{prefix}errors"));

    Notes {
        tags: tags.iter().filter_map(read_tag).collect(),
        todos: root.list(&format!("{prefix}todos")).iter().filter_map(Node::text).collect(),
        links: links.iter().filter_map(read_link).collect(),
        problems: errors.iter().filter_map(read_problem).collect(),
    }
}

fn read_tag(tag: &Node) -> Option<Tag> {
    tag.allow_keys(&["name", "color", "value"]);
    Some(Tag {
        name: tag.required_text("name")?,
        value: tag.text_at("value"),
        color: css_color(&tag.required_text("color")?),
    })
}

/// Turns a badge's colour, such as `brightgreen` or `ff8800`, into CSS.
///
/// The result is put into a page's style, so anything but a hex code or a word becomes grey.
fn css_color(written: &str) -> String {
    let color = written.trim_start_matches('#').trim_start_matches("bright");

    if matches!(color.len(), 3 | 6) && color.chars().all(|digit| digit.is_ascii_hexdigit()) {
        format!("#{color}")
    } else if !color.is_empty() && color.chars().all(|letter| letter.is_ascii_alphabetic()) {
        color.to_owned()
    } else {
        "grey".to_owned()
    }
}

/// Returns the text and the URL of a link.
fn read_link(link: &Node) -> Option<(String, String)> {
    link.allow_keys(&["text", "link"]);
    let text = link.required_text("text")?;
    let url = link.required_text("link")?;
    Some((text, url))
}

fn read_problem(error: &Node) -> Option<Problem> {
    error.allow_keys(&["text", "type", "link"]);
    Some(Problem {
        text: error.required_text("text")?,
        kind: read_problem_kind(error)?,
        link: error.text_at("link"),
    })
}

fn read_problem_kind(record: &Node) -> Option<ProblemKind> {
    let names = PROBLEM_KINDS.map(|(name, _)| name);
    let index = record.require("type")?.one_of(&names)?;
    let (_, kind) = PROBLEM_KINDS[index];
    Some(kind)
}

/// Returns the exclusions in the application's file.
pub(super) fn read_exclusions(root: &Node) -> Vec<Exclusion> {
    root.list("exclusions").iter().filter_map(read_exclusion).collect()
}

fn read_exclusion(exclusion: &Node) -> Option<Exclusion> {
    exclusion.allow_keys(&["type", "textPattern", "idPattern", "reason"]);
    let kind = read_problem_kind(exclusion)?;

    // Both patterns are read before either can fail, so that the mistakes in both are reported.
    let text = read_pattern(exclusion, "textPattern");
    let id = read_pattern(exclusion, "idPattern");
    Some(Exclusion { kind, text: text?, id: id? })
}

fn read_pattern(exclusion: &Node, key: &str) -> Option<Regex> {
    let node = exclusion.require(key)?;
    match Regex::new(&node.text()?) {
        Ok(pattern) => Some(pattern),
        Err(error) => {
            let message = format!("this is not a regular expression: {error}");
            let hint = "put `\\` before a character that stands for itself";
            node.report(Finding::new(Code::InvalidDefinition, message).help(hint));
            None
        }
    }
}
