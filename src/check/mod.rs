//! Mistakes that do not stop a catalog from being read. `docs/checks.md` lists them.

mod closed;
mod deprecation;
mod examples;
mod history;
mod keywords;
mod links;
mod required;
mod services;
mod validity;
mod values;

use rayon::prelude::*;

use crate::config::Config;
use crate::finding::{Code, Finding};
use crate::model::{Catalog, Definition};
use crate::schema::Schema;
pub(crate) use keywords::own_keywords;

/// `earlier` is what reading found. Checks that it would mislead are left out.
pub(crate) fn check(catalog: &Catalog, config: &Config, earlier: &[Finding]) -> Vec<Finding> {
    let is_boundless = earlier.iter().any(|finding| finding.is(Code::Limit));
    let has_gaps = earlier.iter().any(Finding::is_fatal);
    let is_sound_schema = |schema: Schema| !(is_boundless || has_gaps && !schema.is_whole());
    let is_sound = |definition: Definition| {
        !definition.data().is_unreadable
            && is_sound_schema(definition.schema())
            && definition.headers().is_none_or(is_sound_schema)
    };
    let roots = catalog.schemas.outermost();
    let types: Vec<_> = catalog.types().collect();
    let of_files = roots.par_iter().flat_map_iter(|root| {
        let mut findings = validity::check(*root);
        if is_sound_schema(*root) && !findings.iter().any(Finding::is_error) {
            findings.extend(values::check(catalog, *root));
        }
        findings.extend(keywords::check(*root, keywords_of(catalog, *root)));
        if is_sound_schema(*root) {
            findings.extend(required::check(*root));
            findings.extend(closed::check(*root));
        }
        findings
    });
    let of_types = types.par_iter().flat_map_iter(|ty| {
        let each = ty.versions().filter(|d| !d.data().is_unreadable).flat_map(|d| {
            links::check(d).into_iter().chain(history::check(d)).chain(deprecation::check(d))
        });
        each.chain(history::steps(*ty, &is_sound))
    });
    let (mut findings, of_examples) = rayon::join(
        || of_files.chain(of_types).collect::<Vec<_>>(),
        || examples::check(catalog, config.limits, &is_sound),
    );
    findings.extend(of_examples.into_iter().chain(links::abbreviations(catalog)));
    findings.extend(services::receivers(catalog, &is_sound));
    findings.extend(services::unused(catalog, &config.checks));
    findings
}

/// The keywords that the format of the file at `root` adds.
fn keywords_of(catalog: &Catalog, root: Schema) -> &'static [&'static str] {
    catalog.owner(root).map_or(catalog.conventions, |owner| owner.of().data().conventions).keywords
}
