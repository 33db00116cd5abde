//! Recognises a shape that stands for another schema, so that it can be shown by that schema's name
//! rather than written out again.
//!
//! A shape is all the schemas that apply to one value, which are called its *members*. The first
//! member is the schema as it is written in place.

use rustc_hash::FxHashSet;

use super::choices::non_null_option;
use super::{Shape, merged_subschemas};
use crate::schema::{Schema, keyword};

impl<'a> Shape<'a> {
    /// Returns the schema whose `$ref` says what this shape is.
    ///
    /// That is the first member, if it has a `$ref`. Otherwise it is the schema with a `$ref` that
    /// the first member wraps, if there is exactly one, as in `{allOf: [{$ref: Address}]}` or
    /// "`Address` or null".
    pub(crate) fn referrer(&self) -> Option<Schema<'a>> {
        let first = self.members().next()?;
        if first.has_target() {
            return Some(first);
        }

        let mut referrers = merged_subschemas(first).filter(|inner| inner.has_target());
        let only = referrers.next()?;
        if referrers.next().is_none() { Some(only) } else { None }
    }

    /// Returns whether the shape refers to another schema, and adds no subschema to that one. It
    /// may add a description, or a rule such as `maxLength`.
    pub(crate) fn is_plain_reference(&self) -> bool {
        let Some(referrer) = self.referrer() else { return false };
        let Some(target) = referrer.target() else { return false };
        if referrer.inherits() {
            return false;
        }

        let of_target: FxHashSet<_> = Shape::of(target).members().map(Schema::identity).collect();
        let mut added = self.members().filter(|member| !of_target.contains(&member.identity()));
        added.all(adds_no_subschema)
    }
}

/// Returns whether each subschema of `schema` is either a member of its shape or a mere definition.
fn adds_no_subschema(schema: Schema) -> bool {
    keyword::subschemas(schema.value).all(|subschema| match subschema.keyword {
        "allOf" => true,
        "anyOf" | "oneOf" => non_null_option(schema).is_some(),
        other => keyword::DEFINITIONS.contains(&other),
    })
}
