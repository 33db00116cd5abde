//! What every page has around its content: the site's identity, and the navigation.

use serde::Serialize;
use tera::Context;

use super::fragment::Component;
use super::page::Page;
use super::{Resource, address};
use crate::finding::Finding;
use crate::model::{Color, ServiceId, TypeId};

/// A longer list is cut to this many around the current entry, so that a page's size does not
/// grow with the catalog's.
const LONGEST_LIST: usize = 40;

/// So many services are listed on every page.
const FEW_SERVICES: usize = 12;
const DARK_BACKGROUND: Color = Color::hex(0x11151c);

const NAVIGATION: Component = Component { name: "navigation", parameter: "nav" };

/// This is all that the navigation of a page is made from.
#[derive(Hash)]
struct NavigationInput {
    current: Current,
    /// A brief page has only the main entries.
    is_brief: bool,
}

/// The entry of the navigation that a page belongs to.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(super) enum Current {
    Home,
    Explorer,
    LinkTypes,
    Editions,
    Changes,
    Services,
    Service(ServiceId),
    Channels,
    Type(TypeId),
    Group(usize),
    Guide(usize),
}

#[derive(Serialize)]
struct SiteInfo<'a> {
    title: &'a str,
    noun: &'a str,
    logo: Option<String>,
    accent: Option<Accent>,
    repository: Option<&'a str>,
    base_url: Option<&'a str>,
    feed_url: Option<String>,
}

#[derive(Serialize)]
struct Accent {
    light: String,
    dark: String,
}

#[derive(Serialize)]
struct PageInfo<'a> {
    title: &'a str,
    summary: &'a str,
}

#[derive(Default, Serialize)]
struct NavSection<'a> {
    name: &'a str,
    url: Option<String>,
    color: Option<String>,
    entries: Vec<NavEntry<'a>>,
    /// How many entries there was no room for.
    more: usize,
}

#[derive(Serialize)]
struct NavEntry<'a> {
    name: &'a str,
    url: String,
    current: bool,
    is_deprecated: bool,
}

impl<'a> Page<'a> {
    /// Renders `template`, giving it the fields of `content` beside the variables of every page.
    pub(super) fn render(
        &self,
        template: &str,
        (title, summary): (&str, &str),
        current: Current,
        content: &impl Serialize,
    ) -> Result<Vec<u8>, Finding> {
        let mut context = Context::from_serialize(content).expect("content is a struct");
        context.insert("root", &self.root);
        context.insert("site", &self.site_info());
        context.insert("page", &PageInfo { title, summary });
        let input = NavigationInput { current, is_brief: self.is_brief };
        context.insert("nav", &self.fragment(NAVIGATION, &input, Page::navigation));
        self.site.theme.render(template, &context)
    }

    fn site_info(&self) -> SiteInfo<'a> {
        let (config, library) = (self.site.config, &self.catalog.library);
        SiteInfo {
            title: &library.title,
            noun: self.catalog.noun(),
            logo: library
                .logo
                .map(|at| self.url(&address::of_attachment(&library.attachments[at]))),
            accent: config.accent.map(|accent| Accent {
                light: accent.readable_on(Color::WHITE).to_string(),
                dark: accent.readable_on(DARK_BACKGROUND).to_string(),
            }),
            repository: config.repository.as_ref().map(|url| url.0.as_str()),
            feed_url: self.site.has_feed().then(|| self.url(address::FEED)),
            base_url: config.base_url.as_ref().map(|url| url.0.as_str()),
        }
    }

    fn service_navigation(&self, current: Current) -> Option<NavSection<'a>> {
        let count = self.catalog.services().len();
        let shown = match current {
            _ if count == 0 => return None,
            Current::Service(id) => window(count, Some(id.0)),
            _ if count <= FEW_SERVICES => 0..count,
            Current::Services => window(count, None),
            _ => 0..0,
        };
        let entry = |index| {
            let service = self.catalog.service(ServiceId(index));
            NavEntry {
                name: service.short_name(),
                url: self.url(&address::of_service(service)),
                current: current == Current::Service(service.id),
                is_deprecated: false,
            }
        };
        Some(NavSection {
            name: "Services",
            url: Some(self.url(address::SERVICES)),
            color: None,
            more: count - shown.len(),
            entries: shown.map(entry).collect(),
        })
    }

    fn navigation(&self, input: &NavigationInput) -> Vec<NavSection<'a>> {
        let NavigationInput { current, is_brief } = *input;
        let catalog = self.catalog;
        let entry = |name, path: &str, at| NavEntry {
            name,
            url: self.url(path),
            current: at == current,
            is_deprecated: matches!(at, Current::Type(id) if catalog.get(id).is_deprecated()),
        };
        let main = [
            ("Overview", address::HOME, Current::Home, true),
            ("Graph explorer", address::EXPLORER, Current::Explorer, true),
            (
                "Link types",
                address::LINK_TYPES,
                Current::LinkTypes,
                !self.site.link_types.is_empty(),
            ),
            ("Channels", address::CHANNELS, Current::Channels, catalog.channels().len() > 0),
            ("What changed", address::CHANGES, Current::Changes, self.site.has_history),
            ("Editions", address::EDITIONS, Current::Editions, !catalog.editions.is_empty()),
        ];
        let main = main.into_iter().filter(|(.., shown)| *shown);
        let main = main.map(|(name, path, at, _)| entry(name, path, at)).collect();
        let mut sections = vec![NavSection { entries: main, ..Default::default() }];

        if is_brief {
            return sections;
        }
        sections.extend(self.service_navigation(current));

        let (own_group, own_type) = match current {
            Current::Type(id) => (Some(catalog.get(id).group_index()), Some(id)),
            Current::Group(index) => (Some(index), None),
            _ => (None, None),
        };
        let all_fit = catalog.types().len() <= 2 * LONGEST_LIST;
        let group_count = catalog.groups.len();
        let shown_groups = if group_count <= 2 * LONGEST_LIST {
            0..group_count
        } else {
            window(group_count, own_group)
        };
        for index in shown_groups.clone() {
            let group = &catalog.groups[index];
            let members = match (all_fit, own_group == Some(index)) {
                (true, _) => &group.members[..],
                (false, true) => {
                    let at = own_type
                        .and_then(|id| group.members.iter().position(|member| *member == id));
                    &group.members[window(group.members.len(), at)]
                }
                (false, false) => &[],
            };
            let types = members.iter().map(|id| catalog.get(*id));
            sections.push(NavSection {
                name: &group.name,
                url: Some(self.url(&address::of_group(group))),
                color: Some(group.color.to_string()),
                entries: types
                    .map(|t| entry(t.short_name(), &address::of_type(t), Current::Type(t.id)))
                    .collect(),
                more: group.members.len() - members.len(),
            });
        }

        if shown_groups.len() < group_count {
            let url = Some(self.url(address::HOME));
            sections.push(NavSection {
                name: "All groups",
                url,
                more: group_count,
                ..Default::default()
            });
        }

        let guides = &catalog.library.guides;
        if !guides.is_empty() {
            let shown = window(
                guides.len(),
                if let Current::Guide(at) = current { Some(at) } else { None },
            );
            let more = guides.len() - shown.len();
            let entries = shown.map(|at| {
                entry(&guides[at].title, &address::of_guide(&guides[at]), Current::Guide(at))
            });
            let url = Some(self.url_at(address::HOME, Some("section-guides")));
            sections.push(NavSection {
                name: "Guides",
                url,
                color: None,
                entries: entries.collect(),
                more,
            });
        }
        sections
    }
}

/// The part of a list of `length` to show.
fn window(length: usize, around: Option<usize>) -> std::ops::Range<usize> {
    let start = around.unwrap_or(0).saturating_sub(LONGEST_LIST / 2);
    let start = start.min(length.saturating_sub(LONGEST_LIST));
    start..length.min(start + LONGEST_LIST)
}

/// It is shown at any depth, so it carries its own style and has only the way home for a link.
pub(super) fn not_found(page: &Page) -> Result<Vec<u8>, Finding> {
    page.render("404.html", ("Page not found", ""), Current::Home, &serde_json::Map::new())
}

pub(super) fn sitemap(page: &Page) -> Result<Vec<u8>, Finding> {
    let mut paths: Vec<_> = (page.site.generated().into_iter())
        .filter(|(path, resource)| {
            path.ends_with(".html")
                && !matches!(resource, Resource::NotFound | Resource::Redirect(_))
        })
        .map(|(path, _)| address::encode_path(&path))
        .collect();
    paths.sort();
    page.render("sitemap.xml", ("", ""), Current::Home, &serde_json::json!({ "paths": paths }))
}
