//! Bytes to documents. This is the only module that reads a project's files, so it is where
//! reads are kept inside the project and under the limits.

mod archive;
mod budget;
mod derived;
mod digest;
mod digits;
mod document;
mod entries;
mod generated;
mod git;
mod include;
mod input_file;
mod kept_text;
mod limits;
mod locate;
mod memo;
pub(crate) mod number;
mod origins;
mod parse;
mod parse_cache;
mod part;
mod path;
mod read_log;
mod refill;
mod spans;
mod stream;
mod survey;
mod text;
mod visitor;
mod walk;
mod yaml_anchors;
mod yaml_blocks;
mod yaml_events;

use std::ffi::OsString;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

pub(crate) use digest::{Digest, Digester, digest_of};
pub(crate) use document::Document;
pub(crate) use generated::{GENERATED, OUTPUT_MANIFEST, is_built_site, is_generated};
pub(crate) use git::{Blob, Repository, Tag, path_in_repository, repository_top};
pub(crate) use input_file::{InputContent, InputFile, event_files, files_below};
pub(crate) use limits::Limits;
pub(crate) use locate::Step;
pub(crate) use memo::{Memo, get_or_make};
pub(crate) use origins::Origins;
pub(crate) use parse::Syntax;
pub(crate) use parse_cache::ParseCache;
pub(crate) use part::{Part, PartId, pointer_keys, push_pointer};
pub(crate) use path::{PathRules, SourcePath, stays_inside};
pub(crate) use read_log::{ReadLog, ReadPaths};
pub(crate) use stream::{Frame, Frames};
pub(crate) use text::{Text, encode_like};
pub(crate) use walk::{Listing, is_junk_name};

use crate::finding::{Code, Finding};
use parse_cache::{Kept, Stamp};

/// Once so many bytes of documents have been read, the text of each further one is kept compressed.
const MOST_PLAIN_TEXT: usize = 8 << 20;

/// What a path leads to, once symbolic links are followed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    /// A regular file, by its real path.
    File(SourcePath),
    /// A folder, by its real path.
    Folder(SourcePath),
    /// Somewhere that the project may not read.
    Outside,
    Missing,
}

/// The files that a project may read: its root and its named definition folders.
#[derive(Debug)]
pub(crate) struct Sources {
    root: PathBuf,
    readable: Vec<SourcePath>,
    pub(crate) limits: Limits,
    pub(crate) parse_cache: Option<Arc<ParseCache>>,
    read_log: Arc<ReadLog>,
    budget: budget::Budget,
    real_folders: Mutex<FxHashMap<OsString, Arc<Path>>>,
}

impl Sources {
    pub(crate) fn new(root: &Path, read_log: Arc<ReadLog>) -> io::Result<Sources> {
        read_log.named(root)?;
        let root = dunce::canonicalize(root)?;
        if !root.is_dir() {
            return Err(io::ErrorKind::NotADirectory.into());
        }
        let readable = vec![SourcePath::default()];
        Ok(Sources {
            root,
            readable,
            limits: Limits::default(),
            parse_cache: None,
            read_log,
            budget: Default::default(),
            real_folders: Mutex::default(),
        })
    }

    /// Lets the project read `path`, which its user has named, wherever it is.
    pub(crate) fn admit(&mut self, path: &Path) -> io::Result<SourcePath> {
        self.read_log.named(path)?;
        let real = dunce::canonicalize(path)?;
        if !path::share_a_drive(&self.root, &real) {
            return Err(io::Error::other("it is on another drive than the project; copy it there"));
        }
        let path = SourcePath::between(&self.root, &real);
        self.readable.push(path.clone());
        Ok(path)
    }

    /// The path that the configuration means by `written`. One outside the root is admitted only
    /// if it is written as such; a symbolic link does not name its target.
    pub(crate) fn configured_path(&mut self, written: &str) -> SourcePath {
        let path = SourcePath::new(written);
        let is_outside = Path::new(written).is_absolute() || path.is_outside_root();
        is_outside.then(|| self.admit(&self.root.join(written)).ok()).flatten().unwrap_or(path)
    }

    pub(crate) fn absolute(&self, path: &SourcePath) -> PathBuf {
        let mut absolute =
            PathBuf::with_capacity(self.root.as_os_str().len() + 1 + path.as_str().len());
        absolute.push(&self.root);
        for part in path.parts() {
            match part {
                ".." => drop(absolute.pop()),
                _ => absolute.push(part),
            }
        }
        absolute
    }

    fn may_read(&self, path: &SourcePath) -> bool {
        self.readable.iter().any(|folder| path.below(folder).is_some())
    }

    pub(crate) fn entry(&self, path: &SourcePath) -> Entry {
        self.inspect(path).0
    }

    fn inspect(&self, path: &SourcePath) -> (Entry, Option<Stamp>) {
        let absolute = self.absolute(path);
        // A path that leaves the root may come back into it.
        let mut path = match path.is_outside_root() {
            true => SourcePath::between(&self.root, &absolute),
            false => path.clone(),
        };
        if !self.may_read(&path) {
            return (Entry::Outside, None);
        }
        self.read_log.looked_up(&absolute);
        let Ok((real, found)) = self.follow(&absolute) else { return (Entry::Missing, None) };
        if real.as_os_str() != absolute.as_os_str() {
            path = SourcePath::between(&self.root, &real);
            if !self.may_read(&path) {
                return (Entry::Outside, None);
            }
            self.read_log.looked_up(&real);
            self.read_log.learnt(&absolute, real.as_os_str().as_encoded_bytes());
        }
        if found.is_file() {
            self.read_log.found(&absolute);
            (Entry::File(path), Stamp::of(&found))
        } else if found.is_dir() {
            (Entry::Folder(path), None)
        } else {
            // Reading a pipe or a device could wait for ever.
            (Entry::Missing, None)
        }
    }

    /// The real path of `path`, and what is there. The way to each folder is followed once.
    fn follow(&self, path: &Path) -> io::Result<(PathBuf, fs::Metadata)> {
        let found = fs::symlink_metadata(path)?;
        // Where a disk ignores letter case, only the system knows how the name is really written.
        let may_differ = found.is_symlink() || cfg!(any(target_os = "macos", windows));
        let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), may_differ)
        else {
            return Ok((dunce::canonicalize(path)?, fs::metadata(path)?));
        };
        Ok((self.real_folder(folder)?.join(name), found))
    }

    fn real_folder(&self, folder: &Path) -> io::Result<Arc<Path>> {
        let known = || self.real_folders.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(real) = known().get(folder.as_os_str()) {
            return Ok(real.clone());
        }
        let real: Arc<Path> =
            if folder == self.root { folder.into() } else { self.follow(folder)?.0.into() };
        known().insert(folder.into(), real.clone());
        Ok(real)
    }

    /// Whether `path`, which need not exist yet, is or would be outside the root.
    pub(crate) fn leads_outside(&self, path: &SourcePath) -> bool {
        let absolute = self.absolute(path);
        let real = absolute.ancestors().find_map(|ancestor| dunce::canonicalize(ancestor).ok());
        real.is_none_or(|real| !real.starts_with(&self.root))
    }

    pub(crate) fn bytes(&self, path: &SourcePath) -> Result<Vec<u8>, Finding> {
        let real = match self.entry(path) {
            Entry::File(real) => self.absolute(&real),
            Entry::Outside => return Err(outside(path)),
            _ => return Err(unreadable(path, &"there is no such file")),
        };
        let read =
            fs::File::open(real).and_then(|file| self.limits.read(&file, file.metadata()?.len()));
        let bytes = read
            .map_err(|error| unreadable(path, &error))?
            .map_err(|finding| finding.in_file(path))?;
        self.read_log.read(&self.absolute(path), xxh3_64(&bytes));
        Ok(bytes)
    }

    pub(crate) fn text(&self, path: &SourcePath) -> Result<Text, Finding> {
        Text::decode(path.clone(), &self.bytes(path)?)
    }

    pub(crate) fn document(&self, path: &SourcePath) -> Result<Arc<Document>, Finding> {
        self.check_budget()?;
        let document = match &self.parse_cache {
            Some(parsed) => self.document_again(path, parsed)?,
            None => self.parse(self.text(path)?)?,
        };
        self.budget.spend(path, document.weight);
        Ok(document)
    }

    fn parse(&self, text: Text) -> Result<Arc<Document>, Finding> {
        let mut document = self.expand_includes(self.budget.parse(text, &self.limits)?)?;
        document.weight = budget::weight(&document);
        if self.budget.bytes() > MOST_PLAIN_TEXT {
            document.pack_text();
        }
        Ok(Arc::new(document))
    }

    /// The document that an earlier load parsed, if the file has the same stamp or the same bytes.
    fn document_again(
        &self,
        path: &SourcePath,
        parsed: &ParseCache,
    ) -> Result<Arc<Document>, Finding> {
        let (earlier, stamp) = (parsed.get(path, self.limits), self.inspect(path).1);
        if let Some(kept) = &earlier
            && stamp.is_some()
            && kept.stamp == stamp
        {
            self.read_log.read(&self.absolute(path), kept.hash);
            return Ok(kept.document.clone());
        }
        let bytes = self.bytes(path)?;
        let hash = xxh3_64(&bytes);
        let document = match earlier {
            Some(kept) if kept.hash == hash => kept.document,
            _ => self.parse(Text::decode(path.clone(), &bytes)?)?,
        };
        parsed.keep(Kept { document: document.clone(), limits: self.limits, stamp, hash });
        Ok(document)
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

    /// An error once the documents that have been read are past a limit together. No more are read.
    pub(crate) fn check_budget(&self) -> Result<(), Finding> {
        self.budget.fault(&self.limits).map_or(Ok(()), Err)
    }

    /// The first few lines of a file, to tell what it is without reading all of it.
    pub(crate) fn head(&self, path: &SourcePath) -> Option<String> {
        const LENGTH: u64 = 1024;
        let Entry::File(real) = self.entry(path) else { return None };
        let mut bytes = Vec::new();
        fs::File::open(self.absolute(&real)).ok()?.take(LENGTH).read_to_end(&mut bytes).ok()?;
        self.read_log.learnt(&self.absolute(path), &bytes);
        let encoding = text::utf16_encoding(&bytes).unwrap_or(encoding_rs::UTF_8);
        Some(encoding.decode_with_bom_removal(&bytes).0.into_owned())
    }

    /// The name of the folder at `path`, which may be the root.
    pub(crate) fn folder_name(&self, path: &SourcePath) -> String {
        self.absolute(path).file_name().unwrap_or_default().to_string_lossy().into_owned()
    }
}

fn unreadable(path: &SourcePath, cause: &dyn std::fmt::Display) -> Finding {
    Finding::new(Code::Unreadable, format!("cannot read `{path}`: {cause}"))
        .in_file(path)
        .help("check its name and its permissions")
}

fn outside(path: &SourcePath) -> Finding {
    Finding::new(Code::OutsideRoot, format!("`{path}` leads outside the project"))
        .in_file(path)
        .help("move the file into the project, or name its folder with --definitions")
}
