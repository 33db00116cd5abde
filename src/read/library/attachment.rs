//! Which linked files the site may carry.

use crate::finding::{Code, Finding};
use crate::source::{SourcePath, Sources};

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
    if extension == "svg"
        && let Some(danger) = svg_danger(&sources.text(path)?.content)
    {
        return Err(Finding::new(Code::UnsafeLink, format!("`{path}` is left out: {danger}"))
            .help("export it again as a plain SVG, or as a PNG"));
    }
    sources.bytes(path)
}

/// An SVG that is opened by itself is a page, and could run scripts on the site's origin.
fn svg_danger(svg: &str) -> Option<String> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = match roxmltree::Document::parse_with_options(svg, options) {
        Ok(document) => document,
        Err(error) => return Some(format!("it is not well-formed XML ({error})")),
    };
    let runs = svg.contains("<!ATTLIST")
        || document.descendants().any(|node| {
            let name = node.tag_name().name().to_ascii_lowercase();
            ["script", "iframe", "frame", "embed", "object"].contains(&name.as_str())
                || node.pi().is_some_and(|instruction| instruction.target == "xml-stylesheet")
                || node.attributes().any(|attribute| {
                    let value =
                        attribute.value().replace(|c: char| c <= ' ', "").to_ascii_lowercase();
                    attribute.name().to_ascii_lowercase().starts_with("on")
                        || value.contains("javascript:")
                })
        });
    runs.then(|| "it contains a script".to_owned())
}
