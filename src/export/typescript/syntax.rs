//! These functions write small pieces of TypeScript: keys, comments, unions and nested objects.

use indexmap::IndexSet;
use serde_json::json;

use crate::export::code::{block_comment, identifier};

/// Returns whether `name` can be a key without quotes, or follow a dot.
pub(super) fn is_identifier(name: &str) -> bool {
    identifier(name) == name
}

/// Returns `name` as the key of an object, in quotes if it needs them.
pub(super) fn key(name: &str) -> String {
    if is_identifier(name) { name.to_owned() } else { json!(name).to_string() }
}

/// Returns `doc` as a TSDoc comment, or an empty string if there is nothing to say.
pub(super) fn comment(doc: &str, is_deprecated: bool, indent: &str) -> String {
    // An `@` in a description would begin a tag.
    let mut doc = doc.replace('@', "\\@");
    if is_deprecated {
        doc += "\n@deprecated";
    }
    block_comment(&doc, indent)
}

/// Returns the union of the distinct `options`.
pub(super) fn union(options: impl IntoIterator<Item = String>) -> String {
    let distinct: IndexSet<String> = options.into_iter().collect();
    if distinct.is_empty() {
        return "never".to_owned();
    }
    Vec::from_iter(distinct).join(" | ")
}

/// Whether an object must have a property.
#[derive(Clone, Copy)]
pub(super) enum Presence {
    Required,
    Optional,
}

/// Returns the type of an object that has a value of type `ty` at `path`. For `meta.type`, that is
/// `{ meta: { type: ty } }`.
pub(super) fn nested_object(path: &[String], presence: Presence, ty: &str) -> String {
    let mark = match presence {
        Presence::Required => "",
        Presence::Optional => "?",
    };

    let mut object = ty.to_owned();
    for name in path.iter().rev() {
        object = format!("{{ {}{mark}: {object} }}", key(name));
    }
    object
}
