//! GraphQL schemas, from SDL or from introspection, and their JSON Schema forms.

mod calls;
mod data;
mod introspection;
mod parse;

use apollo_compiler::ast::{DirectiveList, Type, Value as Literal};
use apollo_compiler::schema::{ExtendedType, Schema};
use serde_json::{Map, Value};

pub(crate) use calls::calls;
pub(crate) use data::{Data, data};
pub(crate) use introspection::is_introspection;
pub(crate) use parse::{is_sdl_file, parse};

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

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub(crate) enum IdType {
    #[default]
    String,
    Number,
    Both,
}

impl IdType {
    fn json_type(self) -> Value {
        match self {
            IdType::String => "string".into(),
            IdType::Number => "number".into(),
            IdType::Both => ["string", "number"].as_slice().into(),
        }
    }
}

/// The reason, if something is deprecated.
fn deprecation(directives: &DirectiveList) -> Option<&str> {
    let reason = directives.get("deprecated")?.specified_argument_by_name("reason");
    Some(reason.and_then(|reason| reason.as_str()).unwrap_or("No longer supported"))
}

/// Adds a `description`, unless it is empty.
fn described(mut schema: Value, description: Option<&str>) -> Value {
    if let Some(text) = description.filter(|text| !text.is_empty()) {
        schema["description"] = text.into();
    }
    schema
}

/// Works out default values as a server would use them.
struct Defaults<'a> {
    schema: &'a Schema,
    id_type: IdType,
    /// Defaults can name each other in a circle, or double at each level.
    budget: usize,
}

impl<'a> Defaults<'a> {
    fn of(schema: &'a Schema, id_type: IdType, literal: &Literal, ty: &Type) -> Value {
        Defaults { schema, id_type, budget: 500 }.value(literal, ty)
    }

    fn value(&mut self, literal: &Literal, ty: &Type) -> Value {
        let is_id = ty.inner_named_type() == "ID";
        match literal {
            Literal::Null | Literal::Variable(_) => Value::Null,
            Literal::List(items) => {
                items.iter().map(|item| self.value(item, ty.item_type())).collect()
            }
            single if ty.is_list() => vec![self.value(single, ty.item_type())].into(),
            Literal::Boolean(flag) => (*flag).into(),
            Literal::Enum(name) => name.as_str().into(),
            Literal::String(text) if is_id && self.id_type == IdType::Number => number(text),
            Literal::String(text) => text.as_str().into(),
            Literal::Int(digits) if is_id && self.id_type == IdType::String => {
                digits.as_str().into()
            }
            Literal::Int(digits) => number(digits.as_str()),
            Literal::Float(digits) => number(digits.as_str()),
            Literal::Object(given) => {
                let Some(ExtendedType::InputObject(input)) =
                    self.schema.types.get(ty.inner_named_type())
                else {
                    return given
                        .iter()
                        .map(|(name, inner)| (name.to_string(), self.value(inner, ty)))
                        .collect();
                };
                let mut object = Map::new();
                for (name, field) in &input.fields {
                    self.budget = self.budget.saturating_sub(1);
                    let own = given.iter().find(|(key, _)| key == name).map(|(_, inner)| inner);
                    let default = if self.budget > 0 { field.default_value.as_ref() } else { None };
                    if let Some(inner) = own.or(default) {
                        object.insert(name.to_string(), self.value(inner, &field.ty));
                    }
                }
                object.into()
            }
        }
    }
}

/// `1.0` is the number 1, as it is to JavaScript.
fn number(text: &str) -> Value {
    let bare = text.strip_suffix(".0").unwrap_or(text);
    bare.parse::<serde_json::Number>().map_or_else(|_| text.into(), Value::Number)
}
