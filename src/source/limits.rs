//! How much input is too much.

use std::io::{self, Read};

use crate::finding::{Code, Finding};

const MIB: usize = 1024 * 1024;

/// The `[limits]` table of `site.toml`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Limits {
    pub(crate) file_bytes: usize,
    pub(crate) nesting: usize,
    pub(crate) document_nodes: usize,
    pub(crate) document_bytes: usize,
    pub(crate) schema_nodes: usize,
    pub(crate) event_bytes: usize,
    pub(crate) archive_ratio: usize,
    pub(crate) project_bytes: usize,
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
    /// All of a file that is expected to have `length` bytes, unless it is too big.
    pub(super) fn read(
        &self,
        file: impl Read,
        length: u64,
    ) -> io::Result<Result<Vec<u8>, Finding>> {
        let limit = self.file_bytes;
        let mut bytes = Vec::with_capacity(limit.min(length as usize) + 1);
        file.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes)?;
        let fault = || Limits::exceeded("this file is too big", "file_bytes", limit);
        Ok(if bytes.len() > limit { Err(fault()) } else { Ok(bytes) })
    }

    pub(super) fn too_deep(&self) -> Finding {
        Limits::exceeded("this document is nested too deeply", "nesting", self.nesting)
    }

    pub(super) fn too_many_nodes(&self) -> Finding {
        let what = "this document has too many nodes, counting each use of an alias";
        Limits::exceeded(what, "document_nodes", self.document_nodes)
    }

    pub(super) fn is_about_nodes(&self, fault: &Finding) -> bool {
        fault.message() == self.too_many_nodes().message()
    }

    /// Says that `what` is past the limit called `key`, which is `limit`.
    pub(crate) fn exceeded(what: &str, key: &str, limit: usize) -> Finding {
        Finding::new(Code::Limit, format!("{what} (the limit `{key}` is {limit})"))
            .help(format!("make it smaller, or raise `{key}` under `[limits]` in site.toml"))
    }
}
