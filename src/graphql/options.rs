//! The settings for writing a GraphQL schema as JSON Schema. They are also command-line flags, so
//! the doc comments of the fields are help text.

use serde_json::{Value, json};

/// The options of `convert --to json-schema`.
#[derive(Clone, Copy, Default, clap::Args)]
#[command(next_help_heading = "To JSON Schema")]
pub(crate) struct Options {
    /// Let a list hold null where its items are nullable (the data shape always does)
    #[arg(long)]
    pub(crate) nullable_array_items: bool,
    /// What an ID is
    #[arg(long, alias = "id-type-mapping", value_name = "TYPE", default_value = "string")]
    pub(crate) id_type: IdType,
    /// Keep the types whose names begin with __
    #[arg(long)]
    pub(crate) keep_internals: bool,
}

/// The JSON type that stands for GraphQL's `ID`.
#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub(crate) enum IdType {
    #[default]
    String,
    Number,
    Both,
}

impl IdType {
    /// Returns the value of the `type` keyword for an `ID`.
    pub(super) fn json_type(self) -> Value {
        match self {
            IdType::String => json!("string"),
            IdType::Number => json!("number"),
            IdType::Both => json!(["string", "number"]),
        }
    }
}

/// Returns whether `type_name` is that of one of GraphQL's introspection types, such as `__Schema`.
/// They are left out unless [`Options::keep_internals`] is set.
pub(super) fn is_internal(type_name: &str) -> bool {
    type_name.starts_with("__")
}
