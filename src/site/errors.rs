//! A site can be built even though its project has errors. This file makes the list of those errors
//! that a page shows.

use serde::Serialize;

use crate::finding::Finding;

/// A page lists at most this many errors. The `check` command reports all of them.
const MAX_ERRORS: usize = 20;

/// This is one error in the project's files.
#[derive(Serialize)]
pub(super) struct ErrorView<'a> {
    /// This is the file, and the line if there is one, as in `events/Order.yml:12`.
    place: String,
    /// This says what is wrong.
    message: &'a str,
    /// This says what to do about it.
    hint: Option<&'a str>,
}

/// Describes the first few of `findings`.
pub(super) fn error_views(findings: &[Finding]) -> Vec<ErrorView<'_>> {
    findings.iter().take(MAX_ERRORS).map(error_view).collect()
}

fn error_view(finding: &Finding) -> ErrorView<'_> {
    let file = finding.file().unwrap_or_default();
    let place = match finding.line() {
        Some(line) => format!("{file}:{line}"),
        None => file.to_owned(),
    };
    ErrorView { place, message: finding.message(), hint: finding.hint() }
}
