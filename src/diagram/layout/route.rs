//! The last step of the layout: gives the rows their heights and the arrows their lines.
//!
//! Everything here runs from top to bottom, and the caller transposes a left-to-right diagram.
//!
//! A line is straight while it passes through a row, where its waypoint keeps a lane free. It curves
//! only in the empty gap between two rows. So it cannot cross a box.
//!
//! A *vertex* is a box, or a *waypoint* at which an arrow passes through a row. A *track* is the
//! vertices of one arrow, and a *bundle* is the arrows that look alike and share a target.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::layers::{Layers, Track};
use super::placement::{Orientation, Placement, Route};
use crate::diagram::geometry::{Point, Rect, Size};
use crate::diagram::style::End;

/// The distance between two *ports*, which are the points at which arrows meet the side of a box.
pub(in crate::diagram) const PORT_SPACING: f64 = 14.0;
/// This much of a side has no ports, half of it at each corner.
const PORTLESS_WIDTH: f64 = 14.0;
const MIN_ROW_GAP: f64 = 36.0;

/// Places the boxes and routes the arrows of `layers`. `centres` has the `x` of each vertex's
/// centre.
pub(super) fn route(layers: &Layers, centres: &[f64]) -> Placement {
    let mut router = Router {
        layers,
        centres: aligned_to_the_left(layers, centres),
        bands: vec![Band::default(); centres.len()],
        placement: Placement {
            boxes: vec![Rect::default(); layers.sizes.len()],
            ..Placement::default()
        },
    };

    let mut top = 0.0;
    for row in &layers.rows {
        let height = router.place_row(row, top);
        top += height + router.gap_below(row);
    }

    let ports = router.ports();
    for track in &layers.tracks {
        router.add_route(track, &ports);
    }
    router.placement
}

/// Moves `centres` so that the leftmost vertex is at the left edge, and rounds them to whole
/// pixels.
fn aligned_to_the_left(layers: &Layers, centres: &[f64]) -> Vec<f64> {
    let left_edges = centres.iter().enumerate().map(|(vertex, x)| x - half_width(layers, vertex));
    let left = left_edges.fold(f64::MAX, f64::min);
    centres.iter().map(|x| (x - left).round() + 1.0).collect()
}

fn half_width(layers: &Layers, vertex: usize) -> f64 {
    if layers.is_waypoint(vertex) { 1.0 } else { layers.sizes[vertex].width / 2.0 }
}

/// Returns how long the straight piece of a line must be for the mark `end` to be drawn on it.
fn mark_length(end: End) -> f64 {
    match end {
        End::None => 0.0,
        End::Arrow | End::OpenArrow => 8.0,
        End::Triangle | End::Diamond | End::HollowDiamond => 14.0,
    }
}

/// The `y` of the top and of the bottom of a row.
#[derive(Clone, Copy, Default)]
struct Band {
    top: f64,
    bottom: f64,
}

/// The top or the bottom side of a box.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Side {
    vertex: usize,
    is_bottom: bool,
}

/// The `x` at which each bundle of arrows meets each side, by the side and the bundle.
type Ports = BTreeMap<(Side, usize), f64>;

struct Router<'a> {
    layers: &'a Layers,
    /// The `x` of each vertex's centre.
    centres: Vec<f64>,
    /// The band of each vertex's row.
    bands: Vec<Band>,
    placement: Placement,
}

impl Router<'_> {
    /// Places the vertices of `row`, which begins at `top`. Returns the row's height.
    fn place_row(&mut self, row: &[usize], top: f64) -> f64 {
        let layers = self.layers;
        let sizes = row.iter().filter_map(|&vertex| layers.sizes.get(vertex));
        let row_height = sizes.map(|size| size.height).fold(0.0, f64::max);

        for &vertex in row {
            let centre = self.centres[vertex];
            self.bands[vertex] = Band { top, bottom: top + row_height };

            let right = (centre + half_width(layers, vertex)).ceil();
            let width = self.placement.size.width.max(right);
            self.placement.size = Size { width, height: top + row_height };

            if let Some(size) = layers.sizes.get(vertex) {
                let height = match layers.orientation {
                    Orientation::TopToBottom => size.height,
                    // The row will be a column, and its boxes are to be equally wide.
                    Orientation::LeftToRight => row_height,
                };
                let x = centre - size.width / 2.0;
                let y = top + (row_height - height) / 2.0;
                self.placement.boxes[vertex] = Rect { x, y, width: size.width, height };
            }
        }
        row_height
    }

    /// Returns the gap between `row` and the next. Arrows that go far sideways get more room to
    /// curve.
    fn gap_below(&self, row: &[usize]) -> f64 {
        let mut furthest: f64 = 0.0;
        for &upper in row {
            for &lower in &self.layers.below[upper] {
                furthest = furthest.max((self.centres[lower] - self.centres[upper]).abs());
            }
        }

        let max_gap = match self.layers.orientation {
            Orientation::TopToBottom => 84.0,
            Orientation::LeftToRight => 64.0,
        };
        (MIN_ROW_GAP + furthest / 10.0).min(max_gap).round()
    }

    /// Decides where each bundle of arrows meets its boxes.
    fn ports(&self) -> Ports {
        // For each side and each bundle that meets it, the `x` of the vertices that the bundle goes
        // on to.
        let mut sides = BTreeMap::<Side, BTreeMap<usize, Vec<f64>>>::new();
        for track in &self.layers.tracks {
            let vertices = &track.vertices;
            let last = vertices.len() - 1;
            let upper_side = Side { vertex: vertices[0], is_bottom: true };
            let lower_side = Side { vertex: vertices[last], is_bottom: track.is_within_row };

            for (side, next) in [(upper_side, vertices[1]), (lower_side, vertices[last - 1])] {
                let bundles = sides.entry(side).or_default();
                bundles.entry(track.bundle).or_default().push(self.centres[next]);
            }
        }

        let mut ports = Ports::new();
        for (side, bundles) in sides {
            // In the order of where they are heading, the bundles do not cross as they leave.
            let mut bundles: Vec<_> = bundles.into_iter().collect();
            bundles.sort_by(|(_, one), (_, other)| mean(one).total_cmp(&mean(other)));
            let bundles: Vec<_> = bundles.into_iter().map(|(bundle, _)| bundle).collect();
            self.spread_ports(side, &bundles, &mut ports);
        }
        ports
    }

    /// Gives `bundles` their ports on `side`, from left to right and around its centre.
    fn spread_ports(&self, side: Side, bundles: &[usize], ports: &mut Ports) {
        // In a left-to-right diagram, arrows of one style share a port on the right side of a box,
        // which is its bottom here. A bundle is known by the index of its first track.
        let is_fork = self.layers.orientation == Orientation::LeftToRight && side.is_bottom;
        let mut distinct_ports = IndexSet::new();
        let mut port_of_bundle = Vec::new();
        for &bundle in bundles {
            let owner = if is_fork { None } else { Some(bundle) };
            let (port, _) = distinct_ports.insert_full((self.layers.tracks[bundle].style, owner));
            port_of_bundle.push((bundle, port));
        }

        let gaps = (distinct_ports.len() - 1) as f64;
        let room = self.layers.sizes[side.vertex].width - PORTLESS_WIDTH;
        let spacing = PORT_SPACING.min(room / gaps.max(1.0));
        for (bundle, port) in port_of_bundle {
            let x = self.centres[side.vertex] + spacing * (port as f64 - gaps / 2.0);
            ports.insert((side, bundle), x.round());
        }
    }

    /// Adds the route of `track`, which has one vertical piece for each of its vertices.
    fn add_route(&mut self, track: &Track, ports: &Ports) {
        let head = mark_length(track.style.head);
        let tail = mark_length(track.style.tail);

        // An arrow within one row always counts as reversed. Both of its ends leave room for the
        // same mark, so that its curve hangs evenly.
        let (upper_mark, lower_mark) = if track.is_reversed { (head, tail) } else { (tail, head) };

        let mut points = Vec::new();
        for (index, &vertex) in track.vertices.iter().enumerate() {
            let side = Side { vertex, is_bottom: index == 0 || track.is_within_row };
            let x = ports.get(&(side, track.bundle)).copied().unwrap_or(self.centres[vertex]);

            let band = self.bands[vertex];
            let (from_y, to_y) = match self.placement.boxes.get(vertex) {
                // It passes a waypoint, from the top of the row to its bottom.
                None => (band.top, band.bottom),
                // It leaves its first box at the bottom.
                Some(rect) if index == 0 => (rect.bottom(), band.bottom + upper_mark),
                // It comes back up to a box of the same row.
                Some(rect) if track.is_within_row => (band.bottom + upper_mark, rect.bottom()),
                // It comes down to its last box.
                Some(rect) => (band.top - lower_mark, rect.y),
            };
            points.extend([Point::new(x, from_y), Point::new(x, to_y)]);
        }

        if track.is_within_row {
            let size = &mut self.placement.size;
            size.height = size.height.max(points[1].y + Route::SAG);
        }

        // A route begins at its target, so that the dashes of a bundle fall on each other.
        if !track.is_reversed {
            points.reverse();
        }
        self.placement.routes.push(Route { points, is_horizontal: false });
    }
}

fn mean(numbers: &[f64]) -> f64 {
    numbers.iter().sum::<f64>() / numbers.len() as f64
}
