//! Lists the ways in which a value can fail a JSON Schema, so that a value can be found for a
//! `not`.
//!
//! Each way is itself a schema. For example, a value fails `{"minLength": 3, "required": ["id"]}`
//! if it fits `{"type": "string", "maxLength": 2}`, or if it fits
//! `{"type": "object", "properties": {"id": false}}`.
//!
//! A way only steers the search, and the `not` is still checked afterwards. So a way may be loose:
//! for `pattern`, it asks only for a string.

use indexmap::IndexSet;
use serde_json::{Value, json};

use super::Generator;
use super::goal::Goal;
use super::keywords::{
    REPEATS, TYPES, allows_type, as_count, entries, field_schemas, item_schema, list, max_contains,
    min_contains,
};
use super::requirements::{with_field, with_item};

/// Only this many options of a `oneOf` are tried in pairs, since the pairs grow with the square.
const MAX_PAIRED_OPTIONS: usize = 8;

/// These keywords can refuse a field that is not under `properties`.
const UNDECLARED_FIELD_KEYWORDS: [&str; 4] =
    ["patternProperties", "additionalProperties", "unevaluatedProperties", "propertyNames"];

impl Generator<'_> {
    /// Returns schemas whose values are likely to fail `schema`.
    ///
    /// The value must also fit the other schemas in `goal`, so a rule that `goal` has too is left
    /// out: it cannot be broken.
    pub(super) fn ways_to_fail(&self, schema: &Value, goal: &Goal) -> Vec<Value> {
        let keywords = match schema {
            Value::Object(keywords) => keywords,
            Value::Bool(false) => return vec![json!({})],
            _ => return Vec::new(),
        };

        let mut ways = Vec::new();
        for (key, argument) in keywords {
            if !has_same_rule(goal, key, argument) {
                ways.extend(ways_to_fail_keyword(schema, key, argument, goal));
            }
        }
        ways.extend(self.evaluator.resolve_ref(schema).map(not));
        ways.extend(self.ways_to_fail_by_field(schema, goal));
        ways.extend(ways_to_fail_by_item(schema, goal));

        // If this empties the budget, the next round of the search notices.
        self.evaluator.budget.spend(ways.len());
        ways
    }

    /// Returns schemas for objects with one field whose value or name `schema` refuses.
    fn ways_to_fail_by_field(&self, schema: &Value, goal: &Goal) -> Vec<Value> {
        let patterns = self.evaluator.patterns;
        let mut ways = Vec::new();
        for name in &self.names_to_fail_by(schema, goal) {
            let mut rules = field_schemas(schema, name, patterns);
            if rules.is_empty() {
                rules.extend(schema.get("unevaluatedProperties"));
            }
            for rule in rules {
                let is_in_goal = goal
                    .schemas
                    .iter()
                    .any(|other| field_schemas(other, name, patterns).contains(&rule));
                if !is_in_goal {
                    ways.push(with_field(name, not(rule)));
                }
            }

            if let Some(rule) = schema.get("propertyNames")
                && !self.fits(rule, &Value::from(name.as_str()))
            {
                ways.push(with_field(name, json!({})));
            }
        }
        ways
    }

    /// Returns the names of the fields that `schema` may have a rule for.
    fn names_to_fail_by(&self, schema: &Value, goal: &Goal) -> IndexSet<String> {
        let mut names: IndexSet<String> =
            entries(schema, "properties").map(|(name, _)| name.to_owned()).collect();

        if UNDECLARED_FIELD_KEYWORDS.iter().any(|key| schema.get(key).is_some()) {
            let combined = Goal { schemas: [&goal.schemas[..], &[schema]].concat() };
            names.extend(self.possible_field_names(&combined, 1));
        }
        if let Some(rule) = schema.get("propertyNames") {
            names.extend(self.invent_field_name(goal, &not(rule)));
        }
        names
    }
}

/// Returns whether `goal` has the keyword `key` with the same `argument` and the same meaning.
fn has_same_rule(goal: &Goal, key: &str, argument: &Value) -> bool {
    // What these two mean depends on the keywords beside them, such as `minContains` and `then`.
    if key == "contains" || key == "if" {
        return false;
    }
    goal.schemas.iter().any(|schema| schema.get(key) == Some(argument))
}

/// Returns the ways to fail the keyword `key` of `schema`, whose value is `argument`. The keywords
/// that hold the schemas of fields and items are handled elsewhere.
fn ways_to_fail_keyword(schema: &Value, key: &str, argument: &Value, goal: &Goal) -> Vec<Value> {
    match key {
        "type" => {
            let other_types = TYPES.into_iter().filter(|name| !allows_type(argument, name));
            other_types.map(|name| json!({"type": name})).collect()
        }
        // The search has tried scalars and empty containers before it asks for these.
        "const" | "enum" => vec![
            json!({"type": "object", "minProperties": 1}),
            json!({"type": "array", "minItems": 1}),
        ],

        "minimum" => vec![json!({"type": "number", "exclusiveMaximum": argument})],
        "maximum" => vec![json!({"type": "number", "exclusiveMinimum": argument})],
        "exclusiveMinimum" => vec![json!({"type": "number", "maximum": argument})],
        "exclusiveMaximum" => vec![json!({"type": "number", "minimum": argument})],
        "multipleOf" => vec![json!({"type": "number"})],

        "pattern" | "format" => vec![json!({"type": "string"})],
        "minLength" => smaller_than(argument, "string", "maxLength"),
        "maxLength" => larger_than(argument, "string", "minLength"),

        "minItems" => smaller_than(argument, "array", "maxItems"),
        "maxItems" => larger_than(argument, "array", "minItems"),
        "uniqueItems" if *argument == true => {
            vec![json!({"type": "array", "minItems": 2, REPEATS: true})]
        }
        "contains" => ways_to_fail_contains(schema, argument),

        "minProperties" => smaller_than(argument, "object", "maxProperties"),
        "maxProperties" => larger_than(argument, "object", "minProperties"),
        "required" => {
            let names = list(schema, key).iter().filter_map(Value::as_str);
            names.map(|name| json!({"type": "object", "properties": {name: false}})).collect()
        }
        "dependentRequired" => ways_to_fail_dependent_required(schema, argument),
        "dependentSchemas" => entries(schema, key)
            .map(|(name, rule)| json!({"type": "object", "required": [name], "not": rule}))
            .collect(),

        "not" => vec![argument.clone()],
        "allOf" => {
            let members = list(schema, key).iter();
            members.filter(|member| !goal.schemas.contains(member)).map(not).collect()
        }
        "anyOf" => vec![none_of(list(schema, key))],
        "oneOf" => ways_to_fail_one_of(list(schema, key)),
        "if" => ways_to_fail_condition(schema, argument),
        _ => Vec::new(),
    }
}

/// Returns a schema for the values of `json_type` whose size is below `minimum`, unless that is
/// zero.
fn smaller_than(minimum: &Value, json_type: &str, max_key: &str) -> Vec<Value> {
    match as_count(minimum) {
        None | Some(0) => Vec::new(),
        Some(minimum) => vec![json!({"type": json_type, max_key: minimum - 1})],
    }
}

/// Returns a schema for the values of `json_type` whose size is above `maximum`.
fn larger_than(maximum: &Value, json_type: &str, min_key: &str) -> Vec<Value> {
    let too_large = as_count(maximum).unwrap_or(0).saturating_add(1);
    vec![json!({"type": json_type, min_key: too_large})]
}

/// An array fails `contains` if too few of its items fit `rule`, or too many.
fn ways_to_fail_contains(schema: &Value, rule: &Value) -> Vec<Value> {
    let mut ways = Vec::new();
    if let Some(too_few) = min_contains(schema).checked_sub(1) {
        ways.push(array_containing(rule, 0, Some(too_few)));
    }
    if let Some(max) = max_contains(schema) {
        ways.push(array_containing(rule, max.saturating_add(1), None));
    }
    ways
}

fn array_containing(rule: &Value, min: usize, max: Option<usize>) -> Value {
    json!({"type": "array", "contains": rule, "minContains": min, "maxContains": max})
}

/// An object fails `dependentRequired` if it has a field, but lacks one that this field needs.
fn ways_to_fail_dependent_required(schema: &Value, dependencies: &Value) -> Vec<Value> {
    let mut ways = Vec::new();
    for (name, _) in entries(schema, "dependentRequired") {
        for needed in list(dependencies, name).iter().filter_map(Value::as_str) {
            ways.push(json!({"type": "object", "required": [name], "properties": {needed: false}}));
        }
    }
    ways
}

/// A value fails `oneOf` if it fits no option, or if it fits two.
fn ways_to_fail_one_of(options: &[Value]) -> Vec<Value> {
    let mut ways = vec![none_of(options)];
    for (index, option) in options.iter().enumerate().take(MAX_PAIRED_OPTIONS) {
        for earlier in &options[..index] {
            ways.push(json!({"allOf": [option, earlier]}));
        }
    }
    ways
}

/// A value fails `if` when it fails the branch that `condition` selects for it.
fn ways_to_fail_condition(schema: &Value, condition: &Value) -> Vec<Value> {
    let mut ways = Vec::new();
    if let Some(then_branch) = schema.get("then") {
        ways.push(json!({"allOf": [condition, not(then_branch)]}));
    }
    if let Some(else_branch) = schema.get("else") {
        ways.push(json!({"allOf": [not(condition), not(else_branch)]}));
    }
    ways
}

/// Returns schemas for arrays with one item that `schema` refuses.
fn ways_to_fail_by_item(schema: &Value, goal: &Goal) -> Vec<Value> {
    // All the items after the longest `prefixItems` have the same rules, so one stands for them
    // all.
    let last_index = goal.prefix_length().max(list(schema, "prefixItems").len());

    let mut ways = Vec::new();
    for index in 0..=last_index {
        let Some(rule) = item_schema(schema, index).or(schema.get("unevaluatedItems")) else {
            continue;
        };
        let is_in_goal = goal.schemas.iter().any(|other| item_schema(other, index) == Some(rule));
        if !is_in_goal {
            ways.push(with_item(index, not(rule)));
        }
    }
    ways
}

fn not(schema: &Value) -> Value {
    json!({"not": schema})
}

fn none_of(options: &[Value]) -> Value {
    let negated: Vec<Value> = options.iter().map(not).collect();
    json!({"allOf": negated})
}
