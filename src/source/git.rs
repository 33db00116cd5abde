//! This file reads the git repository around a project: its tags, and its files at earlier commits.
//!
//! It runs the `git` program. Only [`repository_top`] and [`path_in_repository`] work where git is
//! not installed.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use super::path::{PathRules, SourcePath, stays_inside};
use crate::finding::{Error, Result};

/// Returns the top folder of the repository that `folder` is in. `folder` must be a real path,
/// which is absolute and has no symbolic links in it.
pub(crate) fn repository_top(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|ancestor| ancestor.join(".git").exists())
}

/// Returns the path to `folder` from the top of its repository. `folder` must be a real path.
pub(crate) fn path_in_repository(folder: &Path) -> Option<SourcePath> {
    let top = repository_top(folder)?;
    Some(SourcePath::between(top, folder))
}

pub(crate) struct Repository {
    /// The real path of the top folder of the working tree.
    pub(crate) top: PathBuf,
}

pub(crate) struct Tag {
    pub(crate) name: String,
    /// The date of the tag, as in `2026-01-31`. A lightweight tag has the date of its commit.
    pub(crate) date: String,
}

/// A file or a symbolic link of a commit.
pub(crate) struct Blob {
    /// The path from the top of the repository.
    pub(crate) path: String,
    /// The content of a file, or the target of a link.
    pub(crate) content: Vec<u8>,
    pub(crate) is_link: bool,
}

impl Repository {
    /// Finds the repository that `folder` is in.
    pub(crate) fn around(folder: &Path) -> Result<Repository> {
        let Some(top) = run_git(folder, &["rev-parse", "--show-toplevel"])? else {
            return Err(Error::Usage(format!("`{}` is not in a git repository", folder.display())));
        };
        let top = dunce::canonicalize(&top).map_err(Error::io(Path::new(&top)))?;
        Ok(Repository { top })
    }

    /// Returns the commit at which the current branch left `reference`, or the commit of
    /// `reference` itself if they share no history.
    ///
    /// A branch is compared with this commit, because it is not to blame for what has happened to
    /// `reference` since.
    pub(crate) fn fork_point(&self, reference: &str) -> Result<String> {
        let revision = format!("{reference}^{{commit}}");
        let arguments = ["rev-parse", "--verify", "--end-of-options", &revision];
        let Some(commit) = run_git(&self.top, &arguments)? else {
            return Err(Error::Usage(format!(
                "git does not know `{reference}`; in CI, fetch it first (`fetch-depth: 0`)"
            )));
        };

        let merge_base = run_git(&self.top, &["merge-base", &commit, "HEAD"])?;
        Ok(merge_base.unwrap_or(commit))
    }

    /// Returns all tags, oldest first.
    pub(crate) fn tags(&self) -> Result<Vec<Tag>> {
        let format = "--format=%(refname:lstrip=2) %(creatordate:short)";
        let arguments = ["for-each-ref", "--sort=creatordate", format, "refs/tags"];
        let Some(output) = run_git(&self.top, &arguments)? else {
            return Err(Error::Usage("git cannot list the tags".to_owned()));
        };

        let lines = output.lines().filter_map(|line| line.split_once(' '));
        Ok(lines.map(|(name, date)| Tag { name: name.to_owned(), date: date.to_owned() }).collect())
    }

    /// Returns the path that the file or folder at `path` had in `commit`, if git sees that it has
    /// moved since. Both paths are from the top of the repository.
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
        let output = run_git(&self.top, &arguments)?.unwrap_or_default();

        let fields: Vec<&str> = output.split('\0').collect();
        let (renames, _) = fields.as_chunks();
        Ok(renames.iter().find_map(|[_status, old_file, new_file]| {
            path_before_rename(path, Path::new(old_file), Path::new(new_file))
        }))
    }

    /// Returns the files of `commit` that `is_wanted` accepts, and all of its symbolic links.
    pub(crate) fn files(
        &self,
        commit: &str,
        is_wanted: impl Fn(&SourcePath) -> bool,
    ) -> Result<Vec<Blob>> {
        self.read_blobs(&self.list_tree(commit)?, is_wanted).ok_or_else(|| cannot_read(commit))
    }

    /// Returns the entries of `commit` as `git ls-tree` prints them, each ended by a zero byte.
    fn list_tree(&self, commit: &str) -> Result<String> {
        run_git(&self.top, &["ls-tree", "-r", "-z", commit])?.ok_or_else(|| cannot_read(commit))
    }

    /// Reads the wanted entries of `tree`. Returns `None` if git fails.
    fn read_blobs(&self, tree: &str, is_wanted: impl Fn(&SourcePath) -> bool) -> Option<Vec<Blob>> {
        let mut reader = ObjectReader::start(&self.top)?;

        let mut blobs = Vec::new();
        for entry in tree.split('\0').filter_map(TreeEntry::parse) {
            // The blobs are going to be written to disk, and a commit may have been crafted to
            // hold any path.
            let path = SourcePath::new(entry.path);
            let is_safe =
                stays_inside(entry.path, PathRules::NATIVE) && path.as_str() == entry.path;

            if is_safe && (entry.is_link || is_wanted(&path)) {
                let content = reader.read(entry.object_id)?;
                blobs.push(Blob { path: entry.path.to_owned(), content, is_link: entry.is_link });
            }
        }

        reader.finish()?;
        Some(blobs)
    }
}

/// Runs git in `folder`, and returns what it prints. Returns `None` if git runs, but fails.
fn run_git(folder: &Path, arguments: &[&str]) -> Result<Option<String>> {
    let output = Command::new("git")
        .current_dir(folder)
        .args(arguments)
        .stdin(Stdio::null())
        .output()
        .map_err(|error| Error::Usage(format!("cannot run git: {error}")))?;

    if !output.status.success() {
        return Ok(None);
    }
    Ok(Some(String::from_utf8_lossy(&output.stdout).trim_end_matches('\n').to_owned()))
}

fn cannot_read(commit: &str) -> Error {
    Error::Usage(format!("git cannot read the commit {commit}"))
}

/// Returns what `path` was called before, if the rename of `old_file` to `new_file` shows that.
///
/// Git only tracks files. If `old/a/b.yml` became `new/a/b.yml`, the folder `new` was called `old`.
fn path_before_rename(path: &Path, old_file: &Path, new_file: &Path) -> Option<PathBuf> {
    let rest = new_file.strip_prefix(path).ok()?;
    if !old_file.ends_with(rest) {
        return None;
    }
    old_file.ancestors().nth(rest.components().count()).map(Path::to_owned)
}

/// A file or a symbolic link in the output of `git ls-tree`.
struct TreeEntry<'a> {
    path: &'a str,
    object_id: &'a str,
    is_link: bool,
}

impl<'a> TreeEntry<'a> {
    /// Parses `<mode> <type> <object id>\t<path>`. Returns `None` for any other type than a blob,
    /// such as a submodule.
    fn parse(line: &'a str) -> Option<TreeEntry<'a>> {
        const LINK_MODE: &str = "120000";

        let (details, path) = line.split_once('\t')?;
        let details: Vec<&str> = details.split(' ').collect();
        let [mode, "blob", object_id] = details[..] else { return None };
        Some(TreeEntry { path, object_id, is_link: mode == LINK_MODE })
    }
}

/// A running `git cat-file --batch`, which reads any number of objects with a single process. Its
/// methods return `None` if git fails.
struct ObjectReader {
    process: Child,
    requests: ChildStdin,
    responses: BufReader<ChildStdout>,
}

impl ObjectReader {
    fn start(repository: &Path) -> Option<ObjectReader> {
        let mut process = Command::new("git")
            .current_dir(repository)
            .args(["cat-file", "--batch"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .ok()?;

        let requests = process.stdin.take()?;
        let responses = BufReader::new(process.stdout.take()?);
        Some(ObjectReader { process, requests, responses })
    }

    fn read(&mut self, object_id: &str) -> Option<Vec<u8>> {
        writeln!(self.requests, "{object_id}").ok()?;

        // The response is a line `<object id> <type> <size>`, then the content, then a newline.
        let mut header = String::new();
        self.responses.read_line(&mut header).ok()?;
        let size: usize = header.split_whitespace().nth(2)?.parse().ok()?;

        let mut content = vec![0; size + 1];
        self.responses.read_exact(&mut content).ok()?;
        content.truncate(size);
        Some(content)
    }

    /// Closes git's input, which makes it exit, and waits for that.
    fn finish(mut self) -> Option<()> {
        drop(self.requests);
        self.process.wait().ok()?;
        Some(())
    }
}
