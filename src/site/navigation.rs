//! This file makes the navigation at the side of every page: the main pages, the services, the
//! types of each group, and the guides.
//!
//! A long list is cut down to the entries around the current one, so that the size of a page does
//! not grow with the size of the catalog.

use std::ops::Range;

use serde::Serialize;

use super::fragment::{Component, Fragment};
use super::page::Page;
use crate::model::{Catalog, ServiceId, TypeId, address};

/// A list that is cut keeps this many entries.
const MAX_ENTRIES: usize = 40;

/// Up to this many groups, or this many types, are listed in full on every page.
const MAX_LISTED_IN_FULL: usize = 2 * MAX_ENTRIES;

/// Up to this many services are listed on every page. More are listed only on the pages of
/// services.
const MAX_SERVICES_ON_EVERY_PAGE: usize = 12;

const NAVIGATION: Component = Component { name: "navigation", parameter: "nav" };

/// This identifies an entry of the navigation. A `usize` is an index into the catalog's list of
/// groups or of guides.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(super) enum NavItem {
    Home,
    Explorer,
    LinkTypes,
    Editions,
    Changelog,
    Services,
    Service(ServiceId),
    Channels,
    Type(TypeId),
    Group(usize),
    Guide(usize),
}

/// This is a heading of the navigation, with the entries below it.
#[derive(Default, Serialize)]
pub(super) struct NavSection<'a> {
    /// This is the heading. It is empty for the first section, which lists the main pages.
    name: &'a str,
    /// The heading links to this page, which has the whole list.
    url: Option<String>,
    /// This is the CSS colour of a group.
    color: Option<String>,
    entries: Vec<NavEntry<'a>>,
    /// This is the number of entries that there was no room for.
    more: usize,
}

/// This is one link of the navigation.
#[derive(Serialize)]
struct NavEntry<'a> {
    name: &'a str,
    url: String,
    /// This is true if the page belongs to this entry.
    current: bool,
    /// This is true if the entry is a deprecated type.
    is_deprecated: bool,
}

/// This is all that the navigation of a page is made from.
#[derive(Hash)]
struct NavigationInput {
    current: NavItem,
    /// A brief page, which is that of an old version in a very large site, lists only the main
    /// pages.
    is_brief: bool,
}

/// Returns the navigation for a page that belongs to the entry `current`.
pub(super) fn navigation<'a>(page: &Page<'a>, current: NavItem) -> Fragment<Vec<NavSection<'a>>> {
    page.fragment(NAVIGATION, &NavigationInput { current, is_brief: page.is_brief }, sections)
}

fn sections<'a>(page: &Page<'a>, input: &NavigationInput) -> Vec<NavSection<'a>> {
    let navigation = Navigation { page, current: input.current };

    let mut sections = vec![navigation.main_section()];
    if !input.is_brief {
        sections.extend(navigation.service_section());
        sections.extend(navigation.group_sections());
        sections.extend(navigation.guide_section());
    }
    sections
}

/// This makes the sections of one page's navigation.
struct Navigation<'p, 'a> {
    page: &'p Page<'a>,
    current: NavItem,
}

impl<'a> Navigation<'_, 'a> {
    /// Lists the main pages, apart from those that would be empty.
    fn main_section(&self) -> NavSection<'a> {
        let Page { site, catalog, .. } = self.page;

        let mut entries = vec![
            self.entry("Overview", address::HOME, NavItem::Home),
            self.entry("Graph explorer", address::EXPLORER, NavItem::Explorer),
        ];
        if !site.link_type_paths.is_empty() {
            entries.push(self.entry("Link types", address::LINK_TYPES, NavItem::LinkTypes));
        }
        if catalog.channels().len() > 0 {
            entries.push(self.entry("Channels", address::CHANNELS, NavItem::Channels));
        }
        if site.has_history {
            entries.push(self.entry("What changed", address::CHANGES, NavItem::Changelog));
        }
        if !catalog.editions.is_empty() {
            entries.push(self.entry("Editions", address::EDITIONS, NavItem::Editions));
        }

        NavSection { entries, ..NavSection::default() }
    }

    fn service_section(&self) -> Option<NavSection<'a>> {
        let catalog = self.page.catalog;
        let count = catalog.services().len();
        if count == 0 {
            return None;
        }

        let shown = match self.current {
            NavItem::Service(id) => window(count, Some(id.0)),
            _ if count <= MAX_SERVICES_ON_EVERY_PAGE => 0..count,
            NavItem::Services => window(count, None),
            _ => 0..0,
        };

        let mut entries = Vec::new();
        for index in shown {
            let service = catalog.service(ServiceId(index));
            let path = address::of_service(service);
            entries.push(self.entry(service.short_name(), &path, NavItem::Service(service.id)));
        }

        Some(NavSection {
            name: "Services",
            url: Some(self.page.url(address::SERVICES)),
            color: None,
            more: count - entries.len(),
            entries,
        })
    }

    /// Returns a section for each group. If some groups are left out, a last section leads to all
    /// of them.
    fn group_sections(&self) -> Vec<NavSection<'a>> {
        let count = self.page.catalog.groups.len();
        let shown = if count <= MAX_LISTED_IN_FULL {
            0..count
        } else {
            window(count, self.current_group())
        };

        let mut sections: Vec<_> = shown.map(|index| self.group_section(index)).collect();
        if sections.len() < count {
            sections.push(NavSection {
                name: "All groups",
                url: Some(self.page.url(address::HOME)),
                more: count,
                ..NavSection::default()
            });
        }
        sections
    }

    fn group_section(&self, index: usize) -> NavSection<'a> {
        let catalog = self.page.catalog;
        let group = &catalog.groups[index];

        let mut entries = Vec::new();
        for &id in self.shown_members(index) {
            let ty = catalog.get(id);
            entries.push(self.entry(ty.short_name(), &address::of_type(ty), NavItem::Type(id)));
        }

        NavSection {
            name: &group.name,
            url: Some(self.page.group_url(index)),
            color: Some(group.color.to_string()),
            more: group.members.len() - entries.len(),
            entries,
        }
    }

    /// Returns the types to list for one group. In a large catalog, only the current group lists
    /// any.
    fn shown_members(&self, group_index: usize) -> &'a [TypeId] {
        let catalog = self.page.catalog;
        let members = &catalog.groups[group_index].members;
        if catalog.types().len() <= MAX_LISTED_IN_FULL {
            return members;
        }
        if self.current_group() != Some(group_index) {
            return &[];
        }

        let position = members.iter().position(|id| NavItem::Type(*id) == self.current);
        &members[window(members.len(), position)]
    }

    /// Returns the index of the group that the page is about, or that its type is in.
    fn current_group(&self) -> Option<usize> {
        match self.current {
            NavItem::Type(id) => Some(self.page.catalog.get(id).group_index()),
            NavItem::Group(index) => Some(index),
            _ => None,
        }
    }

    fn guide_section(&self) -> Option<NavSection<'a>> {
        let guides = &self.page.catalog.library.guides;
        if guides.is_empty() {
            return None;
        }

        let position = match self.current {
            NavItem::Guide(index) => Some(index),
            _ => None,
        };
        let mut entries = Vec::new();
        for index in window(guides.len(), position) {
            let guide = &guides[index];
            entries.push(self.entry(
                &guide.title,
                &address::of_guide(guide),
                NavItem::Guide(index),
            ));
        }

        Some(NavSection {
            name: "Guides",
            url: Some(self.page.url_at(address::HOME, Some("section-guides"))),
            color: None,
            more: guides.len() - entries.len(),
            entries,
        })
    }

    fn entry(&self, name: &'a str, path: &str, item: NavItem) -> NavEntry<'a> {
        NavEntry {
            name,
            url: self.page.url(path),
            current: item == self.current,
            is_deprecated: is_deprecated_type(self.page.catalog, item),
        }
    }
}

fn is_deprecated_type(catalog: &Catalog, item: NavItem) -> bool {
    matches!(item, NavItem::Type(id) if catalog.get(id).is_deprecated())
}

/// Returns the part of a list to show: the entries around the index `current`, or else the first
/// ones.
fn window(length: usize, current: Option<usize>) -> Range<usize> {
    let centred_start = current.unwrap_or(0).saturating_sub(MAX_ENTRIES / 2);
    let last_start = length.saturating_sub(MAX_ENTRIES);

    let start = centred_start.min(last_start);
    start..length.min(start + MAX_ENTRIES)
}
