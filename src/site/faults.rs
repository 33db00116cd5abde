//! The errors of a project whose site is built regardless.

use serde::Serialize;

use super::page::{Page, TypeLink};
use crate::finding::Finding;

/// A page lists no more errors than this. `check` has them all.
const MOST_ERRORS: usize = 20;

#[derive(Serialize)]
pub(super) struct ErrorView<'a> {
    /// The file, and the line if there is one.
    place: String,
    message: &'a str,
    hint: Option<&'a str>,
}

pub(super) fn errors(findings: &[Finding]) -> Vec<ErrorView<'_>> {
    let view = |finding| {
        let line = Finding::line(finding).map(|line| format!(":{line}")).unwrap_or_default();
        ErrorView {
            place: finding.file().unwrap_or_default().to_owned() + &line,
            message: finding.message(),
            hint: finding.hint(),
        }
    };
    findings.iter().take(MOST_ERRORS).map(view).collect()
}

/// A link to the newest broken version of each type that has one.
pub(super) fn broken_types<'a>(page: &Page<'a>) -> Vec<TypeLink<'a>> {
    let broken: Vec<_> = page.catalog.broken().collect();
    broken
        .chunk_by(|a, b| a.id.of == b.id.of)
        .filter_map(|versions| versions.last())
        .map(|newest| page.version_link(*newest))
        .collect()
}
