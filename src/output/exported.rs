//! This file writes the files of an export, such as generated code, to a folder.
//!
//! That folder is often a part of the user's source tree, and has no list of generated files.
//! Instead, an exported file begins with a marker: a comment that says that eventbook generated it.
//! A format without comments, such as JSON, has no marker, so an existing file at such a path is
//! replaced whoever wrote it.

use std::fs;
use std::io::Read;
use std::path::Path;

use walkdir::{DirEntry, WalkDir};

use super::changes::{Conflict, Overwrite, Replacement, stage_changes, staged_paths};
use super::files::Files;
use super::planned::PlannedFile;
use super::stage::Stage;
use crate::finding::Result;
use crate::source::{GENERATED, SourcePath, is_built_site, is_generated, is_junk_name};

impl Files {
    /// Writes these files below `folder`, and removes the files in `stale`. Returns the number of
    /// files that were new or changed.
    ///
    /// `before_changes` is called once nothing is in the way, just before the folder is changed. If
    /// it fails, the folder stays as it was.
    pub(crate) fn export_to(
        &self,
        folder: &Path,
        stale: &[String],
        overwrite: Overwrite,
        before_changes: &dyn Fn() -> Result<()>,
    ) -> Result<usize> {
        let plan: Vec<PlannedFile> = self
            .iter()
            .map(|(path, content)| PlannedFile::whole(vec![path], move || Ok(content.into())))
            .collect();

        let stage = Stage::open(folder)?;
        let files = stage_changes(
            &stage,
            &plan,
            &stale.iter().map(String::as_str).collect(),
            &|replacement| find_conflict(replacement, overwrite),
            &|| (),
        )?;
        let staged = staged_paths(&files);

        before_changes()?;
        for path in stale {
            stage.remove(path)?;
        }
        stage.move_all_into_place(&staged)?;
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

/// Refuses to put a file that has the marker in the place of one that eventbook did not write.
fn find_conflict(replacement: &Replacement, overwrite: Overwrite) -> Option<Conflict> {
    let Replacement { old, new, .. } = *replacement;

    // If even the new file has no marker, as in JSON, then its absence from the old file says
    // nothing.
    if overwrite == Overwrite::Any || !is_generated(new) {
        return None;
    }
    if is_generated(old) || is_unmarked_api_export(old, new) {
        return None;
    }
    Some(Conflict::NotGenerated)
}

/// Returns whether `old` is an OpenAPI or AsyncAPI document from the first release of eventbook,
/// which wrote them without the marker. It is recognised by how much it resembles `new`.
fn is_unmarked_api_export(old: &[u8], new: &[u8]) -> bool {
    let old = String::from_utf8_lossy(old);
    let new = String::from_utf8_lossy(new);

    let is_same_format = ["openapi: ", "asyncapi: "]
        .iter()
        .any(|prefix| old.starts_with(prefix) && have_same_line(&old, &new, prefix));
    if !is_same_format
        || outline_keys(&old) != outline_keys(&new)
        || !have_same_line(&old, &new, "  version:")
    {
        return false;
    }

    // The title may have changed if the version is one that nobody would write by hand.
    old.lines().any(|line| line == "  version: latest") || have_same_line(&old, &new, "  title:")
}

/// Returns whether the first line that starts with `prefix` is the same in both texts.
fn have_same_line(old: &str, new: &str, prefix: &str) -> bool {
    let old_line = old.lines().find(|line| line.starts_with(prefix));
    let new_line = new.lines().find(|line| line.starts_with(prefix));
    old_line == new_line
}

/// Returns the keys of the first four lines of a YAML text, followed by its top-level keys. The
/// marker and the key `operations` are left out, since an older export may lack them.
fn outline_keys(yaml: &str) -> Vec<&str> {
    let lines = yaml.lines().filter(|line| !line.contains(GENERATED));
    let first_lines = lines.clone().take(4);
    let top_level_lines =
        lines.filter(|line| line.starts_with(char::is_alphabetic) && *line != "operations:");

    first_lines.chain(top_level_lines).filter_map(|line| line.split(':').next()).collect()
}
