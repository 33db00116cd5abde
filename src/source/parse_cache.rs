//! This file keeps parsed files from one load of a project to the next.
//!
//! `serve --watch` loads the project after every edit. With this cache, it reads and parses only
//! the files that have changed, and those that use `!include`. Other commands load a project once,
//! and have no such cache.

use std::any::{Any, TypeId};
use std::fs::Metadata;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use rustc_hash::FxHashMap;

use super::digest::{Digest, digest_of};
use super::document::Document;
use super::limits::Limits;
use super::memo::Memo;
use super::parse::BlockCache;
use super::path::SourcePath;

/// Everything that earlier loads of a project have parsed.
#[derive(Debug, Default)]
pub(crate) struct ParseCache {
    documents: Mutex<FxHashMap<SourcePath, CachedDocument>>,
    /// This has the values of YAML blocks, each of which is a key with all that is indented below
    /// it. It lets the unchanged parts of an edited file be copied instead of parsed.
    pub(super) yaml_blocks: BlockCache,
    /// The results of the parsers for languages other than YAML and JSON, such as Java.
    other_results: Memo<ParserCall, Arc<dyn Any + Send + Sync>>,
}

/// A document, with what is needed to tell whether it is still valid.
#[derive(Clone, Debug)]
pub(super) struct CachedDocument {
    pub(super) document: Arc<Document>,
    /// The limits under which the file was parsed. It might be refused under others.
    pub(super) limits: Limits,
    /// The stamp is taken before the file is read, so that an edit during the read is noticed.
    pub(super) stamp: Option<FileStamp>,
    pub(super) content_hash: u64,
}

/// This identifies a parser and the text that it was given, which is its only input.
#[derive(Debug, PartialEq, Eq, Hash)]
struct ParserCall {
    parser: TypeId,
    text: Digest,
}

impl ParseCache {
    /// Returns the document that was last parsed from `path`, unless the limits have changed since.
    /// The caller checks whether the file has.
    pub(super) fn get(&self, path: &SourcePath, limits: Limits) -> Option<CachedDocument> {
        self.lock_documents().get(path).filter(|cached| cached.limits == limits).cloned()
    }

    pub(super) fn insert(&self, cached: CachedDocument) {
        // A document that includes other files may change while its own file stays the same.
        if !cached.document.includes.is_empty() {
            return;
        }

        cached.document.derived.enable();
        self.lock_documents().insert(cached.document.path().clone(), cached);
    }

    /// Forgets the documents that no loaded project uses any more, such as those of deleted files.
    pub(crate) fn prune(&self) {
        self.lock_documents().retain(|_, cached| Arc::strong_count(&cached.document) > 1);
    }

    /// Returns `parser(text)`, from the cache if that parser has had that text before.
    pub(super) fn parse_with<T, P>(&self, text: &str, parser: P) -> T
    where
        T: Clone + Send + Sync + 'static,
        P: Fn(&str) -> T + 'static,
    {
        // Each function and closure has a type of its own. If it has no size, it has no state
        // either, and the type says all about it.
        const { assert!(size_of::<P>() == 0, "the parser must capture nothing") };
        let call = ParserCall { parser: TypeId::of::<P>(), text: digest_of(text) };

        let result = self.other_results.get_or_insert_with(call, || Arc::new(parser(text)));
        result.downcast_ref::<T>().expect("a parser always returns the same type").clone()
    }

    fn lock_documents(&self) -> MutexGuard<'_, FxHashMap<SourcePath, CachedDocument>> {
        self.documents.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Some file systems keep times no more exactly than this.
const COARSEST_CLOCK: Duration = Duration::from_secs(2);

/// The metadata of a file that changes whenever its content does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct FileStamp {
    length: u64,
    modified: SystemTime,
    inode: Option<InodeStamp>,
}

impl FileStamp {
    /// Returns `None` for a file so new that another edit could still get the same stamp.
    pub(super) fn of(metadata: &Metadata) -> Option<FileStamp> {
        let modified = metadata.modified().ok()?;
        let age = modified.elapsed().ok()?;
        if age <= COARSEST_CLOCK {
            return None;
        }
        Some(FileStamp { length: metadata.len(), modified, inode: InodeStamp::of(metadata) })
    }
}

/// On Unix, this is a file's inode number and the time of the inode's last change. Unlike the time
/// of modification, no program can set that time back.
#[derive(Clone, Copy, Debug, PartialEq)]
struct InodeStamp {
    number: u64,
    changed_seconds: i64,
    changed_nanoseconds: i64,
}

impl InodeStamp {
    #[cfg(unix)]
    fn of(metadata: &Metadata) -> Option<InodeStamp> {
        use std::os::unix::fs::MetadataExt;

        Some(InodeStamp {
            number: metadata.ino(),
            changed_seconds: metadata.ctime(),
            changed_nanoseconds: metadata.ctime_nsec(),
        })
    }

    #[cfg(not(unix))]
    fn of(_: &Metadata) -> Option<InodeStamp> {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn in_upper_case(text: &str) -> Arc<str> {
        text.to_uppercase().into()
    }

    fn in_lower_case(text: &str) -> Arc<str> {
        text.to_lowercase().into()
    }

    #[test]
    fn a_result_is_reused_only_for_the_same_parser_and_text() {
        let cache = ParseCache::default();
        let first = cache.parse_with("Ab", in_upper_case);

        assert!(Arc::ptr_eq(&first, &cache.parse_with("Ab", in_upper_case)));
        assert_eq!(&*cache.parse_with("Cd", in_upper_case), "CD");
        assert_eq!(&*cache.parse_with("Ab", in_lower_case), "ab");
    }
}
