//! Checks one event by itself: finds its definition (its type and version), and checks the event
//! against that definition's schema and link types.

use std::cmp::Reverse;

use serde_json::Value;

use super::compiled::Validators;
use super::event::CheckedEvent;
use super::id::EventId;
use super::identification::{Identification, Recognition, with_stated_version};
use super::identify::DefinitionIndex;
use super::links::{check_links, link_list_pointer};
use crate::finding::{Code, Finding};
use crate::model::{Catalog, Definition, Type};
use crate::schema::Violation;

/// What an event is to be validated as.
#[derive(Clone, Copy)]
pub(crate) enum Expected<'a> {
    /// The event is whatever it says that it is. If it does not say, its type is guessed from its
    /// fields.
    Any,
    /// The event is whatever it says that it is. One whose type could only be guessed is skipped.
    Stated,
    /// The event is of this type, in the version that it states, or else in the latest.
    Type(Type<'a>),
    /// The event is of this version of a type, whatever it says.
    Definition(Definition<'a>),
}

/// Checks single events against one catalog. Threads can share it.
pub(crate) struct EventValidator<'a> {
    pub(super) catalog: &'a Catalog,
    index: DefinitionIndex<'a>,
    validators: Validators,
}

/// The definition that an event is checked against, out of those that it may be.
struct Selection<'a> {
    definition: Definition<'a>,
    /// This is true if there were several candidates, and the event fits none of them.
    is_only_nearest: bool,
}

impl<'a> EventValidator<'a> {
    pub(crate) fn new(catalog: &'a Catalog) -> Self {
        EventValidator::sharing(catalog, &Validators::of(catalog))
    }

    /// Creates an event validator that shares its compiled schemas with other users of
    /// `validators`.
    pub(crate) fn sharing(catalog: &'a Catalog, validators: &Validators) -> Self {
        let index = DefinitionIndex::new(catalog);
        EventValidator { catalog, index, validators: validators.clone() }
    }

    /// Checks everything about `event` that does not depend on other events.
    pub(super) fn check(&self, event: &Value, expected: Expected<'a>) -> CheckedEvent {
        let Some(identification) = self.identify_as(event, expected) else {
            return CheckedEvent::default();
        };
        let id_field = identification.envelope.id.as_ref();
        let id = id_field.and_then(|path| path.text_in(event)).map(EventId::new);

        let Some(selection) = self.select(&identification) else {
            return CheckedEvent {
                id,
                ty: identification.type_without_version.map(|ty| ty.id),
                findings: identification.failure.into_iter().collect(),
                ..CheckedEvent::default()
            };
        };
        let definition = selection.definition;

        let checked_links = check_links(definition, event);
        let mut findings = checked_links.findings;

        // A schema may ask for a required link too, with `contains`. That violation says the same
        // as the finding about the missing link, only less clearly.
        let lacks_link = findings.iter().any(|finding| finding.is(Code::MissingLink));
        let schema_findings = self.findings_except(definition, identification.body, |violation| {
            lacks_link
                && violation.is_contains
                && violation.pointer == link_list_pointer(definition)
        });
        for finding in schema_findings {
            findings.push(about_whole_event(finding, &identification, &selection));
        }

        CheckedEvent {
            id,
            ty: Some(definition.id.of),
            definition: Some(definition.id),
            links: checked_links.links,
            findings,
        }
    }

    /// Returns the definitions that `event` may be an instance of.
    pub(crate) fn identify<'v>(&self, event: &'v Value) -> Identification<'a, 'v> {
        self.index.identify(event)
    }

    /// Returns whether `value` fits the schema of `definition`. Nothing fits an unusable schema.
    pub(crate) fn accepts(&self, definition: Definition, value: &Value) -> bool {
        self.validators.get(definition).as_ref().is_ok_and(|validator| validator.accepts(value))
    }

    /// Returns a finding for each way in which `value` fails the schema of `definition`. Each has a
    /// JSON pointer into `value`, but no position in a file.
    pub(crate) fn schema_findings(&self, definition: Definition, value: &Value) -> Vec<Finding> {
        self.findings_except(definition, value, |_| false)
    }

    /// Returns whether a part of the definition's schema is outside the project, and so is not
    /// checked.
    pub(super) fn is_partial(&self, definition: Definition) -> bool {
        self.validators.get(definition).as_ref().is_ok_and(|validator| validator.is_partial)
    }

    /// Returns whether `value` has a top-level field of `definition`, or the definition has none.
    ///
    /// A schema that requires nothing accepts any object, so being accepted is no sign that the
    /// object was meant to be of that type.
    pub(crate) fn shares_a_field(&self, definition: Definition<'a>, value: &Value) -> bool {
        self.index.field_names(definition).is_empty()
            || self.index.count_known_fields(definition, value) > 0
    }

    /// Returns whether `value` has two top-level fields or more, and `definition` has at least 80%
    /// of them.
    pub(crate) fn knows_most_fields(&self, definition: Definition<'a>, value: &Value) -> bool {
        let Some(fields) = value.as_object() else { return false };
        fields.len() > 1 && self.index.count_known_fields(definition, value) * 5 >= fields.len() * 4
    }

    /// Identifies `event` as far as `expected` leaves that open. Returns `None` if it is to be
    /// skipped.
    fn identify_as<'v>(
        &self,
        event: &'v Value,
        expected: Expected<'a>,
    ) -> Option<Identification<'a, 'v>> {
        let definition = match expected {
            Expected::Any => return Some(self.identify(event)),
            Expected::Stated => {
                let identification = self.identify(event);
                if identification.recognition == Recognition::Guessed {
                    return None;
                }
                return Some(identification);
            }
            Expected::Type(ty) => stated_or_latest_version(ty, event),
            Expected::Definition(definition) => definition,
        };

        let envelope = definition.envelope();
        Some(Identification::new(Recognition::Stated, vec![definition], envelope, event))
    }

    /// Selects the first candidate that the event fits, or else the one that it comes nearest to.
    /// Returns `None` if there are no candidates.
    fn select(&self, identification: &Identification<'a, '_>) -> Option<Selection<'a>> {
        let Identification { candidates, body, .. } = identification;
        if let [definition] = candidates[..] {
            return Some(Selection { definition, is_only_nearest: false });
        }
        if let Some(&definition) = candidates.iter().find(|one| self.accepts(**one, body)) {
            return Some(Selection { definition, is_only_nearest: false });
        }

        // The nearest has the most of the event's fields, and after that the fewest violations.
        let nearest = candidates.iter().copied().min_by_key(|candidate| {
            let known_fields = self.index.count_known_fields(*candidate, body);
            (Reverse(known_fields), self.schema_findings(*candidate, body).len())
        })?;
        Some(Selection { definition: nearest, is_only_nearest: true })
    }

    /// Returns [`EventValidator::schema_findings`] without the violations for which `is_redundant`
    /// returns true.
    fn findings_except(
        &self,
        definition: Definition,
        value: &Value,
        is_redundant: impl Fn(&Violation) -> bool,
    ) -> Vec<Finding> {
        let validator = match self.validators.get(definition) {
            Ok(validator) => validator,
            Err(reason) => return vec![unusable_schema(definition, reason)],
        };

        let violations = validator.violations(value).into_iter();
        violations
            .filter(|violation| !is_redundant(violation))
            .map(|violation| violation_finding(definition, violation))
            .collect()
    }
}

/// Returns the version of `ty` that `event` states, or else the latest.
fn stated_or_latest_version<'a>(ty: Type<'a>, event: &Value) -> Definition<'a> {
    let newest_first: Vec<Definition> = ty.versions().rev().collect();
    let stated = with_stated_version(&newest_first, ty.latest().envelope(), event);
    stated.first().copied().unwrap_or(ty.latest())
}

/// Makes the JSON pointer of `finding` start at the whole event, where the schema describes only
/// its payload. If the definition was only the nearest candidate, this adds that to the message.
fn about_whole_event(
    finding: Finding,
    identification: &Identification,
    selection: &Selection,
) -> Finding {
    let pointer = format!("{}{}", identification.body_pointer, finding.pointer());
    let finding = finding.about(pointer);
    if !selection.is_only_nearest {
        return finding;
    }

    finding.continued(&format!(
        " (it fits none of the {} that it may be; {:?} is the nearest)",
        identification.candidates.len(),
        selection.definition
    ))
}

fn violation_finding(definition: Definition, violation: Violation) -> Finding {
    // A message names the field as `data.weight`, where the pointer is `/data/weight`.
    let field = violation.pointer.trim_start_matches('/').replace('/', ".");
    let message = if field.is_empty() {
        violation.message
    } else {
        format!("`{field}`: {}", violation.message)
    };

    let hint = violation.hint.unwrap_or_else(|| format!("see the fields of {definition:?}"));
    Finding::new(Code::Schema, message).help(hint).about(violation.pointer)
}

fn unusable_schema(definition: Definition, reason: &str) -> Finding {
    Finding::new(Code::Schema, format!("the schema of {definition:?} cannot be used: {reason}"))
        .help("run `eventbook check`")
        .about("")
}
