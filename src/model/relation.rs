//! How one type has to do with another.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum RelationKind {
    /// The source's instances link to the target's.
    Link,
    /// The source's schema refers to the target's.
    Uses,
    /// An event goes from the source to the target. One of them is a service.
    Flow,
    /// The source has all the fields of the target, which is an interface.
    Implements,
    // The rest are those of a class diagram.
    Contains,
    IsContainedBy,
    Aggregates,
    IsAggregatedBy,
    References,
    IsReferencedBy,
    Associates,
    IsAssociatedBy,
    Bidirectional,
    Enum,
    IsImplementedBy,
}

impl RelationKind {
    /// The kinds that an author can ask for by name.
    pub(crate) const DECLARABLE: [RelationKind; 9] = {
        use RelationKind::*;
        [
            Contains,
            IsContainedBy,
            Aggregates,
            IsAggregatedBy,
            References,
            IsReferencedBy,
            Associates,
            IsAssociatedBy,
            Bidirectional,
        ]
    };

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

    pub(crate) fn in_words(self) -> String {
        self.name().to_lowercase().replace(['-', '_'], " ")
    }

    pub(crate) fn is_uml(self) -> bool {
        !matches!(self, RelationKind::Link | RelationKind::Uses | RelationKind::Flow)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Relation {
    pub(crate) kind: RelationKind,
    /// The link type, or the path of the field that refers; empty for the type as a whole.
    pub(crate) label: String,
    pub(crate) required: bool,
    pub(crate) multiple: bool,
}

impl Relation {
    /// The label as a diagram shows it, with its multiplicity if it is UML.
    pub(crate) fn caption(&self) -> String {
        let multiplicity = match (self.multiple, self.required) {
            _ if !self.kind.is_uml()
                || matches!(
                    self.kind,
                    RelationKind::IsImplementedBy | RelationKind::Implements
                ) =>
            {
                ""
            }
            (true, _) => " [*]",
            (false, true) => " [1]",
            (false, false) => " [0..1]",
        };
        match self.label.as_str() {
            "" if self.kind.is_uml() => format!("{}{multiplicity}", self.kind.in_words()),
            "" => "is a".to_owned(),
            label => format!("{label}{multiplicity}"),
        }
    }
}
