//! This folder makes the search index of a site, which `static/search-lookup.js` reads in the
//! browser.
//!
//! An *entry* is something that a search can find, such as a type, a field or a heading. `entry.rs`
//! defines it, and `collect.rs` lists the entries of a catalog. A *term* is a word that can be
//! searched for, and `terms.rs` gives each term the numbers of the entries that have it.
//!
//! This file cuts both lists into small *parts*, so that a search loads only what it needs.
//! `search/index.js` tells the browser where each part begins.

mod collect;
mod entry;
mod terms;

use std::collections::BTreeMap;

use serde::Serialize;

use super::Site;
use super::script::{data_script, script_json};
use crate::model::address;
use entry::{Entry, IndexedPage};

// A search loads the parts for a few terms and for 20 entries. These sizes keep that under 300 KB.
const ENTRIES_PART_BYTES: usize = 8 * 1024;
const TERMS_PART_BYTES: usize = 14 * 1024;

/// Entries up to this size in total can all be loaded within those 300 KB, so they need fewer
/// parts.
const SMALL_SITE_BYTES: usize = 120 * 1024;

/// These are the files that searching needs.
pub(super) struct SearchIndex {
    /// This maps the path of each part, and of `search/index.js`, to its content.
    pub(super) parts: BTreeMap<String, Vec<u8>>,
    /// This is `search-index.js`, which has only names. The built-in search does not use it, but
    /// the scripts of projects that were written against eventbook's first release do.
    pub(super) names_script: Vec<u8>,
}

/// This is the content of `search/index.js`.
#[derive(Serialize)]
struct TableOfParts<'a> {
    /// This has the first term of each part of the terms.
    terms: Vec<&'a str>,
    /// This has the number of entries in each part of the entries.
    entries: Vec<usize>,
}

impl SearchIndex {
    pub(super) fn new(site: &Site) -> SearchIndex {
        let collect::Collected { pages, mut entries } = collect::collect(site);
        let mut index =
            SearchIndex { parts: BTreeMap::new(), names_script: names_script(&pages, &entries) };

        // An entry's number is its rank among equally good matches, so the most important come
        // first.
        entries.sort_by_key(|entry| (entry.kind, entry.name.len()));
        let entry_rows: Vec<_> = entries.iter().map(|entry| entry_json(&pages, entry)).collect();
        let is_small = entry_rows.iter().map(String::len).sum::<usize>() <= SMALL_SITE_BYTES;
        let part_bytes = if is_small { SMALL_SITE_BYTES / 2 } else { ENTRIES_PART_BYTES };
        let entry_counts = index.add_parts("entries", &entry_rows, part_bytes);

        let terms = terms::index_terms(&pages, &entries);
        let term_rows: Vec<_> = terms.iter().map(script_json).collect();
        let mut first_terms = Vec::new();
        let mut start = 0;
        for count in index.add_parts("terms", &term_rows, TERMS_PART_BYTES) {
            first_terms.push(terms[start].text.as_str());
            start += count;
        }

        let table = TableOfParts { terms: first_terms, entries: entry_counts };
        index.add_script("index", &script_json(&table));
        index
    }

    /// Adds `rows` of JSON in parts of about `max_bytes`, and returns the number of rows in each
    /// part.
    fn add_parts(&mut self, name: &str, mut rows: &[String], max_bytes: usize) -> Vec<usize> {
        let mut counts = Vec::new();
        while !rows.is_empty() {
            let (part, rest) = rows.split_at(rows_in_next_part(rows, max_bytes));
            self.add_script(&format!("{name}-{}", counts.len()), &format!("[{}]", part.join(",")));
            counts.push(part.len());
            rows = rest;
        }
        counts
    }

    /// Adds `json` as a script, since a page that was opened from `file://` cannot fetch a JSON
    /// file.
    fn add_script(&mut self, name: &str, json: &str) {
        let script = ["document.currentScript.content = ", json, ";\n"].concat();
        self.parts.insert(format!("{}{name}.js", address::SEARCH), script.into_bytes());
    }
}

/// Counts the first rows that fit in `max_bytes` with a comma each. A part has at least one row.
fn rows_in_next_part(rows: &[String], max_bytes: usize) -> usize {
    let mut bytes = 0;
    for (index, row) in rows.iter().enumerate() {
        bytes += row.len() + ",".len();
        if bytes > max_bytes {
            return index.max(1);
        }
    }
    rows.len()
}

/// Returns `entry` as the array that the script expects.
fn entry_json(pages: &[IndexedPage], entry: &Entry) -> String {
    let page = &pages[entry.page];
    script_json(&(
        entry.kind.name(),
        &page.url,
        page.name,
        &entry.name,
        &entry.anchor,
        entry.other_names.first(),
        &entry.description,
        u8::from(entry.is_deprecated),
    ))
}

/// This is the content of `search-index.js`.
#[derive(Serialize)]
struct Names<'a> {
    /// Each page is its URL and its name.
    pages: Vec<(&'a str, &'a str)>,
    /// Each entry is its kind, the index of its page, its name, its anchor, and its other names as
    /// lines.
    entries: Vec<(u8, usize, &'a str, &'a str, String)>,
}

fn names_script(pages: &[IndexedPage], entries: &[Entry]) -> Vec<u8> {
    let mut names = Names {
        pages: pages.iter().map(|page| (page.url.as_str(), page.name)).collect(),
        entries: Vec::new(),
    };

    for entry in entries {
        let Some(kind) = entry.kind.number_in_first_release() else { continue };

        // A field's anchor is left out where it is the same as the field's name.
        let is_implied = entry.kind.is_field() && entry.anchor == entry.name;
        let anchor = if is_implied { "" } else { &entry.anchor };
        names.entries.push((kind, entry.page, &entry.name, anchor, entry.other_names.join("\n")));
    }
    data_script("eventbookSearch", &names)
}
