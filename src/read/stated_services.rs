//! `[[services]]` in `site.toml`.

use std::sync::Arc;

use crate::config::{Config, EventPattern};
use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{
    Action, Catalog, Definition, Direction, MessageId, Messaging, ServiceData, ServiceVersion, Type,
};
use crate::source::Part;

/// One that has the name of a document's service adds to that service.
pub(super) fn add(
    config: &Config,
    catalog: &Catalog,
    messaging: &mut Messaging,
    findings: &mut Vec<Finding>,
) {
    for rule in &config.services {
        let stated = |text: &str| Part::root(Arc::new(config.excerpt(rule.span().start, text)));
        let rule = rule.get_ref();
        let place =
            messaging.services.iter().position(|known| known.name == rule.name).unwrap_or_else(
                || {
                    let versions = vec![ServiceVersion::new(stated(&rule.name))];
                    messaging.services.push(ServiceData { name: rule.name.clone(), versions });
                    messaging.services.len() - 1
                },
            );
        let Some(service) = messaging.services[place].versions.last_mut() else { continue };
        service.owner = rule.owner.clone().or(service.owner.take());
        service.description =
            rule.description.as_ref().map(|text| stated(text)).or(service.description.take());
        for (direction, patterns) in
            [(Direction::Send, &rule.sends), (Direction::Receive, &rule.receives)]
        {
            for pattern in patterns {
                let mut action = Action::new(String::new(), direction, stated(&pattern.written));
                match definitions(pattern, catalog) {
                    Ok(found) => {
                        action.messages =
                            (messaging.messages.len()..).take(found.len()).map(MessageId).collect();
                        messaging.messages.extend(found.iter().map(|one| one.id));
                        service.actions.push(action);
                    }
                    Err(finding) => findings.push(action.origin.mark(finding)),
                }
            }
        }
    }
}

fn definitions<'a>(
    pattern: &EventPattern,
    catalog: &'a Catalog,
) -> Result<Vec<Definition<'a>>, Finding> {
    let is_named = |ty: &Type| {
        let own = [ty.name(), ty.label(), ty.title()].into_iter().chain(ty.abbreviation());
        own.chain(ty.data().other_names.iter().map(String::as_str))
            .any(|name| pattern.names.matches(name))
    };
    let mut types: Vec<_> =
        catalog.types().filter(|ty| ty.is_published()).filter(is_named).collect();
    // A glob means events. A type that is also a part of another can still be named outright.
    if types.iter().any(|ty| ty.is_event()) {
        types.retain(|ty| ty.is_event());
    }
    if types.is_empty() {
        let hint = did_you_mean(
            pattern.names.as_str(),
            catalog.types().map(Type::label),
            "give the name of an event, or a glob such as `Order*`",
        );
        return Err(Finding::new(
            Code::UnusedSetting,
            format!("`{}` matches no event", pattern.written),
        )
        .help(hint));
    }
    let Some(version) = pattern.version.as_deref().filter(|version| *version != "latest") else {
        return Ok(types.into_iter().map(Type::latest).collect());
    };
    // `@1` is the newest version that begins so.
    let begins_so = |one: &Definition| {
        one.version().as_str().strip_prefix(version).is_some_and(|rest| rest.starts_with('.'))
    };
    let found: Vec<_> = types
        .iter()
        .filter_map(|ty| ty.versions().rfind(begins_so).or(ty.version(version)))
        .collect();
    if found.is_empty() {
        let finding = Finding::new(
            Code::UnusedSetting,
            format!("`{}` has no version {version}", types[0].label()),
        );
        return Err(finding.help(format!("its versions are {}", types[0].version_list())));
    }
    Ok(found)
}
