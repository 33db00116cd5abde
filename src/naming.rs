//! Working with names: their words, and forms of them that are unique or safe as file names.

use std::collections::HashSet;

/// `name` cut at its humps and after its separators. The pieces add up to the name.
pub(crate) fn words(name: &str) -> Vec<&str> {
    let letters: Vec<(usize, char)> = name.char_indices().collect();
    let mut pieces = Vec::new();
    let mut start = 0;
    for (index, pair) in letters.windows(2).enumerate() {
        let [(_, before), (at, letter)] = [pair[0], pair[1]];
        let lower_follows = letters.get(index + 2).is_some_and(|(_, next)| next.is_lowercase());
        let is_hump = letter.is_uppercase() && (!before.is_uppercase() || lower_follows);
        if letter.is_alphanumeric() && (is_hump || !before.is_alphanumeric()) {
            pieces.push(&name[start..at]);
            start = at;
        }
    }
    pieces.push(&name[start..]);
    pieces
}

/// `wanted`, or if that is taken, `wanted` with the first free number after `separator`.
pub(crate) fn unique(wanted: &str, separator: &str, taken: impl Fn(&str) -> bool) -> String {
    let mut name = wanted.to_owned();
    for number in 2.. {
        if !taken(&name) {
            break;
        }
        name = format!("{wanted}{separator}{number}");
    }
    name
}

/// Hands out file names that are legal on every common disk, and that differ from each other
/// even where letter case is ignored.
#[derive(Default)]
pub(crate) struct FileNames {
    taken: HashSet<String>,
}

impl FileNames {
    pub(crate) fn reserving(names: &[&str]) -> Self {
        FileNames { taken: names.iter().map(|name| name.to_lowercase()).collect() }
    }

    /// One path part for `name`.
    pub(crate) fn name(&mut self, name: &str) -> String {
        self.claim(&safe_part(name), "")
    }

    /// A path with the folders of `stem`, ending in `extension`.
    pub(crate) fn path(&mut self, stem: &str, extension: &str) -> String {
        let parts: Vec<_> = stem.split('/').map(safe_part).collect();
        self.claim(&parts.join("/"), extension)
    }

    fn claim(&mut self, stem: &str, extension: &str) -> String {
        let key = |stem: &str| format!("{stem}{extension}").to_lowercase();
        let stem = unique(stem, "-", |stem| self.taken.contains(&key(stem)));
        self.taken.insert(key(&stem));
        stem + extension
    }
}

/// Leaves room within a disk's 255 bytes for a number and an extension.
const LONGEST_PART: usize = 200;

fn safe_part(name: &str) -> String {
    let name = name.replace(|c: char| c.is_control() || "<>:\"/\\|?*".contains(c), "-");
    let name = name[..name.floor_char_boundary(LONGEST_PART)].trim_matches(['.', ' ']);
    let device = name.split('.').next().unwrap_or(name).to_ascii_lowercase();
    let is_device = ["con", "prn", "aux", "nul"].contains(&device.as_str())
        || matches!(device.as_bytes(), [b'c', b'o', b'm', d] | [b'l', b'p', b't', d] if d.is_ascii_digit());
    if name.is_empty() || is_device { format!("_{name}") } else { name.to_owned() }
}

/// `count` and `noun`, in the plural unless there is one.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_at_humps_and_separators() {
        assert_eq!(words("HTTPRequest2Sent"), ["HTTP", "Request2", "Sent"]);
        assert_eq!(words("order.placed_v1"), ["order.", "placed_", "v1"]);
        assert_eq!(words("FLOW_CONTEXT"), ["FLOW_", "CONTEXT"]);
    }

    #[test]
    fn file_names_are_safe_and_distinct_without_case() {
        let mut names = FileNames::reserving(&["index"]);
        let given = ["Order", "ORDER", "index", "../../x", "..", "nul"].map(|n| names.name(n));
        assert_eq!(given, ["Order", "ORDER-2", "index-2", "-..-x", "_", "_nul"]);
        assert_eq!(names.path("../docs/a b", ".html"), "_/docs/a b.html");
    }
}
