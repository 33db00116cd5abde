//! Names that programming languages accept.

use std::collections::HashSet;

use crate::naming::unique;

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

    /// A name for each of `written`, made legal by `legal`. Those that need no change keep theirs.
    pub(crate) fn claim_all<'w>(
        mut self,
        written: impl Iterator<Item = &'w str>,
        legal: impl Fn(&str) -> String,
    ) -> Vec<String> {
        let mut names: Vec<_> = written.map(|name| (name, legal(name))).collect();
        let (same, changed): (Vec<_>, Vec<_>) =
            names.iter_mut().partition(|(written, legal)| written == legal);
        same.into_iter().chain(changed).for_each(|(_, name)| *name = self.claim(name));
        names.into_iter().map(|(_, name)| name).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_become_legal_and_those_that_were_stay() {
        let written = ["a-b", "a_b", "+1", "-1", "$ref", "größe", "", "class"];
        let names = Names::new("class", str::to_owned).claim_all(written.into_iter(), identifier);
        assert_eq!(names, ["a_b_2", "a_b", "plus_1", "_1", "ref", "grosse", "value", "class_2"]);
        assert_eq!(pascal("order-placed.v2_x"), "OrderPlacedV2_x");
    }
}
