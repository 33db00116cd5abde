//! Documents from earlier loads, so that a watcher reads and parses only the files that changed.

use std::any::{Any, TypeId};
use std::fs::Metadata;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use rustc_hash::FxHashMap;

use super::{Digest, Document, Limits, Memo, SourcePath, digest_of};

/// Some file systems keep times no more exactly than this.
const COARSEST_CLOCK: Duration = Duration::from_secs(2);

/// What changes whenever a file does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Stamp {
    length: u64,
    modified: SystemTime,
    /// Where the system has them: its number, and when it last changed, which no program can set back.
    inode: [i128; 3],
}

impl Stamp {
    /// None for a file so new that another edit could still get the same stamp.
    pub(super) fn of(file: &Metadata) -> Option<Stamp> {
        #[cfg(unix)]
        let inode = {
            use std::os::unix::fs::MetadataExt;
            [file.ino().into(), file.ctime().into(), file.ctime_nsec().into()]
        };
        #[cfg(not(unix))]
        let inode = [0; 3];
        let modified = file.modified().ok()?;
        let is_settled = modified.elapsed().is_ok_and(|age| age > COARSEST_CLOCK);
        is_settled.then_some(Stamp { length: file.len(), modified, inode })
    }
}

#[derive(Clone, Debug)]
pub(super) struct Kept {
    pub(super) document: Arc<Document>,
    pub(super) limits: Limits,
    /// From before the file was read.
    pub(super) stamp: Option<Stamp>,
    /// Of the file's bytes.
    pub(super) hash: u64,
}

#[derive(Debug, Default)]
pub(crate) struct ParseCache {
    documents: Mutex<FxHashMap<SourcePath, Kept>>,
    other_results: Memo<(TypeId, Digest), Arc<dyn Any + Send + Sync>>,
}

impl ParseCache {
    pub(super) fn parse_with<T, P>(&self, text: &str, parser: P) -> T
    where
        T: Clone + Send + Sync + 'static,
        P: Fn(&str) -> T + 'static,
    {
        const { assert!(size_of::<P>() == 0, "the parser must capture nothing") };

        let key = (TypeId::of::<P>(), digest_of(text));
        let result = self.other_results.get_or_insert_with(key, || Arc::new(parser(text)));
        result.downcast_ref::<T>().expect("a parser always returns the same type").clone()
    }

    pub(super) fn get(&self, path: &SourcePath, limits: Limits) -> Option<Kept> {
        self.lock().get(path).filter(|kept| kept.limits == limits).cloned()
    }

    pub(super) fn keep(&self, kept: Kept) {
        // What it takes in from other files may change while its own text stays.
        if kept.document.includes.is_empty() {
            kept.document.derived.start_keeping();
            self.lock().insert(kept.document.path().clone(), kept);
        }
    }

    /// Forgets the documents that no project uses any more, such as those of deleted files.
    pub(crate) fn prune(&self) {
        self.lock().retain(|_, kept| Arc::strong_count(&kept.document) > 1);
    }

    fn lock(&self) -> MutexGuard<'_, FxHashMap<SourcePath, Kept>> {
        self.documents.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
