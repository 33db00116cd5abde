//! Finds the mistakes that do not stop a catalog from being read. `docs/checks.md` lists them.
//!
//! The checks come in two groups. The *essential* ones can give errors. The rest are *advice*,
//! which gives only warnings unless `site.toml` or the input format raises them to errors, and
//! which takes far longer.
//!
//! Start reading at `essentials`, `advice_on_schemas` and `other_advice` below. They call the
//! checks, each of which has a file of its own. A check returns findings and prints nothing.

mod abbreviations;
mod deprecation;
mod examples;
mod header_examples;
mod history;
mod keywords;
mod links;
mod refused_fields;
mod refused_values;
mod required;
mod services;
mod soundness;
mod validity;
mod version_steps;

use std::collections::HashSet;

use rayon::prelude::*;

pub(crate) use keywords::own_keywords;
pub(crate) use soundness::is_past_a_limit;

use crate::config::Config;
use crate::diff::DiffCache;
use crate::finding::{Code, Finding};
use crate::model::{Catalog, Definition};
use crate::schema::Schema;
use crate::validate::Validators;
use soundness::Soundness;

/// The results that the checks work out for a catalog, and that its site needs again.
#[derive(Debug)]
pub(crate) struct CatalogCaches {
    pub(crate) diff: DiffCache,
    /// The validators for the files of examples.
    pub(crate) validators: Validators,
}

impl CatalogCaches {
    pub(crate) fn of(catalog: &Catalog) -> CatalogCaches {
        CatalogCaches { diff: DiffCache::default(), validators: Validators::of(catalog) }
    }
}

/// Runs the checks that can give an error.
pub(crate) fn essentials(catalog: &Catalog) -> Vec<Finding> {
    let roots = catalog.schemas.outermost();
    let mut findings: Vec<_> =
        roots.into_par_iter().flat_map_iter(|root| essentials_of_file(catalog, root)).collect();
    findings.extend(abbreviations::check(catalog));
    findings
}

/// Runs the essential checks on one file. A caller that loads the project again and again, as
/// `serve` does, reuses the result until the file changes.
fn essentials_of_file(catalog: &Catalog, root: Schema) -> Vec<Finding> {
    /// `Schema::derive` caches one result of each Rust type for a schema, so these findings need a
    /// type of their own.
    struct FileFindings {
        findings: Vec<Finding>,
    }

    let conventions = match catalog.owner(root) {
        Some(owner) => owner.of().data().conventions,
        None => catalog.conventions,
    };
    let kept = root.derive(conventions.keywords, |root, format_keywords| {
        let mut findings = validity::check(root);
        findings.extend(keywords::check(root, format_keywords));
        FileFindings { findings }
    });
    kept.findings.clone()
}

/// Gives the advice that does not need the catalog's *library*, which is its parsed prose, its
/// guides and its example files. This advice can thus be worked out while the library is read.
/// `earlier` is what reading and `essentials` have found.
pub(crate) fn advice_on_schemas(
    catalog: &Catalog,
    caches: &CatalogCaches,
    earlier: &[Finding],
) -> Vec<Finding> {
    let soundness = Soundness::after(earlier);
    let invalid_files: HashSet<_> = earlier
        .iter()
        .filter(|finding| finding.is(Code::InvalidSchema) && finding.is_error())
        .filter_map(Finding::file)
        .collect();

    let mut roots = catalog.schemas.outermost();
    roots.retain(|root| soundness.allows_schema(*root));
    let of_files = roots.par_iter().flat_map_iter(|&root| {
        let mut findings = required::check(root);
        findings.extend(refused_fields::check(root));
        // What an invalid schema accepts is not defined.
        if !invalid_files.contains(root.source().path().as_str()) {
            findings.extend(refused_values::check(catalog, root));
        }
        findings
    });

    let types: Vec<_> = catalog.types().collect();
    let of_types =
        types.par_iter().flat_map_iter(|&ty| version_steps::check(ty, &caches.diff, soundness));

    let mut findings: Vec<_> = of_files.chain(of_types).collect();
    findings.extend(services::check_receivers(catalog, &caches.diff, soundness));
    findings
}

/// Gives the rest of the advice. `earlier` is all that has been found so far.
pub(crate) fn other_advice(
    catalog: &Catalog,
    config: &Config,
    caches: &CatalogCaches,
    earlier: &[Finding],
) -> Vec<Finding> {
    let soundness = Soundness::after(earlier);
    let readable: Vec<_> = catalog.definitions().filter(|one| !one.data().is_unreadable).collect();

    let (of_examples, mut findings) = rayon::join(
        || examples::check(catalog, &caches.validators, config.limits, soundness),
        || readable.into_par_iter().flat_map_iter(advice_on_definition).collect::<Vec<_>>(),
    );
    findings.extend(of_examples);
    findings.extend(header_examples::check(catalog, soundness));
    findings.extend(services::check_unused_events(catalog, &config.checks));
    findings
}

fn advice_on_definition(definition: Definition) -> Vec<Finding> {
    let mut findings = links::check(definition);
    findings.extend(history::check(definition));
    findings.extend(deprecation::check(definition));
    findings
}
