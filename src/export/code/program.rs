//! A `Program` holds everything that an export target writes as code, in a form that is the same
//! for all languages: the *declarations*, which are the named types, and the *calls*, which are the
//! operations of services. This file also answers the questions that several targets ask about it.

use indexmap::IndexSet;
use serde_json::Value;

use super::declaration::{Body, Call, Declaration, Member, TypeExpr};
use super::usage::Usage;
use crate::finding::Finding;
use crate::model::{Catalog, View};
use crate::schema::type_of;

/// The declarations and calls for one `View`, which picks one version of each of a project's types.
pub(crate) struct Program<'a> {
    pub(crate) catalog: &'a Catalog,
    pub(crate) view: View<'a>,
    /// `TypeExpr::Named` holds an index into this list.
    pub(crate) declarations: Vec<Declaration<'a>>,
    /// The calls that one type declares are next to each other.
    pub(crate) calls: Vec<Call<'a>>,
    /// These warn of the rules that no target can express, such as `if` and `not`.
    /// `ExportContext::program` moves them to its own findings.
    pub(crate) warnings: Vec<Finding>,
}

/// A type as a language without aliases and literal types sees it.
pub(crate) struct Resolved<'a> {
    /// This is never an alias, `Literals` or `Nullable`. The items of a list and the values of a
    /// map are resolved too, but they may be `Nullable`.
    pub(crate) ty: TypeExpr<'a>,
    pub(crate) is_nullable: bool,
}

impl<'a> Resolved<'a> {
    fn not_null(ty: TypeExpr<'a>) -> Self {
        Resolved { ty, is_nullable: false }
    }

    fn into_boxed_type(self) -> Box<TypeExpr<'a>> {
        let ty = Box::new(self.ty);
        if self.is_nullable { Box::new(TypeExpr::Nullable(ty)) } else { ty }
    }
}

impl<'a> Program<'a> {
    /// Replaces each alias in `ty` by what it stands for, and literals by their scalar type.
    pub(crate) fn resolve(&self, ty: &TypeExpr<'a>) -> Resolved<'a> {
        self.resolve_inside(ty, &mut Vec::new())
    }

    /// Resolves `ty`, which was found inside the aliases at the indexes `outer_aliases`.
    fn resolve_inside(&self, ty: &TypeExpr<'a>, outer_aliases: &mut Vec<usize>) -> Resolved<'a> {
        match ty {
            TypeExpr::Nullable(inner) => {
                Resolved { is_nullable: true, ..self.resolve_inside(inner, outer_aliases) }
            }
            TypeExpr::List(item) => {
                let item = self.resolve_inside(item, outer_aliases);
                Resolved::not_null(TypeExpr::List(item.into_boxed_type()))
            }
            TypeExpr::Map(value) => {
                let value = self.resolve_inside(value, outer_aliases);
                Resolved::not_null(TypeExpr::Map(value.into_boxed_type()))
            }
            // An alias that contains itself cannot be written out.
            TypeExpr::Named(index) if outer_aliases.contains(index) => {
                Resolved::not_null(TypeExpr::Any)
            }
            TypeExpr::Named(index) => {
                let Body::Alias { of } = &self.declarations[*index].body else {
                    return Resolved::not_null(ty.clone());
                };
                outer_aliases.push(*index);
                let resolved = self.resolve_inside(of, outer_aliases);
                outer_aliases.pop();
                resolved
            }
            TypeExpr::Literals(values) => Resolved::not_null(common_scalar_type(values)),
            other => Resolved::not_null(other.clone()),
        }
    }

    /// Returns the indexes of the records that a value of the declaration at `index` can be,
    /// looking through nested unions. For a record, that is the record itself.
    ///
    /// Returns `None` if the value can be something other than a record, or cannot be anything.
    pub(crate) fn possible_records(&self, index: usize) -> Option<Vec<usize>> {
        let mut records = Vec::new();

        // The set is also the queue of a breadth-first search.
        let mut found = IndexSet::from([index]);
        let mut next = 0;
        while let Some(&index) = found.get_index(next) {
            match &self.declarations[index].body {
                Body::Record { .. } => records.push(index),
                Body::Union { options, .. } => {
                    for option in options {
                        let TypeExpr::Named(inner) = self.resolve(option).ty else { return None };
                        found.insert(inner);
                    }
                }
                Body::Enum { .. } | Body::Alias { .. } => return None,
            }
            next += 1;
        }

        if records.is_empty() { None } else { Some(records) }
    }

    /// Returns the members of the record at `index`. For a union, returns those that its options
    /// share.
    pub(crate) fn members(&self, index: usize) -> &[Member<'a>] {
        match &self.declarations[index].body {
            Body::Record { members, .. } | Body::Union { shared: members, .. } => members,
            Body::Enum { .. } | Body::Alias { .. } => &[],
        }
    }

    pub(crate) fn is_enum(&self, index: usize) -> bool {
        matches!(self.declarations[index].body, Body::Enum { .. })
    }

    /// Returns a warning for each schema that has several choices (`oneOf` or `anyOf`), all of
    /// which a value must meet. A target reports these if it merges the choices into one union.
    /// TypeScript does not, since it can intersect unions with `&`.
    pub(crate) fn merged_choice_warnings(&self) -> Vec<Finding> {
        let mut warnings = Vec::new();
        for declaration in &self.declarations {
            let is_union = matches!(declaration.body, Body::Union { .. });
            if is_union && declaration.choice_sizes.len() > 1 {
                warnings.push(Usage::of_declaration(declaration).cannot_express(
                    "generated code",
                    "several choices at once",
                    "it is one union of all their options",
                ));
            }
        }
        warnings
    }
}

/// Returns the scalar type that all of `values` have, or `Any` if there is none.
fn common_scalar_type<'a>(values: &[&'a Value]) -> TypeExpr<'a> {
    let Some((first, others)) = values.split_first() else { return TypeExpr::Any };
    let json_type = type_of(first);

    let is_scalar = !["object", "array", "null"].contains(&json_type);
    if is_scalar && others.iter().all(|other| type_of(other) == json_type) {
        TypeExpr::Scalar(json_type, None)
    } else {
        TypeExpr::Any
    }
}
