//! Turns an error of the jsonschema crate into a message that is short and to the point.

use std::cmp::Reverse;

use jsonschema::ValidationError;
use jsonschema::error::ValidationErrorKind as Kind;
use serde_json::Value;

use crate::finding::did_you_mean;

/// A longer message has its middle cut out. A message may quote a long text or a long `enum`.
const MAX_MESSAGE_BYTES: usize = 300;

/// One way in which a value fails its schema.
pub(crate) struct Violation {
    /// This is the JSON pointer to the part of the value that is at fault.
    pub(crate) pointer: String,
    pub(crate) message: String,
    pub(crate) hint: Option<String>,
    /// This is true if an array lacks the item that `contains` asks for.
    pub(crate) is_contains: bool,
    /// This is true if the fault is that a text is not a valid regular expression.
    pub(crate) is_pattern: bool,
}

impl Violation {
    pub(super) fn from_error(error: &ValidationError) -> Violation {
        if let Some(inner) = error_of_intended_option(error) {
            return Violation::from_error(inner);
        }

        Violation {
            pointer: error.instance_path().to_string(),
            message: message(error),
            hint: hint(error),
            is_contains: matches!(error.kind(), Kind::Contains),
            is_pattern: is_invalid_regex(error),
        }
    }
}

/// If a value fits no option of an `anyOf` or a `oneOf`, this returns the error of the option that
/// it came closest to fitting, which is probably the one that was meant. A tie gives `None`.
fn error_of_intended_option<'e>(error: &'e ValidationError) -> Option<&'e ValidationError<'e>> {
    let (Kind::AnyOf { context } | Kind::OneOfNotValid { context }) = error.kind() else {
        return None;
    };

    // `context` has the errors of each option. An option gets only as far as its earliest error.
    let mut earliest_errors: Vec<_> = context
        .iter()
        .filter_map(|errors| errors.iter().min_by_key(|error| Progress::of(error)))
        .collect();
    earliest_errors.sort_by_key(|error| Reverse(Progress::of(error)));

    match earliest_errors[..] {
        [] => None,
        [best, second, ..] if Progress::of(best) == Progress::of(second) => None,
        [best, ..] => Some(best),
    }
}

/// Says how far a value got through a schema before an error. More progress compares as greater.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Progress {
    /// The error is this many levels deep in the value.
    depth: usize,
    has_right_type: bool,
}

impl Progress {
    fn of(error: &ValidationError) -> Progress {
        Progress {
            depth: error.instance_path().as_str().matches('/').count(),
            has_right_type: !matches!(error.kind(), Kind::Type { .. }),
        }
    }
}

fn message(error: &ValidationError) -> String {
    if matches!(error.kind(), Kind::Contains) {
        return "no item of this array is like the one that `contains` asks for".to_owned();
    }

    // The crate would print the whole of an object or an array.
    let mut message = match error.instance().as_ref() {
        Value::Object(_) => error.masked_with("this object").to_string(),
        Value::Array(_) => error.masked_with("this array").to_string(),
        _ => error.to_string(),
    };

    if message.len() > MAX_MESSAGE_BYTES {
        let cut_start = message.floor_char_boundary(MAX_MESSAGE_BYTES / 2);
        let cut_end = message.floor_char_boundary(message.len() - MAX_MESSAGE_BYTES / 2);
        message.replace_range(cut_start..cut_end, "…");
    }
    message
}

/// Suggests the nearest legal value for a text that is not in an `enum`.
fn hint(error: &ValidationError) -> Option<String> {
    let Kind::Enum { options } = error.kind() else { return None };
    let wrong = error.instance().as_str()?;

    let legal = options.as_array().into_iter().flatten().filter_map(Value::as_str);
    Some(did_you_mean(wrong, legal, "use one of the legal values"))
}

/// Returns whether a text, or a key such as those of `patternProperties`, fails `format: regex`.
fn is_invalid_regex(error: &ValidationError) -> bool {
    let kind = match error.kind() {
        Kind::PropertyNames { error: of_key } => of_key.kind(),
        kind => kind,
    };
    matches!(kind, Kind::Format { format } if format == "regex")
}
