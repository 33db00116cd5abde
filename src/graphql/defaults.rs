//! Turns the default value of a GraphQL argument or input field into JSON, as a server would use
//! it.
//!
//! A server coerces the literal to its type. For example, `tags: [ID] = 7` means `["7"]`, and an
//! input object gets the defaults of the fields that it leaves out.

use apollo_compiler::ast::{InputValueDefinition, Type, Value as Literal};
use apollo_compiler::schema::{ExtendedType, Schema};
use apollo_compiler::{Name, Node};
use serde_json::{Map, Number, Value};

use super::options::IdType;

/// Once one value has had this many input fields, no more defaults are filled in for it. Defaults
/// can need each other in a circle, or double in size at each level.
const MAX_FIELDS: usize = 500;

/// Returns the default value of `input` as JSON, if it has one.
pub(super) fn default_value(
    input: &InputValueDefinition,
    schema: &Schema,
    id_type: IdType,
) -> Option<Value> {
    let literal = input.default_value.as_ref()?;
    let mut coercion = Coercion { schema, id_type, fields_left: MAX_FIELDS };
    Some(coercion.value(literal, &input.ty))
}

/// The state of converting one default value.
struct Coercion<'a> {
    schema: &'a Schema,
    id_type: IdType,
    fields_left: usize,
}

impl Coercion<'_> {
    /// Returns `literal` as a JSON value of the type `ty`.
    fn value(&mut self, literal: &Literal, ty: &Type) -> Value {
        let is_id = ty.inner_named_type() == "ID";
        match literal {
            Literal::Null | Literal::Variable(_) => Value::Null,
            Literal::List(items) => {
                items.iter().map(|item| self.value(item, ty.item_type())).collect()
            }
            // Where a list is expected, a single value stands for a list of one.
            single if ty.is_list() => Value::Array(vec![self.value(single, ty.item_type())]),

            // An ID may be written as a string or as an integer, and becomes what the options say
            // that it is.
            Literal::String(text) if is_id && self.id_type == IdType::Number => number(text),
            Literal::Int(digits) if is_id && self.id_type == IdType::String => {
                digits.as_str().into()
            }

            Literal::Boolean(flag) => Value::Bool(*flag),
            Literal::Enum(name) => name.as_str().into(),
            Literal::String(text) => text.as_str().into(),
            Literal::Int(digits) => number(digits.as_str()),
            Literal::Float(digits) => number(digits.as_str()),
            Literal::Object(fields) => self.object(fields, ty),
        }
    }

    /// Returns an object of the type `ty` with the fields that are `written`, and with the defaults
    /// of the others.
    fn object(&mut self, written: &[(Name, Node<Literal>)], ty: &Type) -> Value {
        let mut object = Map::new();

        let Some(ExtendedType::InputObject(input)) = self.schema.types.get(ty.inner_named_type())
        else {
            // A custom scalar may be written as an object too. It has no fields to fill in.
            for (name, literal) in written {
                object.insert(name.to_string(), self.value(literal, ty));
            }
            return Value::Object(object);
        };

        for (name, field) in &input.fields {
            self.fields_left = self.fields_left.saturating_sub(1);

            let literal = match written.iter().find(|(key, _)| key == name) {
                Some((_, literal)) => Some(literal),
                None if self.fields_left > 0 => field.default_value.as_ref(),
                None => None,
            };
            if let Some(literal) = literal {
                object.insert(name.to_string(), self.value(literal, &field.ty));
            }
        }
        Value::Object(object)
    }
}

/// Returns `text` as a JSON number, or as a string if it is not a number. `1.0` becomes `1`, as it
/// does in JavaScript.
fn number(text: &str) -> Value {
    let digits = text.strip_suffix(".0").unwrap_or(text);
    match digits.parse::<Number>() {
        Ok(number) => Value::Number(number),
        Err(_) => text.into(),
    }
}
