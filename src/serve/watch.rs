//! Waits until something that the last build depended on has changed.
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

/// A save is several events. The build waits until they have paused for this long.
const QUIET: Duration = Duration::from_millis(5);
/// Something that writes without pause must not hold the build back for ever.
const LONGEST_WAIT: Duration = Duration::from_millis(500);

/// macOS allows few watches, and on Windows each keeps its folder's parents from being renamed. On both, a watch on
/// a whole tree costs no more than one on a folder.
const WATCHES_TREES: bool = cfg!(any(target_os = "macos", windows));

pub(super) struct Watcher {
    /// The project's root, if trees are watched whole.
    tree: Option<PathBuf>,
    watcher: RecommendedWatcher,
    events: Receiver<notify::Result<Event>>,
    watched: BTreeMap<PathBuf, RecursiveMode>,
    read_paths: ReadPaths,
    /// Each footprint that is a folder, and the folder of each other one.
    folders: BTreeSet<PathBuf>,
}

impl Watcher {
    pub(super) fn new(root: &Path) -> notify::Result<Watcher> {
        Watcher::with_tree(
            WATCHES_TREES.then(|| dunce::canonicalize(root).unwrap_or(root.to_owned())),
        )
    }

    fn with_tree(tree: Option<PathBuf>) -> notify::Result<Watcher> {
        let (sender, events) = channel();
        // The default mask reports reads too, so that each build would set off the next.
        let config = Config::default().with_event_kinds(EventKindMask::CORE);
        let watcher = RecommendedWatcher::new(sender, config)?;
        Ok(Watcher {
            tree,
            watcher,
            events,
            watched: BTreeMap::new(),
            read_paths: ReadPaths::default(),
            folders: BTreeSet::new(),
        })
    }

    /// Watches what a build consulted. Returns whether that took new watches, in which case a
    /// change may have slipped in before they began.
    pub(super) fn follow(&mut self, read_paths: ReadPaths) -> notify::Result<bool> {
        self.folders = read_paths.folders();
        self.read_paths = read_paths;
        let wanted = self.watches();
        for (folder, _) in
            self.watched.extract_if(.., |folder, mode| wanted.get(folder) != Some(mode))
        {
            // It fails when the folder is gone, and then so is the watch.
            let _ = self.watcher.unwatch(&folder);
        }
        let mut added = false;
        for (folder, mode) in wanted {
            if self.watched.contains_key(&folder) {
                continue;
            }
            match self.watcher.watch(&folder, mode) {
                Ok(()) => {
                    self.watched.insert(folder, mode);
                    added = true;
                }
                Err(error) if matches!(error.kind, notify::ErrorKind::MaxFilesWatch) => {
                    return Err(error);
                }
                // Gone or unreadable. The build reports that, and the parent's watch sees it mended.
                Err(_) => {}
            }
        }
        Ok(added)
    }

    /// Blocks until there is reason to build again. False if there is none within `patience`.
    pub(super) fn wait(&mut self, patience: Duration) -> bool {
        let start = Instant::now();
        loop {
            let Ok(event) = self.events.recv_timeout(patience.saturating_sub(start.elapsed()))
            else {
                return false;
            };
            if self.take(event) {
                break;
            }
        }
        let deadline = Instant::now() + LONGEST_WAIT;
        let mut quiet_at = Instant::now() + QUIET;
        while let Some(left) = quiet_at.min(deadline).checked_duration_since(Instant::now())
            && let Ok(event) = self.events.recv_timeout(left)
        {
            if self.take(event) {
                quiet_at = Instant::now() + QUIET;
            }
        }
        true
    }

    /// Notes `event`, and says whether it bears on the site.
    fn take(&mut self, event: notify::Result<Event>) -> bool {
        let Some(event) = event.ok().filter(|event| !event.need_rescan()) else {
            self.forget(Path::new(""));
            return true;
        };
        if matches!(
            event.kind,
            EventKind::Create(_) | EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_))
        ) {
            event.paths.iter().for_each(|path| self.forget(path));
        }
        // What is written into a file that nothing has looked at, such as a log, changes nothing.
        let is_write = matches!(event.kind, EventKind::Modify(ModifyKind::Data(_)));
        event.paths.iter().any(|path| {
            if is_write { self.read_paths.was_looked_up(path) } else { self.matters(path) }
        })
    }

    /// A watch does not survive its folder being replaced, so it is made anew after the build.
    fn forget(&mut self, path: &Path) {
        let inside = self
            .watched
            .range(path.to_owned()..)
            .map(|(known, _)| known)
            .take_while(|known| known.starts_with(path));
        for folder in inside.cloned().collect::<Vec<_>>() {
            let _ = self.watcher.unwatch(&folder);
            self.watched.remove(&folder);
        }
    }

    fn matters(&self, path: &Path) -> bool {
        let next_folder = self.folders.range(path.to_owned()..).next();
        let leads_to_input = self.read_paths.was_looked_up(path)
            || next_folder.is_some_and(|folder| folder.starts_with(path));
        let is_listed = path.parent().is_some_and(|parent| self.read_paths.was_listed(parent))
            && path.file_name().is_some_and(|name| !is_junk_name(&name.to_string_lossy()));
        leads_to_input || is_listed
    }

    /// The folders to watch. With a `tree`, that and each listed folder outside it are watched with all that is in them.
    fn watches(&self) -> BTreeMap<PathBuf, RecursiveMode> {
        let is_tree = |folder: &&Path| {
            self.tree
                .as_ref()
                .is_some_and(|root| folder == root || self.read_paths.was_listed(folder))
                && folder.is_dir()
        };
        let watch = |folder: &PathBuf| match folder.ancestors().filter(is_tree).last() {
            Some(tree) => Some((tree.to_owned(), RecursiveMode::Recursive)),
            // If a folder is not there, one further up will see it come.
            None => Some((
                folder.ancestors().find(|above| above.is_dir())?.to_owned(),
                RecursiveMode::NonRecursive,
            )),
        };
        self.folders.iter().filter_map(watch).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::sync::Arc;

    use super::*;
    use crate::source::{ReadLog, SourcePath, Sources};

    #[test]
    fn a_tree_takes_one_watch_however_many_folders_it_has() {
        let outer = tempfile::tempdir().unwrap();
        let outer = dunce::canonicalize(outer.path()).unwrap();
        let root = outer.join("root");
        for number in 0..30 {
            let folder = root.join(format!("definitions/{number}"));
            fs::create_dir_all(&folder).unwrap();
            fs::write(folder.join("a.json"), "[]").unwrap();
        }
        let following = |tree: Option<PathBuf>| {
            let read_log = Arc::new(ReadLog::recording());
            let sources = Sources::new(&root, read_log.clone()).unwrap();
            for file in sources.list(&SourcePath::new("definitions")).files {
                sources.bytes(&file).unwrap();
            }
            let mut watcher = Watcher::with_tree(tree).unwrap();
            assert!(watcher.follow(read_log.take_paths()).unwrap());
            watcher
        };
        assert_eq!(following(None).watched.len(), 33);

        let mut watcher = following(Some(root.clone()));
        let expected =
            [(outer, RecursiveMode::NonRecursive), (root.clone(), RecursiveMode::Recursive)];
        assert_eq!(watcher.watched, BTreeMap::from(expected));
        fs::write(root.join("definitions/29/a.json"), "{}").unwrap();
        loop {
            let event = watcher.events.recv_timeout(Duration::from_secs(60)).unwrap();
            if watcher.take(event) {
                break;
            }
        }
    }
}
