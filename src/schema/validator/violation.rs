//! Turns an error of the jsonschema crate into a message that is short and to the point.

use jsonschema::ValidationError;
use jsonschema::error::ValidationErrorKind as Kind;
use serde_json::Value;

use super::closest::{Progress, earliest_of_closest_option};
use super::parts::guard_of;
use crate::finding::did_you_mean;

/// A longer message has its middle cut out. A message may quote a long text or a long `enum`.
const MAX_MESSAGE_BYTES: usize = 300;

/// One way in which a value fails its schema.
#[derive(Clone)]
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
    pub(super) fn new(pointer: &str, message: String) -> Violation {
        Violation {
            pointer: pointer.to_owned(),
            message: shortened(message),
            hint: None,
            is_contains: false,
            is_pattern: false,
        }
    }

    /// Describes `error`. The choices of a meta-schema have no guards, so their errors come with
    /// those of all their options. That of the closest option is described then.
    pub(super) fn from_error(error: &ValidationError) -> Violation {
        if let Kind::AnyOf { context } | Kind::OneOfNotValid { context } = error.kind()
            && let Some(inner) = earliest_of_closest_option(context, progress(error), progress)
        {
            return Violation::from_error(inner);
        }

        Violation {
            hint: hint(error),
            is_contains: matches!(error.kind(), Kind::Contains),
            is_pattern: is_invalid_regex(error),
            ..Violation::new(error.instance_path().as_str(), message(error))
        }
    }
}

fn progress(error: &ValidationError) -> Progress {
    Progress::of(error, error.instance_path().as_str())
}

fn message(error: &ValidationError) -> String {
    if matches!(error.kind(), Kind::Contains) {
        return "no item of this array is like the one that `contains` asks for".to_owned();
    }

    // The words of a guard's own error would mean nothing to a reader.
    if let Kind::PropertyNames { error: of_name } = error.kind()
        && guard_of(of_name).is_some()
    {
        return format!("{} is not a name that `propertyNames` allows", of_name.instance());
    }

    // The crate would print the whole of an object or an array.
    match error.instance().as_ref() {
        big @ (Value::Object(_) | Value::Array(_)) => {
            error.masked_with(in_few_words(big)).to_string()
        }
        _ => error.to_string(),
    }
}

/// Returns the words that stand for `value` in a message.
pub(super) fn in_few_words(value: &Value) -> String {
    match value {
        Value::Object(_) => "this object".to_owned(),
        Value::Array(_) => "this array".to_owned(),
        scalar => scalar.to_string(),
    }
}

fn shortened(mut message: String) -> String {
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
