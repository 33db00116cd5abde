//! Writes a diagram as SVG, either for a page or as a file of its own.
//!
//! This file writes the outer element. `arrows.rs` and `boxes.rs` write what is inside it.

/// Appends formatted text to a [`Writer`]. Writing to a `String` cannot fail.
macro_rules! put {
    ($writer:expr, $($format:tt)*) => {{
        let _ = std::fmt::Write::write_fmt(&mut $writer.svg, format_args!($($format)*));
    }};
}

mod arrows;
mod boxes;

use std::collections::BTreeSet;
use std::fmt;

use super::geometry::{Point, Size};
use super::layout::Route;
use super::node::Subject;
use super::sketch::Diagram;
use super::stack::Stack;
use super::style::{NodeKind, Style};
use super::text::{LABEL_FONT_SIZE, NAME_FONT_SIZE};
use crate::markdown::escape;
use crate::model::Color;

/// `text.rs` estimates the widths of names for these fonts.
const NAME_FONT: &str = "Helvetica, Arial, 'Liberation Sans', sans-serif";
/// A page may shrink a diagram until its smallest text has this size. After that, it scrolls.
const MIN_FONT_SIZE: f64 = 11.05;
/// The width of a page's content on a screen that is 390 px wide.
const PHONE_WIDTH: f64 = 356.0;
const FAULT_COLOR: Color = Color::hex(0xb4232f);

/// Where the SVG will be shown.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Medium {
    /// Inside a page, whose style sheet colours it.
    Inline,
    /// As a file. It is coloured by plain attributes, which presentation software understands too.
    Standalone,
}

/// One kind of arrow, as a template gets it for the legend under a diagram.
#[derive(serde::Serialize)]
pub(crate) struct LegendEntry {
    name: String,
    /// A short sample of the arrow.
    svg: String,
}

impl Diagram {
    /// Returns the diagram as SVG. `href` gives the address that a box with a subject links to.
    pub(crate) fn svg(&self, medium: Medium, href: &dyn Fn(&Subject) -> Option<String>) -> String {
        let mut writer = Writer { svg: String::new(), medium };

        // Only a page has the style sheet that switches to the stacked arrangement.
        let has_stack = self.is_tree && medium == Medium::Inline;
        let stack = if has_stack { Some(Stack::of(self)) } else { None };

        writer.start_svg(self, stack.as_ref());
        if let Some(stack) = &stack {
            writer.stacked_arrows(stack);
        }
        for arrow in &self.arrows {
            writer.arrow(self, arrow);
        }
        for (index, placed) in self.nodes.iter().enumerate() {
            let stacked_corner = stack.as_ref().map(|stack| stack.corners[index]);
            writer.node(placed, stacked_corner, href(&placed.node.subject));
        }
        writer.svg + "</svg>\n"
    }

    /// Returns an entry for each kind of arrow that the diagram has.
    pub(crate) fn legend(&self) -> Vec<LegendEntry> {
        let styles: BTreeSet<_> =
            self.arrows.iter().map(|routed| routed.arrow.style.in_legend()).collect();
        styles.into_iter().map(|(style, name)| LegendEntry { name, svg: swatch(style) }).collect()
    }
}

/// Returns a small SVG of one short arrow in `style`.
fn swatch(style: Style) -> String {
    let mut writer = Writer { svg: String::new(), medium: Medium::Inline };
    put!(writer, r#"<svg class="swatch" width="38" height="14" aria-hidden="true">"#);
    put!(writer, r#"<g class="edge {}">"#, arrows::classes(style));

    let points = vec![Point::new(37.0, 7.0), Point::new(1.0, 7.0)];
    writer.line(style, &Route { points, is_horizontal: true });
    writer.svg + "</g></svg>"
}

/// The SVG that has been written so far.
struct Writer {
    svg: String,
    medium: Medium,
}

impl Writer {
    /// Returns `attributes`, with a space in front, if the SVG is a file. A page has its style
    /// sheet.
    fn paint(&self, attributes: fmt::Arguments) -> String {
        match self.medium {
            Medium::Standalone => format!(" {attributes}"),
            Medium::Inline => String::new(),
        }
    }

    /// Writes the start tag of the `<svg>`, and for a file also its title and its background.
    fn start_svg(&mut self, diagram: &Diagram, stack: Option<&Stack>) {
        let title = escape(&diagram.title);
        let Size { width, height } = diagram.size;
        put!(self, r#"<svg viewBox="0 0 {width} {height}" width="{width}" height="{height}" "#);
        put!(self, r#"font-family="{NAME_FONT}" font-size="{NAME_FONT_SIZE}" "#);
        put!(self, r#"text-anchor="middle" "#);

        if self.medium == Medium::Standalone {
            put!(self, r#"xmlns="http://www.w3.org/2000/svg"><title>{title}</title>"#);
            put!(self, "<path d=\"M0 0H{width}V{height}H0z\" fill=\"{}\"/>\n", Color::WHITE);
            return;
        }

        let min_width = min_readable_width(diagram);
        if let Some(stack) = stack {
            let variables = phone_variables(diagram.size, stack.size);
            put!(self, r#"class="diagram tree" role="group" aria-label="{title}" "#);
            put!(self, r#"preserveAspectRatio="xMinYMin" "#);
            put!(self, r#"style="min-width:{min_width}px;{variables}">"#);
        } else {
            put!(self, r#"class="diagram" role="group" aria-label="{title}" "#);
            put!(self, r#"style="min-width:{min_width}px">"#);
        }
    }
}

/// Returns the width that `diagram` can shrink to before its text is too small to read.
fn min_readable_width(diagram: &Diagram) -> f64 {
    let has_labels = diagram.nodes.iter().any(|placed| placed.node.kind == NodeKind::Label);
    let smallest_font = if has_labels { LABEL_FONT_SIZE } else { NAME_FONT_SIZE };
    (diagram.size.width * MIN_FONT_SIZE / smallest_font).ceil()
}

/// Returns the CSS variables with which the style sheet shows the stacked arrangement on a phone.
///
/// `--narrow` and `--tall` are the size of the stack, shrunk to fit the page. `--wide` and `--high`
/// are the size of the whole SVG at that same scale, so that its box does not shrink it any
/// further.
fn phone_variables(diagram: Size, stack: Size) -> String {
    let scale = (PHONE_WIDTH / stack.width).min(1.0);
    let wide = (diagram.width * scale).ceil();
    let high = (diagram.height.max(stack.height) * scale).ceil();
    let narrow = (stack.width * scale).ceil();
    let tall = (stack.height * scale).ceil();
    format!("--wide:{wide}px;--high:{high}px;--narrow:{narrow}px;--tall:{tall}px")
}
