//! *Bindings* are the settings of a server, a channel, an operation or a message for one protocol,
//! such as Kafka. This file exports them.
//!
//! AsyncAPI 2 allows any bindings, but version 3 allows only certain protocols, versions and keys.
//! So `bindings` gets what is valid there, and `x-bindings` gets all of them as they were written.

use serde_json::Value;

use super::carry::{Carrier, Fields};
use super::layout::{Form, Layout};

/// This is the kind of object that has the bindings.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    Server,
    Channel,
    Operation,
    Message,
}

/// This is what AsyncAPI 3.0 allows in the binding of one protocol, for one kind of object.
struct Binding {
    protocol: &'static str,
    /// These are the values that `bindingVersion` may have, separated by spaces.
    versions: &'static str,
    layout: Layout,
}

/// Every kind of object may have a binding for these protocols. Where the lists below have no entry
/// for one of them, it may have any keys.
const PROTOCOLS: &str = "amqp amqp1 anypointmq googlepubsub http ibmmq jms kafka mqtt nats redis \
    sns solace sqs stomp ws";

const KAFKA_VERSIONS: &str = "0.3.0 0.4.0 0.5.0";
const SOLACE_VERSIONS: &str = "0.2.0 0.3.0 0.4.0";

const OF_SERVERS: &[Binding] = &[
    Binding::new("ibmmq", "0.1.0")
        .keys("groupId ccdtQueueManagerName cipherSpec multiEndpointServer heartBeatInterval"),
    Binding::new("jms", "0.0.1")
        .keys("jmsConnectionFactory properties clientID")
        .requiring("jmsConnectionFactory"),
    Binding::new("kafka", KAFKA_VERSIONS).keys("schemaRegistryUrl schemaRegistryVendor"),
    Binding::new("mqtt", "0.2.0")
        .keys("clientId cleanSession lastWill keepAlive sessionExpiryInterval maximumPacketSize"),
    Binding::new("pulsar", "0.1.0").keys("tenant"),
    Binding::new("solace", "0.3.0 0.4.0").keys("msgVpn clientName"),
];

const OF_CHANNELS: &[Binding] = &[
    Binding::new("amqp", "0.3.0").keys("is exchange queue"),
    Binding::new("anypointmq", "0.0.1").keys("destination destinationType"),
    Binding::new("googlepubsub", "0.2.0")
        .keys("labels messageRetentionDuration messageStoragePolicy schemaSettings")
        .requiring("schemaSettings"),
    Binding::new("ibmmq", "0.1.0").keys("destinationType queue topic maxMsgLength"),
    Binding::new("jms", "0.0.1").keys("destination destinationType"),
    Binding::new("kafka", KAFKA_VERSIONS).keys("topic partitions replicas topicConfiguration"),
    Binding::new("pulsar", "0.1.0")
        .keys("namespace persistence compaction geo-replication retention ttl deduplication")
        .requiring("namespace persistence"),
    Binding::new("sns", "0.1.0").keys("name ordering policy tags").requiring("name"),
    Binding::new("sqs", "0.2.0").keys("queue deadLetterQueue").requiring("queue"),
    Binding::new("ws", "0.1.0")
        .keys("method")
        .with(&[("query", Form::Schema), ("headers", Form::Schema)]),
];

const OF_OPERATIONS: &[Binding] = &[
    Binding::new("amqp", "0.3.0")
        .keys("expiration userId cc priority deliveryMode mandatory bcc timestamp ack"),
    Binding::new("http", "0.2.0 0.3.0").keys("method").with(&[("query", Form::Schema)]),
    Binding::new("kafka", KAFKA_VERSIONS)
        .with(&[("groupId", Form::Schema), ("clientId", Form::Schema)]),
    Binding::new("mqtt", "0.2.0").keys("qos retain messageExpiryInterval"),
    Binding::new("nats", "0.1.0").keys("queue"),
    Binding::new("sns", "0.1.0").keys("topic consumers deliveryPolicy").requiring("consumers"),
    Binding::new("solace", SOLACE_VERSIONS).keys("destinations timeToLive priority dmqEligible"),
    Binding::new("sqs", "0.2.0").keys("queues").requiring("queues"),
];

const OF_MESSAGES: &[Binding] = &[
    Binding::new("amqp", "0.3.0").keys("contentEncoding messageType"),
    Binding::new("anypointmq", "0.0.1").with(&[("headers", Form::Schema)]),
    Binding::new("googlepubsub", "0.2.0").keys("attributes orderingKey schema"),
    Binding::new("http", "0.2.0 0.3.0").keys("statusCode").with(&[("headers", Form::Schema)]),
    Binding::new("ibmmq", "0.1.0").keys("type headers description expiry"),
    Binding::new("jms", "0.0.1").with(&[("headers", Form::Schema)]),
    Binding::new("kafka", KAFKA_VERSIONS)
        .keys("schemaIdLocation schemaIdPayloadEncoding schemaLookupStrategy")
        .with(&[("key", Form::Schema)]),
    Binding::new("mqtt", "0.2.0")
        .keys("payloadFormatIndicator contentType responseTopic")
        .with(&[("correlationData", Form::Schema)]),
];

impl Carrier<'_> {
    /// Adds `bindings` to the `fields` of their `owner`.
    pub(super) fn add_bindings(
        &mut self,
        fields: &mut Fields,
        bindings: Option<&Value>,
        owner: Owner,
    ) {
        let Some(all @ Value::Object(protocols)) = bindings else { return };

        let mut valid = Fields::new();
        for (protocol, settings) in protocols {
            match self.binding(protocol, settings, owner) {
                Some(settings) => {
                    valid.insert(protocol.clone(), settings);
                }
                None => {
                    let what = format!("this binding for `{protocol}`");
                    self.warn("bindings", &what, "it is only under `x-bindings`");
                }
            }
        }

        if !valid.is_empty() {
            fields.insert("bindings".to_owned(), valid.into());
        }
        fields.insert("x-bindings".to_owned(), self.data(all));
    }

    /// Returns the `settings` for one `protocol`, or `None` if they cannot be made valid.
    fn binding(&mut self, protocol: &str, settings: &Value, owner: Owner) -> Option<Value> {
        let Some(binding) = owner.bindings().iter().find(|known| known.protocol == protocol) else {
            let is_allowed = protocol.starts_with("x-") || has_word(PROTOCOLS, protocol);
            return if is_allowed { Some(self.data(settings)) } else { None };
        };
        if binding.layout.required.split_whitespace().any(|key| settings[key].is_null()) {
            return None;
        }

        // Without a version, the latest is meant. Its keys are those that are checked here.
        let mut settings = settings.as_object()?.clone();
        let version = settings.get("bindingVersion").and_then(Value::as_str);
        if !version.is_some_and(|version| has_word(binding.versions, version)) {
            settings.shift_remove("bindingVersion");
        }
        Some(self.fields(&settings, &binding.layout).into())
    }
}

impl Owner {
    fn bindings(self) -> &'static [Binding] {
        match self {
            Owner::Server => OF_SERVERS,
            Owner::Channel => OF_CHANNELS,
            Owner::Operation => OF_OPERATIONS,
            Owner::Message => OF_MESSAGES,
        }
    }
}

impl Binding {
    const fn new(protocol: &'static str, versions: &'static str) -> Binding {
        Binding { protocol, versions, layout: Layout::new("a binding", "bindingVersion") }
    }

    const fn keys(self, data: &'static str) -> Binding {
        Binding { layout: Layout { data, ..self.layout }, ..self }
    }

    const fn with(self, others: &'static [(&'static str, Form)]) -> Binding {
        Binding { layout: Layout { others, ..self.layout }, ..self }
    }

    const fn requiring(self, required: &'static str) -> Binding {
        Binding { layout: Layout { required, ..self.layout }, ..self }
    }
}

fn has_word(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}
