//! Finds the resource that the part of a reference before its `#` names, and reads its file if that
//! has not been read yet. A *resource* is a document, or a schema inside one that has its own
//! `$id`.
//!
//! The name is tried as an `$id` first, and then as a path. If both fail, `guess.rs` looks for the
//! file that was probably meant.

use std::collections::BTreeSet;
use std::sync::Arc;

use url::Url;

use super::guess::shared_folder_count;
use super::index::{Reference, Resource, percent_decode};
use super::{Resolver, Unresolved};
use crate::finding::{Code, Finding, did_you_mean, nearest};
use crate::schema::{DocumentId, Draft};
use crate::source::{Document, Entry, SourcePath};

/// A path that leads nowhere is tried with each of these extensions in place of its own.
const EXTENSIONS: [&str; 9] =
    ["yml", "yaml", "json", "schema.json", "jsonc", "json5", "YML", "YAML", "JSON"];

impl Resolver<'_> {
    /// Returns the resource that `reference` names, when it is written in the resource `from`.
    pub(super) fn find_resource(
        &mut self,
        reference: &Reference,
        from: &Resource,
    ) -> Result<Arc<Resource>, Unresolved> {
        let referrer = from.location.document;

        let with_id = self.resources_with_id(reference, referrer)?;
        if let Some(local) = with_id.iter().find(|found| found.location.document == referrer) {
            return Ok(local.clone());
        }
        if let [only] = &with_id[..] {
            return Ok(only.clone());
        }

        // No resource has this id, or several have, as the versions of one type often do. In both
        // cases the path decides.
        let failure = match self.find_by_path(reference, referrer) {
            Ok(document) => return Ok(self.index.roots[&document].clone()),
            Err(failure) => failure,
        };
        if let Some(closest) = self.closest_resource(with_id, referrer) {
            return Ok(closest);
        }

        // A file that exists but cannot be read is the right one, so there is nothing to guess.
        if matches!(failure, Unresolved::BadFile(_)) {
            return Err(failure);
        }
        let Some(guess) = self.guess_file(reference.name(), from) else { return Err(failure) };
        let document = self.load(guess, referrer)?;
        Ok(self.index.roots[&document].clone())
    }

    /// Returns the resources whose `$id` is the one that `reference` names. It first adds any
    /// documents with that id that were given to [`Resolver::offer`] and have not been needed so
    /// far.
    fn resources_with_id(
        &mut self,
        reference: &Reference,
        referrer: DocumentId,
    ) -> Result<Vec<Arc<Resource>>, Unresolved> {
        for id in [reference.name(), &reference.absolute_url] {
            for path in self.offered_by_id.remove(id).unwrap_or_default() {
                self.load(path, referrer)?;
            }
        }

        let resources = &self.index.resources;
        let found =
            resources.get(&reference.absolute_url).or_else(|| resources.get(reference.name()));
        Ok(found.cloned().unwrap_or_default())
    }

    /// Returns the resource whose folder is closest to that of `referrer`, and of those the one
    /// that was added last, which is taken to be the newest version.
    fn closest_resource(
        &self,
        resources: Vec<Arc<Resource>>,
        referrer: DocumentId,
    ) -> Option<Arc<Resource>> {
        let referrer_path = self.set.document(referrer).path();
        resources.into_iter().max_by_key(|resource| {
            let document = resource.location.document;
            (shared_folder_count(self.set.document(document).path(), referrer_path), document)
        })
    }

    /// Returns the document of the file that `reference` names by a path, or by a mirrored URL.
    fn find_by_path(
        &mut self,
        reference: &Reference,
        referrer: DocumentId,
    ) -> Result<DocumentId, Unresolved> {
        let name = reference.name();
        let referrer_path = self.set.document(referrer).path();

        // Most references are a plain relative path to a file that is known already.
        let is_plain = !name.starts_with('/') && !name.contains([':', '%']);
        if is_plain && let Some(Ok(known)) = self.files.get(&referrer_path.parent().join(name)) {
            return Ok(*known);
        }

        let local_path = as_local_path(name);
        let mirrored_path = self.mirrored_path(&reference.absolute_url);
        if local_path.is_none() && mirrored_path.is_none() {
            return Err(outside_project(name));
        }

        let decoded_name = percent_decode(local_path.unwrap_or(name));
        let mut candidates = Vec::new();
        if local_path.is_some() {
            candidates = self.candidate_paths(&decoded_name, referrer_path);
        }
        candidates.extend(mirrored_path);

        for candidate in candidates.iter().flat_map(with_each_extension) {
            if let Some(path) = self.existing(candidate) {
                return self.load(path, referrer);
            }
        }

        let expected = candidates.into_iter().next().unwrap_or_default();
        Err(self.no_such_file(&decoded_name, &expected))
    }

    /// Returns the path of the local copy of `url`. A *mirror* pairs a URL prefix with a folder of
    /// such copies, and comes from `[refs]` in `site.toml`. The longest prefix wins.
    fn mirrored_path(&self, url: &str) -> Option<SourcePath> {
        let mirrors = self.mirrors.iter().filter(|(prefix, _)| url.starts_with(prefix));
        let (prefix, folder) = mirrors.max_by_key(|(prefix, _)| prefix.len())?;
        Some(folder.join(&percent_decode(&url[prefix.len()..])))
    }

    /// Returns the files that `path` may mean in the file at `referrer_path`, the likeliest first.
    fn candidate_paths(&self, path: &str, referrer_path: &SourcePath) -> Vec<SourcePath> {
        if matches!(path, "." | "./") {
            return vec![referrer_path.clone()];
        }

        let mut candidates = Vec::new();
        if !path.starts_with('/') {
            candidates.push(referrer_path.parent().join(path));
        }
        candidates.extend(self.folders.iter().map(|folder| folder.join(path)));
        candidates
    }

    /// Returns the real path of the file at `path`, if there is one.
    fn existing(&self, path: SourcePath) -> Option<SourcePath> {
        if self.files.contains_key(&path) {
            return Some(path);
        }
        match self.sources.entry(&path) {
            Entry::File(real_path) => Some(real_path),
            _ => None,
        }
    }

    /// Explains why the reference to `name` found no file. `expected` is where it should have been.
    fn no_such_file(&self, name: &str, expected: &SourcePath) -> Unresolved {
        if self.sources.entry(expected) == Entry::Outside {
            let message = format!("`{name}` leads outside the project");
            let hint = "move the file into the project, or name its folder with --definitions";
            return Unresolved::BadReference(Finding::new(Code::OutsideRoot, message).help(hint));
        }

        // Aliases are global names of schemas, such as those of Avro types. They are sorted so that
        // a tie between two of them always ends the same way.
        let aliases: BTreeSet<_> = self.aliases.keys().map(String::as_str).collect();
        if let Some(alias) = nearest(name, aliases) {
            let hint = format!("did you mean `{alias}`?");
            return Unresolved::dangling(format!("nothing is called `{name}`"), hint);
        }

        let known_paths = self.set.documents.iter().map(|document| document.path().as_str());
        let hint =
            did_you_mean(expected.as_str(), known_paths, "a path is relative to the file it is in");
        let message = format!("`$ref` to `{name}` leads nowhere: there is no `{expected}`");
        Unresolved::dangling(message, hint)
    }

    /// Returns the document of the file at `path`, which is read and added if it is new.
    fn load(&mut self, path: SourcePath, referrer: DocumentId) -> Result<DocumentId, Unresolved> {
        if let Some(known) = self.files.get(&path) {
            return known.clone().map_err(Unresolved::BadFile);
        }

        let document = match self.offered.remove(&path) {
            Some(offered) => Ok(offered),
            None => self.sources.document(&path),
        };
        let loaded = document.map(|document| self.add_referred(document, referrer));
        self.files.insert(path, loaded.clone());
        loaded.map_err(Unresolved::BadFile)
    }

    /// Adds a document that `referrer` has led to. A container is a file such as an AsyncAPI
    /// document, which has schemas inside it but is not one. A file that a container refers to may
    /// hold anything, so it is taken for a container too, unless it declares a draft.
    fn add_referred(&mut self, document: Arc<Document>, referrer: DocumentId) -> DocumentId {
        let is_from_container = self.container_of.contains_key(&referrer);
        if is_from_container && Draft::declared(&document.value).is_none() {
            self.add_container(document, self.set.languages[referrer.0].draft)
        } else {
            self.add(document)
        }
    }
}

/// Returns the path in `name`, or `None` if it is a URL of a scheme other than `file:`.
fn as_local_path(name: &str) -> Option<&str> {
    if !name.contains(':') {
        return Some(name);
    }
    let Ok(url) = Url::parse(name) else { return Some(name) };

    match url.scheme() {
        "file" => {
            let path = &name["file:".len()..];
            Some(path.strip_prefix("//").unwrap_or(path))
        }
        // A scheme of one letter is a drive of Windows.
        scheme if scheme.len() == 1 => Some(name),
        _ => None,
    }
}

fn outside_project(url: &str) -> Unresolved {
    let message =
        format!("`{url}` is not in the project, so what it says is neither shown nor checked");
    let hint = "nothing is fetched; to read a copy, map the URL's beginning to a folder under `[refs]` in site.toml";
    Unresolved::Outside(Finding::new(Code::OutsideRef, message).help(hint).with_group_key(url))
}

/// Returns `path`, and then the same name with each extension that a schema file can have.
fn with_each_extension(path: &SourcePath) -> impl Iterator<Item = SourcePath> {
    let others = EXTENSIONS
        .into_iter()
        .map(move |extension| path.parent().join(&format!("{}.{extension}", path.bare_name())));
    std::iter::once(path.clone()).chain(others)
}
