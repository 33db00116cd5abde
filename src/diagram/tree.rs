//! Builds a diagram that has one box in its centre, and branches to the left and to the right.
//!
//! ```text
//! OrderPaid ──┬─ ORDER ─▶ OrderPlaced ── CART ─▶ CartSaved
//! OrderSent ──┘
//! ```
//!
//! A box that belongs to two branches is drawn twice, so no arrows cross.

use indexmap::IndexSet;

use super::layout::Orientation;
use super::node::{Node, Subject};
use super::sketch::{Diagram, Sketch};
use super::style::Style;

/// A branch has room for this many leaves. Callers draw any more as one box that counts them.
pub(super) const MAX_LEAVES: usize = 7;
pub(super) const MAX_BRANCHES: usize = 14;

/// A labelled arrow between the centre and one or more other boxes, which are its leaves.
pub(super) struct Branch {
    pub(super) label: Node,
    pub(super) style: Style,
    pub(super) leaves: Vec<Node>,
}

/// Lays out `centre`, with the `incoming` branches on its left and the `outgoing` on its right.
pub(super) fn tree(
    incoming: Vec<Branch>,
    centre: Node,
    outgoing: Vec<Branch>,
    title: String,
) -> Diagram {
    let mut sketch = Sketch::default();
    let centre = sketch.add(centre);

    for branch in incoming {
        let label = sketch.add(branch.label);
        let leaves = sketch.add_all(branch.leaves);
        sketch.join_through(&leaves, label, &[centre], branch.style);
    }
    for branch in outgoing {
        let label = sketch.add(branch.label);
        let leaves = sketch.add_all(branch.leaves);
        sketch.join_through(&[centre], label, &leaves, branch.style);
    }

    Diagram { is_tree: true, ..sketch.arrange(title, Orientation::LeftToRight) }
}

/// Replaces the branches that would make the diagram too tall by one, which links to `full_list`.
pub(super) fn limit_branches(branches: Vec<Branch>, full_list: Subject) -> Vec<Branch> {
    limit_first_branches(branches, 0, full_list)
}

/// This is like [`limit_branches`], for a caller that has made at least [`MAX_BRANCHES`], and has
/// only counted the `rest`.
pub(super) fn limit_first_branches(
    mut branches: Vec<Branch>,
    rest: usize,
    full_list: Subject,
) -> Vec<Branch> {
    if branches.len() + rest <= MAX_BRANCHES {
        return branches;
    }

    let left_out = branches.split_off(MAX_BRANCHES - 1);
    let names: IndexSet<_> =
        left_out.iter().flat_map(|branch| branch.label.title.split(", ")).collect();
    let style = if left_out[0].style == Style::FLOW { Style::FLOW } else { Style::link(false) };

    branches.push(Branch {
        label: Node::label(&[format!("{} more", names.len() + rest)]),
        style,
        leaves: vec![Node::summary("See the table", full_list)],
    });
    branches
}
