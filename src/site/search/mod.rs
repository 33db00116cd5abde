//! The search index, in parts that `static/search-lookup.js` loads as it needs them.
//!
//! `entries` lists what can be found, the most important first. `terms` gives each word the numbers of the
//! entries that have it. Both are cut into small scripts, and `search/index.js` says where each begins.

mod entries;
mod terms;

use std::collections::BTreeMap;

use serde::Serialize;

use super::{Site, address, data_script, script_json};
use entries::{Entry, Kind};

/// A search loads the parts for a few words and for 20 entries, which keeps it under 300 KB.
const ENTRIES_PART: usize = 8 * 1024;
const TERMS_PART: usize = 14 * 1024;
/// The entries of a small site can all be loaded within that, so they need fewer parts.
const SMALL_SITE: usize = 120 * 1024;

pub(super) struct Index {
    /// By path.
    pub(super) parts: BTreeMap<String, Vec<u8>>,
    /// `search-index.js`: the names alone, for scripts that were written against the first release.
    pub(super) names: Vec<u8>,
}

#[derive(Serialize)]
struct Contents<'a> {
    /// The first term of each part of the terms.
    terms: Vec<&'a str>,
    /// How many entries each part of the entries has.
    entries: Vec<usize>,
}

impl Index {
    pub(super) fn of(site: &Site) -> Index {
        let (pages, mut entries) = entries::collect(site);
        let names = names_script(&pages, &entries);
        entries.sort_by_key(|entry| (entry.kind, entry.text.len()));
        let terms = terms::index(&pages, &entries);

        let row = |entry: &Entry| {
            let (url, page) = &pages[entry.page];
            script_json(&(
                entry.kind.name(),
                url,
                page,
                &entry.text,
                &entry.anchor,
                entry.other_names.first(),
                &entry.words,
                u8::from(entry.is_deprecated),
            ))
        };
        let rows: Vec<_> = entries.iter().map(row).collect();
        let is_small = rows.iter().map(String::len).sum::<usize>() <= SMALL_SITE;
        let mut parts = BTreeMap::new();
        let entry_counts = add_parts(
            &mut parts,
            "entries",
            &rows,
            if is_small { SMALL_SITE / 2 } else { ENTRIES_PART },
        );
        let term_counts = add_parts(
            &mut parts,
            "terms",
            &Vec::from_iter(terms.iter().map(script_json)),
            TERMS_PART,
        );
        let firsts =
            term_counts.iter().scan(0, |next, count| Some(std::mem::replace(next, *next + count)));
        let contents = Contents {
            terms: firsts.map(|at| terms[at].0.as_str()).collect(),
            entries: entry_counts,
        };
        add_script(&mut parts, "index", &script_json(&contents));
        Index { parts, names }
    }
}

/// Unlike a fetch, a script also loads from `file://`.
fn add_script(parts: &mut BTreeMap<String, Vec<u8>>, name: &str, json: &str) {
    let script = ["document.currentScript.content = ", json, ";\n"].concat();
    parts.insert(format!("{}{name}.js", address::SEARCH), script.into_bytes());
}

/// Adds `rows` in parts of about `size` bytes, and returns how many rows each has.
fn add_parts(
    parts: &mut BTreeMap<String, Vec<u8>>,
    name: &str,
    mut rows: &[String],
    size: usize,
) -> Vec<usize> {
    let mut counts = Vec::new();
    while !rows.is_empty() {
        let ends = rows.iter().scan(0, |total, row| {
            *total += row.len() + 1;
            Some(*total)
        });
        let count = ends.take_while(|end| *end <= size).count().max(1);
        add_script(
            parts,
            &format!("{name}-{}", counts.len()),
            &format!("[{}]", rows[..count].join(",")),
        );
        counts.push(count);
        rows = &rows[count..];
    }
    counts
}

fn names_script(pages: &[(String, &str)], entries: &[Entry]) -> Vec<u8> {
    #[derive(Serialize)]
    struct Names<'a> {
        pages: &'a [(String, &'a str)],
        entries: Vec<(u8, usize, &'a str, &'a str, String)>,
    }
    let rows = entries.iter().filter_map(|entry| {
        let is_field = matches!(entry.kind, Kind::Field | Kind::EnvelopeField);
        let anchor = if is_field && entry.anchor == entry.text { "" } else { &entry.anchor };
        Some((
            entry.kind.released_number()?,
            entry.page,
            entry.text.as_str(),
            anchor,
            entry.other_names.join("\n"),
        ))
    });
    data_script("eventbookSearch", &Names { pages, entries: rows.collect() })
}
