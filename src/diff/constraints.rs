//! Changes to what a schema says about the value itself, rather than about values inside it.

use std::collections::BTreeSet;

use serde_json::Value;

use super::{Change, Kind, Step};
use crate::model::literal;
use crate::schema::{DESCRIPTION, Shape, keyword};

/// Each bound, and whether it is an upper one.
const BOUNDS: [(&str, bool); 10] = [
    ("minimum", false),
    ("maximum", true),
    ("minLength", false),
    ("maxLength", true),
    ("minItems", false),
    ("maxItems", true),
    ("minProperties", false),
    ("maxProperties", true),
    ("minContains", false),
    ("maxContains", true),
];

/// Keywords of which each one present is one more condition.
const CONDITIONS: [&str; 3] = ["pattern", "format", "multipleOf"];

/// What the functions here compare by their meaning. Other keywords are compared as values.
const UNDERSTOOD: [&str; 8] = [
    "type",
    "enum",
    "const",
    "required",
    "uniqueItems",
    "dependentRequired",
    "exclusiveMinimum",
    "exclusiveMaximum",
];

/// A change of type, if there is one.
pub(super) fn types(old: &Shape, new: &Shape) -> Option<Change> {
    let (before, after) = (BTreeSet::from_iter(old.types()), BTreeSet::from_iter(new.types()));
    let words = |types: &BTreeSet<&str>| match types.is_empty() {
        true => "any".to_owned(),
        false => Vec::from_iter(types.iter().copied()).join(" or "),
    };
    let message = || format!("type changed from {} to {}", words(&before), words(&after));
    let covers =
        |name: &&str| after.contains(name) || *name == "integer" && after.contains("number");
    if before == after {
        None
    } else if before.is_empty() || !after.is_empty() && after.is_subset(&before) {
        Some(Change::narrowed(message()))
    } else {
        let breaks = !after.is_empty() && !before.iter().all(covers);
        Some(Change::new(Kind::TypeChanged, Step::Major, message()).breaking(breaks))
    }
}

/// `versions` are the old and the new version's numbers.
pub(super) fn compare(old: &Shape, new: &Shape, versions: &[String; 2], changes: &mut Vec<Change>) {
    let (before, after) = (old.keywords(), new.keywords());
    // A constant that spells out its own version must change with each, and that says nothing.
    let renumbered = |value: &Value| value.to_string().replace(&versions[0], &versions[1]);
    let is_constant = old.values().is_some_and(|values| values.len() == 1);
    let alike = |((a, was), (b, is)): (&(&str, &Value), &(&str, &Value))| {
        a == b && renumbered(was) == *is.to_string()
    };
    if before == after {
        values(old, new, changes);
    } else if !(is_constant
        && old.types() == ["string"]
        && before.len() == after.len()
        && before.iter().zip(&after).all(alike))
    {
        values(old, new, changes);
        BOUNDS
            .into_iter()
            .for_each(|(keyword, upper)| changes.extend(bound(old, new, keyword, upper)));
        CONDITIONS.into_iter().for_each(|keyword| changes.extend(condition(old, new, keyword)));
        switch(old.flag("uniqueItems"), new.flag("uniqueItems"), "repeated items", changes);
        annotations(&before, &after, changes);
    }
    switch(old.is_closed(), new.is_closed(), "other fields", changes);
    let (before, after) = (dependencies(old), dependencies(new));
    changes.extend(
        after.difference(&before).map(|(a, b)| Change::narrowed(format!("{a} now requires {b}"))),
    );
    changes.extend(
        before
            .difference(&after)
            .map(|(a, b)| Change::widened(format!("{a} no longer requires {b}"))),
    );
    if words(old) != words(new) {
        changes.push(Change::reworded());
    }
}

fn words<'a>(shape: &Shape<'a>) -> [Option<&'a Value>; 5] {
    let [description, form] = [shape.description(), shape.form()].map(|held| held.map(|h| h.value));
    [description, form, shape.get("title"), shape.get("examples"), shape.get("$comment")]
}

fn switch(was_refused: bool, is_refused: bool, what: &str, changes: &mut Vec<Change>) {
    match (was_refused, is_refused) {
        (false, true) => changes.push(Change::narrowed(format!("{what} no longer allowed"))),
        (true, false) => changes.push(Change::widened(format!("{what} now allowed"))),
        _ => {}
    }
}

fn listed<'a>(values: impl IntoIterator<Item = &'a Value>) -> String {
    const MOST: usize = 12;
    let values: Vec<_> = values.into_iter().collect();
    let mut words: Vec<_> = values.iter().take(MOST).map(|value| literal(value)).collect();
    words.extend((values.len() > MOST).then(|| format!("and {} more", values.len() - MOST)));
    words.join(", ")
}

fn values(old: &Shape, new: &Shape, changes: &mut Vec<Change>) {
    match (old.values(), new.values()) {
        (None, None) => {}
        (None, Some(after)) => {
            changes.push(Change::narrowed(format!("now limited to {}", listed(after))))
        }
        (Some(before), None) => {
            changes.push(Change::widened(format!("no longer limited to {}", listed(before))))
        }
        (Some(before), Some(after)) => {
            let only_in = |one: &[&Value], other: &[&Value]| {
                let other: std::collections::HashSet<_> = other.iter().collect();
                Some(listed(one.iter().filter(|v| !other.contains(v)).copied()))
                    .filter(|l| !l.is_empty())
            };
            changes.extend(
                only_in(&after, &before)
                    .map(|l| Change::widened(format!("legal values added: {l}"))),
            );
            changes.extend(
                only_in(&before, &after)
                    .map(|l| Change::narrowed(format!("legal values removed: {l}"))),
            );
        }
    }
}

/// The tightest bound, as how tight it is (more is tighter) and in words.
fn tightest(shape: &Shape, keyword: &str, is_upper: bool) -> Option<((f64, bool), String)> {
    let exclusive = match keyword {
        "minimum" => "exclusiveMinimum",
        "maximum" => "exclusiveMaximum",
        _ => "",
    };
    let candidates = shape.members().flat_map(|member| {
        let switch = member.value.get(exclusive);
        [(member.value.get(keyword), switch == Some(&Value::Bool(true))), (switch, true)]
    });
    let bounds = candidates.filter_map(|(value, is_exclusive)| {
        let number = value?.as_f64()?;
        let words = format!("{}{}", value?, if is_exclusive { " (exclusive)" } else { "" });
        let tightness = if is_upper { -number } else { number };
        Some(match is_exclusive && shape.types() == ["integer"] {
            true => ((tightness.floor() + 1.0, false), words),
            false => ((tightness, is_exclusive), words),
        })
    });
    // A count is at least 0 anyway.
    let says_something = |(tightness, _): &((f64, bool), String)| {
        is_upper || tightness.0 != 0.0 || ["minimum", "minContains"].contains(&keyword)
    };
    bounds.filter(says_something).reduce(|a, b| if b.0 > a.0 { b } else { a })
}

fn bound(old: &Shape, new: &Shape, keyword: &str, is_upper: bool) -> Option<Change> {
    Some(match (tightest(old, keyword, is_upper), tightest(new, keyword, is_upper)) {
        (None, Some((_, after))) => Change::narrowed(format!("{keyword} {after} added")),
        (Some((_, before)), None) => Change::widened(format!("{keyword} {before} removed")),
        (Some((was, before)), Some((is, after))) if was != is => {
            let message = format!("{keyword} changed from {before} to {after}");
            if is > was { Change::narrowed(message) } else { Change::widened(message) }
        }
        _ => return None,
    })
}

fn condition(old: &Shape, new: &Shape, keyword: &'static str) -> Option<Change> {
    fn only_in<'a>(one: &Shape<'a>, other: &Shape, keyword: &'static str) -> Vec<&'a Value> {
        let values = one.all(keyword).map(|held| held.value);
        values.filter(|value| other.all(keyword).all(|held| held.value != *value)).collect()
    }
    let (removed, added) = (only_in(old, new, keyword), only_in(new, old, keyword));
    let divides = |a: &[&Value], b: &[&Value]| match (a, b) {
        ([a], [b]) => a.as_f64().zip(b.as_f64()).is_some_and(|(a, b)| b % a == 0.0),
        _ => false,
    };
    let (before, after) = (listed(removed.iter().copied()), listed(added.iter().copied()));
    let message = format!("{keyword} changed from {before} to {after}");
    Some(match (removed.is_empty(), added.is_empty()) {
        (true, true) => return None,
        (true, false) => Change::narrowed(format!("{keyword} {after} added")),
        (false, true) => Change::widened(format!("{keyword} {before} removed")),
        _ if divides(&removed, &added) => Change::narrowed(message),
        _ if divides(&added, &removed) => Change::widened(message),
        _ => Change::undecided(&message),
    })
}

fn dependencies<'a>(shape: &Shape<'a>) -> BTreeSet<(&'a str, &'a str)> {
    let rules = shape.dependent_required().into_iter();
    rules.flat_map(|(field, needs)| needs.into_iter().map(move |need| (field, need))).collect()
}

fn annotations(before: &[(&str, &Value)], after: &[(&str, &Value)], changes: &mut Vec<Change>) {
    let keys: indexmap::IndexSet<_> = before.iter().chain(after).map(|(key, _)| *key).collect();
    for key in keys {
        let is_words =
            DESCRIPTION.contains(&key) || ["title", "examples", "$comment"].contains(&key);
        let is_bound = BOUNDS.iter().any(|(bound, _)| *bound == key);
        if is_words || is_bound || UNDERSTOOD.contains(&key) || CONDITIONS.contains(&key) {
            continue;
        }
        let value =
            |all: &[(&str, &Value)]| all.iter().find(|(k, _)| *k == key).map(|(_, v)| literal(v));
        let message = match (value(before), value(after)) {
            (was, is) if was == is => continue,
            (Some(was), Some(is)) => format!("{key} changed from {was} to {is}"),
            (_, Some(is)) => format!("{key} {is} added"),
            (_, None) => format!("{key} removed"),
        };
        changes.push(match keyword::REFERENCES.contains(&key) {
            true => Change::undecided(&message),
            false => Change::new(Kind::Annotation, Step::None, message),
        });
    }
}
