//! Says which version of which type a schema is.

use crate::model::Version;
use crate::source::SourcePath;

/// The names of a file or folder that holds a type's working copy, rather than a released version.
pub(super) const WORKING_COPY_NAMES: [&str; 2] = ["current", "latest"];

/// One version of one type.
///
/// `billing/invoice/1.0.0.json` has the name `invoice`, the scope `["billing"]` and the version
/// `1.0.0`.
#[derive(Clone, Debug)]
pub(crate) struct TypeAndVersion {
    pub(crate) name: String,
    /// The folders that the schema is in, apart from those that give its name and its version.
    pub(crate) scope: Vec<String>,
    /// The schema's path, if another schema has the same name, scope and version. The path then
    /// keeps the two types apart.
    pub(crate) distinguishing_path: Option<SourcePath>,
    pub(crate) version: Version,
    /// Whether the version is a part of the path, so that other files can hold other versions.
    pub(super) is_version_in_path: bool,
    /// Whether the file or its folder is called `current` or `latest`.
    pub(crate) is_working_copy: bool,
}

/// What all the versions of one type have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TypeKey<'a> {
    name: &'a str,
    scope: &'a [String],
    distinguishing_path: Option<&'a SourcePath>,
}

impl TypeAndVersion {
    /// Returns a version of the type `name`. Without `version`, it is the type's only one.
    pub(crate) fn new(name: &str, scope: &[String], version: Option<Version>) -> TypeAndVersion {
        TypeAndVersion {
            name: name.to_owned(),
            scope: scope.to_vec(),
            distinguishing_path: None,
            is_version_in_path: version.is_some(),
            version: version.unwrap_or_else(Version::none),
            is_working_copy: false,
        }
    }

    /// Returns the key that this has in common with the other versions of its type.
    pub(crate) fn type_key(&self) -> TypeKey<'_> {
        TypeKey {
            name: &self.name,
            scope: &self.scope,
            distinguishing_path: self.distinguishing_path.as_ref(),
        }
    }
}

/// Splits a name such as `order.v2`, `ping.10` or `bom-1.4` into the name itself and the version.
///
/// Returns `None` for `sha-256`, where the number is a part of the name.
pub(crate) fn split_version(text: &str) -> Option<(&str, Version)> {
    for (offset, separator) in text.match_indices(['.', '-', '_', '@']) {
        let name = &text[..offset];
        let suffix = &text[offset + 1..];
        if !name.is_empty()
            && let Some(version) = Version::recognise(suffix)
            && is_clearly_a_version(separator, suffix, &version)
        {
            return Some((name, version));
        }
    }
    None
}

/// Returns whether `suffix`, which can be read as `version`, is unlikely to be a part of a name.
fn is_clearly_a_version(separator: &str, suffix: &str, version: &Version) -> bool {
    let is_date = (1990..2100).contains(&version.major()) && suffix.contains('-');
    let has_three_parts = suffix.matches('-').count() == 2;

    [".", "@"].contains(&separator)
        || suffix.starts_with(['v', 'V'])
        || suffix.contains('.')
        || is_date
        || has_three_parts
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(text: &str) -> Option<String> {
        split_version(text).map(|(name, version)| format!("{name} {version}"))
    }

    #[test]
    fn a_number_in_a_name_is_not_always_a_version() {
        for (text, expected) in [
            ("order.v2", "order v2"),
            ("ping.10", "ping 10"),
            ("Webhooks-v3", "Webhooks v3"),
            ("bom-1.4", "bom 1.4"),
            ("a.b_c-1-0-2", "a.b_c 1-0-2"),
            ("report-2024-07", "report 2024-07"),
        ] {
            assert_eq!(split(text).as_deref(), Some(expected));
        }
        for text in ["sha-256", "iso_3166-1", "1-order", "a.v1.b"] {
            assert_eq!(split(text), None);
        }
    }
}
