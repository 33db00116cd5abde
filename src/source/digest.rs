//! A hash that is long enough to stand for what was hashed.

use std::hash::{Hash, Hasher};

use xxhash_rust::xxh3::xxh3_128;

pub(crate) type Digest = u128;

pub(crate) fn digest_of(value: impl Hash) -> Digest {
    let mut digester = Digester::default();
    value.hash(&mut digester);
    digester.finish_from(0)
}

/// Gathers what is hashed. One call over all of it is far quicker than many small ones.
pub(crate) struct Digester(Vec<u8>);

impl Default for Digester {
    fn default() -> Self {
        Digester(Vec::with_capacity(512))
    }
}

impl Digester {
    pub(crate) fn position(&self) -> usize {
        self.0.len()
    }

    /// Takes out the bytes that have come since `count` was `start`, and gives their digest.
    pub(crate) fn finish_from(&mut self, start: usize) -> Digest {
        let digest = xxh3_128(&self.0[start..]);
        self.0.truncate(start);
        digest
    }
}

impl Hasher for Digester {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        xxh3_128(&self.0) as u64
    }
}
