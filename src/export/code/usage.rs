//! This file makes the warning that an exported language, such as Java or OpenAPI, cannot express a
//! part of a schema.

use super::declaration::{Declaration, Member};
use crate::finding::{Code, Finding};
use crate::schema::Schema;

/// A place where a type is used, which a warning can name and point to.
#[derive(Clone, Copy)]
pub(crate) struct Usage<'n, 'a> {
    /// This is the name of the declaration or the operation.
    pub(crate) parent: &'n str,
    /// This is the name of the field. It is empty if the usage is the parent itself.
    pub(crate) field: &'n str,
    /// The warning points to this schema.
    pub(crate) schema: Schema<'a>,
}

impl<'n, 'a> Usage<'n, 'a> {
    /// Returns the usage for `schema` as a whole, which is called `name`.
    pub(crate) fn of_schema(name: &'n str, schema: Schema<'a>) -> Self {
        Usage { parent: name, field: "", schema }
    }

    pub(crate) fn of_declaration(declaration: &'n Declaration<'a>) -> Self {
        Usage::of_schema(&declaration.name, declaration.schema)
    }

    pub(crate) fn of_member(parent: &'n str, member: &'n Member<'a>) -> Self {
        Usage { parent, field: member.name, schema: member.schema }
    }

    /// Returns a warning such as "`Order.size`: Java cannot express a tuple". `instead` becomes
    /// its help, and says what the export has in place of the `construct`.
    pub(crate) fn cannot_express(self, language: &str, construct: &str, instead: &str) -> Finding {
        let Usage { parent, field, schema } = self;
        let dot = if field.is_empty() { "" } else { "." };
        let message = format!("`{parent}{dot}{field}`: {language} cannot express {construct}");
        schema.mark_key(Finding::new(Code::LossyExport, message).help(instead))
    }
}
