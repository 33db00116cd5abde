//! Scans documents for their identifiers, anchors and references, so that each reference can then
//! be resolved by looking things up.

use std::borrow::Cow;
use std::hash::Hash;
use std::sync::Arc;

use percent_encoding::percent_decode_str;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;
use url::Url;

use super::self_contained;
use crate::schema::handle::push_step;
use crate::schema::keyword::Subschema;
use crate::schema::{DocumentId, Draft, Identity, Location, keyword};
use crate::source::{Document, push_pointer};

/// A document, or a schema inside one that has its own `$id`. References are relative to the
/// nearest resource around them.
#[derive(Debug)]
pub(super) struct Resource {
    pub(super) location: Location,
    /// This is the resource's `$id` as an absolute URL, or else the `file:` URL of its document.
    pub(super) base: Url,
    /// This is the draft of the whole document.
    pub(super) draft: Option<Draft>,
}

/// The text of a `$ref`, or of anything else that names a schema in the same way.
pub(super) struct Reference {
    pub(super) text: String,
    /// This is the URL that the part before the `#` stands for. It is empty if there is none.
    pub(super) absolute_url: String,
}

impl Reference {
    pub(super) fn new(text: &str, from: &Resource) -> Reference {
        let (name, _) = split_at_fragment(text);
        let absolute_url = from.base.join(name).map(String::from).unwrap_or_default();
        Reference { text: text.to_owned(), absolute_url }
    }

    /// Returns the part before the `#`, which names a resource.
    pub(super) fn name(&self) -> &str {
        let (name, _) = split_at_fragment(&self.text);
        name
    }

    /// Returns the part after the `#`, which is a JSON pointer or the name of an anchor.
    pub(super) fn fragment(&self) -> &str {
        let (_, fragment) = split_at_fragment(&self.text);
        fragment
    }
}

fn split_at_fragment(uri: &str) -> (&str, &str) {
    uri.split_once('#').unwrap_or((uri, ""))
}

pub(super) fn percent_decode(text: &str) -> Cow<'_, str> {
    percent_decode_str(text).decode_utf8_lossy()
}

/// A schema with something in it that has yet to be resolved.
pub(super) struct Pending {
    pub(super) schema: Identity,
    pub(super) location: Location,
    /// This is the nearest resource around the schema.
    pub(super) resource: Arc<Resource>,
    pub(super) task: Task,
}

pub(super) enum Task {
    Reference(Reference),
    /// The schema has a `$ref` that is not a string, which is to be reported.
    MalformedReference,
    /// The schema has a `discriminator`, whose `mapping` may name other schemas.
    Discriminator,
}

/// A `$dynamicAnchor`. A `$recursiveAnchor` is recorded as one whose name is empty.
#[derive(Clone)]
pub(super) struct DynamicAnchor {
    pub(super) resource: Location,
    pub(super) name: String,
    pub(super) location: Location,
}

/// All that has been found in one document, or in several.
#[derive(Default)]
pub(super) struct Index {
    /// This has the resources under their absolute URLs. It also has them under their ids as those
    /// are written, because `id: User` is meant as a global name.
    pub(super) resources: FxHashMap<String, Vec<Arc<Resource>>>,
    /// This has the resource at the root of each document.
    pub(super) roots: FxHashMap<DocumentId, Arc<Resource>>,
    /// These schemas have an `$id` of their own.
    pub(super) resource_roots: FxHashSet<Identity>,

    /// This has the location of each anchor, under the location of its resource and its name.
    pub(super) anchors: FxHashMap<(Location, String), Location>,
    pub(super) dynamic_anchors: Vec<DynamicAnchor>,
    pub(super) pending: Vec<Arc<Pending>>,

    /// This has the draft of each subschema whose draft differs from its document's.
    pub(super) embedded_drafts: FxHashMap<Identity, Option<Draft>>,
    /// This has each `$schema` that names no draft, and so may be a meta-schema in the project.
    pub(super) custom_meta_schemas: FxHashMap<DocumentId, String>,

    /// This has the size of each outermost schema that has no reference, id or anchor in it. The
    /// scan skips those. See `self_contained.rs`.
    pub(super) self_contained: FxHashMap<Identity, usize>,
    scanned: FxHashSet<Identity>,
}

impl Index {
    /// Returns the index of one schema document.
    pub(super) fn of(id: DocumentId, document: &Document) -> Index {
        let root = &document.value;
        let mut index = Index::default();
        let resource = index.add_document(id, document, Draft::declared(root));

        index.self_contained.extend(self_contained::find_outermost(root));
        index.scan(root, &mut Location::root(id), resource);
        index
    }

    /// Adds the index of another document to this one.
    pub(super) fn merge(&mut self, other: &Index) {
        // Each id has a list of its own, so the order in which the ids come does not matter.
        other.resources.iter().for_each(|(id, resources)| {
            self.resources.entry(id.clone()).or_default().extend_from_slice(resources);
        });
        extend_cloned(&mut self.roots, &other.roots);
        self.resource_roots.extend(&other.resource_roots);

        extend_cloned(&mut self.anchors, &other.anchors);
        self.dynamic_anchors.extend_from_slice(&other.dynamic_anchors);
        self.pending.extend_from_slice(&other.pending);

        extend_cloned(&mut self.embedded_drafts, &other.embedded_drafts);
        extend_cloned(&mut self.custom_meta_schemas, &other.custom_meta_schemas);

        extend_cloned(&mut self.self_contained, &other.self_contained);
        self.scanned.extend(&other.scanned);
    }

    /// Adds a document whose schemas are in `draft`, without scanning it. Returns its resource.
    pub(super) fn add_document(
        &mut self,
        id: DocumentId,
        document: &Document,
        draft: Option<Draft>,
    ) -> Arc<Resource> {
        if let Some(uri) = custom_meta_schema(&document.value) {
            self.custom_meta_schemas.insert(id, uri.to_owned());
        }

        let mut base = Url::parse("file:///").expect("a constant URL");
        base.set_path(document.path().as_str());
        let resource = Arc::new(Resource { location: Location::root(id), base, draft });
        self.roots.insert(id, resource.clone());
        resource
    }

    /// Indexes `schema` and its subschemas, unless that has been done. `location` is where `schema`
    /// is. The scan appends to its pointer on the way down, and restores it before returning.
    ///
    /// The resolver also calls this on the target of each reference, because a reference may lead
    /// to a place where no keyword holds a schema, such as `#/components/schemas/Pet`.
    pub(super) fn scan(
        &mut self,
        schema: &Value,
        location: &mut Location,
        resource: Arc<Resource>,
    ) {
        let draft = resource.draft;
        self.scan_in_draft(schema, location, resource, draft);
    }

    fn scan_in_draft(
        &mut self,
        schema: &Value,
        location: &mut Location,
        outer_resource: Arc<Resource>,
        outer_draft: Option<Draft>,
    ) {
        let identity = Identity::of(schema);
        let document_draft = outer_resource.draft;
        let has_nothing_to_index = !schema.is_object()
            || (outer_draft == document_draft && self.self_contained.contains_key(&identity));
        if has_nothing_to_index || !self.scanned.insert(identity) {
            return;
        }

        let draft = embedded_draft(schema, location).or(outer_draft);
        if draft != document_draft {
            self.embedded_drafts.insert(identity, draft);
        }

        let ids = effective_ids(schema, location, draft);
        let mut resource = outer_resource;
        for id in ids.into_iter().flatten() {
            resource = self.add_resource(id, identity, location, &resource).unwrap_or(resource);
        }
        self.add_anchors(schema, ids, location, &resource);
        self.add_pending(schema, location, &resource);

        let pointer_length = location.pointer.len();
        for Subschema { keyword, step, value } in keyword::subschemas(schema) {
            push_pointer(&mut location.pointer, keyword);
            if let Some(step) = step {
                push_step(&mut location.pointer, step);
            }
            self.scan_in_draft(value, location, resource.clone(), draft);
            location.pointer.truncate(pointer_length);
        }
    }

    /// Records and returns the resource that `id` declares. An id such as `#name` declares none.
    fn add_resource(
        &mut self,
        id: &str,
        schema: Identity,
        location: &Location,
        outer: &Resource,
    ) -> Option<Arc<Resource>> {
        let (name, _) = split_at_fragment(id);
        if name.is_empty() {
            return None;
        }
        let base = outer.base.join(name).ok()?;
        let resource = Arc::new(Resource { location: location.clone(), base, draft: outer.draft });

        let url = resource.base.as_str();
        self.resources.entry(url.to_owned()).or_default().push(resource.clone());
        if name != url {
            self.resources.entry(name.to_owned()).or_default().push(resource.clone());
        }

        self.resource_roots.insert(schema);
        if location.pointer.is_empty() {
            self.roots.insert(location.document, resource.clone());
        }
        Some(resource)
    }

    /// Records the anchors of `schema`. Old drafts write an anchor as the fragment of one of `ids`.
    fn add_anchors(
        &mut self,
        schema: &Value,
        ids: [Option<&str>; 2],
        location: &Location,
        resource: &Resource,
    ) {
        let dynamic_anchor = text(schema, "$dynamicAnchor");
        let in_ids = ids.into_iter().flatten().map(split_at_fragment).map(|(_, anchor)| anchor);
        for name in text(schema, "$anchor").into_iter().chain(dynamic_anchor).chain(in_ids) {
            if !name.is_empty() {
                self.anchors.insert((resource.location.clone(), name.to_owned()), location.clone());
            }
        }

        // A `$recursiveAnchor` counts only at the root of a resource.
        let has_recursive_anchor =
            resource.location == *location && schema["$recursiveAnchor"] == true;
        if dynamic_anchor.is_some() || has_recursive_anchor {
            self.dynamic_anchors.push(DynamicAnchor {
                resource: resource.location.clone(),
                name: dynamic_anchor.unwrap_or_default().to_owned(),
                location: location.clone(),
            });
        }
    }

    /// Records the reference and the discriminator of `schema`, to be resolved later.
    fn add_pending(&mut self, schema: &Value, location: &Location, resource: &Arc<Resource>) {
        let reference = match keyword::reference(schema) {
            None => None,
            // Every validator carries the meta-schemas, so a reference to one stays as it is.
            Some(Value::String(text)) if Draft::is_meta_schema(text) => None,
            Some(Value::String(text)) => Some(Task::Reference(Reference::new(text, resource))),
            Some(_) => Some(Task::MalformedReference),
        };
        let discriminator = keyword::get(schema, "discriminator").map(|_| Task::Discriminator);

        for task in reference.into_iter().chain(discriminator) {
            self.pending.push(Arc::new(Pending {
                schema: Identity::of(schema),
                location: location.clone(),
                resource: resource.clone(),
                task,
            }));
        }
    }
}

/// Returns the `$schema` of a document, if that could be a meta-schema in the project.
fn custom_meta_schema(root: &Value) -> Option<&str> {
    let written = root["$schema"].as_str()?;
    let uri = written.trim_end_matches('#');

    // A self-describing schema, as Snowplow's are, has a `self` and names a registry's meta-schema.
    let is_self_describing = root.get("self").is_some();
    if Draft::named(written).is_some() || uri.contains('#') || is_self_describing {
        return None;
    }
    Some(uri)
}

/// Returns the draft that a schema inside a document declares. Only one that has an id may do that.
fn embedded_draft(schema: &Value, location: &Location) -> Option<Draft> {
    let has_id = keyword::get(schema, "$id").is_some() || keyword::get(schema, "id").is_some();
    if has_id && !location.pointer.is_empty() { Draft::declared(schema) } else { None }
}

/// Returns the `id` and the `$id` of `schema`, as far as they have an effect.
fn effective_ids<'a>(
    schema: &'a Value,
    location: &Location,
    draft: Option<Draft>,
) -> [Option<&'a str>; 2] {
    // Beside a `$ref`, old drafts ignore an id too. At the root, people's tools do not.
    let are_ignored = draft.is_some_and(Draft::ignores_ref_siblings)
        && keyword::get(schema, "$ref").is_some()
        && !location.pointer.is_empty();
    if are_ignored { [None, None] } else { [text(schema, "id"), text(schema, "$id")] }
}

fn text<'a>(schema: &'a Value, key: &str) -> Option<&'a str> {
    keyword::get(schema, key)?.as_str()
}

fn extend_cloned<K: Clone + Eq + Hash, V: Clone>(
    map: &mut FxHashMap<K, V>,
    more: &FxHashMap<K, V>,
) {
    map.extend(more.iter().map(|(key, value)| (key.clone(), value.clone())));
}
