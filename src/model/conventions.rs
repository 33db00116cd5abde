//! This file describes how the rules of an input format differ from those of plain JSON Schema.
//!
//! Each reader gives its types their [`Conventions`]. The rest of eventbook consults those instead
//! of asking which format a type came from. The default values are those of JSON Schema.

use crate::finding::Code;

/// These are the ways in which a format's rules differ from those of plain JSON Schema.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Conventions {
    /// The format adds these keywords to JSON Schema, and its reader interprets them.
    pub(crate) keywords: &'static [&'static str],
    /// Findings with these codes are errors in this format, even if they are warnings in others.
    pub(crate) errors: &'static [Code],
    /// This is true if the `format` keyword is validated in every draft. Otherwise it is validated
    /// only up to draft-07.
    pub(crate) asserts_formats: bool,
    /// This is true if each module is one group, which is a section of the site's navigation, so
    /// that no groups are guessed from folders or names.
    pub(crate) modules_are_groups: bool,
    pub(crate) code: CodeConventions,
}

/// This is what the authors of a format take for granted about code that is made from their
/// schemas.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CodeConventions {
    /// This is the default for `style` under `[export.java]`.
    pub(crate) class_style: ClassStyle,
    /// This is true if generated code gives an object only the fields under `properties`, even if
    /// its schema allows more.
    pub(crate) closes_records: bool,
    /// This is true if an integer has 32 bits unless its schema says otherwise.
    pub(crate) narrow_integers: bool,
    /// This is true if a GraphQL list may hold null.
    pub(crate) nullable_items: bool,
    /// This is true if an optional GraphQL argument defaults to the empty value of its type.
    pub(crate) zero_defaults: bool,
    /// This is set if the format has its own names for exported files.
    pub(crate) files: Option<ExportFileNames>,
}

/// The style says what generated classes are for.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ClassStyle {
    /// The classes read JSON, and write it back unchanged.
    #[default]
    Wire,
    /// The classes are a starting point for a hand-written implementation. They use everyday types
    /// such as `Integer` and `Double`, and each module is a package.
    Model,
}

/// These are the default names of the files that the GraphQL and Protobuf exports write.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ExportFileNames {
    pub(crate) graphql: &'static str,
    pub(crate) protobuf: &'static str,
}
