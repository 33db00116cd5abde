//! Describes an OpenAPI webhook in the terms of AsyncAPI 3. The webhook is a channel, and each of
//! its methods is both an operation and a message.

use serde_json::json;

use crate::model::{ApiObject, LeftOut};
use crate::read::api::reader::DocumentReader;
use crate::read::api::traits::Layers;
use crate::source::Part;

/// These keys of a webhook or of one of its methods have no counterpart in AsyncAPI.
const HTTP_ONLY: [(&str, &str); 3] = [
    ("responses", "a webhook's responses"),
    ("callbacks", "a webhook's callbacks"),
    ("servers", "a webhook's servers"),
];

/// AsyncAPI's binding for HTTP knows only these methods.
const BINDING_METHODS: [&str; 9] =
    ["GET", "PUT", "POST", "PATCH", "DELETE", "HEAD", "OPTIONS", "CONNECT", "TRACE"];

impl DocumentReader<'_, '_> {
    /// Describes `webhook` as a channel.
    pub(in crate::read::api) fn webhook_channel_object(&mut self, webhook: &Layers) -> ApiObject {
        // Each of the other keys is a method, or is covered by `add_http_only_parts`.
        let entries = webhook.parts.iter().flat_map(Part::entries);
        let mut others: Vec<String> = entries.map(|(key, _)| key).collect();
        others.retain(|key| key != "summary" && key != "description" && !key.starts_with("x-"));
        let others: Vec<&str> = others.iter().map(String::as_str).collect();

        let mut object = self.merged_object(&webhook.parts, &others);
        for layer in &webhook.parts {
            self.add_http_only_parts(&mut object, layer);
        }
        object
    }

    /// Describes one method of a webhook, in the document at `root`, as an operation.
    pub(in crate::read::api) fn webhook_operation_object(
        &mut self,
        method: &str,
        operation: &Part,
        root: &Part,
    ) -> ApiObject {
        let mut object = ApiObject { origin: Some(operation.clone()), ..ApiObject::default() };
        if BINDING_METHODS.contains(&method) {
            object.fields.insert("bindings".to_owned(), json!({"http": {"method": method}}));
        } else {
            object.left_out.push(LeftOut { what: "this HTTP method", part: operation.clone() });
        }

        let secured = if operation.get("security").is_some() { operation } else { root };
        self.add_security(&mut object, secured, root);
        self.add_http_only_parts(&mut object, operation);

        if let Some(body) = self.mapping_at(operation, "requestBody")
            && self.entries(&body, "content").len() > 1
        {
            let what = "a body in more than one media type";
            object.left_out.push(LeftOut { what, part: body.child("content") });
        }
        object
    }

    /// Describes one method of a webhook as a message.
    pub(in crate::read::api) fn webhook_message_object(&mut self, operation: &Part) -> ApiObject {
        let mut others = vec!["operationId", "parameters", "requestBody"];
        others.extend(HTTP_ONLY.map(|(key, _)| key));
        self.merged_object(std::slice::from_ref(operation), &others)
    }

    /// Notes in `object` what only OpenAPI can say of `parent`, a webhook or one of its methods.
    fn add_http_only_parts(&mut self, object: &mut ApiObject, parent: &Part) {
        for (key, what) in HTTP_ONLY {
            object.left_out.extend(parent.get(key).map(|part| LeftOut { what, part }));
        }
        for part in self.mappings(parent, "parameters") {
            if part.value()["in"] != "header" {
                let what = "a webhook's parameter that is not a header";
                object.left_out.push(LeftOut { what, part });
            }
        }
    }
}
