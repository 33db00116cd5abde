//! This module decides which GraphQL types stand for a `Program`. That lists a project's
//! *declarations*, which are its records, enums, unions and aliases, and its *calls*, which are the
//! operations of its services.
//!
//! GraphQL keeps the types of results apart from those of arguments, so a declaration may be
//! planned twice, once for each `Direction`. Whatever GraphQL has no form for, such as a map,
//! becomes the scalar `JSON`.
//!
//! Start with [`Planner::plan_all`]. `types.rs` plans the types, `entries.rs` plans their fields,
//! and `defaults.rs` writes default values.

mod defaults;
mod entries;
mod types;

use std::collections::{HashMap, HashSet};

use super::schema::{Direction, Entry, Schema, TypeRef};
use crate::export::code::{Body, Call, NameScope, Program, TypeExpr, Usage};
use crate::finding::Finding;
use entries::legal_name;

/// GraphQL has these types already, or the planner may add them.
const RESERVED_NAMES: &str = "Query Mutation Subscription String Int Float Boolean ID JSON BigInt";

/// The choices in which `export` and the two namings of `convert` differ.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// With this, the items of every list may be null: `[T]` and not `[T!]`.
    pub(super) nullable_items: bool,
    /// With this, the schema has no enums, descriptions, defaults, deprecations or `BigInt`.
    pub(super) is_minimal: bool,
}

pub(super) struct Planner<'p, 'a> {
    program: &'p Program<'a>,
    style: Style,
    warnings: &'p mut Vec<Finding>,
    schema: Schema,
    type_names: NameScope,
    /// This holds the name of each type that is planned, or is being planned, by the index of its
    /// declaration and its direction.
    planned: HashMap<(usize, Direction), String>,
    /// These declarations are planned as outputs. If one is an input too, the input's name ends in
    /// `Input`.
    outputs: HashSet<usize>,
    /// These are the records that are being planned, each of which requires the next as a field. A
    /// list or an optional field starts a new chain. The chain reveals an input that requires
    /// itself, which GraphQL forbids.
    required_chain: Vec<usize>,
}

impl<'p, 'a> Planner<'p, 'a> {
    pub(super) fn new(
        program: &'p Program<'a>,
        style: Style,
        warnings: &'p mut Vec<Finding>,
    ) -> Self {
        Planner {
            program,
            style,
            warnings,
            schema: Schema::default(),
            type_names: NameScope::case_sensitive().reserving(RESERVED_NAMES),
            planned: HashMap::new(),
            outputs: HashSet::new(),
            required_chain: Vec::new(),
        }
    }

    /// Plans the whole program: a root field for every call, with the types that it uses, and an
    /// output type for each of the project's types that no call takes as input.
    pub(super) fn plan_all(mut self) -> Schema {
        let program = self.program;

        // A declaration that no call takes as input is planned as an output.
        let non_inputs = non_input_declarations(program);
        let results = program.calls.iter().filter_map(|call| call.result.as_ref());
        let mut output_types: Vec<TypeExpr> = results.map(|result| result.ty.clone()).collect();
        output_types.extend(non_inputs.iter().map(|&index| TypeExpr::Named(index)));
        self.outputs = reachable_declarations(program, output_types);

        // The parts of a type are planned when the type reaches them.
        for index in non_inputs {
            let declaration = &program.declarations[index];
            if declaration.is_whole_type() || declaration.is_second_name {
                let usage = Usage::of_declaration(declaration);
                self.type_ref(&TypeExpr::Named(index), Direction::Output, usage);
            }
        }

        let mut root_scopes = HashMap::new();
        for call in &program.calls {
            let kind = call.operation.kind;
            let scope = root_scopes.entry(kind).or_insert_with(NameScope::case_sensitive);
            let field = self.root_field(call, scope.claim(&legal_name(&call.operation.name)));
            self.schema.roots.entry(kind).or_default().push(field);
        }
        self.schema
    }

    /// Plans only the first declaration and what it needs. Returns the schema, and the type that
    /// refers to that declaration.
    pub(super) fn plan_first(mut self, direction: Direction) -> (Schema, TypeRef) {
        let usage = Usage::of_declaration(&self.program.declarations[0]);
        let root = self.type_ref(&TypeExpr::Named(0), direction, usage);
        (self.schema, root.nullable().clone())
    }

    /// Returns the field of `Query`, `Mutation` or `Subscription` that stands for `call`.
    fn root_field(&mut self, call: &Call<'a>, name: String) -> Entry {
        let operation = call.operation;

        let mut arguments = Vec::new();
        if !operation.hides_arguments {
            arguments = self.fields(&operation.name, &call.arguments, Direction::Input);
        }
        if self.program.catalog.conventions.code.zero_defaults {
            for argument in arguments.iter_mut().filter(|argument| argument.default.is_none()) {
                argument.default = defaults::zero_value(&self.schema, argument);
            }
        }

        // Every field needs a type, even that of a call without a result.
        let result = self.fields(&operation.name, call.result.as_slice(), Direction::Output).pop();
        let ty = result.and_then(|result| result.ty);
        let ty = ty.unwrap_or_else(|| TypeRef::Named("Boolean".to_owned()));

        Entry {
            name,
            ty: Some(ty),
            arguments,
            doc: call.doc.clone(),
            has_client: operation.has_client,
            ..Entry::default()
        }
    }

    fn warn(&mut self, usage: Usage, construct: &str, instead: &str) {
        self.warnings.push(usage.cannot_express("GraphQL", construct, instead));
    }
}

/// Returns the indexes of the declarations that no argument or request of any call leads to.
fn non_input_declarations(program: &Program) -> Vec<usize> {
    let mut input_types = Vec::new();
    for call in &program.calls {
        input_types.extend(call.arguments.iter().map(|argument| argument.ty.clone()));
        input_types.extend(call.request.clone());
    }

    let inputs = reachable_declarations(program, input_types);
    (0..program.declarations.len()).filter(|index| !inputs.contains(index)).collect()
}

/// Returns the indexes of the declarations that the types on the `stack` lead to. A map or a tuple
/// leads nowhere, since it becomes a scalar.
fn reachable_declarations<'a>(
    program: &Program<'a>,
    mut stack: Vec<TypeExpr<'a>>,
) -> HashSet<usize> {
    let mut reached = HashSet::new();
    while let Some(ty) = stack.pop() {
        match ty {
            TypeExpr::List(inner) | TypeExpr::Nullable(inner) => stack.push(*inner),
            TypeExpr::Named(index) if reached.insert(index) => {
                match &program.declarations[index].body {
                    Body::Alias { of } => stack.push(of.clone()),
                    Body::Union { options, .. } => stack.extend(options.iter().cloned()),
                    Body::Record { members, .. } => {
                        stack.extend(members.iter().map(|member| member.ty.clone()));
                    }
                    Body::Enum { .. } => {}
                }
            }
            _ => {}
        }
    }
    reached
}
