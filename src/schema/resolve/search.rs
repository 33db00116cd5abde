//! Finds the file that a reference means, when it is not where the reference says.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::source::SourcePath;

/// The schema files of a project, by their names without the extension.
#[derive(Default)]
pub(super) struct FilesByName {
    sorted: FxHashMap<String, IndexSet<SourcePath, FxBuildHasher>>,
    /// Most projects never search, so files wait here until one does.
    added: Vec<SourcePath>,
}

pub(super) struct Match<'a> {
    pub(super) path: &'a SourcePath,
    /// How many parts at the end of the two paths agree.
    pub(super) shared: usize,
}

impl FilesByName {
    pub(super) fn add(&mut self, path: &SourcePath) {
        self.added.push(path.clone());
    }

    /// The files whose paths end most like `wanted`.
    pub(super) fn closest(&mut self, wanted: &SourcePath) -> Vec<Match<'_>> {
        for path in self.added.drain(..) {
            self.sorted.entry(path.bare_name().to_owned()).or_default().insert(path);
        }
        let name = wanted.bare_name();
        // Such a name says nothing without its folder.
        let is_vague = ["schema", "index", "current", "latest"].contains(&name)
            || name.trim_start_matches('v').starts_with(|first: char| first.is_ascii_digit());
        let least = if is_vague { 2 } else { 1 };
        let matches = self.sorted.get(name).into_iter().flatten().map(|path| {
            let folders = path.parts().rev().zip(wanted.parts().rev()).skip(1);
            Match { path, shared: 1 + folders.take_while(|(own, other)| own == other).count() }
        });
        let mut matches: Vec<_> = matches.collect();
        let most = matches.iter().map(|one| one.shared).max().unwrap_or(0).max(least);
        matches.retain(|one| one.shared == most);
        matches
    }
}

/// How many folders two paths begin with alike.
pub(super) fn shared_folders(one: &SourcePath, other: &SourcePath) -> usize {
    let (one, other) = (one.parent(), other.parent());
    one.parts().zip(other.parts()).take_while(|(a, b)| a == b).count()
}
