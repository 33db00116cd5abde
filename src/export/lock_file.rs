//! A *lock file* holds what an export target must remember from one export to the next, such as the
//! numbers that Protobuf's fields were given. It is a JSON file that users commit.
//!
//! The target does not read or write the file itself, since `project/export/` does that. It finds
//! the old content in `ExportContext::lock`, and leaves the new content in
//! `ExportContext::lock_update`.

use std::path::Path;

use crate::config::ExportConfig;
use crate::finding::Finding;
use crate::source::Document;

/// Describes the lock file of a target.
pub(crate) trait LockFile {
    /// Returns the usual path of the file, from the project's root.
    fn default_path(&self) -> &'static str;

    /// Returns the path that `site.toml` gives instead, if it gives one.
    fn configured_path(&self, _config: &ExportConfig) -> Option<String> {
        None
    }

    /// Refuses a lock file that cannot be used. This is called as soon as the file is read.
    fn check(&self, lock: &Document) -> Result<(), Finding>;

    /// Returns the warning for an export that changes the existing file `exported`, though there
    /// is no lock file at `lock`. The lock file has probably been lost.
    fn missing_warning(&self, exported: &Path, lock: &Path) -> Finding;

    /// Returns the warning for a site whose download needs entries that the lock file lacks.
    /// Building a site never writes the lock file, so those entries are not kept.
    fn outdated_warning(&self) -> Finding;
}

/// The new content of a lock file that an export has changed.
pub(crate) struct LockUpdate {
    pub(crate) content: Vec<u8>,
    /// This is false if the content changes without gaining an entry, as when it is converted to a
    /// newer format or a message is renamed. `export --check` does not fail for that.
    pub(crate) has_new_entries: bool,
}
