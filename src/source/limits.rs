//! This file sets how much input is too much.
//!
//! A small hostile file can expand to fill any memory, for example through YAML aliases. Past one
//! of these limits, the program reports an error instead. Users can raise each in `site.toml`.

use std::io::{self, Read};

use crate::finding::{Code, Finding};

const MIB: usize = 1024 * 1024;

/// The `[limits]` table of `site.toml`.
///
/// A node is a key or a value, of any type. What a YAML alias stands for counts at each use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Limits {
    /// The size of one file.
    pub(crate) file_bytes: usize,
    /// The depth to which objects and arrays are nested.
    pub(crate) nesting: usize,
    /// The number of nodes in one document.
    pub(crate) document_nodes: usize,
    /// The total length of the keys and strings in one document.
    pub(crate) document_bytes: usize,
    /// The number of nodes in one schema, once its references are expanded.
    pub(crate) schema_nodes: usize,
    /// The size of one event in a stream.
    pub(crate) event_bytes: usize,
    /// The factor by which an archive grows when it is unpacked.
    pub(crate) archive_ratio: usize,
    /// The size of all of a project's documents together.
    pub(crate) project_bytes: usize,
    /// The number of nodes that aliases and `!include` tags add, in all documents together.
    pub(crate) project_aliased_nodes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            file_bytes: 16 * MIB,
            nesting: 128,
            document_nodes: 2_000_000,
            document_bytes: 64 * MIB,
            schema_nodes: 2_000_000,
            event_bytes: 64 * MIB,
            archive_ratio: 200,
            project_bytes: 512 * MIB,
            project_aliased_nodes: 2_000_000,
        }
    }
}

impl Limits {
    /// Returns the finding for an exceeded limit. `problem` begins the message, and `key` is the
    /// limit's name in `site.toml`.
    pub(crate) fn exceeded(problem: &str, key: &str, limit: usize) -> Finding {
        Finding::new(Code::Limit, format!("{problem} (the limit `{key}` is {limit})"))
            .help(format!("make it smaller, or raise `{key}` under `[limits]` in site.toml"))
    }

    /// Reads all of `file`, or returns a finding if it is bigger than `file_bytes`.
    ///
    /// `expected_length` is only used to reserve memory, and may be 0.
    pub(super) fn read_file(
        &self,
        file: impl Read,
        expected_length: u64,
    ) -> io::Result<Result<Vec<u8>, Finding>> {
        // One byte more than the limit is enough to know that the file is too big.
        let limit = self.file_bytes;
        let mut bytes = Vec::with_capacity(limit.min(expected_length as usize) + 1);
        file.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes)?;

        if bytes.len() > limit {
            return Ok(Err(Limits::exceeded("this file is too big", "file_bytes", limit)));
        }
        Ok(Ok(bytes))
    }
}

/// The amounts that count against `project_bytes` and `project_aliased_nodes`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Usage {
    /// The length of the text.
    pub(super) bytes: usize,
    /// The number of nodes that aliases and `!include` tags add.
    pub(super) aliased_nodes: usize,
}
