//! What is not even opened: excluded, ignored by git, or other people's.

use ignore::gitignore::Gitignore;
use rustc_hash::FxHashMap;

use super::{Input, folders};
use crate::source::{Digest, SourcePath, digest_of};

pub(crate) const MANIFESTS: [&str; 2] = ["event_manifest.yml", "event_manifest.yaml"];

pub(super) const IGNORED: &str = "`.gitignore` names it";
const EXCLUDED: &str = "`exclude` in site.toml, or --ignore, names it";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ignoring {
    AsGitDoes,
    Nothing,
}

/// Decides, by its path alone, whether something is looked at.
pub(super) struct Gate<'a> {
    input: &'a Input<'a>,
    ignoring: Ignoring,
    /// Each folder's own `.gitignore`, by a digest of its path.
    rules: FxHashMap<Digest, Option<Gitignore>>,
}

impl<'a> Gate<'a> {
    pub(super) fn new(input: &'a Input, ignoring: Ignoring) -> Self {
        Gate { input, ignoring, rules: FxHashMap::default() }
    }

    /// Whether to enter `folder`, which is below `top`. If not, it joins `closed`.
    pub(super) fn opens(
        &mut self,
        folder: &SourcePath,
        top: &SourcePath,
        closed: &mut Vec<(SourcePath, &'static str)>,
    ) -> bool {
        let reason = if self.input.config.excludes(folder) {
            EXCLUDED
        } else if ["theme", "static"].contains(&folder.as_str()) {
            "it is a part of the site's theme"
        } else if self.is_ignored(folder, true) {
            IGNORED
        } else if self.is_other_peoples(folder, top) {
            "it is taken for vendored code or a build's output; to read it, add it to `definitions` in site.toml"
        } else {
            return true;
        };
        closed.push((folder.clone(), reason));
        false
    }

    pub(super) fn refusal(&mut self, file: &SourcePath) -> Option<&'static str> {
        let own_files = ["definition.schema.json", "protobuf.lock.json"];
        if MANIFESTS.contains(&file.as_str()) {
            Some("it lists the editions")
        } else if own_files.contains(&file.as_str()) {
            Some("it is one of eventbook's own files")
        } else if self.input.config.excludes(file) {
            Some(EXCLUDED)
        } else {
            self.is_ignored(file, false).then_some(IGNORED)
        }
    }

    /// A vendor and a target are also things that events can be about.
    fn is_other_peoples(&self, folder: &SourcePath, top: &SourcePath) -> bool {
        if !["vendor", "target"].contains(&folder.file_name()) {
            return folders::is_third_party(folder.file_name());
        }
        let sources = self.input.sources;
        let is_among_schemas = *top != SourcePath::default()
            || folder.parts().any(folders::holds_schemas)
            || folders::holds_schemas(&sources.folder_name(top));
        let is_like_its_siblings = || {
            sources.subfolders(folder).is_empty()
                && !sources
                    .subfolders(&folder.parent())
                    .iter()
                    .any(|one| folders::holds_schemas(one.file_name()))
        };
        !(is_among_schemas || is_like_its_siblings())
    }

    /// The nearest `.gitignore` that speaks of `path` decides.
    fn is_ignored(&mut self, path: &SourcePath, is_folder: bool) -> bool {
        if self.ignoring == Ignoring::Nothing || path.is_outside_root() || path.as_str().is_empty()
        {
            return false;
        }
        let folders = path.as_str().rmatch_indices('/').map(|(at, _)| &path.as_str()[..at]);
        for folder in folders.chain([""]) {
            let Some(rules) = self.rules_in(folder) else { continue };
            let verdict =
                rules.matched(path.as_str()[folder.len()..].trim_start_matches('/'), is_folder);
            if !verdict.is_none() {
                return verdict.is_ignore();
            }
        }
        false
    }

    fn rules_in(&mut self, folder: &str) -> Option<&Gitignore> {
        let read = || self.input.sources.gitignore(&SourcePath::new(folder));
        self.rules.entry(digest_of(folder)).or_insert_with(read).as_ref()
    }
}
