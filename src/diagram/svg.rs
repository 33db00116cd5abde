//! Writes a diagram as SVG.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use super::layout::{Point, Rect, Route};
use super::stack::Stack;
use super::style::{End, Stroke, Style};
use super::text::{LABEL_SIZE, LINE_HEIGHT, NAME_SIZE};
use super::{Arrow, Diagram, Look, Node, Subject};
use crate::markdown::escape;
use crate::model::{Color, RelationKind};
use crate::source::Memo;

/// The names' widths are estimated for these.
const SANS: &str = "Helvetica, Arial, 'Liberation Sans', sans-serif";
const MONO: &str = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";
const SMALLEST_TEXT: f64 = 11.05;
/// The width of a page's content at 390 px.
const PHONE_WIDTH: f64 = 356.0;
const INK: Color = Color::hex(0x1c2430);
const BAD: Color = Color::hex(0xb4232f);
const LINE: Color = Color::hex(0x6b7687);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Medium {
    /// Inside a page, whose style sheet colours it.
    Inline,
    /// A file, coloured by plain attributes so that slide programs understand it.
    Standalone,
}

#[derive(serde::Serialize)]
pub(crate) struct LegendEntry {
    name: String,
    svg: String,
}

struct Writer<'a> {
    svg: String,
    medium: Medium,
    diagram: &'a Diagram,
}

/// A coordinate. It is shown as any `f64` is, but most are whole, and those take a tenth of the time.
#[derive(Clone, Copy, PartialEq)]
struct Px(f64);

impl fmt::Display for Px {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let whole = self.0 as u32;
        if whole > 0 && f64::from(whole) == self.0 {
            whole.fmt(formatter)
        } else {
            self.0.fmt(formatter)
        }
    }
}

/// Appends formatted text. Writing to a `String` cannot fail.
macro_rules! put {
    ($writer:expr, $($format:tt)*) => {{ let _ = write!($writer.svg, $($format)*); }};
}

impl Diagram {
    /// `href` says where each subject's page is.
    pub(crate) fn svg(&self, medium: Medium, href: &dyn Fn(&Subject) -> Option<String>) -> String {
        let mut writer = Writer { svg: String::new(), medium, diagram: self };
        let stack = (self.is_tree && medium == Medium::Inline).then(|| Stack::of(self));
        writer.open(stack.as_ref());
        stack.iter().for_each(|stack| writer.stack_lines(stack));
        self.arrows.iter().for_each(|(arrow, route)| writer.arrow(arrow, route));
        for (index, (node, rect)) in self.nodes.iter().enumerate() {
            let shift = stack
                .as_ref()
                .map(|stack| (stack.corners[index].0 - rect.x, stack.corners[index].1 - rect.y));
            writer.node(node, rect, shift, href(&node.subject));
        }
        writer.svg + "</svg>\n"
    }

    /// A sample of each kind of line that it has.
    pub(crate) fn legend(&self) -> Vec<LegendEntry> {
        let styles: BTreeSet<_> =
            self.arrows.iter().map(|(arrow, _)| arrow.style.explained()).collect();
        static SWATCHES: Memo<Style, String> = Memo::new();
        let entry = |(style, name)| LegendEntry {
            name,
            svg: SWATCHES.get_or_insert_with(style, || self.swatch(style)),
        };
        styles.into_iter().map(entry).collect()
    }

    /// A short line in `style`, which is the same in every diagram.
    fn swatch(&self, style: Style) -> String {
        let mut writer = Writer { svg: String::new(), medium: Medium::Inline, diagram: self };
        put!(
            writer,
            r#"<svg class="swatch" width="38" height="14" aria-hidden="true"><g class="{}">"#,
            classes(style)
        );
        writer.line(style, &Route { points: vec![(37.0, 7.0), (1.0, 7.0)], is_horizontal: true });
        writer.svg + "</g></svg>"
    }
}

impl Writer<'_> {
    /// `attributes` in a file, and nothing in a page.
    fn paint(&self, attributes: fmt::Arguments) -> String {
        if self.medium == Medium::Standalone { format!(" {attributes}") } else { String::new() }
    }

    fn open(&mut self, stack: Option<&Stack>) {
        let (title, (width, height)) = (escape(&self.diagram.title), self.diagram.size);
        put!(self, r#"<svg viewBox="0 0 {width} {height}" width="{width}" height="{height}" "#);
        put!(self, r#"font-family="{SANS}" font-size="{NAME_SIZE}" text-anchor="middle" "#);
        if self.medium == Medium::Standalone {
            put!(self, "xmlns=\"http://www.w3.org/2000/svg\"><title>{title}</title>");
            put!(self, "<path d=\"M0 0H{width}V{height}H0z\" fill=\"{}\"/>\n", Color::WHITE);
            return;
        }
        let has_labels = self.diagram.nodes.iter().any(|(node, _)| node.look == Look::Label);
        let least =
            (width * SMALLEST_TEXT / if has_labels { LABEL_SIZE } else { NAME_SIZE }).ceil();
        let Some(Stack { size: (narrow, tall), .. }) = stack else {
            return put!(
                self,
                r#"class="diagram" role="group" aria-label="{title}" style="min-width:{least}px">"#
            );
        };
        // On a phone it is shrunk to fit the page, as a whole. Its box must not shrink it any further.
        let scale = (PHONE_WIDTH / narrow).min(1.0);
        let [wide, high, narrow, tall] =
            [width, height.max(*tall), *narrow, *tall].map(|length| (length * scale).ceil());
        put!(
            self,
            r#"class="diagram tree" role="group" aria-label="{title}" preserveAspectRatio="xMinYMin" "#
        );
        put!(
            self,
            r#"style="min-width:{least}px;--wide:{wide}px;--high:{high}px;--narrow:{narrow}px;--tall:{tall}px">"#
        );
    }

    fn stack_lines(&mut self, stack: &Stack) {
        let styles: BTreeSet<_> = stack.lines.iter().map(|(style, _)| *style).collect();
        for style in styles.into_iter().rev() {
            let lines =
                || stack.lines.iter().filter(|(own, _)| *own == style).map(|(_, points)| points);
            put!(self, r#"<g class="{}"><path d=""#, classes(style).replace("edge", "stacked"));
            for points in lines() {
                // Dashes that share a trunk fall together only if they start at one end of it.
                let (first, last) = (points[0], points[points.len() - 1]);
                let from_trunk: Vec<_> = if first.0 > last.0 {
                    points.iter().rev().collect()
                } else {
                    points.iter().collect()
                };
                put!(self, "M{} {}", from_trunk[0].0, from_trunk[0].1);
                for pair in from_trunk.windows(2).filter(|pair| pair[0] != pair[1]) {
                    if pair[0].0 == pair[1].0 {
                        put!(self, "V{}", pair[1].1)
                    } else {
                        put!(self, "H{}", pair[1].0)
                    }
                }
            }
            put!(self, "\"/>");
            let mut tips = Vec::new();
            for points in lines() {
                let last = points.len() - 1;
                for (end, tip, back) in [
                    (style.head, points[last], points[last - 1]),
                    (style.tail, points[0], points[1]),
                ] {
                    if !tips.contains(&(end, tip)) {
                        tips.push((end, tip));
                        self.end(end, LINE, tip, back);
                    }
                }
            }
            put!(self, "</g>");
        }
    }

    fn arrow(&mut self, arrow: &Arrow, route: &Route) {
        put!(
            self,
            r#"<g class="{}{}""#,
            classes(arrow.style),
            if arrow.is_off { " off" } else { "" }
        );
        let key = |node: usize| self.diagram.nodes[node].0.key.as_deref().map(escape);
        if let (Some(from), Some(to)) = (key(arrow.from), key(arrow.to)) {
            put!(self, r#" data-from="{from}" data-to="{to}""#);
        }
        put!(self, "><title>{}</title>", escape(&arrow.title));
        self.line(arrow.style, route);
        put!(self, "</g>\n");
    }

    fn line(&mut self, style: Style, route: &Route) {
        let color = if style.stroke == Stroke::Bad { BAD } else { LINE };
        let dashes = if style.stroke == Stroke::Dashed { "5 4" } else { "none" };
        let paint = self.paint(format_args!(
            r#"fill="none" stroke="{color}" stroke-width="1.25" stroke-dasharray="{dashes}""#
        ));
        put!(self, r#"<path class="line"{paint} d=""#);
        for (index, &(x, y)) in route.points.iter().enumerate() {
            let (last_x, last_y) = route.points[index.saturating_sub(1)];
            let [mid_x, mid_y] = [(x + last_x) / 2.0, (y + last_y) / 2.0].map(Px);
            let [x, y, last_x, last_y] = [x, y, last_x, last_y].map(Px);
            match index {
                0 => put!(self, "M{x} {y}"),
                _ if index % 2 == 1 => put!(self, "L{x} {y}"),
                _ if route.is_horizontal => put!(self, "C{mid_x} {last_y} {mid_x} {y} {x} {y}"),
                _ if y == last_y => {
                    put!(self, "C{last_x} {0} {x} {0} {x} {y}", y.0 + Route::SAG * 4.0 / 3.0)
                }
                _ => put!(self, "C{last_x} {mid_y} {x} {mid_y} {x} {y}"),
            }
        }
        put!(self, "\"/>");
        let (points, last) = (&route.points, route.points.len() - 1);
        self.end(style.head, color, points[0], points[1]);
        self.end(style.tail, color, points[last], points[last - 1]);
    }

    /// Draws an end whose tip is at `tip`, on the straight line towards `back`.
    fn end(&mut self, end: End, color: Color, tip: Point, back: Point) {
        const DIAMOND: [Point; 4] = [(0.0, 0.0), (6.5, 4.0), (13.0, 0.0), (6.5, -4.0)];
        let (class, fill, corners): (_, &dyn fmt::Display, &[Point]) = match end {
            End::None => return,
            End::Arrow => ("", &color, &[(0.0, 0.0), (8.0, 3.5), (8.0, -3.5)]),
            End::OpenArrow => {
                (" open", &"none", &[(8.0, 4.5), (0.0, 0.0), (8.0, -4.5), (0.0, 0.0)])
            }
            End::Triangle => (" hollow", &Color::WHITE, &[(0.0, 0.0), (11.0, 6.0), (11.0, -6.0)]),
            End::Diamond => ("", &color, &DIAMOND),
            End::HollowDiamond => (" hollow", &Color::WHITE, &DIAMOND),
        };
        let unit = |distance: f64| if distance == 0.0 { 0.0 } else { distance.signum() };
        let (dx, dy) = (unit(back.0 - tip.0), unit(back.1 - tip.1));
        let paint = self.paint(format_args!(r#"fill="{fill}" stroke="{color}""#));
        put!(self, r#"<path class="head{class}"{paint} d="M"#);
        for (along, across) in corners {
            put!(
                self,
                " {} {}",
                Px(tip.0 + along * dx + across * dy),
                Px(tip.1 + along * dy + across * dx)
            );
        }
        put!(self, "z\"/>");
    }

    fn node(&mut self, node: &Node, rect: &Rect, shift: Option<Point>, href: Option<String>) {
        let (class, radius, tint) = match node.look {
            Look::Plain => ("node", 6, 0.9),
            Look::Focus => ("node focus", 8, 0.8),
            Look::Service => ("node service", 14, 0.88),
            Look::Crowd => ("node crowd", 6, 1.0),
            Look::Label => ("label", 4, 0.9),
        };
        let element = if href.is_some() { "a" } else { "g" };
        put!(self, r#"<{element} class="{class}{}""#, if node.is_bad { " bad" } else { "" });
        href.iter().for_each(|href| put!(self, r#" href="{}""#, escape(href)));
        node.key.iter().for_each(|key| put!(self, r#" data-node="{}""#, escape(key)));
        let color = (self.medium == Medium::Inline && node.look != Look::Label)
            .then(|| format!("--group:{}", node.color));
        let variables: Vec<_> = color
            .into_iter()
            .chain(shift.map(|(x, y)| format!("--to:{}px {}px", x.round(), y.round())))
            .collect();
        if !variables.is_empty() {
            put!(self, r#" style="{}""#, variables.join(";"));
        }
        let [x, y, width, height] = [rect.x, rect.y, rect.width, rect.height].map(Px);
        let color = if node.is_bad { BAD } else { node.color };
        let fill = color.towards(Color::WHITE, tint);
        let stroke = if node.look == Look::Label && !node.is_bad { fill } else { color };
        let paint = self.paint(format_args!(r#"fill="{fill}" stroke="{stroke}""#));
        put!(self, r#"><title>{}</title>"#, escape(&node.title));
        put!(
            self,
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{radius}"{paint}/>"#
        );
        self.text(node, rect);
        if !node.loops.is_empty() {
            self.loop_mark(node, (rect.x + rect.width - 2.0, rect.y + 1.0));
        }
        put!(self, "</{element}>\n");
    }

    fn text(&mut self, node: &Node, rect: &Rect) {
        let paint = self.paint(format_args!(r#"fill="{INK}""#));
        put!(
            self,
            "<text{paint}{}",
            if node.is_deprecated { r#" text-decoration="line-through""# } else { "" }
        );
        match node.look {
            Look::Label => put!(self, r#" font-family="{MONO}" font-size="{LABEL_SIZE}">"#),
            Look::Focus => put!(self, r#" font-weight="bold">"#),
            Look::Plain | Look::Service | Look::Crowd => put!(self, ">"),
        }
        let x = Px(rect.x + rect.width / 2.0);
        let top = rect.y + (rect.height - LINE_HEIGHT * node.lines.len() as f64) / 2.0;
        for (index, line) in node.lines.iter().enumerate() {
            let baseline = top + LINE_HEIGHT * index as f64 + 12.5;
            put!(self, r#"<tspan x="{x}" y="{baseline}">{}</tspan>"#, escape(line));
        }
        put!(self, "</text>");
    }

    /// A circling arrow on the corner of a box that links to its own type.
    fn loop_mark(&mut self, node: &Node, (x, y): Point) {
        let paint = self.paint(format_args!(r#"fill="{}" stroke="{}""#, Color::WHITE, node.color));
        put!(self, r#"<g class="loop" transform="translate({x} {y})"{paint}>"#);
        put!(self, "<title>To its own type: {}</title>", escape(&node.loops.join(", ")));
        put!(
            self,
            r#"<circle r="7"/><path fill="none" d="M3.3 1.2A3.5 3.5 0 1 1 2.8-2.1M3.2-4.4v2.8H.4"/></g>"#
        );
    }
}

fn classes(style: Style) -> String {
    let stroke = match style.stroke {
        Stroke::Solid => "required",
        Stroke::Dashed => "optional",
        Stroke::Bad => "bad",
    };
    let kind = match style.kind {
        RelationKind::Flow => " flow",
        kind if kind.is_uml() => " uml",
        _ => "",
    };
    format!("edge {stroke}{kind}")
}
