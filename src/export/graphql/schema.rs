//! These types describe a GraphQL schema that is about to be written.

use std::collections::BTreeMap;
use std::fmt;

use indexmap::IndexMap;

use crate::model::OperationKind;

// GraphQL keeps the types of results apart from those of arguments. The variants have no doc
// comments, because clap would show them in the help of `convert`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, clap::ValueEnum)]
pub(crate) enum Direction {
    Output,
    Input,
}

#[derive(Default)]
pub(super) struct Schema {
    /// This holds the types by name. The planner adds each after the types that it uses, except
    /// where they form a cycle.
    pub(super) types: IndexMap<String, TypeDefinition>,
    /// This holds the fields of `Query`, `Mutation` and `Subscription`. Each is one *call*, which
    /// is an operation that a service offers.
    pub(super) roots: BTreeMap<OperationKind, Vec<Entry>>,
}

impl Schema {
    /// Returns the form of the type `name`. A built-in scalar has none.
    pub(super) fn form_of(&self, name: &str) -> Option<&Form> {
        self.types.get(name).map(|definition| &definition.form)
    }
}

pub(super) struct TypeDefinition {
    pub(super) doc: String,
    pub(super) form: Form,
}

pub(super) enum Form {
    /// This is a `type` or an `input`, with its fields.
    Object(Direction, Vec<Entry>),
    Enum(Vec<Entry>),
    /// This holds the names of the union's members.
    Union(Vec<String>),
    Scalar,
}

/// A field, an argument or an enum value.
#[derive(Default)]
pub(super) struct Entry {
    pub(super) name: String,
    /// This is the name in JSON, if GraphQL needed a different one.
    pub(super) json_name: Option<String>,
    /// An enum value has no type.
    pub(super) ty: Option<TypeRef>,
    pub(super) arguments: Vec<Entry>,
    /// The default is in GraphQL's syntax already.
    pub(super) default: Option<String>,
    pub(super) doc: String,
    pub(super) deprecated: bool,
    /// This is true for a field of a root type that is to get a client operation.
    pub(super) has_client: bool,
}

impl Entry {
    pub(super) fn is_non_null(&self) -> bool {
        self.ty.as_ref().is_some_and(TypeRef::is_non_null)
    }
}

/// A type as it is written where it is used, such as `[Order!]!`.
#[derive(Clone)]
pub(super) enum TypeRef {
    Named(String),
    List(Box<TypeRef>),
    NonNull(Box<TypeRef>),
}

impl TypeRef {
    /// Returns the name inside any brackets.
    pub(super) fn name(&self) -> &str {
        match self {
            TypeRef::Named(name) => name,
            TypeRef::List(inner) | TypeRef::NonNull(inner) => inner.name(),
        }
    }

    pub(super) fn is_non_null(&self) -> bool {
        matches!(self, TypeRef::NonNull(_))
    }

    /// Returns the type without the `!` at its end.
    pub(super) fn nullable(&self) -> &TypeRef {
        match self {
            TypeRef::NonNull(inner) => inner,
            nullable => nullable,
        }
    }

    /// Returns the type with a `!` at its end. It must not have one already.
    pub(super) fn into_non_null(self) -> TypeRef {
        TypeRef::NonNull(Box::new(self))
    }
}

impl fmt::Display for TypeRef {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            TypeRef::Named(name) => formatter.write_str(name),
            TypeRef::List(item) => write!(formatter, "[{item}]"),
            TypeRef::NonNull(inner) => write!(formatter, "{inner}!"),
        }
    }
}

/// Returns the name of the root type that has the operations of this `kind`.
pub(super) fn root_type_name(kind: OperationKind) -> &'static str {
    match kind {
        OperationKind::Query => "Query",
        OperationKind::Mutation => "Mutation",
        OperationKind::Subscription => "Subscription",
    }
}
