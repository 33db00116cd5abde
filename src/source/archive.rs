//! This file reads events from zip and gzip archives.
//!
//! An archive is unpacked as it is read, and never to the disk. One that grows by more than the
//! limit `archive_ratio` is refused, since it may have been made to keep the program busy for ever.

use std::fmt;
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::ops::Range;

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use super::limits::Limits;
use super::path::{SourcePath, is_junk_name};
use crate::finding::{Code, Finding};

pub(super) const EVENT_EXTENSIONS: [&str; 3] = ["json", "jsonl", "ndjson"];
pub(super) const ARCHIVE_EXTENSIONS: [&str; 2] = ["zip", "gz"];

/// An archive may always unpack to this size, because a few similar events compress very well.
const ALWAYS_ALLOWED_BYTES: u64 = 64 * 1024 * 1024;

/// The content of a file, which may be a member of an archive.
pub(super) type ByteStream<'a> = Box<dyn Read + Send + 'a>;

/// Returns a reader of the unpacked content of a gzip file.
pub(super) fn gunzip<'a>(input: ByteStream<'a>, limits: &Limits) -> io::Result<ByteStream<'a>> {
    // A tar file has the word `ustar` at this place.
    const TAR_MAGIC_RANGE: Range<usize> = 257..262;

    let decoder = MultiGzDecoder::new(CountingReader::new(input));
    let mut gzip = GzipReader { unpacked: CountingReader::new(decoder), limits: *limits };

    let mut head = Vec::new();
    gzip.by_ref().take(TAR_MAGIC_RANGE.end as u64).read_to_end(&mut head)?;
    if head.get(TAR_MAGIC_RANGE) == Some(b"ustar") {
        return Err(io::Error::other("it holds a tar file, which must be unpacked first"));
    }
    Ok(Box::new(Cursor::new(head).chain(gzip)))
}

/// Calls `visit` with the path and the content of each JSON and JSON Lines file in a zip file, in
/// the order of their paths.
pub(super) fn unzip(
    file: File,
    limits: &Limits,
    visit: &mut dyn FnMut(&str, ByteStream) -> io::Result<()>,
) -> io::Result<()> {
    let packed_size = file.metadata()?.len();
    let mut archive = ZipArchive::new(BufReader::new(file))?;
    let members = event_members(&mut archive)?;

    let unpacked_size = members.iter().map(|member| member.size).fold(0, u64::saturating_add);
    check_ratio(unpacked_size, packed_size, limits)?;
    if members.is_empty() {
        return Err(io::Error::other("there is no .json or .jsonl file in it"));
    }

    for Member { path, index, size } in members {
        // The size that an archive states may be false. One byte more is enough to find that out.
        let mut content = archive.by_index(index)?.take(size.saturating_add(1));
        visit(path.as_str(), Box::new(&mut content))?;
        if content.limit() == 0 {
            return Err(io::Error::other(format!("`{path}` is longer than the archive says")));
        }
    }
    Ok(())
}

/// A file in a zip archive.
struct Member {
    path: SourcePath,
    index: usize,
    /// The unpacked size, as the archive states it.
    size: u64,
}

/// Returns the members of `archive` that hold events, sorted by path.
fn event_members(archive: &mut ZipArchive<BufReader<File>>) -> io::Result<Vec<Member>> {
    let mut members = Vec::new();
    for index in 0..archive.len() {
        let member = archive.by_index_raw(index)?;
        let path = SourcePath::new(&String::from_utf8_lossy(member.name_raw()));
        let is_junk = path.parts().any(|part| part != ".." && is_junk_name(part));
        if is_junk || !member.is_file() {
            continue;
        }

        let extension = path.extension();
        if ARCHIVE_EXTENSIONS.contains(&extension.as_str()) {
            let cause = format!("it holds the archive `{path}`, which must be unpacked first");
            return Err(io::Error::other(cause));
        }
        if EVENT_EXTENSIONS.contains(&extension.as_str()) {
            members.push(Member { path, index, size: member.size() });
        }
    }

    members.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(members)
}

/// Turns an error from reading an archive into a finding. The caller adds the name of the file.
pub(super) fn error_to_finding(error: &io::Error, limits: &Limits) -> Finding {
    if error.get_ref().is_some_and(|cause| cause.is::<RatioExceeded>()) {
        return Limits::exceeded(&RatioExceeded.to_string(), "archive_ratio", limits.archive_ratio);
    }
    Finding::new(Code::Unreadable, format!("this archive cannot be read: {error}")).help(
        "give a whole gzip file, or a zip file that has no password and is packed with deflate",
    )
}

fn check_ratio(unpacked_size: u64, packed_size: u64, limits: &Limits) -> io::Result<()> {
    let allowed = packed_size.saturating_mul(limits.archive_ratio as u64).max(ALWAYS_ALLOWED_BYTES);
    if unpacked_size > allowed {
        return Err(io::Error::other(RatioExceeded));
    }
    Ok(())
}

/// This error travels inside an [`io::Error`], because a reader can return no other kind.
#[derive(Debug)]
struct RatioExceeded;

impl fmt::Display for RatioExceeded {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("this archive unpacks to too many times its size")
    }
}

impl std::error::Error for RatioExceeded {}

/// This reader unpacks gzip. The total size is not known in advance, so it checks the ratio of the
/// bytes so far before each read.
struct GzipReader<'a> {
    unpacked: CountingReader<MultiGzDecoder<CountingReader<ByteStream<'a>>>>,
    limits: Limits,
}

impl Read for GzipReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let packed = self.unpacked.inner.get_ref();
        check_ratio(self.unpacked.bytes_read, packed.bytes_read, &self.limits)?;
        self.unpacked.read(buffer)
    }
}

struct CountingReader<R> {
    inner: R,
    bytes_read: u64,
}

impl<R> CountingReader<R> {
    fn new(inner: R) -> Self {
        CountingReader { inner, bytes_read: 0 }
    }
}

impl<R: Read> Read for CountingReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        self.bytes_read += length as u64;
        Ok(length)
    }
}
