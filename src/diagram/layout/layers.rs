//! A connected graph as rows, in which every arrow steps from one row to the next.

use std::collections::HashMap;

use layout::adt::dag::{DAG, NodeHandle};
use layout::topo::optimizer::RankOptimizer;
use petgraph::algo::has_path_connecting;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Direction, PAGE_WIDTH, Point};
use crate::diagram::Arrow;

/// The way of one arrow, from its upper end to its lower.
pub(super) struct Track {
    pub(super) vertices: Vec<usize>,
    /// Whether the arrow points up, against the flow.
    pub(super) is_reversed: bool,
    /// Arrows that look alike and share a target run together, and have one number here.
    pub(super) bundle: usize,
}

pub(super) struct Layers {
    /// The first vertices are the boxes. The rest are where tracks pass through a row.
    pub(super) sizes: Vec<Point>,
    pub(super) rows: Vec<Vec<usize>>,
    pub(super) above: Vec<Vec<usize>>,
    pub(super) below: Vec<Vec<usize>>,
    pub(super) tracks: Vec<Track>,
    /// The least space between two boxes of a row.
    pub(super) gap: f64,
}

impl Layers {
    pub(super) fn new(sizes: Vec<Point>, arrows: &[Arrow], direction: Direction) -> Layers {
        let gap = if direction == Direction::Down { 22.0 } else { 8.0 };
        let steps = downward_steps(sizes.len(), arrows);
        let mut rows = rank(sizes.len(), &steps);
        if direction == Direction::Down {
            rows = rows.into_iter().flat_map(|row| wrap(row, &sizes, gap)).collect();
        }
        let mut level = vec![0; sizes.len()];
        for (index, row) in rows.iter().enumerate() {
            row.iter().for_each(|node| level[*node] = index);
        }
        let (above, below) = (vec![Vec::new(); sizes.len()], vec![Vec::new(); sizes.len()]);
        let mut layers = Layers { sizes, rows, above, below, tracks: Vec::new(), gap };
        let (mut bundles, mut passes) = (HashMap::new(), HashMap::new());
        for (index, (arrow, &(upper, lower))) in arrows.iter().zip(&steps).enumerate() {
            let is_reversed = upper != arrow.from;
            let look = (arrow.to, arrow.stroke, arrow.head, is_reversed.then_some(index));
            let bundle = *bundles.entry(look).or_insert(index);
            let mut vertices = vec![upper];
            for row in level[upper] + 1..level[lower] {
                vertices.push(*passes.entry((bundle, row)).or_insert_with(|| layers.add_pass(row)));
            }
            vertices.push(lower);
            vertices.windows(2).for_each(|pair| layers.connect(pair[0], pair[1]));
            layers.tracks.push(Track { vertices, is_reversed, bundle });
        }
        layers
    }

    fn add_pass(&mut self, row: usize) -> usize {
        self.above.push(Vec::new());
        self.below.push(Vec::new());
        self.rows[row].push(self.above.len() - 1);
        self.above.len() - 1
    }

    fn connect(&mut self, upper: usize, lower: usize) {
        if !self.below[upper].contains(&lower) {
            self.below[upper].push(lower);
            self.above[lower].push(upper);
        }
    }
}

/// Each arrow's upper and lower end. Cycles are broken at the weakest arrows.
fn downward_steps(nodes: usize, arrows: &[Arrow]) -> Vec<(usize, usize)> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<NodeIndex> = (0..nodes).map(|_| graph.add_node(())).collect();
    let mut steps: Vec<_> = arrows.iter().map(|arrow| (arrow.from, arrow.to)).collect();
    let mut by_strength: Vec<_> = (0..arrows.len()).collect();
    by_strength.sort_by_key(|&index| arrows[index].stroke);
    for index in by_strength {
        let (from, to) = steps[index];
        if has_path_connecting(&graph, nodes[to], nodes[from], None) {
            steps[index] = (to, from);
        }
        graph.add_edge(nodes[steps[index].0], nodes[steps[index].1], ());
    }
    steps
}

fn rank(nodes: usize, steps: &[(usize, usize)]) -> Vec<Vec<usize>> {
    let mut dag = DAG::new();
    dag.set_validate(false);
    dag.new_nodes(nodes);
    steps.iter().for_each(|&(upper, lower)| dag.add_edge(upper.into(), lower.into()));
    dag.recompute_node_ranks();
    RankOptimizer::new(&mut dag).optimize();
    let rows = dag.ranks().iter().filter(|row| !row.is_empty()).map(|row| {
        let mut row: Vec<_> = row.iter().map(NodeHandle::get_index).collect();
        row.sort_unstable();
        row
    });
    rows.collect()
}

/// Splits a row that is too wide for the page into even ones, leaving room for lines to pass.
fn wrap(row: Vec<usize>, sizes: &[Point], gap: f64) -> Vec<Vec<usize>> {
    let width: f64 = row.iter().map(|node| sizes[*node].0 + gap).sum();
    let parts = (width / (0.92 * PAGE_WIDTH)).ceil().max(1.0) as usize;
    row.chunks(row.len().div_ceil(parts)).map(<[usize]>::to_vec).collect()
}
