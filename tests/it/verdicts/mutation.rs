//! Edits and respellings of random schemas. No value may contradict what `diff` says of them.

use serde_json::{Map, Value, json};

use super::random::Dice;
use crate::support::Project;

const NAMED: [&str; 4] = ["properties", "patternProperties", "dependentSchemas", "$defs"];
const LISTED: [&str; 4] = ["allOf", "anyOf", "oneOf", "prefixItems"];
const SINGLE: &str = "items contains additionalProperties propertyNames not if then else unevaluatedItems unevaluatedProperties";

/// `EVENTBOOK_FUZZ` is a number of cases to try with a new seed, instead of the usual.
fn effort() -> (Dice, usize) {
    match std::env::var("EVENTBOOK_FUZZ") {
        Ok(cases) => (Dice(std::process::id().into()), cases.parse().unwrap()),
        Err(_) => (Dice(1), 400),
    }
}

/// The pointer to each schema in `schema` that is a mapping.
fn places(schema: &Value, at: &str, found: &mut Vec<String>) {
    let Value::Object(keywords) = schema else { return };
    found.push(at.to_owned());
    for (key, held) in keywords {
        if NAMED.contains(&key.as_str()) {
            held.as_object()
                .unwrap()
                .iter()
                .for_each(|(name, inner)| places(inner, &format!("{at}/{key}/{name}"), found));
        } else if LISTED.contains(&key.as_str()) {
            held.as_array()
                .unwrap()
                .iter()
                .enumerate()
                .for_each(|(n, inner)| places(inner, &format!("{at}/{key}/{n}"), found));
        } else if SINGLE.split(' ').any(|known| known == key) {
            places(held, &format!("{at}/{key}"), found);
        }
    }
}

/// Calls `change` on some schema inside `root`, with whether that may refer to the definition.
fn somewhere(
    root: &Value,
    dice: &mut Dice,
    change: fn(&mut Map<String, Value>, &mut Dice, bool),
) -> Value {
    let (mut found, mut changed) = (Vec::new(), root.clone());
    places(root, "", &mut found);
    let place = dice.pick(&found);
    change(
        changed.pointer_mut(&place).unwrap().as_object_mut().unwrap(),
        dice,
        !place.starts_with("/$defs"),
    );
    changed
}

fn edit(keywords: &mut Map<String, Value>, dice: &mut Dice, may_refer: bool) {
    let keys = Vec::from_iter(
        keywords
            .keys()
            .filter(|key| !["$schema", "$defs", "description", "minLength"].contains(&key.as_str()))
            .cloned(),
    );
    if keys.is_empty() || dice.below(4) == 0 {
        let family = dice.below(5);
        return dice.add_keyword(keywords, family, 1, may_refer);
    }
    let key = dice.pick(&keys);
    match (dice.below(3), &mut keywords[&key]) {
        (0, Value::Array(list)) if list.len() > 1 => drop(list.remove(0)),
        (0 | 1, _) => drop(keywords.shift_remove(&key)),
        _ if key == "oneOf" => {
            let options = keywords.shift_remove(&key).unwrap();
            keywords.insert("anyOf".to_owned(), options);
        }
        _ => keywords.extend(dice.held(&key, 1, may_refer).map(|held| (key, held))),
    }
}

fn respell(keywords: &mut Map<String, Value>, dice: &mut Dice, _: bool) {
    let Some(key) = keywords.keys().nth(dice.below(keywords.len().max(1))).cloned() else { return };
    let held = keywords[&key].clone();
    let same = match (key.as_str(), &held) {
        ("type", Value::Array(names)) => {
            json!({"anyOf": Vec::from_iter(names.iter().map(|name| json!({"type": name})))})
        }
        ("type", name) if name == "integer" => json!({"type": "number", "multipleOf": 1}),
        ("type", name) if name == "boolean" => json!({"enum": [true, false]}),
        ("const", value) => json!({"enum": [value]}),
        ("enum", Value::Array(values)) => {
            json!({"oneOf": Vec::from_iter(values.iter().rev().map(|value| json!({"const": value})))})
        }
        ("anyOf" | "oneOf" | "allOf" | "required", Value::Array(list)) => {
            json!({&key: Vec::from_iter(list.iter().rev())})
        }
        ("dependentRequired", Value::Object(rules)) => {
            json!({"dependentSchemas": Map::from_iter(rules.iter().map(|(name, needs)| (name.clone(), json!({"required": needs}))))})
        }
        ("pattern", Value::String(pattern)) => json!({"pattern": format!("(?:{pattern})")}),
        ("minimum" | "maxLength" | "minItems" | "not", _) => json!({"not": {"not": {&key: held}}}),
        (
            "type" | "maximum" | "multipleOf" | "$ref" | "propertyNames" | "minProperties"
            | "dependentSchemas",
            _,
        ) => json!({&key: held}),
        _ => return keywords.sort_keys(),
    };
    keywords.shift_remove(&key);
    keywords.entry("allOf").or_insert(json!([])).as_array_mut().unwrap().push(same);
}

/// The changes between the two schemas of each pair, from one run of the program.
fn compare(pairs: &[[Value; 2]]) -> Vec<Vec<Value>> {
    let project = Project::new();
    for (number, pair) in pairs.iter().enumerate() {
        (0..2).for_each(|side| {
            project.write(&format!("T{number}/{}.0.0.json", side + 1), pair[side].to_string())
        });
    }
    let edition = |major| json!({"tag": format!("e{major}"), "events": Map::from_iter((0..pairs.len()).map(|n| (format!("T{n}"), json!(format!("{major}.0.0")))))});
    project.write("event_manifest.yml", json!([edition(1), edition(2)]).to_string());
    let mut found = vec![Vec::new(); pairs.len()];
    for change in super::changes(&project.run("diff e1 e2 --format json").succeeds().json()) {
        found[change["type"].as_str().unwrap()[1..].parse::<usize>().unwrap()].push(change.clone());
    }
    found
}

fn has_key(value: &Value, name: &str) -> bool {
    match value {
        Value::Object(map) => map.iter().any(|(key, inner)| key == name || has_key(inner, name)),
        Value::Array(list) => list.iter().any(|inner| has_key(inner, name)),
        _ => false,
    }
}

fn story([old, new]: &[Value; 2], changes: &[Value]) -> String {
    format!("\n  {old}\n  {new}\n  {}\n", Value::from(changes))
}

/// Fails with the shortest of the faults, which are the easiest to read.
fn assert_no_faults(mut faults: Vec<String>) {
    faults.sort_by_key(String::len);
    assert!(
        faults.is_empty(),
        "{} faults:\n{}",
        faults.len(),
        faults[..faults.len().min(8)].concat()
    );
}

#[test]
fn no_value_contradicts_a_verdict() {
    let (mut dice, count) = effort();
    let mut pairs = Vec::new();
    for _ in 0..count {
        let old = dice.root();
        let mut new = somewhere(&old, &mut dice, edit);
        for _ in 0..dice.below(2) {
            let change = dice.pick(&[edit, respell]);
            new = somewhere(&new, &mut dice, change);
        }
        pairs.push([old, new]);
    }
    let values = Vec::from_iter((0..1500).map(|_| dice.value(2)));
    let (mut faults, mut differing, mut proved) = (Vec::new(), 0, 0);
    for (pair, changes) in pairs.iter().zip(compare(&pairs)) {
        let validators = pair.each_ref().map(|schema| jsonschema::validator_for(schema).unwrap());
        let verdicts =
            |value: &Value| validators.each_ref().map(|validator| validator.is_valid(value));
        let says = |key: &str, held: Value| {
            changes.iter().any(|change| change[key] == held || change["kind"] == "undecided")
        };
        // Producers are taken not to send a field before it is declared, and consumers to pass over it.
        let added = changes.iter().filter(|change| change["kind"] == "field-added");
        let added = Vec::from_iter(
            added.map(|change| change["path"].as_str().unwrap().rsplit('.').next().unwrap()),
        );
        let tried = || values.iter().filter(|value| !added.iter().any(|name| has_key(value, name)));
        let contradicts = |value: &&Value| match verdicts(value) {
            [true, false] => !says("breaks_producers", true.into()),
            [false, true] => !says("step", "major".into()),
            _ => false,
        };
        faults.extend(
            tried()
                .find(contradicts)
                .map(|value| format!("{value} is {:?}{}", verdicts(value), story(pair, &changes))),
        );
        for change in changes.iter().filter(|change| change.get("example").is_some()) {
            if verdicts(&change["example"])
                != [change["valid_in"] == "old", change["valid_in"] == "new"]
            {
                faults.push(format!("a false example{}", story(pair, &changes)));
            }
        }
        if tried().any(|value| verdicts(value)[0] != verdicts(value)[1]) {
            differing += 1;
            proved += usize::from(changes.iter().any(|change| change.get("example").is_some()));
        }
    }
    assert_no_faults(faults);
    println!("{proved} of the {differing} edits that have an effect show an example");
    assert!(differing * 6 > count && proved * 10 > differing * 9, "{proved} of {differing}");
}

#[test]
fn no_respelling_is_major() {
    let (mut dice, count) = effort();
    let pair = |number: usize| {
        let old = dice.root();
        let once = somewhere(&old, &mut dice, respell);
        let twice = somewhere(&once, &mut dice, respell);
        if number.is_multiple_of(2) { [old, twice] } else { [twice, old] }
    };
    let pairs = Vec::from_iter((0..count).map(pair));
    let found = compare(&pairs);
    let is_wrong = |change: &Value| {
        change["step"] == "major" || change["step"] == "minor" || change.get("example").is_some()
    };
    let wrong = pairs.iter().zip(&found).filter(|(_, changes)| changes.iter().any(is_wrong));
    let faults = Vec::from_iter(wrong.map(|(pair, changes)| story(pair, changes)));
    assert_no_faults(faults);
    let equal = found.iter().filter(|changes| changes.is_empty()).count();
    println!("{equal} of {count} respellings are known to be equal");
    assert!(equal * 10 > count * 9, "{equal} of {count}");
}
