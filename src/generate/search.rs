//! The backtracking search for a value that fits some JSON Schemas.
//!
//! The search first tries *candidates*, which are values built from the simple keywords alone. If
//! none fits, it takes a *choice* that a candidate failed, such as a `oneOf`. It adds one
//! *alternative* of that choice to the schemas, and starts again. If that leads nowhere, it tries
//! the next alternative.

use std::iter;

use serde_json::Value;

use super::Generator;
use super::choice::{Alternative, Choice, Decision};
use super::context::{Context, MAX_DEPTH};
use super::goal::Goal;

/// Each round of the search takes this many steps from the budget.
const SEARCH_COST: usize = 40;

/// A choice that the search has yet to decide, with the alternatives to try.
struct OpenChoice<'g> {
    choice: Choice<'g>,
    alternatives: Vec<Alternative<'g>>,
}

impl Generator<'_> {
    /// Returns a value that fits all of `schemas`, if one is found.
    ///
    /// `decisions` lists the choices for which an alternative is among `schemas` already.
    pub(super) fn search(
        &self,
        schemas: &[&Value],
        decisions: &[Decision],
        context: Context,
    ) -> Option<Value> {
        if !self.evaluator.budget.spend(SEARCH_COST) {
            return None;
        }
        if context.depth >= MAX_DEPTH {
            self.evaluator.budget.note_too_deep();
            return None;
        }

        let goal = Goal::new(&self.evaluator, schemas)?;
        let choices = goal.choices();

        // The first candidate that fails says which choice to decide if no later candidate fits.
        let mut open_choice: Option<OpenChoice> = None;
        for candidate in self.candidates(&goal, context) {
            // A later candidate usually fails the same choice, so that one is checked first. The
            // others can be costly: a string passes the test of each `if` that is about fields.
            if let Some(open) = &open_choice {
                let mut in_order = iter::once(&open.choice).chain(&choices);
                if in_order.all(|choice| self.evaluator.meets(*choice, &candidate))
                    && goal.allows(&self.evaluator, &candidate)
                {
                    return Some(candidate);
                }
                continue;
            }

            let (met, mut to_decide): (Vec<Choice>, Vec<Choice>) =
                choices.iter().partition(|choice| self.evaluator.meets(**choice, &candidate));
            if goal.allows(&self.evaluator, &candidate) && to_decide.is_empty() {
                return Some(candidate);
            }

            // Under `unevaluated…`, a field may be allowed only if one particular option of a
            // choice applies, although the value meets the choice through another option. So the
            // choices that are already met are worth deciding too.
            if goal.has("unevaluatedProperties") || goal.has("unevaluatedItems") {
                to_decide.extend(met);
            }
            open_choice = self.first_open_choice(&to_decide, &goal, &candidate, decisions);

            // A later candidate, such as null, may meet the choice by chance and show a reader
            // nothing of it. For a lifelike value, the alternatives therefore come first.
            if self.style.is_some()
                && let Some(open) = &mut open_choice
            {
                open.alternatives.sort_by_key(|alternative| alternative.schema["type"] == "null");
                if let Some(value) = self.try_alternatives(open, schemas, decisions, context) {
                    return Some(value);
                }
                open.alternatives.clear();
            }
        }

        self.try_alternatives(&open_choice?, schemas, decisions, context)
    }

    /// Returns a value that fits all of `schemas`, for the field `name` of the object at `parent`.
    /// For an item of an array, `name` is the name of the array.
    pub(super) fn search_child(
        &self,
        schemas: &[&Value],
        name: &str,
        parent: Context,
    ) -> Option<Value> {
        let mut context = parent.child(name);

        let is_top_level = parent.field_name.is_empty();
        if is_top_level
            && let Some(style) = self.style
            && style.terse_fields.iter().any(|field| field == name)
        {
            context.optional_levels = 0;
        }

        self.search(schemas, &[], context)
    }

    /// Returns the first of `choices` that has something left to decide, now that the candidate
    /// `rejected` has failed.
    fn first_open_choice<'g>(
        &self,
        choices: &[Choice<'g>],
        goal: &Goal,
        rejected: &Value,
        decisions: &[Decision],
    ) -> Option<OpenChoice<'g>> {
        choices.iter().find_map(|&choice| {
            let alternatives = self.alternatives(choice, goal, rejected, decisions)?;
            Some(OpenChoice { choice, alternatives })
        })
    }

    /// Searches again with each alternative added to `schemas` in turn, until a value is found.
    fn try_alternatives(
        &self,
        open: &OpenChoice,
        schemas: &[&Value],
        decisions: &[Decision],
        context: Context,
    ) -> Option<Value> {
        let context = Context { depth: context.depth + 1, ..context };
        open.alternatives.iter().find_map(|alternative| {
            let decision = Decision { choice: open.choice, alternative: alternative.index };
            let schemas = [schemas, &[alternative.schema.as_ref()]].concat();
            let decisions = [decisions, &[decision]].concat();
            self.search(&schemas, &decisions, context)
        })
    }
}
