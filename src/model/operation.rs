//! The calls that a service answers.

use super::{Definition, Kind};
use crate::schema::{Field, Location, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum OperationKind {
    Query,
    Mutation,
    Subscription,
}

#[derive(Debug)]
pub(crate) struct Operation {
    pub(crate) name: String,
    pub(crate) kind: OperationKind,
    /// A schema that holds the description, and has up to three fields: `arguments`, an object;
    /// `request`, one value that stands for all the arguments in a remote call; and `result`.
    pub(crate) signature: Location,
    /// Whether clients should be given a ready-made operation for it.
    pub(crate) has_client: bool,
    /// Whether its arguments are for remote calls alone.
    pub(crate) hides_arguments: bool,
}

/// An operation with its schemas at hand.
pub(crate) struct Call<'a> {
    pub(crate) operation: &'a Operation,
    pub(crate) signature: Shape<'a>,
}

impl<'a> Definition<'a> {
    /// Whether its schema says anything that its operations do not.
    pub(crate) fn has_fields(self) -> bool {
        let calls = &self.data().operations;
        let has_only_calls = || {
            let fields = self.shape().fields();
            let is_call = |field: &Field| calls.iter().any(|one| one.name == field.name);
            !fields.is_empty() && fields.iter().all(is_call)
        };
        self.of().data().kind != Kind::Service && (calls.is_empty() || !has_only_calls())
    }

    pub(crate) fn arguments_of(self, field: &str) -> Vec<Field<'a>> {
        let own = self.data().arguments.iter().find(|arguments| arguments.field == field);
        own.map(|arguments| Shape::of(self.catalog.schemas.at(&arguments.schema)).fields())
            .unwrap_or_default()
    }

    pub(crate) fn calls(self) -> impl Iterator<Item = Call<'a>> {
        self.data().operations.iter().map(move |operation| Call {
            operation,
            signature: Shape::of(self.catalog.schemas.at(&operation.signature)),
        })
    }
}

impl<'a> Call<'a> {
    pub(crate) fn arguments(&self) -> Vec<Field<'a>> {
        self.signature.field("arguments").map(|arguments| arguments.fields()).unwrap_or_default()
    }

    pub(crate) fn result(&self) -> Option<Shape<'a>> {
        self.signature.field("result")
    }
}
