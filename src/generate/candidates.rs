//! Lists the values that are worth trying for a goal, which is the schemas that a value must fit.
//!
//! A candidate is built from the simple keywords, such as `type`, `enum` and `required`. It may
//! still fail a keyword such as `oneOf` or `not`. The lists are lazy, because the first candidate
//! usually fits, and each further one takes steps from the search's budget.

use std::iter;

use serde_json::Value;

use super::content::Content;
use super::context::Context;
use super::goal::Goal;
use super::{Generator, lifelike, number, string};

type Candidates<'g> = Box<dyn Iterator<Item = Value> + 'g>;

impl Generator<'_> {
    /// Returns the candidates for `goal`, the best first.
    pub(super) fn candidates<'g>(&'g self, goal: &'g Goal, context: Context<'g>) -> Candidates<'g> {
        if let Some(mut values) = goal.listed_values() {
            // A reader learns most from a value that the author chose as an example, and least from
            // null.
            if self.style.is_some() {
                values.sort_by_key(|value| {
                    let is_example = goal.examples().any(|example| example == *value);
                    (value.is_null(), !is_example)
                });
            }
            let allowed = values.into_iter().filter(|value| goal.allows(&self.evaluator, value));
            return Box::new(allowed.cloned());
        }

        let examples = goal.examples().filter(|example| self.is_usable_example(example, goal));
        let made = goal
            .types()
            .into_iter()
            .flat_map(move |json_type| self.candidates_of_type(json_type, goal, context));
        Box::new(examples.cloned().chain(made))
    }

    /// Returns whether one of the schemas' own `examples` may be a candidate.
    fn is_usable_example(&self, example: &Value, goal: &Goal) -> bool {
        // An object or an array that an author shows tends to have more than is required.
        let wants_only_required = self.style.is_some_and(|style| style.optional_levels == 0);
        if wants_only_required && (example.is_object() || example.is_array()) {
            return false;
        }
        Content::of(goal).fits(example) && goal.allows(&self.evaluator, example)
    }

    fn candidates_of_type<'g>(
        &'g self,
        json_type: &str,
        goal: &'g Goal,
        context: Context<'g>,
    ) -> Candidates<'g> {
        let plain_values: Candidates = match json_type {
            "object" => {
                let attempts = with_and_without_optional_fields(context);
                return Box::new(attempts.filter_map(|context| self.object(goal, context)));
            }
            "array" => {
                let attempts = with_and_without_optional_fields(context);
                return Box::new(attempts.filter_map(|context| self.array(goal, context)));
            }
            "string" => {
                Box::new(string::candidates(goal, context.field_name, self.evaluator.patterns))
            }
            "integer" | "number" => Box::new(number::candidates(goal)),
            "boolean" => Box::new([Value::Bool(true), Value::Bool(false)].into_iter()),
            _ => Box::new(iter::once(Value::Null)),
        };

        let lifelike_values = match self.style {
            Some(_) => lifelike::candidates(json_type, goal, context, self.evaluator.patterns),
            None => Vec::new(),
        };
        let with_content = match json_type {
            "string" => Content::of(goal).candidates(goal),
            _ => Vec::new(),
        };
        let values = with_content.into_iter().chain(lifelike_values).chain(plain_values);
        Box::new(values.filter(|value| goal.allows(&self.evaluator, value)))
    }
}

/// Returns `context`, and then, if it asks for optional fields, the same context without them. An
/// optional field may break a rule that the smaller value keeps.
fn with_and_without_optional_fields(context: Context<'_>) -> impl Iterator<Item = Context<'_>> {
    let fallback = match context.optional_levels {
        0 => None,
        _ => Some(Context { optional_levels: 0, ..context }),
    };
    iter::once(context).chain(fallback)
}
