//! Places in files.

/// A place in a file, with enough of its line to draw an excerpt.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    pub(super) line: usize,
    pub(super) column: usize,
    /// Empty if the text is no longer at hand.
    pub(super) excerpt: String,
    /// The bytes of `excerpt` to underline.
    pub(super) marked: (usize, usize),
}

/// How many bytes of a long line are kept on each side of a position.
const EXCERPT_REACH: usize = 600;

impl Position {
    /// The position of `length` bytes at byte `offset` of `text`, cut at the end of the line.
    pub(crate) fn new(text: &str, offset: usize, length: usize) -> Self {
        let offset = text.floor_char_boundary(offset);
        let line_start = text[..offset].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[offset..].find('\n').map_or(text.len(), |at| offset + at);
        let start = text.floor_char_boundary(line_start.max(offset.saturating_sub(EXCERPT_REACH)));
        let end = text.floor_char_boundary(line_end.min(offset + EXCERPT_REACH));
        let marked_end = text.floor_char_boundary(offset.saturating_add(length).min(end));
        Position {
            line: text[..line_start].matches('\n').count() + 1,
            column: text[line_start..offset].chars().count() + 1,
            excerpt: text[start..end].replace('\r', " "),
            marked: (offset - start, marked_end - start),
        }
    }

    /// A line and column, without an excerpt.
    pub(crate) fn bare((line, column): (usize, usize)) -> Self {
        Position { line, column, excerpt: String::new(), marked: (0, 0) }
    }

    /// The same place, given that the text it was found in begins at `line` and `column`.
    pub(crate) fn counted_from(self, (line, column): (usize, usize)) -> Self {
        let column = if self.line == 1 { self.column + column - 1 } else { self.column };
        Position { line: self.line + line - 1, column, ..self }
    }

    pub(crate) fn line(&self) -> usize {
        self.line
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
        assert_eq!(position.excerpt.len(), 2 * EXCERPT_REACH);
    }
}
