//! Checks that no two types have the same abbreviation.

use std::collections::HashMap;

use crate::finding::{Code, Finding};
use crate::model::{Catalog, Type};

/// Returns a finding for each type whose abbreviation an earlier type already has.
pub(super) fn check(catalog: &Catalog) -> Vec<Finding> {
    let mut first_users = HashMap::<String, Type>::new();
    let mut findings = Vec::new();

    for ty in catalog.types() {
        let Some(abbreviation) = ty.abbreviation() else { continue };

        // Commands take an abbreviation in any letter case, so case does not tell two apart.
        let first = *first_users.entry(abbreviation.to_lowercase()).or_insert(ty);
        if first.id != ty.id
            && let Some(written) = ty.latest().schema().get("_abbrev")
        {
            let message =
                format!("`{abbreviation}` is also the abbreviation of `{}`", first.label());
            let finding = Finding::new(Code::DuplicateAbbreviation, message);
            findings.push(written.mark(finding.help("change one of them")));
        }
    }
    findings
}
