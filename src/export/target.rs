//! This file has the trait that every export target implements.

use super::context::ExportContext;
use super::flags::{Flag, FlagValues};
use super::lock_file::LockFile;
use crate::config::{ExportConfig, OptionsType};
use crate::finding::Result;
use crate::model::Catalog;
use crate::output::Files;

/// One kind of output that `eventbook export` can write, and that a site can offer as a download.
///
/// Only `name`, `title` and `export` are required.
pub(crate) trait ExportTarget: Sync {
    /// Returns the name that users type, such as `typescript`. It also names the target's table in
    /// `site.toml`, and its folder when several targets are exported at once.
    fn name(&self) -> &'static str;

    /// Returns the name that people read on a page or in help, such as `TypeScript`.
    fn title(&self) -> &str;

    /// Makes the target's files, without writing anything to disk.
    ///
    /// Warnings go into `context.findings`. Each file whose syntax has comments should begin with a
    /// comment that holds `source::GENERATED`. By that line, eventbook knows that it may replace
    /// the file, and that the file is not input.
    fn export(&self, context: &mut ExportContext) -> Result<Files>;

    /// Returns the type of the target's table `[export.<name>]` in `site.toml`, if it has one.
    /// The table is read when the project is loaded, and `ExportConfig::options` returns it.
    fn options_type(&self) -> Option<OptionsType> {
        None
    }

    /// Returns the target's command-line flags. `context.flags` has the values that they were
    /// given.
    fn flags(&self) -> &'static [Flag] {
        &[]
    }

    /// Refuses a combination of flags and options that makes no sense, before anything is exported.
    fn check_flags(&self, _flags: &FlagValues, _config: &ExportConfig) -> Result<()> {
        Ok(())
    }

    /// Returns which files of an earlier export `--prune` may remove.
    fn owned_files(&self) -> OwnedFiles {
        OwnedFiles::None
    }

    /// Returns whether a site offers the target as one file or as an archive. With the default
    /// answer, `serve` has to run the export after every edit just to learn the download's name.
    fn download_form(&self, _catalog: &Catalog, _config: &ExportConfig) -> DownloadForm {
        DownloadForm::DecidedByExport
    }

    /// Returns the file in which the target keeps state from one export to the next, if it does.
    fn lock_file(&self) -> Option<&dyn LockFile> {
        None
    }
}

/// The files in a target's folder that an earlier export may have left behind.
#[derive(Clone, Copy)]
pub(crate) enum OwnedFiles {
    /// The target leaves nothing behind, since its files always have the same names.
    None,
    /// The function accepts each path, relative to the target's folder, that the target could have
    /// written. Such a file is removed only if it also has the line `source::GENERATED`.
    Matching(fn(&str) -> bool),
    /// The target leaves JSON files behind. JSON has no comment to mark a file as generated, so
    /// `--prune` warns that it cannot remove them.
    UnmarkedJson,
}

impl OwnedFiles {
    /// Returns whether `--prune` may remove a generated file at `path` in the target's folder.
    pub(crate) fn includes(self, path: &str) -> bool {
        match self {
            OwnedFiles::Matching(accepts) => accepts(path),
            OwnedFiles::None | OwnedFiles::UnmarkedJson => false,
        }
    }
}

/// The form in which a site offers a target for download.
pub(crate) enum DownloadForm {
    /// The target writes only the file of this name, which is offered as it is.
    File(String),
    /// The target's files are offered as a zip archive.
    Archive,
    /// The target is exported to find out. A lone file is offered as it is, and anything else as an
    /// archive.
    DecidedByExport,
}
