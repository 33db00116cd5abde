//! Brings a folder in line with a plan. Each content is made, compared and staged in turn, so a
//! big site is never all in memory.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fs;
use std::path::Path;

use rayon::prelude::*;

use super::manifest::{Hashes, Manifest, hash};
use super::stage::Stage;
use super::{Content, PlannedFile, parents, write_pretty_json};
use crate::finding::{Error, Result};
use crate::source::OUTPUT_MANIFEST;

/// What writing a plan came to.
pub(crate) struct PublishSummary {
    /// How many files were new or changed.
    pub(crate) count: usize,
    /// The size of all the files.
    pub(crate) bytes: u64,
    /// Files of an earlier build that would have been removed, had nobody edited them.
    pub(crate) spared: Vec<String>,
}

/// Makes `folder` hold a site. Files that are as an earlier build wrote them are replaced or removed,
/// and unless `force`, all others are left alone. `tick` hears of each step of the plan.
pub(crate) fn publish(
    plan: &[PlannedFile],
    folder: &Path,
    overwrite: super::Overwrite,
    tick: &(dyn Fn() + Sync),
) -> Result<PublishSummary> {
    let stage = Stage::open(folder)?;
    let force = overwrite == super::Overwrite::Any;
    let manifest = Manifest::read(folder)?;
    let current: BTreeSet<&str> = plan.iter().flat_map(|one| one.paths.iter().copied()).collect();
    let (mut stale, mut spared) = (Hashes::new(), Vec::new());
    for name in manifest.names().filter(|name| !current.contains(name)) {
        match plain_file(folder, name) {
            Some(content) if force || manifest.has(name, &content) => {
                drop(stale.insert(name.to_owned(), hash(&content)))
            }
            Some(_) => spared.push(name.to_owned()),
            None => {}
        }
    }
    let refusal = |name: &str, old: &[u8], _: &[u8]| match manifest.lists(name) {
        _ if force || manifest.has(name, old) => None,
        true => Some("has been edited since eventbook wrote it"),
        false => Some("was not written by eventbook"),
    };
    let files =
        stage_changes(&stage, plan, &stale.keys().map(String::as_str).collect(), &refusal, tick)?;
    let staged: Vec<_> = files.iter().filter(|file| file.is_staged).map(|file| file.name).collect();
    let bytes = files.iter().map(|file| file.bytes).sum();
    let mut earlier = stale.clone();
    earlier.extend(
        files.iter().filter_map(|file| Some((file.name.to_owned(), file.replaces.clone()?))),
    );
    let hashes: Hashes = files.into_iter().map(|file| (file.name.to_owned(), file.hash)).collect();
    // Every file is on record before it appears, so a build that is killed strands none.
    if !earlier.is_empty() {
        record(&stage, &Manifest::new(hashes.clone(), earlier))?;
        stale.keys().try_for_each(|name| stage.remove(name))?;
        stage.put(&staged)?;
        record(&stage, &Manifest::new(hashes, Hashes::new()))?;
    } else {
        record(&stage, &Manifest::new(hashes, Hashes::new()))?;
        stage.put(&staged)?;
    }
    stage.finish();
    Ok(PublishSummary { count: staged.len(), bytes, spared })
}

fn record(stage: &Stage, manifest: &Manifest) -> Result<()> {
    let (own, _) =
        stage.write_streamed(OUTPUT_MANIFEST, &|out| write_pretty_json(manifest, out))?;
    if fs::read(stage.folder.join(OUTPUT_MANIFEST)).is_ok_and(|old| hash(&old) == own) {
        return Ok(());
    }
    stage.put_one(OUTPUT_MANIFEST)
}

/// The content of the file `name`, unless it or a folder on the way to it is a link.
fn plain_file(folder: &Path, name: &str) -> Option<Vec<u8>> {
    let kind = |path: &str| fs::symlink_metadata(folder.join(path)).ok();
    let is_plain = parents(name).all(|parent| kind(parent).is_some_and(|found| found.is_dir()))
        && kind(name)?.is_file();
    is_plain.then(|| fs::read(folder.join(name)).ok())?
}

/// Why the file with a name, and this old content, may not get this new one.
pub(super) type Refusal<'r> = dyn Fn(&str, &[u8], &[u8]) -> Option<&'static str> + Sync + 'r;

/// Writes below `folder`, and removes the files in `stale`. `before` is called once nothing is known
/// to stand in the way. Returns how many files were written.
pub(super) fn overwrite(
    plan: &[PlannedFile],
    folder: &Path,
    stale: &[String],
    refusal: &Refusal,
    before: &dyn Fn() -> Result<()>,
) -> Result<usize> {
    let stage = Stage::open(folder)?;
    let files =
        stage_changes(&stage, plan, &stale.iter().map(String::as_str).collect(), refusal, &|| ())?;
    let staged: Vec<_> = files.iter().filter(|file| file.is_staged).map(|file| file.name).collect();
    before()?;
    stale.iter().try_for_each(|name| stage.remove(name))?;
    stage.put(&staged)?;
    stage.finish();
    Ok(staged.len())
}

/// One file of a plan.
struct Outcome<'a> {
    name: &'a str,
    hash: String,
    bytes: u64,
    /// Whether it differs from what is there.
    is_staged: bool,
    /// The hash of what is there, if that differs.
    replaces: Option<String>,
}

/// Stages each file that differs from what is there. The files in `stale` are about to go.
fn stage_changes<'a>(
    stage: &Stage,
    plan: &[PlannedFile<'a>],
    stale: &BTreeSet<&str>,
    refusal: &Refusal,
    tick: &(dyn Fn() + Sync),
) -> Result<Vec<Outcome<'a>>> {
    let folders: BTreeSet<_> =
        plan.iter().flat_map(|one| &one.paths).flat_map(|path| parents(path)).collect();
    let mut absent = HashSet::new();
    for name in folders.difference(stale) {
        let path = stage.folder.join(name);
        match fs::symlink_metadata(&path) {
            Ok(found) if found.is_dir() => {}
            Ok(_) => return Err(in_the_way(&path, "is a file or a link where a folder must go")),
            Err(_) => _ = absent.insert(*name),
        }
    }
    // What is there, unless there is no file.
    let present = |name: &str| {
        if parents(name).next_back().is_some_and(|folder| absent.contains(folder)) {
            return Ok(None);
        }
        let path = stage.folder.join(name);
        let holds_stale = || stale.iter().any(|old| parents(old).any(|up| up == name));
        match fs::symlink_metadata(&path) {
            Ok(found) if found.is_file() => fs::read(&path).map(Some).map_err(Error::io(&path)),
            Ok(found) if !found.is_dir() => {
                Err(in_the_way(&path, "is a link or a device where a file must go"))
            }
            Ok(_) if !holds_stale() => Err(in_the_way(&path, "is a folder where a file must go")),
            _ => Ok(None),
        }
    };
    // Where a disk ignores letter case, a stale file also answers to the name that takes its place.
    let stale_by_lowercase: HashMap<_, _> =
        stale.iter().map(|old| (old.to_lowercase(), *old)).collect();
    let is_about_to_go = |name: &str, content: &Vec<u8>| {
        let twin = stale_by_lowercase.get(&name.to_lowercase());
        twin.is_some_and(|old| plain_file(stage.folder, old).as_ref() == Some(content))
    };
    let outcomes = plan.par_iter().with_max_len(4).map(|one| {
        let mut outcomes = Vec::with_capacity(one.paths.len());
        // A streamed file is staged at once, and is never in memory. It stays behind if it has not changed.
        let (content, (own_hash, bytes)) = match &one.content {
            Content::Whole(make) => {
                let content = make()?;
                let summary = (hash(&content), content.len() as u64);
                (Some(content), summary)
            }
            Content::Streamed(write) => (None, stage.write_streamed(one.paths[0], write)?),
        };
        for &name in &one.paths {
            let old = present(name)?.filter(|old| !is_about_to_go(name, old));
            let is_staged = old.as_deref().is_none_or(|old| hash(old) != own_hash);
            let old = if is_staged { old } else { None };
            if let Some(fault) = old
                .as_ref()
                .and_then(|old| refusal(name, old, content.as_deref().unwrap_or_default()))
            {
                let fault = format!("{fault}, so it will not be replaced without --force");
                return Err(in_the_way(&stage.folder.join(name), &fault));
            }
            if is_staged && let Some(content) = &content {
                stage.write(name, content)?;
            }
            outcomes.push(Outcome {
                name,
                hash: own_hash.clone(),
                bytes,
                is_staged,
                replaces: old.as_deref().map(hash),
            });
        }
        tick();
        Ok(outcomes)
    });
    Ok(Error::gather(outcomes.collect())?.into_iter().flatten().collect())
}

fn in_the_way(path: &Path, fault: &str) -> Error {
    Error::Usage(format!(
        "`{}` {fault}; move it away, or choose another folder with --out",
        path.display()
    ))
}
