//! Reads an Avro type back from the JSON Schema that it was translated to.

use indexmap::IndexMap;
use serde_json::Value;

use crate::read::avro::attributes::{Holder, LOGICAL_TYPE};
use crate::read::avro::names::short_name;
use crate::schema::{AVRO, BRANCH_NAMES, Schema};

/// References can form a loop, so a chain of them is cut at this many schemas.
const MAX_REFERENCE_CHAIN: usize = 64;

/// The fields of a record, by their names.
pub(super) type Fields<'a> = IndexMap<&'a str, Field<'a>>;

/// A translated Avro type, at one of the places where it is used.
#[derive(Clone, Copy)]
pub(super) struct AvroType<'a> {
    /// The schema at that place, which may be a reference.
    pub(super) usage: Schema<'a>,
    /// The schema that its references lead to.
    pub(super) definition: Schema<'a>,
}

impl<'a> AvroType<'a> {
    pub(super) fn at(usage: Schema<'a>) -> Self {
        let mut definition = usage;
        for _ in 1..MAX_REFERENCE_CHAIN {
            let Some(target) = definition.target() else { break };
            definition = target;
        }
        AvroType { usage, definition }
    }

    /// Returns Avro's `type`, such as `record` or `long`. This is empty for a union.
    pub(super) fn kind(self) -> &'a str {
        self.definition.value[AVRO]["type"].as_str().unwrap_or_default()
    }

    /// Returns the name with its namespace. This is empty unless the type is a named one.
    pub(super) fn full_name(self) -> &'a str {
        self.definition.value[AVRO]["name"].as_str().unwrap_or_default()
    }

    pub(super) fn short_name(self) -> &'a str {
        short_name(self.full_name())
    }

    pub(super) fn is_named(self) -> bool {
        !self.full_name().is_empty()
    }

    /// Returns whether one of this type's aliases is the full name of `other`.
    pub(super) fn has_alias_for(self, other: AvroType) -> bool {
        let mut aliases = texts(&Holder::Type.attributes(self.definition)["aliases"]);
        aliases.any(|alias| other.is_named() && alias == other.full_name())
    }

    /// Returns the logical type with its parameters, unless Avro ignores it.
    pub(super) fn logical_type(self) -> Option<&'a str> {
        self.definition.value[AVRO][LOGICAL_TYPE].as_str()
    }

    /// Returns the number of bytes of a fixed type.
    pub(super) fn size(self) -> Option<u64> {
        self.definition.value[AVRO]["size"].as_u64()
    }

    pub(super) fn is_union(self) -> bool {
        self.definition.get(BRANCH_NAMES).is_some()
    }

    /// Returns the schema of a union, and `None` for any other type.
    pub(super) fn as_union(self) -> Option<Schema<'a>> {
        if self.is_union() { Some(self.definition) } else { None }
    }

    /// Returns the branches of a union. Any other type is its own only branch.
    pub(super) fn branches(self) -> Vec<AvroType<'a>> {
        if self.is_union() {
            self.definition.list("anyOf").map(AvroType::at).collect()
        } else {
            vec![self]
        }
    }

    /// Returns the type of the items of an array, or of the values of a map.
    pub(super) fn elements(self) -> Option<AvroType<'a>> {
        let schema =
            self.definition.get("items").or(self.definition.get("additionalProperties"))?;
        Some(AvroType::at(schema))
    }

    pub(super) fn fields(self) -> Fields<'a> {
        let properties = self.definition.entries("properties");
        properties.map(|(name, schema)| (name, Field { name, schema })).collect()
    }

    pub(super) fn symbols(self) -> impl Iterator<Item = &'a str> {
        texts(&self.definition.value["enum"])
    }

    /// Returns the symbol that a reader of an enum uses in place of one that it does not know.
    pub(super) fn default_symbol(self) -> Option<&'a str> {
        self.definition.value["x-unknown-symbols"].as_str()
    }
}

/// A field of a record.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub(super) name: &'a str,
    pub(super) schema: Schema<'a>,
}

impl<'a> Field<'a> {
    pub(super) fn avro_type(self) -> AvroType<'a> {
        AvroType::at(self.schema)
    }

    pub(super) fn aliases(self) -> impl Iterator<Item = &'a str> {
        texts(&Holder::Field.attributes(self.schema)["aliases"])
    }

    /// Returns the default as it is written, whether or not it fits the field's type.
    pub(super) fn written_default(self) -> Option<&'a Value> {
        self.schema.value.get("default")
    }
}

fn texts(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str)
}
