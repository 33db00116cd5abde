//! This file keeps the results that several files of one site need, such as a diagram that is both
//! on a page and in a file of its own. Each result is made when it is first asked for, so `serve`
//! does only the work for the pages that a browser opens.
//!
//! The *info* of a version is the JSON that describes it to other programs. An *attachment* is a
//! file of the project that a description or a guide links to. A *brief* site is one, usually very
//! large, whose pages for old versions leave most sections out.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Site;
use super::resource::Resource;
use super::search::SearchIndex;
use crate::diagram::{self, Diagram, Overview, Scope, ServiceMap};
use crate::export::version_files::{FormerFile, former_files};
use crate::export::{info, schemas};
use crate::model::change::Change;
use crate::model::{BranchCache, Catalog, Definition, Row};
use crate::source::{Digest, Memo};

/// These are the results that one site has made so far.
pub(super) struct SiteCaches {
    /// This maps the path of every file, apart from the parts of the search index, to what that
    /// file is.
    pub(super) routes: OnceLock<IndexMap<String, Resource, FxBuildHasher>>,
    /// This is the HTML that pages have in common. See `fragment.rs`.
    pub(super) fragments: Memo<Digest, Arc<str>>,
    /// This is the HTML of the rows of each top-level field.
    pub(super) branches: BranchCache<Arc<str>>,
    /// This writes the info of each version.
    pub(super) info_writer: info::Writer,
    /// For each attachment, this is the diagram of its events, if it has one.
    pub(super) flow_diagrams: Vec<OnceLock<Option<Diagram>>>,
    /// For each type, these are the changes that each of its versions made.
    pub(super) version_changes: Vec<OnceLock<Vec<Vec<Change>>>>,
    /// This is true if every file is going to be made, and not only those that a browser asks for.
    pub(super) is_full_build: AtomicBool,
    /// This is indexed by type, and then by version.
    versions: Vec<Vec<VersionCache>>,
    search_index: OnceLock<SearchIndex>,
    former_files: OnceLock<Vec<FormerFile>>,
    overview: OnceLock<Overview>,
    service_map: OnceLock<ServiceMap>,
}

/// This is what several files need of one version. A brief site keeps none of it.
#[derive(Default)]
struct VersionCache {
    neighbourhood: OnceLock<Box<Diagram>>,
    /// The info is in a file of its own, and in `catalog.json`.
    info: OnceLock<info::Written>,
    /// The schema is in a file of its own, and in the archive of all schemas.
    schema: OnceLock<Box<[u8]>>,
}

impl SiteCaches {
    /// Makes empty caches, with a slot for each attachment, type and version of `catalog`.
    pub(super) fn new(catalog: &Catalog) -> Self {
        let versions =
            catalog.types().map(|ty| ty.versions().map(|_| VersionCache::default()).collect());

        SiteCaches {
            routes: OnceLock::new(),
            fragments: Memo::new(),
            branches: BranchCache::default(),
            info_writer: info::Writer::default(),
            flow_diagrams: catalog.library.attachments.iter().map(|_| OnceLock::new()).collect(),
            version_changes: catalog.types().map(|_| OnceLock::new()).collect(),
            is_full_build: AtomicBool::new(false),
            versions: versions.collect(),
            search_index: OnceLock::new(),
            former_files: OnceLock::new(),
            overview: OnceLock::new(),
            service_map: OnceLock::new(),
        }
    }

    fn of_version(&self, definition: Definition) -> &VersionCache {
        &self.versions[definition.id.of.0][definition.id.version]
    }
}

impl Site<'_> {
    /// Returns the JSON that describes `definition` to programs.
    pub(super) fn info(&self, definition: Definition) -> &info::Written {
        let cell = &self.caches.of_version(definition).info;
        cell.get_or_init(|| {
            self.caches.info_writer.both_forms(definition, &definition.field_rows())
        })
    }

    /// Returns the rows of fields for the page of `definition`.
    ///
    /// The version's info is made from the same rows. If it is going to be needed, it is made now,
    /// so that the rows are not listed twice.
    pub(super) fn outline<'d>(&self, definition: Definition<'d>) -> Vec<Row<'d>> {
        let rows = definition.outline();

        let is_full_build = self.caches.is_full_build.load(Ordering::Relaxed);
        if is_full_build && !self.is_brief && definition.has_fields() {
            let cell = &self.caches.of_version(definition).info;
            cell.get_or_init(|| self.caches.info_writer.both_forms(definition, &rows));
        }
        rows
    }

    /// Returns the JSON Schema that is published for `definition`.
    pub(super) fn schema(&self, definition: Definition) -> Cow<'_, [u8]> {
        if self.is_brief {
            return schemas::content(definition).into();
        }

        let cell = &self.caches.of_version(definition).schema;
        Cow::Borrowed(cell.get_or_init(|| schemas::content(definition).as_slice().into()))
    }

    /// Returns the diagram of `definition` and the types next to it. Versions that have the same
    /// neighbours share one diagram, which is kept with the newest of them.
    pub(super) fn neighbourhood(&self, definition: Definition) -> &Diagram {
        let newest_alike =
            definition.of().versions().rfind(|other| diagram::same_neighbours(*other, definition));

        let cell = &self.caches.of_version(newest_alike.unwrap_or(definition)).neighbourhood;
        cell.get_or_init(|| Box::new(diagram::neighbourhood(definition)))
    }

    /// Returns the diagram of the latest versions of all types.
    pub(super) fn overview(&self) -> &Overview {
        self.caches.overview.get_or_init(|| {
            let title = format!("Overview of {}", self.catalog.library.title);
            Overview::new(self.catalog.latest(), Scope::Everything, &self.hidden_links, title)
        })
    }

    /// Returns the diagram of all services, with labels on its lines.
    pub(super) fn service_map(&self) -> &ServiceMap {
        self.caches.service_map.get_or_init(|| ServiceMap::whole(self.catalog, true))
    }

    pub(super) fn search_index(&self) -> &SearchIndex {
        self.caches.search_index.get_or_init(|| SearchIndex::new(self))
    }

    /// Returns the schema files that an earlier release of eventbook published under other paths.
    pub(super) fn former_files(&self) -> &[FormerFile] {
        self.caches.former_files.get_or_init(|| former_files(self.catalog))
    }
}
