//! Names that programming languages accept.

use std::collections::HashSet;

use crate::naming::{Candidate, assign_unique_names, fingerprint, unique};

/// `name` with each run of other characters than ASCII letters, digits and `_` turned into `_`.
pub(crate) fn identifier(name: &str) -> String {
    let name = deunicode::deunicode(name);
    let name = name.strip_prefix('+').map_or_else(|| name.clone(), |rest| format!("plus_{rest}"));
    let words = name.split(|letter: char| !(letter.is_ascii_alphanumeric() || letter == '_'));
    let joined = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    match joined.chars().find(|letter| *letter != '_') {
        None => "value".to_owned(),
        Some(_) if joined.starts_with(|first: char| first.is_ascii_digit()) => format!("_{joined}"),
        Some(_) => joined,
    }
}

/// `name` with each word given a capital, and punctuation other than `_` dropped.
pub(crate) fn pascal(name: &str) -> String {
    let name = deunicode::deunicode(name);
    let words = name.split(|letter: char| !(letter.is_ascii_alphanumeric() || letter == '_'));
    let words = words.map(|word| word.trim_start_matches('_')).filter(|word| !word.is_empty());
    words.map(capitalized).collect()
}

/// `name`, which is ASCII and not empty, with a capital first.
pub(crate) fn capitalized(name: &str) -> String {
    name[..1].to_ascii_uppercase() + &name[1..]
}

/// The names that are taken in one scope.
pub(crate) struct Names {
    taken: HashSet<String>,
    /// What two names must differ in.
    key: fn(&str) -> String,
}

impl Names {
    pub(crate) fn new(reserved: &str, key: fn(&str) -> String) -> Names {
        Names { taken: reserved.split_whitespace().map(key).collect(), key }
    }

    pub(crate) fn claim(&mut self, wanted: &str) -> String {
        let name = unique(wanted, "_", |name| self.taken.contains(&(self.key)(name)));
        self.taken.insert((self.key)(&name));
        name
    }

    /// A name for each of `written`, made legal by `legal`. Of those that come out alike, one that
    /// needed no change keeps its name, and the others are spelt out, whatever their order.
    pub(crate) fn claim_all<'w>(
        mut self,
        written: impl Iterator<Item = &'w str>,
        legal: impl Fn(&str) -> String,
    ) -> Vec<String> {
        let written: Vec<_> = written.collect();
        let wants = |at: usize| {
            let has_word = written[at].contains(char::is_alphanumeric);
            legal(&if has_word { written[at].to_owned() } else { spelt_out(written[at]) })
        };
        let fallbacks = |at: usize| {
            let (name, own) = (written[at], wants(at));
            let standing = u8::from(own == name) * 4 + u8::from(!name.contains(char::is_uppercase));
            let mut candidates = Vec::new();
            if own != name && legal(&spelt_out(name)) != own {
                candidates.push(Candidate { rank: 0, name: legal(&spelt_out(name)) });
            }
            candidates.push(Candidate {
                rank: 1 + standing,
                name: format!("{own}_x{}", fingerprint(name)),
            });
            candidates
        };
        let names = assign_unique_names(written.len(), wants, fallbacks, self.key);
        // What is left to number is a word that the language keeps for itself.
        let (mut claimed, mut order) = (names.clone(), Vec::from_iter(0..names.len()));
        order.sort_by_key(|&at| (self.taken.contains(&(self.key)(&names[at])), &names[at]));
        order.into_iter().for_each(|at| claimed[at] = self.claim(&names[at]));
        claimed
    }
}

/// `name` with a word for each sign in it.
fn spelt_out(name: &str) -> String {
    const SIGNS: &str = "<less >greater =equals !not +plus -minus *star /slash \\backslash .dot ,comma \
        :colon ;semicolon ?question @at #hash $dollar %percent ^caret &and |or ~tilde (open )close \
        [bracket ]endbracket {brace }endbrace 'apostrophe \"quote `backtick";
    let spelt = name.chars().map(|letter| {
        match SIGNS.split_whitespace().find_map(|sign| sign.strip_prefix(letter)) {
            Some(word) if !letter.is_alphanumeric() => format!(" {word} "),
            _ if letter == ' ' => " space ".to_owned(),
            _ => letter.to_string(),
        }
    });
    spelt.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_become_legal_and_those_that_were_stay() {
        let written = ["a-b", "a_b", "+1", "-1", "$ref", "größe", "", "class"];
        let names = Names::new("class", str::to_owned).claim_all(written.into_iter(), identifier);
        assert_eq!(
            names,
            ["a_minus_b", "a_b", "plus_1", "_1", "ref", "grosse", "value", "class_2"]
        );
        let of = |written: [&str; 3]| {
            Names::new("", str::to_owned).claim_all(written.into_iter(), identifier)
        };
        assert_eq!(of(["<", ">=", "a.b"]), ["less", "greater_equals", "a_b"]);
        assert_eq!(of(["a.b", "a/b", ">="]), ["a_dot_b", "a_slash_b", "greater_equals"]);
        assert_eq!(pascal("order-placed.v2_x"), "OrderPlacedV2_x");
    }
}
