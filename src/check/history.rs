//! Checks the `_history` of a definition, which lists the versions of its type and what each
//! changed.
//!
//! An entry may also name the edition in which its version was introduced. An edition is a release
//! of the whole protocol, and the editions are listed in `event_manifest.yml`.

use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{Catalog, Definition, HistoryEntry};
use crate::schema::Schema;

pub(super) fn check(definition: Definition) -> Vec<Finding> {
    let entries = definition.data().history.iter();
    let mut findings: Vec<_> =
        entries.filter_map(|entry| check_edition(definition, entry)).collect();
    findings.extend(check_lists_itself(definition));
    findings
}

/// Returns a finding if the type keeps a history, and this version is not in it.
fn check_lists_itself(definition: Definition) -> Option<Finding> {
    let root = definition.schema();
    let version = definition.version();

    let previous_has_history =
        definition.previous().is_some_and(|previous| !previous.data().history.is_empty());
    if root.get("_history").is_none() && !previous_has_history {
        return None;
    }
    if definition.data().history.iter().any(|entry| version.is(&entry.version)) {
        return None;
    }

    let message = format!("the history lacks this version, {version}");
    let finding = Finding::new(Code::MissingHistory, message)
        .help("add an entry with `version` and `changes` under `_history`");
    Some(root.get("_history").unwrap_or(root).mark_key(finding))
}

/// Returns a finding if the edition under `introduced_in` in `entry` is not the first edition that
/// has the entry's version.
fn check_edition(definition: Definition, entry: &HistoryEntry) -> Option<Finding> {
    let catalog = definition.catalog;
    let location = entry.introduced_in.as_ref()?;
    let version = &entry.version;
    let described = definition.of().version(version)?;

    let introduced_in = catalog.schemas.at(location);
    let Some(named) = catalog.edition_named_at(location) else {
        return check_misspelt_edition(catalog, introduced_in);
    };

    let finding = match described.first_edition() {
        Some(first) if first.tag == named.tag => return None,
        Some(first) => {
            let message =
                format!("version {version} was first in `{}`, not in `{}`", first.tag, named.tag);
            Finding::new(Code::HistoryEdition, message).help("correct this, or event_manifest.yml")
        }
        None => {
            let message = format!(
                "`{}` does not have version {version}, and nor does any edition",
                named.tag
            );
            Finding::new(Code::HistoryEdition, message)
                .help("remove `introduced_in` until it is released, or correct event_manifest.yml")
        }
    };
    Some(introduced_in.mark(finding))
}

/// Checks an `introduced_in` that names no edition. Free text is legal there, so only a near miss
/// of an edition's tag is a mistake.
fn check_misspelt_edition(catalog: &Catalog, introduced_in: Schema) -> Option<Finding> {
    let text = &catalog.library.prose(introduced_in)?.markup.first_paragraph;
    let tags = catalog.editions.iter().map(|edition| edition.tag.as_str());
    let hint = did_you_mean(text, tags, "");
    if hint.is_empty() {
        return None;
    }

    let finding = Finding::new(Code::HistoryEdition, format!("there is no edition `{text}`"));
    Some(introduced_in.mark(finding.help(hint)))
}
