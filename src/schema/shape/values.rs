//! Gives the values that a shape is limited to, when it lists them. A shape is all the schemas that
//! apply to one value.

use serde_json::Value;

use super::choices::constant_options;
use super::{Shape, is_of_type};
use crate::source::number::common_values;

impl<'a> Shape<'a> {
    /// Returns the values that an `enum`, a `const`, or a `oneOf` or `anyOf` of `const`s lists, or
    /// `None` if the shape has no such list. A value must be in every list, and of a type that
    /// `type` allows.
    pub(crate) fn values(&self) -> Option<Vec<&'a Value>> {
        let enums = self.all("enum").filter_map(|list| list.value.as_array()).map(Vec::from_iter);
        let constants = self.all("const").map(|constant| vec![constant.value]);
        let choices = self
            .members_without_outer()
            .filter_map(constant_options)
            .map(|options| options.iter().map(|option| option.value).collect());
        let mut values = enums.chain(constants).chain(choices).reduce(common_values)?;

        if let Some(types) = self.declared_types() {
            values.retain(|value| {
                let has_declared_type = types.iter().any(|name| is_of_type(value, name));
                has_declared_type || (value.is_null() && self.is_or_null())
            });
        }
        Some(values)
    }

    /// Returns the value that the shape allows, if it lists only one.
    pub(crate) fn only_value(&self) -> Option<&'a Value> {
        match self.values()?[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    /// This is like [`values`](Self::values), but adds null if the shape allows null in another
    /// way, such as by `nullable: true`.
    pub(crate) fn legal_values(&self) -> Option<Vec<&'a Value>> {
        let mut values = self.values()?;
        if self.is_or_null() && !values.contains(&&Value::Null) {
            values.push(&Value::Null);
        }
        Some(values)
    }
}
