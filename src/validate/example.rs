//! An example of a definition that looks real, and that `validate` accepts.

use serde_json::{Value, json};

use super::judge::{compile, has_sound_links};
use crate::generate::{Generator, Lifelike, at_path, pinned, uuid, with_field};
use crate::model::Definition;
use crate::schema::{Draft, Rules, Validator};

/// More optional fields are not added to an example that would then have more values than this.
const COMFORTABLE: usize = 70;
const MOST_LEVELS: usize = 5;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ExampleSize {
    /// Only what is required.
    Minimal,
    /// With as many optional fields as can be read at a glance.
    Typical,
}

/// None if no valid one is found, or if its schema has more than `most_subschemas`.
pub(crate) fn example(
    definition: Definition,
    extent: ExampleSize,
    most_subschemas: usize,
) -> Option<Value> {
    if definition.is_broken() || !definition.has_fields() {
        return None;
    }
    let validator = compile(definition).ok()?;
    // An example should have a real date even where no validator asks for one.
    [Some(Draft::V2020), definition.asserted_formats()].into_iter().find_map(|formats| {
        let rules =
            Rules { formats, prefix: "", most: most_subschemas }.with_hints(&definition.shape())?;
        let wishes = wishes(definition);
        (0..=wishes.len())
            .rev()
            .find_map(|kept| fullest(definition, &validator, &rules, &wishes[..kept], extent))
    })
}

fn fullest(
    definition: Definition,
    validator: &Validator,
    rules: &Value,
    wishes: &[Value],
    extent: ExampleSize,
) -> Option<Value> {
    let pins = pinned(definition.pins());
    let goal: Vec<_> = [rules].into_iter().chain(&pins).chain(wishes).collect();
    let terse =
        if definition.of().is_filed_as_event() { &definition.envelope().common[..] } else { &[] };
    let make = |optional_levels| {
        Generator::lifelike(&[rules], Lifelike { optional_levels, terse_fields: terse })
            .value(&goal)
    };
    let mut found = Vec::new();
    let most_levels = if extent == ExampleSize::Typical { MOST_LEVELS } else { 0 };
    for levels in 1..=most_levels {
        let Some(fuller) = make(levels) else { break };
        let is_long = size(&fuller) > COMFORTABLE;
        if levels > 1 && is_long || levels > 2 && found.last() == Some(&fuller) {
            break;
        }
        found.push(fuller);
        if is_long {
            break;
        }
    }
    let passes = |value: &Value| validator.accepts(value) && has_sound_links(definition, value);
    let plainest = || Generator::new(&[rules]).value(&goal).filter(passes);
    found.into_iter().rfind(passes).or_else(|| make(0).filter(passes)).or_else(plainest)
}

fn size(value: &Value) -> usize {
    1 + match value {
        Value::Array(list) => list.iter().map(size).sum(),
        Value::Object(map) => map.values().map(size).sum(),
        _ => 0,
    }
}

/// Schemas that the example should fit too. The last is the first to be given up.
fn wishes(definition: Definition) -> Vec<Value> {
    let (wire, envelope, shape) =
        (&definition.data().wire, definition.envelope(), definition.shape());
    let mut wishes = Vec::new();
    if definition.of().is_filed_as_event() && envelope.link_fields().list.shape_in(&shape).is_some()
    {
        let fields = envelope.link_fields();
        let required = definition.data().links.iter().filter(|link| link.required);
        let each: Vec<_> = required.map(|link| {
            let target = at_path(fields.target.names(), json!({"examples": [uuid(&link.name)]}));
            json!({"contains": {"allOf": [at_path(fields.name.names(), json!({"const": link.name})), target]}})
        }).collect();
        if !each.is_empty() {
            wishes.push(at_path(fields.list.names(), json!({"type": "array", "allOf": each})));
        }
    }
    // `validate` finds an event's type by these, though its schema may not require them.
    if let (Some(path), Some(name), false) =
        (&envelope.type_field, wire.names.first(), envelope.is_around)
    {
        wishes.push(at_path(path.names(), json!({"const": name})));
    }
    if let (Some(id), Some(_)) = (wire.identifiers.first(), shape.field("$schema")) {
        wishes.push(with_field("$schema", json!({"const": id})));
    }
    wishes
}
