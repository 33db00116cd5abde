//! This file makes the table of which types link to which. It has a row for each source of links
//! and a column for each target. In a large catalog, the rows and the columns are groups of types.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use crate::model::{Link, Type, TypeId, address, link_anchor};
use crate::site::page::Page;

/// With more main types (those that are not just a part of others) than this, the table has groups.
/// With more groups than this, there is no table.
const MAX_ROWS: usize = 64;

/// This is the whole table.
#[derive(Serialize)]
pub(super) struct Matrix<'a> {
    /// This is true if the rows and columns are groups, and not types.
    is_grouped: bool,
    /// These are the targets.
    columns: Vec<Heading<'a>>,
    /// These are the sources.
    rows: Vec<Row<'a>>,
}

/// This is the heading of a row or of a column.
#[derive(Serialize)]
struct Heading<'a> {
    name: &'a str,
    /// This is `None` for the column of links that may point to any event.
    url: Option<String>,
    /// This is the CSS colour of the group.
    color: Option<String>,
}

/// These are the links of one source.
#[derive(Serialize)]
struct Row<'a> {
    heading: Heading<'a>,
    /// There is one for each column, which is `None` if the source has no link to that target.
    cells: Vec<Option<Cell<'a>>>,
}

/// These are the links from one source to one target.
#[derive(Serialize)]
struct Cell<'a> {
    /// These are the names of the link types.
    links: BTreeSet<&'a str>,
    /// This is true if any of the links is required.
    required: bool,
    /// This is true if overview diagrams hide all of the link types.
    common: bool,
    /// This leads to the first of the links on the source's page, or to the page of the source
    /// group.
    url: String,
}

/// This is what a row or a column stands for. Keys are ordered as the table is: by group, then by
/// type, and with `AnyEvent` last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Group(usize),
    Type { group: usize, id: TypeId },
    AnyEvent,
}

impl Key {
    fn new(ty: Type, is_grouped: bool) -> Key {
        let group = ty.group_index();
        if is_grouped { Key::Group(group) } else { Key::Type { group, id: ty.id } }
    }
}

/// Returns the table for the latest versions, unless it would be empty or too large.
pub(super) fn matrix<'a>(page: &Page<'a>) -> Option<Matrix<'a>> {
    let is_grouped = page.catalog.main_type_count() > MAX_ROWS;
    let cells = cells_by_row_and_column(page, is_grouped);
    let columns: BTreeSet<Key> = cells.values().flat_map(BTreeMap::keys).copied().collect();

    // There is room for one more column than rows, since one may be for links to any event.
    if cells.is_empty() || cells.len() > MAX_ROWS || columns.len() > MAX_ROWS + 1 {
        return None;
    }

    let rows = cells.into_iter().map(|(source, mut row)| Row {
        heading: heading(page, source),
        cells: columns.iter().map(|target| row.remove(target)).collect(),
    });
    Some(Matrix {
        is_grouped,
        rows: rows.collect(),
        columns: columns.iter().map(|target| heading(page, *target)).collect(),
    })
}

fn cells_by_row_and_column<'a>(
    page: &Page<'a>,
    is_grouped: bool,
) -> BTreeMap<Key, BTreeMap<Key, Cell<'a>>> {
    let mut rows = BTreeMap::<Key, BTreeMap<Key, Cell>>::new();
    for definition in page.catalog.latest().definitions() {
        let source = definition.of();

        // A cell leads to the link that is added to it first, which should be the first by name.
        let mut edges: Vec<_> = definition.link_edges().collect();
        edges.sort_by_key(|(link, _)| &link.name);

        for (link, target) in edges {
            let column = match target {
                Some(target) => Key::new(target, is_grouped),
                None if link.any_type => Key::AnyEvent,
                None => continue,
            };

            let row = rows.entry(Key::new(source, is_grouped)).or_default();
            let cell =
                row.entry(column).or_insert_with(|| empty_cell(page, source, link, is_grouped));
            cell.links.insert(&link.name);
            cell.required |= link.required;
            cell.common &= page.site.hidden_links.contains(&link.name.as_str());
        }
    }
    rows
}

fn empty_cell<'a>(page: &Page, source: Type, first_link: &Link, is_grouped: bool) -> Cell<'a> {
    let url = if is_grouped {
        page.group_url(source.group_index())
    } else {
        page.url_at(&address::of_type(source), Some(&link_anchor(&first_link.name)))
    };
    Cell { links: BTreeSet::new(), required: false, common: true, url }
}

fn heading<'a>(page: &Page<'a>, key: Key) -> Heading<'a> {
    let groups = &page.catalog.groups;
    match key {
        Key::Group(index) => Heading {
            name: &groups[index].name,
            url: Some(page.group_url(index)),
            color: Some(groups[index].color.to_string()),
        },
        Key::Type { group, id } => {
            let ty = page.catalog.get(id);
            Heading {
                name: ty.short_name(),
                url: Some(page.url(&address::of_type(ty))),
                color: Some(groups[group].color.to_string()),
            }
        }
        Key::AnyEvent => Heading { name: "Any event", url: None, color: None },
    }
}
