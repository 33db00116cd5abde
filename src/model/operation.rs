//! This file has operations, which are the requests that a GraphQL or gRPC API answers. They are
//! unrelated to AsyncAPI's operations, which the model calls actions.

use super::{Definition, Kind};
use crate::schema::{Field, Location, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum OperationKind {
    Query,
    Mutation,
    Subscription,
}

/// This is one operation of a definition, as its reader recorded it.
#[derive(Debug)]
pub(crate) struct Operation {
    pub(crate) name: String,
    pub(crate) kind: OperationKind,
    /// This schema holds the operation's description, and has up to three fields:
    ///
    /// - `arguments` is an object with a field for each argument.
    /// - `request` is one value that stands for all the arguments in a remote procedure call.
    /// - `result` is what the operation returns.
    pub(crate) signature: Location,
    /// This is true if clients should be given a ready-made GraphQL operation for it.
    pub(crate) has_client: bool,
    /// This is true if the arguments are only for remote procedure calls, so GraphQL leaves them
    /// out.
    pub(crate) hides_arguments: bool,
}

/// This is an operation whose signature has been looked up.
pub(crate) struct Call<'a> {
    pub(crate) operation: &'a Operation,
    pub(crate) signature: Shape<'a>,
}

impl<'a> Call<'a> {
    pub(crate) fn arguments(&self) -> Vec<Field<'a>> {
        match self.signature.field("arguments") {
            Some(arguments) => arguments.fields(),
            None => Vec::new(),
        }
    }

    pub(crate) fn result(&self) -> Option<Shape<'a>> {
        self.signature.field("result")
    }
}

impl<'a> Definition<'a> {
    /// Returns the definition's operations, with their signatures.
    pub(crate) fn calls(self) -> impl Iterator<Item = Call<'a>> {
        self.data().operations.iter().map(move |operation| Call {
            operation,
            signature: Shape::of(self.catalog.schemas.at(&operation.signature)),
        })
    }

    /// Returns the arguments that a top-level field takes. Most fields take none.
    pub(crate) fn arguments_of(self, field: &str) -> Vec<Field<'a>> {
        match self.data().arguments.iter().find(|arguments| arguments.field == field) {
            Some(arguments) => Shape::of(self.catalog.schemas.at(&arguments.schema)).fields(),
            None => Vec::new(),
        }
    }

    /// Returns whether the schema says anything that the operations do not, and so is worth
    /// showing.
    pub(crate) fn has_fields(self) -> bool {
        if self.of().data().kind == Kind::Service {
            return false;
        }
        if self.data().operations.is_empty() {
            return true;
        }

        // Every field of GraphQL's `Query` type, for example, is also one of its operations.
        let fields = self.shape().fields();
        fields.is_empty() || fields.iter().any(|field| !self.has_operation(field.name))
    }

    fn has_operation(self, name: &str) -> bool {
        self.data().operations.iter().any(|operation| operation.name == name)
    }
}
