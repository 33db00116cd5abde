//! The values that a shape is limited to.

use std::collections::HashSet;

use serde_json::Value;

use super::null::only_choice;
use super::{Shape, type_of};
use crate::schema::{Schema, keyword};
use crate::source::number::{decimal, value_key};

impl<'a> Shape<'a> {
    /// The values that `enum`, `const` or a choice between constants lists, and that `type` allows.
    pub(crate) fn values(&self) -> Option<Vec<&'a Value>> {
        let enums = self.all("enum").filter_map(|held| held.value.as_array());
        let lists = enums.map(Vec::from_iter).chain(self.all("const").map(|held| vec![held.value]));
        let chosen = self.own_members().filter_map(constant_options);
        let lists =
            lists.chain(chosen.map(|all| all.into_iter().map(|(_, value)| value).collect()));
        let mut values = lists.reduce(|left, right| {
            let right: HashSet<_> = right.into_iter().map(value_key).collect();
            left.into_iter().filter(|one| right.contains(&value_key(one))).collect()
        })?;
        if let Some(types) = self.declared_types() {
            values.retain(|value| {
                types.iter().any(|name| is_of_type(value, name))
                    || value.is_null() && self.is_or_null()
            });
        }
        Some(values)
    }

    /// `values`, with null if the shape adds that.
    pub(crate) fn legal_values(&self) -> Option<Vec<&'a Value>> {
        let mut values = self.values()?;
        if self.is_or_null() && !values.contains(&&Value::Null) {
            values.push(&Value::Null);
        }
        Some(values)
    }
}

pub(crate) fn is_of_type(value: &Value, name: &str) -> bool {
    match name {
        "number" => value.is_number(),
        "integer" => value.is_i64() || decimal(value).is_some_and(|number| number.is_integer()),
        _ => type_of(value) == name,
    }
}

/// Each option with its value, if `schema` has one choice, and that is between described constants.
pub(super) fn constant_options(schema: Schema<'_>) -> Option<Vec<(Schema<'_>, &Value)>> {
    let options = only_choice(schema).filter(|options| !options.is_empty())?;
    let mut seen = HashSet::new();
    let constants = options.iter().map(|option| {
        let value = schema.with(option).rule("const")?.value;
        let adds_nothing = |(key, held): (&String, &Value)| {
            key == "const" || !keyword::is_rule(key) || key == "type" && held == type_of(value)
        };
        // A value that two options of a `oneOf` have is refused.
        let is_plain =
            option.as_object()?.iter().all(adds_nothing) && seen.insert(value_key(value));
        is_plain.then_some((schema.with(option), value))
    });
    constants.collect()
}
