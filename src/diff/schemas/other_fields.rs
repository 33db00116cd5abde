//! Finds the changes to the rules for the fields that `properties` does not name. Those rules are
//! `patternProperties`, `additionalProperties`, `unevaluatedProperties` and `propertyNames`.
//!
//! The path of a change to such fields has a `*` in the place of their name.
//!
//! A *shape* is a schema together with the schemas that its `$ref` and its `allOf` bring in. All of
//! those are its *members*. To *reopen* a change is to have `settle.rs` check again whether other
//! rules make up for it.

use std::collections::{BTreeSet, HashSet};

use indexmap::IndexSet;
use serde_json::json;

use super::SchemaDiffer;
use crate::diff::field_rules::{has_branches, rule_for_other_fields};
use crate::generate::with_field;
use crate::model::change::{
    Change, ExampleSearch, OldNew, PathSegment, ProofStatus, SchemaPart, Side,
};
use crate::schema::{Schema, Shape, text_matching_only};

impl SchemaDiffer<'_> {
    /// Adds the changes to the fields that are not among those that either side has `declared`.
    pub(super) fn compare_other_fields(
        &mut self,
        shapes: OldNew<&Shape>,
        declared: &HashSet<&str>,
        changes: &mut Vec<Change>,
    ) {
        let patterns = shapes.map(patterns_in_shape);
        let PatternPairing { pairs, unpaired } = pair_patterns(shapes, &patterns);
        let all_are_paired = unpaired.is_none();
        changes.extend(unpaired);

        for &pair in &pairs {
            self.compare_pattern_fields(shapes, pair, declared, changes);
        }
        self.compare_remaining_fields(shapes, declared, &patterns, changes);

        if all_are_paired && has_any(&patterns) && may_shift_fields(shapes, &pairs) {
            let change = Change::undecided("patternProperties changed");
            changes.push(change.with_status(ProofStatus::Precaution));
        }

        self.compare_property_names(shapes, changes);
    }

    /// Compares the rules for the fields whose names match a pattern.
    fn compare_pattern_fields(
        &mut self,
        shapes: OldNew<&Shape>,
        pattern: OldNew<&str>,
        declared: &HashSet<&str>,
        changes: &mut Vec<Change>,
    ) {
        let rules = OldNew::from_fn(|side| {
            shapes[side].inner(|member| member.rule("patternProperties")?.get(pattern[side]))
        });
        let value_changes = self.compare(&rules.old, &rules.new);
        if value_changes.is_empty() {
            return;
        }

        // Another pattern may match the same fields, and make up for a change.
        let segment = PathSegment::Field(self.name_matching(pattern.new, declared).into());
        for change in value_changes.iter() {
            let change = change.clone().edited_under(&format!("patternProperties/{}", pattern.new));
            changes.push(change.reopened().inside("*").through(segment.clone()));
        }
    }

    /// Compares the rules for the fields that are not declared and that match no pattern.
    fn compare_remaining_fields(
        &mut self,
        shapes: OldNew<&Shape>,
        declared: &HashSet<&str>,
        patterns: &NamePatterns,
        changes: &mut Vec<Change>,
    ) {
        let rules = shapes.map(rule_for_other_fields);

        if rules.old.is_never() == rules.new.is_never() {
            let value_changes = self.compare(&rules.old, &rules.new);
            if !value_changes.is_empty() {
                let segment = PathSegment::Field(self.unused_name(declared, patterns).into());
                for change in value_changes.iter() {
                    changes.push(change.clone().inside("*").through(segment.clone()));
                }
            }
            return;
        }

        let hint = with_field(self.unused_name(declared, patterns), json!({}));
        let change = if rules.new.is_never() {
            Change::narrowed("other fields no longer allowed").with_hint(Side::Old, hint)
        } else {
            Change::widened("other fields now allowed").with_hint(Side::New, hint)
        };

        let are_allowed = rules.map(|rule| !rule.is_never());
        let change = change.editing("additionalProperties", are_allowed.old, are_allowed.new);

        // A pattern or a branch may leave no other fields for the change to apply to.
        let is_certain = !has_any(patterns) && !shapes.any(has_branches);
        changes.push(if is_certain { change.with_status(ProofStatus::Settled) } else { change });
    }

    fn compare_property_names(&mut self, shapes: OldNew<&Shape>, changes: &mut Vec<Change>) {
        let rules = shapes.map(|shape| shape.inner(|member| member.rule("propertyNames")));

        // The hints of these changes describe a name, and so are of no use for the object.
        for change in self.compare(&rules.old, &rules.new).iter() {
            let change = change.clone().reopened().with_search(ExampleSearch::default());
            changes.push(change.in_part(SchemaPart::PropertyNames));
        }
    }

    /// Returns a field name for use in an example. It matches `pattern` and is not declared, or is
    /// empty if no such name is found.
    fn name_matching(&self, pattern: &str, declared: &HashSet<&str>) -> String {
        let compiled = &self.context.patterns;
        let mut names = compiled.texts_matching(pattern, 0).into_iter();
        names
            .find(|name| !declared.contains(name.as_str()) && compiled.matches(pattern, name))
            .unwrap_or_default()
    }

    /// Returns a field name for use in an example. It is not declared and matches no pattern, or is
    /// empty if no such name is found.
    fn unused_name(&self, declared: &HashSet<&str>, patterns: &NamePatterns) -> &'static str {
        let compiled = &self.context.patterns;
        for name in ["other", "another", "0", "_"] {
            let mut all_patterns = patterns.old.iter().chain(&patterns.new);
            if !declared.contains(name) && !all_patterns.any(|one| compiled.matches(one, name)) {
                return name;
            }
        }
        ""
    }
}

/// The keys of `patternProperties` on each side.
type NamePatterns<'a> = OldNew<IndexSet<&'a str>>;

fn has_any(patterns: &NamePatterns) -> bool {
    !patterns.old.is_empty() || !patterns.new.is_empty()
}

fn patterns_in_shape<'a>(shape: &Shape<'a>) -> IndexSet<&'a str> {
    shape.members().flat_map(patterns_in_member).collect()
}

fn patterns_in_member(member: Schema<'_>) -> impl Iterator<Item = &str> {
    member.named_rules("patternProperties").map(|(pattern, _)| pattern)
}

/// How the old patterns correspond to the new ones.
struct PatternPairing<'a> {
    /// The patterns whose rules can be compared with each other.
    pairs: Vec<OldNew<&'a str>>,
    /// The change for the patterns that could not be paired, if there are any.
    unpaired: Option<Change>,
}

fn pair_patterns<'a>(shapes: OldNew<&Shape>, patterns: &NamePatterns<'a>) -> PatternPairing<'a> {
    let kept = patterns.old.intersection(&patterns.new);
    let mut pairs: Vec<_> = kept.map(|&same| OldNew { old: same, new: same }).collect();
    let removed: Vec<_> = patterns.old.difference(&patterns.new).copied().collect();
    let added: Vec<_> = patterns.new.difference(&patterns.old).copied().collect();

    let unpaired = match (&removed[..], &added[..]) {
        ([], []) => None,
        // If nothing else limits the other fields, then the side without a pattern simply has no
        // rule.
        ([], only) | (only, []) if !shapes.any(has_rule_for_the_rest) => {
            pairs.extend(only.iter().map(|&same| OldNew { old: same, new: same }));
            None
        }
        ([], _) => {
            Some(Change::undecided(&format!("patternProperties {} added", added.join(", "))))
        }
        (_, []) => {
            Some(Change::undecided(&format!("patternProperties {} removed", removed.join(", "))))
        }
        (&[old], &[new]) if are_equivalent(old, new) => {
            pairs.push(OldNew { old, new });
            None
        }
        _ => Some(patterns_replaced(&removed, &added)),
    };
    PatternPairing { pairs, unpaired }
}

fn has_rule_for_the_rest(shape: &Shape) -> bool {
    shape.get("additionalProperties").is_some() || shape.get("unevaluatedProperties").is_some()
}

/// Returns whether two patterns are proved to match the same texts.
fn are_equivalent(one: &str, other: &str) -> bool {
    text_matching_only(one, other) == Ok(None) && text_matching_only(other, one) == Ok(None)
}

/// Returns the change for patterns that have replaced others. Neither list may be empty.
fn patterns_replaced(removed: &[&str], added: &[&str]) -> Change {
    let change = Change::undecided(&format!(
        "patternProperties changed from {} to {}",
        removed.join(", "),
        added.join(", ")
    ));

    // An example is likely to need a field whose name only one of the patterns matches.
    let mut objects = Vec::new();
    for (one, other) in [(removed[0], added[0]), (added[0], removed[0])] {
        if let Ok(Some(name)) = text_matching_only(one, other) {
            objects.push(with_field(&name, json!({})));
        }
    }
    if objects.is_empty() {
        return change;
    }
    let hint = json!({"anyOf": objects});
    change.with_hint(Side::Old, hint.clone()).with_hint(Side::New, hint)
}

/// One `additionalProperties` or `unevaluatedProperties`, with the patterns whose fields it leaves
/// alone.
#[derive(PartialEq)]
struct RuleForTheRest<'a> {
    /// The schema of `additionalProperties`, as JSON. This is None for `unevaluatedProperties`.
    schema: Option<String>,
    exempt_patterns: BTreeSet<&'a str>,
}

/// Returns whether some fields may have come under a rule for the remaining fields, or out from
/// under one. A pattern exempts its fields from the rule beside it, so moving a pattern can have
/// that effect.
fn may_shift_fields(shapes: OldNew<&Shape>, pairs: &[OldNew<&str>]) -> bool {
    let rules = shapes.map(rules_for_the_rest);
    if !rules.differs() {
        return false;
    }
    let ([old], [new]) = (&rules.old[..], &rules.new[..]) else { return true };

    let mut old_patterns_as_now_written = BTreeSet::new();
    for &pattern in &old.exempt_patterns {
        let pair = pairs.iter().find(|pair| pair.old == pattern);
        old_patterns_as_now_written.insert(pair.map_or(pattern, |pair| pair.new));
    }
    old_patterns_as_now_written != new.exempt_patterns
}

fn rules_for_the_rest<'a>(shape: &Shape<'a>) -> Vec<RuleForTheRest<'a>> {
    let mut rules = Vec::new();
    for member in shape.members() {
        if let Some(rule) = member.rule("additionalProperties") {
            let exempt_patterns = patterns_in_member(member).collect();
            rules.push(RuleForTheRest { schema: Some(rule.value.to_string()), exempt_patterns });
        } else if member.rule("unevaluatedProperties").is_some() {
            let exempt_patterns = patterns_in_shape(&Shape::of(member)).into_iter().collect();
            rules.push(RuleForTheRest { schema: None, exempt_patterns });
        }
    }
    rules
}
