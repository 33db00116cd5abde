//! A connected graph as rows, in which every arrow steps from one row to the next.

use std::collections::HashMap;

use super::{Direction, Point, ranks};
use crate::diagram::{Arrow, Style};

/// How much more a line counts in the layout than one that is switched off.
const SHOWN_WEIGHT: usize = 3;

/// The way of one arrow, from its upper end to its lower.
pub(super) struct Track {
    pub(super) vertices: Vec<usize>,
    /// Whether the arrow points up, against the flow.
    pub(super) is_reversed: bool,
    /// Whether both ends are in one row, so that it loops through the band below.
    pub(super) is_level: bool,
    /// Arrows that look alike and share a target run together, and have one number here.
    pub(super) bundle: usize,
    pub(super) style: Style,
}

pub(super) struct Layers {
    /// The first vertices are the boxes. The rest are where tracks pass through a row.
    pub(super) sizes: Vec<Point>,
    pub(super) rows: Vec<Vec<usize>>,
    /// Each vertex's neighbours in the next row, each as many times as their line weighs.
    pub(super) above: Vec<Vec<usize>>,
    pub(super) below: Vec<Vec<usize>>,
    pub(super) tracks: Vec<Track>,
    /// The least space between two boxes of a row.
    pub(super) gap: f64,
}

impl Layers {
    pub(super) fn new(sizes: Vec<Point>, arrows: &[Arrow], direction: Direction) -> Layers {
        let gap = if direction == Direction::Down { 22.0 } else { 8.0 };
        let rows = ranks::rows(&sizes, arrows, gap, direction);
        let mut level = vec![0; sizes.len()];
        for (index, row) in rows.iter().enumerate() {
            row.iter().for_each(|node| level[*node] = index);
        }
        let (above, below) = (vec![Vec::new(); sizes.len()], vec![Vec::new(); sizes.len()]);
        let mut layers = Layers { sizes, rows, above, below, tracks: Vec::new(), gap };
        let (mut bundles, mut passes) = (HashMap::new(), HashMap::new());
        for (index, arrow) in arrows.iter().enumerate() {
            let is_reversed = level[arrow.from] >= level[arrow.to];
            let (upper, lower) =
                if is_reversed { (arrow.to, arrow.from) } else { (arrow.from, arrow.to) };
            let look = (arrow.to, arrow.style, arrow.is_off, is_reversed);
            let bundle = *bundles.entry(look).or_insert(index);
            let mut vertices = vec![upper];
            for row in level[upper] + 1..level[lower] {
                vertices.push(*passes.entry((bundle, row)).or_insert_with(|| layers.add_pass(row)));
            }
            vertices.push(lower);
            let is_level = level[upper] == level[lower];
            if !is_level {
                for pair in vertices.windows(2) {
                    layers.connect(pair[0], pair[1], if arrow.is_off { 1 } else { SHOWN_WEIGHT });
                }
            }
            layers.tracks.push(Track {
                vertices,
                is_reversed,
                is_level,
                bundle,
                style: arrow.style,
            });
        }
        layers
    }

    fn add_pass(&mut self, row: usize) -> usize {
        self.above.push(Vec::new());
        self.below.push(Vec::new());
        let middle = self.rows[row].len() / 2;
        self.rows[row].insert(middle, self.above.len() - 1);
        self.above.len() - 1
    }

    fn connect(&mut self, upper: usize, lower: usize, weight: usize) {
        for _ in self.below[upper].iter().filter(|known| **known == lower).count()..weight {
            self.below[upper].push(lower);
            self.above[lower].push(upper);
        }
    }
}
