//! One pass over a document for its identifiers, anchors and references.

use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;
use url::Url;

use super::self_contained::SelfContained;
use super::{DocumentId, Draft, Identity, Location, keyword, push_pointer};
use crate::source::{Document, Step};

/// A document, or a part of one with its own identifier. Fragments are relative to it.
#[derive(Debug)]
pub(super) struct Resource {
    pub(super) location: Location,
    pub(super) base: Url,
    /// That of its whole document.
    pub(super) draft: Option<Draft>,
}

/// A `$ref`, or anything else that names a schema as one does.
pub(super) struct Reference {
    pub(super) text: String,
    /// The URL that the part before its `#` stands for, if it stands for one.
    pub(super) absolute: String,
}

impl Reference {
    pub(super) fn new(text: &str, from: &Resource) -> Reference {
        let name = text.split_once('#').map_or(text, |(name, _)| name);
        let absolute = from.base.join(name).map(String::from).unwrap_or_default();
        Reference { text: text.to_owned(), absolute }
    }

    /// The parts before and after its `#`.
    pub(super) fn split(&self) -> (&str, &str) {
        self.text.split_once('#').unwrap_or((&self.text, ""))
    }
}

/// A schema with something that has yet to be resolved.
pub(super) struct Pending {
    pub(super) schema: Identity,
    pub(super) location: Location,
    pub(super) resource: Arc<Resource>,
    pub(super) task: Task,
}

pub(super) enum Task {
    Reference(Reference),
    /// Its `$ref` is not text.
    Malformed,
    /// That of its discriminator.
    Mapping,
}

#[derive(Default)]
pub(super) struct Index {
    /// By absolute URL, and also as written, since `id: User` is meant as a global name.
    pub(super) resources: FxHashMap<String, Vec<Arc<Resource>>>,
    pub(super) roots: FxHashMap<DocumentId, Arc<Resource>>,
    pub(super) anchors: FxHashMap<(Location, String), Location>,
    pub(super) pending: Vec<Arc<Pending>>,
    /// The resource, the name and the place of each.
    pub(super) dynamic_anchors: Vec<(Location, String, Location)>,
    pub(super) resource_roots: FxHashSet<Identity>,
    /// The schemas that are in another draft than their document.
    pub(super) embedded: FxHashMap<Identity, Option<Draft>>,
    pub(super) self_contained: FxHashMap<Identity, usize>,
    /// Each `$schema` that names no draft, and so may be a meta-schema of the project.
    pub(super) meta_schemas: FxHashMap<DocumentId, String>,
    seen: FxHashSet<Identity>,
}

impl Index {
    /// The index of one document by itself.
    pub(super) fn of(id: DocumentId, document: &Document) -> Index {
        let (mut index, root) = (Index::default(), &document.value);
        let file = index.add_container(id, document, Draft::declared(root));
        index.self_contained.extend(SelfContained::in_document(root).0);
        index.scan(root, &mut Location::root(id), file);
        index
    }

    /// Takes in the index of another document.
    pub(super) fn merge(&mut self, other: &Index) {
        fn add<K: Clone + Eq + Hash, V: Clone>(all: &mut FxHashMap<K, V>, more: &FxHashMap<K, V>) {
            all.extend(more.iter().map(|(key, value)| (key.clone(), value.clone())));
        }
        other.resources.iter().for_each(|(name, found)| {
            self.resources.entry(name.clone()).or_default().extend_from_slice(found)
        });
        add(&mut self.roots, &other.roots);
        add(&mut self.anchors, &other.anchors);
        add(&mut self.embedded, &other.embedded);
        add(&mut self.self_contained, &other.self_contained);
        add(&mut self.meta_schemas, &other.meta_schemas);
        self.pending.extend_from_slice(&other.pending);
        self.dynamic_anchors.extend_from_slice(&other.dynamic_anchors);
        self.resource_roots.extend(&other.resource_roots);
        self.seen.extend(&other.seen);
    }

    /// Adds a document without looking into it. Its schemas are in `draft`.
    pub(super) fn add_container(
        &mut self,
        id: DocumentId,
        document: &Document,
        draft: Option<Draft>,
    ) -> Arc<Resource> {
        let mut base = Url::parse("file:///").expect("a constant URL");
        base.set_path(document.path().as_str());

        let file = Arc::new(Resource { location: Location::root(id), base, draft });
        self.roots.insert(id, file.clone());
        if let Some(uri) = document.value["$schema"].as_str()
            && Draft::named(uri).is_none()
            && !uri.trim_end_matches('#').contains('#')
            && document.value.get("self").is_none()
        {
            self.meta_schemas.insert(id, uri.trim_end_matches('#').to_owned());
        }
        file
    }

    /// Indexes `schema` unless that is done. A reference may lead to a place where no keyword
    /// holds a schema, such as `#/components/schemas/Pet`.
    pub(super) fn scan(&mut self, schema: &Value, at: &mut Location, resource: Arc<Resource>) {
        let draft = resource.draft;
        self.scan_in(schema, at, resource, draft);
    }

    fn scan_in(
        &mut self,
        schema: &Value,
        at: &mut Location,
        mut resource: Arc<Resource>,
        mut draft: Option<Draft>,
    ) {
        let Some(keywords) = schema.as_object() else { return };
        let has_nothing_to_index =
            draft == resource.draft && self.self_contained.contains_key(&Identity::of(schema));
        if has_nothing_to_index || !self.seen.insert(Identity::of(schema)) {
            return;
        }
        if !at.pointer.is_empty()
            && ["$id", "id"].iter().any(|key| keyword::get(schema, key).is_some())
        {
            draft = Draft::declared(schema).or(draft);
        }
        if draft != resource.draft {
            self.embedded.insert(Identity::of(schema), draft);
        }
        // Beside a `$ref`, old drafts ignore an identifier too. At the root, people's tools do not.
        let is_ignored = draft.is_some_and(Draft::ignores_ref_siblings)
            && keywords.contains_key("$ref")
            && !at.pointer.is_empty();
        let text = |key| keyword::get(schema, key).and_then(Value::as_str);
        let mut anchors = vec![text("$anchor"), text("$dynamicAnchor")];
        if !is_ignored {
            for id in ["id", "$id"].into_iter().filter_map(text) {
                let (name, anchor) = id.split_once('#').unwrap_or((id, ""));
                if let Some(own) = self.declare(name, at, &resource) {
                    self.resource_roots.insert(Identity::of(schema));
                    resource = own;
                }
                anchors.push(Some(anchor));
            }
        }
        for anchor in anchors.into_iter().flatten().filter(|anchor| !anchor.is_empty()) {
            self.anchors.insert((resource.location.clone(), anchor.to_owned()), at.clone());
        }
        let is_recursive = resource.location == *at && schema["$recursiveAnchor"] == true;
        if let Some(name) = text("$dynamicAnchor").or(is_recursive.then_some("")) {
            self.dynamic_anchors.push((resource.location.clone(), name.to_owned(), at.clone()));
        }
        self.note_tasks(schema, at, &resource);
        let length = at.pointer.len();
        for (keyword, step, inner) in keyword::subschemas(schema) {
            push_pointer(&mut at.pointer, keyword);
            match step {
                Some(Step::Key(name)) => push_pointer(&mut at.pointer, name),
                Some(Step::Index(index)) => push_pointer(&mut at.pointer, &index.to_string()),
                None => {}
            }
            self.scan_in(inner, at, resource.clone(), draft);
            at.pointer.truncate(length);
        }
    }

    fn note_tasks(&mut self, schema: &Value, at: &Location, resource: &Arc<Resource>) {
        let reference = match keyword::reference(schema).map(Value::as_str) {
            // Every validator carries the meta-schemas, so a reference to one stays as it is.
            Some(Some(text)) if Draft::is_meta_schema(text) => None,
            Some(Some(text)) => Some(Task::Reference(Reference::new(text, resource))),
            Some(None) => Some(Task::Malformed),
            None => None,
        };
        let mapping = keyword::get(schema, "discriminator").map(|_| Task::Mapping);
        for task in reference.into_iter().chain(mapping) {
            let (location, resource) = (at.clone(), resource.clone());
            let schema = Identity::of(schema);
            self.pending.push(Arc::new(Pending { schema, location, resource, task }));
        }
    }

    fn declare(&mut self, id: &str, at: &Location, outer: &Resource) -> Option<Arc<Resource>> {
        if id.is_empty() {
            return None;
        }
        let base = outer.base.join(id).ok()?;
        let resource = Arc::new(Resource { location: at.clone(), base, draft: outer.draft });
        let mut names = vec![resource.base.to_string(), id.to_owned()];
        names.dedup();
        for name in names {
            self.resources.entry(name).or_default().push(resource.clone());
        }
        if at.pointer.is_empty() {
            self.roots.insert(at.document, resource.clone());
        }
        Some(resource)
    }
}
