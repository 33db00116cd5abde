//! What a reader hands over about services and messages.

use serde_json::Value;

use super::ChannelId;
use crate::model::Fact;
use crate::schema::Location;
use crate::source::Part;

#[derive(Debug)]
pub(crate) struct ServiceData {
    pub(crate) name: String,
    /// Oldest first, and never empty.
    pub(crate) versions: Vec<ServiceVersion>,
}

#[derive(Debug)]
pub(crate) struct ServiceVersion {
    pub(crate) version: Option<String>,
    /// Where it is declared.
    pub(crate) origin: Part,
    pub(crate) owner: Option<String>,
    /// Markdown.
    pub(crate) description: Option<Part>,
    pub(crate) facts: Vec<Fact>,
    pub(crate) servers: Vec<Server>,
    pub(crate) channels: Vec<ChannelData>,
    pub(crate) actions: Vec<Action>,
}

impl ServiceVersion {
    pub(crate) fn new(origin: Part) -> Self {
        let (version, owner, description, facts, servers, channels, actions) = Default::default();
        ServiceVersion { version, origin, owner, description, facts, servers, channels, actions }
    }

    /// Every value that holds Markdown.
    pub(crate) fn prose(&self) -> impl Iterator<Item = &Part> {
        let servers = self.servers.iter().map(|server| &server.description);
        let channels = self.channels.iter().flat_map(|channel| {
            channel.parameters.iter().map(|one| &one.description).chain([&channel.description])
        });
        let actions = self.actions.iter().map(|action| &action.description);
        [&self.description].into_iter().chain(servers).chain(channels).chain(actions).flatten()
    }
}

#[derive(Debug)]
pub(crate) struct Server {
    pub(crate) name: String,
    /// It is shown, and never contacted.
    pub(crate) address: String,
    pub(crate) protocol: String,
    pub(crate) description: Option<Part>,
    pub(crate) facts: Vec<Fact>,
    pub(crate) bindings: Option<Value>,
}

/// A channel as one service declares it.
#[derive(Debug, Default)]
pub(crate) struct ChannelData {
    pub(crate) key: String,
    pub(crate) address: Option<String>,
    pub(crate) description: Option<Part>,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) facts: Vec<Fact>,
    pub(crate) bindings: Option<Value>,
    pub(crate) messages: Vec<MessageId>,
    /// What it is among all services' channels. Only those of a service's latest version are joined.
    pub(crate) joined: Option<ChannelId>,
}

impl ChannelData {
    /// Its address, or its key where it has none.
    pub(crate) fn name(&self) -> &str {
        self.address.as_deref().unwrap_or(&self.key)
    }

    /// The topic or subject that its bindings give, where that is not its address.
    pub(super) fn topic(&self) -> Option<&str> {
        let bindings = self.bindings.as_ref()?;
        let places = [("kafka", "topic"), ("redis", "channel"), ("nats", "subject")];
        places.into_iter().find_map(|(protocol, key)| bindings[protocol][key].as_str())
    }

    /// Its name without the names of its parameters, which count only by their place.
    pub(crate) fn pattern(&self) -> String {
        pattern_of(self.name())
    }
}

pub(super) fn pattern_of(address: &str) -> String {
    let (mut pattern, mut rest) = (String::new(), address);
    while let Some((before, inside)) = rest.split_once('{')
        && let Some((_, after)) = inside.split_once('}')
    {
        pattern += before;
        pattern += "{}";
        rest = after;
    }
    pattern + rest
}

#[derive(Debug)]
pub(crate) struct Parameter {
    pub(crate) name: String,
    pub(crate) description: Option<Part>,
    pub(crate) facts: Vec<Fact>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Direction {
    Send,
    Receive,
}

impl Direction {
    pub(crate) const BOTH: [Direction; 2] = [Direction::Send, Direction::Receive];

    pub(crate) fn opposite(self) -> Direction {
        if self == Direction::Send { Direction::Receive } else { Direction::Send }
    }

    /// What a service does: `sends` or `receives`.
    pub(crate) fn verb(self) -> &'static str {
        if self == Direction::Send { "sends" } else { "receives" }
    }
}

/// An operation of a service, or the reply to one.
#[derive(Debug)]
pub(crate) struct Action {
    /// Empty if its author gave it none.
    pub(crate) name: String,
    pub(crate) direction: Direction,
    /// Whether it is the reply to the action before it.
    pub(crate) is_reply: bool,
    /// Its place among the service's channels.
    pub(crate) channel: Option<usize>,
    pub(crate) messages: Vec<MessageId>,
    pub(crate) summary: Option<String>,
    pub(crate) description: Option<Part>,
    pub(crate) facts: Vec<Fact>,
    pub(crate) bindings: Option<Value>,
    /// Where findings about it go.
    pub(crate) origin: Part,
}

impl Action {
    pub(crate) fn new(name: String, direction: Direction, origin: Part) -> Self {
        let (is_reply, channel, messages, summary, description, facts, bindings) =
            Default::default();
        Action {
            name,
            direction,
            is_reply,
            channel,
            messages,
            summary,
            description,
            facts,
            bindings,
            origin,
        }
    }
}

/// A message as it is written somewhere. Several may be one event.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct MessageId(pub(crate) usize);

/// What is said of an event beside its payload.
#[derive(Clone, Debug)]
pub(crate) struct Message {
    pub(crate) name: String,
    pub(crate) title: Option<String>,
    /// The payload, with the message's own description and examples.
    pub(crate) schema: Location,
    pub(crate) headers: Option<Location>,
    pub(crate) content_type: Option<String>,
    /// Where the id that ties it to others is, such as `$message.header#/id`.
    pub(crate) correlation_id: Option<String>,
    pub(crate) tags: Vec<String>,
    pub(crate) bindings: Option<Value>,
    /// One for each of the first of the schema's `examples`.
    pub(crate) example_titles: Vec<Option<String>>,
    pub(crate) unread: Option<UnreadPayload>,
}

/// A payload in a format that is only shown.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct UnreadPayload {
    pub(crate) format: String,
    pub(crate) source: String,
}
