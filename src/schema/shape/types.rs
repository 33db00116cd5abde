//! Says which JSON types, such as `string` or `object`, a shape allows.
//!
//! A shape is all the schemas that apply to one value, which are called its *members*.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use serde_json::Value;

use super::Shape;
use crate::schema::{Schema, keyword};
use crate::source::number::decimal;

impl<'a> Shape<'a> {
    /// Returns the types that the author means. They are the declared ones, or else those that the
    /// other keywords are about. The list is empty if nothing hints at a type.
    pub(crate) fn types(&self) -> Vec<&'a str> {
        let mut types = self.declared_types().unwrap_or_else(|| self.implied_types());

        // In `{type: [string, "null"], enum: [a, b]}`, the `enum` rules null out.
        if types.len() > 1
            && types.contains(&"null")
            && self.values().is_some_and(|values| !values.contains(&&Value::Null))
        {
            types.retain(|name| *name != "null");
        }

        if !types.is_empty() && !types.contains(&"null") && self.is_or_null() {
            types.push("null");
        }
        types
    }

    /// Returns the types that the `type` of every member allows, or `None` if no member has one. A
    /// shape that was given the fields of the schema around it counts as an `object`.
    pub(crate) fn declared_types(&self) -> Option<Vec<&'a str>> {
        if self.has_outer_fields() {
            return Some(vec!["object"]);
        }

        let lists = self.all("type").map(|written| type_names(written.value));
        lists.filter(|names| !names.is_empty()).reduce(common_types)
    }

    /// Guesses the types of a shape that has no `type`.
    fn implied_types(&self) -> Vec<&'a str> {
        if let Some(values) = self.values() {
            let distinct: IndexSet<_> = values.into_iter().map(type_of).collect();
            distinct.into_iter().collect()
        } else if self.has_any(&["properties", "patternProperties", "additionalProperties"]) {
            vec!["object"]
        } else if self.has_any(&["items", "prefixItems"]) {
            vec!["array"]
        } else {
            Vec::new()
        }
    }

    fn has_any(&self, keywords: &[&'static str]) -> bool {
        keywords.iter().any(|keyword| self.get(keyword).is_some())
    }

    /// Returns whether `json_type` is among the types of the shape. If the shape declares no type,
    /// the options of its `oneOf` and `anyOf` are asked too, at any depth.
    pub(crate) fn may_be(&self, json_type: &str) -> bool {
        let mut pending = vec![self.clone()];
        let mut seen = FxHashSet::default();
        while let Some(shape) = pending.pop() {
            if shape.types().contains(&json_type) {
                return true;
            }
            if shape.declared_types().is_none() && seen.insert(shape.identity()) {
                pending.extend(shape.choices().into_iter().flat_map(|choice| choice.options));
            }
        }
        false
    }

    /// Returns whether a member is `false` or the `type`s contradict, so that no value is valid.
    /// Other contradictions, such as a `minimum` above the `maximum`, are not noticed.
    pub(crate) fn is_never(&self) -> bool {
        self.members().any(|member| member.value == false)
            || self.declared_types().is_some_and(|types| types.is_empty())
    }

    /// Returns whether every value is valid, because no member has a rule.
    pub(crate) fn is_anything(&self) -> bool {
        !self.is_never() && !self.members().any(has_rule)
    }
}

/// Returns whether `member` has a rule that has an effect. A `$ref` that was resolved does not
/// count, since its target is a member too.
fn has_rule(member: Schema) -> bool {
    keyword::entries(member.value).any(|(key, _)| {
        let is_resolved_ref = key == "$ref" && member.has_target();
        keyword::is_rule(key) && !is_resolved_ref && member.is_effective(key)
    })
}

/// Returns the names in the value of a `type`, which is one name or a list.
fn type_names(value: &Value) -> Vec<&str> {
    match value {
        Value::Array(names) => names.iter().filter_map(Value::as_str).collect(),
        Value::String(name) => vec![name],
        _ => Vec::new(),
    }
}

/// Returns the types that both lists allow. Every integer is also a number.
fn common_types<'a>(left: Vec<&'a str>, right: Vec<&'a str>) -> Vec<&'a str> {
    let common = left.into_iter().filter_map(|name| match name {
        _ if right.contains(&name) => Some(name),
        "number" if right.contains(&"integer") => Some("integer"),
        "integer" if right.contains(&"number") => Some("integer"),
        _ => None,
    });
    common.collect()
}

/// Returns the name of the type of `value`, going by how it is written. So `1.0` is a `number`.
pub(crate) fn type_of(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.as_str().contains(['.', 'e', 'E']) => "number",
        Value::Number(_) => "integer",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    }
}

/// Returns whether `value` fits the type of this name, going by its value. So `1.0` is an
/// `integer`.
pub(crate) fn is_of_type(value: &Value, name: &str) -> bool {
    match name {
        "number" => value.is_number(),
        "integer" => value.is_i64() || decimal(value).is_some_and(|number| number.is_integer()),
        _ => type_of(value) == name,
    }
}
