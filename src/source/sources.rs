//! This file decides which files a project may read, and reads them.
//!
//! Definitions may come from a stranger's pull request. Neither a reference such as `../../secret`
//! nor a symbolic link may therefore reach a file outside the project's root, unless the user has
//! named its folder, on the command line or in `site.toml`.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use xxhash_rust::xxh3::xxh3_64;

use super::budget::Budget;
use super::files_read::FilesRead;
use super::git::repository_top;
use super::limits::Limits;
use super::parse::BlockCache;
use super::parse_cache::{FileStamp, ParseCache};
use super::path::{SourcePath, share_a_drive};
use super::read_log::ReadLog;
use super::symlinks::SymlinkResolver;
use super::text::{Text, decode_lossily};
use crate::finding::{Code, Finding};

/// The gateway to a project's files, for one load of that project.
///
/// `walk.rs` adds the methods that list folders, and `load.rs` those that parse files.
#[derive(Debug)]
pub(crate) struct Sources {
    /// The real, absolute path of the project's root.
    root: PathBuf,
    /// The files and folders that may be read: the root, and those that the user has named.
    readable: Vec<SourcePath>,
    symlinks: SymlinkResolver,
    pub(crate) limits: Limits,
    /// What earlier loads have parsed. Only the *watcher*, `serve --watch`, which loads a project
    /// repeatedly, has this.
    pub(crate) parse_cache: Option<Arc<ParseCache>>,
    /// The YAML blocks that this load has parsed, each of which is a key with all that is indented
    /// below it. Under a watcher, the blocks are kept in `parse_cache` instead, so that they
    /// outlive the load.
    pub(super) yaml_blocks: BlockCache,
    pub(super) read_log: Arc<ReadLog>,
    pub(crate) files_read: FilesRead,
    /// How much of the limits on the whole project the documents have used so far.
    pub(super) budget: Budget,
}

/// This is what a path leads to, once symbolic links are followed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    /// The path leads to a regular file, which has this real path.
    File(SourcePath),
    /// The path leads to a folder, which has this real path.
    Folder(SourcePath),
    /// The path leads to somewhere that the project may not read.
    Outside,
    /// The path leads to nothing that can be read.
    Missing,
}

impl Sources {
    /// Opens the project in the folder `root`. Every path that is used is recorded in `read_log`.
    pub(crate) fn new(root: &Path, read_log: Arc<ReadLog>) -> io::Result<Sources> {
        read_log.record_named_path(root)?;
        let root = dunce::canonicalize(root)?;
        if !root.is_dir() {
            return Err(io::ErrorKind::NotADirectory.into());
        }

        Ok(Sources {
            symlinks: SymlinkResolver::new(&root),
            root,
            readable: vec![SourcePath::default()],
            limits: Limits::default(),
            parse_cache: None,
            yaml_blocks: BlockCache::default(),
            read_log,
            files_read: FilesRead::default(),
            budget: Budget::default(),
        })
    }

    /// Lets the project read `path`, wherever it is. This is only for paths that the user has
    /// named.
    pub(crate) fn admit(&mut self, path: &Path) -> io::Result<SourcePath> {
        self.read_log.record_named_path(path)?;
        let real = dunce::canonicalize(path)?;
        if !share_a_drive(&self.root, &real) {
            return Err(io::Error::other("it is on another drive than the project; copy it there"));
        }

        let admitted = SourcePath::between(&self.root, &real);
        self.readable.push(admitted.clone());
        Ok(admitted)
    }

    /// Returns the path for a setting of `site.toml`, and lets the project read it.
    ///
    /// A path outside the root is only admitted if it is visibly so, like `../shared`. To name a
    /// symbolic link inside the root is not to name its target.
    pub(crate) fn configured_path(&mut self, setting: &str) -> SourcePath {
        let path = SourcePath::new(setting);
        if !Path::new(setting).is_absolute() && !path.is_outside_root() {
            return path;
        }
        self.admit(&self.root.join(setting)).unwrap_or(path)
    }

    /// Returns the absolute form of `path`, without looking at the disk.
    pub(crate) fn absolute(&self, path: &SourcePath) -> PathBuf {
        let capacity = self.root.as_os_str().len() + 1 + path.as_str().len();
        let mut absolute = PathBuf::with_capacity(capacity);

        absolute.push(&self.root);
        for part in path.parts() {
            if part == ".." {
                absolute.pop();
            } else {
                absolute.push(part);
            }
        }
        absolute
    }

    /// Returns the name of the folder at `path`. Unlike `SourcePath`, this knows the root's name.
    pub(crate) fn folder_name(&self, path: &SourcePath) -> String {
        self.absolute(path).file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Returns what `path` leads to. Every read of a file's content through `Sources` goes through
    /// this check.
    pub(crate) fn entry(&self, path: &SourcePath) -> Entry {
        let (entry, _) = self.entry_with_stamp(path);
        entry
    }

    /// Returns what `path` leads to, and for a file its *stamp*: the size and times that show
    /// whether it has changed. A file that was edited a moment ago has no stamp.
    pub(super) fn entry_with_stamp(&self, path: &SourcePath) -> (Entry, Option<FileStamp>) {
        // A path that leaves the root may come back into it, as `../project/a.json` does.
        let absolute = self.absolute(path);
        let mut path = if path.is_outside_root() {
            SourcePath::between(&self.root, &absolute)
        } else {
            path.clone()
        };
        if !self.may_read(&path) {
            return (Entry::Outside, None);
        }

        let Ok((real, metadata)) = self.symlinks.resolve(&absolute) else {
            self.read_log.record_route(&absolute, &self.root);
            return (Entry::Missing, None);
        };
        self.read_log.record_lookup(&real);

        // If a symbolic link was followed, its target must be allowed too.
        if real.as_os_str() != absolute.as_os_str() {
            self.read_log.record_route(&absolute, &self.root);
            self.read_log.record_fact(&absolute, real.as_os_str().as_encoded_bytes());

            path = SourcePath::between(&self.root, &real);
            if !self.may_read(&path) {
                return (Entry::Outside, None);
            }
        }

        if metadata.is_file() {
            self.read_log.record_file_exists(&absolute);
            (Entry::File(path), FileStamp::of(&metadata))
        } else if metadata.is_dir() {
            self.read_log.record_fact(&absolute, b"folder");
            (Entry::Folder(path), None)
        } else {
            // Reading a pipe or a device could wait for ever.
            (Entry::Missing, None)
        }
    }

    fn may_read(&self, path: &SourcePath) -> bool {
        self.readable.iter().any(|folder| path.below(folder).is_some())
    }

    /// Returns whether `path` is outside the root, or would be if it were created.
    pub(crate) fn leads_outside(&self, path: &SourcePath) -> bool {
        let absolute = self.absolute(path);
        let nearest_existing =
            absolute.ancestors().find_map(|ancestor| dunce::canonicalize(ancestor).ok());
        nearest_existing.is_none_or(|real| !real.starts_with(&self.root))
    }

    /// Reads the file at `path`.
    pub(crate) fn bytes(&self, path: &SourcePath) -> Result<Vec<u8>, Finding> {
        let real = match self.entry(path) {
            Entry::File(real) => real,
            Entry::Outside => return Err(outside_project(path)),
            Entry::Folder(_) | Entry::Missing => {
                return Err(unreadable(path, "there is no such file"));
            }
        };

        self.files_read.record(&self.absolute(&real));
        let file = self.open(&real).map_err(|error| unreadable(path, error))?;
        let length = file.metadata().map_err(|error| unreadable(path, error))?.len();
        let bytes = match self.limits.read_file(&file, length) {
            Ok(Ok(bytes)) => bytes,
            Ok(Err(too_big)) => return Err(too_big.in_file(path)),
            Err(error) => return Err(unreadable(path, error)),
        };

        self.read_log.record_content(&self.absolute(path), xxh3_64(&bytes));
        Ok(bytes)
    }

    /// Reads and decodes the file at `path`.
    pub(crate) fn text(&self, path: &SourcePath) -> Result<Text, Finding> {
        Text::decode(path.clone(), &self.bytes(path)?)
    }

    /// Returns the first kilobyte of a file, which is enough to tell what kind of file it is.
    pub(crate) fn head(&self, path: &SourcePath) -> Option<String> {
        const HEAD_BYTES: u64 = 1024;

        let Entry::File(real) = self.entry(path) else { return None };
        let file = self.open(&real).ok()?;
        let mut bytes = Vec::new();
        file.take(HEAD_BYTES).read_to_end(&mut bytes).ok()?;
        self.read_log.record_fact(&self.absolute(path), &bytes);

        // The cut may fall inside a character, so malformed text is not an error here.
        Some(decode_lossily(&bytes))
    }

    /// Opens the file whose real path is `real`. The caller has checked that it may be read.
    pub(super) fn open(&self, real: &SourcePath) -> io::Result<File> {
        File::open(self.absolute(real)).inspect_err(|error| self.read_log.record_failure(error))
    }

    /// Returns an error if the entries of `folder` cannot be listed.
    pub(crate) fn check_listable(&self, folder: &SourcePath) -> io::Result<()> {
        fs::read_dir(self.absolute(folder))
            .inspect_err(|error| self.read_log.record_failure(error))?;
        Ok(())
    }

    /// Returns the path to the root from the top of the git repository that it is in.
    pub(crate) fn root_in_repository(&self) -> Option<SourcePath> {
        let top = repository_top(&self.root);

        for folder in self.root.ancestors() {
            self.read_log.record_lookup(&folder.join(".git"));
            if Some(folder) == top {
                self.read_log.record_fact(folder, b"repository");
                return Some(SourcePath::between(folder, &self.root));
            }
        }
        None
    }
}

pub(super) fn unreadable(path: &SourcePath, cause: impl Display) -> Finding {
    Finding::new(Code::Unreadable, format!("cannot read `{path}`: {cause}"))
        .in_file(path)
        .help("check its name and its permissions")
}

fn outside_project(path: &SourcePath) -> Finding {
    Finding::new(Code::OutsideRoot, format!("`{path}` leads outside the project"))
        .in_file(path)
        .help("move the file into the project, or name its folder with --definitions")
}
