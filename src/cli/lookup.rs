//! Turns the names that people type into parts of a catalog, or into help.

use crate::diff::ServiceAt;
use crate::finding::{Error, Result, did_you_mean};
use crate::model::{Catalog, Definition, Type, View};

pub(super) fn find_type<'a>(catalog: &'a Catalog, name: &str) -> Result<Type<'a>> {
    if let several @ [_, _, ..] = &catalog.best_matches(name)[..] {
        let ids: Vec<_> = several.iter().map(|ty| ty.slug()).collect();
        return Err(Error::Usage(format!(
            "`{name}` fits {} types; give one of `{}`",
            ids.len(),
            ids.join("`, `")
        )));
    }
    catalog.find(name).ok_or_else(|| {
        let spellings = |ty: Type<'a>| [Some(ty.label()), Some(ty.short_name()), ty.abbreviation()];
        let lower = name.to_lowercase();
        let containing =
            catalog.types().map(Type::label).filter(|known| known.to_lowercase().contains(&lower));
        let otherwise = match containing.take(6).collect::<Vec<_>>().as_slice() {
            [] => "give a name or an abbreviation".to_owned(),
            names => format!("did you mean `{}`?", names.join("`, `")),
        };
        let hint = did_you_mean(
            name,
            catalog
                .types()
                .flat_map(spellings)
                .flatten()
                .chain(catalog.services().map(|service| service.name())),
            &otherwise,
        );
        Error::Usage(format!("there is no {} `{name}`; {hint}", catalog.noun()))
    })
}

/// `TYPE@VERSION`, or the latest version of `TYPE`.
pub(super) fn definition<'a>(catalog: &'a Catalog, text: &str) -> Result<Definition<'a>> {
    // A name may have an `@` in it too.
    let (name, version) = match text.rsplit_once('@') {
        Some(parts) if catalog.best_matches(text).is_empty() => parts,
        _ => (text, "latest"),
    };
    if version == "latest"
        && let Some(former) = catalog.formerly_called(name)
    {
        return Ok(former);
    }
    let ty = find_type(catalog, name)?;
    ty.version(version).or((version == "latest").then(|| ty.latest())).ok_or_else(|| {
        Error::Usage(format!(
            "`{}` has no version {version}; it has {}",
            ty.label(),
            ty.version_list()
        ))
    })
}

/// Two versions of a service, if `old` is `SERVICE@VERSION` and no type has that name.
pub(super) fn service_versions<'a>(
    catalog: &'a Catalog,
    old: &str,
    new: &str,
) -> Result<Option<[ServiceAt<'a>; 2]>> {
    let named = |text: &str| {
        let (name, version) = text.rsplit_once('@').unwrap_or((text, "latest"));
        if !catalog.best_matches(name).is_empty() {
            return None;
        }
        Some((catalog.find_service(name)?, version.to_owned()))
    };
    if !old.contains('@') {
        return Ok(None);
    }
    let Some(old) = named(old) else { return Ok(None) };
    let new = if new == "latest" { Some((old.0, new.to_owned())) } else { named(new) };
    let new = new.ok_or_else(|| {
        Error::Usage("compare a service with another of its versions, or with `latest`".to_owned())
    })?;
    let [old, new] = [old, new].map(|(service, wanted)| {
        let found = service
            .versions()
            .iter()
            .rfind(|one| wanted == "latest" || one.version.as_ref() == Some(&wanted));
        found.map(|version| ServiceAt { service, version }).ok_or_else(|| {
            let known: Vec<_> = service
                .versions()
                .iter()
                .map(|one| one.version.as_deref().unwrap_or("latest"))
                .collect();
            Error::Usage(format!(
                "`{}` has no version {wanted}; it has {}",
                service.name(),
                known.join(", ")
            ))
        })
    });
    Ok(Some([old?, new?]))
}

/// An edition by its tag or name. Without one, or for `latest`, the latest versions.
pub(super) fn view<'a>(catalog: &'a Catalog, edition: Option<&str>) -> Result<View<'a>> {
    let Some(name) = edition else { return Ok(catalog.latest()) };
    let found = catalog.edition(name).map(|edition| catalog.view(edition));
    found.or((name == "latest").then(|| catalog.latest())).ok_or_else(|| {
        let tags: Vec<_> = catalog.editions.iter().map(|edition| edition.tag.as_str()).collect();
        let otherwise = match tags.is_empty() {
            true => {
                "editions are listed in event_manifest.yml, and this project has none".to_owned()
            }
            false => format!("the editions are {}", tags.join(", ")),
        };
        Error::Usage(format!(
            "there is no edition `{name}`; {}",
            did_you_mean(name, tags, &otherwise)
        ))
    })
}
