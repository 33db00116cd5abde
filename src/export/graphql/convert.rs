//! This file turns one JSON Schema into GraphQL types, for the command `eventbook convert`.

use super::planner::{Planner, Style};
use super::schema::Direction;
use super::sdl;
use crate::export::code::{Body, NameScope, Program, TypeExpr, capitalized, identifier};
use crate::finding::Finding;

// This chooses how the types are named. The variants' doc comments are the command's help.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Naming {
    /// From titles, `$ref`s and fields, keeping enums and descriptions
    Readable,
    /// By position, as get-graphql-from-jsonschema has them
    Indexed,
}

/// The GraphQL for one JSON Schema.
pub(crate) struct Conversion {
    /// This defines the types. It is empty if the schema needs none, as a string does not.
    pub(crate) sdl: String,
    /// This is the GraphQL type of the schema itself, such as `Order` or `[String!]`.
    pub(crate) root_type: String,
}

/// Converts the JSON Schema from which `program` was made. The program lists that schema's records,
/// enums and unions as *declarations*, and the first of them is the schema itself.
pub(crate) fn convert(
    mut program: Program,
    direction: Direction,
    naming: Naming,
    warnings: &mut Vec<Finding>,
) -> Conversion {
    let style = match naming {
        Naming::Readable => Style { nullable_items: false, is_minimal: false },
        Naming::Indexed => {
            rename_by_position(&mut program);
            Style { nullable_items: true, is_minimal: true }
        }
    };

    let (schema, root_type) = Planner::new(&program, style, warnings).plan_first(direction);
    Conversion { sdl: sdl::write_types(&schema), root_type: root_type.to_string() }
}

/// A type that `rename_by_position` has reached, with the name that its path from the root gives it
/// so far.
struct Position<'a> {
    ty: TypeExpr<'a>,
    path: String,
}

/// Names each declaration for its path from the first one. The path gains `T0` for each object or
/// array, and `I<n>` for each option, so the field `address` of `Person` is `PersonT0AddressT0`.
fn rename_by_position(program: &mut Program) {
    let mut scope = NameScope::case_sensitive();
    let mut is_visited = vec![false; program.declarations.len()];

    let root_name = program.declarations[0].name.clone();
    let mut stack = vec![Position { ty: TypeExpr::Named(0), path: root_name }];
    while let Some(Position { ty, mut path }) = stack.pop() {
        match ty {
            TypeExpr::Nullable(inner) => stack.push(Position { ty: *inner, path }),
            TypeExpr::List(item) => stack.push(Position { ty: *item, path: path + "T0" }),
            TypeExpr::Named(index) if !is_visited[index] => {
                is_visited[index] = true;
                let declaration = &mut program.declarations[index];
                if matches!(declaration.body, Body::Record { .. }) {
                    path += "T0";
                }
                if !matches!(declaration.body, Body::Alias { .. }) {
                    declaration.name = scope.claim(&path);
                }

                // They go on the stack in reverse, so that they come off it in order.
                stack.extend(positions_inside(&declaration.body, &path).into_iter().rev());
            }
            _ => {}
        }
    }
}

/// Returns the types that are directly inside the declaration at `path`.
fn positions_inside<'a>(body: &Body<'a>, path: &str) -> Vec<Position<'a>> {
    let mut positions = Vec::new();
    match body {
        Body::Record { members, .. } => {
            for member in members {
                let path = format!("{path}{}", capitalized(&identifier(member.name)));
                positions.push(Position { ty: member.ty.clone(), path });
            }
        }
        Body::Union { options, .. } => {
            for (index, option) in options.iter().enumerate() {
                positions.push(Position { ty: option.clone(), path: format!("{path}I{index}") });
            }
        }
        Body::Alias { of } => positions.push(Position { ty: of.clone(), path: path.to_owned() }),
        Body::Enum { .. } => {}
    }
    positions
}
