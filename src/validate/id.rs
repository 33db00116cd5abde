//! The id of an event, stored compactly because a run may remember millions of them.

use std::fmt;

use xxhash_rust::xxh3::{xxh3_64, xxh3_128, xxh3_128_with_seed};

/// A UUID has this many characters, with dashes at these offsets.
const UUID_LENGTH: usize = 36;
const DASH_OFFSETS: [usize; 4] = [8, 13, 18, 23];

/// An event's id. It displays exactly as it was written.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum EventId {
    /// This is a UUID that was written in lower case and with its dashes, as nearly all ids are.
    Uuid([u8; 16]),
    Other(Box<str>),
}

/// These bytes stand for an id of any length. Among a million million ids, the chance that two have
/// the same key is below 1 in 10^14.
pub(super) type IdKey = [u8; 16];

/// This number stands for the `source` of a CloudEvent.
#[derive(Clone, Copy)]
pub(super) struct SourceKey(u64);

impl SourceKey {
    pub(super) fn new(source: &str) -> SourceKey {
        SourceKey(xxh3_64(source.as_bytes()))
    }
}

impl EventId {
    pub(super) fn new(text: &str) -> EventId {
        match parse_uuid(text) {
            Some(number) => EventId::Uuid(number.to_be_bytes()),
            None => EventId::Other(text.into()),
        }
    }

    pub(super) fn key(&self) -> IdKey {
        match self {
            EventId::Uuid(bytes) => *bytes,
            EventId::Other(text) => xxh3_128(text.as_bytes()).to_be_bytes(),
        }
    }

    /// Returns a key that differs from that of the same id in another source.
    pub(super) fn key_within(&self, SourceKey(seed): SourceKey) -> IdKey {
        let bytes = match self {
            EventId::Uuid(bytes) => bytes,
            EventId::Other(text) => text.as_bytes(),
        };
        xxh3_128_with_seed(bytes, seed).to_be_bytes()
    }
}

/// Reads a UUID in lower case with its dashes. Any other spelling is refused, because the number
/// could not be written back as the same text.
fn parse_uuid(text: &str) -> Option<u128> {
    if text.len() != UUID_LENGTH {
        return None;
    }

    let mut number = 0;
    for (offset, byte) in text.bytes().enumerate() {
        let digit = match (DASH_OFFSETS.contains(&offset), byte) {
            (true, b'-') => continue,
            (false, b'0'..=b'9') => byte - b'0',
            (false, b'a'..=b'f') => byte - b'a' + 10,
            _ => return None,
        };
        number = (number << 4) | u128::from(digit);
    }
    Some(number)
}

impl fmt::Display for EventId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            EventId::Other(text) => formatter.write_str(text),
            EventId::Uuid(bytes) => {
                let mut text = format!("{:032x}", u128::from_be_bytes(*bytes));
                for offset in DASH_OFFSETS {
                    text.insert(offset, '-');
                }
                formatter.write_str(&text)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::EventId;

    #[test]
    fn every_id_reads_back_as_it_was() {
        let uuid = "00a1b2c3-d4e5-4f60-8192-a3b4c5d6e7f8";
        assert!(matches!(EventId::new(uuid), EventId::Uuid(_)));

        for text in [uuid, &uuid.to_uppercase(), &uuid.replace('-', "0"), "7"] {
            assert_eq!(EventId::new(text).to_string(), text);
        }
    }
}
