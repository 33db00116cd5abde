//! The diagram of a flow: event instances, such as a project's example files, joined by their
//! links.
//!
//! An event is marked if it has an error when it is checked alone, and a link is marked if it has a
//! fault.

use std::collections::BTreeMap;

use super::layout::Orientation;
use super::node::{Node, Subject};
use super::sketch::{Diagram, Sketch};
use super::style::{Arrow, NodeKind, Stroke, Style};
use crate::model::{Catalog, Flow, FlowEvent};

/// With more labels than this, only the faulty links get one. The rest are named by their tooltips.
const MAX_LABELS: usize = 60;
const MAX_ARROWS: usize = 400;
/// A box shows this many characters of its event's id.
const SHOWN_ID_LENGTH: usize = 6;

/// Links that have the same target, name, requiredness and fault share one label.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SharedLink<'a> {
    /// The index of the target, among both the flow's events and the sketch's boxes.
    target: usize,
    name: &'a str,
    required: bool,
    fault: Option<&'static str>,
}

/// Draws the events of `flow`, with their links.
pub(crate) fn flow(catalog: &Catalog, flow: &Flow, title: String) -> Diagram {
    let mut sketch = Sketch::default();
    for event in &flow.events {
        sketch.add(event_node(catalog, event));
    }

    let mut sources_by_link = BTreeMap::<SharedLink, Vec<usize>>::new();
    for link in &flow.links {
        let shared = SharedLink {
            target: link.to,
            name: &link.name,
            required: link.required,
            fault: link.fault,
        };
        sources_by_link.entry(shared).or_default().push(link.from);
    }

    let has_room_for_labels = sources_by_link.len() <= MAX_LABELS;
    for (link, mut sources) in sources_by_link {
        sources.dedup();
        let is_faulty = link.fault.is_some();
        let style = if is_faulty { Style::FAULTY } else { Style::link(link.required) };

        // An event that links to itself needs the label, because no arrow may end where it began.
        if has_room_for_labels || is_faulty || sources.contains(&link.target) {
            let label = sketch.add(label_node(&link));
            sketch.join_through(&sources, label, &[link.target], style);
        } else {
            for source in sources {
                sketch.arrows.push(Arrow::new(source, link.target, style, link.name.to_owned()));
            }
        }
    }

    // If there are too many arrows to lay out, the faulty ones are kept.
    sketch.arrows.sort_by_key(|arrow| arrow.style.stroke != Stroke::Faulty);
    sketch.arrows.truncate(MAX_ARROWS);
    sketch.arrange(title, Orientation::TopToBottom)
}

/// Returns a box with the event's type, and below that the end of its id.
fn event_node(catalog: &Catalog, event: &FlowEvent) -> Node {
    let mut node = match event.ty {
        // Many events may have one type, so scripts cannot find this box by its type.
        Some(id) => Node { key: None, ..Node::of_type(catalog.get(id), NodeKind::Plain) },
        None => Node::summary("Unknown type", Subject::Nothing),
    };

    let mark = if event.is_faulty { "✕ " } else { "" };
    node.lines.push(format!("{mark}{}", shortened_id(&event.id)));
    node.title = format!("{} {}", node.title, event.id);
    node.is_faulty = event.is_faulty;
    node
}

/// Returns the end of `id`, since the ids that are made up for examples differ only there.
fn shortened_id(id: &str) -> String {
    match id.char_indices().nth_back(SHOWN_ID_LENGTH - 1) {
        Some((start, _)) if start > 0 => format!("…{}", &id[start..]),
        _ => id.to_owned(),
    }
}

/// Returns a label with the link's name, and below that its fault, if it has one.
fn label_node(link: &SharedLink) -> Node {
    let mut label = Node::new(link.name, NodeKind::Label, Subject::LinkType(link.name.to_owned()));
    if let Some(fault) = link.fault {
        label.lines.push(format!("✕ {fault}"));
        label.title = format!("{}: {fault}", link.name);
        label.is_faulty = true;
    }
    label
}
