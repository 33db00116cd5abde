//! This module *lowers* schemas: it decides which record, enum, union or other type stands for each
//! one in generated code.
//!
//! It reads every schema as a `Shape`, in which `$ref` and `allOf` are already merged. A shape that
//! needs a name becomes a *declaration*, and any other is written in place, as a list of strings
//! is. A declaration without a name of its own is named for its path: the field `data` of `Order`
//! gets the type `OrderData`.
//!
//! Start with [`lower`]. `types.rs` finds the type of a value, `bodies.rs` fills in each
//! declaration, and `members.rs` lowers fields and *calls*, which are the operations of services.
//! `classify.rs` has the tests that decide what a shape becomes.

mod bodies;
mod classify;
mod members;
mod types;

use std::collections::HashMap;

use super::declaration::{Body, Declaration, StableKey, TypeExpr};
use super::former_names::FormerNames;
use super::naming::{CurrentNaming, FirstReleaseNaming, Naming, legal_type_name};
use super::program::Program;
use crate::model::{Definition, View};
use crate::schema::{ScopedSchemaId, Shape};

/// Lowers the types of `view`, which has one version of each, and everything that they refer to.
pub(crate) fn lower(view: View<'_>) -> Program<'_> {
    Lowering::new(view, Naming::Current(CurrentNaming::new(view.catalog))).run()
}

/// Lowers `view` as [`lower`] does, but gives the names that eventbook's first release gave.
pub(crate) fn lower_with_first_release_names(view: View<'_>) -> Program<'_> {
    Lowering::new(view, Naming::FirstRelease(FirstReleaseNaming::new(view.catalog))).run()
}

/// The state of one lowering. Its `program` collects the declarations and the calls.
struct Lowering<'a> {
    program: Program<'a>,
    naming: Naming<'a>,
    /// This holds the shape of each declaration, at the declaration's index.
    shapes: Vec<Shape<'a>>,
    /// This holds the index of each declaration, so that no shape is declared twice.
    indexes: HashMap<ShapeKey, usize>,
    /// This counts the lists and maps around the type that is being lowered.
    inline_depth: usize,
}

/// Shapes that have the same key share one declaration.
#[derive(PartialEq, Eq, Hash)]
struct ShapeKey {
    schemas: Vec<ScopedSchemaId>,
    /// This is true if the shape was given the fields of the schema around it, as an option of a
    /// `oneOf` may be.
    has_outer_fields: bool,
}

impl<'a> Lowering<'a> {
    fn new(view: View<'a>, naming: Naming<'a>) -> Self {
        let program = Program {
            catalog: view.catalog,
            view,
            declarations: Vec::new(),
            calls: Vec::new(),
            warnings: Vec::new(),
        };
        Lowering { program, naming, shapes: Vec::new(), indexes: HashMap::new(), inline_depth: 0 }
    }

    fn run(mut self) -> Program<'a> {
        let view = self.program.view;

        // A shared type exists only as a part of events, so it is declared only if something refers
        // to it.
        let definitions: Vec<Definition> = view
            .catalog
            .types()
            .filter(|ty| ty.is_main() || ty.data().parent.is_some())
            .filter_map(|ty| view.definition(ty))
            .collect();
        let former_definitions = FormerNames::of(view.catalog).exported_definitions(view);
        for &definition in definitions.iter().chain(&former_definitions) {
            if definition.has_fields() {
                self.declare_definition(definition);
            }
        }
        for &definition in &definitions {
            self.add_calls(definition);
        }

        // Lowering a body may add declarations, which this loop then reaches too.
        let mut next = 0;
        while let Some(shape) = self.shapes.get(next).cloned() {
            let name = self.program.declarations[next].wanted_name.clone();
            let owner = self.program.declarations[next].owner;
            self.program.declarations[next].body = self.body(&shape, &name, owner);
            next += 1;
        }

        self.naming.assign_names(&mut self.program.declarations);
        self.program
    }

    /// Declares one version of a type of the catalog, and returns the type that refers to it.
    fn declare_definition(&mut self, definition: Definition<'a>) -> TypeExpr<'a> {
        self.declare(definition.shape(), &self.naming.type_name(definition), definition)
    }

    /// Declares `shape`, unless it is declared already, and returns the type that refers to it.
    ///
    /// The body and the final name are filled in later. That lets a type refer to itself, and
    /// keeps a long chain of references from using up the stack.
    fn declare(&mut self, shape: Shape<'a>, name: &str, owner: Definition<'a>) -> TypeExpr<'a> {
        let Some(schema) = shape.members().next() else { return TypeExpr::Any };

        let key =
            ShapeKey { schemas: shape.scoped_ids(), has_outer_fields: shape.has_outer_fields() };
        if let Some(&index) = self.indexes.get(&key) {
            return TypeExpr::Named(index);
        }

        let index = self.shapes.len();
        self.indexes.insert(key, index);
        self.program.declarations.push(Declaration {
            name: String::new(),
            wanted_name: legal_type_name(name),
            doc: members::description(&shape),
            deprecated: shape.flag("deprecated"),
            body: Body::Alias { of: TypeExpr::Any },
            is_object_option: shape.has_outer_fields(),
            choice_sizes: classify::union_choices(&shape).iter().map(Vec::len).collect(),
            is_second_name: false,
            stable_key: StableKey::default(),
            owner,
            schema,
        });
        self.shapes.push(shape);
        TypeExpr::Named(index)
    }
}
