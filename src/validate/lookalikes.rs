//! Warns that a guess may have taken an event for a type that only looks like its own.
//!
//! An event that does not say what it is gets the type that has the most of its fields. A type
//! whose fields were never read cannot win that comparison. Where an error is the cause, the event
//! fails, as `faults.rs` explains. The causes here are no errors, so the guess stands.

use crate::finding::{Code, Finding};
use crate::model::{Catalog, Definition};

/// Returns a warning for the first skipped file among `project_findings`, and for the first type of
/// event whose fields are unknown. These are for a run in which the type of an event was guessed.
pub(crate) fn lookalike_warnings(catalog: &Catalog, project_findings: &[Finding]) -> Vec<Finding> {
    let mut warnings = Vec::new();

    if let Some(skipped) = project_findings.iter().find(|finding| finding.is(Code::SkippedFile)) {
        let remark = "; an event whose type was guessed may be of a type in this file";
        warnings.push(skipped.clone().continued(remark));
    }

    warnings.extend(catalog.definitions().find_map(unknown_fields_warning));
    warnings
}

/// Returns a warning if neither a name nor a field can lead an event to `definition`.
fn unknown_fields_warning(definition: Definition) -> Option<Finding> {
    if !definition.of().is_event() || !definition.data().wire.names.is_empty() {
        return None;
    }

    let code = if definition.data().message.as_ref().is_some_and(|one| one.unread.is_some()) {
        Code::UnreadPayload
    } else if is_wholly_outside(definition) {
        Code::OutsideRef
    } else {
        return None;
    };

    let message = format!(
        "an event whose type was guessed may be one of {definition:?}, whose schema was not read"
    );
    let hint = "name the type with --type; `eventbook check` says why the schema was not read";
    Some(Finding::new(code, message).in_file(definition.path()).help(hint))
}

/// Returns whether all the fields of `definition` are behind a URL outside the project.
fn is_wholly_outside(definition: Definition) -> bool {
    let shape = definition.shape();
    shape.members().any(|member| member.outside_url().is_some()) && shape.fields().is_empty()
}
