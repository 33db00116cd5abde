//! Describes the size of a step from one semantic version to the next.

use serde::Serialize;

use super::Change;
use crate::model::Version;

/// The number of a semantic version that is raised. A bigger step compares as greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Step {
    /// No number needs to be raised, as when only a description changes.
    None,
    /// The third number is raised, as when a field has fewer legal values than before.
    Patch,
    /// The second number is raised, as when a field is added.
    Minor,
    /// The first number is raised, because a program that reads the old version may fail on the
    /// new.
    Major,
}

/// The step that raises each of a version's three numbers, from left to right.
const BY_POSITION: [Step; 3] = [Step::Major, Step::Minor, Step::Patch];

impl Step {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Step::None => "none",
            Step::Patch => "patch",
            Step::Minor => "minor",
            Step::Major => "major",
        }
    }

    /// Returns the step that was taken from `old` to `new`. This is None if the numbers promise
    /// nothing: `old` is a 0.x version, either version is a pre-release or is not semantic, or both
    /// have the same numbers.
    pub(crate) fn between(old: &Version, new: &Version) -> Option<Step> {
        if old.is_experimental() {
            return None;
        }

        let old_numbers = old.numbers()?;
        let new_numbers = new.numbers()?;
        let position = old_numbers.iter().zip(new_numbers).position(|(old, new)| *old != new)?;
        Some(BY_POSITION[position])
    }

    /// Returns the version that this step leads to. A minor step leads from 1.2.3 to 1.3.0.
    pub(crate) fn after(self, version: &Version) -> Option<Version> {
        let position = BY_POSITION.iter().position(|step| *step == self)?;
        version.raised(position)
    }

    /// Returns the step that `changes` need together, which is the biggest among them.
    pub(crate) fn of<'a>(changes: impl IntoIterator<Item = &'a Change>) -> Step {
        changes.into_iter().map(|change| change.step).max().unwrap_or(Step::None)
    }
}
