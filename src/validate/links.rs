//! Checks an event's list of links against the link types that its definition (the version of its
//! type) declares.
//!
//! A link, such as `{"type": "CAUSE", "target": "<an event's id>"}`, points to another event. Each
//! link type may be required, and may be allowed once or many times. Whether the target is of the
//! right type cannot be told from one event, so `cross_check.rs` checks that.

use serde_json::Value;

use super::event::{EventLink, LinkType};
use super::id::EventId;
use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{Definition, Link};

/// The links of one event, and what is wrong with them.
#[derive(Default)]
pub(super) struct CheckedLinks {
    /// An entry is here only if it has both a link type and a target.
    pub(super) links: Vec<EventLink>,
    pub(super) findings: Vec<Finding>,
}

/// Reads and checks the links of `event`, which is being validated as `definition`.
pub(super) fn check_links(definition: Definition, event: &Value) -> CheckedLinks {
    let mut checked = CheckedLinks::default();
    // Only a type that was declared to be an event, and not merely inferred to be one, can declare
    // link types.
    if !definition.of().is_declared_event() {
        return checked;
    }

    let declared = &definition.data().links;
    let fields = definition.envelope().link_fields();
    let entries = fields.list.value_in(event).and_then(Value::as_array).into_iter().flatten();
    let mut is_used = vec![false; declared.len()];

    for (index, entry) in entries.enumerate() {
        // A malformed entry is for the schema to report.
        let Some(name) = fields.name.text_in(entry) else { continue };

        let mut is_repeated = false;
        let link_type = match declared.iter().position(|link| link.name == name) {
            Some(position) => {
                is_repeated = is_used[position] && !declared[position].multiple;
                is_used[position] = true;
                LinkType::Declared(position)
            }
            None => {
                checked.findings.push(unknown_link(definition, name, index));
                LinkType::Undeclared(name.into())
            }
        };
        if is_repeated {
            checked.findings.push(repeated_link(definition, name, index));
        }

        if let Some(target) = fields.target.text_in(entry).map(EventId::new) {
            checked.links.push(EventLink { index, line: 0, link_type, is_repeated, target });
        }
    }

    for (link, is_used) in declared.iter().zip(is_used) {
        if link.required && !is_used {
            checked.findings.push(missing_link(definition, link));
        }
    }
    checked
}

/// Returns the JSON pointer to the link at `index` in an event of `definition`, such as `/links/2`.
pub(super) fn link_pointer(definition: Definition, index: usize) -> String {
    format!("{}/{index}", link_list_pointer(definition))
}

/// Returns the JSON pointer to the list of links in an event of `definition`, such as `/links`.
pub(super) fn link_list_pointer(definition: Definition) -> String {
    definition.envelope().link_fields().list.pointer()
}

fn unknown_link(definition: Definition, name: &str, index: usize) -> Finding {
    let declared_names = definition.data().links.iter().map(|link| link.name.as_str());
    Finding::new(Code::UnknownLink, format!("{definition:?} declares no link type `{name}`"))
        .help(did_you_mean(name, declared_names, "consumers may ignore it"))
        .about(link_pointer(definition, index))
}

fn repeated_link(definition: Definition, name: &str, index: usize) -> Finding {
    Finding::new(Code::RepeatedLink, format!("{definition:?} may have only one `{name}` link"))
        .help("remove this one, or declare the link type `multiple`")
        .about(link_pointer(definition, index))
}

fn missing_link(definition: Definition, link: &Link) -> Finding {
    Finding::new(Code::MissingLink, format!("{definition:?} must have a `{}` link", link.name))
        .help(format!("add one to {}", definition.catalog.targets_in_words(link)))
        .about(link_list_pointer(definition))
}
