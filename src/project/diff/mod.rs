//! Compares two versions of a protocol, and decides whether the changes are acceptable.
//!
//! That decision is called the *gate*, because a CI job uses it to stop a pull request. Start
//! reading at [`Project::diff`]. `options.rs` has what a caller can ask for, `gate.rs` has the
//! decision, `advice.rs` puts it into words, and `result.rs` has what the caller gets. The
//! comparing is done by `crate::diff`.

mod advice;
mod gate;
mod options;
mod result;

use std::collections::BTreeSet;

use gate::Gate;
pub use options::DiffOptions;
use options::Sides;
pub use result::{Change, Diff};

use super::Project;
use super::lookup::{self, LATEST};
use crate::diff::{self, Comparison, Differ, Report, ServiceComparison};
use crate::finding::{Error, Finding, Result};
use crate::model::{Catalog, Service};

impl Project {
    /// Compares two versions, or the project with its state in git, as `eventbook diff` does.
    ///
    /// A change that fails the gate is not an error: ask [`Diff::passes`].
    ///
    /// ```
    /// use eventbook::{DiffOptions, FailOn, Options, Project, Step};
    ///
    /// let project = Project::load(&Options::new("."))?;
    /// let options = DiffOptions::between("ShipmentBooked@1.0.0", "ShipmentBooked@2.0.0");
    /// let diff = project.diff(&options.fail_on([FailOn::Major]))?;
    ///
    /// for change in diff.changes().iter().filter(|change| change.fails_gate()) {
    ///     println!("{}: {}", change.path(), change.message());
    /// }
    /// assert_eq!(diff.step(), Step::Major);
    /// assert!(!diff.passes());
    /// # Ok::<(), eventbook::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// This fails if a name fits nothing in the project, or if the base cannot be read from git.
    pub fn diff(&self, options: &DiffOptions) -> Result<Diff> {
        match &options.sides {
            Sides::Named { old, new } => {
                let differences = compare_named(&self.catalog, old, new)?;
                Ok(self.apply_gate(differences, options))
            }
            Sides::Base { reference } => self.diff_against_base(reference, options),
        }
    }

    fn diff_against_base(&self, reference: &str, options: &DiffOptions) -> Result<Diff> {
        let base = self.at_base(reference)?;
        let types = diff::against_base(&base.catalog, &self.catalog);
        let services = diff::services_against_base(&base.catalog, &self.catalog);

        let mut result = self.apply_gate(Differences { types, services }, options);
        result.is_base_empty = base.catalog.types().len() == 0;
        result.unused_acceptances = self.unused_acceptances(&result);
        result.broken_base_files = files_with_fatal_findings(&base);
        Ok(result)
    }

    /// Adds the comparisons with earlier versions if those are asked for, finds examples, and
    /// decides which changes fail the gate.
    fn apply_gate(&self, differences: Differences, options: &DiffOptions) -> Diff {
        let Differences { mut types, services } = differences;
        let settings = &self.config.diff;
        let fail_on = options.fail_on.as_ref().unwrap_or(&settings.fail_on);
        let gate = Gate::new(fail_on, &settings.accept);

        if options.transitive.unwrap_or(settings.transitive) {
            types = diff::with_earlier_versions(types);
        }
        // This looks for an example value that shows each change.
        diff::prove(&mut types);

        let findings = types.iter().filter_map(|comparison| gate.changed_release(comparison));
        let findings = findings.filter_map(|finding| self.config.checks.apply(finding)).collect();
        let report = Report::new(&types, &services, &settings.accept);

        let has_gate = options.is_against_base() || !fail_on.is_empty();
        let mut result = Diff::new(&report, findings, has_gate.then_some(&gate));
        result.has_unguarded_major_change =
            options.is_against_base() && gate.misses_major_change(&types, &report);
        result
    }

    /// Returns the ids under `[[diff.accept]]` that belong to none of the changes of `diff`.
    fn unused_acceptances(&self, diff: &Diff) -> Vec<String> {
        let used_ids: BTreeSet<_> = diff.changes().iter().map(Change::id).collect();
        let ids = self.config.diff.accept.iter().map(|accepted| &accepted.id);
        ids.filter(|id| !used_ids.contains(id.as_str())).cloned().collect()
    }
}

/// All that differs between the two sides.
#[derive(Default)]
struct Differences<'a> {
    types: Vec<Comparison<'a>>,
    services: Vec<ServiceComparison<'a>>,
}

/// Compares two editions (named releases of the protocol), two versions of a service, or two
/// versions of a type. If neither `old` nor `new` has an `@`, they are editions. A type wins over a
/// service of the same name.
fn compare_named<'a>(catalog: &'a Catalog, old: &str, new: &str) -> Result<Differences<'a>> {
    if !old.contains('@') && !new.contains('@') {
        return compare_editions(catalog, old, new);
    }
    if old.contains('@')
        && let Some((service, old_version)) = lookup::find_service(catalog, old)
    {
        return compare_services(catalog, service, old_version, new);
    }
    compare_definitions(catalog, old, new)
}

fn compare_editions<'a>(catalog: &'a Catalog, old: &str, new: &str) -> Result<Differences<'a>> {
    let old = lookup::find_view(catalog, Some(old))?;
    let new = lookup::find_view(catalog, Some(new))?;

    let types = diff::compare_views(old, new, &Default::default());
    Ok(Differences { types, ..Differences::default() })
}

/// Compares a version of a service with `new`, which is `SERVICE@VERSION` or `latest`.
fn compare_services<'a>(
    catalog: &'a Catalog,
    old_service: Service<'a>,
    old_version: &str,
    new: &str,
) -> Result<Differences<'a>> {
    let named = if new == LATEST {
        Some((old_service, LATEST))
    } else {
        lookup::find_service(catalog, new)
    };
    let Some((new_service, new_version)) = named else {
        let message = "compare a service with another of its versions, or with `latest`";
        return Err(Error::Usage(message.to_owned()));
    };

    let old = lookup::find_service_version(old_service, old_version)?;
    let new = lookup::find_service_version(new_service, new_version)?;
    Ok(Differences {
        types: diff::compare_service_events(old, new, &Default::default()),
        services: vec![ServiceComparison::new(Some(old), Some(new))],
    })
}

fn compare_definitions<'a>(catalog: &'a Catalog, old: &str, new: &str) -> Result<Differences<'a>> {
    let old = lookup::find_definition(catalog, old)?;
    let new =
        if new == LATEST { old.of().latest() } else { lookup::find_definition(catalog, new)? };

    let comparison = Comparison::new(Some(old), Some(new), &mut Differ::default());
    Ok(Differences { types: vec![comparison], ..Differences::default() })
}

/// Returns the files of `project` that could not be read in full, in order of path.
fn files_with_fatal_findings(project: &Project) -> Vec<String> {
    let fatal = project.findings.iter().filter(|finding| finding.is_fatal());
    let files: BTreeSet<_> = fatal.filter_map(Finding::file).collect();
    files.into_iter().map(str::to_owned).collect()
}
