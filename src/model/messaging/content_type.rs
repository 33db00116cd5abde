//! This file tells whether two content types mean the same, and whether they could be for the same
//! bytes.

use crate::model::MediaType;

/// Each of these encodings goes by many content types, which all have its name in them.
const ENCODINGS: [&str; 6] = ["avro", "proto", "json", "xml", "yaml", "cbor"];

/// Returns the one spelling of `content_type`.
///
/// Letter case counts only in the value of a parameter, and the order of parameters does not count
/// (RFC 2045, section 5.1). JSON is always UTF-8, so saying that adds nothing (RFC 8259, section 11).
pub(crate) fn canonical_content_type(content_type: &str) -> String {
    let mut pieces = content_type.split(';').map(str::trim);
    let essence = pieces.next().unwrap_or_default().to_ascii_lowercase();
    let is_json = MediaType::parse(&essence).is_some_and(MediaType::is_json);

    let mut parameters: Vec<_> =
        pieces.filter(|piece| !piece.is_empty()).map(canonical_parameter).collect();
    if is_json {
        parameters.retain(|parameter| parameter != "charset=utf-8");
    }
    parameters.sort();

    parameters.insert(0, essence);
    parameters.join("; ")
}

fn canonical_parameter(parameter: &str) -> String {
    let Some((name, value)) = parameter.split_once('=') else { return parameter.to_owned() };
    let name = name.trim().to_ascii_lowercase();
    let value = value.trim().trim_matches('"');

    if name == "charset" {
        format!("{name}={}", value.to_ascii_lowercase())
    } else {
        format!("{name}={value}")
    }
}

/// Returns whether a program that expects one of two content types surely cannot read the other.
pub(crate) fn are_different_encodings(one: &str, other: &str) -> bool {
    match (encoding_of(one), encoding_of(other)) {
        (Some(one), Some(other)) => one != other,
        _ => false,
    }
}

/// Returns a name for the encoding of `content_type`, unless that could be any.
fn encoding_of(content_type: &str) -> Option<String> {
    let essence = content_type.split(';').next()?.trim().to_ascii_lowercase();
    if essence.contains('*') || essence.ends_with("/octet-stream") {
        return None;
    }

    // A suffix decides, so `application/vnd.apache.avro+json` is JSON.
    let media_type = MediaType::parse(&essence)?;
    let by_syntax = ENCODINGS.into_iter().find(|name| media_type.has_syntax(name));
    let known = by_syntax.or(ENCODINGS.into_iter().find(|name| essence.contains(name)));
    Some(known.map_or(essence, str::to_owned))
}
