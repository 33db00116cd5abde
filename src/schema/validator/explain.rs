//! Explains why a value fails a schema, within a budget of steps.
//!
//! The schema is cut into parts (see `parts.rs`), and the jsonschema crate is asked about one part
//! and one value at a time. Where a value fits no option of a choice, the explanation goes on along
//! the option that it came closest to fitting, and along no other.

use std::collections::HashSet;

use jsonschema::ValidationError;
use serde_json::{Value, json};

use super::closest::{Progress, earliest_of_closest_option};
use super::parts::{Guarded, PartId, Parts, guard_of};
use super::violation::{Violation, in_few_words};

/// No more violations than this are reported for one value.
const MAX_VIOLATIONS: usize = 20;

/// One explanation may take this many steps.
const MAX_STEPS: usize = 5_000_000;

/// Asking the crate takes this many steps, and one more for each value inside the one in question.
const STEPS_FOR_ASKING: usize = 20;

/// If the crate might find more errors than this in a value, it is asked only for the first.
const MAX_ERRORS: usize = 250_000;

/// A value seldom breaks more rules than this at once, apart from the fields that it lacks.
const RULES_FOR_ONE_VALUE: usize = 10;

const WHOLE_SCHEMA: PartId = 0;

#[derive(Debug)]
pub(super) struct Explainer {
    compiled_parts: jsonschema::Validator,
    guarded: Vec<Guarded>,
    /// A value with more values than this inside it is searched only for its first mistake.
    max_size_for_all_errors: usize,
}

impl Explainer {
    /// `compiled_parts` is the compiled form of the schema of `parts`.
    pub(super) fn new(parts: Parts, compiled_parts: jsonschema::Validator) -> Explainer {
        let max_size_for_all_errors = MAX_ERRORS / (RULES_FOR_ONE_VALUE + parts.most_required);
        Explainer { compiled_parts, guarded: parts.guarded, max_size_for_all_errors }
    }

    /// Returns the ways in which `value` fails the schema. If they are not all, the last says so.
    pub(super) fn explain(&self, value: &Value) -> Vec<Violation> {
        let mut search = Search { explainer: self, root: value, steps: 0, is_partial: false };
        let mistakes = search.find_mistakes(WHOLE_SCHEMA, "");
        let unlisted_count = mistakes.len().saturating_sub(MAX_VIOLATIONS);

        let listed = mistakes.into_iter().take(MAX_VIOLATIONS);
        let mut violations: Vec<_> = listed.map(|mistake| search.find_cause(mistake)).collect();

        if let Some(last) = violations.last_mut() {
            if search.is_partial {
                last.hint = Some(
                    "this value is too big to be searched in full; correct this, and try again"
                        .to_owned(),
                );
            } else if unlisted_count > 0 {
                last.hint = Some(format!(
                    "there are {unlisted_count} more mistakes here; correct these, and try again"
                ));
            }
        }
        violations
    }
}

/// An error that the crate has given for one part.
#[derive(Clone)]
struct Mistake<'e> {
    violation: Violation,
    progress: Progress,
    /// This is set if the error only says that the value fails a reference or a choice.
    guarded: Option<&'e Guarded>,
}

/// The work on one value.
struct Search<'e, 'v> {
    explainer: &'e Explainer,
    root: &'v Value,
    steps: usize,
    /// Whether a limit has kept a part of the value from being searched.
    is_partial: bool,
}

impl<'e> Search<'e, '_> {
    /// Returns the mistakes that `part` finds in the value at `pointer`. References are followed,
    /// and a choice that fails is one mistake.
    fn find_mistakes(&mut self, part: PartId, pointer: &str) -> Vec<Mistake<'e>> {
        let mut mistakes = Vec::new();
        let mut followed = HashSet::new();

        // The next mistake is at the end of this list.
        let mut waiting = self.ask_crate(part, pointer);
        waiting.reverse();

        while let Some(mistake) = waiting.pop() {
            match mistake.guarded {
                Some(&Guarded::Reference(target)) if self.has_steps() => {
                    // Several references may lead to one part for the same value.
                    let pointer = mistake.violation.pointer;
                    if followed.insert((target, pointer.clone())) {
                        waiting.extend(self.ask_crate(target, &pointer).into_iter().rev());
                    }
                }
                _ => mistakes.push(mistake),
            }
        }
        mistakes
    }

    /// Follows a failed choice into the option that was probably meant, as deep as that leads.
    fn find_cause(&mut self, mut mistake: Mistake<'e>) -> Violation {
        while let Some(Guarded::Choice { keyword, options }) = mistake.guarded {
            let pointer = &mistake.violation.pointer;

            let mut mistakes_by_option = Vec::new();
            for &option in options {
                if !self.has_steps() {
                    return mistake.violation;
                }
                mistakes_by_option.push(self.find_mistakes(option, pointer));
            }

            if mistakes_by_option.iter().any(Vec::is_empty) {
                let value = in_few_words(self.value_at(pointer));
                let message = format!(
                    "{value} is valid under more than one of the schemas listed in the '{keyword}' keyword"
                );
                return Violation::new(pointer, message);
            }

            let choice = mistake.progress;
            match earliest_of_closest_option(&mistakes_by_option, choice, |one| one.progress) {
                Some(closest) => mistake = closest.clone(),
                None => break,
            }
        }
        mistake.violation
    }

    /// Returns the crate's errors for `part` and the value at `pointer`.
    fn ask_crate(&mut self, part: PartId, pointer: &str) -> Vec<Mistake<'e>> {
        let value = self.value_at(pointer);
        let size = size_of(value);
        let question = json!({part.to_string(): value});
        self.steps += STEPS_FOR_ASKING + size;

        let compiled = &self.explainer.compiled_parts;
        let errors: Vec<_> = if size <= self.explainer.max_size_for_all_errors {
            compiled.iter_errors(&question).collect()
        } else {
            self.is_partial = true;
            compiled.validate(&question).err().into_iter().collect()
        };
        self.steps += errors.len();

        errors.iter().map(|error| self.describe(error, pointer)).collect()
    }

    /// Describes an error in the answer to a question about the value at `pointer`.
    fn describe(&self, error: &ValidationError, pointer: &str) -> Mistake<'e> {
        let guarded = guard_of(error).and_then(|index| self.explainer.guarded.get(index));
        let place = in_whole_value(error.instance_path().as_str(), pointer);

        let violation = match guarded {
            None => {
                let violation = Violation::from_error(error);
                Violation { pointer: in_whole_value(&violation.pointer, pointer), ..violation }
            }
            Some(Guarded::Reference(_)) => {
                let value = in_few_words(error.instance());
                Violation::new(&place, format!("{value} does not fit its schema"))
            }
            Some(Guarded::Choice { keyword, .. }) => {
                let value = in_few_words(error.instance());
                let message = format!(
                    "{value} is not valid under any of the schemas listed in the '{keyword}' keyword"
                );
                Violation::new(&place, message)
            }
        };
        Mistake { violation, progress: Progress::of(error, &place), guarded }
    }

    fn value_at(&self, pointer: &str) -> &Value {
        self.root.pointer(pointer).expect("the crate has found an error there")
    }

    /// Returns whether the search may go on, and notes it if it may not.
    fn has_steps(&mut self) -> bool {
        self.is_partial |= self.steps >= MAX_STEPS;
        self.steps < MAX_STEPS
    }
}

/// Turns a pointer into a question, such as `/7/name`, into one into the whole value. The question
/// has the value at `asked_about` as its only field.
fn in_whole_value(in_question: &str, asked_about: &str) -> String {
    let below_field = in_question.trim_start_matches('/').trim_start_matches(char::is_numeric);
    format!("{asked_about}{below_field}")
}

/// Counts `value` and all the values inside it.
fn size_of(value: &Value) -> usize {
    match value {
        Value::Array(items) => 1 + items.iter().map(size_of).sum::<usize>(),
        Value::Object(fields) => 1 + fields.values().map(size_of).sum::<usize>(),
        _ => 1,
    }
}
