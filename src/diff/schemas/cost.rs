//! Estimates what it would cost the jsonschema crate to prove something of a schema. The crate
//! cannot be interrupted, so this decides beforehand whether it is asked.
//!
//! The crate multiplies out all the choices and conditions for one value into a list of *cases*. So
//! 24 `anyOf`s of two options each make 16 million cases, however short they are to write.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::schema::keyword;

/// A proof takes a few milliseconds within these limits.
const LOW: Limits = Limits { cases: 16, nested_cases: 64 };

/// A proof takes up to about a second within these limits.
const AFFORDABLE: Limits = Limits { cases: 64, nested_cases: 1024 };

/// The most options that any `oneOf` or `anyOf` may have. The cost of a proof grows with the square
/// of their number.
const MAX_OPTIONS: usize = 32;

/// The most options of one `oneOf` that may be recursive. The crate tries each of them inside each
/// other one, several levels deep.
const MAX_RECURSIVE_OPTIONS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cost {
    Low,
    Affordable,
    TooHigh,
}

struct Limits {
    /// The most cases for any one value.
    cases: usize,
    /// The greatest product of the cases for a value, for one inside that, and so on.
    nested_cases: usize,
}

impl Cost {
    /// Returns the cost of `rules`, which must come from a `Reducer`.
    pub(super) fn of(rules: &Value) -> Cost {
        if has_costly_choice(rules) {
            return Cost::TooHigh;
        }

        let mut counter = Counter { root: rules, of_references: BTreeMap::new() };
        let mut cost = counter.count(rules).cost();
        for (_, definition) in keyword::entries(&rules["$defs"]) {
            cost = cost.max(counter.count(definition).cost());
        }
        cost
    }
}

fn has_costly_choice(rules: &Value) -> bool {
    let exclusive = keyword::list(rules, "oneOf");
    exclusive.len().max(keyword::list(rules, "anyOf").len()) > MAX_OPTIONS
        || exclusive.iter().filter(|option| has_reference(option)).count() > MAX_RECURSIVE_OPTIONS
        || keyword::subschema_values(rules).any(has_costly_choice)
}

/// Returns whether there is a `$ref` anywhere in `rules`. A `Reducer` leaves one only where a schema
/// may be recursive, or is outside the project.
pub(super) fn has_reference(rules: &Value) -> bool {
    keyword::reference(rules).is_some() || keyword::subschema_values(rules).any(has_reference)
}

/// Counts the cases of the subschemas of `root`.
struct Counter<'v> {
    root: &'v Value,
    /// The number of accepting cases of each target of a `$ref` that has been met.
    of_references: BTreeMap<&'v str, usize>,
}

impl<'v> Counter<'v> {
    fn count(&mut self, schema: &'v Value) -> Cases<'v> {
        let mut cases = Cases::of_simple_keywords(schema);

        for (name, rule) in keyword::entries(&schema["properties"]) {
            cases.inner.insert(name, self.count(rule));
        }
        for inner in keyword::subschemas(schema) {
            let more = match inner.keyword {
                "allOf" => self.count(inner.value),
                "not" => self.count(inner.value).negated(),
                "if" => self.count_condition(schema),
                "dependentSchemas" => Cases::single().or(self.count(inner.value)),
                "properties" | "anyOf" | "oneOf" | "then" | "else" | "$defs" => continue,
                "patternProperties" | "prefixItems" | "contains" => {
                    // Each of these is for other values than the rest, so they do not multiply.
                    let of_inner = Cases::with_inner(inner.keyword, self.count(inner.value));
                    cases.merge_inner(of_inner.inner, Cases::larger);
                    continue;
                }
                other => Cases::with_inner(other, self.count(inner.value)),
            };
            cases = cases.and(more);
        }

        for key in ["anyOf", "oneOf"] {
            let options = keyword::list(schema, key).iter().map(|option| self.count(option));
            if let Some(choice) = options.reduce(Cases::or) {
                cases = cases.and(choice);
            }
        }
        if let Some(reference) = schema["$ref"].as_str() {
            cases = cases.and(Cases { accepting: self.count_target(reference), ..Cases::single() });
        }
        cases
    }

    /// Counts the cases of the `if` of `schema`, with its `then` and its `else`.
    fn count_condition(&mut self, schema: &'v Value) -> Cases<'v> {
        let test = self.count(&schema["if"]);
        let failed =
            Cases { accepting: test.refusing, refusing: test.accepting, ..Cases::single() };

        let then = self.count(&schema["then"]);
        let otherwise = self.count(&schema["else"]);
        test.and(then).or(failed.and(otherwise))
    }

    /// Returns the number of accepting cases of the schema that `reference` points to.
    fn count_target(&mut self, reference: &'v str) -> usize {
        if let Some(&count) = self.of_references.get(reference) {
            return count;
        }
        let target = reference.strip_prefix('#').and_then(|pointer| self.root.pointer(pointer));
        let Some(target) = target else { return 1 };

        // This is what a recursion finds if it leads back here.
        self.of_references.insert(reference, 1);
        let count = self.count(target).accepting;
        self.of_references.insert(reference, count);
        count
    }
}

/// The number of cases that a schema comes to.
struct Cases<'v> {
    /// A value can fit the schema in this many ways.
    accepting: usize,
    /// A value can fail the schema in this many ways. These are the cases of a `not` around it.
    refusing: usize,
    /// The cases for each field by its name, and for other inner values by their keyword.
    inner: BTreeMap<&'v str, Cases<'v>>,
}

impl<'v> Cases<'v> {
    fn single() -> Self {
        Cases { accepting: 1, refusing: 1, inner: BTreeMap::new() }
    }

    fn with_inner(name: &'v str, inner: Self) -> Self {
        Cases { inner: BTreeMap::from([(name, inner)]), ..Cases::single() }
    }

    /// Returns the cases of the keywords of `schema`, without those of its subschemas.
    fn of_simple_keywords(schema: &Value) -> Self {
        let mut accepting: usize = 1;
        for _ in keyword::entries(&schema["dependentRequired"]) {
            accepting = accepting.saturating_mul(2);
        }

        let declared_count = keyword::entries(&schema["properties"]).count();
        let refusing = keyword::list(schema, "required").len().max(declared_count).max(1);
        Cases { accepting, refusing, inner: BTreeMap::new() }
    }

    fn and(mut self, other: Self) -> Self {
        self.accepting = self.accepting.saturating_mul(other.accepting);
        self.refusing = self.refusing.saturating_add(other.refusing);
        self.merge_inner(other.inner, Cases::and);
        self
    }

    fn or(mut self, other: Self) -> Self {
        self.accepting = self.accepting.saturating_add(other.accepting);
        self.refusing = self.refusing.saturating_mul(other.refusing);
        self.merge_inner(other.inner, Cases::larger);
        self
    }

    fn negated(self) -> Self {
        Cases { accepting: self.refusing, refusing: self.accepting, inner: self.inner }
    }

    /// Combines the cases of two schemas that never apply to the same value.
    fn larger(mut self, other: Self) -> Self {
        self.accepting = self.accepting.max(other.accepting);
        self.refusing = self.refusing.max(other.refusing);
        self.merge_inner(other.inner, Cases::larger);
        self
    }

    fn merge_inner(&mut self, others: BTreeMap<&'v str, Self>, combine: fn(Self, Self) -> Self) {
        for (name, other) in others {
            let merged = match self.inner.remove(name) {
                Some(own) => combine(own, other),
                None => other,
            };
            self.inner.insert(name, merged);
        }
    }

    fn cost(&self) -> Cost {
        if self.is_within(&LOW) {
            Cost::Low
        } else if self.is_within(&AFFORDABLE) {
            Cost::Affordable
        } else {
            Cost::TooHigh
        }
    }

    fn is_within(&self, limits: &Limits) -> bool {
        if self.accepting > limits.cases.min(limits.nested_cases) {
            return false;
        }
        let for_inner = Limits { nested_cases: limits.nested_cases / self.accepting, ..*limits };
        self.inner.values().all(|inner| inner.is_within(&for_inner))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn choice(number: usize) -> Value {
        json!({"anyOf": [{"required": [format!("a{number}")]}, {"required": [format!("b{number}")]}]})
    }

    #[test]
    fn choices_multiply_only_if_they_are_for_one_value() {
        let choices: Vec<_> = (0..24).map(choice).collect();
        assert_eq!(Cost::of(&json!({"allOf": choices[..4]})), Cost::Low);
        assert_eq!(Cost::of(&json!({"allOf": choices[..6]})), Cost::Affordable);
        assert_eq!(Cost::of(&json!({"allOf": choices})), Cost::TooHigh);

        let for_one_field: Vec<_> =
            (0..24).map(|at| json!({"properties": {"x": choice(at)}})).collect();
        assert_eq!(Cost::of(&json!({"allOf": for_one_field})), Cost::TooHigh);

        let for_each_field: Value = (0..24).map(|at| (format!("x{at}"), choice(at))).collect();
        assert_eq!(Cost::of(&json!({"properties": for_each_field})), Cost::Low);
    }

    #[test]
    fn a_not_multiplies_the_ways_to_fail() {
        let pairs: Vec<_> =
            (0..24).map(|at| json!({"required": ["a", format!("b{at}")]})).collect();
        assert_eq!(Cost::of(&json!({"anyOf": pairs})), Cost::Affordable);
        assert_eq!(Cost::of(&json!({"not": {"anyOf": pairs}})), Cost::TooHigh);
    }
}
