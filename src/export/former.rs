//! The paths that an earlier release gave to schemas and their info.

use std::collections::{HashMap, HashSet};

use super::{info, published, schemas, version_path};
use crate::model::{Catalog, DefinitionId, FormerVersion};
use crate::output::pretty_json;
use crate::schema::flatten;

/// One version of a former type.
pub(crate) struct FormerFile {
    /// `<Name>/<version>.json`.
    pub(crate) path: String,
    pub(crate) definition: DefinitionId,
    name: String,
    version: FormerVersion,
}

/// Those that are not the paths of something else today.
pub(crate) fn files(catalog: &Catalog) -> Vec<FormerFile> {
    if catalog.moved_types().next().is_none() {
        return Vec::new();
    }
    let taken: HashSet<_> =
        published(catalog).map(|one| version_path(one).to_lowercase()).collect();
    let by_slug: HashMap<_, _> = catalog.types().map(|ty| (ty.slug().to_lowercase(), ty)).collect();
    let mut files = Vec::new();
    for old in catalog.moved_types().filter(|old| old.is_published) {
        let heir = by_slug.get(&old.slug.to_lowercase());
        for version in &old.versions {
            let Some(mut definition) = version.now.map(|id| catalog.definition(id)) else {
                continue;
            };
            // `latest` was a wrong name for any other version.
            if !version.version.is_numbered()
                && let Some(heir) = heir
            {
                definition = heir.latest();
            }
            let path = format!(
                "{}/{}.json",
                heir.map_or(old.slug.as_str(), |ty| ty.slug()),
                version.version
            );
            if definition.is_published() && !taken.contains(&path.to_lowercase()) {
                let (name, version) = (old.name.clone(), version.clone());
                files.push(FormerFile { path, definition: definition.id, name, version });
            }
        }
    }
    files
}

impl FormerFile {
    pub(crate) fn schema(&self, catalog: &Catalog) -> Vec<u8> {
        let all = &catalog.schemas;
        let own = self
            .version
            .own_schema
            .as_ref()
            .filter(|at| !all.is_too_big(at.document))
            .map(|at| all.at(at));
        match own.filter(|own| own.refs_resolve() && self.version.now == Some(self.definition)) {
            Some(own) => pretty_json(&flatten(own)),
            None => schemas::content(catalog.definition(self.definition)),
        }
    }

    pub(crate) fn info(&self, catalog: &Catalog) -> Vec<u8> {
        let info = info::info(catalog.definition(self.definition));
        pretty_json(&info.called(&self.name, self.version.version.as_str()))
    }
}
