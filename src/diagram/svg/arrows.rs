//! Writes the arrows of a diagram as SVG: their lines, and the marks at their ends.

use std::collections::BTreeSet;
use std::fmt::Display;

use super::{FAULT_COLOR, Writer};
use crate::diagram::geometry::Point;
use crate::diagram::layout::Route;
use crate::diagram::sketch::{Diagram, RoutedArrow};
use crate::diagram::stack::{Line, Stack};
use crate::diagram::style::{End, Stroke, Style};
use crate::markdown::escape;
use crate::model::{Color, RelationKind};

const LINE_COLOR: Color = Color::hex(0x6b7687);

// The corners of each mark. The tip is at the origin, and `x` runs back along the line.
const ARROW: &[Point] = &[Point::new(0.0, 0.0), Point::new(8.0, 3.5), Point::new(8.0, -3.5)];
const OPEN_ARROW: &[Point] =
    &[Point::new(8.0, 4.5), Point::new(0.0, 0.0), Point::new(8.0, -4.5), Point::new(0.0, 0.0)];
const TRIANGLE: &[Point] = &[Point::new(0.0, 0.0), Point::new(11.0, 6.0), Point::new(11.0, -6.0)];
const DIAMOND: &[Point] =
    &[Point::new(0.0, 0.0), Point::new(6.5, 4.0), Point::new(13.0, 0.0), Point::new(6.5, -4.0)];

/// Returns the CSS classes that tell arrows in `style` from others.
pub(super) fn classes(style: Style) -> String {
    let stroke = match style.stroke {
        Stroke::Solid => "required",
        Stroke::Dashed => "optional",
        Stroke::Faulty => "bad",
    };
    let kind = match style.kind {
        RelationKind::Flow => " flow",
        kind if kind.is_uml() => " uml",
        _ => "",
    };
    format!("{stroke}{kind}")
}

impl Writer {
    /// Writes one arrow of `diagram`, as a group that scripts can find by its two ends.
    pub(super) fn arrow(&mut self, diagram: &Diagram, RoutedArrow { arrow, route }: &RoutedArrow) {
        let off = if arrow.is_hidden { " off" } else { "" };
        put!(self, r#"<g class="edge {}{off}""#, classes(arrow.style));
        if let Some(from) = &diagram.nodes[arrow.from].node.key
            && let Some(to) = &diagram.nodes[arrow.to].node.key
        {
            put!(self, r#" data-from="{}" data-to="{}""#, escape(from), escape(to));
        }
        put!(self, "><title>{}</title>", escape(&arrow.title));

        self.line(arrow.style, route);
        put!(self, "</g>\n");
    }

    /// Writes the line along `route`, and the marks at its two ends.
    pub(super) fn line(&mut self, style: Style, route: &Route) {
        let color = if style.stroke == Stroke::Faulty { FAULT_COLOR } else { LINE_COLOR };
        let dashes = if style.stroke == Stroke::Dashed { "5 4" } else { "none" };
        let paint = self.paint(format_args!(
            r#"fill="none" stroke="{color}" stroke-width="1.25" stroke-dasharray="{dashes}""#
        ));
        put!(self, r#"<path class="line"{paint} d=""#);
        self.route_path(route);
        put!(self, "\"/>");

        // A route begins at the arrow's target.
        let points = &route.points;
        let last = points.len() - 1;
        self.end_mark(style.head, color, points[0], points[1]);
        self.end_mark(style.tail, color, points[last], points[last - 1]);
    }

    /// Writes the path data of `route`, whose pieces are straight and curved in turn.
    fn route_path(&mut self, route: &Route) {
        put!(self, "M{} {}", route.points[0].x, route.points[0].y);

        for (index, piece) in route.points.windows(2).enumerate() {
            let Point { x: from_x, y: from_y } = piece[0];
            let Point { x, y } = piece[1];

            if index % 2 == 0 {
                put!(self, "L{x} {y}");
            } else if route.is_horizontal {
                let middle = (x + from_x) / 2.0;
                put!(self, "C{middle} {from_y} {middle} {y} {x} {y}");
            } else if y == from_y {
                // A Bézier curve comes three quarters of the way to its two control points.
                let control = y + Route::SAG * 4.0 / 3.0;
                put!(self, "C{from_x} {control} {x} {control} {x} {y}");
            } else {
                let middle = (y + from_y) / 2.0;
                put!(self, "C{from_x} {middle} {x} {middle} {x} {y}");
            }
        }
    }

    /// Writes the arrows of the stacked arrangement, as one group for each style.
    pub(super) fn stacked_arrows(&mut self, stack: &Stack) {
        let styles: BTreeSet<_> = stack.lines.iter().map(|line| line.style).collect();

        // Solid lines come last, so that they cover the dashed ones on the trunk.
        for style in styles.into_iter().rev() {
            let lines: Vec<_> = stack.lines.iter().filter(|line| line.style == style).collect();

            put!(self, r#"<g class="stacked {}"><path d=""#, classes(style));
            for line in &lines {
                self.stacked_path(line);
            }
            put!(self, "\"/>");

            self.stacked_end_marks(&lines);
            put!(self, "</g>");
        }
    }

    /// Writes the path data of `line`.
    fn stacked_path(&mut self, line: &Line) {
        // The dashes of lines that share the trunk fall on each other only if all start from it.
        let mut points = line.points.clone();
        if points[0].x > points[points.len() - 1].x {
            points.reverse();
        }

        put!(self, "M{} {}", points[0].x, points[0].y);
        for piece in points.windows(2) {
            if piece[0].x != piece[1].x {
                put!(self, "H{}", piece[1].x);
            } else if piece[0].y != piece[1].y {
                put!(self, "V{}", piece[1].y);
            }
        }
    }

    /// Writes the marks at the ends of `lines`. A mark that several lines share is written once.
    fn stacked_end_marks(&mut self, lines: &[&Line]) {
        let mut written = Vec::new();
        for Line { style, points } in lines {
            let last = points.len() - 1;
            let head = (style.head, points[last], points[last - 1]);
            let tail = (style.tail, points[0], points[1]);

            for (end, tip, back) in [head, tail] {
                if !written.contains(&(end, tip)) {
                    written.push((end, tip));
                    self.end_mark(end, LINE_COLOR, tip, back);
                }
            }
        }
    }

    /// Writes the mark `end`. Its tip is at `tip`, and it lies on the line from there to `back`,
    /// which is horizontal or vertical.
    fn end_mark(&mut self, end: End, color: Color, tip: Point, back: Point) {
        let (class, fill, corners): (&str, &dyn Display, &[Point]) = match end {
            End::None => return,
            End::Arrow => ("head", &color, ARROW),
            End::OpenArrow => ("head open", &"none", OPEN_ARROW),
            End::Triangle => ("head hollow", &Color::WHITE, TRIANGLE),
            End::Diamond => ("head", &color, DIAMOND),
            End::HollowDiamond => ("head hollow", &Color::WHITE, DIAMOND),
        };
        let paint = self.paint(format_args!(r#"fill="{fill}" stroke="{color}""#));
        put!(self, r#"<path class="{class}"{paint} d="M"#);

        let along_x = sign(back.x - tip.x);
        let along_y = sign(back.y - tip.y);
        for corner in corners {
            let x = tip.x + corner.x * along_x + corner.y * along_y;
            let y = tip.y + corner.x * along_y + corner.y * along_x;
            put!(self, " {x} {y}");
        }
        put!(self, "z\"/>");
    }
}

/// Returns -1, 0 or 1. `f64::signum` would give 1 for zero.
fn sign(number: f64) -> f64 {
    if number == 0.0 { 0.0 } else { number.signum() }
}
