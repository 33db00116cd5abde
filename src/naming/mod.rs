//! This module works with names as plain strings, and knows nothing of schemas.
//!
//! - `words.rs` splits an identifier into its words.
//! - `unique.rs` makes names differ from each other.
//! - `files.rs` makes names safe as file names. It is a good place to start reading.
//! - `messages.rs` formats text for messages.

mod files;
mod messages;
mod unique;
mod words;

pub(crate) use files::{FileNames, fingerprint, is_device, page_names, safe_part};
pub(crate) use messages::{counted, printable};
pub(crate) use unique::{Candidate, assign_unique_names, unique};
pub(crate) use words::{is_combining_mark, without_separators, words};
