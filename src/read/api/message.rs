//! Reads AsyncAPI's messages, applies their traits (the mappings of shared keys that they list
//! under `traits`), and gives each message a name.
//!
//! The result is a [`RawMessage`], which only points at its payload and headers. `extract.rs` turns
//! those into schemas once all the documents have been read.

use serde_json::Value;

use super::asyncapi_keys::{EXAMPLE_KEYS, LOCATION_KEYS};
use super::objects::facts;
use super::reader::DocumentReader;
use super::references::Unresolved;
use super::spec::Spec;
use super::traits::Layers;
use crate::model::{
    ApiObject, Contract, DEPRECATION, Fact, HttpDetails, MessageExample, MessageId,
};
use crate::read::asyncapi::{MESSAGE_KEYS, is_message};
use crate::schema::Location;
use crate::schema::data_size;
use crate::source::{Part, PartId, SourcePath};

/// These keys say that a message is deprecated, and give the details.
pub(super) const DEPRECATION_KEYS: [&str; 2] = ["deprecated", DEPRECATION];

/// A message takes these settings from the document that first uses it.
pub(super) struct MessageDefaults {
    pub(super) spec: Spec,
    pub(super) content_type: Option<String>,
}

/// This is an AsyncAPI message or an OpenAPI webhook, with its schemas still inside their
/// documents.
pub(super) struct RawMessage {
    pub(super) name: String,
    /// This is the key that the message is written under, or else the name of its operation or
    /// channel. It tells the message from another of the same name.
    pub(super) key: String,
    /// This is where the message is written.
    pub(super) origin: Part,
    pub(super) spec: Spec,
    pub(super) title: Option<String>,
    /// This has the summary and then the description, as far as they are given.
    pub(super) prose: Vec<Part>,
    /// These are the values under [`DEPRECATION_KEYS`].
    pub(super) deprecation: Vec<Part>,
    pub(super) payload: Option<Part>,
    /// This is the `schemaFormat`, which names the payload's schema language, such as Avro.
    pub(super) schema_format: Option<Part>,
    /// These are the schemas of the headers, from the message and its traits. A later one overrides
    /// an earlier one.
    pub(super) headers: Vec<Part>,
    /// OpenAPI has a parameter for each header, and this is the schema that was made of them.
    pub(super) header_parameters: Option<Location>,
    pub(super) http: HttpDetails,
    pub(super) content_type: Option<String>,
    /// This is true if `content_type` is the default of a document, and not the message's own.
    pub(super) has_default_content_type: bool,
    pub(super) correlation_id: Option<String>,
    pub(super) tags: Vec<String>,
    pub(super) bindings: Option<Value>,
    pub(super) examples: Vec<MessageExample>,
    pub(super) contract: Contract,
    pub(super) object: ApiObject,
    pub(super) facts: Vec<Fact>,
}

impl RawMessage {
    pub(super) fn new(name: String, origin: Part, spec: Spec) -> RawMessage {
        RawMessage {
            key: name.clone(),
            name,
            origin,
            spec,
            title: None,
            prose: Vec::new(),
            deprecation: Vec::new(),
            payload: None,
            schema_format: None,
            headers: Vec::new(),
            header_parameters: None,
            http: HttpDetails::default(),
            content_type: None,
            has_default_content_type: false,
            correlation_id: None,
            tags: Vec::new(),
            bindings: None,
            examples: Vec::new(),
            contract: Contract::default(),
            object: ApiObject::default(),
            facts: Vec::new(),
        }
    }
}

impl DocumentReader<'_, '_> {
    /// Reads a file that holds one message, or a mapping of messages.
    pub(super) fn read_message_file(&mut self, root: &Part) {
        let defaults = MessageDefaults { spec: Spec::AsyncApi3, content_type: None };
        if is_message(root.value()) {
            self.read_messages(root, root.path().bare_name(), &defaults);
        } else {
            for (key, entry) in root.entries() {
                self.read_messages(&entry, &key, &defaults);
            }
        }
    }

    /// Reads the message that `part` is or refers to. In version 2 that may be a `oneOf` of
    /// several.
    ///
    /// A message without a name is called `fallback_name`. In a `oneOf`, its position is appended,
    /// as in `orders.2`.
    pub(super) fn read_messages(
        &mut self,
        part: &Part,
        fallback_name: &str,
        defaults: &MessageDefaults,
    ) -> Vec<MessageId> {
        let mut ids = Vec::new();
        let mut stack = vec![(part.clone(), fallback_name.to_owned())];
        // A `oneOf` may contain itself through a reference.
        let mut seen_choices = Vec::new();

        while let Some((entry, fallback_name)) = stack.pop() {
            self.check_keys_beside(&entry, "$ref");
            let message = match self.try_follow(&entry) {
                Ok(message) => message,
                Err(Unresolved { finding, external_url }) => {
                    self.add_finding(finding);
                    if let Some(url) = external_url {
                        ids.extend(self.external_message(url, &entry, defaults.spec));
                    }
                    continue;
                }
            };
            // A key with nothing after it is a message without any details.
            if !entry.value().is_null() && !self.node(&message).is_mapping() {
                continue;
            }

            if message.get("oneOf").is_none() {
                ids.push(self.read_message(&message, &fallback_name, defaults));
            } else if !seen_choices.contains(&message.id()) {
                seen_choices.push(message.id());
                self.check_keys_beside(&message, "oneOf");
                for (index, option) in self.list(&message, "oneOf").into_iter().enumerate().rev() {
                    stack.push((option, format!("{fallback_name}.{}", index + 1)));
                }
            }
        }

        if self.spend(ids.len(), part) { ids } else { Vec::new() }
    }

    pub(super) fn add_message(&mut self, message: RawMessage) -> MessageId {
        let id = MessageId(self.messages.len());
        self.messages.push(message);
        id
    }

    /// Returns a stand-in for a message outside the project. `entry` is the reference to it, and
    /// `url_part` is the value of the `$ref` that has its URL. Nothing is fetched, so all that is
    /// known of the message is the name at the end of its URL.
    fn external_message(&mut self, url_part: Part, entry: &Part, spec: Spec) -> Option<MessageId> {
        let url = url_part.text()?;
        if let Some(&id) = self.message_ids.get(&PartId::of_url(&url)) {
            return Some(id);
        }

        let name = SourcePath::new(&url.replace('#', "/")).bare_name().to_owned();
        let mut message = RawMessage::new(name, entry.clone(), spec);

        // The mapping around the `$ref` serves as the payload, which is then a reference to the
        // URL.
        let pointer = url_part.pointer.trim_end_matches("/$ref").to_owned();
        message.payload = Some(Part { pointer, document: url_part.document });

        let id = self.add_message(message);
        self.message_ids.insert(PartId::of_url(&url), id);
        Some(id)
    }

    /// Reads the single message at `part`, unless it has been read already.
    fn read_message(
        &mut self,
        part: &Part,
        fallback_name: &str,
        defaults: &MessageDefaults,
    ) -> MessageId {
        if let Some(&id) = self.message_ids.get(&part.id()) {
            return id;
        }
        self.node(part).allow_keys(&MESSAGE_KEYS);
        self.check_trait_keys(part, &MESSAGE_KEYS);
        let layers = self.layers(part, defaults.spec);

        let title = self.layered_text(&layers, "title");
        let key = meaningful_key(part);
        let fallback_name = without_root_channel(fallback_name);
        let name = self
            .layered_text(&layers, "name")
            .or_else(|| key.clone())
            .or_else(|| self.layered_text(&layers, "messageId"))
            .or_else(|| title.clone())
            .unwrap_or_else(|| fallback_name.clone());

        let mut message = RawMessage::new(name, part.clone(), defaults.spec);
        message.key = key.unwrap_or(fallback_name);
        message.title = title;
        // A trait cannot have a payload.
        message.payload = part.get("payload");
        self.read_message_details(&mut message, &layers, defaults);

        let id = self.add_message(message);
        self.message_ids.insert(part.id(), id);
        id
    }

    /// Fills in the rest of `message` from its own keys and those of its traits.
    fn read_message_details(
        &mut self,
        message: &mut RawMessage,
        layers: &Layers,
        defaults: &MessageDefaults,
    ) {
        message.prose.extend(self.layered_prose(layers, "summary"));
        message.prose.extend(self.layered_prose(layers, "description"));
        message.deprecation = DEPRECATION_KEYS.iter().filter_map(|key| layers.get(key)).collect();

        message.schema_format = layers.get("schemaFormat");
        message.headers = layers.get_all("headers");
        let own_content_type = self.layered_text(layers, "contentType");
        message.has_default_content_type = own_content_type.is_none();
        message.content_type = own_content_type.or(defaults.content_type.clone());

        if let Some(correlation_id) =
            layers.get("correlationId").and_then(|part| self.follow(&part))
        {
            self.node(&correlation_id).allow_keys(&LOCATION_KEYS);
            message.correlation_id = correlation_id.text_at("location");
        }
        if let Some(layer) = layers.last_with("tags") {
            message.tags = self.tags(layer);
        }
        message.bindings = self.bindings(&layers.parts);
        message.contract = self.message_contract(layers);
        message.object = self.message_object(layers);
        message.facts = facts::of_message(&message.object, message.bindings.as_ref());

        if let Some(layer) = layers.last_with("examples") {
            for item in self.list(layer, "examples") {
                message.examples.extend(self.example(&item));
            }
        }
    }

    /// Reads an item of a message's `examples`. Returns `None` if it shows nothing.
    fn example(&mut self, item: &Part) -> Option<MessageExample> {
        let example = self.follow(item)?;

        // Version 2.0 left the form of an example open, and people wrote the payload itself.
        let has_standard_form =
            ["payload", "headers", "summary"].into_iter().any(|key| example.get(key).is_some());
        if !has_standard_form {
            return Some(MessageExample { payload: Some(example), ..MessageExample::default() });
        }
        self.node(&example).allow_keys(&EXAMPLE_KEYS);

        let payload = self.example_data(&example, "payload");
        let mut headers = self.example_data(&example, "headers");
        headers.take_if(|headers| !self.spend(data_size(headers.value()), headers));
        if payload.is_none() && headers.is_none() {
            return None;
        }

        let name = example.text_at("name");
        Some(MessageExample { name, summary: example.text_at("summary"), headers, payload })
    }

    /// Returns the value under `key`. A `$ref` that leads nowhere may be a part of the data.
    fn example_data(&mut self, example: &Part, key: &str) -> Option<Part> {
        let data = example.get(key)?;
        Some(self.try_follow(&data).unwrap_or(data))
    }
}

/// Returns whether a message's key says only where the message is. Converters from version 2 write
/// such keys, for example `subscribe.message.0`.
pub(super) fn is_placeholder_key(key: &str) -> bool {
    let key = key.trim_end_matches(|letter: char| letter == '.' || letter.is_ascii_digit());
    ["message", "subscribe.message", "publish.message"].contains(&key)
}

/// Returns the key that `message` is under, unless that is a placeholder or an index in a list. For
/// a message that is a whole file, this returns the name of the file.
fn meaningful_key(message: &Part) -> Option<String> {
    let Some(key) = message.key() else { return Some(message.path().bare_name().to_owned()) };
    if is_placeholder_key(&key) || key.parse::<usize>().is_ok() { None } else { Some(key) }
}

/// The channel `/` is of no use as a name, so this turns `/` into `message`, and `/.2` into
/// `message.2`.
fn without_root_channel(name: &str) -> String {
    if name == "/" || name.starts_with("/.") {
        name.replacen('/', "message", 1)
    } else {
        name.to_owned()
    }
}
