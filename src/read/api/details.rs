//! What documents say of a service, a server or a parameter, for people to read.

use super::Reader;
use crate::model::{Fact, Parameter, Server, ServiceVersion, literal};
use crate::source::Part;

fn link(label: &str, text: Option<String>, url: Option<String>) -> Option<Fact> {
    let shown = text.or(url.clone())?;
    let url = url.filter(|url| url.starts_with("https://") || url.starts_with("http://"));
    Some(Fact { url, ..Fact::values(label, [shown]) })
}

pub(super) fn listed(label: &str, values: Vec<String>) -> Option<Fact> {
    (!values.is_empty()).then(|| Fact::values(label, values))
}

impl Reader<'_, '_> {
    /// The title, and all else that is under `info`.
    pub(super) fn info(&mut self, root: &Part) -> Option<(String, ServiceVersion)> {
        self.node(root).require("info")?;
        let info = self.mapping(&root.child("info"))?;
        self.node(&info).require("title")?;
        let title = self.text(&info, "title").unwrap_or_else(|| root.path().bare_name().to_owned());
        let mut service = ServiceVersion::new(root.clone());
        service.version = self.text(&info, "version");
        service.description = self.prose(&info, "description");
        let contact = self.get(&info, "contact").unwrap_or(info.child("contact"));
        let license = self.get(&info, "license").unwrap_or(info.child("license"));
        service.owner = ["x-owner", "x-team"]
            .into_iter()
            .find_map(|key| info.text_at(key))
            .or(contact.text_at("name"));
        let documentation =
            self.get(&info, "externalDocs").or_else(|| self.get(root, "externalDocs"));
        let tags = [self.tags(&info), self.tags(root)].concat();
        service.facts.extend(
            [
                link("Contact", contact.text_at("email"), contact.text_at("url")),
                link("Licence", license.text_at("name"), license.text_at("url")),
                link("Documentation", None, documentation.and_then(|docs| docs.text_at("url"))),
                listed("Tags", tags),
            ]
            .into_iter()
            .flatten(),
        );
        Some((title, service))
    }

    pub(super) fn tags(&mut self, holder: &Part) -> Vec<String> {
        let tags: Vec<_> =
            self.list(holder, "tags").iter().filter_map(|tag| self.follow(tag)).collect();
        tags.iter().filter_map(|tag| tag.text_at("name").or_else(|| tag.text())).collect()
    }

    pub(super) fn servers(&mut self, root: &Part) -> Vec<Server> {
        let mut servers = Vec::new();
        for (name, written) in self.entries(root, "servers") {
            let Some(server) = self.mapping(&written) else { continue };
            let text = |key| server.text_at(key).unwrap_or_default();
            let path = text("pathname");
            let separator = if path.is_empty() || path.starts_with('/') { "" } else { "/" };
            let mut facts = Vec::from_iter(self.security(&server, root));
            for variable in self.parameters(&server, "variables") {
                let values = variable.facts.into_iter().flat_map(|fact| fact.values);
                let values: indexmap::IndexSet<_> = values.collect();
                facts.extend(listed(&format!("{{{}}}", variable.name), Vec::from_iter(values)));
            }
            servers.push(Server {
                name,
                address: format!("{}{}{separator}{path}", text("url"), text("host")),
                protocol: format!("{} {}", text("protocol"), text("protocolVersion"))
                    .trim()
                    .to_owned(),
                description: self.prose(&server, "description"),
                facts,
                bindings: self.bindings(std::slice::from_ref(&server)),
            });
        }
        servers
    }

    /// Version 3 lists the schemes. Version 2 and OpenAPI list their names.
    pub(super) fn security(&mut self, holder: &Part, root: &Part) -> Option<Fact> {
        let mut schemes = Vec::new();
        for item in self.mappings(holder, "security") {
            if item.value()["type"].is_string() {
                schemes.push(item);
                continue;
            }
            for (name, _) in item.entries() {
                let declared = root.child("components").child("securitySchemes").child(&name);
                schemes.extend(self.follow(&declared));
            }
        }
        let words = |scheme: &Part| {
            let name = scheme.key().filter(|key| key.parse::<usize>().is_err());
            let parts =
                [name, scheme.text_at("type"), scheme.text_at("scheme")].into_iter().flatten();
            Vec::from_iter(parts.collect::<indexmap::IndexSet<_>>()).join(" · ")
        };
        listed("Security", schemes.iter().map(words).collect())
    }

    /// The parameters of a channel, or the variables of a server.
    pub(super) fn parameters(&mut self, holder: &Part, key: &str) -> Vec<Parameter> {
        const SHOWN: [(&str, &str); 7] = [
            ("type", "Type"),
            ("format", "Format"),
            ("pattern", "Pattern"),
            ("enum", "Legal values"),
            ("default", "Default"),
            ("examples", "Examples"),
            ("location", "Taken from"),
        ];
        let mut parameters = Vec::new();
        for (name, written) in self.entries(holder, key) {
            let own = self.follow(&written).unwrap_or(written);
            // Version 2 describes the value with a schema.
            let schema = self.get(&own, "schema").unwrap_or(own.clone());
            let mut facts = Vec::new();
            for (key, label) in SHOWN {
                let Some(held) = own.get(key).or(schema.get(key)) else { continue };
                let value = self.copy(&held);
                facts.extend(listed(
                    label,
                    value
                        .as_array()
                        .map_or(std::slice::from_ref(&value), Vec::as_slice)
                        .iter()
                        .map(literal)
                        .collect(),
                ));
            }
            let description =
                self.prose(&own, "description").or_else(|| self.prose(&schema, "description"));
            parameters.push(Parameter { name, description, facts });
        }
        parameters
    }
}
