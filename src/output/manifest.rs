//! The record, inside an output folder, of which files eventbook wrote there.
//!
//! Format 2 has a hash of each file's content. Format 1 had only the names.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::{fs, io};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::finding::{Error, Result};
use crate::source::{OUTPUT_MANIFEST, SourcePath, Text};

/// Every later release must still read this format, and those before it.
const FORMAT: u64 = 2;

/// By path.
pub(super) type Hashes = BTreeMap<String, String>;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Manifest {
    format: u64,
    files: Hashes,
    /// While a build moves its files in: those that it replaces or removes, which may still be there.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    earlier: Hashes,
}

pub(super) fn hash(content: &[u8]) -> String {
    format!("{:016x}", xxhash_rust::xxh3::xxh3_64(content))
}

/// A file that notes the `hash` and the length of what is written to it.
pub(super) struct Hashing {
    file: fs::File,
    hasher: xxhash_rust::xxh3::Xxh3Default,
    length: u64,
}

impl Hashing {
    pub(super) fn new(file: fs::File) -> Hashing {
        Hashing { file, hasher: Default::default(), length: 0 }
    }

    pub(super) fn summary(self) -> (String, u64) {
        (format!("{:016x}", self.hasher.digest()), self.length)
    }
}

impl io::Write for Hashing {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = self.file.write(bytes)?;
        self.hasher.update(&bytes[..length]);
        self.length += length as u64;
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Manifest {
    pub(super) fn new(files: Hashes, earlier: Hashes) -> Manifest {
        Manifest { format: FORMAT, files, earlier }
    }

    pub(super) fn read(folder: &Path) -> Result<Manifest> {
        let path = folder.join(OUTPUT_MANIFEST);
        let bytes = match fs::read(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Manifest::default()),
            bytes => bytes.map_err(Error::io(&path))?,
        };
        let text = Text::decode(SourcePath::default(), &bytes).map(|text| text.content);
        Manifest::parse(&text.unwrap_or_default(), folder).map_err(|fault| {
            Error::Usage(format!(
                "`{}` {fault}; remove the built site from that folder, or choose another with --out",
                path.display()
            ))
        })
    }

    fn parse(text: &str, folder: &Path) -> Result<Manifest, String> {
        let damaged = |error: serde_json::Error| format!("is damaged ({error})");
        let value: Value = serde_json::from_str(text).map_err(damaged)?;
        let stray = || "names a file that no build writes".to_owned();
        match u64::deserialize(&value["format"]).map_err(damaged)? {
            1 => {
                let names = BTreeSet::<String>::deserialize(&value["files"]).map_err(damaged)?;
                let is_sound = names.iter().all(|name| stays_inside(name));
                is_sound
                    .then(|| Manifest::new(migrate(&names, folder), Hashes::new()))
                    .ok_or_else(stray)
            }
            FORMAT => {
                let manifest = Manifest::deserialize(&value).map_err(damaged)?;
                let is_sound = manifest.names().all(stays_inside);
                is_sound.then_some(manifest).ok_or_else(stray)
            }
            format => Err(format!("is in format {format}, from a newer eventbook")),
        }
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.files.keys().chain(self.earlier.keys()).map(String::as_str)
    }

    pub(super) fn lists(&self, name: &str) -> bool {
        self.files.contains_key(name) || self.earlier.contains_key(name)
    }

    /// Whether `content` is what a build wrote at `name`. Git may have changed its line ends since.
    pub(super) fn has(&self, name: &str, content: &[u8]) -> bool {
        let is_listed = |own: String| {
            [&self.files, &self.earlier].iter().any(|all| all.get(name) == Some(&own))
        };
        is_listed(hash(content))
            || str::from_utf8(content)
                .is_ok_and(|text| is_listed(hash(text.replace("\r\n", "\n").as_bytes())))
    }
}

fn stays_inside(path: &str) -> bool {
    crate::source::stays_inside(path, crate::source::PathRules::NATIVE)
}

/// The files that format 1 names, as far as they are still those that it meant. They are if the site
/// is mostly there, except for a page that is unlike the others. Of a site that is mostly gone, only
/// such pages as ours are.
fn migrate(names: &BTreeSet<String>, folder: &Path) -> Hashes {
    const MARK: &[u8] = b" data-root=\"";
    let read = |name: &String| {
        let path = folder.join(name);
        let content = fs::symlink_metadata(&path)
            .ok()
            .filter(|found| found.is_file())
            .and_then(|_| fs::read(path).ok())?;
        let is_page = name.ends_with(".html") && name != "404.html";
        Some((
            name.clone(),
            hash(&content),
            is_page.then(|| memchr::memmem::find(&content, MARK).is_some()),
        ))
    };
    let found: Vec<_> = names.iter().filter_map(read).collect();
    let is_intact = found.len() * 2 > names.len();
    let has_marks = found.iter().any(|(.., is_marked)| *is_marked == Some(true));
    let is_ours = |is_marked: Option<bool>| {
        is_marked == Some(true) || is_intact && !(has_marks && is_marked.is_some())
    };
    found
        .into_iter()
        .filter(|(.., is_marked)| is_ours(*is_marked))
        .map(|(name, hash, _)| (name, hash))
        .collect()
}
