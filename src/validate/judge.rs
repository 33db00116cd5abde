//! Everything that can be said about one event by itself.

use std::sync::OnceLock;

use serde_json::Value;

use super::id::Id;
use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{Catalog, Definition, DefinitionId, Type, TypeId};
use crate::schema::Validator;

/// What an instance is to be judged as.
#[derive(Clone, Copy)]
pub(crate) enum Expected<'a> {
    /// Whatever it says that it is.
    Any,
    /// The version that it says, or else the latest.
    Type(Type<'a>),
    Definition(Definition<'a>),
}

/// What the ledger needs to know of an event.
#[derive(Default)]
pub(super) struct Event {
    pub(super) id: Option<Id>,
    pub(super) ty: Option<TypeId>,
    pub(super) definition: Option<DefinitionId>,
    pub(super) links: Vec<SentLink>,
    /// Each has its pointer, but no place yet.
    pub(super) findings: Vec<Finding>,
}

pub(super) struct SentLink {
    /// Its place in the event's `links`.
    pub(super) index: usize,
    pub(super) line: usize,
    /// Its place among the definition's links, or else its name.
    pub(super) declared: Result<usize, Box<str>>,
    pub(super) is_repeated: bool,
    pub(super) target: Id,
}

/// Compiles each schema when it is first needed, and is shared between threads.
pub(crate) struct Judge<'a> {
    pub(super) catalog: &'a Catalog,
    validators: Vec<Vec<OnceLock<Result<Validator, String>>>>,
}

impl<'a> Judge<'a> {
    pub(crate) fn new(catalog: &'a Catalog) -> Self {
        let slots = |ty: Type| ty.versions().map(|_| OnceLock::new()).collect();
        Judge { catalog, validators: catalog.types().map(slots).collect() }
    }

    pub(super) fn judge(&self, value: &Value, expected: Expected<'a>) -> Event {
        let meta = |key| value.get("meta")?.get(key)?.as_str();
        let ty = meta("type").and_then(|name| self.catalog.named(name));
        let mut event =
            Event { id: meta("id").map(Id::new), ty: ty.map(|ty| ty.id), ..Event::default() };
        let version = meta("version");
        let definition = match (expected, ty) {
            (Expected::Definition(definition), _) => Ok(definition),
            (Expected::Type(ty), _) => {
                Ok(version.and_then(|v| ty.version(v)).unwrap_or(ty.latest()))
            }
            (Expected::Any, Some(ty)) => version_of(ty, version),
            (Expected::Any, None) => Err(self.unknown_type(meta("type"))),
        };
        match definition {
            Ok(definition) => {
                (event.ty, event.definition) = (Some(definition.id.of), Some(definition.id));
                if definition.of().is_event() {
                    links(definition, value, &mut event);
                }
                self.schema(definition, value, &mut event.findings);
            }
            Err(finding) => event.findings.push(finding),
        }
        event
    }

    fn unknown_type(&self, name: Option<&str>) -> Finding {
        let Some(name) = name else {
            let finding =
                Finding::new(Code::UnknownType, "this has no `meta.type` to say what it is");
            return finding.help("add it, or name the type with --type").about("");
        };
        let known = self.catalog.types().map(Type::name);
        Finding::new(Code::UnknownType, format!("the event type `{name}` is not defined"))
            .help(did_you_mean(name, known, "define it, or correct `meta.type`"))
            .about("/meta/type")
    }

    fn schema(&self, definition: Definition, value: &Value, findings: &mut Vec<Finding>) {
        let slot = &self.validators[definition.id.of.0][definition.id.version];
        let validator = match slot.get_or_init(|| {
            Validator::new(&definition.flattened_schema(), self.catalog.conventions.asserts_formats)
        }) {
            Ok(validator) => validator,
            Err(reason) => {
                let message = format!("the schema of {definition:?} cannot be used: {reason}");
                return findings.push(
                    Finding::new(Code::Schema, message).help("run `eventbook check`").about(""),
                );
            }
        };
        let lacks_link = findings.iter().any(|finding| finding.is(Code::MissingLink));
        for violation in validator.violations(value) {
            // That says the same as the missing link does, less clearly.
            if !(lacks_link && violation.is_contains && violation.pointer == "/links") {
                let place = violation.pointer.trim_start_matches('/').replace('/', ".");
                let place = if place.is_empty() { place } else { format!("`{place}`: ") };
                let hint =
                    violation.hint.unwrap_or_else(|| format!("see the fields of {definition:?}"));
                let finding = Finding::new(Code::Schema, place + &violation.message).help(hint);
                findings.push(finding.about(violation.pointer));
            }
        }
    }
}

fn version_of<'a>(ty: Type<'a>, version: Option<&str>) -> Result<Definition<'a>, Finding> {
    // Where there is no version, the latest schema says whether there should be.
    let Some(version) = version else { return Ok(ty.latest()) };
    ty.version(version).ok_or_else(|| {
        Finding::new(Code::UnknownType, format!("`{}` has no version {version}", ty.name()))
            .help(format!("its versions are {}", ty.version_list()))
            .about("/meta/version")
    })
}

fn links(definition: Definition, value: &Value, event: &mut Event) {
    let declared = &definition.data().links;
    let mut counts = vec![0usize; declared.len()];
    let sent = value.get("links").and_then(Value::as_array).into_iter().flatten();
    for (index, link) in sent.enumerate() {
        let Some(name) = link.get("type").and_then(Value::as_str) else { continue };
        let place = declared.iter().position(|known| known.name == name);
        let is_repeated = place.is_some_and(|place| {
            counts[place] += 1;
            counts[place] > 1 && !declared[place].multiple
        });
        let fault = if place.is_none() {
            let known = declared.iter().map(|known| known.name.as_str());
            let finding = Finding::new(
                Code::UnknownLink,
                format!("{definition:?} declares no link type `{name}`"),
            );
            Some(finding.help(did_you_mean(name, known, "consumers may ignore it")))
        } else {
            is_repeated.then(|| {
                Finding::new(
                    Code::RepeatedLink,
                    format!("{definition:?} may have only one `{name}` link"),
                )
                .help("remove this one, or declare the link type `multiple`")
            })
        };
        event.findings.extend(fault.map(|fault| fault.about(format!("/links/{index}"))));
        if let Some(target) = link.get("target").and_then(Value::as_str).map(Id::new) {
            let declared = place.ok_or_else(|| name.into());
            event.links.push(SentLink { index, line: 0, declared, is_repeated, target });
        }
    }
    for (link, _) in
        declared.iter().zip(counts).filter(|(link, count)| link.required && *count == 0)
    {
        let finding = Finding::new(
            Code::MissingLink,
            format!("{definition:?} must have a `{}` link", link.name),
        );
        let hint = format!("add one to {}", definition.catalog.targets_in_words(link));
        event.findings.push(finding.help(hint).about("/links"));
    }
}
