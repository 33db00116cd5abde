//! This file describes a relation between two types, which is what an edge of the catalog's graph
//! and an arrow of a diagram stand for.

/// This is a relation from one type, the *source*, to another, the *target*.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Relation {
    pub(crate) kind: RelationKind,
    /// This is the link type, or the path of the field that refers to the target. It is empty if
    /// the source as a whole has the relation.
    pub(crate) label: String,
    /// This is true if every instance of the source has the relation.
    pub(crate) required: bool,
    /// This is true if one instance of the source may be related to several instances of the
    /// target.
    pub(crate) multiple: bool,
}

impl Relation {
    /// Returns the text that a diagram writes beside the arrow, such as `CAUSE` or `items [*]`.
    pub(crate) fn caption(&self) -> String {
        if !self.label.is_empty() {
            format!("{}{}", self.label, self.multiplicity())
        } else if self.kind.is_uml() {
            format!("{}{}", self.kind.in_words(), self.multiplicity())
        } else {
            "is a".to_owned()
        }
    }

    /// Returns the multiplicity in UML's notation, after a space. It is empty for the kinds that
    /// have none.
    fn multiplicity(&self) -> &'static str {
        let is_inheritance =
            matches!(self.kind, RelationKind::Implements | RelationKind::IsImplementedBy);

        if !self.kind.is_uml() || is_inheritance {
            ""
        } else if self.multiple {
            " [*]"
        } else if self.required {
            " [1]"
        } else {
            " [0..1]"
        }
    }
}

/// All the kinds but `Link`, `Uses` and `Flow` are those of a UML class diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum RelationKind {
    /// Instances of the source have links to instances of the target.
    Link,
    /// The source's schema refers to the target's.
    Uses,
    /// An event goes from the source to the target. One of the two is a service.
    Flow,
    /// The target is an interface, and the source has all its fields.
    Implements,
    Contains,
    IsContainedBy,
    Aggregates,
    IsAggregatedBy,
    References,
    IsReferencedBy,
    Associates,
    IsAssociatedBy,
    Bidirectional,
    /// The target is an enumeration that a field of the source takes its values from.
    Enum,
    /// The source is an interface, and the target is one of its implementations.
    IsImplementedBy,
}

impl RelationKind {
    /// The author of a domain model can ask for these kinds by name.
    pub(crate) const DECLARABLE: [RelationKind; 9] = [
        RelationKind::Contains,
        RelationKind::IsContainedBy,
        RelationKind::Aggregates,
        RelationKind::IsAggregatedBy,
        RelationKind::References,
        RelationKind::IsReferencedBy,
        RelationKind::Associates,
        RelationKind::IsAssociatedBy,
        RelationKind::Bidirectional,
    ];

    /// Returns the name that definitions and JSON output have for the kind.
    pub(crate) fn name(self) -> &'static str {
        match self {
            RelationKind::Link => "LINKS_TO",
            RelationKind::Uses => "USES",
            RelationKind::Flow => "FLOW",
            RelationKind::Implements => "IMPLEMENTS",
            RelationKind::Contains => "CONTAINS",
            RelationKind::IsContainedBy => "IS-CONTAINED-BY",
            RelationKind::Aggregates => "AGGREGATES",
            RelationKind::IsAggregatedBy => "IS-AGGREGATED-BY",
            RelationKind::References => "REFERENCES",
            RelationKind::IsReferencedBy => "IS-REFERENCED-BY",
            RelationKind::Associates => "ASSOCIATES",
            RelationKind::IsAssociatedBy => "IS-ASSOCIATED-BY",
            RelationKind::Bidirectional => "BIDIRECTIONAL-ASSOCIATION",
            RelationKind::Enum => "ENUM",
            RelationKind::IsImplementedBy => "IS_IMPLEMENTED_BY",
        }
    }

    /// Returns the name as plain words, such as "is contained by".
    pub(crate) fn in_words(self) -> String {
        self.name().to_lowercase().replace(['-', '_'], " ")
    }

    /// Returns whether this is one of the kinds that a UML class diagram has.
    pub(crate) fn is_uml(self) -> bool {
        !matches!(self, RelationKind::Link | RelationKind::Uses | RelationKind::Flow)
    }
}
