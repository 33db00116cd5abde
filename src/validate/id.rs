//! Event ids, kept small because a great many are remembered.

use std::fmt;

use xxhash_rust::xxh3::xxh3_128;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Id {
    /// A UUID that is written in lower case with its dashes, as nearly all are.
    Uuid([u8; 16]),
    Other(Box<str>),
}

/// Stands for an id of any length. Among a million million ids, the chance that two share one is below 1 in 10^14.
pub(super) type Key = [u8; 16];

const DASHES: [usize; 4] = [8, 13, 18, 23];

impl Id {
    pub(super) fn new(text: &str) -> Id {
        let number = || {
            let mut letters = text.bytes().enumerate();
            letters.try_fold(0u128, |number, (at, letter)| match letter {
                _ if DASHES.contains(&at) => (letter == b'-').then_some(number),
                b'0'..=b'9' => Some(number << 4 | u128::from(letter - b'0')),
                b'a'..=b'f' => Some(number << 4 | u128::from(letter - b'a' + 10)),
                _ => None,
            })
        };
        let uuid = (text.len() == 36).then(number).flatten();
        uuid.map_or_else(|| Id::Other(text.into()), |number| Id::Uuid(number.to_be_bytes()))
    }

    pub(super) fn key(&self) -> Key {
        match self {
            Id::Uuid(bytes) => *bytes,
            Id::Other(text) => xxh3_128(text.as_bytes()).to_be_bytes(),
        }
    }
}

impl fmt::Display for Id {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Id::Other(text) => formatter.write_str(text),
            Id::Uuid(bytes) => {
                let mut text = format!("{:032x}", u128::from_be_bytes(*bytes));
                DASHES.into_iter().for_each(|at| text.insert(at, '-'));
                formatter.write_str(&text)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Id;

    #[test]
    fn every_id_reads_back_as_it_was() {
        let uuid = "00a1b2c3-d4e5-4f60-8192-a3b4c5d6e7f8";
        assert!(matches!(Id::new(uuid), Id::Uuid(_)));
        for text in [uuid, &uuid.to_uppercase(), &uuid.replace('-', "0"), "7"] {
            assert_eq!(Id::new(text).to_string(), text);
        }
    }
}
