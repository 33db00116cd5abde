//! Tags, todos, links, errors and exclusions.

use crate::finding::{Code, Finding};
use crate::model::{Exclusion, Notes, Problem, ProblemKind, Tag};
use crate::read::node::Node;

/// The notes under the keys that begin with `prefix`.
pub(super) fn notes(root: &Node, prefix: &str) -> Notes {
    let records = |key: &str, keys: &'static [&str]| {
        let list = root.list(&format!("{prefix}{key}")).into_iter();
        list.inspect(|record| record.allow_keys(keys))
    };
    let tags = records("tags", &["name", "color", "value"]).filter_map(|tag| {
        Some(Tag {
            name: tag.required_text("name")?,
            value: tag.text_at("value"),
            color: color(&tag.required_text("color")?),
        })
    });
    let links = records("links", &["text", "link"]);
    let problems = records("errors", &["text", "type", "link"]).filter_map(|error| {
        Some(Problem {
            text: error.required_text("text")?,
            kind: kind(&error)?,
            link: error.text_at("link"),
        })
    });
    Notes {
        tags: tags.collect(),
        todos: root.list(&format!("{prefix}todos")).iter().filter_map(Node::text).collect(),
        links: links
            .filter_map(|link| Some((link.required_text("text")?, link.required_text("link")?)))
            .collect(),
        problems: problems.collect(),
    }
}

/// A colour as CSS can take it, and nothing that CSS could take for more than a colour.
fn color(written: &str) -> String {
    let bare = written.trim_start_matches('#').trim_start_matches("bright");
    match bare {
        _ if [3, 6].contains(&bare.len()) && bare.chars().all(|c| c.is_ascii_hexdigit()) => {
            format!("#{bare}")
        }
        _ if !bare.is_empty() && bare.chars().all(|c| c.is_ascii_alphabetic()) => bare.to_owned(),
        _ => "grey".to_owned(),
    }
}

fn kind(record: &Node) -> Option<ProblemKind> {
    use ProblemKind::{MissingInImplementation, NotInDomainModel, Other, Wrong};
    let names = ["NOT_IN_DOMAIN_MODEL", "MISSING_IN_IMPLEMENTATION", "WRONG", "OTHER"];
    Some(
        [NotInDomainModel, MissingInImplementation, Wrong, Other]
            [record.require("type")?.one_of(&names)?],
    )
}

pub(super) fn exclusions(root: &Node) -> Vec<Exclusion> {
    let exclusions = root.list("exclusions").into_iter().filter_map(|record| {
        record.allow_keys(&["type", "textPattern", "idPattern", "reason"]);
        let pattern = |key| {
            let node = record.require(key)?;
            let compiled = fancy_regex::Regex::new(&node.text()?).map_err(|error| {
                let finding = Finding::new(
                    Code::InvalidDefinition,
                    format!("this is not a regular expression: {error}"),
                );
                node.report(finding.help("put `\\` before a character that stands for itself"));
            });
            compiled.ok()
        };
        let (kind, text, id) = (kind(&record)?, pattern("textPattern"), pattern("idPattern"));
        Some(Exclusion { kind, text: text?, id: id? })
    });
    exclusions.collect()
}
