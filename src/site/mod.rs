//! The catalog as a web site: which pages there are, and what each template is given.

mod change_list;
mod changelog;
mod changes;
mod channel_page;
mod downloads;
mod editions;
mod examples;
mod explorer;
mod faults;
mod fields;
mod former;
mod fragment;
mod frame;
mod guide;
mod history;
mod home;
mod link_types;
mod links;
mod llms;
mod matrix;
mod message;
mod notes;
mod operations;
mod page;
mod plan;
mod search;
mod service_lists;
mod service_page;
mod traffic;
mod type_page;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

pub(crate) use downloads::Download;
use plan::Resource;

use crate::check::CatalogCaches;
use crate::config::{Config, OldVersions};
use crate::diagram::{self, Diagram, Overview, Scope, ServiceMap};
use crate::diff::DiffCache;
use crate::export::version_files::{FormerFile, former_files};
use crate::export::{info, schemas};
use crate::implementation::Comparison;
use crate::model::change::Change;
use crate::model::{BranchCache, Catalog, Definition, Problem, Row, Topic, address};
use crate::source::{Digest, Memo};
use crate::theme::Theme;
use crate::validate::EventValidator;

/// With more versions than this, a site of full pages is about the 1 GB that GitHub Pages takes.
const MOST_IN_FULL: usize = 10_000;

pub(crate) struct Site<'a> {
    catalog: &'a Catalog,
    config: &'a Config,
    theme: &'a Theme,
    implementation: &'a Comparison,
    diff_cache: &'a DiffCache,
    downloads: Vec<Download<'a>>,
    /// Whether old versions have brief pages, and JSON has no white space, to keep a big site small.
    is_brief: bool,
    fragments: Memo<Digest, Arc<str>>,
    /// The HTML of the rows of fields.
    branches: BranchCache<Arc<str>>,
    infos: info::Writer,
    /// For each version of each type.
    versions: Vec<Vec<Kept>>,
    /// Whether every file is going to be made, rather than those that a browser asks for.
    is_planned: AtomicBool,
    /// The link types that overviews leave out.
    hidden_links: Vec<&'a str>,
    /// Whether anything has more than one version.
    has_history: bool,
    search: OnceLock<search::Index>,
    /// The address of each link type that any version declares.
    link_types: IndexMap<&'a str, String>,
    /// The address of each edition, by its tag.
    editions: IndexMap<&'a str, String>,
    former_files: OnceLock<Vec<FormerFile>>,
    contents: OnceLock<IndexMap<String, Resource, FxBuildHasher>>,
    overview: OnceLock<Overview>,
    service_map: OnceLock<ServiceMap>,
    problems: BTreeMap<Topic, Vec<Problem>>,
    event_validator: EventValidator<'a>,
    /// For each attachment.
    flows: Vec<OnceLock<Option<Diagram>>>,
    /// For each type, the changes that each of its versions brought.
    steps: Vec<OnceLock<Vec<Vec<Change>>>>,
}

/// What several files need of one version. A brief site keeps none of it.
#[derive(Default)]
struct Kept {
    neighbourhood: OnceLock<Box<Diagram>>,
    /// For its own file and for `catalog.json`.
    info: OnceLock<info::Written>,
    /// For its own file and for the archive.
    schema: OnceLock<Box<[u8]>>,
}

impl<'a> Site<'a> {
    pub(crate) fn new(
        catalog: &'a Catalog,
        config: &'a Config,
        theme: &'a Theme,
        implementation: &'a Comparison,
        caches: &'a CatalogCaches,
        downloads: Vec<Download<'a>>,
    ) -> Self {
        let declared = catalog.definitions().flat_map(|definition| definition.data().links.iter());
        let mut link_names = BTreeSet::new();
        link_names.extend(declared.map(|link| link.name.as_str()));
        Site {
            catalog,
            config,
            theme,
            implementation,
            diff_cache: &caches.diff,
            downloads,
            is_brief: match config.old_versions {
                OldVersions::Auto => {
                    catalog.definitions().count() > MOST_IN_FULL
                        && catalog.definitions().count() > 2 * catalog.types().len()
                }
                OldVersions::Full => false,
                OldVersions::Brief => true,
            },
            fragments: Memo::new(),
            branches: BranchCache::default(),
            infos: info::Writer::default(),
            versions: catalog
                .types()
                .map(|ty| ty.versions().map(|_| Kept::default()).collect())
                .collect(),
            is_planned: AtomicBool::new(false),
            hidden_links: config
                .hidden_links
                .as_deref()
                .unwrap_or(catalog.common_links())
                .iter()
                .map(String::as_str)
                .collect(),
            has_history: catalog.types().any(|ty| ty.is_main() && ty.versions().len() > 1),
            search: OnceLock::new(),
            link_types: address::pages_in("links", link_names),
            editions: address::pages_in(
                "editions",
                catalog.editions.iter().map(|e| e.tag.as_str()),
            ),
            former_files: OnceLock::new(),
            contents: OnceLock::new(),
            overview: OnceLock::new(),
            service_map: OnceLock::new(),
            problems: catalog.problems(&implementation.problems),
            event_validator: EventValidator::sharing(catalog, &caches.validators),
            flows: catalog.library.attachments.iter().map(|_| OnceLock::new()).collect(),
            steps: catalog.types().map(|_| OnceLock::new()).collect(),
        }
    }

    pub(crate) fn is_brief(&self) -> bool {
        self.is_brief
    }

    fn kept(&self, definition: Definition) -> &Kept {
        &self.versions[definition.id.of.0][definition.id.version]
    }

    fn info(&self, definition: Definition) -> &info::Written {
        self.kept(definition)
            .info
            .get_or_init(|| self.infos.both_forms(definition, &definition.field_rows()))
    }

    /// The outline for a page. The version's info is made from the same rows, if it is going to be needed.
    fn outline<'d>(&self, definition: Definition<'d>) -> Vec<Row<'d>> {
        let rows = definition.outline();
        if self.is_planned.load(Ordering::Relaxed) && !self.is_brief && definition.has_fields() {
            self.kept(definition).info.get_or_init(|| self.infos.both_forms(definition, &rows));
        }
        rows
    }

    fn schema(&self, definition: Definition) -> Cow<'_, [u8]> {
        if self.is_brief {
            return schemas::content(definition).into();
        }
        let make = || schemas::content(definition).as_slice().into();
        Cow::Borrowed(self.kept(definition).schema.get_or_init(make))
    }

    fn former_files(&self) -> &[FormerFile] {
        self.former_files.get_or_init(|| former_files(self.catalog))
    }

    fn overview(&self) -> &Overview {
        self.overview.get_or_init(|| {
            let title = format!("Overview of {}", self.catalog.library.title);
            Overview::new(self.catalog.latest(), Scope::Everything, &self.hidden_links, title)
        })
    }

    fn search(&self) -> &search::Index {
        self.search.get_or_init(|| search::Index::of(self))
    }

    fn service_map(&self) -> &ServiceMap {
        self.service_map.get_or_init(|| ServiceMap::whole(self.catalog, true))
    }

    /// The diagram of `definition`. Versions that have the same neighbours share one.
    fn neighbourhood(&self, definition: Definition) -> &Diagram {
        let twin =
            definition.of().versions().rfind(|other| diagram::same_neighbours(*other, definition));
        let kept = self.kept(twin.unwrap_or(definition));
        kept.neighbourhood.get_or_init(|| Box::new(diagram::neighbourhood(definition)))
    }
}

/// JSON that is safe inside a `<script>` element.
fn script_json(data: &impl serde::Serialize) -> String {
    let json = serde_json::to_string(data).expect("our values have only text for keys");
    json.replace('<', "\\u003c")
}

/// A script that hands `data` to the page's own. Unlike a fetch, it also loads from `file://`.
fn data_script(name: &str, data: &impl serde::Serialize) -> Vec<u8> {
    format!("window.{name} = {};\n", script_json(data)).into_bytes()
}
