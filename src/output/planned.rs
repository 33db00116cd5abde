//! A file that is made when its turn comes.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::finding::Result;

type Make<'a> = dyn Fn() -> Result<Cow<'a, [u8]>> + Send + Sync + 'a;
pub(super) type Stream<'a> = dyn Fn(&mut dyn Write) -> io::Result<()> + Send + Sync + 'a;

pub(crate) enum Content<'a> {
    Whole(Box<Make<'a>>),
    /// For a file that grows with the whole catalog. It has one path.
    Streamed(Box<Stream<'a>>),
}

/// One content, and every path that gets it.
pub(crate) struct PlannedFile<'a> {
    pub(crate) paths: Vec<&'a str>,
    pub(crate) content: Content<'a>,
}

impl<'a> PlannedFile<'a> {
    pub(crate) fn whole(
        paths: Vec<&'a str>,
        make: impl Fn() -> Result<Cow<'a, [u8]>> + Send + Sync + 'a,
    ) -> Self {
        PlannedFile { paths, content: Content::Whole(Box::new(make)) }
    }

    pub(crate) fn streamed(
        paths: Vec<&'a str>,
        write: impl Fn(&mut dyn Write) -> io::Result<()> + Send + Sync + 'a,
    ) -> Self {
        PlannedFile { paths, content: Content::Streamed(Box::new(write)) }
    }

    pub(crate) fn in_memory(&self) -> Result<Cow<'a, [u8]>> {
        match &self.content {
            Content::Whole(make) => make(),
            Content::Streamed(write) => Ok(in_memory(write).into()),
        }
    }
}

/// All that `write` writes. It must have no way to fail but by its output.
pub(crate) fn in_memory(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Vec<u8> {
    let mut content = Vec::new();
    write(&mut content).expect("written to memory");
    content
}
