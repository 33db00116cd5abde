//! Puts into words how the sender of a webhook proves who it is.
//!
//! An operation's `security` lists alternatives, of which a request meets one. Each alternative
//! names the schemes that are needed together.

use indexmap::IndexSet;

use crate::finding::{Code, Finding, did_you_mean};
use crate::model::Fact;
use crate::read::api::reader::DocumentReader;
use crate::schema::data_size;
use crate::source::Part;

impl DocumentReader<'_, '_> {
    /// Returns the `security` of `operation`, or else that at the top of the document at `root`.
    pub(super) fn operation_security(&mut self, operation: &Part, root: &Part) -> Option<Fact> {
        let parent = if operation.get("security").is_some() { operation } else { root };
        let list = self.get(parent, "security")?;
        if !self.spend(data_size(list.value()), operation) {
            return None;
        }

        let mut alternatives = Vec::new();
        for requirement in self.mappings(parent, "security") {
            let mut labels = Vec::new();
            for (name, scopes) in requirement.entries() {
                labels.push(self.required_scheme_label(&name, &scopes, root));
            }
            alternatives.push(if labels.is_empty() { "none".into() } else { labels.join(" + ") });
        }

        Some(match alternatives.len() {
            0 => Fact::words("Security", "none"),
            1 => Fact::values("Security", alternatives),
            _ => Fact::values("Security, any one of", alternatives),
        })
    }

    /// Returns a label such as `key · apiKey · header X-Key`, or `login · oauth2 (read, write)`.
    fn required_scheme_label(&mut self, name: &str, scopes: &Part, root: &Part) -> String {
        let mut parts = IndexSet::from([name.to_owned()]);
        if let Some(scheme) = self.required_scheme(name, scopes, root) {
            let details = scheme_details(&scheme);
            if self.spend(data_size(&details.concat().into()), scopes) {
                parts.extend(details);
            }
        }
        let label = Vec::from_iter(parts).join(" · ");

        let scopes: Vec<_> = scopes.items().iter().filter_map(Part::text).collect();
        if scopes.is_empty() { label } else { format!("{label} ({})", scopes.join(", ")) }
    }

    /// Returns the scheme called `name`, and reports it at the key of `scopes` if there is none.
    pub(in crate::read::api) fn required_scheme(
        &mut self,
        name: &str,
        scopes: &Part,
        root: &Part,
    ) -> Option<Part> {
        let components = self.get(root, "components").unwrap_or(root.child("components"));
        let schemes =
            self.get(&components, "securitySchemes").unwrap_or(components.child("securitySchemes"));
        if let Some(entry) = schemes.get(name) {
            return self.follow(&entry);
        }

        // OpenAPI 3.2 also allows the URI of a scheme, which is shown as it is written.
        if !name.contains(['/', '#']) {
            let message = format!("there is no security scheme called `{name}`");
            let names = schemes.value().as_object().into_iter().flat_map(|schemes| schemes.keys());
            let hint = did_you_mean(
                name,
                names.map(String::as_str),
                "add it under `components.securitySchemes`",
            );
            let finding = Finding::new(Code::UnknownKeyword, message).help(hint);
            self.add_finding(scopes.mark_key(finding));
        }
        None
    }
}

/// Returns the type of `scheme`, and where a request has its credentials or gets them from.
fn scheme_details(scheme: &Part) -> Vec<String> {
    let keys = ["type", "scheme", "bearerFormat", "openIdConnectUrl"];
    let mut details: Vec<_> = keys.into_iter().filter_map(|key| scheme.text_at(key)).collect();

    if let Some(place) = scheme.text_at("in")
        && let Some(name) = scheme.text_at("name")
    {
        details.push(format!("{place} {name}"));
    }
    for (name, flow) in scheme.child("flows").entries() {
        if let Some(url) = flow.text_at("tokenUrl").or(flow.text_at("authorizationUrl")) {
            details.push(format!("{name} {url}"));
        }
    }
    if scheme.value()["deprecated"] == true {
        details.push("deprecated".to_owned());
    }
    details
}
