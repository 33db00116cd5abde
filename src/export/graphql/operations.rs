//! This file writes ready-made GraphQL operations for clients to send. There is one for each
//! *call*, which is a field of `Query`, `Mutation` or `Subscription`, unless its `has_client` is
//! false.
//!
//! An operation passes the call's arguments as variables, and selects the fields of the result to
//! any depth. It leaves out a field that needs an argument, a type that is inside itself, and all
//! objects after the first `MAX_OBJECTS`.
//!
//! The operations go into `queries/`, with a JavaScript index that exports each as a string.

use std::collections::HashMap;

use heck::ToShoutySnakeCase;
use serde_json::json;

use super::options::GraphqlOptions;
use super::schema::{Entry, Form, Schema, TypeRef, root_type_name};
use crate::export::code::{NameScope, identifier};
use crate::model::OperationKind;
use crate::naming::FileNames;
use crate::output::Files;
use crate::source::GENERATED;

/// An operation selects from at most this many objects. In a schema where everything leads to
/// everything, "every field" has to stop somewhere.
const MAX_OBJECTS: usize = 200;

/// Adds the operations for `schema`, and their index, to `files`.
pub(super) fn write(schema: &Schema, options: &GraphqlOptions, files: &mut Files) {
    let export = if options.esm || options.mjs { "export const " } else { "exports." };
    let mut index = format!("// {GENERATED}\n");
    let mut file_names = FileNames::default();
    let mut constants = NameScope::case_sensitive();

    for (&kind, calls) in &schema.roots {
        for call in calls.iter().filter(|call| call.has_client) {
            let text = operation(schema, kind, call);

            let constant = constants.claim(&identifier(&call.name.to_shouty_snake_case()));
            index += &format!("{export}{constant} = {};\n", json!(text));

            let path = format!("queries/{}.gql", file_names.name(&call.name));
            files.insert(path, format!("# {GENERATED}\n{text}"));
        }
    }

    files.insert(if options.mjs { "queries/index.mjs" } else { "queries/index.js" }, index);
}

/// Returns an operation such as `query($id: ID!) { order(id: $id) { total } }`, on several lines.
fn operation(schema: &Schema, kind: OperationKind, call: &Entry) -> String {
    // The fields of a lone `input` object become variables one by one.
    let input_fields = lone_input_fields(schema, call);
    let variables = input_fields.unwrap_or(&call.arguments);

    let mut declared = String::new();
    let mut passed = String::new();
    if !variables.is_empty() {
        declared = format!("({})", declare_variables(variables));
        passed = match input_fields {
            Some(_) => format!("(input: {{{}}})", pass_variables(variables)),
            None => format!("({})", pass_variables(variables)),
        };
    }

    let mut selector = Selector { schema, ancestors: Vec::new(), objects_left: MAX_OBJECTS };
    let selection = call.ty.as_ref().and_then(|ty| selector.select(ty.name(), "  ", None));

    let keyword = root_type_name(kind).to_lowercase();
    format!(
        "{keyword}{declared} {{\n  {}{passed}{}\n}}\n",
        call.name,
        selection.unwrap_or_default()
    )
}

/// If the only argument of `call` is an object called `input`, returns the fields of that object.
fn lone_input_fields<'s>(schema: &'s Schema, call: &Entry) -> Option<&'s [Entry]> {
    let [argument] = &call.arguments[..] else { return None };
    if argument.name != "input" {
        return None;
    }

    let TypeRef::Named(type_name) = argument.ty.as_ref()?.nullable() else { return None };
    match schema.form_of(type_name)? {
        Form::Object(_, fields) => Some(fields),
        _ => None,
    }
}

/// Returns a list such as `$id: ID!, $first: Int`.
fn declare_variables(variables: &[Entry]) -> String {
    let mut declarations = Vec::new();
    for variable in variables {
        if let Some(ty) = &variable.ty {
            declarations.push(format!("${}: {ty}", variable.name));
        }
    }
    declarations.join(", ")
}

/// Returns a list such as `id: $id, first: $first`.
fn pass_variables(variables: &[Entry]) -> String {
    let arguments: Vec<String> =
        variables.iter().map(|Entry { name, .. }| format!("{name}: ${name}")).collect();
    arguments.join(", ")
}

/// The type of each field that the members of one union have selected so far, by the field's name.
type SiblingFields<'s> = HashMap<&'s str, String>;

/// Writes the selection of one operation.
struct Selector<'s> {
    schema: &'s Schema,
    /// These are the types whose selections are open around the current one.
    ancestors: Vec<&'s str>,
    objects_left: usize,
}

impl<'s> Selector<'s> {
    /// Returns the braces that select every field of the type `name`, and every field of those in
    /// turn. For a scalar or an enum, that is an empty string.
    ///
    /// Returns `None` if the type must be left out, because it is inside itself or the operation
    /// has reached `MAX_OBJECTS`. `siblings` is given if the type is selected as a member of a
    /// union.
    fn select(
        &mut self,
        name: &'s str,
        indent: &str,
        siblings: Option<&mut SiblingFields<'s>>,
    ) -> Option<String> {
        let form = self.schema.form_of(name);
        if !matches!(form, Some(Form::Object(..) | Form::Union(_))) {
            return Some(String::new());
        }
        if self.ancestors.contains(&name) || self.objects_left == 0 {
            return None;
        }
        self.objects_left -= 1;

        let inner_indent = format!("{indent}  ");
        self.ancestors.push(name);
        let mut lines = match form {
            Some(Form::Object(_, fields)) => {
                self.object_lines(name, fields, &inner_indent, siblings)
            }
            Some(Form::Union(members)) => self.union_lines(members, &inner_indent),
            _ => Vec::new(),
        };
        self.ancestors.pop();

        // A selection cannot be empty, and every object has this field.
        if lines.is_empty() {
            lines.push("__typename".to_owned());
        }
        let body: String = lines.iter().map(|line| format!("{inner_indent}{line}\n")).collect();
        Some(format!(" {{\n{body}{indent}}}"))
    }

    fn union_lines(&mut self, members: &'s [String], indent: &str) -> Vec<String> {
        let mut lines = vec!["__typename".to_owned()];
        let mut siblings = SiblingFields::new();
        for member in members {
            if let Some(selection) = self.select(member, indent, Some(&mut siblings)) {
                lines.push(format!("... on {member}{selection}"));
            }
        }
        lines
    }

    fn object_lines(
        &mut self,
        type_name: &str,
        fields: &'s [Entry],
        indent: &str,
        mut siblings: Option<&mut SiblingFields<'s>>,
    ) -> Vec<String> {
        let mut lines = Vec::new();
        for field in fields.iter().filter(|field| !needs_argument(field)) {
            let Entry { name, ty: Some(ty), .. } = field else { continue };

            // A name in a response can have only one type. If another member of the union has
            // given it a different one, this field gets an alias.
            let mut alias = String::new();
            if let Some(siblings) = &mut siblings {
                let first_type = siblings.entry(name).or_insert_with(|| ty.to_string());
                if *first_type != ty.to_string() {
                    alias = format!("{name}On{type_name}: ");
                }
            }

            if let Some(selection) = self.select(ty.name(), indent, None) {
                lines.push(format!("{alias}{name}{selection}"));
            }
        }
        lines
    }
}

/// Returns whether `field` can be selected only with an argument, for which there is no variable.
fn needs_argument(field: &Entry) -> bool {
    field.arguments.iter().any(|argument| argument.is_non_null() && argument.default.is_none())
}
