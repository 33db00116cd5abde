//! Turns a byte offset into the line, the column and the excerpt that a finding shows.

/// A line and a column, with enough of the line's text to print an excerpt.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    /// The line, counted from 1.
    pub(super) line: usize,
    /// The column in characters, counted from 1.
    pub(super) column: usize,
    /// The text around the position. This is empty if the text was no longer in memory.
    pub(super) excerpt: String,
    /// The offset in `excerpt` of the first byte to underline.
    pub(super) underline_start: usize,
    /// The offset in `excerpt` after the last byte to underline.
    pub(super) underline_end: usize,
}

/// How many bytes of a long line are kept on each side of a position.
const EXCERPT_BYTES_PER_SIDE: usize = 600;

impl Position {
    /// Returns the position of the `length` bytes that begin at byte `offset` of `text`.
    ///
    /// If those bytes span several lines, only the part on the first line is underlined.
    pub(crate) fn new(text: &str, offset: usize, length: usize) -> Self {
        let offset = text.floor_char_boundary(offset);
        let line_start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = text[offset..].find('\n').map_or(text.len(), |newline| offset + newline);

        // A minified file may be a single line of many megabytes, so the excerpt is cut.
        let earliest = offset.saturating_sub(EXCERPT_BYTES_PER_SIDE);
        let latest = offset + EXCERPT_BYTES_PER_SIDE;
        let excerpt_start = text.floor_char_boundary(line_start.max(earliest));
        let excerpt_end = text.floor_char_boundary(line_end.min(latest));
        let end = text.floor_char_boundary(offset.saturating_add(length).min(excerpt_end));

        Position {
            line: text[..line_start].matches('\n').count() + 1,
            column: text[line_start..offset].chars().count() + 1,
            excerpt: text[excerpt_start..excerpt_end].replace('\r', " "),
            underline_start: offset - excerpt_start,
            underline_end: end - excerpt_start,
        }
    }

    /// Returns a position without an excerpt.
    pub(crate) fn bare((line, column): (usize, usize)) -> Self {
        Position { line, column, excerpt: String::new(), underline_start: 0, underline_end: 0 }
    }

    /// Turns a position in a part of a file into a position in the whole file, given the line and
    /// the column at which the part begins.
    pub(crate) fn counted_from(mut self, (line, column): (usize, usize)) -> Self {
        // Only the first line of the part has other text in front of it.
        if self.line == 1 {
            self.column = self.column + column - 1;
        }
        self.line = self.line + line - 1;
        self
    }

    /// Returns the line, counted from 1.
    pub(crate) fn line(&self) -> usize {
        self.line
    }

    pub(crate) fn column(&self) -> usize {
        self.column
    }

    /// Returns whether the excerpt's first character is the first of its line.
    pub(super) fn excerpt_starts_the_line(&self) -> bool {
        self.excerpt[..self.underline_start].chars().count() + 1 == self.column
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let position = Position::new("a\nåäö: x\n", 10, 1);
        assert_eq!((position.line, position.column), (2, 6));
        assert_eq!(position.excerpt, "åäö: x");
    }

    #[test]
    fn a_long_line_is_cut_around_the_position() {
        let text = "é".repeat(5000);
        let position = Position::new(&text, 5001, usize::MAX);
        assert_eq!(position.column, 2501);
        assert_eq!(position.excerpt.len(), 2 * EXCERPT_BYTES_PER_SIDE);
    }
}
