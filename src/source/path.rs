//! Paths of input files.

use std::fmt;
use std::path::{Component, Path};

use super::Syntax;

/// A normalised path from the project's root, with `/` between its parts. The root is `""`.
/// A path outside the root begins with `..`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SourcePath(String);

impl SourcePath {
    pub(crate) fn new(path: &str) -> Self {
        SourcePath::default().join(path)
    }

    /// A path as the user typed it, which need not be in any project.
    pub(super) fn verbatim(path: String) -> Self {
        SourcePath(path)
    }

    /// The way from `root` to `path`, both absolute.
    pub(crate) fn between(root: &Path, path: &Path) -> Self {
        let rest =
            root.to_str().zip(path.to_str()).and_then(|(root, path)| path.strip_prefix(root));
        if let Some(below) = rest.and_then(|rest| rest.strip_prefix(std::path::MAIN_SEPARATOR)) {
            return SourcePath::new(below);
        }
        let shared = root.components().zip(path.components()).take_while(|(a, b)| a == b).count();
        let up = root.components().skip(shared).map(|_| Component::ParentDir);
        let parts = up.chain(path.components().skip(shared));
        let parts: Vec<_> = parts.map(|part| part.as_os_str().to_string_lossy()).collect();
        SourcePath::new(&parts.join("/"))
    }

    /// Appends `relative`, resolving `.` and `..` without looking at the disk.
    pub(crate) fn join(&self, relative: &str) -> Self {
        let mut joined = SourcePath(String::with_capacity(self.0.len() + 1 + relative.len()));
        joined.0.push_str(&self.0);
        for part in relative.split(['/', '\\']) {
            match part {
                "" | "." => {}
                ".." if !["", ".."].contains(&joined.file_name()) => {
                    joined.0.truncate(joined.0.rfind('/').unwrap_or(0))
                }
                _ if joined.0.is_empty() => joined.0.push_str(part),
                _ => joined.0.extend(["/", part]),
            }
        }
        joined
    }

    pub(crate) fn parent(&self) -> Self {
        self.join("..")
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }

    pub(crate) fn file_name(&self) -> &str {
        let start = self.0.bytes().rposition(|byte| byte == b'/').map_or(0, |slash| slash + 1);
        &self.0[start..]
    }

    /// The file name before its last dot, and after that.
    fn split_extension(&self) -> (&str, &str) {
        let name = self.file_name();
        let dot = name.bytes().rposition(|byte| byte == b'.');
        dot.map_or((name, ""), |dot| (&name[..dot], &name[dot + 1..]))
    }

    /// The file name without its last extension.
    pub(crate) fn stem(&self) -> &str {
        self.split_extension().0
    }

    /// What people would call the file: its stem, or its folder if the stem is a version.
    pub(crate) fn name(&self) -> &str {
        let is_version = self.stem().trim_start_matches('v').starts_with(char::is_numeric);
        match self.0.rsplit('/').nth(1) {
            Some(folder) if is_version => folder,
            _ => self.stem(),
        }
    }

    /// The last extension, in lower case.
    pub(crate) fn extension(&self) -> String {
        self.split_extension().1.to_ascii_lowercase()
    }

    /// The file name without the extension of JSON or YAML. `1.0.0` has none.
    pub(crate) fn bare_name(&self) -> &str {
        if Syntax::of(&self.extension()).is_some() { self.stem() } else { self.file_name() }
    }

    /// The folders on the way to it, and then its own name.
    pub(crate) fn parts(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.0.split('/').filter(|part| !part.is_empty())
    }

    /// The part of this path below `folder`, if it is there.
    pub(crate) fn below(&self, folder: &SourcePath) -> Option<&str> {
        let rest = match folder.0.is_empty() {
            true => &self.0,
            false => match self.0.strip_prefix(&folder.0)? {
                "" => "",
                rest => rest.strip_prefix('/')?,
            },
        };
        (rest != ".." && !rest.starts_with("../")).then_some(rest)
    }

    pub(crate) fn is_outside_root(&self) -> bool {
        self.below(&SourcePath::default()).is_none()
    }

    /// Whether any part is a dot file or folder, such as `.git` or `.env`.
    pub(crate) fn is_hidden(&self) -> bool {
        self.0.split('/').any(|part| part.starts_with('.') && part != "..")
    }
}

impl fmt::Display for SourcePath {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if self.0.is_empty() { "." } else { &self.0 })
    }
}

/// Whether a relative path can lead from one absolute path to the other. On Windows it may not.
pub(super) fn share_a_drive(a: &Path, b: &Path) -> bool {
    a.components().next() == b.components().next()
}

/// The operating system by whose rules a path is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PathRules {
    Unix,
    Windows,
}

impl PathRules {
    /// The rules of the system that this program was built for.
    pub(crate) const NATIVE: PathRules =
        if cfg!(windows) { PathRules::Windows } else { PathRules::Unix };
}

/// Whether `path`, which is written with `/`, stays below the folder that it is joined to, and out of git's own.
/// On Windows, `C:` at the front of a name leads to that drive.
pub(crate) fn stays_inside(path: &str, rules: PathRules) -> bool {
    let is_windows = rules == PathRules::Windows;
    let is_plain = |part: &str| {
        let is_special = ["", ".", ".."].contains(&part) || part.eq_ignore_ascii_case(".git");
        !(is_special || is_windows && part.contains([':', '\\']))
    };
    path.split('/').all(is_plain)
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
            assert!(
                stays_inside(path, PathRules::Unix) && !stays_inside(path, PathRules::Windows),
                "{path}"
            );
        }
        assert!(stays_inside("types/a.b/index.html", PathRules::Windows));
    }

    #[test]
    fn both_separators_are_read() {
        assert_eq!(SourcePath::new("a\\b/..\\c.json").as_str(), "a/c.json");
    }
}
