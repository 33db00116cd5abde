//! This file defines the entries of the search index. An *entry* is something that a search can
//! find.

/// This is a page that has entries.
pub(super) struct IndexedPage<'a> {
    /// This URL is relative to the site's root.
    pub(super) url: String,
    pub(super) name: &'a str,
}

/// This is a page, or something on a page, that a search can find.
pub(super) struct Entry {
    pub(super) kind: EntryKind,
    /// This is an index into the list of [`IndexedPage`]s.
    pub(super) page: usize,
    /// A result shows this as its title. For a field, it is the whole path.
    pub(super) name: String,
    /// This is the `id` of the entry's element. It is empty for the top of the page.
    pub(super) anchor: String,
    /// The entry is found by these names too, such as an abbreviation.
    pub(super) other_names: Vec<String>,
    /// This is plain text.
    pub(super) description: String,
    pub(super) is_deprecated: bool,
}

/// This says what an entry is. Equally good matches are listed in the order of these variants.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum EntryKind {
    Event,
    Service,
    LinkType,
    Type,
    Channel,
    Edition,
    Guide,
    Operation,
    /// This is a field that many events have alike. It opens on the page that the reader is on, if
    /// that page has the field.
    EnvelopeField,
    Field,
    Heading,
    /// This is one of the values that a field allows.
    Value,
    /// This is text that is found by its description alone, and not by its name. It may be the rest
    /// of a long description, the start of a guide, or what one event says about a link type.
    Text,
}

impl EntryKind {
    /// Returns the name by which the script knows the kind.
    pub(super) fn name(self) -> &'static str {
        match self {
            EntryKind::Event => "event",
            EntryKind::Service => "service",
            EntryKind::LinkType => "link type",
            EntryKind::Type => "type",
            EntryKind::Channel => "channel",
            EntryKind::Edition => "edition",
            EntryKind::Guide => "guide",
            EntryKind::Operation => "operation",
            EntryKind::EnvelopeField => "common field",
            EntryKind::Field => "field",
            EntryKind::Heading => "heading",
            EntryKind::Value => "value",
            EntryKind::Text => "text",
        }
    }

    /// Returns the kind's number in `search-index.js`, which is kept for scripts that were written
    /// against eventbook's first release, and so has only the kinds of that release.
    pub(super) fn number_in_first_release(self) -> Option<u8> {
        match self {
            EntryKind::Event => Some(0),
            EntryKind::LinkType => Some(1),
            EntryKind::Type => Some(2),
            EntryKind::Edition => Some(3),
            EntryKind::Guide => Some(4),
            EntryKind::Operation => Some(5),
            EntryKind::EnvelopeField => Some(6),
            EntryKind::Field => Some(7),
            EntryKind::Heading => Some(8),
            EntryKind::Value => Some(9),
            EntryKind::Service | EntryKind::Channel | EntryKind::Text => None,
        }
    }

    pub(super) fn is_field(self) -> bool {
        matches!(self, EntryKind::Field | EntryKind::EnvelopeField)
    }
}
