//! Adds the services that `[[services]]` in `site.toml` describes, with the events that each one
//! sends and receives.

use std::sync::Arc;

use toml::Spanned;

use crate::config::{Config, EventPattern, ServiceRule};
use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{
    Action, Catalog, Definition, Direction, MessageId, Messaging, ServiceData, ServiceVersion,
    TermRole, Type,
};
use crate::source::Part;

/// Adds each configured service to `messaging`. If a document has already described a service of
/// that name, the setting adds to the latest version of that service.
pub(super) fn add(
    config: &Config,
    catalog: &Catalog,
    messaging: &mut Messaging,
    findings: &mut Vec<Finding>,
) {
    for rule in &config.services {
        add_service(&Setting { config, rule }, catalog, messaging, findings);
    }
}

/// One of `[[services]]`.
struct Setting<'a> {
    config: &'a Config,
    rule: &'a Spanned<ServiceRule>,
}

impl Setting<'_> {
    /// Returns `text`, one of this setting's values, as a part of `site.toml` that a finding can
    /// point at.
    fn part(&self, text: &str) -> Part {
        Part::root(Arc::new(self.config.excerpt(self.rule.span().start, text)))
    }
}

fn add_service(
    setting: &Setting,
    catalog: &Catalog,
    messaging: &mut Messaging,
    findings: &mut Vec<Finding>,
) {
    let rule = setting.rule.get_ref();
    let Some(service) = find_or_add(setting, &mut messaging.services) else { return };
    if let Some(owner) = &rule.owner {
        service.owner = Some(owner.clone());
        service.configured_contract.add("owner", TermRole::Note, owner.as_str());
    }
    if let Some(description) = &rule.description {
        service.description = Some(setting.part(description));
        service.configured_contract.add("description", TermRole::Prose, description.trim());
    }

    let sends = rule.sends.iter().map(|pattern| (Direction::Send, pattern));
    let receives = rule.receives.iter().map(|pattern| (Direction::Receive, pattern));
    for (direction, pattern) in sends.chain(receives) {
        let mut action = Action::new(String::new(), direction, setting.part(&pattern.written));
        action.is_configured = true;
        if let Some(version) = pattern.version.as_deref().filter(|version| *version != "latest") {
            action.contract.add("version", TermRole::Unknown, version);
        }

        match matching_definitions(pattern, catalog) {
            Ok(definitions) => {
                for definition in definitions {
                    action.messages.push(MessageId(messaging.messages.len()));
                    messaging.messages.push(definition.id);
                }
                service.actions.push(action);
            }
            Err(finding) => findings.push(action.origin.mark(finding)),
        }
    }
}

/// Returns the latest version of the service that `setting` names, which is added if it is new.
fn find_or_add<'a>(
    setting: &Setting,
    services: &'a mut Vec<ServiceData>,
) -> Option<&'a mut ServiceVersion> {
    let name = &setting.rule.get_ref().name;
    if !services.iter().any(|service| service.name == *name) {
        let versions = vec![ServiceVersion::new(setting.part(name))];
        services.push(ServiceData { name: name.clone(), versions });
    }
    services.iter_mut().find(|service| service.name == *name)?.versions.last_mut()
}

/// Returns one version of each type that `pattern` matches. It is an error if there is none.
fn matching_definitions<'a>(
    pattern: &EventPattern,
    catalog: &'a Catalog,
) -> Result<Vec<Definition<'a>>, Finding> {
    let types = matching_types(pattern, catalog)?;
    let version = match pattern.version.as_deref() {
        None | Some("latest") => return Ok(types.into_iter().map(Type::latest).collect()),
        Some(version) => version,
    };

    let definitions: Vec<_> = types.iter().filter_map(|ty| find_version(*ty, version)).collect();
    if definitions.is_empty() {
        let message = format!("`{}` has no version {version}", types[0].label());
        let hint = format!("its versions are {}", types[0].version_list());
        return Err(Finding::new(Code::UnusedSetting, message).help(hint));
    }
    Ok(definitions)
}

/// Returns the types that `pattern` matches. It is an error if there is none.
fn matching_types<'a>(
    pattern: &EventPattern,
    catalog: &'a Catalog,
) -> Result<Vec<Type<'a>>, Finding> {
    let mut types: Vec<_> =
        catalog.types().filter(|ty| ty.is_published() && has_matching_name(*ty, pattern)).collect();

    // If any match is an event, only the events are kept. A pattern that matches no event may still
    // name other types.
    if types.iter().any(|ty| ty.is_event()) {
        types.retain(|ty| ty.is_event());
    }

    if types.is_empty() {
        let message = format!("`{}` matches no event", pattern.written);
        let hint = did_you_mean(
            pattern.names.as_str(),
            catalog.types().map(Type::label),
            "give the name of an event, or a glob such as `Order*`",
        );
        return Err(Finding::new(Code::UnusedSetting, message).help(hint));
    }
    Ok(types)
}

fn has_matching_name(ty: Type, pattern: &EventPattern) -> bool {
    [ty.name(), ty.label(), ty.title()]
        .into_iter()
        .chain(ty.abbreviation())
        .chain(ty.data().other_names.iter().map(String::as_str))
        .any(|name| pattern.names.matches(name))
}

/// Returns the newest version that begins with `version` and a dot, so that `1` means the last of
/// `1.x`. If there is none, it returns the version that is exactly `version`.
fn find_version<'a>(ty: Type<'a>, version: &str) -> Option<Definition<'a>> {
    let prefix = format!("{version}.");
    let newest = ty.versions().rfind(|known| known.version().as_str().starts_with(&prefix));
    newest.or(ty.version(version))
}
