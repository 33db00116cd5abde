//! This file opens the files that the user names on the command line, such as the events to
//! validate. It also opens a few that eventbook keeps itself, such as a baseline of findings.
//!
//! Unlike the files that `Sources` reads, they may be anywhere, so their paths must not come from a
//! definition.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use walkdir::{DirEntry, WalkDir};

use super::archive::{self, ARCHIVE_EXTENSIONS, ByteStream, EVENT_EXTENSIONS};
use super::document::Document;
use super::limits::Limits;
use super::path::{SourcePath, is_junk_name};
use super::syntax::Syntax;
use super::text::Text;
use crate::finding::{Error, Finding, Result};

/// A file that may be anywhere. The path `-` stands for standard input.
pub(crate) struct InputFile(pub(crate) PathBuf);

/// The content of an input file, or of one file in an archive.
pub(crate) enum InputContent<'a> {
    /// The content is JSON, which can be read one value at a time.
    Stream(ByteStream<'a>),
    /// The content is YAML or JSON5, which has been parsed whole. This also carries the finding for
    /// a file or an archive that could not be read.
    Document(Result<Box<Document>, Finding>),
}

/// This function is given the name and the content of each file that is opened.
type Visit<'a> = dyn FnMut(&str, InputContent) -> io::Result<()> + 'a;

impl InputFile {
    /// Returns the name to use for this file in messages.
    pub(crate) fn name(&self) -> String {
        if is_stdin(&self.0) {
            return "<stdin>".to_owned();
        }
        self.0.to_string_lossy().into_owned()
    }

    /// Reads and decodes the whole file.
    ///
    /// The outer error is for a file that cannot be read. The inner finding is for one that is too
    /// big, or is not text.
    pub(crate) fn text(&self, limits: &Limits) -> Result<Result<Text, Finding>> {
        let path = SourcePath::verbatim(self.name());
        match limits.read_file(self.reader()?, 0).map_err(Error::io(&self.0))? {
            Ok(bytes) => Ok(Text::decode(path, &bytes)),
            Err(too_big) => Ok(Err(too_big.in_file(&path))),
        }
    }

    /// Calls `visit` with the name and the content of this file. If the file is an archive, `visit`
    /// is called for each file in it instead.
    pub(crate) fn open(&self, limits: &Limits, visit: &mut Visit) -> Result<()> {
        const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
        const ZIP_MAGIC: &[u8] = b"PK";

        // The first two bytes tell an archive. They are put back, since a pipe cannot be rewound.
        let mut reader = self.reader()?;
        let mut magic = Vec::new();
        reader.by_ref().take(2).read_to_end(&mut magic).map_err(Error::io(&self.0))?;
        let input = Box::new(Cursor::new(magic.clone()).chain(reader));

        let name = self.name();
        let unpacked = if magic == GZIP_MAGIC {
            archive::gunzip(input, limits).and_then(|input| visit_file(&name, input, limits, visit))
        } else if name.ends_with(".tar") {
            // A tar file is told by its name. Its magic number is 257 bytes in, and a live stream
            // of events must not be kept waiting for so many.
            Err(io::Error::other("it is a tar file, which must be unpacked first"))
        } else if magic == ZIP_MAGIC {
            self.visit_zip(limits, visit)
        } else {
            return visit_file(&name, input, limits, visit).map_err(Error::io(Path::new(&name)));
        };

        // A damaged archive is a finding, so the files after it are still read.
        if let Err(error) = unpacked {
            let finding = archive::error_to_finding(&error, limits);
            visit(&name, InputContent::Document(Err(finding))).map_err(Error::io(&self.0))?;
        }
        Ok(())
    }

    fn visit_zip(&self, limits: &Limits, visit: &mut Visit) -> io::Result<()> {
        // The index of a zip file is at its end, so it cannot be read from a pipe.
        if is_stdin(&self.0) {
            return Err(io::Error::other("a zip must be given as a file"));
        }

        let name = self.name();
        archive::unzip(File::open(&self.0)?, limits, &mut |member, content| {
            visit_file(&format!("{name}/{member}"), content, limits, visit)
        })
    }

    fn reader(&self) -> Result<ByteStream<'static>> {
        if is_stdin(&self.0) {
            return Ok(Box::new(io::stdin()));
        }
        Ok(Box::new(File::open(&self.0).map_err(Error::io(&self.0))?))
    }
}

fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// Hands one unpacked file to `visit`: parsed if its name says YAML or JSON5, and else as a stream.
fn visit_file(name: &str, input: ByteStream, limits: &Limits, visit: &mut Visit) -> io::Result<()> {
    let unpacked_name = name.trim_end_matches(".gz");
    let syntax = Syntax::of(&SourcePath::new(unpacked_name).extension());
    if !matches!(syntax, Some(Syntax::Yaml | Syntax::Json5)) {
        return visit(name, InputContent::Stream(input));
    }

    let document = limits
        .read_file(input, 0)?
        .and_then(|bytes| Text::decode(SourcePath::verbatim(unpacked_name.to_owned()), &bytes))
        .and_then(|text| Document::parse(text, limits));
    visit(name, InputContent::Document(document.map(Box::new)))
}

/// Returns the files of events that `paths` stand for. A folder stands for the JSON, JSON Lines,
/// zip and gzip files below it. A path that comes twice is used once.
pub(crate) fn event_files(paths: &[PathBuf]) -> Result<Vec<InputFile>> {
    let extensions = [EVENT_EXTENSIONS.as_slice(), &ARCHIVE_EXTENSIONS].concat();

    let mut files = IndexSet::new();
    for path in paths {
        if is_stdin(path) || !path.metadata().map_err(Error::io(path))?.is_dir() {
            files.insert(path.clone());
            continue;
        }

        let found = files_below(path, &extensions)?;
        if found.is_empty() {
            return Err(Error::Usage(format!(
                "there is no .json or .jsonl file, and no archive, in `{}`",
                path.display()
            )));
        }
        files.extend(found);
    }
    Ok(files.into_iter().map(InputFile).collect())
}

/// Returns the files below `folder` that have one of `extensions`, sorted by path. Symbolic links
/// are followed, and hidden files and backups are skipped.
pub(crate) fn files_below(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let walk = WalkDir::new(folder).follow_links(true).into_iter();

    let mut files = Vec::new();
    for entry in walk.filter_entry(|entry| !is_junk_entry(entry)) {
        let path = match entry {
            Ok(entry) => entry.into_path(),
            Err(error) if is_harmless_link_error(&error) => continue,
            Err(error) => return Err(Error::io(folder)(io::Error::other(error))),
        };

        let extension = SourcePath::new(&path.to_string_lossy()).extension();
        if extensions.contains(&extension.as_str()) && path.is_file() {
            files.push(path);
        }
    }
    files.sort();

    // A file that links give several paths is kept under the first.
    let mut real_paths = HashSet::new();
    files.retain(|path| real_paths.insert(dunce::canonicalize(path).unwrap_or(path.clone())));
    Ok(files)
}

/// Returns whether a walk skips `entry`. The folder that the user has named is never skipped.
fn is_junk_entry(entry: &DirEntry) -> bool {
    entry.depth() > 0 && is_junk_name(&entry.file_name().to_string_lossy())
}

/// Returns whether `error` is about a link that leads to a folder above it, or to nothing. Neither
/// hides any file from the walk.
fn is_harmless_link_error(error: &walkdir::Error) -> bool {
    error.loop_ancestor().is_some()
        || error.path().is_some_and(|link| link.is_symlink() && !link.exists())
}
