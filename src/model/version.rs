//! This file parses version numbers, and puts them in order.
//!
//! Projects number their versions in many ways. Beside semantic versions, `2`, `1.10`, `v3`,
//! `1-0-10`, `2024-07` and `v1beta1` all count. A version keeps its text, because that is a part of
//! its URL.

use std::fmt;

use semver::{BuildMetadata, Prerelease};

/// These words mark a pre-release even in text that is not a semantic version, as in `v1beta1` or
/// `2025-10-draft`.
const PRERELEASE_WORDS: [&str; 10] =
    ["alpha", "beta", "rc", "draft", "preview", "pre", "dev", "snapshot", "next", "experimental"];

/// A version whose first number is at least this is taken for a date.
const FIRST_YEAR: u64 = 1970;

/// This text stands for the version of a type that has no version numbers.
const UNNUMBERED: &str = "latest";

/// This is a version as it is written, such as `1.2.0`, `v3`, `1-0-10`, `2024-07` or `v1beta1`.
///
/// Versions are ordered by their numbers, and a pre-release comes before its release.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version {
    // The derived order compares the fields from first to last.
    /// Numbers that are not written are 0.
    numbers: [u64; 4],
    pre: Prerelease,
    build: String,
    text: String,
}

impl Version {
    /// Parses text that is known to stand for a version, such as the value of a `version` field.
    pub(crate) fn parse(text: &str) -> Option<Version> {
        Version::recognise(text).or_else(|| Version::semantic(text))
    }

    /// Parses a semantic version. It may begin with `v`, and leave out its minor and patch numbers.
    pub(crate) fn semantic(text: &str) -> Option<Version> {
        let bare = without_leading_v(text);
        let (core, suffix) = bare.split_at(bare.find(['-', '+']).unwrap_or(bare.len()));

        let missing_numbers = 2usize.checked_sub(core.matches('.').count())?;
        let padding = ".0".repeat(missing_numbers);
        let parsed = semver::Version::parse(&format!("{core}{padding}{suffix}")).ok()?;

        Some(Version {
            numbers: [parsed.major, parsed.minor, parsed.patch, 0],
            pre: parsed.pre,
            build: parsed.build.to_string(),
            text: text.to_owned(),
        })
    }

    /// Parses text that may be a version or may be a name, such as the name of a folder.
    ///
    /// `1-0-10` and `2-beta` are versions, and `1-order` is not.
    pub(crate) fn recognise(text: &str) -> Option<Version> {
        let bare = without_leading_v(text);
        let (before_build, build) = bare.split_once('+').unwrap_or((bare, ""));

        let leading = LeadingNumbers::parse(before_build)?;
        Some(Version {
            numbers: leading.numbers,
            pre: leading.prerelease()?,
            build: BuildMetadata::new(build).ok()?.to_string(),
            text: text.to_owned(),
        })
    }

    /// Returns the version of a type that has no version numbers. It comes after every other
    /// version.
    pub(crate) fn none() -> Version {
        Version {
            numbers: [u64::MAX; 4],
            pre: Prerelease::EMPTY,
            build: String::new(),
            text: UNNUMBERED.to_owned(),
        }
    }

    /// Returns whether this is a real version, and not [`Version::none`].
    pub(crate) fn is_numbered(&self) -> bool {
        self.text != UNNUMBERED
    }

    /// Returns the version as it is written, or `latest` for a type that has no versions.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub(crate) fn major(&self) -> u64 {
        self.numbers[0]
    }

    /// Returns whether the first number is a major number, as in `1.2.0` or `1-0-3`. It is none in a
    /// plain count, such as `v3`, or in a date, such as `2024-07`.
    pub(crate) fn has_major_number(&self) -> bool {
        let after_first =
            without_leading_v(&self.text).trim_start_matches(|digit: char| digit.is_ascii_digit());
        let second = after_first.strip_prefix(['.', '-', '_']).unwrap_or_default();

        second.starts_with(|first: char| first.is_ascii_digit()) && self.major() < FIRST_YEAR
    }

    /// Returns whether this is a 0.x version, which may change freely.
    pub fn is_experimental(&self) -> bool {
        self.major() == 0
    }

    /// Returns the major, minor and patch numbers of a semantic version.
    ///
    /// Returns `None` for a pre-release, or for a version that is not semantic, such as `2024-07`.
    /// Their numbers promise nothing about compatibility.
    pub(crate) fn numbers(&self) -> Option<[u64; 3]> {
        let semantic = Version::semantic(&self.text)?;
        if !semantic.pre.is_empty() {
            return None;
        }

        let [major, minor, patch, _] = semantic.numbers;
        Some([major, minor, patch])
    }

    /// Returns the next version, with the number at `index` raised: 0 is major, 1 minor and 2
    /// patch.
    pub(crate) fn raised(&self, index: usize) -> Option<Version> {
        let [major, minor, patch, _] = self.numbers;
        let mut numbers = [major, minor, patch];

        // The release of a pre-release is its next version, if that is a big enough step. The next
        // minor version after `1.2.0-rc.1` is `1.2.0`, but the next major one is `2.0.0`.
        let release_is_enough =
            !self.pre.is_empty() && self.numbers[index + 1..].iter().all(|number| *number == 0);
        if !release_is_enough {
            numbers[index] = numbers[index].checked_add(1)?;
        }
        numbers[index + 1..].fill(0);

        let prefix = if self.text.starts_with(['v', 'V']) { &self.text[..1] } else { "" };
        let [major, minor, patch] = numbers;
        Version::parse(&format!("{prefix}{major}.{minor}.{patch}"))
    }

    /// Returns whether `text` is this version, however it is spelt. `v1.2` is `1.2.0`, for example.
    pub(crate) fn is(&self, text: &str) -> bool {
        if self.text == text {
            return true;
        }

        let Some(other) = Version::parse(text) else { return false };
        other.numbers == self.numbers && other.pre == self.pre && other.build == self.build
    }
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

fn without_leading_v(text: &str) -> &str {
    text.strip_prefix(['v', 'V']).unwrap_or(text)
}

/// These are the numbers that some text begins with, and the text that follows them.
struct LeadingNumbers<'t> {
    numbers: [u64; 4],
    /// This is true if there are several numbers, and they have dots between them.
    are_dotted: bool,
    rest: &'t str,
}

impl<'t> LeadingNumbers<'t> {
    /// Parses one to four numbers. What is between them is `.`, `-` or `_`, and is the same
    /// throughout.
    fn parse(text: &'t str) -> Option<Self> {
        let first_non_digit = text.chars().find(|character| !character.is_ascii_digit());
        let separator = first_non_digit.filter(|character| matches!(character, '.' | '-' | '_'));

        let mut numbers = [0; 4];
        let mut rest = text;
        for index in 0..numbers.len() {
            let digit_count = rest.bytes().take_while(u8::is_ascii_digit).count();
            numbers[index] = rest[..digit_count].parse().ok()?;
            rest = &rest[digit_count..];

            match separator.and_then(|separator| rest.strip_prefix(separator)) {
                Some(next) if next.starts_with(|first: char| first.is_ascii_digit()) => rest = next,
                _ => {
                    let are_dotted = index > 0 && separator == Some('.');
                    return Some(LeadingNumbers { numbers, are_dotted, rest });
                }
            }
        }

        // A fifth number follows.
        None
    }

    /// Reads the text after the numbers as a pre-release, which is empty if there is no such text.
    ///
    /// Returns `None` if that text makes the whole a name, and not a version.
    fn prerelease(&self) -> Option<Prerelease> {
        if self.rest.is_empty() {
            return Some(Prerelease::EMPTY);
        }

        let label = self.rest.strip_prefix(['-', '.', '_']).unwrap_or(self.rest);
        let label = label.to_ascii_lowercase();
        let letter_count = label.bytes().take_while(u8::is_ascii_alphabetic).count();
        let (word, after_word) = label.split_at(letter_count);

        // A semantic version may have any label after a hyphen, as `1.0.0-nightly` has.
        let is_semantic = self.are_dotted && self.rest.starts_with('-') && !label.is_empty();
        if !is_semantic && !PRERELEASE_WORDS.contains(&word) {
            return None;
        }

        // With a dot before it, a number is compared as a number, so `rc10` comes after `rc9`.
        match after_word.parse::<u32>() {
            Ok(number) if !word.is_empty() => Prerelease::new(&format!("{word}.{number}")).ok(),
            _ => Prerelease::new(&label).ok(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sorts_by_number_and_keeps_the_text() {
        let texts = ["0.10.0", "1.10", "0.2.0", "v1.9", "1.10.0-rc.1"];
        let mut versions = texts.map(|text| Version::parse(text).unwrap());
        versions.sort();

        let sorted = versions.map(|version| version.text);
        assert_eq!(sorted, ["0.2.0", "0.10.0", "v1.9", "1.10.0-rc.1", "1.10"]);
    }

    #[test]
    fn other_numberings_sort_by_their_numbers() {
        for ascending in [
            ["1-0-2", "1-0-9", "1-0-10", "2-0-0"],
            ["2024-07", "2024-10", "2025.01-draft", "2025.01"],
            ["v1alpha1", "v1beta2", "v1beta10", "v1"],
            ["v3.0", "v3.1-RC3", "v3.1", "3.1.0.1"],
        ] {
            let versions = ascending.map(|text| Version::recognise(text).unwrap());
            assert!(versions.is_sorted_by(|earlier, later| earlier < later), "{ascending:?}");
        }
    }

    #[test]
    fn names_that_begin_with_a_number_are_not_recognised() {
        assert_eq!(["1-order", "2fa", "1.0-"].map(Version::recognise), [None, None, None]);
    }

    #[test]
    fn counts_and_dates_have_no_major_number() {
        let has_major = |text| Version::parse(text).unwrap().has_major_number();
        assert_eq!(["1.2.0", "v1.2", "1-0-3"].map(has_major), [true; 3]);
        assert_eq!(["3", "v3", "v1beta2", "2024-07", "2024.07.01"].map(has_major), [false; 5]);
    }

    #[test]
    fn words_are_not_versions() {
        for text in ["latest", "", "v", "1.2.3.4.5", "1.0.0 copy"] {
            assert_eq!(Version::parse(text), None, "{text}");
        }
    }
}
