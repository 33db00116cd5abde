//! This file decides which Java classes stand for the *declarations* of a `Program`, which are a
//! project's types as language-neutral records, enums, unions and aliases.
//!
//! A record becomes a class, and an enum an enum. A union of records becomes an interface that
//! those classes implement. Java has no form for anything else, so an alias is replaced by what it
//! stands for, and any other union by `Object`.

use std::collections::HashSet;

use super::class::{Class, EnumConstant, Field, Form, Subtype};
use super::names::{ClassName, class_names, legal_name};
use super::options::JavaOptions;
use super::types::JavaType;
use crate::export::code::{
    AdditionalFields, Body, Declaration, EnumValue, Member, NameScope, Program, TypeExpr, Usage,
};
use crate::finding::Finding;
use crate::model::ClassStyle;

/// Returns the classes for `program`, and adds what Java cannot express to `warnings`.
pub(crate) fn classes<'a>(
    program: &Program<'a>,
    options: &JavaOptions,
    warnings: &mut Vec<Finding>,
) -> Vec<Class<'a>> {
    let mut builder = Builder {
        program,
        options,
        style: options.class_style(program.catalog),
        names: class_names(program, options),
        warnings,
    };

    // A class stays at the index of its declaration until the interfaces are connected.
    let mut classes: Vec<Option<Class>> =
        (0..program.declarations.len()).map(|index| builder.class(index)).collect();

    for (index, declaration) in program.declarations.iter().enumerate() {
        if let Body::Union { options, .. } = &declaration.body
            && classes[index].is_some()
        {
            builder.implement_interface(index, options, &mut classes);
            builder.keep_common_fields(index, &mut classes);
        }
    }
    classes.into_iter().flatten().collect()
}

struct Builder<'p, 'a> {
    program: &'p Program<'a>,
    options: &'p JavaOptions,
    style: ClassStyle,
    /// This holds the name of each declaration's class, if it has one.
    names: Vec<Option<ClassName>>,
    warnings: &'p mut Vec<Finding>,
}

impl<'a> Builder<'_, 'a> {
    /// Returns the class for the declaration at `index`, if it has one.
    fn class(&mut self, index: usize) -> Option<Class<'a>> {
        let ClassName { package, simple: name } = self.names[index].clone()?;
        let declaration = &self.program.declarations[index];

        let form = match &declaration.body {
            Body::Record { members, additional } => {
                self.record(declaration, &name, members, additional)
            }
            Body::Union { shared, .. } => {
                let records = self.program.possible_records(index)?;
                self.interface(&name, shared, &records)
            }
            Body::Enum { values } => Form::Enum(enum_constants(values)),
            Body::Alias { .. } => return None,
        };

        let ty = declaration.owner.of();
        Some(Class {
            package,
            name,
            owner: ty.data().parent.unwrap_or(ty.id),
            doc: declaration.doc.clone(),
            deprecated: declaration.deprecated,
            interfaces: Vec::new(),
            form,
        })
    }

    fn record(
        &mut self,
        declaration: &Declaration<'a>,
        class_name: &str,
        members: &[Member<'a>],
        additional: &AdditionalFields<'a>,
    ) -> Form<'a> {
        // A class that allows more fields may get a map for them, whose name must stay free.
        let reserved = match additional {
            AdditionalFields::Closed => "",
            _ => "additionalProperties",
        };
        let fields = self.fields(class_name, members, reserved);

        let additional_type = match additional {
            AdditionalFields::Typed(ty) => Some(self.ty(ty, Usage::of_declaration(declaration))),
            AdditionalFields::Closed | AdditionalFields::Unspecified => None,
        };
        let is_open = *additional == AdditionalFields::Unspecified;
        Form::Class { fields, additional_type, is_open }
    }

    /// Returns the interface for a union that can be any of the `records`.
    fn interface(&mut self, name: &str, shared: &[Member<'a>], records: &[usize]) -> Form<'a> {
        let mut candidates = self.program.members(records[0]).iter().map(|member| member.name);
        let discriminator = candidates.find(|field| self.tells_apart(field, records));

        let mut subtypes = Vec::new();
        for &record in records {
            subtypes.push(Subtype {
                class: self.class_type(record),
                discriminator_value: discriminator.and_then(|field| self.fixed_text(record, field)),
            });
        }
        Form::Interface { fields: self.fields(name, shared, ""), subtypes, discriminator }
    }

    /// Returns whether each of the `records` requires `field`, and allows only one string there,
    /// which differs from those of the others.
    fn tells_apart(&self, field: &str, records: &[usize]) -> bool {
        let texts: HashSet<&str> =
            records.iter().filter_map(|&record| self.fixed_text(record, field)).collect();
        texts.len() == records.len()
    }

    /// Returns the text that `field` always has in the record at `index`, if there is one.
    fn fixed_text(&self, index: usize, field: &str) -> Option<&'a str> {
        let members = self.program.members(index);
        let member = members.iter().find(|member| member.name == field && member.required)?;
        match &member.ty {
            TypeExpr::Literals(values) if values.len() == 1 => values[0].as_str(),
            _ => None,
        }
    }

    /// Returns the fields of the class `class_name`. None of them gets the name `reserved`.
    fn fields(
        &mut self,
        class_name: &str,
        members: &[Member<'a>],
        reserved: &str,
    ) -> Vec<Field<'a>> {
        let members: Vec<&Member> = members.iter().filter(|member| member.is_allowed()).collect();

        // Names that differ only in case would get the same getter.
        let scope = NameScope::case_insensitive().reserving(reserved);
        let names = scope.claim_all(members.iter().map(|member| member.name), legal_name);

        let named_members = members.into_iter().zip(names);
        named_members.map(|(member, name)| self.field(class_name, member, name)).collect()
    }

    fn field(&mut self, class_name: &str, member: &Member<'a>, name: String) -> Field<'a> {
        let usage = Usage::of_member(class_name, member);
        let ty = self.ty(&member.ty, usage);
        if member.name.is_empty() {
            self.warn(usage, "a field whose name is empty", "it gets a name");
        }

        let constant = match self.style {
            ClassStyle::Model => member.schema.value.get("const"),
            ClassStyle::Wire => None,
        };
        let always_has_value = member.required && !self.program.resolve(&member.ty).is_nullable;

        Field {
            name,
            wire_name: member.name,
            is_primitive: always_has_value && ty.primitive().is_some(),
            ty,
            required: member.required,
            // Java has no literal for an object or an array.
            constant: constant.filter(|value| !value.is_object() && !value.is_array()),
            doc: member.doc.clone(),
            deprecated: member.deprecated,
        }
    }

    fn ty(&mut self, ty: &TypeExpr<'a>, usage: Usage) -> JavaType {
        match self.program.resolve(ty).ty {
            TypeExpr::Scalar(json_type, format) => {
                JavaType::scalar(json_type, format, self.style, self.options)
            }
            TypeExpr::List(item) => JavaType::Collection(Box::new(self.ty(&item, usage))),
            TypeExpr::Map(value) => JavaType::Map(Box::new(self.ty(&value, usage))),
            TypeExpr::Named(index) => {
                if self.names[index].is_none() {
                    let construct = "a choice between values that are not all objects";
                    self.warn(usage, construct, "it is an `Object`");
                }
                self.class_type(index)
            }
            TypeExpr::Tuple { .. } => {
                self.warn(usage, "a tuple", "it is a `Collection<Object>`");
                JavaType::Collection(Box::new(JavaType::object()))
            }
            _ => JavaType::object(),
        }
    }

    /// Returns the class of the declaration at `index` as a type, or `Object` if it has none.
    fn class_type(&self, index: usize) -> JavaType {
        match &self.names[index] {
            Some(ClassName { package, simple }) => JavaType::Class(format!("{package}.{simple}")),
            None => JavaType::object(),
        }
    }

    /// Makes the class of each of the `options` implement the interface at `index`.
    fn implement_interface(
        &self,
        index: usize,
        options: &[TypeExpr<'a>],
        classes: &mut [Option<Class<'a>>],
    ) {
        let interface = self.class_type(index);
        for option in options {
            if let TypeExpr::Named(option) = self.program.resolve(option).ty
                && let Some(class) = &mut classes[option]
                && !class.interfaces.contains(&interface)
            {
                class.interfaces.push(interface.clone());
            }
        }
    }

    /// Removes from the interface at `index` each field that its classes do not all have alike.
    /// They could not implement its getter.
    fn keep_common_fields(&mut self, index: usize, classes: &mut [Option<Class<'a>>]) {
        let records = self.program.possible_records(index).unwrap_or_default();
        let fields_by_class: Vec<Vec<Field>> =
            records.iter().map(|&record| class_fields(&classes[record])).collect();

        let schema = self.program.declarations[index].schema;
        let Some(Class { form: Form::Interface { fields, .. }, name, .. }) = &mut classes[index]
        else {
            return;
        };
        for mut field in std::mem::take(fields) {
            let Some(implementations) = implementations_of(&field, &fields_by_class) else {
                self.warn(
                    Usage { parent: name, field: field.wire_name, schema },
                    "a shared field that not every option has alike",
                    "the interface leaves it out",
                );
                continue;
            };
            field.is_primitive = implementations[0].is_primitive;
            field.constant = implementations.iter().find_map(|field| field.constant);
            fields.push(field);
        }
    }

    fn warn(&mut self, usage: Usage, construct: &str, instead: &str) {
        self.warnings.push(usage.cannot_express("Java", construct, instead));
    }
}

fn enum_constants<'a>(values: &[EnumValue<'a>]) -> Vec<EnumConstant<'a>> {
    let wire_values = values.iter().map(|value| value.value);
    let names = NameScope::case_sensitive().claim_all(wire_values, legal_name);

    let mut constants = Vec::new();
    for (name, EnumValue { value, doc }) in names.into_iter().zip(values) {
        constants.push(EnumConstant { name, wire_value: value, doc: doc.clone() });
    }
    constants
}

fn class_fields<'a>(class: &Option<Class<'a>>) -> Vec<Field<'a>> {
    match class {
        Some(Class { form: Form::Class { fields, .. }, .. }) => fields.clone(),
        _ => Vec::new(),
    }
}

/// Returns the field of each class that implements an interface's `field`. Returns `None` if a
/// class lacks it, or if it is a primitive in only some of them.
fn implementations_of<'f, 'a>(
    field: &Field,
    fields_by_class: &'f [Vec<Field<'a>>],
) -> Option<Vec<&'f Field<'a>>> {
    let mut found: Vec<&Field> = Vec::new();
    for fields in fields_by_class {
        let same = fields.iter().find(|other| other.name == field.name && other.ty == field.ty)?;
        if found.first().is_some_and(|first| first.is_primitive != same.is_primitive) {
            return None;
        }
        found.push(same);
    }
    Some(found)
}
