//! Reads an Avro type back from the JSON Schema that it was translated to, and says which types a
//! reader of it can read. A *reader* decodes data with its own type, and a *writer* is the type
//! that the data was encoded with.

use crate::schema::{AVRO, Schema, TYPE_NAME};

/// Each primitive type that a writer may have, with the other types that a reader may read it as.
const PROMOTIONS: [(&str, &[&str]); 5] = [
    ("int", &["long", "float", "double"]),
    ("long", &["float", "double"]),
    ("float", &["double"]),
    ("string", &["bytes"]),
    ("bytes", &["string"]),
];

/// References can form a loop, so a chain of them is cut at this many schemas.
const MAX_REFERENCE_CHAIN: usize = 64;

/// A translated Avro type, with its references followed.
#[derive(Clone, Copy)]
pub(super) struct AvroType<'a> {
    pub(super) schema: Schema<'a>,
}

impl<'a> AvroType<'a> {
    pub(super) fn resolve(mut schema: Schema<'a>) -> Self {
        for _ in 1..MAX_REFERENCE_CHAIN {
            let Some(target) = schema.target() else { break };
            schema = target;
        }
        AvroType { schema }
    }

    /// Returns Avro's `type`, such as `record` or `long`.
    pub(super) fn kind(self) -> &'a str {
        self.schema.value[AVRO]["type"].as_str().unwrap_or_default()
    }

    /// Returns the name with its namespace. This is empty unless the type is a named one.
    pub(super) fn full_name(self) -> &'a str {
        self.schema.value[AVRO]["name"].as_str().unwrap_or_default()
    }

    /// Returns the name without its namespace, or else the logical type, or else the kind.
    pub(super) fn short_name(self) -> &'a str {
        let name = unqualified(self.full_name());
        if !name.is_empty() {
            return name;
        }
        self.schema.value[TYPE_NAME].as_str().unwrap_or(self.kind())
    }

    /// Returns whether this is an unnamed type with a logical type, such as `timestamp-millis`.
    pub(super) fn is_logical(self) -> bool {
        self.full_name().is_empty() && self.short_name() != self.kind()
    }

    /// Returns the branches of a union. Any other type is its own only branch.
    pub(super) fn branches(self) -> Vec<AvroType<'a>> {
        let branches: Vec<_> = self.schema.list("anyOf").map(AvroType::resolve).collect();
        if branches.is_empty() { vec![self] } else { branches }
    }

    /// Returns whether a reader of this type takes `writer` for the same type, going by the kinds,
    /// the names and the reader's aliases alone.
    pub(super) fn matches(self, writer: AvroType) -> bool {
        let written_name = unqualified(writer.full_name());
        self.kind() == writer.kind()
            && (unqualified(self.full_name()) == written_name
                || aliases(self.schema).any(|alias| unqualified(alias) == written_name))
    }

    /// Returns whether a reader of this type matches `writer`, or can promote its values.
    pub(super) fn can_read(self, writer: AvroType) -> bool {
        self.matches(writer)
            || PROMOTIONS
                .iter()
                .any(|(from, to)| *from == writer.kind() && to.contains(&self.kind()))
    }
}

/// Returns a name without its namespace: `Order` for `com.shop.Order`.
fn unqualified(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

pub(super) fn aliases<'a>(schema: Schema<'a>) -> impl Iterator<Item = &'a str> {
    schema.list("x-aliases").filter_map(|alias| alias.value.as_str())
}

pub(super) fn has_alias(schema: Schema, name: &str) -> bool {
    aliases(schema).any(|alias| alias == name)
}

pub(super) fn lacks_default(field: Schema) -> bool {
    field.value.get("default").is_none()
}

/// A field of a record.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub(super) name: &'a str,
    pub(super) schema: Schema<'a>,
}
