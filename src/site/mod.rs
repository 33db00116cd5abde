//! The catalog as a web site: which pages there are, and what each template is given.

mod address;
mod changes;
mod editions;
mod examples;
mod explorer;
mod fields;
mod frame;
mod guide;
mod history;
mod home;
mod link_types;
mod links;
mod llms;
mod matrix;
mod notes;
mod operations;
mod page;
mod search;
mod type_page;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use indexmap::IndexMap;
use rayon::prelude::*;

pub(crate) use address::{NOT_FOUND, encode_path};
use page::Page;

use crate::config::Config;
use crate::diagram::{self, Diagram, Medium, Overview, Scope};
use crate::diff::Change;
use crate::error::{Error, Result};
use crate::export::{Target, archive, info, schemas};
use crate::finding::Finding;
use crate::implementation::Comparison;
use crate::model::{Catalog, DefinitionId, Problem, Topic, TypeId};
use crate::output::{Files, pretty_json};
use crate::theme::Theme;
use crate::validate::Judge;

/// What one file of the site is.
#[derive(Clone, Copy, PartialEq)]
enum Resource {
    Home,
    NotFound,
    Sitemap,
    Definition(DefinitionId),
    Changes(TypeId),
    Explorer,
    ExplorerData,
    SearchIndex,
    LinkTypes,
    LinkType(usize),
    Editions,
    Edition(usize),
    Group(usize),
    Guide(usize),
    Attachment(usize),
    OverviewSvg,
    NeighbourhoodSvg(TypeId),
    Schema(DefinitionId),
    Info(DefinitionId),
    Archive,
    Model,
    Llms,
    Download(usize),
    /// Its being there is all that matters.
    Marker,
}

pub(crate) struct Site<'a> {
    catalog: &'a Catalog,
    config: &'a Config,
    theme: &'a Theme,
    implementation: &'a Comparison,
    /// What each is called, its address, and its files.
    downloads: Vec<(&'a str, String, Files)>,
    /// The link types that overviews leave out.
    hidden_links: Vec<&'a str>,
    /// The address of each link type that any version declares.
    link_types: IndexMap<&'a str, String>,
    /// The address of each edition, by its tag.
    editions: IndexMap<&'a str, String>,
    overview: OnceLock<Overview>,
    problems: BTreeMap<Topic, Vec<Problem>>,
    judge: Judge<'a>,
    /// For each attachment.
    flows: Vec<OnceLock<Option<Diagram>>>,
    /// For each type, the changes that each of its versions brought.
    steps: Vec<OnceLock<Vec<Vec<Change>>>>,
}

impl<'a> Site<'a> {
    pub(crate) fn new(
        catalog: &'a Catalog,
        config: &'a Config,
        theme: &'a Theme,
        implementation: &'a Comparison,
        downloads: Vec<(&'a Target, Files)>,
    ) -> Self {
        let hidden_links = match &config.hidden_links {
            Some(names) => names.iter().map(String::as_str).collect(),
            None => catalog.latest().common_links(),
        };
        let declared = catalog.definitions().flat_map(|definition| &definition.data().links);
        let link_names: BTreeSet<_> = declared.map(|link| link.name.as_str()).collect();
        Site {
            catalog,
            config,
            theme,
            implementation,
            downloads: downloads
                .into_iter()
                .map(|(target, files)| {
                    (target.title(), address::of_download(target, &files), files)
                })
                .collect(),
            hidden_links,
            link_types: address::pages_in("links", link_names),
            editions: address::pages_in(
                "editions",
                catalog.editions.iter().map(|e| e.tag.as_str()),
            ),
            overview: OnceLock::new(),
            problems: catalog.problems(&implementation.problems),
            judge: Judge::new(catalog),
            flows: catalog.library.attachments.iter().map(|_| OnceLock::new()).collect(),
            steps: catalog.types().map(|_| OnceLock::new()).collect(),
        }
    }

    fn overview(&self) -> &Overview {
        self.overview.get_or_init(|| {
            let title = format!("Overview of {}", self.catalog.library.title);
            Overview::new(self.catalog.latest(), Scope::Everything, &self.hidden_links, title)
        })
    }

    /// Every generated file, the slowest to make first.
    fn plan(&self) -> Vec<(String, Resource)> {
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
            (address::NOT_FOUND, Resource::NotFound),
            (".nojekyll", Resource::Marker),
        ];
        let has_host = self.config.base_url.as_ref().is_some_and(|url| !url.0.starts_with('/'));
        let sitemap = has_host.then_some((address::SITEMAP, Resource::Sitemap));
        let mut plan: Vec<_> =
            fixed.into_iter().chain(sitemap).map(|(p, r)| (p.to_owned(), r)).collect();
        for ty in catalog.types() {
            plan.push((address::of_type(ty), Resource::Definition(ty.latest().id)));
            plan.push((address::of_neighbourhood(ty), Resource::NeighbourhoodSvg(ty.id)));
            if ty.versions().len() > 1 {
                plan.push((address::of_changes(ty), Resource::Changes(ty.id)));
            }
            for definition in ty.versions() {
                if definition.version().is_numbered() {
                    plan.push((
                        address::of_version(definition),
                        Resource::Definition(definition.id),
                    ));
                }
                if ty.is_published() {
                    plan.push((address::of_schema(definition), Resource::Schema(definition.id)));
                    plan.push((address::of_info(definition), Resource::Info(definition.id)));
                }
            }
        }
        plan.extend(self.link_types.values().cloned().zip((0..).map(Resource::LinkType)));
        plan.extend(self.editions.values().cloned().zip((0..).map(Resource::Edition)));
        plan.extend(
            self.downloads
                .iter()
                .map(|(_, path, _)| path.clone())
                .zip((0..).map(Resource::Download)),
        );
        let groups = catalog.groups.iter().map(address::of_group);
        plan.extend(groups.zip((0..).map(Resource::Group)));
        plan.extend(library.guides.iter().map(address::of_guide).zip((0..).map(Resource::Guide)));
        let attachments = library.attachments.iter().map(address::of_attachment);
        plan.extend(attachments.zip((0..).map(Resource::Attachment)));
        plan
    }

    fn render(&self, path: &str, resource: Resource) -> Result<Vec<u8>, Finding> {
        let (catalog, page) = (self.catalog, Page::new(self, path));
        let file = |diagram| Ok(page.svg(diagram, Medium::Standalone).into_bytes());
        match resource {
            Resource::Home => home::home(&page),
            Resource::NotFound => frame::not_found(&page),
            Resource::Sitemap => frame::sitemap(&page),
            Resource::Definition(id) => type_page::render(&page, catalog.definition(id)),
            Resource::Changes(id) => changes::render(&page, catalog.get(id)),
            Resource::Explorer => explorer::render(&page),
            Resource::ExplorerData => Ok(explorer::data(self)),
            Resource::SearchIndex => Ok(search::index(self)),
            Resource::LinkTypes => link_types::index(&page),
            Resource::LinkType(index) => link_types::render(&page, index),
            Resource::Editions => editions::index(&page),
            Resource::Edition(index) => editions::render(&page, index),
            Resource::Group(index) => home::group(&page, index),
            Resource::Guide(index) => guide::render(&page, index),
            Resource::Attachment(index) => Ok(catalog.library.attachments[index].content.clone()),
            Resource::OverviewSvg => file(&self.overview().diagram),
            Resource::NeighbourhoodSvg(id) => {
                file(&diagram::neighbourhood(catalog.get(id).latest()))
            }
            Resource::Schema(id) => Ok(schemas::content(catalog.definition(id))),
            Resource::Archive => Ok(archive::zip(&schemas::export(catalog))),
            Resource::Info(id) => Ok(pretty_json(&info::info(catalog.definition(id)))),
            Resource::Model => Ok(info::catalog_json(catalog)),
            Resource::Llms => llms::render(&page),
            Resource::Download(index) => {
                Ok(match self.downloads[index].2.iter().collect::<Vec<_>>()[..] {
                    [(_, only)] if !path.ends_with(".zip") => only.to_vec(),
                    _ => archive::zip(&self.downloads[index].2),
                })
            }
            Resource::Marker => Ok(Vec::new()),
        }
    }

    pub(crate) fn render_all(&self) -> Result<Files> {
        let rendered: Vec<_> = (self.plan().into_par_iter().with_max_len(8))
            .map(|(path, resource)| self.render(&path, resource).map(|content| (path, content)))
            .collect();
        let (mut files, mut findings) = (Files::default(), Vec::new());
        for result in rendered {
            match result {
                Ok((path, content)) => files.insert(path, content),
                Err(finding) => findings.push(finding),
            }
        }
        if !findings.is_empty() {
            findings.sort();
            findings.dedup();
            return Err(Error::Input(findings));
        }
        for (path, content) in &self.theme.static_files {
            files.insert(path, content.as_ref());
        }
        Ok(files)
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
