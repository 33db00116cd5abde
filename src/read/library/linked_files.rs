//! Keeps the files that have joined the site so far, and reads each of them only once.
//!
//! A Markdown file joins as a *guide*, which gets a page. Any other joins as an *attachment*, which
//! is copied into the site. The caller must have checked that the file is of a kind that may be
//! published.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::attachment;
use crate::finding::Finding;
use crate::markdown::{Markup, Placement};
use crate::model::Attachment;
use crate::naming::FileNames;
use crate::source::{SourcePath, Sources, Text};

pub(super) fn is_markdown(path: &SourcePath) -> bool {
    ["md", "markdown"].contains(&path.extension().as_str())
}

/// This is a guide that has been parsed, but whose links have not been followed yet.
#[derive(Clone)]
pub(super) struct GuideFile {
    pub(super) text: Text,
    pub(super) markup: Arc<Markup>,
}

pub(super) struct LinkedFiles<'a> {
    sources: &'a Sources,
    pub(super) guides: Vec<GuideFile>,
    pub(super) attachments: Vec<Attachment>,
    /// These are the errors of the files that could not be read, one for each file. A file that is
    /// refused with only a warning is not among them.
    pub(super) errors: Vec<Finding>,
    attachment_slugs: FileNames,
    /// This has each file's index in `guides` or `attachments`, or the reason why it has none.
    results: FxHashMap<SourcePath, Result<usize, Finding>>,
}

impl<'a> LinkedFiles<'a> {
    pub(super) fn new(sources: &'a Sources) -> Self {
        LinkedFiles {
            sources,
            guides: Vec::new(),
            attachments: Vec::new(),
            errors: Vec::new(),
            attachment_slugs: FileNames::default(),
            results: FxHashMap::default(),
        }
    }

    /// Returns the index in `guides` of the Markdown file at `path`, which is added if it is new.
    pub(super) fn add_guide(&mut self, path: &SourcePath) -> Result<usize, Finding> {
        self.read_once(path, Self::read_guide)
    }

    /// Returns the index in `attachments` of the file at `path`, which is added if it is new.
    pub(super) fn add_attachment(&mut self, path: &SourcePath) -> Result<usize, Finding> {
        self.read_once(path, Self::read_attachment)
    }

    fn read_once(
        &mut self,
        path: &SourcePath,
        read: fn(&mut Self, &SourcePath) -> Result<usize, Finding>,
    ) -> Result<usize, Finding> {
        if let Some(result) = self.results.get(path) {
            return result.clone();
        }

        let result = read(self, path);
        if let Err(fault) = &result
            && fault.is_error()
        {
            self.errors.push(fault.clone());
        }
        self.results.insert(path.clone(), result.clone());
        result
    }

    fn read_guide(&mut self, path: &SourcePath) -> Result<usize, Finding> {
        let text = self.sources.text(path)?;
        let markup = Arc::new(Markup::parse(&text.content, Placement::Page));

        self.guides.push(GuideFile { text, markup });
        Ok(self.guides.len() - 1)
    }

    fn read_attachment(&mut self, path: &SourcePath) -> Result<usize, Finding> {
        let content = attachment::read(self.sources, path)?;
        let without_extension = path.parent().join(path.stem());
        let extension = format!(".{}", path.extension());
        let slug = self.attachment_slugs.path(without_extension.as_str(), &extension);

        self.attachments.push(Attachment { path: path.clone(), slug, content });
        Ok(self.attachments.len() - 1)
    }
}
