//! Works out where a link leads, taking in each guide and file that it meets.

use std::sync::Arc;

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use super::attachment;
use crate::finding::{Code, Finding, did_you_mean};
use crate::markdown::{Markup, Placement, UndrawnDiagram, heading_anchor};
use crate::model::{
    Attachment, Catalog, DefinitionId, Destination, Guide, Prose, Section, Topic, Type, TypeId,
    link_anchor,
};
use crate::naming::FileNames;
use crate::source::{Entry, SourcePath, Sources, Text};

const HARMLESS_SCHEMES: [&str; 6] = ["http", "https", "mailto", "tel", "ftp", "ssh"];

/// Where a link is written.
#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    /// In a schema file, which may belong to a type.
    Definition(&'a SourcePath, Option<TypeId>),
    Guide(usize),
    Root,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    Link,
    Image,
    Example,
}

/// Where a link leads, and what is wrong with it. The finding has no position yet.
type Outcome = (Destination, Option<Finding>);

pub(super) fn is_markdown(path: &SourcePath) -> bool {
    ["md", "markdown"].contains(&path.extension().as_str())
}

pub(super) struct Linker<'a> {
    sources: &'a Sources,
    catalog: &'a Catalog,
    definition_files: FxHashMap<&'a SourcePath, DefinitionId>,
    module_files: FxHashMap<&'a SourcePath, Topic>,
    type_folders: FxHashMap<SourcePath, TypeId>,
    guides: Vec<(Text, Arc<Markup>)>,
    attachments: Vec<Attachment>,
    attachment_names: FileNames,
    /// What each file that has been read became.
    taken: FxHashMap<SourcePath, Result<usize, Finding>>,
    entries: FxHashMap<SourcePath, Entry>,
    /// Faults in the files that were linked to.
    findings: Vec<Finding>,
}

impl<'a> Linker<'a> {
    pub(super) fn new(sources: &'a Sources, catalog: &'a Catalog) -> Self {
        let mut type_folders = FxHashMap::default();
        for ty in catalog.types() {
            let folder = ty.latest().path().parent();
            type_folders.extend((folder.file_name() == ty.name()).then_some((folder, ty.id)));
        }
        Linker {
            sources,
            catalog,
            definition_files: catalog
                .definitions()
                .filter(|d| {
                    d.data().schema.pointer.is_empty() && !d.data().is_written_in_a_document()
                })
                .map(|d| (d.path(), d.id))
                .collect(),
            module_files: catalog
                .topics()
                .filter_map(|topic| Some((catalog.module(topic)?.document.path(), topic)))
                .collect(),
            type_folders,
            guides: Vec::new(),
            attachments: Vec::new(),
            attachment_names: FileNames::default(),
            taken: FxHashMap::default(),
            entries: FxHashMap::default(),
            findings: Vec::new(),
        }
    }

    /// Follows the links of every guide, and of the guides that those lead to.
    pub(super) fn finish(mut self, findings: &mut Vec<Finding>) -> (Vec<Guide>, Vec<Attachment>) {
        let (mut guides, mut slugs) = (Vec::new(), FileNames::default());
        while let Some((text, markup)) = self.guides.get(guides.len()).cloned() {
            let prose = self.link(Origin::Guide(guides.len()), markup, &mut |url, fault| {
                let in_link = text.content.find(&format!("]({url}")).map(|at| at + 2);
                let offset = in_link.or_else(|| text.content.find(url));
                findings.push(text.mark(offset.unwrap_or(0), url.len(), fault));
            });
            let path = text.path;
            let heading = prose.markup.title.as_deref().or(prose
                .markup
                .headings
                .first()
                .map(|heading| heading.text.as_str()));
            let title = heading.filter(|text| !text.is_empty()).unwrap_or(path.stem()).to_owned();
            let slug = slugs.path(path.parent().join(path.stem()).as_str(), "");
            guides.push(Guide { path, slug, title, prose });
        }
        findings.append(&mut self.findings);
        (guides, self.attachments)
    }

    pub(super) fn link(
        &mut self,
        origin: Origin,
        markup: Arc<Markup>,
        report: &mut dyn FnMut(&str, Finding),
    ) -> Prose {
        for UndrawnDiagram { line, reason } in &markup.undrawn_diagrams {
            let finding = Finding::new(
                Code::UndrawnDiagram,
                format!("this Mermaid block is shown as source, because {reason}"),
            );
            report(line, finding.help("correct it, split it, or link to an image of it"));
        }
        let destinations = markup.references.iter().map(|reference| {
            let purpose = if reference.is_image { Purpose::Image } else { Purpose::Link };
            let (destination, fault) = self.resolve(origin, &reference.url, purpose);
            fault.into_iter().for_each(|fault| report(&reference.url, fault));
            destination
        });
        Prose { destinations: destinations.collect(), markup }
    }

    pub(super) fn resolve(&mut self, origin: Origin, url: &str, purpose: Purpose) -> Outcome {
        let url = url.trim();
        let absolute = if url.starts_with("//") { format!("https:{url}") } else { url.to_owned() };
        if let Ok(parsed) = url::Url::parse(&absolute) {
            if HARMLESS_SCHEMES.contains(&parsed.scheme()) {
                return (Destination::External(absolute), None);
            }
            let message = format!("a `{}:` URL is never made a link", parsed.scheme());
            return nowhere(Code::UnsafeLink, message, "use an `https:` URL or a relative path");
        }
        let decode = |part: &str| percent_decode_str(part).decode_utf8_lossy().into_owned();
        let (path, fragment) = url.split_once('#').unwrap_or((url, ""));
        let (path, fragment) = (decode(path.split('?').next().unwrap_or(path)), decode(fragment));
        if let Some(inside) = repository_path(url) {
            return (Destination::Repository(inside.to_owned()), None);
        }
        let outcome = match origin {
            _ if !path.is_empty() => self.path(origin, &path, &fragment, purpose),
            _ if purpose != Purpose::Link => None,
            Origin::Guide(index) => Some(self.in_guide(index, &fragment)),
            Origin::Definition(_, owner) => {
                owner.map(|id| in_type(self.catalog.get(id), &fragment))
            }
            Origin::Root => None,
        };
        outcome.unwrap_or_else(|| {
            let hint = "correct the path, which is relative to this file, or add the file";
            match purpose {
                Purpose::Example => {
                    nowhere(Code::MissingExample, format!("there is no example `{url}`"), hint)
                }
                // Such links are written for the project's own web site, often by the hundred.
                _ if path.starts_with('/') && SourcePath::new(&path).extension().is_empty() => {
                    let finding = Finding::new(Code::DeadLink, format!("the link to `{url}` leads to a page of another site, and is shown as text"));
                    (Destination::Nowhere, Some(finding.help("write its whole URL").with_group_key("/")))
                }
                _ => nowhere(Code::DeadLink, format!("the link to `{url}` leads nowhere"), hint),
            }
        })
    }

    fn path(
        &mut self,
        origin: Origin,
        path: &str,
        fragment: &str,
        purpose: Purpose,
    ) -> Option<Outcome> {
        let candidates = match origin {
            _ if path.starts_with('/') => vec![SourcePath::new(path)],
            // Descriptions are often written for the Markdown made from them, one folder down.
            Origin::Definition(file, _) => {
                let top = self
                    .catalog
                    .application
                    .as_ref()
                    .map(|top| top.document.path().parent().join(path));
                [file.parent().join(path), SourcePath::new("folder").join(path)]
                    .into_iter()
                    .chain(top)
                    .collect()
            }
            Origin::Guide(index) => vec![self.guides[index].0.path.parent().join(path)],
            Origin::Root => vec![SourcePath::new(path)],
        };
        if purpose == Purpose::Link
            && let Some(outcome) = self.generated(&candidates, fragment)
        {
            return Some(outcome);
        }
        let entries: Vec<_> = candidates.iter().map(|path| self.entry(path)).collect();
        let found = candidates.iter().zip(&entries).find_map(|(written, entry)| match entry {
            Entry::File(real) | Entry::Folder(real) if written.is_hidden() || real.is_hidden() => {
                (purpose == Purpose::Link).then(|| (Destination::Source(written.clone()), None))
            }
            Entry::File(real) => self.file(real, fragment, purpose),
            Entry::Folder(real) if purpose == Purpose::Link => Some(self.folder(real, fragment)),
            _ => None,
        });
        found.or_else(|| {
            let message = format!("`{path}` leads outside the project");
            (entries.first() == Some(&Entry::Outside))
                .then(|| nowhere(Code::UnsafeLink, message, "move the file into the project"))
        })
    }

    fn entry(&mut self, path: &SourcePath) -> Entry {
        self.entries.entry(path.clone()).or_insert_with(|| self.sources.entry(path)).clone()
    }

    /// A link to what is made from a type: `<Name>.md`, or `schemas/<Name>/<version>.json`.
    fn generated(&mut self, candidates: &[SourcePath], fragment: &str) -> Option<Outcome> {
        let path = candidates.first()?;
        if path.extension() == "json" && path.parent().parent().file_name() == "schemas" {
            let ty =
                self.catalog.named(path.parent().file_name()).filter(|ty| ty.is_published())?;
            return Some((Destination::Schema(ty.version(path.stem())?.id), None));
        }
        if !is_markdown(path) {
            return None;
        }
        let (destination, fault) = in_type(self.catalog.named(path.stem())?, fragment);
        let mut folders = candidates.iter().map(SourcePath::parent);
        let folder_exists = folders.any(|folder| matches!(self.entry(&folder), Entry::Folder(_)));
        let misspelt = (!folder_exists).then(|| {
            let message = format!("there is no folder `{}`", path.parent().file_name());
            let hint =
                format!("it is read as a link to {0}; `{0}.md` alone says that", path.stem());
            Finding::new(Code::MisspeltLink, message).help(hint)
        });
        Some((destination, fault.or(misspelt)))
    }

    fn file(&mut self, path: &SourcePath, fragment: &str, purpose: Purpose) -> Option<Outcome> {
        let definition = self.definition_files.get(path).copied();
        let module = self.module_files.get(path).copied();
        let taken = match (purpose, definition) {
            (Purpose::Link, _) if module.is_some() => Ok((Destination::Topic(module?), None)),
            (Purpose::Image, _) if !attachment::is_image(path) => return None,
            (Purpose::Link, Some(id)) => Ok((Destination::Definition(id), None)),
            _ if is_markdown(path) => self.guide(path).map(|index| self.in_guide(index, fragment)),
            _ if attachment::can_carry(path) => {
                self.attachment(path).map(|index| (Destination::Attachment(index), None))
            }
            _ => Ok((Destination::Source(path.clone()), None)),
        };
        Some(
            taken.unwrap_or_else(|fault| {
                (Destination::Nowhere, (!fault.is_error()).then_some(fault))
            }),
        )
    }

    fn folder(&mut self, path: &SourcePath, fragment: &str) -> Outcome {
        if let Some(id) = self.type_folders.get(path) {
            return in_type(self.catalog.get(*id), fragment);
        }
        let readme = match self.entry(&path.join("README.md")) {
            Entry::File(readme) => self.file(&readme, fragment, Purpose::Link),
            _ => None,
        };
        readme.unwrap_or((Destination::Source(path.clone()), None))
    }

    /// Reads `path` the first time that it is asked for.
    fn take(
        &mut self,
        path: &SourcePath,
        read: impl FnOnce(&mut Self) -> Result<usize, Finding>,
    ) -> Result<usize, Finding> {
        if !self.taken.contains_key(path) {
            let taken = read(self);
            self.findings.extend(taken.clone().err().filter(Finding::is_error));
            self.taken.insert(path.clone(), taken);
        }
        self.taken[path].clone()
    }

    pub(super) fn guide(&mut self, path: &SourcePath) -> Result<usize, Finding> {
        self.take(path, |linker| {
            let text = linker.sources.text(path)?;
            let markup = Arc::new(Markup::parse(&text.content, Placement::Page));
            linker.guides.push((text, markup));
            Ok(linker.guides.len() - 1)
        })
    }

    /// Takes in the Markdown files that the README links to, in its order. The README is not published, so nothing is
    /// reported of a link in it that leads nowhere.
    pub(super) fn guides_of_readme(
        &mut self,
        readme: &Markup,
        is_excluded: &dyn Fn(&SourcePath) -> bool,
    ) {
        for reference in readme
            .references
            .iter()
            .filter(|one| !one.is_image && url::Url::parse(&one.url).is_err())
        {
            let written = reference.url.split(['#', '?']).next().unwrap_or_default();
            let mut path = SourcePath::new(&percent_decode_str(written).decode_utf8_lossy());
            if matches!(self.entry(&path), Entry::Folder(_))
                && !self.type_folders.contains_key(&path)
            {
                path = path.join("README.md");
            }
            let Entry::File(real) = self.entry(&path) else { continue };
            let is_own_page = self.catalog.named(path.stem()).is_some()
                || path.as_str().eq_ignore_ascii_case("README.md");
            if is_markdown(&real)
                && !(is_own_page || path.is_hidden() || real.is_hidden() || is_excluded(&path))
                && !self.sources.is_generated(&real)
                && self.sources.text(&real).is_ok()
            {
                drop(self.guide(&real));
            }
        }
    }

    fn attachment(&mut self, path: &SourcePath) -> Result<usize, Finding> {
        self.take(path, |linker| {
            let content = attachment::content(linker.sources, path)?;
            let stem = path.parent().join(path.stem());
            let slug =
                linker.attachment_names.path(stem.as_str(), &format!(".{}", path.extension()));
            linker.attachments.push(Attachment { path: path.clone(), slug, content });
            Ok(linker.attachments.len() - 1)
        })
    }

    fn in_guide(&self, index: usize, fragment: &str) -> Outcome {
        let (text, markup) = &self.guides[index];
        let anchors: Vec<_> =
            markup.anchors.iter().map(|a| (a.to_lowercase(), a.clone())).collect();
        let (anchor, fault) = find_anchor(fragment, &anchors, text.path.as_str());
        (Destination::Guide(index, anchor), fault)
    }
}

fn nowhere(code: Code, message: String, hint: &str) -> Outcome {
    (Destination::Nowhere, Some(Finding::new(code, message).help(hint)))
}

/// `tree/v2` from `../../../tree/v2`, which on GitHub climbs out of a file's own branch.
fn repository_path(url: &str) -> Option<&str> {
    const SECTIONS: [&str; 6] = ["tree/", "blob/", "issues/", "pull/", "commit/", "releases/"];
    let inside = url.strip_prefix("../../../")?.trim_start_matches("../");
    SECTIONS.iter().any(|section| inside.starts_with(section)).then_some(inside)
}

/// A place on a type's page, by the site's anchor or by the one that GitHub gives its Markdown.
fn in_type(ty: Type, fragment: &str) -> Outcome {
    if fragment.is_empty() || ty.latest().data().is_unreadable {
        return (Destination::Type(ty.id, None), None);
    }
    let latest = ty.latest();
    let fields = latest.field_rows().into_iter().filter_map(|row| row.anchor);
    let mut places: Vec<_> = fields.map(|anchor| (anchor.clone(), anchor)).collect();
    places.extend(
        latest.data().links.iter().map(|link| (link.name.clone(), link_anchor(&link.name))),
    );
    let mut anchors: Vec<_> =
        places.iter().map(|(name, anchor)| (heading_anchor(name), anchor.clone())).collect();
    anchors.extend(places.into_iter().map(|(_, anchor)| (anchor.to_lowercase(), anchor)));
    // `export markdown` puts each part of the envelope under such a heading.
    for field in latest
        .shape()
        .fields()
        .iter()
        .filter(|field| !matches!(latest.section(field.name), Section::Other))
    {
        anchors.push((heading_anchor(&format!("{} members", field.name)), field.name.to_owned()));
    }
    let (anchor, fault) = find_anchor(fragment, &anchors, ty.name());
    let is_section = ["links", "version-history", "examples"].contains(&fragment);
    (Destination::Type(ty.id, anchor), if is_section { None } else { fault })
}

/// `anchors` pairs each lower-case name with the anchor that it stands for.
fn find_anchor(
    fragment: &str,
    anchors: &[(String, String)],
    page: &str,
) -> (Option<String>, Option<Finding>) {
    let wanted = fragment.to_lowercase();
    if let Some((_, anchor)) = anchors.iter().find(|(name, _)| *name == wanted) {
        return (Some(anchor.clone()), None);
    }
    // Every HTML page has `#top`.
    let fault = (!(fragment.is_empty() || wanted == "top")).then(|| {
        let names = anchors.iter().map(|(name, _)| name.as_str());
        Finding::new(Code::DeadAnchor, format!("`{page}` has no anchor `#{fragment}`"))
            .help(did_you_mean(fragment, names, "the link now leads to the top of that page"))
    });
    (None, fault)
}
