//! Cheap handles to the types and definitions of a catalog.

use std::fmt;

use serde_json::{Value, json};

use super::{
    Catalog, DefinitionData, DefinitionId, Edition, Group, Kind, Link, TypeData, TypeId, Version,
};
use crate::schema::{Schema, Shape, flatten};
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

    /// The abbreviation that the latest version declares.
    pub fn abbreviation(self) -> Option<&'a str> {
        self.latest().data().abbreviation.as_deref()
    }

    /// Whether this is something that is sent, rather than a part of something.
    pub fn is_event(self) -> bool {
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
        self.data().title.as_deref().unwrap_or(self.name())
    }

    /// The name in paths: safe on any disk, and unique even without letter case.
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
        self.shape().description()?.value.as_str()
    }

    /// The JSON Schema, with everything that it refers to written into it.
    pub fn flattened_schema(self) -> Value {
        let mut schema = flatten(self.schema());
        if self.names_itself() {
            let version = self.version().as_str();
            pin(&mut schema, &["meta", "type"], &json!({"enum": [self.of().name()]}));
            pin(&mut schema, &["meta", "version"], &json!({"enum": [version], "default": version}));
        }
        schema
    }

    /// Whether its fields are `meta`, and perhaps `data` and `links`, as an event's usually are.
    pub(crate) fn has_envelope(self) -> bool {
        self.of().is_event() && self.shape().field("meta").is_some()
    }

    /// Whether an instance says which type and version it is, in `meta`.
    pub(crate) fn names_itself(self) -> bool {
        let meta = self.shape().field("meta").filter(|_| self.data().names_itself);
        meta.is_some_and(|meta| meta.field("type").is_some() && meta.field("version").is_some())
    }

    /// The only value that the field at a dotted path can have because it names this definition.
    pub(crate) fn pinned_value(self, path: &str) -> Option<&'a str> {
        let value = match path {
            "meta.type" => self.of().name(),
            "meta.version" => self.version().as_str(),
            _ => return None,
        };
        self.names_itself().then_some(value)
    }

    pub(crate) fn schema(self) -> Schema<'a> {
        self.catalog.schemas.at(&self.data().schema)
    }

    pub(crate) fn shape(self) -> Shape<'a> {
        Shape::of(self.schema())
    }

    /// The first sentence of the description, as plain text.
    pub(crate) fn summary(self) -> String {
        let prose = self.shape().description().and_then(|held| self.catalog.library.prose(held));
        prose.map(|prose| prose.markup.summary()).unwrap_or_default()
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

/// Adds `keywords` to the field at `path` of a flattened schema, wherever `allOf` has put it.
fn pin(schema: &mut Value, path: &[&str], keywords: &Value) {
    let Value::Object(own) = schema else { return };
    let [name, rest @ ..] = path else {
        return own.extend(keywords.as_object().cloned().unwrap_or_default());
    };
    if let Some(field) = own.get_mut("properties").and_then(|fields| fields.get_mut(name)) {
        pin(field, rest, keywords);
    }
    let members = own.get_mut("allOf").and_then(Value::as_array_mut);
    members.into_iter().flatten().for_each(|member| pin(member, path, keywords));
}

impl fmt::Debug for Type<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl fmt::Debug for Definition<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}@{}", self.of().name(), self.version())
    }
}
