//! Which files a site has, and what renders each.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::{self, Write};
use std::sync::atomic::Ordering;

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;
use serde_json::value::RawValue;

use super::page::Page;
use super::{
    Site, address, changelog, changes, channel_page, editions, explorer, former, frame, guide,
    home, link_types, llms, service_lists, service_page, type_page,
};
use crate::diagram::{Medium, neighbourhood};
use crate::export::{archive, model, schemas};
use crate::finding::{Error, Result};
use crate::model::{ChannelId, Definition, DefinitionId, ServiceId, Type, TypeId};
use crate::output::{Files, PlannedFile, in_memory, pretty_json};

/// What one file of the site is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Resource {
    Home,
    NotFound,
    Sitemap,
    Definition(DefinitionId),
    Changes(TypeId),
    Changelog,
    Feed,
    Explorer,
    ExplorerData,
    SearchIndex,
    LinkTypes,
    LinkType(usize),
    Editions,
    Edition(usize),
    Group(usize),
    Services,
    Service(ServiceId),
    Area(usize),
    ServiceMapSvg,
    Channels,
    Channel(ChannelId),
    Guide(usize),
    Attachment(usize),
    OverviewSvg,
    NeighbourhoodSvg(TypeId),
    Schema(DefinitionId),
    Original(DefinitionId),
    Info(DefinitionId),
    /// By its definition, and its place among that one's.
    Sample(DefinitionId, usize),
    Redirect(former::Moved),
    FormerSchema(usize),
    FormerInfo(usize),
    Archive,
    Model,
    Llms,
    Download(usize),
    /// Its being there is all that matters.
    Marker,
    /// One of the theme's files, as it is.
    Static,
}

impl Site<'_> {
    /// Every generated file, the slowest to make first.
    pub(super) fn generated(&self) -> Vec<(String, Resource)> {
        let (catalog, library) = (self.catalog, &self.catalog.library);
        let fixed = [
            (address::ARCHIVE, Resource::Archive),
            (address::MODEL, Resource::Model),
            (address::LLMS, Resource::Llms),
            (address::HOME, Resource::Home),
            (address::OVERVIEW_SVG, Resource::OverviewSvg),
            (address::EXPLORER, Resource::Explorer),
            (address::EXPLORER_DATA, Resource::ExplorerData),
            (address::SEARCH_INDEX, Resource::SearchIndex),
            (address::LINK_TYPES, Resource::LinkTypes),
            (address::EDITIONS, Resource::Editions),
            (address::CHANGES, Resource::Changelog),
            (address::NOT_FOUND, Resource::NotFound),
            (".nojekyll", Resource::Marker),
        ];
        let has_host = self.config.base_url.as_ref().is_some_and(|url| url.with_host().is_some());
        let sitemap = has_host.then_some((address::SITEMAP, Resource::Sitemap));
        let mut plan: Vec<_> = fixed
            .into_iter()
            .chain(sitemap)
            .chain(self.has_feed().then_some((address::FEED, Resource::Feed)))
            .map(|(p, r)| (p.to_owned(), r))
            .collect();
        plan.extend(catalog.types().flat_map(|ty| self.files_of(ty)));
        plan.extend(self.service_pages());
        plan.extend(self.link_types.values().cloned().zip((0..).map(Resource::LinkType)));
        plan.extend(self.editions.values().cloned().zip((0..).map(Resource::Edition)));
        plan.extend(
            self.downloads
                .iter()
                .map(|download| download.address.clone())
                .zip((0..).map(Resource::Download)),
        );
        let groups = catalog.groups.iter().map(address::of_group);
        plan.extend(groups.zip((0..).map(Resource::Group)));
        plan.extend(library.guides.iter().map(address::of_guide).zip((0..).map(Resource::Guide)));
        let attachments = library.attachments.iter().map(address::of_attachment);
        plan.extend(attachments.zip((0..).map(Resource::Attachment)));
        for (id, samples) in &library.samples {
            plan.extend(
                samples
                    .iter()
                    .map(address::of_sample)
                    .zip((0..).map(|at| Resource::Sample(*id, at))),
            );
        }
        let mut old = former::addresses(catalog);
        for (index, file) in self.former_files().iter().enumerate() {
            old.push((format!("schemas/{}", file.path), Resource::FormerSchema(index)));
            old.push((format!("info/{}", file.path), Resource::FormerInfo(index)));
        }
        if !old.is_empty() {
            let mut taken: HashSet<_> = plan.iter().map(|(path, _)| path.to_lowercase()).collect();
            plan.extend(old.into_iter().filter(|(path, _)| taken.insert(path.to_lowercase())));
        }
        plan
    }

    fn files_of(&self, ty: Type) -> Vec<(String, Resource)> {
        let mut plan = Vec::new();
        plan.push((address::of_type(ty), Resource::Definition(ty.latest().id)));
        plan.push((address::of_neighbourhood(ty), Resource::NeighbourhoodSvg(ty.id)));
        if ty.versions().len() > 1 {
            plan.push((address::of_changes(ty), Resource::Changes(ty.id)));
        }
        for definition in ty.versions() {
            if definition.version().is_numbered() {
                let page = if self.is_brief && definition.is_latest() {
                    Resource::Redirect(former::Moved::Version(definition.id))
                } else {
                    Resource::Definition(definition.id)
                };
                plan.push((address::of_version(definition), page));
            }
            if let Some(original) = &definition.data().original {
                plan.push((
                    address::of_original(definition, original),
                    Resource::Original(definition.id),
                ));
            }
            if definition.is_published() {
                plan.push((address::of_schema(definition), Resource::Schema(definition.id)));
                plan.push((address::of_info(definition), Resource::Info(definition.id)));
            }
        }
        if ty.latest().is_published() && ty.latest().version().is_numbered() {
            plan.push((address::of_latest_schema(ty), Resource::Schema(ty.latest().id)));
        }
        plan
    }

    fn service_pages(&self) -> Vec<(String, Resource)> {
        let catalog = self.catalog;
        if !catalog.has_services() {
            return Vec::new();
        }
        let fixed = [
            (address::SERVICES, Resource::Services),
            (address::SERVICE_MAP_SVG, Resource::ServiceMapSvg),
            (address::CHANNELS, Resource::Channels),
        ];
        let mut pages = Vec::from(fixed.map(|(path, resource)| (path.to_owned(), resource)));
        pages.extend(
            catalog.services().map(|one| (address::of_service(one), Resource::Service(one.id))),
        );
        pages.extend(catalog.areas().iter().map(address::of_area).zip((0..).map(Resource::Area)));
        pages.extend(
            catalog.channels().map(|one| (address::of_channel(one), Resource::Channel(one.id))),
        );
        pages
    }

    fn render(&self, path: &str, resource: Resource) -> Result<Vec<u8>> {
        let (catalog, page) = (self.catalog, Page::new(self, path));
        let file = |diagram| Ok(page.svg(diagram, Medium::Standalone).into_bytes());
        let rendered = match resource {
            Resource::Home => home::home(&page),
            Resource::NotFound => frame::not_found(&page),
            Resource::Sitemap => frame::sitemap(&page),
            Resource::Definition(id) => type_page::render(&page, catalog.definition(id)),
            Resource::Changes(id) => changes::render(&page, catalog.get(id)),
            Resource::Explorer => explorer::render(&page),
            Resource::ExplorerData => Ok(explorer::data(self)),
            Resource::SearchIndex => Ok(self.search().names.clone()),
            Resource::Changelog => changelog::render(&page),
            Resource::Feed => changelog::feed(&page),
            Resource::LinkTypes => link_types::index(&page),
            Resource::LinkType(index) => link_types::render(&page, index),
            Resource::Editions => editions::index(&page),
            Resource::Edition(index) => editions::render(&page, index),
            Resource::Group(index) => home::group(&page, index),
            Resource::Services => service_lists::services(&page),
            Resource::Area(index) => service_lists::area(&page, index),
            Resource::Channels => service_lists::channels(&page),
            Resource::Service(id) => service_page::render(&page, catalog.service(id)),
            Resource::Channel(id) => channel_page::render(&page, catalog.channel(id)),
            Resource::ServiceMapSvg => file(&self.service_map().diagram),
            Resource::Original(id) => Ok(catalog
                .definition(id)
                .data()
                .original
                .iter()
                .flat_map(|original| original.content.bytes())
                .collect()),
            Resource::Guide(index) => guide::render(&page, index),
            Resource::Attachment(index) => Ok(catalog.library.attachments[index].content.clone()),
            Resource::OverviewSvg => file(&self.overview().diagram),
            Resource::NeighbourhoodSvg(id) if self.is_brief => {
                let diagram = neighbourhood(catalog.get(id).latest());
                Ok(page.svg(&diagram, Medium::Standalone).into_bytes())
            }
            Resource::NeighbourhoodSvg(id) => file(self.neighbourhood(catalog.get(id).latest())),
            Resource::Schema(id) if self.is_brief => {
                Ok(catalog.definition(id).published_schema().to_string().into_bytes())
            }
            Resource::Schema(id) => Ok(self.schema(catalog.definition(id)).into_owned()),
            Resource::Archive => Ok(in_memory(|out| self.write_archive(out))),
            Resource::Info(id) if self.is_brief => {
                Ok(self.info_line(catalog.definition(id)).get().into())
            }
            Resource::Info(id) => Ok(self.info(catalog.definition(id)).file.to_vec()),
            Resource::Sample(id, at) => Ok(pretty_json(&catalog.library.samples[&id][at].value)),
            Resource::Redirect(to) => former::redirect(&page, to),
            Resource::FormerSchema(index) => Ok(self.former_files()[index].schema(catalog)),
            Resource::FormerInfo(index) => Ok(self.former_files()[index].info(catalog)),
            Resource::Model => Ok(in_memory(|out| self.write_model(out))),
            Resource::Llms => llms::render(&page),
            Resource::Download(index) => return self.downloads[index].content(),
            Resource::Marker => Ok(Vec::new()),
            Resource::Static => Ok(self.theme.static_files[path].to_vec()),
        };
        Ok(rendered?)
    }

    fn write_archive(&self, out: &mut dyn Write) -> io::Result<()> {
        archive::write_zip(schemas::each(self.catalog, |one| self.schema(one)), out)
    }

    fn write_model(&self, out: &mut dyn Write) -> io::Result<()> {
        model::write_catalog(self.catalog.latest(), &|one| self.info_line(one), out)
    }

    fn info_line(&self, definition: Definition) -> Box<RawValue> {
        if self.is_brief { self.infos.line(definition) } else { self.info(definition).line.clone() }
    }

    /// Every file. One of the theme's takes the place of a generated one.
    fn contents(&self) -> &IndexMap<String, Resource, FxBuildHasher> {
        self.contents.get_or_init(|| {
            let given = self.theme.static_files.keys().map(|path| (path.clone(), Resource::Static));
            self.generated().into_iter().chain(given).collect()
        })
    }

    /// A reload asks for the theme's files and a type's page, which are found without listing all the rest.
    fn resource(&self, path: &str) -> Option<Resource> {
        if self.theme.static_files.contains_key(path) {
            return Some(Resource::Static);
        }
        let of_a_type = || {
            let slug = address::slug_in(path)?;
            let ty = self.catalog.types().find(|ty| ty.slug() == slug)?;
            // Of two files with one path the last counts, as in `contents`.
            self.files_of(ty)
                .into_iter()
                .rfind(|(own, _)| own == path)
                .map(|(_, resource)| resource)
        };
        of_a_type().or_else(|| self.contents().get(path).copied())
    }

    pub(crate) fn has(&self, path: &str) -> bool {
        self.resource(path).is_some() || self.search_part(path).is_some()
    }

    /// The content at `path`, which the site has.
    pub(crate) fn file(&self, path: &str) -> Result<Vec<u8>> {
        match self.resource(path) {
            Some(resource) => self.render(path, resource),
            None => Ok(self.search_part(path).unwrap_or_default().to_vec()),
        }
    }

    /// How many parts the search index has is known only once it is made, which `serve` puts off until one is asked for.
    fn search_part(&self, path: &str) -> Option<&[u8]> {
        let name = path.strip_prefix(address::SEARCH)?;
        self.search().parts.get(&format!("{}{name}", address::SEARCH)).map(Vec::as_slice)
    }

    /// The work of a build. A page that has two addresses in one folder is rendered once.
    pub(crate) fn plan(&self) -> Vec<PlannedFile<'_>> {
        self.is_planned.store(true, Ordering::Relaxed);
        // The search index decides how many files there are. While one core makes it, the others prepare for the pages.
        let drawn: Vec<_> =
            if self.is_brief { Vec::new() } else { self.catalog.definitions().collect() };
        let prepare = |one: Definition| {
            self.neighbourhood(one);
            self.step_to(one);
        };
        let types = drawn.par_chunk_by(|one, next| one.id.of == next.id.of);
        let prepare_all = || types.for_each(|versions| versions.iter().copied().for_each(prepare));
        rayon::join(|| self.search(), || rayon::join(prepare_all, || self.overview()));
        let mut alike = IndexMap::<_, Vec<&str>>::new();
        for (path, resource) in self.contents() {
            let folder = if *resource == Resource::Static { None } else { path.rsplit_once('/') };
            alike
                .entry((resource, folder.map_or(path.as_str(), |(folder, _)| folder)))
                .or_default()
                .push(path);
        }
        if !self.is_brief {
            // It is put together from what the pages leave behind.
            alike.sort_by_key(|(resource, _), _| **resource == Resource::Model);
        }
        let planned = alike.into_values().map(|paths| {
            let first = paths[0];
            match self.contents()[first] {
                Resource::Archive => PlannedFile::streamed(paths, |out| self.write_archive(out)),
                Resource::Model => PlannedFile::streamed(paths, |out| self.write_model(out)),
                resource => {
                    PlannedFile::whole(paths, move || self.render(first, resource).map(Cow::Owned))
                }
            }
        });
        let search =
            self.search().parts.iter().filter(|(path, _)| !self.contents().contains_key(*path));
        planned
            .chain(
                search.map(|(path, content)| {
                    PlannedFile::whole(vec![path], move || Ok(content.into()))
                }),
            )
            .collect()
    }

    pub(crate) fn render_all(&self) -> Result<Files> {
        let made = self.plan().into_par_iter().map(|one| Ok((one.in_memory()?, one.paths)));
        let mut files = Files::default();
        for (content, paths) in Error::gather(made.collect())? {
            paths.into_iter().for_each(|path| files.insert(path, content.as_ref()));
        }
        Ok(files)
    }
}
