//! The git repository around a project: where it begins, its tags, and its files at an earlier commit.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::{PathRules, SourcePath, stays_inside};
use crate::finding::{Error, Result};

/// A file of a commit.
pub(crate) struct Blob {
    /// From the top of the repository.
    pub(crate) path: String,
    pub(crate) content: Vec<u8>,
    pub(crate) is_link: bool,
}

pub(crate) struct Repository {
    pub(crate) top: PathBuf,
}

pub(crate) struct Tag {
    pub(crate) name: String,
    /// That of the tag, or of its commit if it has none. As in `2026-01-31`.
    pub(crate) date: String,
}

/// Returns the top of the repository that `folder`, a real path, is in. Git need not be installed.
pub(crate) fn repository_top(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|above| above.join(".git").exists())
}

/// Returns the path to `folder`, a real path, from the top of the repository that it is in.
pub(crate) fn path_in_repository(folder: &Path) -> Option<SourcePath> {
    let top = repository_top(folder)?;
    Some(SourcePath::between(top, folder))
}

fn git(folder: &Path, arguments: &[&str]) -> Result<Option<String>> {
    let output =
        Command::new("git").current_dir(folder).args(arguments).stdin(Stdio::null()).output();
    let output = output.map_err(|error| Error::Usage(format!("cannot run git: {error}")))?;
    Ok(output
        .status
        .success()
        .then(|| String::from_utf8_lossy(&output.stdout).trim_end_matches('\n').to_owned()))
}

impl Repository {
    pub(crate) fn around(folder: &Path) -> Result<Repository> {
        let top = git(folder, &["rev-parse", "--show-toplevel"])?.ok_or_else(|| {
            Error::Usage(format!("`{}` is not in a git repository", folder.display()))
        })?;
        Ok(Repository { top: dunce::canonicalize(&top).map_err(Error::io(Path::new(&top)))? })
    }

    /// The commit at which the current branch left `reference`. What has happened to `reference`
    /// since then is not the branch's doing.
    pub(crate) fn fork_point(&self, reference: &str) -> Result<String> {
        let commit = git(
            &self.top,
            &["rev-parse", "--verify", "--end-of-options", &format!("{reference}^{{commit}}")],
        )?;
        let commit = commit.ok_or_else(|| {
            Error::Usage(format!(
                "git does not know `{reference}`; in CI, fetch it first (`fetch-depth: 0`)"
            ))
        })?;
        Ok(git(&self.top, &["merge-base", &commit, "HEAD"])?.unwrap_or(commit))
    }

    /// Oldest first.
    pub(crate) fn tags(&self) -> Result<Vec<Tag>> {
        let format = "--format=%(refname:lstrip=2) %(creatordate:short)";
        let listing = git(&self.top, &["for-each-ref", "--sort=creatordate", format, "refs/tags"])?;
        let listing = listing.ok_or_else(|| Error::Usage("git cannot list the tags".to_owned()))?;
        let pairs = listing.lines().filter_map(|line| line.split_once(' '));
        Ok(pairs.map(|(name, date)| Tag { name: name.to_owned(), date: date.to_owned() }).collect())
    }

    /// What the file or folder at `path` was called in `commit`, if git sees that it has moved.
    pub(crate) fn former_path(&self, commit: &str, path: &Path) -> Result<Option<PathBuf>> {
        let arguments = [
            "diff",
            "--no-ext-diff",
            "--find-renames=30%",
            "--diff-filter=R",
            "--name-status",
            "-z",
            commit,
        ];
        let listing = git(&self.top, &arguments)?.unwrap_or_default();
        let fields: Vec<_> = listing.split('\0').collect();
        Ok(fields.chunks_exact(3).find_map(|rename| {
            let (old, rest) = (Path::new(rename[1]), Path::new(rename[2]).strip_prefix(path).ok()?);
            let folder = old.ancestors().nth(rest.components().count())?;
            old.ends_with(rest).then(|| folder.to_owned())
        }))
    }

    /// The symbolic links of `commit`, and its files that `is_wanted`.
    pub(crate) fn files(
        &self,
        commit: &str,
        is_wanted: impl Fn(&SourcePath) -> bool,
    ) -> Result<Vec<Blob>> {
        let failed = || Error::Usage(format!("git cannot read the commit {commit}"));
        let listing = git(&self.top, &["ls-tree", "-r", "-z", commit])?.ok_or_else(failed)?;
        let mut command = Command::new("git");
        command
            .current_dir(&self.top)
            .args(["cat-file", "--batch"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut child = command.spawn().map_err(|_| failed())?;
        let (mut requests, answers) =
            child.stdin.take().zip(child.stdout.take()).ok_or_else(failed)?;
        let mut answers = BufReader::new(answers);
        let mut read = |object: &str| {
            let mut header = String::new();
            writeln!(requests, "{object}").and_then(|()| answers.read_line(&mut header)).ok()?;
            let mut content = vec![0; header.split_whitespace().nth(2)?.parse::<usize>().ok()? + 1];
            answers.read_exact(&mut content).ok()?;
            content.pop().map(|_| content)
        };
        let mut blobs = Vec::new();
        for (details, path) in listing.split('\0').filter_map(|entry| entry.split_once('\t')) {
            let [mode, "blob", object] = details.split(' ').collect::<Vec<_>>()[..] else {
                continue;
            };
            let (is_link, normal) = (mode == "120000", SourcePath::new(path));
            if stays_inside(path, PathRules::NATIVE)
                && normal.as_str() == path
                && (is_link || is_wanted(&normal))
            {
                blobs.push(Blob {
                    path: path.to_owned(),
                    content: read(object).ok_or_else(failed)?,
                    is_link,
                });
            }
        }
        drop(requests);
        child.wait().map_err(|_| failed())?;
        Ok(blobs)
    }
}
