//! Every source against every target, or in a big catalog, every group against every group.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::address;
use super::page::Page;
use crate::model::{Type, link_anchor};

const MOST_ROWS: usize = 64;

#[derive(Serialize)]
pub(super) struct Matrix<'a> {
    is_grouped: bool,
    columns: Vec<Heading<'a>>,
    rows: Vec<Row<'a>>,
}

#[derive(Serialize)]
struct Heading<'a> {
    name: &'a str,
    /// None for the column of links to any event.
    url: Option<String>,
    color: Option<String>,
}

#[derive(Serialize)]
struct Row<'a> {
    heading: Heading<'a>,
    cells: Vec<Option<Cell<'a>>>,
}

#[derive(Serialize)]
struct Cell<'a> {
    links: BTreeSet<&'a str>,
    required: bool,
    /// Whether it has only link types that overviews hide.
    common: bool,
    url: String,
}

pub(super) fn matrix<'a>(page: &Page<'a>) -> Option<Matrix<'a>> {
    const ANY: usize = usize::MAX;
    let (catalog, view) = (page.catalog, page.catalog.latest());
    let is_grouped = catalog.main_type_count() > MOST_ROWS;
    let key = |ty: Type| (ty.group_index(), if is_grouped { 0 } else { ty.id.0 });
    let mut cells = BTreeMap::<_, BTreeMap<_, Cell>>::new();
    for from in view.definitions() {
        let mut edges: Vec<_> = from.link_edges().collect();
        edges.sort_by_key(|(link, _)| &link.name);
        for (link, target) in edges {
            let to = match target {
                Some(ty) => key(ty),
                None if link.any_type => (ANY, ANY),
                None => continue,
            };
            let cell = cells.entry(key(from.of())).or_default().entry(to).or_insert_with(|| {
                let url = match is_grouped {
                    true => page.url(&address::of_group(from.of().group())),
                    false => {
                        page.url_at(&address::of_type(from.of()), Some(&link_anchor(&link.name)))
                    }
                };
                Cell { links: BTreeSet::new(), required: false, common: true, url }
            });
            cell.links.insert(&link.name);
            cell.required |= link.required;
            cell.common &= page.site.hidden_links.contains(&link.name.as_str());
        }
    }
    let columns: BTreeSet<_> = cells.values().flat_map(BTreeMap::keys).copied().collect();
    if cells.is_empty() || cells.len().max(columns.len() - 1) > MOST_ROWS {
        return None;
    }
    let heading = |(group, id): (usize, usize)| {
        let Some(group) = catalog.groups.get(group) else {
            return Heading { name: "Any event", url: None, color: None };
        };
        let ty = catalog.get(crate::model::TypeId(id));
        let (name, path) = match is_grouped {
            true => (group.name.as_str(), address::of_group(group)),
            false => (ty.short_name(), address::of_type(ty)),
        };
        Heading { name, url: Some(page.url(&path)), color: Some(group.color.to_string()) }
    };
    let rows = cells.into_iter().map(|(from, mut row)| Row {
        heading: heading(from),
        cells: columns.iter().map(|to| row.remove(to)).collect(),
    });
    Some(Matrix {
        is_grouped,
        rows: rows.collect(),
        columns: columns.iter().copied().map(heading).collect(),
    })
}
