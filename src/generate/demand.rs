//! The rules that a value can meet in more than one way.

use std::borrow::Cow;

use serde_json::{Value, json};

use super::goal::{Goal, entries, list};
use super::{Generator, negation};
use crate::schema::keyword;
use crate::source::number::is_same_value;

/// One such keyword of one schema.
#[derive(Clone, Copy)]
pub(super) struct Demand<'g> {
    schema: &'g Value,
    keyword: &'static str,
    /// For `dependentSchemas`, the field.
    field: &'g str,
}

/// Schemas, each with its number among the ways, of which a value that fits one meets the demand.
pub(super) type Ways<'g> = Vec<(usize, Cow<'g, Value>)>;

impl<'g> Demand<'g> {
    pub(super) fn all_of(schema: &'g Value) -> impl Iterator<Item = Demand<'g>> {
        let plain = ["anyOf", "oneOf", "if", "not"]
            .into_iter()
            .filter(move |key| keyword::get(schema, key).is_some());
        let dependent =
            entries(schema, "dependentSchemas").map(|(field, _)| ("dependentSchemas", field));
        plain.map(|keyword| (keyword, "")).chain(dependent).map(move |(keyword, field)| Demand {
            schema,
            keyword,
            field,
        })
    }

    fn held(self) -> &'g Value {
        &self.schema[self.keyword]
    }

    fn branch(self, holds: bool) -> &'g Value {
        keyword::get(self.schema, if holds { "then" } else { "else" }).unwrap_or(&Value::Bool(true))
    }

    pub(super) fn is_met(self, generator: &Generator, value: &Value) -> bool {
        let fits = |schema: &Value| generator.fits(schema, value);
        let mut options = list(self.schema, self.keyword).iter();
        match self.keyword {
            "anyOf" => options.any(fits),
            "oneOf" => options.filter(|option| fits(option)).take(2).count() == 1,
            "if" => fits(self.branch(fits(self.held()))),
            "not" => !fits(self.held()),
            _ => value.get(self.field).is_none() || fits(&self.held()[self.field]),
        }
    }

    /// The subschemas that `value` is judged by, and that so evaluate its fields and items.
    pub(super) fn applied(self, generator: &Generator, value: &Value) -> Vec<&'g Value> {
        let fits = |schema: &Value| generator.fits(schema, value);
        match self.keyword {
            "anyOf" | "oneOf" => {
                list(self.schema, self.keyword).iter().filter(|option| fits(option)).collect()
            }
            "if" if fits(self.held()) => vec![self.held(), self.branch(true)],
            "if" => vec![self.branch(false)],
            "not" => Vec::new(),
            _ => Vec::from_iter(value.get(self.field).map(|_| &self.held()[self.field])),
        }
    }

    /// What to try, now that `failed` has. None if a way has been taken, and this adds nothing.
    pub(super) fn ways(
        self,
        generator: &Generator,
        goal: &Goal,
        failed: &Value,
        decided: &[(Demand, usize)],
    ) -> Option<Ways<'g>> {
        let is_own = |other: &Demand| {
            std::ptr::eq(other.schema, self.schema)
                && (other.keyword, other.field) == (self.keyword, self.field)
        };
        let options = list(self.schema, self.keyword).iter().enumerate();
        if let Some(&(_, taken)) = decided.iter().find(|(other, _)| is_own(other)) {
            // It must also stay clear of the other options.
            let is_ruled_out = |option: &Value| goal.all("not").any(|not| not == option);
            let mut rivals = options.filter(|(number, option)| {
                self.keyword == "oneOf" && *number != taken && generator.fits(option, failed)
            });
            let (_, rival) = rivals.find(|(_, option)| !is_ruled_out(option))?;
            return Some(vec![(taken, Cow::Owned(json!({"not": rival})))]);
        }
        let made = match self.keyword {
            "anyOf" | "oneOf" => {
                let mut open: Vec<_> =
                    options.filter(|(_, option)| !clashes(goal, option)).collect();
                // An option that contains the whole again may have no end.
                open.sort_by_key(|(_, option)| generator.target(option).is_some());
                return Some(
                    open.into_iter()
                        .map(|(number, option)| (number, Cow::Borrowed(option)))
                        .collect(),
                );
            }
            "if" => vec![
                json!({"allOf": [self.held(), self.branch(true)]}),
                json!({"allOf": [{"not": self.held()}, self.branch(false)]}),
            ],
            "not" => negation::ways(generator, self.held(), goal),
            _ => vec![
                json!({"allOf": [{"required": [self.field]}, self.held()[self.field]]}),
                json!({"properties": {self.field: false}}),
            ],
        };
        Some(made.into_iter().map(Cow::Owned).enumerate().collect())
    }
}

/// Whether `option` fixes a field to another constant than `goal` does. Among many options, this
/// finds the one that is meant without a try at each.
fn clashes(goal: &Goal, option: &Value) -> bool {
    let constant = |schema| match list(schema, "enum") {
        [only] => Some(only),
        _ => keyword::get(schema, "const"),
    };
    entries(option, "properties").any(|(name, field)| {
        let Some(own) = constant(field) else { return false };
        let mut others = goal.all("properties").filter_map(|fields| fields.get(name)?.get("const"));
        others.any(|other| !is_same_value(own, other))
            && goal
                .all("required")
                .any(|names| names.as_array().is_some_and(|all| all.iter().any(|one| one == name)))
    })
}
