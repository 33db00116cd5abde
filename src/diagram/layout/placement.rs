//! What the layout is asked for, and what it returns: a rectangle for each box and a route for each
//! arrow.

use crate::diagram::geometry::{Point, Rect, Size};

/// The way that most arrows of a diagram point.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::diagram) enum Orientation {
    TopToBottom,
    /// This suits trees that spread from their first box. Each column keeps the order in
    /// which its boxes were given, and all its boxes are equally wide.
    LeftToRight,
}

/// The line of an arrow, from its target back to its source.
///
/// Its pieces are straight and curved in turn. From point 0 to point 1 it runs straight, in the
/// diagram's orientation. From 1 to 2 it is an S-curve, from 2 to 3 it is straight again, and so
/// on.
#[derive(Clone, Debug, Default)]
pub(in crate::diagram) struct Route {
    pub(in crate::diagram) points: Vec<Point>,
    /// Whether the straight pieces are horizontal.
    pub(in crate::diagram) is_horizontal: bool,
}

impl Route {
    /// How far a curve hangs below its two ends when they are at the same height.
    pub(in crate::diagram) const SAG: f64 = 18.0;
}

/// Where everything goes. The boxes and routes are in the order in which they were given.
#[derive(Default)]
pub(in crate::diagram) struct Placement {
    pub(in crate::diagram) size: Size,
    pub(in crate::diagram) boxes: Vec<Rect>,
    pub(in crate::diagram) routes: Vec<Route>,
}

impl Placement {
    /// Moves everything to the right and down.
    pub(super) fn shift(&mut self, right: f64, down: f64) {
        for rect in &mut self.boxes {
            rect.x += right;
            rect.y += down;
        }
        for point in self.routes.iter_mut().flat_map(|route| &mut route.points) {
            point.x += right;
            point.y += down;
        }
    }

    /// Turns a placement that goes from top to bottom into one that goes from left to right.
    pub(super) fn transposed(mut self) -> Placement {
        self.size = self.size.transposed();
        for rect in &mut self.boxes {
            *rect = rect.transposed();
        }
        for route in &mut self.routes {
            route.is_horizontal = true;
            for point in &mut route.points {
                *point = point.transposed();
            }
        }
        self
    }
}
