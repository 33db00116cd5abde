//! This file makes the anchors on a type's page, which let a URL lead to one field or one link
//! type.

use rustc_hash::FxHashSet;

use crate::naming::unique;

/// The page's other anchors begin with these, so the anchor of a field must not.
const RESERVED_PREFIXES: [&str; 5] = ["section-", "link-", "example-", "version-", "eb-"];

/// Returns the anchor of a link type on the page of an event that declares it.
pub(crate) fn link_anchor(name: &str) -> String {
    format!("link-{}", name.replace(char::is_whitespace, "_"))
}

/// These are the anchors that the rows of one outline have taken so far.
#[derive(Default)]
pub(super) struct Anchors {
    taken: FxHashSet<String>,
}

impl Anchors {
    /// Returns a new anchor for the field at `path`. A second `data.id` gets `data.id~2`.
    pub(super) fn add(&mut self, path: &str) -> String {
        // Nearly every path is plain ASCII, which is quicker to check than to replace in.
        let is_plain = path.bytes().all(|byte| byte.is_ascii_graphic());
        let mut wanted =
            if is_plain { path.to_owned() } else { path.replace(char::is_whitespace, "_") };

        if wanted.is_empty() || RESERVED_PREFIXES.iter().any(|prefix| wanted.starts_with(prefix)) {
            wanted.insert(0, '.');
        }

        let anchor = unique(&wanted, "~", |anchor| self.taken.contains(anchor));
        self.taken.insert(anchor.clone());
        anchor
    }
}
