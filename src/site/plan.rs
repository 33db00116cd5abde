//! This file turns a site into the work of a build: a list of files, each with a function that
//! makes its content. `output/` runs those functions in parallel and writes the results.

use std::borrow::Cow;
use std::sync::atomic::Ordering;

use indexmap::IndexMap;
use rayon::prelude::*;

use super::Site;
use super::resource::Resource;
use crate::finding::{Error, Result};
use crate::output::{Files, PlannedFile};

/// Paths that have the same key have the same content. The folder matters because links are
/// relative.
#[derive(PartialEq, Eq, Hash)]
struct ContentKey<'a> {
    resource: Resource,
    /// For a static file, and for a file in the site's root, this is the whole path.
    folder: &'a str,
}

impl<'a> ContentKey<'a> {
    fn new(path: &'a str, resource: Resource) -> Self {
        let folder = match path.rsplit_once('/') {
            Some((folder, _name)) if resource != Resource::Static => folder,
            _ => path,
        };
        ContentKey { resource, folder }
    }
}

impl Site<'_> {
    /// Lists the work of a build. A page that has two paths in one folder is rendered once.
    pub(crate) fn plan(&self) -> Vec<PlannedFile<'_>> {
        self.caches.is_full_build.store(true, Ordering::Relaxed);

        // The search index decides how many files there are, so it has to be made now. While one
        // core makes it, the others prepare what the pages will need.
        rayon::join(
            || self.search_index(),
            || rayon::join(|| self.prepare_versions(), || self.overview()),
        );

        let mut planned = Vec::new();
        for (key, paths) in self.paths_by_content() {
            planned.push(self.planned_file(key.resource, paths));
        }
        for (path, content) in &self.search_index().parts {
            // A static file of the theme may have taken the place of a part.
            if !self.routes().contains_key(path) {
                planned.push(PlannedFile::whole(vec![path], move || Ok(content.into())));
            }
        }
        planned
    }

    /// Makes every file of the site in memory.
    pub(crate) fn render_all(&self) -> Result<Files> {
        let results = self.plan().into_par_iter().map(|file| Ok((file.in_memory()?, file.paths)));

        let mut files = Files::default();
        for (content, paths) in Error::gather(results.collect())? {
            for path in paths {
                files.insert(path, content.as_ref());
            }
        }
        Ok(files)
    }

    /// Fills the caches with the diagram and the changes of every version, unless the site is
    /// brief. A brief site shortens the pages of old versions, and keeps no diagram for each
    /// version.
    fn prepare_versions(&self) {
        if self.is_brief {
            return;
        }

        // The versions of one type share results, so one core takes all of them.
        let definitions: Vec<_> = self.catalog.definitions().collect();
        definitions.par_chunk_by(|one, next| one.id.of == next.id.of).for_each(|versions| {
            for &definition in versions {
                self.neighbourhood(definition);
                self.changes_in(definition);
            }
        });
    }

    /// Groups the paths that have the same content, in the order in which to make them.
    fn paths_by_content(&self) -> IndexMap<ContentKey<'_>, Vec<&str>> {
        let mut groups = IndexMap::<_, Vec<&str>>::new();
        for (path, resource) in self.routes() {
            groups.entry(ContentKey::new(path, *resource)).or_default().push(path);
        }

        // `catalog.json` comes last, since it is put together from the JSON descriptions of
        // versions that the making of pages leaves in the cache.
        if !self.is_brief {
            groups.sort_by_key(|key, _| key.resource == Resource::CatalogJson);
        }
        groups
    }

    /// Plans one file. The two that grow with the whole catalog are streamed, not held in memory.
    fn planned_file<'s>(&'s self, resource: Resource, paths: Vec<&'s str>) -> PlannedFile<'s> {
        match resource {
            Resource::Archive => PlannedFile::streamed(paths, |out| self.write_archive(out)),
            Resource::CatalogJson => {
                PlannedFile::streamed(paths, |out| self.write_catalog_json(out))
            }
            _ => {
                let path = paths[0];
                PlannedFile::whole(paths, move || self.render(path, resource).map(Cow::Owned))
            }
        }
    }
}
