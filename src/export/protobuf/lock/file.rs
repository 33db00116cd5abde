//! This file says where Protobuf's lock file is, reads and checks it, and words the warnings
//! about it.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::Path;

use serde::Deserialize;
use serde_json::Value;

use super::{FORMAT, Lock, Numbers};
use crate::config::ExportConfig;
use crate::export::LockFile;
use crate::export::protobuf::options::ProtobufOptions;
use crate::finding::{Code, Finding};
use crate::source::Document;

/// Protobuf allows these field numbers.
const LEGAL_NUMBERS: Range<u32> = 1..1 << 29;

pub(in crate::export::protobuf) struct ProtobufLockFile;

impl LockFile for ProtobufLockFile {
    fn default_path(&self) -> &'static str {
        "protobuf.lock.json"
    }

    fn configured_path(&self, config: &ExportConfig) -> Option<String> {
        config.options::<ProtobufOptions>().lock
    }

    fn check(&self, lock: &Document) -> Result<(), Finding> {
        Lock::read(lock).map(drop)
    }

    fn missing_warning(&self, exported: &Path, lock: &Path) -> Finding {
        let message = format!(
            "`{}` was there before, but `{}` was not, so field numbers may have shifted",
            exported.display(),
            lock.display()
        );
        Finding::new(Code::UnlockedNumbers, message)
            .help("restore the lock file from version control, and export again")
    }

    fn outdated_warning(&self) -> Finding {
        let message = "the Protobuf download has field numbers that are not locked, and the next edit may shift them";
        Finding::new(Code::UnlockedNumbers, message)
            .help("run `eventbook export protobuf --out DIR`, and commit the lock file")
    }
}

impl Lock {
    /// Reads a lock file in any format up to the current one.
    pub(in crate::export::protobuf) fn read(document: &Document) -> Result<Lock, Finding> {
        Lock::from_json(&document.value).map_err(|reason| {
            let message = format!("this lock file cannot be used: {reason}");
            let finding = Finding::new(Code::InvalidDefinition, message)
                .help("restore it from version control; without it, numbers would shift");
            document.mark(&document.value, finding)
        })
    }

    /// Returns the lock that `json` holds, or the reason why it cannot be used.
    fn from_json(json: &Value) -> Result<Lock, String> {
        if json["format"].as_u64().is_some_and(|format| format > FORMAT.into()) {
            return Err("it is from a newer eventbook".to_owned());
        }
        let lock = Lock::deserialize(json).map_err(|error| error.to_string())?;

        let numbers_key = if lock.format == 1 { "numbers" } else { "messages" };
        if json.get(numbers_key).is_none() {
            return Err("its numbers are missing".to_owned());
        }
        if !lock.all_numbers().all(are_distinct_and_legal) {
            return Err("a number in it is used twice, or is out of range".to_owned());
        }
        Ok(lock)
    }

    /// Returns the numbers of each message and enum, in whichever format they are stored.
    fn all_numbers(&self) -> impl Iterator<Item = &Numbers> {
        let scopes = self.messages.values().flat_map(BTreeMap::values);
        let unmigrated = self.unmigrated.iter().flat_map(BTreeMap::values);
        scopes.map(|scope| &scope.numbers).chain(unmigrated)
    }
}

fn are_distinct_and_legal(numbers: &Numbers) -> bool {
    let distinct: BTreeSet<u32> = numbers.values().copied().collect();
    distinct.len() == numbers.len() && distinct.iter().all(|number| LEGAL_NUMBERS.contains(number))
}
