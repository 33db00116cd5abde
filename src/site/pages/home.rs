//! This file makes the home page, which has an overview diagram and a card for each type and guide.

use serde::Serialize;

use super::group::{GroupView, group_view};
use super::service_lists::{CardList, services_on_home_page};
use crate::finding::Finding;
use crate::model::{Guide, Topic, address};
use crate::site::errors::{ErrorView, error_views};
use crate::site::figure::Figure;
use crate::site::frame::Frame;
use crate::site::navigation::NavItem;
use crate::site::notes::NotesView;
use crate::site::page::{NamedLink, Page, TypeLink};

/// These are the variables of `home.html`.
#[derive(Serialize)]
struct HomePage<'a> {
    /// This describes the project, as HTML.
    description: String,
    /// This is the number of main types, which are those that are not just a part of others. In
    /// most projects they are the events.
    type_count: usize,
    /// This says in words how many events and other types there are.
    size: String,
    /// These types have a version with errors. Each link leads to the newest such version.
    broken: Vec<TypeLink<'a>>,
    /// These errors belong to no type.
    errors: Vec<ErrorView<'a>>,
    /// This is the number of versions of the main types.
    version_count: usize,
    /// This leads to the zip file of all schemas.
    archive_url: String,
    /// These lead to the output of the export targets that the site offers.
    downloads: Vec<NamedLink<'a>>,
    /// These are the tags, todos, links and problems of the project as a whole.
    notes: NotesView<'a>,
    /// This is the map and the list of the services, if there are any.
    services: Option<CardList<'a>>,
    /// This is the overview diagram of the types.
    figure: Option<Figure<'a>>,
    /// These are all groups, each with its types.
    groups: Vec<GroupView<'a>>,
    /// These are the project's Markdown pages.
    guides: Vec<GuideCard<'a>>,
}

/// This is a link to a guide.
#[derive(Serialize)]
struct GuideCard<'a> {
    title: &'a str,
    url: String,
    /// This is the start of the guide's text.
    summary: String,
}

pub(in crate::site) fn render(page: &Page) -> Result<Vec<u8>, Finding> {
    let catalog = page.catalog;
    let main_types = catalog.types().filter(|ty| ty.is_main());

    let mut figure = page.overview_figure(page.site.overview());
    if let Some(figure) = &mut figure {
        figure.download_url = Some(page.url(address::OVERVIEW_SVG));
    }

    let content = HomePage {
        description: description(page),
        type_count: catalog.main_type_count(),
        size: catalog.size_in_words(),
        broken: broken_types(page),
        errors: error_views(&catalog.other_faults),
        version_count: main_types.map(|ty| ty.versions().len()).sum(),
        archive_url: page.url(address::ARCHIVE),
        downloads: page.download_links().collect(),
        notes: page.notes(Topic::Application),
        services: services_on_home_page(page),
        figure,
        groups: (0..catalog.groups.len()).map(|index| group_view(page, index)).collect(),
        guides: catalog.library.guides.iter().map(|guide| guide_card(page, guide)).collect(),
    };
    let summary = catalog.library.description.markup.summary();
    let frame = Frame { title: "", summary: &summary, current: NavItem::Home };
    page.render("home.html", frame, &content)
}

/// Returns the project's description as HTML. One in `site.toml` wins over the one that a domain
/// model gives its application.
fn description(page: &Page) -> String {
    if page.site.config.description.is_none()
        && let Some(description) = page.module_description(Topic::Application)
    {
        return description;
    }
    page.html(&page.catalog.library.description)
}

/// Returns a link to the newest broken version of each type that has one.
fn broken_types<'a>(page: &Page<'a>) -> Vec<TypeLink<'a>> {
    let broken: Vec<_> = page.catalog.broken().collect();

    let by_type = broken.chunk_by(|one, next| one.id.of == next.id.of);
    let newest = by_type.filter_map(|versions| versions.last());
    newest.map(|definition| page.version_link(*definition)).collect()
}

fn guide_card<'a>(page: &Page, guide: &'a Guide) -> GuideCard<'a> {
    GuideCard {
        title: &guide.title,
        url: page.url(&address::of_guide(guide)),
        summary: guide.prose.markup.summary(),
    }
}
