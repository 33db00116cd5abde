//! Checks one event by itself: finds its definition (its type and version), and checks the event
//! against that definition's schema and link types.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::mem;

use serde_json::Value;

use super::body::{Body, Origin};
use super::cloud_event::{self, AttributeRules, text_attribute};
use super::compiled::Validators;
use super::event::CheckedEvent;
use super::expected::Expected;
use super::id::{EventId, SourceKey};
use super::identification::{Identification, Recognition, Scope};
use super::identify::DefinitionIndex;
use super::links::{check_links, link_list_pointer};
use crate::finding::{Code, Finding};
use crate::model::{Catalog, Definition};
use crate::schema::Violation;
use crate::source::Limits;

/// Checks single events against one catalog. Threads can share it.
pub(crate) struct EventValidator<'a> {
    pub(super) catalog: &'a Catalog,
    index: DefinitionIndex<'a>,
    validators: Validators,
    attribute_rules: AttributeRules,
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
        let attribute_rules = AttributeRules::default();
        EventValidator { catalog, index, validators: validators.clone(), attribute_rules }
    }

    /// Checks everything about `event` that does not depend on other events. `limits` are for a
    /// payload that has to be decoded.
    pub(super) fn check(
        &self,
        event: &Value,
        expected: Expected<'a>,
        limits: &Limits,
    ) -> CheckedEvent {
        let Some(mut identification) = self.index.identify_as(event, expected) else {
            return CheckedEvent::default();
        };
        let id_field = identification.envelope.id.as_ref();
        let mut checked = CheckedEvent {
            id: id_field.and_then(|path| path.text_in(event)).map(EventId::new),
            ty: identification.type_without_version.map(|ty| ty.id),
            is_guessed: identification.recognition == Recognition::Guessed,
            findings: mem::take(&mut identification.findings),
            ..CheckedEvent::default()
        };

        if let Some(first) = identification.candidates.first() {
            checked.ty = Some(first.id.of);
            match self.body(&identification, event, limits) {
                Ok(body) => self.check_body(&identification, event, &body, &mut checked),
                Err(not_judged) => checked.findings.push(not_judged),
            }
        }

        if self.index.is_cloud_event(&identification, event) {
            self.check_cloud_event(&identification, event, &mut checked);
        }
        checked
    }

    /// Checks the links of `event`, and checks its `body` against the candidate that fits best.
    fn check_body(
        &self,
        identification: &Identification<'a>,
        event: &Value,
        body: &Body,
        checked: &mut CheckedEvent,
    ) {
        let Some(selection) = self.select(&identification.candidates, &body.value) else { return };
        let definition = selection.definition;
        checked.ty = Some(definition.id.of);
        if let Err(reason) = self.validators.get(definition) {
            checked.findings.push(unusable_schema(definition, reason));
            return;
        }
        checked.definition = Some(definition.id);

        let checked_links = check_links(definition, event);
        checked.links = checked_links.links;
        checked.findings.extend(checked_links.findings);

        // A schema may ask for a required link too, with `contains`. That violation says the same
        // as the finding about the missing link, only less clearly.
        let lacks_link = checked.findings.iter().any(|finding| finding.is(Code::MissingLink));
        let schema_findings = self.findings_except(definition, &body.value, |violation| {
            lacks_link
                && violation.is_contains
                && violation.pointer == link_list_pointer(definition)
        });

        for finding in schema_findings {
            let pointer = body.pointer_in_event(finding.pointer());
            let mut finding = finding.about(pointer);
            if selection.is_only_nearest {
                finding = finding.continued(&format!(
                    " (it fits none of the {} that it may be; {definition:?} is the nearest)",
                    identification.candidates.len()
                ));
            }
            checked.findings.push(finding);
        }
    }

    /// Checks the attributes of a CloudEvent, and notes the `source` in which its `id` is unique.
    fn check_cloud_event(
        &self,
        identification: &Identification<'a>,
        event: &Value,
        checked: &mut CheckedEvent,
    ) {
        if checked.id.is_none() {
            checked.id = text_attribute(event, "id").map(EventId::new);
        }
        // An envelope may keep an id of its own somewhere else, and that has no source.
        let id_field = identification.envelope.id.as_ref();
        if id_field.is_none_or(|path| path.is("id") || path.text_in(event).is_none()) {
            checked.source = text_attribute(event, "source").map(SourceKey::new);
        }

        for finding in self.attribute_rules.check(event) {
            if identification.scope != Scope::Event
                || !self.repeats_schema(&finding, event, checked)
            {
                checked.findings.push(finding);
            }
        }
    }

    /// Returns whether the schema of a whole event has already refused the attribute that `finding`
    /// is about, for its value or for being missing.
    fn repeats_schema(&self, finding: &Finding, event: &Value, checked: &CheckedEvent) -> bool {
        let Some(definition) = checked.definition else { return false };
        let mut pointer = finding.pointer();

        // A schema reports a missing field as a fault of the whole event.
        if event.pointer(pointer).is_none_or(Value::is_null) {
            let required = self.catalog.definition(definition).shape().required();
            if !required.contains(&pointer.trim_start_matches('/')) {
                return false;
            }
            pointer = "";
        }
        checked.findings.iter().any(|other| other.is(Code::Schema) && other.pointer() == pointer)
    }

    /// Returns the definitions that `event` may be an instance of.
    pub(crate) fn identify(&self, event: &Value) -> Identification<'a> {
        self.index.identify(event)
    }

    /// Returns the value in `event` that the schemas of the candidates are to judge, or else a
    /// finding that says why nothing can be judged.
    pub(crate) fn body<'v>(
        &self,
        identification: &Identification<'a>,
        event: &'v Value,
        limits: &Limits,
    ) -> Result<Body<'v>, Finding> {
        let Some(&first) = identification.candidates.first() else { return Ok(Body::whole(event)) };
        let outline = self.index.outline(first);

        match identification.scope {
            Scope::CloudEventData => cloud_event::payload(event, outline, limits),
            Scope::SelfDescribedData => {
                Ok(Body { value: Cow::Borrowed(&event["data"]), origin: Origin::Data })
            }
            Scope::Event if self.index.is_cloud_event(identification, event) => {
                cloud_event::whole_event(event, outline, limits)
            }
            Scope::Event => Ok(Body::whole(event)),
        }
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
        self.index.outline(definition).field_names.is_empty()
            || self.index.count_known_fields(definition, value) > 0
    }

    /// Returns whether `value` has two top-level fields or more, and `definition` has at least 80%
    /// of them.
    pub(crate) fn knows_most_fields(&self, definition: Definition<'a>, value: &Value) -> bool {
        let Some(fields) = value.as_object() else { return false };
        fields.len() > 1 && self.index.count_known_fields(definition, value) * 5 >= fields.len() * 4
    }

    /// Selects the first candidate that the event fits, or else the one that it comes nearest to.
    /// Returns `None` if there are no candidates.
    fn select(&self, candidates: &[Definition<'a>], body: &Value) -> Option<Selection<'a>> {
        if let [definition] = candidates[..] {
            return Some(Selection { definition, is_only_nearest: false });
        }
        if let Some(&definition) = candidates.iter().find(|one| self.accepts(**one, body)) {
            return Some(Selection { definition, is_only_nearest: false });
        }

        // The event might fit a candidate whose schema cannot be used.
        if let Some(&definition) = candidates.iter().find(|one| self.validators.get(**one).is_err())
        {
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
