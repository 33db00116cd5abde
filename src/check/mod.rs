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

use std::collections::HashSet;

use rayon::prelude::*;

use crate::config::Config;
use crate::diff::DiffCache;
use crate::finding::{Code, Finding};
use crate::model::{Catalog, Definition};
use crate::schema::Schema;
use crate::validate::Validators;
pub(crate) use keywords::own_keywords;

pub(crate) fn is_past_a_limit(findings: &[Finding]) -> bool {
    findings.iter().any(|finding| finding.is(Code::Limit))
}

/// What reading found says which parts can be looked into without being misled.
struct Soundness {
    is_past_a_limit: bool,
    has_gaps: bool,
}

impl Soundness {
    fn after(earlier: &[Finding]) -> Soundness {
        Soundness {
            is_past_a_limit: is_past_a_limit(earlier),
            has_gaps: earlier.iter().any(Finding::is_fatal),
        }
    }

    fn of_schema(&self, schema: Schema) -> bool {
        !self.is_past_a_limit && (!self.has_gaps || schema.refs_resolve())
    }

    fn of_definition(&self, definition: Definition) -> bool {
        !definition.data().is_unreadable
            && self.of_schema(definition.schema())
            && definition.headers().is_none_or(|headers| self.of_schema(headers))
    }
}

/// What the checks work out about a catalog, and its site needs again.
#[derive(Debug)]
pub(crate) struct CatalogCaches {
    pub(crate) diff: DiffCache,
    /// For the files of examples.
    pub(crate) validators: Validators,
}

impl CatalogCaches {
    pub(crate) fn of(catalog: &Catalog) -> CatalogCaches {
        CatalogCaches { diff: DiffCache::default(), validators: Validators::of(catalog) }
    }
}

/// The checks that can give an error.
pub(crate) fn essentials(catalog: &Catalog) -> Vec<Finding> {
    struct Faults(Vec<Finding>);
    let of_files = catalog.schemas.outermost().into_par_iter().flat_map_iter(|root| {
        let own = keywords_of(catalog, root);
        root.derive(own, |root, own| {
            Faults([validity::check(root), keywords::check(root, own)].concat())
        })
        .0
        .clone()
    });
    of_files.collect::<Vec<_>>().into_iter().chain(links::abbreviations(catalog)).collect()
}

/// Advice is what gives only warnings, unless the configuration or a dialect raises them. It takes far longer.
/// This part needs no library. `earlier` is what reading and `essentials` found.
pub(crate) fn advice_on_schemas(
    catalog: &Catalog,
    caches: &CatalogCaches,
    earlier: &[Finding],
) -> Vec<Finding> {
    let soundness = Soundness::after(earlier);
    let is_sound = |definition: Definition| soundness.of_definition(definition);
    let has_error = |finding: &&Finding| finding.is(Code::InvalidSchema) && finding.is_error();
    let invalid: HashSet<_> = earlier.iter().filter(has_error).filter_map(Finding::file).collect();
    let mut roots = catalog.schemas.outermost();
    roots.retain(|root| soundness.of_schema(*root));
    let of_files = roots.par_iter().flat_map_iter(|root| {
        let mut findings = [required::check(*root), closed::check(*root)].concat();
        if !invalid.contains(root.source().path().as_str()) {
            findings.extend(values::check(catalog, *root));
        }
        findings
    });
    let types: Vec<_> = catalog.types().collect();
    let of_types =
        types.par_iter().flat_map_iter(|ty| history::steps(*ty, &caches.diff, &is_sound));
    let mut findings: Vec<_> = of_files.chain(of_types).collect();
    findings.extend(services::receivers(catalog, &is_sound));
    findings
}

/// The rest of the advice.
pub(crate) fn other_advice(
    catalog: &Catalog,
    config: &Config,
    caches: &CatalogCaches,
    earlier: &[Finding],
) -> Vec<Finding> {
    let soundness = Soundness::after(earlier);
    let is_sound = |definition: Definition| soundness.of_definition(definition);
    let readable: Vec<_> = catalog.definitions().filter(|one| !one.data().is_unreadable).collect();
    let of_definitions = readable.into_par_iter().flat_map_iter(|one| {
        [links::check(one), history::check(one), deprecation::check(one)].concat()
    });
    let (of_examples, of_definitions) = rayon::join(
        || examples::check(catalog, &caches.validators, config.limits, &is_sound),
        || of_definitions.collect(),
    );
    [of_definitions, of_examples, services::unused(catalog, &config.checks)].concat()
}

/// The keywords that the format of the file at `root` adds.
fn keywords_of(catalog: &Catalog, root: Schema) -> &'static [&'static str] {
    catalog.owner(root).map_or(catalog.conventions, |owner| owner.of().data().conventions).keywords
}
