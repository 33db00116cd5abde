//! A diagram before and after it is laid out.
//!
//! A [`Sketch`] is a list of boxes and of arrows between them. [`Sketch::arrange`] gives each a
//! place, and the result is a [`Diagram`].

use std::collections::BTreeSet;

use super::geometry::{Rect, Size};
use super::layout::{self, Orientation, PORT_SPACING, Route};
use super::node::Node;
use super::style::{Arrow, End, Style};
use super::text;

/// What to draw, before anything has a place.
#[derive(Clone, Debug, Default)]
pub(super) struct Sketch {
    pub(super) nodes: Vec<Node>,
    pub(super) arrows: Vec<Arrow>,
}

impl Sketch {
    /// Adds a box, and returns its index, by which arrows refer to it.
    pub(super) fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Adds several boxes, and returns their indices.
    pub(super) fn add_all(&mut self, nodes: Vec<Node>) -> Vec<usize> {
        nodes.into_iter().map(|node| self.add(node)).collect()
    }

    /// Joins each of `sources` to each of `targets` by way of the box `label`.
    ///
    /// A label is a box like any other, so that the layout leaves room for it. A labelled arrow is
    /// therefore two arrows: the first has only the tail, and the second has only the head.
    pub(super) fn join_through(
        &mut self,
        sources: &[usize],
        label: usize,
        targets: &[usize],
        style: Style,
    ) {
        let title = &self.nodes[label].title;

        let without_head = Style { head: End::None, ..style };
        for &source in sources {
            self.arrows.push(Arrow::new(source, label, without_head, title.clone()));
        }

        let without_tail = Style { tail: End::None, ..style };
        for &target in targets {
            self.arrows.push(Arrow::new(label, target, without_tail, title.clone()));
        }
    }

    /// Gives each box a place and each arrow a route.
    pub(super) fn arrange(self, title: String, orientation: Orientation) -> Diagram {
        let mut sizes: Vec<_> =
            self.nodes.iter().map(|node| text::box_size(&node.lines, node.kind)).collect();
        if orientation == Orientation::LeftToRight {
            for (node, size) in sizes.iter_mut().enumerate() {
                size.height = size.height.max(self.height_for_arrows(node));
            }
        }

        let placement = layout::arrange(&sizes, &self.arrows, orientation);

        let nodes = self.nodes.into_iter().zip(placement.boxes);
        let arrows = self.arrows.into_iter().zip(placement.routes);
        Diagram {
            title,
            size: placement.size,
            nodes: nodes.map(|(node, rect)| PlacedNode { node, rect }).collect(),
            arrows: arrows.map(|(arrow, route)| RoutedArrow { arrow, route }).collect(),
            is_tree: false,
        }
    }

    /// Returns the height that a box needs for the arrows at its left and right sides.
    /// Arrows of different styles meet it at different points, and each point needs room.
    fn height_for_arrows(&self, node: usize) -> f64 {
        let mut leaving = BTreeSet::new();
        let mut arriving = BTreeSet::new();
        for arrow in &self.arrows {
            if arrow.from == node {
                leaving.insert(arrow.style);
            }
            if arrow.to == node {
                arriving.insert(arrow.style);
            }
        }
        PORT_SPACING * leaving.len().max(arriving.len()) as f64
    }
}

/// A diagram that has been laid out. It can be written as often as needed.
#[derive(Debug)]
pub(crate) struct Diagram {
    pub(super) title: String,
    pub(super) size: Size,
    pub(super) nodes: Vec<PlacedNode>,
    pub(super) arrows: Vec<RoutedArrow>,
    /// Whether it is a tree that spreads from its first box. Only a tree can be stacked on a phone.
    pub(super) is_tree: bool,
}

#[derive(Debug)]
pub(super) struct PlacedNode {
    pub(super) node: Node,
    pub(super) rect: Rect,
}

#[derive(Debug)]
pub(super) struct RoutedArrow {
    pub(super) arrow: Arrow,
    pub(super) route: Route,
}

impl Diagram {
    pub(crate) fn has_arrows(&self) -> bool {
        !self.arrows.is_empty()
    }

    /// Returns whether any box has a relation to itself.
    pub(crate) fn has_loops(&self) -> bool {
        self.nodes.iter().any(|placed| !placed.node.loops.is_empty())
    }
}
