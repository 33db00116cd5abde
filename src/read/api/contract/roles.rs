//! This file has the tables that say what a value of a contract is for, and how it may be spelt.
//!
//! A path in a table starts at the service, server, channel, parameter, operation or message, and a
//! `*` in it stands for any one key. A value that is in no table is still compared.

use serde_json::Value;

use crate::model::TermRole;

/// These take the place of a channel's address. No official binding has the last two.
const ADDRESSES: [&str; 8] = [
    "bindings.kafka.topic",
    "bindings.googlepubsub.topic",
    "bindings.jms.destination",
    "bindings.anypointmq.destination",
    "bindings.ibmmq.queue.objectName",
    "bindings.ibmmq.topic.string",
    "bindings.nats.subject",
    "bindings.redis.channel",
];

/// These say where or how messages travel, or what is sure to travel with them.
const ROUTES: [&str; 30] = [
    // A server has these.
    "protocol",
    "bindings.pulsar.tenant",
    // A channel has these.
    "bindings.amqp.is",
    "bindings.amqp.exchange.name",
    "bindings.amqp.exchange.type",
    "bindings.amqp.exchange.vhost",
    "bindings.amqp.queue.name",
    "bindings.amqp.queue.vhost",
    "bindings.ibmmq.topic.objectName",
    "bindings.pulsar.namespace",
    "bindings.pulsar.persistence",
    "bindings.sns.name",
    "bindings.sqs.queue.name",
    "bindings.*.destinationType",
    // An operation has these.
    "method",
    "reply.address.location",
    "bindings.*.method",
    "bindings.amqp.cc",
    "bindings.amqp.bcc",
    "bindings.amqp.replyTo",
    "bindings.sns.topic.*",
    // A message has these.
    "correlationId.location",
    "parameters.*.required",
    "requestBody.required",
    "requestBody.otherContent.*.schema",
    "bindings.kafka.key",
    "bindings.amqp.contentEncoding",
    "bindings.mqtt.contentType",
    "bindings.mqtt.responseTopic",
    "bindings.googlepubsub.orderingKey",
];

/// These have no bearing on the messages.
const NOTES: [&str; 12] = [
    "info.title",
    "info.x-owner",
    "info.x-team",
    "host",
    "variables",
    "servers",
    "messageId",
    "deprecated",
    "x-deprecated",
    "bindings.*.bindingVersion",
    "bindings.kafka.schemaRegistryUrl",
    "parameters.*.deprecated",
];

/// These are for people to read, beside the keys that are so wherever they stand.
const PROSE: [&str; 6] =
    ["tags", "$comment", "info.tags", "info.contact", "info.license", "info.termsOfService"];

/// These keys hold prose wherever they hold text.
const TEXT_KEYS: [&str; 3] = ["description", "summary", "title"];

/// These keys hold prose whatever they hold.
const ILLUSTRATION_KEYS: [&str; 3] = ["example", "examples", "externalDocs"];

/// The author chooses the keys directly under these, so a `title` there is a name like any other.
const NAMING_KEYS: [&str; 8] = [
    "attributes",
    "labels",
    "filterPolicy",
    "encoding",
    "headers",
    "links",
    "parameters",
    "routeVariables",
];

/// The letter case of these means nothing.
const CASELESS: [&str; 5] = [
    "protocol",
    "scheme",
    "bindings.*.method",
    "bindings.amqp.contentEncoding",
    "bindings.mqtt.contentType",
];

/// These may be schemas. So may any value under `schema` or `itemSchema`.
const SCHEMAS: [&str; 9] = [
    "bindings.kafka.key",
    "bindings.kafka.groupId",
    "bindings.kafka.clientId",
    "bindings.mqtt.correlationData",
    "bindings.mqtt.responseTopic",
    "bindings.mqtt.messageExpiryInterval",
    "bindings.mqtt.sessionExpiryInterval",
    "bindings.*.headers",
    "bindings.*.query",
];

/// Each of these values means the same as leaving its key out. It is written as JSON.
const DEFAULTS: [(&str, &str); 11] = [
    ("deprecated", "false"),
    ("requestBody.required", "false"),
    ("parameters.*.required", "false"),
    ("parameters.*.deprecated", "false"),
    ("parameters.*.allowReserved", "false"),
    ("parameters.*.allowEmptyValue", "false"),
    ("responses.*.headers.*.required", "false"),
    ("bindings.*.bindingVersion", "\"latest\""),
    ("bindings.amqp.is", "\"routingKey\""),
    ("bindings.amqp.exchange.vhost", "\"/\""),
    ("bindings.amqp.queue.vhost", "\"/\""),
];

/// The order of a list under one of these keys means nothing.
const SET_KEYS: [&str; 14] = [
    "enum",
    "required",
    "security",
    "allOf",
    "scopes",
    "availableScopes",
    "servers",
    "cc",
    "bcc",
    "cleanup.policy",
    "statuses",
    "mediaTypes",
    "otherMediaTypes",
    "parameterNames",
];

/// Returns the role of `value`, which is under `keys`, if a table gives it one.
pub(super) fn role_of(keys: &[String], value: &Value) -> Option<TermRole> {
    if is_prose(keys, value) {
        Some(TermRole::Prose)
    } else if is_among(keys, &ADDRESSES) {
        Some(TermRole::Address)
    } else if is_among(keys, &ROUTES) {
        Some(TermRole::Route)
    } else if is_among(keys, &NOTES) {
        Some(TermRole::Note)
    } else if is_at(keys, "enum") {
        Some(TermRole::LegalValues)
    } else if is_at(keys, "requestBody.otherMediaTypes") {
        Some(TermRole::Offers)
    } else {
        None
    }
}

/// Returns whether the value under `keys` is a schema, if it is a mapping.
pub(super) fn is_schema(keys: &[String]) -> bool {
    match keys.last().map(String::as_str) {
        Some("schema" | "itemSchema") => !keys.iter().any(|key| holds_any_data(key)),
        _ => is_among(keys, &SCHEMAS),
    }
}

pub(super) fn is_default(keys: &[String], value: &Value) -> bool {
    let default = DEFAULTS.into_iter().find(|(path, _)| is_at(keys, path));
    default.is_some_and(|(_, json)| json.parse::<Value>().is_ok_and(|default| default == *value))
}

pub(super) fn is_set(key: &str) -> bool {
    SET_KEYS.contains(&key)
}

/// Returns whether the letter case of the text under `keys` means nothing.
pub(super) fn ignores_case(keys: &[String]) -> bool {
    is_among(keys, &CASELESS)
}

/// Returns whether the keys of the mapping under `key` are names that the author has chosen.
pub(super) fn holds_names(key: &str) -> bool {
    NAMING_KEYS.contains(&key)
}

pub(super) fn is_extension(key: &str) -> bool {
    key.starts_with("x-")
}

fn is_prose(keys: &[String], value: &Value) -> bool {
    let Some(key) = keys.last().map(String::as_str) else { return false };

    if matches!(keys, [.., parent, _] if holds_names(parent)) || keys[0] == "unread" {
        return false;
    }
    // What a `title` or an `example` is in an extension, only its author knows.
    if keys.iter().any(|key| is_extension(key)) {
        return key == "description" && value.is_string();
    }
    (TEXT_KEYS.contains(&key) && !value.is_object())
        || ILLUSTRATION_KEYS.contains(&key)
        || is_among(keys, &PROSE)
}

/// Returns whether the keys inside the value under `key` are the author's own.
fn holds_any_data(key: &str) -> bool {
    is_extension(key) || ILLUSTRATION_KEYS.contains(&key)
}

fn is_among(keys: &[String], paths: &[&str]) -> bool {
    paths.iter().any(|path| is_at(keys, path))
}

fn is_at(keys: &[String], path: &str) -> bool {
    // Every value of every document comes here, and the last key rules out nearly every path.
    let Some(last_key) = keys.last() else { return false };
    if !path.ends_with(last_key.as_str()) && !path.ends_with('*') {
        return false;
    }

    let mut steps = path.split('.');
    let all_fit =
        keys.iter().all(|key| steps.next().is_some_and(|step| step == "*" || step == key));
    all_fit && steps.next().is_none()
}
