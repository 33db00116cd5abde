//! Decides which linked files may be copied into the site, and reads them.
//!
//! Definitions may come from a stranger, so a linked file must not be able to run a script on the
//! site's origin. Only images, plain text and PDFs are allowed. An SVG is searched for scripts, and
//! the others go by their extension alone.

use crate::finding::{Code, Finding};
use crate::source::{SourcePath, Sources, Text};

const IMAGE_EXTENSIONS: [&str; 8] = ["png", "jpg", "jpeg", "gif", "webp", "avif", "ico", "svg"];
const TEXT_EXTENSIONS: [&str; 7] = ["json", "jsonl", "ndjson", "yml", "yaml", "txt", "csv"];

/// These elements run a script, or load a page that could.
const ACTIVE_ELEMENTS: [&str; 5] = ["script", "iframe", "frame", "embed", "object"];

/// Returns whether `path` is a kind of file that the site may carry.
pub(super) fn is_allowed(path: &SourcePath) -> bool {
    is_image(path) || is_text(path) || path.extension() == "pdf"
}

pub(super) fn is_image(path: &SourcePath) -> bool {
    IMAGE_EXTENSIONS.contains(&path.extension().as_str())
}

fn is_text(path: &SourcePath) -> bool {
    TEXT_EXTENSIONS.contains(&path.extension().as_str())
}

/// Returns the bytes to publish for `path`. Text is published as UTF-8, whatever its encoding was.
pub(super) fn read(sources: &Sources, path: &SourcePath) -> Result<Vec<u8>, Finding> {
    if is_text(path) {
        return Ok(sources.text(path)?.content.into_bytes());
    }

    let bytes = sources.bytes(path)?;
    if path.extension() == "svg" {
        let svg = Text::decode(path.clone(), &bytes)?;
        if let Err(reason) = check_svg(&svg.content) {
            let message = format!("`{path}` is left out: {reason}");
            let hint = "export it again as a plain SVG, or as a PNG";
            return Err(Finding::new(Code::UnsafeLink, message).help(hint));
        }
    }
    Ok(bytes)
}

/// Checks that `svg` is safe to publish, and otherwise says why not. An SVG that is opened by
/// itself is a page, and could run scripts on the site's origin.
fn check_svg(svg: &str) -> Result<(), String> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(svg, options)
        .map_err(|error| format!("it is not well-formed XML ({error})"))?;

    // An `ATTLIST` can give elements default attributes, which the parser here would not show.
    if svg.contains("<!ATTLIST") || document.descendants().any(can_run_script) {
        return Err("it contains a script".to_owned());
    }
    Ok(())
}

fn can_run_script(node: roxmltree::Node) -> bool {
    let element = node.tag_name().name();
    if ACTIVE_ELEMENTS.iter().any(|active| element.eq_ignore_ascii_case(active)) {
        return true;
    }

    // A stylesheet may be XSLT, which can turn the image into any page.
    if node.pi().is_some_and(|instruction| instruction.target == "xml-stylesheet") {
        return true;
    }

    node.attributes()
        .any(|attribute| is_event_handler(attribute.name()) || has_script_url(attribute.value()))
}

/// Returns whether an attribute has a name such as `onload`.
fn is_event_handler(name: &str) -> bool {
    name.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("on"))
}

fn has_script_url(value: &str) -> bool {
    if !value.contains(':') {
        return false;
    }

    // Browsers ignore white space and control characters in a scheme.
    let visible = value.replace(|character: char| character <= ' ', "");
    visible.to_ascii_lowercase().contains("javascript:")
}
