//! This file computes digests: hashes that are long enough to stand for the values that were
//! hashed.
//!
//! Caches use a digest as their key, and take two values with the same digest to be equal. A digest
//! depends on how Rust hashes each type, so it must not be stored in a file.

use std::hash::{Hash, Hasher};

use xxhash_rust::xxh3::xxh3_128;

pub(crate) type Digest = u128;

pub(crate) fn digest_of(value: impl Hash) -> Digest {
    let mut digester = Digester::default();
    value.hash(&mut digester);
    digester.finish_from(0)
}

/// A [`Hasher`] that collects its input in a buffer, because hashing all of it in one call is far
/// quicker than many small calls.
///
/// One buffer can serve nested values. Note the [`position`](Self::position), write the inner
/// value, and call [`finish_from`](Self::finish_from) for the digest of that value alone.
pub(crate) struct Digester {
    buffer: Vec<u8>,
}

impl Default for Digester {
    fn default() -> Self {
        Digester { buffer: Vec::with_capacity(512) }
    }
}

impl Digester {
    /// Returns the number of bytes in the buffer.
    pub(crate) fn position(&self) -> usize {
        self.buffer.len()
    }

    /// Removes the bytes that were written since the position `start`, and returns their digest.
    pub(crate) fn finish_from(&mut self, start: usize) -> Digest {
        let digest = xxh3_128(&self.buffer[start..]);
        self.buffer.truncate(start);
        digest
    }
}

impl Hasher for Digester {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.buffer.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        xxh3_128(&self.buffer) as u64
    }
}
