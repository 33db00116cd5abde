//! This file has [`Definition`], a handle to one version of one type. It is cheap to copy.
//!
//! The basic queries are here. Other files of this folder add the methods that belong to their
//! subjects, such as the list of the fields or the flattened schema.

use std::fmt;

use super::{Catalog, DefinitionData, DefinitionId, Link, Type, Version};
use crate::schema::{Draft, Schema, Shape};
use crate::source::SourcePath;

/// This is one version of one type.
#[derive(Clone, Copy)]
pub struct Definition<'a> {
    pub(crate) catalog: &'a Catalog,
    pub(crate) id: DefinitionId,
}

impl<'a> Definition<'a> {
    /// Returns the record that the definition's reader made.
    pub(crate) fn data(self) -> &'a DefinitionData {
        &self.of().data().definitions[self.id.version]
    }

    /// Returns the type that this is a version of.
    pub fn of(self) -> Type<'a> {
        self.catalog.get(self.id.of)
    }

    /// Returns the version's number.
    pub fn version(self) -> &'a Version {
        &self.data().version
    }

    pub(crate) fn is_latest(self) -> bool {
        self.id == self.of().latest().id
    }

    /// Returns the version of the same type that comes before this one.
    pub(crate) fn previous(self) -> Option<Definition<'a>> {
        let index = self.id.version.checked_sub(1)?;
        Some(self.of().at(index))
    }

    /// Returns the schema as it is written.
    pub(crate) fn schema(self) -> Schema<'a> {
        self.catalog.schemas.at(&self.data().schema)
    }

    /// Returns what the schema means, with its `$ref` and `allOf` merged in.
    pub(crate) fn shape(self) -> Shape<'a> {
        Shape::of(self.schema())
    }

    /// Returns the path of the file that the schema is in.
    pub(crate) fn path(self) -> &'a SourcePath {
        self.schema().source().path()
    }

    /// If the definition is a message in an API document such as AsyncAPI, this returns the
    /// message's schema. That is the payload, together with the description and the examples that
    /// the message adds.
    pub(super) fn message_schema(self) -> Option<Schema<'a>> {
        let message = self.data().message.as_ref()?;
        Some(self.catalog.schemas.at(&message.schema))
    }

    /// Returns the schema of the headers, if the definition is a message that has any.
    pub(crate) fn headers(self) -> Option<Schema<'a>> {
        let message = self.data().message.as_ref()?;
        Some(self.catalog.schemas.at(message.headers.as_ref()?))
    }

    /// Returns the description, in Markdown.
    pub fn description(self) -> Option<&'a str> {
        self.description_holder()?.value.as_str()
    }

    /// Returns the JSON value that holds the description. A message's description wins over that of
    /// its payload.
    pub(crate) fn description_holder(self) -> Option<Schema<'a>> {
        let of_message = self.message_schema().and_then(|schema| Shape::of(schema).description());
        of_message.or_else(|| self.shape().description())
    }

    /// Returns the first sentence of the description, as plain text. It is empty if there is none.
    pub(crate) fn summary(self) -> String {
        let prose = self.description_holder().and_then(|holder| self.catalog.library.prose(holder));
        prose.map(|prose| prose.markup.summary()).unwrap_or_default()
    }

    /// Returns each entry of the message's `examples`, and then each entry of the schema's.
    pub(crate) fn listed_examples(self) -> impl Iterator<Item = Schema<'a>> {
        // If the payload is written in the document, the message and the schema are one value.
        let message =
            if self.data().is_written_in_a_document() { None } else { self.message_schema() };
        message.into_iter().chain([self.schema()]).flat_map(|holder| holder.list("examples"))
    }

    /// Returns the listed examples that are values, and not the URLs of values.
    pub(crate) fn inline_examples(self) -> impl Iterator<Item = Schema<'a>> {
        self.listed_examples().filter(move |example| self.example_url(*example).is_none())
    }

    /// Returns the URL, if an entry of `examples` is the address of an example.
    ///
    /// Some projects list URLs there. An entry counts as a URL only if the type is an object,
    /// because a string cannot then be an example itself.
    pub(crate) fn example_url(self, example: Schema<'a>) -> Option<&'a str> {
        let text = example.value.as_str()?;
        let is_url = text.starts_with("https://") || text.starts_with("http://");
        if is_url && self.shape().types() == ["object"] { Some(text) } else { None }
    }

    /// Returns the draft whose formats `validate` asserts for this definition, if it asserts any.
    ///
    /// Since draft 2019-09, `format` is only an annotation, unless the input format says otherwise.
    pub(crate) fn asserted_formats(self) -> Option<Draft> {
        let draft = self.schema().draft();
        if draft <= Draft::V7 || self.of().data().conventions.asserts_formats {
            Some(draft)
        } else {
            None
        }
    }

    /// Returns the definition's declaration of the link type `name`.
    pub(crate) fn link(self, name: &str) -> Option<&'a Link> {
        self.data().links.iter().find(|link| link.name == name)
    }
}

impl fmt::Debug for Definition<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}@{}", self.of().label(), self.version())
    }
}
