//! Makes a value that fits some schemas: small, the same every time, and within a bound on its work.
//!
//! The schemas are in the form that `Rules` gives. A value is built from what they all say outright.
//! If it then fails a choice, a condition or a `not`, each way to meet that is tried in turn. It may
//! miss a value that exists, and what it finds is for a real validator to confirm.

mod array;
mod demand;
mod fits;
mod goal;
mod lifelike;
mod negation;
mod number;
mod object;
mod text;

use std::cell::Cell;

use serde_json::{Value, json};

use crate::model::FieldPath;
use crate::schema::keyword;
use demand::{Demand, Ways};
use goal::Goal;
pub(crate) use lifelike::uuid;

/// The bound on its work, in looks at a schema.
const FUEL: usize = 200_000;
/// What one try at a value counts as.
const TRY: usize = 40;
/// The most values inside each other, together with the decisions that led to them.
const DEEPEST: usize = 96;

pub(crate) struct Generator<'s> {
    /// The schemas whose `$defs` the references lead into.
    roots: &'s [&'s Value],
    fuel: Cell<usize>,
    /// None for the plainest value.
    style: Option<Lifelike<'s>>,
}

/// How to make a value that is for people to read.
#[derive(Clone, Copy)]
pub(crate) struct Lifelike<'s> {
    /// Objects have their optional fields down to this many levels.
    pub(crate) optional_levels: usize,
    /// The top-level fields inside which there is only what is required.
    pub(crate) terse: &'s [String],
}

/// A schema for the objects whose field `name` fits `rule`.
pub(crate) fn with_field(name: &str, rule: Value) -> Value {
    // `json!` would copy `rule`, at every step of a path.
    let properties = Value::from_iter([(name, rule)]);
    Value::from_iter([
        ("type", json!("object")),
        ("required", json!([name])),
        ("properties", properties),
    ])
}

/// A schema for the objects that have a value that fits `rule` at the end of `names`.
pub(crate) fn at_path(names: &[String], rule: Value) -> Value {
    names.iter().rev().fold(rule, |inner, name| with_field(name, inner))
}

/// For each of `pins`, a schema for the objects that have that text in that field.
pub(crate) fn pinned<'a>(pins: impl Iterator<Item = (&'a FieldPath, &'a str)>) -> Vec<Value> {
    pins.map(|(path, text)| at_path(path.names(), json!({"const": text}))).collect()
}

/// A schema for the arrays whose item at `index` fits `rule`.
pub(crate) fn with_item(index: usize, rule: Value) -> Value {
    let items: Vec<_> = std::iter::repeat_n(json!({}), index).chain([rule]).collect();
    json!({"type": "array", "minItems": index + 1, "prefixItems": items})
}

/// What a value is for.
#[derive(Clone, Copy, Default)]
struct Place<'n> {
    /// The field that holds it, or that holds the list that it is in.
    name: &'n str,
    /// The field that holds the object that it is in.
    outer: &'n str,
    depth: usize,
    /// How many more levels of objects get their optional fields.
    optional_levels: usize,
}

impl<'s> Generator<'s> {
    pub(crate) fn new(roots: &'s [&'s Value]) -> Self {
        Generator { roots, fuel: Cell::new(FUEL), style: None }
    }

    pub(crate) fn lifelike(roots: &'s [&'s Value], style: Lifelike<'s>) -> Self {
        Generator { style: Some(style), ..Generator::new(roots) }
    }

    /// A value that fits all of `schemas`.
    pub(crate) fn value(&self, schemas: &[&Value]) -> Option<Value> {
        self.fuel.set(FUEL);
        let optional_levels = self.style.map_or(0, |style| style.optional_levels);
        self.search(schemas, &[], Place { optional_levels, ..Place::default() })
    }

    fn spend(&self, amount: usize) -> Option<()> {
        let left = self.fuel.get().checked_sub(amount);
        self.fuel.set(left.unwrap_or(0));
        left.map(drop)
    }

    fn target(&self, schema: &Value) -> Option<&'s Value> {
        let name = keyword::get(schema, "$ref")?.as_str()?.strip_prefix("#/$defs/")?;
        self.roots.iter().find_map(|root| root.get("$defs")?.get(name))
    }

    /// A value for a field or an item.
    fn inner(&self, schemas: &[&Value], name: &str, outer: Place) -> Option<Value> {
        let is_item = name == outer.name;
        let is_terse = outer.name.is_empty()
            && self.style.is_some_and(|style| style.terse.iter().any(|own| own == name));
        let optional_levels =
            if is_terse { 0 } else { outer.optional_levels.saturating_sub(usize::from(!is_item)) };
        let holder = if is_item { outer.outer } else { outer.name };
        self.search(
            schemas,
            &[],
            Place { name, outer: holder, depth: outer.depth + 1, optional_levels },
        )
    }

    /// `decided` are the demands for which a way is among `schemas` already, each with its number.
    fn search(
        &self,
        schemas: &[&Value],
        decided: &[(Demand, usize)],
        place: Place,
    ) -> Option<Value> {
        self.spend(TRY).filter(|()| place.depth < DEEPEST)?;
        let goal = Goal::of(self, schemas)?;
        let demands = goal.demands();
        let mut next = None;
        for candidate in self.candidates(&goal, place) {
            let (unmet, met): (Vec<&Demand>, Vec<&Demand>) =
                demands.iter().partition(|one| !one.is_met(self, &candidate));
            let is_plainly_right =
                goal.members.iter().all(|member| self.fits_own(member, &candidate));
            if unmet.is_empty() && is_plainly_right {
                return Some(candidate);
            }
            // A field may be allowed only by an option that the value would meet without it.
            let may_help = if goal.has("unevaluatedProperties") || goal.has("unevaluatedItems") {
                met
            } else {
                Vec::new()
            };
            if next.is_none() {
                let mut open = unmet.into_iter().chain(may_help);
                next = open.find_map(|demand| {
                    Some((*demand, demand.ways(self, &goal, &candidate, decided)?))
                });
                // A later candidate, such as null, may meet a choice by chance, and show nothing of it.
                if self.style.is_some()
                    && let Some((demand, ways)) = &mut next
                {
                    ways.sort_by_key(|(_, way)| way["type"] == "null");
                    if let Some(value) =
                        self.try_ways(schemas, decided, place, *demand, &std::mem::take(ways))
                    {
                        return Some(value);
                    }
                }
            }
        }
        let (demand, ways) = next?;
        self.try_ways(schemas, decided, place, demand, &ways)
    }

    fn try_ways(
        &self,
        schemas: &[&Value],
        decided: &[(Demand, usize)],
        place: Place,
        demand: Demand,
        ways: &Ways,
    ) -> Option<Value> {
        ways.iter().find_map(|(number, way)| {
            let (schemas, decided) =
                ([schemas, &[way.as_ref()]].concat(), [decided, &[(demand, *number)]].concat());
            self.search(&schemas, &decided, Place { depth: place.depth + 1, ..place })
        })
    }

    /// Values for what `goal` says outright, the best first.
    fn candidates<'g>(
        &'g self,
        goal: &'g Goal,
        place: Place<'g>,
    ) -> Box<dyn Iterator<Item = Value> + 'g> {
        let is_allowed =
            |value: &Value| goal.members.iter().all(|member| self.fits_own(member, value));
        if let Some(values) = goal.listed_values() {
            let mut values = values;
            if self.style.is_some() {
                let is_suggested = |value: &Value| {
                    goal.all("examples")
                        .any(|all| all.as_array().is_some_and(|all| all.contains(value)))
                };
                values.sort_by_key(|value| (value.is_null(), !is_suggested(value)));
            }
            return Box::new(values.into_iter().filter(move |one| is_allowed(one)).cloned());
        }
        let of_type = move |name| -> Box<dyn Iterator<Item = Value> + 'g> {
            let scalars: Box<dyn Iterator<Item = Value>> = match name {
                "object" | "array" => {
                    let make = if name == "object" { Self::object } else { Self::array };
                    let plain = (place.optional_levels > 0)
                        .then_some(Place { optional_levels: 0, ..place });
                    return Box::new(
                        [place]
                            .into_iter()
                            .chain(plain)
                            .filter_map(move |place| make(self, goal, place)),
                    );
                }
                "string" => Box::new(text::candidates(goal, place.name)),
                "integer" | "number" => Box::new(number::candidates(goal)),
                "boolean" => Box::new([true.into(), false.into()].into_iter()),
                _ => Box::new(std::iter::once(Value::Null)),
            };
            let likely =
                self.style.map(|_| lifelike::candidates(goal, name, place)).unwrap_or_default();
            Box::new(likely.into_iter().chain(scalars).filter(is_allowed))
        };
        // A whole object that an author shows has more than is required.
        let is_too_much = self.style.is_some_and(|style| style.optional_levels == 0);
        let suggested = goal.all("examples").filter_map(Value::as_array).flatten();
        let suggested =
            suggested.filter(move |one| !(is_too_much && (one.is_object() || one.is_array())));
        Box::new(
            suggested
                .filter(move |one| is_allowed(one))
                .cloned()
                .chain(goal.types().into_iter().flat_map(of_type)),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn generated(schema: &Value) -> Option<Value> {
        Generator::new(&[schema]).value(&[schema])
    }

    #[test]
    fn what_it_makes_is_valid() {
        let tag = |name: &str| json!({"properties": {"kind": {"const": name}}, "required": ["kind", name]});
        for schema in [
            json!({"type": "number", "exclusiveMinimum": 0.1, "exclusiveMaximum": 0.2, "multipleOf": 0.03}),
            json!({"type": "string", "pattern": "^[A-Z]{3}-\\d+$", "minLength": 9}),
            json!({"type": "array", "items": {"type": "string", "format": "uuid"}, "minItems": 2, "uniqueItems": true}),
            json!({"type": "array", "contains": {"const": 3}, "minContains": 2, "maxContains": 2, "minItems": 4}),
            json!({"type": "object", "oneOf": [tag("a"), tag("b")], "not": {"required": ["a"]}}),
            json!({"type": "integer", "oneOf": [{"minimum": 0}, {"minimum": -5}]}),
            json!({"type": "object", "required": ["a"], "if": {"required": ["a"]}, "then": {"minProperties": 3}, "propertyNames": {"maxLength": 1}}),
            json!({"type": "object", "required": ["a"], "anyOf": [{}, {"properties": {"a": {"const": 7}}}], "unevaluatedProperties": false}),
            json!({"$ref": "#/$defs/n", "$defs": {"n": {"type": "object", "required": ["next"], "properties": {"next": {"anyOf": [{"$ref": "#/$defs/n"}, {"type": "null"}]}}}}}),
        ] {
            let value = generated(&schema).unwrap_or_else(|| panic!("nothing for {schema}"));
            let validator =
                jsonschema::options().should_validate_formats(true).build(&schema).unwrap();
            assert!(validator.is_valid(&value), "{value} for {schema}");
        }
    }

    #[test]
    fn it_gives_up_where_there_is_nothing_to_find() {
        let endless = json!({"type": "object", "required": ["a", "b"], "additionalProperties": {"$ref": "#/$defs/n"}});
        for schema in [
            json!({"$ref": "#/$defs/n", "$defs": {"n": endless}}),
            json!({"type": "integer", "minimum": 2, "maximum": 1}),
            json!({"type": "array", "minItems": 4_000_000_000_u64}),
        ] {
            assert_eq!(generated(&schema), None);
        }
    }
}
