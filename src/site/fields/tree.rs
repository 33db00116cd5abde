//! This file turns branches of a definition's outline into the rows of one field tree on its page.
//!
//! The *outline* lists a definition's fields as flat rows. A *branch* is a top-level field with the
//! rows inside it. For the built-in templates the rows are rendered here, so that their HTML can be
//! shared between pages. If a project has any template of its own, the rows are passed on as data.

use std::cell::LazyCell;
use std::sync::Arc;

use super::nesting::TreeLayout;
use super::view::{FieldView, field_view, resolved_view};
use crate::model::{Definition, ResolvedRow, Row};
use crate::site::fragment::{Component, Fragment, PageLocation};
use crate::site::page::Page;

const FIELD_ROW: Component = Component { name: "field_row", parameter: "field" };

/// This is all that the HTML of a cached row depends on, apart from its branch.
#[derive(Clone, Copy, Hash)]
struct RowOptions<'p, 'a> {
    location: PageLocation<'p, 'a>,
    layout: TreeLayout,
}

/// Returns the rows of `branches`, which belong to `definition`, as one tree.
pub(super) fn rows<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    branches: &[&[Row<'a>]],
    layout: TreeLayout,
) -> Fragment<Vec<FieldView<'a>>> {
    if page.shares_html() {
        return Fragment::Html(html(page, definition, branches, layout));
    }

    let shown = branches.iter().map(|branch| &branch[layout.first_index()..]);
    Fragment::Data(shown.flat_map(|rows| views(page, definition, rows, layout)).collect())
}

/// Describes each of `rows`, which must end where a branch ends.
pub(super) fn views<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    rows: &[Row<'a>],
    layout: TreeLayout,
) -> impl Iterator<Item = FieldView<'a>> {
    (0..rows.len()).map(move |index| view_at(page, definition, rows, index, layout))
}

/// Describes the row at `index` of `rows`.
fn view_at<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    rows: &[Row<'a>],
    index: usize,
    layout: TreeLayout,
) -> FieldView<'a> {
    let row = &rows[index];
    field_view(page, definition, row, layout.nesting(row, &rows[index + 1..]))
}

/// Renders the rows of `branches`. A row that an equal branch has had already is not described
/// again.
fn html<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    branches: &[&[Row<'a>]],
    layout: TreeLayout,
) -> Arc<str> {
    let options = RowOptions { location: page.location(), layout };

    // A field that some version added says "since 1.2.0", which an equal field of another type does
    // not.
    let added_paths = LazyCell::new(|| page.site.added_paths(definition));

    let mut pieces = Vec::new();
    for branch in branches {
        let cached =
            page.site.caches.branches.look_up(definition, branch, options, render_cached_row);

        for (index, row) in branch.iter().enumerate().skip(layout.first_index()) {
            let cached_html = match &cached {
                Some(cached) if !added_paths.contains(&row.path.as_str()) => cached.get(index),
                _ => None,
            };
            pieces.push(match cached_html {
                Some(html) => html,
                None => render(page, &view_at(page, definition, branch, index, layout)),
            });
        }
    }
    pieces.concat().into()
}

/// Renders a row for the cache of branches, and so without knowing which definition has it.
fn render_cached_row<'a>(
    options: &RowOptions<'_, 'a>,
    resolved: &ResolvedRow<'_, 'a>,
    following: &[Row<'a>],
) -> Arc<str> {
    let page = options.location.blank_page();
    let nesting = options.layout.nesting(resolved.row, following);
    render(&page, &resolved_view(&page, resolved, nesting))
}

/// Renders one row. Rows that look the same go through the template only once, whatever their
/// branches.
fn render<'a>(page: &Page<'a>, view: &FieldView<'a>) -> Arc<str> {
    page.component_html(FIELD_ROW, view, |_, view| view)
}
