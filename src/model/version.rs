//! Version numbers.

use std::fmt;

/// A version as it is written, ordered as a semantic version. `2`, `1.10` and `v3` count too.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version {
    number: semver::Version,
    text: String,
}

impl Version {
    pub(crate) fn parse(text: &str) -> Option<Version> {
        let bare = text.strip_prefix(['v', 'V']).unwrap_or(text);
        let (core, rest) = bare.split_at(bare.find(['-', '+']).unwrap_or(bare.len()));
        let padding = ".0".repeat(2usize.checked_sub(core.matches('.').count())?);
        let number = semver::Version::parse(&format!("{core}{padding}{rest}")).ok()?;
        Some(Version { number, text: text.to_owned() })
    }

    /// Stands for the only state of a type that has no versions.
    pub(crate) fn none() -> Version {
        Version { number: semver::Version::new(u64::MAX, 0, 0), text: "latest".to_owned() }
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
        self.number.major == 0
    }

    /// Major, minor and patch; none for a pre-release, which promises nothing.
    pub(crate) fn numbers(&self) -> Option<[u64; 3]> {
        let number = &self.number;
        (number.pre.is_empty() && self.is_numbered()).then_some([
            number.major,
            number.minor,
            number.patch,
        ])
    }

    /// The version after adding 1 to the major (0), minor (1) or patch (2) number.
    pub(crate) fn raised(&self, place: usize) -> Option<Version> {
        let mut numbers = [self.number.major, self.number.minor, self.number.patch];
        // The release of a pre-release is its next version, if that is a big enough step.
        let is_due =
            self.numbers().is_none() && numbers[place + 1..].iter().all(|number| *number == 0);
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
        self.text == text || Version::parse(text).is_some_and(|other| other.number == self.number)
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
    fn words_are_not_versions() {
        for text in ["latest", "", "v", "1.2.3.4", "1.0.0 copy"] {
            assert_eq!(Version::parse(text), None, "{text}");
        }
    }
}
