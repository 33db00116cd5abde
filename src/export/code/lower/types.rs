//! This file finds the type that generated code gives to a value, such as a field or an item.
//!
//! A `Shape` is the value's schema with its `$ref` and `allOf` merged in. The parameters `name` and
//! `owner` are used if the value needs a *declaration* (a named type) and has no name of its own.
//! The declaration then wants that `name`, and is a part of `owner`, which is one version of one of
//! the project's types.

use serde_json::Value;

use super::Lowering;
use super::classify::{needs_declaration, non_null_types, nullable_if_allowed};
use crate::export::code::declaration::{AdditionalFields, TypeExpr};
use crate::export::code::identifiers::pascal_case;
use crate::model::Definition;
use crate::schema::{Role, Shape};

/// Lists and maps that are nested deeper than this become `Any`. A list that contains itself other
/// than by a plain `$ref` has no name to stop at, and would otherwise never end.
const MAX_INLINE_DEPTH: usize = 130;

impl<'a> Lowering<'a> {
    /// Returns the type of a value that has this `shape`.
    pub(super) fn value_type(
        &mut self,
        shape: &Shape<'a>,
        name: &str,
        owner: Definition<'a>,
    ) -> TypeExpr<'a> {
        let catalog = self.program.catalog;
        let definition = shape.members().next().and_then(|schema| catalog.defined_by(schema));

        let ty = if let Some(definition) = definition {
            self.declare_definition(definition)
        } else if let Some(referenced) = self.referenced_type(shape, owner) {
            referenced
        } else if needs_declaration(shape) {
            self.declare(shape.clone(), name, owner)
        } else {
            self.inline_type(shape, name, owner)
        };
        nullable_if_allowed(shape, ty)
    }

    /// If `shape` is a `$ref` that adds nothing to the type of its target, declares that target
    /// and returns it.
    pub(super) fn referenced_type(
        &mut self,
        shape: &Shape<'a>,
        owner: Definition<'a>,
    ) -> Option<TypeExpr<'a>> {
        if !shape.is_plain_reference() || shape.has_outer_fields() {
            return None;
        }
        let referrer = shape.referrer()?;
        let target = referrer.target()?;
        let target_shape = Shape::of(target);

        // Keywords beside the `$ref` may have narrowed it to another type.
        if shape.values() != target_shape.values() {
            return None;
        }
        if !shape.is_or_null() && shape.types() != target_shape.types() {
            return None;
        }

        let catalog = self.program.catalog;
        if let Some(definition) = catalog.defined_by(target) {
            return Some(self.declare_definition(definition));
        }
        let name = pascal_case(&referrer.target_name()?);
        Some(self.declare(target_shape, &name, catalog.owner(target).unwrap_or(owner)))
    }

    /// Returns the type of a `shape` that needs no declaration.
    pub(super) fn inline_type(
        &mut self,
        shape: &Shape<'a>,
        name: &str,
        owner: Definition<'a>,
    ) -> TypeExpr<'a> {
        if shape.is_never() {
            return TypeExpr::Never;
        }
        if let Some(values) = shape.values() {
            return TypeExpr::Literals(values);
        }

        if let [json_type] = non_null_types(shape)[..]
            && self.inline_depth < MAX_INLINE_DEPTH
        {
            self.inline_depth += 1;
            let ty = self.inline_type_as(shape, json_type, name, owner);
            self.inline_depth -= 1;
            return ty;
        }

        if shape.types() == ["null"] {
            TypeExpr::Literals(vec![&Value::Null])
        } else {
            TypeExpr::Any
        }
    }

    /// Returns the type of those values of `shape` that have `json_type`. An object is taken for a
    /// map, so the caller must deal with records.
    pub(super) fn inline_type_as(
        &mut self,
        shape: &Shape<'a>,
        json_type: &'a str,
        name: &str,
        owner: Definition<'a>,
    ) -> TypeExpr<'a> {
        match json_type {
            "object" => {
                let value = match self.additional_fields(shape, name, owner) {
                    AdditionalFields::Typed(value) => value,
                    AdditionalFields::Closed => TypeExpr::Never,
                    AdditionalFields::Unspecified => TypeExpr::Any,
                };
                TypeExpr::Map(Box::new(value))
            }
            "array" => self.array_type(shape, name, owner),
            _ => TypeExpr::Scalar(json_type, scalar_format(shape)),
        }
    }

    /// Returns a tuple if the first items of the array have schemas of their own, and else a list.
    fn array_type(&mut self, shape: &Shape<'a>, name: &str, owner: Definition<'a>) -> TypeExpr<'a> {
        let parts = shape.parts();
        let mut items = Vec::new();
        for (role, item) in &parts {
            if matches!(role, Role::Item(_)) {
                let item_name = format!("{name}Item{}", items.len() + 1);
                items.push(self.value_type(item, &item_name, owner));
            }
        }

        if items.is_empty() {
            let item = match shape.items() {
                Some(item) => self.value_type(&item, name, owner),
                None => TypeExpr::Any,
            };
            return TypeExpr::List(Box::new(item));
        }

        let max_items = shape.get("maxItems").and_then(Value::as_u64);
        let rest = if max_items.is_some_and(|max| max <= items.len() as u64) {
            TypeExpr::Never
        } else if let Some((_, rest)) = parts.iter().find(|(role, _)| *role == Role::OtherItems) {
            self.value_type(rest, &format!("{name}Rest"), owner)
        } else {
            TypeExpr::Any
        };
        let required = shape.get("minItems").and_then(Value::as_u64).unwrap_or(0);
        TypeExpr::Tuple { items, required, rest: Box::new(rest) }
    }

    /// Returns which fields the object `shape` allows beside those that it names.
    pub(super) fn additional_fields(
        &mut self,
        shape: &Shape<'a>,
        name: &str,
        owner: Definition<'a>,
    ) -> AdditionalFields<'a> {
        let mut types = Vec::new();
        for (role, part) in shape.parts() {
            if matches!(role, Role::OtherFields | Role::FieldsMatching(_)) {
                types.push(self.value_type(&part, &format!("{name}Value"), owner));
            }
        }

        // A map has one type for all its values, so if the patterns have different types, it takes
        // any value.
        types.dedup();
        if types.len() > 1 {
            return AdditionalFields::Typed(TypeExpr::Any);
        }
        if let Some(only) = types.pop() {
            return AdditionalFields::Typed(only);
        }
        if shape.flag("additionalProperties") {
            return AdditionalFields::Typed(TypeExpr::Any);
        }

        let closes_records = owner.of().data().conventions.code.closes_records;
        if shape.is_closed() || (closes_records && !shape.fields().is_empty()) {
            AdditionalFields::Closed
        } else {
            AdditionalFields::Unspecified
        }
    }
}

/// Returns the `format` of a scalar. Schemas that were made from GraphQL mark its type `ID` with
/// that title, which counts as the format `id`.
fn scalar_format<'a>(shape: &Shape<'a>) -> Option<&'a str> {
    if let Some(format) = shape.get("format").and_then(Value::as_str) {
        return Some(format);
    }
    if shape.get("title").is_some_and(|title| title == "ID") { Some("id") } else { None }
}
