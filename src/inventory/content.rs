//! Judges what a file looks like by itself, before its name and its neighbours are considered.

use serde_json::Value;

use super::exclusion::Exclusion;
use super::{Evidence, Format, Recognition, keywords};
use crate::schema::Draft;

/// What a file looks like by itself.
///
/// The first five variants are for JSON or YAML that no format recognised. They go from the
/// strongest evidence of a JSON Schema to none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Content {
    /// The file says that it is a schema, usually with `$schema`.
    DeclaredSchema,
    /// The file has subschemas where a schema has them, such as under `properties`.
    HasSubschemas,
    /// The file has nothing but keywords. A little data may look like this too.
    OnlyKeywords,
    /// At least half of the file's keys are keywords. Data may well look like this.
    SomeKeywords,
    Data,

    /// The file does not parse, and its text has words such as `json-schema.org` or `$defs`.
    BrokenSchema,
    /// The file does not parse, and nothing in its text says what it is.
    Broken,

    /// A format answered [`Recognition::Definition`]. The file may or may not parse.
    Definition {
        format: &'static dyn Format,
        reason: &'static str,
    },
    /// A format answered [`Recognition::Candidate`].
    Candidate {
        format: &'static dyn Format,
    },
    /// A format answered [`Recognition::Skipped`].
    Skipped {
        reason: &'static str,
    },

    /// The file is in a schema language that has no reader.
    Unsupported {
        language: &'static str,
    },
    /// The file was not opened, because its path is excluded.
    Excluded(Exclusion),
    /// The file was not opened, because nothing suggests that it is JSON or YAML.
    Unopened,
}

impl Content {
    /// Judges a file that parses as JSON or YAML.
    pub(crate) fn of_value(value: &Value, formats: &[&'static dyn Format]) -> Content {
        if let Some(content) = Content::recognised(Evidence::Value(value), formats.iter().copied())
        {
            return content;
        }
        let Some(object) = value.as_object() else { return Content::Data };

        let meta_schema = value["$schema"].as_str();
        let is_declared = meta_schema.is_some_and(|uri| uri.contains("json-schema.org"))
            || Draft::declared(value).is_some()
            || keywords::describes_itself(value);
        if is_declared {
            Content::DeclaredSchema
        } else if keywords::has_subschemas(object) {
            Content::HasSubschemas
        } else if meta_schema.is_some() {
            // Data has a `$schema` too, which names the schema that it is an instance of.
            Content::Data
        } else if keywords::has_only_keywords_and_a_rule(object, formats) {
            Content::OnlyKeywords
        } else if keywords::has_mostly_keywords(object, formats) {
            Content::SomeKeywords
        } else {
            Content::Data
        }
    }

    /// Judges a file that was meant to be JSON or YAML, and does not parse.
    pub(super) fn of_broken_text(text: &str, formats: &[&'static dyn Format]) -> Content {
        match Content::recognised(Evidence::BrokenText(text), formats.iter().copied()) {
            // The file's words may be those of a schema, but it is known not to be one.
            Some(Content::Skipped { .. }) => Content::Broken,
            Some(content) => content,
            None if keywords::has_the_words_of_a_schema(text) => Content::BrokenSchema,
            None => Content::Broken,
        }
    }

    /// Judges a file by its extension. Returns `None` if no format recognises it.
    pub(super) fn of_extension(
        extension: &str,
        formats: &[&'static dyn Format],
    ) -> Option<Content> {
        let owners =
            formats.iter().copied().filter(|format| format.extensions().contains(&extension));
        Content::recognised(Evidence::Extension, owners)
    }

    /// Returns the answer of the first of `formats` that recognises `evidence`.
    fn recognised(
        evidence: Evidence,
        mut formats: impl Iterator<Item = &'static dyn Format>,
    ) -> Option<Content> {
        formats.find_map(|format| {
            Some(match format.recognise(evidence)? {
                Recognition::Definition(reason) => Content::Definition { format, reason },
                Recognition::Candidate => Content::Candidate { format },
                Recognition::Skipped(reason) => Content::Skipped { reason },
            })
        })
    }

    /// Returns whether the content alone is enough to take the file for a JSON Schema.
    pub(crate) fn is_likely_a_schema(self) -> bool {
        matches!(self, Content::DeclaredSchema | Content::HasSubschemas | Content::OnlyKeywords)
    }

    /// Returns whether there is any evidence of a JSON Schema, however weak.
    pub(crate) fn may_be_a_schema(self) -> bool {
        self.is_likely_a_schema() || self == Content::SomeKeywords
    }

    /// Returns whether the file may be data, rather than a schema.
    pub(super) fn may_be_data(self) -> bool {
        matches!(self, Content::Data | Content::SomeKeywords | Content::OnlyKeywords)
    }

    /// Returns whether a file with this content is likely to be read as a definition. Of any other,
    /// only an outline is kept.
    pub(super) fn is_likely_input(self) -> bool {
        !matches!(self, Content::Data | Content::SomeKeywords | Content::Skipped { .. })
    }

    /// Returns whether the file does not parse, and no format recognised it.
    pub(crate) fn is_broken(self) -> bool {
        matches!(self, Content::BrokenSchema | Content::Broken)
    }

    /// Returns whether the file is excluded, or was not parsed because nothing suggests JSON or
    /// YAML.
    pub(super) fn is_passed_over(self) -> bool {
        matches!(self, Content::Excluded(_) | Content::Unopened)
    }
}
