//! Mistakes that do not stop a catalog from being read. `docs/checks.md` lists them.

mod examples;
mod history;
mod keywords;
mod links;
mod required;

use rayon::prelude::*;

use crate::finding::{Code, Finding};
use crate::model::{Catalog, Definition};
use crate::schema::Schema;
use crate::source::Limits;

/// `earlier` is what reading found. Checks that it would mislead are left out.
pub(crate) fn check(catalog: &Catalog, limits: Limits, earlier: &[Finding]) -> Vec<Finding> {
    let is_boundless =
        earlier.iter().any(|finding| finding.is(Code::Limit) || finding.is(Code::RefCycle));
    let has_gaps = earlier.iter().any(Finding::is_fatal);
    let is_sound_schema = |schema: Schema| !(is_boundless || has_gaps && !schema.is_whole());
    let is_sound = |definition: Definition| is_sound_schema(definition.schema());
    let roots: Vec<_> = catalog.schemas.roots().collect();
    let types: Vec<_> = catalog.types().collect();
    let of_files = roots.par_iter().flat_map_iter(|root| {
        keywords::check(*root, catalog.conventions.keywords)
            .into_iter()
            .chain(is_sound_schema(*root).then(|| required::check(*root)).into_iter().flatten())
    });
    let of_types = types.par_iter().flat_map_iter(|ty| {
        let each = ty.versions().flat_map(|d| links::check(d).into_iter().chain(history::check(d)));
        each.chain(history::steps(*ty, &is_sound))
    });
    let (mut findings, of_examples) = rayon::join(
        || of_files.chain(of_types).collect::<Vec<_>>(),
        || examples::check(catalog, limits, &is_sound),
    );
    findings.extend(of_examples.into_iter().chain(links::abbreviations(catalog)));
    findings
}
