//! A second arrangement of a neighbourhood, from top to bottom, for a narrow screen.
//!
//! A trunk runs down the left. What leads to the centre hangs on it above the centre, and what the centre
//! leads to below. The page's style sheet moves each box to its place, so the boxes are written once.

use super::layout::Point;
use super::{Diagram, Style};

const MARGIN: f64 = 4.0;
const TRUNK: f64 = 14.0;
const FIRST_COLUMN: f64 = 28.0;
const COLUMN_GAP: f64 = 22.0;
const ROW_GAP: f64 = 6.0;
const BRANCH_GAP: f64 = 10.0;

pub(super) struct Stack {
    pub(super) size: Point,
    /// The top left corner of each box.
    pub(super) corners: Vec<Point>,
    /// Each line from its source to its target, by way of its corners.
    pub(super) lines: Vec<(Style, Vec<Point>)>,
}

impl Stack {
    pub(super) fn of(diagram: &Diagram) -> Stack {
        let mut stack = Stack {
            size: (0.0, MARGIN),
            corners: vec![(0.0, 0.0); diagram.nodes.len()],
            lines: Vec::new(),
        };
        let before = stack.side(diagram, true);
        let centre = diagram.nodes[0].1;
        let top = stack.size.1 + if before.is_empty() { 0.0 } else { BRANCH_GAP };
        stack.place(diagram, 0, (MARGIN, top));
        stack.size.1 = top + centre.height + BRANCH_GAP;
        let after = stack.side(diagram, false);
        for (style, y) in before {
            stack.lines.push((style, vec![(FIRST_COLUMN, y), (TRUNK, y), (TRUNK, top)]));
        }
        for (style, y) in after {
            stack
                .lines
                .push((style, vec![(TRUNK, top + centre.height), (TRUNK, y), (FIRST_COLUMN, y)]));
        }
        stack
    }

    fn place(&mut self, diagram: &Diagram, node: usize, corner: Point) {
        self.corners[node] = corner;
        self.size.0 = self.size.0.max(corner.0 + diagram.nodes[node].1.width + MARGIN);
    }

    /// Places the branches of one side, and returns the style of each and the height at which it meets the trunk.
    fn side(&mut self, diagram: &Diagram, is_before: bool) -> Vec<(Style, f64)> {
        let beyond = |near: usize| {
            let arrows = diagram.arrows.iter().map(|(arrow, _)| arrow);
            let own =
                arrows.filter(move |arrow| near == if is_before { arrow.to } else { arrow.from });
            own.map(move |arrow| (if is_before { arrow.from } else { arrow.to }, arrow.style))
        };
        let mut joints = Vec::new();
        for (branch, style) in beyond(0) {
            let (own, top) = (diagram.nodes[branch].1, self.size.1);
            let leaves: Vec<_> = beyond(branch).collect();
            let first_height =
                leaves.first().map_or(0.0, |(leaf, _)| diagram.nodes[*leaf].1.height);
            let middle = top + (own.height.max(first_height) / 2.0).round();
            self.place(diagram, branch, (FIRST_COLUMN, middle - own.height / 2.0));
            let (edge, mut y) = (FIRST_COLUMN + own.width, middle - first_height / 2.0);
            for (leaf, style) in leaves {
                let height = diagram.nodes[leaf].1.height;
                self.place(diagram, leaf, (edge + COLUMN_GAP, y));
                let (fork, level) = (edge + 8.0, y + height / 2.0);
                let mut points =
                    vec![(edge, middle), (fork, middle), (fork, level), (edge + COLUMN_GAP, level)];
                if is_before {
                    points.reverse();
                }
                self.lines.push((style, points));
                y += height + ROW_GAP;
            }
            self.size.1 = (y - ROW_GAP).max(middle + own.height / 2.0) + BRANCH_GAP;
            joints.push((style, middle));
        }
        joints
    }
}
