//! Decides where along its row each vertex goes. The order within each row is already fixed.
//!
//! layout-rs makes a first placement, which leaves wide empty spaces. Each arrow then pulls on the
//! vertices at its ends, like a spring, until the rows settle. Last, long arrows are straightened.
//!
//! A *vertex* is a box, or a *waypoint* at which an arrow passes through a row.

use std::collections::BTreeSet;

use layout::adt::dag::NodeHandle;
use layout::core::base::Orientation as LayoutOrientation;
use layout::core::geometry::{Point as Vector, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use layout::topo::placer::Placer;

use super::PAGE_WIDTH;
use super::layers::Layers;
use super::placement::Orientation;

/// The room that a waypoint takes in its row.
const LANE_WIDTH: f64 = 10.0;
/// How many times each row is moved while the rows settle.
const SETTLING_ROUNDS: usize = 24;
const STRAIGHTENING_ROUNDS: usize = 4;
/// A slight pull on each vertex to stay where it is, for when nothing else pulls on it.
const INERTIA: f64 = 1e-6;

/// Returns the `x` of each vertex's centre.
pub(super) fn centres(layers: &Layers) -> Vec<f64> {
    let mut centres = first_placement(layers);
    let bounds = bounds(layers, &centres);

    // Waypoints pull hardest on each other, which keeps a long arrow in one line.
    settle(layers, &mut centres, bounds, |one, other| {
        if layers.is_waypoint(one) && layers.is_waypoint(other) { 8.0 } else { 1.0 }
    });

    match layers.orientation {
        Orientation::TopToBottom => straighten(layers, &mut centres),
        // Box 0 is the centre of a tree, and it has now gathered its branches around it.
        // Once it stops pulling on them, each can come level with its own leaves.
        Orientation::LeftToRight => {
            settle(
                layers,
                &mut centres,
                bounds,
                |one, other| {
                    if one == 0 || other == 0 { 0.0 } else { 1.0 }
                },
            )
        }
    }
    centres
}

/// Returns the room that `vertex` takes in its row, with the gap beside it.
fn room(layers: &Layers, vertex: usize) -> f64 {
    if layers.is_waypoint(vertex) { LANE_WIDTH } else { layers.sizes[vertex].width + layers.gap }
}

/// Returns the centres that layout-rs gives the vertices.
fn first_placement(layers: &Layers) -> Vec<f64> {
    let mut graph = VisualGraph::new(LayoutOrientation::TopToBottom);
    // Its self-check walks the whole graph after every change.
    graph.dag.set_validate(false);

    for vertex in 0..layers.vertex_count() {
        let shape = if layers.is_waypoint(vertex) {
            ShapeKind::new_connector("")
        } else {
            ShapeKind::new_box("")
        };
        // Only the width matters. The rows get their heights later.
        let size = Vector::new(room(layers, vertex), 40.0);
        let mut element = Element::create(shape, StyleAttr::simple(), graph.orientation(), size);
        element.pos = Position::new(Vector::zero(), size, Vector::zero(), Vector::zero());
        graph.add_node(element);
    }

    for (upper, lowers) in layers.below.iter().enumerate() {
        for &lower in BTreeSet::from_iter(lowers) {
            graph.dag.add_edge(upper.into(), lower.into());
        }
    }
    *graph.dag.ranks_mut() =
        layers.rows.iter().map(|row| row.iter().copied().map(NodeHandle::new).collect()).collect();

    Placer::new(&mut graph).layout(false);
    graph.iter_nodes().map(|node| graph.pos(node).center().x).collect()
}

/// A range of `x`.
#[derive(Clone, Copy)]
struct Bounds {
    left: f64,
    right: f64,
}

/// Returns the range that all rows must stay in. It is as wide as the page, or as the widest row.
/// Without it, rows that are pulled only by their arrows would drift apart like stairs.
fn bounds(layers: &Layers, centres: &[f64]) -> Bounds {
    let row_widths =
        layers.rows.iter().map(|row| row.iter().map(|&vertex| room(layers, vertex)).sum());
    let width = row_widths.fold(PAGE_WIDTH - 30.0, f64::max);
    let middle = centres.iter().sum::<f64>() / centres.len() as f64;
    Bounds { left: middle - width / 2.0, right: middle + width / 2.0 }
}

/// Vertices that touch each other in a row, and so move together.
///
/// A block's position is given as its *origin*: the `x` at which its row would begin, if all the
/// row's vertices touched and the block stayed where it is. Blocks do not overlap as long as
/// their origins grow from left to right.
struct Block {
    vertex_count: usize,
    /// The sum of the pulls on it.
    pull: f64,
    /// The sum of each origin that it is pulled to, times the strength of that pull.
    weighted_sum: f64,
}

impl Block {
    /// Returns the origin at which the pulls on the block are in balance.
    fn origin(&self) -> f64 {
        self.weighted_sum / self.pull
    }
}

/// Moves each row towards its neighbours, going down and up in turn.
/// `pull` says how hard an arrow between two vertices pulls on them.
fn settle(
    layers: &Layers,
    centres: &mut [f64],
    bounds: Bounds,
    pull: impl Fn(usize, usize) -> f64,
) {
    let down_and_up = layers.rows.iter().chain(layers.rows.iter().rev());
    let mut blocks = Vec::<Block>::new();
    // For each vertex of the row, the distance of its centre from the origin.
    let mut offsets = Vec::new();

    for row in down_and_up.cycle().take(SETTLING_ROUNDS * layers.rows.len()) {
        blocks.clear();
        offsets.clear();

        let mut row_width = 0.0;
        for &vertex in row {
            let offset = row_width + room(layers, vertex) / 2.0;
            offsets.push(offset);
            row_width += room(layers, vertex);

            let weighted_sum = INERTIA * (centres[vertex] - offset);
            let mut block = Block { vertex_count: 1, pull: INERTIA, weighted_sum };
            for &neighbour in layers.above[vertex].iter().chain(&layers.below[vertex]) {
                let strength = pull(vertex, neighbour);
                block.pull += strength;
                block.weighted_sum += strength * (centres[neighbour] - offset);
            }
            push_block(&mut blocks, block);
        }

        let origins =
            blocks.iter().flat_map(|block| std::iter::repeat_n(block.origin(), block.vertex_count));
        for ((&vertex, offset), origin) in row.iter().zip(&offsets).zip(origins) {
            centres[vertex] = origin.min(bounds.right - row_width).max(bounds.left) + offset;
        }
    }
}

/// Adds `block` at the right end of a row, and merges it with the blocks that it would overlap.
fn push_block(blocks: &mut Vec<Block>, mut block: Block) {
    while let Some(left) = blocks.pop_if(|left| left.origin() >= block.origin()) {
        block.vertex_count += left.vertex_count;
        block.pull += left.pull;
        block.weighted_sum += left.weighted_sum;
    }
    blocks.push(block);
}

/// The vertices that are next to one vertex in its row.
#[derive(Clone, Copy, Default)]
struct Adjacent {
    left: Option<usize>,
    right: Option<usize>,
}

/// Gives the waypoints of each long arrow the same `x`, for as many rows at a time as there is
/// room.
fn straighten(layers: &Layers, centres: &mut [f64]) {
    let mut adjacent = vec![Adjacent::default(); centres.len()];
    for pair in layers.rows.iter().flat_map(|row| row.windows(2)) {
        adjacent[pair[0]].right = Some(pair[1]);
        adjacent[pair[1]].left = Some(pair[0]);
    }

    // The longest track of a bundle goes last, so it decides about the waypoints that they share.
    let mut tracks: Vec<_> = layers.tracks.iter().map(|track| &track.vertices).collect();
    tracks.sort_by_key(|vertices| vertices.len());

    for vertices in tracks.iter().cycle().take(STRAIGHTENING_ROUNDS * tracks.len()) {
        let mut waypoints = &vertices[1..vertices.len() - 1];
        while !waypoints.is_empty() {
            let (count, free) = shared_free_range(layers, centres, &adjacent, waypoints);
            let (straight, rest) = waypoints.split_at(count);

            let mean = straight.iter().map(|&vertex| centres[vertex]).sum::<f64>() / count as f64;
            for &vertex in straight {
                centres[vertex] = mean.max(free.left).min(free.right);
            }
            waypoints = rest;
        }
    }
}

/// Returns how many of `waypoints`, from the first, can have one `x` without pushing other
/// vertices aside, and the range for that `x`. The count is at least one.
fn shared_free_range(
    layers: &Layers,
    centres: &[f64],
    adjacent: &[Adjacent],
    waypoints: &[usize],
) -> (usize, Bounds) {
    let mut shared = Bounds { left: f64::MIN, right: f64::MAX };
    for (count, &waypoint) in waypoints.iter().enumerate() {
        let mut narrowed = shared;
        if let Some(left) = adjacent[waypoint].left {
            let edge = centres[left] + (room(layers, left) + LANE_WIDTH) / 2.0;
            narrowed.left = edge.max(shared.left);
        }
        if let Some(right) = adjacent[waypoint].right {
            let edge = centres[right] - (room(layers, right) + LANE_WIDTH) / 2.0;
            narrowed.right = edge.min(shared.right);
        }

        // The small allowance is for rounding errors.
        if count > 0 && narrowed.left > narrowed.right + 0.01 {
            return (count, shared);
        }
        shared = narrowed;
    }
    (waypoints.len(), shared)
}
