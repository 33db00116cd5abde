//! One pass over a document for its identifiers, anchors and references.

use std::collections::HashMap;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use serde_json::Value;
use url::Url;

use super::{DocumentId, Identity, Location, keyword, push_pointer};
use crate::source::{Document, Step};

/// A document, or a part of one with its own identifier. Fragments are relative to it.
#[derive(Debug)]
pub(super) struct Resource {
    pub(super) location: Location,
    pub(super) base: Url,
}

/// A schema whose reference has yet to be resolved.
pub(super) struct Pending {
    pub(super) location: Location,
    pub(super) resource: Rc<Resource>,
}

#[derive(Default)]
pub(super) struct Index {
    /// By absolute URL, and also as written, since `id: User` is meant as a global name.
    pub(super) resources: HashMap<String, Vec<Rc<Resource>>>,
    pub(super) roots: HashMap<DocumentId, Rc<Resource>>,
    pub(super) anchors: HashMap<(Location, String), Location>,
    pub(super) pending: Vec<Pending>,
    seen: FxHashSet<Identity>,
}

impl Index {
    pub(super) fn add_document(&mut self, id: DocumentId, document: &Document) {
        let mut base = Url::parse("file:///").expect("a constant URL");
        base.set_path(document.path().as_str());
        let mut location = Location::root(id);
        let file = Rc::new(Resource { location: location.clone(), base });
        self.roots.insert(id, file.clone());
        self.scan(&document.value, &mut location, file);
    }

    /// Indexes `schema` unless that is done. A reference may lead to a place where no keyword
    /// holds a schema, such as `#/components/schemas/Pet`.
    pub(super) fn scan(&mut self, schema: &Value, at: &mut Location, mut resource: Rc<Resource>) {
        let Some(keywords) = schema.as_object() else { return };
        if !self.seen.insert(Identity::of(schema)) {
            return;
        }
        for (key, value) in keywords {
            let anchor = match (key.as_str(), value.as_str()) {
                ("$id" | "id", Some(id)) => {
                    let (name, anchor) = id.split_once('#').unwrap_or((id, ""));
                    resource = self.declare(name, at, &resource).unwrap_or(resource);
                    anchor
                }
                ("$anchor" | "$dynamicAnchor", Some(anchor)) => anchor,
                _ => "",
            };
            if !anchor.is_empty() {
                // `$id` may follow `$anchor`, so the anchor is also filed under its own schema.
                for owner in [&resource.location, &*at] {
                    self.anchors.insert((owner.clone(), anchor.to_owned()), at.clone());
                }
            }
        }
        if keyword::reference(schema).is_some() {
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
            self.scan(inner, at, resource.clone());
            at.pointer.truncate(length);
        }
    }

    fn declare(&mut self, id: &str, at: &Location, outer: &Resource) -> Option<Rc<Resource>> {
        let base = outer.base.join(id).ok().filter(|_| !id.is_empty())?;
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
