//! Reads GraphQL schemas, and writes them as JSON Schema.
//!
//! Start at `parse.rs`, which makes one GraphQL schema from SDL files and from the JSON results of
//! introspection queries. That schema can then be written in either of two forms:
//!
//! - `data.rs` describes the JSON that a server sends and takes. The site documents this form.
//! - `calls.rs` describes each field as a call, with its arguments and its result.
//!
//! The `convert` command offers both forms. For the other direction, see `export/graphql`.

mod annotations;
mod calls;
mod data;
mod defaults;
mod diagnostics;
mod introspection;
mod options;
mod parse;

pub(crate) use calls::calls_schema;
pub(crate) use data::{DataWriter, Purpose, data_schema};
pub(crate) use introspection::is_introspection;
pub(crate) use options::Options;
pub(crate) use parse::{SDL_EXTENSIONS, is_sdl_file, parse};
