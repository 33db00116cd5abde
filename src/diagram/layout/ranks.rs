//! Decides which row each box is in, so that arrows point down. An arrow that closes a cycle points
//! up instead, and hidden arrows are ignored.

use std::cmp::Reverse;

use layout::adt::dag::DAG;
use layout::topo::optimizer::RankOptimizer;
use petgraph::algo::has_path_connecting;
use petgraph::graph::{DiGraph, NodeIndex};

use super::PAGE_WIDTH;
use super::components::connected;
use super::placement::Orientation;
use crate::diagram::geometry::Size;
use crate::diagram::style::{Arrow, End};
use crate::model::RelationKind;

/// The boxes of a row may take this much of the page. The rest is for arrows to pass through.
const MAX_ROW_WIDTH: f64 = 0.92 * PAGE_WIDTH;

/// Returns the boxes of each row, from the top. `gap` is the space that each box needs beside it.
pub(super) fn rows(
    sizes: &[Size],
    arrows: &[Arrow],
    gap: f64,
    orientation: Orientation,
) -> Vec<Vec<usize>> {
    let shown: Vec<_> = arrows.iter().filter(|arrow| !arrow.is_hidden).collect();
    let ranks = ranks(sizes.len(), shown.clone());
    let widths: Vec<_> = sizes.iter().map(|size| size.width + gap).collect();

    // Without its hidden arrows, the diagram may fall into components that can move freely.
    let mut components = connected(sizes.len(), shown);
    components.sort_by_key(|component| Reverse(component.len()));

    let row_count = ranks.iter().max().map_or(0, |last| last + 1);
    let mut rows = vec![Vec::new(); row_count];
    for component in components {
        let offset = roomiest_offset(&component, &ranks, &rows, &widths);
        for index in component {
            rows[ranks[index] + offset].push(index);
        }
    }
    rows.retain(|row| !row.is_empty());

    match orientation {
        Orientation::TopToBottom => wrap_wide_rows(rows, &widths),
        Orientation::LeftToRight => rows,
    }
}

fn row_width(row: &[usize], widths: &[f64]) -> f64 {
    row.iter().map(|&index| widths[index]).sum()
}

/// Returns by how many rows to move `component` down, so that it lands where `rows` are emptiest.
fn roomiest_offset(
    component: &[usize],
    ranks: &[usize],
    rows: &[Vec<usize>],
    widths: &[f64],
) -> usize {
    let lowest_rank = component.iter().map(|&index| ranks[index]).max().unwrap_or(0);

    let mut best_offset = 0;
    let mut least_used = f64::INFINITY;
    for offset in 0..rows.len() - lowest_rank {
        let used: f64 =
            component.iter().map(|&index| row_width(&rows[ranks[index] + offset], widths)).sum();
        if used < least_used {
            best_offset = offset;
            least_used = used;
        }
    }
    best_offset
}

/// Splits each row that is too wide for the page into rows of about equally many boxes.
fn wrap_wide_rows(rows: Vec<Vec<usize>>, widths: &[f64]) -> Vec<Vec<usize>> {
    let mut wrapped = Vec::new();
    for row in rows {
        let row_count = (row_width(&row, widths) / MAX_ROW_WIDTH).ceil().max(1.0) as usize;
        wrapped.extend(row.chunks(row.len().div_ceil(row_count)).map(<[usize]>::to_vec));
    }
    wrapped
}

/// Returns the rank of each box, which is its row before any wrapping.
///
/// Ranks need a graph without cycles, so an arrow that would close one is turned around. Solid
/// arrows are added first, which leaves the dashed ones to be turned.
fn ranks(box_count: usize, mut arrows: Vec<&Arrow>) -> Vec<usize> {
    arrows.sort_by_key(|arrow| arrow.style.stroke);

    let mut dag = DAG::new();
    dag.set_validate(false);
    dag.new_nodes(box_count);

    // layout-rs's own search for a path takes exponential time on dense graphs, so paths are
    // searched for in this petgraph copy.
    let mut graph = DiGraph::<(), ()>::new();
    for _ in 0..box_count {
        graph.add_node(());
    }

    let mut is_turned_label = vec![false; box_count];
    for (index, arrow) in arrows.iter().enumerate() {
        let Arrow { from, to, style, .. } = **arrow;

        // A labelled flow is two arrows, one to its label and one from it. They are turned
        // together or not at all, so that the flow does not make a U-turn at its label.
        let leads_to_label = style.kind == RelationKind::Flow && style.head == End::None;
        if leads_to_label {
            is_turned_label[to] = arrows
                .get(index + 1)
                .is_some_and(|next| next.from == to && has_path(&graph, next.to, from));
        }

        let is_turned = is_turned_label[to] || is_turned_label[from] || has_path(&graph, to, from);
        let (upper, lower) = if is_turned { (to, from) } else { (from, to) };
        graph.add_edge(NodeIndex::new(upper), NodeIndex::new(lower), ());
        dag.add_edge(upper.into(), lower.into());
    }

    // The optimiser moves boxes between ranks to shorten arrows.
    dag.recompute_node_ranks();
    RankOptimizer::new(&mut dag).optimize();
    dag.iter().map(|node| dag.level(node)).collect()
}

fn has_path(graph: &DiGraph<(), ()>, from: usize, to: usize) -> bool {
    has_path_connecting(graph, NodeIndex::new(from), NodeIndex::new(to), None)
}
