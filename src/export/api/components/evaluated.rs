//! `unevaluatedProperties` and `unevaluatedItems` are rules for the fields and the items that no
//! other keyword has *evaluated*. Those other keywords may be in any schema that applies to the
//! same value, such as a member of an `allOf`. This file finds out what they evaluate.

use std::collections::HashSet;

use indexmap::IndexSet;

use crate::schema::{Draft, Schema};

/// This is what some schemas evaluate together.
#[derive(Default)]
pub(super) struct Evaluated<'a> {
    pub(super) fields: EvaluatedFields<'a>,
    pub(super) items: EvaluatedItems,
}

#[derive(Default, PartialEq)]
pub(super) struct EvaluatedFields<'a> {
    pub(super) names: IndexSet<&'a str>,
    pub(super) patterns: IndexSet<&'a str>,
    pub(super) are_all: bool,
}

#[derive(Default, PartialEq)]
pub(super) struct EvaluatedItems {
    /// This many items at the start of the array are evaluated.
    pub(super) leading: usize,
    /// This is true if the items that fit some `contains` are evaluated too.
    pub(super) has_contains: bool,
    pub(super) are_all: bool,
}

impl<'a> Evaluated<'a> {
    /// Returns what the keywords of `schema` itself evaluate.
    pub(super) fn directly(schema: Schema<'a>) -> Self {
        Evaluated::through(schema, |_| Vec::new())
    }

    /// Returns what `schema` evaluates in every value that it accepts.
    pub(super) fn always(schema: Schema<'a>) -> Self {
        Evaluated::through(schema, unconditional_parts)
    }

    /// Returns what `schema` evaluates if all its options and conditions apply.
    pub(super) fn possibly(schema: Schema<'a>) -> Self {
        Evaluated::through(schema, all_parts)
    }

    /// Sums up `root` and all the schemas that `parts_of` leads to from there.
    fn through(root: Schema<'a>, parts_of: fn(Schema<'a>) -> Vec<Schema<'a>>) -> Self {
        let mut evaluated = Evaluated::default();
        evaluated.add(root);

        let mut seen = HashSet::from([root.scoped_id()]);
        let mut pending = parts_of(root);
        while let Some(part) = pending.pop() {
            if !seen.insert(part.scoped_id()) {
                continue;
            }
            evaluated.add(part);
            pending.extend(parts_of(part));

            // Nothing is known of a schema outside the project, so it may evaluate anything.
            let has_unknown_part = part.outside_url().is_some();
            evaluated.fields.are_all |=
                has_unknown_part || part.rule("unevaluatedProperties").is_some();
            evaluated.items.are_all |= has_unknown_part || part.rule("unevaluatedItems").is_some();
        }
        evaluated
    }

    fn add(&mut self, schema: Schema<'a>) {
        let fields = &mut self.fields;
        fields.names.extend(schema.named_rules("properties").map(|(name, _)| name));
        fields.patterns.extend(schema.named_rules("patternProperties").map(|(pattern, _)| pattern));
        fields.are_all |= schema.rule("additionalProperties").is_some();

        let items = &mut self.items;
        let tuple_length = schema.rules("prefixItems").chain(schema.rules("items")).count();
        items.leading = items.leading.max(tuple_length);
        items.has_contains |= schema.draft() >= Draft::V2020 && schema.rule("contains").is_some();
        items.are_all |= schema.rule("items").is_some_and(|items| !items.value.is_array())
            || schema.rule("additionalItems").is_some();
    }
}

/// Returns the schemas that every value of `schema` must fit as well.
fn unconditional_parts(schema: Schema<'_>) -> Vec<Schema<'_>> {
    schema.target().into_iter().chain(schema.rules("allOf")).collect()
}

/// Returns the schemas that may apply to a value of `schema` as well.
fn all_parts(schema: Schema<'_>) -> Vec<Schema<'_>> {
    let mut parts = unconditional_parts(schema);
    for keyword in ["anyOf", "oneOf"] {
        parts.extend(schema.rules(keyword));
    }
    for keyword in ["if", "then", "else"] {
        parts.extend(schema.rule(keyword));
    }
    for keyword in ["dependentSchemas", "dependencies"] {
        parts.extend(schema.named_rules(keyword).map(|(_, dependent)| dependent));
    }
    parts
}
