//! Gives the `security` of a server or an operation one form for its contract.
//!
//! AsyncAPI 3 lists the schemes themselves. AsyncAPI 2 and OpenAPI list mappings from the names of
//! schemes to the scopes that are needed. A name is only a reference, so it is replaced by its
//! scheme.

use serde_json::{Value, json};

use crate::read::api::reader::DocumentReader;
use crate::source::Part;

impl DocumentReader<'_, '_> {
    /// Returns the ways to be let in that `parent` lists, in the document at `root`. Each is a
    /// scheme, or else has several under `allOf`.
    pub(super) fn security_alternatives(&mut self, parent: &Part, root: &Part) -> Vec<Value> {
        let list = self.target_or_itself(&parent.child("security"));

        let mut alternatives = Vec::new();
        for item in list.items() {
            let item = self.target_or_itself(&item);
            let value = item.value();
            if value["type"].is_string() || value["$ref"].is_string() || !value.is_object() {
                alternatives.push(normalized_scheme(self.inlined(&item)));
                continue;
            }

            let mut schemes = Vec::new();
            for (name, scopes) in item.entries() {
                schemes.push(self.named_scheme(&name, &scopes, root));
            }
            match <[Value; 1]>::try_from(schemes) {
                Ok([only]) => alternatives.push(only),
                Err(schemes) => alternatives.push(json!({"allOf": schemes})),
            }
        }
        alternatives
    }

    /// Returns the scheme that the document at `root` calls `name`, with the `scopes` that are
    /// needed of it.
    fn named_scheme(&mut self, name: &str, scopes: &Part, root: &Part) -> Value {
        let components = self.target_or_itself(&root.child("components"));
        let schemes = self.target_or_itself(&components.child("securitySchemes"));

        let mut scheme = self.inlined(&schemes.child(name));
        if !scheme.is_object() {
            scheme = json!({"undefined": name});
        }
        scheme["scopes"] = self.inlined(scopes);
        normalized_scheme(scheme)
    }
}

fn normalized_scheme(mut scheme: Value) -> Value {
    let is_in_header = scheme["in"] == "header";
    let Value::Object(members) = &mut scheme else { return scheme };
    members.retain(|_, member| !member.is_null() && *member != json!([]));

    // HTTP ignores the letter case of a header's name, and of a scheme such as `Bearer`.
    for (key, member) in members.iter_mut() {
        if let Value::String(text) = member
            && (key == "scheme" || (key == "name" && is_in_header))
        {
            text.make_ascii_lowercase();
        }
    }

    if let Some(Value::Object(flows)) = members.get_mut("flows") {
        flows.values_mut().for_each(separate_scopes_from_prose);
    }
    scheme
}

/// An OAuth flow maps the name of each scope to its description. This makes a list of the names, and
/// one description of the rest.
fn separate_scopes_from_prose(flow: &mut Value) {
    let Value::Object(members) = flow else { return };

    // Version 3 of AsyncAPI has renamed the key.
    for key in ["scopes", "availableScopes"] {
        let Some(Value::Object(scopes)) = members.get_mut(key) else { continue };
        scopes.sort_keys();
        let names: Vec<_> = scopes.keys().cloned().collect();
        let description = Value::Object(std::mem::take(scopes)).to_string();

        members.shift_remove(key);
        members.insert("availableScopes".to_owned(), names.into());
        members.insert("description".to_owned(), description.into());
    }
}
