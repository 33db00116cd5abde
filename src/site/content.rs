//! This file makes the content of any one file of a site. It hands pages to their files in
//! `pages/`, and makes the diagrams, schemas and archives itself.
//!
//! The *info* of a version is the JSON that describes it to other programs. A *brief* site is one,
//! usually very large, that shortens the pages of old versions and does not indent its JSON. The
//! catalog's *library* holds its guides, its example files, and the files that its prose links to.

use std::io::{self, Write};

use serde_json::value::RawValue;

use super::page::Page;
use super::resource::Resource;
use super::{Site, pages};
use crate::diagram::{self, Diagram, Medium};
use crate::export::{archive, model, schemas};
use crate::finding::Result;
use crate::model::{Definition, address};
use crate::output::{in_memory, pretty_json};

impl Site<'_> {
    /// Returns whether the site has a file at `path`.
    pub(crate) fn has(&self, path: &str) -> bool {
        self.resource_at(path).is_some() || self.search_part(path).is_some()
    }

    /// Returns the content of the file at `path`. It is empty if the site has no such file.
    pub(crate) fn file(&self, path: &str) -> Result<Vec<u8>> {
        match self.resource_at(path) {
            Some(resource) => self.render(path, resource),
            None => Ok(self.search_part(path).unwrap_or_default().to_vec()),
        }
    }

    /// Returns the part of the search index that is at `path`.
    ///
    /// `routes.rs` does not list these parts, because their number is known only once the index is
    /// made. `serve` puts that off until a browser asks for something in their folder.
    fn search_part(&self, path: &str) -> Option<&[u8]> {
        if !path.starts_with(address::SEARCH) {
            return None;
        }
        self.search_index().parts.get(path).map(Vec::as_slice)
    }

    /// Makes the content of `resource`. Its links are relative to `path`.
    pub(super) fn render(&self, path: &str, resource: Resource) -> Result<Vec<u8>> {
        let catalog = self.catalog;
        let library = &catalog.library;
        let page = &Page::new(self, path);

        let content = match resource {
            Resource::Home => pages::home::render(page)?,
            Resource::NotFound => pages::not_found::render(page)?,
            Resource::Definition(id) => pages::definition::render(page, catalog.definition(id))?,
            Resource::Changes(id) => pages::changes::render(page, catalog.get(id))?,
            Resource::Changelog => pages::changelog::render(page)?,
            Resource::Explorer => pages::explorer::render(page)?,
            Resource::LinkTypes => pages::link_types::render_list(page)?,
            Resource::LinkType(index) => pages::link_types::render(page, index)?,
            Resource::Editions => pages::editions::render_list(page)?,
            Resource::Edition(index) => pages::editions::render(page, index)?,
            Resource::Group(index) => pages::group::render(page, index)?,
            Resource::Services => pages::service_lists::render_services(page)?,
            Resource::Service(id) => pages::service::render(page, catalog.service(id))?,
            Resource::Area(index) => pages::service_lists::render_area(page, index)?,
            Resource::Channels => pages::service_lists::render_channels(page)?,
            Resource::Channel(id) => pages::channel::render(page, catalog.channel(id))?,
            Resource::Guide(index) => pages::guide::render(page, index)?,
            Resource::Redirect(target) => pages::redirect::render(page, target)?,

            Resource::OverviewSvg => svg_file(page, &self.overview().diagram),
            Resource::NeighbourhoodSvg(id) => neighbourhood_file(page, catalog.get(id).latest()),
            Resource::ServiceMapSvg => svg_file(page, &self.service_map().diagram),

            Resource::Sitemap => pages::sitemap::render(page)?,
            Resource::Feed => pages::changelog::render_feed(page)?,
            Resource::LlmsTxt => pages::llms::render(page)?,
            Resource::ExplorerData => pages::explorer_data::script(self),
            Resource::SearchNames => self.search_index().names_script.clone(),
            Resource::CatalogJson => in_memory(|out| self.write_catalog_json(out)),
            Resource::Schema(id) => self.schema_file(catalog.definition(id)),
            Resource::Info(id) => self.info_file(catalog.definition(id)),
            Resource::FormerSchema(index) => self.former_files()[index].schema(catalog),
            Resource::FormerInfo(index) => self.former_files()[index].info(catalog),

            Resource::Archive => in_memory(|out| self.write_archive(out)),
            Resource::Original(id) => original_file(catalog.definition(id)),
            Resource::Sample(id, index) => pretty_json(&library.samples[&id][index].value),
            Resource::Attachment(index) => library.attachments[index].content.clone(),
            Resource::Download(index) => self.downloads[index].content()?,

            Resource::Empty => Vec::new(),
            Resource::Static => self.theme.static_files[path].to_vec(),
        };
        Ok(content)
    }

    /// Writes the zip file of all schemas.
    pub(super) fn write_archive(&self, out: &mut dyn Write) -> io::Result<()> {
        archive::write_zip(schemas::each(self.catalog, |definition| self.schema(definition)), out)
    }

    /// Writes `catalog.json`, which has the info of the latest version of every type.
    pub(super) fn write_catalog_json(&self, out: &mut dyn Write) -> io::Result<()> {
        model::write_catalog(self.catalog.latest(), &|definition| self.info_line(definition), out)
    }

    /// Returns the schema of `definition`, which is indented unless the site is brief.
    fn schema_file(&self, definition: Definition) -> Vec<u8> {
        if self.is_brief {
            definition.published_schema().to_string().into_bytes()
        } else {
            self.schema(definition).into_owned()
        }
    }

    /// Returns the info of `definition`, which is indented unless the site is brief.
    fn info_file(&self, definition: Definition) -> Vec<u8> {
        if self.is_brief {
            self.info_line(definition).get().into()
        } else {
            self.info(definition).file.to_vec()
        }
    }

    /// Returns the info of `definition` as one line of JSON. A brief site does not keep it.
    fn info_line(&self, definition: Definition) -> Box<RawValue> {
        if self.is_brief {
            self.caches.info_writer.line(definition)
        } else {
            self.info(definition).line.clone()
        }
    }
}

fn svg_file(page: &Page, diagram: &Diagram) -> Vec<u8> {
    page.svg(diagram, Medium::Standalone).into_bytes()
}

/// Returns the diagram of `definition` and its neighbours. A brief site does not keep it.
fn neighbourhood_file(page: &Page, definition: Definition) -> Vec<u8> {
    if page.site.is_brief {
        svg_file(page, &diagram::neighbourhood(definition))
    } else {
        svg_file(page, page.site.neighbourhood(definition))
    }
}

/// Returns `definition` in the format that it was written in.
fn original_file(definition: Definition) -> Vec<u8> {
    match &definition.data().original {
        Some(original) => original.content.as_bytes().to_vec(),
        None => Vec::new(),
    }
}
