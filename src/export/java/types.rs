//! This file chooses the Java type for each JSON type and `format`.

use std::fmt;

use super::options::JavaOptions;
use crate::model::ClassStyle;

/// The type of a Java field. A primitive is represented by the class that boxes it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum JavaType {
    /// This holds the name of the class, with its package.
    Class(String),
    Collection(Box<JavaType>),
    /// The keys are strings, and the values have this type.
    Map(Box<JavaType>),
}

/// The primitives that generated fields may have, each with the class that boxes it.
const GENERATED_PRIMITIVES: [(&str, &str); 5] = [
    ("int", "Integer"),
    ("long", "Long"),
    ("double", "Double"),
    ("float", "Float"),
    ("boolean", "Boolean"),
];

/// The other primitives, which only a project's own sources and options name.
const OTHER_PRIMITIVES: [(&str, &str); 3] =
    [("byte", "Byte"), ("short", "Short"), ("char", "Character")];

/// The class for each `format` in the class style `model`, whose classes are the start of an
/// implementation.
///
/// These classes do not give back the very text that they were read from, so the style `wire`,
/// which must write JSON back unchanged, keeps such values as strings.
const MODEL_FORMATS: [(&str, &str); 13] = [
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

    /// Returns the type that `name` means without an import, as `int` and `String` do.
    pub(crate) fn built_in(name: &str) -> Option<JavaType> {
        let mut primitives = GENERATED_PRIMITIVES.into_iter().chain(OTHER_PRIMITIVES);
        let class = match primitives.find(|(primitive, boxed)| name == *primitive || name == *boxed)
        {
            Some((_, boxed)) => boxed,
            None if matches!(name, "String" | "Object" | "Number") => name,
            None => return None,
        };
        Some(JavaType::Class(format!("java.lang.{class}")))
    }

    /// Returns the type for a scalar. The user's choice for its `format` comes first, and then
    /// their choice for its JSON type.
    pub(super) fn scalar(
        json_type: &str,
        format: Option<&str>,
        style: ClassStyle,
        options: &JavaOptions,
    ) -> JavaType {
        let for_format = format.and_then(|format| options.types.get(format));
        let name = match for_format.or(options.types.get(json_type)) {
            Some(configured) => configured,
            None => default_class(json_type, format, style),
        };
        JavaType::built_in(name).unwrap_or_else(|| JavaType::Class(name.to_owned()))
    }

    /// Returns the primitive that a generated field of this type may have instead, such as `int`.
    pub(super) fn primitive(&self) -> Option<&'static str> {
        let JavaType::Class(name) = self else { return None };
        let simple_name = name.strip_prefix("java.lang.")?;
        let (primitive, _) =
            GENERATED_PRIMITIVES.iter().find(|(_, boxed)| *boxed == simple_name)?;
        Some(primitive)
    }
}

fn default_class(json_type: &str, format: Option<&str>, style: ClassStyle) -> &'static str {
    if style == ClassStyle::Model
        && let Some((_, class)) = MODEL_FORMATS.iter().find(|(known, _)| Some(*known) == format)
    {
        return class;
    }

    match (json_type, format, style) {
        ("string", ..) => "String",
        ("boolean", ..) => "Boolean",
        ("integer" | "number", Some("int32"), _) => "Integer",
        ("integer" | "number", Some("int64"), _) => "Long",
        ("number", Some("float"), _) => "Float",
        ("number", Some("double"), _) => "Double",
        ("integer", _, ClassStyle::Model) => "Integer",
        ("integer", _, ClassStyle::Wire) => "Long",
        ("number", _, ClassStyle::Model) => "Double",
        ("number", _, ClassStyle::Wire) => "java.math.BigDecimal",
        _ => "Object",
    }
}

impl fmt::Display for JavaType {
    /// Writes the type as a file without imports would have it.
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
