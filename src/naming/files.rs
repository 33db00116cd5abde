//! This file turns names from the input, which may be any text, into file names.
//!
//! A site may be built on one system and copied to another, so every file name follows the rules of
//! Linux, macOS and Windows at once. In particular, [`FileNames`] and [`page_names`] never give two
//! names that differ only in letter case.

use std::collections::HashSet;

use super::unique::{Candidate, assign_unique_names, unique};

/// A file system allows a name 255 bytes. This length leaves room for a number and an extension.
const MAX_PART_BYTES: usize = 200;

/// Returns `name` in a form that is legal as one part of a path.
pub(crate) fn safe_part(name: &str) -> String {
    let legal = name.replace(is_forbidden_in_file_name, "-");
    let shortened = &legal[..legal.floor_char_boundary(MAX_PART_BYTES)];
    let trimmed = shortened.trim_matches(['.', ' ']);

    if trimmed.is_empty() || is_device(trimmed) {
        return format!("_{trimmed}");
    }
    trimmed.to_owned()
}

fn is_forbidden_in_file_name(character: char) -> bool {
    character.is_control() || "<>:\"/\\|?*".contains(character)
}

/// Returns whether Windows reserves `name` for a device, as it does `NUL` and `com1.txt`.
pub(crate) fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or(name).to_ascii_lowercase();
    matches!(
        stem.as_bytes(),
        b"con"
            | b"prn"
            | b"aux"
            | b"nul"
            | [b'c', b'o', b'm', b'0'..=b'9']
            | [b'l', b'p', b't', b'0'..=b'9']
    )
}

/// This hands out legal file names one at a time. A name that is already taken gets a number.
#[derive(Default)]
pub(crate) struct FileNames {
    /// The names and paths that are in use, in lower case.
    taken: HashSet<String>,
}

impl FileNames {
    /// Starts with `names` already taken.
    pub(crate) fn reserving(names: &[&str]) -> Self {
        FileNames { taken: names.iter().map(|name| name.to_lowercase()).collect() }
    }

    /// Returns a free file name for `name`. A `/` in `name` does not make a folder.
    pub(crate) fn name(&mut self, name: &str) -> String {
        self.take(&safe_part(name), "")
    }

    /// Returns a free path that has the folders of `stem` and ends in `extension`. The extension
    /// includes its dot.
    pub(crate) fn path(&mut self, stem: &str, extension: &str) -> String {
        let parts: Vec<String> = stem.split('/').map(safe_part).collect();
        self.take(&parts.join("/"), extension)
    }

    fn take(&mut self, stem: &str, extension: &str) -> String {
        let free_stem = unique(stem, "-", |stem| self.is_taken(&format!("{stem}{extension}")));
        let path = free_stem + extension;
        self.taken.insert(path.to_lowercase());
        path
    }

    fn is_taken(&self, path: &str) -> bool {
        self.taken.contains(&path.to_lowercase())
    }
}

/// Returns a file name, without an extension, for the page of each of `names`.
///
/// The pages share a folder with its `index.html`. Unlike [`FileNames`], this resolves a collision
/// with a hash of the name, so that a page's address does not depend on the order of `names`.
pub(crate) fn page_names(names: &[&str]) -> Vec<String> {
    assign_unique_names(
        names.len(),
        |index| preferred_page_name(names[index]),
        |index| vec![fallback_page_name(names[index])],
        str::to_lowercase,
    )
}

fn preferred_page_name(name: &str) -> String {
    let safe = safe_part(name);
    if safe.eq_ignore_ascii_case("index") { with_fingerprint(name) } else { safe }
}

fn fallback_page_name(name: &str) -> Candidate {
    // If `a-b` and `a/b` collide, the name that was already safe keeps its page.
    let rank = if safe_part(name) == name { 1 } else { 0 };
    Candidate { rank, name: with_fingerprint(name) }
}

fn with_fingerprint(name: &str) -> String {
    format!("{}-{}", safe_part(name), fingerprint(name))
}

/// Returns a hash of `text` as six hexadecimal digits.
///
/// Published addresses contain these digits, so the hash must be the same in every release. It is
/// the 32-bit FNV-1a, folded to 24 bits.
pub(crate) fn fingerprint(text: &str) -> String {
    const OFFSET_BASIS: u32 = 0x811c_9dc5;
    const PRIME: u32 = 0x0100_0193;

    let mut hash = OFFSET_BASIS;
    for byte in text.bytes() {
        hash = (hash ^ u32::from(byte)).wrapping_mul(PRIME);
    }
    format!("{:06x}", (hash >> 24) ^ (hash & 0xff_ffff))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn file_names_are_safe_and_distinct_without_case() {
        let mut names = FileNames::reserving(&["index"]);
        let inputs = ["Order", "ORDER", "index", "../../x", "..", "nul"];
        let file_names = inputs.map(|input| names.name(input));

        assert_eq!(file_names, ["Order", "ORDER-2", "index-2", "-..-x", "_", "_nul"]);
        assert_eq!(names.path("../docs/a b", ".html"), "_/docs/a b.html");
    }

    #[test]
    fn a_name_that_is_already_safe_keeps_its_page_in_any_order() {
        let hashed = format!("a-b-{}", fingerprint("a/b"));
        assert_eq!(page_names(&["a-b", "a/b"]), ["a-b", &hashed]);
        assert_eq!(page_names(&["a/b", "a-b"]), [&hashed, "a-b"]);
    }
}
