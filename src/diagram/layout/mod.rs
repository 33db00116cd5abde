//! Places boxes and routes arrows, by Sugiyama's method of layers. This is the only user of
//! layout-rs.
//!
//! Each connected part of a diagram is laid out by itself, in these steps:
//!
//! 1. `ranks` puts each box in a row, so that arrows point down.
//! 2. `layers` adds a waypoint wherever an arrow passes through a row.
//! 3. `order` sorts each row so that few arrows cross.
//! 4. `spacing` decides where along its row each box and waypoint goes.
//! 5. `route` gives the rows their heights and the arrows their lines.
//!
//! `pack` then puts the parts side by side. Every step works from top to bottom, so a diagram that
//! goes from left to right is transposed before and after. Such a diagram skips step 3, and keeps
//! its boxes in the order given.
//!
//! layout-rs helps with steps 1 and 4. Its search for an order is slow and depends on the order of
//! the input, and its routes may cross boxes, so steps 3 and 5 are ours.

mod components;
mod layers;
mod order;
mod pack;
mod placement;
mod ranks;
mod route;
mod spacing;

pub(super) use placement::{Orientation, Route};
pub(super) use route::PORT_SPACING;

use super::geometry::Size;
use super::style::Arrow;
use layers::Layers;
use pack::Part;
use placement::Placement;

/// The width of a page's content on a screen that is 1280 px wide. Wider rows are wrapped.
const PAGE_WIDTH: f64 = 940.0;

/// Lays out boxes that have these `sizes`. No arrow may begin and end at the same box.
pub(super) fn arrange(sizes: &[Size], arrows: &[Arrow], orientation: Orientation) -> Placement {
    let parts = components::connected(sizes.len(), arrows)
        .into_iter()
        .map(|boxes| arrange_part(boxes, sizes, arrows, orientation))
        .collect();
    pack::pack(parts, sizes.len(), arrows.len())
}

/// Lays out the connected part of a diagram that has the sorted `boxes`.
fn arrange_part(
    boxes: Vec<usize>,
    sizes: &[Size],
    arrows: &[Arrow],
    orientation: Orientation,
) -> Part {
    // Inside the part, its boxes are numbered from zero.
    let mut arrow_indices = Vec::new();
    let mut renumbered = Vec::new();
    for (index, arrow) in arrows.iter().enumerate() {
        if let Ok(from) = boxes.binary_search(&arrow.from)
            && let Ok(to) = boxes.binary_search(&arrow.to)
        {
            arrow_indices.push(index);
            renumbered.push(Arrow { from, to, ..arrow.clone() });
        }
    }
    let sizes = boxes.iter().map(|&index| sizes[index]);

    let placement = match orientation {
        Orientation::TopToBottom => {
            let mut layers = Layers::new(sizes.collect(), &renumbered, orientation);
            order::reduce_crossings(&mut layers);
            route::route(&layers, &spacing::centres(&layers))
        }
        Orientation::LeftToRight => {
            let sizes = sizes.map(Size::transposed).collect();
            let layers = Layers::new(sizes, &renumbered, orientation);
            route::route(&layers, &spacing::centres(&layers)).transposed()
        }
    };
    Part { boxes, arrows: arrow_indices, placement }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::diagram::geometry::{Point, Rect};
    use crate::diagram::style::Style;

    fn overlaps(a: Rect, b: Rect) -> bool {
        a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.bottom() && b.y < a.bottom()
    }

    fn touches(rect: Rect, point: Point) -> bool {
        overlaps(rect, Rect { x: point.x - 1.0, y: point.y - 1.0, width: 2.0, height: 2.0 })
    }

    /// Returns the rectangle that a piece of a route stays inside, even if it is curved.
    fn bounds(a: Point, b: Point) -> Rect {
        let width = (a.x - b.x).abs();
        let height = (a.y - b.y).abs();
        Rect { x: a.x.min(b.x), y: a.y.min(b.y), width, height }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
        })]

        #[test]
        fn nothing_overlaps_a_box(
            sizes in prop::collection::vec((44u8..200, 22u8..70), 0..18),
            ends in prop::collection::vec((0usize..18, 0usize..18, any::<bool>()), 0..40),
            sideways: bool,
        ) {
            let sizes: Vec<_> = sizes.iter()
                .map(|&(width, height)| Size { width: width.into(), height: height.into() })
                .collect();
            let mut arrows = Vec::new();
            for (from, to, required) in ends {
                if from != to && from.max(to) < sizes.len() {
                    let arrow = Arrow::new(from, to, Style::link(required), String::new());
                    arrows.push(Arrow { is_hidden: !sideways && from % 3 == 0, ..arrow });
                }
            }

            let orientation =
                if sideways { Orientation::LeftToRight } else { Orientation::TopToBottom };
            let placed = arrange(&sizes, &arrows, orientation);
            prop_assert_eq!(placed.boxes.len(), sizes.len());
            prop_assert_eq!(placed.routes.len(), arrows.len());

            for (index, &rect) in placed.boxes.iter().enumerate() {
                prop_assert!(rect.x >= 0.0 && rect.x + rect.width <= placed.size.width);
                prop_assert!(rect.y >= 0.0 && rect.bottom() <= placed.size.height);
                prop_assert!(!placed.boxes[..index].iter().any(|&other| overlaps(rect, other)));
                for piece in placed.routes.iter().flat_map(|route| route.points.windows(2)) {
                    let is_crossed = overlaps(rect, bounds(piece[0], piece[1]));
                    prop_assert!(!is_crossed, "{rect:?} is crossed by {piece:?}");
                }
            }
            for (arrow, route) in arrows.iter().zip(&placed.routes) {
                prop_assert!(touches(placed.boxes[arrow.to], route.points[0]));
                prop_assert!(touches(placed.boxes[arrow.from], *route.points.last().unwrap()));
            }
        }
    }
}
