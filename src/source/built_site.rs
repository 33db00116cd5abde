//! This file tells the files of a built site from the user's files in the same folder.
//!
//! A site is often built into `docs/`, beside guides and definitions. Its own files must not come
//! back as input, and all others must still be found.

use std::collections::BTreeSet;
use std::fs;
use std::io::Read;
use std::path::Path;

use super::generated::OUTPUT_MANIFEST;
use super::manifest::StoredManifest;
use super::path::SourcePath;
use super::sources::Sources;
use crate::finding::{Code, Finding};

/// A folder that has the manifest of a site.
pub(super) struct BuiltSite {
    /// The real path of the folder.
    pub(super) folder: SourcePath,
    manifest: StoredManifest,
}

impl Sources {
    /// Returns the site in the folder whose real path is `folder`, if there is one. The error is a
    /// warning that its manifest cannot be used.
    pub(super) fn built_site(&self, folder: &SourcePath) -> Result<Option<BuiltSite>, Finding> {
        let path = folder.join(OUTPUT_MANIFEST);
        let absolute = self.absolute(&path);

        // `serve --watch` notices any new file in a listed folder, except a hidden one. The
        // manifest is hidden, so its path is recorded even if it does not exist.
        self.read_log.record_lookup(&absolute);
        if !absolute.exists() {
            return Ok(None);
        }

        // A manifest covers a whole site, so it may be bigger than any one file of the project.
        let Some(bytes) = read_regular_file(&path, self) else {
            return Err(unusable_manifest(&path, "cannot be read"));
        };
        let mut manifest = StoredManifest::parse(&bytes)
            .map_err(|problem| unusable_manifest(&path, &problem.to_string()))?;

        if let StoredManifest::Format1(paths) = &mut manifest
            && is_cleared(&self.absolute(folder), paths)
        {
            paths.clear();
        }
        Ok(Some(BuiltSite { folder: folder.clone(), manifest }))
    }
}

impl BuiltSite {
    /// Returns whether the file whose real path is `file` is as a build of this site wrote it.
    pub(super) fn wrote(&self, file: &SourcePath, sources: &Sources) -> bool {
        let Some(path) = file.below(&self.folder) else { return false };
        let manifest = match &self.manifest {
            StoredManifest::Format1(paths) => return paths.contains(path),
            StoredManifest::Current(manifest) => manifest,
        };
        if !manifest.lists(path) {
            return false;
        }

        // Pages are most of a site, and only in a theme can one be input, so no other is read.
        let is_in_theme = matches!(file.parts().next(), Some("theme" | "static"));
        if path.ends_with(".html") && !is_in_theme {
            return true;
        }

        sources.read_log.record_lookup(&sources.absolute(file));
        match read_regular_file(file, sources) {
            Some(content) => manifest.is_unedited(path, &content),
            None => true,
        }
    }
}

/// Returns whether most of the files that a manifest in format 1 lists are gone. The user may then
/// have cleared the folder, and reused some of the names.
///
/// Only JSON is counted, because the checkout of an earlier commit has no pages.
fn is_cleared(folder: &Path, paths: &BTreeSet<String>) -> bool {
    let listed: Vec<_> = paths.iter().filter(|path| path.ends_with(".json")).collect();
    let missing = listed.iter().filter(|path| !folder.join(path).exists());
    missing.count() * 2 > listed.len()
}

/// Returns the content of the file at `path`, unless it is a link, a device or too big.
fn read_regular_file(path: &SourcePath, sources: &Sources) -> Option<Vec<u8>> {
    let metadata = fs::symlink_metadata(sources.absolute(path)).ok()?;
    if !metadata.is_file() || metadata.len() > sources.limits.project_bytes as u64 {
        return None;
    }

    let mut content = Vec::new();
    sources.open(path).ok()?.read_to_end(&mut content).ok()?;
    Some(content)
}

fn unusable_manifest(path: &SourcePath, problem: &str) -> Finding {
    let message = format!("`{}` is skipped, because its site's manifest {problem}", path.parent());
    Finding::new(Code::SkippedFile, message)
        .in_file(path)
        .help("restore the manifest, or remove it with the rest of the built site")
}
