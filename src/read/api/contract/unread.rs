//! Finds what a document names but the reader leaves out, so that a change to it is still seen.
//!
//! That is an object outside the project, of which only the URL is known, or a schema of headers in
//! a language that is not read. A contract has these under `unread`.

use serde_json::{Map, Value, json};

use crate::read::api::payload::SchemaFormat;
use crate::read::api::reader::DocumentReader;
use crate::read::api::traits::{Layers, merge_patch};
use crate::schema::Draft;
use crate::source::Part;

impl DocumentReader<'_, '_> {
    /// Returns the URL that `part` leads to, if it is a reference out of the project, and else null.
    pub(super) fn outside_url(&mut self, part: &Part) -> Value {
        match self.try_follow(part) {
            Ok(_) => Value::Null,
            Err(unresolved) => unresolved.external_url.and_then(|url| url.text()).into(),
        }
    }

    /// Returns the URLs of those members of a list or a mapping that are outside the project. If all
    /// of `collection` is, this returns its own URL.
    pub(super) fn outside_members(&mut self, collection: &Part) -> Value {
        let Ok(target) = self.try_follow(collection) else { return self.outside_url(collection) };

        if target.value().is_array() {
            let urls = target.items().into_iter().map(|item| self.outside_url(&item));
            return urls.filter(Value::is_string).collect();
        }

        let mut urls = Map::new();
        for (key, entry) in target.entries() {
            urls.insert(key, self.outside_url(&entry));
        }
        urls.into()
    }

    /// Returns those schemas of the headers of `message` that its merged schema does not stand for.
    pub(super) fn unread_headers(&mut self, message: &Layers, draft: Draft) -> Vec<Value> {
        let layers = message.get_all("headers");

        let mut unread = Vec::new();
        for layer in &layers {
            let schema = self.locate_schema(layer, None, draft);
            if let SchemaFormat::Unsupported(name) = schema.format {
                unread.push(json!([name.text(), self.copy(&schema.part)]));
            } else if layers.len() > 1 {
                // The merged schema keeps only the last `$ref`.
                unread.push(self.outside_url(&schema.part));
            }
        }
        unread.retain(|schema| !schema.is_null());
        unread
    }
}

/// Records in `said` that `value` is all that is known of what is under `key`.
pub(super) fn add_unread(said: &mut Value, key: &str, value: Value) {
    // Nearly always there is nothing to record.
    if !value.is_null() {
        merge_patch(said, json!({"unread": {key: value}}));
    }
}
