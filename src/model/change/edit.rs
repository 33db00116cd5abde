//! Records which rule a change edits, and what that rule was before and after.
//!
//! A team accepts a change by its id, which is made from the change's [`Edit`] and is stored in
//! `site.toml`. So an edit must be the same on every machine and in every later release. It is made
//! from the values of rules, and never from the words of a message.

use std::fmt;

use serde::Serialize;
use serde_json::{Value, json};
use xxhash_rust::xxh3::xxh3_64;

use super::{Change, Subject};
use crate::source::number::value_key;

/// A hash of the name of a rule and of its values before and after a change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Edit(u64);

impl Edit {
    /// Hashes `value`. Neither the order of its keys nor the spelling of its numbers counts.
    fn of(value: &Value) -> Edit {
        Edit(xxh3_64(value_key(value).as_bytes()))
    }
}

/// A part of a value, or of its schema, that the dotted path of a change has no name for.
#[derive(Clone, Copy)]
pub(crate) enum SchemaPart<'a> {
    Then,
    Else,
    /// The schema for the objects that have this field.
    DependentOn(&'a str),
    PropertyNames,
    /// The item at this index of a tuple.
    Item(usize),
    /// The items that follow a tuple.
    FurtherItems,
    EachItem,
    /// The branch of a union that has this name.
    Branch(&'a str),
}

impl SchemaPart<'_> {
    /// Returns the keywords that lead to this part.
    fn pointer(self) -> String {
        match self {
            SchemaPart::Then => "then".to_owned(),
            SchemaPart::Else => "else".to_owned(),
            SchemaPart::DependentOn(field) => format!("dependentSchemas/{field}"),
            SchemaPart::PropertyNames => "propertyNames".to_owned(),
            SchemaPart::Item(index) => format!("prefixItems/{index}"),
            SchemaPart::FurtherItems | SchemaPart::EachItem => "items".to_owned(),
            SchemaPart::Branch(name) => format!("branch/{name}"),
        }
    }
}

impl fmt::Display for SchemaPart<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SchemaPart::Then => write!(formatter, "then"),
            SchemaPart::Else => write!(formatter, "else"),
            SchemaPart::DependentOn(field) => write!(formatter, "objects that have {field}"),
            SchemaPart::PropertyNames => write!(formatter, "propertyNames"),
            SchemaPart::Item(index) => write!(formatter, "item {}", index + 1),
            SchemaPart::FurtherItems => write!(formatter, "further items"),
            SchemaPart::EachItem => write!(formatter, "each item"),
            SchemaPart::Branch(name) => write!(formatter, "{name}"),
        }
    }
}

impl Change {
    /// Records that this change takes `rule` from the value `old` to the value `new`. The name of
    /// the rule is a part of the change's id, so it must stay as it is in later releases.
    pub(crate) fn editing(self, rule: &str, old: impl Serialize, new: impl Serialize) -> Change {
        Change { edit: Some(Edit::of(&json!([rule, old, new]))), ..self }
    }

    /// Records that the edited rule is under `pointer`, such as `oneOf/2`. That tells this change
    /// from the same one in another option or branch of the value.
    pub(crate) fn edited_under(self, pointer: &str) -> Change {
        let edit = self.edit.map(|Edit(hash)| Edit::of(&json!([pointer, hash])));
        Change { edit, ..self }
    }

    /// Places this change in a part of the value that has no path. The subject is dropped, so that
    /// the change is not taken for one to the value itself.
    pub(crate) fn in_part(self, part: SchemaPart) -> Change {
        let message = format!("{} (in {part})", self.message);
        Change { message, subject: Subject::Other, ..self.edited_under(&part.pointer()) }
    }

    /// Makes this change stand for `other` too, which is not listed. Its id then depends on both,
    /// so that accepting the one does not accept the other.
    pub(crate) fn absorb(&mut self, other: &Change) {
        self.edit = match (self.edit, other.edit) {
            (Some(Edit(own)), Some(Edit(its))) => Some(Edit::of(&json!([own, other.path, its]))),
            _ => None,
        };
    }

    /// Returns the id of this change, given a lasting name for the type or the service that it is
    /// in. The id has eight hexadecimal digits.
    pub(crate) fn id(&self, owner: &str) -> String {
        // A change that records no edit is known by its message. Rewording that gives it a new id,
        // which is the lesser harm: two changes with one id would be accepted together.
        let edit = match self.edit {
            Some(Edit(hash)) => json!(hash),
            None => json!(self.message),
        };

        let Edit(hash) = Edit::of(&json!([owner, self.path, edit]));
        format!("{:08x}", hash >> 32)
    }
}
