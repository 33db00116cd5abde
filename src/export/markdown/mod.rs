//! The target `markdown` writes a page for each type that is exported, and an index, to be read on
//! GitHub.
//!
//! The pages come from the theme's templates `type.md` and `index.md`, which a project can replace.
//! This folder only gathers their variables, whose names must therefore not change. Start with
//! `type_page.rs`. `writer.rs` has what all pages share: their file names, links and prose.

mod fields;
mod incoming_links;
mod index_page;
mod type_page;
mod writer;

use std::collections::HashSet;

use rayon::prelude::*;

use super::{DownloadForm, ExportContext, ExportTarget, OwnedFiles};
use crate::config::{ExportConfig, OptionsType};
use crate::finding::{Finding, Result};
use crate::markdown::plain;
use crate::model::{Catalog, Definition};
use crate::output::Files;
use crate::source::GENERATED;
use crate::theme::Theme;
use incoming_links::AnyTypeLinks;
use writer::{INDEX_FILE, Writer, page_file};

/// The table `[export.markdown]` in `site.toml`.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
struct MarkdownOptions {
    /// With this, each box of a diagram links to the page of its type.
    diagram_links: bool,
}

pub(super) struct MarkdownTarget;

impl ExportTarget for MarkdownTarget {
    fn name(&self) -> &'static str {
        "markdown"
    }

    fn title(&self) -> &str {
        "Markdown"
    }

    fn export(&self, context: &mut ExportContext) -> Result<Files> {
        let options: MarkdownOptions = context.config.export.options();
        let writer = Writer {
            view: context.view,
            repository: context.config.repository.as_ref(),
            path_to_root: &context.path_to_root,
            links_diagrams: options.diagram_links,
        };

        let mut files = render_type_pages(&writer, context.theme)?;
        files
            .insert(INDEX_FILE, context.theme.render("index.md", &index_page::variables(&writer))?);
        add_former_pages(&writer, &mut files);
        Ok(files)
    }

    fn options_type(&self) -> Option<OptionsType> {
        Some(OptionsType::of::<MarkdownOptions>())
    }

    fn owned_files(&self) -> OwnedFiles {
        OwnedFiles::Matching(|path| !path.contains('/') && path.ends_with(".md"))
    }

    fn download_form(&self, _: &Catalog, _: &ExportConfig) -> DownloadForm {
        DownloadForm::Archive
    }
}

fn render_type_pages(writer: &Writer, theme: &Theme) -> Result<Files, Finding> {
    let any_type_links = AnyTypeLinks::of(writer.view);
    let definitions: Vec<Definition> =
        writer.view.catalog.types().filter_map(|ty| writer.shown_version(ty)).collect();

    let pages: Vec<Result<Vec<u8>, Finding>> = definitions
        .par_iter()
        .map(|&definition| {
            theme.render("type.md", &type_page::variables(writer, definition, &any_type_links))
        })
        .collect();

    // If several pages fail, the first in the order of the types is reported, however the threads
    // ran.
    let mut files = Files::default();
    for (definition, page) in definitions.iter().zip(pages) {
        files.insert(page_file(definition.of().slug()), page?);
    }
    Ok(files)
}

/// For each type that eventbook's first release named differently, adds a page under the old name
/// that points to the current page.
fn add_former_pages(writer: &Writer, files: &mut Files) {
    let catalog = writer.view.catalog;

    // Paths are compared in lower case, because some file systems ignore case.
    let taken: HashSet<String> = files.iter().map(|(path, _)| path.to_lowercase()).collect();

    for former in catalog.moved_types() {
        let path = page_file(&former.slug);
        if !taken.contains(&path.to_lowercase())
            && let Some(definition) = former.current(catalog)
        {
            let link = writer.type_link(definition.of());
            let link = format!("[{}]({})", plain(link.name), link.url);
            files.insert(path, format!("<!-- {GENERATED} -->\n\nThis page has moved to {link}.\n"));
        }
    }
}
