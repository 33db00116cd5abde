//! The queries and mutations of a service.

use serde::Serialize;

use super::fields::{FieldView, value_view};
use super::page::Page;
use crate::model::{Definition, OperationKind, link_anchor};

#[derive(Serialize)]
pub(super) struct OperationView<'a> {
    name: &'a str,
    kind: OperationKind,
    anchor: String,
    deprecated: bool,
    description: String,
    arguments: Vec<FieldView<'a>>,
    result: Option<FieldView<'a>>,
}

pub(super) fn operations<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
) -> Vec<OperationView<'a>> {
    let views = definition.calls().map(|call| OperationView {
        name: &call.operation.name,
        kind: call.operation.kind,
        anchor: link_anchor(&call.operation.name),
        deprecated: call.signature.flag("deprecated"),
        description: page.passage(call.signature.description()),
        arguments: call
            .arguments()
            .into_iter()
            .map(|one| value_view(page, definition, one.name, one.required, one.shape))
            .collect(),
        result: call.result().map(|shape| value_view(page, definition, "", false, shape)),
    });
    views.collect()
}
