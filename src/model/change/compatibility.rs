//! Lets a format bring its own rules of compatibility.

use super::Change;
use crate::model::{Catalog, Definition};
use crate::schema::Schema;

/// A format's own rules for which changes break whom.
///
/// Every format is translated to JSON Schema, and two versions are normally compared by the JSON
/// values that they accept. A format such as Avro defines compatibility in another way. Its reader
/// adds these rules to `Reading::compatibility_rules`, and they take the place of that comparison.
pub(crate) trait CompatibilityRules:
    std::fmt::Debug + Sync + std::panic::RefUnwindSafe
{
    /// Returns whether `schema`, or the schema that it refers to, was translated from this format.
    ///
    /// The question is asked of a schema and not of a file, because a document in one format may
    /// have a payload in another.
    fn applies_to(&self, schema: Schema) -> bool;

    /// Returns the changes between two schemas to which these rules apply.
    ///
    /// A change needs a major step if a reader of `old` cannot read what is written with `new`. It
    /// breaks producers if a reader of `new` cannot read what was written with `old`.
    fn compare(&self, old: Schema, new: Schema) -> Vec<Change>;

    /// Returns whether either schema declares that it is the other under a new name.
    fn are_aliases(&self, one: Schema, other: Schema) -> bool;
}

impl Catalog {
    /// Returns the rules of the format that all of `schemas` are written in, if it has any.
    pub(crate) fn compatibility_rules_for(
        &self,
        schemas: &[Schema],
    ) -> Option<&'static dyn CompatibilityRules> {
        let mut known_rules = self.compatibility_rules.iter().copied();
        known_rules.find(|rules| schemas.iter().all(|schema| rules.applies_to(*schema)))
    }
}

impl Definition<'_> {
    /// Returns the rules of the format that both this definition and `other` are written in. This
    /// is None if their formats differ, or if the format has no rules of its own.
    pub(crate) fn compatibility_rules_with(
        self,
        other: Definition,
    ) -> Option<&'static dyn CompatibilityRules> {
        self.catalog.compatibility_rules_for(&[self.schema(), other.schema()])
    }
}
