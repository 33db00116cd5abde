//! The ways to make the sketch of an overview smaller, when it has too much to be read.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use crate::diagram::node::{Node, Subject};
use crate::diagram::sketch::Sketch;
use crate::diagram::style::Style;
use crate::model::Catalog;
use crate::naming::counted;

// Past these, a diagram is slow to lay out and can no longer be read.
const MAX_NODES: usize = 80;
const MAX_ARROWS: usize = 180;

/// More types than this that have the same group and the same arrows are drawn as one box.
const MAX_SIMILAR_TYPES: usize = 12;

/// An arrow, as the box at one of its ends sees it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct ArrowEnd {
    is_outgoing: bool,
    other_box: usize,
    style: Style,
}

impl Sketch {
    /// Returns whether the sketch is small enough for an overview.
    pub(super) fn fits(&self) -> bool {
        self.nodes.len() <= MAX_NODES && self.arrows.len() <= MAX_ARROWS
    }

    /// Replaces many types that have the same group and the very same arrows by one box.
    pub(super) fn merge_similar_types(&mut self, catalog: &Catalog) {
        let mut ends = vec![Vec::new(); self.nodes.len()];
        for arrow in &self.arrows {
            let style = arrow.style;
            ends[arrow.from].push(ArrowEnd { is_outgoing: true, other_box: arrow.to, style });
            ends[arrow.to].push(ArrowEnd { is_outgoing: false, other_box: arrow.from, style });
        }

        let mut similar = BTreeMap::<(usize, Vec<ArrowEnd>), Vec<usize>>::new();
        for (index, (node, ends)) in self.nodes.iter().zip(ends).enumerate() {
            if let Subject::Type(id) = node.subject
                && !ends.is_empty()
            {
                similar.entry((catalog.get(id).group_index(), ends)).or_default().push(index);
            }
        }

        // The first box of each set stays, with its arrows, and stands for the whole set.
        let mut kept: BTreeSet<_> = (0..self.nodes.len()).collect();
        for ((group, _), boxes) in similar {
            if boxes.len() <= MAX_SIMILAR_TYPES {
                continue;
            }
            let node = Node::summary(&counted(boxes.len(), catalog.noun()), Subject::Group(group));
            self.nodes[boxes[0]] = Node { color: catalog.groups[group].color, ..node };
            for merged in &boxes[1..] {
                kept.remove(merged);
            }
        }
        self.keep_only(&Vec::from_iter(kept));
    }

    /// Drops the boxes that have no arrow, unless that is all of them. Returns how many have none.
    pub(super) fn drop_unconnected(&mut self) -> usize {
        let connected: BTreeSet<_> =
            self.arrows.iter().flat_map(|arrow| [arrow.from, arrow.to]).collect();
        let unconnected = self.nodes.len() - connected.len();
        if !connected.is_empty() {
            self.keep_only(&Vec::from_iter(connected));
        }
        unconnected
    }

    /// Drops the boxes that have the fewest arrows until the sketch fits. Returns how many went.
    pub(super) fn drop_least_connected(&mut self) -> usize {
        let original_count = self.nodes.len();
        let mut degrees = vec![0usize; original_count];
        for arrow in &self.arrows {
            degrees[arrow.from] += 1;
            degrees[arrow.to] += 1;
        }

        let mut kept: Vec<_> = (0..original_count).collect();
        kept.sort_by_key(|&node| Reverse(degrees[node]));
        kept.truncate(MAX_NODES);
        loop {
            self.arrows.retain(|arrow| kept.contains(&arrow.from) && kept.contains(&arrow.to));
            if self.arrows.len() <= MAX_ARROWS {
                break;
            }
            kept.pop();
        }

        kept.sort_unstable();
        self.keep_only(&kept);
        original_count - kept.len()
    }

    /// Drops every box whose index is not in the sorted list `kept`, and renumbers the rest.
    fn keep_only(&mut self, kept: &[usize]) {
        self.nodes = kept.iter().map(|&node| self.nodes[node].clone()).collect();

        for mut arrow in std::mem::take(&mut self.arrows) {
            if let Ok(from) = kept.binary_search(&arrow.from)
                && let Ok(to) = kept.binary_search(&arrow.to)
            {
                arrow.from = from;
                arrow.to = to;
                self.arrows.push(arrow);
            }
        }
    }
}
