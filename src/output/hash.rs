//! This file hashes the content of output files, to tell whether a file has changed.
//!
//! The hashes are stored in the manifests of built sites, so they must be the same in every
//! release.

use std::io::{self, Write};

use xxhash_rust::xxh3::Xxh3Default;

use crate::source::{content_hash, hash_to_hex};

/// The hash and the size of a file's content.
pub(super) struct ContentSummary {
    pub(super) hash: String,
    pub(super) bytes: u64,
}

impl ContentSummary {
    pub(super) fn of(content: &[u8]) -> ContentSummary {
        ContentSummary { hash: content_hash(content), bytes: content.len() as u64 }
    }
}

/// This writer hashes and counts the bytes that pass through it, for a file that is never all in
/// memory.
pub(super) struct HashingWriter<W> {
    inner: W,
    hasher: Xxh3Default,
    bytes: u64,
}

impl<W: Write> HashingWriter<W> {
    pub(super) fn new(inner: W) -> Self {
        HashingWriter { inner, hasher: Xxh3Default::new(), bytes: 0 }
    }

    /// Returns what [`ContentSummary::of`] would return for all that was written.
    pub(super) fn finish(self) -> ContentSummary {
        ContentSummary { hash: hash_to_hex(self.hasher.digest()), bytes: self.bytes }
    }
}

impl<W: Write> Write for HashingWriter<W> {
    fn write(&mut self, buffer: &[u8]) -> io::Result<usize> {
        let length = self.inner.write(buffer)?;
        self.hasher.update(&buffer[..length]);
        self.bytes += length as u64;
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
