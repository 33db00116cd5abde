//! Gives rows their heights and arrows their lines.
//!
//! A line is straight while it is level with a row, where it has a lane of its own, and curves
//! only in the empty band between two rows. So it cannot cross a box.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::layers::Layers;
use super::{Direction, Placement, Rect, Route};
use crate::diagram::End;

/// The straight end of a line, which its head or tail is drawn on.
fn stub(end: End) -> f64 {
    match end {
        End::None => 0.0,
        End::Arrow | End::OpenArrow => 8.0,
        End::Triangle | End::Diamond | End::HollowDiamond => 14.0,
    }
}

const PORT_SPACING: f64 = 14.0;

pub(super) fn route(layers: &Layers, centres: &[f64], direction: Direction) -> Placement {
    let half = |vertex: usize| layers.sizes.get(vertex).map_or(1.0, |size| size.0 / 2.0);
    let left = (0..centres.len()).map(|v| centres[v] - half(v)).fold(f64::MAX, f64::min);
    let centres: Vec<f64> = centres.iter().map(|x| (x - left).round() + 1.0).collect();
    let mut placed =
        Placement { boxes: vec![Rect::default(); layers.sizes.len()], ..Default::default() };

    // The top and bottom of each vertex's row.
    let mut bands = vec![(0.0, 0.0); centres.len()];
    let mut top = 0.0;
    for row in &layers.rows {
        let depth =
            row.iter().filter_map(|v| layers.sizes.get(*v)).map(|s| s.1).fold(0.0, f64::max);
        let mut travel: f64 = 0.0;
        for &vertex in row {
            bands[vertex] = (top, top + depth);
            placed.size = (placed.size.0.max((centres[vertex] + half(vertex)).ceil()), top + depth);
            let lowers = layers.below[vertex].iter();
            travel = lowers
                .map(|lower| (centres[*lower] - centres[vertex]).abs())
                .fold(travel, f64::max);
            if let Some(&(width, height)) = layers.sizes.get(vertex) {
                let height = if direction == Direction::Right { depth } else { height };
                let (x, y) = (centres[vertex] - width / 2.0, top + (depth - height) / 2.0);
                placed.boxes[vertex] = Rect { x, y, width, height };
            }
        }
        let most = if direction == Direction::Down { 84.0 } else { 64.0 };
        top += depth + (36.0 + travel / 10.0).min(most).round();
    }

    let ports = ports(layers, &centres, direction);
    for track in &layers.tracks {
        let last = track.vertices.len() - 1;
        let (head, tail) = (stub(track.style.head), stub(track.style.tail));
        let (upper, lower) = if track.is_reversed { (head, tail) } else { (tail, head) };
        let mut points = Vec::new();
        for (index, &vertex) in track.vertices.iter().enumerate() {
            let (top, bottom) = bands[vertex];
            let x = ports
                .get(&(vertex, index == 0 || track.is_level, track.bundle))
                .copied()
                .unwrap_or(centres[vertex]);
            let (from, to) = match placed.boxes.get(vertex) {
                Some(rect) if index == 0 => (rect.y + rect.height, bottom + upper),
                Some(rect) if track.is_level => (bottom + upper, rect.y + rect.height),
                Some(rect) if index == last => (top - lower, rect.y),
                _ => (top, bottom),
            };
            points.extend([(x, from), (x, to)]);
        }
        if track.is_level {
            placed.size.1 = placed.size.1.max(points[1].1 + Route::SAG);
        }
        // Drawn from the target, the dashes of a bundle fall on each other.
        if !track.is_reversed {
            points.reverse();
        }
        placed.routes.push(Route { points, is_horizontal: false });
    }
    placed
}

/// The x at which each bundle meets a box, by the box, whether at its bottom, and the bundle.
fn ports(
    layers: &Layers,
    centres: &[f64],
    direction: Direction,
) -> BTreeMap<(usize, bool, usize), f64> {
    let mut sides = BTreeMap::<(usize, bool), BTreeMap<usize, Vec<f64>>>::new();
    for track in &layers.tracks {
        let (way, last) = (&track.vertices, track.vertices.len() - 1);
        for (side, next) in [((way[0], true), way[1]), ((way[last], track.is_level), way[last - 1])]
        {
            sides.entry(side).or_default().entry(track.bundle).or_default().push(centres[next]);
        }
    }
    let mut ports = BTreeMap::new();
    for ((node, at_bottom), bundles) in sides {
        let mean = |xs: Vec<f64>| xs.iter().sum::<f64>() / xs.len() as f64;
        let mut bundles: Vec<_> =
            bundles.into_iter().map(|(bundle, xs)| (bundle, mean(xs))).collect();
        bundles.sort_by(|a, b| a.1.total_cmp(&b.1));
        // The branches of a tree leave from one point for each look that they have.
        let is_fork = direction == Direction::Right && at_bottom;
        let look = |bundle: usize| (layers.tracks[bundle].style, if is_fork { 0 } else { bundle });
        let slots: IndexSet<_> = bundles.iter().map(|(bundle, _)| look(*bundle)).collect();
        let gaps = (slots.len() - 1) as f64;
        let spacing = PORT_SPACING.min((layers.sizes[node].0 - 14.0) / gaps.max(1.0));
        for (bundle, _) in &bundles {
            let slot = slots.get_index_of(&look(*bundle)).unwrap_or(0) as f64;
            ports.insert(
                (node, at_bottom, *bundle),
                (centres[node] + spacing * (slot - gaps / 2.0)).round(),
            );
        }
    }
    ports
}
