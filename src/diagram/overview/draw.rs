//! Turns the types and edges of an overview into boxes and arrows.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::Scope;
use crate::diagram::node::{Node, Subject};
use crate::diagram::sketch::Sketch;
use crate::diagram::style::{Arrow, NodeKind, Style};
use crate::model::{Catalog, Direction, Edge, RelationKind, Type, TypeId};
use crate::naming::counted;

/// An arrow names at most this many of the relations that it stands for.
const MAX_NAMES: usize = 12;

/// How much an overview shows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Detail {
    /// Each type has a box, and each arrow has a label.
    TypesWithLabels,
    /// Each type has a box.
    Types,
    /// Each type in this scope has a box. The others are drawn as their groups.
    GroupsOutside(Scope),
    /// Each group has a box.
    Groups,
}

impl Detail {
    /// Returns whether `ty` is drawn as its group, rather than by itself.
    fn groups(self, ty: Type) -> bool {
        match self {
            Detail::TypesWithLabels | Detail::Types => false,
            Detail::GroupsOutside(scope) => !scope.contains(ty),
            Detail::Groups => true,
        }
    }
}

/// Draws `types`, each of `edges` that touches one of them, and the type at that edge's other end.
/// All the edges of one kind between two boxes become one arrow.
pub(super) fn draw(types: &[Type], edges: &[Edge], detail: Detail) -> Sketch {
    let mut drawing = Drawing { sketch: Sketch::default(), boxes: HashMap::new(), detail };
    for ty in types {
        drawing.box_of(*ty);
    }

    let in_scope: BTreeSet<_> = types.iter().map(|ty| ty.id).collect();
    let mut merged = BTreeMap::<ArrowKey, Relations>::new();
    for edge in edges {
        if in_scope.contains(&edge.from.id.of) || in_scope.contains(&edge.to.id) {
            let relations = merged.entry(drawing.arrow_key(edge)).or_default();
            relations.names.insert(edge.relation.caption());
            relations.required |= edge.relation.required;
        }
    }

    for (key, relations) in merged {
        drawing.add_arrow(key, relations);
    }
    drawing.sketch
}

/// A sketch that is being drawn, with the index of each box that it has so far.
struct Drawing {
    sketch: Sketch,
    boxes: HashMap<BoxKey, usize>,
    detail: Detail,
}

#[derive(PartialEq, Eq, Hash)]
enum BoxKey {
    Type(TypeId),
    Group(usize),
}

/// Edges that have equal keys are drawn as one arrow.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ArrowKey {
    from: usize,
    to: usize,
    kind: RelationKind,
}

/// The relations that one arrow stands for.
#[derive(Default)]
struct Relations {
    names: BTreeSet<String>,
    /// Whether any of them is required.
    required: bool,
}

impl Drawing {
    /// Returns the index of the box that stands for `ty`, and adds that box if it is new.
    fn box_of(&mut self, ty: Type) -> usize {
        let is_grouped = self.detail.groups(ty);
        let key = if is_grouped { BoxKey::Group(ty.group_index()) } else { BoxKey::Type(ty.id) };
        *self.boxes.entry(key).or_insert_with(|| {
            let node = if is_grouped { group_node(ty) } else { Node::of_type(ty, NodeKind::Plain) };
            self.sketch.add(node)
        })
    }

    /// Returns the arrow that `edge` is a part of, and adds the boxes at its ends if they are new.
    fn arrow_key(&mut self, edge: &Edge) -> ArrowKey {
        let from = self.box_of(edge.from.of());
        let to = self.box_of(edge.to);
        let kind = edge.relation.kind;

        // UML's kinds are about classes. For a group, all that matters is what depends on what.
        let leads_to_group = self.detail.groups(edge.to);
        if kind == RelationKind::IsImplementedBy && leads_to_group {
            ArrowKey { from: to, to: from, kind: RelationKind::References }
        } else if kind.is_uml() && (leads_to_group || self.detail.groups(edge.from.of())) {
            ArrowKey { from, to, kind: RelationKind::References }
        } else {
            ArrowKey { from, to, kind }
        }
    }

    fn add_arrow(&mut self, ArrowKey { from, to, kind }: ArrowKey, relations: Relations) {
        let mut names: Vec<_> = relations.names.into_iter().collect();
        if names.len() > MAX_NAMES {
            names.truncate(MAX_NAMES);
            names.push("…".to_owned());
        }

        let sketch = &mut self.sketch;
        let style = Style::of(kind, relations.required);
        if self.detail == Detail::TypesWithLabels && kind != RelationKind::IsImplementedBy {
            let label = sketch.add(Node::label(&names));
            sketch.join_through(&[from], label, &[to], style);
        } else if from != to {
            sketch.arrows.push(Arrow::new(from, to, style, names.join(", ")));
        } else if sketch.nodes[from].kind == NodeKind::Plain {
            // A type's relations to itself are marked. Those inside a group are not shown.
            sketch.nodes[from].loops.extend(names);
        }
    }
}

/// Returns the box of the group that `member` is in.
fn group_node(member: Type) -> Node {
    let group = member.group();
    let mut node = Node::summary(&group.name, Subject::Group(member.group_index()));
    node.lines.push(counted(group.members.len(), member.catalog.noun()));
    node.color = group.color;
    node
}

/// Adds each service, with an arrow to each event that it sends and from each that it receives.
pub(super) fn add_services(sketch: &mut Sketch, catalog: &Catalog) {
    let mut box_of_type = HashMap::new();
    for (index, node) in sketch.nodes.iter().enumerate() {
        if let Subject::Type(id) = node.subject {
            box_of_type.insert(id, index);
        }
    }

    for service in catalog.services() {
        let service_box = sketch.add(Node::of_service(service, NodeKind::Service));
        for direction in Direction::BOTH {
            let event_boxes: BTreeSet<usize> = service
                .traffic(direction)
                .into_iter()
                .filter_map(|traffic| box_of_type.get(&traffic.event()?.id).copied())
                .collect();

            for event_box in event_boxes {
                let title = direction.verb().to_owned();
                sketch.arrows.push(match direction {
                    Direction::Send => Arrow::new(service_box, event_box, Style::FLOW, title),
                    Direction::Receive => Arrow::new(event_box, service_box, Style::FLOW, title),
                });
            }
        }
    }
}
