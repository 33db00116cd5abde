//! Numbers that are likely to fit, at and around the bounds.

use bigdecimal::{BigDecimal, RoundingMode};
use indexmap::IndexSet;
use serde_json::Value;

use super::goal::Goal;
use crate::source::number::{self, decimal};

pub(super) fn candidates<'g>(goal: &'g Goal) -> impl Iterator<Item = Value> + 'g {
    std::iter::once(1.into()).chain(std::iter::once(goal).flat_map(near_the_bounds))
}

fn near_the_bounds(goal: &Goal) -> Vec<Value> {
    let all = |keys: [&'static str; 2]| {
        keys.into_iter().flat_map(|key| goal.all(key)).filter_map(decimal)
    };
    let (lowest, highest) =
        (all(["minimum", "exclusiveMinimum"]).max(), all(["maximum", "exclusiveMaximum"]).min());
    let divisors: Vec<_> =
        goal.all("multipleOf").filter_map(decimal).filter(|one| *one > 0).take(4).collect();
    let mut steps = divisors.clone();
    match divisors[..] {
        [] => steps.extend([
            BigDecimal::from(1),
            BigDecimal::new(5.into(), 1),
            BigDecimal::new(1.into(), 3),
        ]),
        // The first gives a multiple of all, and the second a whole number too.
        _ => {
            let product = divisors.iter().fold(BigDecimal::from(1), |product, one| product * one);
            let (digits, _) = product.normalized().into_bigint_and_exponent();
            steps.extend([product, digits.into()]);
        }
    }
    let reach = 3 + goal.excluded() as i64;
    let mut found = IndexSet::new();
    for step in &steps {
        for point in
            [Some(BigDecimal::from(0)), lowest.clone(), highest.clone()].into_iter().flatten()
        {
            let nearest = (point / step).with_scale_round(0, RoundingMode::Floor);
            let offsets = [1, 0].into_iter().chain(2..=reach).chain((-reach..0).rev());
            found.extend(offsets.map(|offset| (&nearest + BigDecimal::from(offset)) * step));
        }
    }
    let middle = lowest.as_ref().zip(highest.as_ref()).map(|(low, high)| (low + high).half());
    found.extend([lowest, highest, middle].into_iter().flatten());
    let readable = found.iter().map(number::to_value);
    readable.filter(|value| value.as_f64().is_some()).collect()
}
