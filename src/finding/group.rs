//! Reports a warning once, with a count, when a project does the same thing in many places.

use std::collections::BTreeMap;

use super::{Code, Finding};

/// The warnings that have the same code and the same group key.
struct Group {
    /// The index of the group's first warning among the findings that are kept.
    first_index: usize,
    size: usize,
}

/// Keeps only the first warning of each group, and adds the size of the group to its message.
///
/// Errors, and warnings without a [group key](Finding::with_group_key), are all kept.
pub(crate) fn merge_groups(findings: Vec<Finding>) -> Vec<Finding> {
    let mut kept = Vec::new();
    let mut groups: BTreeMap<(Code, String), Group> = BTreeMap::new();

    for finding in findings {
        let Some(key) = finding.group_key() else {
            kept.push(finding);
            continue;
        };

        let group = groups
            .entry((finding.0.code, key.to_owned()))
            .or_insert(Group { first_index: kept.len(), size: 0 });
        group.size += 1;
        if group.size == 1 {
            kept.push(finding);
        }
    }

    for Group { first_index, size } in groups.into_values() {
        if size > 1 {
            kept[first_index].0.message += &format!(" ({size} places; this is the first)");
        }
    }
    kept
}
