//! Holds all the schema documents of a project, and what their references lead to.
//!
//! The `Resolver` fills a [`SchemaSet`] in. After that it is only read, mostly through [`Schema`].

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

/// The documents of a project, with all their references resolved.
///
/// A document is either a schema or a *container*. A container is not a schema itself but has
/// schemas inside it, as an AsyncAPI document does. A *referrer* is a schema that has a `$ref`, a
/// `$dynamicRef` or a `$recursiveRef`.
#[derive(Debug, Default)]
pub(crate) struct SchemaSet {
    /// A `DocumentId` is an index into this list.
    pub(super) documents: Vec<Arc<Document>>,
    pub(super) containers: FxHashSet<DocumentId>,
    /// This has the language of each document, in the same order.
    pub(super) languages: Vec<Language>,
    /// This has the language of each schema that is in another one than its document.
    pub(super) embedded_languages: FxHashMap<Identity, Language>,

    /// Every schema that something refers to is listed here once.
    pub(super) targets: Vec<Target>,
    /// This maps each referrer to an index into `targets`.
    pub(super) references: FxHashMap<Identity, usize>,
    /// This overrides `references` for dynamic references.
    pub(super) scopes: Scopes,
    /// These referrers name a URL that is not in the project.
    pub(super) outside_referrers: FxHashSet<Identity>,
    /// By these referrers, a child inherits from a parent that lists it. See `inheritance.rs`.
    pub(super) inheriting_referrers: FxHashSet<Identity>,
    /// These referrers lead back to themselves without entering a field or an item.
    pub(super) looping_referrers: FxHashSet<Identity>,

    /// This has the size in nodes of each outermost schema that has no reference in it.
    pub(super) self_contained: FxHashMap<Identity, usize>,
    /// This has the size of each document, except for stand-ins, which are added later.
    pub(super) written_sizes: Vec<Arc<WrittenSize>>,
    /// These documents would be past a limit if they were flattened.
    pub(super) too_big: FxHashSet<DocumentId>,

    /// For each document, this changes when it or one that it depends on is edited. The list is
    /// empty unless a watcher has loaded the project. See `derive.rs`.
    pub(super) dependency_digests: Vec<Digest>,
    pub(super) digests: DigestCache,
    patterns: Arc<Patterns>,
}

/// A schema that a reference leads to.
#[derive(Debug)]
pub(super) struct Target {
    pub(super) location: Location,
    /// This is true if the schema contains itself, directly or through others.
    pub(super) is_recursive: bool,
    /// This is its size when flattened, without the recursive targets that are written beside it.
    pub(super) flat_nodes: usize,
    /// These are the targets of the references in it, as indexes into `SchemaSet::targets`.
    pub(super) refers_to: Vec<usize>,
}

impl SchemaSet {
    /// Returns the schema at `location`. Its value is null if there is nothing there.
    pub(crate) fn at(&self, location: &Location) -> Schema<'_> {
        self.at_in_scope(location, ScopeId::default())
    }

    /// Returns the schema at `location`, as it is seen when it is reached from `outer_scope`.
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

    /// Returns whether `document` would be past a limit if it were flattened. Nothing may follow
    /// the references of such a document.
    pub(crate) fn is_too_big(&self, document: DocumentId) -> bool {
        self.too_big.contains(&document)
    }

    /// Returns the project's cache for regular expressions and formats.
    pub(crate) fn patterns(&self) -> &Arc<Patterns> {
        &self.patterns
    }

    /// Replaces that cache, so that a watcher can keep one from each load to the next.
    pub(crate) fn set_patterns(&mut self, patterns: Arc<Patterns>) {
        self.patterns = patterns;
    }

    /// Adds an empty schema that can stand in for an unusable one in `document`, and returns its
    /// location. It has the same file, so findings about it still name that.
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

    /// Returns the locations of the schemas inside containers that something refers to.
    pub(crate) fn contained(&self) -> impl Iterator<Item = &Location> {
        let locations = self.targets.iter().map(|target| &target.location);
        locations.filter(|location| self.is_container(location.document))
    }

    /// Returns each document that is a schema, and each schema of a container that is not inside
    /// another schema.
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

/// Returns the value at a JSON pointer. This runs whenever a reference is followed, and
/// `Value::pointer` copies each segment twice, so that is used only from the first `~` escape on.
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
