//! This module gives each declaration (a named type in generated code) a name that no other has.
//!
//! `current.rs` has the rules that exports follow. `first_release.rs` has the rules of eventbook's
//! first release, which are needed only to read the Protobuf lock files that it wrote.
//! `stable_keys.rs` gives each declaration the key by which today's lock files know it.

mod current;
mod first_release;
mod stable_keys;
mod wanted_names;

pub(super) use current::CurrentNaming;
pub(super) use first_release::FirstReleaseNaming;
pub(super) use wanted_names::legal_type_name;

use super::declaration::Declaration;
use crate::model::Definition;

/// A set of rules for naming declarations.
pub(super) enum Naming<'a> {
    Current(CurrentNaming<'a>),
    FirstRelease(FirstReleaseNaming<'a>),
}

impl<'a> Naming<'a> {
    /// Returns the name that the declaration of a whole type wants. The names of its parts begin
    /// with it.
    pub(super) fn type_name(&self, definition: Definition) -> String {
        match self {
            Naming::Current(naming) => naming.type_name(definition),
            Naming::FirstRelease(naming) => naming.type_name(definition),
        }
    }

    /// Sets the `name` of each declaration, starting from its `wanted_name`. This may add
    /// declarations at the end.
    pub(super) fn assign_names(&self, declarations: &mut Vec<Declaration<'a>>) {
        match self {
            Naming::Current(naming) => naming.assign_names(declarations),
            Naming::FirstRelease(naming) => naming.assign_names(declarations),
        }
    }
}
