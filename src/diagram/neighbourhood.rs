//! One type between what leads to it and what it leads to.
//!
//! Neighbours that are reached by the same relations share one label, so each side is a tree and
//! no lines cross.

use indexmap::IndexMap;

use super::layout::Direction;
use super::{Diagram, Look, Node, Sketch, Subject};
use crate::model::{Definition, Edge, Type, TypeId};

/// More neighbours than this under one label fold into one box.
const CROWD: usize = 7;
const MOST_BRANCHES: usize = 14;
const MOST_NAMES: usize = 4;

/// A label, and the boxes beyond it.
struct Branch {
    names: Vec<String>,
    required: bool,
    ends: Vec<Node>,
}

pub(crate) fn neighbourhood(definition: Definition) -> Diagram {
    let (ty, view) = (definition.of(), definition.catalog.latest());
    let noun = definition.catalog.noun();
    let shown = |edge: &Edge| ty.is_known_by(edge);
    let incoming = view.incoming(ty).filter(shown).map(|edge| (edge.from.of(), edge));
    let mut before = branches(incoming, Subject::Incoming(ty.id));
    let outgoing = definition.outgoing().filter(shown).map(|edge| (edge.to, edge));
    let mut after = branches(outgoing, Subject::Outgoing(ty.id));
    for (name, sources) in view.any_type_links().into_iter().filter(|_| ty.is_event()) {
        let sources: Vec<_> = sources.iter().map(|(source, _)| source.of()).collect();
        let ends = Node::several(&sources, 1, &Subject::Incoming(ty.id));
        before.push(Branch { names: vec![name.to_owned()], required: false, ends });
    }
    for link in definition.data().links.iter().filter(|link| link.any_type) {
        let ends = vec![Node::new(&format!("Any {noun}"), Look::Crowd, Subject::Outgoing(ty.id))];
        after.push(Branch { names: vec![link.name.clone()], required: link.required, ends });
    }

    let mut sketch = Sketch::default();
    let centre = sketch.add(Node::of(ty, Look::Focus));
    for (side, is_before) in [(before, true), (after, false)] {
        let rest = if is_before { Subject::Incoming(ty.id) } else { Subject::Outgoing(ty.id) };
        for Branch { names, required, ends } in bounded(side, rest) {
            let label = sketch.add(label(&names));
            let ends: Vec<_> = ends.into_iter().map(|end| sketch.add(end)).collect();
            match is_before {
                true => sketch.through(&ends, label, &[centre], required),
                false => sketch.through(&[centre], label, &ends, required),
            }
        }
    }
    sketch.arrange(format!("{} and its neighbours", ty.name()), Direction::Right)
}

fn branches<'a>(edges: impl Iterator<Item = (Type<'a>, Edge<'a>)>, rest: Subject) -> Vec<Branch> {
    let mut by_neighbour = IndexMap::<TypeId, (Type, Vec<String>, bool)>::new();
    for (neighbour, edge) in edges {
        let (_, names, required) =
            by_neighbour.entry(neighbour.id).or_insert((neighbour, Vec::new(), false));
        let name = if edge.relation.label.is_empty() { "(whole)" } else { &edge.relation.label };
        if !names.iter().any(|known| known == name) {
            names.push(name.to_owned());
        }
        *required |= edge.relation.required;
    }
    let mut by_label = IndexMap::<(bool, Vec<String>), Vec<Type>>::new();
    for (neighbour, names, required) in by_neighbour.into_values() {
        by_label.entry((!required, names)).or_default().push(neighbour);
    }
    by_label.sort_keys();
    let branches = by_label.into_iter().map(|((optional, names), types)| Branch {
        names,
        required: !optional,
        ends: Node::several(&types, CROWD, &rest),
    });
    branches.collect()
}

/// Folds the branches that would make the picture too tall.
fn bounded(mut branches: Vec<Branch>, rest: Subject) -> Vec<Branch> {
    if branches.len() > MOST_BRANCHES {
        let folded = branches.split_off(MOST_BRANCHES - 1);
        let names: indexmap::IndexSet<_> =
            folded.into_iter().flat_map(|branch| branch.names).collect();
        let ends = vec![Node::new("See the table", Look::Crowd, rest)];
        branches.push(Branch {
            names: vec![format!("{} more", names.len())],
            required: false,
            ends,
        });
    }
    branches
}

fn label(names: &[String]) -> Node {
    let shown = if names.len() > MOST_NAMES { MOST_NAMES - 1 } else { names.len() };
    let mut lines: Vec<_> =
        names[..shown].iter().flat_map(|name| super::text::wrap(name, Look::Label)).collect();
    if shown < names.len() {
        lines.push(format!("+{} more", names.len() - shown));
    }
    let subject = match names {
        [only] => Subject::LinkType(only.clone()),
        _ => Subject::Nothing,
    };
    Node { lines, ..Node::new(&names.join(", "), Look::Label, subject) }
}
