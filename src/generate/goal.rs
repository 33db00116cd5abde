//! The schemas that one value must fit, with their references and `allOf` followed.

use serde_json::Value;

use super::Generator;
use super::demand::Demand;
use crate::schema::keyword;

/// The JSON types, with those first that make the plainest values.
pub(super) const TYPES: [&str; 7] =
    ["string", "integer", "number", "boolean", "object", "array", "null"];

pub(super) struct Goal<'g> {
    pub(super) members: Vec<&'g Value>,
}

/// Whether a value of `type` allows the JSON type `name`.
pub(super) fn allows(types: &Value, name: &str) -> bool {
    let is_it = |listed: &Value| listed == name || name == "integer" && listed == "number";
    is_it(types) || types.as_array().is_some_and(|all| all.iter().any(is_it))
}

/// The items of the list under `key`.
pub(super) fn list<'v>(schema: &'v Value, key: &str) -> &'v [Value] {
    keyword::get(schema, key).and_then(Value::as_array).map_or(&[], Vec::as_slice)
}

/// The entries of the mapping under `key`.
pub(super) fn entries<'v>(
    schema: &'v Value,
    key: &str,
) -> impl Iterator<Item = (&'v str, &'v Value)> + use<'v> {
    let map = keyword::get(schema, key).and_then(Value::as_object);
    map.into_iter().flatten().map(|(name, held)| (name.as_str(), held))
}

pub(super) fn count(held: &Value) -> Option<usize> {
    held.as_f64().map(|count| count as usize)
}

impl<'g> Goal<'g> {
    /// None if one of them is `false`.
    pub(super) fn of(generator: &Generator<'g>, schemas: &[&'g Value]) -> Option<Self> {
        let (mut members, mut waiting) =
            (Vec::<&Value>::new(), Vec::from_iter(schemas.iter().rev().copied()));
        while let Some(schema) = waiting.pop() {
            generator.spend(1).filter(|()| *schema != false)?;
            let is_new =
                |target: &&Value| !members.iter().any(|known| std::ptr::eq(*known, *target));
            waiting.extend(generator.target(schema).filter(is_new));
            waiting.extend(list(schema, "allOf").iter().rev());
            members.push(schema);
        }
        Some(Goal { members })
    }

    pub(super) fn all(&self, key: &'static str) -> impl Iterator<Item = &'g Value> + '_ {
        self.members.iter().filter_map(move |member| keyword::get(member, key))
    }

    pub(super) fn has(&self, key: &'static str) -> bool {
        self.all(key).next().is_some()
    }

    /// The range that a pair of keywords such as `minItems` and `maxItems` leaves.
    pub(super) fn range(&self, least: &'static str, most: &'static str) -> (usize, usize) {
        let counts = |key| self.all(key).filter_map(count);
        (counts(least).max().unwrap_or(0), counts(most).min().unwrap_or(usize::MAX))
    }

    pub(super) fn listed_values(&self) -> Option<Vec<&'g Value>> {
        let listed = || self.all("enum").find_map(Value::as_array).map(Vec::from_iter);
        self.all("const").next().map(|only| vec![only]).or_else(listed)
    }

    /// How many values `not` rules out one by one, which is how many more candidates may be needed.
    pub(super) fn excluded(&self) -> usize {
        self.all("not").map(|not| list(not, "enum").len() + 1).sum()
    }

    /// The JSON types that it allows, with those first that its keywords are about.
    pub(super) fn types(&self) -> Vec<&'static str> {
        let is_meant = |name: &str| match name {
            "object" => self.has("properties") || self.has("required"),
            "array" => self.has("items") || self.has("prefixItems"),
            "integer" => self.has("minimum") || self.has("maximum"),
            _ => false,
        };
        let mut types = TYPES.to_vec();
        types.retain(|name| self.all("type").all(|held| allows(held, name)));
        types.sort_by_key(|name| !is_meant(name));
        types
    }

    pub(super) fn demands(&self) -> Vec<Demand<'g>> {
        self.members.iter().flat_map(|member| Demand::all_of(member)).collect()
    }
}
