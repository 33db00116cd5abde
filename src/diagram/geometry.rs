//! Points, sizes and rectangles, in pixels. As in SVG, `x` grows to the right and `y` grows
//! downwards.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

impl Point {
    pub(super) const fn new(x: f64, y: f64) -> Point {
        Point { x, y }
    }

    /// Returns the point with its two axes swapped.
    pub(super) fn transposed(self) -> Point {
        Point { x: self.y, y: self.x }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Size {
    pub(super) width: f64,
    pub(super) height: f64,
}

impl Size {
    /// Returns the size with its two axes swapped.
    pub(super) fn transposed(self) -> Size {
        Size { width: self.height, height: self.width }
    }
}

/// A rectangle whose top left corner is at `x` and `y`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rect {
    pub(super) x: f64,
    pub(super) y: f64,
    pub(super) width: f64,
    pub(super) height: f64,
}

impl Rect {
    pub(super) fn bottom(self) -> f64 {
        self.y + self.height
    }

    /// Returns the rectangle with its two axes swapped.
    pub(super) fn transposed(self) -> Rect {
        Rect { x: self.y, y: self.x, width: self.height, height: self.width }
    }
}
