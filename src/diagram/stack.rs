//! A second arrangement of a tree diagram, from top to bottom, for a narrow screen.
//!
//! A trunk runs down the left side. The branches that lead to the centre hang on it above the
//! centre, and those that lead away hang on it below.
//!
//! ```text
//! ┌─ ORDER ─┬─ OrderPaid
//! │         └─ OrderSent
//! OrderPlaced
//! └─ CART ─── CartSaved
//! ```
//!
//! The SVG has the lines of both arrangements, but each box only once. On a narrow screen, the
//! page's style sheet moves the boxes to their places in this one.

use super::geometry::{Point, Size};
use super::sketch::Diagram;
use super::style::Style;

/// The index of the box that a tree spreads from.
const CENTRE: usize = 0;

const MARGIN: f64 = 4.0;
const TRUNK_X: f64 = 14.0;
const BRANCH_X: f64 = 28.0;
/// The gap between a branch's box and its leaves.
const COLUMN_GAP: f64 = 22.0;
/// How far from a branch's box the lines to its leaves part.
const FORK_DISTANCE: f64 = 8.0;
const LEAF_GAP: f64 = 6.0;
const BRANCH_GAP: f64 = 10.0;

/// The stacked arrangement of one diagram.
pub(super) struct Stack {
    /// While the stack is being made, the height is where the next branch goes.
    pub(super) size: Size,
    /// The top left corner of each of the diagram's boxes.
    pub(super) corners: Vec<Point>,
    pub(super) lines: Vec<Line>,
}

/// An arrow that is made of horizontal and vertical pieces.
pub(super) struct Line {
    pub(super) style: Style,
    /// Its source, its corners and its target.
    pub(super) points: Vec<Point>,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    /// The arrows point towards the centre.
    Incoming,
    Outgoing,
}

/// A box that is one step further from the centre than another, and the style of the arrow between
/// them.
struct Child {
    node: usize,
    style: Style,
}

/// The height at which a branch meets the trunk, and the style of its arrow.
struct Joint {
    y: f64,
    style: Style,
}

impl Stack {
    /// Arranges `diagram`, which must be a tree.
    pub(super) fn of(diagram: &Diagram) -> Stack {
        let mut stack = Stack {
            size: Size { width: 0.0, height: MARGIN },
            corners: vec![Point::default(); diagram.nodes.len()],
            lines: Vec::new(),
        };

        let incoming = stack.add_side(diagram, Side::Incoming);

        let top = stack.size.height + if incoming.is_empty() { 0.0 } else { BRANCH_GAP };
        let bottom = top + diagram.nodes[CENTRE].rect.height;
        stack.place(diagram, CENTRE, Point::new(MARGIN, top));
        stack.size.height = bottom + BRANCH_GAP;

        let outgoing = stack.add_side(diagram, Side::Outgoing);

        for Joint { y, style } in incoming {
            let points =
                vec![Point::new(BRANCH_X, y), Point::new(TRUNK_X, y), Point::new(TRUNK_X, top)];
            stack.lines.push(Line { style, points });
        }
        for Joint { y, style } in outgoing {
            let points =
                vec![Point::new(TRUNK_X, bottom), Point::new(TRUNK_X, y), Point::new(BRANCH_X, y)];
            stack.lines.push(Line { style, points });
        }
        stack
    }

    /// Adds the branches of one side, and returns where they meet the trunk.
    fn add_side(&mut self, diagram: &Diagram, side: Side) -> Vec<Joint> {
        let mut joints = Vec::new();
        for branch in children(diagram, CENTRE, side) {
            let y = self.add_branch(diagram, branch.node, side);
            joints.push(Joint { y, style: branch.style });
        }
        joints
    }

    /// Adds the box `branch`, with a column of its leaves beside it. Returns the height of its
    /// middle.
    fn add_branch(&mut self, diagram: &Diagram, branch: usize, side: Side) -> f64 {
        let rect = diagram.nodes[branch].rect;
        let leaves = children(diagram, branch, side);

        // The box is level with its first leaf.
        let first_height = leaves.first().map_or(0.0, |leaf| diagram.nodes[leaf.node].rect.height);
        let middle = self.size.height + (rect.height.max(first_height) / 2.0).round();
        self.place(diagram, branch, Point::new(BRANCH_X, middle - rect.height / 2.0));

        let right_edge = BRANCH_X + rect.width;
        let fork_x = right_edge + FORK_DISTANCE;
        let leaf_x = right_edge + COLUMN_GAP;
        let mut y = middle - first_height / 2.0;
        for leaf in leaves {
            let height = diagram.nodes[leaf.node].rect.height;
            self.place(diagram, leaf.node, Point::new(leaf_x, y));

            let leaf_middle = y + height / 2.0;
            let mut points = vec![
                Point::new(right_edge, middle),
                Point::new(fork_x, middle),
                Point::new(fork_x, leaf_middle),
                Point::new(leaf_x, leaf_middle),
            ];
            if side == Side::Incoming {
                points.reverse();
            }
            self.lines.push(Line { style: leaf.style, points });
            y += height + LEAF_GAP;
        }

        self.size.height = (y - LEAF_GAP).max(middle + rect.height / 2.0) + BRANCH_GAP;
        middle
    }

    /// Puts a box's top left corner at `corner`, and widens the stack to hold it.
    fn place(&mut self, diagram: &Diagram, node: usize, corner: Point) {
        self.corners[node] = corner;
        self.size.width = self.size.width.max(corner.x + diagram.nodes[node].rect.width + MARGIN);
    }
}

/// Returns the boxes on `side` that are one step further from the centre than `parent`.
fn children(diagram: &Diagram, parent: usize, side: Side) -> Vec<Child> {
    let mut children = Vec::new();
    for routed in &diagram.arrows {
        let arrow = &routed.arrow;
        let (near, far) = match side {
            Side::Incoming => (arrow.to, arrow.from),
            Side::Outgoing => (arrow.from, arrow.to),
        };
        if near == parent {
            children.push(Child { node: far, style: arrow.style });
        }
    }
    children
}
