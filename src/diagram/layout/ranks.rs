//! Which row each box is in. Arrows that are switched off have no say in it.

use layout::adt::dag::DAG;
use layout::topo::optimizer::RankOptimizer;
use petgraph::algo::has_path_connecting;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Direction, PAGE_WIDTH, Point, connected};
use crate::diagram::{Arrow, End};
use crate::model::RelationKind;

pub(super) fn rows(
    sizes: &[Point],
    arrows: &[Arrow],
    gap: f64,
    direction: Direction,
) -> Vec<Vec<usize>> {
    let shown: Vec<_> = arrows.iter().filter(|arrow| !arrow.is_off).collect();
    let levels = levels(sizes.len(), shown.clone());
    let width = |row: &[usize]| row.iter().map(|node| sizes[*node].0 + gap).sum::<f64>();
    let mut parts = connected(sizes.len(), shown.into_iter());
    parts.sort_by_key(|part| std::cmp::Reverse(part.len()));
    let mut rows = vec![Vec::new(); levels.iter().max().map_or(0, |last| last + 1)];
    // Each smaller part slides down to where the rows have most room for it.
    for part in parts {
        let crowding =
            |drop: &usize| part.iter().map(|node| width(&rows[levels[*node] + drop])).sum::<f64>();
        let lowest = part.iter().map(|node| levels[*node]).max().unwrap_or(0);
        let drop = (0..rows.len() - lowest).min_by(|a, b| crowding(a).total_cmp(&crowding(b)));
        part.iter().for_each(|node| rows[levels[*node] + drop.unwrap_or(0)].push(*node));
    }
    // A row that is too wide for the page splits into even ones, leaving room for lines to pass.
    let limit = if direction == Direction::Down { 0.92 * PAGE_WIDTH } else { f64::INFINITY };
    let split = rows.iter().filter(|row| !row.is_empty()).flat_map(|row| {
        row.chunks(row.len().div_ceil((width(row) / limit).ceil().max(1.0) as usize))
    });
    split.map(<[usize]>::to_vec).collect()
}

/// Cycles are broken at their weakest arrows.
fn levels(nodes: usize, mut arrows: Vec<&Arrow>) -> Vec<usize> {
    let mut dag = DAG::new();
    dag.set_validate(false);
    dag.new_nodes(nodes);
    // layout-rs has its own search for a path, which takes exponential time on dense graphs.
    let mut graph = DiGraph::<(), ()>::new();
    let indices: Vec<NodeIndex> = (0..nodes).map(|_| graph.add_node(())).collect();
    arrows.sort_by_key(|arrow| arrow.style.stroke);
    // A flow that goes against the others does so on both sides of its label, which is then not a turning point.
    let mut is_against = vec![false; nodes];
    for (index, &&Arrow { from, to, style, .. }) in arrows.iter().enumerate() {
        let leads_back =
            |end: usize| has_path_connecting(&graph, indices[end], indices[from], None);
        if style.kind == RelationKind::Flow && style.head == End::None {
            is_against[to] =
                arrows.get(index + 1).is_some_and(|next| next.from == to && leads_back(next.to));
        }
        let closes_cycle = is_against[to] || is_against[from] || leads_back(to);
        let (upper, lower) = if closes_cycle { (to, from) } else { (from, to) };
        graph.add_edge(indices[upper], indices[lower], ());
        dag.add_edge(upper.into(), lower.into());
    }
    dag.recompute_node_ranks();
    RankOptimizer::new(&mut dag).optimize();
    dag.iter().map(|node| dag.level(node)).collect()
}
