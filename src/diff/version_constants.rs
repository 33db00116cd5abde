//! Handles the constants that only spell out the version that they are in.
//!
//! If `schemaVersion` is `{const: "1.0.0"}` in version 1.0.0 and `{const: "1.1.0"}` in version
//! 1.1.0, then those two texts are a *version constant*. Strictly, each version refuses every event
//! of the other. That is true of any two versions, so it is not reported, and it must not be the
//! only reason why an example is refused.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use serde_json::Value;

use crate::model::change::{OldNew, Side};
use crate::schema::keyword;

/// The version constants of two versions, each with its old and its new text.
#[derive(Default)]
pub(super) struct VersionConstants {
    constants: Vec<OldNew<String>>,
    /// All the texts in `constants`.
    texts: StringFilter,
}

impl VersionConstants {
    /// Finds each constant of the old schema that contains the old version number, and that the new
    /// schema has with the new number in its place.
    pub(super) fn find(schemas: OldNew<&Value>, versions: OldNew<&str>) -> VersionConstants {
        let mut found = VersionConstants::default();

        let mut old_texts = BTreeSet::new();
        collect_constants(schemas.old, versions.old, &mut old_texts);
        if old_texts.is_empty() {
            return found;
        }
        let mut new_texts = BTreeSet::new();
        collect_constants(schemas.new, versions.new, &mut new_texts);

        for old in old_texts {
            let new = old.replace(versions.old, versions.new);
            if old != new && new_texts.contains(new.as_str()) {
                found.add(OldNew { old: old.to_owned(), new });
            }
        }
        found
    }

    pub(super) fn add(&mut self, constant: OldNew<String>) {
        self.texts.add(&constant.old);
        self.texts.add(&constant.new);
        self.constants.push(constant);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.constants.is_empty()
    }

    /// Returns false if it is certain that none of `strings` is the text of one of these constants.
    pub(super) fn may_be_among(&self, strings: StringFilter) -> bool {
        self.texts.bits & strings.bits != 0
    }

    /// Returns these constants, except for the one that reads `text` on `side`.
    pub(super) fn without(&self, text: &str, side: Side) -> VersionConstants {
        let mut others = VersionConstants::default();
        for constant in &self.constants {
            if constant[side] != text {
                others.add(constant.clone());
            }
        }
        others
    }

    /// Gives each of these constants, anywhere in `value`, the text that it has on `side`.
    pub(super) fn convert(&self, value: &mut Value, side: Side) {
        if self.is_empty() {
            return;
        }

        match value {
            Value::String(text) => {
                let found = self.constants.iter().find(|texts| texts[side.opposite()] == *text);
                if let Some(constant) = found {
                    text.clone_from(&constant[side]);
                }
            }
            Value::Array(items) => items.iter_mut().for_each(|item| self.convert(item, side)),
            Value::Object(fields) => fields.values_mut().for_each(|one| self.convert(one, side)),
            _ => {}
        }
    }
}

/// Collects the constants that contain `version`, in `schema` and in all its subschemas.
fn collect_constants<'v>(schema: &'v Value, version: &str, found: &mut BTreeSet<&'v str>) {
    if let Some(Value::String(text)) = keyword::only_value(schema)
        && text.contains(version)
    {
        found.insert(text);
    }
    for inner in keyword::subschema_values(schema) {
        collect_constants(inner, version, found);
    }
}

/// A set of strings that is kept as a Bloom filter, so that it is cheap to copy and to merge.
///
/// Each string sets one bit. Two sets without a common bit have no common string. A common bit may
/// be a coincidence, which only causes some work to be done again.
#[derive(Clone, Copy, Default)]
pub(super) struct StringFilter {
    bits: u128,
}

impl StringFilter {
    fn add(&mut self, text: &str) {
        self.bits |= 1 << (FxBuildHasher.hash_one(text) % u64::from(u128::BITS));
    }

    /// Adds each string in `value` that `VersionConstants::convert` would look at.
    pub(super) fn add_strings_in(&mut self, value: &Value) {
        match value {
            Value::String(text) => self.add(text),
            Value::Array(items) => items.iter().for_each(|item| self.add_strings_in(item)),
            Value::Object(fields) => fields.values().for_each(|one| self.add_strings_in(one)),
            _ => {}
        }
    }

    pub(super) fn is_empty(self) -> bool {
        self.bits == 0
    }

    pub(super) fn merge(&mut self, other: StringFilter) {
        self.bits |= other.bits;
    }
}
