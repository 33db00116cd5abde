//! This file makes the inverted index for searching. It cuts the text of each entry into *terms*,
//! which are words in lower case, and gives each term its *postings*: the entries that have it, and
//! where.
//!
//! `static/search-lookup.js` has to cut a query into terms by the same rules.

use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

use super::entry::{Entry, EntryKind, IndexedPage};
use crate::naming::{is_combining_mark, words};

/// A term keeps only this many postings, which are its best ones. A term that is more common than
/// this tells few entries apart.
const MAX_POSTINGS: usize = 2500;

/// A longer term is not indexed.
const MAX_TERM_BYTES: usize = 80;

/// Only this many words at the start of a name can begin a suffix that it is found by.
const MAX_SUFFIX_STARTS: usize = 12;

/// This says where in an entry a term is, from the best match to the worst. The script knows the
/// variants by their numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum MatchKind {
    WholeName,
    InName,
    InDescription,
    InPageName,
}

const MATCH_KIND_COUNT: usize = 4;

/// This is one entry that has a term. Postings are ordered from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Posting {
    kind: MatchKind,
    /// This is the entry's index in the list of all entries.
    entry: usize,
}

/// This is a term with its postings, as the script reads it.
pub(super) struct Term {
    pub(super) text: String,
    /// This has a list of entries for each [`MatchKind`]. Each entry is written as its distance
    /// from the one before, in base 36, so the entries 5, 7 and 43 are `5 2 10`.
    postings: [String; MATCH_KIND_COUNT],
    /// This is true if some postings were left out.
    is_truncated: bool,
}

impl Serialize for Term {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (&self.text, &self.postings, u8::from(self.is_truncated)).serialize(serializer)
    }
}

/// Returns the terms of `entries`, in the order in which JavaScript compares strings.
pub(super) fn index_terms(pages: &[IndexedPage], entries: &[Entry]) -> Vec<Term> {
    let page_terms: Vec<_> =
        pages.iter().map(|page| name_terms(page.name, &words(page.name))).collect();

    let mut index = InvertedIndex::default();
    for (number, entry) in entries.iter().enumerate() {
        index.add_entry(number, entry, &page_terms[entry.page]);
    }

    let mut terms: Vec<_> =
        index.postings.into_iter().map(|(text, postings)| encode_term(text, postings)).collect();
    terms.sort_unstable_by(|a, b| a.text.encode_utf16().cmp(b.text.encode_utf16()));
    terms
}

#[derive(Default)]
struct InvertedIndex {
    /// The postings of each term are in the order of their entries.
    postings: FxHashMap<String, Vec<Posting>>,
}

impl InvertedIndex {
    /// Adds the terms of the entry that has the index `number`. The best kinds of match are added
    /// first, because a term keeps only its first posting for each entry.
    fn add_entry(&mut self, number: usize, entry: &Entry, page_terms: &[String]) {
        let names = searchable_names(entry);
        for name in &names {
            self.add(&as_one_term(name), MatchKind::WholeName, number);
        }

        for name in &names {
            let name_words = words(name);
            let mut terms = name_terms(name, &name_words);
            // Only the names of pages, which have no anchor, are worth the room that suffixes take.
            if entry.anchor.is_empty() {
                terms.extend(suffix_terms(&name_words));
            }
            for term in &terms {
                self.add(term, MatchKind::InName, number);
            }
        }

        for_each_term(&entry.description, &mut |term| {
            self.add(term, MatchKind::InDescription, number);
        });
        for term in page_terms {
            self.add(term, MatchKind::InPageName, number);
        }
    }

    fn add(&mut self, term: &str, kind: MatchKind, entry: usize) {
        if term.is_empty() || term.len() > MAX_TERM_BYTES {
            return;
        }

        // Most terms are known already, and are not copied to be looked up.
        let posting = Posting { kind, entry };
        let Some(postings) = self.postings.get_mut(term) else {
            self.postings.insert(term.to_owned(), vec![posting]);
            return;
        };
        if postings.last().is_none_or(|last| last.entry != entry) {
            postings.push(posting);
        }
    }
}

/// Returns the names that `entry` is found by. A field is found by its path and by the last part of
/// it.
fn searchable_names(entry: &Entry) -> Vec<&str> {
    if entry.kind == EntryKind::Text {
        return Vec::new();
    }

    let mut names = vec![entry.name.as_str()];
    if entry.kind.is_field() {
        names.extend(entry.name.rsplit('.').next());
    }
    names.extend(entry.other_names.iter().map(String::as_str));
    names
}

fn encode_term(text: String, mut postings: Vec<Posting>) -> Term {
    postings.sort_unstable();

    let mut lists = <[String; MATCH_KIND_COUNT]>::default();
    let mut previous_entries = [0; MATCH_KIND_COUNT];
    for posting in postings.iter().take(MAX_POSTINGS) {
        let list = &mut lists[posting.kind as usize];
        let previous = &mut previous_entries[posting.kind as usize];

        if !list.is_empty() {
            list.push(' ');
        }
        push_base_36(list, posting.entry - *previous);
        *previous = posting.entry;
    }

    Term { text, postings: lists, is_truncated: postings.len() > MAX_POSTINGS }
}

fn push_base_36(text: &mut String, number: usize) {
    if number >= 36 {
        push_base_36(text, number / 36);
    }
    text.extend(char::from_digit((number % 36) as u32, 36));
}

/// Returns the terms of each of a name's words, and of the name as it is written. `TestCase` has
/// the terms `test`, `case` and `testcase`.
fn name_terms(name: &str, name_words: &[&str]) -> Vec<String> {
    let mut terms = Vec::new();
    for text in name_words.iter().chain([&name]) {
        for_each_term(text, &mut |term| terms.push(term.to_owned()));
    }
    terms
}

/// Returns a term for the rest of a name from each word on. The script matches the start of a term,
/// so these let `testcase` find `EiffelTestCaseStarted`.
fn suffix_terms(name_words: &[&str]) -> impl Iterator<Item = String> {
    let starts = 1..name_words.len().min(MAX_SUFFIX_STARTS);
    starts.map(|start| as_one_term(&name_words[start..].concat()))
}

/// Returns `name` in lower case, without spaces and punctuation.
fn as_one_term(name: &str) -> String {
    name.to_lowercase().replace(|letter| !is_word_character(letter), "")
}

/// Calls `visit` with each word of `text`, in lower case. In writing that has no spaces, each
/// letter together with the next one stands for a word.
fn for_each_term(text: &str, visit: &mut dyn FnMut(&str)) {
    for word in text.to_lowercase().split(|letter| !is_word_character(letter)) {
        for part in word.split(is_written_without_spaces) {
            if !part.is_empty() {
                visit(part);
            }
        }

        for (start, letter) in word.char_indices() {
            if !is_written_without_spaces(letter) {
                continue;
            }

            let mut end = start + letter.len_utf8();
            if let Some(next) = word[end..].chars().next()
                && is_written_without_spaces(next)
            {
                end += next.len_utf8();
            }
            visit(&word[start..end]);
        }
    }
}

fn is_word_character(letter: char) -> bool {
    letter.is_alphanumeric() || is_combining_mark(letter)
}

/// Returns whether `letter` is from a writing system that puts no spaces between words.
fn is_written_without_spaces(letter: char) -> bool {
    matches!(
        letter,
        '\u{e00}'..='\u{eff}' // Thai and Lao
            | '\u{1000}'..='\u{109f}' // Myanmar
            | '\u{1780}'..='\u{17ff}' // Khmer
            | '\u{3040}'..='\u{30ff}' // Japanese kana
            | '\u{3400}'..='\u{9fff}' // Chinese characters
    )
}
