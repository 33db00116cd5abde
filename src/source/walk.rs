//! This file lists the files below a project's folders.
//!
//! A walk skips hidden files, editors' backups, the files that a build of a site wrote, and tool
//! folders: those that hold installed packages or a cache. It follows symbolic links, but lists no
//! folder twice.

use std::collections::BTreeSet;
use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rayon::prelude::*;
use walkdir::WalkDir;

use super::built_site::BuiltSite;
use super::path::{SourcePath, is_junk_name};
use super::sources::{Entry, Sources, unreadable};
use crate::finding::Finding;

/// A folder with one of these files in it is a cache or a Python environment.
const TOOL_FOLDER_MARKERS: [&str; 2] = ["CACHEDIR.TAG", "pyvenv.cfg"];

/// The result of a walk.
#[derive(Default)]
pub(crate) struct Listing {
    /// The files that were found, sorted by path.
    pub(crate) files: Vec<SourcePath>,
    /// The symbolic links that lead out of the project. They are among the `files` too.
    pub(crate) links_outside: Vec<SourcePath>,
    /// The symbolic links that lead to nothing that can be read. They are not among the `files`.
    pub(crate) broken_links: Vec<SourcePath>,
    /// Whether the walk met a symbolic link. If so, one file may be listed under several paths.
    pub(crate) has_links: bool,
    /// The tool folders that were skipped, and the folders that have nothing but a built site.
    pub(crate) tool_folders: Vec<SourcePath>,
    /// The findings for the folders that could not be read.
    pub(crate) findings: Vec<Finding>,
}

impl Sources {
    /// Lists the files below `folder`, at any depth.
    pub(crate) fn list(&self, folder: &SourcePath) -> Listing {
        self.walk(folder, &mut |_| true)
    }

    /// Lists the files below `folder`, but only enters the subfolders that `should_enter` accepts.
    pub(crate) fn walk(
        &self,
        folder: &SourcePath,
        should_enter: &mut dyn FnMut(&SourcePath) -> bool,
    ) -> Listing {
        self.walk_from(folder, Start::Found, should_enter)
    }

    /// Walks a folder of definitions. If that is itself a built site, or a part of one, then the
    /// user wants that site's files to be read.
    pub(crate) fn walk_definitions(
        &self,
        folder: &SourcePath,
        should_enter: &mut dyn FnMut(&SourcePath) -> bool,
    ) -> Listing {
        self.walk_from(folder, Start::Named, should_enter)
    }

    fn walk_from(
        &self,
        folder: &SourcePath,
        start: Start,
        should_enter: &mut dyn FnMut(&SourcePath) -> bool,
    ) -> Listing {
        let mut walker = Walker {
            sources: self,
            should_enter,
            sites: Vec::new(),
            listed_folders: BTreeSet::new(),
            listing: Listing::default(),
        };

        // Links to folders wait until the tree that they are in has been listed. So a folder that
        // the walk reaches anyway is listed under its real path.
        let mut pending = vec![folder.clone()];
        while let Some(tree) = pending.pop() {
            let Entry::Folder(real) = self.entry(&tree) else { continue };
            let is_named = start == Start::Named && tree == *folder;
            if is_named || walker.note_sites_around(&real) {
                let links = walker.list_tree(&tree, &real);
                pending.extend(links.into_iter().rev());
            }
        }

        walker.listing.files.sort();
        walker.note_sites_without_input();
        walker.listing
    }

    /// Returns the folders directly in `folder`, sorted by name. Unlike a walk, this does not check
    /// that `folder` may be read.
    pub(crate) fn subfolders(&self, folder: &SourcePath) -> Vec<SourcePath> {
        let absolute = self.absolute(folder);
        self.read_log.record_listing(&absolute);

        let mut subfolders = Vec::new();
        for entry in WalkDir::new(absolute).min_depth(1).max_depth(1) {
            let Ok(entry) = entry.inspect_err(|error| self.record_walk_error(error)) else {
                continue;
            };
            let name = entry.file_name().to_string_lossy();
            if entry.file_type().is_dir() && !is_junk_name(&name) {
                subfolders.push(folder.join(&name));
            }
        }

        subfolders.sort();
        subfolders
    }

    /// Returns the rules of the `.gitignore` in `folder`, if there is one.
    pub(crate) fn gitignore(&self, folder: &SourcePath) -> Result<Option<Gitignore>, Finding> {
        let Entry::File(path) = self.entry(&folder.join(".gitignore")) else { return Ok(None) };
        // Git does not mind what encoding a comment is in.
        let text = self.lossy_text(&path)?;

        let mut builder = GitignoreBuilder::new(".");
        for line in text.content.lines() {
            // A malformed pattern is skipped, as git skips it.
            let _ = builder.add_line(None, line);
        }
        Ok(builder.build().ok())
    }

    fn record_walk_error(&self, error: &walkdir::Error) {
        if let Some(cause) = error.io_error() {
            self.read_log.record_failure(cause);
        }
    }
}

/// How the folder in which a walk starts was chosen.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Named,
    Found,
}

/// A regular file that a walk has come to.
struct FoundFile {
    path: SourcePath,
    real_path: SourcePath,
}

/// The state of one walk.
struct Walker<'a> {
    sources: &'a Sources,
    should_enter: &'a mut dyn FnMut(&SourcePath) -> bool,
    /// The built sites that the walk has entered, or has started in.
    sites: Vec<BuiltSite>,
    /// The real paths of the folders that have been entered.
    listed_folders: BTreeSet<SourcePath>,
    listing: Listing,
}

impl Walker<'_> {
    /// Lists the files below `folder`, whose real path is `real`, without following links to other
    /// folders. Returns those links, sorted.
    fn list_tree(&mut self, folder: &SourcePath, real: &SourcePath) -> Vec<SourcePath> {
        let top = self.sources.absolute(real);
        let mut folder_links = Vec::new();
        let mut beside_sites = Vec::new();

        let mut entries = WalkDir::new(&top).into_iter();
        while let Some(entry) = entries.next() {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    self.sources.record_walk_error(&error);
                    let relative = SourcePath::between(&top, error.path().unwrap_or(&top));
                    self.listing.findings.push(unreadable(&folder.join(relative.as_str()), error));
                    continue;
                }
            };
            let relative = SourcePath::between(&top, entry.path());
            let path = folder.join(relative.as_str());

            if entry.file_type().is_dir() {
                let real_path = real.join(relative.as_str());
                let is_wanted = entry.depth() == 0
                    || (self.accept_subfolder(path, entry.path()) && self.note_site(&real_path));
                if is_wanted && self.listed_folders.insert(real_path) {
                    self.sources.read_log.record_listing(entry.path());
                } else {
                    entries.skip_current_dir();
                }
            } else if is_junk_name(path.file_name()) {
                continue;
            } else if !entry.file_type().is_file() {
                self.visit_link(path, real, &mut folder_links);
            } else if self.sites.is_empty() {
                self.listing.files.push(path);
            } else {
                beside_sites.push(FoundFile { path, real_path: real.join(relative.as_str()) });
            }
        }
        self.add_unless_built(beside_sites);

        folder_links.sort();
        folder_links
    }

    /// Lists those of `files` that no build of a site wrote.
    fn add_unless_built(&mut self, files: Vec<FoundFile>) {
        let sites = &self.sites;
        let sources = self.sources;
        let others = files
            .into_par_iter()
            .filter(|file| !sites.iter().any(|site| site.wrote(&file.real_path, sources)));
        self.listing.files.par_extend(others.map(|file| file.path));
    }

    /// Notes the built site in the folder whose real path is `real`, if there is one. Returns
    /// whether the folder can be listed, which it cannot if the site's manifest is unusable.
    fn note_site(&mut self, real: &SourcePath) -> bool {
        if self.sites.iter().any(|site| site.folder == *real) {
            return true;
        }

        match self.sources.built_site(real) {
            Ok(site) => {
                self.sites.extend(site);
                true
            }
            Err(warning) => {
                self.listing.tool_folders.push(real.clone());
                self.listing.findings.push(warning);
                false
            }
        }
    }

    /// Does what [`Self::note_site`] does, for `real` and for each folder between it and the root.
    fn note_sites_around(&mut self, real: &SourcePath) -> bool {
        let mut folder = real.clone();
        while folder != SourcePath::default() && !folder.is_outside_root() {
            if !self.note_site(&folder) {
                return false;
            }
            folder = folder.parent();
        }
        true
    }

    /// Adds each site in whose folder no other file was found to the folders that were skipped.
    fn note_sites_without_input(&mut self) {
        for site in &self.sites {
            if !self.listing.files.iter().any(|file| file.below(&site.folder).is_some()) {
                self.listing.tool_folders.push(site.folder.clone());
            }
        }
    }

    /// Returns whether to enter the folder at `path`. A tool folder is noted in the listing
    /// instead.
    fn accept_subfolder(&mut self, path: SourcePath, absolute: &Path) -> bool {
        if is_junk_name(path.file_name()) {
            return false;
        }
        if self.is_tool_folder(absolute) {
            self.listing.tool_folders.push(path);
            return false;
        }
        (self.should_enter)(&path)
    }

    /// Handles the symbolic link at `path`, which is in the tree whose real path is `tree`. If it
    /// leads to a folder that should be listed, it is added to `folder_links`.
    fn visit_link(
        &mut self,
        path: SourcePath,
        tree: &SourcePath,
        folder_links: &mut Vec<SourcePath>,
    ) {
        self.listing.has_links = true;

        match self.sources.entry(&path) {
            Entry::File(_) => self.listing.files.push(path),
            // Such a link is only an error if something tries to read it.
            Entry::Outside => {
                self.listing.links_outside.push(path.clone());
                self.listing.files.push(path);
            }
            Entry::Folder(target) => {
                // A link to a folder above the tree would bring in the whole project.
                let leads_up = tree.below(&target).is_some();
                if !leads_up
                    && !target.is_hidden()
                    && !self.is_tool_folder(&self.sources.absolute(&target))
                    && (self.should_enter)(&path)
                {
                    folder_links.push(path);
                }
            }
            Entry::Missing => self.listing.broken_links.push(path),
        }
    }

    fn is_tool_folder(&self, folder: &Path) -> bool {
        if folder.ends_with("node_modules") {
            return true;
        }

        for name in TOOL_FOLDER_MARKERS {
            let marker = folder.join(name);
            if marker.exists() {
                self.sources.read_log.record_lookup(&marker);
                return true;
            }
        }
        false
    }
}
