//! A hash that is long enough to stand for what was hashed.

use std::hash::{Hash, Hasher};

use xxhash_rust::xxh3::xxh3_128;

pub(crate) type Digest = u128;

pub(crate) fn digest_of(value: impl Hash) -> Digest {
    let mut bytes = Bytes::default();
    value.hash(&mut bytes);
    bytes.take_from(0)
}

/// Gathers what is hashed. One call over all of it is far quicker than many small ones.
pub(crate) struct Bytes(Vec<u8>);

impl Default for Bytes {
    fn default() -> Self {
        Bytes(Vec::with_capacity(512))
    }
}

impl Bytes {
    pub(crate) fn count(&self) -> usize {
        self.0.len()
    }

    /// The digest of all but the first `start` bytes. Only those are left.
    pub(crate) fn take_from(&mut self, start: usize) -> Digest {
        let digest = xxh3_128(&self.0[start..]);
        self.0.truncate(start);
        digest
    }
}

impl Hasher for Bytes {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        xxh3_128(&self.0) as u64
    }
}
