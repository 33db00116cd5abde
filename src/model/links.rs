//! The answer to "what can link to this, and what can it link to?".

use serde::Serialize;

use super::{Definition, Edge, Link, Relation, Type, View};

/// Both sides of one type in the graph.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Links<'a> {
    /// The type's name, qualified if it has a namesake.
    #[serde(rename = "type")]
    pub name: &'a str,
    /// What can link to it. Links that may target any event come last.
    pub incoming: Vec<Incoming<'a>>,
    /// What it can link to.
    pub outgoing: Vec<Outgoing<'a>>,
}

/// One way to reach a type.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Incoming<'a> {
    /// The source's name.
    pub from: &'a str,
    /// The link type or, for a type that is used by `$ref`, the field.
    pub link: &'a str,
    /// Whether the link may target any event.
    pub any_type: bool,
    /// Whether the source must have it.
    pub required: bool,
    /// For a relation of a domain model, which kind it is, such as `CONTAINS`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<&'static str>,
}

/// One link type that a type declares.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Outgoing<'a> {
    /// The link type or, for a type that is used by `$ref`, the field.
    pub link: &'a str,
    /// The names of its targets; none if `any_type`.
    pub to: Vec<&'a str>,
    /// Whether it may target any event.
    pub any_type: bool,
    /// Whether it must be there.
    pub required: bool,
    /// Whether it may be there more than once.
    pub multiple: bool,
    /// For a relation of a domain model, which kind it is, such as `CONTAINS`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<&'static str>,
}

impl<'a> Type<'a> {
    /// What can link to this type and what it can link to, among the latest versions.
    pub fn links(self) -> Links<'a> {
        self.catalog.latest().links(self.latest())
    }

    /// Whether `edge`, at either end of this type, is part of its neighbourhood. An event is known
    /// by its links; the shared types that it is made of are among its fields.
    pub(crate) fn has_in_neighbourhood(self, edge: &Edge) -> bool {
        edge.is_link() || !self.is_filed_as_event() || edge.to.is_published()
    }
}

impl<'a> View<'a> {
    pub(crate) fn links(self, definition: Definition<'a>) -> Links<'a> {
        let mut links = self.typed_links(definition);
        if definition.of().is_filed_as_event() {
            links
                .incoming
                .extend(self.any_type_links().into_values().flatten().map(Incoming::any_type_link));
        }
        links
    }

    /// Without the links in that may target any event, which are the same for all.
    pub(crate) fn typed_links(self, definition: Definition<'a>) -> Links<'a> {
        let ty = definition.of();
        let typed =
            self.incoming(ty).filter(|edge| ty.has_in_neighbourhood(edge)).map(|edge| Incoming {
                from: edge.from.of().label(),
                link: &edge.relation.label,
                any_type: false,
                required: edge.relation.required,
                kind: uml_name(edge.relation),
            });
        Links { name: ty.label(), incoming: typed.collect(), outgoing: definition.outgoing_links() }
    }
}

impl<'a> Incoming<'a> {
    pub(crate) fn any_type_link((from, link): (Definition<'a>, &'a Link)) -> Self {
        Incoming {
            from: from.of().label(),
            link: &link.name,
            any_type: true,
            kind: None,
            required: link.required,
        }
    }
}

impl<'a> Definition<'a> {
    pub(crate) fn outgoing_links(self) -> Vec<Outgoing<'a>> {
        let declared = self.data().links.iter().map(|link| Outgoing {
            link: &link.name,
            to: Vec::new(),
            kind: None,
            any_type: link.any_type,
            required: link.required,
            multiple: link.multiple,
        });
        let mut outgoing: Vec<_> = declared.collect();
        for Edge { to, relation, .. } in
            self.outgoing().filter(|edge| self.of().has_in_neighbourhood(edge))
        {
            let (link, required, multiple) =
                (&*relation.label, relation.required, relation.multiple);
            match outgoing
                .iter_mut()
                .find(|known| known.link == link && known.kind == uml_name(relation))
            {
                Some(known) => known.to.push(to.label()),
                None => outgoing.push(Outgoing {
                    link,
                    to: vec![to.label()],
                    any_type: false,
                    kind: uml_name(relation),
                    required,
                    multiple,
                }),
            }
        }
        outgoing
    }
}

fn uml_name(relation: &Relation) -> Option<&'static str> {
    relation.kind.is_uml().then(|| relation.kind.name())
}
