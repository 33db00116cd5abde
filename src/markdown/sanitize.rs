//! What is left of HTML that an author wrote by hand.

use std::collections::HashSet;
use std::sync::LazyLock;

use ammonia::Builder;

use super::Setting;

const HARMLESS: [&str; 43] = [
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

/// GitHub allows these too. People also write `<time>` for a value to fill in, so each is a tag only where it is closed.
const HARMLESS_IN_PAIRS: [&str; 19] = [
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

/// `raw`, which is a part of the text `whole`, without its comments, and with every tag that is not harmless turned into text. A
/// sanitiser alone would delete those, and `List<Thing>` would lose its meaning.
pub(super) fn keep_harmless_tags(raw: &str, whole: &str) -> String {
    let mut kept = String::with_capacity(raw.len());
    let last_comment_end = raw.rfind("-->").unwrap_or(0);
    let mut rest = raw;
    while let Some((before, tag)) = rest.split_once('<') {
        kept.push_str(before);
        rest = tag;
        let may_be_comment = tag.starts_with("!--") && raw.len() - tag.len() < last_comment_end;
        if let Some((_, after)) = may_be_comment.then(|| tag.split_once("-->")).flatten() {
            rest = after;
            continue;
        }
        let name = tag.strip_prefix('/').unwrap_or(tag);
        let name = name.split([' ', '\t', '\n', '/', '>', '<']).next().unwrap_or(name);
        let is = |known: &&str| known.eq_ignore_ascii_case(name);
        let is_paired =
            || HARMLESS_IN_PAIRS.iter().any(is) && whole.contains(&format!("</{name}>"));
        // A picture's sources are then dropped, which leaves its `img`.
        let is_harmless = HARMLESS.iter().any(is)
            || is_paired()
            || name == "wbr"
            || tag.starts_with("source ") && whole.contains("<picture");
        kept.push_str(if is_harmless { "<" } else { "&lt;" });
    }
    kept + rest
}

/// `raw` for a Markdown file, where one tag is seen at a time and cannot be cleaned: only harmless
/// tags without attributes stay tags.
pub(super) fn for_markdown(raw: &str) -> String {
    let kept = keep_harmless_tags(raw, "");
    let mut pieces = kept.split('<');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| {
        let is_bare = piece.split_once('>').is_some_and(|(tag, _)| !tag.contains('='));
        text + if is_bare { "<" } else { "&lt;" } + piece
    })
}

/// `html` with balanced tags, double-quoted attributes, and only harmless ones of both.
pub(super) fn clean(html: &str, setting: Setting) -> String {
    static PASSAGE: LazyLock<Builder> = LazyLock::new(rules);
    static PAGE: LazyLock<Builder> = LazyLock::new(|| {
        let mut rules = rules();
        rules.add_generic_attributes(["id"]).add_tag_attributes("a", ["name"]);
        rules
    });
    let rules = if setting == Setting::Page { &PAGE } else { &PASSAGE };
    rules.clean(html).to_string()
}

fn rules() -> Builder<'static> {
    let mut rules = Builder::new();
    rules
        .tags(HashSet::from(HARMLESS))
        .add_tags(HARMLESS_IN_PAIRS)
        // An author's own `input` or diagram element has become text by now.
        .add_tags(["wbr", "input", super::mermaid::DIAGRAM])
        .add_tag_attributes("input", ["type", "checked", "disabled"])
        .add_generic_attributes(["align"])
        .add_allowed_classes(
            "blockquote",
            ["alert", "note", "tip", "important", "warning", "caution"],
        )
        .add_allowed_classes("p", ["alert-title"])
        .add_allowed_classes("ol", ["footnotes"])
        .link_rel(None)
        .add_tag_attributes("details", ["open"])
        .add_tag_attributes("td", ["style"])
        .add_tag_attributes("th", ["style"])
        .filter_style_properties(HashSet::from(["text-align"]))
        .add_allowed_classes("span", ["key", "str", "lit"]);
    rules
}
