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
use crate::diff::Compared;
use crate::finding::{Code, Finding};
use crate::model::{Catalog, Definition};
use crate::schema::Schema;
use crate::validate::Validators;
pub(crate) use keywords::own_keywords;

/// What reading found says which parts can be looked into without being misled.
struct Soundness {
    is_past_a_limit: bool,
    has_gaps: bool,
}

impl Soundness {
    fn after(earlier: &[Finding]) -> Soundness {
        Soundness {
            is_past_a_limit: earlier.iter().any(|finding| finding.is(Code::Limit)),
            has_gaps: earlier.iter().any(Finding::is_fatal),
        }
    }

    fn of_schema(&self, schema: Schema) -> bool {
        !self.is_past_a_limit && (!self.has_gaps || schema.is_whole())
    }

    fn of_definition(&self, definition: Definition) -> bool {
        !definition.data().is_unreadable
            && self.of_schema(definition.schema())
            && definition.headers().is_none_or(|headers| self.of_schema(headers))
    }
}

/// What the checks work out about a catalog, and its site needs again.
#[derive(Debug)]
pub(crate) struct Groundwork {
    pub(crate) compared: Compared,
    /// For the files of examples.
    pub(crate) validators: Validators,
}

impl Groundwork {
    pub(crate) fn of(catalog: &Catalog) -> Groundwork {
        Groundwork { compared: Compared::default(), validators: Validators::of(catalog) }
    }
}

/// The checks that can give an error.
pub(crate) fn essentials(catalog: &Catalog) -> Vec<Finding> {
    struct Faults(Vec<Finding>);
    let of_files = catalog.schemas.outermost().into_par_iter().flat_map_iter(|root| {
        let own = keywords_of(catalog, root);
        let check = || Faults([validity::check(root), keywords::check(root, own)].concat());
        root.derive(own, check).0.clone()
    });
    of_files.collect::<Vec<_>>().into_iter().chain(links::abbreviations(catalog)).collect()
}

/// The checks that give only warnings, unless the configuration or a dialect raises them. They take far longer.
/// `earlier` is what reading and `essentials` found.
pub(crate) fn advice(
    catalog: &Catalog,
    config: &Config,
    Groundwork { compared, validators }: &Groundwork,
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
    let of_types = types.par_iter().flat_map_iter(|ty| {
        let readable = ty.versions().filter(|one| !one.data().is_unreadable);
        let each = readable.flat_map(|one| {
            [links::check(one), history::check(one), deprecation::check(one)].concat()
        });
        each.chain(history::steps(*ty, compared, &is_sound))
    });
    let (mut findings, of_examples) = rayon::join(
        || of_files.chain(of_types).collect::<Vec<_>>(),
        || examples::check(catalog, validators, config.limits, &is_sound),
    );
    findings.extend(of_examples);
    findings.extend(services::receivers(catalog, &is_sound));
    findings.extend(services::unused(catalog, &config.checks));
    findings
}

/// The keywords that the format of the file at `root` adds.
fn keywords_of(catalog: &Catalog, root: Schema) -> &'static [&'static str] {
    catalog.owner(root).map_or(catalog.conventions, |owner| owner.of().data().conventions).keywords
}
