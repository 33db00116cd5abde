//! Validates the examples of a project against their definitions.
//!
//! An example is either written inline, under `examples` in a schema, or is a file of its own. A
//! faulty example misleads, but it breaks nothing, so what `validate` calls an error is a warning
//! here.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::soundness::Soundness;
use crate::finding::Finding;
use crate::model::{Catalog, Definition, Destination};
use crate::source::Limits;
use crate::validate::{EventValidator, Expected, Validation, Validators, validate_attachment};

pub(super) fn check(
    catalog: &Catalog,
    validators: &Validators,
    limits: Limits,
    soundness: Soundness,
) -> Vec<Finding> {
    let mut findings = Vec::new();

    // The site needs no validator for an inline example, so these are not kept in `validators`.
    let inline_validator = EventValidator::new(catalog);
    for definition in catalog.definitions() {
        if has_inline_examples_to_check(definition) && soundness.allows(definition) {
            findings.extend(check_inline_examples(definition, &inline_validator, limits));
        }
    }

    // A file may hold events of any type, so no file is checked unless every definition was read in
    // full.
    let has_files = !catalog.library.attachments.is_empty();
    if has_files && catalog.definitions().all(|definition| soundness.allows(definition)) {
        findings.extend(check_files(catalog, validators, limits));
    }

    findings.into_iter().map(Finding::into_warning).collect()
}

/// Returns whether this file checks the inline examples of `definition`. Those of a type that is
/// written inside another are left to `refused_values.rs`.
fn has_inline_examples_to_check(definition: Definition) -> bool {
    let message = definition.data().message.as_ref();
    let has_unread_payload = message.is_some_and(|message| message.unread.is_some());

    definition.inline_examples().next().is_some()
        && definition.of().data().parent.is_none()
        && !has_unread_payload
}

fn check_inline_examples(
    definition: Definition,
    validator: &EventValidator,
    limits: Limits,
) -> Vec<Finding> {
    let mut validation = Validation::new(validator, Expected::Definition(definition), limits);
    let mut findings = Vec::new();

    // The examples of a message may each come from another file, and are validated file by file.
    let examples = definition.inline_examples();
    let origins: Vec<_> =
        examples.map(|example| example.source().origin_of(example.value)).collect();
    for in_one_file in origins.chunk_by(|one, next| std::ptr::eq(one.document, next.document)) {
        let document = in_one_file[0].document;
        let values: Vec<_> = in_one_file.iter().map(|origin| origin.value).collect();
        let path = document.path().as_str();
        validation.validate_values(path, document, &values, &mut |finding| findings.push(finding));
    }
    findings
}

fn check_files(catalog: &Catalog, validators: &Validators, limits: Limits) -> Vec<Finding> {
    let validator = EventValidator::sharing(catalog, validators);
    let listed_by = definitions_by_example_file(catalog);

    let files = catalog.library.attachments.par_iter().enumerate();
    files
        .flat_map_iter(|(index, file)| {
            validate_attachment(&validator, file, listed_by.get(&index).copied(), limits).findings
        })
        .collect()
}

/// Returns the latest definition that lists each file as an example, by the index of the file.
fn definitions_by_example_file(catalog: &Catalog) -> BTreeMap<usize, Definition<'_>> {
    let mut listed_by = BTreeMap::new();
    for definition in catalog.definitions() {
        for example in definition.data().examples.iter() {
            let url = catalog.schemas.at(&example.url);
            if let Destination::Attachment(index) = catalog.library.example(url) {
                listed_by.insert(*index, definition);
            }
        }
    }
    listed_by
}
