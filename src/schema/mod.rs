//! JSON Schema across files: references resolved once, flattening, and a merged view for readers.

mod compile;
mod digest;
mod draft;
mod draft3;
mod extent;
mod flatten;
mod index;
mod inheritance;
pub(crate) mod keyword;
mod language;
mod lenient;
mod long_numbers;
mod pattern;
mod patterns;
mod reach;
mod resolve;
mod rules;
mod scope;
mod self_contained;
mod shape;
mod translate;
mod wrapped;

use std::any::Any;
use std::collections::HashSet;
use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

pub(crate) use compile::{Validator, Violation, covers, is_regex, knows_format};
pub(crate) use draft::Draft;
pub(crate) use draft3::from_draft3;
pub(crate) use extent::{FlatSize, data_size};
pub(crate) use flatten::{FlattenOptions, flatten, flatten_with};
pub(crate) use lenient::{normalize_pattern, normalized};
#[allow(unused_imports)]
pub(crate) use patterns::{
    Incomparable, Patterns, SHARED, matching_only, text_fits, text_matching_only, texts_matching,
};
pub(crate) use resolve::{Opened, Resolver};
pub(crate) use rules::Reducer;
pub(crate) use shape::{
    AVRO, Choice, DESCRIPTION, FORM, Field, Role, Shape, TYPE_NAME, VALUE_DESCRIPTIONS, is_of_type,
    type_of,
};
pub(crate) use translate::{allow_null, push_all_of, translate};

pub(crate) use wrapped::{BRANCH_NAMES, accept_wrapped};

use crate::finding::Finding;
pub(crate) use crate::source::push_pointer;
use crate::source::{Digest, Document, Step, digest_of};
use digest::Digests;
use language::Language;
use scope::{Scope, Scopes};

/// A document's place in its [`SchemaSet`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DocumentId(usize);

/// Where a schema stands: a document and a JSON pointer into it.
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

/// Tells one value of a loaded document from every other, equal ones included. Documents are
/// never changed or moved once parsed, so a value's address serves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Identity(usize);

impl Identity {
    pub(crate) fn of(value: &Value) -> Self {
        Identity(std::ptr::from_ref(value).addr())
    }
}

/// Tells a schema from every other, and from itself where its dynamic references lead elsewhere.
pub(crate) type ScopedSchemaId = (Identity, Scope);

/// An input of [`Schema::derive`] that is too big to hash for each schema.
pub(crate) struct HashedAs<T, K> {
    pub(crate) value: T,
    /// This is hashed instead, so it must change whenever a part of `value` that the work reads does.
    pub(crate) key: K,
}

impl<T, K: Hash> Hash for HashedAs<T, K> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.key.hash(state);
    }
}

/// Something that a reference leads to.
#[derive(Debug)]
struct Target {
    location: Location,
    /// Whether it contains itself, directly or through others.
    recursive: bool,
    /// Its size when flattened, without the recursive targets that are written beside it.
    nodes: usize,
    /// The targets of its own references.
    refers_to: Vec<usize>,
}

/// Documents whose references are all resolved.
#[derive(Debug, Default)]
pub(crate) struct SchemaSet {
    documents: Vec<Arc<Document>>,
    /// One for each document.
    languages: Vec<Language>,
    /// For the schemas that are in another language than their document.
    embedded_languages: FxHashMap<Identity, Language>,
    /// The documents that are no schemas, but have some inside them, as an AsyncAPI document does.
    containers: FxHashSet<DocumentId>,
    scopes: Scopes,
    targets: Vec<Target>,
    /// From a schema that has a reference to its place in `targets`.
    references: FxHashMap<Identity, usize>,
    /// The schemas whose reference is a URL that is not in the project.
    outside: FxHashSet<Identity>,
    /// The schemas by which a child refers to a parent that has the child among its options.
    inheriting: FxHashSet<Identity>,
    /// The schemas whose reference leads back to them without entering a field or an item.
    looping: FxHashSet<Identity>,
    /// The outermost schemas that have no reference in them, with their sizes.
    self_contained: FxHashMap<Identity, usize>,
    /// The documents that would flatten to something past a limit.
    too_big: FxHashSet<DocumentId>,
    /// One for each document that was resolved.
    written: Vec<Arc<extent::Written>>,
    digests: Digests,
    patterns: Arc<Patterns>,
    /// One for each document that was resolved, if a watcher has loaded them.
    reaches: Vec<Digest>,
}

impl SchemaSet {
    pub(crate) fn document(&self, id: DocumentId) -> &Arc<Document> {
        &self.documents[id.0]
    }

    pub(crate) fn patterns(&self) -> &Arc<Patterns> {
        &self.patterns
    }

    pub(crate) fn is_too_big(&self, document: DocumentId) -> bool {
        self.too_big.contains(&document)
    }

    /// Adds an empty schema that has the file of `document`, to stand in for something in it.
    pub(crate) fn add_stand_in(&mut self, document: DocumentId) -> Location {
        let text = self.document(document).text().clone();
        self.documents
            .push(Arc::new(Document::from_value(text, Value::Object(Default::default()))));
        self.languages.push(Language::default());
        Location::root(DocumentId(self.documents.len() - 1))
    }

    /// The root of every document, whether that is a schema or not.
    pub(crate) fn roots(&self) -> impl Iterator<Item = Schema<'_>> {
        (0..self.documents.len()).map(|index| self.at(&Location::root(DocumentId(index))))
    }

    pub(crate) fn is_container(&self, document: DocumentId) -> bool {
        self.containers.contains(&document)
    }

    /// The schemas in containers that something refers to.
    pub(crate) fn contained(&self) -> impl Iterator<Item = &Location> {
        let all = self.targets.iter().map(|target| &target.location);
        all.filter(|location| self.is_container(location.document))
    }

    /// Each file that is a schema, and each schema of a container that is not inside another.
    pub(crate) fn outermost(&self) -> Vec<Schema<'_>> {
        let mut found: Vec<_> = self.schema_files().collect();
        self.walk_from(Vec::new(), self.contained().collect(), &mut |schema, is_start| {
            if is_start {
                found.push(schema);
            }
        });
        found
    }

    fn schema_files(&self) -> impl Iterator<Item = Schema<'_>> {
        self.roots().filter(|root| !self.is_container(root.document))
    }

    /// The schemas from which a walk meets every one, also those that only a reference reaches.
    pub(crate) fn starts(&self) -> Vec<Schema<'_>> {
        let targets = self.targets.iter().map(|target| &target.location);
        let inner: Vec<_> =
            targets.filter(|at| !at.pointer.is_empty() || self.is_container(at.document)).collect();
        if inner.is_empty() {
            return self.schema_files().collect();
        }
        let mut starts = Vec::new();
        self.walk_from(self.schema_files().collect(), inner, &mut |schema, is_start| {
            if is_start {
                starts.push(schema);
            }
        });
        starts
    }

    /// Calls `visit` once on every schema.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(Schema<'a>)) {
        self.starts().into_iter().for_each(|start| start.walk(visit));
    }

    /// Walks `roots`, and then each of `others` that has not been met. `visit` is told where a walk starts.
    fn walk_from<'a>(
        &'a self,
        roots: Vec<Schema<'a>>,
        mut others: Vec<&Location>,
        visit: &mut impl FnMut(Schema<'a>, bool),
    ) {
        let mut unseen: FxHashSet<_> = others.iter().map(|at| self.at(at).identity()).collect();
        others.sort_by_key(|location| location.pointer.len());
        let roots = roots.into_iter().map(|root| (root, true));
        for (start, is_root) in roots.chain(others.into_iter().map(|at| (self.at(at), false))) {
            if is_root || unseen.contains(&start.identity()) {
                start.walk(&mut |schema| {
                    unseen.remove(&schema.identity());
                    visit(schema, schema.identity() == start.identity());
                });
            }
        }
    }

    pub(crate) fn at(&self, location: &Location) -> Schema<'_> {
        self.reached(location, Scope::default())
    }

    fn reached(&self, location: &Location, from: Scope) -> Schema<'_> {
        let root = &self.document(location.document).value;
        let value = follow(root, &location.pointer).unwrap_or(&Value::Null);
        Schema {
            set: self,
            document: location.document,
            value,
            scope: self.scopes.enter(from, value),
        }
    }
}

/// One schema of a [`SchemaSet`], as it is written.
#[derive(Clone, Copy)]
pub(crate) struct Schema<'a> {
    set: &'a SchemaSet,
    pub(crate) document: DocumentId,
    pub(crate) value: &'a Value,
    scope: Scope,
}

impl<'a> Schema<'a> {
    pub(crate) fn identity(self) -> Identity {
        Identity::of(self.value)
    }

    pub(crate) fn scoped_id(self) -> ScopedSchemaId {
        (self.identity(), self.scope)
    }

    pub(crate) fn patterns(self) -> &'a Arc<Patterns> {
        &self.set.patterns
    }

    pub(crate) fn source(self) -> &'a Document {
        self.set.document(self.document)
    }

    /// Whether it is a whole file that its author wrote as a schema.
    pub(crate) fn is_file(self) -> bool {
        std::ptr::eq(self.value, &self.source().value) && !self.source().is_assembled()
    }

    /// The JSON pointer to it in its document.
    pub(crate) fn pointer(self) -> String {
        let mut pointer = String::new();
        for step in self.source().steps_to(self.value) {
            match step {
                Step::Key(key) => push_pointer(&mut pointer, key),
                Step::Index(index) => push_pointer(&mut pointer, &index.to_string()),
            }
        }
        pointer
    }

    /// Another value of the same document.
    pub(crate) fn with(self, value: &'a Value) -> Schema<'a> {
        Schema { value, scope: self.set.scopes.enter(self.scope, value), ..self }
    }

    pub(crate) fn get(self, keyword: &str) -> Option<Schema<'a>> {
        keyword::get(self.value, keyword).map(|value| self.with(value))
    }

    /// The members of the list under `keyword`.
    pub(crate) fn list(self, keyword: &str) -> impl Iterator<Item = Schema<'a>> + use<'a> {
        let list = keyword::get(self.value, keyword).and_then(Value::as_array);
        list.into_iter().flatten().map(move |value| self.with(value))
    }

    /// The entries of the mapping under `keyword`.
    pub(crate) fn entries(
        self,
        keyword: &str,
    ) -> impl Iterator<Item = (&'a str, Schema<'a>)> + use<'a> {
        let map = keyword::get(self.value, keyword).and_then(Value::as_object);
        map.into_iter().flatten().map(move |(name, value)| (name.as_str(), self.with(value)))
    }

    fn target_index(self) -> Option<usize> {
        let fixed = *self.set.references.get(&self.identity())?;
        Some(self.set.scopes.target(self.identity(), self.scope).unwrap_or(fixed))
    }

    fn target_entry(self) -> Option<&'a Target> {
        self.target_index().map(|index| &self.set.targets[index])
    }

    /// What this schema's `$ref` leads to.
    pub(crate) fn target(self) -> Option<Schema<'a>> {
        self.target_entry().map(|target| self.set.reached(&target.location, self.scope))
    }

    /// Whether writing its target in its place might never end.
    fn may_recur(self) -> bool {
        self.target_entry().is_some_and(|target| target.recursive)
            || self.set.scopes.is_dynamic(self.identity())
    }

    /// The URL of this schema's `$ref`, if that is not in the project.
    pub(crate) fn outside_url(self) -> Option<&'a str> {
        if !self.set.outside.contains(&self.identity()) {
            return None;
        }
        keyword::reference(self.value)?.as_str()
    }

    /// Whether its `$ref` takes over what a parent says, apart from the parent's list of children.
    pub(crate) fn inherits(self) -> bool {
        self.set.inheriting.contains(&self.identity())
    }

    /// A name for what this schema's `$ref` leads to: its key, or else its file.
    pub(crate) fn target_name(self) -> Option<String> {
        let location = &self.target_entry()?.location;
        Some(match location.pointer.rsplit_once('/') {
            Some((_, key)) => key.replace("~1", "/").replace("~0", "~"),
            None => self.set.document(location.document).path().name().to_owned(),
        })
    }

    /// Calls `visit` on this schema and on every schema written inside it.
    pub(crate) fn walk(self, visit: &mut impl FnMut(Schema<'a>)) {
        visit(self);
        keyword::visit_subschemas(self.value, |inner| self.with(inner).walk(visit));
    }

    /// False if it is known to have no reference in it, at any depth.
    pub(crate) fn may_refer(self) -> bool {
        !self.set.self_contained.contains_key(&self.identity())
            && (self.target_index().is_some() || keyword::subschemas(self.value).next().is_some())
    }

    /// Calls `visit` with the target of each reference that is written in it.
    pub(crate) fn visit_targets(self, visit: &mut impl FnMut(Schema<'a>)) {
        if self.may_refer() {
            self.target().into_iter().for_each(&mut *visit);
            keyword::visit_subschemas(self.value, |inner| self.with(inner).visit_targets(visit));
        }
    }

    /// The result of `work`, which looks only at this schema as it is written, and at `given`. A watcher keeps
    /// it for as long as the file stays the same.
    pub(crate) fn derive<I: Hash, T: Any + Send + Sync>(
        self,
        input: I,
        work: fn(Schema<'a>, &I) -> T,
    ) -> Arc<T> {
        self.source()
            .derived
            .get_or_insert_with(self.value, (&input, self.language()), || work(self, &input))
    }

    /// The same for `work` that also follows references. It is kept until a file that they lead to changes, too.
    pub(crate) fn derive_following<I: Hash, T: Any + Send + Sync>(
        self,
        input: I,
        work: fn(Schema<'a>, &I) -> T,
    ) -> Arc<T> {
        let Some(reach) = self.set.reaches.get(self.document.0) else {
            return Arc::new(work(self, &input));
        };
        let key = (&input, reach, self.scope, self.language());
        self.source().derived.get_or_insert_with(self.value, key, || work(self, &input))
    }

    /// Whether every reference in it, and in what those lead to, was resolved and has an end.
    pub(crate) fn refs_resolve(self) -> bool {
        let (mut waiting, mut seen, mut is_whole) = (vec![self], HashSet::new(), true);
        while let Some(next) = waiting.pop() {
            next.walk(&mut |schema| match (schema.target(), keyword::reference(schema.value)) {
                (Some(target), _) => {
                    is_whole &= !self.set.looping.contains(&schema.identity());
                    waiting.extend(seen.insert(target.identity()).then_some(target))
                }
                (None, Some(written)) => {
                    is_whole &= written.as_str().is_some_and(Draft::is_meta_schema)
                        || schema.outside_url().is_some()
                }
                (None, None) => {}
            });
        }
        is_whole
    }

    /// Places `finding` at the key that holds this value.
    pub(crate) fn mark_key(self, finding: Finding) -> Finding {
        self.source().mark_key(self.value, finding)
    }

    /// Places `finding` at this value.
    pub(crate) fn mark(self, finding: Finding) -> Finding {
        self.source().mark(self.value, finding)
    }
}

/// `root.pointer(pointer)`, which copies each step twice, without that where nothing is escaped.
fn follow<'a>(root: &'a Value, pointer: &str) -> Option<&'a Value> {
    let (mut value, mut rest) = (root, pointer);
    while let Some(steps) = rest.strip_prefix('/') {
        let length = steps.bytes().position(|byte| byte == b'/' || byte == b'~');
        let (step, after) = steps.split_at(length.unwrap_or(steps.len()));
        value = match value {
            _ if after.starts_with('~') => return value.pointer(rest),
            Value::Array(list) => list.get(step.parse::<usize>().ok()?)?,
            _ => keyword::get(value, step)?,
        };
        rest = after;
    }
    Some(value)
}
