//! Decides which GraphQL types there are. Whatever GraphQL has no form for becomes a scalar.

use std::collections::{HashMap, HashSet};
use std::fmt;

use indexmap::IndexMap;
use serde_json::Value;

use super::Direction::{self, Input, Output};
use crate::export::code::{Body, Call, Member, Names, Program, Rest, Ty, Usage, identifier};
use crate::finding::Finding;
use crate::model::OperationKind;

const RESERVED: &str = "Query Mutation Subscription String Int Float Boolean ID JSON BigInt";

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub(super) nullable_items: bool,
    /// Without enums and descriptions.
    pub(super) is_bare: bool,
}

#[derive(Clone, PartialEq)]
pub(super) enum Reference {
    Named(String),
    List(Box<Reference>),
    NonNull(Box<Reference>),
}

impl Reference {
    pub(super) fn name(&self) -> &str {
        match self {
            Reference::Named(name) => name,
            Reference::List(inner) | Reference::NonNull(inner) => inner.name(),
        }
    }

    pub(super) fn nullable(&self) -> &Reference {
        if let Reference::NonNull(inner) = self { inner } else { self }
    }
}

impl fmt::Display for Reference {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Reference::Named(name) => formatter.write_str(name),
            Reference::List(item) => write!(formatter, "[{item}]"),
            Reference::NonNull(inner) => write!(formatter, "{inner}!"),
        }
    }
}

/// A field, an argument or an enum value.
#[derive(Default)]
pub(super) struct Entry {
    pub(super) name: String,
    /// Its name in JSON, if that is another.
    pub(super) json_name: Option<String>,
    pub(super) ty: Option<Reference>,
    pub(super) arguments: Vec<Entry>,
    pub(super) default: Option<String>,
    pub(super) doc: String,
    pub(super) deprecated: bool,
    pub(super) has_client: bool,
}

pub(super) enum Form {
    Object(Direction, Vec<Entry>),
    Enum(Vec<Entry>),
    Union(Vec<String>),
    Scalar,
}

#[derive(Default)]
pub(super) struct Schema {
    /// Each with its description, after the types that it is made of.
    pub(super) types: IndexMap<String, (String, Form)>,
    pub(super) roots: std::collections::BTreeMap<OperationKind, Vec<Entry>>,
}

pub(super) struct Planner<'p, 'a> {
    program: &'p Program<'a>,
    style: Style,
    warnings: &'p mut Vec<Finding>,
    schema: Schema,
    names: Names,
    planned: HashMap<(usize, Direction), String>,
    /// The declarations that results are made of. As inputs they need other names.
    outputs: HashSet<usize>,
    /// The inputs that are being planned, each of which must have the next.
    must_have: Vec<usize>,
}

fn legal(name: &str) -> String {
    let name = identifier(name);
    if name.starts_with("__") { format!("_{}", name.trim_start_matches('_')) } else { name }
}

impl<'p, 'a> Planner<'p, 'a> {
    pub(super) fn new(
        program: &'p Program<'a>,
        style: Style,
        warnings: &'p mut Vec<Finding>,
    ) -> Self {
        let (schema, planned, outputs, must_have) = Default::default();
        Planner {
            program,
            style,
            warnings,
            schema,
            names: Names::new(RESERVED, str::to_owned),
            planned,
            outputs,
            must_have,
        }
    }

    pub(super) fn rooted(mut self, root: &Ty<'a>, direction: Direction) -> (Schema, Reference) {
        let root = self.reference(root, direction, Usage::whole(&self.program.declarations[0]));
        (self.schema, root.nullable().clone())
    }

    pub(super) fn whole(mut self) -> Schema {
        let program = self.program;
        let inputs = self.reach(
            program
                .calls
                .iter()
                .flat_map(|call| &call.arguments)
                .map(|one| one.ty.clone())
                .collect(),
        );
        let requests =
            self.reach(program.calls.iter().filter_map(|call| call.request.clone()).collect());
        let unused: Vec<_> = (0..program.declarations.len())
            .filter(|index| !inputs.contains(index) && !requests.contains(index))
            .collect();
        let results =
            program.calls.iter().filter_map(|call| Some(call.result.as_ref()?.ty.clone()));
        self.outputs =
            self.reach(results.chain(unused.iter().map(|index| Ty::Named(*index))).collect());
        for index in unused.into_iter().filter(|index| {
            program.declarations[*index].is_whole() || program.declarations[*index].is_second_name
        }) {
            self.reference(&Ty::Named(index), Output, Usage::whole(&program.declarations[index]));
        }
        let mut names = HashMap::new();
        for call in &program.calls {
            let name = names
                .entry(call.operation.kind)
                .or_insert_with(|| Names::new("", str::to_owned))
                .claim(&legal(&call.operation.name));
            let entry = Entry { name, ..self.call(call) };
            self.schema.roots.entry(call.operation.kind).or_default().push(entry);
        }
        self.schema
    }

    /// The declarations that `waiting` lead to.
    fn reach(&self, mut waiting: Vec<Ty<'a>>) -> HashSet<usize> {
        let mut reached = HashSet::new();
        while let Some(ty) = waiting.pop() {
            match ty {
                Ty::List(inner) | Ty::Nullable(inner) => waiting.push(*inner),
                Ty::Named(index) if reached.insert(index) => {
                    match &self.program.declarations[index].body {
                        Body::Alias { of } => waiting.push(of.clone()),
                        Body::Union { options, .. } => waiting.extend(options.iter().cloned()),
                        _ => waiting.extend(
                            self.program.members(index).iter().map(|member| member.ty.clone()),
                        ),
                    }
                }
                _ => {}
            }
        }
        reached
    }

    fn call(&mut self, call: &Call<'a>) -> Entry {
        let shown = if call.operation.hides_arguments { &[][..] } else { &call.arguments };
        let mut arguments = self.entries(&call.operation.name, shown, Input);
        if self.program.catalog.conventions.code.zero_defaults {
            for argument in arguments.iter_mut() {
                argument.default =
                    argument.default.take().or_else(|| self.zero(argument.ty.as_ref()?));
            }
        }
        let result = call.result.as_ref().and_then(|result| {
            self.entries(&call.operation.name, std::slice::from_ref(result), Output).pop()
        });
        let ty =
            result.and_then(|result| result.ty).or(Some(Reference::Named("Boolean".to_owned())));
        Entry {
            ty,
            arguments,
            doc: call.doc.clone(),
            has_client: call.operation.has_client,
            ..Entry::default()
        }
    }

    /// The empty value of an optional type, if it has one.
    fn zero(&self, ty: &Reference) -> Option<String> {
        let Reference::Named(name) = ty else { return None };
        let is_optional = |field: &Entry| !matches!(field.ty, Some(Reference::NonNull(_)));
        let zero = match (name.as_str(), self.schema.types.get(name)) {
            ("String", _) => "\"\"",
            ("Int", _) => "0",
            ("Float", _) => "0.0",
            ("Boolean", _) => "false",
            (_, Some((_, Form::Object(_, fields)))) if fields.iter().all(is_optional) => "{}",
            _ => return None,
        };
        Some(zero.to_owned())
    }

    fn scalar(&mut self, name: &str, doc: &str) -> String {
        self.schema.types.entry(name.to_owned()).or_insert_with(|| (doc.to_owned(), Form::Scalar));
        name.to_owned()
    }

    fn json(&mut self, usage: Usage, what: &str) -> String {
        self.warnings.extend(
            (!what.is_empty()).then(|| usage.lost("GraphQL", what, "it is the scalar `JSON`")),
        );
        self.scalar("JSON", "Any JSON value.")
    }

    /// The type of a value that is there.
    fn reference(&mut self, ty: &Ty<'a>, direction: Direction, usage: Usage) -> Reference {
        let (plain, is_nullable) = self.program.plain(ty);
        let inner = if let Ty::Nullable(inner) = ty { inner } else { ty };
        let name = match (plain, inner) {
            (Ty::List(item), _) => {
                let open = std::mem::take(&mut self.must_have);
                let item = self.reference(&item, direction, usage);
                self.must_have = open;
                let list = Reference::List(Box::new(if self.style.nullable_items {
                    item.nullable().clone()
                } else {
                    item
                }));
                return if is_nullable { list } else { Reference::NonNull(Box::new(list)) };
            }
            (Ty::Scalar(_, Some("id")), _) => "ID".to_owned(),
            (Ty::Scalar("integer", Some("int64")), _) if !self.style.is_bare => {
                self.scalar("BigInt", "An integer that may need 64 bits.")
            }
            (Ty::Scalar("integer", _), _) => "Int".to_owned(),
            (Ty::Scalar("number", _), _) => "Float".to_owned(),
            (Ty::Scalar("boolean", _), _) => "Boolean".to_owned(),
            (Ty::Scalar(..), _) => "String".to_owned(),
            (Ty::Named(index), _) => self.named(index, direction, usage),
            (Ty::Any, Ty::Named(index)) => self.named(*index, Output, usage),
            (Ty::Map(value), _) => self.json(usage, if *value == Ty::Any { "" } else { "a map" }),
            (Ty::Tuple { .. }, _) => self.json(usage, "a tuple"),
            _ => self.json(usage, ""),
        };
        // An input that must contain itself could never be written.
        let is_endless = direction == Input
            && self.must_have.iter().any(|open| self.planned.get(&(*open, Input)) == Some(&name));
        if is_nullable || is_endless {
            Reference::Named(name)
        } else {
            Reference::NonNull(Box::new(Reference::Named(name)))
        }
    }

    fn named(&mut self, index: usize, direction: Direction, usage: Usage) -> String {
        let program = self.program;
        let one = &program.declarations[index];
        let has_fields =
            |record: &usize| program.members(*record).iter().any(|member| member.ty != Ty::Never);
        let records = program.records_of(index).filter(|records| records.iter().all(has_fields));
        let direction = match (&one.body, &records) {
            (Body::Enum { .. }, _) if self.style.is_bare => return "String".to_owned(),
            (Body::Enum { .. } | Body::Alias { .. }, _) => Output,
            (Body::Record { .. }, None) => return self.json(usage, "an object without fields"),
            (Body::Union { options, .. }, _)
                if options.len() == 1 && matches!(program.plain(&options[0]).0, Ty::Scalar(..)) =>
            {
                return self.reference(&options[0], direction, usage).name().to_owned();
            }
            (Body::Union { .. }, None) => {
                return self.json(usage, "a choice between values that are not all objects");
            }
            (Body::Union { .. }, Some(records)) if records.len() == 1 => {
                return self.named(records[0], direction, usage);
            }
            (Body::Union { .. }, _) if direction == Input => {
                return self.json(usage, "a choice in an input");
            }
            _ => direction,
        };
        if let Some(name) = self.planned.get(&(index, direction)) {
            return name.clone();
        }
        let suffix = if direction == Input && self.outputs.contains(&index) { "Input" } else { "" };
        let name = self.names.claim(&format!("{}{suffix}", one.name));
        self.planned.insert((index, direction), name.clone());
        let form = match &one.body {
            Body::Alias { .. } => Form::Scalar,
            Body::Enum { values } => {
                let names = Names::new("true false null", str::to_owned)
                    .claim_all(values.iter().map(|(value, _)| *value), legal);
                let values = names.into_iter().zip(values).map(|(name, (value, doc))| Entry {
                    doc: doc.clone(),
                    ..self.entry(name, value, Usage::whole(one))
                });
                Form::Enum(values.collect())
            }
            Body::Union { shared, .. } => {
                let records = records.unwrap_or_default();
                let is_kept = |field: &&Member| {
                    records.iter().all(|record| {
                        program.members(*record).iter().any(|own| own.name == field.name)
                    })
                };
                for lost in shared.iter().filter(|field| !is_kept(field)) {
                    self.warnings.push(Usage::of(&one.name, lost).lost(
                        "GraphQL",
                        "a field of a union",
                        "add it to each option",
                    ));
                }
                Form::Union(
                    records.into_iter().map(|record| self.named(record, Output, usage)).collect(),
                )
            }
            Body::Record { members, rest } => {
                if let Rest::Typed(_) = rest {
                    self.warnings.push(Usage::whole(one).lost(
                        "GraphQL",
                        "fields that have no names",
                        "they are left out",
                    ));
                }
                self.must_have.push(index);
                let fields = self.entries(&one.name, members, direction);
                self.must_have.pop();
                Form::Object(direction, fields)
            }
        };
        self.schema.types.insert(
            name.clone(),
            (if self.style.is_bare { String::new() } else { one.doc.clone() }, form),
        );
        name
    }

    fn entry(&mut self, name: String, json_name: &str, usage: Usage) -> Entry {
        let json_name = (name != json_name).then(|| json_name.to_owned());
        if let Some(written) = &json_name {
            let instead = format!("it is called `{name}`, and `@json` has its own name");
            self.warnings.push(usage.lost("GraphQL", &format!("the name `{written}`"), &instead));
        }
        Entry { name, json_name, ..Entry::default() }
    }

    fn entries(
        &mut self,
        within: &str,
        members: &[Member<'a>],
        direction: Direction,
    ) -> Vec<Entry> {
        let members: Vec<_> = members.iter().filter(|member| member.ty != Ty::Never).collect();
        let names = Names::new("", str::to_owned)
            .claim_all(members.iter().map(|member| member.name), legal);
        let entries = members.into_iter().zip(names).map(|(member, name)| {
            let usage = Usage::of(within, member);
            let open = (!member.required).then(|| std::mem::take(&mut self.must_have));
            let ty = self.reference(&member.ty, direction, usage);
            self.must_have.extend(open.into_iter().flatten());
            let ty = if member.required { ty } else { ty.nullable().clone() };
            let (is_full, is_needed) =
                (!self.style.is_bare, direction == Input && ty != *ty.nullable());
            Entry {
                default: match member.default {
                    Some(value) if is_full && direction == Input => self.literal(value, &ty),
                    _ => None,
                },
                doc: if is_full { member.doc.clone() } else { String::new() },
                deprecated: is_full && member.deprecated && !is_needed,
                ty: Some(ty),
                ..self.entry(name, member.name, usage)
            }
        });
        entries.collect()
    }

    /// `value` as a GraphQL literal, if it is one of type `ty`. The description has it anyway.
    fn literal(&self, value: &Value, ty: &Reference) -> Option<String> {
        let form = self.schema.types.get(ty.name()).map(|(_, form)| form);
        match (value, ty.nullable(), form) {
            (Value::Array(items), Reference::List(item), _) => Some(format!(
                "[{}]",
                items
                    .iter()
                    .map(|one| self.literal(one, item))
                    .collect::<Option<Vec<_>>>()?
                    .join(", ")
            )),
            (_, Reference::List(_), _) => None,
            (Value::String(text), _, Some(Form::Enum(values))) => values
                .iter()
                .find(|one| one.json_name.as_ref().unwrap_or(&one.name) == text)
                .map(|one| one.name.clone()),
            _ => {
                let fits = match ty.name() {
                    "String" | "ID" => value.is_string(),
                    "Int" => value.as_i64().is_some_and(|number| i32::try_from(number).is_ok()),
                    "Float" => value.is_number(),
                    name => name == "Boolean" && value.is_boolean(),
                };
                fits.then(|| value.to_string())
            }
        }
    }
}
