//! What a definition says of its own deprecation.

use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{DEPRECATION, Definition, Type};

const KEYS: [&str; 3] = ["reason", "date", "successor"];

pub(super) fn check(definition: Definition) -> Vec<Finding> {
    let catalog = definition.catalog;
    let faults = definition.schema().entries(DEPRECATION).filter_map(|(key, held)| {
        match held.value.as_str() {
            _ if !KEYS.contains(&key) => {
                let hint = did_you_mean(key, KEYS, "the keys here are reason, date and successor");
                Some(
                    held.mark_key(
                        Finding::new(Code::UnknownKeyword, format!("`{key}` means nothing here"))
                            .help(hint),
                    ),
                )
            }
            None => Some(
                held.mark(
                    Finding::new(
                        Code::IgnoredKeyword,
                        format!("`{key}` is not text, so it is not shown"),
                    )
                    .help("put quotes around it"),
                ),
            ),
            Some(name) if key == "successor" && catalog.find(name).is_none() => {
                let hint = did_you_mean(
                    name,
                    catalog.types().map(Type::label),
                    "give the name of the type that takes its place",
                );
                Some(
                    held.mark(
                        Finding::new(
                            Code::DeadLink,
                            format!("the successor `{name}` is not a type here"),
                        )
                        .help(hint),
                    ),
                )
            }
            Some(_) => None,
        }
    });
    faults.collect()
}
