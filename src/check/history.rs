//! Histories against the editions, and version numbers against what changed.

use crate::diff::{DiffCache, Differ};
use crate::finding::{Code, Finding, did_you_mean};
use crate::model::change::Step;
use crate::model::{Definition, HistoryEntry, Type};

pub(super) fn check(definition: Definition) -> Vec<Finding> {
    let (history, root) = (&definition.data().history, definition.schema());
    let mut findings: Vec<_> =
        history.iter().filter_map(|entry| edition(definition, entry)).collect();
    let keeps_history = root.get("_history").is_some()
        || definition.previous().is_some_and(|d| !d.data().history.is_empty());
    if keeps_history && !history.iter().any(|entry| definition.version().is(&entry.version)) {
        let finding = Finding::new(
            Code::MissingHistory,
            format!("the history lacks this version, {}", definition.version()),
        )
        .help("add an entry with `version` and `changes` under `_history`");
        findings.push(root.get("_history").unwrap_or(root).mark_key(finding));
    }
    findings
}

fn edition(definition: Definition, entry: &HistoryEntry) -> Option<Finding> {
    let catalog = definition.catalog;
    let (written, about) =
        (entry.introduced_in.as_ref()?, definition.of().version(&entry.version)?);
    let held = catalog.schemas.at(written);
    let (message, hint) = match (catalog.edition_named_at(written), about.first_edition()) {
        (Some(said), Some(first)) if said.tag == first.tag => return None,
        (Some(said), Some(first)) => (
            format!(
                "version {} was first in `{}`, not in `{}`",
                entry.version, first.tag, said.tag
            ),
            "correct this, or event_manifest.yml".to_owned(),
        ),
        (Some(said), None) => (
            format!(
                "`{}` does not have version {}, and nor does any edition",
                said.tag, entry.version
            ),
            "remove `introduced_in` until it is released, or correct event_manifest.yml".to_owned(),
        ),
        // Free text is legal, so only a near miss of a tag is a mistake.
        (None, _) => {
            let text = &catalog.library.prose(held)?.markup.first_paragraph;
            let tags = catalog.editions.iter().map(|edition| edition.tag.as_str());
            let hint = Some(did_you_mean(text, tags, "")).filter(|hint| !hint.is_empty())?;
            (format!("there is no edition `{text}`"), hint)
        }
    };
    Some(held.mark(Finding::new(Code::HistoryEdition, message).help(hint)))
}

/// Each version's step from the one before must be as big as its changes need. A shared type
/// is never sent by itself, so its changes are judged in the events that take them up.
pub(super) fn steps(
    ty: Type,
    diff: &DiffCache,
    is_sound: &dyn Fn(Definition) -> bool,
) -> Vec<Finding> {
    if !ty.is_published() {
        return Vec::new();
    }
    let mut differ = Differ::sharing(diff);
    let faults = ty.versions().filter_map(|new| {
        let old = new.previous().filter(|old| {
            old.data().is_fixed && new.data().is_fixed && is_sound(*old) && is_sound(new)
        })?;
        let taken =
            Step::between(old.version(), new.version()).filter(|taken| *taken < Step::Major)?;
        let changes = differ.compare(old, new);
        let needed = Some(Step::of(&changes)).filter(|needed| *needed > taken)?;
        let reasons = changes.iter().filter(|change| change.step == needed);
        let reasons: Vec<_> = reasons
            .take(5)
            .map(|c| format!("{} {}", c.path, c.message).trim().to_owned())
            .collect();
        let message = format!(
            "{} is a {} step from {}, but its changes need a {} one: {}",
            new.version(),
            taken.name(),
            old.version(),
            needed.name(),
            reasons.join("; ")
        );
        let right = needed.after(old.version());
        let hint =
            format!("call it {}; `eventbook diff {old:?} {new:?}` lists the changes", right?);
        let root = new.schema();
        Some(
            root.get("_version")
                .unwrap_or(root)
                .mark(Finding::new(Code::VersionStep, message).help(hint)),
        )
    });
    faults.collect()
}
