//! Many types at once: the whole graph if it is small enough to read, and else its groups.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::layout::Direction;
use super::{Arrow, Diagram, Look, Node, Sketch, Subject};
use crate::model::{Catalog, Definition, Edge, Type, View};
use crate::naming::counted;

/// Past these, a picture is slow to lay out and no longer readable.
const MOST_NODES: usize = 80;
const MOST_ARROWS: usize = 180;
const MOST_ARROWS_WITH_THOSE_OFF: usize = 420;

/// What part of a view to draw.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    Everything,
    Group(usize),
}

pub(crate) struct Overview {
    pub(crate) diagram: Diagram,
    /// Whether the boxes are groups rather than types.
    pub(crate) is_grouped: bool,
    /// How many of the least connected boxes there was no room for.
    pub(crate) left_out: usize,
}

impl Overview {
    /// Draws `scope` of `view`, without the link types in `hidden`.
    pub(crate) fn new(view: View, scope: Scope, hidden: &[&str], title: String) -> Overview {
        let is_inside = |ty: Type| match scope {
            Scope::Everything => true,
            Scope::Group(index) => ty.group_index() == index,
        };
        let types: Vec<_> =
            view.definitions().map(|d| d.of()).filter(|ty| is_inside(*ty)).collect();
        let edges = shown_edges(view, hidden);
        let mut sketch = draw(&types, &edges, |ty| !is_inside(ty));
        let several_groups = types.iter().any(|ty| ty.group_index() != types[0].group_index());
        let is_grouped = !sketch.fits() && several_groups;
        if is_grouped {
            sketch = draw(&types, &edges, |_| true);
        }
        let left_out = sketch.trim();
        Overview { diagram: sketch.arrange(title, Direction::Down), is_grouped, left_out }
    }

    /// The latest versions, with a place kept for every other line that a reader can switch on:
    /// those of hidden link types, and those of earlier editions. None if that is too many.
    pub(crate) fn explorable(
        catalog: &Catalog,
        hidden: &[&str],
        title: String,
    ) -> Option<Overview> {
        let types: Vec<_> = catalog.latest().definitions().map(Definition::of).collect();
        let mut sketch = draw(&types, &shown_edges(catalog.latest(), hidden), |_| false);
        if !sketch.fits() {
            return None;
        }
        let editions = catalog.editions.iter().map(|edition| catalog.view(edition));
        let all: Vec<_> = editions.chain([catalog.latest()]).flat_map(View::edges).collect();
        let shown: BTreeSet<_> = sketch.arrows.iter().map(|arrow| (arrow.from, arrow.to)).collect();
        let others = draw(&types, &all, |_| false).arrows.into_iter();
        let others = others.filter(|arrow| !shown.contains(&(arrow.from, arrow.to)));
        sketch.arrows.extend(others.map(|arrow| Arrow { is_off: true, ..arrow }));
        (sketch.arrows.len() <= MOST_ARROWS_WITH_THOSE_OFF).then(|| Overview {
            diagram: sketch.arrange(title, Direction::Down),
            is_grouped: false,
            left_out: 0,
        })
    }
}

fn shown_edges<'a>(view: View<'a>, hidden: &[&str]) -> Vec<Edge<'a>> {
    view.edges()
        .filter(|edge| !(edge.is_link() && hidden.contains(&&*edge.relation.label)))
        .collect()
}

/// A box for each of `types` and for whatever they have an edge with. Parallel edges merge.
fn draw(types: &[Type], edges: &[Edge], as_group: impl Fn(Type) -> bool) -> Sketch {
    let mut sketch = Sketch::default();
    let mut boxes = HashMap::new();
    let mut box_of = |ty: Type, sketch: &mut Sketch| {
        let key = if as_group(ty) { Err(ty.group_index()) } else { Ok(ty.id) };
        *boxes.entry(key).or_insert_with(|| {
            sketch.add(if as_group(ty) { group_node(ty) } else { Node::of(ty, Look::Plain) })
        })
    };
    let inside: BTreeSet<_> = types.iter().map(|ty| (box_of(*ty, &mut sketch), ty.id).1).collect();
    let mut merged = BTreeMap::<(usize, usize), (BTreeSet<&str>, bool)>::new();
    for edge in edges.iter().filter(|e| inside.contains(&e.from.id.of) || inside.contains(&e.to.id))
    {
        let ends = (box_of(edge.from.of(), &mut sketch), box_of(edge.to, &mut sketch));
        let (names, required) = merged.entry(ends).or_default();
        names.insert(&edge.relation.label);
        *required |= edge.relation.required;
    }
    for ((from, to), (names, required)) in merged {
        const MOST_NAMES: usize = 12;
        let more = (names.len() > MOST_NAMES).then_some("…");
        let names: Vec<_> =
            names.into_iter().take(MOST_NAMES).chain(more).map(str::to_owned).collect();
        if from != to {
            sketch.arrows.push(Arrow::new(from, to, required, names.join(", ")));
        } else if sketch.nodes[from].look == Look::Plain {
            sketch.nodes[from].loops = names;
        }
    }
    sketch
}

fn group_node(member: Type) -> Node {
    let group = member.group();
    let mut node = Node::new(&group.name, Look::Crowd, Subject::Group(member.group_index()));
    node.lines.push(counted(group.members.len(), member.catalog.noun()));
    Node { color: group.color, ..node }
}

impl Sketch {
    fn fits(&self) -> bool {
        self.nodes.len() <= MOST_NODES && self.arrows.len() <= MOST_ARROWS
    }

    /// Drops the least connected boxes until the rest fit, and says how many went.
    fn trim(&mut self) -> usize {
        let count = self.nodes.len();
        let mut degree = vec![0usize; count];
        self.arrows
            .iter()
            .flat_map(|arrow| [arrow.from, arrow.to])
            .for_each(|end| degree[end] += 1);
        let mut kept: Vec<_> = (0..count).collect();
        kept.sort_by_key(|&node| std::cmp::Reverse(degree[node]));
        kept.truncate(MOST_NODES);
        loop {
            self.arrows.retain(|arrow| kept.contains(&arrow.from) && kept.contains(&arrow.to));
            if self.arrows.len() <= MOST_ARROWS {
                break;
            }
            kept.pop();
        }
        kept.sort_unstable();
        for arrow in &mut self.arrows {
            let renumbered = |node| kept.partition_point(|other| *other < node);
            (arrow.from, arrow.to) = (renumbered(arrow.from), renumbered(arrow.to));
        }
        self.nodes = kept.iter().map(|node| self.nodes[*node].clone()).collect();
        count - kept.len()
    }
}
