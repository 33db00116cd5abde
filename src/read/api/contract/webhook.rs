//! Makes the contracts of an OpenAPI webhook.
//!
//! The parameters and the body of a request are in the contract of its message, apart from what the
//! schemas of its payload and its headers say already. All else is in that of its operation.

use serde_json::{Map, Value, json};

use super::unread::add_unread;
use crate::model::{Contract, canonical_content_type};
use crate::read::api::message::{DEPRECATION_KEYS, RawMessage};
use crate::read::api::reader::DocumentReader;
use crate::read::api::traits::{Layers, merge_patch};
use crate::schema::Draft;
use crate::source::Part;

/// These keys of a webhook count in each of its operations.
const NOT_OF_WEBHOOK: [&str; 4] = ["$ref", "parameters", "servers", "additionalOperations"];

/// These keys of an operation are compared through its message, or are given another form here.
const NOT_OF_OPERATION: [&str; 8] = [
    "operationId",
    "summary",
    "description",
    "parameters",
    "requestBody",
    "responses",
    "security",
    "servers",
];

/// These keys of a header are compared through the schema of the message's headers.
const NOT_OF_HEADER: [&str; 7] =
    ["name", "in", "content", "schema", "required", "description", "deprecated"];

/// This is a parameter of a request, after an operation's own have overridden its webhook's.
pub(in crate::read::api) struct RequestParameter<'p> {
    /// The name of a header is in lower case.
    pub(in crate::read::api) name: &'p str,
    /// This is the value of `in`.
    pub(in crate::read::api) place: &'p str,
    pub(in crate::read::api) part: &'p Part,
    /// This may be written beside the `$ref` that leads to `part`.
    pub(in crate::read::api) description: Option<&'p Part>,
}

impl DocumentReader<'_, '_> {
    /// Returns the contract of the channel of `webhook`, whose operations are under `methods`.
    pub(in crate::read::api) fn webhook_contract(
        &mut self,
        webhook: &Layers,
        methods: &[&str],
        draft: Draft,
    ) -> Contract {
        let left_out = [methods, &NOT_OF_WEBHOOK].concat();

        let mut said = json!({});
        for layer in &webhook.parts {
            merge_patch(&mut said, self.written_in(layer, &left_out, draft));
        }
        for method in methods {
            if let Some(operation) = webhook.get(method) {
                add_unread(&mut said, method, self.outside_url(&operation));
            }
        }
        for key in ["parameters", "additionalOperations"] {
            if let Some(collection) = webhook.get(key) {
                add_unread(&mut said, key, self.outside_members(&collection));
            }
        }
        self.contract_of(said, draft)
    }

    /// Returns the contract of the `operation` that `webhook` has for `method`, in the document at
    /// `root`.
    pub(in crate::read::api) fn webhook_operation_contract(
        &mut self,
        method: &str,
        operation: &Part,
        webhook: &Layers,
        root: &Part,
        draft: Draft,
    ) -> Contract {
        let left_out = [&NOT_OF_OPERATION[..], &DEPRECATION_KEYS].concat();
        let mut said = self.said_by(operation, &left_out, draft);
        said["method"] = method.into();
        add_unread(&mut said, "parameters", self.outside_members(&operation.child("parameters")));

        let secured = if operation.get("security").is_some() { operation } else { root };
        said["security"] = self.security_alternatives(secured, root).into();
        if let Some(servers) = operation.get("servers").or(webhook.get("servers")) {
            said["servers"] = self.inlined(&servers);
        }

        let mut responses = Map::new();
        for (status, entry) in self.target_or_itself(&operation.child("responses")).entries() {
            responses.insert(status, self.said_by_response(&entry, draft));
        }
        said["statuses"] = names_in(&responses);
        said["responses"] = responses.into();
        self.contract_of(said, draft)
    }

    /// Adds the `parameters` of a request to the contract of its `message`.
    pub(in crate::read::api) fn add_parameters_to_contract(
        &mut self,
        parameters: &[RequestParameter],
        message: &mut RawMessage,
    ) {
        let draft = message.spec.draft();

        let mut by_name = Map::new();
        let mut names = Vec::new();
        for parameter in parameters {
            let name = format!("{} in {}", parameter.name, parameter.place);
            if parameter.place != "header" {
                names.push(name.clone());
            }
            by_name.insert(name, self.said_by_parameter(parameter, draft));
        }

        let said = json!({"parameterNames": names, "parameters": by_name});
        message.contract.terms.extend(self.contract_of(said, draft).terms);
    }

    /// Adds a request's `body` to the contract of its `message`, whose payload is the media type
    /// `payload_type`.
    pub(in crate::read::api) fn add_body_to_contract(
        &mut self,
        body: &Part,
        payload_type: Option<&str>,
        message: &mut RawMessage,
    ) {
        let draft = message.spec.draft();
        let mut said = self.said_by(body, &["content"], draft);

        let mut others = Map::new();
        for (name, entry) in self.target_or_itself(&body.child("content")).entries() {
            if payload_type != Some(&name) {
                others.insert(canonical_content_type(&name), self.said_by(&entry, &[], draft));
                continue;
            }

            let is_sequence = self.target_or_itself(&entry).get("itemSchema").is_some();
            let payload_key = if is_sequence { "itemSchema" } else { "schema" };
            said["content"] = self.said_by(&entry, &[payload_key], draft);
            if is_sequence {
                said["isSequence"] = true.into();
            }
        }
        said["otherMediaTypes"] = names_in(&others);
        said["otherContent"] = others.into();

        message.contract.terms.extend(self.contract_of(json!({"requestBody": said}), draft).terms);
    }

    fn said_by_parameter(&mut self, parameter: &RequestParameter, draft: Draft) -> Value {
        let RequestParameter { place, part, description, .. } = *parameter;

        let mut said;
        if place == "header" {
            said = self.said_by(part, &NOT_OF_HEADER, draft);
            self.add_content(part, &["schema"], draft, &mut said);
        } else {
            said = self.said_by(part, &["name", "in", "content"], draft);
            said["description"] = description.and_then(Part::text).into();
            self.add_content(part, &[], draft, &mut said);
        }
        if place == "path" {
            said["required"] = true.into();
        }
        remove_default_style(&mut said, place);
        said
    }

    fn said_by_response(&mut self, entry: &Part, draft: Draft) -> Value {
        let response = self.target_or_itself(entry);
        if !response.value().is_object() {
            return self.inlined(&response);
        }

        let mut said = self.said_by(&response, &["content", "headers"], draft);
        self.add_content(&response, &[], draft, &mut said);

        // A description beside a `$ref` overrides that of its target.
        if let Some(description) = entry.get("description") {
            said["description"] = self.inlined(&description);
        }

        let mut headers = Map::new();
        for (name, header) in self.target_or_itself(&response.child("headers")).entries() {
            let mut said_by_header = self.said_by(&header, &[], draft);
            remove_default_style(&mut said_by_header, "header");
            headers.insert(name.to_ascii_lowercase(), said_by_header);
        }
        said["headers"] = headers.into();
        said
    }

    /// Adds the `content` of `parent` to `said`, without the keys of a media type in `left_out`.
    fn add_content(&mut self, parent: &Part, left_out: &[&str], draft: Draft, said: &mut Value) {
        let mut content = Map::new();
        for (name, entry) in self.target_or_itself(&parent.child("content")).entries() {
            content.insert(canonical_content_type(&name), self.said_by(&entry, left_out, draft));
        }
        said["mediaTypes"] = names_in(&content);
        said["content"] = content.into();
    }
}

/// Returns the keys of `members` as a list. An entry that says nothing else still shows there.
fn names_in(members: &Map<String, Value>) -> Value {
    members.keys().cloned().collect()
}

/// Removes a `style` and an `explode` that a parameter in `place` would have anyway.
fn remove_default_style(parameter: &mut Value, place: &str) {
    let default_style = if matches!(place, "query" | "cookie") { "form" } else { "simple" };
    let style = parameter["style"].as_str().unwrap_or(default_style);
    let explodes_by_default = matches!(style, "form" | "cookie");

    if style == default_style {
        parameter["style"].take();
    }
    if parameter["explode"] == explodes_by_default {
        parameter["explode"].take();
    }
}
