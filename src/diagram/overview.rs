//! Many types at once: the whole graph if it is small enough to read, and else its groups.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::layout::Direction;
use super::{Arrow, Diagram, Look, Node, Sketch, Style, Subject};
use crate::model::{Catalog, Direction as Way, Edge, Kind, RelationKind, Type, TypeId, View};
use crate::naming::counted;

/// Past these, a picture is slow to lay out and no longer readable.
const MOST_NODES: usize = 80;
/// What uses what is less telling than what links to what, and is worth less of the page.
const MOST_USING_NODES: usize = 40;
const MOST_ARROWS: usize = 180;
const MOST_ARROWS_WITH_THOSE_OFF: usize = 420;

/// So few boxes are all drawn, with every line between them.
const FEW: usize = 8;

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
    /// The types that nearly all others use. They are left out, with their lines.
    pub(crate) common: Vec<TypeId>,
    pub(crate) common_groups: Vec<usize>,
    /// Boxes without lines between them say less than a list of them does.
    pub(crate) says_something: bool,
}

impl Overview {
    /// Draws `scope` of `view`, without the link types in `hidden`.
    pub(crate) fn new(view: View, scope: Scope, hidden: &[&str], title: String) -> Overview {
        let is_inside = |ty: Type| match scope {
            Scope::Everything => true,
            Scope::Group(index) => ty.group_index() == index,
        };
        let mut types: Vec<_> = drawn_types(view).filter(|ty| is_inside(*ty)).collect();
        let mut edges = shown_edges(view, hidden);
        let is_class_diagram =
            view.catalog.types().any(|ty| ty.latest().data().relations.is_some());
        if is_class_diagram {
            // A class diagram is about classes. Enums are on the pages of those that use them.
            edges.retain(|edge| edge.relation.kind != RelationKind::Enum);
            types.retain(|ty| ty.latest().schema().get("enum").is_none());
        }
        let common = most_used(&types, &edges, |ty| ty.id);
        edges.retain(|edge| !common.contains(&edge.to.id));
        let listed = types.len();
        let has_links = edges.iter().any(|edge| {
            !matches!(edge.relation.kind, RelationKind::Uses | RelationKind::Implements)
        });
        if !has_links && !edges.is_empty() {
            let is_between_two = |edge: &&Edge| edge.from.id.of != edge.to.id;
            let joined: BTreeSet<_> = edges
                .iter()
                .filter(is_between_two)
                .flat_map(|edge| [edge.from.id.of, edge.to.id])
                .collect();
            types.retain(|ty| joined.contains(&ty.id) || listed <= FEW);
        }
        let mut sketch = draw(&types, &edges, |_| false, is_class_diagram);
        sketch.fold_crowds(view.catalog);
        if !sketch.fits() {
            sketch = draw(&types, &edges, |ty| !is_inside(ty), false);
        }
        let several_groups = types.iter().any(|ty| ty.group_index() != types[0].group_index());
        let is_grouped = several_groups
            && (is_class_diagram
                || !sketch.fits()
                || !has_links && sketch.nodes.len() > MOST_USING_NODES);
        let mut common_groups = Vec::new();
        if is_grouped {
            common_groups = most_used(&types, &edges, Type::group_index);
            edges.retain(|edge| !common_groups.contains(&edge.to.group_index()));
            sketch = draw(&types, &edges, |_| true, false);
        }
        // Between groups, what is left may be a few lines among many boxes.
        let lonely = if is_grouped && !has_links { sketch.drop_lonely() } else { 0 };
        let is_representative =
            has_links || (types.len() * 4 >= listed && lonely <= 3 * sketch.nodes.len());
        let left_out = sketch.trim() + if is_grouped { lonely } else { listed - types.len() };
        let diagram = sketch.arrange(title, Direction::Down);
        let says_something = is_representative && (diagram.has_arrows() || diagram.has_loops());
        Overview { diagram, is_grouped, left_out, common, common_groups, says_something }
    }

    /// The latest versions, with a place kept for every other line that a reader can switch on:
    /// those of hidden link types, and those of earlier editions. None if that is too many.
    pub(crate) fn explorable(
        catalog: &Catalog,
        hidden: &[&str],
        title: String,
    ) -> Option<Overview> {
        let types: Vec<_> = drawn_types(catalog.latest()).collect();
        let mut sketch = draw(&types, &shown_edges(catalog.latest(), hidden), |_| false, false);
        sketch.add_services(catalog);
        if !sketch.fits() {
            return None;
        }
        let editions = catalog.editions.iter().map(|edition| catalog.view(edition));
        let all: Vec<_> = editions.chain([catalog.latest()]).flat_map(View::edges).collect();
        let shown: BTreeSet<_> = sketch.arrows.iter().map(|arrow| (arrow.from, arrow.to)).collect();
        let others = draw(&types, &all, |_| false, false).arrows.into_iter();
        let others = others.filter(|arrow| !shown.contains(&(arrow.from, arrow.to)));
        sketch.arrows.extend(others.map(|arrow| Arrow { is_off: true, ..arrow }));
        (sketch.arrows.len() <= MOST_ARROWS_WITH_THOSE_OFF).then(|| Overview {
            diagram: sketch.arrange(title, Direction::Down),
            is_grouped: false,
            left_out: 0,
            common: Vec::new(),
            common_groups: Vec::new(),
            says_something: true,
        })
    }
}

/// The boxes that most of the others use, where `key` gives the box of each type. A line to them
/// would say nothing about any one.
fn most_used<'a, K: Ord + Copy>(
    types: &[Type],
    edges: &[Edge<'a>],
    key: impl Fn(Type<'a>) -> K,
) -> Vec<K> {
    let inside: BTreeSet<_> = types.iter().map(|ty| ty.id).collect();
    let mut users = BTreeMap::<K, BTreeSet<K>>::new();
    for edge in edges.iter().filter(|edge| {
        edge.relation.kind == RelationKind::Uses && inside.contains(&edge.from.id.of)
    }) {
        users.entry(key(edge.to)).or_default().insert(key(edge.from.of()));
    }
    let using = users.values().flatten().collect::<BTreeSet<_>>().len();
    let common =
        users.into_iter().filter(|(_, users)| users.len() > FEW && users.len() * 2 > using);
    common.map(|(key, _)| key).collect()
}

fn drawn_types(view: View<'_>) -> impl Iterator<Item = Type<'_>> {
    view.catalog
        .types()
        .filter(move |ty| ty.data().kind != Kind::Shared && view.definition(*ty).is_some())
}

fn shown_edges<'a>(view: View<'a>, hidden: &[&str]) -> Vec<Edge<'a>> {
    view.edges()
        .filter(|edge| !(edge.is_link() && hidden.contains(&&*edge.relation.label)))
        .collect()
}

/// A box for each of `types` and for whatever they have an edge with. Parallel edges merge.
fn draw(
    types: &[Type],
    edges: &[Edge],
    as_group: impl Fn(Type) -> bool,
    has_labels: bool,
) -> Sketch {
    let mut sketch = Sketch::default();
    let mut boxes = HashMap::new();
    let mut box_of = |ty: Type, sketch: &mut Sketch| {
        let key = if as_group(ty) { Err(ty.group_index()) } else { Ok(ty.id) };
        *boxes.entry(key).or_insert_with(|| {
            sketch.add(if as_group(ty) { group_node(ty) } else { Node::of(ty, Look::Plain) })
        })
    };
    let inside: BTreeSet<_> = types.iter().map(|ty| (box_of(*ty, &mut sketch), ty.id).1).collect();
    let mut merged = BTreeMap::<(usize, usize, RelationKind), (BTreeSet<String>, bool)>::new();
    for edge in edges.iter().filter(|e| inside.contains(&e.from.id.of) || inside.contains(&e.to.id))
    {
        let (from, to) = (box_of(edge.from.of(), &mut sketch), box_of(edge.to, &mut sketch));
        let key = match edge.relation.kind {
            // Between groups, what matters is which depends on which.
            RelationKind::IsImplementedBy if as_group(edge.to) => {
                (to, from, RelationKind::References)
            }
            kind if kind.is_uml() && (as_group(edge.to) || as_group(edge.from.of())) => {
                (from, to, RelationKind::References)
            }
            kind => (from, to, kind),
        };
        let (names, required) = merged.entry(key).or_default();
        names.insert(edge.relation.caption());
        *required |= edge.relation.required;
    }
    for ((from, to, kind), (names, required)) in merged {
        const MOST_NAMES: usize = 12;
        let more = (names.len() > MOST_NAMES).then(|| "…".to_owned());
        let names: Vec<_> = names.into_iter().take(MOST_NAMES).chain(more).collect();
        let style = Style::of(kind, required);
        if has_labels && kind != RelationKind::IsImplementedBy {
            let label = sketch.add(Node::label(&names));
            sketch.through(&[from], label, &[to], style);
        } else if from != to {
            sketch.arrows.push(Arrow::new(from, to, style, names.join(", ")));
        } else if sketch.nodes[from].look == Look::Plain {
            sketch.nodes[from].loops.extend(names);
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

    /// Adds each service, with a line to what it sends and from what it receives.
    fn add_services(&mut self, catalog: &Catalog) {
        let boxes = self.nodes.iter().enumerate();
        let boxes: HashMap<_, _> = boxes
            .filter_map(|(index, node)| match node.subject {
                Subject::Type(id) => Some((id, index)),
                _ => None,
            })
            .collect();
        for service in catalog.services() {
            let own = self.add(Node::of_service(service, Look::Service));
            for way in Way::BOTH {
                let events = service
                    .traffic(way)
                    .into_iter()
                    .filter_map(|traffic| boxes.get(&traffic.event()?.id));
                for &event in events.collect::<BTreeSet<_>>() {
                    let (from, to) = if way == Way::Send { (own, event) } else { (event, own) };
                    self.arrows.push(Arrow::new(from, to, Style::FLOW, way.verb().to_owned()));
                }
            }
        }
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
        self.keep(&kept);
        count - kept.len()
    }

    /// Drops the boxes that have no line, and says how many went.
    fn drop_lonely(&mut self) -> usize {
        let joined: BTreeSet<_> =
            self.arrows.iter().flat_map(|arrow| [arrow.from, arrow.to]).collect();
        let lonely = self.nodes.len() - joined.len();
        if lonely < self.nodes.len() {
            self.keep(&Vec::from_iter(joined));
        }
        lonely
    }

    /// Draws many types of one group that have the very same lines as one box.
    fn fold_crowds(&mut self, catalog: &Catalog) {
        const CROWD: usize = 12;
        let mut lines = vec![Vec::new(); self.nodes.len()];
        for arrow in &self.arrows {
            lines[arrow.from].push((true, arrow.to, arrow.style));
            lines[arrow.to].push((false, arrow.from, arrow.style));
        }
        let mut alike = BTreeMap::<_, Vec<usize>>::new();
        for (index, (node, lines)) in self.nodes.iter().zip(lines).enumerate() {
            if let (Subject::Type(id), false) = (&node.subject, lines.is_empty()) {
                alike.entry((catalog.get(*id).group_index(), lines)).or_default().push(index);
            }
        }
        let mut kept: BTreeSet<_> = (0..self.nodes.len()).collect();
        for ((group, _), crowd) in alike.into_iter().filter(|(_, crowd)| crowd.len() > CROWD) {
            let node = Node::new(
                &counted(crowd.len(), catalog.noun()),
                Look::Crowd,
                Subject::Group(group),
            );
            self.nodes[crowd[0]] = Node { color: catalog.groups[group].color, ..node };
            kept.retain(|node| crowd[1..].binary_search(node).is_err());
        }
        self.keep(&Vec::from_iter(kept));
    }

    /// Drops every box but `kept`, which is in order.
    fn keep(&mut self, kept: &[usize]) {
        self.arrows.retain(|arrow| {
            [arrow.from, arrow.to].iter().all(|end| kept.binary_search(end).is_ok())
        });
        for arrow in &mut self.arrows {
            let renumbered = |node| kept.partition_point(|other| *other < node);
            (arrow.from, arrow.to) = (renumbered(arrow.from), renumbered(arrow.to));
        }
        self.nodes = kept.iter().map(|node| self.nodes[*node].clone()).collect();
    }
}
