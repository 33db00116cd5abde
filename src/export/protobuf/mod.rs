//! Protobuf: proto3 messages and services.

mod lock;

use std::collections::{BTreeSet, HashMap, HashSet};

use heck::ToShoutySnakeCase;
use serde_json::json;

pub(crate) use lock::Lock;

use super::code::{
    Body, Call, GENERATED, Member, Names, Origin, Program, Rest, Site, Ty, identifier,
    lower_as_released, pascal,
};
use crate::finding::Finding;
use crate::naming::unique;

/// `[export.protobuf]`.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Options {
    pub(crate) package: Option<String>,
    pub(crate) imports: Vec<String>,
    pub(crate) lock: Option<String>,
}

pub(super) fn export(
    program: &Program,
    options: &Options,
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
fn migrate(program: &Program, options: &Options, lock: &mut Lock) {
    let source = |one: &super::code::Declaration| (one.origin.identity(), one.is_option);
    let keys: HashMap<_, _> =
        program.declarations.iter().rev().map(|one| (source(one), &one.key)).collect();
    let mut released = lower_as_released(program.view);
    for one in &mut released.declarations {
        one.key = keys
            .get(&source(one))
            .map_or_else(|| Origin::only_named(&one.name), |key| (*key).clone());
    }
    write(&released, options, lock, &mut Vec::new());
    lock.finish_migration();
}

fn write(
    program: &Program,
    options: &Options,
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

fn reserved(numbers: &[u32]) -> String {
    let numbers: Vec<_> = numbers.iter().map(u32::to_string).collect();
    if numbers.is_empty() { String::new() } else { format!("  reserved {};\n", numbers.join(", ")) }
}

/// protoc takes two names that differ only in case and underscores for one.
fn folded(name: &str) -> String {
    name.replace('_', "").to_lowercase()
}

struct Writer<'p, 'a> {
    program: &'p Program<'a>,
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

    /// The numbers in use and the retired ones. `keys` pairs each key of format 1 with today's.
    fn numbers(&mut self, name: &str, keys: Vec<(String, String)>) -> (Vec<u32>, Vec<u32>) {
        let origin = self.origins.get(name).cloned().unwrap_or_else(|| Origin::only_named(name));
        if self.lock.is_by_name() {
            self.lock.migrate(name, &origin, &keys);
            return (vec![0; keys.len()], Vec::new());
        }
        self.lock.assign(name, &origin, &keys.into_iter().map(|(_, key)| key).collect::<Vec<_>>())
    }

    /// A field's label and type.
    fn ty(&mut self, ty: &Ty<'a>, site: Site) -> (&'static str, String) {
        let is_narrow = self.program.catalog.conventions.code.narrow_integers;
        let name = match self.program.plain(ty).0 {
            Ty::List(item) => return ("repeated ", self.single(&item, site)),
            Ty::Map(value) if *value == Ty::Any => self.well_known("Struct"),
            Ty::Map(value) => format!("map<string, {}>", self.single(&value, site)),
            Ty::Scalar("integer", format)
                if format == Some("int32") || is_narrow && format != Some("int64") =>
            {
                "int32".to_owned()
            }
            Ty::Scalar("integer", _) => "int64".to_owned(),
            Ty::Scalar("number", format) => {
                if format == Some("float") { "float" } else { "double" }.to_owned()
            }
            Ty::Scalar("boolean", _) => "bool".to_owned(),
            Ty::Scalar(..) => "string".to_owned(),
            Ty::Named(index) => self.declared[index].clone(),
            Ty::Tuple { .. } => {
                self.warnings.push(site.lost("Protobuf", "a tuple", "it is a `ListValue`"));
                self.well_known("ListValue")
            }
            _ => self.well_known("Value"),
        };
        ("", name)
    }

    /// A type for where a list or a map cannot stand.
    fn single(&mut self, ty: &Ty<'a>, site: Site) -> String {
        if self.program.plain(ty).1 {
            self.warnings.push(site.lost(
                "Protobuf",
                "null in a list, a map or a choice",
                "it must be left out",
            ));
        }
        match self.ty(ty, site) {
            ("", name) if !name.starts_with("map<") => name,
            (label, name) => {
                self.warnings.push(site.lost(
                    "Protobuf",
                    "a list or a map directly inside another, or as an option",
                    "it is wrapped in a message",
                ));
                self.wrapper(label, name, None)
            }
        }
    }

    fn wrapper(&mut self, label: &'static str, ty: String, wanted: Option<&str>) -> String {
        let key = format!("{label}{ty} {wanted:?}");
        if !self.helpers.contains_key(&key) {
            let made_up = format!(
                "{}{}",
                pascal(ty.trim_start_matches("google.protobuf.")),
                if label.is_empty() { "Value" } else { "List" }
            );
            let name = wanted.map_or_else(|| self.names.claim(&made_up), str::to_owned);
            if wanted.is_none() {
                let place = format!("{label}{}", self.signature(&ty).replace(['{', '}'], ""));
                self.origins.insert(name.clone(), Origin::only_named(&format!("[{place}]")));
            }
            self.message(
                &name,
                "",
                vec![Field { label, ty, name: "data".to_owned(), ..Field::default() }],
            );
            self.helpers.insert(key.clone(), name);
        }
        self.helpers[&key].clone()
    }

    fn fields(&mut self, within: &str, members: &[Member<'a>]) -> Vec<Field> {
        let fields = members.iter().filter(|member| member.ty != Ty::Never).map(|member| {
            let (label, ty) = self.ty(&member.ty, Site::of(within, member));
            let (plain, is_nullable) = self.program.plain(&member.ty);
            let is_enum = match plain {
                Ty::Named(index) => {
                    matches!(self.program.declarations[index].body, Body::Enum { .. })
                }
                _ => false,
            };
            let needs_presence =
                (is_enum || matches!(plain, Ty::Scalar(..))) && (is_nullable || !member.required);
            let label = if needs_presence { "optional " } else { label };
            Field {
                label,
                ty,
                name: member.name.to_owned(),
                doc: member.doc.clone(),
                deprecated: member.deprecated,
                is_option: false,
            }
        });
        fields.collect()
    }

    fn message(&mut self, name: &str, doc: &str, fields: Vec<Field>) {
        let mut scope = Names::new("", folded);
        let choice = fields.iter().any(|field| field.is_option).then(|| scope.claim("kind"));
        let legal = |name: &str| {
            Some(identifier(name))
                .filter(|name| !name.starts_with('_'))
                .unwrap_or_else(|| format!("x{}", identifier(name)))
        };
        let names = scope.claim_all(fields.iter().map(|field| field.name.as_str()), legal);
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
        let (numbers, retired) = self.numbers(name, keys.collect());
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
        let mut fields = self.fields(&name, self.program.members(index));
        let mut free_names = Names::new("", folded);
        fields.iter().for_each(|field| drop(free_names.claim(&field.name)));
        match &one.body {
            Body::Alias { .. } => return,
            Body::Enum { values } => return self.enumeration(&name, &one.doc, values),
            Body::Record { rest: Rest::Typed(value), .. } => {
                self.warnings.push(Site::whole(one).lost(
                    "Protobuf",
                    "fields that have no names",
                    "they are in the map `additional_properties`",
                ));
                let ty = format!("map<string, {}>", self.single(value, Site::whole(one)));
                fields.push(Field {
                    ty,
                    name: free_names.claim("additional_properties"),
                    ..Field::default()
                });
            }
            Body::Record { .. } => {}
            Body::Union { options, .. } => {
                let types: indexmap::IndexSet<_> =
                    options.iter().map(|option| self.single(option, Site::whole(one))).collect();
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

    /// Values share the scope of their enum, so each has its enum's name in front.
    fn enumeration(&mut self, name: &str, doc: &str, values: &[(&str, String)]) {
        let keys = values.iter().map(|(value, _)| ((*value).to_owned(), (*value).to_owned()));
        let (numbers, retired) = self.numbers(name, keys.collect());
        let prefix = name.to_shouty_snake_case();
        let legal = |value: &str| identifier(value).to_shouty_snake_case();
        let suffixes = Names::new("UNSPECIFIED", folded)
            .claim_all(values.iter().map(|(value, _)| *value), legal);
        let mut text = format!(
            "{}enum {name} {{\n{}  {} = 0;\n",
            comment(doc, ""),
            reserved(&retired),
            self.names.claim(&format!("{prefix}_UNSPECIFIED"))
        );
        for (((value, doc), number), suffix) in values.iter().zip(numbers).zip(suffixes) {
            let note =
                if suffix == *value { String::new() } else { format!(" // {}", json!(value)) };
            text += &format!(
                "{}  {} = {number};{note}\n",
                comment(doc, "  "),
                self.names.claim(&format!("{prefix}_{suffix}"))
            );
        }
        self.parts.push(text + "}\n");
    }

    /// The message that carries a request or a result.
    fn carrier(&mut self, ty: Option<&Ty<'a>>, call: &Call<'a>) -> String {
        let Some(ty) = ty else {
            let wanted = pascal(call.owner.data().remote.nothing.as_deref().unwrap_or("Noop"));
            if !self.helpers.contains_key(&wanted) {
                let name = self.names.claim(&identifier(&wanted));
                self.message(&name, "No value.", Vec::new());
                self.helpers.insert(wanted.clone(), name);
            }
            return self.helpers[&wanted].clone();
        };
        let site = Site { within: &call.operation.name, field: "", origin: call.owner.schema() };
        let (label, name) = self.ty(ty, site);
        match (self.program.plain(ty).0, ty) {
            (Ty::Named(index), _)
                if !matches!(self.program.declarations[index].body, Body::Enum { .. }) =>
            {
                name
            }
            // A list or a scalar that has a name of its own gives it to its message.
            (plain, Ty::Named(index)) if plain != *ty => {
                self.wrapper(label, name, Some(&self.declared[*index].clone()))
            }
            _ => self.wrapper(label, name, None),
        }
    }

    fn service(&mut self, calls: &[Call<'a>]) {
        let (owner, place) = (calls[0].owner, self.parts.len());
        let name = format!(
            "{}{}",
            pascal(owner.of().name()),
            pascal(owner.data().remote.suffix.as_deref().unwrap_or("Service"))
        );
        let (mut text, mut names) = (
            format!("service {} {{\n", self.names.claim(&identifier(&name))),
            Names::new("", str::to_owned),
        );
        let own_names: Vec<_> =
            calls.iter().map(|call| names.claim(&identifier(&call.operation.name))).collect();
        for (call, own) in calls.iter().zip(&own_names) {
            let request = if call.request.is_some() || call.arguments.is_empty() {
                self.carrier(call.request.as_ref(), call)
            } else {
                let name = self.names.claim(&identifier(&format!("{}Input", pascal(own))));
                let fields = self.fields(own, &call.arguments);
                self.message(&name, "", fields);
                name
            };
            let result = self.carrier(call.result.as_ref().map(|result| &result.ty), call);
            // Inside a service, a method hides a message of the same name.
            let [request, result] = [request, result].map(|name| {
                if own_names.contains(&name) { format!(".{}.{name}", self.package) } else { name }
            });
            let stream = if call.operation.kind == crate::model::OperationKind::Subscription {
                "stream "
            } else {
                ""
            };
            text += &format!(
                "{}  rpc {own}({request}) returns ({stream}{result});\n",
                comment(&call.doc, "  ")
            );
        }
        self.parts.insert(place, text + "}\n");
    }
}
