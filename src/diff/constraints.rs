//! Changes to what a schema says about the value itself, rather than about values inside it.

use std::collections::{BTreeSet, HashSet};

use bigdecimal::{BigDecimal, RoundingMode};
use serde_json::{Value, json};

use super::change::{ProofStatus, Side};
use super::kinds::Kinds;
use super::{Change, ChangeKind, Step};
use crate::model::literal;
use crate::schema::{DESCRIPTION, Draft, Shape, keyword, knows_format, matching_only};
use crate::source::number::{decimal, is_multiple, is_same_value, value_key};

/// Each bound, with the type that it is for.
const BOUNDS: [(&str, Kinds); 8] = [
    ("minimum", Kinds::NUMBER),
    ("maximum", Kinds::NUMBER),
    ("minLength", Kinds::STRING),
    ("maxLength", Kinds::STRING),
    ("minItems", Kinds::ARRAY),
    ("maxItems", Kinds::ARRAY),
    ("minProperties", Kinds::OBJECT),
    ("maxProperties", Kinds::OBJECT),
];

/// `shared` are the types that both allow. `formats` is the draft whose formats are asserted.
pub(super) fn compare(
    shapes: [&Shape; 2],
    shared: Kinds,
    formats: Option<Draft>,
    changes: &mut Vec<Change>,
) {
    values(shapes, changes);
    for (keyword, _) in BOUNDS.into_iter().filter(|(_, kinds)| shared.has(*kinds)) {
        changes.extend(bound(shapes, keyword, shared));
    }
    if shared.has(Kinds::STRING) {
        changes.extend(pattern(shapes));
    }
    changes.extend(format(shapes, formats));
    if shared.has(Kinds::NUMBER) {
        changes.extend(divisor(shapes));
    }
    match shapes.map(|shape| {
        shared.has(Kinds::ARRAY) && shape.all("uniqueItems").any(|held| held.value == true)
    }) {
        [false, true] => {
            changes.push(added("repeated items no longer allowed", json!({"uniqueItems": true})))
        }
        [true, false] => {
            changes.push(removed("repeated items now allowed", json!({"uniqueItems": true})))
        }
        _ => {}
    }
    if shared.has(Kinds::OBJECT) {
        dependencies(shapes, changes);
    }
    let [before, after] = shapes.map(|shape| {
        let unresolved = shape.members().filter(|member| member.target().is_none());
        unresolved
            .filter_map(|member| keyword::reference(member.value)?.as_str())
            .collect::<BTreeSet<_>>()
    });
    for url in before.symmetric_difference(&after) {
        let message =
            format!("$ref {url} {}", if after.contains(url) { "added" } else { "removed" });
        changes.push(Change::undecided(&message).with_status(ProofStatus::Declared));
    }
}

/// The change that `rule` makes by being new.
fn added(message: impl Into<String>, rule: Value) -> Change {
    Change::narrowed(message).clue(Side::Old, json!({"not": rule}))
}

fn removed(message: impl Into<String>, rule: Value) -> Change {
    Change::widened(message).clue(Side::New, json!({"not": rule}))
}

fn listed<'a>(values: impl IntoIterator<Item = &'a Value>) -> String {
    const MOST: usize = 12;
    let values: Vec<_> = values.into_iter().collect();
    let mut words: Vec<_> = values.iter().take(MOST).map(|value| literal(value)).collect();
    words.extend((values.len() > MOST).then(|| format!("and {} more", values.len() - MOST)));
    words.join(", ")
}

fn values(shapes: [&Shape; 2], changes: &mut Vec<Change>) {
    let [before, after] = shapes.map(|shape| {
        Some(Vec::from_iter(shape.values()?.into_iter().filter(|one| !one.is_null())))
    });
    match (before, after) {
        (None, None) => {}
        (None, Some(after)) => changes.push(added(
            format!("now limited to {}", listed(after.clone())),
            json!({"enum": after}),
        )),
        (Some(before), None) => {
            changes.push(removed(
                format!("no longer limited to {}", listed(before.clone())),
                json!({"enum": before}),
            ));
        }
        (Some(before), Some(after)) => {
            for side in [Side::New, Side::Old] {
                let [own, other] = side.first([&before, &after]);
                let other: HashSet<_> = other.iter().copied().map(value_key).collect();
                let only: Vec<_> =
                    own.iter().copied().filter(|one| !other.contains(&value_key(one))).collect();
                let change = match side {
                    _ if only.is_empty() => continue,
                    Side::New => {
                        Change::widened(format!("legal values added: {}", listed(only.clone())))
                    }
                    Side::Old => {
                        Change::narrowed(format!("legal values removed: {}", listed(only.clone())))
                    }
                };
                changes.push(change.clue(side, json!({"enum": only})));
            }
        }
    }
}

struct Bound {
    /// More is tighter.
    tightness: (BigDecimal, bool),
    words: String,
    rule: Value,
}

fn tightest(shape: &Shape, keyword: &'static str, kinds: Kinds) -> Option<Bound> {
    let exclusive = match keyword {
        "minimum" => "exclusiveMinimum",
        "maximum" => "exclusiveMaximum",
        _ => "",
    };
    let candidates = shape.members().flat_map(|member| {
        let [own, switch] = [keyword, exclusive].map(|key| member.rule(key).map(|held| held.value));
        [(own, switch == Some(&Value::Bool(true))), (switch, true)]
    });
    let bounds = candidates.filter_map(|(value, is_exclusive)| {
        let number = if keyword.starts_with("max") { -decimal(value?)? } else { decimal(value?)? };
        let tightness = match (kinds.has(Kinds::FRACTION), is_exclusive) {
            (true, _) => (number, is_exclusive),
            (false, true) => (number.with_scale_round(0, RoundingMode::Floor) + 1, false),
            (false, false) => (number.with_scale_round(0, RoundingMode::Ceiling), false),
        };
        let words = format!("{}{}", value?, if is_exclusive { " (exclusive)" } else { "" });
        Some(Bound {
            tightness,
            words,
            rule: json!({if is_exclusive { exclusive } else { keyword }: value}),
        })
    });
    // A count is at least 0 anyway.
    let says_something = |bound: &Bound| {
        keyword.starts_with("max") || keyword == "minimum" || bound.tightness.0 != 0
    };
    bounds.filter(says_something).reduce(|a, b| if b.tightness > a.tightness { b } else { a })
}

fn bound(shapes: [&Shape; 2], keyword: &'static str, kinds: Kinds) -> Option<Change> {
    Some(match shapes.map(|shape| tightest(shape, keyword, kinds)) {
        [None, Some(after)] => added(format!("{keyword} {} added", after.words), after.rule),
        [Some(before), None] => removed(format!("{keyword} {} removed", before.words), before.rule),
        [Some(before), Some(after)] if before.tightness != after.tightness => {
            let message = format!("{keyword} changed from {} to {}", before.words, after.words);
            if after.tightness > before.tightness {
                added(message, after.rule)
            } else {
                removed(message, before.rule)
            }
        }
        _ => return None,
    })
}

/// The values that only one side has for a keyword of which each is one more condition.
struct Conditions<'a> {
    keyword: &'static str,
    only: [Vec<&'a Value>; 2],
}

impl<'a> Conditions<'a> {
    fn of(shapes: [&Shape<'a>; 2], keyword: &'static str) -> Option<Self> {
        let only = [Side::Old, Side::New].map(|side| {
            let [own, other] = side.first(shapes);
            let values = own.all(keyword).map(|held| held.value);
            values
                .filter(|value| !other.all(keyword).any(|held| is_same_value(held.value, value)))
                .collect::<Vec<_>>()
        });
        only.iter().any(|values| !values.is_empty()).then_some(Conditions { keyword, only })
    }

    fn message(&self) -> String {
        let (keyword, [before, after]) = (self.keyword, self.only.clone().map(listed));
        match [&self.only[0][..], &self.only[1][..]] {
            [[], _] => format!("{keyword} {after} added"),
            [_, []] => format!("{keyword} {before} removed"),
            _ => format!("{keyword} changed from {before} to {after}"),
        }
    }

    /// A schema for the values that break one of those of the other side. `sample` is one.
    fn clue(&self, side: Side, sample: Option<&str>) -> Value {
        let [_, other] = side.first([&self.only[0], &self.only[1]]);
        let rules: Vec<_> = other.iter().map(|value| json!({self.keyword: value})).collect();
        json!({"not": {"allOf": rules}, "examples": Vec::from_iter(sample)})
    }

    /// The change, given for each side whether it may accept what the other does not.
    fn change(&self, [narrows, widens]: [bool; 2], samples: [Option<&str>; 2]) -> Option<Change> {
        let change = if widens {
            Change::widened(self.message()).clue(Side::New, self.clue(Side::New, samples[1]))
        } else {
            Change::narrowed(self.message())
        };
        match narrows {
            true => Some(
                change.breaking_producers(true).clue(Side::Old, self.clue(Side::Old, samples[0])),
            ),
            false => widens.then_some(change),
        }
    }

    /// The change, if nothing is known of how one value compares with another.
    fn plain_change(&self) -> Option<Change> {
        match self.only.each_ref().map(Vec::is_empty) {
            [false, false] => Some(Change::undecided(&self.message())),
            only_added_or_removed => self.change(only_added_or_removed, [None; 2]),
        }
    }
}

fn pattern(shapes: [&Shape; 2]) -> Option<Change> {
    let conditions = Conditions::of(shapes, "pattern")?;
    // The empty pattern is found in every text.
    let single = |side: usize| match conditions.only[side][..] {
        [] => Some(""),
        [only] => only.as_str(),
        _ => None,
    };
    let samples = single(0)
        .zip(single(1))
        .and_then(|(old, new)| Some([matching_only(old, new)?, matching_only(new, old)?]));
    match samples {
        Some(samples) => conditions.change(
            samples.each_ref().map(Option::is_some),
            samples.each_ref().map(Option::as_deref),
        ),
        None => conditions.plain_change(),
    }
}

fn format(shapes: [&Shape; 2], formats: Option<Draft>) -> Option<Change> {
    let conditions = Conditions::of(shapes, "format")?;
    let is_asserted = |name: &&Value| {
        formats.zip(name.as_str()).is_some_and(|(draft, name)| knows_format(draft, name))
    };
    if conditions.only.iter().flatten().any(is_asserted) {
        return conditions.plain_change();
    }
    // Programs still rely on it.
    Some(
        Change::undecided(&format!("{}, which validators do not check", conditions.message()))
            .with_status(ProofStatus::Declared),
    )
}

fn divisor(shapes: [&Shape; 2]) -> Option<Change> {
    let conditions = Conditions::of(shapes, "multipleOf")?;
    let ([old], [new]) = (&conditions.only[0][..], &conditions.only[1][..]) else {
        return conditions.plain_change();
    };
    let (old, new) = (decimal(old)?, decimal(new)?);
    conditions.change([!is_multiple(&old, &new), !is_multiple(&new, &old)], [None; 2])
}

fn dependencies(shapes: [&Shape; 2], changes: &mut Vec<Change>) {
    let [before, after] = shapes.map(|shape| {
        let rules = shape.dependent_required().into_iter();
        rules
            .flat_map(|(field, needs)| needs.into_iter().map(move |need| (field, need)))
            .collect::<BTreeSet<_>>()
    });
    let rule = |field: &str, need: &str| json!({"dependentRequired": {field: [need]}});
    changes.extend(
        after.difference(&before).map(|(a, b)| added(format!("{a} now requires {b}"), rule(a, b))),
    );
    changes.extend(
        before
            .difference(&after)
            .map(|(a, b)| removed(format!("{a} no longer requires {b}"), rule(a, b))),
    );
}

fn words<'a>(shape: &Shape<'a>) -> [Option<&'a Value>; 5] {
    let [description, form] = [shape.description(), shape.form()].map(|held| held.map(|h| h.value));
    [description, form, shape.get("title"), shape.get("examples"), shape.get("$comment")]
}

/// Changes to what is not a rule.
pub(super) fn annotations(shapes: [&Shape; 2], changes: &mut Vec<Change>) {
    let [before, after] = shapes.map(Shape::keywords);
    let keys: indexmap::IndexSet<_> = before.iter().chain(&after).map(|(key, _)| *key).collect();
    for key in keys {
        let is_words =
            DESCRIPTION.contains(&key) || ["title", "examples", "$comment"].contains(&key);
        if is_words || keyword::is_rule(key) || key == "nullable" {
            continue;
        }
        let value =
            |all: &[(&str, &Value)]| all.iter().find(|(k, _)| *k == key).map(|(_, v)| literal(v));
        let message = match (value(&before), value(&after)) {
            (was, is) if was == is => continue,
            (Some(was), Some(is)) => format!("{key} changed from {was} to {is}"),
            (_, Some(is)) => format!("{key} {is} added"),
            (_, None) => format!("{key} removed"),
        };
        // In these drafts, a validator may check the content of a text.
        let may_be_checked = |shape: &&Shape| {
            shape.members().any(|member| (Draft::V6..=Draft::V7).contains(&member.draft()))
        };
        changes.push(
            match key.starts_with("content")
                && keyword::drafts(key).is_some()
                && shapes.iter().any(may_be_checked)
            {
                true => Change::undecided(&message).with_status(ProofStatus::Declared),
                false if ["deprecated", "x-deprecated", "deprecationMessage"].contains(&key) => {
                    Change::new(ChangeKind::Annotation, Step::None, message)
                        .about(super::Subject::Deprecation)
                }
                false => Change::new(ChangeKind::Annotation, Step::None, message),
            },
        );
    }
    if words(shapes[0]) != words(shapes[1]) {
        changes.push(Change::reworded());
    }
}
