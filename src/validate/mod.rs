//! Checks real events against their schemas, and against the link rules that a schema cannot
//! express. Events stream through; only their ids and their unsettled links are kept.

mod attached;
mod batch;
mod example;
mod flow;
mod id;
mod identify;
mod judge;
mod ledger;

use std::collections::BTreeSet;
use std::io::{self, Read};

use serde_json::Value;

pub(crate) use attached::validate_attachment;
use batch::{BatchJudge, next_batch};
pub(crate) use example::{ExampleSize, example};
use flow::Recorder;
pub(crate) use identify::Recognition;
use judge::{Event, link_pointer};
pub(crate) use judge::{EventValidator, Expected, Validators};
use ledger::Ledger;

use crate::finding::{Code, Finding};
use crate::model::{DefinitionId, Flow};
use crate::source::{Document, Frames, Limits};

/// An event with its findings placed, and where it begins; or why there is no event.
type Judged = Result<(Event, (usize, usize)), Finding>;

/// What is known at the end of a run, apart from its findings.
pub(crate) struct Summary {
    pub(crate) event_count: usize,
    /// The first events of the run, with the links between them.
    pub(crate) flow: Flow,
}

/// One run over any number of files.
pub(crate) struct Validation<'a> {
    judge: &'a EventValidator<'a>,
    expected: Expected<'a>,
    limits: Limits,
    ledger: Ledger<'a>,
    recorder: Recorder,
    /// The definitions that events have been judged by.
    used: BTreeSet<DefinitionId>,
    files: usize,
    events: usize,
}

impl<'a> Validation<'a> {
    pub(crate) fn new(
        judge: &'a EventValidator<'a>,
        expected: Expected<'a>,
        limits: Limits,
    ) -> Self {
        let (ledger, recorder) = (Ledger::new(judge.catalog), Recorder::default());
        Validation {
            judge,
            expected,
            limits,
            ledger,
            recorder,
            used: BTreeSet::new(),
            files: 0,
            events: 0,
        }
    }

    /// An array is a list of instances, unless an instance is itself an array.
    fn splits_arrays(&self) -> bool {
        match self.expected {
            Expected::Any | Expected::Stated => true,
            Expected::Type(ty) => !ty.latest().shape().may_be("array"),
            Expected::Definition(definition) => !definition.shape().may_be("array"),
        }
    }

    fn begin_file(&mut self, name: &str) {
        self.ledger.begin_file(name);
        self.files += 1;
    }

    /// Reads JSON: one event, an array of them, or JSON Lines.
    pub(crate) fn validate_stream(
        &mut self,
        name: &str,
        input: impl Read + Send,
        report: &mut (dyn FnMut(Finding) + Send),
    ) -> io::Result<()> {
        self.begin_file(name);
        let (judge, expected, limits) = (self.judge, self.expected, self.limits);
        let batches = BatchJudge { judge, expected, limits, splits_arrays: self.splits_arrays() };
        let mut frames = Frames::new(input, batches.splits_arrays, &limits)?;
        let (mut batch, mut judged) = (next_batch(&mut frames)?, Vec::new());
        while !(batch.is_empty() && judged.is_empty()) {
            if frames.may_wait() {
                // All that has come is reported before waiting for more.
                self.enter(name, judged, report);
                self.enter(name, batches.judge(&batch), report);
                (batch, judged) = (next_batch(&mut frames)?, Vec::new());
                continue;
            }
            // Reading and bookkeeping go in order, beside the judging of the batch between them.
            let (next, now) = rayon::join(
                || {
                    self.enter(name, judged, report);
                    next_batch(&mut frames)
                },
                || batches.judge(&batch),
            );
            (batch, judged) = (next?, now);
        }
        Ok(())
    }

    /// Takes `values`, which are parts of `document`.
    pub(crate) fn validate_values(
        &mut self,
        name: &str,
        document: &Document,
        values: &[&Value],
        report: &mut dyn FnMut(Finding),
    ) {
        self.begin_file(name);
        let judged = values.iter().map(|value| {
            let mut event = self.judge.judge(value, self.expected);
            let place = |pointer: &str| document.position(value.pointer(pointer).unwrap_or(value));
            let line = |pointer: &str| place(pointer).map_or(1, |position| position.line());
            event.findings =
                event.findings.into_iter().map(|f| f.clone().at(place(f.pointer()))).collect();
            if let Some(definition) = event.definition.map(|id| self.judge.catalog.definition(id)) {
                event
                    .links
                    .iter_mut()
                    .for_each(|link| link.line = line(&link_pointer(definition, link.index)));
            }
            let start = if event.id.is_some() { line("") } else { 1 };
            Ok((event, (start, 1)))
        });
        self.enter(name, vec![judged.collect()], report);
    }

    /// Reads YAML: one event, or a list of them.
    pub(crate) fn validate_document(
        &mut self,
        name: &str,
        document: &Document,
        report: &mut dyn FnMut(Finding),
    ) {
        let values: Vec<_> = instances(&document.value, self.splits_arrays()).iter().collect();
        self.validate_values(name, document, &values, report);
    }

    fn enter(&mut self, name: &str, judged: Vec<Vec<Judged>>, report: &mut dyn FnMut(Finding)) {
        for one in judged.into_iter().flatten() {
            match one {
                Ok((event, start)) => {
                    self.events += 1;
                    for finding in
                        event.findings.iter().map(|finding| finding.clone().in_file(name))
                    {
                        report(event.id.iter().fold(finding, Finding::of_event));
                    }
                    self.used.extend(event.definition);
                    self.ledger.enter(&event, start, report);
                    self.recorder.record(self.files, event);
                }
                Err(finding) => report(finding.in_file(name)),
            }
        }
    }

    /// A warning for each definition by which events were judged only in part.
    pub(crate) fn partial_schema_warnings(&self) -> Vec<Finding> {
        let used = self.used.iter().map(|id| self.judge.catalog.definition(*id));
        let warning = |definition: crate::model::Definition| {
            let message = format!(
                "events were not checked against the part of {definition:?} that is outside the project"
            );
            Finding::new(Code::OutsideRef, message)
                .in_file(definition.path())
                .help("map its URL to a folder under `[refs]` in site.toml")
        };
        used.filter(|definition| self.judge.is_partial(*definition)).map(warning).collect()
    }

    /// A warning for each deprecated definition that events were of.
    pub(crate) fn deprecation_warnings(&self) -> Vec<Finding> {
        let used = self.used.iter().map(|id| self.judge.catalog.definition(*id));
        let warnings = used.filter_map(|definition| {
            let deprecation =
                definition.deprecation().or(definition.of().latest().deprecation())?;
            let finding = Finding::new(
                Code::DeprecatedEvent,
                format!("there are events of {definition:?}, which is {}", deprecation.in_words()),
            );
            let hint = deprecation
                .successor
                .map_or("stop sending it before it is removed".to_owned(), |name| {
                    format!("send `{name}` instead")
                });
            Some(deprecation.mark.mark_key(finding.help(hint)))
        });
        warnings.collect()
    }

    /// Reports the links whose targets were in other files. Returns how many events there were,
    /// and the first of them as a flow.
    pub(crate) fn finish(self, report: &mut dyn FnMut(Finding)) -> Summary {
        self.ledger.close(report);
        Summary { event_count: self.events, flow: self.recorder.flow(self.judge.catalog) }
    }
}

fn instances(value: &Value, splits_arrays: bool) -> &[Value] {
    match value {
        Value::Array(items) if splits_arrays => items,
        _ => std::slice::from_ref(value),
    }
}
