//! A client operation for each call, and a JavaScript index of them.

use std::collections::HashMap;

use heck::ToShoutySnakeCase;
use serde_json::json;

use super::plan::{Entry, Form, Reference, Schema};
use crate::config::GraphqlOptions;
use crate::export::code::{GENERATED, Names, identifier};
use crate::naming::FileNames;
use crate::output::Files;

/// In a schema where everything leads to everything, "every field" has to stop somewhere.
const MOST_OBJECTS: usize = 200;

pub(super) fn write(schema: &Schema, options: &GraphqlOptions, files: &mut Files) {
    let (mut paths, mut constants) = (FileNames::default(), Names::new("", str::to_owned));
    let mut index = format!("// {GENERATED}\n");
    for (kind, call) in
        schema.roots.iter().flat_map(|(kind, calls)| calls.iter().map(move |call| (kind, call)))
    {
        if call.has_client {
            let text = operation(schema, &format!("{kind:?}").to_lowercase(), call);
            let name = constants.claim(&identifier(&call.name.to_shouty_snake_case()));
            index += &format!(
                "{}{name} = {};\n",
                if options.esm || options.mjs { "export const " } else { "exports." },
                json!(text)
            );
            files.insert(
                format!("queries/{}.gql", paths.name(&call.name)),
                format!("# {GENERATED}\n{text}"),
            );
        }
    }
    files.insert(if options.mjs { "queries/index.mjs" } else { "queries/index.js" }, index);
}

fn operation(schema: &Schema, keyword: &str, call: &Entry) -> String {
    let form = |entry: &Entry| schema.types.get(entry.ty.as_ref()?.name()).map(|(_, form)| form);
    // The fields of a lone input object are variables one by one.
    let (variables, [open, close]) =
        match (&call.arguments[..], call.arguments.first().and_then(form)) {
            ([only], Some(Form::Object(_, fields)))
                if only.name == "input"
                    && matches!(
                        only.ty.as_ref().map(Reference::nullable),
                        Some(Reference::Named(_))
                    ) =>
            {
                (fields, ["(input: {", "})"])
            }
            _ => (&call.arguments, ["(", ")"]),
        };
    let listed = |[open, close]: [&str; 2], each: &dyn Fn(&Entry) -> Option<String>| match variables
        .is_empty()
    {
        true => String::new(),
        false => format!(
            "{open}{}{close}",
            variables.iter().filter_map(each).collect::<Vec<_>>().join(", ")
        ),
    };
    let declared = listed(["(", ")"], &|one| Some(format!("${}: {}", one.name, one.ty.as_ref()?)));
    let passed = listed([open, close], &|one| Some(format!("{0}: ${0}", one.name)));
    let mut selector = Selector { schema, open: Vec::new(), budget: MOST_OBJECTS };
    let selection =
        call.ty.as_ref().and_then(|ty| selector.select(ty.name(), "  ", None)).unwrap_or_default();
    format!("{keyword}{declared} {{\n  {}{passed}{selection}\n}}\n", call.name)
}

struct Selector<'s> {
    schema: &'s Schema,
    open: Vec<&'s str>,
    budget: usize,
}

impl<'s> Selector<'s> {
    /// Every field of `name` that needs no argument, and of those in turn. None if it would go round in a circle.
    /// `siblings` has what the other members of a union have selected under each name.
    fn select(
        &mut self,
        name: &'s str,
        indent: &str,
        mut siblings: Option<&mut HashMap<&'s str, String>>,
    ) -> Option<String> {
        let Some((_, form @ (Form::Object(..) | Form::Union(_)))) = self.schema.types.get(name)
        else {
            return Some(String::new());
        };
        if self.open.contains(&name) {
            return None;
        }
        self.budget = self.budget.checked_sub(1)?;
        self.open.push(name);
        let (inner, mut lines) = (format!("{indent}  "), Vec::new());
        if let Form::Union(members) = form {
            let mut selected = HashMap::new();
            lines.push("__typename".to_owned());
            lines.extend(members.iter().filter_map(|one| {
                Some(format!("... on {one}{}", self.select(one, &inner, Some(&mut selected))?))
            }));
        } else if let Form::Object(_, fields) = form {
            let is_required = |argument: &Entry| {
                matches!(argument.ty, Some(Reference::NonNull(_))) && argument.default.is_none()
            };
            let plain = fields.iter().filter(|field| !field.arguments.iter().any(is_required));
            lines.extend(plain.filter_map(|field| {
                let (ty, own) = (field.ty.as_ref()?, field.name.as_str());
                // One name in a response can have only one type.
                let clashes = siblings.as_mut().is_some_and(|all| {
                    *all.entry(own).or_insert_with(|| ty.to_string()) != ty.to_string()
                });
                let alias = if clashes { format!("{own}On{name}: ") } else { String::new() };
                Some(format!("{alias}{own}{}", self.select(ty.name(), &inner, None)?))
            }));
        }
        self.open.pop();
        lines.extend(lines.is_empty().then(|| "__typename".to_owned()));
        Some(format!(
            " {{\n{}{indent}}}",
            lines.iter().map(|line| format!("{inner}{line}\n")).collect::<String>()
        ))
    }
}
