//! Examples against their definitions. A faulty example misleads, but breaks nothing, so what
//! `validate` calls an error is a warning here.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::finding::Finding;
use crate::model::{Catalog, Definition, Destination};
use crate::source::Limits;
use crate::validate::{EventValidator, Expected, Validation, Validators, validate_attachment};

pub(super) fn check(
    catalog: &Catalog,
    validators: &Validators,
    limits: Limits,
    is_sound: &(dyn Fn(Definition) -> bool + Sync),
) -> Vec<Finding> {
    // The site needs no validator for an inline example, so those are not kept in `validators`.
    let (validator, library) = (EventValidator::new(catalog), &catalog.library);
    let mut findings = Vec::new();
    // For each example file, the latest definition that lists it.
    let mut listed = BTreeMap::new();
    for definition in catalog.definitions() {
        for example in definition.data().examples.iter() {
            if let Destination::Attachment(index) =
                library.example(catalog.schemas.at(&example.url))
            {
                listed.insert(*index, definition);
            }
        }
        let inline: Vec<_> = definition.inline_examples().collect();
        let is_read =
            definition.data().message.as_ref().is_none_or(|message| message.unread.is_none());
        if inline.is_empty()
            || definition.of().data().parent.is_some()
            || !is_read
            || !is_sound(definition)
        {
            continue;
        }
        let mut validation = Validation::new(&validator, Expected::Definition(definition), limits);
        // A message's examples may each be in a file of their own.
        let written: Vec<_> =
            inline.iter().map(|example| example.source().origin_of(example.value)).collect();
        for together in written.chunk_by(|a, b| std::ptr::eq(a.document, b.document)) {
            let (document, values) =
                (together[0].document, Vec::from_iter(together.iter().map(|origin| origin.value)));
            validation.validate_values(
                document.path().as_str(),
                document,
                &values,
                &mut |finding| findings.push(finding),
            );
        }
    }
    if !library.attachments.is_empty() && catalog.definitions().all(is_sound) {
        let validator = EventValidator::sharing(catalog, validators);
        findings.par_extend(library.attachments.par_iter().enumerate().flat_map_iter(
            |(index, file)| {
                validate_attachment(&validator, file, listed.get(&index).copied(), limits).findings
            },
        ));
    }
    findings.into_iter().map(Finding::into_warning).collect()
}
