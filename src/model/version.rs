//! Version numbers.

use std::fmt;

/// Words that mark a pre-release even where a name could stand, as in `v1beta1` or `2025-10-draft`.
const STAGES: [&str; 10] =
    ["alpha", "beta", "rc", "draft", "preview", "pre", "dev", "snapshot", "next", "experimental"];

/// A version as it is written, ordered by its numbers, with a pre-release before its release.
/// `2`, `1.10`, `v3`, `1-0-10`, `2024-07` and `v1beta1` count too.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version {
    numbers: [u64; 4],
    pre: semver::Prerelease,
    build: String,
    text: String,
}

impl Version {
    /// Reads text that is known to stand for a version.
    pub(crate) fn parse(text: &str) -> Option<Version> {
        Version::recognise(text).or_else(|| Version::semantic(text))
    }

    /// A semantic version, of which the minor and patch numbers may be left out.
    pub(crate) fn semantic(text: &str) -> Option<Version> {
        let bare = text.strip_prefix(['v', 'V']).unwrap_or(text);
        let (core, rest) = bare.split_at(bare.find(['-', '+']).unwrap_or(bare.len()));
        let padding = ".0".repeat(2usize.checked_sub(core.matches('.').count())?);
        let number = semver::Version::parse(&format!("{core}{padding}{rest}")).ok()?;
        Some(Version {
            numbers: [number.major, number.minor, number.patch, 0],
            pre: number.pre,
            build: number.build.to_string(),
            text: text.to_owned(),
        })
    }

    /// Reads text that may as well be a name: `1-0-10` is a version, and `1-order` is not.
    pub(crate) fn recognise(text: &str) -> Option<Version> {
        let bare = text.strip_prefix(['v', 'V']).unwrap_or(text);
        let (mut rest, build) = bare.split_once('+').unwrap_or((bare, ""));
        let separator = rest
            .chars()
            .find(|letter| !letter.is_ascii_digit())
            .filter(|letter| ".-_".contains(*letter));
        let (mut numbers, mut count) = ([0; 4], 0);
        loop {
            let digits = rest.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(rest.len());
            *numbers.get_mut(count)? = rest[..digits].parse().ok()?;
            (rest, count) = (&rest[digits..], count + 1);
            match separator.and_then(|separator| rest.strip_prefix(separator)) {
                Some(next) if next.starts_with(|first: char| first.is_ascii_digit()) => rest = next,
                _ => break,
            }
        }
        let pre = rest.strip_prefix(['-', '.', '_']).unwrap_or(rest).to_ascii_lowercase();
        let word = pre.split(|letter: char| !letter.is_ascii_alphabetic()).next().unwrap_or("");
        let is_semantic =
            separator == Some('.') && count > 1 && rest.starts_with('-') && !pre.is_empty();
        if !(rest.is_empty() || is_semantic || STAGES.contains(&word)) {
            return None;
        }
        // `rc10` comes after `rc9`.
        let pre = match pre[word.len()..].parse::<u32>() {
            Ok(number) if !word.is_empty() => format!("{word}.{number}"),
            _ => pre,
        };
        let build = semver::BuildMetadata::new(build).ok()?.to_string();
        Some(Version {
            numbers,
            pre: semver::Prerelease::new(&pre).ok()?,
            build,
            text: text.to_owned(),
        })
    }

    /// Stands for the only state of a type that has no versions, or for one after them all.
    pub(crate) fn none() -> Version {
        Version {
            numbers: [u64::MAX; 4],
            pre: semver::Prerelease::EMPTY,
            build: String::new(),
            text: "latest".to_owned(),
        }
    }

    pub(crate) fn major(&self) -> u64 {
        self.numbers[0]
    }

    /// Whether the type has versions at all.
    pub(crate) fn is_numbered(&self) -> bool {
        self.text != "latest"
    }

    /// The version as it is written, or `latest` for a type that has no versions.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Whether this is a 0.x version, which may change freely.
    pub fn is_experimental(&self) -> bool {
        self.major() == 0
    }

    /// Major, minor and patch; none for a pre-release or a date, which promise nothing.
    pub(crate) fn numbers(&self) -> Option<[u64; 3]> {
        let Version { numbers: [major, minor, patch, _], pre, .. } = Version::semantic(&self.text)?;
        pre.is_empty().then_some([major, minor, patch])
    }

    /// The version after adding 1 to the major (0), minor (1) or patch (2) number.
    pub(crate) fn raised(&self, place: usize) -> Option<Version> {
        let mut numbers = [self.numbers[0], self.numbers[1], self.numbers[2]];
        // The release of a pre-release is its next version, if that is a big enough step.
        let is_due =
            !self.pre.is_empty() && self.numbers[place + 1..].iter().all(|number| *number == 0);
        numbers[place] = numbers[place].checked_add((!is_due).into())?;
        numbers[place + 1..].fill(0);
        let prefix = self.text.get(..1).filter(|p| p.eq_ignore_ascii_case("v"));
        Version::parse(&format!(
            "{}{}.{}.{}",
            prefix.unwrap_or(""),
            numbers[0],
            numbers[1],
            numbers[2]
        ))
    }

    /// Whether `text` is this version, however it is spelt.
    pub(crate) fn is(&self, text: &str) -> bool {
        let is_same = |other: Version| {
            (other.numbers, &other.pre, &other.build) == (self.numbers, &self.pre, &self.build)
        };
        self.text == text || Version::parse(text).is_some_and(is_same)
    }
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sorts_by_number_and_keeps_the_text() {
        let mut versions =
            ["0.10.0", "1.10", "0.2.0", "v1.9", "1.10.0-rc.1"].map(|t| Version::parse(t).unwrap());
        versions.sort();
        assert_eq!(versions.map(|v| v.text), ["0.2.0", "0.10.0", "v1.9", "1.10.0-rc.1", "1.10"]);
    }

    #[test]
    fn other_numberings_sort_by_their_numbers() {
        for ordered in [
            ["1-0-2", "1-0-9", "1-0-10", "2-0-0"],
            ["2024-07", "2024-10", "2025.01-draft", "2025.01"],
            ["v1alpha1", "v1beta2", "v1beta10", "v1"],
            ["v3.0", "v3.1-RC3", "v3.1", "3.1.0.1"],
        ] {
            assert!(
                ordered.map(|text| Version::recognise(text).unwrap()).is_sorted_by(|a, b| a < b)
            );
        }
        assert_eq!(["1-order", "2fa", "1.0-"].map(Version::recognise), [None, None, None]);
    }

    #[test]
    fn words_are_not_versions() {
        for text in ["latest", "", "v", "1.2.3.4.5", "1.0.0 copy"] {
            assert_eq!(Version::parse(text), None, "{text}");
        }
    }
}
