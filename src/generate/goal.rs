//! The goal of a search, which is the list of all the JSON Schemas that one value must fit.

use serde_json::Value;

use super::choice::Choice;
use super::evaluator::Evaluator;
use super::keywords::{TYPES, allows_type, as_count, entries, list};
use crate::schema::keyword;
use crate::source::number::common_values;

/// The schemas that one value must fit. The target of each `$ref` and the members of each `allOf`
/// are in the list too, so a keyword can be looked up without following either.
pub(super) struct Goal<'g> {
    pub(super) schemas: Vec<&'g Value>,
}

/// The least and the greatest size that a string, an array or an object may have.
#[derive(Clone, Copy)]
pub(super) struct SizeRange {
    pub(super) min: usize,
    pub(super) max: usize,
}

impl<'g> Goal<'g> {
    /// Collects `schemas`, and all that their `$ref` and `allOf` lead to.
    ///
    /// Returns `None` if one of them is `false`, or if the budget runs out.
    pub(super) fn new(evaluator: &Evaluator<'g>, schemas: &[&'g Value]) -> Option<Self> {
        let mut collected: Vec<&Value> = Vec::new();
        let mut stack: Vec<&Value> = schemas.iter().rev().copied().collect();

        while let Some(schema) = stack.pop() {
            if !evaluator.budget.spend(1) || *schema == false {
                return None;
            }

            if let Some(target) = evaluator.resolve_ref(schema)
                && !collected.iter().any(|known| std::ptr::eq(*known, target))
            {
                stack.push(target);
            }
            stack.extend(list(schema, "allOf").iter().rev());
            collected.push(schema);
        }

        Some(Goal { schemas: collected })
    }

    /// Returns whether `value` fits the goal, apart from its [choices](Goal::choices).
    pub(super) fn allows(&self, evaluator: &Evaluator, value: &Value) -> bool {
        self.schemas.iter().all(|schema| evaluator.fits_simple_keywords(schema, value))
    }

    /// Returns the keywords that a value can meet in more than one way, such as `oneOf`.
    pub(super) fn choices(&self) -> Vec<Choice<'g>> {
        self.schemas.iter().flat_map(|schema| Choice::all_in(schema)).collect()
    }

    /// Returns the value of the keyword `key` in each schema that has it.
    pub(super) fn values_of(&self, key: &'static str) -> impl Iterator<Item = &'g Value> + '_ {
        self.schemas.iter().filter_map(move |schema| keyword::get(schema, key))
    }

    /// Returns the entries under the keyword `key`, such as `properties`, in all the schemas.
    pub(super) fn entries_of(
        &self,
        key: &'static str,
    ) -> impl Iterator<Item = (&'g str, &'g Value)> + '_ {
        self.schemas.iter().flat_map(move |schema| entries(schema, key))
    }

    /// Returns whether any schema has the keyword `key`.
    pub(super) fn has(&self, key: &'static str) -> bool {
        self.values_of(key).next().is_some()
    }

    /// Returns the names under each `required`. A name may come more than once.
    pub(super) fn required_names(&self) -> impl Iterator<Item = &'g str> + '_ {
        self.schemas.iter().flat_map(|schema| list(schema, "required")).filter_map(Value::as_str)
    }

    /// Returns the values under each `examples`.
    pub(super) fn examples(&self) -> impl Iterator<Item = &'g Value> + '_ {
        self.values_of("examples").filter_map(Value::as_array).flatten()
    }

    /// Returns the length of the longest `prefixItems`.
    pub(super) fn prefix_length(&self) -> usize {
        self.schemas.iter().map(|schema| list(schema, "prefixItems").len()).max().unwrap_or(0)
    }

    /// Returns the sizes that a pair of keywords such as `minItems` and `maxItems` allows.
    pub(super) fn size_range(&self, min_key: &'static str, max_key: &'static str) -> SizeRange {
        SizeRange {
            min: self.values_of(min_key).filter_map(as_count).max().unwrap_or(0),
            max: self.values_of(max_key).filter_map(as_count).min().unwrap_or(usize::MAX),
        }
    }

    /// Returns the value of the first `const`, or else the values that every `enum` lists.
    pub(super) fn listed_values(&self) -> Option<Vec<&'g Value>> {
        if let Some(constant) = self.values_of("const").next() {
            return Some(vec![constant]);
        }

        // Trying each value of one long list against another would take quadratic time.
        let lists = self.values_of("enum").filter_map(Value::as_array);
        lists.map(Vec::from_iter).reduce(common_values)
    }

    /// Estimates how many single values the `not` keywords rule out. The search may need that many
    /// more candidates.
    pub(super) fn excluded_count(&self) -> usize {
        self.values_of("not").map(|negated| list(negated, "enum").len() + 1).sum()
    }

    /// Returns the types that every schema allows. Those that the keywords hint at come first.
    pub(super) fn types(&self) -> Vec<&'static str> {
        let mut types = TYPES.to_vec();
        types.retain(|name| self.allows_type(name));
        types.sort_by_key(|name| !self.hints_at_type(name));
        types
    }

    /// Returns whether every `type` keyword allows the type `name`.
    pub(super) fn allows_type(&self, name: &str) -> bool {
        self.values_of("type").all(|types| allows_type(types, name))
    }

    /// Returns whether a schema has a keyword that applies only to the type `name`. An author who
    /// writes `properties` without a `type` still means an object.
    fn hints_at_type(&self, name: &str) -> bool {
        match name {
            "object" => self.has("properties") || self.has("required"),
            "array" => self.has("items") || self.has("prefixItems"),
            "integer" => self.has("minimum") || self.has("maximum"),
            _ => false,
        }
    }
}
