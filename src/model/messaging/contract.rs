//! This file has [`Contract`], which is all that a document says about one service, server,
//! channel, operation or message, in a form that can be compared.
//!
//! A reader follows the references, applies the traits and the defaults, and gives each value one
//! spelling. It keeps every key, also one that it does not know. So two contracts differ exactly if
//! their documents say different things.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::schema::Location;

/// This is all that is said about one thing, apart from what its other fields hold for comparing,
/// such as a channel's messages or a message's payload.
#[derive(Clone, Debug, Default)]
pub(crate) struct Contract {
    /// Each term is under its dotted path, such as `bindings.kafka.topic`.
    pub(crate) terms: BTreeMap<String, Term>,
}

impl Contract {
    /// Adds a term that is not a schema.
    pub(crate) fn add(&mut self, path: &str, role: TermRole, value: impl Into<Value>) {
        self.terms.insert(path.to_owned(), Term { role, value: TermValue::Plain(value.into()) });
    }
}

/// This is one value of a contract.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub(crate) role: TermRole,
    pub(crate) value: TermValue,
}

/// The role says what a term is for, and so what a change to it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TermRole {
    /// The term is for people to read, as a description, an example or a tag is.
    Prose,
    /// The term has no bearing on the messages, as a server's host has none.
    Note,
    /// The term says where or how messages travel, as a protocol, a method or a key does. Where it
    /// is left out, that is not known.
    Route,
    /// The term takes the place of the channel's address, as a Kafka topic does. So messages also
    /// move when it is added.
    Address,
    /// The term lists all that may be used, such as the values of a parameter. Where it is left
    /// out, anything may.
    LegalValues,
    /// The term lists what is on offer, such as further media types. Where it is left out, nothing
    /// is.
    Offers,
    /// There is no rule for the term.
    Unknown,
}

#[derive(Clone, Debug)]
pub(crate) enum TermValue {
    /// A list whose order means nothing is sorted.
    Plain(Value),
    /// This is a location in [`Messaging::term_schemas`](super::Messaging::term_schemas).
    Schema(Location),
}
