//! How much room a name needs, without a font to ask.

use unicode_width::UnicodeWidthChar;

use super::Look;
use crate::naming::words;

pub(super) const NAME_SIZE: f64 = 13.0;
pub(super) const LABEL_SIZE: f64 = 12.0;
pub(super) const LINE_HEIGHT: f64 = 16.0;

/// The width past which a name takes another line.
const LINE_WIDTH: f64 = 142.0;
const MOST_LINES: usize = 4;

/// A little more than `text` takes in Helvetica and its twins, or for a label, in a monospace.
pub(super) fn width(text: &str, look: Look) -> f64 {
    let ems = text.chars().map(|letter| match letter {
        _ if !letter.is_ascii() && letter.width() == Some(2) => 1.3,
        _ if look == Look::Label => {
            if letter.is_ascii() {
                0.61
            } else {
                0.8
            }
        }
        'i' | 'j' | 'l' | '.' | ',' | ':' | '\'' | '|' => 0.27,
        'f' | 't' | 'r' | 'I' | ' ' | '-' | '/' | '(' | ')' => 0.34,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 0.92,
        'A'..='Z' | '&' => 0.73,
        _ if letter.is_ascii() => 0.57,
        _ => 0.85,
    });
    ems.sum::<f64>()
        * match look {
            Look::Label => LABEL_SIZE,
            Look::Focus => NAME_SIZE * 1.08,
            Look::Plain | Look::Service | Look::Crowd => NAME_SIZE,
        }
}

/// `name` in lines that break at its humps. The box's title has the rest of a very long one.
pub(super) fn wrap(name: &str, look: Look) -> Vec<String> {
    let limit = if look == Look::Label { 1.15 * LINE_WIDTH } else { LINE_WIDTH };
    let mut lines = vec![String::new()];
    for word in words(name) {
        let letters = word.split_inclusive(|_| true);
        let too_long = width(word, look) > 1.5 * LINE_WIDTH;
        for piece in if too_long { letters.collect() } else { vec![word] } {
            match lines.last_mut() {
                Some(line)
                    if line.is_empty() || width(line, look) + width(piece, look) <= limit =>
                {
                    line.push_str(piece);
                }
                Some(line) if line.len() > 1 && line.ends_with(['(', '{']) => {
                    let bracket = line.split_off(line.len() - 1);
                    lines.push(bracket + piece);
                }
                _ => lines.push(piece.to_owned()),
            }
        }
    }
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES);
        lines[MOST_LINES - 1].push('…');
    }
    lines.iter().map(|line| line.trim().to_owned()).collect()
}

pub(super) fn box_size(lines: &[String], look: Look) -> (f64, f64) {
    let widest = lines.iter().map(|line| width(line, look)).fold(0.0, f64::max);
    let (sides, ends) = match look {
        Look::Label => (14.0, 6.0),
        Look::Focus => (28.0, 28.0),
        Look::Service => (26.0, 16.0),
        Look::Plain | Look::Crowd => (20.0, 14.0),
    };
    ((widest + sides).max(44.0).ceil(), LINE_HEIGHT * lines.len() as f64 + ends)
}
