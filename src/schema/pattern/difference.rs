//! Finds a text that one regular expression matches and another does not, or shows that there is
//! none.
//!
//! Both are compiled to automata, which are then fed the same bytes in a breadth-first search.

use std::collections::{HashSet, VecDeque};

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};

use super::samples::PREFERRED_CHARACTERS;
use super::syntax::to_rust_syntax;

/// The search gives up once it has met more pairs of states than this.
const MAX_STATES: usize = 5000;

/// A pattern whose automaton would need more memory than this is not compared.
const MAX_NFA_BYTES: usize = 1 << 20;

/// Two patterns could not be compared. One of them is invalid or has a feature that an automaton
/// cannot have, such as a lookahead, or they are too complex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Incomparable;

/// Returns the shortest text that `pattern` matches and `other` does not. `Ok(None)` means that
/// `other` matches every text that `pattern` does.
pub(crate) fn text_matching_only(
    pattern: &str,
    other: &str,
) -> Result<Option<String>, Incomparable> {
    let mut wanted = Automaton::new(pattern).ok_or(Incomparable)?;
    let mut unwanted = Automaton::new(other).ok_or(Incomparable)?;
    let alphabet = distinct_bytes(&wanted, &unwanted);

    let start = States { wanted: wanted.start, unwanted: unwanted.start };
    let mut seen = HashSet::from([start]);
    let mut queue = VecDeque::from([(start, Vec::new())]);

    while let Some((states, text)) = queue.pop_front() {
        if wanted.accepts(states.wanted)? && !unwanted.accepts(states.unwanted)? {
            return String::from_utf8(text).map(Some).map_err(|_| Incomparable);
        }

        for &byte in &alphabet {
            let next = States {
                wanted: wanted.next(states.wanted, byte)?,
                unwanted: unwanted.next(states.unwanted, byte)?,
            };
            if !next.wanted.is_dead() && seen.insert(next) {
                queue.push_back((next, [&text[..], &[byte]].concat()));
            }
        }

        if seen.len() > MAX_STATES {
            return Err(Incomparable);
        }
    }
    Ok(None)
}

/// The states that the two automata are in after the same text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct States {
    wanted: LazyStateID,
    unwanted: LazyStateID,
}

/// Returns the most readable byte of each group of bytes that neither automaton tells apart.
fn distinct_bytes(first: &Automaton, second: &Automaton) -> Vec<u8> {
    let most_readable_first = PREFERRED_CHARACTERS.bytes().chain(b' '..=b'~').chain(0..=u8::MAX);

    let mut seen_groups = HashSet::new();
    most_readable_first
        .filter(|&byte| seen_groups.insert((first.byte_class(byte), second.byte_class(byte))))
        .collect()
}

/// An automaton that accepts the texts in which a pattern is found. Its states are made on demand.
struct Automaton {
    dfa: DFA,
    cache: Cache,
    start: LazyStateID,
}

impl Automaton {
    fn new(pattern: &str) -> Option<Automaton> {
        // In JSON Schema, a pattern may match anywhere in a text.
        let whole_text = format!(r"(?s:.)*(?:{})(?s:.)*\z", to_rust_syntax(pattern)?);

        // When its cache is full, it must fail rather than clear the cache, because the ids in
        // `States` would then stand for other states.
        let config = DFA::config().minimum_cache_clear_count(Some(0)).match_kind(MatchKind::All);
        let size_limit = thompson::Config::new().nfa_size_limit(Some(MAX_NFA_BYTES));
        let dfa = DFA::builder().configure(config).thompson(size_limit).build(&whole_text).ok()?;

        let mut cache = dfa.create_cache();
        let anchored = start::Config::new().anchored(Anchored::Yes);
        let start = dfa.start_state(&mut cache, &anchored).ok()?;
        Some(Automaton { dfa, cache, start })
    }

    fn next(&mut self, state: LazyStateID, byte: u8) -> Result<LazyStateID, Incomparable> {
        self.dfa.next_state(&mut self.cache, state, byte).map_err(|_| Incomparable)
    }

    /// Returns whether a text that ends in `state` is matched.
    fn accepts(&mut self, state: LazyStateID) -> Result<bool, Incomparable> {
        let at_end = self.dfa.next_eoi_state(&mut self.cache, state).map_err(|_| Incomparable)?;
        Ok(at_end.is_match())
    }

    /// Returns a number that is the same for all the bytes that this automaton treats alike.
    fn byte_class(&self, byte: u8) -> u8 {
        self.dfa.byte_classes().get(byte)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_patterns_are_told_apart_only_by_what_they_match() {
        assert_eq!(text_matching_only(r"^\d+$", "^[0-9][0-9]*$"), Ok(None));
        assert_eq!(text_matching_only("^[a-c]{2}$", "^[a-z]+$"), Ok(None));
        assert_eq!(text_matching_only("^[a-z]+$", "^[a-c]+$"), Ok(Some("d".to_owned())));
        assert_eq!(text_matching_only("b", "^b"), Ok(Some("ab".to_owned())));
        assert_eq!(text_matching_only("^(?!a)", "b"), Err(Incomparable));
    }
}
