//! Lists the ways to meet a choice, such as the options of a `oneOf` or the two branches of an
//! `if`.
//!
//! Each way is written as a schema. The search for a value adds that schema to its goal, which is
//! the set of schemas that the value must fit.

use std::borrow::Cow;

use serde_json::{Value, json};

use super::choice::{Alternative, Choice, ChoiceKind, Decision};
use super::goal::Goal;
use super::keywords::{entries, list};
use super::{Generator, count_values};
use crate::schema::keyword;
use crate::source::number::is_same_value;

/// Copying this many JSON values into an alternative counts as one step.
const VALUES_COPIED_PER_STEP: usize = 8;

impl Generator<'_> {
    /// Returns the alternatives to try for `choice`, now that the candidate `rejected` has failed.
    ///
    /// Returns `None` if the choice is among `decisions` already, and there is nothing to add.
    pub(super) fn alternatives<'g>(
        &self,
        choice: Choice<'g>,
        goal: &Goal,
        rejected: &Value,
        decisions: &[Decision],
    ) -> Option<Vec<Alternative<'g>>> {
        if let Some(decision) = decisions.iter().find(|decision| decision.choice.is_same(choice)) {
            let exclusion = self.exclude_other_option(*decision, goal, rejected)?;
            return Some(vec![Alternative {
                index: decision.alternative,
                schema: Cow::Owned(exclusion),
            }]);
        }

        let schemas = match choice.kind {
            ChoiceKind::AnyOf | ChoiceKind::OneOf => {
                return Some(self.possible_options(choice, goal));
            }
            ChoiceKind::If => vec![
                json!({"allOf": [choice.subschema(), choice.then_branch()]}),
                json!({"allOf": [{"not": choice.subschema()}, choice.else_branch()]}),
            ],
            ChoiceKind::Not => self.ways_to_fail(choice.subschema(), goal),
            ChoiceKind::DependentSchema { field } => vec![
                json!({"allOf": [{"required": [field]}, choice.subschema()]}),
                json!({"properties": {field: false}}),
            ],
        };

        // If this empties the budget, the next round of the search notices.
        let copied_count: usize = schemas.iter().map(count_values).sum();
        self.evaluator.budget.spend(copied_count / VALUES_COPIED_PER_STEP);

        let numbered = schemas.into_iter().map(Cow::Owned).enumerate();
        Some(numbered.map(|(index, schema)| Alternative { index, schema }).collect())
    }

    /// Returns a `not` that rules out another option of a `oneOf` that `rejected` fits.
    ///
    /// Taking one option of a `oneOf` is not enough, because the value must also fail the others.
    /// They are ruled out one at a time, and only when a candidate turns out to fit one.
    fn exclude_other_option(
        &self,
        decision: Decision,
        goal: &Goal,
        rejected: &Value,
    ) -> Option<Value> {
        if decision.choice.kind != ChoiceKind::OneOf {
            return None;
        }

        for (index, option) in decision.choice.options().iter().enumerate() {
            if index == decision.alternative || !self.fits(option, rejected) {
                continue;
            }
            let is_excluded_already = goal.values_of("not").any(|negated| negated == option);
            if !is_excluded_already {
                return Some(json!({"not": option}));
            }
        }
        None
    }

    /// Returns the options of an `anyOf` or a `oneOf` that are worth trying, the best first.
    fn possible_options<'g>(&self, choice: Choice<'g>, goal: &Goal) -> Vec<Alternative<'g>> {
        let mut alternatives = Vec::new();
        for (index, option) in choice.options().iter().enumerate() {
            if !has_conflicting_constant(option, goal) {
                alternatives.push(Alternative { index, schema: Cow::Borrowed(option) });
            }
        }

        // References come last, because one may lead to the whole schema again and never end. So do
        // the options that require a field with one.
        alternatives.sort_by_key(|option| {
            self.evaluator.resolve_ref(&option.schema).is_some()
                || self.requires_a_reference(&option.schema)
        });
        alternatives
    }

    /// Returns whether `option` requires a field whose schema is a reference.
    fn requires_a_reference(&self, option: &Value) -> bool {
        let mut names = list(option, "required").iter().filter_map(Value::as_str);
        names.any(|name| self.evaluator.resolve_ref(&option["properties"][name]).is_some())
    }
}

/// Returns whether `option` fixes a required field to another constant than `goal` does.
///
/// In a tagged union of many options, this finds the one that is meant without a search in each.
fn has_conflicting_constant(option: &Value, goal: &Goal) -> bool {
    entries(option, "properties").any(|(name, field)| {
        let Some(constant) = keyword::only_value(field) else { return false };

        let mut goal_constants =
            goal.values_of("properties").filter_map(|fields| fields.get(name)?.get("const"));
        goal_constants.any(|other| !is_same_value(constant, other))
            && goal.required_names().any(|required| required == name)
    })
}
