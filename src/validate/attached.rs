//! Validates a file that the project's prose links to.

use super::{EventValidator, Expected, Validation};
use crate::finding::{Code, Finding};
use crate::model::{Attachment, Definition, Flow};
use crate::source::{Document, Limits, Text};

/// The result of validating an attached file.
#[derive(Default)]
pub(crate) struct ValidatedAttachment {
    pub(crate) findings: Vec<Finding>,
    /// The first events of the file, with the links between them.
    pub(crate) flow: Flow,
}

/// `listed_by` is the definition that has `file` among its examples. Without one, the file is
/// looked at only if it turns out to hold events.
pub(crate) fn validate_attachment<'a>(
    judge: &'a EventValidator<'a>,
    file: &Attachment,
    listed_by: Option<Definition<'a>>,
    limits: Limits,
) -> ValidatedAttachment {
    let expected = match listed_by {
        Some(owner) if owner.pins().next().is_none() => Expected::Definition(owner),
        Some(_) => Expected::Any,
        None => Expected::Stated,
    };
    let mut validation = Validation::new(judge, expected, limits);
    let mut findings = Vec::new();
    let (name, mut report) = (file.path.as_str(), |finding| findings.push(finding));
    match file.path.extension().as_str() {
        "json" | "jsonl" | "ndjson" => {
            validation
                .validate_stream(name, &file.content[..], &mut report)
                .expect("memory can be read");
        }
        "yml" | "yaml" => match Text::decode(file.path.clone(), &file.content)
            .and_then(|t| Document::parse(t, &limits))
        {
            Ok(document) => validation.validate_document(name, &document, &mut report),
            Err(finding) => report(finding),
        },
        _ => {}
    }
    let flow = validation.finish(&mut report).flow;
    if listed_by.is_none() && flow.events.iter().all(|event| event.ty.is_none()) {
        return Default::default();
    }
    // A file that cannot be parsed stops nothing here, so its level must be the project's to set.
    let findings = findings.into_iter().map(|f| {
        if f.is_fatal() || f.is(Code::DuplicateKey) {
            f.recoded(Code::UnreadableExample)
        } else {
            f
        }
    });
    ValidatedAttachment { findings: findings.collect(), flow }
}
