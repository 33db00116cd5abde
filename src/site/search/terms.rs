//! For each word, the entries that have it.

use rustc_hash::FxHashMap;

use super::entries::{Entry, Kind};
use crate::naming::{is_combining_mark, words};

/// A word that more entries have tells few apart, and keeps only the best of them.
const MOST_POSTINGS: usize = 2500;
const LONGEST_TERM: usize = 80;

/// Where in an entry a term is. The script knows these by their numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    WholeName,
    InName,
    InWords,
    InPageName,
}

/// A term; for each standing, the numbers of its entries, each as its distance from the one before in base 36; and 1 if
/// some were left out.
pub(super) type Term = (String, [String; 4], u8);

/// In the order in which JavaScript compares texts.
pub(super) fn index(pages: &[(String, &str)], entries: &[Entry]) -> Vec<Term> {
    let mut postings = FxHashMap::<String, Vec<(Standing, usize)>>::default();
    let page_terms: Vec<_> = pages.iter().map(|(_, name)| name_terms(name, false)).collect();
    for (number, entry) in entries.iter().enumerate() {
        // An entry's best standing comes first, and is the one that is kept.
        let mut add = |term: &str, standing| match postings.get_mut(term) {
            Some(known) if known.last().is_some_and(|(_, last)| *last == number) => {}
            Some(known) => known.push((standing, number)),
            None if term.is_empty() || term.len() > LONGEST_TERM => {}
            None => drop(postings.insert(term.to_owned(), vec![(standing, number)])),
        };
        let is_field = matches!(entry.kind, Kind::Field | Kind::EnvelopeField);
        let own_name = if is_field { entry.text.rsplit('.').next() } else { None };
        let names = [entry.text.as_str()]
            .into_iter()
            .chain(own_name)
            .chain(entry.other_names.iter().map(String::as_str));
        let names: Vec<_> = if entry.kind == Kind::Text { Vec::new() } else { names.collect() };
        names.iter().for_each(|name| add(&squashed(name), Standing::WholeName));
        for term in names.iter().flat_map(|name| name_terms(name, entry.anchor.is_empty())) {
            add(&term, Standing::InName);
        }
        for_each_term(&entry.words, &mut |term| add(term, Standing::InWords));
        page_terms[entry.page].iter().for_each(|term| add(term, Standing::InPageName));
    }
    let mut terms: Vec<_> =
        postings.into_iter().map(|(term, postings)| encoded(term, postings)).collect();
    terms.sort_unstable_by(|a, b| a.0.encode_utf16().cmp(b.0.encode_utf16()));
    terms
}

fn encoded(term: String, mut postings: Vec<(Standing, usize)>) -> Term {
    postings.sort_unstable();
    let (mut lists, mut before) = (<[String; 4]>::default(), [0; 4]);
    for &(standing, number) in postings.iter().take(MOST_POSTINGS) {
        let list = &mut lists[standing as usize];
        if !list.is_empty() {
            list.push(' ');
        }
        push_base_36(list, number - std::mem::replace(&mut before[standing as usize], number));
    }
    (term, lists, u8::from(postings.len() > MOST_POSTINGS))
}

fn push_base_36(text: &mut String, number: usize) {
    if number >= 36 {
        push_base_36(text, number / 36);
    }
    text.extend(char::from_digit((number % 36) as u32, 36));
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || is_combining_mark(letter)
}

/// Thai, Lao, Myanmar, Khmer, Japanese and Chinese put no spaces between words.
fn is_unspaced(letter: char) -> bool {
    matches!(letter, '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' | '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}')
}

fn squashed(name: &str) -> String {
    name.to_lowercase().replace(|letter| !is_in_word(letter), "")
}

/// The words of a text, in lower case. Where there are no spaces, each letter with the next stands for a word.
fn for_each_term(text: &str, visit: &mut dyn FnMut(&str)) {
    for word in text.to_lowercase().split(|letter| !is_in_word(letter)) {
        word.split(is_unspaced).filter(|part| !part.is_empty()).for_each(&mut *visit);
        for (at, letter) in word.char_indices().filter(|(_, letter)| is_unspaced(*letter)) {
            let next = word[at..].chars().nth(1).filter(|next| is_unspaced(*next));
            visit(&word[at..at + letter.len_utf8() + next.map_or(0, char::len_utf8)]);
        }
    }
}

/// Its words, whole and cut at their humps. `with_ends` adds the name from each hump on, so that `testcase` finds
/// `EiffelTestCaseStarted`.
fn name_terms(name: &str, with_ends: bool) -> Vec<String> {
    let (mut terms, pieces) = (Vec::new(), words(name));
    for text in pieces.iter().chain([&name]) {
        for_each_term(text, &mut |term| terms.push(term.to_owned()));
    }
    if with_ends {
        terms.extend((1..pieces.len().min(12)).map(|start| squashed(&pieces[start..].concat())));
    }
    terms
}
