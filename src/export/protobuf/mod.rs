//! Protobuf: proto3 messages and services.

mod fields;
mod lock;
mod service;

use std::collections::{BTreeSet, HashMap, HashSet};

use heck::ToShoutySnakeCase;
use serde_json::json;

pub(crate) use lock::Lock;
use lock::Retired;

use super::code::{
    Body, GENERATED, Names, Origin, Program, Rest, Usage, identifier, lower_as_released, pascal,
};
use crate::config::ProtobufOptions;
use crate::finding::Finding;
use crate::naming::unique;

pub(super) fn export(
    program: &Program,
    options: &ProtobufOptions,
    lock: &mut Lock,
    warnings: &mut Vec<Finding>,
) -> String {
    if lock.is_by_name() {
        migrate(program, options, lock);
    }
    let declared: Vec<_> =
        program.declarations.iter().map(|one| (one.name.as_str(), &one.key)).collect();
    lock.follow_moves(&declared);
    write(program, options, lock, warnings)
}

/// Goes through the messages as the release that wrote the lock named them, to learn where each
/// of its numbers belongs.
fn migrate(program: &Program, options: &ProtobufOptions, lock: &mut Lock) {
    let source = |one: &super::code::Declaration| (one.origin.identity(), one.is_option);
    let keys: HashMap<_, _> =
        program.declarations.iter().rev().map(|one| (source(one), &one.key)).collect();
    let mut released = lower_as_released(program.view);
    for one in &mut released.declarations {
        one.key = keys
            .get(&source(one))
            .map_or_else(|| Origin::only_named(&one.name), |key| (*key).clone());
    }
    // The messages that have not changed choose first.
    for takes_changed_messages in [false, true] {
        lock.takes_changed_messages = takes_changed_messages;
        write(
            &released,
            &ProtobufOptions { proto_json: false, ..options.clone() },
            lock,
            &mut Vec::new(),
        );
    }
    lock.finish_migration();
}

fn write(
    program: &Program,
    options: &ProtobufOptions,
    lock: &mut Lock,
    warnings: &mut Vec<Finding>,
) -> String {
    let remotes = || program.catalog.types().map(|ty| &ty.latest().data().remote);
    let imports = options.imports.iter().chain(remotes().flat_map(|remote| &remote.imports));
    let imports =
        imports.map(|name| format!("{}.proto", name.trim_end_matches(".proto"))).collect();
    let package = options.package.as_ref().or(remotes().find_map(|remote| remote.package.as_ref()));
    let package = package
        .map_or("API", String::as_str)
        .split('.')
        .map(identifier)
        .collect::<Vec<_>>()
        .join(".");
    let mut names = Names::new("", str::to_owned);
    let declared: Vec<_> = program.declarations.iter().map(|one| names.claim(&one.name)).collect();
    let origins = declared
        .iter()
        .cloned()
        .zip(program.declarations.iter().map(|one| one.key.clone()))
        .collect();
    let mut writer = Writer {
        program,
        is_for_json: options.proto_json,
        package,
        lock,
        warnings,
        imports,
        names,
        declared,
        origins,
        helpers: HashMap::new(),
        parts: Vec::new(),
    };
    program.calls.chunk_by(|a, b| a.owner.id == b.owner.id).for_each(|calls| writer.service(calls));
    (0..program.declarations.len()).for_each(|index| writer.declaration(index));

    let imports: String =
        writer.imports.iter().map(|name| format!("import {};\n", json!(name))).collect();
    let gap = if imports.is_empty() { "" } else { "\n" };
    format!(
        "// {GENERATED}\nsyntax = \"proto3\";\n\npackage {};\n\n{imports}{gap}{}",
        writer.package,
        writer.parts.join("\n")
    )
}

/// One line of a message.
#[derive(Default)]
struct Field {
    label: &'static str,
    ty: String,
    /// As it is in JSON.
    name: String,
    doc: String,
    deprecated: bool,
    is_option: bool,
}

fn comment(doc: &str, indent: &str) -> String {
    doc.lines()
        .map(|line| {
            format!("{indent}// {}", line.replace(char::is_control, " ")).trim_end().to_owned()
                + "\n"
        })
        .collect()
}

fn reserved(retired: &Retired) -> String {
    let numbers: Vec<_> = retired.numbers.iter().map(u32::to_string).collect();
    let names: Vec<_> = retired.names.iter().map(|name| json!(name).to_string()).collect();
    let lines = [numbers, names].into_iter().filter(|all| !all.is_empty());
    lines.map(|all| format!("  reserved {};\n", all.join(", "))).collect()
}

fn field_name(written: &str) -> String {
    let name = identifier(written);
    if name.starts_with('_') { format!("x{name}") } else { name }
}

/// protoc takes two names that differ only in case and underscores for one.
fn folded(name: &str) -> String {
    name.replace('_', "").to_lowercase()
}

struct Writer<'p, 'a> {
    program: &'p Program<'a>,
    is_for_json: bool,
    package: String,
    lock: &'p mut Lock,
    warnings: &'p mut Vec<Finding>,
    imports: BTreeSet<String>,
    names: Names,
    declared: Vec<String>,
    /// Where each message and enum comes from, by its name.
    origins: HashMap<String, Origin>,
    /// The messages that stand in for what has no form of its own, by what they stand for.
    helpers: HashMap<String, String>,
    parts: Vec<String>,
}

impl<'a> Writer<'_, 'a> {
    fn well_known(&mut self, name: &str) -> String {
        self.imports.insert("google/protobuf/struct.proto".to_owned());
        format!("google.protobuf.{name}")
    }

    /// `ty` with the place of the message or enum in it, rather than its name.
    fn signature(&self, ty: &str) -> String {
        let name = ty.trim_start_matches("map<string, ").trim_end_matches('>');
        match self.origins.get(name) {
            Some(origin) => ty.strip_suffix('>').map_or_else(
                || format!("{{{}}}", origin.place),
                |_| format!("map<string, {{{}}}>", origin.place),
            ),
            None => ty.to_owned(),
        }
    }

    /// The numbers in use, and what is retired. `keys` pairs each key of format 1 with today's, and
    /// `names` are what is written for each. `guess` is as for `Lock::assign`.
    fn numbers(
        &mut self,
        name: &str,
        keys: Vec<(String, String)>,
        names: &[String],
        guess: &dyn Fn(&str) -> String,
    ) -> (Vec<u32>, Retired) {
        let origin = self.origins.get(name).cloned().unwrap_or_else(|| Origin::only_named(name));
        if self.lock.is_by_name() {
            self.lock.migrate(name, &origin, &keys);
            return (vec![0; keys.len()], Retired::default());
        }
        let keys: Vec<_> =
            keys.into_iter().map(|(_, key)| key).zip(names.iter().map(String::as_str)).collect();
        self.lock.assign(name, &origin, &keys, guess)
    }

    fn message(&mut self, name: &str, doc: &str, fields: Vec<Field>) {
        let mut scope = Names::new("", folded);
        let choice = fields.iter().any(|field| field.is_option).then(|| scope.claim("kind"));
        let names = scope.claim_all(fields.iter().map(|field| field.name.as_str()), field_name);
        let mut taken = HashSet::new();
        let keys = fields.iter().map(|field| {
            let label = field.label.trim_start_matches("optional ");
            // An option is named for its type, whose name may change.
            let own = if field.is_option { "(option)" } else { &field.name };
            let key = unique(&format!("{label}{} {own}", self.signature(&field.ty)), " ", |key| {
                taken.contains(key)
            });
            taken.insert(key.clone());
            (format!("{label}{} {}", field.ty, field.name), key)
        });
        let (numbers, retired) = self.numbers(name, keys.collect(), &names, &|key| {
            field_name(key.rsplit(' ').next().unwrap_or(key))
        });
        let (mut plain, mut options) = (String::new(), String::new());
        for ((field, own), number) in fields.iter().zip(names).zip(numbers) {
            let json_name = (own != field.name || own.contains('_'))
                .then(|| format!("json_name = {}", json!(field.name)));
            let settings: Vec<_> = json_name
                .into_iter()
                .chain(field.deprecated.then(|| "deprecated = true".to_owned()))
                .collect();
            let settings = if settings.is_empty() {
                String::new()
            } else {
                format!(" [{}]", settings.join(", "))
            };
            let (text, indent) =
                if field.is_option { (&mut options, "    ") } else { (&mut plain, "  ") };
            *text += &format!(
                "{}{indent}{}{} {own} = {number}{settings};\n",
                comment(&field.doc, indent),
                field.label,
                field.ty
            );
        }
        let options = choice
            .map(|choice| format!("  oneof {choice} {{\n{options}  }}\n"))
            .unwrap_or_default();
        self.parts.push(format!(
            "{}message {name} {{\n{}{plain}{options}}}\n",
            comment(doc, ""),
            reserved(&retired)
        ));
    }

    fn declaration(&mut self, index: usize) {
        let (one, name) = (&self.program.declarations[index], self.declared[index].clone());
        if self.is_for_json {
            return self.declaration_for_json(index);
        }
        let mut fields = self.fields(&name, self.program.members(index));
        let mut free_names = Names::new("", folded);
        fields.iter().for_each(|field| drop(free_names.claim(&field.name)));
        match &one.body {
            Body::Alias { .. } => return,
            Body::Enum { values } => return self.enumeration(&name, &one.doc, values),
            Body::Record { rest: Rest::Typed(value), .. } => {
                self.warnings.push(Usage::whole(one).lost(
                    "Protobuf",
                    "fields that have no names",
                    "they are in the map `additional_properties`",
                ));
                let ty = format!("map<string, {}>", self.single(value, Usage::whole(one)));
                fields.push(Field {
                    ty,
                    name: free_names.claim("additional_properties"),
                    ..Field::default()
                });
            }
            Body::Record { .. } => {}
            Body::Union { options, .. } => {
                let types: indexmap::IndexSet<_> =
                    options.iter().map(|option| self.single(option, Usage::whole(one))).collect();
                for ty in types {
                    let own = format!("as{}", pascal(ty.rsplit('.').next().unwrap_or(&ty)));
                    fields.push(Field {
                        ty,
                        name: free_names.claim(&own),
                        is_option: true,
                        ..Field::default()
                    });
                }
            }
        }
        self.message(&name, &one.doc, fields);
    }

    /// An enum is a `string`, and a choice that is not between objects is a `Value`.
    fn declaration_for_json(&mut self, index: usize) {
        let (one, name) = (&self.program.declarations[index], self.declared[index].clone());
        let members = match &one.body {
            Body::Record { members, rest: Rest::Typed(_) } if one.is_whole() => {
                let instead =
                    "have the parser ignore unknown fields; as a field, this type is a `Struct`";
                self.warnings.push(Usage::whole(one).lost(
                    "Protobuf",
                    "fields that have no names",
                    instead,
                ));
                Some(members.clone())
            }
            Body::Record { .. } | Body::Union { .. } => self.merged_members(index),
            Body::Alias { .. } | Body::Enum { .. } => None,
        };
        if let Some(members) = members {
            let fields = self.fields(&name, &members);
            self.message(&name, &one.doc, fields);
        }
    }

    /// Values share the scope of their enum, so each has its enum's name in front.
    fn enumeration(&mut self, name: &str, doc: &str, values: &[(&str, String)]) {
        let keys = values.iter().map(|(value, _)| ((*value).to_owned(), (*value).to_owned()));
        let prefix = name.to_shouty_snake_case();
        let legal = |value: &str| identifier(value).to_shouty_snake_case();
        let suffixes = Names::new("UNSPECIFIED", folded)
            .claim_all(values.iter().map(|(value, _)| *value), legal);
        let unspecified = self.names.claim(&format!("{prefix}_UNSPECIFIED"));
        let names: Vec<_> =
            suffixes.iter().map(|suffix| self.names.claim(&format!("{prefix}_{suffix}"))).collect();
        let (numbers, retired) = self
            .numbers(name, keys.collect(), &names, &|value| format!("{prefix}_{}", legal(value)));
        let mut text = format!(
            "{}enum {name} {{\n{}  {unspecified} = 0;\n",
            comment(doc, ""),
            reserved(&retired)
        );
        for ((((value, doc), number), suffix), own) in
            values.iter().zip(numbers).zip(suffixes).zip(names)
        {
            let note =
                if suffix == *value { String::new() } else { format!(" // {}", json!(value)) };
            text += &format!("{}  {own} = {number};{note}\n", comment(doc, "  "));
        }
        self.parts.push(text + "}\n");
    }
}
