//! Tells whether two things are equal together with all that they refer to, at any depth.
//!
//! That is what makes one schema a copy of another. Each format has its own kind of reference, and
//! supplies that. The search is the same for all.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

/// A search through pairs of things, where each pair refers to further pairs.
pub(crate) trait PairSearch {
    /// Two things that are to be compared.
    type Pair: Clone + Eq + Hash;

    /// Returns the pairs that `pair` refers to, or `None` if its two sides differ in themselves.
    fn referenced_pairs_if_equal(&mut self, pair: &Self::Pair) -> Option<Vec<Self::Pair>>;

    /// Returns the answers of earlier searches. Without them, each file of a copied folder would
    /// compare most of that folder again.
    fn verdicts(&mut self) -> &mut HashMap<Self::Pair, bool>;

    /// Returns whether the sides of `start` are equal, and so are those of each pair that it leads
    /// to.
    fn is_equal_throughout(&mut self, start: Self::Pair) -> bool {
        // References may form a circle, so each pair is visited once.
        let mut seen = HashSet::from([start.clone()]);
        let mut visits = vec![Visit { pair: start, referrer: None }];
        let mut current = 0;

        while let Some(visit) = visits.get(current) {
            let referenced = match self.verdicts().get(&visit.pair) {
                Some(true) => Some(Vec::new()),
                Some(false) => None,
                None => self.referenced_pairs_if_equal(&visit.pair),
            };
            let Some(referenced) = referenced else {
                record_difference(&visits, current, self.verdicts());
                return false;
            };

            for pair in referenced {
                if seen.insert(pair.clone()) {
                    visits.push(Visit { pair, referrer: Some(current) });
                }
            }
            current += 1;
        }

        self.verdicts().extend(visits.into_iter().map(|visit| (visit.pair, true)));
        true
    }
}

/// A pair that a search has reached.
struct Visit<P> {
    pair: P,
    /// The index of the visit whose references led here. The first visit has none.
    referrer: Option<usize>,
}

/// Records that the visit at `index` differs, and so does each visit on the way to it.
fn record_difference<P: Clone + Eq + Hash>(
    visits: &[Visit<P>],
    index: usize,
    verdicts: &mut HashMap<P, bool>,
) {
    let mut next = Some(index);
    while let Some(index) = next {
        verdicts.insert(visits[index].pair.clone(), false);
        next = visits[index].referrer;
    }
}
