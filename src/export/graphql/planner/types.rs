//! This file finds the GraphQL type of a value, and adds the types that it needs to the schema.
//!
//! An `index` is that of a *declaration*, which is a record, an enum, a union or an alias in the
//! language-neutral `Program`. A `usage` says where the value is used, for warnings.

use super::Planner;
use crate::export::code::{AdditionalFields, Body, Member, Program, Resolved, TypeExpr, Usage};
use crate::export::graphql::schema::{Direction, Form, TypeDefinition, TypeRef};

impl<'a> Planner<'_, 'a> {
    /// Returns the type of a value that is present. It ends in `!` unless the value may be null.
    pub(super) fn type_ref(
        &mut self,
        ty: &TypeExpr<'a>,
        direction: Direction,
        usage: Usage,
    ) -> TypeRef {
        let Resolved { ty: resolved, is_nullable } = self.program.resolve(ty);

        let name = match resolved {
            TypeExpr::List(item) => {
                let list = self.list(&item, direction, usage);
                return if is_nullable { list } else { list.into_non_null() };
            }
            TypeExpr::Scalar(json_type, format) => self.scalar(json_type, format),
            TypeExpr::Named(index) => self.declaration_type(index, direction, usage),
            // An alias of any value becomes a scalar that has the alias's name.
            TypeExpr::Any => match named_declaration(ty) {
                Some(index) => self.declaration_type(index, Direction::Output, usage),
                None => self.json_scalar(),
            },
            TypeExpr::Map(value) if *value != TypeExpr::Any => {
                self.json_in_place_of("a map", usage)
            }
            TypeExpr::Tuple { .. } => self.json_in_place_of("a tuple", usage),
            _ => self.json_scalar(),
        };

        // An input that must contain itself could never be written, so GraphQL forbids that. Such a
        // field becomes nullable.
        let requires_itself = direction == Direction::Input && self.is_in_required_chain(&name);
        let named = TypeRef::Named(name);
        if is_nullable || requires_itself { named } else { named.into_non_null() }
    }

    fn is_in_required_chain(&self, input_name: &str) -> bool {
        let chain = self.required_chain.iter();
        let mut names = chain.filter_map(|&index| self.planned.get(&(index, Direction::Input)));
        names.any(|name| name == input_name)
    }

    fn list(&mut self, item: &TypeExpr<'a>, direction: Direction, usage: Usage) -> TypeRef {
        // A list may be empty, so nothing requires its items.
        let outer_chain = std::mem::take(&mut self.required_chain);
        let mut item = self.type_ref(item, direction, usage);
        self.required_chain = outer_chain;

        if self.style.nullable_items {
            item = item.nullable().clone();
        }
        TypeRef::List(Box::new(item))
    }

    fn scalar(&mut self, json_type: &str, format: Option<&str>) -> String {
        let built_in = match (json_type, format) {
            (_, Some("id")) => "ID",
            // GraphQL's `Int` has only 32 bits.
            ("integer", Some("int64")) if !self.style.is_minimal => {
                return self.custom_scalar("BigInt", "An integer that may need 64 bits.");
            }
            ("integer", _) => "Int",
            ("number", _) => "Float",
            ("boolean", _) => "Boolean",
            _ => "String",
        };
        built_in.to_owned()
    }

    /// Adds the scalar `name` to the schema, unless it is there already, and returns that name.
    fn custom_scalar(&mut self, name: &str, doc: &str) -> String {
        let definition = self.schema.types.entry(name.to_owned());
        definition.or_insert_with(|| TypeDefinition { doc: doc.to_owned(), form: Form::Scalar });
        name.to_owned()
    }

    fn json_scalar(&mut self) -> String {
        self.custom_scalar("JSON", "Any JSON value.")
    }

    /// Warns that GraphQL cannot express `construct`, and returns the scalar `JSON`.
    fn json_in_place_of(&mut self, construct: &str, usage: Usage) -> String {
        self.warn(usage, construct, "it is the scalar `JSON`");
        self.json_scalar()
    }

    /// Returns the name of the type for the declaration at `index`. That is a type of its own if
    /// GraphQL has a form for it, and else the nearest one that can hold its values.
    fn declaration_type(&mut self, index: usize, direction: Direction, usage: Usage) -> String {
        let program = self.program;
        match &program.declarations[index].body {
            Body::Enum { .. } if self.style.is_minimal => "String".to_owned(),
            // An enum or a scalar serves in both directions, and so is defined once.
            Body::Enum { .. } | Body::Alias { .. } => self.define(index, Direction::Output, usage),
            Body::Record { .. } if has_fields(program, index) => {
                self.define(index, direction, usage)
            }
            Body::Record { .. } => self.json_in_place_of("an object without fields", usage),
            Body::Union { options, .. } => self.union_type(index, options, direction, usage),
        }
    }

    /// Returns the name of the type for the union at `index`. A GraphQL union can hold only
    /// objects, and only in a result.
    fn union_type(
        &mut self,
        index: usize,
        options: &[TypeExpr<'a>],
        direction: Direction,
        usage: Usage,
    ) -> String {
        let program = self.program;
        if let [only] = options
            && matches!(program.resolve(only).ty, TypeExpr::Scalar(..))
        {
            return self.type_ref(only, direction, usage).name().to_owned();
        }

        let records = program.possible_records(index).unwrap_or_default();
        if records.is_empty() || !records.iter().all(|&record| has_fields(program, record)) {
            return self
                .json_in_place_of("a choice between values that are not all objects", usage);
        }
        if let [only] = records[..] {
            return self.declaration_type(only, direction, usage);
        }

        match direction {
            Direction::Input => self.json_in_place_of("a choice in an input", usage),
            Direction::Output => self.define(index, direction, usage),
        }
    }

    /// Adds a type for the declaration at `index`, unless it has one already, and returns its name.
    fn define(&mut self, index: usize, direction: Direction, usage: Usage) -> String {
        if let Some(name) = self.planned.get(&(index, direction)) {
            return name.clone();
        }
        let declaration = &self.program.declarations[index];

        // The name is recorded before the form is planned, so that a type can refer to itself.
        let is_also_output = direction == Direction::Input && self.outputs.contains(&index);
        let suffix = if is_also_output { "Input" } else { "" };
        let name = self.type_names.claim(&format!("{}{suffix}", declaration.name));
        self.planned.insert((index, direction), name.clone());

        let form = match &declaration.body {
            Body::Alias { .. } => Form::Scalar,
            Body::Enum { values } => {
                Form::Enum(self.enum_values(values, Usage::of_declaration(declaration)))
            }
            Body::Union { shared, .. } => self.union_form(index, shared, usage),
            Body::Record { members, additional } => {
                self.object_form(index, members, additional, direction)
            }
        };

        let doc = if self.style.is_minimal { String::new() } else { declaration.doc.clone() };
        self.schema.types.insert(name.clone(), TypeDefinition { doc, form });
        name
    }

    fn union_form(&mut self, index: usize, shared: &[Member<'a>], usage: Usage) -> Form {
        let program = self.program;
        let records = program.possible_records(index).unwrap_or_default();

        // A union has no fields, so a shared one survives only if each option has it too.
        for member in shared {
            if !records.iter().all(|&record| has_member(program, record, member.name)) {
                let usage = Usage::of_member(&program.declarations[index].name, member);
                self.warn(usage, "a field of a union", "add it to each option");
            }
        }

        let members = records.into_iter();
        Form::Union(members.map(|record| self.define(record, Direction::Output, usage)).collect())
    }

    fn object_form(
        &mut self,
        index: usize,
        members: &[Member<'a>],
        additional: &AdditionalFields<'a>,
        direction: Direction,
    ) -> Form {
        let declaration = &self.program.declarations[index];
        if let AdditionalFields::Typed(_) = additional {
            let usage = Usage::of_declaration(declaration);
            self.warn(usage, "fields that have no names", "they are left out");
        }

        self.required_chain.push(index);
        let fields = self.fields(&declaration.name, members, direction);
        self.required_chain.pop();
        Form::Object(direction, fields)
    }
}

/// Returns the index of the declaration that `ty` names, whether or not it may be null.
fn named_declaration(ty: &TypeExpr) -> Option<usize> {
    match ty {
        TypeExpr::Named(index) => Some(*index),
        TypeExpr::Nullable(inner) => named_declaration(inner),
        _ => None,
    }
}

/// Returns whether the record at `index` has a field. GraphQL allows no object without one.
fn has_fields(program: &Program, index: usize) -> bool {
    program.members(index).iter().any(Member::is_allowed)
}

fn has_member(program: &Program, index: usize, name: &str) -> bool {
    program.members(index).iter().any(|member| member.name == name)
}
