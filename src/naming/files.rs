//! Names that are safe on any disk.

use std::collections::HashSet;

use super::{Candidate, assign_unique_names, unique};

/// A file name for the page of each of `names`, beside the folder's index. None depends on their order.
pub(crate) fn page_names(names: &[&str]) -> Vec<String> {
    let marked = |name: &str| format!("{}-{}", safe_part(name), fingerprint(name));
    let wants = |at: usize| match safe_part(names[at]) {
        plain if plain.eq_ignore_ascii_case("index") => marked(names[at]),
        plain => plain,
    };
    // A name that needed no change keeps its page.
    let fallbacks = |at: usize| {
        vec![Candidate {
            rank: u8::from(safe_part(names[at]) == names[at]),
            name: marked(names[at]),
        }]
    };
    assign_unique_names(names.len(), wants, fallbacks, str::to_lowercase)
}

/// Six hexadecimal digits that stand for `text`, and will in every release. The hash is FNV-1a.
pub(crate) fn fingerprint(text: &str) -> String {
    let hash = text
        .bytes()
        .fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    format!("{:06x}", (hash >> 24) ^ (hash & 0xff_ffff))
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

/// `name` as one part of a path that is legal on every common disk.
pub(crate) fn safe_part(name: &str) -> String {
    let name = name.replace(|c: char| c.is_control() || "<>:\"/\\|?*".contains(c), "-");
    let name = name[..name.floor_char_boundary(LONGEST_PART)].trim_matches(['.', ' ']);
    if name.is_empty() || is_device(name) { format!("_{name}") } else { name.to_owned() }
}

/// Whether Windows keeps a file of this name for a device.
pub(crate) fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or(name).to_ascii_lowercase();
    ["con", "prn", "aux", "nul"].contains(&stem.as_str())
        || matches!(stem.as_bytes(), [b'c', b'o', b'm', d] | [b'l', b'p', b't', d] if d.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn file_names_are_safe_and_distinct_without_case() {
        let mut names = FileNames::reserving(&["index"]);
        let given = ["Order", "ORDER", "index", "../../x", "..", "nul"].map(|n| names.name(n));
        assert_eq!(given, ["Order", "ORDER-2", "index-2", "-..-x", "_", "_nul"]);
        assert_eq!(names.path("../docs/a b", ".html"), "_/docs/a b.html");
    }
}
