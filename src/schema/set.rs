//! Holds all the schema documents of a project, and what their references lead to.
//!
//! The `Resolver` fills a [`SchemaSet`] in. Loading may then still add empty stand-ins for schemas
//! that are too big, and replace the cache of patterns. All other code only reads the set, mostly
//! through [`Schema`].
//!
//! To *flatten* a schema is to write it as one document, with each reference replaced by the schema
//! that it leads to.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Map, Value};

use super::id::ScopeId;
use super::language::Language;
use super::scope::Scopes;
use super::shape::DigestCache;
use super::size::WrittenSize;
use super::{DocumentId, Identity, Location, Patterns, Schema, keyword};
use crate::source::{Digest, Document};

/// The documents of a project, with the target of each reference that could be resolved.
///
/// A document is either a schema or a *container*. A container is not a schema itself but has
/// schemas inside it, as an AsyncAPI document does. A *referrer* is a schema that has a `$ref`, a
/// `$dynamicRef` or a `$recursiveRef`. Most of the tables here are keyed by a schema's
/// [`Identity`], which is the address of its JSON value.
#[derive(Debug, Default)]
pub(crate) struct SchemaSet {
    /// A `DocumentId` is an index into this list.
    pub(super) documents: Vec<Arc<Document>>,
    pub(super) containers: FxHashSet<DocumentId>,
    /// This has the *language* of each document, in the same order. A language is a draft of JSON
    /// Schema, less any vocabularies that a custom meta-schema leaves out.
    pub(super) languages: Vec<Language>,
    /// This has the language of each subschema whose draft differs from its document's, because it
    /// or a schema around it has a `$schema` of its own.
    pub(super) embedded_languages: FxHashMap<Identity, Language>,

    /// Each [`Target`] is listed here once.
    pub(super) targets: Vec<Target>,
    /// This maps each referrer whose reference was resolved to an index into `targets`. It does the
    /// same for the strings in the `mapping` of a `discriminator`.
    pub(super) references: FxHashMap<Identity, usize>,
    /// This overrides `references` for a `$dynamicRef` or `$recursiveRef` whose target depends on
    /// the way by which it was reached.
    pub(super) scopes: Scopes,
    /// These referrers name a URL that is not in the project. Nothing is fetched, so they have no
    /// target.
    pub(super) outside_referrers: FxHashSet<Identity>,
    /// These referrers have a `$ref` from a child, usually in its `allOf`, to a parent whose
    /// `oneOf` or `anyOf` lists that child. See `inheritance.rs`.
    pub(super) inheriting_referrers: FxHashSet<Identity>,
    /// This has one referrer of each loop that never enters a field or an item, such as
    /// `A: {allOf: [{$ref: A}]}`.
    pub(super) looping_referrers: FxHashSet<Identity>,

    /// A schema is self-contained if it has no reference, id or anchor at any depth. This has the
    /// size of each that is not inside another, in nodes, which are roughly JSON values.
    pub(super) self_contained: FxHashMap<Identity, usize>,
    /// This has the size of each document before flattening, in the order of `documents`. It lacks
    /// those that [`SchemaSet::add_stand_in`] appends.
    pub(super) written_sizes: Vec<Arc<WrittenSize>>,
    /// These documents would be past a limit if they were flattened.
    pub(super) too_big: FxHashSet<DocumentId>,

    /// For each document, this changes when it or one that it depends on is edited. The list is
    /// empty unless `serve --watch` has loaded the project. See `derive.rs`.
    pub(super) dependency_digests: Vec<Digest>,
    /// This caches the hash of each schema's content, for `Shape::digest`.
    pub(super) digests: DigestCache,
    patterns: Arc<Patterns>,
}

/// A schema that a reference leads to, or may lead to.
///
/// A schema with a dynamic anchor is a target even if nothing refers to it. So is a schema that the
/// reader of a container has passed to `Resolver::declare`, such as an unused one under the
/// `components` of an AsyncAPI document.
#[derive(Debug)]
pub(super) struct Target {
    pub(super) location: Location,
    /// This is true if the schema contains itself, directly or through others.
    pub(super) is_recursive: bool,
    /// This is its size in nodes when flattened. The recursive targets that it refers to are not
    /// counted, because flattening puts each of those once under `$defs` instead of inlining it.
    pub(super) flat_nodes: usize,
    /// These are the targets of the references in it, as indexes into `SchemaSet::targets`.
    pub(super) refers_to: Vec<usize>,
}

impl SchemaSet {
    /// Returns the schema at `location`. Its value is null if there is nothing there.
    pub(crate) fn at(&self, location: &Location) -> Schema<'_> {
        self.at_in_scope(location, ScopeId::default())
    }

    /// Returns the schema at `location`, as reached by a reference whose dynamic scope is
    /// `outer_scope`. The scope decides where a `$dynamicRef` in the schema leads.
    pub(super) fn at_in_scope(&self, location: &Location, outer_scope: ScopeId) -> Schema<'_> {
        let root = &self.document(location.document).value;
        let value = follow_pointer(root, &location.pointer).unwrap_or(&Value::Null);
        let scope = self.scopes.enter(outer_scope, value);
        Schema { set: self, document: location.document, value, scope }
    }

    pub(crate) fn document(&self, id: DocumentId) -> &Arc<Document> {
        &self.documents[id.0]
    }

    /// Returns whether `document` is not a schema itself, but has schemas inside it.
    pub(crate) fn is_container(&self, document: DocumentId) -> bool {
        self.containers.contains(&document)
    }

    /// Returns whether `document` would be past a limit if it were flattened. Following its
    /// references could then exhaust the memory or the stack. [`Schema`] does not prevent that, so
    /// callers must check this first, or use a stand-in for the document.
    pub(crate) fn is_too_big(&self, document: DocumentId) -> bool {
        self.too_big.contains(&document)
    }

    /// Returns the project's cache for regular expressions and formats.
    pub(crate) fn patterns(&self) -> &Arc<Patterns> {
        &self.patterns
    }

    /// Replaces that cache, so that `serve --watch` can keep one from each load to the next.
    pub(crate) fn set_patterns(&mut self, patterns: Arc<Patterns>) {
        self.patterns = patterns;
    }

    /// Adds an empty schema that can stand in for an unusable one in `document`, and returns its
    /// location. The stand-in is a new document with the same file, so findings about it name that
    /// file. The original stays in the set.
    pub(crate) fn add_stand_in(&mut self, document: DocumentId) -> Location {
        let text = self.document(document).text().clone();
        let stand_in = Document::from_value(text, Value::Object(Map::new()));

        let id = DocumentId(self.documents.len());
        self.documents.push(Arc::new(stand_in));
        self.languages.push(Language::default());
        Location::root(id)
    }

    /// Returns the root of every document, including containers.
    pub(crate) fn roots(&self) -> impl Iterator<Item = Schema<'_>> {
        (0..self.documents.len()).map(|index| self.at(&Location::root(DocumentId(index))))
    }

    /// Returns the root of every document that is a schema.
    fn schema_roots(&self) -> impl Iterator<Item = Schema<'_>> {
        self.roots().filter(|root| !self.is_container(root.document))
    }

    /// Returns the locations of the [`Target`]s that are in containers.
    pub(crate) fn contained(&self) -> impl Iterator<Item = &Location> {
        let locations = self.targets.iter().map(|target| &target.location);
        locations.filter(|location| self.is_container(location.document))
    }

    /// Returns each document that is a schema, and each target in a container that is not a
    /// subschema of another such target.
    ///
    /// Unlike [`starts`](Self::starts), this returns nothing but the root from a document that is a
    /// schema.
    pub(crate) fn outermost(&self) -> Vec<Schema<'_>> {
        let mut schemas: Vec<_> = self.schema_roots().collect();
        schemas.extend(self.not_nested(self.contained().collect(), &[]));
        schemas
    }

    /// Returns the schemas from which [`Schema::walk`] must start to visit every schema once.
    ///
    /// The roots of the documents are not enough. A reference may lead to a place where no keyword
    /// holds a schema, such as `#/components/schemas/Pet`.
    pub(crate) fn starts(&self) -> Vec<Schema<'_>> {
        let mut starts: Vec<_> = self.schema_roots().collect();

        let inner_targets: Vec<_> = self
            .targets
            .iter()
            .map(|target| &target.location)
            .filter(|location| !location.pointer.is_empty() || self.is_container(location.document))
            .collect();
        if !inner_targets.is_empty() {
            starts.extend(self.not_nested(inner_targets, &starts));
        }
        starts
    }

    /// Calls `visit` once on every schema.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(Schema<'a>)) {
        for start in self.starts() {
            start.walk(visit);
        }
    }

    /// Returns the schemas at `locations` that are subschemas neither of one another nor of
    /// `roots`.
    fn not_nested(&self, mut locations: Vec<&Location>, roots: &[Schema]) -> Vec<Schema<'_>> {
        // A schema has a shorter pointer than the schemas inside it, so this puts it before them.
        locations.sort_by_key(|location| location.pointer.len());
        let candidates: Vec<_> = locations.into_iter().map(|location| self.at(location)).collect();

        let mut unvisited: FxHashSet<_> = candidates.iter().map(|one| one.identity()).collect();
        for &root in roots {
            mark_visited(root, &mut unvisited);
        }

        let mut not_nested = Vec::new();
        for candidate in candidates {
            if unvisited.contains(&candidate.identity()) {
                mark_visited(candidate, &mut unvisited);
                not_nested.push(candidate);
            }
        }
        not_nested
    }
}

/// Removes `start` and all the schemas inside it from `unvisited`.
fn mark_visited(start: Schema, unvisited: &mut FxHashSet<Identity>) {
    start.walk(&mut |schema| {
        unvisited.remove(&schema.identity());
    });
}

/// Returns the value at a JSON pointer.
///
/// This runs whenever a reference is followed, so it avoids `Value::pointer`, which copies each
/// segment twice. Only a segment with a `~` escape, and those after it, are left to that method.
pub(super) fn follow_pointer<'a>(root: &'a Value, pointer: &str) -> Option<&'a Value> {
    let mut value = root;
    let mut rest = pointer;
    while let Some(segments) = rest.strip_prefix('/') {
        let end = segments.bytes().position(|byte| byte == b'/' || byte == b'~');
        let (segment, after) = segments.split_at(end.unwrap_or(segments.len()));
        if after.starts_with('~') {
            return value.pointer(rest);
        }

        value = match value {
            Value::Array(items) => items.get(segment.parse::<usize>().ok()?)?,
            _ => keyword::get(value, segment)?,
        };
        rest = after;
    }
    Some(value)
}
