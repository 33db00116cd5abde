//! Guesses which file a reference means when there is none where it says.
//!
//! People's own tools often find a schema by the end of its path, or by the URL at which it will be
//! published. So this looks for a file of the project whose path ends as the reference does.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use url::Url;

use super::index::{Resource, percent_decode};
use super::{Resolver, declared_id};
use crate::finding::{Code, Finding};
use crate::source::{Entry, SourcePath};

impl Resolver<'_> {
    /// Returns the file that `name` probably means, when it is written in `from`, which is a
    /// document or a schema with its own `$id`.
    pub(super) fn guess_file(&mut self, name: &str, from: &Resource) -> Option<SourcePath> {
        match Url::parse(name) {
            Ok(url) if url.scheme() != "file" => self.guess_from_url(&url, from),
            _ => self.guess_from_path(name, from),
        }
    }

    fn guess_from_path(&mut self, name: &str, from: &Resource) -> Option<SourcePath> {
        let referrer_path = self.set.document(from.location.document).path();
        let wanted = SourcePath::new(&percent_decode(name));
        if self.sources.entry(&referrer_path.parent().join(wanted.as_str())) == Entry::Outside {
            return None;
        }
        let matches = self.files_by_name.best_matches(&wanted);

        // Many tools read each path from the top folder of the schemas. That is so common that it
        // gets no warning, unless the path is only the name of a file.
        let from_above = matches.iter().find(|one| one.is_from_above(&wanted, referrer_path));
        if let Some(found) = from_above
            && found.path != referrer_path
            && found.shared_segments > 1
        {
            return Some(found.path.clone());
        }

        let [only] = &matches[..] else { return None };
        let message = format!("there is no `{name}` here; it is read as `{}`", only.path);
        let warning = Finding::new(Code::GuessedRef, message)
            .help("correct the path, which is relative to this file")
            .with_group_key(only.path.as_str());
        self.guess_warning = Some(warning);

        if only.path == referrer_path { None } else { Some(only.path.clone()) }
    }

    /// Returns the file that is published at `url`. Many URLs really do lead out of the project, so
    /// this needs more evidence than the name of a file.
    fn guess_from_url(&mut self, url: &Url, from: &Resource) -> Option<SourcePath> {
        let wanted = SourcePath::new(&percent_decode(url.path()));
        let matches = self.files_by_name.best_matches(&wanted);
        let [only] = &matches[..] else { return None };
        let document = *self.files.get(only.path)?.as_ref().ok()?;

        let shares_a_folder = only.shared_segments > 1;
        if document == from.location.document && !shares_a_folder {
            return None;
        }

        let file_url = declared_id(self.set.document(document)).and_then(|id| Url::parse(id).ok());
        let is_meant = match file_url {
            // If the file has another address on that host, the URL means another schema or
            // version.
            Some(file_url) if file_url.host() == url.host() => {
                SourcePath::new(file_url.path()).parent() == SourcePath::new(url.path()).parent()
            }
            Some(_) => shares_a_folder,
            None => {
                let is_on_referrers_host = url.has_host() && url.host() == from.base.host();
                shares_a_folder || is_on_referrers_host || only.covers_path_below(self.folders)
            }
        };
        if is_meant { Some(only.path.clone()) } else { None }
    }
}

/// The schema files of a project, grouped by their names without the extension.
#[derive(Default)]
pub(super) struct FilesByName {
    grouped: FxHashMap<String, IndexSet<SourcePath, FxBuildHasher>>,
    /// Most projects never need a guess, so files wait here and are grouped only when one does.
    ungrouped: Vec<SourcePath>,
}

impl FilesByName {
    pub(super) fn add(&mut self, path: &SourcePath) {
        self.ungrouped.push(path.clone());
    }

    /// Returns the files whose paths have the longest ending in common with `wanted`.
    fn best_matches(&mut self, wanted: &SourcePath) -> Vec<Match<'_>> {
        for path in self.ungrouped.drain(..) {
            self.grouped.entry(path.bare_name().to_owned()).or_default().insert(path);
        }

        let name = wanted.bare_name();
        let namesakes = self.grouped.get(name).into_iter().flatten();
        let mut matches: Vec<_> = namesakes.map(|path| Match::new(path, wanted)).collect();

        let most_shared = matches.iter().map(|one| one.shared_segments).max().unwrap_or(0);
        let least_needed = if is_generic_name(name) { 2 } else { 1 };
        matches.retain(|one| one.shared_segments == most_shared.max(least_needed));
        matches
    }
}

/// Returns whether a file's name, such as `index` or `v2`, says nothing without its folder.
fn is_generic_name(name: &str) -> bool {
    let is_version = name.trim_start_matches('v').starts_with(|first: char| first.is_ascii_digit());
    is_version || matches!(name, "schema" | "index" | "current" | "latest")
}

/// A file that has the name that a reference asks for.
struct Match<'a> {
    path: &'a SourcePath,
    /// This many segments at the end of its path agree with the reference, counting the name.
    shared_segments: usize,
}

impl<'a> Match<'a> {
    fn new(path: &'a SourcePath, wanted: &SourcePath) -> Self {
        let folders = path.parts().rev().zip(wanted.parts().rev()).skip(1);
        let shared_folders = folders.take_while(|(one, other)| one == other).count();
        Match { path, shared_segments: shared_folders + 1 }
    }

    /// Returns whether `wanted` leads to this file from one of the folders that `referrer` is in.
    fn is_from_above(&self, wanted: &SourcePath, referrer: &SourcePath) -> bool {
        let unshared_folders = self.path.parts().count().saturating_sub(self.shared_segments);
        self.shared_segments == wanted.parts().count()
            && shared_folder_count(self.path, referrer) >= unshared_folders
    }

    /// Returns whether the reference has all of this file's path below the project's root, or below
    /// one of `folders`.
    fn covers_path_below(&self, folders: &[SourcePath]) -> bool {
        let root = SourcePath::default();
        let mut paths_below = folders.iter().chain([&root]).filter_map(|top| self.path.below(top));
        paths_below.any(|path| path.split('/').count() <= self.shared_segments)
    }
}

/// Returns how many folders the paths of two files have in common at their start.
pub(super) fn shared_folder_count(one: &SourcePath, other: &SourcePath) -> usize {
    let one_folder = one.parent();
    let other_folder = other.parent();
    one_folder.parts().zip(other_folder.parts()).take_while(|(a, b)| a == b).count()
}
