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

/// The any-type links of the exported events, which are gathered once for all pages.
pub(super) struct AnyTypeLinks<'a> {
    /// This holds each declaration of a link type that has few sources, with the event that has it.
    pub(super) listed: Vec<(Definition<'a>, &'a Link)>,
    /// This holds the name of each other link type, with the number of its sources.
    pub(super) counted: Vec<(&'a str, usize)>,
    pub(super) event_count: usize,
}

impl<'a> AnyTypeLinks<'a> {
    pub(super) fn of(view: View<'a>) -> Self {
        let mut listed = Vec::new();
        let mut counted = Vec::new();
        for (name, sources) in view.any_type_links() {
            if sources.len() <= MAX_LISTED_SOURCES {
                listed.extend(sources);
            } else {
                counted.push((name, sources.len()));
            }
        }
        AnyTypeLinks { listed, counted, event_count: view.definitions().count() }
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
