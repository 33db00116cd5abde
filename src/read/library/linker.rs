//! Works out where the links in a project's prose lead.
//!
//! Authors write links for their repository, as paths of files. The [`Linker`] turns each into a
//! place in the site: a link to a schema file leads to the page of that *definition*, which is one
//! version of a type. A link to a Markdown file adds it to the site as a *guide*, which gets a
//! page, and a link to an image or a data file adds it as an *attachment*, which is copied. Start
//! with [`Linker::resolve`].

use std::sync::Arc;

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use super::anchors::Anchors;
use super::attachment;
use super::link::{Origin, Purpose, Resolved};
use super::link_positions::LinkPositions;
use super::linked_files::{GuideFile, LinkedFiles, is_markdown};
use crate::finding::{Code, Finding};
use crate::markdown::{Markup, UndrawnDiagram};
use crate::model::{Attachment, Catalog, DefinitionId, Destination, Guide, Prose, Topic, TypeId};
use crate::naming::FileNames;
use crate::source::{Entry, SourcePath, Sources};

const HARMLESS_SCHEMES: [&str; 6] = ["http", "https", "mailto", "tel", "ftp", "ssh"];

/// This follows all the links of one project, and gathers the files that they lead to.
pub(super) struct Linker<'a> {
    sources: &'a Sources,
    catalog: &'a Catalog,
    /// These are the files that are one definition as a whole.
    definition_files: FxHashMap<&'a SourcePath, DefinitionId>,
    /// These are the `index.yaml` files of a domain model, each with the module or the application
    /// that it describes.
    module_files: FxHashMap<&'a SourcePath, Topic>,
    /// These are the folders that are named for the type in them.
    type_folders: FxHashMap<SourcePath, TypeId>,
    /// This remembers what is at each path that has been looked up.
    entries: FxHashMap<SourcePath, Entry>,
    files: LinkedFiles<'a>,
    anchors: Anchors,
}

/// These methods are what the rest of this folder uses.
impl<'a> Linker<'a> {
    pub(super) fn new(sources: &'a Sources, catalog: &'a Catalog) -> Self {
        let mut definition_files = FxHashMap::default();
        for definition in catalog.definitions() {
            let data = definition.data();
            if data.schema.pointer.is_empty() && !data.is_written_in_a_document() {
                definition_files.insert(definition.path(), definition.id);
            }
        }

        let mut module_files = FxHashMap::default();
        for topic in catalog.topics() {
            if let Some(module) = catalog.module(topic) {
                module_files.insert(module.document.path(), topic);
            }
        }

        let mut type_folders = FxHashMap::default();
        for ty in catalog.types() {
            let folder = ty.latest().path().parent();
            if folder.file_name() == ty.name() {
                type_folders.insert(folder, ty.id);
            }
        }

        Linker {
            sources,
            catalog,
            definition_files,
            module_files,
            type_folders,
            entries: FxHashMap::default(),
            files: LinkedFiles::new(sources),
            anchors: Anchors::default(),
        }
    }

    /// Follows every link and image in `markup`.
    ///
    /// `report` is called with each finding, and with the text in the Markdown that the finding
    /// should point at. Only the caller knows where that Markdown is in its file.
    pub(super) fn link(
        &mut self,
        origin: Origin,
        markup: Arc<Markup>,
        mut report: impl FnMut(&str, Finding),
    ) -> Prose {
        for UndrawnDiagram { line, reason } in &markup.undrawn_diagrams {
            let message = format!("this Mermaid block is shown as source, because {reason}");
            let hint = "correct it, split it, or link to an image of it";
            report(line, Finding::new(Code::UndrawnDiagram, message).help(hint));
        }

        let mut destinations = Vec::with_capacity(markup.references.len());
        for reference in &markup.references {
            let purpose = if reference.is_image { Purpose::Image } else { Purpose::Link };
            let resolved = self.resolve(origin, &reference.url, purpose);
            if let Some(fault) = resolved.fault {
                report(&reference.url, fault);
            }
            destinations.push(resolved.destination);
        }
        Prose { markup, destinations }
    }

    /// Works out where `url` leads.
    pub(super) fn resolve(&mut self, origin: Origin, url: &str, purpose: Purpose) -> Resolved {
        let url = url.trim();
        if let Some(resolved) = resolve_absolute(url) {
            return resolved;
        }
        if let Some(path) = repository_path(url) {
            return Resolved::to(Destination::Repository(path.to_owned()));
        }

        let (before_fragment, fragment) = url.split_once('#').unwrap_or((url, ""));
        let (path, _query) = before_fragment.split_once('?').unwrap_or((before_fragment, ""));
        let path = percent_decode_str(path).decode_utf8_lossy();
        let fragment = percent_decode_str(fragment).decode_utf8_lossy();

        let resolved = if !path.is_empty() {
            self.resolve_path(origin, &path, &fragment, purpose)
        } else if purpose == Purpose::Link {
            self.resolve_on_same_page(origin, &fragment)
        } else {
            None
        };
        resolved.unwrap_or_else(|| dead_link(url, &path, purpose))
    }

    /// Makes the Markdown file at `path` a guide, whether or not anything links to it. If reading
    /// it gives an error, [`finish`](Self::finish) reports that.
    pub(super) fn add_guide(&mut self, path: &SourcePath) {
        let _ = self.files.add_guide(path);
    }

    /// Returns what is at `path` in the project.
    pub(super) fn entry(&mut self, path: &SourcePath) -> Entry {
        self.entries.entry(path.clone()).or_insert_with(|| self.sources.entry(path)).clone()
    }

    /// Returns whether a link to the folder at `path` leads to the page of a type.
    pub(super) fn is_type_folder(&self, path: &SourcePath) -> bool {
        self.type_folders.contains_key(path)
    }

    /// Returns whether there is a Markdown file at `path` that no program has generated.
    pub(super) fn is_handwritten(&mut self, path: &SourcePath) -> bool {
        is_markdown(path)
            && matches!(self.entry(path), Entry::File(_))
            && self.files.is_handwritten(path)
    }

    /// Follows the links in the guides, and returns all the files that have joined the site.
    pub(super) fn finish(mut self, findings: &mut Vec<Finding>) -> (Vec<Guide>, Vec<Attachment>) {
        let mut guides = Vec::new();
        let mut slugs = FileNames::default();

        // A guide may link to further guides, so the list grows during this loop.
        while let Some(GuideFile { text, markup }) = self.files.guides.get(guides.len()).cloned() {
            let positions = LinkPositions::of(&text);
            let prose = self.link(Origin::Guide(guides.len()), markup, |url, fault| {
                findings.push(positions.mark(url, fault));
            });

            let path = text.path;
            let title = guide_title(&prose.markup, &path).to_owned();
            let slug = slugs.path(path.parent().join(path.stem()).as_str(), "");
            guides.push(Guide { path, slug, title, prose });
        }

        findings.append(&mut self.files.errors);
        (guides, self.files.attachments)
    }
}

/// These are the steps of [`Linker::resolve`]. A result of `None` means that nothing was found.
impl Linker<'_> {
    /// Resolves a link that has no path, such as `#data.id`.
    fn resolve_on_same_page(&mut self, origin: Origin, fragment: &str) -> Option<Resolved> {
        match origin {
            Origin::Guide(index) => Some(self.in_guide(index, fragment)),
            Origin::Definition { owner: Some(id), .. } => {
                Some(self.anchors.in_type(self.catalog.get(id), fragment))
            }
            Origin::Definition { owner: None, .. } | Origin::Root => None,
        }
    }

    fn resolve_path(
        &mut self,
        origin: Origin,
        path: &str,
        fragment: &str,
        purpose: Purpose,
    ) -> Option<Resolved> {
        let candidates = self.candidates(origin, path);

        // In a description, `<Name>.md` always means the type. In a guide, it may be another guide.
        let is_link_to_guide = matches!(origin, Origin::Guide(_))
            && self.catalog.named(candidates[0].stem()).is_some()
            && self.is_handwritten(&candidates[0]);
        if purpose == Purpose::Link
            && !is_link_to_guide
            && let Some(resolved) = self.resolve_generated(&candidates, fragment)
        {
            return Some(resolved);
        }

        let entries: Vec<_> = candidates.iter().map(|candidate| self.entry(candidate)).collect();
        for (candidate, entry) in candidates.iter().zip(&entries) {
            if let Some(resolved) = self.resolve_entry(candidate, entry, fragment, purpose) {
                return Some(resolved);
            }
        }

        if entries.first() == Some(&Entry::Outside) {
            let message = format!("`{path}` leads outside the project");
            let hint = "move the file into the project";
            return Some(Resolved::broken(Code::UnsafeLink, message, hint));
        }
        None
    }

    /// Returns the paths from the project's root that `path` may mean. The likeliest is first.
    fn candidates(&self, origin: Origin, path: &str) -> Vec<SourcePath> {
        if path.starts_with('/') {
            return vec![SourcePath::new(path)];
        }

        match origin {
            Origin::Root => vec![SourcePath::new(path)],
            Origin::Guide(index) => vec![self.files.guides[index].text.path.parent().join(path)],
            Origin::Definition { file, .. } => {
                // A description is often written for the Markdown that is generated from it, which
                // lies one folder below the root. The name of that folder does not matter.
                let from_generated_file = SourcePath::new("folder").join(path);
                let mut candidates = vec![file.parent().join(path), from_generated_file];
                if let Some(application) = &self.catalog.application {
                    candidates.push(application.document.path().parent().join(path));
                }
                candidates
            }
        }
    }

    /// Resolves a link to a file that is generated from a type, and so need not exist. That is
    /// `schemas/<Name>/<version>.json`, or `<Name>.md` in any folder.
    fn resolve_generated(&mut self, candidates: &[SourcePath], fragment: &str) -> Option<Resolved> {
        let path = candidates.first()?;
        let folder = path.parent();

        if path.extension() == "json" && folder.parent().file_name() == "schemas" {
            let ty = self.catalog.named(folder.file_name())?;
            if !ty.is_published() {
                return None;
            }
            return Some(Resolved::to(Destination::Schema(ty.version(path.stem())?.id)));
        }

        if !is_markdown(path) {
            return None;
        }
        let name = path.stem();
        let mut resolved = self.anchors.in_type(self.catalog.named(name)?, fragment);

        // The link works in the site whatever its folder is, but may be broken in the repository.
        let folder_exists = candidates
            .iter()
            .any(|candidate| matches!(self.entry(&candidate.parent()), Entry::Folder(_)));
        if !folder_exists && resolved.fault.is_none() {
            let message = format!("there is no folder `{}`", folder.file_name());
            let hint = format!("it is read as a link to {name}; `{name}.md` alone says that");
            resolved.fault = Some(Finding::new(Code::MisspeltLink, message).help(hint));
        }
        Some(resolved)
    }

    /// Resolves a link to `entry`, which is what the project has at `path`.
    fn resolve_entry(
        &mut self,
        path: &SourcePath,
        entry: &Entry,
        fragment: &str,
        purpose: Purpose,
    ) -> Option<Resolved> {
        // The real path differs from `path` if that goes through a symbolic link.
        let (Entry::File(real_path) | Entry::Folder(real_path)) = entry else { return None };
        let is_hidden = path.is_hidden() || real_path.is_hidden();

        if !is_hidden && matches!(entry, Entry::File(_)) {
            self.resolve_file(real_path, fragment, purpose)
        } else if purpose != Purpose::Link {
            None
        } else if is_hidden {
            // A hidden file or folder is not copied into the site. The link leads to its source.
            Some(Resolved::to(Destination::Source(path.clone())))
        } else {
            Some(self.resolve_folder(real_path, fragment))
        }
    }

    fn resolve_file(
        &mut self,
        path: &SourcePath,
        fragment: &str,
        purpose: Purpose,
    ) -> Option<Resolved> {
        if purpose == Purpose::Image && !attachment::is_image(path) {
            return None;
        }
        if purpose == Purpose::Link {
            if let Some(&topic) = self.module_files.get(path) {
                return Some(Resolved::to(Destination::Topic(topic)));
            }
            if let Some(&id) = self.definition_files.get(path) {
                return Some(Resolved::to(Destination::Definition(id)));
            }
        }

        let resolved = if is_markdown(path) {
            match self.files.add_guide(path) {
                Ok(index) => self.in_guide(index, fragment),
                Err(fault) => rejected_file(fault),
            }
        } else if attachment::is_allowed(path) {
            match self.files.add_attachment(path) {
                Ok(index) => Resolved::to(Destination::Attachment(index)),
                Err(fault) => rejected_file(fault),
            }
        } else {
            Resolved::to(Destination::Source(path.clone()))
        };
        Some(resolved)
    }

    /// A folder stands for the type that it is named for, or else for its README.
    fn resolve_folder(&mut self, path: &SourcePath, fragment: &str) -> Resolved {
        if let Some(&id) = self.type_folders.get(path) {
            return self.anchors.in_type(self.catalog.get(id), fragment);
        }

        // The README may be a symbolic link, and must not be a way to publish a hidden file.
        if let Entry::File(readme) = self.entry(&path.join("README.md"))
            && !readme.is_hidden()
            && let Some(resolved) = self.resolve_file(&readme, fragment, Purpose::Link)
        {
            return resolved;
        }
        Resolved::to(Destination::Source(path.clone()))
    }

    fn in_guide(&mut self, index: usize, fragment: &str) -> Resolved {
        self.anchors.in_guide(&self.files.guides[index], index, fragment)
    }
}

/// Resolves a URL that has a scheme or begins with `//`. Returns `None` for any other.
fn resolve_absolute(url: &str) -> Option<Resolved> {
    let absolute = if url.starts_with("//") { format!("https:{url}") } else { url.to_owned() };
    let parsed = url::Url::parse(&absolute).ok()?;
    if HARMLESS_SCHEMES.contains(&parsed.scheme()) {
        return Some(Resolved::to(Destination::External(absolute)));
    }

    let message = format!("a `{}:` URL is never made a link", parsed.scheme());
    Some(Resolved::broken(Code::UnsafeLink, message, "use an `https:` URL or a relative path"))
}

/// Returns `tree/v2` for `../../../tree/v2`. On GitHub, such a link climbs out of the file's own
/// branch, to another page of the repository.
fn repository_path(url: &str) -> Option<&str> {
    const SECTIONS: [&str; 6] = ["tree/", "blob/", "issues/", "pull/", "commit/", "releases/"];

    let path = url.strip_prefix("../../../")?.trim_start_matches("../");
    if SECTIONS.iter().any(|section| path.starts_with(section)) { Some(path) } else { None }
}

/// Returns the result for a `url` at whose `path` nothing was found.
fn dead_link(url: &str, path: &str, purpose: Purpose) -> Resolved {
    let hint = "correct the path, which is relative to this file, or add the file";
    if purpose == Purpose::Example {
        return Resolved::broken(
            Code::MissingExample,
            format!("there is no example `{url}`"),
            hint,
        );
    }

    // A link such as `/docs/intro` is written for the project's own web site. There are often
    // hundreds of them, so their findings are grouped.
    if path.starts_with('/') && SourcePath::new(path).extension().is_empty() {
        let message =
            format!("the link to `{url}` leads to a page of another site, and is shown as text");
        let fault =
            Finding::new(Code::DeadLink, message).help("write its whole URL").with_group_key("/");
        return Resolved { destination: Destination::Nowhere, fault: Some(fault) };
    }

    Resolved::broken(Code::DeadLink, format!("the link to `{url}` leads nowhere"), hint)
}

/// Returns the result for a link to a file that could not join the site. A warning is reported at
/// each link, whereas [`Linker::finish`] reports an error once for the file.
fn rejected_file(fault: Finding) -> Resolved {
    let fault = if fault.is_error() { None } else { Some(fault) };
    Resolved { destination: Destination::Nowhere, fault }
}

/// Returns the title in a guide's Markdown, or its first heading, or else the name of its file.
fn guide_title<'a>(markup: &'a Markup, path: &'a SourcePath) -> &'a str {
    let first_heading = markup.headings.first().map(|heading| heading.text.as_str());
    match markup.title.as_deref().or(first_heading) {
        Some(title) if !title.is_empty() => title,
        _ => path.stem(),
    }
}
