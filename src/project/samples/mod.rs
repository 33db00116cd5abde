//! Finds the *samples* of each type, which its page shows as examples.
//!
//! A sample is a data file in the project that fits a type, though no definition lists it. Start
//! reading at [`find`]. `matcher.rs` works out the type of one file, with the help of `names.rs`,
//! which reads the file's path, and `expand.rs`, which follows references between samples.

mod expand;
mod matcher;
mod names;

use std::collections::{BTreeMap, HashSet};
use std::mem;

use matcher::{Matcher, Outcome};
use rayon::prelude::*;

use crate::finding::Finding;
use crate::inventory::{File, Input, Inventory, Role, examples_outside, marks_example_for_readers};
use crate::model::{Catalog, DefinitionId, Sample, Type};
use crate::naming::FileNames;

/// More samples of one definition than this would say nothing new.
const MAX_SAMPLES_PER_DEFINITION: usize = 12;

/// Files are matched in batches with this much text, so that they are never all in memory.
const BATCH_BYTES: usize = 2 << 20;

/// Returns the samples of each definition.
///
/// A file gets a warning in `findings` if readers are meant to copy it, and it does not fit the
/// type that it names.
pub(super) fn find(
    input: &Input,
    inventory: &Inventory,
    catalog: &Catalog,
    findings: &mut Vec<Finding>,
) -> BTreeMap<DefinitionId, Vec<Sample>> {
    let has_listed_examples =
        catalog.definitions().any(|definition| !definition.data().examples.is_empty());
    if !catalog.types().any(|ty| takes_samples(ty, has_listed_examples)) {
        return BTreeMap::new();
    }

    let outside = examples_outside(input, findings);
    let candidates = candidate_files(inventory, &outside, catalog);
    let all_files = inventory.files.iter().chain(&outside);
    let unparsed: Vec<_> = all_files.filter(|file| matches!(file.document, Some(Err(_)))).collect();
    if candidates.is_empty() && unparsed.is_empty() {
        return BTreeMap::new();
    }

    let matcher = Matcher::new(input, catalog, &candidates);

    // A file that a description or a guide links to is an *attachment*, and `check/examples.rs`
    // validates those, so it gets no second warning here.
    let attachments = &catalog.library.attachments;
    let linked: HashSet<_> = attachments.iter().map(|attachment| &attachment.path).collect();
    for file in unparsed {
        if !linked.contains(&file.path) {
            findings.extend(matcher.warning_for_unparsed(file));
        }
    }

    // Samples are published beside the attachments, whose names are therefore taken.
    let mut file_names = FileNames::default();
    for attachment in attachments {
        file_names.path(&attachment.slug, "");
    }

    let mut samples = BTreeMap::<_, Vec<Sample>>::new();
    for batch in batches(&candidates) {
        let outcomes: Vec<_> = batch.par_iter().map(|file| matcher.match_file(file)).collect();
        for (file, outcome) in batch.iter().zip(outcomes) {
            match outcome {
                Outcome::Fits { definition, value }
                    if takes_samples(definition.of(), has_listed_examples) =>
                {
                    let without_extension = file.path.parent().join(file.path.bare_name());
                    let slug = file_names.path(without_extension.as_str(), ".json");
                    let sample = Sample { path: file.path.clone(), slug, value };
                    samples.entry(definition.id).or_default().push(sample);
                }
                Outcome::Invalid(warning) if !linked.contains(&file.path) => findings.push(warning),
                _ => {}
            }
        }
        samples.values_mut().for_each(keep_the_best);
    }
    samples
}

/// Divides `files` into runs of at most [`BATCH_BYTES`]. A bigger file is a batch by itself.
fn batches<'a>(files: &[&'a File]) -> Vec<Vec<&'a File>> {
    let mut batches = Vec::new();
    let mut batch = Vec::new();
    let mut batch_bytes = 0;
    for &file in files {
        let bytes = file.parsed().map_or(0, |document| document.file_bytes());
        if batch_bytes + bytes > BATCH_BYTES {
            batches.push(mem::take(&mut batch));
            batch_bytes = 0;
        }
        batch.push(file);
        batch_bytes += bytes;
    }

    batches.push(batch);
    batches
}

/// Returns whether the page of `ty` shows samples. If any definition lists examples, then the
/// authors have chosen theirs, and no declared event gets others.
fn takes_samples(ty: Type, has_listed_examples: bool) -> bool {
    let has_chosen_examples = has_listed_examples && ty.is_declared_event();
    ty.is_published() && ty.is_main() && !has_chosen_examples
}

/// Returns the parsed files that may be samples. `outside` has the example files that are not in
/// the folders of definitions.
fn candidate_files<'a>(
    inventory: &'a Inventory,
    outside: &'a [File],
    catalog: &Catalog,
) -> Vec<&'a File> {
    // A file that a document, such as an AsyncAPI one, pulls in is shown where that document puts
    // it.
    let pulled_in: HashSet<_> = catalog
        .schemas
        .roots()
        .filter(|root| catalog.schemas.is_container(root.document))
        .map(|root| root.source().path())
        .collect();

    inventory
        .files
        .iter()
        .filter(|file| matches!(file.role, Role::Example | Role::Data))
        .chain(outside)
        .filter(|file| file.parsed().is_some() && !pulled_in.contains(&file.path))
        .collect()
}

/// Sorts the samples of one definition, and drops all but the first few.
fn keep_the_best(samples: &mut Vec<Sample>) {
    // A file that is written to be copied comes before one that is written for a test. A short name
    // comes before a long one, which tends to be that of a special case.
    samples.sort_by_cached_key(|sample| {
        let is_for_a_test = !sample.path.parts().any(marks_example_for_readers);
        (is_for_a_test, sample.path.bare_name().len())
    });
    samples.truncate(MAX_SAMPLES_PER_DEFINITION);
}
