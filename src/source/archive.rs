//! Events in zip and gzip archives. They are unpacked as they are read, and never to the disk.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use super::{Limits, SourcePath, is_junk_name};
use crate::finding::{Code, Finding};

pub(super) const EVENT_EXTENSIONS: [&str; 3] = ["json", "jsonl", "ndjson"];
pub(super) const ARCHIVE_EXTENSIONS: [&str; 2] = ["zip", "gz"];

/// A few events that are all alike pack very well, so the ratio counts only past this.
const ALWAYS_ALLOWED: u64 = 64 * 1024 * 1024;

pub(super) type Stream<'a> = Box<dyn Read + Send + 'a>;

#[derive(Debug)]
struct TooBig;

impl std::fmt::Display for TooBig {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("this archive unpacks to too many times its size")
    }
}

impl std::error::Error for TooBig {}

/// What went wrong while an archive was read. It has no file yet.
pub(super) fn fault(error: &io::Error, limits: &Limits) -> Finding {
    if error.get_ref().is_some_and(|cause| cause.is::<TooBig>()) {
        return Limits::exceeded(&TooBig.to_string(), "archive_ratio", limits.archive_ratio);
    }
    Finding::new(Code::Unreadable, format!("this archive cannot be read: {error}")).help(
        "give a whole gzip file, or a zip file that has no password and is packed with deflate",
    )
}

/// Counts what is read through it.
struct Counted<R> {
    input: R,
    count: u64,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.input.read(buffer)?;
        self.count += length as u64;
        Ok(length)
    }
}

fn keep_ratio(unpacked: u64, packed: u64, limits: &Limits) -> io::Result<()> {
    let most = packed.saturating_mul(limits.archive_ratio as u64).max(ALWAYS_ALLOWED);
    if unpacked > most { Err(io::Error::other(TooBig)) } else { Ok(()) }
}

struct Gzip<'a> {
    unpacked: Counted<MultiGzDecoder<Counted<Stream<'a>>>>,
    limits: Limits,
}

impl Read for Gzip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        keep_ratio(self.unpacked.count, self.unpacked.input.get_ref().count, &self.limits)?;
        self.unpacked.read(buffer)
    }
}

pub(super) fn gunzip<'a>(input: Stream<'a>, limits: &Limits) -> io::Result<Stream<'a>> {
    const TAR_MARK: std::ops::Range<usize> = 257..262;
    let decoder = MultiGzDecoder::new(Counted { input, count: 0 });
    let mut gzip = Gzip { unpacked: Counted { input: decoder, count: 0 }, limits: *limits };
    let mut head = Vec::new();
    gzip.by_ref().take(TAR_MARK.end as u64).read_to_end(&mut head)?;
    if head.get(TAR_MARK) == Some(b"ustar") {
        return Err(io::Error::other("it holds a tar file, which must be unpacked first"));
    }
    Ok(Box::new(Cursor::new(head).chain(gzip)))
}

/// Calls `visit` with the path and the content of each JSON and JSON Lines file in a zip, in order of path.
pub(super) fn unzip(
    file: File,
    limits: &Limits,
    visit: &mut dyn FnMut(&str, Stream) -> io::Result<()>,
) -> io::Result<()> {
    let size = file.metadata()?.len();
    let mut archive = ZipArchive::new(BufReader::new(file))?;
    let (mut members, mut total) = (Vec::new(), 0u64);
    for index in 0..archive.len() {
        let member = archive.by_index_raw(index)?;
        let path = SourcePath::new(&String::from_utf8_lossy(member.name_raw()));
        if !member.is_file() || path.parts().any(|part| part != ".." && is_junk_name(part)) {
            continue;
        }
        let extension = path.extension();
        if ARCHIVE_EXTENSIONS.contains(&extension.as_str()) {
            let cause = format!("it holds the archive `{path}`, which must be unpacked first");
            return Err(io::Error::other(cause));
        }
        if EVENT_EXTENSIONS.contains(&extension.as_str()) {
            total = total.saturating_add(member.size());
            members.push((path, index, member.size()));
        }
    }
    keep_ratio(total, size, limits)?;
    if members.is_empty() {
        return Err(io::Error::other("there is no .json or .jsonl file in it"));
    }
    members.sort();
    for (path, index, stated_size) in members {
        // The sizes that an archive states may be false.
        let mut content = archive.by_index(index)?.take(stated_size.saturating_add(1));
        visit(path.as_str(), Box::new(&mut content))?;
        if content.limit() == 0 {
            return Err(io::Error::other(format!("`{path}` is longer than the archive says")));
        }
    }
    Ok(())
}
