//! This file lists the files of a site, and finds the one at a given path. A *route* is a path
//! together with the resource that is there. How each path is spelt is in `model::address`.
//!
//! A *former* path is one that an earlier release of eventbook gave to a file of this project. A
//! site can keep such paths, mostly as redirects, so that links to them still work.

use std::collections::HashSet;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Site;
use super::resource::{RedirectTarget, Resource};
use crate::model::{FormerType, Type, address};

/// Every site has these files. Those that are slowest to make come first.
const FIXED_ROUTES: [(&str, Resource); 13] = [
    (address::ARCHIVE, Resource::Archive),
    (address::MODEL, Resource::CatalogJson),
    (address::LLMS, Resource::LlmsTxt),
    (address::HOME, Resource::Home),
    (address::OVERVIEW_SVG, Resource::OverviewSvg),
    (address::EXPLORER, Resource::Explorer),
    (address::EXPLORER_DATA, Resource::ExplorerData),
    (address::SEARCH_INDEX, Resource::SearchNames),
    (address::LINK_TYPES, Resource::LinkTypes),
    (address::EDITIONS, Resource::Editions),
    (address::CHANGES, Resource::Changelog),
    (address::NOT_FOUND, Resource::NotFound),
    (".nojekyll", Resource::Empty),
];

/// This is one file of the site.
pub(super) struct Route {
    pub(super) path: String,
    pub(super) resource: Resource,
}

/// This is a list of routes that is being put together.
#[derive(Default)]
struct RouteList {
    routes: Vec<Route>,
}

impl RouteList {
    fn add(&mut self, path: impl Into<String>, resource: Resource) {
        self.routes.push(Route { path: path.into(), resource });
    }
}

impl Site<'_> {
    /// Returns every file by its path, apart from the parts of the search index. A static file of
    /// the theme takes the place of a generated file that has the same path.
    pub(super) fn routes(&self) -> &IndexMap<String, Resource, FxBuildHasher> {
        self.caches.routes.get_or_init(|| {
            let generated = self.generated_routes().into_iter();
            let generated = generated.map(|route| (route.path, route.resource));
            let copied =
                self.theme.static_files.keys().map(|path| (path.clone(), Resource::Static));
            generated.chain(copied).collect()
        })
    }

    /// Returns what is at `path`.
    pub(super) fn resource_at(&self, path: &str) -> Option<Resource> {
        // When `serve` reloads, the browser mostly asks for static files and for the page of a
        // type. Those are found without listing the whole site.
        if self.theme.static_files.contains_key(path) {
            return Some(Resource::Static);
        }
        if let Some(resource) = self.type_resource_at(path) {
            return Some(resource);
        }

        self.routes().get(path).copied()
    }

    /// Returns what is at `path`, if that is one of the files of a type.
    fn type_resource_at(&self, path: &str) -> Option<Resource> {
        let slug = address::slug_in(path)?;
        let ty = self.catalog.types().find(|ty| ty.slug() == slug)?;

        let mut list = RouteList::default();
        self.add_type_routes(ty, &mut list);

        // If two routes have one path, the last counts, as it does in `routes`.
        let route = list.routes.into_iter().rfind(|route| route.path == path)?;
        Some(route.resource)
    }

    /// Lists every generated file. The slowest to make come first, so that a build starts on them
    /// early.
    pub(super) fn generated_routes(&self) -> Vec<Route> {
        let mut list = RouteList::default();
        for (path, resource) in FIXED_ROUTES {
            list.add(path, resource);
        }
        if self.absolute_base_url().is_some() {
            list.add(address::SITEMAP, Resource::Sitemap);
        }
        if self.has_feed() {
            list.add(address::FEED, Resource::Feed);
        }

        for ty in self.catalog.types() {
            self.add_type_routes(ty, &mut list);
        }
        if self.catalog.has_services() {
            self.add_service_routes(&mut list);
        }

        for (index, path) in self.link_type_paths.values().enumerate() {
            list.add(path, Resource::LinkType(index));
        }
        for (index, path) in self.edition_paths.values().enumerate() {
            list.add(path, Resource::Edition(index));
        }
        for (index, download) in self.downloads.iter().enumerate() {
            list.add(&download.path, Resource::Download(index));
        }
        for (index, group) in self.catalog.groups.iter().enumerate() {
            list.add(address::of_group(group), Resource::Group(index));
        }

        self.add_library_routes(&mut list);
        self.add_former_routes(&mut list);
        list.routes
    }

    /// Adds the pages, the diagram and the schemas of one type.
    fn add_type_routes(&self, ty: Type, list: &mut RouteList) {
        let latest = ty.latest();
        list.add(address::of_type(ty), Resource::Definition(latest.id));
        list.add(address::of_neighbourhood(ty), Resource::NeighbourhoodSvg(ty.id));
        if ty.versions().len() > 1 {
            list.add(address::of_changes(ty), Resource::Changes(ty.id));
        }

        for definition in ty.versions() {
            let id = definition.id;
            if definition.version().is_numbered() {
                // The latest version's page is at the type's path too. A brief site, which saves
                // space, has it only there, and redirects from the version's own path.
                let page = if self.is_brief && definition.is_latest() {
                    Resource::Redirect(RedirectTarget::Version(id))
                } else {
                    Resource::Definition(id)
                };
                list.add(address::of_version(definition), page);
            }
            if let Some(original) = &definition.data().original {
                list.add(address::of_original(definition, original), Resource::Original(id));
            }
            if definition.is_published() {
                list.add(address::of_schema(definition), Resource::Schema(id));
                list.add(address::of_info(definition), Resource::Info(id));
            }
        }

        if latest.is_published() && latest.version().is_numbered() {
            list.add(address::of_latest_schema(ty), Resource::Schema(latest.id));
        }
    }

    /// Adds the pages of services and channels, and the map of the services.
    fn add_service_routes(&self, list: &mut RouteList) {
        list.add(address::SERVICES, Resource::Services);
        list.add(address::SERVICE_MAP_SVG, Resource::ServiceMapSvg);
        list.add(address::CHANNELS, Resource::Channels);

        for service in self.catalog.services() {
            list.add(address::of_service(service), Resource::Service(service.id));
        }
        for (index, area) in self.catalog.areas().iter().enumerate() {
            list.add(address::of_area(area), Resource::Area(index));
        }
        for channel in self.catalog.channels() {
            list.add(address::of_channel(channel), Resource::Channel(channel.id));
        }
    }

    /// Adds the guides, the files that something links to, and the example files.
    fn add_library_routes(&self, list: &mut RouteList) {
        let library = &self.catalog.library;
        for (index, guide) in library.guides.iter().enumerate() {
            list.add(address::of_guide(guide), Resource::Guide(index));
        }
        for (index, attachment) in library.attachments.iter().enumerate() {
            list.add(address::of_attachment(attachment), Resource::Attachment(index));
        }
        for (id, samples) in &library.samples {
            for (index, sample) in samples.iter().enumerate() {
                list.add(address::of_sample(sample), Resource::Sample(*id, index));
            }
        }
    }

    /// Adds the former paths. A path that is already in `list`, in any letter case, keeps its
    /// resource.
    fn add_former_routes(&self, list: &mut RouteList) {
        let former = self.former_routes();
        if former.is_empty() {
            return;
        }

        let mut taken: HashSet<_> =
            list.routes.iter().map(|route| route.path.to_lowercase()).collect();
        for route in former {
            if taken.insert(route.path.to_lowercase()) {
                list.routes.push(route);
            }
        }
    }

    /// Lists all former paths, including those that something else has today.
    fn former_routes(&self) -> Vec<Route> {
        let catalog = self.catalog;
        let mut list = RouteList::default();

        for former in catalog.moved_types() {
            self.add_moved_type_routes(former, &mut list);
        }

        // The page of a former group leads to the group that its first type is in today.
        if catalog.keeps_former_addresses {
            for former in catalog.former() {
                if let Some(slug) = &former.group
                    && let Some(definition) = former.current(catalog)
                {
                    let target = RedirectTarget::Group(definition.of().group_index());
                    list.add(address::of_group_slug(slug), Resource::Redirect(target));
                }
            }
        }

        for (index, file) in self.former_files().iter().enumerate() {
            list.add(format!("schemas/{}", file.path), Resource::FormerSchema(index));
            list.add(format!("info/{}", file.path), Resource::FormerInfo(index));
        }
        list.routes
    }

    /// Adds redirects from the former pages of one type, and its diagram at the former path.
    fn add_moved_type_routes(&self, former: &FormerType, list: &mut RouteList) {
        let Some(latest) = former.versions.iter().rev().find_map(|version| version.current) else {
            return;
        };
        let folder = address::folder_of(&former.slug, former.is_event);

        let to_latest = Resource::Redirect(RedirectTarget::Version(latest));
        list.add(format!("{folder}/index.html"), to_latest);

        for version in &former.versions {
            if let Some(id) = version.current
                && version.version.is_numbered()
            {
                let path = format!("{folder}/{}.html", version.version);
                list.add(path, Resource::Redirect(RedirectTarget::Version(id)));
            }
        }

        if former.versions.len() > 1 {
            let has_changes_page = self.catalog.get(latest.of).versions().len() > 1;
            let redirect = if has_changes_page {
                Resource::Redirect(RedirectTarget::Changes(latest.of))
            } else {
                to_latest
            };
            list.add(format!("{folder}/changes.html"), redirect);
        }

        list.add(address::of_diagram(&former.slug), Resource::NeighbourhoodSvg(latest.of));
    }
}
