//! Picks the option of an `anyOf` or a `oneOf` that a value came closest to fitting. That is
//! probably the one that its author meant.

use std::cmp::Reverse;

use jsonschema::ValidationError;
use jsonschema::error::ValidationErrorKind as Kind;

/// Says how far a value got through a schema before an error.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    /// The error is this many levels deep in the value.
    depth: usize,
    has_right_type: bool,
    is_about_constant: bool,
}

impl Progress {
    /// `pointer` is where `error` is in the whole value.
    pub(super) fn of(error: &ValidationError, pointer: &str) -> Progress {
        let is_about_constant = match error.kind() {
            Kind::Constant { .. } => true,
            Kind::Enum { options } => options.as_array().is_some_and(|values| values.len() == 1),
            _ => false,
        };
        Progress {
            depth: pointer.matches('/').count(),
            has_right_type: !matches!(error.kind(), Kind::Type { .. }),
            is_about_constant,
        }
    }
}

/// Says how close a value came to fitting one option. A closer one compares as greater.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Closeness {
    /// An option gets only as far as its earliest error, which is at this depth.
    depth: usize,
    /// A *tag* is a field whose constant tells the options apart, such as `kind`.
    has_right_tag: bool,
    has_right_type: bool,
}

/// Returns the earliest error of the closest option, given the errors of each. `choice` is the
/// progress of the error of the choice itself. A tie gives `None`.
pub(super) fn earliest_of_closest_option<E>(
    errors_by_option: &[Vec<E>],
    choice: Progress,
    progress_of: fn(&E) -> Progress,
) -> Option<&E> {
    let mut ranked = Vec::new();
    for errors in errors_by_option {
        let with_progress = errors.iter().map(|error| (error, progress_of(error)));
        let (earliest, Progress { depth, has_right_type, .. }) =
            with_progress.min_by_key(|(_, progress)| (progress.depth, progress.has_right_type))?;

        let has_right_tag = !errors
            .iter()
            .map(progress_of)
            .any(|progress| progress.is_about_constant && progress.depth == choice.depth + 1);
        ranked.push((Reverse(Closeness { depth, has_right_tag, has_right_type }), earliest));
    }
    ranked.sort_by(|(one, _), (other, _)| one.cmp(other));

    match &ranked[..] {
        [] => None,
        [(best, _), (second, _), ..] if best == second => None,
        [(_, earliest), ..] => Some(earliest),
    }
}
