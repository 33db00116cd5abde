//! This file waits until something that the last build depended on has changed. A build records
//! each path that it *looked up*, whether or not anything was there, and each folder that it
//! *listed*. The folders above those are watched too, since any of them may be renamed.
//!
//! Folders are watched, never files, because a watch on a file dies when an editor saves by
//! renaming. On Linux they are watched one by one, so `target/` and `.git/` cost nothing.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use notify::event::ModifyKind;
use notify::{
    Config, Event, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _,
};

use crate::source::{ReadPaths, is_junk_name};

/// Saving a file causes several events. A build waits until they have paused for this long.
const QUIET_PERIOD: Duration = Duration::from_millis(5);

/// A build waits no longer than this, even if some program writes without a pause.
const MAX_DELAY: Duration = Duration::from_millis(500);

/// This says whether whole trees are watched, rather than each folder by itself.
///
/// macOS allows few watches, and on Windows each watch keeps its folder's parents from being
/// renamed. On both, a recursive watch costs no more than a watch on one folder.
const WATCH_RECURSIVELY: bool = cfg!(any(target_os = "macos", windows));

/// This watches the files and folders that a build has read.
pub(super) struct Watcher {
    /// The project's root if whole trees are watched, and otherwise `None`.
    recursive_root: Option<PathBuf>,
    backend: RecommendedWatcher,
    events: Receiver<notify::Result<Event>>,
    /// The watches that `backend` has now.
    watches: BTreeMap<PathBuf, RecursiveMode>,
    /// The paths that the last build looked up or listed.
    read_paths: ReadPaths,
    /// The folders that the last build listed, or in which it looked something up.
    input_folders: BTreeSet<PathBuf>,
}

impl Watcher {
    /// Creates a watcher for the project in `root`. It watches nothing until [`Self::watch`].
    pub(super) fn new(root: &Path) -> notify::Result<Watcher> {
        if !WATCH_RECURSIVELY {
            return Watcher::with_recursive_root(None);
        }
        let real_root = dunce::canonicalize(root).unwrap_or(root.to_owned());
        Watcher::with_recursive_root(Some(real_root))
    }

    fn with_recursive_root(recursive_root: Option<PathBuf>) -> notify::Result<Watcher> {
        // The default mask reports reads too, so that each build would set off the next.
        let config = Config::default().with_event_kinds(EventKindMask::CORE);
        let (sender, events) = channel();

        Ok(Watcher {
            recursive_root,
            backend: RecommendedWatcher::new(sender, config)?,
            events,
            watches: BTreeMap::new(),
            read_paths: ReadPaths::default(),
            input_folders: BTreeSet::new(),
        })
    }

    /// Watches the paths that a build has read, in place of those of the build before.
    ///
    /// Returns whether a watch was added. If so, a change may have slipped in before it began.
    pub(super) fn watch(&mut self, read_paths: ReadPaths) -> notify::Result<bool> {
        self.input_folders = read_paths.folders();
        self.read_paths = read_paths;
        let needed = self.needed_watches();

        let obsolete = self.watches.extract_if(.., |folder, mode| needed.get(folder) != Some(mode));
        for (folder, _) in obsolete {
            // This fails if the folder is gone, and then so is the watch.
            let _ = self.backend.unwatch(&folder);
        }

        let mut has_new_watches = false;
        for (folder, mode) in needed {
            if self.watches.contains_key(&folder) {
                continue;
            }
            match self.backend.watch(&folder, mode) {
                Ok(()) => {
                    self.watches.insert(folder, mode);
                    has_new_watches = true;
                }
                Err(error) if matches!(error.kind, notify::ErrorKind::MaxFilesWatch) => {
                    return Err(error);
                }
                // The folder is gone or unreadable. The build reports that, and the watch on its
                // parent sees when it is repaired.
                Err(_) => {}
            }
        }
        Ok(has_new_watches)
    }

    /// Returns the watches that report every change to what the last build has read.
    fn needed_watches(&self) -> BTreeMap<PathBuf, RecursiveMode> {
        let mut needed: BTreeMap<PathBuf, RecursiveMode> =
            self.input_folders.iter().filter_map(|folder| self.watch_covering(folder)).collect();

        // Where trees are watched, a watch on the topmost folder would hear of the whole disk.
        if self.recursive_root.is_some() {
            return needed;
        }

        // A watch moves with its folder, and is not told that a folder further up was renamed.
        let watched: Vec<PathBuf> = needed.keys().cloned().collect();
        for above in watched.iter().flat_map(|folder| folder.ancestors()) {
            if !needed.contains_key(above) {
                needed.insert(above.to_owned(), RecursiveMode::NonRecursive);
            }
        }
        needed
    }

    /// Returns the watch that reports the changes in `folder`.
    fn watch_covering(&self, folder: &Path) -> Option<(PathBuf, RecursiveMode)> {
        let outermost_tree = folder.ancestors().filter(|above| self.is_watched_tree(above)).last();
        if let Some(tree) = outermost_tree {
            return Some((tree.to_owned(), RecursiveMode::Recursive));
        }

        // If the folder does not exist, a watch further up sees it being created.
        let existing = folder.ancestors().find(|above| above.is_dir())?;
        Some((existing.to_owned(), RecursiveMode::NonRecursive))
    }

    /// Returns whether `folder` may get a recursive watch. The project's root may, and so may a
    /// folder that the build listed, which can be outside the root.
    fn is_watched_tree(&self, folder: &Path) -> bool {
        let Some(root) = &self.recursive_root else { return false };
        (folder == root || self.read_paths.was_listed(folder)) && folder.is_dir()
    }

    /// Blocks until there is a reason to build again. Returns `false` if none comes in `timeout`.
    pub(super) fn wait_for_change(&mut self, timeout: Duration) -> bool {
        let start = Instant::now();
        while let Ok(event) = self.events.recv_timeout(timeout.saturating_sub(start.elapsed())) {
            if self.handle_event(event) {
                self.wait_until_quiet();
                return true;
            }
        }
        false
    }

    /// Consumes events until those that affect the site have paused.
    fn wait_until_quiet(&mut self) {
        let deadline = Instant::now() + MAX_DELAY;
        let mut quiet_at = Instant::now() + QUIET_PERIOD;

        while let Some(remaining) = quiet_at.min(deadline).checked_duration_since(Instant::now())
            && let Ok(event) = self.events.recv_timeout(remaining)
        {
            if self.handle_event(event) {
                quiet_at = Instant::now() + QUIET_PERIOD;
            }
        }
    }

    /// Drops the watches that `event` may have broken. Returns whether it affects the site.
    fn handle_event(&mut self, event: notify::Result<Event>) -> bool {
        let event = match event {
            Ok(event) if !event.need_rescan() => event,
            // Events were lost, so anything may have changed. Every path is below the empty one.
            _ => {
                self.unwatch_below(Path::new(""));
                return true;
            }
        };

        match event.kind {
            // Writing to a file that the build did not look at, such as a log, changes nothing.
            EventKind::Modify(ModifyKind::Data(_)) => {
                return event.paths.iter().any(|path| self.read_paths.was_looked_up(path));
            }
            // A watch does not survive its folder being replaced. It is added again after the
            // build.
            EventKind::Create(_)
            | EventKind::Remove(_)
            | EventKind::Modify(ModifyKind::Name(_)) => {
                for path in &event.paths {
                    self.unwatch_below(path);
                }
            }
            _ => {}
        }
        event.paths.iter().any(|path| self.affects_site(path))
    }

    /// Removes the watches on `path` and on all the folders below it.
    fn unwatch_below(&mut self, path: &Path) {
        // Paths are sorted by their components, so the folders below `path` come right after it.
        let from_path = self.watches.range(path.to_owned()..).map(|(folder, _)| folder);
        let below: Vec<PathBuf> =
            from_path.take_while(|folder| folder.starts_with(path)).cloned().collect();

        for folder in below {
            let _ = self.backend.unwatch(&folder);
            self.watches.remove(&folder);
        }
    }

    /// Returns whether the site may change when `path` is created, removed or renamed.
    fn affects_site(&self, path: &Path) -> bool {
        self.read_paths.was_looked_up(path)
            || self.contains_input_folder(path)
            || self.would_be_listed(path)
    }

    /// Returns whether `path` is a folder that the build used, or is above one.
    fn contains_input_folder(&self, path: &Path) -> bool {
        let next_folder = self.input_folders.range(path.to_owned()..).next();
        next_folder.is_some_and(|folder| folder.starts_with(path))
    }

    /// Returns whether the build listed the folder of `path`, and would not skip a file so named.
    fn would_be_listed(&self, path: &Path) -> bool {
        path.parent().is_some_and(|parent| self.read_paths.was_listed(parent))
            && path.file_name().is_some_and(|name| !is_junk_name(&name.to_string_lossy()))
    }
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::sync::Arc;

    use super::*;
    use crate::source::{ReadLog, SourcePath, Sources};

    /// Reads the 30 definitions below `root`, and returns a watcher for them.
    fn watch_definitions(root: &Path, recursive_root: Option<PathBuf>) -> Watcher {
        let read_log = Arc::new(ReadLog::recording());
        let sources = Sources::new(root, read_log.clone()).unwrap();
        let files = sources.list(&SourcePath::new("definitions")).files;
        assert_eq!(files.len(), 30);
        for file in files {
            sources.bytes(&file).unwrap();
        }

        let mut watcher = Watcher::with_recursive_root(recursive_root).unwrap();
        assert!(watcher.watch(read_log.take_paths()).unwrap());
        watcher
    }

    #[test]
    fn a_tree_takes_one_watch_however_many_folders_it_has() {
        let temporary = tempfile::tempdir().unwrap();
        let parent = dunce::canonicalize(temporary.path()).unwrap();
        let root = parent.join("root");
        for number in 0..30 {
            let folder = root.join(format!("definitions/{number}"));
            fs::create_dir_all(&folder).unwrap();
            fs::write(folder.join("a.json"), "[]").unwrap();
        }

        let folders_above = parent.ancestors().count();
        assert_eq!(watch_definitions(&root, None).watches.len(), 32 + folders_above);

        let mut watcher = watch_definitions(&root, Some(root.clone()));
        let expected =
            [(parent, RecursiveMode::NonRecursive), (root.clone(), RecursiveMode::Recursive)];
        assert_eq!(watcher.watches, BTreeMap::from(expected));

        fs::write(root.join("definitions/29/a.json"), "{}").unwrap();
        assert!(watcher.wait_for_change(Duration::from_secs(60)));
    }
}
