//! This file writes the files of an export, such as generated code, to a folder.
//!
//! That folder is often a part of the user's source tree, and has no list of generated files.
//! Instead, an exported file begins with a marker: a comment that says that eventbook generated it.
//! A format without comments, such as JSON, has no marker, and is left to `resemblance.rs`.

use std::fs;
use std::io::Read;
use std::path::Path;

use walkdir::{DirEntry, WalkDir};

use super::changes::{Conflict, Overwrite, Replacement, stage_changes, staged_paths};
use super::export_record::ExportRecord;
use super::files::Files;
use super::inputs::Inputs;
use super::planned::PlannedFile;
use super::resemblance::{is_unmarked_api_export, may_be_unmarked_export};
use super::stage::Stage;
use crate::finding::Result;
use crate::source::{SourcePath, is_built_site, is_generated, is_junk_name};

/// The folder that an export goes to, and what may happen to the files that are there.
pub(crate) struct ExportDestination<'a> {
    pub(crate) folder: &'a Path,
    pub(crate) inputs: &'a Inputs,
    pub(crate) overwrite: Overwrite,
    /// The paths, below the folder, of the files to remove.
    pub(crate) stale: &'a [String],
    /// This tells whether the project will read the file at a path below the folder as input.
    pub(crate) is_read_back: &'a dyn Fn(&str) -> bool,
}

impl Files {
    /// Writes these files to `destination`. Returns the number of files that were new or changed.
    ///
    /// `before_changes` is called once nothing is in the way, just before the folder is changed. If
    /// it fails, the folder stays as it was.
    pub(crate) fn export_to(
        &self,
        destination: &ExportDestination,
        before_changes: &dyn Fn() -> Result<()>,
    ) -> Result<usize> {
        let &ExportDestination { folder, inputs, overwrite, stale, is_read_back } = destination;
        let plan: Vec<PlannedFile> = self
            .iter()
            .map(|(path, content)| PlannedFile::whole(vec![path], move || Ok(content.into())))
            .collect();

        let mut stage = Stage::open(folder, inputs)?;
        let record = ExportRecord::read(folder);
        record.allow_updates(&mut stage.inputs, self, folder)?;

        let files = stage_changes(
            &stage,
            &plan,
            &stale.iter().map(String::as_str).collect(),
            &|replacement| find_conflict(replacement, overwrite, &record),
            &|| (),
        )?;
        let staged = staged_paths(&files);

        before_changes()?;
        for path in stale {
            stage.remove(path)?;
        }
        stage.move_all_into_place(&staged)?;
        record.update(&stage, self, is_read_back)?;
        stage.commit();
        Ok(staged.len())
    }

    /// Returns the paths below `folder` of the files that an earlier export wrote, and that are not
    /// among these files.
    ///
    /// Several exports may share a folder, so a file only counts if `belongs_to_export` accepts its
    /// path.
    pub(crate) fn stale(
        &self,
        folder: &Path,
        belongs_to_export: &dyn Fn(&str) -> bool,
    ) -> Vec<String> {
        let walk = WalkDir::new(folder).sort_by_file_name().into_iter();

        let mut stale = Vec::new();
        for entry in walk.filter_entry(may_hold_exports).flatten() {
            if !entry.file_type().is_file() {
                continue;
            }
            let path = SourcePath::between(folder, entry.path()).to_string();
            if self.get(&path).is_none()
                && belongs_to_export(&path)
                && has_marker(&folder.join(&path))
            {
                stale.push(path);
            }
        }
        stale
    }
}

/// Returns whether the search for stale files looks at `entry`. It skips hidden files, backups,
/// installed packages and built sites.
fn may_hold_exports(entry: &DirEntry) -> bool {
    if entry.depth() == 0 {
        return true;
    }
    let name = entry.file_name().to_string_lossy();
    !(is_junk_name(&name) || name == "node_modules" || is_built_site(entry.path()))
}

fn has_marker(path: &Path) -> bool {
    const HEAD_BYTES: u64 = 4096;

    let Ok(file) = fs::File::open(path) else { return false };
    let mut head = Vec::new();
    file.take(HEAD_BYTES).read_to_end(&mut head).is_ok() && is_generated(&head)
}

/// Refuses to replace a file that eventbook does not seem to have written.
fn find_conflict(
    replacement: &Replacement,
    overwrite: Overwrite,
    record: &ExportRecord,
) -> Option<Conflict> {
    let Replacement { path, old, new } = *replacement;
    if overwrite == Overwrite::Any || is_generated(old) || record.is_unedited(path, old) {
        return None;
    }

    let is_earlier_export = if is_generated(new) {
        is_unmarked_api_export(old, new)
    } else {
        may_be_unmarked_export(old, new)
    };
    if is_earlier_export { None } else { Some(Conflict::NotGenerated) }
}
