//! The diagram on a type's page: the type, between what leads to it and what it leads to.
//!
//! On the left are the services that send it and the types that link to it. On the right are the
//! services that receive it and the types that it links to. Neighbours that are reached by the
//! same relations share one branch.

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};

use super::node::{Node, Subject};
use super::sketch::Diagram;
use super::style::{NodeKind, Style};
use super::tree::{Branch, MAX_BRANCHES, MAX_LEAVES, limit_branches, limit_first_branches, tree};
use crate::model::{Definition, Direction, Edge, Relation, RelationKind, Service, Type, TypeId};

/// Draws one version of a type with its neighbours.
pub(crate) fn neighbourhood(definition: Definition) -> Diagram {
    let ty = definition.of();

    let mut left = service_branches(ty, Direction::Send);
    left.extend(incoming_branches(ty));

    let mut right = service_branches(ty, Direction::Receive);
    right.extend(outgoing_branches(definition));

    let title = format!("{} and its neighbours", ty.label());
    tree(left, Node::of_type(ty, NodeKind::Focus), right, title)
}

/// Returns whether two versions of one type have the same diagram, which is then drawn only once.
///
/// Only the outgoing relations are compared, because everything else in the diagram is about the
/// type.
pub(crate) fn same_neighbours(one: Definition, other: Definition) -> bool {
    if one.id == other.id {
        return true;
    }
    links_to_any_type(one).eq(links_to_any_type(other))
        && outgoing_edges(one).map(DrawnEdge::of).eq(outgoing_edges(other).map(DrawnEdge::of))
}

/// All that the diagram shows of an outgoing edge.
#[derive(PartialEq)]
struct DrawnEdge {
    target: TypeId,
    kind: RelationKind,
    required: bool,
    caption: String,
}

impl DrawnEdge {
    fn of(edge: Edge) -> DrawnEdge {
        DrawnEdge {
            target: edge.to.id,
            kind: edge.relation.kind,
            required: edge.relation.required,
            caption: edge.relation.caption(),
        }
    }
}

fn outgoing_edges(definition: Definition<'_>) -> impl Iterator<Item = Edge<'_>> {
    definition.outgoing().filter(move |edge| definition.of().has_in_neighbourhood(edge))
}

/// Returns the name of each link that may target any event, and whether that link is required.
fn links_to_any_type(definition: Definition<'_>) -> impl Iterator<Item = (&str, bool)> {
    let links = definition.data().links.iter().filter(|link| link.any_type);
    links.map(|link| (link.name.as_str(), link.required))
}

/// Returns the branches of the types whose latest versions lead to `ty`.
fn incoming_branches(ty: Type) -> Vec<Branch> {
    let full_list = Subject::Incoming(ty.id);
    let edges = ty.catalog.latest().incoming(ty).filter(|edge| ty.has_in_neighbourhood(edge));
    let mut branches = type_branches(edges.map(|edge| (edge.from.of(), edge.relation)), &full_list);

    // A link that may target any event has no edge in the graph, but it may lead here too.
    let mut rest = 0;
    if ty.is_declared_event() {
        let link_types = ty.catalog.latest_any_type_links();
        rest = link_types.len().saturating_sub(MAX_BRANCHES);

        for (name, declarations) in link_types.take(MAX_BRANCHES) {
            let sources = declarations.map(|(source, _)| source.of());
            branches.push(Branch {
                label: Node::label(&[name.to_owned()]),
                style: Style::link(false),
                leaves: Node::of_types(sources, 1, &full_list),
            });
        }
    }
    limit_first_branches(branches, rest, full_list)
}

/// Returns the branches of the types that `definition` leads to.
fn outgoing_branches(definition: Definition) -> Vec<Branch> {
    let full_list = Subject::Outgoing(definition.of().id);
    let targets = outgoing_edges(definition).map(|edge| (edge.to, edge.relation));
    let mut branches = type_branches(targets, &full_list);

    for (name, required) in links_to_any_type(definition) {
        let any_type = format!("Any {}", definition.catalog.noun());
        branches.push(Branch {
            label: Node::label(&[name.to_owned()]),
            style: Style::link(required),
            leaves: vec![Node::summary(&any_type, full_list.clone())],
        });
    }
    limit_branches(branches, full_list)
}

/// All the relations of one kind that the centre has with one neighbour.
struct Neighbour<'a> {
    ty: Type<'a>,
    captions: IndexSet<String>,
    /// Whether any of the relations is required.
    required: bool,
}

/// Returns a branch for each set of neighbours that have the same `relations` with the centre.
fn type_branches<'a>(
    relations: impl Iterator<Item = (Type<'a>, &'a Relation)>,
    full_list: &Subject,
) -> Vec<Branch> {
    let mut neighbours = IndexMap::<(TypeId, RelationKind), Neighbour>::new();
    for (ty, relation) in relations {
        let neighbour = neighbours.entry((ty.id, relation.kind)).or_insert_with(|| Neighbour {
            ty,
            captions: IndexSet::new(),
            required: false,
        });
        neighbour.captions.insert(relation.caption());
        neighbour.required |= relation.required;
    }

    let mut types_by_label = BTreeMap::<(Style, Vec<String>), Vec<Type>>::new();
    for ((_, kind), neighbour) in neighbours {
        let style = Style::of(kind, neighbour.required);
        let captions = neighbour.captions.into_iter().collect();
        types_by_label.entry((style, captions)).or_default().push(neighbour.ty);
    }

    let mut branches = Vec::new();
    for ((style, captions), types) in types_by_label {
        let leaves = Node::of_types(types.into_iter(), MAX_LEAVES, full_list);
        branches.push(Branch { label: Node::label(&captions), style, leaves });
    }
    branches
}

/// Returns the services that send `event`, or those that receive it, with a branch for each
/// channel.
fn service_branches(event: Type, direction: Direction) -> Vec<Branch> {
    let mut services_by_channel = IndexMap::<_, IndexMap<_, Service>>::new();
    for traffic in event.all_traffic(direction) {
        let channel = traffic.channel().map(|channel| channel.id);
        let services = services_by_channel.entry(channel).or_default();
        services.insert(traffic.id.service, traffic.service());
    }

    let full_list = Subject::Traffic(event.id);
    let mut branches = Vec::new();
    for (channel, services) in services_by_channel {
        let (name, subject) = match channel {
            Some(id) => (event.catalog.channel(id).name(), Subject::Channel(id)),
            None if direction == Direction::Send => ("sends", Subject::Nothing),
            None => ("received by", Subject::Nothing),
        };
        let services: Vec<_> = services.into_values().collect();
        branches.push(Branch {
            label: Node { subject, ..Node::label(&[name.to_owned()]) },
            style: Style::FLOW,
            leaves: Node::of_services(&services, MAX_LEAVES, full_list.clone()),
        });
    }
    limit_branches(branches, full_list)
}
