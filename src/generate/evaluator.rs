//! A light JSON Schema validator that works on the schema's JSON, within a budget of steps.
//!
//! It steers the search for a value, which asks about far too many schemas to compile a real
//! validator for each. The search takes its own steps from the same budget, so the order and the
//! number of checks here can decide whether a hard search finds its value.

use std::collections::HashSet;

use serde_json::{Map, Value};

use super::budget::Budget;
use super::choice::{Choice, ChoiceKind};
use super::keywords::{
    as_count, entries, field_schemas, item_schema, list, max_contains, min_contains, type_names,
};
use crate::schema::{Patterns, is_of_type, keyword};
use crate::source::number::{self, decimal, is_same_value, value_key};

/// Following a reference takes this many steps. A reference may lead back to itself, for example
/// through `then`, and the high cost ends such a recursion before the stack overflows.
const REFERENCE_COST: usize = 200;

/// Checks values against schemas, and counts the steps that this takes.
pub(super) struct Evaluator<'s> {
    /// References are looked up in the `$defs` of these schemas.
    roots: &'s [&'s Value],
    /// This keeps the compiled regular expressions, and the sample strings that match them.
    pub(super) patterns: &'s Patterns,
    pub(super) budget: Budget,
}

impl<'s> Evaluator<'s> {
    pub(super) fn new(roots: &'s [&'s Value], patterns: &'s Patterns) -> Self {
        Evaluator { roots, patterns, budget: Budget::default() }
    }

    /// Returns the schema that the `$ref` of `schema` points to, if it has one.
    pub(super) fn resolve_ref(&self, schema: &Value) -> Option<&'s Value> {
        let reference = keyword::get(schema, "$ref")?.as_str()?;
        let name = reference.strip_prefix("#/$defs/")?;
        self.roots.iter().find_map(|root| root.get("$defs")?.get(name))
    }

    /// Returns whether `value` fits `schema`. Once the budget has run out, every schema that is an
    /// object fails, so the answer must not be used.
    pub(super) fn fits(&self, schema: &Value, value: &Value) -> bool {
        if !self.fits_simple_keywords(schema, value) {
            return false;
        }

        if let Some(target) = self.resolve_ref(schema)
            && !(self.budget.spend(REFERENCE_COST) && self.fits(target, value))
        {
            return false;
        }

        list(schema, "allOf").iter().all(|member| self.fits(member, value))
            && Choice::all_in(schema).all(|choice| self.meets(choice, value))
    }

    /// Returns whether `value` meets one `anyOf`, `oneOf`, `if`, `not` or dependent schema.
    pub(super) fn meets(&self, choice: Choice, value: &Value) -> bool {
        match choice.kind {
            ChoiceKind::AnyOf => choice.options().iter().any(|option| self.fits(option, value)),
            ChoiceKind::OneOf => {
                let fitting = choice.options().iter().filter(|option| self.fits(option, value));
                fitting.take(2).count() == 1
            }
            ChoiceKind::If => {
                if self.fits(choice.subschema(), value) {
                    self.fits(choice.then_branch(), value)
                } else {
                    self.fits(choice.else_branch(), value)
                }
            }
            ChoiceKind::Not => !self.fits(choice.subschema(), value),
            ChoiceKind::DependentSchema { field } => {
                value.get(field).is_none() || self.fits(choice.subschema(), value)
            }
        }
    }

    /// Returns whether `value` fits the simple keywords of `schema`. Those are all but its `$ref`,
    /// its `allOf` and the keywords that [`Evaluator::meets`] checks.
    pub(super) fn fits_simple_keywords(&self, schema: &Value, value: &Value) -> bool {
        let Value::Object(keywords) = schema else { return *schema != false };
        if !self.budget.spend(1) {
            return false;
        }

        for (key, argument) in keywords {
            if !fits_assertion(key, argument, value, self.patterns) {
                return false;
            }
        }

        match value {
            Value::Object(fields) => {
                has_required_fields(schema, value) && self.fits_fields(schema, value, fields)
            }
            Value::Array(items) => self.fits_items(schema, value, items),
            _ => true,
        }
    }

    /// Returns whether `schema` accepts the name and the value of each of the `fields` of `object`.
    fn fits_fields(&self, schema: &Value, object: &Value, fields: &Map<String, Value>) -> bool {
        for (name, value) in fields {
            let rules = field_schemas(schema, name, self.patterns);
            if !rules.iter().all(|rule| self.fits(rule, value)) {
                return false;
            }

            if let Some(rule) = keyword::get(schema, "propertyNames")
                && !self.fits(rule, &Value::from(name.as_str()))
            {
                return false;
            }

            if let Some(rule) = keyword::get(schema, "unevaluatedProperties")
                && !self.fits(rule, value)
                && !self.evaluates(schema, object, Child::Field { name })
            {
                return false;
            }
        }
        true
    }

    /// Returns whether `schema` accepts the `items` of `array`, each by itself and all together.
    fn fits_items(&self, schema: &Value, array: &Value, items: &[Value]) -> bool {
        for (index, item) in items.iter().enumerate() {
            if let Some(rule) = item_schema(schema, index)
                && !self.fits(rule, item)
            {
                return false;
            }

            if let Some(rule) = keyword::get(schema, "unevaluatedItems")
                && !self.fits(rule, item)
                && !self.evaluates(schema, array, Child::Item { index, item })
            {
                return false;
            }
        }

        if let Some(rule) = keyword::get(schema, "contains") {
            let count = items.iter().filter(|item| self.fits(rule, item)).count();
            if count < min_contains(schema) || max_contains(schema).is_some_and(|max| count > max) {
                return false;
            }
        }

        let must_be_unique = keyword::get(schema, "uniqueItems") == Some(&Value::Bool(true));
        !must_be_unique || are_unique(items)
    }

    /// Returns whether `schema` evaluates a field or an item of `parent`, so that an `unevaluated…`
    /// keyword does not apply to it. The subschemas that apply to `parent` itself count too.
    fn evaluates(&self, schema: &Value, parent: &Value, child: Child) -> bool {
        if self.has_rule_for(schema, child) {
            return true;
        }
        if !self.budget.spend(REFERENCE_COST) {
            return false;
        }

        let chosen = Choice::all_in(schema).flat_map(|choice| self.applied_schemas(choice, parent));
        let mut subschemas =
            self.resolve_ref(schema).into_iter().chain(list(schema, "allOf")).chain(chosen);

        // A subschema that has the `unevaluated…` keyword itself evaluates every child.
        subschemas.any(|subschema| {
            subschema.get(child.unevaluated_keyword()).is_some()
                || self.evaluates(subschema, parent, child)
        })
    }

    /// Returns whether a keyword that stands directly in `schema` applies to `child`.
    fn has_rule_for(&self, schema: &Value, child: Child) -> bool {
        match child {
            Child::Field { name } => !field_schemas(schema, name, self.patterns).is_empty(),
            Child::Item { index, item } => {
                item_schema(schema, index).is_some()
                    || schema.get("contains").is_some_and(|rule| self.fits(rule, item))
            }
        }
    }

    /// Returns the subschemas of `choice` that apply to `value`, and so may evaluate its children.
    fn applied_schemas<'g>(&self, choice: Choice<'g>, value: &Value) -> Vec<&'g Value> {
        match choice.kind {
            ChoiceKind::AnyOf | ChoiceKind::OneOf => {
                choice.options().iter().filter(|option| self.fits(option, value)).collect()
            }
            ChoiceKind::If if self.fits(choice.subschema(), value) => {
                vec![choice.subschema(), choice.then_branch()]
            }
            ChoiceKind::If => vec![choice.else_branch()],
            ChoiceKind::DependentSchema { field } if value.get(field).is_some() => {
                vec![choice.subschema()]
            }
            ChoiceKind::DependentSchema { .. } | ChoiceKind::Not => Vec::new(),
        }
    }
}

/// A field of an object, or an item of an array.
#[derive(Clone, Copy)]
enum Child<'v> {
    Field { name: &'v str },
    Item { index: usize, item: &'v Value },
}

impl Child<'_> {
    fn unevaluated_keyword(self) -> &'static str {
        match self {
            Child::Field { .. } => "unevaluatedProperties",
            Child::Item { .. } => "unevaluatedItems",
        }
    }
}

/// Returns whether `value` fits one keyword that has no subschema, such as `"minLength": 3`, where
/// `argument` is the 3. Any other keyword passes.
fn fits_assertion(key: &str, argument: &Value, value: &Value, patterns: &Patterns) -> bool {
    match (key, value) {
        ("type", _) => type_names(argument).any(|name| is_of_type(value, name)),
        ("const", _) => is_same_value(argument, value),
        ("enum", _) => {
            argument.as_array().into_iter().flatten().any(|listed| is_same_value(listed, value))
        }
        (
            "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" | "multipleOf",
            Value::Number(_),
        ) => match (decimal(value), decimal(argument)) {
            (Some(actual), Some(limit)) => number::meets(&actual, key, &limit),
            _ => true,
        },
        ("pattern", Value::String(text)) => {
            argument.as_str().is_none_or(|pattern| patterns.matches(pattern, text))
        }
        ("format", Value::String(text)) => {
            argument.as_str().is_none_or(|format| patterns.has_format(format, text))
        }
        ("minLength", Value::String(text)) => is_at_least(text.chars().count(), argument),
        ("maxLength", Value::String(text)) => is_at_most(text.chars().count(), argument),
        ("minItems", Value::Array(items)) => is_at_least(items.len(), argument),
        ("maxItems", Value::Array(items)) => is_at_most(items.len(), argument),
        ("minProperties", Value::Object(fields)) => is_at_least(fields.len(), argument),
        ("maxProperties", Value::Object(fields)) => is_at_most(fields.len(), argument),
        _ => true,
    }
}

fn is_at_least(count: usize, limit: &Value) -> bool {
    as_count(limit).is_none_or(|limit| count >= limit)
}

fn is_at_most(count: usize, limit: &Value) -> bool {
    as_count(limit).is_none_or(|limit| count <= limit)
}

/// Returns whether `object` has the fields that `required` and `dependentRequired` ask for.
fn has_required_fields(schema: &Value, object: &Value) -> bool {
    if let Some(names) = keyword::get(schema, "required")
        && !has_fields(object, names)
    {
        return false;
    }

    entries(schema, "dependentRequired")
        .all(|(field, names)| object.get(field).is_none() || has_fields(object, names))
}

/// Returns whether `object` has a field for each name in the array `names`.
fn has_fields(object: &Value, names: &Value) -> bool {
    let mut names = names.as_array().into_iter().flatten().filter_map(Value::as_str);
    names.all(|name| keyword::get(object, name).is_some())
}

fn are_unique(items: &[Value]) -> bool {
    let mut seen = HashSet::new();
    items.iter().all(|item| seen.insert(value_key(item)))
}
