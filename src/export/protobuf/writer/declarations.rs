//! This file decides which message or enum each *declaration* becomes. A declaration is a record,
//! an enum, a union or an alias, in the form that all code targets share.
//!
//! By default, an enum is a Protobuf enum, and a union is a message with a `oneof`. Protobuf's JSON
//! for those differs from what events have. With the option `proto_json`, only records and unions
//! of records get messages, and `types.rs` gives everything else a type that can hold its JSON.

use indexmap::IndexSet;

use super::Writer;
use super::merged::merged_members;
use super::message::Field;
use super::syntax::{FieldType, Label, member_scope};
use crate::export::code::{
    AdditionalFields, Body, Member, NameScope, Resolved, TypeExpr, Usage, pascal_case,
};

/// Warnings call the additional fields of a record this.
const UNNAMED_FIELDS: &str = "fields that have no names";

impl<'a> Writer<'_, 'a> {
    /// Writes the message or the enum for the declaration at `index`, if it needs one.
    pub(super) fn add_declaration(&mut self, index: usize) {
        if self.matches_json {
            self.add_json_declaration(index);
        } else {
            self.add_native_declaration(index);
        }
    }

    fn add_native_declaration(&mut self, index: usize) {
        let declaration = &self.program.declarations[index];
        let name = self.declaration_names[index].clone();
        let usage = Usage::of_declaration(declaration);

        match &declaration.body {
            // Protobuf has no aliases, so each use of one has the type that it stands for.
            Body::Alias { .. } => {}
            Body::Enum { values } => self.add_enum(&name, &declaration.doc, values),
            Body::Record { members, additional } => {
                let mut fields = self.fields(&name, members);
                if let AdditionalFields::Typed(value_type) = additional {
                    self.add_map_field(&mut fields, value_type, usage);
                }
                self.add_message(&name, &declaration.doc, &fields);
            }
            Body::Union { options, shared } => {
                let mut fields = self.fields(&name, shared);
                self.add_oneof_fields(&mut fields, options, usage);
                self.add_message(&name, &declaration.doc, &fields);
            }
        }
    }

    /// Adds a map to `fields`, for the fields that a record allows beside its members.
    fn add_map_field(&mut self, fields: &mut Vec<Field>, value_type: &TypeExpr<'a>, usage: Usage) {
        self.warn(usage, UNNAMED_FIELDS, "they are in the map `additional_properties`");

        let ty = format!("map<string, {}>", self.element_type(value_type, usage));
        let name = scope_of(fields).claim("additional_properties");
        fields.push(Field::synthetic(FieldType::unlabelled(ty), name));
    }

    /// Adds a field such as `asOrder` to `fields`, for each distinct type among a union's
    /// `options`.
    fn add_oneof_fields(
        &mut self,
        fields: &mut Vec<Field>,
        options: &[TypeExpr<'a>],
        usage: Usage,
    ) {
        let types: IndexSet<String> =
            options.iter().map(|option| self.element_type(option, usage)).collect();

        let mut scope = scope_of(fields);
        for ty in types {
            let simple_name = ty.rsplit('.').next().unwrap_or(&ty);
            let name = scope.claim(&format!("as{}", pascal_case(simple_name)));
            let field = Field::synthetic(FieldType::unlabelled(ty), name);
            fields.push(Field { is_in_oneof: true, ..field });
        }
    }

    fn add_json_declaration(&mut self, index: usize) {
        let declaration = &self.program.declarations[index];
        let name = self.declaration_names[index].clone();

        let members = match &declaration.body {
            // As a field, such a record is a `Struct`. A whole type needs a message all the same.
            Body::Record { members, additional: AdditionalFields::Typed(_) }
                if declaration.is_whole_type() =>
            {
                self.warn(
                    Usage::of_declaration(declaration),
                    UNNAMED_FIELDS,
                    "have the parser ignore unknown fields; as a field, this type is a `Struct`",
                );
                Some(members.clone())
            }
            Body::Record { .. } | Body::Union { .. } => merged_members(self.program, index),
            Body::Alias { .. } | Body::Enum { .. } => None,
        };

        if let Some(members) = members {
            let fields = self.fields(&name, &members);
            self.add_message(&name, &declaration.doc, &fields);
        }
    }

    /// Returns the fields for the `members` of the message or the operation that is named `parent`.
    pub(super) fn fields(&mut self, parent: &str, members: &[Member<'a>]) -> Vec<Field> {
        let mut fields = Vec::new();
        for member in members.iter().filter(|member| member.is_allowed()) {
            let mut ty = self.field_type(&member.ty, Usage::of_member(parent, member));
            if self.needs_optional_label(member) {
                ty.label = Label::Optional;
            }
            fields.push(Field {
                ty,
                json_name: member.name.to_owned(),
                doc: member.doc.clone(),
                deprecated: member.deprecated,
                is_in_oneof: false,
            });
        }
        fields
    }

    /// Returns whether `member` is a scalar or an enum that may have no value. Without `optional`,
    /// a reader could not tell that from zero or an empty string.
    fn needs_optional_label(&self, member: &Member<'a>) -> bool {
        let Resolved { ty, is_nullable } = self.program.resolve(&member.ty);
        let has_default_value = match ty {
            TypeExpr::Scalar(..) => true,
            TypeExpr::Named(index) => self.program.is_enum(index),
            _ => false,
        };
        has_default_value && (is_nullable || !member.required)
    }
}

/// Returns a scope in which the names of `fields` are taken.
fn scope_of(fields: &[Field]) -> NameScope {
    let mut scope = member_scope();
    for field in fields {
        scope.claim(&field.json_name);
    }
    scope
}
