//! Some types have operations that can be called, such as the queries and mutations of a GraphQL
//! service. This file describes them for the type's page.

use serde::Serialize;

use super::fields::{FieldView, value_view};
use super::page::Page;
use crate::model::{Definition, OperationKind, link_anchor};

/// This is one operation of a type.
#[derive(Serialize)]
pub(super) struct OperationView<'a> {
    name: &'a str,
    /// This says whether the operation is a query, a mutation or a subscription.
    kind: OperationKind,
    /// This is the `id` of the operation's element.
    anchor: String,
    /// This is true if the author marked the operation as deprecated.
    deprecated: bool,
    /// This is HTML.
    description: String,
    /// Each argument is described as a field is.
    arguments: Vec<FieldView<'a>>,
    /// This is what the operation returns, as a field without a name.
    result: Option<FieldView<'a>>,
}

/// Describes each operation of `definition`. The model gives each as a *call*, which is the
/// operation with the schema of its arguments and its result.
pub(super) fn operation_views<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
) -> Vec<OperationView<'a>> {
    let mut views = Vec::new();
    for call in definition.calls() {
        let arguments = call.arguments().into_iter().map(|argument| {
            value_view(page, definition, argument.name, argument.required, argument.shape)
        });

        views.push(OperationView {
            name: &call.operation.name,
            kind: call.operation.kind,
            anchor: link_anchor(&call.operation.name),
            deprecated: call.signature.flag("deprecated"),
            description: page.passage(call.signature.description()),
            arguments: arguments.collect(),
            result: call.result().map(|shape| value_view(page, definition, "", false, shape)),
        });
    }
    views
}
