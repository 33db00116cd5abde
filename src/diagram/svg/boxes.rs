//! Writes the boxes of a diagram as SVG.

use super::{FAULT_COLOR, Medium, Writer};
use crate::diagram::geometry::{Point, Rect};
use crate::diagram::node::Node;
use crate::diagram::sketch::PlacedNode;
use crate::diagram::style::NodeKind;
use crate::diagram::text::{LABEL_FONT_SIZE, LINE_HEIGHT};
use crate::markdown::escape;
use crate::model::Color;

const LABEL_FONT: &str = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";
const TEXT_COLOR: Color = Color::hex(0x1c2430);
/// The distance from the top of a line of text to its baseline.
const BASELINE: f64 = 12.5;
/// The path of a small arrow that runs in a circle around the origin.
const CIRCLING_ARROW: &str = "M3.3 1.2A3.5 3.5 0 1 1 2.8-2.1M3.2-4.4v2.8H.4";

impl Writer {
    /// Writes a box with its text. With an `href`, it is a link.
    ///
    /// `stacked_corner` is where its top left corner goes on a narrow screen, if the diagram is a
    /// tree.
    pub(super) fn node(
        &mut self,
        placed: &PlacedNode,
        stacked_corner: Option<Point>,
        href: Option<String>,
    ) {
        let PlacedNode { node, rect } = placed;
        let element = if href.is_some() { "a" } else { "g" };
        let bad = if node.is_faulty { " bad" } else { "" };

        put!(self, r#"<{element} class="{}{bad}""#, classes(node.kind));
        if let Some(href) = &href {
            put!(self, r#" href="{}""#, escape(href));
        }
        if let Some(key) = &node.key {
            put!(self, r#" data-node="{}""#, escape(key));
        }
        self.css_variables(placed, stacked_corner);
        put!(self, "><title>{}</title>", escape(&node.title));

        self.rectangle(node, *rect);
        self.text(node, *rect);
        if !node.loops.is_empty() {
            self.loop_mark(node, *rect);
        }
        put!(self, "</{element}>\n");
    }

    /// Writes the `style` attribute from which the page's style sheet learns the box's colour,
    /// and how far to move it on a narrow screen.
    fn css_variables(&mut self, placed: &PlacedNode, stacked_corner: Option<Point>) {
        let mut variables = Vec::new();
        if self.medium == Medium::Inline && placed.node.kind != NodeKind::Label {
            variables.push(format!("--group:{}", placed.node.color));
        }
        if let Some(corner) = stacked_corner {
            let right = (corner.x - placed.rect.x).round();
            let down = (corner.y - placed.rect.y).round();
            variables.push(format!("--to:{right}px {down}px"));
        }

        if !variables.is_empty() {
            put!(self, r#" style="{}""#, variables.join(";"));
        }
    }

    fn rectangle(&mut self, node: &Node, Rect { x, y, width, height }: Rect) {
        // The fill is the box's colour, mixed with this share of white.
        let (corner_radius, whiteness) = match node.kind {
            NodeKind::Plain => (6, 0.9),
            NodeKind::Focus => (8, 0.8),
            NodeKind::Service => (14, 0.88),
            NodeKind::Summary => (6, 1.0),
            NodeKind::Label => (4, 0.9),
        };
        let color = if node.is_faulty { FAULT_COLOR } else { node.color };
        let fill = color.towards(Color::WHITE, whiteness);
        let has_border = node.kind != NodeKind::Label || node.is_faulty;
        let stroke = if has_border { color } else { fill };

        let paint = self.paint(format_args!(r#"fill="{fill}" stroke="{stroke}""#));
        put!(self, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" "#);
        put!(self, r#"rx="{corner_radius}"{paint}/>"#);
    }

    /// Writes the lines of `node`, centred in `rect`.
    fn text(&mut self, node: &Node, rect: Rect) {
        let paint = self.paint(format_args!(r#"fill="{TEXT_COLOR}""#));
        put!(self, "<text{paint}");
        if node.is_deprecated {
            put!(self, r#" text-decoration="line-through""#);
        }
        match node.kind {
            NodeKind::Label => {
                put!(self, r#" font-family="{LABEL_FONT}" font-size="{LABEL_FONT_SIZE}""#)
            }
            NodeKind::Focus => put!(self, r#" font-weight="bold""#),
            NodeKind::Plain | NodeKind::Service | NodeKind::Summary => {}
        }
        put!(self, ">");

        let x = rect.x + rect.width / 2.0;
        let top = rect.y + (rect.height - LINE_HEIGHT * node.lines.len() as f64) / 2.0;
        for (index, line) in node.lines.iter().enumerate() {
            let y = top + LINE_HEIGHT * index as f64 + BASELINE;
            put!(self, r#"<tspan x="{x}" y="{y}">{}</tspan>"#, escape(line));
        }
        put!(self, "</text>");
    }

    /// Writes a circling arrow on the top right corner of a box that has relations to itself.
    fn loop_mark(&mut self, node: &Node, rect: Rect) {
        let x = rect.x + rect.width - 2.0;
        let y = rect.y + 1.0;
        let paint = self.paint(format_args!(r#"fill="{}" stroke="{}""#, Color::WHITE, node.color));

        put!(self, r#"<g class="loop" transform="translate({x} {y})"{paint}>"#);
        put!(self, "<title>To its own type: {}</title>", escape(&node.loops.join(", ")));
        put!(self, r#"<circle r="7"/><path fill="none" d="{CIRCLING_ARROW}"/></g>"#);
    }
}

/// Returns the CSS classes of a box. Themes are written against these names.
fn classes(kind: NodeKind) -> &'static str {
    match kind {
        NodeKind::Plain => "node",
        NodeKind::Focus => "node focus",
        NodeKind::Service => "node service",
        NodeKind::Summary => "node crowd",
        NodeKind::Label => "label",
    }
}
