//! Decides which parts of a catalog were read well enough to be checked.
//!
//! A schema is *sound* if all of it could be read. Advice on any other schema would mislead: a
//! `$ref` that leads nowhere, for example, makes each field of its target look as if it had been
//! removed.

use crate::finding::{Code, Finding};
use crate::model::Definition;
use crate::schema::Schema;

/// Returns whether one of `findings` says that the input is past a limit, such as the one on the
/// size of a file.
pub(crate) fn is_past_a_limit(findings: &[Finding]) -> bool {
    findings.iter().any(|finding| finding.is(Code::Limit))
}

/// What the findings so far say about which schemas are sound.
#[derive(Clone, Copy)]
pub(super) struct Soundness {
    /// Past a limit, no schema is looked into.
    is_past_a_limit: bool,
    /// A fatal finding says that a part of the input is unusable. Without one, all references
    /// resolve, so they need not be followed to make sure.
    has_fatal_finding: bool,
}

impl Soundness {
    pub(super) fn after(earlier: &[Finding]) -> Soundness {
        Soundness {
            is_past_a_limit: is_past_a_limit(earlier),
            has_fatal_finding: earlier.iter().any(Finding::is_fatal),
        }
    }

    /// Returns whether `schema` may be checked.
    pub(super) fn allows_schema(self, schema: Schema) -> bool {
        !self.is_past_a_limit && (!self.has_fatal_finding || schema.refs_resolve())
    }

    /// Returns whether `definition` may be checked, with the headers of its message if it has any.
    pub(super) fn allows(self, definition: Definition) -> bool {
        !definition.data().is_unreadable
            && self.allows_schema(definition.schema())
            && definition.headers().is_none_or(|headers| self.allows_schema(headers))
    }
}
