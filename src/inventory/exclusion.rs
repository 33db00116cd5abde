//! Decides which files and folders are not even opened: those that the user excludes, that git
//! ignores, or that hold other people's code. This only keeps them out of the inventory. A `$ref`
//! may still lead to such a file.

use ignore::gitignore::Gitignore;
use rustc_hash::FxHashMap;

use super::{Input, names};
use crate::finding::{Code, Finding};
use crate::source::SourcePath;

/// The names of the file, in the root, that lists a project's editions.
pub(crate) const MANIFESTS: [&str; 2] = ["event_manifest.yml", "event_manifest.yaml"];

/// The files that eventbook itself puts in the root.
const EVENTBOOK_FILES: [&str; 2] = ["definition.schema.json", "protobuf.lock.json"];

/// Why a file or a folder is not opened.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Exclusion {
    Setting,
    Gitignore,
    Theme,
    ThirdParty,
    ToolFolder,
    HelmChart,
    Manifest,
    EventbookFile,
}

impl Exclusion {
    /// Returns the reason in the words that `eventbook list` prints.
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Exclusion::Setting => "`exclude` in site.toml, or --ignore, names it",
            Exclusion::Gitignore => "`.gitignore` names it",
            Exclusion::Theme => "it is a part of the site's theme",
            Exclusion::ThirdParty => {
                "it is taken for vendored code or a build's output; to read it, add it to \
                 `definitions` in site.toml"
            }
            Exclusion::ToolFolder => "it holds packages, a cache or a built site",
            Exclusion::HelmChart => "it is a part of a Helm chart",
            Exclusion::Manifest => "it lists the editions",
            Exclusion::EventbookFile => "it is one of eventbook's own files",
        }
    }
}

/// A folder that was not opened.
#[derive(Debug)]
pub(crate) struct ClosedFolder {
    pub(crate) path: SourcePath,
    pub(crate) exclusion: Exclusion,
}

/// What to do with the paths that a `.gitignore` names.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gitignored {
    Exclude,
    Include,
}

/// Whether a path is that of a file or of a folder. A `.gitignore` can tell them apart.
#[derive(Clone, Copy, PartialEq)]
enum PathKind {
    File,
    Folder,
}

/// Decides whether a file or a folder is opened, without looking at the file's content.
pub(super) struct PathFilter<'a> {
    input: &'a Input<'a>,
    gitignored: Gitignored,
    /// The `.gitignore` of each folder that has been asked about, by the folder's path.
    gitignores: FxHashMap<String, Option<Gitignore>>,
    /// A warning for each of those that cannot be read.
    pub(super) findings: Vec<Finding>,
}

impl<'a> PathFilter<'a> {
    pub(super) fn new(input: &'a Input, gitignored: Gitignored) -> Self {
        PathFilter { input, gitignored, gitignores: FxHashMap::default(), findings: Vec::new() }
    }

    /// Returns why a search that began at `start` does not enter `folder`, or `None` if it does.
    pub(super) fn folder_exclusion(
        &mut self,
        folder: &SourcePath,
        start: &SourcePath,
    ) -> Option<Exclusion> {
        if self.input.config.excludes(folder) {
            Some(Exclusion::Setting)
        } else if ["theme", "static"].contains(&folder.as_str()) {
            Some(Exclusion::Theme)
        } else if self.is_gitignored(folder, PathKind::Folder) {
            Some(Exclusion::Gitignore)
        } else if self.is_third_party(folder, start) {
            Some(Exclusion::ThirdParty)
        } else {
            None
        }
    }

    /// Returns why `file` is not opened, or `None` if it may be.
    pub(super) fn file_exclusion(&mut self, file: &SourcePath) -> Option<Exclusion> {
        if MANIFESTS.contains(&file.as_str()) {
            Some(Exclusion::Manifest)
        } else if EVENTBOOK_FILES.contains(&file.as_str()) {
            Some(Exclusion::EventbookFile)
        } else if self.input.config.excludes(file) {
            Some(Exclusion::Setting)
        } else if self.is_gitignored(file, PathKind::File) {
            Some(Exclusion::Gitignore)
        } else {
            None
        }
    }

    /// Returns whether `folder` holds vendored code or a build's output.
    fn is_third_party(&self, folder: &SourcePath, start: &SourcePath) -> bool {
        if !["vendor", "target"].contains(&folder.file_name()) {
            return names::is_third_party(folder.file_name());
        }

        // A vendor and a target are also things that events can be about. That is the likelier
        // meaning among the schemas.
        let sources = self.input.sources;
        let is_under_schema_named_folder = *start != SourcePath::default()
            || folder.parts().any(names::holds_schemas)
            || names::holds_schemas(&sources.folder_name(start));
        if is_under_schema_named_folder {
            return false;
        }

        // Elsewhere, the folder is the project's if it is flat and there is no folder of schemas
        // beside it.
        if !sources.subfolders(folder).is_empty() {
            return true;
        }
        let siblings = sources.subfolders(&folder.parent());
        siblings.iter().any(|sibling| names::holds_schemas(sibling.file_name()))
    }

    /// Returns whether git ignores `path`. The nearest `.gitignore` that mentions it decides.
    fn is_gitignored(&mut self, path: &SourcePath, kind: PathKind) -> bool {
        if self.gitignored == Gitignored::Include || path.is_outside_root() {
            return false;
        }
        let path = path.as_str();
        if path.is_empty() {
            return false;
        }

        let folders_above = path.rmatch_indices('/').map(|(slash, _)| &path[..slash]);
        for folder in folders_above.chain([""]) {
            let Some(gitignore) = self.gitignore_in(folder) else { continue };
            let relative = path[folder.len()..].trim_start_matches('/');
            let verdict = gitignore.matched(relative, kind == PathKind::Folder);
            if !verdict.is_none() {
                return verdict.is_ignore();
            }
        }
        false
    }

    fn gitignore_in(&mut self, folder: &str) -> Option<&Gitignore> {
        if !self.gitignores.contains_key(folder) {
            let gitignore = match self.input.sources.gitignore(&SourcePath::new(folder)) {
                Ok(gitignore) => gitignore,
                Err(error) => {
                    let consequence = ", so the files that it names are not left out";
                    self.findings.push(error.recoded(Code::UnreadFile).continued(consequence));
                    None
                }
            };
            self.gitignores.insert(folder.to_owned(), gitignore);
        }
        self.gitignores[folder].as_ref()
    }
}
