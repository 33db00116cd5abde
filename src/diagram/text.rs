//! Wraps the text of a box, and estimates how much room it needs.
//!
//! No font is read, so that every machine draws the same diagram. The estimates are a little wider
//! than Helvetica and the fonts that share its widths. Labels are in a monospace font.

use unicode_width::UnicodeWidthChar;

use super::geometry::Size;
use super::style::NodeKind;
use crate::naming::words;

pub(super) const NAME_FONT_SIZE: f64 = 13.0;
pub(super) const LABEL_FONT_SIZE: f64 = 12.0;
pub(super) const LINE_HEIGHT: f64 = 16.0;

/// A name that is wider than this takes another line.
const LINE_WIDTH: f64 = 142.0;
const MAX_LINES: usize = 4;
const MIN_BOX_WIDTH: f64 = 44.0;

/// Breaks `name` into lines between its words, as in `Order` and `Placed`.
/// A name that needs too many lines is cut short, and the box's tooltip has all of it.
pub(super) fn wrap(name: &str, kind: NodeKind) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in words(name) {
        if width(word, kind) > 1.5 * LINE_WIDTH {
            // A word that is far too long may break after any character.
            for character in word.split_inclusive(|_| true) {
                append(&mut lines, character, kind);
            }
        } else {
            append(&mut lines, word, kind);
        }
    }

    if lines.len() > MAX_LINES {
        lines.truncate(MAX_LINES);
        lines[MAX_LINES - 1].push('…');
    }
    lines.iter().map(|line| line.trim().to_owned()).collect()
}

/// Adds `piece` to the last of `lines` if it fits there, and otherwise starts a new line with it.
fn append(lines: &mut Vec<String>, piece: &str, kind: NodeKind) {
    let limit = if kind == NodeKind::Label { 1.15 * LINE_WIDTH } else { LINE_WIDTH };
    let line = lines.last_mut().expect("there is always a line");

    if line.is_empty() || width(line, kind) + width(piece, kind) <= limit {
        line.push_str(piece);
    } else if line.len() > 1 && line.ends_with(['(', '{']) {
        // An opening bracket stays with what follows it.
        let bracket = line.split_off(line.len() - 1);
        lines.push(bracket + piece);
    } else {
        lines.push(piece.to_owned());
    }
}

/// Returns the size of a box that holds `lines`.
pub(super) fn box_size(lines: &[String], kind: NodeKind) -> Size {
    // Each figure is for both sides together.
    let padding = match kind {
        NodeKind::Label => Size { width: 14.0, height: 6.0 },
        NodeKind::Focus => Size { width: 28.0, height: 28.0 },
        NodeKind::Service => Size { width: 26.0, height: 16.0 },
        NodeKind::Plain | NodeKind::Summary => Size { width: 20.0, height: 14.0 },
    };

    let widest = lines.iter().map(|line| width(line, kind)).fold(0.0, f64::max);
    Size {
        width: (widest + padding.width).max(MIN_BOX_WIDTH).ceil(),
        height: LINE_HEIGHT * lines.len() as f64 + padding.height,
    }
}

/// Returns the width of `text` in pixels.
fn width(text: &str, kind: NodeKind) -> f64 {
    let font_size = match kind {
        NodeKind::Label => LABEL_FONT_SIZE,
        // It is bold, and so a little wider.
        NodeKind::Focus => NAME_FONT_SIZE * 1.08,
        NodeKind::Plain | NodeKind::Service | NodeKind::Summary => NAME_FONT_SIZE,
    };
    text.chars().map(|character| width_in_ems(character, kind)).sum::<f64>() * font_size
}

fn width_in_ems(character: char, kind: NodeKind) -> f64 {
    let is_double_width = !character.is_ascii() && character.width() == Some(2);
    if is_double_width {
        return 1.3;
    }
    if kind == NodeKind::Label {
        return if character.is_ascii() { 0.61 } else { 0.8 };
    }

    match character {
        'i' | 'j' | 'l' | '.' | ',' | ':' | '\'' | '|' => 0.27,
        'f' | 't' | 'r' | 'I' | ' ' | '-' | '/' | '(' | ')' => 0.34,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 0.92,
        'A'..='Z' | '&' => 0.73,
        _ if character.is_ascii() => 0.57,
        _ => 0.85,
    }
}
