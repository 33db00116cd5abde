//! This file adds servers to an AsyncAPI document, and the security schemes that guard servers and
//! operations.

use serde_json::{Value, json};

use super::bindings::Owner;
use super::carry::Fields;
use super::document::Document;
use super::json::legal_key;
use super::layout;
use crate::model::{ApiObject, SecurityScheme, Server, placeholders};

impl<'a> Document<'_, 'a> {
    pub(super) fn add_server(&mut self, server: &'a Server) {
        let mut carrier = self.carrier(&server.object);
        let mut fields = carrier.object(&server.object, &layout::SERVER);
        carrier.add_bindings(&mut fields, server.bindings.as_ref(), Owner::Server);
        self.add_security(&mut fields, &server.object);

        // AsyncAPI demands these two keys, and an entry for each variable.
        for key in ["host", "protocol"] {
            fields.entry(key).or_insert(json!(""));
        }
        for name in placeholders(&server.address) {
            let variables = fields.entry("variables").or_insert(json!({}));
            if variables[name].is_null() {
                variables[name] = json!({});
            }
        }

        let key = self.servers.add(&legal_key(&server.name), fields.into());
        self.server_keys.insert(&server.name, key);
    }

    /// Adds the security of `object` to its exported `fields`.
    pub(super) fn add_security(&mut self, fields: &mut Fields, object: &ApiObject) {
        if !object.security.is_empty() {
            let schemes = object.security.iter().map(|scheme| self.security_entry(scheme, object));
            fields.insert("security".to_owned(), schemes.collect());
        }
    }

    /// Returns a reference to `scheme`, or the scheme itself if it has no name. A scheme has its
    /// scopes inside it, so one that is used with several sets of them becomes several components.
    fn security_entry(&mut self, scheme: &SecurityScheme, user: &ApiObject) -> Value {
        let fields = self.carrier(user).fields(&scheme.fields, &layout::SECURITY_SCHEME);
        let Some(name) = &scheme.name else { return fields.into() };

        let key = self
            .security_keys
            .entry(json!([name, fields]))
            .or_insert_with(|| self.security_schemes.add(&legal_key(name), fields.into()));
        json!({"$ref": format!("#/components/securitySchemes/{key}")})
    }
}
