//! The ways in which a value can fail a schema.

use indexmap::IndexSet;
use serde_json::{Value, json};

use super::array::REPEATS;
use super::fits::{field_rules, item_rule};
use super::goal::{Goal, TYPES, allows, count, entries, list};
use super::{Generator, object};

/// Schemas whose values are likely to fail `schema`. `goal` is what else the value must fit.
pub(super) fn ways(generator: &Generator, schema: &Value, goal: &Goal) -> Vec<Value> {
    let Value::Object(keywords) = schema else {
        return if *schema == false { vec![json!({})] } else { Vec::new() };
    };
    // What the value must fit anyway is not a way to fail.
    let is_given =
        |key: &str, held: &Value| goal.members.iter().any(|member| member.get(key) == Some(held));
    let mut ways = Vec::new();
    for (key, held) in keywords {
        let stands_alone = !["contains", "if"].contains(&key.as_str());
        if !(stands_alone && is_given(key, held)) {
            ways.extend(by_keyword(schema, key, held));
        }
    }
    ways.extend(generator.target(schema).map(|target| json!({"not": target})));
    ways.extend(by_field(generator, schema, goal));
    ways.extend(by_item(schema, goal));
    generator.spend(ways.len());
    ways
}

fn not(schema: &Value) -> Value {
    json!({"not": schema})
}

fn by_keyword(schema: &Value, key: &str, held: &Value) -> Vec<Value> {
    let one = |json_type: &str, key: &str, held: Value| vec![json!({"type": json_type, key: held})];
    let fewer = |json_type, key| {
        count(held)
            .and_then(|count| count.checked_sub(1))
            .map_or_else(Vec::new, |most| one(json_type, key, most.into()))
    };
    let more =
        |json_type, key| one(json_type, key, count(held).unwrap_or(0).saturating_add(1).into());
    let all = list(schema, key);
    match key {
        "type" => TYPES
            .into_iter()
            .filter(|name| !allows(held, name))
            .map(|name| json!({"type": name}))
            .collect(),
        "minimum" => one("number", "exclusiveMaximum", held.clone()),
        "maximum" => one("number", "exclusiveMinimum", held.clone()),
        "exclusiveMinimum" => one("number", "maximum", held.clone()),
        "exclusiveMaximum" => one("number", "minimum", held.clone()),
        "multipleOf" => vec![json!({"type": "number"})],
        "pattern" | "format" => vec![json!({"type": "string"})],
        "minLength" => fewer("string", "maxLength"),
        "maxLength" => more("string", "minLength"),
        "minItems" => fewer("array", "maxItems"),
        "maxItems" => more("array", "minItems"),
        "minProperties" => fewer("object", "maxProperties"),
        "maxProperties" => more("object", "minProperties"),
        "const" | "enum" => {
            [one("object", "minProperties", 1.into()), one("array", "minItems", 1.into())].concat()
        }
        "uniqueItems" if *held == true => {
            vec![json!({"type": "array", "minItems": 2, REPEATS: true})]
        }
        "required" => all
            .iter()
            .filter_map(Value::as_str)
            .flat_map(|name| one("object", "properties", json!({name: false})))
            .collect(),
        "dependentRequired" => {
            let needs = entries(schema, key).flat_map(|(name, _)| {
                list(held, name).iter().filter_map(move |need| Some((name, need.as_str()?)))
            });
            needs.map(|(name, need)| json!({"type": "object", "required": [name], "properties": {need: false}})).collect()
        }
        "dependentSchemas" => entries(schema, key)
            .map(|(name, rule)| json!({"type": "object", "required": [name], "not": rule}))
            .collect(),
        "contains" => {
            let too_few = count(&schema["minContains"])
                .unwrap_or(1)
                .checked_sub(1)
                .map(|most| (0, Some(most)));
            let too_many = count(&schema["maxContains"]).map(|most| (most.saturating_add(1), None));
            let rule = |(least, most): (usize, Option<usize>)| json!({"type": "array", "contains": held, "minContains": least, "maxContains": most});
            too_few.into_iter().chain(too_many).map(rule).collect()
        }
        "not" => vec![held.clone()],
        "allOf" => all.iter().map(not).collect(),
        "anyOf" | "oneOf" => {
            const MOST_PAIRED: usize = 8;
            let paired = &all[..if key == "oneOf" { all.len().min(MOST_PAIRED) } else { 0 }];
            let pairs = paired.iter().enumerate().flat_map(|(at, first)| {
                paired[..at].iter().map(move |second| json!({"allOf": [first, second]}))
            });
            std::iter::once(json!({"allOf": Vec::from_iter(all.iter().map(not))}))
                .chain(pairs)
                .collect()
        }
        "if" => {
            let then = schema.get("then").map(|then| json!({"allOf": [held, not(then)]}));
            then.into_iter()
                .chain(schema.get("else").map(|other| json!({"allOf": [not(held), not(other)]})))
                .collect()
        }
        _ => Vec::new(),
    }
}

/// With a field that it refuses.
fn by_field(generator: &Generator, schema: &Value, goal: &Goal) -> Vec<Value> {
    let mut names: IndexSet<_> =
        entries(schema, "properties").map(|(name, _)| name.to_owned()).collect();
    if ["patternProperties", "additionalProperties", "unevaluatedProperties", "propertyNames"]
        .iter()
        .any(|key| schema.get(key).is_some())
    {
        let both = Goal { members: [&goal.members[..], &[schema]].concat() };
        names.extend(object::spare_names(generator, &both, 1));
        if let Some(rule) = schema.get("propertyNames") {
            names.extend(object::name(generator, goal, &not(rule)));
        }
    }
    let mut ways = Vec::new();
    for name in &names {
        let mut rules = field_rules(schema, name);
        if rules.is_empty() {
            rules.extend(schema.get("unevaluatedProperties"));
        }
        let is_given = |rule: &Value| {
            goal.members.iter().any(|member| field_rules(member, name).contains(&rule))
        };
        let with = |rule: Value| super::with_field(name, rule);
        ways.extend(rules.into_iter().filter(|rule| !is_given(rule)).map(|rule| with(not(rule))));
        if schema
            .get("propertyNames")
            .is_some_and(|rule| !generator.fits(rule, &name.as_str().into()))
        {
            ways.push(with(json!({})));
        }
    }
    ways
}

/// With an item that it refuses.
fn by_item(schema: &Value, goal: &Goal) -> Vec<Value> {
    let tuples =
        goal.members.iter().chain([&schema]).map(|member| list(member, "prefixItems").len());
    let with = |index: usize| {
        let rule = item_rule(schema, index).or(schema.get("unevaluatedItems"))?;
        let is_given = goal.members.iter().any(|member| item_rule(member, index) == Some(rule));
        (!is_given).then(|| super::with_item(index, not(rule)))
    };
    (0..=tuples.max().unwrap_or(0)).filter_map(with).collect()
}
