//! Walks two OpenAPI specifications side by side: the one that `export openapi` would write from
//! the *model* (the project's types), and the one that an implementation actually has.

use std::fmt;

use serde_json::Value;

/// A chain of `$ref`s is followed for at most this many steps, since they may form a circle.
const MAX_REFERENCES: usize = 63;

/// The same part of both specifications. A part that one of them lacks is null there.
#[derive(Clone, Copy)]
pub(super) struct Pair<'v> {
    pub(super) expected: &'v Value,
    pub(super) actual: &'v Value,
}

impl<'v> Pair<'v> {
    /// Returns what each side has under `key`.
    pub(super) fn get(self, key: &str) -> Pair<'v> {
        Pair { expected: &self.expected[key], actual: &self.actual[key] }
    }

    /// Follows the references of each side within its own specification, which is in `roots`.
    pub(super) fn resolve(self, roots: Pair<'v>) -> Pair<'v> {
        Pair {
            expected: resolve(self.expected, roots.expected),
            actual: resolve(self.actual, roots.actual),
        }
    }
}

fn resolve<'v>(mut value: &'v Value, root: &'v Value) -> &'v Value {
    for _ in 0..MAX_REFERENCES {
        match reference_target(value, root).or_else(|| only_member_of_all_of(value)) {
            Some(next) => value = next,
            None => break,
        }
    }
    value
}

/// Returns what the `$ref` of `value` points to, if that is in the same specification.
fn reference_target<'v>(value: &Value, root: &'v Value) -> Option<&'v Value> {
    let pointer = value["$ref"].as_str()?.strip_prefix('#')?;
    root.pointer(pointer)
}

/// Unwraps an `allOf` of one schema. That is how a reference with a description beside it is
/// written.
fn only_member_of_all_of(value: &Value) -> Option<&Value> {
    match &value["allOf"].as_array()?[..] {
        [member] if value.get("properties").is_none() => Some(member),
        _ => None,
    }
}

/// What the model asks of something that only one of the specifications has. It displays as the
/// verb of a problem's text, as in "Path '/loans' must not exist".
#[derive(Clone, Copy)]
pub(super) enum Requirement {
    /// Only the model has it.
    Must,
    /// Only the implementation has it.
    MustNot,
}

impl fmt::Display for Requirement {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Requirement::Must => "must",
            Requirement::MustNot => "must not",
        })
    }
}
