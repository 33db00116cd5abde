//! Holds the attributes of a CloudEvent to the specification.
//!
//! What keeps a consumer from reading the event is an error. What real producers send, and many
//! consumers take, is a warning, although the specification forbids it too.

use std::sync::OnceLock;

use serde_json::{Value, json};

use super::{SPEC_VERSION, text_attribute};
use crate::finding::{Code, Finding};
use crate::model::MediaType;
use crate::schema::{Patterns, Validator, keyword, push_pointer};
use crate::source::BaseEncoding;

pub(super) const REQUIRED: [&str; 4] = ["specversion", "id", "source", "type"];

/// Checks attributes. Each format is compiled when it is first needed.
#[derive(Default)]
pub(in crate::validate) struct AttributeRules {
    timestamp: OnceLock<Validator>,
    uri: OnceLock<Validator>,
    uri_reference: OnceLock<Validator>,
}

impl AttributeRules {
    /// Returns a finding for each attribute of `event` that is wrong or missing.
    pub(in crate::validate) fn check(&self, event: &Value) -> Vec<Finding> {
        let mut findings = Vec::new();
        let Some(members) = event.as_object() else { return findings };

        let mut required_count = 0;
        for (name, value) in members {
            // An attribute that is null counts as one that is not there.
            if value.is_null() {
                continue;
            }

            let fault = match name.as_str() {
                "specversion" | "id" | "source" | "type" => {
                    required_count += 1;
                    self.check_core_attribute(name, value)
                }
                "time" | "subject" | "datacontenttype" | "dataschema" => {
                    self.check_core_attribute(name, value)
                }
                "data" => check_data(event, value),
                "data_base64" => check_data_base64(event, value),
                // This is for editors and validators, and tells them which schema the event has.
                "$schema" => None,
                _ => check_extension(name, value),
            };
            findings.extend(fault.map(|finding| about_attribute(finding, name)));
        }

        if required_count < REQUIRED.len() {
            let missing = REQUIRED.into_iter().filter(|name| event[name].is_null());
            findings.extend(missing.map(missing_attribute));
        }
        findings
    }

    /// Checks one of the attributes that the specification defines, which are all strings.
    fn check_core_attribute(&self, name: &str, value: &Value) -> Option<Finding> {
        let Some(text) = value.as_str() else {
            return Some(invalid(name, "must be a string", "write it as one"));
        };
        if text.is_empty() {
            return Some(invalid(name, "must not be empty", "give it a value"));
        }

        match name {
            "specversion" if text != SPEC_VERSION => Some(unknown_specversion(text)),
            "source" if !has_format(&self.uri_reference, "uri-reference", value) => {
                Some(invalid(name, "must be a URI reference", "write it like `/shop/till-4`"))
            }
            "time" if !has_format(&self.timestamp, "date-time", value) => {
                let hint = "write it like `2025-01-15T09:30:00Z`";
                Some(invalid(name, "must be an RFC 3339 timestamp", hint))
            }
            "datacontenttype" => check_content_type(name, text),
            "dataschema" if !has_format(&self.uri, "uri", value) => {
                let hint = "write it like `https://example.com/order.json`";
                let finding = invalid(name, "must be an absolute URI", hint);
                let is_relative = has_format(&self.uri_reference, "uri-reference", value);
                Some(if is_relative {
                    finding.recoded(Code::UnportableCloudEvent)
                } else {
                    finding
                })
            }
            "id" | "type" | "subject" => check_characters(name, text),
            // The other attributes have passed a format that allows no forbidden character.
            _ => None,
        }
    }
}

/// Returns whether `value` has the JSON Schema `format`, whose validator is kept in `slot`.
fn has_format(slot: &OnceLock<Validator>, format: &str, value: &Value) -> bool {
    let validator = slot.get_or_init(|| {
        let draft = "http://json-schema.org/draft-07/schema#";
        let schema = json!({"$schema": draft, "format": format});
        Validator::new(schema, true, &Patterns::default()).expect("draft 7 has this format")
    });
    validator.accepts(value)
}

fn check_content_type(name: &str, text: &str) -> Option<Finding> {
    let Some(media_type) = MediaType::parse(text) else {
        return Some(invalid(name, "must be a media type", "write it like `application/json`"));
    };
    if !media_type.has_well_formed_parameters() {
        let hint = "write each like `; charset=utf-8`, with quotes around a value that needs them";
        return Some(unportable(name, "must have a name and a value in each parameter", hint));
    }
    check_characters(name, text)
}

fn check_data(event: &Value, data: &Value) -> Option<Finding> {
    let content_type = text_attribute(event, "datacontenttype")?;
    if data.is_string() || MediaType::parse(content_type)?.is_json() {
        return None;
    }

    let rule = format!("must be a string if its content type is `{content_type}`");
    Some(unportable("data", &rule, "correct `datacontenttype`, or send the payload as text"))
}

fn check_data_base64(event: &Value, value: &Value) -> Option<Finding> {
    if keyword::get(event, "data").is_some() {
        return Some(invalid(
            "data_base64",
            "must not stand beside `data`",
            "send only one of them",
        ));
    }
    if value.as_str().and_then(|text| BaseEncoding::BASE64.decode(text)).is_none() {
        let hint = "use the alphabet with `+` and `/`, pad with `=`, and leave out line breaks";
        return Some(invalid("data_base64", "must be a string in base64", hint));
    }
    None
}

/// Checks an attribute that the specification does not define.
fn check_extension(name: &str, value: &Value) -> Option<Finding> {
    let has_legal_name = !name.is_empty()
        && name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit());
    if !has_legal_name {
        let rule = "must have only the letters a to z and digits in its name";
        return Some(unportable(name, rule, "rename it, or move it into `data`"));
    }

    match value {
        Value::String(text) => check_characters(name, text),
        Value::Bool(_) => None,
        Value::Number(number) if number.as_str().parse::<i32>().is_ok() => None,
        _ => {
            let rule = "must be a string, a boolean or an integer of 32 bits";
            Some(unportable(name, rule, "write it as a string, or move it into `data`"))
        }
    }
}

/// An attribute must be fit to travel in a header of HTTP or of another protocol.
fn check_characters(name: &str, text: &str) -> Option<Finding> {
    // Nearly all attributes are plain ASCII, which is far quicker to look through.
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return None;
    }

    let forbidden = text.chars().find(|&one| one.is_control() || is_noncharacter(one))?;
    let rule = format!("must not have the character U+{:04X}", u32::from(forbidden));
    Some(unportable(name, &rule, "remove it, or escape it"))
}

/// Unicode sets these code points aside for the internal use of programs.
fn is_noncharacter(character: char) -> bool {
    let code_point = u32::from(character);
    (0xFDD0..=0xFDEF).contains(&code_point) || code_point & 0xFFFE == 0xFFFE
}

fn missing_attribute(name: &str) -> Finding {
    let finding = Finding::new(Code::InvalidCloudEvent, format!("a CloudEvent must have `{name}`"))
        .help("every CloudEvent has `specversion`, `id`, `source` and `type`");
    about_attribute(finding, name)
}

fn unknown_specversion(version: &str) -> Finding {
    let message =
        format!("`specversion` is `{version}`, but this was judged as a CloudEvent {SPEC_VERSION}");
    Finding::new(Code::UnportableCloudEvent, message)
        .help(format!("every release of CloudEvents 1.0 is written `{SPEC_VERSION}`"))
}

fn invalid(name: &str, rule: &str, hint: &str) -> Finding {
    Finding::new(Code::InvalidCloudEvent, format!("in a CloudEvent, `{name}` {rule}")).help(hint)
}

fn unportable(name: &str, rule: &str, hint: &str) -> Finding {
    invalid(name, rule, hint).recoded(Code::UnportableCloudEvent)
}

fn about_attribute(finding: Finding, name: &str) -> Finding {
    let mut pointer = String::new();
    push_pointer(&mut pointer, name);
    finding.about(pointer)
}
