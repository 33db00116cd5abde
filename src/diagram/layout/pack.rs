//! Puts the separate parts of a diagram together, like books on shelves.
//!
//! The parts go from left to right, those with the most boxes first. When a shelf is as wide as
//! the page, the next one begins below it. Each shelf is centred.

use std::cmp::Reverse;

use super::PAGE_WIDTH;
use super::placement::{Placement, Route};
use crate::diagram::geometry::{Rect, Size};

const MARGIN: f64 = 10.0;
const GAP: f64 = 24.0;

/// A connected part of a diagram, which has been laid out by itself.
pub(super) struct Part {
    /// For each box of `placement`, its index in the whole diagram.
    pub(super) boxes: Vec<usize>,
    /// For each route of `placement`, the index of its arrow in the whole diagram.
    pub(super) arrows: Vec<usize>,
    pub(super) placement: Placement,
}

struct Shelf {
    size: Size,
    parts: Vec<Part>,
}

/// Returns the placement of a whole diagram, which has this many boxes and arrows in its `parts`.
pub(super) fn pack(parts: Vec<Part>, box_count: usize, arrow_count: usize) -> Placement {
    let shelves = fill_shelves(parts);
    let width = shelves.iter().map(|shelf| shelf.size.width).fold(0.0, f64::max);
    let mut whole = Placement {
        size: Size { width: width + 2.0 * MARGIN, height: 2.0 * MARGIN },
        boxes: vec![Rect::default(); box_count],
        routes: vec![Route::default(); arrow_count],
    };

    let mut y = MARGIN;
    for shelf in shelves {
        let mut x = MARGIN + ((width - shelf.size.width) / 2.0).round();
        for mut part in shelf.parts {
            let size = part.placement.size;
            part.placement.shift(x, y + ((shelf.size.height - size.height) / 2.0).round());
            copy_into(&mut whole, part);
            x += size.width + GAP;
        }
        whole.size.height = y + shelf.size.height + MARGIN;
        y += shelf.size.height + GAP;
    }
    whole
}

fn fill_shelves(mut parts: Vec<Part>) -> Vec<Shelf> {
    parts.sort_by_key(|part| Reverse(part.boxes.len()));

    // If one part is wider than the page, the other shelves may be that wide too.
    let widths = parts.iter().map(|part| part.placement.size.width);
    let max_width = widths.fold(PAGE_WIDTH - 2.0 * MARGIN, f64::max);

    let mut shelves: Vec<Shelf> = Vec::new();
    for part in parts {
        let size = part.placement.size;
        if let Some(shelf) = shelves.last_mut()
            && shelf.size.width + GAP + size.width <= max_width
        {
            shelf.size.width = shelf.size.width + GAP + size.width;
            shelf.size.height = shelf.size.height.max(size.height);
            shelf.parts.push(part);
        } else {
            shelves.push(Shelf { size, parts: vec![part] });
        }
    }
    shelves
}

fn copy_into(whole: &mut Placement, part: Part) {
    for (index, rect) in part.boxes.into_iter().zip(part.placement.boxes) {
        whole.boxes[index] = rect;
    }
    for (index, route) in part.arrows.into_iter().zip(part.placement.routes) {
        whole.routes[index] = route;
    }
}
