//! This module turns files into parsed documents. A project's settings, definitions and guides are
//! all read through it, so this is where reads are kept inside the project and within its size
//! limits.
//!
//! Start with [`Sources`] in `sources.rs`, which decides what may be read. `walk.rs` lists files,
//! and `load.rs` takes one file through these steps:
//!
//! 1. `text.rs` decodes its bytes.
//! 2. `parse/` parses the text as JSON or YAML.
//! 3. `document/` keeps the value with its text, so that a finding can point at a line.
//!
//! Events that are to be validated take another way, because there may be gigabytes of them:
//! `input_file.rs` opens them, and `stream/` yields one at a time. `read_log.rs` and
//! `parse_cache.rs` are for the *watcher*, `serve --watch`, which loads a project after every edit.

mod archive;
mod base_encoding;
mod budget;
mod built_site;
mod digest;
mod document;
mod files_read;
mod generated;
mod git;
mod include;
mod input_file;
mod limits;
mod load;
mod manifest;
mod memo;
pub(crate) mod number;
mod parse;
mod parse_cache;
mod path;
mod pointer;
mod read_log;
mod sources;
mod stream;
mod symlinks;
mod syntax;
mod text;
mod walk;

pub(crate) use base_encoding::BaseEncoding;
pub(crate) use digest::{Digest, Digester, digest_of};
pub(crate) use document::{Document, LineIndex, Origins, Part, PartId};
pub(crate) use generated::{GENERATED, OUTPUT_MANIFEST, is_built_site, is_generated};
pub(crate) use git::{Blob, Repository, Tag, path_in_repository, repository_top};
pub(crate) use input_file::{InputContent, InputFile, event_files, files_below};
pub(crate) use limits::Limits;
pub(crate) use manifest::{Hashes, Manifest, StoredManifest, content_hash, hash_to_hex};
pub(crate) use memo::{Memo, get_or_make};
pub(crate) use parse_cache::ParseCache;
#[cfg(any(test, fuzzing))]
pub(crate) use path::{PathRules, stays_inside};
pub(crate) use path::{SourcePath, is_junk_name};
pub(crate) use pointer::{Step, pointer_keys, push_pointer};
pub(crate) use read_log::{ReadLog, ReadPaths};
pub(crate) use sources::{Entry, Sources};
pub(crate) use stream::{Frame, Frames};
pub(crate) use syntax::Syntax;
pub(crate) use text::{Text, encode_like};
pub(crate) use walk::Listing;
