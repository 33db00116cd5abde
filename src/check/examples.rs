//! Examples against their definitions. A faulty example misleads, but breaks nothing, so what
//! `validate` calls an error is a warning here.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::finding::Finding;
use crate::model::{Catalog, Definition, Destination};
use crate::source::Limits;
use crate::validate::{Expected, Judge, Validation, attached};

pub(super) fn check(
    catalog: &Catalog,
    limits: Limits,
    is_sound: &(dyn Fn(Definition) -> bool + Sync),
) -> Vec<Finding> {
    let (judge, library) = (Judge::new(catalog), &catalog.library);
    let mut findings = Vec::new();
    // For each example file, the latest definition that lists it.
    let mut listed = BTreeMap::new();
    for definition in catalog.definitions() {
        for example in &definition.data().examples {
            if let Destination::Attachment(index) =
                library.example(catalog.schemas.at(&example.url))
            {
                listed.insert(*index, definition);
            }
        }
        let root = definition.schema();
        let inline: Vec<_> = definition.inline_examples().map(|example| example.value).collect();
        if !inline.is_empty() && definition.of().data().parent.is_none() && is_sound(definition) {
            let mut validation = Validation::new(&judge, Expected::Definition(definition), limits);
            validation.values(definition.path().as_str(), root.source(), &inline, &mut |f| {
                findings.push(f)
            });
        }
    }
    if catalog.definitions().all(is_sound) {
        findings.par_extend(library.attachments.par_iter().enumerate().flat_map_iter(
            |(index, file)| attached(&judge, file, listed.get(&index).copied(), limits).0,
        ));
    }
    findings.into_iter().map(Finding::into_warning).collect()
}
