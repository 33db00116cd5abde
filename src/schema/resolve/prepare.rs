//! Does the part of the resolver's work that needs only one document.
//!
//! That work can be done for many documents in parallel, and `serve --watch` keeps its result for
//! as long as the file does not change.

use std::sync::Arc;

use serde_json::Value;

use super::index::Index;
use crate::schema::{DocumentId, from_draft3, keyword, push_all_of};
use crate::source::Document;

/// A document that is ready to be added to the resolver.
pub(super) struct Prepared {
    /// This is used in place of the document, if the document uses the forms of draft 3, or has a
    /// schema with several references, such as a `$ref` beside a `$dynamicRef`. The rest of the
    /// program handles neither.
    pub(super) rewritten: Option<Arc<Document>>,
    pub(super) index: Index,
}

impl Prepared {
    pub(super) fn of(id: DocumentId, document: &Document) -> Arc<Prepared> {
        document.derived.get_or_insert_with(&document.value, id, || Prepared::new(id, document))
    }

    fn new(id: DocumentId, document: &Document) -> Prepared {
        let rewritten = rewrite(&document.value).map(|value| Arc::new(document.with_value(value)));
        let index = Index::of(id, rewritten.as_deref().unwrap_or(document));
        Prepared { rewritten, index }
    }
}

/// Returns a changed copy of `root`, if it cannot be used as it is.
fn rewrite(root: &Value) -> Option<Value> {
    if let Some(upgraded) = from_draft3(root) {
        return Some(upgraded);
    }
    if !has_several_references(root) {
        return None;
    }

    let mut separated = root.clone();
    separate_references(&mut separated);
    Some(separated)
}

/// Returns whether any one schema in `schema` has, for example, both a `$ref` and a `$dynamicRef`.
fn has_several_references(schema: &Value) -> bool {
    let references = keyword::entries(schema).filter(|(key, _)| keyword::REFERENCES.contains(key));
    references.count() > 1 || keyword::subschema_values(schema).any(has_several_references)
}

/// Moves all but one of the references of each schema into its `allOf`.
fn separate_references(schema: &mut Value) {
    let Value::Object(keywords) = schema else { return };
    keyword::for_each_subschema(keywords, &mut |_, inner| separate_references(inner));

    let present: Vec<_> =
        keyword::REFERENCES.into_iter().filter(|key| keywords.contains_key(*key)).collect();
    for key in present.into_iter().skip(1) {
        let member = Value::from_iter(keywords.shift_remove_entry(key));
        push_all_of(keywords, member);
    }
}
