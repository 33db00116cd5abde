//! This file adds channels to an AsyncAPI document.

use serde_json::{Value, json};

use super::bindings::Owner;
use super::carry::{Carrier, Fields};
use super::document::{Document, DocumentScope};
use super::json::legal_key;
use super::layout;
use crate::model::{ChannelData, placeholders};

/// Declarations that agree in all of this are one channel of the document.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct ChannelIdentity {
    /// This is the address without the names of its parameters, as in `orders/{}`.
    pattern: String,
    bindings: Option<Value>,
    /// A service's own document keeps its channels apart by their keys. Other documents do not.
    key: Option<String>,
}

impl Document<'_, '_> {
    /// Returns the key of `channel`, which is added if it is not there yet.
    pub(super) fn channel_key(&mut self, channel: &ChannelData) -> String {
        let is_own_document = self.scope == DocumentScope::OneService;
        let identity = ChannelIdentity {
            pattern: channel.pattern(),
            bindings: channel.bindings.clone(),
            key: if is_own_document { Some(channel.key.clone()) } else { None },
        };
        if let Some(key) = self.channel_keys.get(&identity) {
            return key.clone();
        }

        let described = self.describe_channel(channel);
        let key = self.channels.add(&legal_key(&channel.key), described.into());
        self.channel_keys.insert(identity, key.clone());
        key
    }

    /// Describes `channel`, as yet without any messages.
    fn describe_channel(&mut self, channel: &ChannelData) -> Fields {
        let mut carrier = self.carrier(&channel.object);
        let mut fields = carrier.object(&channel.object, &layout::CHANNEL);
        match_parameters_to_address(&mut fields, channel, &mut carrier);
        carrier.add_bindings(&mut fields, channel.bindings.as_ref(), Owner::Channel);

        if self.scope == DocumentScope::OneService {
            self.add_channel_servers(&mut fields, channel);
        }

        // A null address is how AsyncAPI says that the address is unknown.
        fields.shift_insert(0, "address".to_owned(), json!(channel.address));
        fields.insert("messages".to_owned(), json!({}));
        fields
    }

    fn add_channel_servers(&mut self, fields: &mut Fields, channel: &ChannelData) {
        let mut references = Vec::new();
        for name in &channel.server_names {
            match self.server_keys.get(name.as_str()) {
                Some(key) => references.push(json!({"$ref": format!("#/servers/{key}")})),
                None => {
                    let what = format!("the server `{name}`, which is not under `servers`");
                    self.carrier(&channel.object).warn("servers", &what, "it is left out");
                }
            }
        }

        if !references.is_empty() {
            fields.insert("servers".to_owned(), references.into());
        }
    }
}

/// AsyncAPI demands an entry under `parameters` for each `{name}` in the address, and no others.
fn match_parameters_to_address(fields: &mut Fields, channel: &ChannelData, carrier: &mut Carrier) {
    let mut unused = match fields.shift_remove("parameters") {
        Some(Value::Object(declared)) => declared,
        _ => Fields::new(),
    };

    let mut used = Fields::new();
    for name in placeholders(channel.address.as_deref().unwrap_or_default()) {
        used.entry(name).or_insert(unused.shift_remove(name).unwrap_or(json!({})));
    }

    if !used.is_empty() {
        fields.insert("parameters".to_owned(), used.into());
    }
    if !unused.is_empty() {
        let what = "a parameter that is not in the channel's address";
        carrier.set_aside(fields, "parameters", &unused.into(), what);
    }
}
