//! The boxes of a diagram: what each one says, and what it stands for.

use super::style::NodeKind;
use super::text;
use crate::model::{ChannelId, Color, Service, ServiceId, Type, TypeId};
use crate::naming::counted;

/// A label, which is a box that names the arrows through it, has room for this many names. With
/// more, the last line counts the rest.
const MAX_LABEL_NAMES: usize = 4;

/// What a box stands for. A page turns this into the address that the box links to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Subject {
    Type(TypeId),
    /// A group of types, by its index in the catalog.
    Group(usize),
    LinkType(String),
    Service(ServiceId),
    Channel(ChannelId),
    /// An area of services, by its index in the catalog.
    Area(usize),
    /// The full list of the services that send and receive this type.
    Traffic(TypeId),
    /// The full list of what links to this type.
    Incoming(TypeId),
    /// The full list of what this type links to.
    Outgoing(TypeId),
    /// The box is not a link.
    Nothing,
}

/// One box of a diagram.
#[derive(Clone, Debug)]
pub(super) struct Node {
    /// The text in the box, which may be cut short.
    pub(super) lines: Vec<String>,
    /// The tooltip, which has the whole name.
    pub(super) title: String,
    pub(super) kind: NodeKind,
    pub(super) color: Color,
    pub(super) subject: Subject,
    /// The name by which the page's scripts find the box.
    pub(super) key: Option<String>,
    /// The names of the relations from this box to itself. They are shown as one mark, not as
    /// arrows.
    pub(super) loops: Vec<String>,
    /// Whether the box is drawn in red, because it is an event instance or a link that failed
    /// validation.
    pub(super) is_faulty: bool,
    pub(super) is_deprecated: bool,
}

/// Returns the name by which scripts find a service. It cannot clash with a type's key, which has
/// no colon.
pub(crate) fn service_key(service: Service) -> String {
    format!("service:{}", service.slug())
}

impl Node {
    /// Returns a grey box that shows `name`.
    pub(super) fn new(name: &str, kind: NodeKind, subject: Subject) -> Node {
        Node {
            lines: text::wrap(name, kind),
            title: name.to_owned(),
            kind,
            color: Color::GREY,
            subject,
            key: None,
            loops: Vec::new(),
            is_faulty: false,
            is_deprecated: false,
        }
    }

    /// Returns a box that stands for many things, such as "12 events".
    pub(super) fn summary(text: &str, subject: Subject) -> Node {
        Node::new(text, NodeKind::Summary, subject)
    }

    /// Returns the box of a type, in the colour of its group.
    pub(super) fn of_type(ty: Type, kind: NodeKind) -> Node {
        let mut title = ty.label().to_owned();
        if let Some(abbreviation) = ty.abbreviation() {
            title += &format!(" ({abbreviation})");
        }
        if ty.is_deprecated() {
            title += ", deprecated";
        }

        Node {
            title,
            color: ty.group().color,
            key: Some(ty.slug().to_owned()),
            is_deprecated: ty.is_deprecated(),
            ..Node::new(ty.short_name(), kind, Subject::Type(ty.id))
        }
    }

    /// Returns a box for each of `types`. If there are more than `max`, it returns one box instead,
    /// which counts them and links to `full_list`.
    pub(super) fn of_types<'a>(
        types: impl ExactSizeIterator<Item = Type<'a>>,
        max: usize,
        full_list: &Subject,
    ) -> Vec<Node> {
        let count = types.len();
        let mut types = types.peekable();
        if count > max
            && let Some(first) = types.peek()
        {
            let text = counted(count, first.catalog.noun());
            return vec![Node::summary(&text, full_list.clone())];
        }
        types.map(|ty| Node::of_type(ty, NodeKind::Plain)).collect()
    }

    /// Returns the box of a service.
    pub(super) fn of_service(service: Service, kind: NodeKind) -> Node {
        Node {
            title: service.name().to_owned(),
            color: Color::SERVICE,
            key: Some(service_key(service)),
            ..Node::new(service.short_name(), kind, Subject::Service(service.id))
        }
    }

    /// Returns a box for each of `services`. If there are more than `max`, it returns one box
    /// instead, which counts them and links to `full_list`.
    pub(super) fn of_services(services: &[Service], max: usize, full_list: Subject) -> Vec<Node> {
        if services.len() > max {
            return vec![Node::summary(&counted(services.len(), "service"), full_list)];
        }
        services.iter().map(|service| Node::of_service(*service, NodeKind::Service)).collect()
    }

    /// Returns a label that lists `names`. A single name is taken for a link type, and links to it.
    pub(super) fn label(names: &[String]) -> Node {
        let shown = if names.len() > MAX_LABEL_NAMES { MAX_LABEL_NAMES - 1 } else { names.len() };
        let mut lines = Vec::new();
        for name in &names[..shown] {
            lines.extend(text::wrap(name, NodeKind::Label));
        }
        if shown < names.len() {
            lines.push(format!("+{} more", names.len() - shown));
        }

        let subject = match names {
            [only] => Subject::LinkType(only.clone()),
            _ => Subject::Nothing,
        };
        Node { lines, ..Node::new(&names.join(", "), NodeKind::Label, subject) }
    }

    /// Returns the label of an arrow that carries `events`. A single event is linked to.
    pub(super) fn label_of_events(events: &[Type]) -> Node {
        let names: Vec<_> = events.iter().map(|ty| ty.short_name().to_owned()).collect();
        let subject = match events {
            [only] => Subject::Type(only.id),
            _ => Subject::Nothing,
        };
        Node { subject, ..Node::label(&names) }
    }
}
