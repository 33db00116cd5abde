//! How boxes and arrows look, and which look each kind of relation gets.

use crate::model::RelationKind;

/// The role of a box, which decides its shape, its padding and its font.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum NodeKind {
    /// A type or an event.
    Plain,
    /// The type, service or channel that the diagram is about.
    Focus,
    Service,
    /// A box that stands for many things, such as a group or "12 events".
    Summary,
    /// The name of the arrows that pass through it.
    Label,
}

/// An arrow between two boxes, which are given by their indices.
#[derive(Clone, Debug)]
pub(super) struct Arrow {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) style: Style,
    /// A hidden arrow is laid out and written, but is not shown until a script switches it on.
    pub(super) is_hidden: bool,
    /// The tooltip.
    pub(super) title: String,
}

impl Arrow {
    pub(super) fn new(from: usize, to: usize, style: Style, title: String) -> Arrow {
        Arrow { from, to, style, is_hidden: false, title }
    }
}

/// How an arrow's line is drawn. The order of the variants matters: to break a cycle, the layout
/// prefers to turn around an arrow with a later stroke.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Stroke {
    Solid,
    Dashed,
    /// A red line, for a link between event instances that failed validation.
    Faulty,
}

/// The mark at one end of an arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum End {
    None,
    Arrow,
    OpenArrow,
    Triangle,
    Diamond,
    HollowDiamond,
}

/// How an arrow is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Style {
    pub(super) stroke: Stroke,
    pub(super) kind: RelationKind,
    /// The mark at the source.
    pub(super) tail: End,
    /// The mark at the target.
    pub(super) head: End,
}

impl Style {
    /// The style of a link between event instances that failed validation.
    pub(super) const FAULTY: Style = Style {
        stroke: Stroke::Faulty,
        kind: RelationKind::Link,
        tail: End::None,
        head: End::Arrow,
    };

    /// The style of events on their way from a service or to one.
    pub(super) const FLOW: Style = Style {
        stroke: Stroke::Solid,
        kind: RelationKind::Flow,
        tail: End::None,
        head: End::Arrow,
    };

    /// Returns the style of a link between events.
    pub(super) fn link(required: bool) -> Style {
        Style::of(RelationKind::Link, required)
    }

    /// Returns the style of a relation.
    ///
    /// An optional link is dashed. The kinds of a class diagram follow UML instead, where dashes
    /// tell the kind, and the label's multiplicity tells whether the relation is required.
    pub(super) fn of(kind: RelationKind, required: bool) -> Style {
        use End::{Arrow, Diamond, HollowDiamond, None, OpenArrow, Triangle};
        use Stroke::{Dashed, Solid};

        let (tail, stroke, head) = match kind {
            RelationKind::Link | RelationKind::Uses if required => (None, Solid, Arrow),
            RelationKind::Link | RelationKind::Uses => (None, Dashed, Arrow),
            RelationKind::Flow => (None, Solid, Arrow),
            RelationKind::Contains => (Diamond, Solid, None),
            RelationKind::IsContainedBy => (None, Solid, Diamond),
            RelationKind::Aggregates => (HollowDiamond, Solid, None),
            RelationKind::IsAggregatedBy => (None, Solid, HollowDiamond),
            RelationKind::References | RelationKind::Enum => (None, Dashed, OpenArrow),
            RelationKind::IsReferencedBy => (OpenArrow, Dashed, None),
            RelationKind::Associates => (None, Solid, OpenArrow),
            RelationKind::IsAssociatedBy => (OpenArrow, Solid, None),
            RelationKind::Bidirectional => (OpenArrow, Solid, OpenArrow),
            RelationKind::Implements => (None, Dashed, Triangle),
            RelationKind::IsImplementedBy => (Triangle, Dashed, None),
        };

        // The use of an enum looks like any other reference, so a legend lists the two as one.
        let kind = if kind == RelationKind::Enum { RelationKind::References } else { kind };
        Style { stroke, kind, tail, head }
    }

    /// Returns the style that stands for this one in a legend, and its name there.
    /// The legend's style has both of its ends, even if this is one half of a labelled arrow.
    pub(super) fn in_legend(self) -> (Style, String) {
        if self.stroke == Stroke::Faulty {
            (Style::FAULTY, "breaks a rule".to_owned())
        } else if self.kind == RelationKind::Flow {
            (Style::FLOW, "sent and received".to_owned())
        } else if self.kind.is_uml() {
            (Style::of(self.kind, true), self.kind.in_words())
        } else if self.stroke == Stroke::Solid {
            (Style::link(true), "required".to_owned())
        } else {
            (Style::link(false), "optional".to_owned())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn composition_is_the_filled_diamond_and_every_kind_looks_different() {
        assert_eq!(Style::of(RelationKind::Contains, true).tail, End::Diamond);
        assert_eq!(Style::of(RelationKind::Aggregates, true).tail, End::HollowDiamond);

        let looks = RelationKind::DECLARABLE
            .map(|kind| Style::of(kind, true))
            .map(|style| (style.tail, style.stroke, style.head));
        assert_eq!(std::collections::BTreeSet::from(looks).len(), looks.len());
    }
}
