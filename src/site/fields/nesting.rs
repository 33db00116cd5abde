//! This file decides how far each row of a field tree is indented, and which rows can be folded
//! away.
//!
//! A template writes the tree as a flat list. A row that has others inside it opens a *fold* after
//! itself, which is a `<details>` element, and the last of those rows closes it.

use serde::Serialize;

use crate::model::{Label, Row};
use crate::naming::counted;

/// On a page with more rows than this, only the outermost folds start open.
const LONG_PAGE_ROWS: usize = 40;

/// On a page with more rows than this, every fold starts closed.
const VERY_LONG_PAGE_ROWS: usize = 120;

/// This says how the rows of one tree are arranged.
#[derive(Clone, Copy, Hash)]
pub(super) struct TreeLayout {
    /// Rows with this `Row::depth` are the outermost of the tree. A top-level field has the depth
    /// 1.
    top_depth: usize,
    /// The folds of this many levels of the tree start open.
    open_levels: usize,
}

/// This says where a row stands in its tree. By default, a row stands by itself.
#[derive(Default)]
pub(super) struct Nesting {
    /// The outermost rows of the tree have the depth 0.
    pub(super) depth: usize,
    /// This fold begins after the row, and holds the rows inside it.
    pub(super) fold: Option<Fold>,
    /// This many folds end after the row.
    pub(super) folds_closed: usize,
}

/// A fold hides the rows inside a value until the reader opens it.
#[derive(Hash, Serialize)]
pub(super) struct Fold {
    /// This says what is directly inside, such as `3 fields`.
    label: String,
    is_open: bool,
}

impl TreeLayout {
    /// Returns the layout of a tree whose outermost rows are top-level fields.
    pub(super) fn with_heads(rows_on_page: usize) -> TreeLayout {
        TreeLayout { top_depth: 1, open_levels: open_levels(rows_on_page) }
    }

    /// Returns the layout of a tree that has only the rows inside a top-level field.
    pub(super) fn without_heads(rows_on_page: usize) -> TreeLayout {
        TreeLayout { top_depth: 2, open_levels: open_levels(rows_on_page) }
    }

    /// Returns the index of the first row that the tree shows of each branch. A *branch* is a
    /// top-level field, which is its *head* and has the index 0, followed by the rows inside that
    /// field.
    pub(super) fn first_index(self) -> usize {
        self.top_depth - 1
    }

    /// Returns where `row` stands. `following` are the rows after it, at least to the end of its
    /// branch.
    pub(super) fn nesting(self, row: &Row, following: &[Row]) -> Nesting {
        let depth = row.depth - self.top_depth;

        // One fold ends for each level by which the next row is further out.
        let next_depth = following.first().map_or(self.top_depth, |next| next.depth);
        let folds_closed = row.depth.saturating_sub(next_depth);

        let is_open = depth < self.open_levels;
        let fold = fold_label(row, following).map(|label| Fold { label, is_open });
        Nesting { depth, fold, folds_closed }
    }
}

fn open_levels(rows_on_page: usize) -> usize {
    if rows_on_page > VERY_LONG_PAGE_ROWS {
        0
    } else if rows_on_page > LONG_PAGE_ROWS {
        1
    } else {
        usize::MAX
    }
}

/// Counts the rows that are directly inside `row`, as in "3 fields". Returns `None` if there are
/// none.
fn fold_label(row: &Row, following: &[Row]) -> Option<String> {
    let inside = following.iter().take_while(|next| next.depth > row.depth);
    let mut children = inside.filter(|inner| inner.depth == row.depth + 1);

    let count = children.clone().count();
    if count == 0 {
        return None;
    }

    // Some children may be other subschemas than fields, such as the options of a `oneOf`.
    let has_parts = children.any(|child| matches!(child.label, Label::Part(_)));
    Some(counted(count, if has_parts { "part" } else { "field" }))
}
