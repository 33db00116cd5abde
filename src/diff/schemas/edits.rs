//! Describes the rules that a change edits, where those are whole schemas and not single keywords.
//!
//! The description goes into the change's id. It has no prose, so rewording a schema does not give
//! an accepted change a new id.

use serde_json::Value;

use crate::model::change::{Change, OldNew, ProofStatus};
use crate::schema::{Reducer, Shape};

/// The rules of a schema are written out only if it has at most this many subschemas, with those
/// that its references lead to.
const MAX_SUBSCHEMAS: usize = 2000;

/// Returns the rules of `shape`, with its references followed. If that is too much, it returns the
/// schemas as they are written.
pub(super) fn rules_of(shape: &Shape) -> Value {
    let reducer = Reducer { formats: None, prefix: "", max_subschemas: MAX_SUBSCHEMAS };
    match reducer.reduce(shape) {
        Some(rules) => rules,
        None => shape.members().map(|member| member.value.clone()).collect(),
    }
}

/// Records `shapes` as the edited rules of each change that names no rule of its own. Such a change
/// is about the schemas as wholes, as when the options of a `oneOf` may have come to overlap.
pub(super) fn record_whole_schemas(shapes: OldNew<&Shape>, changes: &mut [Change]) {
    if !changes.iter().any(needs_an_edit) {
        return;
    }

    let rules = shapes.map(rules_of);
    for (index, change) in changes.iter_mut().filter(|change| needs_an_edit(change)).enumerate() {
        *change = change.clone().editing(&format!("schema/{index}"), &rules.old, &rules.new);
    }
}

/// A change that waits for a recursion to end gets its edit there, where all of it is known.
fn needs_an_edit(change: &Change) -> bool {
    change.edit.is_none() && change.status != ProofStatus::IfRecursionChanged
}
