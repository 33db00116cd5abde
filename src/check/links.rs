//! Link declarations against the schema, and abbreviations against each other.

use std::collections::HashMap;

use crate::finding::{Code, Finding};
use crate::model::{Catalog, Definition, Type};
use crate::schema::Role;

/// Where the schema demands links with `contains`, it must demand the required ones.
pub(super) fn check(definition: Definition) -> Vec<Finding> {
    if !definition.of().is_filed_as_event() {
        return Vec::new();
    }
    let fields = definition.envelope().link_fields();
    let parts =
        fields.list.shape_in(&definition.shape()).map(|links| links.parts()).unwrap_or_default();
    let demands =
        parts.iter().filter(|(role, _)| *role == Role::Contains).filter_map(|(_, item)| {
            let names =
                fields.name.shape_in(item)?.values()?.into_iter().filter_map(|name| name.as_str());
            Some(names.collect::<Vec<_>>())
        });
    let demands: Vec<_> = demands.collect();
    let root = definition.schema();
    let mark = |name: &str, message: String, hint: &str| {
        let finding = Finding::new(Code::ContainsMismatch, message).help(hint);
        root.get("_links").map_or(root, |links| links.get(name).unwrap_or(links)).mark_key(finding)
    };
    let mut findings = Vec::new();
    for link in definition.data().links.iter().filter(|link| link.required && !demands.is_empty()) {
        if !demands.concat().contains(&link.name.as_str()) {
            let message = format!(
                "`{}` is required, but the schema's `contains` does not ask for it",
                link.name
            );
            findings.push(mark(
                &link.name,
                message,
                "add a `contains` for it under `allOf` in `links`",
            ));
        }
    }
    // A `contains` with several names asks for any one of them.
    for name in demands.iter().filter(|names| names.len() == 1).flatten() {
        if !definition.link(name).is_some_and(|link| link.required) {
            let message =
                format!("the schema's `contains` asks for `{name}`, which is not a required link");
            findings.push(mark(
                name,
                message,
                "declare it with `required: true`, or remove the `contains`",
            ));
        }
    }
    findings
}

/// Commands take an abbreviation in any letter case, so case does not tell two apart.
pub(super) fn abbreviations(catalog: &Catalog) -> Vec<Finding> {
    let mut owners = HashMap::<String, Type>::new();
    let faults = catalog.types().filter_map(|ty| {
        let abbreviation = ty.abbreviation()?;
        let owner = *owners.entry(abbreviation.to_lowercase()).or_insert(ty);
        if owner.id == ty.id {
            return None;
        }
        let message = format!("`{abbreviation}` is also the abbreviation of `{}`", owner.label());
        let finding = Finding::new(Code::DuplicateAbbreviation, message).help("change one of them");
        Some(ty.latest().schema().get("_abbrev")?.mark(finding))
    });
    faults.collect()
}
