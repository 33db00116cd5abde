//! Schemas as named records, enums and unions. Every code target starts from these, so that each
//! construct of JSON Schema is understood once.

mod former;
mod lower;
mod names;
mod naming;

use serde::Serialize;
use serde_json::Value;

pub(crate) use former::FormerNames;
pub(crate) use lower::{lower, lower_as_released};
pub(crate) use names::{Names, capitalized, identifier, pascal};

use crate::finding::{Code, Finding};
use crate::model::{Catalog, Definition, Operation, View};
use crate::schema::Schema;
pub(crate) use crate::source::GENERATED;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase", tag = "kind", content = "of")]
pub(crate) enum Ty<'a> {
    Any,
    Never,
    /// The JSON type, and its `format`.
    Scalar(&'a str, Option<&'a str>),
    /// Exactly one of these values.
    Literals(Vec<&'a Value>),
    /// A declaration, by its index.
    Named(usize),
    List(Box<Ty<'a>>),
    /// The first `required` of the `places` are always there, and `rest` is what may follow them.
    Tuple {
        places: Vec<Ty<'a>>,
        required: u64,
        rest: Box<Ty<'a>>,
    },
    Map(Box<Ty<'a>>),
    Nullable(Box<Ty<'a>>),
}

#[derive(Clone, Serialize)]
pub(crate) struct Member<'a> {
    /// As it is on the wire.
    pub(crate) name: &'a str,
    #[serde(rename = "type")]
    pub(crate) ty: Ty<'a>,
    pub(crate) required: bool,
    /// The description, and the rules that types cannot hold.
    pub(crate) doc: String,
    pub(crate) deprecated: bool,
    pub(crate) default: Option<&'a Value>,
    #[serde(skip)]
    pub(crate) origin: Schema<'a>,
}

/// What a record allows beside its members.
#[derive(Clone, PartialEq, Serialize)]
#[serde(rename_all = "lowercase", tag = "kind", content = "of")]
pub(crate) enum Rest<'a> {
    Closed,
    /// The schema does not say, which allows anything.
    Unsaid,
    Typed(Ty<'a>),
}

#[derive(Clone, Serialize)]
#[serde(rename_all = "lowercase", tag = "kind")]
pub(crate) enum Body<'a> {
    Record {
        members: Vec<Member<'a>>,
        rest: Rest<'a>,
    },
    /// Texts, each with its description.
    Enum {
        values: Vec<(&'a str, String)>,
    },
    /// `shared` are the members that every option has.
    Union {
        options: Vec<Ty<'a>>,
        shared: Vec<Member<'a>>,
    },
    Alias {
        of: Ty<'a>,
    },
}

#[derive(Clone, Serialize)]
pub(crate) struct Declaration<'a> {
    /// In PascalCase, and unique without regard to letter case.
    pub(crate) name: String,
    /// What it would be called if nothing else were.
    #[serde(skip)]
    pub(crate) wanted_name: String,
    pub(crate) doc: String,
    pub(crate) deprecated: bool,
    #[serde(flatten)]
    pub(crate) body: Body<'a>,
    /// Whether it is only the object among several types that its schema allows.
    #[serde(skip)]
    pub(crate) is_option: bool,
    /// For a union, how many of its options belong to each of the choices that a value must meet.
    pub(crate) choices: Vec<usize>,
    /// Whether it repeats another declaration, so that both of a type's names are there.
    #[serde(skip)]
    pub(crate) is_second_name: bool,
    #[serde(skip)]
    pub(crate) key: Origin,
    /// The definition that it is, or is inside.
    #[serde(skip)]
    pub(crate) owner: Definition<'a>,
    #[serde(skip)]
    pub(crate) origin: Schema<'a>,
}

/// Where a declaration comes from, in words that stay the same when other types come and go.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Origin {
    /// The type, and the place in it. All of the type's versions have the same.
    pub(crate) place: String,
    pub(crate) version: String,
}

impl Origin {
    /// For something that is known by nothing but its name.
    pub(crate) fn only_named(name: &str) -> Origin {
        Origin { place: format!("={name}"), version: "latest".to_owned() }
    }
}

impl Program<'_> {
    /// What is lost in a language whose unions cannot be intersected.
    pub(crate) fn pooled_choices(&self) -> Vec<Finding> {
        let pooled = self
            .declarations
            .iter()
            .filter(|one| one.choices.len() > 1 && matches!(one.body, Body::Union { .. }));
        let warning = |one: &Declaration| {
            let usage = Usage { within: &one.name, field: "", origin: one.origin };
            usage.lost(
                "generated code",
                "several choices at once",
                "it is one union of all their options",
            )
        };
        pooled.map(warning).collect()
    }
}

impl Declaration<'_> {
    /// Whether it is its owner as a whole.
    pub(crate) fn is_whole(&self) -> bool {
        self.origin.identity() == self.owner.schema().identity()
            && !self.is_option
            && !self.is_second_name
    }
}

pub(crate) struct Call<'a> {
    pub(crate) owner: Definition<'a>,
    pub(crate) operation: &'a Operation,
    pub(crate) doc: String,
    pub(crate) arguments: Vec<Member<'a>>,
    /// One value that stands for all the arguments.
    pub(crate) request: Option<Ty<'a>>,
    pub(crate) result: Option<Member<'a>>,
}

/// Everything that a code target writes.
pub(crate) struct Program<'a> {
    pub(crate) catalog: &'a Catalog,
    pub(crate) view: View<'a>,
    pub(crate) declarations: Vec<Declaration<'a>>,
    pub(crate) calls: Vec<Call<'a>>,
    /// What no target can express.
    pub(crate) warnings: Vec<Finding>,
}

impl<'a> Program<'a> {
    /// `ty` with aliases seen through, and whether it may be null, for languages that have no
    /// aliases. An alias that contains itself has no such form, and is anything.
    pub(crate) fn plain(&self, ty: &Ty<'a>) -> (Ty<'a>, bool) {
        self.expand(ty, &mut Vec::new())
    }

    fn expand(&self, ty: &Ty<'a>, open: &mut Vec<usize>) -> (Ty<'a>, bool) {
        let mut inner = |ty| match self.expand(ty, open) {
            (inner, true) => Box::new(Ty::Nullable(Box::new(inner))),
            (inner, false) => Box::new(inner),
        };
        let expanded = match ty {
            Ty::Nullable(inner) => return (self.expand(inner, open).0, true),
            Ty::List(item) => Ty::List(inner(item)),
            Ty::Map(value) => Ty::Map(inner(value)),
            Ty::Named(index) if open.contains(index) => Ty::Any,
            Ty::Named(index) => {
                let Body::Alias { of } = &self.declarations[*index].body else {
                    return (ty.clone(), false);
                };
                open.push(*index);
                let expanded = self.expand(of, open);
                open.pop();
                return expanded;
            }
            Ty::Literals(values) => {
                let mut types = values.iter().map(|value| crate::schema::type_of(value));
                let first = types.next().filter(|first| types.all(|other| other == *first));
                first
                    .filter(|name| !["object", "array", "null"].contains(name))
                    .map_or(Ty::Any, |name| Ty::Scalar(name, None))
            }
            other => other.clone(),
        };
        (expanded, false)
    }

    /// The records that a union can be, through unions inside it. None if it can be anything else.
    pub(crate) fn records_of(&self, union: usize) -> Option<Vec<usize>> {
        let (mut seen, mut next) = (indexmap::IndexSet::from([union]), 0);
        while let Some(&index) = seen.get_index(next) {
            match &self.declarations[index].body {
                Body::Record { .. } => {}
                Body::Union { options, .. } => {
                    for option in options {
                        let Ty::Named(inner) = self.plain(option).0 else { return None };
                        seen.insert(inner);
                    }
                }
                _ => return None,
            }
            next += 1;
        }
        let records = seen
            .into_iter()
            .filter(|index| matches!(self.declarations[*index].body, Body::Record { .. }));
        Some(records.collect::<Vec<_>>()).filter(|records| !records.is_empty())
    }

    /// The members of a record, or those that a union's options share.
    pub(crate) fn members(&self, index: usize) -> &[Member<'a>] {
        match &self.declarations[index].body {
            Body::Record { members, .. } | Body::Union { shared: members, .. } => members,
            _ => &[],
        }
    }
}

/// Where a type is used, for saying what was lost there.
#[derive(Clone, Copy)]
pub(crate) struct Usage<'s, 'a> {
    pub(crate) within: &'s str,
    pub(crate) field: &'s str,
    pub(crate) origin: Schema<'a>,
}

impl<'s, 'a> Usage<'s, 'a> {
    pub(crate) fn of(within: &'s str, member: &'s Member<'a>) -> Self {
        Usage { within, field: member.name, origin: member.origin }
    }

    pub(crate) fn whole(declaration: &'s Declaration<'a>) -> Self {
        Usage { within: &declaration.name, field: "", origin: declaration.origin }
    }

    /// A warning that `target` cannot express `what`, and writes `instead`.
    pub(crate) fn lost(self, target: &str, what: &str, instead: &str) -> Finding {
        let place = [self.within, self.field].join(if self.field.is_empty() { "" } else { "." });
        let finding =
            Finding::new(Code::LossyExport, format!("`{place}`: {target} cannot express {what}"));
        self.origin.mark_key(finding.help(instead))
    }
}

/// `doc` as a `/** */` comment, with each line after `indent`; nothing if it is empty.
pub(crate) fn block_comment(doc: &str, indent: &str) -> String {
    let doc =
        doc.trim().replace("*/", "*&#47;").replace(|c: char| c.is_control() && c != '\n', " ");
    match doc.lines().collect::<Vec<_>>()[..] {
        [] => String::new(),
        [line] => format!("{indent}/** {line} */\n"),
        ref lines => {
            let lines =
                lines.iter().map(|line| format!("{indent} * {line}").trim_end().to_owned() + "\n");
            format!("{indent}/**\n{}{indent} */\n", lines.collect::<String>())
        }
    }
}
