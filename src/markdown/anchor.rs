//! Gives headings the same anchors as GitHub does, so that links written for GitHub keep working.

use std::collections::HashMap;

use crate::naming::is_combining_mark;

/// Returns the anchor for a heading with this text. For example, `A b.c, d` gives `a-bc-d`.
pub(crate) fn heading_anchor(text: &str) -> String {
    let mut anchor = String::new();
    for character in text.trim().chars() {
        if character == ' ' {
            anchor.push('-');
        } else if is_kept(character) {
            anchor.extend(character.to_lowercase());
        }
    }
    anchor
}

fn is_kept(character: char) -> bool {
    character.is_alphanumeric() || is_combining_mark(character) || matches!(character, '-' | '_')
}

/// The anchors that one page has used so far.
#[derive(Default)]
pub(super) struct UsedAnchors {
    /// Each anchor maps to the last number that was appended to it, or to 0 if none was.
    last_numbers: HashMap<String, usize>,
}

impl UsedAnchors {
    /// Returns an unused anchor for a heading. A repeated or empty one gets `-1`, `-2` and so on.
    pub(super) fn add(&mut self, heading: &str) -> String {
        let wanted = heading_anchor(heading);

        let mut anchor = wanted.clone();
        let mut number = self.last_numbers.get(&wanted).copied().unwrap_or(0);
        while anchor.is_empty() || self.last_numbers.contains_key(&anchor) {
            number += 1;
            anchor = format!("{wanted}-{number}");
        }

        self.last_numbers.insert(anchor.clone(), 0);
        self.last_numbers.insert(wanted, number);
        anchor
    }
}
