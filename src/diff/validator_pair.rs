//! Searches for a value that one of two schemas accepts and the other refuses.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use serde_json::{Value, json};

use super::version_constants::VersionConstants;
use crate::generate::{Generator, NoValue};
use crate::model::change::{OldNew, Side};
use crate::schema::{Patterns, Validator};

/// The validators of an old and a new schema. The generator only proposes values, and these decide.
pub(super) struct ValidatorPair {
    validators: OldNew<Rc<Validator>>,
    patterns: Arc<Patterns>,
    steps_taken: Cell<usize>,
}

/// Describes the value to search for.
pub(super) struct Goal<'a> {
    /// The only side that may accept the value.
    pub(super) side: Side,
    /// The two schemas as `Reducer` makes them, with only their rules and no references to other
    /// files.
    pub(super) rules: OldNew<&'a Value>,
    /// Further schemas that the value must fit.
    pub(super) hints: &'a [&'a Value],
    /// These are the constants that only spell out each schema's version, such as `"1.0.0"` and
    /// `"1.1.0"`. The other side must refuse the value even after its own texts have been put in.
    pub(super) version_constants: &'a VersionConstants,
}

impl ValidatorPair {
    pub(super) fn new(validators: OldNew<Rc<Validator>>, patterns: &Arc<Patterns>) -> Self {
        ValidatorPair { validators, patterns: patterns.clone(), steps_taken: Cell::new(0) }
    }

    /// Compiles two schemas, with their formats asserted. This is None if either does not compile.
    pub(super) fn compile(
        rules: OldNew<&Value>,
        patterns: &Arc<Patterns>,
    ) -> Option<ValidatorPair> {
        let validators =
            OldNew::try_from_fn(|side| Validator::new(rules[side].clone(), true, patterns).ok())?;
        Some(ValidatorPair::new(validators.map(Rc::new), patterns))
    }

    pub(super) fn accepts(&self, side: Side, value: &Value) -> bool {
        self.validators[side].accepts(value)
    }

    /// Returns how many steps all the searches so far have taken.
    pub(super) fn steps_taken(&self) -> usize {
        self.steps_taken.get()
    }

    /// Returns a value that meets `goal`, if the generator finds one.
    pub(super) fn find(&self, goal: &Goal) -> Result<Value, NoValue> {
        let mut schemas = vec![goal.rules[goal.side]];
        schemas.extend(goal.hints);

        // The hints are usually enough.
        let candidate = self.generate(goal, &schemas)?;
        if self.meets(goal, &candidate) {
            return Ok(candidate);
        }

        // If they are not, then the search must steer clear of the other schema too.
        let mut refused_by_other = json!({"not": goal.rules[goal.side.opposite()]});
        goal.version_constants.convert(&mut refused_by_other, goal.side);
        schemas.push(&refused_by_other);

        let candidate = self.generate(goal, &schemas)?;
        if self.meets(goal, &candidate) { Ok(candidate) } else { Err(NoValue::NotFound) }
    }

    /// Returns a value that fits `schemas`, and counts the steps that this takes.
    fn generate(&self, goal: &Goal, schemas: &[&Value]) -> Result<Value, NoValue> {
        let roots = [goal.rules.old, goal.rules.new];
        let generator = Generator::new(&roots, &self.patterns);
        let value = generator.value(schemas);

        self.steps_taken.set(self.steps_taken() + generator.steps_taken());
        value
    }

    fn meets(&self, goal: &Goal, value: &Value) -> bool {
        let other_side = goal.side.opposite();
        if !self.accepts(goal.side, value) || self.accepts(other_side, value) {
            return false;
        }
        if goal.version_constants.is_empty() {
            return true;
        }

        let mut converted = value.clone();
        goal.version_constants.convert(&mut converted, other_side);
        !self.accepts(other_side, &converted)
    }
}
