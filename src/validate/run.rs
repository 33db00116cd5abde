//! One run of validation over any number of files of events.
//!
//! A caller creates a [`Validation`], hands it each file, and calls [`Validation::finish`].
//! Findings, which are errors and warnings, go to a callback as soon as they are known. The JSON of
//! a stream is not kept, but memory still grows with the number of ids and of unresolved links.

use std::collections::BTreeSet;
use std::io::{self, Read};

use serde_json::Value;

use super::arrays::Arrays;
use super::batch::{BatchChecker, CheckedBatch, read_batch};
use super::cross_check::CrossCheck;
use super::event::LocatedEvent;
use super::expected::Expected;
use super::flow::FlowRecorder;
use super::links::link_pointer;
use super::validator::EventValidator;
use crate::finding::{Code, Finding, Position};
use crate::model::{Definition, DefinitionId, Flow};
use crate::source::{Document, Frames, Limits};

/// The state of one run.
pub(crate) struct Validation<'a> {
    validator: &'a EventValidator<'a>,
    expected: Expected<'a>,
    limits: Limits,
    cross_check: CrossCheck<'a>,
    flow_recorder: FlowRecorder,
    /// These are the versions of types that events have been checked against.
    used_definitions: BTreeSet<DefinitionId>,
    has_guessed: bool,
    file_count: usize,
    event_count: usize,
}

/// What is known at the end of a run, apart from its findings.
pub(crate) struct Summary {
    pub(crate) event_count: usize,
    /// This has the first events of the run and the links between them, for a diagram.
    pub(crate) flow: Flow,
}

impl<'a> Validation<'a> {
    pub(crate) fn new(
        validator: &'a EventValidator<'a>,
        expected: Expected<'a>,
        limits: Limits,
    ) -> Self {
        Validation {
            validator,
            expected,
            limits,
            cross_check: CrossCheck::new(validator.catalog),
            flow_recorder: FlowRecorder::default(),
            used_definitions: BTreeSet::new(),
            has_guessed: false,
            file_count: 0,
            event_count: 0,
        }
    }

    /// Validates a JSON file as it is read. It may hold one event, an array of them, or JSON Lines.
    pub(crate) fn validate_stream(
        &mut self,
        file_name: &str,
        input: impl Read + Send,
        report: &mut (dyn FnMut(Finding) + Send),
    ) -> io::Result<()> {
        self.begin_file(file_name);
        let checker = BatchChecker {
            validator: self.validator,
            expected: self.expected,
            limits: self.limits,
            arrays: Arrays::when_expecting(self.expected),
        };
        let mut frames = Frames::new(input, checker.arrays == Arrays::ListEvents, &self.limits)?;

        // Each batch is read, then checked, and then recorded. Two batches are under way at a time.
        let mut unchecked = read_batch(&mut frames)?;
        let mut unrecorded = CheckedBatch::new();
        while !unchecked.is_empty() || !unrecorded.is_empty() {
            // The input may be a pipe that stays silent for long, so all that has come is reported
            // before waiting for more.
            if frames.may_wait() {
                self.record_batch(file_name, unrecorded, report);
                self.record_batch(file_name, checker.check(&unchecked), report);
                unrecorded = CheckedBatch::new();
                unchecked = read_batch(&mut frames)?;
                continue;
            }

            // Recording and reading must keep the order of the file. So one thread records the last
            // batch and reads the next, while the others check the batch between those two.
            let (next_batch, checked) = rayon::join(
                || {
                    self.record_batch(file_name, unrecorded, report);
                    read_batch(&mut frames)
                },
                || checker.check(&unchecked),
            );
            unchecked = next_batch?;
            unrecorded = checked;
        }
        Ok(())
    }

    /// Validates a file that has been parsed whole, as YAML is. It holds one event, or a list of
    /// them.
    pub(crate) fn validate_document(
        &mut self,
        file_name: &str,
        document: &Document,
        report: &mut dyn FnMut(Finding),
    ) {
        let arrays = Arrays::when_expecting(self.expected);
        let events: Vec<&Value> = arrays.events_in(&document.value).iter().collect();
        self.validate_values(file_name, document, &events, report);
    }

    /// Validates `events`, which are parts of `document`, as the events of one file.
    pub(crate) fn validate_values(
        &mut self,
        file_name: &str,
        document: &Document,
        events: &[&Value],
        report: &mut dyn FnMut(Finding),
    ) {
        self.begin_file(file_name);
        for value in events {
            let located = self.check_in_document(document, value);
            self.record(file_name, located, report);
        }
    }

    /// Returns a warning for each definition (version of a type) that events were checked against
    /// only in part, because its schema refers to a URL outside the project.
    pub(crate) fn partial_schema_warnings(&self) -> Vec<Finding> {
        let partial = self.used_definitions().filter(|used| self.validator.is_partial(*used));
        partial.map(partial_schema_warning).collect()
    }

    /// Returns a warning for each deprecated definition that there were events of.
    pub(crate) fn deprecation_warnings(&self) -> Vec<Finding> {
        self.used_definitions().filter_map(deprecation_warning).collect()
    }

    /// Returns whether the type of any event was guessed from its fields.
    pub(crate) fn has_guessed(&self) -> bool {
        self.has_guessed
    }

    /// Ends the run, and reports the faulty links that lead from one file to another.
    pub(crate) fn finish(self, report: &mut dyn FnMut(Finding)) -> Summary {
        self.cross_check.finish(report);

        let flow = self.flow_recorder.flow(self.validator.catalog);
        Summary { event_count: self.event_count, flow }
    }

    fn begin_file(&mut self, file_name: &str) {
        self.cross_check.begin_file(file_name);
        self.file_count += 1;
    }

    /// Checks the event `value`, and finds the positions of its findings and links in `document`.
    fn check_in_document(&self, document: &Document, value: &Value) -> LocatedEvent {
        let mut event = self.validator.check(value, self.expected, &self.limits);

        for finding in &mut event.findings {
            *finding = finding.clone().at(position_in(document, value, finding.pointer()));
        }

        if let Some(definition) = event.definition {
            let definition = self.validator.catalog.definition(definition);
            for link in &mut event.links {
                link.line = line_in(document, value, &link_pointer(definition, link.index));
            }
        }

        // Positions in a document are costly to find, and the event's own position is needed only
        // to tell where its id was seen.
        let line = if event.id.is_some() { line_in(document, value, "") } else { 1 };
        LocatedEvent { event, line, column: 1 }
    }

    fn record_batch(
        &mut self,
        file_name: &str,
        batch: CheckedBatch,
        report: &mut dyn FnMut(Finding),
    ) {
        for result in batch.into_iter().flatten() {
            match result {
                Ok(located) => self.record(file_name, located, report),
                Err(unreadable) => report(unreadable.in_file(file_name)),
            }
        }
    }

    /// Reports the findings of the next event, and compares the event with those before it.
    fn record(&mut self, file_name: &str, located: LocatedEvent, report: &mut dyn FnMut(Finding)) {
        let event = &located.event;
        for finding in &event.findings {
            let mut finding = finding.clone().in_file(file_name);
            if let Some(id) = &event.id {
                finding = finding.of_event(id);
            }
            report(finding);
        }

        self.event_count += 1;
        self.used_definitions.extend(event.definition);
        self.has_guessed |= event.is_guessed;
        let has_duplicate_id = self.cross_check.add(&located, report);
        self.flow_recorder.record(self.file_count, located.event, has_duplicate_id);
    }

    fn used_definitions(&self) -> impl Iterator<Item = Definition<'a>> {
        self.used_definitions.iter().map(|id| self.validator.catalog.definition(*id))
    }
}

/// Returns the position in `document` of the part of `event` at `pointer`, or else that of `event`.
fn position_in(document: &Document, event: &Value, pointer: &str) -> Option<Position> {
    document.position(event.pointer(pointer).unwrap_or(event))
}

fn line_in(document: &Document, event: &Value, pointer: &str) -> usize {
    position_in(document, event, pointer).map_or(1, |position| position.line())
}

fn partial_schema_warning(definition: Definition) -> Finding {
    let message = format!(
        "events were not checked against the part of {definition:?} that is outside the project"
    );
    Finding::new(Code::OutsideRef, message)
        .in_file(definition.path())
        .help("map its URL to a folder under `[refs]` in site.toml")
}

/// Returns a warning if `definition` is deprecated. Deprecating the latest version of a type
/// deprecates all its versions.
fn deprecation_warning(definition: Definition) -> Option<Finding> {
    let deprecation = definition.deprecation().or(definition.of().latest().deprecation())?;

    let message =
        format!("there are events of {definition:?}, which is {}", deprecation.in_words());
    let hint = match &deprecation.successor {
        Some(successor) => format!("send `{successor}` instead"),
        None => "stop sending it before it is removed".to_owned(),
    };
    Some(deprecation.mark.mark_key(Finding::new(Code::DeprecatedEvent, message).help(hint)))
}
