//! TypeScript: one module of types, with each enum also as a run-time value.

use indexmap::IndexMap;
use serde_json::json;

use super::code::{
    Body, Declaration, GENERATED, Member, Names, Program, Rest, Ty, block_comment, identifier,
    pascal,
};
use crate::model::Definition;
use crate::output::Files;
use crate::schema::Shape;

/// What the module itself declares, and what its compiled form relies on.
const RESERVED: &str = "AnyEvent EventType EventsByType Promise";

pub(super) fn export(program: &Program) -> Files {
    let mut names = Names::new(RESERVED, str::to_owned);
    let name = |one: &Declaration| match (&one.body, one.name.as_str()) {
        (Body::Enum { .. }, "Object") => names.claim("ObjectEnum"),
        (_, name) => names.claim(name),
    };
    let writer = Writer { program, names: program.declarations.iter().map(name).collect() };
    let declarations = (0..program.declarations.len()).map(|index| writer.declaration(index));
    let body = declarations.collect::<Vec<_>>().join("\n") + &writer.events();
    // A file without an export is not a module.
    let text =
        format!("// {GENERATED}\n\n{}", if body.is_empty() { "export {};\n" } else { &body });
    Files::from_pairs([("index.ts".to_owned(), text.into_bytes())])
}

struct Writer<'p, 'a> {
    program: &'p Program<'a>,
    names: Vec<String>,
}

fn key(name: &str) -> String {
    if identifier(name) == name { name.to_owned() } else { json!(name).to_string() }
}

fn comment(doc: &str, is_deprecated: bool, indent: &str) -> String {
    let doc = doc.replace('@', "\\@");
    block_comment(&if is_deprecated { format!("{doc}\n@deprecated") } else { doc }, indent)
}

/// The type of an object that has a value of `ty` at the end of `names`.
fn nested(names: &[String], mark: &str, ty: &str) -> String {
    names
        .iter()
        .rev()
        .fold(ty.to_owned(), |inner, name| format!("{{ {}{mark}: {inner} }}", key(name)))
}

/// What an event's type field says, if that is one name that is known to be its own.
fn name_on_the_wire(event: Definition<'_>) -> Option<&str> {
    let wire = &event.data().wire;
    let [name] = &wire.names[..] else { return None };
    // A declared event is listed under its name unless its envelope is the declared one.
    let is_declared = event.envelope().links.is_some() || event.pins().next().is_some();
    (!event.envelope().is_around && (is_declared || !event.of().is_filed_as_event()))
        .then_some(name)
}

impl Writer<'_, '_> {
    fn ty(&self, ty: &Ty) -> String {
        match ty {
            Ty::Any => "unknown".to_owned(),
            Ty::Never => "never".to_owned(),
            Ty::Scalar("integer", _) => "number".to_owned(),
            Ty::Scalar(name @ ("string" | "number" | "boolean"), _) => (*name).to_owned(),
            Ty::Scalar(..) => "unknown".to_owned(),
            Ty::Literals(values) => self.either(values.iter().map(ToString::to_string)),
            Ty::Named(index) => self.names[*index].clone(),
            Ty::List(item) if matches!(**item, Ty::Nullable(_) | Ty::Literals(_)) => {
                format!("({})[]", self.ty(item))
            }
            Ty::List(item) => format!("{}[]", self.ty(item)),
            Ty::Tuple { places, required, rest } => {
                let places = (0..).zip(places).map(|(at, place)| match at < *required {
                    true => self.ty(place),
                    false => format!("({})?", self.ty(place)),
                });
                let rest = (**rest != Ty::Never)
                    .then(|| format!("...{}", self.ty(&Ty::List(rest.clone()))));
                format!("[{}]", places.chain(rest).collect::<Vec<_>>().join(", "))
            }
            Ty::Map(value) => format!("{{ [key: string]: {} }}", self.ty(value)),
            Ty::Nullable(inner) => format!("{} | null", self.ty(inner)),
        }
    }

    fn either(&self, options: impl Iterator<Item = String>) -> String {
        let options: Vec<_> = options.collect::<indexmap::IndexSet<_>>().into_iter().collect();
        if options.is_empty() { "never".to_owned() } else { options.join(" | ") }
    }

    fn declaration(&self, index: usize) -> String {
        let (one, name) = (&self.program.declarations[index], &self.names[index]);
        let code = match &one.body {
            Body::Alias { of } => format!("export type {name} = {};\n", self.ty(of)),
            Body::Record { members, rest } => {
                format!("export interface {name} {}\n", self.object(one, members, rest))
            }
            Body::Union { options, shared } => {
                let mut options = options.iter().map(|option| self.ty(option));
                let options = match one.choices.len() {
                    0 | 1 => self.either(options),
                    _ => {
                        let each = one.choices.iter().map(|count| {
                            format!("({})", self.either(options.by_ref().take(*count)))
                        });
                        each.collect::<Vec<_>>().join(" & ")
                    }
                };
                match shared.is_empty() {
                    true => format!("export type {name} = {options};\n"),
                    false => format!(
                        "export type {name} = {} & ({options});\n",
                        self.object(one, shared, &Rest::Closed)
                    ),
                }
            }
            Body::Enum { values } => {
                let entries = values.iter().map(|(value, doc)| {
                    // Written plainly, that key would set the object's prototype.
                    let key = if *value == "__proto__" {
                        format!("[{}]", json!(value))
                    } else {
                        key(value)
                    };
                    format!("{}  {key}: {},\n", comment(doc, false, "  "), json!(value))
                });
                let entries: String = entries.collect();
                format!(
                    "export const {name} = {{\n{entries}}} as const;\nexport type {name} = (typeof {name})[keyof typeof {name}];\n"
                )
            }
        };
        comment(&one.doc, one.deprecated, "") + &code
    }

    fn object(&self, within: &Declaration, members: &[Member], rest: &Rest) -> String {
        let mut text = "{\n".to_owned();
        for member in members {
            let mut ty = self.ty(&member.ty);
            if within.owner.data().wire.pins_type
                && let Some((path, name)) = within.owner.pins().next()
                && within.is_whole()
                && path.first() == member.name
            {
                ty = format!(
                    "({ty}) & {}",
                    nested(&path.names()[1..], "", &json!(name).to_string())
                );
            }
            let mark = if member.required { "" } else { "?" };
            text += &format!(
                "{}  {}{mark}: {ty};\n",
                comment(&member.doc, member.deprecated, "  "),
                key(member.name)
            );
        }
        for (name, ty) in members.iter().flat_map(|member| self.foreign_keys(member)) {
            if members.iter().all(|member| member.name != name)
                && !text.contains(&format!("  {name}: "))
            {
                text += &format!("  {name}: {ty};\n");
            }
        }
        let others = match rest {
            Rest::Closed if members.is_empty() => "never".to_owned(),
            Rest::Closed => return text + "}",
            Rest::Unsaid | Rest::Typed(Ty::Any) => "unknown".to_owned(),
            // An index signature must cover the named members too.
            Rest::Typed(value) => {
                let types =
                    members.iter().map(|member| &member.ty).chain([value]).map(|ty| self.ty(ty));
                self.either(types.chain(["undefined".to_owned()]))
            }
        };
        format!("{text}  [key: string]: {others};\n}}")
    }

    /// An association also gives its owner a field for each primary key of the other side.
    fn foreign_keys(&self, member: &Member) -> Vec<(String, String)> {
        let is_association = ["hasOne", "hasMany", "belongsTo", "belongsToMany"]
            .iter()
            .any(|key| member.origin.get(key).is_some());
        let (Ty::Named(other), true) = (&member.ty, is_association) else { return Vec::new() };
        let keys = self
            .program
            .members(*other)
            .iter()
            .filter(|key| Shape::of(key.origin).flag("primaryKey"));
        keys.map(|key| {
            (format!("{}{}", self.names[*other].to_lowercase(), pascal(key.name)), self.ty(&key.ty))
        })
        .collect()
    }

    fn events(&self) -> String {
        let all = self.program.declarations.iter().zip(&self.names);
        let is_event = |one: &Declaration| one.is_whole() && one.owner.of().is_event();
        // Of several versions of an event, the newest.
        let mut newest = IndexMap::<_, (Definition, &String)>::new();
        for (one, name) in all.filter(|(one, _)| is_event(one)) {
            let known = newest.entry(one.owner.id.of).or_insert((one.owner, name));
            if known.0.id < one.owner.id {
                *known = (one.owner, name);
            }
        }
        // Events that have one name on the wire are a union under that name.
        let mut by_name = IndexMap::<&str, Vec<String>>::new();
        for (event, name) in newest.values() {
            by_name
                .entry(name_on_the_wire(*event).unwrap_or(event.of().label()))
                .or_default()
                .push((*name).clone());
        }
        if by_name.is_empty() {
            return String::new();
        }
        let entries: String = by_name
            .iter()
            .map(|(wire, names)| format!("  {}: {};\n", key(wire), names.join(" | ")))
            .collect();
        let mut text = format!(
            "\nexport interface EventsByType {{\n{entries}}}\n\nexport type EventType = keyof EventsByType;\n\n\
             /** Any event. */\nexport type AnyEvent = EventsByType[EventType];\n"
        );
        let named = newest.values().filter(|(event, _)| name_on_the_wire(*event).is_some());
        let paths: indexmap::IndexSet<_> =
            named.filter_map(|(event, _)| event.envelope().type_field.as_ref()).collect();
        let Some(first) = paths.first() else { return text };
        let tests = paths.iter().map(|path| {
            let steps = path.names().iter().map(|name| {
                if key(name) == *name { name.clone() } else { format!("[{}]", json!(name)) }
            });
            let access = steps.collect::<Vec<_>>().join("?.");
            let dot = if access.starts_with('[') { "" } else { "." };
            format!("(event as {}){dot}{access} === type", nested(path.names(), "?", "unknown"))
        });
        text += &format!(
            "\n{}export function isEvent<T extends EventType>(event: AnyEvent, type: T): event is EventsByType[T] {{\n  return {};\n}}\n",
            comment(
                &format!(
                    "Narrows an event by its `{first}`. TypeScript does not narrow on a nested field by itself."
                ),
                false,
                ""
            ),
            tests.collect::<Vec<_>>().join(" || "),
        );
        text
    }
}
