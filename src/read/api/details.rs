//! Reads the descriptive parts of an AsyncAPI or OpenAPI document: its `info`, tags, servers,
//! security schemes and parameters.
//!
//! Most of them become a [`Fact`], which is a label and some values for a page to show.

use indexmap::IndexSet;
use serde_json::Value;

use super::asyncapi_keys::{PARAMETER_KEYS, SERVER_KEYS};
use super::objects::facts;
use super::reader::DocumentReader;
use super::references::is_reference;
use super::services::ServiceDocument;
use crate::model::{ApiObject, Fact, Parameter, Server, ServiceVersion, literal};
use crate::source::Part;

/// These are the keys of a parameter that a page shows, each with its label.
const PARAMETER_LABELS: [(&str, &str); 7] = [
    ("type", "Type"),
    ("format", "Format"),
    ("pattern", "Pattern"),
    ("enum", "Legal values"),
    ("default", "Default"),
    ("examples", "Examples"),
    ("location", "Taken from"),
];

impl DocumentReader<'_, '_> {
    /// Reads the `info` of the document at `root`, and returns a service without any channels yet.
    pub(super) fn read_info(&mut self, root: &Part) -> Option<ServiceDocument> {
        self.node(root).require("info")?;
        let info = self.mapping(&root.child("info"))?;
        self.node(&info).require("title")?;
        let title = self.text(&info, "title").unwrap_or_else(|| root.path().bare_name().to_owned());

        let mut service = ServiceVersion::new(root.clone());
        service.version = self.text(&info, "version");
        service.description = self.prose(&info, "description");
        service.object = self.document_object(root);

        let contact = self.get(&info, "contact").unwrap_or(info.child("contact"));
        let license = self.get(&info, "license").unwrap_or(info.child("license"));
        service.owner = info
            .text_at("x-owner")
            .or_else(|| info.text_at("x-team"))
            .or_else(|| contact.text_at("name"));

        // AsyncAPI 3 has `externalDocs` and `tags` under `info`, and the other specifications have
        // them at the top.
        let docs = self.get(&info, "externalDocs").or_else(|| self.get(root, "externalDocs"));
        let tags = [self.tags(&info), self.tags(root)].concat();

        let facts = &mut service.facts;
        facts.extend(list_fact("Id", Vec::from_iter(root.text_at("id"))));
        facts.extend(link_fact("Contact", contact.text_at("email"), contact.text_at("url")));
        facts.extend(link_fact("Licence", license.text_at("name"), license.text_at("url")));
        facts.extend(link_fact("Terms of service", None, info.text_at("termsOfService")));
        facts.extend(link_fact("Documentation", None, docs.and_then(|docs| docs.text_at("url"))));
        facts.extend(list_fact("Tags", tags));

        Some(ServiceDocument { title, service })
    }

    /// Returns the names of the `tags` of `parent`. A tag is a mapping with a `name`, or just a
    /// name.
    pub(super) fn tags(&mut self, parent: &Part) -> Vec<String> {
        let mut names = Vec::new();
        for item in self.list(parent, "tags") {
            if let Some(tag) = self.follow(&item) {
                names.extend(tag.text_at("name").or_else(|| tag.text()));
            }
        }
        names
    }

    /// Returns the servers of the AsyncAPI document at `root`.
    pub(super) fn servers(&mut self, root: &Part) -> Vec<Server> {
        let mut servers = Vec::new();
        for (name, entry) in self.entries(root, "servers") {
            let Some(server) = self.mapping(&entry) else { continue };
            self.node(&server).allow_keys(&SERVER_KEYS);
            let object = self.server_object(&server, root);

            let mut facts = Vec::from_iter(self.security(&server, root));
            for variable in self.parameters(&server, "variables") {
                facts.extend(variable_fact(variable, &object));
            }
            facts.extend(list_fact("Tags", self.tags(&server)));
            facts.extend(facts::of_object(&object, None));

            servers.push(Server {
                name,
                address: server_address(&server),
                protocol: server_protocol(&server),
                description: self.prose(&server, "description"),
                facts,
                bindings: self.bindings(std::slice::from_ref(&server)),
                contract: self.server_contract(&server, root),
                object,
            });
        }
        servers
    }

    /// Returns a fact that lists the security schemes of `parent`, in the document at `root`.
    pub(super) fn security(&mut self, parent: &Part, root: &Part) -> Option<Fact> {
        let mut alternatives = Vec::new();
        for item in self.mappings(parent, "security") {
            // AsyncAPI 3 lists the schemes themselves.
            if item.value()["type"].is_string() {
                alternatives.push(security_scheme_label(&item));
                continue;
            }

            // AsyncAPI 2 lists mappings, whose keys name the schemes that are needed together.
            let mut labels = Vec::new();
            for (name, scopes) in item.entries() {
                let scheme = self.required_scheme(&name, &scopes, root);
                labels.push(scheme.as_ref().map_or(name, security_scheme_label));
            }
            alternatives.push(if labels.is_empty() { "none".into() } else { labels.join(" + ") });
        }
        list_fact("Security", alternatives)
    }

    /// Returns the parameters of a channel or the variables of a server, which are under `key`.
    pub(super) fn parameters(&mut self, parent: &Part, key: &str) -> Vec<Parameter> {
        let entries = self.entries(parent, key);
        entries.into_iter().map(|(name, entry)| self.parameter(name, entry)).collect()
    }

    fn parameter(&mut self, name: String, entry: Part) -> Parameter {
        let parameter = self.follow(&entry).unwrap_or(entry);
        if !is_reference(&parameter) {
            self.node(&parameter).allow_keys(&PARAMETER_KEYS);
        }

        // AsyncAPI 2 describes the value with a schema, and version 3 in the parameter itself.
        let schema = self.get(&parameter, "schema").unwrap_or(parameter.clone());

        let mut facts = Vec::new();
        for (key, label) in PARAMETER_LABELS {
            let Some(part) = parameter.get(key).or(schema.get(key)) else { continue };
            let values = match self.copy(&part) {
                Value::Array(items) => items.iter().map(literal).collect(),
                value => vec![literal(&value)],
            };
            facts.extend(list_fact(label, values));
        }

        let description =
            self.prose(&parameter, "description").or_else(|| self.prose(&schema, "description"));
        Parameter { name, description, facts, contract: self.parameter_contract(&parameter) }
    }
}

/// Returns a fact that lists `values`, unless there are none.
pub(super) fn list_fact(label: &str, values: Vec<String>) -> Option<Fact> {
    if values.is_empty() { None } else { Some(Fact::values(label, values)) }
}

/// Returns a fact that shows `text`, or else `url`. It is a link only if `url` is a web address.
pub(super) fn link_fact(label: &str, text: Option<String>, url: Option<String>) -> Option<Fact> {
    let text = text.or(url.clone())?;
    let url = url.filter(|url| url.starts_with("https://") || url.starts_with("http://"));
    Some(Fact { url, ..Fact::values(label, [text]) })
}

/// Sums up a variable of `server` in one fact, with a label such as `{port}`.
fn variable_fact(variable: Parameter, server: &ApiObject) -> Option<Fact> {
    let values: IndexSet<_> = variable.facts.into_iter().flat_map(|fact| fact.values).collect();

    let mut sentences = Vec::new();
    sentences.extend(variable.description.as_ref().and_then(Part::text));
    if values.len() > 1
        && let Some(default) = server.fields.get("variables")?[&variable.name].get("default")
    {
        sentences.push(format!("The default is {}.", literal(default)));
    }

    if values.is_empty() && sentences.is_empty() {
        return None;
    }
    let label = format!("{{{}}}", variable.name);
    Some(Fact { text: sentences.join(" "), ..Fact::values(&label, values) })
}

/// Returns a server's address, which is its `url` in AsyncAPI 2, and its `host` and `pathname` in
/// AsyncAPI 3.
fn server_address(server: &Part) -> String {
    let url = server.text_at("url").unwrap_or_default();
    let host = server.text_at("host").unwrap_or_default();
    let path = server.text_at("pathname").unwrap_or_default();
    let separator = if path.is_empty() || path.starts_with('/') { "" } else { "/" };
    format!("{url}{host}{separator}{path}")
}

/// Returns a server's protocol with its version, such as `amqp 0.9.1`.
fn server_protocol(server: &Part) -> String {
    let name = server.text_at("protocol").unwrap_or_default();
    let version = server.text_at("protocolVersion").unwrap_or_default();
    format!("{name} {version}").trim().to_owned()
}

/// Returns a label such as `token · http · bearer`, in which no part is repeated.
fn security_scheme_label(scheme: &Part) -> String {
    let mut parts = IndexSet::new();
    // A scheme that is written directly in a list has only an index for a key.
    parts.extend(scheme.key().filter(|key| key.parse::<usize>().is_err()));
    parts.extend(scheme.text_at("type"));
    parts.extend(scheme.text_at("scheme"));
    Vec::from_iter(parts).join(" · ")
}
