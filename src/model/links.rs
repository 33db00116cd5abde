//! This file answers the question "what can link to this type, and what can it link to?".
//!
//! The answer is public: the crate's API returns it, and `eventbook links` prints it. It covers the
//! link types that events declare, and also the references between schemas.

use serde::Serialize;

use super::{Catalog, Definition, Edge, Link, Relation, Type, View};

/// These are the relations into and out of one type.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Links<'a> {
    /// This is the type's name. It is qualified if another type has the same one.
    #[serde(rename = "type")]
    pub name: &'a str,
    /// This is what can link to the type. Links that may target any event come last.
    pub incoming: Vec<Incoming<'a>>,
    /// This is what the type can link to.
    pub outgoing: Vec<Outgoing<'a>>,
}

/// This is one way in which another type can link to a type.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Incoming<'a> {
    /// This is the name of the type that has the link.
    pub from: &'a str,
    /// This is the link type. For a type that is used by `$ref`, it is the path of the field.
    pub link: &'a str,
    /// This is true if the link may target any event.
    pub any_type: bool,
    /// This is true if every instance of `from` must have the link.
    pub required: bool,
    /// For a relation of a domain model, this is its kind, such as `CONTAINS`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<&'static str>,
}

/// This is one link type that a type declares, or one field by which it uses other types.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Outgoing<'a> {
    /// This is the link type. For a type that is used by `$ref`, it is the path of the field.
    pub link: &'a str,
    /// These are the names of the targets. There are none if `any_type` is true.
    pub to: Vec<&'a str>,
    /// This is true if the link may target any event.
    pub any_type: bool,
    /// This is true if every instance must have the link.
    pub required: bool,
    /// This is true if an instance may have the link more than once.
    pub multiple: bool,
    /// For a relation of a domain model, this is its kind, such as `CONTAINS`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<&'static str>,
}

impl<'a> Type<'a> {
    /// Returns what can link to this type and what it can link to, among the latest versions.
    pub fn links(self) -> Links<'a> {
        self.catalog.latest().links(self.latest())
    }

    /// Returns whether `edge`, which begins or ends at this type, is shown among its relations.
    ///
    /// Every edge is shown, with one exception. A declared event omits its `$ref`s to unpublished
    /// types, because those are shown among its fields.
    pub(crate) fn has_in_neighbourhood(self, edge: &Edge) -> bool {
        edge.is_link() || !self.is_declared_event() || edge.to.is_published()
    }
}

impl<'a> View<'a> {
    /// Returns what can link to `definition` and what it can link to, among the versions in this
    /// view.
    pub(crate) fn links(self, definition: Definition<'a>) -> Links<'a> {
        let mut links = self.typed_links(definition);
        if definition.of().is_declared_event() {
            let declarations = self.any_type_links().into_values().flatten();
            links.incoming.extend(declarations.map(Incoming::any_type_link));
        }
        links
    }

    /// Returns the same as [`View::links`], without the incoming links that may target any event.
    /// Those are the same for every event.
    pub(crate) fn typed_links(self, definition: Definition<'a>) -> Links<'a> {
        let ty = definition.of();
        let edges = self.incoming(ty).filter(|edge| ty.has_in_neighbourhood(edge));
        Links {
            name: ty.label(),
            incoming: edges.map(Incoming::from_edge).collect(),
            outgoing: definition.outgoing_links(),
        }
    }
}

impl<'a> Incoming<'a> {
    fn from_edge(edge: Edge<'a>) -> Self {
        Incoming {
            from: edge.from.of().label(),
            link: &edge.relation.label,
            any_type: false,
            required: edge.relation.required,
            kind: uml_kind(edge.relation),
        }
    }

    /// Describes a link that `from` declares, and that may target any event.
    pub(crate) fn any_type_link((from, link): (Definition<'a>, &'a Link)) -> Self {
        Incoming {
            from: from.of().label(),
            link: &link.name,
            any_type: true,
            required: link.required,
            kind: None,
        }
    }
}

impl<'a> Definition<'a> {
    /// Returns the link types that this version declares, and then the fields that use other types.
    pub(crate) fn outgoing_links(self) -> Vec<Outgoing<'a>> {
        // A link that lists no targets has no edge to a type, so the list starts from the
        // declarations.
        let mut outgoing = Vec::new();
        for link in self.data().links.iter() {
            outgoing.push(Outgoing {
                link: &link.name,
                to: Vec::new(),
                any_type: link.any_type,
                required: link.required,
                multiple: link.multiple,
                kind: None,
            });
        }

        // Edges that have the same label and the same kind become one entry with several targets.
        for edge in self.outgoing().filter(|edge| self.of().has_in_neighbourhood(edge)) {
            let relation = edge.relation;
            let kind = uml_kind(relation);
            let existing = outgoing
                .iter_mut()
                .find(|entry| entry.link == relation.label && entry.kind == kind);

            match existing {
                Some(entry) => entry.to.push(edge.to.label()),
                None => outgoing.push(Outgoing {
                    link: &relation.label,
                    to: vec![edge.to.label()],
                    any_type: false,
                    required: relation.required,
                    multiple: relation.multiple,
                    kind,
                }),
            }
        }
        outgoing
    }
}

impl Catalog {
    /// Describes what `link` may point at, as in "OrderPlaced or OrderHeld".
    pub(crate) fn targets_in_words(&self, link: &Link) -> String {
        if link.any_type {
            return "any event".to_owned();
        }

        let labels: Vec<_> = link.targets.iter().map(|id| self.get(*id).label()).collect();
        labels.join(" or ")
    }
}

/// Returns the name of the relation's kind, if it is one of those that a class diagram has.
fn uml_kind(relation: &Relation) -> Option<&'static str> {
    if relation.kind.is_uml() { Some(relation.kind.name()) } else { None }
}
