//! Lists the keywords of a shape as they are written, for code that shows or compares all of them
//! rather than asking for one.
//!
//! A shape is all the schemas that apply to one value, which are called its *members*. A *rule* is
//! a keyword by which a validator may refuse a value.

use serde_json::Value;

use super::Shape;
use super::descriptions::is_unread_private_key;
use crate::schema::Schema;
use crate::schema::keyword::{self, Holds};

impl<'a> Shape<'a> {
    /// Returns each keyword that has an effect and holds data rather than schemas. The *nearest*
    /// member comes first, which is the one that is reached through the fewest `$ref`s.
    ///
    /// An annotation is returned only from the nearest member that has it. A rule is returned once
    /// for each different value, since all of those apply.
    pub(crate) fn keywords(&self) -> Vec<(&'a str, &'a Value)> {
        let mut found: Vec<(&str, &Value)> = Vec::new();
        for member in self.nearest_first() {
            let nearer_count = found.len();
            for (key, value) in keyword::entries(member.value) {
                let is_repeat = found[..nearer_count].iter().any(|&(nearer_key, nearer_value)| {
                    nearer_key == key && (nearer_value == value || keyword::is_annotation(key))
                });
                if !is_repeat && is_data_keyword(member, key) {
                    found.push((key, value));
                }
            }
        }
        found
    }

    /// Returns the keys that begin with `_`, except for those that have methods of their own, such
    /// as `_description`.
    pub(crate) fn private_keywords(&self) -> Vec<(&'a str, &'a Value)> {
        let entries = self.members().flat_map(|member| keyword::entries(member.value));
        entries.filter(|(key, _)| is_unread_private_key(key)).collect()
    }

    /// Returns the keys that begin with `_` and that say something of the value, other than in
    /// prose. Those at the top of a file, such as `_history`, are about the file instead.
    pub(crate) fn private_annotations(&self) -> Vec<(&'a str, &'a Value)> {
        let mut found = Vec::new();
        for member in self.nearest_first() {
            for (key, value) in keyword::entries(member.value) {
                if key == "_enum" || (is_unread_private_key(key) && !member.is_file()) {
                    found.push((key, value));
                }
            }
        }
        found
    }

    /// Returns the rules that are written but have no effect, unless they would change nothing
    /// anyway.
    pub(crate) fn ignored(&self) -> Vec<(&'a str, &'a Value)> {
        let mut ignored = Vec::new();
        for member in self.members() {
            for (key, value) in keyword::entries(member.value) {
                if keyword::is_rule(key) && !member.is_effective(key) && !self.implies(key, value) {
                    ignored.push((key, value));
                }
            }
        }
        ignored
    }

    /// Returns whether the rule `key: value` would add nothing to the shape. People often repeat
    /// the `type` of a target beside its `$ref`, or write `additionalProperties: true`.
    fn implies(&self, key: &str, value: &Value) -> bool {
        if key.starts_with("additional") && value == true {
            return true;
        }
        self.members().filter_map(|member| member.rule(key)).any(|rule| rule.value == value)
    }

    /// Returns each value in the `mapping` of the discriminator, with the name or reference that it
    /// is mapped to. [`Schema::target`] follows that.
    pub(crate) fn mapping(&self) -> Vec<(&'a str, Schema<'a>)> {
        match self.all("discriminator").next() {
            Some(discriminator) => discriminator.entries("mapping").collect(),
            None => Vec::new(),
        }
    }
}

/// Returns whether `key` says something about the values of `member`, and holds no schemas.
fn is_data_keyword(member: Schema, key: &str) -> bool {
    // The target of such a reference is a member of the shape itself.
    let is_resolved_reference = keyword::REFERENCES.contains(&key) && member.has_target();

    keyword::holds(key) == Holds::Data
        && !is_resolved_reference
        && !keyword::is_private(key)
        && !keyword::IDENTITY.contains(&key)
        && member.is_effective(key)
}
