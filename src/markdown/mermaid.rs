//! Mermaid, drawn as SVG that has nothing but shapes and text. This is the only user of mermaid-rs-renderer.

use std::fmt::Write;

use mermaid_rs_renderer::{RenderOptions, compute_layout, parse_mermaid_strict, render_svg};

use super::escape;
use crate::naming::fingerprint;

/// The element that holds a diagram's place while the HTML around it is cleaned. Its `title` is the diagram's number.
pub(super) const DIAGRAM: &str = "eb-diagram";

/// Past these, a layout takes many seconds.
const MOST_BYTES: usize = 16 * 1024;
const MOST_BOXES: usize = 50;
const MOST_LINES: usize = 80;

/// The crate measures text in an installed font if it finds the one that it is given, and copies that font to the
/// user's cache. With a font that nobody has, it estimates, and so gives the same bytes everywhere.
const NO_FONT: &str = "eventbook-no-font";
const FONTS: &str = "Helvetica, Arial, sans-serif";

const ELEMENTS: [&str; 17] = [
    "g",
    "defs",
    "marker",
    "path",
    "rect",
    "circle",
    "ellipse",
    "line",
    "polyline",
    "polygon",
    "text",
    "tspan",
    "title",
    "linearGradient",
    "stop",
    "clipPath",
    "a",
];

/// A figure, or else why there is none.
pub(super) fn draw(source: &str) -> Result<String, String> {
    if source.len() > MOST_BYTES {
        return Err(format!("it is longer than {MOST_BYTES} bytes"));
    }
    let svg = std::panic::catch_unwind(|| render(source))
        .map_err(|_| "it could not be laid out".to_owned())??;
    let document = roxmltree::Document::parse(&svg)
        .map_err(|_| "it has text that SVG cannot hold".to_owned())?;
    let root = document.root_element();
    let view = root.attribute("viewBox").unwrap_or_default();
    let [_, _, width, height] =
        view.split(' ').filter_map(|number| number.parse::<f64>().ok()).collect::<Vec<_>>()[..]
    else {
        return Err("it has no size".to_owned());
    };
    // On a narrow page it scrolls before its text gets too small.
    let least = (width * 0.75).ceil();
    let mut figure = format!(
        r#"<figure class="mermaid" tabindex="0"><svg viewBox="{}" width="{width}" height="{height}" style="min-width:{least}px" role="group" aria-label="Diagram">"#,
        escape(view)
    );
    copy_children(root, &format!("eb-{}-", fingerprint(source)), &mut figure);
    Ok(figure + "</svg></figure>")
}

fn render(source: &str) -> Result<String, String> {
    let graph =
        parse_mermaid_strict(source).map_err(|error| format!("it does not parse ({error})"))?.graph;
    let is_laid_out = graph.sequence_participants.is_empty();
    if graph.nodes.len() > MOST_BOXES
        || graph.edges.len() > if is_laid_out { MOST_LINES } else { 3 * MOST_LINES }
    {
        return Err(format!("it has more than {MOST_BOXES} boxes, or too many lines"));
    }
    let RenderOptions { mut theme, mut layout } = RenderOptions::modern();
    (theme.font_family, layout.fast_text_metrics) = (NO_FONT.to_owned(), true);
    Ok(render_svg(&compute_layout(&graph, &theme, &layout), &theme, &layout))
}

/// Copies shapes and text. `prefix` keeps ids apart from those of the page's other diagrams.
fn copy_children(parent: roxmltree::Node, prefix: &str, svg: &mut String) {
    for node in parent.children() {
        let name = node.tag_name().name();
        if node.is_text() {
            *svg += &escape(node.text().unwrap_or_default());
        }
        if !ELEMENTS.contains(&name) {
            continue;
        }
        let name = if name == "a" { "g" } else { name };
        let _ = write!(svg, "<{name}");
        for attribute in node.attributes() {
            let (key, value) = (attribute.name().to_lowercase(), attribute.value());
            let is_active = key.starts_with("on")
                || key.starts_with("data-")
                || ["href", "style", "class", "target", "rel"].contains(&key.as_str());
            let leads_outside =
                value.contains('\\') || value.to_lowercase().replace("url(#", "").contains("url(");
            let value = match key.as_str() {
                _ if is_active || leads_outside => continue,
                "id" => format!("{prefix}{value}"),
                "font-family" => FONTS.to_owned(),
                _ => value.replace("url(#", &format!("url(#{prefix}")),
            };
            let _ = write!(svg, " {}=\"{}\"", attribute.name(), escape(&value));
        }
        svg.push('>');
        copy_children(node, prefix, svg);
        let _ = write!(svg, "</{name}>");
    }
}
