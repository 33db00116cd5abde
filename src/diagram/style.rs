//! How each kind of relation is drawn.

use crate::model::RelationKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Stroke {
    Solid,
    Dashed,
    /// A link that breaks a rule.
    Bad,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum End {
    None,
    Arrow,
    OpenArrow,
    Triangle,
    Diamond,
    HollowDiamond,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Style {
    pub(super) stroke: Stroke,
    pub(super) kind: RelationKind,
    /// At the source.
    pub(super) tail: End,
    /// At the target.
    pub(super) head: End,
}

impl Style {
    pub(super) const BAD: Style =
        Style { stroke: Stroke::Bad, kind: RelationKind::Link, tail: End::None, head: End::Arrow };

    pub(super) const FLOW: Style = Style {
        stroke: Stroke::Solid,
        kind: RelationKind::Flow,
        tail: End::None,
        head: End::Arrow,
    };

    pub(super) fn link(required: bool) -> Style {
        Style::of(RelationKind::Link, required)
    }

    /// The kinds of a class diagram follow UML, which shows `required` as a multiplicity instead.
    pub(super) fn of(kind: RelationKind, required: bool) -> Style {
        use End::{Arrow, Diamond, HollowDiamond, None, OpenArrow, Triangle};
        use Stroke::{Dashed, Solid};
        let (tail, stroke, head) = match kind {
            RelationKind::Link | RelationKind::Uses => {
                (None, if required { Solid } else { Dashed }, Arrow)
            }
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
        Style {
            stroke,
            kind: if kind == RelationKind::Enum { RelationKind::References } else { kind },
            tail,
            head,
        }
    }

    /// The style that a legend shows for this one, whole, and its name.
    pub(super) fn explained(self) -> (Style, String) {
        let name = match self.stroke {
            Stroke::Bad => return (Style::BAD, "breaks a rule".to_owned()),
            _ if self.kind == RelationKind::Flow => {
                return (Style::FLOW, "sent and received".to_owned());
            }
            _ if self.kind.is_uml() => return (Style::of(self.kind, true), self.kind.in_words()),
            Stroke::Solid => "required",
            Stroke::Dashed => "optional",
        };
        (Style::link(self.stroke == Stroke::Solid), name.to_owned())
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
            .map(|s| (s.tail, s.stroke, s.head));
        assert_eq!(std::collections::BTreeSet::from(looks).len(), looks.len());
    }
}
