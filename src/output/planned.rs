//! This file describes an output file whose content has not been rendered yet.
//!
//! A list of such files is called a plan. When a plan is written to disk, each thread renders one
//! file, stores it and frees it before it goes on to the next, so a big site is never all in
//! memory.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::finding::Result;

/// The paths of an output file, and the function that renders it.
pub(crate) struct PlannedFile<'a> {
    /// The paths below the output folder. Every one of them gets the same content.
    pub(crate) paths: Vec<&'a str>,
    pub(super) content: Content<'a>,
}

/// The function that renders a planned file.
pub(super) enum Content<'a> {
    /// The function returns all of the content.
    Whole(Box<RenderFn<'a>>),
    /// The function writes the content piece by piece.
    Streamed(Box<WriteFn<'a>>),
}

type RenderFn<'a> = dyn Fn() -> Result<Cow<'a, [u8]>> + Send + Sync + 'a;
pub(super) type WriteFn<'a> = dyn Fn(&mut dyn Write) -> io::Result<()> + Send + Sync + 'a;

impl<'a> PlannedFile<'a> {
    /// Plans a file whose content `render` returns.
    pub(crate) fn whole(
        paths: Vec<&'a str>,
        render: impl Fn() -> Result<Cow<'a, [u8]>> + Send + Sync + 'a,
    ) -> Self {
        PlannedFile { paths, content: Content::Whole(Box::new(render)) }
    }

    /// Plans a file that goes straight to disk, because it grows with the whole project.
    ///
    /// Such a file must have exactly one path, at the top of the output folder. Nothing checks
    /// that, and only the first path is written.
    pub(crate) fn streamed(
        paths: Vec<&'a str>,
        write: impl Fn(&mut dyn Write) -> io::Result<()> + Send + Sync + 'a,
    ) -> Self {
        PlannedFile { paths, content: Content::Streamed(Box::new(write)) }
    }

    /// Renders the file and returns its content, even if it was planned as streamed.
    pub(crate) fn in_memory(&self) -> Result<Cow<'a, [u8]>> {
        match &self.content {
            Content::Whole(render) => render(),
            Content::Streamed(write) => Ok(in_memory(write).into()),
        }
    }
}

/// Returns the bytes that `write` writes.
///
/// Writing to memory cannot fail, so this panics if `write` returns an error of its own.
pub(crate) fn in_memory(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Vec<u8> {
    let mut content = Vec::new();
    write(&mut content).expect("written to memory");
    content
}
