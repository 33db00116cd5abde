//! This file has two ways to say where a value is inside a JSON document: a list of steps, and a
//! JSON pointer (RFC 6901) such as `/properties/id`.

use serde_json::Value;

/// One step from an object or an array to a value directly inside it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step<'a> {
    Key(&'a str),
    Index(usize),
}

impl Step<'_> {
    /// Returns the value to which this step leads from `parent`.
    pub(super) fn follow(self, parent: &Value) -> Option<&Value> {
        match self {
            Step::Key(key) => parent.get(key),
            Step::Index(index) => parent.get(index),
        }
    }
}

/// Appends `key` to a JSON pointer, escaping any `~` and `/` in it.
pub(crate) fn push_pointer(pointer: &mut String, key: &str) {
    pointer.push('/');
    if key.contains(['~', '/']) {
        pointer.push_str(&key.replace('~', "~0").replace('/', "~1"));
    } else {
        pointer.push_str(key);
    }
}

/// Returns the unescaped keys of a JSON pointer. For `/a~1b/0`, they are `a/b` and `0`.
pub(crate) fn pointer_keys(pointer: &str) -> impl DoubleEndedIterator<Item = String> {
    // A pointer begins with a slash, so the first piece is not a key.
    let mut escaped_keys = pointer.split('/');
    escaped_keys.next();
    escaped_keys.map(|key| key.replace("~1", "/").replace("~0", "~"))
}
