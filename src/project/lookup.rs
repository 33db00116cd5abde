//! Finds the type, version, service or edition that a user has named.
//!
//! A name that fits nothing is a usage error, whose message suggests what may have been meant.

use crate::diff::ServiceAt;
use crate::finding::{Error, Result, did_you_mean};
use crate::model::{Catalog, Definition, Service, Type, View};

/// Users write this in place of a version or an edition to mean the newest one.
pub(super) const LATEST: &str = "latest";

/// An error message suggests at most this many types.
const MAX_SUGGESTIONS: usize = 6;

/// Returns the one type that has `name` as its name, its id or its abbreviation.
pub(super) fn find_type<'a>(catalog: &'a Catalog, name: &str) -> Result<Type<'a>> {
    let matches = catalog.best_matches(name);
    if matches.len() > 1 {
        let ids: Vec<_> = matches.iter().map(|ty| ty.slug()).collect();
        return Err(Error::Usage(format!(
            "`{name}` fits {} types; give one of `{}`",
            ids.len(),
            ids.join("`, `")
        )));
    }

    catalog.find(name).ok_or_else(|| {
        let hint = hint_for_unknown_type(catalog, name);
        Error::Usage(format!("there is no {} `{name}`; {hint}", catalog.noun()))
    })
}

/// Suggests a name that is spelt much like `name`, or else the names that contain it.
fn hint_for_unknown_type(catalog: &Catalog, name: &str) -> String {
    let lowercase = name.to_lowercase();
    let containing: Vec<_> = catalog
        .types()
        .map(Type::label)
        .filter(|label| label.to_lowercase().contains(&lowercase))
        .take(MAX_SUGGESTIONS)
        .collect();
    let fallback = if containing.is_empty() {
        "give a name or an abbreviation".to_owned()
    } else {
        format!("did you mean `{}`?", containing.join("`, `"))
    };

    let mut known_names = Vec::new();
    for ty in catalog.types() {
        known_names.push(ty.label());
        known_names.push(ty.short_name());
        known_names.extend(ty.abbreviation());
    }
    known_names.extend(catalog.services().map(Service::name));

    did_you_mean(name, known_names, &fallback)
}

/// Returns the definition that `TYPE@VERSION` names. `TYPE` alone means its latest version.
pub(super) fn find_definition<'a>(catalog: &'a Catalog, text: &str) -> Result<Definition<'a>> {
    // The name of a type may itself contain an `@`.
    let (name, version) = match text.rsplit_once('@') {
        Some(parts) if catalog.best_matches(text).is_empty() => parts,
        _ => (text, LATEST),
    };

    // An earlier release of eventbook may have given one version a name of its own, such as
    // `OrderV1`.
    if version == LATEST
        && let Some(definition) = catalog.formerly_called(name)
    {
        return Ok(definition);
    }

    let ty = find_type(catalog, name)?;
    match ty.version(version) {
        Some(definition) => Ok(definition),
        None if version == LATEST => Ok(ty.latest()),
        None => Err(no_such_version(ty.label(), version, &ty.version_list())),
    }
}

/// Returns the service that `SERVICE@VERSION` or `SERVICE` names, and the version as it is written.
/// Returns None if there is no such service, or if a type has that name, since types come first.
pub(super) fn find_service<'a, 't>(
    catalog: &'a Catalog,
    text: &'t str,
) -> Option<(Service<'a>, &'t str)> {
    let (name, version) = text.rsplit_once('@').unwrap_or((text, LATEST));
    if !catalog.best_matches(name).is_empty() {
        return None;
    }
    Some((catalog.find_service(name)?, version))
}

/// Returns the version of `service` that `wanted` names, which may be `latest`.
pub(super) fn find_service_version<'a>(
    service: Service<'a>,
    wanted: &str,
) -> Result<ServiceAt<'a>> {
    let versions = service.versions();
    let found = if wanted == LATEST {
        versions.last()
    } else {
        versions.iter().rfind(|candidate| candidate.version.as_deref() == Some(wanted))
    };

    let Some(version) = found else {
        let known: Vec<_> =
            versions.iter().map(|known| known.version.as_deref().unwrap_or(LATEST)).collect();
        return Err(no_such_version(service.name(), wanted, &known.join(", ")));
    };
    Ok(ServiceAt { service, version })
}

fn no_such_version(name: &str, wanted: &str, known: &str) -> Error {
    Error::Usage(format!("`{name}` has no version {wanted}; it has {known}"))
}

/// Returns the versions that make up an edition, which is a named release of the whole protocol.
///
/// `edition` is its tag or its name. With None or `latest`, the view has the latest versions.
pub(super) fn find_view<'a>(catalog: &'a Catalog, edition: Option<&str>) -> Result<View<'a>> {
    let Some(name) = edition else {
        return Ok(catalog.latest());
    };

    match catalog.edition(name) {
        Some(edition) => Ok(catalog.view(edition)),
        None if name == LATEST => Ok(catalog.latest()),
        None => Err(no_such_edition(catalog, name)),
    }
}

fn no_such_edition(catalog: &Catalog, name: &str) -> Error {
    let tags: Vec<_> = catalog.editions.iter().map(|edition| edition.tag.as_str()).collect();
    let fallback = if tags.is_empty() {
        "editions are listed in event_manifest.yml, and this project has none".to_owned()
    } else {
        format!("the editions are {}", tags.join(", "))
    };

    let hint = did_you_mean(name, tags, &fallback);
    Error::Usage(format!("there is no edition `{name}`; {hint}"))
}
