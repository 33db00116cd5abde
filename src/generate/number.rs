//! Proposes numbers that are likely to fit some JSON Schemas. The caller checks each of them.
//!
//! The *goal* is the list of all the schemas that the number must fit.

use std::iter;

use bigdecimal::{BigDecimal, RoundingMode};
use indexmap::IndexSet;
use serde_json::Value;

use super::goal::Goal;
use crate::source::number::{self, decimal};

/// Only this many `multipleOf` keywords are taken into account.
const MAX_DIVISORS: usize = 4;

/// Returns numbers to try for `goal`. The first is 1, which fits most schemas, so the others are
/// worked out only if they are asked for.
pub(super) fn candidates<'g>(goal: &'g Goal) -> impl Iterator<Item = Value> + 'g {
    let others = iter::once_with(|| numbers_near_the_bounds(goal)).flatten();
    iter::once(Value::from(1)).chain(others)
}

/// Returns round numbers near zero and near each bound, then the bounds and their midpoint.
fn numbers_near_the_bounds(goal: &Goal) -> Vec<Value> {
    let lower = decimals(goal, "minimum").chain(decimals(goal, "exclusiveMinimum")).max();
    let upper = decimals(goal, "maximum").chain(decimals(goal, "exclusiveMaximum")).min();

    // Each value that a `not` rules out may make one more step necessary.
    let max_steps = 3 + goal.excluded_count() as i64;
    let zero = BigDecimal::from(0);
    let mut numbers = IndexSet::new();
    for step in step_sizes(goal) {
        for center in iter::once(&zero).chain(&lower).chain(&upper) {
            numbers.extend(multiples_near(center, &step, max_steps));
        }
    }

    // A narrow range may have no multiple of any step in it.
    let midpoint = lower.as_ref().zip(upper.as_ref()).map(|(lower, upper)| (lower + upper).half());
    numbers.extend([lower, upper, midpoint].into_iter().flatten());

    // A number that is too big for a float is of no use to most readers of JSON.
    numbers.iter().map(number::to_value).filter(|value| value.as_f64().is_some()).collect()
}

/// Returns the numbers whose multiples are worth trying.
fn step_sizes(goal: &Goal) -> Vec<BigDecimal> {
    let divisors = decimals(goal, "multipleOf").filter(|divisor| *divisor > 0);
    let mut steps: Vec<BigDecimal> = divisors.take(MAX_DIVISORS).collect();
    if steps.is_empty() {
        let half = BigDecimal::new(5.into(), 1);
        let thousandth = BigDecimal::new(1.into(), 3);
        return vec![BigDecimal::from(1), half, thousandth];
    }

    // The product of integer divisors is a multiple of them all. For fractional divisors, the
    // product's digits are such a multiple when read as an integer: 0.2 and 0.3 give 0.06, and 6 is
    // a multiple of both.
    let product = steps.iter().fold(BigDecimal::from(1), |product, divisor| product * divisor);
    let (digits, _) = product.normalized().into_bigint_and_exponent();
    steps.extend([product, BigDecimal::from(digits)]);
    steps
}

/// Returns the multiples of `step` that are at most `max_steps` from `center`. The first is the one
/// just above `center`. For a center of 0 and a step of 1, they are 1, 0, 2, 3, …, -1, -2, ….
fn multiples_near(
    center: &BigDecimal,
    step: &BigDecimal,
    max_steps: i64,
) -> impl Iterator<Item = BigDecimal> {
    let steps_to_center = (center.clone() / step).with_scale_round(0, RoundingMode::Floor);
    let offsets = [1, 0].into_iter().chain(2..=max_steps).chain((-max_steps..0).rev());
    offsets.map(move |offset| (&steps_to_center + BigDecimal::from(offset)) * step)
}

/// Returns the exact value of the keyword `key` in each schema that has it.
fn decimals<'g>(goal: &'g Goal, key: &'static str) -> impl Iterator<Item = BigDecimal> + 'g {
    goal.values_of(key).filter_map(decimal)
}
