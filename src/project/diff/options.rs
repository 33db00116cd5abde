//! What a caller can ask of `Project::diff`.
//!
//! The *gate* is the verdict on the changes, which makes `eventbook diff` exit with 0 or with 1.

use crate::config::FailOn;

/// What [`Project::diff`](crate::Project::diff) compares, and which changes fail its gate.
#[derive(Clone, Debug)]
pub struct DiffOptions {
    pub(super) sides: Sides,
    /// With None, `site.toml` decides.
    pub(super) fail_on: Option<Vec<FailOn>>,
    /// With None, `site.toml` decides.
    pub(super) transitive: Option<bool>,
}

/// The two things that are compared.
#[derive(Clone, Debug)]
pub(super) enum Sides {
    /// Both sides are in the project as it is now.
    Named { old: String, new: String },
    /// The old side is the project in git, and the new side is the project as it is now.
    Base { reference: String },
}

impl DiffOptions {
    /// Compares two versions of a type, two versions of a service, or two editions.
    ///
    /// `old` is `TYPE@VERSION`, `SERVICE@VERSION`, or an edition's tag or name. `new` is the same
    /// kind of thing, or `latest`.
    pub fn between(old: impl Into<String>, new: impl Into<String>) -> Self {
        DiffOptions::of(Sides::Named { old: old.into(), new: new.into() })
    }

    /// Compares the project with its *base*, which is the commit at which the current branch left
    /// `reference`. That is a git branch, tag or commit, such as `origin/main`.
    ///
    /// A version that the base has counts as released. If its file is named for a semantic version,
    /// such as `Order/1.0.0.yml`, then by default the gate fails if it has been removed, or if more
    /// than its prose has changed. This runs the `git` program.
    pub fn against_base(reference: impl Into<String>) -> Self {
        DiffOptions::of(Sides::Base { reference: reference.into() })
    }

    fn of(sides: Sides) -> Self {
        DiffOptions { sides, fail_on: None, transitive: None }
    }

    /// Sets the kinds of change that fail the gate, in place of `fail_on` under `[diff]` in
    /// `site.toml`.
    pub fn fail_on(mut self, kinds: impl IntoIterator<Item = FailOn>) -> Self {
        self.fail_on = Some(kinds.into_iter().collect());
        self
    }

    /// Sets whether each newer version is also compared with every earlier version of its major,
    /// in place of `transitive` under `[diff]` in `site.toml`. Where versions are plain numbers,
    /// such as `v3`, that is every earlier version.
    pub fn transitive(mut self, transitive: bool) -> Self {
        self.transitive = Some(transitive);
        self
    }

    pub(super) fn is_against_base(&self) -> bool {
        matches!(self.sides, Sides::Base { .. })
    }
}
