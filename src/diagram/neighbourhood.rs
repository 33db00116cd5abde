//! One type between what leads to it and what it leads to.
//!
//! Neighbours that are reached by the same relations share one label, so each side is a tree and
//! no lines cross.

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};

use super::layout::Direction;
use super::{Diagram, Look, Node, Sketch, Style, Subject};
use crate::model::{Definition, Direction as Way, Edge, RelationKind, Type, TypeId};

/// More neighbours than this under one label fold into one box.
pub(super) const CROWD: usize = 7;
const MOST_BRANCHES: usize = 14;

/// A label, and the boxes beyond it.
pub(super) struct Branch {
    pub(super) label: Node,
    pub(super) style: Style,
    pub(super) ends: Vec<Node>,
}

pub(crate) fn neighbourhood(definition: Definition) -> Diagram {
    let (ty, view) = (definition.of(), definition.catalog.latest());
    let noun = definition.catalog.noun();
    let shown = |edge: &Edge| ty.has_in_neighbourhood(edge);
    let incoming = view.incoming(ty).filter(shown).map(|edge| (edge.from.of(), edge));
    let mut before = branches(incoming, Subject::Incoming(ty.id));
    let outgoing = definition.outgoing().filter(shown).map(|edge| (edge.to, edge));
    let mut after = branches(outgoing, Subject::Outgoing(ty.id));
    if ty.is_declared_event() {
        for (name, sources) in definition.catalog.latest_any_type_links() {
            let ends =
                Node::several(sources.map(|(source, _)| source.of()), 1, &Subject::Incoming(ty.id));
            before.push(Branch {
                label: Node::label(&[name.to_owned()]),
                style: Style::link(false),
                ends,
            });
        }
    }
    for link in definition.data().links.iter().filter(|link| link.any_type) {
        let ends = vec![Node::new(&format!("Any {noun}"), Look::Crowd, Subject::Outgoing(ty.id))];
        after.push(Branch {
            label: Node::label(std::slice::from_ref(&link.name)),
            style: Style::link(link.required),
            ends,
        });
    }

    let [before, after] = [
        (before, Way::Send, Subject::Incoming(ty.id)),
        (after, Way::Receive, Subject::Outgoing(ty.id)),
    ]
    .map(|(links, way, rest)| {
        let mut side = bounded(super::service::branches_of_event(ty, way), Subject::Traffic(ty.id));
        side.extend(bounded(links, rest));
        side
    });
    spread(before, Node::of(ty, Look::Focus), after, format!("{} and its neighbours", ty.label()))
}

pub(super) fn spread(
    before: Vec<Branch>,
    centre: Node,
    after: Vec<Branch>,
    title: String,
) -> Diagram {
    let mut sketch = Sketch::default();
    let centre = sketch.add(centre);
    for (side, is_before) in [(before, true), (after, false)] {
        for Branch { label, style, ends } in side {
            let label = sketch.add(label);
            let ends: Vec<_> = ends.into_iter().map(|end| sketch.add(end)).collect();
            match is_before {
                true => sketch.through(&ends, label, &[centre], style),
                false => sketch.through(&[centre], label, &ends, style),
            }
        }
    }
    Diagram { is_tree: true, ..sketch.arrange(title, Direction::Right) }
}

/// Whether two versions of a type have the same diagram.
pub(crate) fn same_neighbours(one: Definition, other: Definition) -> bool {
    fn edges(
        definition: Definition<'_>,
    ) -> impl Iterator<Item = (TypeId, RelationKind, bool, String)> {
        let shown =
            definition.outgoing().filter(move |edge| definition.of().has_in_neighbourhood(edge));
        shown.map(|Edge { to, relation, .. }| {
            (to.id, relation.kind, relation.required, relation.caption())
        })
    }
    fn open(definition: Definition<'_>) -> impl Iterator<Item = (&str, bool)> {
        let links = definition.data().links.iter().filter(|link| link.any_type);
        links.map(|link| (link.name.as_str(), link.required))
    }
    one.id == other.id || open(one).eq(open(other)) && edges(one).eq(edges(other))
}

fn branches<'a>(edges: impl Iterator<Item = (Type<'a>, Edge<'a>)>, rest: Subject) -> Vec<Branch> {
    let mut by_neighbour =
        IndexMap::<(TypeId, RelationKind), (Type, IndexSet<String>, bool)>::new();
    for (neighbour, Edge { relation, .. }) in edges {
        let (_, names, required) = by_neighbour.entry((neighbour.id, relation.kind)).or_insert((
            neighbour,
            IndexSet::new(),
            false,
        ));
        names.insert(relation.caption());
        *required |= relation.required;
    }
    let mut by_label = BTreeMap::<(Style, Vec<String>), Vec<Type>>::new();
    for ((_, kind), (neighbour, names, required)) in by_neighbour {
        by_label
            .entry((Style::of(kind, required), names.into_iter().collect()))
            .or_default()
            .push(neighbour);
    }
    let branches = by_label.into_iter().map(|((style, names), types)| Branch {
        label: Node::label(&names),
        style,
        ends: Node::several(types.into_iter(), CROWD, &rest),
    });
    branches.collect()
}

/// Folds the branches that would make the picture too tall.
pub(super) fn bounded(mut branches: Vec<Branch>, rest: Subject) -> Vec<Branch> {
    if branches.len() > MOST_BRANCHES {
        let folded = branches.split_off(MOST_BRANCHES - 1);
        let names: IndexSet<_> =
            folded.iter().flat_map(|branch| branch.label.title.split(", ")).collect();
        let is_flow = folded[0].style == Style::FLOW;
        branches.push(Branch {
            label: Node::label(&[format!("{} more", names.len())]),
            style: if is_flow { Style::FLOW } else { Style::link(false) },
            ends: vec![Node::new("See the table", Look::Crowd, rest)],
        });
    }
    branches
}
