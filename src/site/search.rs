//! The index that `static/search.js` loads on first use.

use std::collections::HashSet;

use serde::Serialize;

use super::{Site, address, data_script};
use crate::model::{Definition, DefinitionId, Label, Section, link_anchor, literal};

/// What an entry is. The script has a word and a rank for each.
#[derive(Clone, Copy)]
enum Kind {
    Event,
    LinkType,
    Type,
    Edition,
    Guide,
    Operation,
    /// A field that many events have alike. It opens on the reader's own page, if it is there.
    EnvelopeField,
    Field,
    Heading,
    Value,
    Service,
    Channel,
}

#[derive(Default, Serialize)]
struct Index<'a> {
    /// URL and name.
    pages: Vec<(String, &'a str)>,
    /// Kind, page, text, anchor, and other names, if any, each on a line.
    entries: Vec<(u8, usize, String, String, String)>,
}

impl<'a> Index<'a> {
    fn page(&mut self, kind: Kind, path: &str, name: &'a str, other_names: &[&str]) {
        self.pages.push((address::encode_path(path), name));
        self.entry(kind, name, "", other_names);
    }

    /// Adds something on the latest page.
    fn entry(&mut self, kind: Kind, text: &str, anchor: &str, other_names: &[&str]) {
        let page = self.pages.len() - 1;
        self.entries.push((
            kind as u8,
            page,
            text.to_owned(),
            anchor.to_owned(),
            other_names.join("\n"),
        ));
    }

    fn fields(
        &mut self,
        definition: Definition<'a>,
        envelopes: &mut HashSet<(&'a str, Option<DefinitionId>)>,
    ) {
        for operation in &definition.data().operations {
            self.entry(Kind::Operation, &operation.name, &link_anchor(&operation.name), &[]);
        }
        for row in definition.header_rows() {
            if let Some(anchor) = &row.anchor {
                self.entry(Kind::Field, row.name(), anchor, &[]);
            }
        }
        let rows = definition.field_rows();
        for branch in rows.chunk_by(|_, next| next.depth > 1) {
            let envelope = match (branch[0].label, definition.section(branch[0].name())) {
                (Label::Field(name), Section::Common(_)) => match branch[0].refers_to(definition) {
                    Some(shared) => Some((name, Some(shared.id))),
                    // One that is written out in a declared event is that event's own.
                    None => (!definition.of().is_filed_as_event()).then_some((name, None)),
                },
                _ => None,
            };
            if envelope.is_some_and(|envelope| !envelopes.insert(envelope)) {
                continue;
            }
            // The anchor of the nearest field at each depth. An alternative has none of its own.
            let mut anchors: Vec<&str> = Vec::new();
            for row in branch {
                anchors.truncate(row.depth.saturating_sub(1));
                let anchor = row.anchor.as_deref().or(anchors.last().copied()).unwrap_or("");
                anchors.push(anchor);
                if row.anchor.is_some() {
                    let kind = if envelope.is_some() { Kind::EnvelopeField } else { Kind::Field };
                    // Most anchors are the path itself, which the script knows.
                    self.entry(kind, &row.path, if anchor == row.path { "" } else { anchor }, &[]);
                }
                for value in row.layers.iter().filter_map(|layer| layer.values()).flatten() {
                    self.entry(Kind::Value, &literal(value), anchor, &[]);
                }
            }
        }
    }
}

pub(super) fn index(site: &Site) -> Vec<u8> {
    let catalog = site.catalog;
    let (mut index, mut envelopes) = (Index::default(), HashSet::new());
    for ty in catalog.types() {
        let kind = if ty.is_event() { Kind::Event } else { Kind::Type };
        let heading = if ty.data().conventions.has_own_groups { ty.label() } else { ty.title() };
        let mut other_names = vec![ty.abbreviation().unwrap_or(""), ty.short_name()];
        let wire_names = ty.latest().data().wire.names.iter().map(String::as_str);
        other_names.extend(
            [ty.label()]
                .into_iter()
                .chain(wire_names)
                .chain(ty.data().other_names.iter().map(String::as_str))
                .filter(|name| *name != heading),
        );
        index.page(kind, &address::of_type(ty), heading, &other_names);
        index.fields(ty.latest(), &mut envelopes);
    }
    for service in catalog.services() {
        index.page(
            Kind::Service,
            &address::of_service(service),
            service.name(),
            &[service.short_name()],
        );
        let actions = service
            .latest()
            .actions
            .iter()
            .filter(|action| !(action.name.is_empty() || action.is_reply));
        actions.for_each(|action| {
            index.entry(
                Kind::Operation,
                &action.name,
                &format!("section-{}", action.direction.verb()),
                &[],
            )
        });
    }
    catalog.channels().for_each(|channel| {
        index.page(Kind::Channel, &address::of_channel(channel), channel.name(), &[])
    });
    site.link_types.iter().for_each(|(name, path)| index.page(Kind::LinkType, path, name, &[]));
    for (edition, path) in catalog.editions.iter().zip(site.editions.values()) {
        index.page(Kind::Edition, path, &edition.name, &[&edition.tag]);
    }
    for guide in &catalog.library.guides {
        index.page(Kind::Guide, &address::of_guide(guide), &guide.title, &[]);
        for heading in
            guide.prose.markup.headings.iter().filter(|heading| heading.text != guide.title)
        {
            index.entry(Kind::Heading, &heading.text, &heading.anchor, &[]);
        }
    }
    data_script("eventbookSearch", &index)
}
