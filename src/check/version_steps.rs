//! Checks that each version's step from the one before is as big as its changes need. For example,
//! 1.0.1 must not remove a field of 1.0.0.

use super::soundness::Soundness;
use crate::diff::{DiffCache, Differ};
use crate::finding::{Code, Finding};
use crate::model::change::{Change, Step};
use crate::model::{Definition, Type};

/// A finding gives at most this many changes as its reasons.
const MAX_REASONS: usize = 5;

pub(super) fn check(ty: Type, cache: &DiffCache, soundness: Soundness) -> Vec<Finding> {
    // A shared type, which is only a part of events, is never sent by itself, so its changes are
    // judged in the events that use it.
    if !ty.is_published() {
        return Vec::new();
    }

    let mut differ = Differ::sharing(cache);
    let mut findings = Vec::new();
    for new in ty.versions() {
        let Some(old) = new.previous() else { continue };

        // Only a file that is named for a semantic version, such as `1.0.0.yml`, promises anything
        // by its number.
        let are_numbered = old.data().is_immutable && new.data().is_immutable;
        if are_numbered && soundness.allows(old) && soundness.allows(new) {
            findings.extend(check_step(old, new, &mut differ));
        }
    }
    findings
}

fn check_step(old: Definition, new: Definition, differ: &mut Differ) -> Option<Finding> {
    let taken = Step::between(old.version(), new.version())?;
    if taken == Step::Major {
        return None;
    }

    // The number is that of the file, and promises nothing about the messages that refer to it.
    let changes = differ.compare_types(old, new);
    let needed = Step::of(&changes);
    if needed <= taken {
        return None;
    }

    let message = format!(
        "{} is a {} step from {}, but its changes need a {} one: {}",
        new.version(),
        taken.name(),
        old.version(),
        needed.name(),
        reasons(&changes, needed)
    );
    let right_version = needed.after(old.version())?;
    let hint =
        format!("call it {right_version}; `eventbook diff {old:?} {new:?}` lists the changes");

    let root = new.schema();
    let finding = Finding::new(Code::VersionStep, message).help(hint);
    Some(root.get("_version").unwrap_or(root).mark(finding))
}

/// Returns the first few of the changes that need `step`, in words.
fn reasons(changes: &[Change], step: Step) -> String {
    let reasons: Vec<_> = changes
        .iter()
        .filter(|change| change.step == step)
        .take(MAX_REASONS)
        .map(|change| format!("{} {}", change.path, change.message).trim().to_owned())
        .collect();
    reasons.join("; ")
}
