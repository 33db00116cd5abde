//! Java's types for JSON's.

use crate::config::JavaOptions;
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum JavaType {
    /// By its whole name.
    Class(String),
    Collection(Box<JavaType>),
    /// With text for keys.
    Map(Box<JavaType>),
}

const BOXES: [(&str, &str); 8] = [
    ("int", "Integer"),
    ("long", "Long"),
    ("double", "Double"),
    ("float", "Float"),
    ("boolean", "Boolean"),
    ("byte", "Byte"),
    ("short", "Short"),
    ("char", "Character"),
];

/// The classes that a model's formats stand for. They do not give back the very text that they
/// were read from, so messages keep such values as strings.
const RICH_FORMATS: [(&str, &str); 13] = [
    ("byte", "java.lang.Byte"),
    ("binary", "byte[]"),
    ("date", "java.time.LocalDate"),
    ("time", "java.time.OffsetTime"),
    ("date-time", "java.time.OffsetDateTime"),
    ("iso-time", "java.time.LocalTime"),
    ("iso-date-time", "java.time.LocalDateTime"),
    ("duration", "java.time.Duration"),
    ("uri", "java.net.URI"),
    ("url", "java.net.URL"),
    ("ipv4", "java.net.Inet4Address"),
    ("ipv6", "java.net.Inet6Address"),
    ("uuid", "java.util.UUID"),
];

impl JavaType {
    pub(crate) fn object() -> JavaType {
        JavaType::Class("java.lang.Object".to_owned())
    }

    /// The class called `name`. A primitive is its box, and `java.lang` needs no mention.
    pub(crate) fn built_in(name: &str) -> Option<JavaType> {
        let boxed = BOXES
            .iter()
            .find(|(primitive, boxed)| name == *primitive || name == *boxed)
            .map(|(_, boxed)| *boxed);
        let known =
            boxed.or(["String", "Object", "Number"].into_iter().find(|known| *known == name));
        known.map(|name| JavaType::Class(format!("java.lang.{name}")))
    }

    pub(super) fn scalar(
        json_type: &str,
        format: Option<&str>,
        is_model: bool,
        options: &JavaOptions,
    ) -> JavaType {
        let chosen =
            format.and_then(|format| options.types.get(format)).or(options.types.get(json_type));
        let rich = RICH_FORMATS
            .iter()
            .find(|(known, _)| is_model && Some(*known) == format)
            .map(|(_, class)| *class);
        let name = match (chosen.map(String::as_str).or(rich), json_type, format) {
            (Some(name), ..) => name,
            (_, "string", _) => "String",
            (_, "boolean", _) => "Boolean",
            (_, "integer" | "number", Some("int32")) => "Integer",
            (_, "integer" | "number", Some("int64")) => "Long",
            (_, "number", Some("float")) => "Float",
            (_, "number", Some("double")) => "Double",
            (_, "integer", _) => {
                if is_model {
                    "Integer"
                } else {
                    "Long"
                }
            }
            (_, "number", _) => {
                if is_model {
                    "Double"
                } else {
                    "java.math.BigDecimal"
                }
            }
            _ => "Object",
        };
        JavaType::built_in(name).unwrap_or_else(|| JavaType::Class(name.to_owned()))
    }

    pub(super) fn primitive(&self) -> Option<&'static str> {
        let JavaType::Class(name) = self else { return None };
        BOXES[..5]
            .iter()
            .find(|(_, boxed)| name.strip_prefix("java.lang.") == Some(boxed))
            .map(|(primitive, _)| *primitive)
    }
}

impl fmt::Display for JavaType {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            JavaType::Class(name) => {
                formatter.write_str(name.strip_prefix("java.lang.").unwrap_or(name))
            }
            JavaType::Collection(item) => write!(formatter, "java.util.Collection<{item}>"),
            JavaType::Map(value) => write!(formatter, "java.util.Map<String, {value}>"),
        }
    }
}
