//! This folder lists the fields of a definition as an *outline*, which is a tree written as flat
//! rows.
//!
//! ```text
//! depth  path          type
//! 0                    object            (the root)
//! 1      id            string
//! 1      items         array of object
//! 2      items.price   number
//! ```
//!
//! Pages, the search index and several exports are all made from these rows. A row is *expanded* if
//! the rows inside its value follow it. Types may be huge or may contain themselves, so not every
//! row is.
//!
//! Start with `row.rs`. `builder.rs` walks a schema to make the rows, `anchors.rs` gives them their
//! anchors, and `wording.rs` names their types. `resolved.rs` adds what a row's definition says
//! about it, and `branch_cache.rs` shares the work on rows that many definitions have alike.

mod anchors;
mod branch_cache;
mod builder;
mod resolved;
mod row;
mod wording;

pub(crate) use anchors::link_anchor;
pub(crate) use branch_cache::BranchCache;
pub(crate) use resolved::ResolvedRow;
pub(super) use row::dotted;
pub(crate) use row::{Elsewhere, Label, Row};

use super::{Definition, MessageSection};
use crate::schema::Schema;
use builder::Expansion;

/// The path of each header of a message begins with this.
pub(crate) const HEADERS: &str = "$headers";

impl<'a> Definition<'a> {
    /// Returns the root's row, then the rows inside it in reading order, and then the entries of
    /// its `$defs` that were not expanded on the way.
    pub(crate) fn outline(self) -> Vec<Row<'a>> {
        self.outline_of(self.schema(), "")
    }

    /// Returns the outline, or no rows for a definition that has only operations.
    pub(crate) fn field_rows(self) -> Vec<Row<'a>> {
        if self.has_fields() { self.outline() } else { Vec::new() }
    }

    /// Returns the outline of the message's headers, if there are any. Its paths begin with
    /// [`HEADERS`].
    pub(crate) fn header_rows(self) -> Vec<Row<'a>> {
        match self.headers() {
            Some(headers) => self.outline_of(headers, HEADERS),
            None => Vec::new(),
        }
    }

    /// Returns the outline of one `section` of the message. Its paths begin with `root_path`.
    pub(crate) fn section_rows(self, section: &MessageSection, root_path: &str) -> Vec<Row<'a>> {
        self.outline_of(self.catalog.schemas.at(&section.schema), root_path)
    }

    /// Returns the fullest outline of `root` that is short enough to read. It tries to expand other
    /// types at any depth, and then only one level of them. If both are too long, it expands no
    /// other type, and returns that outline however long it is.
    fn outline_of(self, root: Schema<'a>, root_path: &str) -> Vec<Row<'a>> {
        // An event is read as a whole, so it may be longer than other types, which are read one by
        // one.
        let max_rows = if self.of().is_declared_event() { 250 } else { 80 };

        for max_nested_types in [usize::MAX, 1] {
            let expansion = Expansion::InPlace { max_nested_types, max_rows };
            let rows = builder::build(self, root, root_path, expansion);
            if rows.len() <= max_rows {
                return rows;
            }
        }
        builder::build(self, root, root_path, Expansion::Once)
    }
}
