//! This file defines the paths of input files, in a form that is the same on every system.
//!
//! Such paths appear in messages and decide the names of types, so a project must give the same
//! ones on Windows as on Linux. Nothing here looks at the disk.

use std::fmt;
use std::path::{Component, MAIN_SEPARATOR, Path};

use super::syntax::Syntax;

/// A normalised path from the project's root, with `/` between its parts.
///
/// The root itself is the empty path, which is the default. A path outside the root begins with
/// `..`, and `..` occurs nowhere else. The exception is a path from [`SourcePath::verbatim`], which
/// is not normalised and may be absolute.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SourcePath(String);

impl SourcePath {
    /// Normalises `path`, which is relative to the root and may be written with `/` or `\`.
    pub(crate) fn new(path: &str) -> Self {
        SourcePath::default().join(path)
    }

    /// Keeps a path as the user typed it, for messages about a file that is in no project.
    pub(super) fn verbatim(path: String) -> Self {
        SourcePath(path)
    }

    /// Returns the relative path from `root` to `path`, which are both absolute.
    pub(crate) fn between(root: &Path, path: &Path) -> Self {
        // Nearly every path is below the root, and then it is enough to compare strings.
        if let Some(root) = root.to_str()
            && let Some(path) = path.to_str()
            && let Some(rest) = path.strip_prefix(root)
            && let Some(below) = rest.strip_prefix(MAIN_SEPARATOR)
        {
            return SourcePath::new(below);
        }

        let common = root.components().zip(path.components()).take_while(|(a, b)| a == b).count();
        let way_up = root.components().skip(common).map(|_| Component::ParentDir);
        let way_down = path.components().skip(common);

        let parts: Vec<_> =
            way_up.chain(way_down).map(|part| part.as_os_str().to_string_lossy()).collect();
        SourcePath::new(&parts.join("/"))
    }

    /// Appends `relative`, and resolves the `.` and `..` in it.
    pub(crate) fn join(&self, relative: &str) -> Self {
        let mut joined = SourcePath(String::with_capacity(self.0.len() + 1 + relative.len()));
        joined.0.push_str(&self.0);

        for part in relative.split(['/', '\\']) {
            match part {
                "" | "." => {}
                // At the root or above it, there is no part for `..` to cancel.
                ".." if !matches!(joined.file_name(), "" | "..") => joined.pop(),
                _ => joined.push(part),
            }
        }
        joined
    }

    fn push(&mut self, part: &str) {
        if !self.0.is_empty() {
            self.0.push('/');
        }
        self.0.push_str(part);
    }

    fn pop(&mut self) {
        let last_slash = self.0.rfind('/').unwrap_or(0);
        self.0.truncate(last_slash);
    }

    /// Returns the folder that this path is in. The parent of the root is `..`.
    pub(crate) fn parent(&self) -> Self {
        self.join("..")
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }

    /// Returns the folders on the way to the file, and then the file's name.
    pub(crate) fn parts(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.0.split('/').filter(|part| !part.is_empty())
    }

    /// Returns the last part of the path.
    pub(crate) fn file_name(&self) -> &str {
        match self.0.bytes().rposition(|byte| byte == b'/') {
            Some(slash) => &self.0[slash + 1..],
            None => &self.0,
        }
    }

    /// Returns the file name up to its last dot. For `order.schema.json`, it is `order.schema`.
    pub(crate) fn stem(&self) -> &str {
        let (stem, _) = self.split_extension();
        stem
    }

    /// Returns the file name after its last dot, in lower case. Without a dot, it is empty.
    pub(crate) fn extension(&self) -> String {
        let (_, extension) = self.split_extension();
        extension.to_ascii_lowercase()
    }

    fn split_extension(&self) -> (&str, &str) {
        let name = self.file_name();
        match name.bytes().rposition(|byte| byte == b'.') {
            Some(dot) => (&name[..dot], &name[dot + 1..]),
            None => (name, ""),
        }
    }

    /// Returns the file name without its extension, but only if that is one of JSON or YAML. So
    /// both `1.0.0.yml` and `1.0.0` give `1.0.0`.
    pub(crate) fn bare_name(&self) -> &str {
        if Syntax::of(&self.extension()).is_some() { self.stem() } else { self.file_name() }
    }

    /// Returns what people would call the file: its stem, or its folder if the stem is a version.
    /// So both `Order.json` and `Order/v2.json` give `Order`.
    pub(crate) fn name(&self) -> &str {
        let is_version = self.stem().trim_start_matches('v').starts_with(char::is_numeric);
        match self.0.rsplit('/').nth(1) {
            Some(folder) if is_version => folder,
            _ => self.stem(),
        }
    }

    /// Returns the rest of this path after `folder`, or `None` if the path is not inside `folder`.
    /// For the folder itself, the rest is empty.
    pub(crate) fn below(&self, folder: &SourcePath) -> Option<&str> {
        let mut rest = self.0.strip_prefix(&folder.0)?;
        if !folder.0.is_empty() && !rest.is_empty() {
            rest = rest.strip_prefix('/')?;
        }

        // `../../a` begins with `..`, but is not inside it.
        if rest == ".." || rest.starts_with("../") {
            return None;
        }
        Some(rest)
    }

    pub(crate) fn is_outside_root(&self) -> bool {
        self.below(&SourcePath::default()).is_none()
    }

    /// Returns whether any part of the path begins with a dot, as `.git` and `.env` do.
    pub(crate) fn is_hidden(&self) -> bool {
        self.0.split('/').any(|part| part.starts_with('.') && part != "..")
    }
}

impl fmt::Display for SourcePath {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if self.0.is_empty() { "." } else { &self.0 })
    }
}

/// Returns whether a relative path can lead from one absolute path to the other. On Windows, none
/// leads to another drive.
pub(super) fn share_a_drive(a: &Path, b: &Path) -> bool {
    a.components().next() == b.components().next()
}

/// Returns whether a file of this name is hidden, or was left behind by an editor, a merge or an
/// operating system. Such files are skipped whenever a folder is listed.
pub(crate) fn is_junk_name(name: &str) -> bool {
    const PREFIXES: [char; 3] = ['.', '#', '~'];
    const SUFFIXES: [&str; 6] = [".bak", ".orig", ".rej", ".swp", ".tmp", "~"];
    const NAMES: [&str; 3] = ["Thumbs.db", "desktop.ini", "__MACOSX"];

    name.starts_with(PREFIXES)
        || SUFFIXES.iter().any(|suffix| name.ends_with(suffix))
        || NAMES.contains(&name)
}

/// The operating system by whose rules a path is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PathRules {
    Unix,
    Windows,
}

impl PathRules {
    /// These are the rules of the system that this program was built for.
    pub(crate) const NATIVE: PathRules =
        if cfg!(windows) { PathRules::Windows } else { PathRules::Unix };
}

/// Returns whether `path` stays below any folder that it is joined to, and out of `.git`.
///
/// This is for paths from untrusted input, written with `/`, at which a file is to be written or
/// removed.
pub(crate) fn stays_inside(path: &str, rules: PathRules) -> bool {
    path.split('/').all(|part| is_ordinary_name(part, rules))
}

fn is_ordinary_name(name: &str, rules: PathRules) -> bool {
    if matches!(name, "" | "." | "..") || name.eq_ignore_ascii_case(".git") {
        return false;
    }
    match rules {
        PathRules::Unix => true,
        // A backslash is a separator, and `C:` at the front of a name leads to that drive.
        PathRules::Windows => !name.contains([':', '\\']),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joins_without_the_disk() {
        let folder = SourcePath::new("a/b");
        assert_eq!(folder.join("../c/./d.yml").as_str(), "a/c/d.yml");
        assert_eq!(folder.join("../../../../x").as_str(), "../../x");
        assert!(folder.join("../../..").is_outside_root());
    }

    #[test]
    fn a_shared_prefix_is_not_a_folder() {
        assert_eq!(SourcePath::new("defs/a").below(&SourcePath::new("defs")), Some("a"));
        assert_eq!(SourcePath::new("defs2/a").below(&SourcePath::new("defs")), None);
    }

    #[test]
    fn no_way_leads_to_another_drive() {
        assert!(share_a_drive(Path::new("C:/work/a"), Path::new("C:/other")));
        assert!(!share_a_drive(Path::new("C:/work/a"), Path::new("D:/work/a")));
    }

    #[test]
    fn a_name_from_a_file_cannot_leave_its_folder() {
        for path in ["", "/etc/passwd", "a/../../b", ".GIT/config"] {
            assert!(!stays_inside(path, PathRules::Unix), "{path}");
        }
        for path in ["C:evil", "a/..\\..\\b"] {
            assert!(stays_inside(path, PathRules::Unix), "{path}");
            assert!(!stays_inside(path, PathRules::Windows), "{path}");
        }
        assert!(stays_inside("types/a.b/index.html", PathRules::Windows));
    }

    #[test]
    fn both_separators_are_read() {
        assert_eq!(SourcePath::new("a\\b/..\\c.json").as_str(), "a/c.json");
    }
}
