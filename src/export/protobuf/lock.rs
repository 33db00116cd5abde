//! The numbers that fields and enum values have been given. None is ever given to another.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::finding::{Code, Finding};
use crate::source::Document;

/// Every later release must still read this format.
const FORMAT: u32 = 1;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Lock {
    format: u32,
    /// By message or enum, and then by `type name` or by value. A field whose type changes is
    /// another field.
    numbers: BTreeMap<String, indexmap::IndexMap<String, u32>>,
}

impl Default for Lock {
    fn default() -> Self {
        Lock { format: FORMAT, numbers: BTreeMap::new() }
    }
}

impl Lock {
    pub(crate) fn read(document: &Document) -> Result<Lock, Finding> {
        let is_sound = |numbers: &indexmap::IndexMap<String, u32>| {
            let distinct: std::collections::BTreeSet<_> = numbers.values().collect();
            distinct.len() == numbers.len()
                && distinct.iter().all(|number| (1..1 << 29).contains(*number))
        };
        let fault = match Lock::deserialize(&document.value) {
            Ok(lock) if lock.format != FORMAT => "it is from a newer eventbook".to_owned(),
            Ok(lock) if lock.numbers.values().all(is_sound) => return Ok(lock),
            Ok(_) => "a number in it is used twice, or is out of range".to_owned(),
            Err(error) => error.to_string(),
        };
        let finding = Finding::new(
            Code::InvalidDefinition,
            format!("this lock file cannot be used: {fault}"),
        );
        Err(document.mark(
            &document.value,
            finding.help("restore it from version control; without it, numbers would shift"),
        ))
    }

    /// The number of each of `keys` in `scope`, and then the numbers that are no longer in use.
    pub(super) fn assign(&mut self, scope: &str, keys: &[String]) -> (Vec<u32>, Vec<u32>) {
        let known = self.numbers.entry(scope.to_owned()).or_default();
        let mut highest = known.values().copied().max().unwrap_or(0);
        let numbers = keys.iter().map(|key| {
            *known.entry(key.clone()).or_insert_with(|| {
                // Protobuf keeps 19000 to 19999 for itself.
                highest = if highest == 18_999 { 20_000 } else { highest + 1 };
                highest
            })
        });
        let numbers: Vec<_> = numbers.collect();
        let used: std::collections::HashSet<_> = numbers.iter().collect();
        let retired = known.values().copied().filter(|number| !used.contains(number)).collect();
        (numbers, retired)
    }
}
