//! This file writes a site to its output folder.
//!
//! The folder may hold an earlier build, and files of the user's. The manifest, which is a list of
//! the files that the earlier build wrote, tells them apart. A file that it lists and that the new
//! site lacks is called stale. It is removed, unless someone has edited it and `--force` was not
//! given, or the project has come to read it.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::changes::{
    ComparedFile, Conflict, Overwrite, Replacement, Status, read_regular_file, stage_changes,
    staged_paths,
};
use super::inputs::Inputs;
use super::json::write_pretty_json;
use super::manifest::read_manifest;
use super::planned::PlannedFile;
use super::stage::Stage;
use crate::finding::Result;
use crate::source::{Hashes, Manifest, OUTPUT_MANIFEST, content_hash};

/// This reports what [`publish`] did.
pub(crate) struct PublishSummary {
    /// The number of files that were new or changed.
    pub(crate) count: usize,
    /// The size of the whole site, including its unchanged files.
    pub(crate) bytes: u64,
    /// The stale files that were not removed, because someone has edited them.
    pub(crate) spared: Vec<String>,
    /// The stale files that were not removed, because the project reads them.
    pub(crate) kept_as_input: Vec<String>,
}

/// Makes `folder` hold the files of `plan`. After an error, the folder is as it was.
///
/// `on_progress` is called once for each entry of `plan`, from any thread.
pub(crate) fn publish(
    plan: &[PlannedFile],
    folder: &Path,
    inputs: &Inputs,
    overwrite: Overwrite,
    on_progress: &(dyn Fn() + Sync),
) -> Result<PublishSummary> {
    let mut stage = Stage::open(folder, inputs)?;
    let previous = PreviousBuild { manifest: read_manifest(folder)?, overwrite };
    let stale = previous.stale_files(plan, &stage);
    let users_inputs = previous.allow_updates(&mut stage)?;

    let mut files = stage_changes(
        &stage,
        plan,
        &stale.removable.keys().map(String::as_str).collect(),
        &|replacement| previous.find_conflict(replacement),
        on_progress,
    )?;
    let staged = staged_paths(&files);
    let bytes = files.iter().map(|file| file.bytes).sum();

    // An input may be the same as the site's file at its path. If the manifest listed it, the next
    // load would take it for a part of the site, and not read it.
    files.retain(|file| !users_inputs.contains(file.path));

    apply_changes(&stage, files, &staged, &stale)?;
    stage.commit();
    Ok(PublishSummary {
        count: staged.len(),
        bytes,
        spared: stale.edited,
        kept_as_input: stale.still_read.into_keys().collect(),
    })
}

/// This decides which files of the output folder may be replaced or removed.
struct PreviousBuild {
    manifest: Manifest,
    overwrite: Overwrite,
}

/// The files of the previous build that the new site lacks.
#[derive(Default)]
struct StaleFiles {
    removable: Hashes,
    edited: Vec<String>,
    /// These are unedited, but something in the project refers to them.
    still_read: Hashes,
}

impl PreviousBuild {
    fn stale_files(&self, plan: &[PlannedFile], stage: &Stage) -> StaleFiles {
        let planned_paths: BTreeSet<&str> =
            plan.iter().flat_map(|planned| planned.paths.iter().copied()).collect();

        let mut stale = StaleFiles::default();
        for path in self.manifest.paths().filter(|path| !planned_paths.contains(path)) {
            let Some(content) = read_regular_file(stage.folder, path) else { continue };
            let is_input = stage.inputs.contains(&stage.folder.join(path));

            if is_input && self.manifest.is_unedited(path, &content) {
                stale.still_read.insert(path.to_owned(), content_hash(&content));
            } else if !is_input && self.may_overwrite(path, &content) {
                stale.removable.insert(path.to_owned(), content_hash(&content));
            } else {
                stale.edited.push(path.to_owned());
            }
        }
        stale
    }

    /// Lets the inputs that are unedited files of this build be updated, since a guide may link to
    /// one. Returns the paths of the other inputs in the output folder, which are the user's.
    fn allow_updates(&self, stage: &mut Stage) -> Result<BTreeSet<String>> {
        let mut users_inputs = BTreeSet::new();
        for input in stage.inputs.list(stage.folder)? {
            if self.manifest.lists(&input.path)
                && let Some(content) = read_regular_file(stage.folder, &input.path)
                && self.manifest.is_unedited(&input.path, &content)
            {
                stage.inputs.allow_update(&stage.folder.join(&input.path));
            } else {
                users_inputs.insert(input.path);
            }
        }
        Ok(users_inputs)
    }

    fn find_conflict(&self, replacement: &Replacement) -> Option<Conflict> {
        if self.may_overwrite(replacement.path, replacement.old) {
            None
        } else if self.manifest.lists(replacement.path) {
            Some(Conflict::Edited)
        } else {
            Some(Conflict::NotGenerated)
        }
    }

    fn may_overwrite(&self, path: &str, content: &[u8]) -> bool {
        self.overwrite == Overwrite::Any || self.manifest.is_unedited(path, content)
    }
}

/// Removes the `stale` files, moves the `staged` ones into place, and updates the manifest.
///
/// The process may be killed at any point. The manifest therefore lists each file before it appears
/// and until it is gone, so that the next build mistakes none of them for the user's.
fn apply_changes(
    stage: &Stage,
    files: Vec<ComparedFile>,
    staged: &[&str],
    stale: &StaleFiles,
) -> Result<()> {
    // A stale file that is still read stays listed, so that it goes once nothing refers to it.
    let mut new_hashes = stale.still_read.clone();
    let mut old_hashes = stale.removable.clone();
    for file in files {
        if let Status::Changed { old_hash } = file.status {
            old_hashes.insert(file.path.to_owned(), old_hash);
        }
        new_hashes.insert(file.path.to_owned(), file.hash);
    }

    // If files are only added, the final manifest is right from the start.
    if old_hashes.is_empty() {
        write_manifest(stage, &Manifest::new(new_hashes, Hashes::new()))?;
        return stage.move_all_into_place(staged);
    }

    write_manifest(stage, &Manifest::new(new_hashes.clone(), old_hashes))?;
    for path in stale.removable.keys() {
        stage.remove(path)?;
    }
    stage.move_all_into_place(staged)?;
    write_manifest(stage, &Manifest::new(new_hashes, Hashes::new()))
}

/// Puts `manifest` in the output folder, unless the one that is there is the same.
fn write_manifest(stage: &Stage, manifest: &Manifest) -> Result<()> {
    let new = stage.write_streamed(OUTPUT_MANIFEST, &|out| write_pretty_json(manifest, out))?;

    let old = fs::read(stage.folder.join(OUTPUT_MANIFEST));
    if old.is_ok_and(|old| content_hash(&old) == new.hash) {
        return Ok(());
    }
    stage.move_into_place(OUTPUT_MANIFEST)
}
