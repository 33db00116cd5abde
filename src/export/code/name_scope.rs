//! A `NameScope` keeps the names in one scope of generated code unique, such as the fields of a
//! class or the types of a file.

use std::collections::HashSet;

use super::identifiers::spelt_out;
use crate::naming::{Candidate, assign_unique_names, fingerprint, unique};

/// The names that are taken in one scope.
pub(crate) struct NameScope {
    /// This holds the normal form of each name that is taken.
    taken: HashSet<String>,
    /// Two names clash if this function gives the same result for both.
    normalize: fn(&str) -> String,
}

impl NameScope {
    /// Returns an empty scope in which `a` and `A` are different names.
    pub(crate) fn case_sensitive() -> NameScope {
        NameScope::normalized_by(str::to_owned)
    }

    /// Returns an empty scope in which `a` and `A` clash.
    pub(crate) fn case_insensitive() -> NameScope {
        NameScope::normalized_by(str::to_lowercase)
    }

    /// Returns an empty scope in which two names clash if `normalize` makes them equal.
    pub(crate) fn normalized_by(normalize: fn(&str) -> String) -> NameScope {
        NameScope { taken: HashSet::new(), normalize }
    }

    /// Marks `names`, which are separated by white space, as taken.
    pub(crate) fn reserving(mut self, names: &str) -> NameScope {
        self.taken.extend(names.split_whitespace().map(self.normalize));
        self
    }

    /// Takes the name `wanted` and returns it. If it is taken already, it gets a number, as in
    /// `wanted_2`.
    pub(crate) fn claim(&mut self, wanted: &str) -> String {
        let name = unique(wanted, "_", |name| self.is_taken(name));
        self.taken.insert((self.normalize)(&name));
        name
    }

    /// Returns a legal and unique name for each of `originals`, in the same order.
    ///
    /// Unlike repeated calls of `claim`, this gives each original the same name whatever their
    /// order. If `a_b` and `a-b` both come out of `make_legal` as `a_b`, the one that needed no
    /// change keeps that name, and the other is spelt out as `a_minus_b`.
    pub(crate) fn claim_all<'n>(
        mut self,
        originals: impl Iterator<Item = &'n str>,
        make_legal: impl Fn(&str) -> String,
    ) -> Vec<String> {
        let originals: Vec<&str> = originals.collect();
        let mut names = assign_unique_names(
            originals.len(),
            |index| preferred_name(originals[index], &make_legal),
            |index| fallback_names(originals[index], &make_legal),
            self.normalize,
        );

        // The names now differ from each other, but some may be reserved. Those are claimed last,
        // so that a reserved `class` cannot become `class_2` if another name is `class_2` already.
        let mut order: Vec<usize> = (0..names.len()).collect();
        order.sort_by_key(|&index| (self.is_taken(&names[index]), &names[index]));
        for index in order {
            names[index] = self.claim(&names[index]);
        }
        names
    }

    fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(&(self.normalize)(name))
    }
}

/// Returns the name that `original` gets if nothing clashes with it.
fn preferred_name(original: &str, make_legal: &impl Fn(&str) -> String) -> String {
    if original.contains(char::is_alphanumeric) {
        make_legal(original)
    } else {
        // Nothing would be left of a name such as `>=`.
        make_legal(&spelt_out(original))
    }
}

/// Returns the names that `original` falls back on after a clash: first the spelt-out name, and
/// then one with a hash. Of those that clash, the one whose fallback has the lowest rank gives way.
fn fallback_names(original: &str, make_legal: &impl Fn(&str) -> String) -> Vec<Candidate> {
    let preferred = preferred_name(original, make_legal);
    let is_unchanged = preferred == original;
    let mut fallbacks = Vec::new();

    if !is_unchanged {
        let spelt = make_legal(&spelt_out(original));
        if spelt != preferred {
            fallbacks.push(Candidate { rank: 0, name: spelt });
        }
    }

    // An unchanged name has the best claim. Among equals, a name without capitals wins.
    let mut rank = if is_unchanged { 5 } else { 1 };
    if !original.contains(char::is_uppercase) {
        rank += 1;
    }
    fallbacks.push(Candidate { rank, name: format!("{preferred}_x{}", fingerprint(original)) });
    fallbacks
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::export::code::identifier;

    fn names_for(originals: &[&str]) -> Vec<String> {
        let scope = NameScope::case_sensitive().reserving("class");
        scope.claim_all(originals.iter().copied(), identifier)
    }

    #[test]
    fn names_become_legal_and_those_that_were_stay() {
        assert_eq!(
            names_for(&["a-b", "a_b", "+1", "-1", "$ref", "größe", "", "class"]),
            ["a_minus_b", "a_b", "plus_1", "_1", "ref", "grosse", "value", "class_2"]
        );
    }

    #[test]
    fn symbols_are_spelt_out_only_where_that_is_needed() {
        assert_eq!(names_for(&["<", ">=", "a.b"]), ["less", "greater_equals", "a_b"]);
        assert_eq!(names_for(&["a.b", "a/b", ">="]), ["a_dot_b", "a_slash_b", "greater_equals"]);
    }
}
