//! Parts of the graph as pictures. `overview` and `neighbourhood` choose what to draw, `layout`
//! places it, and `svg` writes it.

mod flow;
mod layout;
mod link_type;
mod neighbourhood;
pub(crate) mod notation;
mod overview;
mod service;
mod service_map;
mod stack;
mod style;
mod svg;
mod text;

pub(crate) use flow::flow;
pub(crate) use link_type::link_type;
pub(crate) use neighbourhood::{neighbourhood, same_neighbours};
pub(crate) use overview::{Overview, Scope};
pub(crate) use service::{channel, channel_key, service, service_key};
pub(crate) use service_map::ServiceMap;
pub(crate) use svg::{LegendEntry, Medium};

use std::collections::BTreeSet;

use crate::model::{ChannelId, Color, ServiceId, Type, TypeId};
use crate::naming::counted;
use layout::{Direction, Rect, Route};
use style::{End, Style};

/// What a box stands for, and so where it leads.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Subject {
    Type(TypeId),
    Group(usize),
    LinkType(String),
    Service(ServiceId),
    Channel(ChannelId),
    /// By its place among the areas.
    Area(usize),
    /// The full list of the services that send and receive this type.
    Traffic(TypeId),
    /// The full list of what links to this type.
    Incoming(TypeId),
    /// The full list of what this type links to.
    Outgoing(TypeId),
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Look {
    Plain,
    /// What the diagram is about.
    Focus,
    Service,
    /// Many types as one.
    Crowd,
    /// The name of the edges that pass through it.
    Label,
}

#[derive(Clone, Debug)]
struct Node {
    lines: Vec<String>,
    title: String,
    look: Look,
    color: Color,
    subject: Subject,
    /// What scripts know it by.
    key: Option<String>,
    /// The relations that it has to itself.
    loops: Vec<String>,
    /// Whether it breaks a rule.
    is_bad: bool,
    is_deprecated: bool,
}

impl Node {
    fn new(name: &str, look: Look, subject: Subject) -> Node {
        let (lines, title) = (text::wrap(name, look), name.to_owned());
        Node {
            lines,
            title,
            look,
            color: Color::GREY,
            subject,
            key: None,
            loops: Vec::new(),
            is_bad: false,
            is_deprecated: false,
        }
    }

    fn of(ty: Type, look: Look) -> Node {
        let title = match ty.abbreviation() {
            Some(abbreviation) => format!("{} ({abbreviation})", ty.label()),
            None => ty.label().to_owned(),
        };
        let (color, key) = (ty.group().color, Some(ty.slug().to_owned()));
        let title = if ty.is_deprecated() { title + ", deprecated" } else { title };
        Node {
            title,
            color,
            key,
            is_deprecated: ty.is_deprecated(),
            ..Node::new(ty.short_name(), look, Subject::Type(ty.id))
        }
    }

    fn label(names: &[String]) -> Node {
        const MOST_NAMES: usize = 4;
        let shown = if names.len() > MOST_NAMES { MOST_NAMES - 1 } else { names.len() };
        let mut lines: Vec<_> =
            names[..shown].iter().flat_map(|name| text::wrap(name, Look::Label)).collect();
        if shown < names.len() {
            lines.push(format!("+{} more", names.len() - shown));
        }
        let subject = match names {
            [only] => Subject::LinkType(only.clone()),
            _ => Subject::Nothing,
        };
        Node { lines, ..Node::new(&names.join(", "), Look::Label, subject) }
    }

    /// A box for each of `types`, or if there are more than `most`, one that leads to `crowd`.
    fn several<'a>(
        types: impl ExactSizeIterator<Item = Type<'a>>,
        most: usize,
        crowd: &Subject,
    ) -> Vec<Node> {
        let count = types.len();
        if count <= most {
            return types.map(|ty| Node::of(ty, Look::Plain)).collect();
        }
        let label = |ty: Type| counted(count, ty.catalog.noun());
        types.take(1).map(|ty| Node::new(&label(ty), Look::Crowd, crowd.clone())).collect()
    }
}

#[derive(Clone, Debug)]
struct Arrow {
    from: usize,
    to: usize,
    style: Style,
    /// It has its place, but is not shown until a script switches it on.
    is_off: bool,
    title: String,
}

impl Arrow {
    fn new(from: usize, to: usize, style: Style, title: String) -> Arrow {
        Arrow { from, to, style, is_off: false, title }
    }
}

/// What to draw, before anything has a place.
#[derive(Clone, Debug, Default)]
struct Sketch {
    nodes: Vec<Node>,
    arrows: Vec<Arrow>,
}

impl Sketch {
    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Joins each of `sources` to each of `targets` by way of `label`.
    fn through(&mut self, sources: &[usize], label: usize, targets: &[usize], style: Style) {
        let title = &self.nodes[label].title;
        let shafts = sources.iter().map(|from| {
            Arrow::new(*from, label, Style { head: End::None, ..style }, title.clone())
        });
        let points = targets
            .iter()
            .map(|to| Arrow::new(label, *to, Style { tail: End::None, ..style }, title.clone()));
        self.arrows.extend(shafts.chain(points));
    }

    fn arrange(self, title: String, direction: Direction) -> Diagram {
        let mut sizes: Vec<_> =
            self.nodes.iter().map(|n| text::box_size(&n.lines, n.look)).collect();
        // Ends of different kinds meet a box side by side, and each needs its room.
        if direction == Direction::Right {
            for (node, size) in sizes.iter_mut().enumerate() {
                let tails =
                    self.arrows.iter().filter(|arrow| arrow.from == node).map(|arrow| arrow.style);
                let heads =
                    self.arrows.iter().filter(|arrow| arrow.to == node).map(|arrow| arrow.style);
                let kinds =
                    tails.collect::<BTreeSet<_>>().len().max(heads.collect::<BTreeSet<_>>().len());
                size.1 = size.1.max(14.0 * kinds as f64);
            }
        }
        let placed = layout::arrange(&sizes, &self.arrows, direction);
        Diagram {
            title,
            size: placed.size,
            is_tree: false,
            nodes: self.nodes.into_iter().zip(placed.boxes).collect(),
            arrows: self.arrows.into_iter().zip(placed.routes).collect(),
        }
    }
}

/// A picture that is ready to be written, as often as needed.
#[derive(Debug)]
pub(crate) struct Diagram {
    title: String,
    size: (f64, f64),
    nodes: Vec<(Node, Rect)>,
    arrows: Vec<(Arrow, Route)>,
    /// Whether it is a tree that spreads from its first box, and can so be stacked on a phone.
    is_tree: bool,
}

impl Diagram {
    pub(crate) fn has_arrows(&self) -> bool {
        !self.arrows.is_empty()
    }

    pub(crate) fn has_loops(&self) -> bool {
        self.nodes.iter().any(|(node, _)| !node.loops.is_empty())
    }
}
