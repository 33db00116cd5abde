//! Says what the JSON Schemas of a project mean, across all their files.
//!
//! A [`Resolver`] takes in documents, resolves each `$ref` once, and returns a [`SchemaSet`]. A
//! [`Schema`] is a handle to one schema in that set, as it is written. From a `Schema`, there are
//! three ways to go on:
//!
//! - [`Shape`] merges its `$ref` and `allOf`, for pages, diffs and generated code.
//! - [`flatten()`] writes it as one document, from which a [`Validator`] can be compiled.
//! - [`Reducer`] writes only the keywords that can refuse a value, in the newest draft, for code
//!   that generates examples or compares what two schemas accept.
//!
//! Start reading at `set.rs` and `handle.rs`, and go on to `shape/`.

mod derive;
mod draft;
mod draft3;
mod edit;
mod effective;
mod flatten;
mod handle;
mod id;
mod inheritance;
pub(crate) mod keyword;
mod language;
mod normalize;
mod pattern;
mod reduce;
mod resolve;
mod scope;
mod set;
mod shape;
mod size;
mod translate;
mod validator;
mod wrapped;

pub(crate) use derive::HashedAs;
pub(crate) use draft::Draft;
pub(crate) use draft3::from_draft3;
pub(crate) use edit::{allow_null, push_all_of};
pub(crate) use flatten::{FlattenOptions, flatten, flatten_with};
pub(crate) use handle::Schema;
pub(crate) use id::{DocumentId, Identity, Location, ScopedSchemaId};
pub(crate) use normalize::normalized;
pub(crate) use pattern::{Patterns, is_regex, normalize_pattern, text_matching_only};
pub(crate) use reduce::Reducer;
pub(crate) use resolve::{Opened, Resolver, is_multi_format_schema};
pub(crate) use set::SchemaSet;
pub(crate) use shape::{
    AVRO, Choice, DESCRIPTION, FORM, Field, Role, Shape, TYPE_NAME, VALUE_DESCRIPTIONS, is_of_type,
    type_of,
};
pub(crate) use size::{FlatSize, data_size};
pub(crate) use translate::translate;
pub(crate) use validator::{Comparable, Validator, Violation, knows_format};
pub(crate) use wrapped::{BRANCH_NAMES, accept_wrapped};

pub(crate) use crate::source::push_pointer;
