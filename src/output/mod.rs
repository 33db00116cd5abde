//! Files in memory, and the only code that writes them to disk.

mod drift;
mod manifest;
mod single;
mod stage;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use rayon::prelude::*;

use crate::error::{Error, Result};
pub(crate) use single::{check_out, create_all, replace};
use stage::Stage;

/// Generated files, by their paths below a folder. Paths use `/`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Files(BTreeMap<String, Vec<u8>>);

/// What is on disk where a file is to go.
#[derive(Clone, Copy, PartialEq)]
enum Present {
    Nothing,
    Same,
    Different,
}

impl Files {
    /// The content of the file at `path`.
    pub fn get(&self, path: &str) -> Option<&[u8]> {
        self.0.get(path).map(Vec::as_slice)
    }

    /// Every path with its content, in order of path.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &[u8])> {
        self.0.iter().map(|(path, content)| (path.as_str(), content.as_slice()))
    }

    pub(crate) fn insert(&mut self, path: impl Into<String>, content: impl Into<Vec<u8>>) {
        self.0.insert(path.into(), content.into());
    }

    pub(crate) fn from_pairs(pairs: impl IntoIterator<Item = (String, Vec<u8>)>) -> Files {
        Files(pairs.into_iter().collect())
    }

    /// Makes `folder` hold this site. Files of an earlier build are replaced or removed, and all
    /// others are left alone. Returns how many files were written.
    pub(crate) fn publish(&self, folder: &Path) -> Result<usize> {
        let stage = Stage::open(folder)?;
        let earlier = manifest::read(folder)?;
        let stale: Vec<_> = earlier.iter().filter(|path| !self.0.contains_key(*path)).collect();
        let present = self.compare(folder, &earlier)?;
        let foreign =
            present.iter().find(|(p, is)| **is == Present::Different && !earlier.contains(**p));
        if let Some((path, _)) = foreign {
            return Err(Error::Usage(format!(
                "`{}` was not written by eventbook, so it will not be replaced; move it away, or \
                 choose another folder with --out",
                folder.join(path).display()
            )));
        }
        let staged = stage.write(self.changed(&present))?;
        // Every file is on record before it appears, so a build that is killed strands none.
        let current: BTreeSet<&str> = self.0.keys().map(String::as_str).collect();
        let both = current.iter().copied().chain(stale.iter().map(|path| path.as_str()));
        manifest::write(&stage, &both.collect())?;
        stale.iter().try_for_each(|path| remove(folder, path))?;
        let written = stage.commit(staged)?;
        manifest::write(&stage, &current)?;
        Ok(written)
    }

    /// Writes these files below `folder`, replacing any of the same name and removing none.
    /// Returns how many were written.
    pub(crate) fn overwrite(&self, folder: &Path) -> Result<usize> {
        let stage = Stage::open(folder)?;
        let present = self.compare(folder, &BTreeSet::new())?;
        stage.commit(stage.write(self.changed(&present))?)
    }

    fn changed(&self, present: &BTreeMap<&str, Present>) -> Vec<(&str, &[u8])> {
        self.iter().filter(|(path, _)| present[path] != Present::Same).collect()
    }

    /// Looks at each file's place, refusing one that a link or a stranger's file stands before.
    fn compare(&self, folder: &Path, ours: &BTreeSet<String>) -> Result<BTreeMap<&str, Present>> {
        let parents: BTreeSet<&str> = self.0.keys().flat_map(|path| parents(path)).collect();
        for parent in parents.into_iter().filter(|parent| !ours.contains(*parent)) {
            let path = folder.join(parent);
            if fs::symlink_metadata(&path).is_ok_and(|found| !found.is_dir()) {
                return Err(in_the_way(&path, "a file or a link where a folder must go"));
            }
        }
        let compared = self.0.par_iter().map(|(name, content)| {
            let path = folder.join(name);
            let holds_ours =
                || ours.iter().any(|old| self::parents(old).any(|parent| parent == name));
            let present = match fs::symlink_metadata(&path) {
                Err(_) => Present::Nothing,
                Ok(found) if found.is_dir() && holds_ours() => Present::Nothing,
                Ok(found) if found.is_dir() => {
                    return Err(in_the_way(&path, "a folder where a file must go"));
                }
                Ok(found) if !found.is_file() || found.len() != content.len() as u64 => {
                    Present::Different
                }
                Ok(_) if fs::read(&path).is_ok_and(|old| old == *content) => Present::Same,
                Ok(_) => Present::Different,
            };
            Ok((name.as_str(), present))
        });
        compared.collect()
    }
}

fn in_the_way(path: &Path, what: &str) -> Error {
    Error::Usage(format!("`{}` is {what}; move it away", path.display()))
}

/// The folders on the way to `path`, outermost first.
fn parents(path: &str) -> impl DoubleEndedIterator<Item = &str> {
    path.match_indices('/').map(|(at, _)| &path[..at])
}

/// Removes a stale file, and the folders that this leaves empty.
fn remove(folder: &Path, path: &str) -> Result<()> {
    let kind =
        |path: &str| fs::symlink_metadata(folder.join(path)).map(|found| found.is_dir()).ok();
    if parents(path).all(|parent| kind(parent) == Some(true)) && kind(path) == Some(false) {
        let file = folder.join(path);
        fs::remove_file(&file).map_err(Error::io(&file))?;
        // The first folder that still holds something refuses, which ends the climb.
        parents(path).rev().all(|parent| fs::remove_dir(folder.join(parent)).is_ok());
    }
    Ok(())
}

/// The real path that `folder` has, or would have once it is made.
pub(crate) fn resolve(folder: &Path) -> io::Result<PathBuf> {
    let mut real = PathBuf::new();
    for part in std::path::absolute(folder)?.components() {
        match part {
            Component::ParentDir => drop(real.pop()),
            part => real.push(part),
        }
        real = real.canonicalize().unwrap_or(real);
    }
    Ok(real)
}

/// `value` as every JSON file is written: indented by two spaces, with a final newline.
pub(crate) fn pretty_json(value: &impl serde::Serialize) -> Vec<u8> {
    let mut json = serde_json::to_vec_pretty(value).expect("our values have only text for keys");
    json.push(b'\n');
    json
}
