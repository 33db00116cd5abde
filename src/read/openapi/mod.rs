//! Recognises the OpenAPI documents that have webhooks, which are the events that an API sends.
//!
//! The reading itself is in `api/`, which does the same for AsyncAPI.

use serde_json::Value;

use super::reader::Reader;
use crate::inventory::{Evidence, Format, FormatKind, Recognition, mentions_key};

/// The keys that hold webhooks. The second is the extension that OpenAPI 3.0 needs for them.
const WEBHOOK_KEYS: [&str; 2] = ["webhooks", "x-webhooks"];

/// The keys that hold the version of the specification, which version 2 called Swagger.
const VERSION_KEYS: [&str; 2] = ["openapi", "swagger"];

const WITH_WEBHOOKS: Recognition = Recognition::Definition("it is OpenAPI, and has webhooks");

/// A document without webhooks is often exported to the folder of a domain model, or is kept there.
/// It is recognised so that it is not taken for a part of that model.
const WITHOUT_WEBHOOKS: Recognition =
    Recognition::Skipped("it describes an API that has no webhooks");

pub(super) struct OpenApi;

impl Format for OpenApi {
    fn name(&self) -> &'static str {
        "openapi"
    }

    fn description(&self) -> &'static str {
        "The webhooks of OpenAPI documents, with the schemas that they refer to"
    }

    fn kind(&self) -> FormatKind {
        FormatKind::Services
    }

    fn inspected_keys(&self) -> &'static [&'static str] {
        &VERSION_KEYS
    }

    fn recognise(&self, evidence: Evidence) -> Option<Recognition> {
        match evidence {
            Evidence::Value(value) => recognise_value(value),
            Evidence::BrokenText(text) => recognise_broken_text(text),
            Evidence::Extension => None,
        }
    }
}

/// The reader of AsyncAPI has `api/` read the documents of both formats together, because a webhook
/// and a message may be the same event. That leaves nothing to do here.
impl Reader for OpenApi {}

fn recognise_value(value: &Value) -> Option<Recognition> {
    let has_openapi_version =
        value.get("openapi").is_some_and(|version| !version.is_object() && !version.is_array());
    let has_webhooks = WEBHOOK_KEYS
        .iter()
        .any(|key| value[key].as_object().is_some_and(|webhooks| !webhooks.is_empty()));
    if has_openapi_version && has_webhooks {
        return Some(WITH_WEBHOOKS);
    }

    let has_any_version =
        VERSION_KEYS.iter().any(|key| value.get(key).is_some_and(|version| !version.is_object()));
    if has_any_version && value.get("info").is_some() {
        return Some(WITHOUT_WEBHOOKS);
    }
    None
}

fn recognise_broken_text(text: &str) -> Option<Recognition> {
    if !VERSION_KEYS.iter().any(|key| mentions_key(text, key)) || !mentions_key(text, "info") {
        return None;
    }
    let has_webhooks = WEBHOOK_KEYS.iter().any(|key| mentions_key(text, key));
    Some(if has_webhooks { WITH_WEBHOOKS } else { WITHOUT_WEBHOOKS })
}
