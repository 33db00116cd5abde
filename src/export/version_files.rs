//! The targets `schemas` and `info` write one file for each version of each type, at
//! `<Name>/<version>.json`, and a site has the same files. This file lists them. Shared types
//! (which exist only as parts of events), service types and versions with errors get no file.
//!
//! eventbook's first release called some types by other names. Their files are also written at
//! those *former* paths, so that links to them still work, unless `former_addresses` in `site.toml`
//! turns that off.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use crate::model::address::version_path;
use crate::model::{Catalog, Definition, DefinitionId, FormerVersion, Type, View};
use crate::output::Files;

/// A path that one version of a type had in the first release.
pub(crate) struct FormerFile {
    /// This is `<Name>/<version>.json`.
    pub(crate) path: String,
    /// The file now describes this definition.
    pub(crate) definition: DefinitionId,
    /// This is the name that the type had then.
    pub(super) name: String,
    pub(super) version: FormerVersion,
}

/// Returns a file for each version that `view` keeps, and for each former path of such a version. A
/// view keeps every version, unless the export is limited to one edition or to the latest versions.
pub(super) fn export(
    view: View,
    content: impl Fn(Definition) -> Vec<u8> + Sync,
    former_content: impl Fn(&FormerFile) -> Vec<u8> + Sync,
) -> Files {
    let definitions: Vec<Definition> = published_definitions(view.catalog)
        .filter(|definition| view.exports(*definition))
        .collect();
    let current = definitions
        .into_par_iter()
        .map(|definition| (version_path(definition), content(definition)));

    let former = former_files(view.catalog)
        .into_par_iter()
        .filter(|file| view.exports(view.catalog.definition(file.definition)))
        .map(|file| (file.path.clone(), former_content(&file)));

    Files::from_pairs(current.chain(former).collect::<Vec<_>>())
}

/// Returns every version that has a file of its own.
pub(super) fn published_definitions(catalog: &Catalog) -> impl Iterator<Item = Definition<'_>> {
    catalog.definitions().filter(|definition| definition.is_published())
}

/// Returns the former paths, except for those that are now the path of a current file.
pub(crate) fn former_files(catalog: &Catalog) -> Vec<FormerFile> {
    if catalog.moved_types().next().is_none() {
        return Vec::new();
    }

    // Paths are compared in lower case, because some file systems ignore case.
    let current_paths: HashSet<String> = published_definitions(catalog)
        .map(|definition| version_path(definition).to_lowercase())
        .collect();
    let types_by_slug: HashMap<String, Type> =
        catalog.types().map(|ty| (ty.slug().to_lowercase(), ty)).collect();

    let mut files = Vec::new();
    for former in catalog.moved_types().filter(|former| former.is_published) {
        // A current type may have taken over the former type's folder.
        let successor = types_by_slug.get(&former.slug.to_lowercase());
        let folder = successor.map_or(former.slug.as_str(), |ty| ty.slug());

        for version in &former.versions {
            let Some(id) = version.current else { continue };
            let definition = match successor {
                // In a current type's folder, `latest.json` must be that type's latest version.
                Some(ty) if !version.version.is_numbered() => ty.latest(),
                _ => catalog.definition(id),
            };

            let path = format!("{folder}/{}.json", version.version);
            if definition.is_published() && !current_paths.contains(&path.to_lowercase()) {
                files.push(FormerFile {
                    path,
                    definition: definition.id,
                    name: former.name.clone(),
                    version: version.clone(),
                });
            }
        }
    }
    files
}
