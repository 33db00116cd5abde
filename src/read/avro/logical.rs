//! Tells which logical type an Avro schema has.
//!
//! A logical type gives a meaning to another type, as `timestamp-millis` does to a `long`. Avro
//! ignores one that it does not know, and one that is invalid where it stands.

use serde_json::Value;

/// What the `logicalType` of a schema comes to.
pub(super) enum LogicalType<'a> {
    Absent,
    /// The specification has no logical type of this name.
    Unknown(&'a str),
    /// The specification has the logical type, but does not allow it like this.
    Invalid {
        name: &'a str,
        requirement: String,
    },
    /// The label has the name and the parameters, as in `decimal(10, 2)`.
    Valid {
        label: String,
    },
}

impl LogicalType<'_> {
    pub(super) fn of(schema: &Value) -> LogicalType<'_> {
        let Some(name) = schema["logicalType"].as_str() else { return LogicalType::Absent };
        let kind = schema["type"].as_str().unwrap_or_default();
        let fixed_size = if kind == "fixed" { schema["size"].as_u64() } else { None };

        let requirement = match name {
            "decimal" if kind == "bytes" || kind == "fixed" => return decimal(schema, fixed_size),
            "decimal" => Some("the type `bytes` or `fixed`"),
            "big-decimal" => unless(kind == "bytes", "the type `bytes`"),
            "uuid" => unless(
                kind == "string" || fixed_size == Some(16),
                "the type `string`, or a `fixed` of size 16",
            ),
            "duration" => unless(fixed_size == Some(12), "a `fixed` of size 12"),
            "date" | "time-millis" => unless(kind == "int", "the type `int`"),
            "time-micros"
            | "timestamp-millis"
            | "timestamp-micros"
            | "timestamp-nanos"
            | "local-timestamp-millis"
            | "local-timestamp-micros"
            | "local-timestamp-nanos" => unless(kind == "long", "the type `long`"),
            _ => return LogicalType::Unknown(name),
        };
        match requirement {
            Some(requirement) => LogicalType::Invalid { name, requirement: requirement.to_owned() },
            None => LogicalType::Valid { label: name.to_owned() },
        }
    }
}

/// Returns `requirement` unless it is met.
fn unless(is_met: bool, requirement: &str) -> Option<&str> {
    if is_met { None } else { Some(requirement) }
}

/// Checks the precision and the scale of a decimal. `fixed_size` is `None` if it is in `bytes`.
fn decimal(schema: &Value, fixed_size: Option<u64>) -> LogicalType<'static> {
    let precision = match schema["precision"].as_u64() {
        Some(precision) if precision > 0 => precision,
        _ => return invalid_decimal("a `precision` that is a whole number above 0".to_owned()),
    };

    let scale = schema.get("scale").map_or(Some(0), Value::as_u64);
    let Some(scale) = scale.filter(|scale| *scale <= precision) else {
        return invalid_decimal(format!("a `scale` from 0 to its precision of {precision}"));
    };

    if let Some(size) = fixed_size {
        // One bit is the sign.
        let bits = size as f64 * 8.0 - 1.0;
        let max_digits = (bits * std::f64::consts::LOG10_2) as u64;
        if precision > max_digits {
            return invalid_decimal(format!("a `precision` of at most {max_digits} at this size"));
        }
    }
    LogicalType::Valid { label: format!("decimal({precision}, {scale})") }
}

fn invalid_decimal(requirement: String) -> LogicalType<'static> {
    LogicalType::Invalid { name: "decimal", requirement }
}

/// Returns what a page calls the type of `schema`, whose own name is `underlying`.
pub(super) fn type_label(underlying: &str, schema: &Value) -> String {
    match LogicalType::of(schema) {
        LogicalType::Valid { label } => label,
        // The name means something to the authors' tools, but does not tell what is on the wire.
        LogicalType::Unknown(name) => format!("{underlying} ({name})"),
        LogicalType::Absent | LogicalType::Invalid { .. } => underlying.to_owned(),
    }
}
