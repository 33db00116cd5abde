//! This file decides whether a declaration is an alias, an enum, a union or a record, and fills in
//! its contents.
//!
//! A *declaration* is a named type in generated code. It is made from a `Shape`, which is a schema
//! with its `$ref` and `allOf` merged in. Its `owner` is the version of a project's type that it
//! belongs to.

use std::collections::HashSet;

use serde_json::Value;

use super::Lowering;
use super::classify::{needs_declaration, non_null_types, nullable_if_allowed, union_choices};
use crate::export::code::declaration::{Body, EnumValue, TypeExpr};
use crate::export::code::identifiers::pascal_case;
use crate::model::Definition;
use crate::schema::Shape;

impl<'a> Lowering<'a> {
    /// Returns the body of the declaration for `shape`, which wants the name `name` and is a part
    /// of `owner`.
    pub(super) fn body(
        &mut self,
        shape: &Shape<'a>,
        name: &str,
        owner: Definition<'a>,
    ) -> Body<'a> {
        if let Some(referenced) = self.referenced_type(shape, owner) {
            return Body::Alias { of: nullable_if_allowed(shape, referenced) };
        }
        if !needs_declaration(shape) {
            // The alias itself is called `name`, so the items of an array need another name.
            let is_array = shape.types().contains(&"array");
            let inner_name = if is_array { format!("{name}Item") } else { name.to_owned() };
            let ty = self.inline_type(shape, &inner_name, owner);
            return Body::Alias { of: nullable_if_allowed(shape, ty) };
        }
        if let Some(values) = shape.values() {
            return Body::Enum { values: enum_values(shape, &values) };
        }

        let choices = union_choices(shape);
        if !choices.is_empty() {
            return self.union_of_choices(shape, choices, name, owner);
        }
        let json_types = non_null_types(shape);
        if json_types.len() > 1 {
            return self.union_of_json_types(shape, &json_types, name, owner);
        }

        let members = self.members(shape, name, owner);
        let additional = self.additional_fields(shape, name, owner);
        Body::Record { members, additional }
    }

    /// Returns the union for a schema that has `oneOf` or `anyOf`. `choices` holds the options of
    /// each.
    fn union_of_choices(
        &mut self,
        shape: &Shape<'a>,
        choices: Vec<Vec<Shape<'a>>>,
        name: &str,
        owner: Definition<'a>,
    ) -> Body<'a> {
        let shared = self.members(shape, name, owner);

        let mut options = Vec::new();
        for mut option in choices.into_iter().flatten() {
            let suffix = match option.get("title").and_then(Value::as_str) {
                Some(title) => pascal_case(title),
                None => format!("Option{}", options.len() + 1),
            };

            // An option that is written in place is the whole object, so it has the shared fields
            // too.
            if !shared.is_empty() && is_open_inline_object(&option) {
                option = option.with_fields_of(shape);
            }
            options.push(self.value_type(&option, &format!("{name}{suffix}"), owner));
        }
        Body::Union { options, shared }
    }

    /// Returns the union for a schema with a list of types, such as `type: [string, object]`.
    fn union_of_json_types(
        &mut self,
        shape: &Shape<'a>,
        json_types: &[&'a str],
        name: &str,
        owner: Definition<'a>,
    ) -> Body<'a> {
        let mut options: Vec<TypeExpr> = Vec::new();
        for &json_type in json_types {
            let option = if json_type == "object" && !shape.fields().is_empty() {
                let record = Shape::default().with_fields_of(shape);
                self.declare(record, &format!("{name}Object"), owner)
            } else {
                self.inline_type_as(shape, json_type, &format!("{name}Item"), owner)
            };
            options.push(option);
        }
        Body::Union { options, shared: Vec::new() }
    }
}

/// Returns whether `option` is written in place, can be an object, and allows more fields than its
/// own.
fn is_open_inline_object(option: &Shape) -> bool {
    option.referrer().is_none()
        && non_null_types(option).iter().all(|json_type| *json_type == "object")
        && !option.is_closed()
}

/// Returns each distinct string among `values`, with the description that `shape` gives it.
fn enum_values<'a>(shape: &Shape<'a>, values: &[&'a Value]) -> Vec<EnumValue<'a>> {
    let descriptions = shape.value_descriptions();

    let mut seen = HashSet::new();
    let mut enum_values = Vec::new();
    for &value in values {
        if let Some(text) = value.as_str()
            && seen.insert(text)
        {
            let doc = descriptions.get(value).and_then(|doc| doc.value.as_str());
            enum_values.push(EnumValue { value: text, doc: doc.unwrap_or_default().to_owned() });
        }
    }
    enum_values
}
