//! One pass over a document for its identifiers, anchors and references.

use std::rc::Rc;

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
}

/// A schema whose reference, or whose discriminator's mapping, has yet to be resolved.
pub(super) struct Pending {
    pub(super) location: Location,
    pub(super) resource: Rc<Resource>,
}

#[derive(Default)]
pub(super) struct Index {
    /// By absolute URL, and also as written, since `id: User` is meant as a global name.
    pub(super) resources: FxHashMap<String, Vec<Rc<Resource>>>,
    pub(super) roots: FxHashMap<DocumentId, Rc<Resource>>,
    pub(super) anchors: FxHashMap<(Location, String), Location>,
    pub(super) pending: Vec<Pending>,
    /// The resource, the name and the place of each.
    pub(super) dynamic_anchors: Vec<(Location, String, Location)>,
    pub(super) resource_roots: FxHashSet<Identity>,
    /// The schemas that are in another draft than their document.
    pub(super) embedded: FxHashMap<Identity, Option<Draft>>,
    pub(super) self_contained: FxHashMap<Identity, usize>,
    /// One for each document.
    drafts: Vec<Option<Draft>>,
    seen: FxHashSet<Identity>,
}

impl Index {
    pub(super) fn add_document(&mut self, id: DocumentId, document: &Document) {
        let file = self.add_container(id, document, Draft::declared(&document.value));
        let root = &document.value;
        let parts = document.derived.get(root, 0, || SelfContained::in_document(root));
        self.self_contained.extend(parts.0.iter().copied());
        self.scan(&document.value, &mut Location::root(id), file);
    }

    /// Adds a document without looking into it. Its schemas are in `draft`.
    pub(super) fn add_container(
        &mut self,
        id: DocumentId,
        document: &Document,
        draft: Option<Draft>,
    ) -> Rc<Resource> {
        let mut base = Url::parse("file:///").expect("a constant URL");
        base.set_path(document.path().as_str());

        let file = Rc::new(Resource { location: Location::root(id), base });
        self.roots.insert(id, file.clone());
        self.drafts.push(draft);
        file
    }

    /// Indexes `schema` unless that is done. A reference may lead to a place where no keyword
    /// holds a schema, such as `#/components/schemas/Pet`.
    pub(super) fn scan(&mut self, schema: &Value, at: &mut Location, resource: Rc<Resource>) {
        self.scan_in(schema, at, resource, self.drafts[at.document.0]);
    }

    fn scan_in(
        &mut self,
        schema: &Value,
        at: &mut Location,
        mut resource: Rc<Resource>,
        mut draft: Option<Draft>,
    ) {
        let Some(keywords) = schema.as_object() else { return };
        let has_nothing_to_index = draft == self.drafts[at.document.0]
            && self.self_contained.contains_key(&Identity::of(schema));
        if has_nothing_to_index || !self.seen.insert(Identity::of(schema)) {
            return;
        }
        if !at.pointer.is_empty()
            && ["$id", "id"].iter().any(|key| keyword::get(schema, key).is_some())
        {
            draft = Draft::declared(schema).or(draft);
        }
        if draft != self.drafts[at.document.0] {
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
        if keyword::reference(schema).is_some() || keyword::get(schema, "discriminator").is_some() {
            self.pending.push(Pending { location: at.clone(), resource: resource.clone() });
        }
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

    fn declare(&mut self, id: &str, at: &Location, outer: &Resource) -> Option<Rc<Resource>> {
        if id.is_empty() {
            return None;
        }
        let base = outer.base.join(id).ok()?;
        let resource = Rc::new(Resource { location: at.clone(), base });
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
