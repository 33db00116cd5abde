//! Files that the user names on the command line, which may be anywhere.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::archive::{self, ARCHIVE_EXTENSIONS, EVENT_EXTENSIONS, Stream};
use super::{Document, Limits, SourcePath, Syntax, Text, is_junk_name};
use crate::finding::{Error, Finding, Result};

/// A file, or standard input if its path is `-`.
pub(crate) struct InputFile(pub(crate) PathBuf);

pub(crate) enum InputContent<'a> {
    Stream(Stream<'a>),
    /// YAML or JSON5, which cannot be streamed; or why there is nothing to read.
    Document(Result<Box<Document>, Finding>),
}

impl InputFile {
    pub(crate) fn name(&self) -> String {
        if self.0 == Path::new("-") {
            "<stdin>".to_owned()
        } else {
            self.0.to_string_lossy().into_owned()
        }
    }

    fn reader(&self) -> Result<Box<dyn Read + Send>> {
        if self.0 == Path::new("-") {
            return Ok(Box::new(io::stdin()));
        }
        Ok(Box::new(File::open(&self.0).map_err(Error::io(&self.0))?))
    }

    pub(crate) fn text(&self, limits: &Limits) -> Result<Result<Text, Finding>> {
        let path = SourcePath::verbatim(self.name());
        let bytes = limits.read(self.reader()?, 0).map_err(Error::io(&self.0))?;
        Ok(bytes.map_err(|fault| fault.in_file(&path)).and_then(|bytes| Text::decode(path, &bytes)))
    }

    /// Calls `visit` with the name and the content of this file, or if it is an archive, of each file in it.
    pub(crate) fn open(
        &self,
        limits: &Limits,
        visit: &mut dyn FnMut(&str, InputContent) -> io::Result<()>,
    ) -> Result<()> {
        let (name, mut input, mut mark) = (self.name(), self.reader()?, Vec::new());
        input.by_ref().take(2).read_to_end(&mut mark).map_err(Error::io(&self.0))?;
        let input = Box::new(io::Cursor::new(mark.clone()).chain(input));
        let mut visit_stream = |name: &str, input: Stream| {
            let extension = SourcePath::new(name.trim_end_matches(".gz")).extension();
            if !matches!(Syntax::of(&extension), Some(Syntax::Yaml | Syntax::Json5)) {
                return visit(name, InputContent::Stream(input));
            }
            let path = SourcePath::verbatim(name.trim_end_matches(".gz").to_owned());
            let text = limits.read(input, 0)?.and_then(|bytes| Text::decode(path, &bytes));
            let document = text.and_then(|text| Document::parse(text, limits));
            visit(name, InputContent::Document(document.map(Box::new)))
        };
        let unpacked = match &mark[..] {
            b"\x1f\x8b" => {
                archive::gunzip(input, limits).and_then(|input| visit_stream(&name, input))
            }
            // Its mark is 257 bytes in, and a stream of events must not be kept waiting for so many.
            _ if name.ends_with(".tar") => {
                Err(io::Error::other("it is a tar file, which must be unpacked first"))
            }
            b"PK" if self.0 == Path::new("-") => {
                Err(io::Error::other("a zip must be given as a file"))
            }
            b"PK" => File::open(&self.0).and_then(|file| {
                archive::unzip(file, limits, &mut |inner, input| {
                    visit_stream(&format!("{name}/{inner}"), input)
                })
            }),
            _ => return visit_stream(&name, input).map_err(Error::io(Path::new(&name))),
        };
        let report =
            |error| visit(&name, InputContent::Document(Err(archive::fault(&error, limits))));
        unpacked.or_else(report).map_err(Error::io(&self.0))
    }
}

/// `paths`, with each folder replaced by the JSON, JSON Lines, zip and gzip files below it.
pub(crate) fn event_files(paths: &[PathBuf]) -> Result<Vec<InputFile>> {
    let mut files = indexmap::IndexSet::new();
    for path in paths {
        if path == Path::new("-") || !path.metadata().map_err(Error::io(path))?.is_dir() {
            files.insert(path.clone());
        } else {
            let found = files_below(path, &[&EVENT_EXTENSIONS[..], &ARCHIVE_EXTENSIONS].concat())?;
            if found.is_empty() {
                return Err(Error::Usage(format!(
                    "there is no .json or .jsonl file, and no archive, in `{}`",
                    path.display()
                )));
            }
            files.extend(found);
        }
    }
    Ok(files.into_iter().map(InputFile).collect())
}

/// The files below `folder` that have one of `extensions`, in order of path.
pub(crate) fn files_below(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let walk = WalkDir::new(folder).follow_links(true).into_iter();
    let mut found = Vec::new();
    for entry in walk.filter_entry(|entry| {
        entry.depth() == 0 || !is_junk_name(&entry.file_name().to_string_lossy())
    }) {
        let path = match entry {
            Ok(entry) => entry.into_path(),
            // A link to a folder above has nothing new, and one that leads nowhere has nothing.
            Err(error) if error.loop_ancestor().is_some() => continue,
            Err(error) if error.path().is_some_and(|link| link.is_symlink() && !link.exists()) => {
                continue;
            }
            Err(error) => return Err(Error::io(folder)(io::Error::other(error))),
        };
        if extensions.contains(&&*SourcePath::new(&path.to_string_lossy()).extension())
            && path.is_file()
        {
            found.push(path);
        }
    }
    // A file that has several names counts once.
    found.sort();
    let mut seen = HashSet::new();
    found.retain(|path| seen.insert(dunce::canonicalize(path).unwrap_or_else(|_| path.clone())));
    Ok(found)
}
