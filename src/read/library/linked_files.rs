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

/// Returns whether a comment in `head` says that the file is generated, as most generators write.
fn has_notice_of_generator(head: &str) -> bool {
    let head = head.to_lowercase();
    head.split("<!--").skip(1).any(|rest| {
        let comment = rest.split("-->").next().unwrap_or_default();
        // A table of contents is often generated into a file that is written by hand.
        let is_about_contents = comment.contains(" toc") || comment.contains("table of contents");
        comment.contains("generated") && !is_about_contents
    })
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
    /// This has the answers of [`Self::is_handwritten`], which is asked at many links.
    handwritten: FxHashMap<SourcePath, bool>,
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
            handwritten: FxHashMap::default(),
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

    /// Returns whether the Markdown file at `path` lacks the notice of a generated file.
    pub(super) fn is_handwritten(&mut self, path: &SourcePath) -> bool {
        if let Some(&known) = self.handwritten.get(path) {
            return known;
        }

        let head = self.sources.head(path).unwrap_or_default();
        let is_handwritten = !has_notice_of_generator(&head);
        self.handwritten.insert(path.clone(), is_handwritten);
        is_handwritten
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
