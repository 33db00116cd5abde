//! Cheap handles to the types and definitions of a catalog.

use std::fmt;

use super::{
    Catalog, DefinitionData, DefinitionId, Edition, Envelope, FieldPath, Group, Kind, Link,
    Section, TypeData, TypeId, Version,
};
use crate::schema::{Draft, Schema, Shape};
use crate::source::SourcePath;

/// An event or another named type, with all its versions.
#[derive(Clone, Copy)]
pub struct Type<'a> {
    pub(crate) catalog: &'a Catalog,
    pub(crate) id: TypeId,
}

impl<'a> Type<'a> {
    pub(crate) fn data(self) -> &'a TypeData {
        &self.catalog.types[self.id.0].data
    }

    /// The whole name.
    pub fn name(self) -> &'a str {
        &self.data().name
    }

    /// The name, after as many of its folders as tell it from its namesakes.
    pub(crate) fn label(self) -> &'a str {
        &self.catalog.types[self.id.0].label
    }

    /// The abbreviation that the latest version declares.
    pub fn abbreviation(self) -> Option<&'a str> {
        self.latest().data().abbreviation.as_deref()
    }

    /// Whether this is something that is sent, rather than a part of something.
    pub fn is_event(self) -> bool {
        self.data().is_event
    }

    /// Whether it was declared an event rather than found to be one. Only those have links.
    pub(crate) fn is_filed_as_event(self) -> bool {
        self.data().kind == Kind::Event
    }

    /// Every version, oldest first.
    pub fn versions(self) -> impl DoubleEndedIterator<Item = Definition<'a>> + ExactSizeIterator {
        (0..self.data().definitions.len()).map(move |version| self.at(version))
    }

    /// The highest version.
    pub fn latest(self) -> Definition<'a> {
        self.at(self.data().definitions.len() - 1)
    }

    /// The version with this number.
    pub fn version(self, version: &str) -> Option<Definition<'a>> {
        let exact = self.versions().find(|known| known.version().as_str() == version);
        exact.or_else(|| self.versions().find(|known| known.version().is(version)))
    }

    /// Its version numbers, for a message.
    pub(crate) fn version_list(self) -> String {
        self.versions().map(|known| known.version().as_str()).collect::<Vec<_>>().join(", ")
    }

    pub(crate) fn at(self, version: usize) -> Definition<'a> {
        self.catalog.definition(DefinitionId { of: self.id, version })
    }

    /// Whether it has schemas of its own to download.
    pub(crate) fn is_published(self) -> bool {
        matches!(self.data().kind, Kind::Event | Kind::Plain)
    }

    /// Whether it stands by itself in lists and overviews.
    pub(crate) fn is_main(self) -> bool {
        self.data().kind != Kind::Shared && self.data().parent.is_none()
    }

    pub(crate) fn title(self) -> &'a str {
        self.data().title.as_deref().unwrap_or(self.label())
    }

    /// Its id, which is its name in paths: safe on any disk, and unique even without letter case.
    pub(crate) fn slug(self) -> &'a str {
        &self.catalog.types[self.id.0].slug
    }

    /// The name without the prefix and suffix that all names share.
    pub(crate) fn short_name(self) -> &'a str {
        &self.catalog.types[self.id.0].short_name
    }

    pub(crate) fn group_index(self) -> usize {
        self.catalog.types[self.id.0].group
    }

    pub(crate) fn group(self) -> &'a Group {
        &self.catalog.groups[self.group_index()]
    }
}

/// One version of one type.
#[derive(Clone, Copy)]
pub struct Definition<'a> {
    pub(crate) catalog: &'a Catalog,
    pub(crate) id: DefinitionId,
}

impl<'a> Definition<'a> {
    pub(crate) fn data(self) -> &'a DefinitionData {
        &self.of().data().definitions[self.id.version]
    }

    /// The type that this is a version of.
    pub fn of(self) -> Type<'a> {
        self.catalog.get(self.id.of)
    }

    /// The version's number.
    pub fn version(self) -> &'a Version {
        &self.data().version
    }

    /// The description, in Markdown.
    pub fn description(self) -> Option<&'a str> {
        self.description_holder()?.value.as_str()
    }

    /// The value that holds its description. What is said of a message comes before what its schema says.
    pub(crate) fn description_holder(self) -> Option<Schema<'a>> {
        self.as_message()
            .and_then(|own| Shape::of(own).description())
            .or_else(|| self.shape().description())
    }

    /// Its payload, with the description and the examples of its message, if it is one.
    pub(super) fn as_message(self) -> Option<Schema<'a>> {
        Some(self.catalog.schemas.at(&self.data().message.as_ref()?.schema))
    }

    pub(crate) fn headers(self) -> Option<Schema<'a>> {
        Some(self.catalog.schemas.at(self.data().message.as_ref()?.headers.as_ref()?))
    }

    /// The `examples` of its message, and then those of its schema.
    pub(crate) fn listed_examples(self) -> impl Iterator<Item = Schema<'a>> {
        let message = if self.data().is_written_in_a_document() { None } else { self.as_message() };
        message.into_iter().chain([self.schema()]).flat_map(|holder| holder.list("examples"))
    }

    /// Its own envelope, or else the usual one.
    pub(crate) fn envelope(self) -> &'a Envelope {
        self.data().wire.envelope.as_ref().unwrap_or(Envelope::usual())
    }

    /// Which part of the event its top-level field `name` is.
    pub(crate) fn section(self, name: &str) -> Section {
        let Some(envelope) = self.data().wire.envelope.as_ref().filter(|one| !one.is_around) else {
            return Section::Other;
        };
        if envelope.payload.as_ref().is_some_and(|payload| payload.first() == name) {
            return Section::Payload;
        }
        envelope
            .common
            .iter()
            .position(|common| common == name)
            .map_or(Section::Other, Section::Common)
    }

    /// The fields that can have only one value because they name this definition.
    pub(crate) fn pins(self) -> impl Iterator<Item = (&'a FieldPath, &'a str)> {
        let (wire, envelope) = (&self.data().wire, self.envelope());
        let own_type = match &envelope.type_field {
            Some(path) if wire.pins_type => Some((path, self.of().name())),
            _ => None,
        };
        let own_version = match &envelope.version {
            Some(path) if wire.pins_version => Some((path, self.version().as_str())),
            _ => None,
        };
        own_type.into_iter().chain(own_version)
    }

    /// The only value that the field at a dotted path can have because it names this definition.
    pub(crate) fn pinned_value(self, path: &str) -> Option<&'a str> {
        self.pins().find(|(pinned, _)| pinned.is(path)).map(|(_, value)| value)
    }

    pub(crate) fn schema(self) -> Schema<'a> {
        self.catalog.schemas.at(&self.data().schema)
    }

    pub(crate) fn shape(self) -> Shape<'a> {
        Shape::of(self.schema())
    }

    /// The draft whose formats `validate` asserts for it, if it asserts any.
    pub(crate) fn asserted_formats(self) -> Option<Draft> {
        let draft = self.schema().draft();
        (draft <= Draft::V7 || self.of().data().conventions.asserts_formats).then_some(draft)
    }

    /// The first sentence of the description, as plain text.
    pub(crate) fn summary(self) -> String {
        let prose = self.description_holder().and_then(|held| self.catalog.library.prose(held));
        prose.map(|prose| prose.markup.summary()).unwrap_or_default()
    }

    /// The schema's own `examples`. Some projects list URLs there, which are no values of an object.
    pub(crate) fn inline_examples(self) -> impl Iterator<Item = Schema<'a>> {
        self.listed_examples().filter(move |example| self.example_url(*example).is_none())
    }

    pub(crate) fn example_url(self, example: Schema<'a>) -> Option<&'a str> {
        let url = example
            .value
            .as_str()
            .filter(|text| text.starts_with("https://") || text.starts_with("http://"))?;
        (self.shape().types() == ["object"]).then_some(url)
    }

    pub(crate) fn link(self, name: &str) -> Option<&'a Link> {
        self.data().links.iter().find(|link| link.name == name)
    }

    pub(crate) fn previous(self) -> Option<Definition<'a>> {
        self.id.version.checked_sub(1).map(|version| self.of().at(version))
    }

    pub(crate) fn path(self) -> &'a SourcePath {
        self.schema().source().path()
    }

    pub(crate) fn is_latest(self) -> bool {
        self.id == self.of().latest().id
    }

    /// The first edition that has this version or a later one.
    pub(crate) fn first_edition(self) -> Option<&'a Edition> {
        let has = |edition: &&Edition| edition.versions.get(&self.id.of) >= Some(&self.id.version);
        self.catalog.editions.iter().find(has)
    }
}

impl fmt::Debug for Type<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.label())
    }
}

impl fmt::Debug for Definition<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}@{}", self.of().label(), self.version())
    }
}
