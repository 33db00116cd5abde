//! This file walks a catalog and lists everything that a search can find: each page, and the
//! fields, values, operations and headings on it. Only the latest version of a type is searched.
//!
//! Each such thing is an *entry*. A *holder* is a JSON string that has Markdown in it, such as a
//! `description`. The *envelope* is the top-level fields that many events have alike, such as
//! `meta`.

use std::collections::HashSet;

use super::entry::{Entry, EntryKind, IndexedPage};
use crate::model::{
    Catalog, Channel, Definition, DefinitionId, Guide, Label, Row, Section, Service, Type, address,
    link_anchor, literal,
};
use crate::schema::Schema;
use crate::site::Site;
use crate::source::Part;

/// A longer description is cut into several entries, so that each is quick to load.
const MAX_TEXT_BYTES: usize = 700;

/// These are all entries of a site, with the pages that they are on.
pub(super) struct Collected<'a> {
    pub(super) pages: Vec<IndexedPage<'a>>,
    pub(super) entries: Vec<Entry>,
}

/// Lists the entries of `site`, page by page.
pub(super) fn collect<'a>(site: &'a Site<'a>) -> Collected<'a> {
    let catalog = site.catalog;
    let mut collector = Collector {
        catalog,
        pages: Vec::new(),
        entries: Vec::new(),
        seen_envelope_fields: HashSet::new(),
    };

    for ty in catalog.types() {
        collector.add_type(ty);
    }
    for service in catalog.services() {
        collector.add_service(service);
    }
    for channel in catalog.channels() {
        collector.add_channel(channel);
    }
    for (name, path) in &site.link_type_paths {
        collector.add_page(EntryKind::LinkType, path, name, "");
    }
    for (edition, path) in catalog.editions.iter().zip(site.edition_paths.values()) {
        let entry = collector.add_page(EntryKind::Edition, path, &edition.name, "");
        entry.other_names.push(edition.tag.clone());
    }
    for guide in &catalog.library.guides {
        collector.add_guide(guide);
    }

    Collected { pages: collector.pages, entries: collector.entries }
}

struct Collector<'a> {
    catalog: &'a Catalog,
    /// New entries are on the last of these pages.
    pages: Vec<IndexedPage<'a>>,
    entries: Vec<Entry>,
    /// These have entries already, on the page of the first type that has them.
    seen_envelope_fields: HashSet<EnvelopeField<'a>>,
}

/// This identifies a top-level field that many events have alike, such as `meta`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct EnvelopeField<'a> {
    name: &'a str,
    /// This is the definition that the field refers to, unless the field is written out in place.
    shared_type: Option<DefinitionId>,
}

impl<'a> Collector<'a> {
    fn add_type(&mut self, ty: Type<'a>) {
        let definition = ty.latest();
        let kind = if ty.is_event() { EntryKind::Event } else { EntryKind::Type };
        let name = if ty.data().conventions.modules_are_groups { ty.label() } else { ty.title() };

        let description = self.plain_text(definition.description_holder());
        let entry = self.add_page(kind, &address::of_type(ty), name, &description);
        entry.other_names = other_names(ty, name);
        entry.is_deprecated = ty.is_deprecated();

        for call in definition.calls() {
            let name = &call.operation.name;
            let description = self.plain_text(call.signature.description());
            self.add_entry(EntryKind::Operation, name, &link_anchor(name), &description);
        }

        for link in definition.data().links.iter() {
            let holder = link.description.as_ref().map(|location| ty.catalog.schemas.at(location));
            let description = self.plain_text(holder);
            if !description.is_empty() {
                self.add_entry(EntryKind::Text, &link.name, &link_anchor(&link.name), &description);
            }
        }

        for row in definition.header_rows() {
            if let Some(anchor) = &row.anchor {
                self.add_entry(EntryKind::Field, row.name(), anchor, &self.row_description(&row));
            }
        }

        for branch in definition.field_rows().chunk_by(|_, next| next.depth > 1) {
            self.add_branch(definition, branch);
        }
    }

    /// Adds the fields and values of a *branch*, which is a top-level field with the rows inside
    /// it.
    fn add_branch(&mut self, definition: Definition<'a>, branch: &[Row<'a>]) {
        let mut kind = EntryKind::Field;
        if let Some(field) = envelope_field(definition, &branch[0]) {
            if !self.seen_envelope_fields.insert(field) {
                return;
            }
            kind = EntryKind::EnvelopeField;
        }

        // Some rows, such as the alternatives of a `oneOf`, have no anchor and take that of the
        // field around them. This stack has the anchor for each depth above the row.
        let mut anchors: Vec<&str> = Vec::new();
        for row in branch {
            anchors.truncate(row.depth.saturating_sub(1));
            let anchor = row.anchor.as_deref().or(anchors.last().copied()).unwrap_or("");
            anchors.push(anchor);

            if row.anchor.is_some() {
                let entry = self.add_entry(kind, &row.path, anchor, &self.row_description(row));
                entry.is_deprecated = row.layers[0].flag("deprecated");
            }
            self.add_values(row, anchor);
        }
    }

    /// Adds the values that `row` lists, such as those of an `enum`. The layers of a row are its
    /// own schema and, for an array, that of its items.
    fn add_values(&mut self, row: &Row<'a>, anchor: &str) {
        for layer in &row.layers {
            let Some(values) = layer.values() else { continue };
            let is_described = layer.describes_values();
            let descriptions = layer.value_descriptions();

            for value in values {
                let holder = if is_described { descriptions.get(value) } else { None };
                self.add_entry(EntryKind::Value, &literal(value), anchor, &self.plain_text(holder));
            }
        }
    }

    fn add_service(&mut self, service: Service<'a>) {
        let latest = service.latest();
        let path = address::of_service(service);
        let description = self.plain_text_in(latest.description.as_ref());
        let entry = self.add_page(EntryKind::Service, &path, service.name(), &description);
        entry.other_names.push(service.short_name().to_owned());

        for action in &latest.actions {
            if action.name.is_empty() || action.is_reply {
                continue;
            }

            let anchor = format!("section-{}", action.direction.verb());
            let summary = action.summary.as_deref().unwrap_or_default();
            let text = format!("{summary} {}", self.plain_text_in(action.description.as_ref()));
            self.add_entry(EntryKind::Operation, &action.name, &anchor, &text);
        }
    }

    /// Adds a channel, with the first description that any service gives it.
    fn add_channel(&mut self, channel: Channel<'a>) {
        let description = channel
            .declarations()
            .map(|(_, declared)| self.plain_text_in(declared.description.as_ref()))
            .find(|description| !description.is_empty())
            .unwrap_or_default();

        let path = address::of_channel(channel);
        self.add_page(EntryKind::Channel, &path, channel.name(), &description);
    }

    fn add_guide(&mut self, guide: &'a Guide) {
        self.add_page(EntryKind::Guide, &address::of_guide(guide), &guide.title, "");

        for (heading, text) in guide.prose.markup.sections() {
            if let Some(heading) = heading
                && heading.text != guide.title
            {
                self.add_entry(EntryKind::Heading, &heading.text, &heading.anchor, &text);
            } else if !text.is_empty() {
                self.add_entry(EntryKind::Text, &guide.title, "", &text);
            }
        }
    }

    /// Starts the page at `path`, and returns the entry for the page itself.
    fn add_page(
        &mut self,
        kind: EntryKind,
        path: &str,
        name: &'a str,
        description: &str,
    ) -> &mut Entry {
        self.pages.push(IndexedPage { url: address::encode_path(path), name });
        self.add_entry(kind, name, "", description)
    }

    /// Adds an entry on the page that was started last, and returns it. What does not fit in its
    /// description follows in entries of the kind `Text`.
    fn add_entry(
        &mut self,
        kind: EntryKind,
        name: &str,
        anchor: &str,
        description: &str,
    ) -> &mut Entry {
        let first = self.entries.len();
        let name = &name[..name.floor_char_boundary(MAX_TEXT_BYTES)];

        let mut rest = description.trim();
        loop {
            let (piece, after) = rest.split_at(length_of_next_piece(rest));
            self.entries.push(Entry {
                kind: if self.entries.len() == first { kind } else { EntryKind::Text },
                page: self.pages.len() - 1,
                name: name.to_owned(),
                anchor: anchor.to_owned(),
                other_names: Vec::new(),
                description: piece.to_owned(),
                is_deprecated: false,
            });

            rest = after.trim_start();
            if rest.is_empty() {
                return &mut self.entries[first];
            }
        }
    }

    /// Returns all that the schemas of `row` say about it in prose, as plain text.
    fn row_description(&self, row: &Row<'a>) -> String {
        let layers = row.layers.iter();
        self.plain_text(
            layers.flat_map(|layer| layer.description().into_iter().chain(layer.form())),
        )
    }

    /// Joins the Markdown strings in `holders` as plain text. A text that follows itself is kept
    /// once.
    fn plain_text(&self, holders: impl IntoIterator<Item = Schema<'a>>) -> String {
        let library = &self.catalog.library;
        let mut texts: Vec<_> =
            holders.into_iter().map(|holder| library.text_in(holder.value)).collect();
        texts.dedup();
        texts.join(" ")
    }

    /// Returns the Markdown string in `holder` as plain text. It is empty if there is none.
    fn plain_text_in(&self, holder: Option<&Part>) -> String {
        holder.map(|holder| self.catalog.library.text_in(holder.value())).unwrap_or_default()
    }
}

/// Returns the names that `ty` is found by, apart from `main_name`. The first is always the
/// abbreviation, even if that is empty, because a result shows the first.
fn other_names(ty: Type, main_name: &str) -> Vec<String> {
    let abbreviation = ty.abbreviation().unwrap_or_default();
    let mut names = vec![abbreviation.to_owned(), ty.short_name().to_owned()];

    if ty.label() != main_name {
        names.push(ty.label().to_owned());
    }
    for name in ty.latest().data().wire.names.iter().chain(&ty.data().other_names) {
        if name != main_name {
            names.push(name.clone());
        }
    }
    names
}

/// Identifies the top-level field in `row`, if it is a part of the envelope that many events share.
fn envelope_field<'a>(definition: Definition<'a>, row: &Row<'a>) -> Option<EnvelopeField<'a>> {
    let Label::Field(name) = row.label else { return None };
    let Section::Common(_) = definition.section(row.name()) else { return None };

    // A field that is written out in a declared event belongs to that event alone.
    let shared_type = row.refers_to(definition).map(|shared| shared.id);
    if shared_type.is_none() && definition.of().is_declared_event() {
        return None;
    }
    Some(EnvelopeField { name, shared_type })
}

/// Returns how many bytes of `text` go into one entry. A long text is cut between words if
/// possible.
fn length_of_next_piece(text: &str) -> usize {
    if text.len() <= MAX_TEXT_BYTES {
        return text.len();
    }

    let limit = text.floor_char_boundary(MAX_TEXT_BYTES);
    match text[..limit].rfind(' ') {
        Some(space) if space > 0 => space,
        _ => limit,
    }
}
