//! Brings a folder in line with a plan. Each content is made, compared and staged in turn, so a
//! big site is never all in memory.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use rayon::prelude::*;

use super::stage::Stage;
use super::{manifest, parents};
use crate::error::{Error, Result};

/// Makes the content of a file.
pub(crate) type Make<'a> = Box<dyn Fn() -> Result<Cow<'a, [u8]>> + Send + Sync + 'a>;

/// One content, and every path that gets it.
pub(crate) struct Planned<'a> {
    pub(crate) paths: Vec<&'a str>,
    pub(crate) make: Make<'a>,
}

/// Makes `folder` hold a site. Files of an earlier build are replaced or removed, and all others
/// are left alone. `tick` hears of each step of the plan. Returns how many files were written.
pub(crate) fn publish(plan: &[Planned], folder: &Path, tick: &(dyn Fn() + Sync)) -> Result<usize> {
    let stage = Stage::open(folder)?;
    let earlier = manifest::read(folder)?;
    let staged = stage_changes(&stage, plan, Some(&earlier), tick)?;
    let current: BTreeSet<&str> = plan.iter().flat_map(|one| one.paths.iter().copied()).collect();
    let mut stale = earlier.iter().map(String::as_str).filter(|path| !current.contains(path));
    // Every file is on record before it appears, so a build that is killed strands none.
    manifest::write(&stage, &current.iter().copied().chain(stale.clone()).collect())?;
    stale.try_for_each(|path| remove(folder, path))?;
    stage.commit(&staged)?;
    manifest::write(&stage, &current)?;
    Ok(staged.len())
}

/// Writes below `folder`, replacing any file of the same name and removing none. Returns how many
/// were written.
pub(super) fn overwrite(plan: &[Planned], folder: &Path) -> Result<usize> {
    let stage = Stage::open(folder)?;
    let staged = stage_changes(&stage, plan, None, &|| ())?;
    stage.commit(&staged).map(|()| staged.len())
}

/// Stages each file that differs from what is there. If `ours` is given, only those may be replaced.
fn stage_changes<'a>(
    stage: &Stage,
    plan: &[Planned<'a>],
    ours: Option<&BTreeSet<String>>,
    tick: &(dyn Fn() + Sync),
) -> Result<Vec<&'a str>> {
    let is_ours = |path: &str| ours.is_some_and(|ours| ours.contains(path));
    let folders: BTreeSet<_> =
        plan.iter().flat_map(|one| &one.paths).flat_map(|path| parents(path)).collect();
    for path in
        folders.into_iter().filter(|path| !is_ours(path)).map(|path| stage.folder.join(path))
    {
        if fs::symlink_metadata(&path).is_ok_and(|found| !found.is_dir()) {
            return Err(in_the_way(&path, "is a file or a link where a folder must go"));
        }
    }
    let must_write = |name: &str, content: &[u8]| {
        let path = stage.folder.join(name);
        let Ok(found) = fs::symlink_metadata(&path) else { return Ok(true) };
        let holds_ours = || ours.into_iter().flatten().any(|old| parents(old).any(|up| up == name));
        let is_alike = found.is_file() && found.len() == content.len() as u64;
        if found.is_dir() && !holds_ours() {
            Err(in_the_way(&path, "is a folder where a file must go"))
        } else if is_alike && fs::read(&path).is_ok_and(|old| old == content) {
            Ok(false)
        } else if found.is_dir() || ours.is_none() || is_ours(name) {
            Ok(true)
        } else {
            Err(in_the_way(&path, "was not written by eventbook, so it will not be replaced"))
        }
    };
    let staged = plan.par_iter().with_max_len(4).map(|one| {
        let (content, mut staged) = ((one.make)()?, Vec::new());
        for &name in &one.paths {
            if must_write(name, &content)? {
                stage.write(name, &content)?;
                staged.push(name);
            }
        }
        tick();
        Ok(staged)
    });
    Ok(Error::gather(staged.collect())?.concat())
}

fn in_the_way(path: &Path, fault: &str) -> Error {
    Error::Usage(format!(
        "`{}` {fault}; move it away, or choose another folder with --out",
        path.display()
    ))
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
