//! This file sets how much input is too much.
//!
//! A small hostile file can expand to fill any memory, for example through YAML aliases. Past one
//! of these limits, the program reports an error instead. Users can raise each in `site.toml`.

use std::fs;
use std::io::{self, Read};

use crate::finding::{Code, Finding};

const MIB: usize = 1024 * 1024;

/// A build takes up to this much memory for each node of the project's documents.
const MEMORY_PER_NODE: usize = 512;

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
    /// The number of nodes in all of a project's documents together. See [`Limits::within_memory`].
    pub(crate) project_nodes: Option<usize>,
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
            project_nodes: None,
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

    /// Returns these limits with a `project_nodes` that suits the cap on the process's memory,
    /// unless the user has set one. No fixed number would do: one that is safe under a small cap
    /// would refuse big catalogs on a machine that can build them.
    pub(crate) fn within_memory(self) -> Limits {
        let project_nodes = self.project_nodes.or_else(|| Some(memory_cap()? / MEMORY_PER_NODE));
        Limits { project_nodes, ..self }
    }

    /// Reads all of `file`, or returns a finding if it is bigger than `file_bytes`.
    ///
    /// `expected_length` is 0 if the length is not known.
    pub(super) fn read_file(
        &self,
        file: impl Read,
        expected_length: u64,
    ) -> io::Result<Result<Vec<u8>, Finding>> {
        let limit = self.file_bytes;
        if expected_length <= limit as u64 {
            // One byte more than the limit is enough to know that the file is too big.
            let mut bytes = Vec::with_capacity(expected_length as usize + 1);
            file.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes)?;
            if bytes.len() <= limit {
                return Ok(Ok(bytes));
            }
        }
        Ok(Err(Limits::exceeded("this file is too big", "file_bytes", limit)))
    }
}

/// Returns the lowest cap that `ulimit -d` and `ulimit -v` put on this process, in bytes. Only
/// Linux has the file that tells them.
fn memory_cap() -> Option<usize> {
    let table = fs::read_to_string("/proc/self/limits").ok()?;

    let mut caps = Vec::new();
    for name in ["Max data size", "Max address space"] {
        // The first column is the cap that is in force. It is a number, or the word `unlimited`.
        if let Some((_, columns)) = table.split_once(name)
            && let Some(Ok(cap)) = columns.split_whitespace().next().map(str::parse)
        {
            caps.push(cap);
        }
    }
    caps.into_iter().min()
}

/// The amounts that count against the limits on the whole project.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Usage {
    /// The length of the text.
    pub(super) bytes: usize,
    /// What counts against `project_nodes`. This may be left at 0 if that limit is not set.
    pub(super) nodes: usize,
    /// The number of nodes that aliases and `!include` tags add.
    pub(super) aliased_nodes: usize,
}
