//! Finds the value in a CloudEvent that a project's schema is to judge, or says why there is none.

use std::borrow::Cow;

use serde_json::Value;

use super::text_attribute;
use crate::finding::{Code, Finding};
use crate::model::MediaType;
use crate::schema::keyword;
use crate::source::{BaseEncoding, Document, Limits, SourcePath, Text};
use crate::validate::body::{Body, Origin};
use crate::validate::outline::Outline;

/// Returns the payload of `event`, for a schema that describes only that.
pub(in crate::validate) fn payload<'v>(
    event: &'v Value,
    outline: &Outline,
    limits: &Limits,
) -> Result<Body<'v>, Finding> {
    if let Some(data) = keyword::get(event, "data") {
        // The schema of a string can judge a text of any content type.
        if !(data.is_string() && outline.may_be_string) {
            require_json(event)?;
        }
        return Ok(Body { value: Cow::Borrowed(data), origin: Origin::Data });
    }

    if let Some(encoded) = text_attribute(event, "data_base64") {
        let value = Cow::Owned(decode(event, encoded, limits)?);
        return Ok(Body { value, origin: Origin::DecodedData });
    }

    // A schema that allows null is the only way to say that an event needs no payload.
    if outline.may_be_null {
        return Ok(Body { value: Cow::Owned(Value::Null), origin: Origin::Data });
    }
    let hint = "send it in `data`, or let the schema allow null if there need be none";
    Err(not_judged("this CloudEvent has none").help(hint).about(""))
}

/// Returns `event` as a schema of the whole event expects it: without the attributes that are
/// null, and with its payload in `data`.
pub(in crate::validate) fn whole_event<'v>(
    event: &'v Value,
    outline: &Outline,
    limits: &Limits,
) -> Result<Body<'v>, Finding> {
    let mut body = Body::whole(event);

    for (name, value) in event.as_object().into_iter().flatten() {
        // `data` is no attribute, and null is a payload like any other.
        let is_unset = value.is_null() && name != "data" && !outline.nullable_fields.contains(name);
        if is_unset {
            remove_member(&mut body, name);
        }
    }

    let data = keyword::get(event, "data");
    if outline.has_structured_data && data.is_some_and(Value::is_string) {
        require_json(event)?;
    }

    if outline.has_rules_for_data
        && data.is_none()
        && let Some(encoded) = text_attribute(event, "data_base64")
    {
        remove_member(&mut body, "data_base64");
        body.value.to_mut()["data"] = decode(event, encoded, limits)?;
        body.origin = Origin::EventWithDecodedData;
    }
    Ok(body)
}

fn remove_member(body: &mut Body, name: &str) {
    if let Some(members) = body.value.to_mut().as_object_mut() {
        members.shift_remove(name);
    }
}

/// Returns the JSON value in `encoded`, which is the `data_base64` of `event`.
fn decode(event: &Value, encoded: &str, limits: &Limits) -> Result<Value, Finding> {
    require_json(event)?;

    let Some(bytes) = BaseEncoding::BASE64.decode(encoded) else {
        return Err(undecodable("it is not base64"));
    };
    let document = Text::decode(SourcePath::default(), &bytes)
        .and_then(|text| Document::parse_json(text, limits))
        .map_err(|error| undecodable(error.message()))?;
    Ok(document.value)
}

/// Fails if `event` says that its payload is not JSON. An event that does not say has JSON.
fn require_json(event: &Value) -> Result<(), Finding> {
    let Some(content_type) = text_attribute(event, "datacontenttype") else { return Ok(()) };

    // A content type that is malformed has a finding of its own.
    if MediaType::parse(content_type).is_none_or(MediaType::is_json) {
        return Ok(());
    }
    Err(not_judged(&format!("it is `{content_type}`, and not JSON"))
        .help("send it as JSON, or lower `unjudged-payload` under `[checks]` in site.toml")
        .about("/datacontenttype"))
}

fn undecodable(reason: &str) -> Finding {
    not_judged(&format!("`data_base64` cannot be read as JSON: {reason}"))
        .help("encode a JSON text, or say in `datacontenttype` what else it is")
        .about("/data_base64")
}

fn not_judged(reason: &str) -> Finding {
    Finding::new(Code::UnjudgedPayload, format!("the payload was not judged, because {reason}"))
}
