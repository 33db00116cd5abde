//! What the resolver needs to know of one document, before it has met any other.

use std::sync::Arc;

use serde_json::Value;

use crate::schema::index::Index;
use crate::schema::{DocumentId, from_draft3, keyword, push_all_of};
use crate::source::Document;

pub(super) struct Indexed {
    /// What is read in its place, if it is in draft-03 or has a schema with several references.
    pub(super) respelt: Option<Arc<Document>>,
    pub(super) index: Index,
}

impl Indexed {
    pub(super) fn of(id: DocumentId, document: &Document) -> Arc<Indexed> {
        document.derived.get_or_insert_with(&document.value, id, || {
            let value = from_draft3(&document.value).or_else(|| with_single_references(document));
            let respelt = value.map(|value| Arc::new(document.with_value(value)));
            Indexed { index: Index::of(id, respelt.as_deref().unwrap_or(document)), respelt }
        })
    }
}

/// The document with each second reference of one schema moved into `allOf`, if it has any.
fn with_single_references(document: &Document) -> Option<Value> {
    fn separate(schema: &mut Value) {
        let Value::Object(keywords) = schema else { return };
        keyword::for_each_subschema(keywords, &mut |_, inner| separate(inner));
        let keys = keyword::REFERENCES.into_iter().filter(|key| keywords.contains_key(*key));
        for key in keys.skip(1).collect::<Vec<_>>() {
            let member = keywords.shift_remove_entry(key).into_iter().collect();
            push_all_of(keywords, member);
        }
    }
    fn has_several(schema: &Value) -> bool {
        let keys = schema.as_object().into_iter().flat_map(|keywords| keywords.keys());
        let mut found = keys.filter(|key| keyword::REFERENCES.contains(&key.as_str())).count() > 1;
        keyword::visit_subschemas(schema, |inner| found = found || has_several(inner));
        found
    }
    if !has_several(&document.value) {
        return None;
    }
    let mut value = document.value.clone();
    separate(&mut value);
    Some(value)
}
