//! The overview: many types in one diagram.
//!
//! Some things are left out even if there is room: the shared parts of events, and the arrows to
//! types that most others use. Many types that have the same group and arrows become one box. If
//! the result is still too big, each group becomes one box, and then the least connected boxes are
//! dropped. [`Overview`] says what was left out, so that the page can too.
//!
//! This file decides what to show. `draw.rs` turns that into boxes and arrows, and `simplify.rs`
//! makes a sketch smaller.

mod draw;
mod simplify;

use std::collections::{BTreeMap, BTreeSet};

use super::layout::Orientation;
use super::sketch::{Diagram, Sketch};
use super::style::Arrow;
use crate::model::{Catalog, Edge, Kind, RelationKind, Type, TypeId, View};
use draw::{Detail, draw};

/// An overview that has only `$ref`s and interfaces tells less than one with links between events.
/// So it is drawn as groups once it has more boxes than this.
const MAX_NODES_WITHOUT_LINKS: usize = 40;
/// The diagram of the interactive graph explorer may have this many arrows, counting the hidden
/// ones.
const MAX_EXPLORER_ARROWS: usize = 420;
/// This many types are few enough to be drawn in full, whatever their relations are.
const FEW: usize = 8;

/// What part of a view to draw.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    Everything,
    /// One group, by its index in the catalog, and the types that its members have relations with.
    Group(usize),
}

impl Scope {
    fn contains(self, ty: Type) -> bool {
        match self {
            Scope::Everything => true,
            Scope::Group(index) => ty.group_index() == index,
        }
    }
}

/// A diagram of many types, and an account of what it leaves out.
pub(crate) struct Overview {
    pub(crate) diagram: Diagram,
    /// Whether the boxes are groups rather than types.
    pub(crate) is_grouped: bool,
    /// How many boxes were left out, for lack of room or because they have no arrows.
    pub(crate) left_out: usize,
    /// The types that most others use. The arrows to them are left out.
    pub(crate) common: Vec<TypeId>,
    /// The groups that most others use, if the boxes are groups. The arrows to them are left out.
    pub(crate) common_groups: Vec<usize>,
    /// Whether the diagram is worth showing. Boxes without arrows tell less than a list does.
    pub(crate) says_something: bool,
}

impl Overview {
    /// Draws `scope` of `view`, without the link types in `hidden`.
    pub(crate) fn new(view: View, scope: Scope, hidden: &[&str], title: String) -> Overview {
        let mut selection = Selection::new(view, scope, hidden);

        let common = selection.most_used(|ty| ty.id);
        selection.edges.retain(|edge| !common.contains(&edge.to.id));

        // If the only relations are `$ref`s and interfaces, the types that have none would fill the
        // page.
        let type_count = selection.types.len();
        let has_links = selection.has_links();
        if !has_links && !selection.edges.is_empty() && type_count > FEW {
            selection.drop_unrelated_types();
        }

        let mut sketch = selection.draw_types(view.catalog, scope);

        let is_too_big =
            !sketch.fits() || (!has_links && sketch.nodes.len() > MAX_NODES_WITHOUT_LINKS);
        let is_grouped =
            selection.has_several_groups() && (selection.is_class_diagram || is_too_big);

        let mut common_groups = Vec::new();
        let mut unconnected_groups = 0;
        if is_grouped {
            common_groups = selection.most_used(Type::group_index);
            selection.edges.retain(|edge| !common_groups.contains(&edge.to.group_index()));
            sketch = draw(&selection.types, &selection.edges, Detail::Groups);

            // Between groups, what is left may be a few arrows among many boxes.
            if !has_links {
                unconnected_groups = sketch.drop_unconnected();
            }
        }

        // Without links, a diagram of less than a quarter of the types or groups would mislead.
        let is_representative = has_links
            || (selection.types.len() * 4 >= type_count
                && unconnected_groups <= 3 * sketch.nodes.len());

        let unconnected =
            if is_grouped { unconnected_groups } else { type_count - selection.types.len() };
        let left_out = unconnected + sketch.drop_least_connected();

        let diagram = sketch.arrange(title, Orientation::TopToBottom);
        let says_something = is_representative && (diagram.has_arrows() || diagram.has_loops());
        Overview { diagram, is_grouped, left_out, common, common_groups, says_something }
    }

    /// Draws the diagram of the explorer, or returns `None` if it would be too big.
    ///
    /// It shows the latest versions and the services. It also has a hidden arrow for all that a
    /// reader can switch on: the link types in `hidden`, and the relations of earlier editions.
    pub(crate) fn explorable(
        catalog: &Catalog,
        hidden: &[&str],
        title: String,
    ) -> Option<Overview> {
        let latest = catalog.latest();
        let types: Vec<_> = drawn_types(latest).collect();
        let mut sketch = draw(&types, &shown_edges(latest, hidden), Detail::Types);
        draw::add_services(&mut sketch, catalog);
        if !sketch.fits() {
            return None;
        }

        let editions = catalog.editions.iter().map(|edition| catalog.view(edition));
        let all_edges: Vec<_> = editions.chain([latest]).flat_map(View::edges).collect();
        let shown: BTreeSet<_> = sketch.arrows.iter().map(|arrow| (arrow.from, arrow.to)).collect();
        for arrow in draw(&types, &all_edges, Detail::Types).arrows {
            if !shown.contains(&(arrow.from, arrow.to)) {
                sketch.arrows.push(Arrow { is_hidden: true, ..arrow });
            }
        }
        if sketch.arrows.len() > MAX_EXPLORER_ARROWS {
            return None;
        }

        Some(Overview {
            diagram: sketch.arrange(title, Orientation::TopToBottom),
            is_grouped: false,
            left_out: 0,
            common: Vec::new(),
            common_groups: Vec::new(),
            says_something: true,
        })
    }
}

/// The types and edges that an overview is to show.
struct Selection<'a> {
    /// The types in the overview's scope.
    types: Vec<Type<'a>>,
    /// The edges of the whole view. Only those that touch one of `types` are drawn.
    edges: Vec<Edge<'a>>,
    /// Whether the catalog declares UML relations, as a domain model does.
    is_class_diagram: bool,
}

impl<'a> Selection<'a> {
    fn new(view: View<'a>, scope: Scope, hidden: &[&str]) -> Selection<'a> {
        let mut types: Vec<_> = drawn_types(view).filter(|ty| scope.contains(*ty)).collect();
        let mut edges = shown_edges(view, hidden);

        // A class diagram is about classes. An enum is shown on the pages of those that use it.
        let is_class_diagram =
            view.catalog.types().any(|ty| ty.latest().data().relations.is_some());
        if is_class_diagram {
            edges.retain(|edge| edge.relation.kind != RelationKind::Enum);
            types.retain(|ty| ty.latest().schema().get("enum").is_none());
        }
        Selection { types, edges, is_class_diagram }
    }

    /// Returns whether any edge says more than that one schema uses or extends another.
    fn has_links(&self) -> bool {
        self.edges.iter().any(|edge| {
            !matches!(edge.relation.kind, RelationKind::Uses | RelationKind::Implements)
        })
    }

    fn has_several_groups(&self) -> bool {
        self.types.iter().any(|ty| ty.group_index() != self.types[0].group_index())
    }

    /// Returns the boxes that are used by more than half of the boxes that use any. An arrow to
    /// one of them would tell nothing about its source. `box_of` gives a type's box: the type
    /// itself, or its group.
    fn most_used<K: Ord + Copy>(&self, box_of: impl Fn(Type<'a>) -> K) -> Vec<K> {
        let in_scope: BTreeSet<_> = self.types.iter().map(|ty| ty.id).collect();
        let mut users_by_box = BTreeMap::<K, BTreeSet<K>>::new();
        for edge in &self.edges {
            if edge.relation.kind == RelationKind::Uses && in_scope.contains(&edge.from.id.of) {
                users_by_box.entry(box_of(edge.to)).or_default().insert(box_of(edge.from.of()));
            }
        }

        let all_users: BTreeSet<_> = users_by_box.values().flatten().collect();
        users_by_box
            .iter()
            .filter(|(_, users)| users.len() > FEW && users.len() * 2 > all_users.len())
            .map(|(used, _)| *used)
            .collect()
    }

    /// Drops the types that have no edge to or from another type.
    fn drop_unrelated_types(&mut self) {
        let mut related = BTreeSet::new();
        for edge in &self.edges {
            if edge.from.id.of != edge.to.id {
                related.extend([edge.from.id.of, edge.to.id]);
            }
        }
        self.types.retain(|ty| related.contains(&ty.id));
    }

    /// Draws a box for each type. If that is too much, the types outside `scope` become their
    /// groups.
    fn draw_types(&self, catalog: &Catalog, scope: Scope) -> Sketch {
        let detail = if self.is_class_diagram { Detail::TypesWithLabels } else { Detail::Types };
        let mut sketch = draw(&self.types, &self.edges, detail);
        sketch.merge_similar_types(catalog);
        if sketch.fits() {
            return sketch;
        }
        draw(&self.types, &self.edges, Detail::GroupsOutside(scope))
    }
}

/// Returns the types that `view` has a version of, without the shared parts of events.
fn drawn_types(view: View<'_>) -> impl Iterator<Item = Type<'_>> {
    view.catalog
        .types()
        .filter(move |ty| ty.data().kind != Kind::Shared && view.definition(*ty).is_some())
}

/// Returns the edges of `view`, without the links whose type is in `hidden`.
fn shown_edges<'a>(view: View<'a>, hidden: &[&str]) -> Vec<Edge<'a>> {
    view.edges()
        .filter(|edge| !(edge.is_link() && hidden.contains(&&*edge.relation.label)))
        .collect()
}
