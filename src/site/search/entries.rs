//! Everything that a search can find.

use std::collections::HashSet;

use crate::model::{Definition, DefinitionId, Label, Row, Section, Type, link_anchor, literal};
use crate::schema::Schema;
use crate::site::{Site, address};

/// A longer text is cut into several entries, so that each is quick to load.
const LONGEST_WORDS: usize = 700;

/// Among equally good matches, they come in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Event,
    Service,
    LinkType,
    Type,
    Channel,
    Edition,
    Guide,
    Operation,
    /// A field that many events have alike. It opens on the reader's own page, if it is there.
    EnvelopeField,
    Field,
    Heading,
    Value,
    /// More of the words of the entry before it, or those of a link type on one event. It is found by them alone.
    Text,
}

impl Kind {
    pub(super) fn name(self) -> &'static str {
        const NAMES: [&str; 13] = [
            "event",
            "service",
            "link type",
            "type",
            "channel",
            "edition",
            "guide",
            "operation",
            "common field",
            "field",
            "heading",
            "value",
            "text",
        ];
        NAMES[self as usize]
    }

    pub(super) fn released_number(self) -> Option<u8> {
        use Kind::*;
        let released = [
            Event,
            LinkType,
            Type,
            Edition,
            Guide,
            Operation,
            EnvelopeField,
            Field,
            Heading,
            Value,
        ];
        (0..).zip(released).find(|(_, kind)| *kind == self).map(|(number, _)| number)
    }
}

pub(super) struct Entry {
    pub(super) kind: Kind,
    pub(super) page: usize,
    pub(super) text: String,
    pub(super) anchor: String,
    pub(super) other_names: Vec<String>,
    /// Its description, as plain text.
    pub(super) words: String,
    pub(super) is_deprecated: bool,
}

struct Collector<'a> {
    site: &'a Site<'a>,
    /// The URL and the name of each.
    pages: Vec<(String, &'a str)>,
    entries: Vec<Entry>,
    /// The common fields that have been listed, each with the shared type that it is.
    envelopes: HashSet<(&'a str, Option<DefinitionId>)>,
}

pub(super) fn collect<'a>(site: &'a Site<'a>) -> (Vec<(String, &'a str)>, Vec<Entry>) {
    let catalog = site.catalog;
    let mut all =
        Collector { site, pages: Vec::new(), entries: Vec::new(), envelopes: HashSet::new() };
    catalog.types().for_each(|ty| all.add_type(ty));
    let words_in = |part: &Option<crate::source::Part>| {
        part.as_ref().map(|part| catalog.library.text_in(part.value())).unwrap_or_default()
    };
    for service in catalog.services() {
        all.page(
            Kind::Service,
            &address::of_service(service),
            service.name(),
            &[service.short_name()],
            &words_in(&service.latest().description),
        );
        for action in service
            .latest()
            .actions
            .iter()
            .filter(|action| !(action.name.is_empty() || action.is_reply))
        {
            let words = format!(
                "{} {}",
                action.summary.as_deref().unwrap_or_default(),
                words_in(&action.description)
            );
            all.entry(
                Kind::Operation,
                &action.name,
                &format!("section-{}", action.direction.verb()),
                &words,
            );
        }
    }
    for channel in catalog.channels() {
        let words = channel
            .declarations()
            .map(|(_, own)| words_in(&own.description))
            .find(|words| !words.is_empty());
        all.page(
            Kind::Channel,
            &address::of_channel(channel),
            channel.name(),
            &[],
            &words.unwrap_or_default(),
        );
    }
    site.link_types.iter().for_each(|(name, path)| all.page(Kind::LinkType, path, name, &[], ""));
    for (edition, path) in catalog.editions.iter().zip(site.editions.values()) {
        all.page(Kind::Edition, path, &edition.name, &[&edition.tag], "");
    }
    for guide in &catalog.library.guides {
        all.page(Kind::Guide, &address::of_guide(guide), &guide.title, &[], "");
        for (heading, words) in guide.prose.markup.sections() {
            match heading.filter(|heading| heading.text != guide.title) {
                Some(heading) => all.entry(Kind::Heading, &heading.text, &heading.anchor, &words),
                None if !words.is_empty() => all.entry(Kind::Text, &guide.title, "", &words),
                None => {}
            }
        }
    }
    (all.pages, all.entries)
}

impl<'a> Collector<'a> {
    fn page(&mut self, kind: Kind, path: &str, name: &'a str, other_names: &[&str], words: &str) {
        self.pages.push((address::encode_path(path), name));
        let first = self.entries.len();
        self.entry(kind, name, "", words);
        self.entries[first].other_names =
            other_names.iter().map(|name| (*name).to_owned()).collect();
    }

    /// Adds something on the latest page.
    fn entry(&mut self, mut kind: Kind, text: &str, anchor: &str, words: &str) {
        let mut rest = words.trim();
        loop {
            let end = rest.floor_char_boundary(LONGEST_WORDS);
            let end = if end == rest.len() {
                end
            } else {
                rest[..end].rfind(' ').filter(|at| *at > 0).unwrap_or(end)
            };
            let text = text[..text.floor_char_boundary(LONGEST_WORDS)].to_owned();
            let (page, anchor, words) =
                (self.pages.len() - 1, anchor.to_owned(), rest[..end].to_owned());
            self.entries.push(Entry {
                kind,
                page,
                text,
                anchor,
                other_names: Vec::new(),
                words,
                is_deprecated: false,
            });
            (kind, rest) = (Kind::Text, rest[end..].trim_start());
            if rest.is_empty() {
                return;
            }
        }
    }

    fn words(&self, holders: impl IntoIterator<Item = Schema<'a>>) -> String {
        let mut texts: Vec<_> =
            holders.into_iter().map(|held| self.site.catalog.library.text_in(held.value)).collect();
        texts.dedup();
        texts.join(" ")
    }

    fn add_type(&mut self, ty: Type<'a>) {
        let (definition, first) = (ty.latest(), self.entries.len());
        let kind = if ty.is_event() { Kind::Event } else { Kind::Type };
        let heading =
            if ty.data().conventions.modules_are_groups { ty.label() } else { ty.title() };
        let mut other_names = vec![ty.abbreviation().unwrap_or(""), ty.short_name()];
        let more =
            definition.data().wire.names.iter().chain(&ty.data().other_names).map(String::as_str);
        other_names.extend([ty.label()].into_iter().chain(more).filter(|name| *name != heading));
        self.page(
            kind,
            &address::of_type(ty),
            heading,
            &other_names,
            &self.words(definition.description_holder()),
        );
        self.entries[first].is_deprecated = ty.is_deprecated();
        for call in definition.calls() {
            let name = &call.operation.name;
            self.entry(
                Kind::Operation,
                name,
                &link_anchor(name),
                &self.words(call.signature.description()),
            );
        }
        for link in definition.data().links.iter() {
            let words = self.words(link.description.as_ref().map(|at| ty.catalog.schemas.at(at)));
            if !words.is_empty() {
                self.entry(Kind::Text, &link.name, &link_anchor(&link.name), &words);
            }
        }
        for row in definition.header_rows() {
            if let Some(anchor) = &row.anchor {
                self.entry(Kind::Field, row.name(), anchor, &self.words_of(&row));
            }
        }
        for branch in definition.field_rows().chunk_by(|_, next| next.depth > 1) {
            self.add_rows(definition, branch);
        }
    }

    fn words_of(&self, row: &Row<'a>) -> String {
        self.words(
            row.layers.iter().flat_map(|layer| layer.description().into_iter().chain(layer.form())),
        )
    }

    /// A top-level field and the rows inside it.
    fn add_rows(&mut self, definition: Definition<'a>, branch: &[Row<'a>]) {
        let envelope = match (branch[0].label, definition.section(branch[0].name())) {
            (Label::Field(name), Section::Common(_)) => match branch[0].refers_to(definition) {
                Some(shared) => Some((name, Some(shared.id))),
                // One that is written out in a declared event is that event's own.
                None => (!definition.of().is_declared_event()).then_some((name, None)),
            },
            _ => None,
        };
        if envelope.is_some_and(|envelope| !self.envelopes.insert(envelope)) {
            return;
        }
        // The anchor of the nearest field at each depth. An alternative has none of its own.
        let mut anchors: Vec<&str> = Vec::new();
        for row in branch {
            anchors.truncate(row.depth.saturating_sub(1));
            let anchor = row.anchor.as_deref().or(anchors.last().copied()).unwrap_or("");
            anchors.push(anchor);
            if row.anchor.is_some() {
                let first = self.entries.len();
                self.entry(
                    if envelope.is_some() { Kind::EnvelopeField } else { Kind::Field },
                    &row.path,
                    anchor,
                    &self.words_of(row),
                );
                self.entries[first].is_deprecated = row.layers[0].flag("deprecated");
            }
            for layer in &row.layers {
                for value in layer.values().into_iter().flatten() {
                    let described =
                        layer.describes_values().then(|| layer.value_description(value)).flatten();
                    self.entry(Kind::Value, &literal(value), anchor, &self.words(described));
                }
            }
        }
    }
}
