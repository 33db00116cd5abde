//! This file has [`FieldPath`], which finds one nested field in an event or in an event's schema.

use std::fmt;

use serde::Deserialize;
use serde_json::Value;

use crate::schema::{Shape, keyword, push_pointer};

/// This is the list of names that leads from an event to one of its fields. It is never empty, and
/// is written with dots, as in `context.type`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct FieldPath(Vec<String>);

impl FieldPath {
    /// Makes a path from at least one name.
    pub(crate) fn new(names: &[&str]) -> FieldPath {
        FieldPath(names.iter().map(|name| (*name).to_owned()).collect())
    }

    pub(crate) fn names(&self) -> &[String] {
        &self.0
    }

    pub(crate) fn first(&self) -> &str {
        &self.0[0]
    }

    pub(crate) fn last(&self) -> &str {
        &self.0[self.0.len() - 1]
    }

    /// Returns the path of the field `name` in the same object as this field.
    pub(crate) fn sibling(&self, name: &str) -> FieldPath {
        let mut names = self.0[..self.0.len() - 1].to_vec();
        names.push(name.to_owned());
        FieldPath(names)
    }

    /// Returns the value that `event` has at this path.
    pub(crate) fn value_in<'v>(&self, event: &'v Value) -> Option<&'v Value> {
        let mut value = event;
        for name in &self.0 {
            value = keyword::get(value, name)?;
        }
        Some(value)
    }

    /// Returns the value that `event` has at this path, if that is a string.
    pub(crate) fn text_in<'v>(&self, event: &'v Value) -> Option<&'v str> {
        self.value_in(event)?.as_str()
    }

    /// Returns what the schema of an event says about the field at this path.
    pub(crate) fn shape_in<'a>(&self, event: &Shape<'a>) -> Option<Shape<'a>> {
        let mut shape = event.field(self.first())?;
        for name in &self.0[1..] {
            shape = shape.field(name)?;
        }
        Some(shape)
    }

    /// Returns the path as a JSON pointer, such as `/context/type`.
    pub(crate) fn pointer(&self) -> String {
        let mut pointer = String::new();
        for name in &self.0 {
            push_pointer(&mut pointer, name);
        }
        pointer
    }

    /// Returns whether `dotted` is this path, written with dots.
    pub(crate) fn is(&self, dotted: &str) -> bool {
        dotted.split('.').eq(self.0.iter().map(String::as_str))
    }
}

impl TryFrom<String> for FieldPath {
    type Error = String;

    fn try_from(dotted: String) -> Result<Self, String> {
        let names: Vec<_> = dotted.split('.').collect();
        if names.contains(&"") {
            return Err(format!("`{dotted}` is not the path of a field, such as `context.type`"));
        }
        Ok(FieldPath::new(&names))
    }
}

impl fmt::Display for FieldPath {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.join("."))
    }
}
