//! The home page, and the page of each group.

use serde::Serialize;

use super::address;
use super::faults::{ErrorView, broken_types, errors};
use super::frame::Current;
use super::notes::NotesView;
use super::page::{Named, Page, TypeLink};
use super::service_lists::Services;
use crate::diagram::{Diagram, LegendEntry, Medium, Overview, Scope};
use crate::finding::Finding;
use crate::model::{Definition, Topic};
use crate::schema::HashedAs;

#[derive(Serialize)]
struct Home<'a> {
    description: String,
    type_count: usize,
    /// How many events and other types there are, in words.
    size: String,
    broken: Vec<TypeLink<'a>>,
    errors: Vec<ErrorView<'a>>,
    version_count: usize,
    archive_url: String,
    downloads: Vec<Named<'a>>,
    notes: NotesView<'a>,
    services: Option<Services<'a>>,
    figure: Option<Figure<'a>>,
    groups: Vec<GroupView<'a>>,
    guides: Vec<GuideCard<'a>>,
}

#[derive(Serialize)]
struct GroupPage<'a> {
    figure: Option<Figure<'a>>,
    group: GroupView<'a>,
    notes: NotesView<'a>,
    /// The modules inside it, at any depth.
    inner: Vec<GroupView<'a>>,
}

/// A diagram with what its legend needs to say.
#[derive(Default, Serialize)]
pub(super) struct Figure<'a> {
    pub(super) svg: String,
    pub(super) download_url: Option<String>,
    pub(super) explore_url: Option<String>,
    pub(super) legend: Vec<LegendEntry>,
    pub(super) has_loops: bool,
    pub(super) hidden_links: Vec<&'a str>,
    /// The types and groups that most boxes would have a line to.
    pub(super) common: Vec<Named<'a>>,
    pub(super) is_grouped: bool,
    pub(super) left_out: usize,
    /// What else its legend says.
    pub(super) remarks: Vec<String>,
}

#[derive(Serialize)]
struct GroupView<'a> {
    name: &'a str,
    color: String,
    url: String,
    description: Option<String>,
    types: Vec<Card<'a>>,
}

#[derive(Serialize)]
struct Card<'a> {
    #[serde(rename = "type")]
    link: TypeLink<'a>,
    /// None for a type that has no versions.
    version: Option<&'a str>,
    experimental: bool,
    summary: String,
}

#[derive(Serialize)]
struct GuideCard<'a> {
    title: &'a str,
    url: String,
    summary: String,
}

impl<'a> Page<'a> {
    /// A diagram that leaves nothing out, if it has any line to show.
    pub(super) fn plain_figure(&self, diagram: &Diagram) -> Option<Figure<'a>> {
        let svg = diagram.has_arrows().then(|| self.svg(diagram, Medium::Inline))?;
        Some(Figure { svg, legend: diagram.legend(), ..Figure::default() })
    }

    /// The same for a diagram that the site keeps, because several pages show it.
    pub(super) fn shared_figure(&self, diagram: &'a Diagram) -> Option<Figure<'a>> {
        if !diagram.has_arrows() {
            return None;
        }

        // The diagram lives as long as the site and its cache do, so its address identifies it.
        let input = HashedAs { value: diagram, key: std::ptr::from_ref(diagram) };
        let svg = self.shared_html(input, |page, diagram| page.svg(diagram.value, Medium::Inline));
        Some(Figure { svg: svg.to_string(), legend: diagram.legend(), ..Figure::default() })
    }

    pub(super) fn figure(&self, overview: &Overview) -> Option<Figure<'a>> {
        let diagram = &overview.diagram;
        // Boxes without a line between them say less than the list below them.
        overview.says_something.then(|| Figure {
            svg: self.svg(diagram, Medium::Inline),
            download_url: None,
            explore_url: Some(self.url(address::EXPLORER)),
            legend: diagram.legend(),
            has_loops: diagram.has_loops(),
            hidden_links: self.site.hidden_links.clone(),
            common: self.most_used(overview),
            is_grouped: overview.is_grouped,
            left_out: overview.left_out,
            remarks: Vec::new(),
        })
    }

    fn most_used(&self, overview: &Overview) -> Vec<Named<'a>> {
        let types = overview.common.iter().map(|id| self.catalog.get(*id));
        let types = types.filter(|ty| !overview.common_groups.contains(&ty.group_index()));
        let types =
            types.map(|ty| Named { name: ty.short_name(), url: self.url(&address::of_type(ty)) });
        let groups = overview.common_groups.iter().map(|index| &self.catalog.groups[*index]);
        types
            .chain(
                groups.map(|group| Named {
                    name: &group.name,
                    url: self.url(&address::of_group(group)),
                }),
            )
            .collect()
    }

    fn card(&self, definition: Definition<'a>) -> Card<'a> {
        Card {
            link: self.version_link(definition),
            version: definition.version().is_numbered().then(|| definition.version().as_str()),
            experimental: definition.version().is_experimental(),
            summary: definition.summary(),
        }
    }

    fn group_view(&self, index: usize) -> GroupView<'a> {
        let group = &self.catalog.groups[index];
        GroupView {
            name: &group.name,
            color: group.color.to_string(),
            description: self.module_description(Topic::Group(index)),
            url: self.url(&address::of_group(group)),
            types: group
                .members
                .iter()
                .map(|id| self.card(self.catalog.get(*id).latest()))
                .collect(),
        }
    }
}

pub(super) fn home(page: &Page) -> Result<Vec<u8>, Finding> {
    let (catalog, library) = (page.catalog, &page.catalog.library);
    let main = || catalog.types().filter(|ty| ty.is_main());
    let download_url = Some(page.url(address::OVERVIEW_SVG));
    let guides = library.guides.iter().map(|guide| GuideCard {
        title: &guide.title,
        url: page.url(&address::of_guide(guide)),
        summary: guide.prose.markup.summary(),
    });
    let content = Home {
        description: match page.module_description(Topic::Application) {
            Some(own) if page.site.config.description.is_none() => own,
            _ => page.html(&library.description),
        },
        notes: page.notes(Topic::Application),
        type_count: catalog.main_type_count(),
        version_count: main().map(|ty| ty.versions().len()).sum(),
        size: catalog.size_in_words(),
        broken: broken_types(page),
        errors: errors(&catalog.other_faults),
        archive_url: page.url(address::ARCHIVE),
        downloads: page.downloads().collect(),
        services: page.services(),
        figure: page.figure(page.site.overview()).map(|figure| Figure { download_url, ..figure }),
        groups: (0..catalog.groups.len()).map(|index| page.group_view(index)).collect(),
        guides: guides.collect(),
    };
    page.render("home.html", ("", &library.description.markup.summary()), Current::Home, &content)
}

pub(super) fn group(page: &Page, index: usize) -> Result<Vec<u8>, Finding> {
    let group = &page.catalog.groups[index];
    let title = format!("Overview of {}", group.name);
    let overview =
        Overview::new(page.catalog.latest(), Scope::Group(index), &page.site.hidden_links, title);
    let path =
        |index| page.catalog.module(Topic::Group(index)).map(|module| format!("{}/", module.path));
    let is_inside = |other: &usize| {
        *other != index
            && path(*other).zip(path(index)).is_some_and(|(inner, own)| inner.starts_with(&own))
    };
    let content = GroupPage {
        figure: page.figure(&overview),
        group: page.group_view(index),
        notes: page.notes(Topic::Group(index)),
        inner: (0..page.catalog.groups.len())
            .filter(is_inside)
            .map(|other| page.group_view(other))
            .collect(),
    };
    page.render("group.html", (&group.name, ""), Current::Group(index), &content)
}
