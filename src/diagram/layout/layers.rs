//! A connected diagram as rows, in which every arrow steps from one row to the next.
//!
//! An arrow that skips rows gets a *waypoint* in each row that it passes through, so that the row
//! leaves room for it. A *vertex* is a box or a waypoint. Vertices are known by their indices, and
//! the boxes come first.

use std::collections::HashMap;

use super::placement::Orientation;
use super::ranks;
use crate::diagram::geometry::Size;
use crate::diagram::style::{Arrow, Style};

/// A shown arrow counts this many times as much in the layout as a hidden one.
const SHOWN_WEIGHT: usize = 3;

/// The vertices that one arrow goes through.
pub(super) struct Track {
    /// Its upper box, its waypoints and its lower box.
    pub(super) vertices: Vec<usize>,
    /// Whether the arrow points to the first of `vertices`, rather than to the last.
    pub(super) is_reversed: bool,
    /// Whether both ends are in one row. The arrow then hangs in the gap below that row.
    pub(super) is_within_row: bool,
    /// Arrows that look alike and share a target run together as a *bundle*, with the same
    /// waypoints. This is the index of the bundle's first track.
    pub(super) bundle: usize,
    pub(super) style: Style,
}

pub(super) struct Layers {
    /// The size of each box.
    pub(super) sizes: Vec<Size>,
    /// The vertices of each row, from left to right.
    pub(super) rows: Vec<Vec<usize>>,
    /// Each vertex's neighbours in the row above. A neighbour is repeated to give it weight:
    /// `SHOWN_WEIGHT` times for a shown arrow, and once for a hidden one.
    pub(super) above: Vec<Vec<usize>>,
    /// Each vertex's neighbours in the row below, repeated in the same way.
    pub(super) below: Vec<Vec<usize>>,
    /// The track of each arrow.
    pub(super) tracks: Vec<Track>,
    /// The least space between two boxes of a row.
    pub(super) gap: f64,
    /// How the finished diagram will be turned. The layers themselves always go from top to bottom.
    pub(super) orientation: Orientation,
}

/// Arrows that have equal keys form one bundle.
#[derive(PartialEq, Eq, Hash)]
struct BundleKey {
    target: usize,
    style: Style,
    is_hidden: bool,
    is_reversed: bool,
}

impl Layers {
    /// Puts boxes of these `sizes` in rows, and gives each of `arrows` a track.
    pub(super) fn new(sizes: Vec<Size>, arrows: &[Arrow], orientation: Orientation) -> Layers {
        let gap = match orientation {
            Orientation::TopToBottom => 22.0,
            Orientation::LeftToRight => 8.0,
        };
        let mut layers = Layers {
            rows: ranks::rows(&sizes, arrows, gap, orientation),
            above: vec![Vec::new(); sizes.len()],
            below: vec![Vec::new(); sizes.len()],
            tracks: Vec::new(),
            sizes,
            gap,
            orientation,
        };
        layers.add_tracks(arrows);
        layers
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.above.len()
    }

    pub(super) fn is_waypoint(&self, vertex: usize) -> bool {
        vertex >= self.sizes.len()
    }

    fn add_tracks(&mut self, arrows: &[Arrow]) {
        let mut row_of = vec![0; self.sizes.len()];
        for (row, boxes) in self.rows.iter().enumerate() {
            for &vertex in boxes {
                row_of[vertex] = row;
            }
        }

        let mut bundles = HashMap::new();
        let mut waypoints = HashMap::new();
        for (index, arrow) in arrows.iter().enumerate() {
            let Arrow { from, to, style, is_hidden, .. } = *arrow;
            let is_reversed = row_of[from] >= row_of[to];
            let (upper, lower) = if is_reversed { (to, from) } else { (from, to) };
            let key = BundleKey { target: to, style, is_hidden, is_reversed };
            let bundle = *bundles.entry(key).or_insert(index);

            let mut vertices = vec![upper];
            for row in row_of[upper] + 1..row_of[lower] {
                let waypoint = waypoints.entry((bundle, row));
                vertices.push(*waypoint.or_insert_with(|| self.add_waypoint(row)));
            }
            vertices.push(lower);

            let is_within_row = row_of[upper] == row_of[lower];
            if !is_within_row {
                let weight = if is_hidden { 1 } else { SHOWN_WEIGHT };
                for step in vertices.windows(2) {
                    self.connect(step[0], step[1], weight);
                }
            }
            self.tracks.push(Track { vertices, is_reversed, is_within_row, bundle, style });
        }
    }

    /// Adds a waypoint in the middle of `row`, and returns its index.
    fn add_waypoint(&mut self, row: usize) -> usize {
        let waypoint = self.vertex_count();
        self.above.push(Vec::new());
        self.below.push(Vec::new());

        let middle = self.rows[row].len() / 2;
        self.rows[row].insert(middle, waypoint);
        waypoint
    }

    /// Makes two vertices neighbours. If several arrows join them, the greatest weight counts.
    fn connect(&mut self, upper: usize, lower: usize, weight: usize) {
        let weight_so_far = self.below[upper].iter().filter(|&&other| other == lower).count();
        for _ in weight_so_far..weight {
            self.below[upper].push(lower);
            self.above[lower].push(upper);
        }
    }
}
