//! What a project does on purpose, again and again, is reported once.

use std::collections::BTreeMap;

use super::Finding;

/// Keeps the first warning of each habit, and has it say how many there were.
pub(crate) fn merge_habits(findings: Vec<Finding>) -> Vec<Finding> {
    let mut merged: Vec<Finding> = Vec::new();
    // For each habit, the place of its first finding and the count of all.
    let mut habits = BTreeMap::new();
    for finding in findings {
        let habit = if finding.is_error() { None } else { finding.0.habit.clone() };
        let Some(habit) = habit else {
            merged.push(finding);
            continue;
        };
        let (_, count) = habits.entry((finding.0.code, habit)).or_insert_with(|| {
            merged.push(finding);
            (merged.len() - 1, 0)
        });
        *count += 1;
    }
    for (first, count) in habits.into_values().filter(|(_, count)| *count > 1) {
        merged[first].0.message += &format!(" ({count} places; this is the first)");
    }
    merged
}
