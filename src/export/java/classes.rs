//! The Java classes that a catalog stands for. They are both what is generated and what an
//! implementation is checked against.

use std::collections::HashMap;

use serde_json::Value;

use super::JavaType;
use crate::config::JavaOptions;
use crate::export::code::{Body, Declaration, Member, Names, Program, Rest, Ty, Usage, identifier};
use crate::finding::Finding;
use crate::model::{ClassStyle, TypeId};

const KEYWORDS: &str = "abstract assert boolean break byte case catch char class const continue default do double else enum \
    extends false final finally float for goto if implements import instanceof int interface long native new null package \
    private protected public return short static strictfp super switch synchronized this throw throws transient true try void \
    volatile while _";

pub(crate) struct Class<'a> {
    pub(crate) package: String,
    pub(crate) name: String,
    /// The type whose file it comes from.
    pub(crate) owner: TypeId,
    pub(super) doc: String,
    pub(super) deprecated: bool,
    pub(super) interfaces: Vec<JavaType>,
    pub(crate) form: Form<'a>,
}

pub(crate) enum Form<'a> {
    Class {
        fields: Vec<Field<'a>>,
        /// The type of the fields that have no name of their own.
        others: Option<JavaType>,
        /// Whether the schema merely does not forbid other fields.
        is_open: bool,
    },
    Interface {
        fields: Vec<Field<'a>>,
        /// Each class that it can be, with its value of `tag`.
        classes: Vec<(JavaType, Option<&'a str>)>,
        tag: Option<&'a str>,
    },
    /// Each constant's name, its value on the wire, and its description.
    Enum(Vec<(String, &'a str, String)>),
}

#[derive(Clone)]
pub(crate) struct Field<'a> {
    pub(crate) name: String,
    pub(crate) wire_name: &'a str,
    pub(crate) ty: JavaType,
    pub(super) is_primitive: bool,
    pub(super) required: bool,
    pub(super) constant: Option<&'a Value>,
    pub(super) doc: String,
    pub(super) deprecated: bool,
}

impl Class<'_> {
    pub(crate) fn whole_name(&self) -> String {
        format!("{}.{}", self.package, self.name)
    }

    pub(crate) fn path(&self) -> String {
        format!("{}.java", self.whole_name().replace('.', "/"))
    }

    pub(super) fn has_changed_name(&self) -> bool {
        match &self.form {
            Form::Class { fields, .. } | Form::Interface { fields, .. } => {
                fields.iter().any(|field| field.name != field.wire_name)
            }
            Form::Enum(constants) => constants.iter().any(|(name, wire_name, _)| name != wire_name),
        }
    }

    /// Whether a mapper that goes by getters and setters alone would get its JSON wrong.
    pub(super) fn has_changed_shape(&self) -> bool {
        let is_bean_name = |field: &Field| !field.name.chars().take(2).any(char::is_uppercase);
        match &self.form {
            Form::Class { fields, others, .. } => {
                others.is_some() || !fields.iter().all(is_bean_name)
            }
            Form::Interface { .. } => true,
            Form::Enum(_) => false,
        }
    }
}

pub(crate) fn classes<'a>(
    program: &Program<'a>,
    options: &JavaOptions,
    warnings: &mut Vec<Finding>,
) -> Vec<Class<'a>> {
    let is_model = super::style_of(program, options) == ClassStyle::Model;
    let mut scopes = HashMap::<String, Names>::new();
    let names = program.declarations.iter().enumerate().map(|(index, one)| {
        let has_class = match one.body {
            Body::Alias { .. } => false,
            Body::Union { .. } => program.records_of(index).is_some(),
            Body::Record { .. } | Body::Enum { .. } => true,
        };
        let package = package(one, is_model, options);
        let scope =
            scopes.entry(package.clone()).or_insert_with(|| Names::new("", str::to_lowercase));
        has_class.then(|| {
            (package, scope.claim(&file_name(if is_model { &one.wanted_name } else { &one.name })))
        })
    });
    let mut builder = Builder { program, options, is_model, names: names.collect(), warnings };
    let mut classes: Vec<_> =
        (0..program.declarations.len()).map(|index| builder.class(index)).collect();
    for (index, one) in program.declarations.iter().enumerate() {
        let (Body::Union { options, .. }, Some(_)) = (&one.body, &builder.names[index]) else {
            continue;
        };
        let interface = builder.named(index);
        for option in options.iter().map(|option| program.plain(option).0) {
            if let Ty::Named(member) = option
                && let Some(class) =
                    classes[member].as_mut().filter(|c| !c.interfaces.contains(&interface))
            {
                class.interfaces.push(interface.clone());
            }
        }
        builder.keep_common_fields(index, &mut classes);
    }
    classes.into_iter().flatten().collect()
}

fn package(declaration: &Declaration, is_model: bool, options: &JavaOptions) -> String {
    let module = match &declaration.owner.of().data().module {
        Some(module) if is_model => module.as_str(),
        _ => "",
    };
    let folders = module
        .split('/')
        .map(|folder| folder.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase());
    let usual = format!(
        "{}.{}.{}",
        options.package,
        folders.collect::<Vec<_>>().join("."),
        options.model_package
    );
    let parts =
        options.packages.get(module).unwrap_or(&usual).split('.').filter(|part| !part.is_empty());
    Some(parts.map(|part| file_name(&legal(part))).collect::<Vec<_>>().join("."))
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| "model".to_owned())
}

/// A class or a package is also a file or a folder, which on Windows cannot be called `Aux`.
fn file_name(name: &str) -> String {
    if crate::naming::is_device(name) { format!("{name}_") } else { name.to_owned() }
}

fn legal(name: &str) -> String {
    let name = identifier(name);
    // `Class` would get a getter that every object has.
    if KEYWORDS.split_whitespace().any(|word| word == name) || name == "Class" {
        name + "_"
    } else {
        name
    }
}

struct Builder<'p, 'a> {
    program: &'p Program<'a>,
    options: &'p JavaOptions,
    is_model: bool,
    /// The package and name of each declaration that is a class.
    names: Vec<Option<(String, String)>>,
    warnings: &'p mut Vec<Finding>,
}

impl<'a> Builder<'_, 'a> {
    fn named(&self, index: usize) -> JavaType {
        self.names[index].as_ref().map_or_else(JavaType::object, |(package, name)| {
            JavaType::Class(format!("{package}.{name}"))
        })
    }

    fn ty(&mut self, ty: &Ty<'a>, usage: Usage) -> JavaType {
        match self.program.plain(ty).0 {
            Ty::Scalar(json_type, format) => {
                JavaType::scalar(json_type, format, self.is_model, self.options)
            }
            Ty::List(item) => JavaType::Collection(Box::new(self.ty(&item, usage))),
            Ty::Map(value) => JavaType::Map(Box::new(self.ty(&value, usage))),
            Ty::Named(index) => {
                if self.names[index].is_none() {
                    self.warnings.push(usage.lost(
                        "Java",
                        "a choice between values that are not all objects",
                        "it is an `Object`",
                    ));
                }
                self.named(index)
            }
            Ty::Tuple { .. } => {
                self.warnings.push(usage.lost("Java", "a tuple", "it is a `Collection<Object>`"));
                JavaType::Collection(Box::new(JavaType::object()))
            }
            _ => JavaType::object(),
        }
    }

    fn fields(&mut self, within: &str, members: &[Member<'a>], reserved: &str) -> Vec<Field<'a>> {
        let members: Vec<_> = members.iter().filter(|member| member.ty != Ty::Never).collect();
        // Names that differ only in case would get the same getter.
        let names = Names::new(reserved, str::to_lowercase)
            .claim_all(members.iter().map(|member| member.name), legal);
        let fields = members.into_iter().zip(names).map(|(member, name)| {
            let ty = self.ty(&member.ty, Usage::of(within, member));
            if member.name.is_empty() {
                self.warnings.push(Usage::of(within, member).lost(
                    "Java",
                    "a field whose name is empty",
                    "it gets a name",
                ));
            }
            let constant = member
                .origin
                .value
                .get("const")
                .filter(|value| self.is_model && !(value.is_object() || value.is_array()));
            let is_primitive =
                member.required && !self.program.plain(&member.ty).1 && ty.primitive().is_some();
            let Member { required, deprecated, .. } = *member;
            Field {
                name,
                wire_name: member.name,
                ty,
                is_primitive,
                required,
                constant,
                doc: member.doc.clone(),
                deprecated,
            }
        });
        fields.collect()
    }

    fn class(&mut self, index: usize) -> Option<Class<'a>> {
        let (package, name) = self.names[index].clone()?;
        let one = &self.program.declarations[index];
        let form = match &one.body {
            Body::Record { members, rest } => Form::Class {
                fields: self.fields(
                    &name,
                    members,
                    if *rest == Rest::Closed { "" } else { "additionalProperties" },
                ),
                others: if let Rest::Typed(value) = rest {
                    Some(self.ty(value, Usage::whole(one)))
                } else {
                    None
                },
                is_open: *rest == Rest::Unsaid,
            },
            Body::Union { shared, .. } => {
                let records = self.program.records_of(index)?;
                let tag =
                    self.program.members(records[0]).iter().map(|member| member.name).find(|tag| {
                        let values: Option<std::collections::HashSet<_>> =
                            records.iter().map(|record| self.tag_value(*record, tag)).collect();
                        values.is_some_and(|values| values.len() == records.len())
                    });
                let classes = records.iter().map(|&record| {
                    (self.named(record), tag.and_then(|tag| self.tag_value(record, tag)))
                });
                Form::Interface {
                    classes: classes.collect(),
                    fields: self.fields(&name, shared, ""),
                    tag,
                }
            }
            Body::Enum { values } => {
                let names = Names::new("", str::to_owned)
                    .claim_all(values.iter().map(|(value, _)| *value), legal);
                Form::Enum(
                    names
                        .into_iter()
                        .zip(values)
                        .map(|(name, (value, doc))| (name, *value, doc.clone()))
                        .collect(),
                )
            }
            Body::Alias { .. } => return None,
        };
        let owner = one.owner.of().data().parent.unwrap_or(one.owner.id.of);
        Some(Class {
            package,
            name,
            owner,
            doc: one.doc.clone(),
            deprecated: one.deprecated,
            interfaces: Vec::new(),
            form,
        })
    }

    fn tag_value(&self, record: usize, tag: &str) -> Option<&'a str> {
        match &self
            .program
            .members(record)
            .iter()
            .find(|member| member.name == tag && member.required)?
            .ty
        {
            Ty::Literals(values) if values.len() == 1 => values[0].as_str(),
            _ => None,
        }
    }

    /// An interface can promise only the fields that all its classes have alike.
    fn keep_common_fields(&mut self, index: usize, classes: &mut [Option<Class<'a>>]) {
        let of_class = |record: &usize| match classes[*record].as_ref().map(|class| &class.form) {
            Some(Form::Class { fields, .. }) => fields.clone(),
            _ => Vec::new(),
        };
        let all: Vec<_> = self.program.records_of(index).iter().flatten().map(of_class).collect();
        let Some(Class { form: Form::Interface { fields, .. }, name, .. }) = &mut classes[index]
        else {
            return;
        };
        fields.retain_mut(|field| {
            let twins = all.iter().map(|fields| {
                fields.iter().find(|own| own.name == field.name && own.ty == field.ty)
            });
            let twins = twins
                .collect::<Option<Vec<_>>>()
                .filter(|twins| twins.iter().all(|own| own.is_primitive == twins[0].is_primitive));
            let Some(twins) = twins else {
                let usage = Usage {
                    within: name,
                    field: field.wire_name,
                    origin: self.program.declarations[index].origin,
                };
                self.warnings.push(usage.lost(
                    "Java",
                    "a shared field that not every option has alike",
                    "the interface leaves it out",
                ));
                return false;
            };
            (field.is_primitive, field.constant) =
                (twins[0].is_primitive, twins.iter().find_map(|own| own.constant));
            true
        });
    }
}
