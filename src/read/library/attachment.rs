//! Which linked files the site may carry.

use crate::finding::{Code, Finding};
use crate::source::{SourcePath, Sources, Text};

const IMAGES: [&str; 8] = ["png", "jpg", "jpeg", "gif", "webp", "avif", "ico", "svg"];
const TEXTS: [&str; 7] = ["json", "jsonl", "ndjson", "yml", "yaml", "txt", "csv"];

pub(super) fn is_image(path: &SourcePath) -> bool {
    IMAGES.contains(&path.extension().as_str())
}

/// Only kinds of file that cannot run in a browser are carried.
pub(super) fn can_carry(path: &SourcePath) -> bool {
    is_image(path) || TEXTS.contains(&path.extension().as_str()) || path.extension() == "pdf"
}

/// The bytes to publish for `path`. Text is published as UTF-8.
pub(super) fn content(sources: &Sources, path: &SourcePath) -> Result<Vec<u8>, Finding> {
    let extension = path.extension();
    if TEXTS.contains(&extension.as_str()) {
        return sources.text(path).map(|text| text.content.into_bytes());
    }
    let bytes = sources.bytes(path)?;
    if extension == "svg"
        && let Some(danger) = svg_danger(&Text::decode(path.clone(), &bytes)?.content)
    {
        return Err(Finding::new(Code::UnsafeLink, format!("`{path}` is left out: {danger}"))
            .help("export it again as a plain SVG, or as a PNG"));
    }
    Ok(bytes)
}

/// An SVG that is opened by itself is a page, and could run scripts on the site's origin.
fn svg_danger(svg: &str) -> Option<String> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = match roxmltree::Document::parse_with_options(svg, options) {
        Ok(document) => document,
        Err(error) => return Some(format!("it is not well-formed XML ({error})")),
    };
    let runs = svg.contains("<!ATTLIST") || document.descendants().any(can_run);
    runs.then(|| "it contains a script".to_owned())
}

fn can_run(node: roxmltree::Node) -> bool {
    const ACTIVE: [&str; 5] = ["script", "iframe", "frame", "embed", "object"];
    let is_handler =
        |name: &str| name.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("on"));
    ACTIVE.iter().any(|name| node.tag_name().name().eq_ignore_ascii_case(name))
        || node.pi().is_some_and(|instruction| instruction.target == "xml-stylesheet")
        || node.attributes().any(|one| is_handler(one.name()) || has_script_url(one.value()))
}

/// Browsers pass over white space and control characters in a scheme.
fn has_script_url(value: &str) -> bool {
    value.contains(':')
        && value
            .replace(|letter: char| letter <= ' ', "")
            .to_ascii_lowercase()
            .contains("javascript:")
}
