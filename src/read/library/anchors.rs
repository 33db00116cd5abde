//! Finds the place on a page that the `#fragment` of a link names.
//!
//! A link whose fragment names nothing still leads to the top of the page, and as a rule gets a
//! finding. A page is that of a type, or of a *guide*, which is one of the project's Markdown
//! files.

use super::link::Resolved;
use super::linked_files::GuideFile;
use crate::finding::{Code, Finding, did_you_mean};
use crate::markdown::heading_anchor;
use crate::model::{Definition, Destination, Section, Type, link_anchor};

/// A link to one of these sections of a type's page is not reported. It leads to the top of the
/// page, unless a field or a link type has the same anchor.
const TYPE_SECTIONS: [&str; 3] = ["links", "version-history", "examples"];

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

/// Resolves a link to `guide`, which has this `index` among the guides.
pub(super) fn in_guide(guide: &GuideFile, index: usize, fragment: &str) -> Resolved {
    let aliases: Vec<_> =
        guide.markup.anchors.iter().map(|anchor| Alias::of_anchor(anchor)).collect();

    match find_anchor(fragment, &aliases) {
        Some(anchor) => Resolved::to(Destination::Guide(index, Some(anchor))),
        None => Resolved {
            destination: Destination::Guide(index, None),
            fault: missing_anchor(fragment, &aliases, guide.text.path.as_str()),
        },
    }
}

/// Resolves a link to the page of `ty`.
pub(super) fn in_type(ty: Type, fragment: &str) -> Resolved {
    let top = Destination::Type(ty.id, None);
    if fragment.is_empty() || ty.latest().data().is_unreadable {
        return Resolved::to(top);
    }

    let aliases = aliases_of_definition(ty.latest());
    match find_anchor(fragment, &aliases) {
        Some(anchor) => Resolved::to(Destination::Type(ty.id, Some(anchor))),
        None if TYPE_SECTIONS.contains(&fragment) => Resolved::to(top),
        None => Resolved { destination: top, fault: missing_anchor(fragment, &aliases, ty.name()) },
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

/// Returns the anchor of the first alias that is `fragment`, whatever its case.
fn find_anchor(fragment: &str, aliases: &[Alias]) -> Option<String> {
    let wanted = fragment.to_lowercase();
    let alias = aliases.iter().find(|alias| alias.fragment == wanted)?;
    Some(alias.anchor.clone())
}

/// Returns the finding for a `fragment` that is none of the `aliases` of `page`, if it needs one.
fn missing_anchor(fragment: &str, aliases: &[Alias], page: &str) -> Option<Finding> {
    // Every HTML page has `#top`.
    if fragment.is_empty() || fragment.to_lowercase() == "top" {
        return None;
    }

    let message = format!("`{page}` has no anchor `#{fragment}`");
    let known = aliases.iter().map(|alias| alias.fragment.as_str());
    let hint = did_you_mean(fragment, known, "the link now leads to the top of that page");
    Some(Finding::new(Code::DeadAnchor, message).help(hint))
}
