//! Makes the HTML that an author wrote inside Markdown safe.
//!
//! This takes two steps. First, [`escape_unknown_tags`] turns every tag that is not known to be
//! harmless into text. A sanitiser alone would delete such a tag, and `List<Thing>` would lose its
//! meaning. Then [`clean`] runs the sanitiser, ammonia, over the HTML of the whole text.

use std::collections::HashSet;
use std::sync::LazyLock;

use ammonia::Builder;

use super::{Placement, mermaid};

const HARMLESS_TAGS: [&str; 43] = [
    "a",
    "abbr",
    "b",
    "blockquote",
    "br",
    "code",
    "dd",
    "del",
    "details",
    "div",
    "dl",
    "dt",
    "em",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "hr",
    "i",
    "img",
    "ins",
    "kbd",
    "li",
    "mark",
    "ol",
    "p",
    "pre",
    "s",
    "small",
    "span",
    "strong",
    "sub",
    "summary",
    "sup",
    "table",
    "tbody",
    "td",
    "th",
    "thead",
    "tr",
    "ul",
];

/// GitHub allows these tags too. But people also write `<time>` for a value to fill in, so each
/// counts as a tag only in a text that has its end tag.
const HARMLESS_TAGS_IF_CLOSED: [&str; 19] = [
    "bdo",
    "caption",
    "center",
    "cite",
    "dfn",
    "figcaption",
    "figure",
    "picture",
    "q",
    "rp",
    "rt",
    "ruby",
    "samp",
    "strike",
    "tfoot",
    "time",
    "tt",
    "u",
    "var",
];

/// Returns `raw` without its comments, and with each tag that is not harmless turned into text.
/// `document` is the Markdown text that `raw` is a part of.
pub(super) fn escape_unknown_tags(raw: &str, document: &str) -> String {
    let mut html = String::with_capacity(raw.len());
    // Past this position no comment is closed. Knowing that saves a search from every `<!--`.
    let last_comment_end = raw.rfind("-->").unwrap_or(0);

    let mut rest = raw;
    while let Some((text, tag)) = rest.split_once('<') {
        html.push_str(text);

        let position = raw.len() - tag.len();
        if tag.starts_with("!--")
            && position < last_comment_end
            && let Some((_, after_comment)) = tag.split_once("-->")
        {
            rest = after_comment;
            continue;
        }

        html.push_str(if is_harmless(tag, document) { "<" } else { "&lt;" });
        rest = tag;
    }
    html + rest
}

/// Returns whether the tag that `tag` begins with may stay a tag. Its `<` has been cut off.
fn is_harmless(tag: &str, document: &str) -> bool {
    let name = tag.strip_prefix('/').unwrap_or(tag);
    let name = name.split([' ', '\t', '\n', '/', '>', '<']).next().unwrap_or(name);

    if name == "wbr" || is_listed(name, &HARMLESS_TAGS) {
        return true;
    }
    if is_listed(name, &HARMLESS_TAGS_IF_CLOSED) {
        return document.contains(&format!("</{name}>"));
    }
    // The sanitiser later drops the sources of a `<picture>`, which leaves its `<img>`.
    tag.starts_with("source ") && document.contains("<picture")
}

fn is_listed(name: &str, names: &[&str]) -> bool {
    names.iter().any(|listed| listed.eq_ignore_ascii_case(name))
}

/// Makes `raw` safe to write into a Markdown file. There we see one tag at a time and cannot run
/// the sanitiser, so only harmless tags without attributes stay tags.
pub(super) fn escape_for_markdown(raw: &str) -> String {
    let html = escape_unknown_tags(raw, "");

    let mut parts = html.split('<');
    let mut escaped = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let is_bare_tag = part.split_once('>').is_some_and(|(tag, _)| !tag.contains('='));
        escaped.push_str(if is_bare_tag { "<" } else { "&lt;" });
        escaped.push_str(part);
    }
    escaped
}

/// Returns `html` with only harmless tags and attributes. Its tags are balanced, and its attributes
/// are in double quotes.
pub(super) fn clean(html: &str, placement: Placement) -> String {
    static FOR_PASSAGE: LazyLock<Builder> = LazyLock::new(|| sanitizer(Placement::Passage));
    static FOR_PAGE: LazyLock<Builder> = LazyLock::new(|| sanitizer(Placement::Page));

    let sanitizer = match placement {
        Placement::Passage => &FOR_PASSAGE,
        Placement::Page => &FOR_PAGE,
    };
    sanitizer.clean(html).to_string()
}

fn sanitizer(placement: Placement) -> Builder<'static> {
    let mut builder = Builder::new();

    // Authors may write these.
    builder
        .tags(HashSet::from(HARMLESS_TAGS))
        .add_tags(HARMLESS_TAGS_IF_CLOSED)
        .add_tags(["wbr"])
        .add_generic_attributes(["align"])
        .add_tag_attributes("details", ["open"])
        .link_rel(None);

    // Rendering writes these, for task lists, diagrams, alerts, footnotes, tables and JSON. If an
    // author wrote an `<input>` or a placeholder, it has become text by now.
    let alert_classes = ["alert", "note", "tip", "important", "warning", "caution"];
    builder
        .add_tags(["input", mermaid::PLACEHOLDER])
        .add_tag_attributes("input", ["type", "checked", "disabled"])
        .add_allowed_classes("blockquote", alert_classes)
        .add_allowed_classes("p", ["alert-title"])
        .add_allowed_classes("ol", ["footnotes"])
        .add_tag_attributes("td", ["style"])
        .add_tag_attributes("th", ["style"])
        .filter_style_properties(HashSet::from(["text-align"]))
        .add_allowed_classes("span", ["key", "str", "lit"]);

    // A passage, such as the description of a field, may be on a page several times and would
    // repeat its ids. So only a text that is a whole page may have anchors.
    if placement == Placement::Page {
        builder.add_generic_attributes(["id"]).add_tag_attributes("a", ["name"]);
    }
    builder
}
