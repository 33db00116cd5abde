//! Lists the files of a project's folders.

use std::collections::BTreeSet;
use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use walkdir::WalkDir;

use super::{Entry, OUTPUT_MANIFEST, SourcePath, Sources, unreadable};
use crate::finding::Finding;

/// What a walk met.
#[derive(Default)]
pub(crate) struct Listing {
    /// In order of path.
    pub(crate) files: Vec<SourcePath>,
    /// Symbolic links that lead out of the project. They are among the files too.
    pub(crate) links_outside: Vec<SourcePath>,
    /// Whether it has met a symbolic link, so that one file may have several names.
    pub(crate) has_links: bool,
    /// The folders of built sites, packages and caches.
    pub(crate) tool_folders: Vec<SourcePath>,
    pub(crate) findings: Vec<Finding>,
}

impl Sources {
    /// Every file below `folder`, as `walk` finds them.
    pub(crate) fn list(&self, folder: &SourcePath) -> Listing {
        self.walk(folder, &mut |_| true)
    }

    /// Lists `folder`, and each folder in it that `enter` accepts. Left out are hidden files,
    /// editors' litter and tooling. A link to a folder is followed unless the walk gets there anyway.
    pub(crate) fn walk(
        &self,
        folder: &SourcePath,
        enter: &mut dyn FnMut(&SourcePath) -> bool,
    ) -> Listing {
        let mut listing = Listing::default();
        let (mut waiting, mut listed) = (vec![folder.clone()], BTreeSet::new());
        while let Some(folder) = waiting.pop() {
            if let Entry::Folder(real) = self.entry(&folder) {
                let links = self.list_tree(&folder, &real, enter, &mut listed, &mut listing);
                waiting.extend(links.into_iter().rev());
            }
        }
        listing.files.sort();
        listing
    }

    /// Adds the files below `real` under the name `folder`. Returns the links to other folders.
    fn list_tree(
        &self,
        folder: &SourcePath,
        real: &SourcePath,
        enter: &mut dyn FnMut(&SourcePath) -> bool,
        listed: &mut BTreeSet<SourcePath>,
        listing: &mut Listing,
    ) -> Vec<SourcePath> {
        let start = self.absolute(real);
        let mut links = Vec::new();
        let mut entries = WalkDir::new(&start).into_iter();
        while let Some(entry) = entries.next() {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    let below = SourcePath::between(&start, error.path().unwrap_or(&start));
                    listing.findings.push(unreadable(&folder.join(below.as_str()), &error));
                    continue;
                }
            };
            let below = SourcePath::between(&start, entry.path());
            let (path, is_start) = (folder.join(below.as_str()), entry.depth() == 0);
            let is_wanted = is_start || !is_junk_name(path.file_name());
            if entry.file_type().is_dir() {
                let is_tooling = is_wanted && !is_start && self.is_tooling(entry.path());
                let is_entered = is_wanted && !is_tooling && (is_start || enter(&path));
                if is_entered && listed.insert(real.join(below.as_str())) {
                    self.read_log.listed(entry.path());
                } else {
                    entries.skip_current_dir();
                }
                if is_tooling {
                    listing.tool_folders.push(path);
                }
            } else if is_wanted && entry.file_type().is_file() {
                listing.files.push(path);
            } else if is_wanted {
                listing.has_links = true;
                match self.entry(&path) {
                    Entry::File(_) => listing.files.push(path),
                    // It is refused when it is read, if it ever is.
                    Entry::Outside => {
                        listing.links_outside.push(path.clone());
                        listing.files.push(path);
                    }
                    // A link to a folder above would bring in the whole project.
                    Entry::Folder(target) if real.below(&target).is_some() => {}
                    Entry::Folder(target) => {
                        if !target.is_hidden()
                            && !self.is_tooling(&self.absolute(&target))
                            && enter(&path)
                        {
                            links.push(path);
                        }
                    }
                    Entry::Missing => {}
                }
            }
        }
        links.sort();
        links
    }

    fn is_tooling(&self, folder: &Path) -> bool {
        if folder.ends_with("node_modules") {
            return true;
        }
        // A watcher hears of a new file in a listed folder unless the file is hidden, as the manifest is.
        self.read_log.looked_up(&folder.join(OUTPUT_MANIFEST));
        let markers = [OUTPUT_MANIFEST, "CACHEDIR.TAG", "pyvenv.cfg"].map(|name| folder.join(name));
        let Some(found) = markers.iter().find(|marker| marker.exists()) else { return false };
        self.read_log.looked_up(found);
        true
    }

    /// The rules of the `.gitignore` that is in `folder`.
    pub(crate) fn gitignore(&self, folder: &SourcePath) -> Option<Gitignore> {
        let Entry::File(path) = self.entry(&folder.join(".gitignore")) else { return None };
        let text = self.text(&path).ok()?;
        let mut builder = GitignoreBuilder::new(".");
        for line in text.content.lines() {
            // Git too passes over a pattern that is malformed.
            let _ = builder.add_line(None, line);
        }
        builder.build().ok()
    }

    /// The folders directly in `folder`, in order of name. A watcher is not told of this look.
    pub(crate) fn subfolders(&self, folder: &SourcePath) -> Vec<SourcePath> {
        let entries = WalkDir::new(self.absolute(folder)).min_depth(1).max_depth(1).into_iter();
        let folders = entries.flatten().filter(|entry| entry.file_type().is_dir());
        let names = folders.map(|entry| entry.file_name().to_string_lossy().into_owned());
        let mut paths: Vec<_> =
            names.filter(|name| !is_junk_name(name)).map(|name| folder.join(&name)).collect();
        paths.sort();
        paths
    }
}

/// Whether a file name is one that editors, merges and operating systems leave behind.
pub(crate) fn is_junk_name(name: &str) -> bool {
    name.starts_with(['.', '#', '~'])
        || [".bak", ".orig", ".rej", ".swp", ".tmp", "~"].iter().any(|end| name.ends_with(end))
        || ["Thumbs.db", "desktop.ini", "__MACOSX"].contains(&name)
}
