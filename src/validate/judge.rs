//! Everything that can be said about one event by itself.

use std::sync::{Arc, OnceLock};

use serde_json::Value;

use super::id::Id;
use super::identify::{Identity, Index, Recognition, of_stated_version};
use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{Catalog, Definition, DefinitionId, Type, TypeId};
use crate::schema::{Validator, accept_wrapped};

/// What an instance is to be judged as.
#[derive(Clone, Copy)]
pub(crate) enum Expected<'a> {
    /// Whatever it says that it is, or else whatever has its fields.
    Any,
    /// Only what it says that it is.
    Stated,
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
pub(crate) struct EventValidator<'a> {
    pub(super) catalog: &'a Catalog,
    index: Index<'a>,
    validators: Validators,
}

/// For each version of each type of one catalog. Its judges can share them.
#[derive(Clone, Debug)]
pub(crate) struct Validators(Arc<[Vec<OnceLock<Box<Compiled>>>]>);

type Compiled = Result<Validator, String>;

impl Validators {
    pub(crate) fn of(catalog: &Catalog) -> Validators {
        let slots = |ty: Type| ty.versions().map(|_| OnceLock::new()).collect();
        Validators(catalog.types().map(slots).collect())
    }
}

impl<'a> EventValidator<'a> {
    pub(crate) fn new(catalog: &'a Catalog) -> Self {
        EventValidator::sharing(catalog, &Validators::of(catalog))
    }

    pub(crate) fn sharing(catalog: &'a Catalog, validators: &Validators) -> Self {
        EventValidator { catalog, index: Index::new(catalog), validators: validators.clone() }
    }

    pub(crate) fn identify<'v>(&self, value: &'v Value) -> Identity<'a, 'v> {
        self.index.identify(value)
    }

    pub(super) fn judge(&self, value: &Value, expected: Expected<'a>) -> Event {
        let given = |definition: Definition<'a>| Identity {
            candidates: vec![definition],
            ..Identity::new(Recognition::Stated, definition.envelope(), value)
        };
        let identity = match expected {
            Expected::Any => self.identify(value),
            Expected::Stated => {
                let identity = self.identify(value);
                if identity.recognition == Recognition::Guessed {
                    return Event::default();
                }
                identity
            }
            Expected::Type(ty) => given(stated_version(ty, value).unwrap_or(ty.latest())),
            Expected::Definition(definition) => given(definition),
        };
        let id = identity.envelope.id.as_ref().and_then(|path| path.text_in(value)).map(Id::new);
        let mut event = Event { id, ty: identity.ty.map(|ty| ty.id), ..Event::default() };
        let Some((definition, fits_none)) = self.choose(&identity) else {
            event.findings.extend(identity.fault);
            return event;
        };
        (event.ty, event.definition) = (Some(definition.id.of), Some(definition.id));
        if definition.of().is_filed_as_event() {
            links(definition, value, &mut event);
        }
        let lacks_link = event.findings.iter().any(|finding| finding.is(Code::MissingLink));
        let faults = self.violations(definition, identity.body, lacks_link).into_iter();
        event.findings.extend(faults.map(|fault| {
            let pointer = format!("{}{}", identity.body_at, fault.pointer());
            let count = identity.candidates.len();
            let remark = format!(
                " (it fits none of the {count} that it may be; {definition:?} is the nearest)"
            );
            fault.about(pointer).continued(if fits_none { &remark } else { "" })
        }));
        event
    }

    /// The first candidate that the event fits, or else the nearest, and whether it came to that.
    fn choose(&self, identity: &Identity<'a, '_>) -> Option<(Definition<'a>, bool)> {
        let (candidates, body) = (identity.candidates.iter().copied(), identity.body);
        if let [only] = identity.candidates[..] {
            return Some((only, false));
        }
        if let Some(fitting) = candidates.clone().find(|one| self.accepts(*one, body)) {
            return Some((fitting, false));
        }
        let distance = |one: &Definition<'a>| {
            (
                std::cmp::Reverse(self.index.known_fields(*one, body)),
                self.schema_findings(*one, body).len(),
            )
        };
        candidates.min_by_key(distance).map(|nearest| (nearest, true))
    }

    fn validator(&self, definition: Definition) -> &Compiled {
        let slot = &self.validators.0[definition.id.of.0][definition.id.version];
        slot.get_or_init(|| Box::new(compile(definition)))
    }

    pub(crate) fn accepts(&self, definition: Definition, value: &Value) -> bool {
        self.validator(definition).as_ref().is_ok_and(|validator| validator.accepts(value))
    }

    /// Whether a part of the definition's schema is outside the project, and so is not checked.
    pub(super) fn is_partial(&self, definition: Definition) -> bool {
        self.validator(definition).as_ref().is_ok_and(|validator| validator.is_partial)
    }

    /// A schema that requires nothing accepts any object, which is no sign that it is meant.
    pub(crate) fn shares_a_field(&self, definition: Definition<'a>, value: &Value) -> bool {
        self.index.fields(definition).is_empty() || self.index.known_fields(definition, value) > 0
    }

    pub(crate) fn knows_most_fields(&self, definition: Definition<'a>, value: &Value) -> bool {
        value.as_object().is_some_and(|keys| {
            keys.len() > 1 && self.index.known_fields(definition, value) * 5 >= keys.len() * 4
        })
    }

    /// How `value` fails the definition's schema. Each has its pointer, but no place.
    pub(crate) fn schema_findings(&self, definition: Definition, value: &Value) -> Vec<Finding> {
        self.violations(definition, value, false)
    }

    fn violations(&self, definition: Definition, value: &Value, lacks_link: bool) -> Vec<Finding> {
        let validator = match self.validator(definition) {
            Ok(validator) => validator,
            Err(reason) => {
                let message = format!("the schema of {definition:?} cannot be used: {reason}");
                return vec![
                    Finding::new(Code::Schema, message).help("run `eventbook check`").about(""),
                ];
            }
        };
        let mut findings = Vec::new();
        for violation in validator.violations(value) {
            // That says the same as the missing link does, less clearly.
            if lacks_link
                && violation.is_contains
                && violation.pointer == definition.envelope().link_fields().list.pointer()
            {
                continue;
            }
            let place = violation.pointer.trim_start_matches('/').replace('/', ".");
            let place = if place.is_empty() { place } else { format!("`{place}`: ") };
            let hint =
                violation.hint.unwrap_or_else(|| format!("see the fields of {definition:?}"));
            findings.push(
                Finding::new(Code::Schema, place + &violation.message)
                    .help(hint)
                    .about(violation.pointer),
            );
        }
        findings
    }
}

/// The error says why its schema cannot be used.
pub(super) fn compile(definition: Definition) -> Result<Validator, String> {
    if definition.is_broken() {
        return Err("it has errors".to_owned());
    }
    if let Some(unread) =
        definition.data().message.as_ref().and_then(|message| message.unread.as_ref())
    {
        return Err(format!("it is in `{}`, which is not read", unread.format));
    }
    let mut schema = definition.compact_schema();
    accept_wrapped(&mut schema);
    Validator::new(schema, definition.asserted_formats().is_some())
}

/// Whether `value` keeps the rules for the links of `definition`.
pub(super) fn has_sound_links(definition: Definition, value: &Value) -> bool {
    let mut event = Event::default();
    if definition.of().is_filed_as_event() {
        links(definition, value, &mut event);
    }
    event.findings.is_empty()
}

fn stated_version<'a>(ty: Type<'a>, value: &Value) -> Option<Definition<'a>> {
    let versions: Vec<_> = ty.versions().rev().collect();
    of_stated_version(&versions, ty.latest().envelope(), value).first().copied()
}

/// Where an event of `definition` has the link at `index`.
pub(super) fn link_pointer(definition: Definition, index: usize) -> String {
    format!("{}/{index}", definition.envelope().link_fields().list.pointer())
}

fn links(definition: Definition, value: &Value, event: &mut Event) {
    let declared = &definition.data().links;
    let mut counts = vec![0usize; declared.len()];
    let fields = definition.envelope().link_fields();
    let sent = fields.list.value_in(value).and_then(Value::as_array).into_iter().flatten();
    for (index, link) in sent.enumerate() {
        let Some(name) = fields.name.text_in(link) else { continue };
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
        event.findings.extend(fault.map(|fault| fault.about(link_pointer(definition, index))));
        if let Some(target) = fields.target.text_in(link).map(Id::new) {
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
        event.findings.push(finding.help(hint).about(fields.list.pointer()));
    }
}
