//! This folder turns a catalog into a web site. It decides which files there are and what each
//! template is given. The markup itself is in the templates, which `theme/` loads.
//!
//! Start with `routes.rs`, which lists the path of every file apart from the parts of the search
//! index. `content.rs` makes the file at one path, as `serve` needs, and `plan.rs` turns all of
//! them into the work of a build. `pages/` has a file for each kind of page, and `page.rs` and
//! `frame.rs` hold what all pages need.
//!
//! Most other files make one *view*, which is a struct that is serialised for a template. The names
//! of a view's fields are template variables, so renaming one breaks the themes that projects have
//! written.
//!
//! A site can be *brief*, to keep it small. It is so by a setting, or by default if it has very
//! many old versions. Then the pages of its old versions leave most sections out, and its JSON has
//! no white space.

mod caches;
mod change_list;
mod content;
mod downloads;
mod errors;
mod examples;
mod fields;
mod figure;
mod fragment;
mod frame;
mod history;
mod links;
mod message;
mod navigation;
mod notes;
mod operations;
mod page;
mod pages;
mod plan;
mod resource;
mod routes;
mod script;
mod search;
mod traffic;
mod usages;
mod version_changes;

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;

use caches::SiteCaches;
pub(crate) use downloads::Download;

use crate::check::CatalogCaches;
use crate::config::{Config, OldVersions};
use crate::diff::DiffCache;
use crate::implementation::Comparison;
use crate::model::{Catalog, Problem, Topic, TypeId, address};
use crate::theme::Theme;
use crate::validate::EventValidator;

/// With this many versions, a site of full pages nears the 1 GB that GitHub Pages allows.
const MAX_VERSIONS_IN_FULL: usize = 10_000;

/// This is the web site of one catalog. Its files are made only when they are asked for.
pub(crate) struct Site<'a> {
    catalog: &'a Catalog,
    config: &'a Config,
    theme: &'a Theme,
    /// This is the result of comparing the catalog with the code that implements it.
    implementation: &'a Comparison,
    downloads: Vec<Download<'a>>,
    /// This is true if old versions have brief pages, and JSON has no white space.
    is_brief: bool,
    /// This is true if a main type has more than one version. A *main* type stands by itself in
    /// lists, as an event does, and is not just a part of others.
    has_history: bool,
    /// Overview diagrams leave out the link types that have these names.
    hidden_links: Vec<&'a str>,
    /// This maps each link type that any version declares to the path of its page.
    link_type_paths: IndexMap<&'a str, String>,
    /// This maps each of those link types to the types that declare it in some version.
    link_type_sources: BTreeMap<&'a str, BTreeSet<TypeId>>,
    /// An edition is a named release of the protocol. This maps the tag of each to the path of its
    /// page, in the catalog's order.
    edition_paths: IndexMap<&'a str, String>,
    /// These are the problems that the page of each type, module or application lists.
    problems: BTreeMap<Topic, Vec<Problem>>,
    event_validator: EventValidator<'a>,
    diff_cache: &'a DiffCache,
    caches: SiteCaches,
}

impl<'a> Site<'a> {
    pub(crate) fn new(
        catalog: &'a Catalog,
        config: &'a Config,
        theme: &'a Theme,
        implementation: &'a Comparison,
        catalog_caches: &'a CatalogCaches,
        downloads: Vec<Download<'a>>,
    ) -> Self {
        let hidden_links = config.hidden_links.as_deref().unwrap_or(catalog.common_links());
        let edition_tags = catalog.editions.iter().map(|edition| edition.tag.as_str());
        let link_type_sources = link_type_sources(catalog);

        Site {
            catalog,
            config,
            theme,
            implementation,
            downloads,
            is_brief: should_be_brief(catalog, config),
            has_history: catalog.types().any(|ty| ty.is_main() && ty.versions().len() > 1),
            hidden_links: hidden_links.iter().map(String::as_str).collect(),
            link_type_paths: address::pages_in("links", link_type_sources.keys().copied()),
            link_type_sources,
            edition_paths: address::pages_in("editions", edition_tags),
            problems: catalog.problems(&implementation.problems),
            event_validator: EventValidator::sharing(catalog, &catalog_caches.validators),
            diff_cache: &catalog_caches.diff,
            caches: SiteCaches::new(catalog),
        }
    }

    /// Returns whether old versions have brief pages.
    pub(crate) fn is_brief(&self) -> bool {
        self.is_brief
    }

    /// Returns the URL that the site is published at, if the configured base URL names a host.
    fn absolute_base_url(&self) -> Option<&'a str> {
        self.config.base_url.as_ref()?.with_host()
    }
}

/// Decides whether the site is brief. Unless the project says otherwise, it is brief if it has very
/// many versions and most of them are old ones.
fn should_be_brief(catalog: &Catalog, config: &Config) -> bool {
    match config.old_versions {
        OldVersions::Full => false,
        OldVersions::Brief => true,
        OldVersions::Auto => {
            let version_count = catalog.definitions().count();
            version_count > MAX_VERSIONS_IN_FULL && version_count > 2 * catalog.types().len()
        }
    }
}

/// Returns the name of each link type, with the types that declare it in any version.
fn link_type_sources(catalog: &Catalog) -> BTreeMap<&str, BTreeSet<TypeId>> {
    let mut sources = BTreeMap::<_, BTreeSet<_>>::new();
    for definition in catalog.definitions() {
        for link in definition.data().links.iter() {
            sources.entry(link.name.as_str()).or_default().insert(definition.id.of);
        }
    }
    sources
}
