//! Places boxes and routes arrows, in layers. This is the only user of layout-rs.
//!
//! layout-rs ranks the boxes and gives them their coordinates. Its own search for an order within
//! each rank is slow and depends on the input order, and its routes may cross boxes, so `order`
//! and `route` do those two steps. Everything is worked out top to bottom, and turned at the end.

mod layers;
mod order;
mod ranks;
mod route;
mod spacing;

use petgraph::unionfind::UnionFind;

use super::Arrow;
use layers::Layers;

/// The width of a page's content at 1280 px. Rows and loose components wrap past it.
const PAGE_WIDTH: f64 = 940.0;
const MARGIN: f64 = 10.0;
const COMPONENT_GAP: f64 = 24.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Down,
    /// For trees that spread from the first box. Ranks keep the order in which their boxes were
    /// given, and the boxes of a rank are equally wide.
    Right,
}

pub(super) type Point = (f64, f64);

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rect {
    pub(super) x: f64,
    pub(super) y: f64,
    pub(super) width: f64,
    pub(super) height: f64,
}

/// A line from an arrow's target back to its source: straight along the direction of the layout
/// between points 0 and 1, an S-curve between 1 and 2, straight again, and so on.
#[derive(Clone, Debug, Default)]
pub(super) struct Route {
    pub(super) points: Vec<Point>,
    pub(super) is_horizontal: bool,
}

impl Route {
    /// How far a curve hangs below its two ends when they are level.
    pub(super) const SAG: f64 = 18.0;
}

#[derive(Default)]
pub(super) struct Placement {
    pub(super) size: Point,
    pub(super) boxes: Vec<Rect>,
    pub(super) routes: Vec<Route>,
}

impl Placement {
    fn shift(&mut self, (dx, dy): Point) {
        self.boxes.iter_mut().for_each(|rect| (rect.x, rect.y) = (rect.x + dx, rect.y + dy));
        let points = self.routes.iter_mut().flat_map(|route| &mut route.points);
        points.for_each(|point| *point = (point.0 + dx, point.1 + dy));
    }

    fn transpose(&mut self) {
        self.size = (self.size.1, self.size.0);
        for rect in &mut self.boxes {
            *rect = Rect { x: rect.y, y: rect.x, width: rect.height, height: rect.width };
        }
        for route in &mut self.routes {
            route.points.iter_mut().for_each(|point| *point = (point.1, point.0));
            route.is_horizontal = true;
        }
    }
}

/// A connected part of the picture: which boxes and arrows it has, and where.
struct Component {
    nodes: Vec<usize>,
    arrows: Vec<usize>,
    placement: Placement,
}

/// No arrow may begin and end at one box.
pub(super) fn arrange(sizes: &[Point], arrows: &[Arrow], direction: Direction) -> Placement {
    let components = connected(sizes.len(), arrows.iter()).into_iter().map(|nodes| {
        let is_own = |at: &usize| nodes.binary_search(&arrows[*at].from).is_ok();
        let own: Vec<_> = (0..arrows.len()).filter(is_own).collect();
        let local = |node| nodes.partition_point(|other| *other < node);
        let arrows = own.iter().map(|&at| &arrows[at]);
        let arrows = arrows.map(|a| Arrow { from: local(a.from), to: local(a.to), ..a.clone() });
        let sizes = nodes.iter().map(|node| sizes[*node]);
        let placement = place(sizes.collect(), &arrows.collect::<Vec<_>>(), direction);
        Component { nodes, arrows: own, placement }
    });
    pack(components.collect(), sizes.len(), arrows.len())
}

/// The boxes that `arrows` join, set by set, each in order.
fn connected<'a>(nodes: usize, arrows: impl Iterator<Item = &'a Arrow>) -> Vec<Vec<usize>> {
    let mut sets = UnionFind::<usize>::new(nodes);
    for arrow in arrows {
        sets.union(arrow.from, arrow.to);
    }
    let mut members = indexmap::IndexMap::<usize, Vec<usize>>::new();
    (0..nodes).for_each(|node| members.entry(sets.find(node)).or_default().push(node));
    members.into_values().collect()
}

fn place(mut sizes: Vec<Point>, arrows: &[Arrow], direction: Direction) -> Placement {
    if direction == Direction::Right {
        sizes.iter_mut().for_each(|size| *size = (size.1, size.0));
    }
    let mut layers = Layers::new(sizes, arrows, direction);
    if direction == Direction::Down {
        order::untangle(&mut layers);
    }
    let mut placement = route::route(&layers, &layers.centres(direction), direction);
    if direction == Direction::Right {
        placement.transpose();
    }
    placement
}

/// Puts the components on centred shelves, the largest first.
fn pack(mut components: Vec<Component>, nodes: usize, arrows: usize) -> Placement {
    components.sort_by_key(|component| std::cmp::Reverse(component.nodes.len()));
    let limit =
        components.iter().map(|c| c.placement.size.0).fold(PAGE_WIDTH - 2.0 * MARGIN, f64::max);
    let mut shelves: Vec<(Point, Vec<Component>)> = Vec::new();
    for component in components {
        let (width, height) = component.placement.size;
        match shelves.last_mut() {
            Some((size, shelf)) if size.0 + COMPONENT_GAP + width <= limit => {
                *size = (size.0 + COMPONENT_GAP + width, size.1.max(height));
                shelf.push(component);
            }
            _ => shelves.push(((width, height), vec![component])),
        }
    }
    let width = shelves.iter().map(|(size, _)| size.0).fold(0.0, f64::max);
    let (boxes, routes) = (vec![Rect::default(); nodes], vec![Route::default(); arrows]);
    let mut whole = Placement { size: (width + 2.0 * MARGIN, 2.0 * MARGIN), boxes, routes };
    let mut y = MARGIN;
    for (size, shelf) in shelves {
        let mut x = MARGIN + ((width - size.0) / 2.0).round();
        for Component { nodes, arrows, mut placement } in shelf {
            placement.shift((x, y + ((size.1 - placement.size.1) / 2.0).round()));
            x += placement.size.0 + COMPONENT_GAP;
            nodes.iter().zip(placement.boxes).for_each(|(at, rect)| whole.boxes[*at] = rect);
            arrows.iter().zip(placement.routes).for_each(|(at, route)| whole.routes[*at] = route);
        }
        whole.size.1 = y + size.1 + MARGIN;
        y += size.1 + COMPONENT_GAP;
    }
    whole
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn overlaps(a: &Rect, b: &Rect) -> bool {
        a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height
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
            let sizes: Vec<Point> = sizes.iter().map(|&(w, h)| (w.into(), h.into())).collect();
            let arrows: Vec<_> = ends.iter()
                .filter(|(from, to, _)| from != to && *from.max(to) < sizes.len())
                .map(|&(from, to, required)| Arrow {
                    is_off: !sideways && from % 3 == 0, ..Arrow::new(from, to, crate::diagram::Style::link(required), String::new())
                })
                .collect();
            let direction = if sideways { Direction::Right } else { Direction::Down };
            let placed = arrange(&sizes, &arrows, direction);
            for (index, rect) in placed.boxes.iter().enumerate() {
                prop_assert!(rect.x >= 0.0 && rect.x + rect.width <= placed.size.0);
                prop_assert!(rect.y >= 0.0 && rect.y + rect.height <= placed.size.1);
                prop_assert!(!placed.boxes[..index].iter().any(|other| overlaps(rect, other)));
                // A curve stays inside the rectangle of its two ends.
                for pair in placed.routes.iter().flat_map(|route| route.points.windows(2)) {
                    let [(x1, y1), (x2, y2)] = [pair[0], pair[1]];
                    let (width, height) = ((x1 - x2).abs(), (y1 - y2).abs());
                    let hull = Rect { x: x1.min(x2), y: y1.min(y2), width, height };
                    prop_assert!(!overlaps(rect, &hull), "{rect:?} is crossed by {pair:?}");
                }
            }
            for (arrow, route) in arrows.iter().zip(&placed.routes) {
                for (node, (x, y)) in [(arrow.to, route.points[0]), (arrow.from, *route.points.last().unwrap())] {
                    let near = Rect { x: x - 1.0, y: y - 1.0, width: 2.0, height: 2.0 };
                    prop_assert!(overlaps(&placed.boxes[node], &near));
                }
            }
        }
    }
}
