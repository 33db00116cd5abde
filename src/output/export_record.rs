//! This file lets an export update those of its own files that the project reads back.
//!
//! An export may go into `static/` or to where `guides` looks, and a template may write data that
//! passes for an example. Such files are input, and may be replaced only while nobody has edited
//! them. To know that, a *record* with their hashes is kept in the export's folder. No other export
//! has one.

use std::fs;
use std::path::Path;

use super::changes::read_regular_file;
use super::files::Files;
use super::inputs::{InputInFolder, InputKind, Inputs};
use super::json::pretty_json;
use super::resemblance::is_earlier_json;
use super::stage::Stage;
use crate::finding::Result;
use crate::source::{Hashes, Manifest, StoredManifest, content_hash, is_generated};

const RECORD_NAME: &str = ".eventbook-export.json";

/// The hashes of the exported files in one folder that the project reads back.
pub(super) struct ExportRecord(Manifest);

impl ExportRecord {
    /// Reads the record in `folder`. One that is missing or damaged vouches for no file.
    pub(super) fn read(folder: &Path) -> ExportRecord {
        let bytes = read_regular_file(folder, RECORD_NAME).unwrap_or_default();
        match StoredManifest::parse(&bytes) {
            Ok(StoredManifest::Current(manifest)) => ExportRecord(manifest),
            Ok(StoredManifest::Format1(_)) | Err(_) => ExportRecord(Manifest::default()),
        }
    }

    pub(super) fn is_unedited(&self, path: &str, content: &[u8]) -> bool {
        self.0.is_unedited(path, content)
    }

    /// Lets those of the `inputs` in `folder` be updated that are earlier forms of `files`.
    pub(super) fn allow_updates(
        &self,
        inputs: &mut Inputs,
        files: &Files,
        folder: &Path,
    ) -> Result<()> {
        for input in inputs.list(folder)? {
            if let Some(new) = files.get(&input.path)
                && let Some(old) = read_regular_file(folder, &input.path)
                && self.is_own_file(&input, &old, new)
            {
                inputs.allow_update(&folder.join(&input.path));
            }
        }
        Ok(())
    }

    fn is_own_file(&self, input: &InputInFolder, old: &[u8], new: &[u8]) -> bool {
        if self.0.lists(&input.path) {
            return self.is_unedited(&input.path, old);
        }

        match input.kind {
            InputKind::Other | InputKind::StaticFile => is_generated(old),
            // Any data in a folder such as `tests` is taken for an example, even an export.
            InputKind::Example => is_generated(old) || is_earlier_json(old, new),
            // Whoever lists an exported page as a guide may have edited it, and kept its marker.
            InputKind::ListedGuide
            | InputKind::Template
            | InputKind::Configuration
            | InputKind::Definition => false,
        }
    }

    /// Records those of `files` whose paths `is_read_back` accepts. The entries of other exports to
    /// the same folder stay.
    pub(super) fn update(
        self,
        stage: &Stage,
        files: &Files,
        is_read_back: &dyn Fn(&str) -> bool,
    ) -> Result<()> {
        let mut hashes = self.0.into_hashes();
        for (path, content) in files.iter() {
            if is_read_back(path) || hashes.contains_key(path) {
                hashes.insert(path.to_owned(), content_hash(content));
            }
        }
        if hashes.is_empty() {
            return Ok(());
        }

        let content = pretty_json(&Manifest::new(hashes, Hashes::new()));
        if fs::read(stage.folder.join(RECORD_NAME)).is_ok_and(|old| old == content) {
            return Ok(());
        }
        stage.write(RECORD_NAME, &content)?;
        stage.move_into_place(RECORD_NAME)
    }
}
