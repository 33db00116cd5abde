//! This file loads one of a project's files as a parsed document.
//!
//! It ties the steps together: reading, parsing within the project's limits, expanding `!include`
//! tags, and reusing what the *watcher*, `serve --watch`, has kept from an earlier load. Of a
//! file that is not input, only an *outline* is kept, as `document/outline.rs` explains.

use std::sync::Arc;

use serde_json::Value;
use xxhash_rust::xxh3::xxh3_64;

use super::budget::measure_usage;
use super::document::Document;
use super::include;
use super::parse::BlockCache;
use super::parse_cache::{CachedDocument, ParseCache};
use super::path::SourcePath;
use super::sources::Sources;
use super::text::{Text, decode_lossily};
use crate::finding::Finding;

/// Once this many bytes of documents have been read, the text of each further one is compressed.
const MAX_UNCOMPRESSED_BYTES: usize = 8 << 20;

/// This function returns the value of a document's outline, or `None` to keep the whole document.
type Outliner<'a> = &'a dyn Fn(&Document) -> Option<Value>;

impl Sources {
    /// Reads and parses the JSON or YAML file at `path`.
    pub(crate) fn document(&self, path: &SourcePath) -> Result<Arc<Document>, Finding> {
        self.load(path, None)
    }

    /// This is like [`Self::document`], but lets `outliner` replace the document with an outline,
    /// which does not count against the size of the project.
    ///
    /// Under a watcher, the outline from an earlier load may be returned without a call of
    /// `outliner`.
    pub(crate) fn document_or_outline(
        &self,
        path: &SourcePath,
        outliner: Outliner,
    ) -> Result<Arc<Document>, Finding> {
        self.load(path, Some(outliner))
    }

    /// Returns the document that `document` is an outline of, or else `document` itself. It does
    /// not count against the size of the project, so the caller must not keep many.
    pub(crate) fn whole(&self, document: &Arc<Document>) -> Result<Arc<Document>, Finding> {
        if !document.is_outline() {
            return Ok(document.clone());
        }
        if let Some(spare) = document.spare() {
            return Ok(spare.clone());
        }

        let text = self.text(document.path())?;
        let _permit = self.budget.gate.enter(text.content.len());
        Ok(Arc::new(self.parse_document(text)?))
    }

    /// Reads the file at `path` whatever its encoding is. What is not Unicode is replaced.
    pub(crate) fn lossy_text(&self, path: &SourcePath) -> Result<Text, Finding> {
        Text::decode(path.clone(), decode_lossily(&self.bytes(path)?).as_bytes())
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

    fn load(
        &self,
        path: &SourcePath,
        outliner: Option<Outliner>,
    ) -> Result<Arc<Document>, Finding> {
        self.check_budget()?;

        let document = match &self.parse_cache {
            Some(cache) => self.cached_document(path, cache, outliner)?,
            None => self.document_to_keep(self.text(path)?, outliner)?,
        };

        if document.is_outline() {
            self.budget.record_aliases(path, document.usage.aliased_nodes);
        } else {
            self.budget.record(path, document.usage);
        }
        Ok(document)
    }

    /// Returns the document of an earlier load if the file has not changed, and otherwise parses
    /// it.
    fn cached_document(
        &self,
        path: &SourcePath,
        cache: &ParseCache,
        outliner: Option<Outliner>,
    ) -> Result<Arc<Document>, Finding> {
        let mut cached = cache.get(path, self.limits);
        if outliner.is_none() {
            cached.take_if(|cached| cached.document.is_outline());
        }

        // A file with the same size and times is not even read.
        let (_, stamp) = self.entry_with_stamp(path);
        if let Some(cached) = &cached
            && stamp.is_some()
            && cached.stamp == stamp
        {
            self.read_log.record_content(&self.absolute(path), cached.content_hash);
            return Ok(self.reuse(&cached.document, outliner));
        }

        // A file with the same bytes is read, but not parsed.
        let limits = self.limits;
        let bytes = self.bytes(path)?;
        let content_hash = xxh3_64(&bytes);
        if let Some(cached) = cached
            && cached.content_hash == content_hash
        {
            let document = self.reuse(&cached.document, outliner);
            cache.insert(CachedDocument { stamp, ..cached });
            return Ok(document);
        }

        let document = self.document_to_keep(Text::decode(path.clone(), &bytes)?, outliner)?;
        if document.is_outline() {
            self.budget.hold(&document);
        }
        cache.insert(CachedDocument { document: document.clone(), limits, stamp, content_hash });
        Ok(document)
    }

    /// Returns what parsing the file of `cached` again would give. The cache may have the whole of
    /// a file that is first taken for data, because a `$ref` has led to it.
    fn reuse(&self, cached: &Arc<Document>, outliner: Option<Outliner>) -> Arc<Document> {
        if cached.is_outline() {
            self.budget.hold(cached);
            if cached.spare().is_some() {
                self.budget.count_spare(cached.file_bytes());
            }
            return cached.clone();
        }

        match outliner.and_then(|outliner| outliner(cached)) {
            Some(value) => Arc::new(Document::outline(cached, value, None)),
            None => cached.clone(),
        }
    }

    /// Parses `text`, and returns the document or its outline.
    fn document_to_keep(
        &self,
        text: Text,
        outliner: Option<Outliner>,
    ) -> Result<Arc<Document>, Finding> {
        // The permit is held until a document that is not kept has been freed.
        let _permit = self.budget.gate.enter(text.content.len());
        self.check_budget()?;
        let mut document = self.parse_document(text)?;

        if let Some(value) = outliner.and_then(|outliner| outliner(&document)) {
            let whole = Arc::new(document);
            let spare = if self.budget.admit_spare(&whole) { Some(whole.clone()) } else { None };
            return Ok(Arc::new(Document::outline(&whole, value, spare)));
        }

        // This is recorded under the permit, so that the next thread sees it before it parses.
        self.budget.record(document.path(), document.usage);
        if self.budget.bytes_used() > MAX_UNCOMPRESSED_BYTES {
            document.compress_text();
        }
        Ok(Arc::new(document))
    }

    fn parse_document(&self, text: Text) -> Result<Document, Finding> {
        let document = self.budget.parse(text, &self.limits, self.block_cache())?;
        let mut document = self.expand_includes(document)?;
        document.usage = measure_usage(&document, &self.limits);
        Ok(document)
    }

    /// Returns the parser's cache for pieces of YAML that several files have.
    fn block_cache(&self) -> &BlockCache {
        match &self.parse_cache {
            Some(cache) => &cache.yaml_blocks,
            None => &self.yaml_blocks,
        }
    }
}
