//! This file has the plain records in which a reader describes services, channels and messages.
//!
//! They follow AsyncAPI. A *service* is an application, and a *channel* is a topic or a queue. An
//! *action* is a service's sending or receiving of some messages on one channel. Each `description`
//! is the part of a document that holds Markdown, and `bindings` are the settings for one protocol.

use serde_json::Value;

use super::{ApiObject, Contract, HttpDetails, MessageExample};
use crate::model::Fact;
use crate::schema::Location;
use crate::source::Part;

/// This identifies a service by its index in the catalog.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ServiceId(pub(crate) usize);

/// This identifies a channel by its index in the catalog. Services that use one address share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ChannelId(pub(crate) usize);

/// This identifies a message as one document writes it. Several messages may turn out to be one
/// event.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct MessageId(pub(crate) usize);

/// This is a service with all its versions.
#[derive(Debug)]
pub(crate) struct ServiceData {
    pub(crate) name: String,
    /// There is at least one version, and the oldest comes first.
    pub(crate) versions: Vec<ServiceVersion>,
}

/// This is one version of a service, which is usually one API document.
#[derive(Debug)]
pub(crate) struct ServiceVersion {
    pub(crate) version: Option<String>,
    /// This is where the version is declared.
    pub(crate) origin: Part,
    /// This is the team or the person that is responsible for the service.
    pub(crate) owner: Option<String>,
    pub(crate) description: Option<Part>,
    pub(crate) facts: Vec<Fact>,
    pub(crate) servers: Vec<Server>,
    pub(crate) channels: Vec<ChannelData>,
    pub(crate) actions: Vec<Action>,
    /// A message that states no content type has this one in this service.
    pub(crate) default_content_type: Option<String>,
    pub(crate) contract: Contract,
    pub(crate) object: ApiObject,
    /// This is what the configuration says of the service. Only the latest version has any.
    pub(crate) configured_contract: Contract,
}

impl ServiceVersion {
    /// Makes an empty version that is declared at `origin`.
    pub(crate) fn new(origin: Part) -> Self {
        ServiceVersion {
            version: None,
            origin,
            owner: None,
            description: None,
            facts: Vec::new(),
            servers: Vec::new(),
            channels: Vec::new(),
            actions: Vec::new(),
            default_content_type: None,
            contract: Contract::default(),
            object: ApiObject::default(),
            configured_contract: Contract::default(),
        }
    }

    /// Returns the content type that `message` has in this service. Several services may refer to
    /// one message, and each has its own default.
    pub(crate) fn content_type_of<'a>(&'a self, message: &'a Message) -> Option<&'a str> {
        if message.states_content_type {
            message.content_type.as_deref()
        } else {
            self.default_content_type.as_deref()
        }
    }

    /// Returns every description in this version, so that its Markdown can be parsed.
    pub(crate) fn prose(&self) -> impl Iterator<Item = &Part> {
        let of_servers = self.servers.iter().flat_map(|server| &server.description);
        let of_channels = self.channels.iter().flat_map(ChannelData::prose);
        let of_actions = self.actions.iter().flat_map(|action| &action.description);
        self.description.iter().chain(of_servers).chain(of_channels).chain(of_actions)
    }
}

/// This is a broker or a host that a service connects to.
#[derive(Debug)]
pub(crate) struct Server {
    pub(crate) name: String,
    /// The address is only shown. Nothing ever contacts it.
    pub(crate) address: String,
    pub(crate) protocol: String,
    pub(crate) description: Option<Part>,
    pub(crate) facts: Vec<Fact>,
    pub(crate) bindings: Option<Value>,
    pub(crate) contract: Contract,
    pub(crate) object: ApiObject,
}

/// This is a channel as one service declares it.
#[derive(Debug, Default)]
pub(crate) struct ChannelData {
    /// The service's document lists the channel under this key.
    pub(crate) key: String,
    /// The address may have parameters, as in `orders/{region}`.
    pub(crate) address: Option<String>,
    pub(crate) description: Option<Part>,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) facts: Vec<Fact>,
    pub(crate) bindings: Option<Value>,
    /// The channel is only on the servers of these names. If there are none, it is on all.
    pub(crate) server_names: Vec<String>,
    pub(crate) contract: Contract,
    pub(crate) object: ApiObject,
    pub(crate) messages: Vec<MessageId>,
    /// This is the catalog's channel that the declaration belongs to. It is set only in a service's
    /// latest version.
    pub(crate) joined: Option<ChannelId>,
}

impl ChannelData {
    /// Returns the channel's address, or its key if it has no address.
    pub(crate) fn name(&self) -> &str {
        self.address.as_deref().unwrap_or(&self.key)
    }

    /// Returns the [pattern](pattern_of) of the channel's name.
    pub(crate) fn pattern(&self) -> String {
        pattern_of(self.name())
    }

    /// Returns the names of the parameters in the channel's name, from left to right.
    pub(crate) fn parameter_names(&self) -> Vec<&str> {
        placeholders(self.name())
    }

    /// Returns the Kafka topic, Redis channel or NATS subject that the channel's bindings name. It
    /// may differ from the address. No official binding has the last two, but generators write them.
    pub(super) fn topic(&self) -> Option<&str> {
        const TOPIC_KEY_BY_PROTOCOL: [(&str, &str); 3] =
            [("kafka", "topic"), ("redis", "channel"), ("nats", "subject")];

        let bindings = self.bindings.as_ref()?;
        TOPIC_KEY_BY_PROTOCOL
            .into_iter()
            .find_map(|(protocol, key)| bindings[protocol][key].as_str())
    }

    /// Returns the descriptions of the channel's parameters, and then that of the channel.
    fn prose(&self) -> impl Iterator<Item = &Part> {
        let of_parameters = self.parameters.iter().flat_map(|parameter| &parameter.description);
        of_parameters.chain(&self.description)
    }
}

/// Returns the name of each `{name}` in `address`, from left to right.
pub(crate) fn placeholders(address: &str) -> Vec<&str> {
    let after_braces = address.split('{').skip(1);
    after_braces.filter_map(|rest| Some(rest.split_once('}')?.0)).collect()
}

/// Removes the names of the parameters from an address, so `orders/{region}` becomes `orders/{}`.
///
/// Two services may have different names for one parameter, and only its position counts.
pub(crate) fn pattern_of(address: &str) -> String {
    let mut pattern = String::new();
    let mut rest = address;

    while let Some((before, from_name)) = rest.split_once('{')
        && let Some((_name, after)) = from_name.split_once('}')
    {
        pattern += before;
        pattern += "{}";
        rest = after;
    }
    pattern + rest
}

/// This is a variable part of a channel's address.
#[derive(Debug)]
pub(crate) struct Parameter {
    pub(crate) name: String,
    pub(crate) description: Option<Part>,
    pub(crate) facts: Vec<Fact>,
    pub(crate) contract: Contract,
}

/// The direction is always from the point of view of the service.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Direction {
    Send,
    Receive,
}

impl Direction {
    pub(crate) const BOTH: [Direction; 2] = [Direction::Send, Direction::Receive];

    pub(crate) fn opposite(self) -> Direction {
        match self {
            Direction::Send => Direction::Receive,
            Direction::Receive => Direction::Send,
        }
    }

    /// Returns the verb for what the service does.
    pub(crate) fn verb(self) -> &'static str {
        match self {
            Direction::Send => "sends",
            Direction::Receive => "receives",
        }
    }
}

/// This is an operation of a service, in which it sends or receives messages, or the reply to one.
#[derive(Debug)]
pub(crate) struct Action {
    /// The name is empty if the author gave none.
    pub(crate) name: String,
    pub(crate) direction: Direction,
    /// This is true if the action is the reply to the one before it in the list.
    pub(crate) is_reply: bool,
    /// This is true if the action is from the configuration, and not from the service's document.
    pub(crate) is_configured: bool,
    /// This is an index into [`ServiceVersion::channels`].
    pub(crate) channel: Option<usize>,
    pub(crate) messages: Vec<MessageId>,
    pub(crate) summary: Option<String>,
    pub(crate) description: Option<Part>,
    pub(crate) facts: Vec<Fact>,
    pub(crate) bindings: Option<Value>,
    /// A reply has an empty one, because its address is in the contract of its operation.
    pub(crate) contract: Contract,
    /// A reply has an empty one, for the same reason.
    pub(crate) object: ApiObject,
    /// Findings about the action point here.
    pub(crate) origin: Part,
}

impl Action {
    /// Makes an action that has no channel and no messages yet.
    pub(crate) fn new(name: String, direction: Direction, origin: Part) -> Self {
        Action {
            name,
            direction,
            is_reply: false,
            is_configured: false,
            channel: None,
            messages: Vec::new(),
            summary: None,
            description: None,
            facts: Vec::new(),
            bindings: None,
            contract: Contract::default(),
            object: ApiObject::default(),
            origin,
        }
    }
}

/// This is what an API document says about an event, apart from its payload.
#[derive(Clone, Debug)]
pub(crate) struct Message {
    pub(crate) name: String,
    pub(crate) title: Option<String>,
    /// This schema is the payload, together with the message's description and examples.
    pub(crate) schema: Location,
    pub(crate) headers: Option<Location>,
    /// This is the message's own, or else the default of the first document that uses it.
    pub(crate) content_type: Option<String>,
    pub(crate) states_content_type: bool,
    /// This says where the id is that ties the message to others, such as `$message.header#/id`.
    pub(crate) correlation_id: Option<String>,
    pub(crate) tags: Vec<String>,
    pub(crate) bindings: Option<Value>,
    pub(crate) contract: Contract,
    pub(crate) object: ApiObject,
    /// These are for the page to show after the fields above.
    pub(crate) facts: Vec<Fact>,
    /// Their payloads are also the first entries of the schema's `examples`.
    pub(crate) examples: Vec<MessageExample>,
    /// This is set if the payload is in a schema language that we cannot read.
    pub(crate) unread: Option<UnreadPayload>,
    pub(crate) http: HttpDetails,
}

/// This is the schema of a payload in a language that we cannot read. Pages show its source.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct UnreadPayload {
    pub(crate) format: String,
    pub(crate) source: String,
}
