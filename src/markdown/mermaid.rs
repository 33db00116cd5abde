//! Draws Mermaid diagrams as SVG that holds nothing but shapes and text.
//!
//! This is the only file that uses mermaid-rs-renderer. The source of a diagram is not trusted, so
//! the SVG that the crate returns is parsed, and only its harmless parts are copied.

use mermaid_rs_renderer::{RenderOptions, compute_layout, parse_mermaid_strict, render_svg};
use roxmltree::{Attribute, Document, Node};

use super::html::escape;
use crate::naming::fingerprint;

/// This element holds the place of a diagram while the HTML around it is sanitised. Its `title` is
/// the index of the diagram.
pub(super) const PLACEHOLDER: &str = "eb-diagram";

// A diagram past one of these limits takes many seconds to lay out.
const MAX_SOURCE_BYTES: usize = 16 * 1024;
const MAX_NODES: usize = 50;
const MAX_EDGES: usize = 80;
/// A sequence diagram needs no search for a layout, so it may have more.
const MAX_SEQUENCE_EDGES: usize = 3 * MAX_EDGES;

/// If the crate finds the font that it is given, it measures text in that font, and copies the font
/// to the user's cache. With a font that nobody has, it estimates, and so gives the same bytes on
/// every machine.
const MISSING_FONT: &str = "eventbook-no-font";
/// These are the fonts that the finished SVG asks for.
const FONTS: &str = "Helvetica, Arial, sans-serif";

/// Every other element is dropped, with all that is in it.
const ALLOWED_ELEMENTS: [&str; 17] = [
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

/// Returns the HTML of a figure that shows the diagram. The error is a clause that says why the
/// diagram cannot be drawn.
pub(super) fn draw(source: &str) -> Result<String, String> {
    if source.len() > MAX_SOURCE_BYTES {
        return Err(format!("it is longer than {MAX_SOURCE_BYTES} bytes"));
    }

    let Ok(rendered) = std::panic::catch_unwind(|| render(source)) else {
        return Err("it could not be laid out".to_owned());
    };
    let svg = rendered?;
    let Ok(document) = Document::parse(&svg) else {
        return Err("it has text that SVG cannot hold".to_owned());
    };

    let root = document.root_element();
    let mut figure = figure_start(root.attribute("viewBox").unwrap_or_default())?;
    let id_prefix = format!("eb-{}-", fingerprint(source));
    copy_children(root, &id_prefix, &mut figure);
    Ok(figure + "</svg></figure>")
}

/// Returns the SVG that the crate draws, which is not safe yet.
fn render(source: &str) -> Result<String, String> {
    let parsed =
        parse_mermaid_strict(source).map_err(|error| format!("it does not parse ({error})"))?;
    let graph = parsed.graph;

    let is_sequence = !graph.sequence_participants.is_empty();
    let max_edges = if is_sequence { MAX_SEQUENCE_EDGES } else { MAX_EDGES };
    if graph.nodes.len() > MAX_NODES || graph.edges.len() > max_edges {
        return Err(format!("it has more than {MAX_NODES} boxes, or too many lines"));
    }

    let mut options = RenderOptions::modern();
    options.theme.font_family = MISSING_FONT.to_owned();
    options.layout.fast_text_metrics = true;

    let layout = compute_layout(&graph, &options.theme, &options.layout);
    Ok(render_svg(&layout, &options.theme, &options.layout))
}

/// Returns the start tags of the `<figure>` and of the `<svg>` in it.
fn figure_start(view_box: &str) -> Result<String, String> {
    let numbers: Vec<f64> = view_box.split(' ').filter_map(|number| number.parse().ok()).collect();
    let [_, _, width, height] = numbers[..] else {
        return Err("it has no size".to_owned());
    };

    // On a narrow page, the diagram scrolls rather than shrinking until its text is too small.
    let min_width = (width * 0.75).ceil();
    let view_box = escape(view_box);
    Ok(format!(
        r#"<figure class="mermaid" tabindex="0"><svg viewBox="{view_box}" width="{width}" height="{height}" style="min-width:{min_width}px" role="group" aria-label="Diagram">"#
    ))
}

/// Appends the shapes and text inside `parent` to `svg`. `id_prefix` keeps the ids apart from those
/// of other diagrams on the same page.
fn copy_children(parent: Node, id_prefix: &str, svg: &mut String) {
    for node in parent.children() {
        if node.is_text() {
            svg.push_str(&escape(node.text().unwrap_or_default()));
            continue;
        }

        let name = match node.tag_name().name() {
            name if !ALLOWED_ELEMENTS.contains(&name) => continue,
            // A link becomes a plain group, so that its content is still drawn.
            "a" => "g",
            name => name,
        };

        svg.extend(["<", name]);
        for attribute in node.attributes() {
            if let Some(value) = safe_value(attribute, id_prefix) {
                svg.extend([" ", attribute.name(), "=\"", &escape(&value), "\""]);
            }
        }
        svg.push('>');

        copy_children(node, id_prefix, svg);
        svg.extend(["</", name, ">"]);
    }
}

/// Returns the value to write for `attribute`, or `None` if the attribute must be dropped.
fn safe_value(attribute: Attribute, id_prefix: &str) -> Option<String> {
    let name = attribute.name().to_lowercase();
    let value = attribute.value();
    if can_affect_page(&name) || may_load_resource(value) {
        return None;
    }

    Some(match name.as_str() {
        "id" => format!("{id_prefix}{value}"),
        "font-family" => FONTS.to_owned(),
        _ => value.replace("url(#", &format!("url(#{id_prefix}")),
    })
}

/// Returns whether an attribute with this name can run a script, make a link, or take part in the
/// styles and scripts of the page.
fn can_affect_page(name: &str) -> bool {
    name.starts_with("on")
        || name.starts_with("data-")
        || matches!(name, "href" | "style" | "class" | "target" | "rel")
}

/// Returns whether `value` may have a `url(..)` that leads outside the diagram. A backslash counts,
/// because a CSS escape could spell one.
fn may_load_resource(value: &str) -> bool {
    value.contains('\\') || value.to_lowercase().replace("url(#", "").contains("url(")
}
