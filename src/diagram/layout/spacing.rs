//! Where along its row each vertex goes.

use layout::adt::dag::NodeHandle;
use layout::core::base::Orientation;
use layout::core::geometry::{Point as Vector, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use layout::topo::placer::Placer;

use super::layers::Layers;
use super::{Direction, PAGE_WIDTH};

/// The room that a line takes as it passes between the boxes of a row.
const LANE: f64 = 10.0;

impl Layers {
    /// The room that a vertex takes in its row.
    fn room(&self, vertex: usize) -> f64 {
        self.sizes.get(vertex).map_or(LANE, |size| size.0 + self.gap)
    }

    /// The x of each vertex's centre.
    pub(super) fn centres(&self, direction: Direction) -> Vec<f64> {
        let mut graph = VisualGraph::new(Orientation::TopToBottom);
        // Its self-check walks the whole graph after every change.
        graph.dag.set_validate(false);
        for vertex in 0..self.above.len() {
            let size = Vector::new(self.room(vertex), 40.0);
            let shape = match vertex < self.sizes.len() {
                true => ShapeKind::new_box(""),
                false => ShapeKind::new_connector(""),
            };
            let mut element =
                Element::create(shape, StyleAttr::simple(), graph.orientation(), size);
            element.pos = Position::new(Vector::zero(), size, Vector::zero(), Vector::zero());
            graph.add_node(element);
        }
        for (upper, lowers) in self.below.iter().enumerate() {
            for lower in std::collections::BTreeSet::from_iter(lowers) {
                graph.dag.add_edge(upper.into(), (*lower).into());
            }
        }
        let handles =
            |row: &Vec<usize>| row.iter().map(|vertex| NodeHandle::new(*vertex)).collect();
        *graph.dag.ranks_mut() = self.rows.iter().map(handles).collect();
        Placer::new(&mut graph).layout(false);
        let mut centres: Vec<_> =
            graph.iter_nodes().map(|node| graph.pos(node).center().x).collect();
        let is_pass = |vertex| vertex >= self.sizes.len();
        // Pulled only by their lines, rows would drift apart like stairs.
        let widest = self
            .rows
            .iter()
            .map(|row| row.iter().map(|v| self.room(*v)).sum())
            .fold(PAGE_WIDTH - 30.0, f64::max);
        let middle = centres.iter().sum::<f64>() / centres.len() as f64;
        let bounds = (middle - widest / 2.0, middle + widest / 2.0);
        self.settle(&mut centres, bounds, |a, b| if is_pass(a) && is_pass(b) { 8.0 } else { 1.0 });
        match direction {
            Direction::Down => self.straighten(&mut centres),
            // Once the root has centred its branches, it lets go, and each becomes level.
            Direction::Right => {
                self.settle(&mut centres, bounds, |a, b| if a.min(b) == 0 { 0.0 } else { 1.0 })
            }
        }
        centres
    }

    /// Draws each row towards its neighbours, which closes the empty bays of a first placement.
    fn settle(
        &self,
        centres: &mut [f64],
        (left, right): (f64, f64),
        pull: impl Fn(usize, usize) -> f64,
    ) {
        const ROUNDS: usize = 24;
        const INERTIA: f64 = 1e-6;
        let sweep = self.rows.iter().chain(self.rows.iter().rev());
        let (mut runs, mut offsets) = (Vec::<Run>::new(), Vec::new());
        for row in sweep.cycle().take(ROUNDS * self.rows.len()) {
            runs.clear();
            offsets.clear();
            let mut used = 0.0;
            for &vertex in row {
                let offset = used + self.room(vertex) / 2.0;
                used += self.room(vertex);
                offsets.push(offset);
                let mut run = Run {
                    length: 1,
                    pull: INERTIA,
                    weighted_sum: INERTIA * (centres[vertex] - offset),
                };
                for &other in self.above[vertex].iter().chain(&self.below[vertex]) {
                    let pull = pull(vertex, other);
                    run.pull += pull;
                    run.weighted_sum += pull * (centres[other] - offset);
                }
                while let Some(last) = runs.pop_if(|last| last.mean() >= run.mean()) {
                    run.length += last.length;
                    run.pull += last.pull;
                    run.weighted_sum += last.weighted_sum;
                }
                runs.push(run);
            }
            let starts = runs.iter().flat_map(|run| std::iter::repeat_n(run.mean(), run.length));
            for ((vertex, offset), start) in row.iter().zip(&offsets).zip(starts) {
                centres[*vertex] = start.min(right - used).max(left) + offset;
            }
        }
    }

    /// Makes long lines straight for as many rows at a time as there is room for.
    fn straighten(&self, centres: &mut [f64]) {
        let mut beside = vec![(None, None); centres.len()];
        for pair in self.rows.iter().flat_map(|row| row.windows(2)) {
            (beside[pair[0]].1, beside[pair[1]].0) = (Some(pair[1]), Some(pair[0]));
        }
        let mut tracks: Vec<_> = self.tracks.iter().map(|track| &track.vertices).collect();
        // A bundle's longest track goes last, and has the last word on the passes that they share.
        tracks.sort_by_key(|vertices| vertices.len());
        for vertices in tracks.iter().cycle().take(4 * tracks.len()) {
            let mut passes = &vertices[1..vertices.len() - 1];
            while !passes.is_empty() {
                let (mut low, mut high, mut length) = (f64::MIN, f64::MAX, 0);
                for &pass in passes {
                    let edge = |other: usize, side: f64| {
                        centres[other] + side * (self.room(other) + LANE) / 2.0
                    };
                    let from = beside[pass].0.map_or(low, |left| edge(left, 1.0).max(low));
                    let to = beside[pass].1.map_or(high, |right| edge(right, -1.0).min(high));
                    if from > to + 0.01 && length > 0 {
                        break;
                    }
                    (low, high, length) = (from, to, length + 1);
                }
                let (run, rest) = passes.split_at(length);
                let mean = run.iter().map(|pass| centres[*pass]).sum::<f64>() / length as f64;
                run.iter().for_each(|pass| centres[*pass] = mean.max(low).min(high));
                passes = rest;
            }
        }
    }
}

/// Vertices of a row that touch, and so move together.
struct Run {
    length: usize,
    pull: f64,
    /// Each place that it is pulled to, times the pull.
    weighted_sum: f64,
}

impl Run {
    /// Where the pulls on it balance.
    fn mean(&self) -> f64 {
        self.weighted_sum / self.pull
    }
}
