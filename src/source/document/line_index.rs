//! This file turns a byte offset in a text into a line and a column.
//!
//! Counting from the top for each finding would take quadratic time in a big file that has many.
//! So the line and the column are recorded at regular intervals, and counting starts from there.

use crate::finding::Position;

/// Checkpoints are this many bytes apart. That is more than the excerpt of a finding shows on
/// either side of its position.
const INTERVAL_BYTES: usize = 2048;

#[derive(Debug)]
pub(crate) struct LineIndex {
    checkpoints: Vec<Checkpoint>,
}

/// The position of one character. Lines and columns are counted from 1.
#[derive(Clone, Copy, Debug)]
struct Checkpoint {
    offset: usize,
    line: usize,
    column: usize,
}

impl LineIndex {
    pub(crate) fn of(text: &str) -> LineIndex {
        let mut line = 1;
        let mut column = 1;
        let mut checkpoints = vec![Checkpoint { offset: 0, line, column }];

        for (offset, character) in text.char_indices() {
            if offset >= checkpoints.len() * INTERVAL_BYTES {
                checkpoints.push(Checkpoint { offset, line, column });
            }

            if character == '\n' {
                line += 1;
                column = 1;
            } else {
                column += 1;
            }
        }
        LineIndex { checkpoints }
    }

    /// Returns the position of the `length` bytes at `offset` in `text`, for which this index was
    /// made.
    pub(crate) fn position(&self, text: &str, offset: usize, length: usize) -> Position {
        // The window reaches a whole interval to each side, so that the excerpt is not cut short.
        let start = self.checkpoints[(offset / INTERVAL_BYTES).saturating_sub(1)];
        let end = text.floor_char_boundary(offset + INTERVAL_BYTES);
        let window = &text[start.offset..end];

        Position::new(window, offset - start.offset, length)
            .counted_from((start.line, start.column))
    }
}
