//! Reads the security of a server or an operation as AsyncAPI 3 has it, which is a list of schemes
//! that each name the scopes that they need.
//!
//! AsyncAPI 2 and OpenAPI list *requirements* instead. A requirement is a mapping from the names of
//! some schemes, all of which must be satisfied, to their scopes.

use serde_json::{Map, Value, json};

use crate::model::{ApiObject, LeftOut, SecurityScheme};
use crate::read::api::reader::DocumentReader;
use crate::source::Part;

impl DocumentReader<'_, '_> {
    /// Gives `object` the `security` of `parent`, which is in the document at `root`.
    pub(super) fn add_security(&mut self, object: &mut ApiObject, parent: &Part, root: &Part) {
        for item in self.mappings(parent, "security") {
            if item.value()["type"].is_string() {
                // A scheme that is written directly in a list has only an index for a key.
                let name = item.key().filter(|key| key.parse::<usize>().is_err());
                let fields = self.merged_object(&[item], &[]).fields;
                object.security.push(SecurityScheme { name, fields });
            } else {
                self.add_requirement(object, &item, root);
            }
        }
    }

    fn add_requirement(&mut self, object: &mut ApiObject, requirement: &Part, root: &Part) {
        let entries = requirement.entries();
        if entries.len() != 1 {
            let what = if entries.is_empty() {
                "that security is optional"
            } else {
                "that several security schemes are needed together"
            };
            object.left_out.push(LeftOut { what, part: requirement.clone() });
        }

        for (name, scopes) in entries {
            let Some(scheme) = self.required_scheme(&name, &scopes, root) else {
                let what = "a security scheme that is not defined";
                object.left_out.push(LeftOut { what, part: scopes });
                continue;
            };

            let mut fields = self.merged_object(&[scheme], &[]).fields;
            upgrade_scheme(&mut fields);
            if !scopes.items().is_empty() {
                fields.insert("scopes".to_owned(), self.copy(&scopes));
            }
            object.security.push(SecurityScheme { name: Some(name), fields });
        }
    }
}

/// Gives the keys and the type of a scheme the names that they have in AsyncAPI 3.
fn upgrade_scheme(scheme: &mut Map<String, Value>) {
    // AsyncAPI's own `apiKey` stands in for a user or a password, and so has no `name`.
    let is_sent_by_name = scheme.contains_key("name");
    match scheme.get_mut("type") {
        Some(ty) if *ty == "apiKey" && is_sent_by_name => *ty = json!("httpApiKey"),
        Some(ty) if *ty == "mutualTLS" => *ty = json!("X509"),
        _ => {}
    }

    let Some(Value::Object(flows)) = scheme.get_mut("flows") else { return };
    for flow in flows.values_mut().filter_map(Value::as_object_mut) {
        if let Some(scopes) = flow.shift_remove("scopes") {
            flow.insert("availableScopes".to_owned(), scopes);
        }
    }
}
