//! Generates an array that has the items that its JSON Schemas ask for, one item at a time.
//!
//! The *goal* is the list of all the schemas that the array must fit.

use serde_json::{Value, json};

use super::Generator;
use super::context::Context;
use super::goal::Goal;
use super::keywords::{REPEATS, item_schema, max_contains, min_contains};

/// No array is generated that needs more items than this.
const MAX_ITEMS: usize = 1100;

/// How far the array has come in meeting one `contains` keyword.
struct Contains<'g> {
    schema: &'g Value,
    /// This many more items must fit `schema`.
    still_needed: usize,
    /// This many more items may fit `schema`.
    still_allowed: usize,
}

impl Generator<'_> {
    /// Returns a short array for `goal`, or `None` if no value is found for an item that it needs.
    pub(super) fn array(&self, goal: &Goal, context: Context) -> Option<Value> {
        let mut length = goal.size_range("minItems", "maxItems");
        // Where optional fields are shown, an array that may be empty shows one item too.
        if context.optional_levels > 0 && goal.has("items") {
            length.min = length.min.max(1).min(length.max);
        }
        let max_length = length.max.min(MAX_ITEMS);

        let mut contains = contains_keywords(goal);
        let mut items = Vec::new();
        while items.len() < length.min || contains.iter().any(|rule| rule.still_needed > 0) {
            if length.min > max_length || items.len() >= max_length {
                return None;
            }

            let item = self.next_item(goal, &items, &contains, context)?;
            for rule in &mut contains {
                if self.fits(rule.schema, &item) {
                    rule.still_needed = rule.still_needed.saturating_sub(1);
                    rule.still_allowed = rule.still_allowed.saturating_sub(1);
                }
            }
            items.push(item);
        }

        Some(Value::Array(items))
    }

    /// Returns the item to put after `items`.
    fn next_item(
        &self,
        goal: &Goal,
        items: &[Value],
        contains: &[Contains],
        context: Context,
    ) -> Option<Value> {
        let index = items.len();
        let unmet_contains: Vec<&Value> =
            contains.iter().filter(|rule| rule.still_needed > 0).map(|rule| rule.schema).collect();

        let mut schemas = item_schemas(goal, index);
        if schemas.is_empty() && unmet_contains.is_empty() {
            schemas.extend(goal.values_of("unevaluatedItems").filter(|schema| **schema != false));
        }

        // `REPEATS` asks for the first two items to be equal, so the first must also fit the
        // schemas of the second position.
        if goal.has(REPEATS) {
            match items {
                [] => schemas.extend(item_schemas(goal, 1)),
                [first] => return Some(first.clone()),
                _ => {}
            }
        }

        let exclusions = exclusions(goal, items, contains);
        schemas.extend(&exclusions);

        if unmet_contains.is_empty() {
            return self.search_item(&schemas, &[], context);
        }

        // One item may meet every `contains` at once. If not, it should meet one of them.
        if let Some(item) = self.search_item(&schemas, &unmet_contains, context) {
            return Some(item);
        }
        for schema in unmet_contains {
            if let Some(item) = self.search_item(&schemas, &[schema], context) {
                return Some(item);
            }
        }

        // A position under `prefixItems` may be unable to meet any, while a later position can.
        if index < goal.prefix_length() {
            return self.search_item(&schemas, &[], context);
        }
        None
    }

    /// Returns an item of the array at `context` that fits both `schemas` and `contains`.
    fn search_item(
        &self,
        schemas: &[&Value],
        contains: &[&Value],
        context: Context,
    ) -> Option<Value> {
        self.search_child(&[schemas, contains].concat(), context.field_name, context)
    }
}

/// Returns each `contains` of `goal`, as it stands for an empty array.
fn contains_keywords<'g>(goal: &Goal<'g>) -> Vec<Contains<'g>> {
    let keywords = goal.schemas.iter().filter_map(|schema| {
        Some(Contains {
            schema: schema.get("contains")?,
            still_needed: min_contains(schema),
            still_allowed: max_contains(schema).unwrap_or(usize::MAX),
        })
    });
    keywords.collect()
}

/// Returns the schemas that `prefixItems` and `items` give for the item at `index`.
fn item_schemas<'g>(goal: &Goal<'g>, index: usize) -> Vec<&'g Value> {
    goal.schemas.iter().filter_map(|schema| item_schema(schema, index)).collect()
}

/// Returns schemas that keep the item after `items` from breaking `maxContains` or `uniqueItems`.
fn exclusions(goal: &Goal, items: &[Value], contains: &[Contains]) -> Vec<Value> {
    let exhausted = contains.iter().filter(|rule| rule.still_allowed == 0);
    let mut exclusions: Vec<Value> = exhausted.map(|rule| json!({"not": rule.schema})).collect();

    let must_be_unique = goal.values_of("uniqueItems").any(|flag| *flag == true);
    if must_be_unique && !items.is_empty() {
        exclusions.push(json!({"not": {"enum": items}}));
    }
    exclusions
}
