//! How much input is too much.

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
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            file_bytes: 16 * MIB,
            nesting: 128,
            document_nodes: 2_000_000,
            document_bytes: 64 * MIB,
            schema_nodes: 2_000_000,
        }
    }
}

impl Limits {
    /// Says that `what` is past the limit called `key`, which is `limit`.
    pub(crate) fn exceeded(what: &str, key: &str, limit: usize) -> Finding {
        Finding::new(Code::Limit, format!("{what} (the limit `{key}` is {limit})"))
            .help(format!("make it smaller, or raise `{key}` under `[limits]` in site.toml"))
    }
}
