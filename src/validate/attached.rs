//! Validates an *attachment*, which is a file that the project's documentation links to or that a
//! type lists among its examples.

use super::expected::Expected;
use super::run::Validation;
use super::validator::EventValidator;
use crate::finding::{Code, Finding};
use crate::model::{Attachment, Definition, Flow};
use crate::source::{Document, Limits, Text};

/// The result of validating an attached file.
#[derive(Default)]
pub(crate) struct ValidatedAttachment {
    pub(crate) findings: Vec<Finding>,
    /// This has the first events of the file and the links between them, for a diagram.
    pub(crate) flow: Flow,
}

/// Validates the events in `file`.
///
/// `listed_by` is the version of a type that has `file` among its examples. A file that none lists
/// may be any JSON or YAML, so it gets findings only if it turns out to hold events of a known
/// type.
pub(crate) fn validate_attachment<'a>(
    validator: &'a EventValidator<'a>,
    file: &Attachment,
    listed_by: Option<Definition<'a>>,
    limits: Limits,
) -> ValidatedAttachment {
    let mut findings = Vec::new();
    let mut report = |finding| findings.push(as_example_finding(finding));
    let mut validation = Validation::new(validator, expected_in(listed_by), limits);

    let file_name = file.path.as_str();
    match file.path.extension().as_str() {
        "json" | "jsonl" | "ndjson" => validation
            .validate_stream(file_name, &file.content[..], &mut report)
            .expect("memory can be read"),
        "yml" | "yaml" => match parse(file, &limits) {
            Ok(document) => validation.validate_document(file_name, &document, &mut report),
            Err(finding) => report(finding),
        },
        _ => {}
    }
    let flow = validation.finish(&mut report).flow;

    let holds_events = flow.events.iter().any(|event| event.ty.is_some());
    if listed_by.is_none() && !holds_events {
        return ValidatedAttachment::default();
    }
    ValidatedAttachment { findings, flow }
}

/// Returns what the events of a file are taken to be, given the version of a type that lists the
/// file as an example.
fn expected_in(listed_by: Option<Definition<'_>>) -> Expected<'_> {
    let Some(definition) = listed_by else { return Expected::Stated };

    // Where events name their own type, an example may be a sequence of events of several types.
    let events_name_their_type = definition.pins().next().is_some();
    if events_name_their_type { Expected::Any } else { Expected::Definition(definition) }
}

fn parse(file: &Attachment, limits: &Limits) -> Result<Document, Finding> {
    let text = Text::decode(file.path.clone(), &file.content)?;
    Document::parse(text, limits)
}

/// If `finding` says that the file cannot be parsed, changes its code to `UnreadableExample`, whose
/// level the project can set. Unlike an unreadable schema, an unreadable example need not stop the
/// build.
fn as_example_finding(finding: Finding) -> Finding {
    if finding.is_fatal() || finding.is(Code::DuplicateKey) {
        return finding.recoded(Code::UnreadableExample);
    }
    finding
}
