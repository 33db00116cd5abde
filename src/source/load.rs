//! This file loads one of a project's files as a parsed document.
//!
//! It ties the steps together: reading, parsing within the project's limits, expanding `!include`
//! tags, and reusing what the *watcher*, `serve --watch`, has kept from an earlier load.

use std::sync::Arc;

use xxhash_rust::xxh3::xxh3_64;

use super::budget::measure_usage;
use super::document::Document;
use super::include;
use super::parse::BlockCache;
use super::parse_cache::{CachedDocument, ParseCache};
use super::path::SourcePath;
use super::sources::Sources;
use super::text::Text;
use crate::finding::Finding;

/// Once this many bytes of documents have been read, the text of each further one is compressed.
const MAX_UNCOMPRESSED_BYTES: usize = 8 << 20;

impl Sources {
    /// Reads and parses the JSON or YAML file at `path`.
    pub(crate) fn document(&self, path: &SourcePath) -> Result<Arc<Document>, Finding> {
        self.check_budget()?;

        let document = match &self.parse_cache {
            Some(cache) => self.cached_document(path, cache)?,
            None => self.parse_document(self.text(path)?)?,
        };

        self.budget.record(path, document.usage);
        Ok(document)
    }

    /// Returns an error if the documents that have been read exceed a limit together. From then on,
    /// [`Self::document`] reads no more.
    pub(crate) fn check_budget(&self) -> Result<(), Finding> {
        self.budget.check(&self.limits)
    }

    /// Returns `document` with each `!include` tag replaced by the content of the file it names.
    pub(crate) fn expand_includes(&self, document: Document) -> Result<Document, Finding> {
        include::expand(document, self, self.block_cache())
    }

    /// Returns `parser(text)`. Under a watcher, the result is kept for later loads.
    ///
    /// This is for files that are not YAML or JSON, such as Java sources. `parser` must capture
    /// nothing, so that the text is its only input.
    pub(crate) fn parse_with<T, P>(&self, text: &str, parser: P) -> T
    where
        T: Clone + Send + Sync + 'static,
        P: Fn(&str) -> T + 'static,
    {
        match &self.parse_cache {
            Some(cache) => cache.parse_with(text, parser),
            None => parser(text),
        }
    }

    /// Returns the document of an earlier load if the file has not changed, and otherwise parses
    /// it.
    fn cached_document(
        &self,
        path: &SourcePath,
        cache: &ParseCache,
    ) -> Result<Arc<Document>, Finding> {
        let cached = cache.get(path, self.limits);

        // A file with the same size and times is not even read.
        let (_, stamp) = self.entry_with_stamp(path);
        if let Some(cached) = &cached
            && stamp.is_some()
            && cached.stamp == stamp
        {
            self.read_log.record_content(&self.absolute(path), cached.content_hash);
            return Ok(cached.document.clone());
        }

        // A file with the same bytes is read, but not parsed.
        let bytes = self.bytes(path)?;
        let content_hash = xxh3_64(&bytes);
        let document = match cached {
            Some(cached) if cached.content_hash == content_hash => cached.document,
            _ => self.parse_document(Text::decode(path.clone(), &bytes)?)?,
        };

        let limits = self.limits;
        cache.insert(CachedDocument { document: document.clone(), limits, stamp, content_hash });
        Ok(document)
    }

    fn parse_document(&self, text: Text) -> Result<Arc<Document>, Finding> {
        let document = self.budget.parse(text, &self.limits, self.block_cache())?;
        let mut document = self.expand_includes(document)?;

        document.usage = measure_usage(&document);
        if self.budget.bytes_used() > MAX_UNCOMPRESSED_BYTES {
            document.compress_text();
        }
        Ok(Arc::new(document))
    }

    /// Returns the parser's cache for pieces of YAML that several files have.
    fn block_cache(&self) -> &BlockCache {
        match &self.parse_cache {
            Some(cache) => &cache.yaml_blocks,
            None => &self.yaml_blocks,
        }
    }
}
