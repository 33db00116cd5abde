//! The small values that identify a document, or a schema inside one.

use serde_json::Value;

/// The index of a document in its `SchemaSet`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DocumentId(pub(super) usize);

/// The position of a schema: a document, and a JSON pointer into it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Location {
    pub(crate) document: DocumentId,
    pub(crate) pointer: String,
}

impl Location {
    pub(crate) fn root(document: DocumentId) -> Self {
        Location { document, pointer: String::new() }
    }
}

/// Identifies one value of a loaded document. Two equal values in different places have different
/// identities.
///
/// It is the value's address in memory. That works because the documents of a `SchemaSet` are
/// behind an `Arc`, and so are neither changed nor moved. A clone of a value has another identity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Identity(usize);

impl Identity {
    pub(crate) fn of(value: &Value) -> Self {
        Identity(std::ptr::from_ref(value).addr())
    }
}

/// Identifies a dynamic scope, which is the set of `$dynamicAnchor`s that are in force at a schema.
/// The default scope has none, and in most projects it is the only one. See `scope.rs`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct ScopeId(pub(super) u32);

/// Identifies a schema together with the dynamic scope in which it was reached.
///
/// A schema with a `$dynamicRef` in it may mean different things in different scopes. So use this
/// rather than [`Identity`] as the key for anything that follows references.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ScopedSchemaId {
    pub(super) identity: Identity,
    pub(super) scope: ScopeId,
}
