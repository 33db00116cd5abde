//! Defines [`Schema`], the handle by which the rest of the program reads a schema as it is written
//! and follows its references.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::id::ScopeId;
use super::set::Target;
use super::{DocumentId, Draft, Identity, Patterns, SchemaSet, ScopedSchemaId, keyword};
use crate::finding::Finding;
use crate::source::{Document, Step, push_pointer};

/// One schema of a [`SchemaSet`], as it is written.
///
/// It can point at any other value of a document too, such as the text of a `description`. That is
/// how a finding is placed at such a value.
#[derive(Clone, Copy)]
pub(crate) struct Schema<'a> {
    pub(super) set: &'a SchemaSet,
    pub(crate) document: DocumentId,
    pub(crate) value: &'a Value,
    pub(super) scope: ScopeId,
}

/// These methods say where a schema is.
impl<'a> Schema<'a> {
    pub(crate) fn identity(self) -> Identity {
        Identity::of(self.value)
    }

    pub(crate) fn scoped_id(self) -> ScopedSchemaId {
        ScopedSchemaId { identity: self.identity(), scope: self.scope }
    }

    /// Returns the document that the schema is in.
    pub(crate) fn source(self) -> &'a Document {
        self.set.document(self.document)
    }

    /// Returns the cache for regular expressions and formats of the project that it is in.
    pub(crate) fn patterns(self) -> &'a Arc<Patterns> {
        self.set.patterns()
    }

    pub(super) fn is_document_root(self) -> bool {
        std::ptr::eq(self.value, &self.source().value)
    }

    /// Returns whether the schema is the root of its document, and that document was not assembled
    /// from parts of others, as the schema of an AsyncAPI message is.
    pub(crate) fn is_file(self) -> bool {
        self.is_document_root() && !self.source().is_assembled()
    }

    /// Returns the JSON pointer to the schema in its document.
    pub(crate) fn pointer(self) -> String {
        let mut pointer = String::new();
        for step in self.source().steps_to(self.value) {
            push_step(&mut pointer, step);
        }
        pointer
    }

    /// Places `finding` at this value.
    pub(crate) fn mark(self, finding: Finding) -> Finding {
        self.source().mark(self.value, finding)
    }

    /// Places `finding` at the key that holds this value.
    pub(crate) fn mark_key(self, finding: Finding) -> Finding {
        self.source().mark_key(self.value, finding)
    }
}

/// These methods read what is written in a schema, whether or not it has an effect. Those in
/// `effective.rs` read only what validators act on.
impl<'a> Schema<'a> {
    /// Returns a handle to `value`, which must be in the same document.
    pub(crate) fn with(self, value: &'a Value) -> Schema<'a> {
        Schema { value, scope: self.set.scopes.enter(self.scope, value), ..self }
    }

    pub(crate) fn get(self, keyword: &str) -> Option<Schema<'a>> {
        keyword::get(self.value, keyword).map(|value| self.with(value))
    }

    /// Returns the items of the array under `keyword`.
    pub(crate) fn list(self, keyword: &str) -> impl Iterator<Item = Schema<'a>> + use<'a> {
        let items = keyword::get(self.value, keyword).and_then(Value::as_array);
        items.into_iter().flatten().map(move |value| self.with(value))
    }

    /// Returns the entries of the object under `keyword`.
    pub(crate) fn entries(
        self,
        keyword: &str,
    ) -> impl Iterator<Item = (&'a str, Schema<'a>)> + use<'a> {
        let entries = keyword::get(self.value, keyword).and_then(Value::as_object);
        entries.into_iter().flatten().map(move |(name, value)| (name.as_str(), self.with(value)))
    }

    /// Calls `visit` on this schema and on every schema inside it. It follows no references.
    pub(crate) fn walk(self, visit: &mut impl FnMut(Schema<'a>)) {
        visit(self);
        keyword::subschema_values(self.value).for_each(|inner| self.with(inner).walk(visit));
    }

    /// This is like [`walk`](Self::walk), but also walks each schema that a reference leads to, once.
    pub(crate) fn walk_with_targets(self, visit: &mut impl FnMut(Schema<'a>)) {
        let mut seen = FxHashSet::default();
        let mut waiting = vec![self];

        while let Some(next) = waiting.pop() {
            next.walk(&mut |schema| {
                visit(schema);
                if let Some(target) = schema.target()
                    && seen.insert(target.scoped_id())
                {
                    waiting.push(target);
                }
            });
        }
    }
}

/// These methods are about a schema's reference, which is its `$ref`, `$dynamicRef` or
/// `$recursiveRef`. The schema that it leads to is its *target*.
impl<'a> Schema<'a> {
    /// Returns the target, if the schema has a reference that was resolved.
    pub(crate) fn target(self) -> Option<Schema<'a>> {
        let target = self.target_entry()?;
        Some(self.set.at_in_scope(&target.location, self.scope))
    }

    /// Returns whether there is a target. This is quicker than finding it.
    pub(super) fn has_target(self) -> bool {
        self.set.references.contains_key(&self.identity())
    }

    /// Returns the index of the target in `SchemaSet::targets`.
    pub(super) fn target_index(self) -> Option<usize> {
        let static_target = *self.set.references.get(&self.identity())?;
        let dynamic_target = self.set.scopes.dynamic_target(self.identity(), self.scope);
        Some(dynamic_target.unwrap_or(static_target))
    }

    pub(super) fn target_entry(self) -> Option<&'a Target> {
        self.target_index().map(|index| &self.set.targets[index])
    }

    /// Returns a name for the target: its key, or the name of its file if it is a whole document.
    pub(crate) fn target_name(self) -> Option<String> {
        let location = &self.target_entry()?.location;
        Some(match location.pointer.rsplit_once('/') {
            Some((_, key)) => key.replace("~1", "/").replace("~0", "~"),
            None => self.set.document(location.document).path().name().to_owned(),
        })
    }

    /// Returns whether replacing the reference with its target, again and again, might never end.
    pub(crate) fn may_recurse(self) -> bool {
        self.target_entry().is_some_and(|target| target.is_recursive)
            || self.set.scopes.is_dynamic(self.identity())
    }

    /// Returns the URL of the reference, if it leads out of the project.
    pub(crate) fn outside_url(self) -> Option<&'a str> {
        if !self.set.outside_referrers.contains(&self.identity()) {
            return None;
        }
        keyword::reference(self.value)?.as_str()
    }

    /// Returns whether the reference leads from a child to a parent that lists it as an option. The
    /// child then inherits all the parent's keywords, except for that `oneOf` or `anyOf`. See
    /// `inheritance.rs`.
    pub(crate) fn inherits(self) -> bool {
        self.set.inheriting_referrers.contains(&self.identity())
    }

    /// Returns false if the schema is known to have no reference in it, at any depth.
    pub(crate) fn may_refer(self) -> bool {
        if self.set.self_contained.contains_key(&self.identity()) {
            return false;
        }
        self.has_target() || keyword::subschemas(self.value).next().is_some()
    }

    /// Calls `visit` on the target of each reference that is written in the schema, at any depth.
    pub(crate) fn visit_targets(self, visit: &mut impl FnMut(Schema<'a>)) {
        if !self.may_refer() {
            return;
        }
        if let Some(target) = self.target() {
            visit(target);
        }
        for inner in keyword::subschema_values(self.value) {
            self.with(inner).visit_targets(visit);
        }
    }

    /// Returns whether no reference that can be reached from the schema dangles or loops for ever.
    pub(crate) fn refs_resolve(self) -> bool {
        let mut all_resolve = true;
        let mut seen = FxHashSet::default();
        let mut pending = vec![self];

        while let Some(next) = pending.pop() {
            next.walk(&mut |schema| match schema.target() {
                Some(target) => {
                    all_resolve &= !self.set.looping_referrers.contains(&schema.identity());
                    if seen.insert(target.identity()) {
                        pending.push(target);
                    }
                }
                None => all_resolve &= !schema.dangles(),
            });
        }
        all_resolve
    }

    /// Returns whether a schema without a target should have one. A reference to a meta-schema or
    /// to a URL outside the project is sound, although it is not followed.
    pub(crate) fn dangles(self) -> bool {
        let Some(reference) = keyword::reference(self.value) else { return false };
        let is_to_meta_schema = reference.as_str().is_some_and(Draft::is_meta_schema);
        !is_to_meta_schema && self.outside_url().is_none()
    }
}

/// Appends a key or an index to a JSON pointer.
pub(super) fn push_step(pointer: &mut String, step: Step) {
    match step {
        Step::Key(key) => push_pointer(pointer, key),
        Step::Index(index) => push_pointer(pointer, &index.to_string()),
    }
}
