//! Whether a value fits a schema. It steers the search, which asks about far too many schemas to
//! compile a validator for each.

use std::collections::HashSet;

use serde_json::{Map, Value};
use smallvec::SmallVec;

use super::Generator;
use super::demand::Demand;
use super::goal::{count, entries, list};
use crate::schema::{is_of_type, keyword, text_fits};
use crate::source::number::{decimal, is_same_value, meets, value_key};

/// The schemas that `schema` itself has for the field `name`.
pub(super) fn field_rules<'v>(schema: &'v Value, name: &str) -> SmallVec<[&'v Value; 2]> {
    let matching = entries(schema, "patternProperties")
        .filter(|(pattern, _)| text_fits("pattern", pattern, name));
    let named = keyword::get(schema, "properties").and_then(|fields| keyword::get(fields, name));
    let mut rules: SmallVec<_> = named.into_iter().chain(matching.map(|(_, rule)| rule)).collect();
    if rules.is_empty() {
        rules.extend(keyword::get(schema, "additionalProperties"));
    }
    rules
}

/// The schema that `schema` itself has for the item at `index`.
pub(super) fn item_rule(schema: &Value, index: usize) -> Option<&Value> {
    list(schema, "prefixItems").get(index).or(keyword::get(schema, "items"))
}

fn is_within(length: usize, key: &str, held: &Value) -> bool {
    count(held)
        .is_none_or(|limit| if key.starts_with("min") { length >= limit } else { length <= limit })
}

impl Generator<'_> {
    /// False also if its work has run out.
    pub(crate) fn fits(&self, schema: &Value, value: &Value) -> bool {
        // A reference may lead back to itself through `then`. The cost keeps that within the stack.
        let fits_target = |target| self.spend(200).is_some() && self.fits(target, value);
        self.fits_own(schema, value)
            && self.target(schema).is_none_or(fits_target)
            && list(schema, "allOf").iter().all(|member| self.fits(member, value))
            && Demand::all_of(schema).all(|demand| demand.is_met(self, value))
    }

    /// Leaves out the reference, `allOf` and the demands.
    pub(super) fn fits_own(&self, schema: &Value, value: &Value) -> bool {
        let Value::Object(keywords) = schema else { return *schema != false };
        let fits_keyword = |(key, held): (&String, &Value)| match (key.as_str(), value) {
            ("type", _) => std::iter::once(held)
                .chain(list(schema, key))
                .filter_map(Value::as_str)
                .any(|name| is_of_type(value, name)),
            ("const", _) => is_same_value(held, value),
            ("enum", _) => list(schema, key).iter().any(|one| is_same_value(one, value)),
            (_, Value::Number(_)) => decimal(held)
                .zip(decimal(value))
                .is_none_or(|(limit, number)| meets(&number, key, &limit)),
            ("minLength" | "maxLength", Value::String(text)) => {
                is_within(text.chars().count(), key, held)
            }
            ("pattern", Value::String(text)) => {
                held.as_str().is_none_or(|rule| text_fits("pattern", rule, text))
            }
            ("format", Value::String(text)) => {
                held.as_str().is_none_or(|rule| text_fits("format", rule, text))
            }
            ("minItems" | "maxItems", Value::Array(items)) => is_within(items.len(), key, held),
            ("minProperties" | "maxProperties", Value::Object(fields)) => {
                is_within(fields.len(), key, held)
            }
            _ => true,
        };
        self.spend(1).is_some()
            && keywords.iter().all(fits_keyword)
            && value.as_object().is_none_or(|fields| self.fits_fields(schema, fields, value))
            && value.as_array().is_none_or(|items| self.fits_items(schema, items, value))
    }

    fn fits_fields(&self, schema: &Value, fields: &Map<String, Value>, whole: &Value) -> bool {
        let has_all = |names: &Value| {
            names
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(Value::as_str)
                .all(|name| keyword::get(whole, name).is_some())
        };
        let fits_field = |(name, value): (&String, &Value)| {
            let is_evaluated = || {
                self.evaluates(schema, whole, "unevaluatedProperties", &|one| {
                    !field_rules(one, name).is_empty()
                })
            };
            field_rules(schema, name).into_iter().all(|rule| self.fits(rule, value))
                && keyword::get(schema, "propertyNames")
                    .is_none_or(|rule| self.fits(rule, &name.as_str().into()))
                && keyword::get(schema, "unevaluatedProperties")
                    .is_none_or(|rule| self.fits(rule, value) || is_evaluated())
        };
        keyword::get(schema, "required").is_none_or(has_all)
            && entries(schema, "dependentRequired")
                .all(|(name, needs)| !fields.contains_key(name) || has_all(needs))
            && fields.iter().all(fits_field)
    }

    fn fits_items(&self, schema: &Value, items: &[Value], whole: &Value) -> bool {
        let fits_item = |(index, item): (usize, &Value)| {
            let has_rule = |one: &Value| {
                item_rule(one, index).is_some()
                    || one.get("contains").is_some_and(|rule| self.fits(rule, item))
            };
            item_rule(schema, index).is_none_or(|rule| self.fits(rule, item))
                && keyword::get(schema, "unevaluatedItems").is_none_or(|rule| {
                    self.fits(rule, item)
                        || self.evaluates(schema, whole, "unevaluatedItems", &has_rule)
                })
        };
        let contains = |rule: &Value| {
            let found = items.iter().filter(|item| self.fits(rule, item)).count();
            (count(&schema["minContains"]).unwrap_or(1)
                ..=count(&schema["maxContains"]).unwrap_or(usize::MAX))
                .contains(&found)
        };
        let mut seen = HashSet::new();
        items.iter().enumerate().all(fits_item)
            && keyword::get(schema, "contains").is_none_or(contains)
            && (keyword::get(schema, "uniqueItems") != Some(&Value::Bool(true))
                || items.iter().all(|item| seen.insert(value_key(item))))
    }

    /// Whether `schema`, or one that it applies to `value`, `has_rule` for some field or item. One
    /// that has the keyword `unevaluated` has a rule for all.
    fn evaluates(
        &self,
        schema: &Value,
        value: &Value,
        unevaluated: &str,
        has_rule: &dyn Fn(&Value) -> bool,
    ) -> bool {
        let applied = Demand::all_of(schema).flat_map(|demand| demand.applied(self, value));
        let mut inner = self.target(schema).into_iter().chain(list(schema, "allOf")).chain(applied);
        has_rule(schema)
            || self.spend(200).is_some()
                && inner.any(|one| {
                    one.get(unevaluated).is_some()
                        || self.evaluates(one, value, unevaluated, has_rule)
                })
    }
}
