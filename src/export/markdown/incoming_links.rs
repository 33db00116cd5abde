//! This file lists the links that lead *to* an event, for the template `type.md`.
//!
//! An event declares the types of link that it may have to other events. Most name their targets,
//! but an *any-type* link may target every event, and so is on every event's page. A link's
//! *sources* are the events that declare it.

use indexmap::IndexMap;
use serde::Serialize;

use super::writer::{TypeLink, Writer};
use crate::model::{Definition, Incoming, Link, View};

/// An any-type link that has more sources than this is only counted, and its sources not listed.
const MAX_LISTED_SOURCES: usize = 60;

/// An event's page has only this many types of any-type link. The index has the rest.
const MAX_LINK_TYPES: usize = 20;

/// The any-type links of the exported events, which are gathered once for all pages.
pub(super) struct AnyTypeLinks<'a> {
    /// This holds each declaration of a link type that has few sources, with the event that has it.
    pub(super) listed: Vec<(Definition<'a>, &'a Link)>,
    /// This holds the name of each other link type, with the number of its sources.
    pub(super) counted: Vec<(&'a str, usize)>,
    /// This is the number of link types that are left to the index.
    pub(super) more: usize,
    pub(super) event_count: usize,
}

impl<'a> AnyTypeLinks<'a> {
    pub(super) fn of(view: View<'a>) -> Self {
        let link_types = view.any_type_links();
        let more = link_types.len().saturating_sub(MAX_LINK_TYPES);

        let mut listed = Vec::new();
        let mut counted = Vec::new();
        for (name, sources) in link_types.into_iter().take(MAX_LINK_TYPES) {
            if sources.len() <= MAX_LISTED_SOURCES {
                listed.extend(sources);
            } else {
                counted.push((name, sources.len()));
            }
        }
        AnyTypeLinks { listed, counted, more, event_count: view.definitions().count() }
    }
}

/// One type of link that may lead to an event, as templates see it.
#[derive(Serialize)]
pub(super) struct IncomingLink<'a> {
    name: &'a str,
    any_type: bool,
    /// This is true for an any-type link that every event has.
    from_all: bool,
    /// This is empty if there are too many sources to list.
    sources: Vec<TypeLink<'a>>,
    count: usize,
}

/// Returns the any-type links that the events' pages have no room for, each with all its sources.
pub(super) fn left_to_index<'a>(writer: &Writer<'a>) -> Vec<IncomingLink<'a>> {
    let event_count = writer.view.definitions().count();
    let link_types = writer.view.any_type_links().into_values().skip(MAX_LINK_TYPES);
    let incoming: Vec<_> = link_types.flatten().map(Incoming::any_type_link).collect();
    describe(writer, &incoming, &[], event_count)
}

/// Groups the `incoming` links of one page by link type, and adds those that are only `counted`.
pub(super) fn describe<'a>(
    writer: &Writer<'a>,
    incoming: &[Incoming<'a>],
    counted: &[(&'a str, usize)],
    event_count: usize,
) -> Vec<IncomingLink<'a>> {
    let mut sources_by_link = IndexMap::<_, Vec<TypeLink>>::new();
    for link in incoming {
        let sources = sources_by_link.entry((link.link, link.any_type)).or_default();
        if let Some(source) = writer.view.catalog.named(link.from) {
            sources.push(writer.type_link(source));
        }
    }

    let mut links = Vec::new();
    for ((name, any_type), sources) in sources_by_link {
        let count = sources.len();
        let from_all = any_type && count == event_count;
        links.push(IncomingLink { name, any_type, from_all, sources, count });
    }
    for &(name, count) in counted {
        let from_all = count == event_count;
        links.push(IncomingLink { name, any_type: true, from_all, sources: Vec::new(), count });
    }
    links
}
