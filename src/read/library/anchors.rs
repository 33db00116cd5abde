//! Finds the place on a page that the `#fragment` of a link names.
//!
//! A link whose fragment names nothing still leads to the top of the page, and as a rule gets a
//! finding. A page is that of a type, or of a *guide*, which is one of the project's Markdown
//! files.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::link::Resolved;
use super::linked_files::GuideFile;
use crate::finding::{Code, Finding, did_you_mean};
use crate::markdown::heading_anchor;
use crate::model::{Definition, Destination, Section, Type, TypeId, link_anchor};

/// A link to one of these sections of a type's page is not reported. It leads to the top of the
/// page, unless a field or a link type has the same anchor.
const TYPE_SECTIONS: [&str; 3] = ["links", "version-history", "examples"];

/// A suggestion for a dead anchor compares it with every anchor of its page. After this many
/// comparisons, a page's further dead anchors get none.
const MAX_COMPARISONS_PER_PAGE: usize = 50_000;

/// These are the anchors of each page that a link has led into.
#[derive(Default)]
pub(super) struct Anchors {
    /// The key is the index of a guide among the guides.
    of_guides: HashMap<usize, PageAnchors>,
    of_types: HashMap<TypeId, PageAnchors>,
}

impl Anchors {
    /// Resolves a link to `guide`, which has this `index` among the guides.
    pub(super) fn in_guide(&mut self, guide: &GuideFile, index: usize, fragment: &str) -> Resolved {
        let page = self.of_guides.entry(index).or_insert_with(|| {
            PageAnchors::new(guide.markup.anchors.iter().map(|anchor| Alias::of_anchor(anchor)))
        });

        match page.find(fragment) {
            Some(anchor) => Resolved::to(Destination::Guide(index, Some(anchor))),
            None => Resolved {
                destination: Destination::Guide(index, None),
                fault: page.report_missing(fragment, guide.text.path.as_str()),
            },
        }
    }

    /// Resolves a link to the page of `ty`.
    pub(super) fn in_type(&mut self, ty: Type, fragment: &str) -> Resolved {
        let top = Destination::Type(ty.id, None);
        if fragment.is_empty() || ty.latest().data().is_unreadable {
            return Resolved::to(top);
        }

        let page = self
            .of_types
            .entry(ty.id)
            .or_insert_with(|| PageAnchors::new(aliases_of_definition(ty.latest())));
        match page.find(fragment) {
            Some(anchor) => Resolved::to(Destination::Type(ty.id, Some(anchor))),
            None if TYPE_SECTIONS.contains(&fragment) => Resolved::to(top),
            None => Resolved { destination: top, fault: page.report_missing(fragment, ty.name()) },
        }
    }
}

/// These are the ways to link into one page.
struct PageAnchors {
    /// This maps each fragment, in lower case, to the anchor of the first alias that has it.
    by_fragment: IndexMap<String, String>,
    /// This counts towards [`MAX_COMPARISONS_PER_PAGE`].
    comparisons: usize,
}

impl PageAnchors {
    fn new(aliases: impl IntoIterator<Item = Alias>) -> Self {
        let mut by_fragment = IndexMap::new();
        for Alias { fragment, anchor } in aliases {
            by_fragment.entry(fragment).or_insert(anchor);
        }
        PageAnchors { by_fragment, comparisons: 0 }
    }

    /// Returns the anchor that `fragment` names, whatever its case.
    fn find(&self, fragment: &str) -> Option<String> {
        self.by_fragment.get(&fragment.to_lowercase()).cloned()
    }

    /// Returns the finding for a `fragment` that names nothing on `page`, if it needs one.
    fn report_missing(&mut self, fragment: &str, page: &str) -> Option<Finding> {
        // Every HTML page has `#top`.
        if fragment.is_empty() || fragment.to_lowercase() == "top" {
            return None;
        }

        let finding =
            Finding::new(Code::DeadAnchor, format!("`{page}` has no anchor `#{fragment}`"));
        if self.comparisons >= MAX_COMPARISONS_PER_PAGE {
            let hint = "that page has too many dead anchors to suggest a correction for each";
            return Some(finding.help(hint));
        }

        self.comparisons += self.by_fragment.len();
        let known = self.by_fragment.keys().map(String::as_str);
        let hint = did_you_mean(fragment, known, "the link now leads to the top of that page");
        Some(finding.help(hint))
    }
}

/// This is one way to link to a place on a page. A place may have several.
struct Alias {
    /// This is what a link may have after its `#`, in lower case.
    fragment: String,
    /// This is the id that the place has in the site.
    anchor: String,
}

impl Alias {
    /// Returns the alias by which a link names `anchor` itself.
    fn of_anchor(anchor: &str) -> Self {
        Alias { fragment: anchor.to_lowercase(), anchor: anchor.to_owned() }
    }

    /// Returns the alias that GitHub would give to `anchor` if it were under this Markdown heading.
    fn of_heading(heading: &str, anchor: &str) -> Self {
        Alias { fragment: heading_anchor(heading), anchor: anchor.to_owned() }
    }
}

/// Returns the ways to link to the fields of `definition`, and to its *link types*, which are the
/// kinds of link that the event may have to other events. Authors may use the site's anchors, or
/// those that GitHub gives to the headings of the exported Markdown.
fn aliases_of_definition(definition: Definition) -> Vec<Alias> {
    let mut aliases = Vec::new();
    for anchor in definition.field_rows().into_iter().filter_map(|row| row.anchor) {
        aliases.push(Alias::of_heading(&anchor, &anchor));
    }
    for link in definition.data().links.iter() {
        aliases.push(Alias::of_heading(&link.name, &link_anchor(&link.name)));
    }

    let site_anchors: Vec<_> =
        aliases.iter().map(|alias| Alias::of_anchor(&alias.anchor)).collect();
    aliases.extend(site_anchors);

    // `export markdown` puts each top-level field of the envelope (the structure around and
    // including the payload) under a heading such as "meta members".
    for field in definition.shape().fields() {
        if definition.section(field.name) != Section::Other {
            aliases.push(Alias::of_heading(&format!("{} members", field.name), field.name));
        }
    }
    aliases
}
