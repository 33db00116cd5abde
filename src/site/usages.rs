//! This file makes the two tables on a definition's page that list the types that its schema refers
//! to, and the types whose schemas refer to it.

use std::collections::BTreeMap;

use serde::Serialize;

use super::page::{Page, TypeLink};
use crate::model::{Definition, Relation, RelationKind};

/// This is another type, with all the references between it and the page's definition in one
/// direction.
#[derive(Serialize)]
pub(super) struct UsageView<'a> {
    /// This is the other type.
    #[serde(rename = "type")]
    link: TypeLink<'a>,
    /// These are the paths of the referring fields. In a domain model, each has its UML
    /// multiplicity too.
    fields: Vec<String>,
    /// In a domain model, these are the UML kinds of the relations, in words.
    kinds: Vec<String>,
    /// These are the numbered versions of the other type that take part.
    versions: Vec<VersionLink<'a>>,
}

/// This is a link to one version of the other type.
#[derive(Serialize)]
struct VersionLink<'a> {
    version: &'a str,
    url: String,
}

/// Returns the types that `definition` refers to.
pub(super) fn uses<'a>(page: &Page<'a>, definition: Definition<'a>) -> Vec<UsageView<'a>> {
    let edges = definition.outgoing();
    usage_views(page, edges.filter_map(|edge| Some((edge.to_version()?, edge.relation))))
}

/// Returns the types that refer to `definition`, and not only to another version of its type.
pub(super) fn used_by<'a>(page: &Page<'a>, definition: Definition<'a>) -> Vec<UsageView<'a>> {
    let edges = definition.of().incoming();
    let edges = edges.filter(|edge| edge.to_version().is_some_and(|to| to.id == definition.id));
    usage_views(page, edges.map(|edge| (edge.from, edge.relation)))
}

/// Makes one row for each type in `references`, which has the definition at the other end of each
/// relation.
fn usage_views<'a>(
    page: &Page<'a>,
    references: impl Iterator<Item = (Definition<'a>, &'a Relation)>,
) -> Vec<UsageView<'a>> {
    let mut by_type = BTreeMap::new();
    for (other, relation) in references {
        // The top of the page already says which interfaces a type implements.
        if relation.kind == RelationKind::Implements {
            continue;
        }

        let usage = by_type.entry(other.id.of).or_insert_with(|| UsageView {
            link: page.type_link(other.of()),
            fields: Vec::new(),
            kinds: Vec::new(),
            versions: Vec::new(),
        });
        usage.add_reference(page, other, relation);
    }
    by_type.into_values().collect()
}

impl<'a> UsageView<'a> {
    /// Adds the version, the field and the kind of one reference, where they are not listed yet.
    fn add_reference(&mut self, page: &Page, other: Definition<'a>, relation: &Relation) {
        let version = other.version().as_str();
        let is_listed = self.versions.iter().any(|link| link.version == version);
        if other.version().is_numbered() && !is_listed {
            self.versions.push(VersionLink { version, url: page.version_url(other) });
        }

        let field = relation.caption();
        if !relation.label.is_empty() && !self.fields.contains(&field) {
            self.fields.push(field);
        }

        let kind = relation.kind.in_words();
        if relation.kind.is_uml() && !self.kinds.contains(&kind) {
            self.kinds.push(kind);
        }
    }
}
